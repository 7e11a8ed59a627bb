/* Everything that goes to standard error: errors, warnings and progress. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "buftail.h"

/* Prints the context's warnings, and its progress if standard error is a terminal. */
void console_attach(buftail_context *ctx);

/* Wipes the line of progress, if there is one. */
void console_clear(void);

/* Prints "buftail: " and the message, without its control characters. Returns false. */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
