#include "cli/command.h"

#include <string.h>

const buftail_option *find_command_option(const buftail_command *command, const char *name) {
    for (size_t i = 0;; i++) {
        const buftail_option *option = buftail_option_at(buftail_command_name(command), i);
        if (!option || strcmp(buftail_option_name(option), name) == 0)
            return option;
    }
}

int side_output_count(const buftail_command *command) {
    int count = 0;
    while (count < MOST_SIDE_OUTPUTS && side_output(command, count))
        count++;
    return count;
}
