/* Help texts, made from the commands and the library's options. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

void print_overview(FILE *stream);
void print_command_help(const buftail_command *command);

#endif
