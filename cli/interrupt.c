#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>

static buftail_context *_Atomic working;
static atomic_int caught;

static void cancel_work(int number) {
    buftail_context *ctx = working;
    caught = number;
    if (ctx)
        buftail_cancel(ctx);
}

/* Without SA_RESTART a read that waits for a terminal or a pipe ends too. */
void catch_interrupts(buftail_context *ctx) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    working = ctx;
    struct sigaction action = {.sa_handler = cancel_work}, inherited;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    /* A limit on file size is then a write error like any other. */
    signal(SIGXFSZ, SIG_IGN);
}

void release_interrupts(void) {
    working = NULL;
    if (caught) {
        signal(caught, SIG_DFL);
        raise(caught);
    }
}
