#include "support/guards/igraph_guard.h"

#include "support/guards/process_lock.h"

#include <stdint.h>

/* Both belong to the thread that holds the lock. */
static buftail_context *cancellable;
static uint64_t random_state;

/* Knuth's linear congruential generator, which unlike igraph's own allocates nothing. */
static igraph_uint_t next_random(void *state) {
    (void)state;
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return random_state >> 32;
}

static const igraph_rng_type_t generator = {.name = "buftail", .bits = 32, .get = next_random};

/* An interrupted function returns at once, and leaves its memory to the handler. */
static bool must_stop(void) {
    if (keep_going(cancellable))
        return false;
    IGRAPH_FINALLY_FREE();
    return true;
}

#if IGRAPH_VERSION_MAJOR >= 1
static igraph_bool_t check_for_cancel(void) { return must_stop(); }
#else
static igraph_error_t check_for_cancel(void *unused) {
    (void)unused;
    return must_stop() ? IGRAPH_INTERRUPTED : IGRAPH_SUCCESS;
}
#endif

struct igraph_guard igraph_guard_enter(void) {
    process_lock(LOCK_IGRAPH);
    struct igraph_guard host = {
        .on_error = igraph_set_error_handler(igraph_error_handler_ignore),
        .on_warning = igraph_set_warning_handler(igraph_warning_handler_ignore),
        .on_interruption = igraph_set_interruption_handler(NULL),
        .on_progress = igraph_set_progress_handler(NULL),
        .on_status = igraph_set_status_handler(NULL),
        .attributes = igraph_set_attribute_table(NULL),
        .random = *igraph_rng_default(),
    };
    random_state = 1;
    *igraph_rng_default() = (igraph_rng_t){.type = &generator, .is_seeded = true};
    return host;
}

void igraph_guard_leave(struct igraph_guard guard) {
    igraph_set_error_handler(guard.on_error);
    igraph_set_warning_handler(guard.on_warning);
    igraph_set_interruption_handler(guard.on_interruption);
    igraph_set_progress_handler(guard.on_progress);
    igraph_set_status_handler(guard.on_status);
    igraph_set_attribute_table(guard.attributes);
    *igraph_rng_default() = guard.random;
    process_unlock(LOCK_IGRAPH);
}

void igraph_guard_allow_cancel(buftail_context *ctx) {
    cancellable = ctx;
    igraph_set_interruption_handler(check_for_cancel);
}

bool igraph_succeeded(buftail_context *ctx, igraph_error_t code, const char *task) {
    if (code == IGRAPH_SUCCESS)
        return true;
    if (code == IGRAPH_ENOMEM)
        return fail_memory(ctx);
    /* After a cancellation the context already holds that error, and keeps it. */
    return fail(ctx, BUFTAIL_NUMERICAL_ERROR, "%s failed: %s", task, igraph_strerror(code));
}

igraph_vector_t view_of_reals(const double *items, igraph_integer_t count) {
#if IGRAPH_VERSION_MAJOR >= 1
    return igraph_vector_view(items, count);
#else
    igraph_vector_t view = {0};
    return *igraph_vector_view(&view, items, count);
#endif
}

igraph_vector_int_t view_of_integers(const igraph_integer_t *items, igraph_integer_t count) {
#if IGRAPH_VERSION_MAJOR >= 1
    return igraph_vector_int_view(items, count);
#else
    igraph_vector_int_t view = {0};
    return *igraph_vector_int_view(&view, items, count);
#endif
}
