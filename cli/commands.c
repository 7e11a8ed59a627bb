#include "cli/command.h"

#include <string.h>

/* (__TIME__ keeps ccache from missing a new command.) */
const struct command *const commands[] = {
    &info_command,
    &analyze_command,
    &explain_command,
#if __has_include("cli/commands/whatif.c")
    &whatif_command,
#endif
#if __has_include("cli/commands/failures.c")
    &failures_command,
#endif
#if __has_include("cli/commands/size.c")
    &size_command,
#endif
#if __has_include("cli/commands/optimize.c")
    &optimize_command,
#endif
#if __has_include("cli/commands/simulate.c")
    &simulate_command,
#endif
#if __has_include("cli/commands/mux.c")
    &mux_command,
#endif
#if __has_include("cli/commands/region.c")
    &region_command,
#endif
#if __has_include("cli/commands/fit.c")
    &fit_command,
#endif
    NULL,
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
