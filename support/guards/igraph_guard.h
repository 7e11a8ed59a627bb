/* igraph keeps its handlers, random numbers and clean-up stack in globals, and aborts or prints by
 * default. A host such as python-igraph also fills those globals with calls into its interpreter.
 * Every igraph call belongs between igraph_guard_enter and igraph_guard_leave. */
#ifndef SUPPORT_GUARDS_IGRAPH_GUARD_H
#define SUPPORT_GUARDS_IGRAPH_GUARD_H

#include "support/context.h"

#include <igraph.h>

/* The host program's settings, while ours are installed. */
struct igraph_guard {
    igraph_error_handler_t *on_error;
    igraph_warning_handler_t *on_warning;
    igraph_interruption_handler_t *on_interruption;
    igraph_progress_handler_t *on_progress;
    igraph_status_handler_t *on_status;
    igraph_attribute_table_t *attributes;
    igraph_rng_t random;
};

/* Waits for other threads to leave, then makes igraph silent, its errors return codes, and its
 * random numbers the same each time. Guards do not nest. */
struct igraph_guard igraph_guard_enter(void);
void igraph_guard_leave(struct igraph_guard guard);

/* Until the guard is left, igraph's long loops end early once the context is cancelled. */
void igraph_guard_allow_cancel(buftail_context *ctx);

/* True for IGRAPH_SUCCESS. Otherwise records that the task, such as "finding distances", failed. */
bool igraph_succeeded(buftail_context *ctx, igraph_error_t code, const char *task);

/* An array as a vector that needs no freeing, in igraph 0.10 and 1.0 alike. These need no guard. */
igraph_vector_t view_of_reals(const double *items, igraph_integer_t count);
igraph_vector_int_t view_of_integers(const igraph_integer_t *items, igraph_integer_t count);

#endif
