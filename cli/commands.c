#include "cli/command.h"

#include <string.h>

const struct command *const commands[] = {
    &info_command,     &analyze_command, &explain_command,  &whatif_command,
    &failures_command, &size_command,    &optimize_command, &simulate_command,
    &mux_command,      &region_command,  &fit_command,      NULL,
};

const struct command *find_command(const char *name) {
    const struct command *const *command = commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}

const buftail_option *find_command_option(const struct command *command, const char *name) {
    for (size_t i = 0;; i++) {
        const buftail_option *option = buftail_option_at(command->name, i);
        if (!option || strcmp(buftail_option_name(option), name) == 0)
            return option;
    }
}

int side_output_count(const struct command *command) {
    int count = 0;
    while (count < MOST_SIDE_OUTPUTS && command->side_outputs[count].option)
        count++;
    return count;
}
