/* Look-ups in the library's description of a command. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "buftail.h"

enum { MOST_SIDE_OUTPUTS = 4 };

/* NULL for an unknown name. */
const buftail_option *find_command_option(const buftail_command *command, const char *name);

int side_output_count(const buftail_command *command);

static inline const buftail_side_output *side_output(const buftail_command *command, int index) {
    return buftail_side_output_at(command, (size_t)index);
}

#endif
