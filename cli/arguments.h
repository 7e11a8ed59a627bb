/* From a command's arguments to options in the context and a request. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/command.h"

#include <string.h>

/* Text points into the arguments, and is NULL where none was given. */
struct request {
    const buftail_command *command;
    const char *input;
    const char *format;
    const char *output;
    const char *side_files[MOST_SIDE_OUTPUTS];
    bool gates_exponent, gates_overflow;
};

/* False for NULL, and for "-", which stands for standard input or output. */
static inline bool names_path(const char *file) { return file && strcmp(file, "-") != 0; }

/* The arguments are those after the command, up to a NULL. */
bool asks_for_help(char *const *arguments);

/* Fills in a request whose command is set. Complains of bad usage. */
bool read_arguments(buftail_context *ctx, char *const *arguments, struct request *request);

#endif
