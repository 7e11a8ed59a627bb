/* Errors for an unknown command or option, with what may have been meant. Both return false. */
#ifndef CLI_SUGGEST_H
#define CLI_SUGGEST_H

#include "cli/command.h"

bool refuse_command(const char *typed);

/* `typed` includes its dashes. */
bool refuse_option(const buftail_command *command, const char *typed);

#endif
