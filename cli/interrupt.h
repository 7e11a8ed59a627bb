/* Ctrl-C and its relatives cancel the library's work, so that it can tidy up before the end. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include "buftail.h"

void catch_interrupts(buftail_context *ctx);

/* Lets go of the context. If a signal was caught, the program now dies of it, which tells a shell
 * to leave its loop or script as well. */
void release_interrupts(void);

#endif
