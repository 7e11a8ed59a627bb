/* The library inside another program: forks, limits on threads, and the host's own handlers. */
#define _GNU_SOURCE /* for pthread_setattr_default_np */

#include "support/guards/gsl_guard.h"
#include "support/guards/igraph_guard.h"
#include "support/parallel.h"
#include "tests/api/fixtures.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { SECONDS_TO_HANG = 60, ITEMS = 64 };

/* Returns the child's wait status. It dies of SIGALRM if it hangs. */
static int in_child(bool (*work)(void)) {
    pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_TO_HANG);
        _exit(work() ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

/* Reads XML, routes, searches in threads, lays out a map, and fits with igraph. */
static bool run_studies(void) {
    buftail_context *ctx = buftail_context_new();
    buftail_option_set(ctx, "threads", "4");
    buftail_model *model = buftail_model_read(ctx, "examples/two-in-a-row.graphml");
    buftail_result *result = buftail_analyze(ctx, model);
    buftail_result *fit = buftail_fit(ctx, "examples/flows.csv");
    double kappa =
        buftail_value_number(value_at_path(buftail_result_value(ctx, result), "queues.1.kappa"));
    bool right =
        fit && fabs(kappa - 1.9) < 1e-9 && buftail_result_save(ctx, result, "html", "/dev/null");
    buftail_result_free(fit);
    buftail_result_free(result);
    buftail_model_free(model);
    buftail_context_free(ctx);
    return right;
}

static void a_forked_child_works_after_a_threaded_study(void **state) {
    (void)state;
    assert_true(run_studies());
    assert_int_equal(in_child(run_studies), 0);
}

static void *stay_in_igraph(void *barrier) {
    struct igraph_guard guard = igraph_guard_enter();
    pthread_barrier_wait(barrier);
    nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    igraph_guard_leave(guard);
    return NULL;
}

static void a_forked_child_inherits_no_held_lock(void **state) {
    (void)state;
    pthread_barrier_t barrier;
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, stay_in_igraph, &barrier), 0);
    pthread_barrier_wait(&barrier);
    assert_int_equal(in_child(run_studies), 0);
    pthread_join(thread, NULL);
    pthread_barrier_destroy(&barrier);
}

static void note_worker(buftail_context *ctx, void *workers, int item, int worker) {
    (void)ctx;
    ((int *)workers)[item] += 1 + worker;
}

static void *do_nothing(void *argument) { return argument; }

/* No thread can have a stack of a petabyte. */
static bool run_without_threads(void) {
    pthread_attr_t huge;
    pthread_t thread;
    pthread_attr_init(&huge);
    pthread_attr_setstacksize(&huge, SIZE_MAX / 16384);
    pthread_setattr_default_np(&huge);
    if (sizeof(size_t) >= 8 && pthread_create(&thread, NULL, do_nothing, NULL) == 0)
        return false;
    int workers[ITEMS] = {0};
    buftail_context *ctx = buftail_context_new();
    bool right = parallel_for(
        ctx,
        (struct parallel_loop){.end = ITEMS, .threads = 8, .run = note_worker, .user = workers});
    for (int i = 0; i < ITEMS; i++)
        right = right && workers[i] == 1;
    buftail_context_free(ctx);
    return right && run_studies();
}

static void the_caller_does_the_work_if_no_thread_can_start(void **state) {
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip(); /* the sanitizer itself gives up on such a thread */
#endif
    assert_int_equal(in_child(run_without_threads), 0);
}

struct waiting {
    buftail_context *ctx;
    pthread_t caller;
    atomic_bool helper_is_busy;
};

static void cancel_from_the_caller(void *user) {
    struct waiting *waiting = user;
    if (waiting->helper_is_busy && pthread_equal(waiting->caller, pthread_self()))
        buftail_cancel(waiting->ctx);
}

/* The caller's item ends once the helper has the other, which lasts until it is cancelled. */
static void outlast_the_caller(buftail_context *ctx, void *user, int item, int worker) {
    (void)item;
    struct waiting *waiting = user;
    if (worker > 0)
        waiting->helper_is_busy = true;
    while (worker > 0 ? keep_going(ctx) : !waiting->helper_is_busy)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

static void the_caller_polls_while_it_waits_for_other_threads(void **state) {
    (void)state;
    struct waiting waiting = {buftail_context_new(), pthread_self(), false};
    buftail_on_poll(waiting.ctx, cancel_from_the_caller, &waiting);
    locale_t previous = context_enter(waiting.ctx);
    alarm(SECONDS_TO_HANG);
    assert_false(parallel_for(
        waiting.ctx, (struct parallel_loop){
                         .end = 2, .threads = 2, .run = outlast_the_caller, .user = &waiting}));
    alarm(0);
    context_leave(previous);
    assert_int_equal(buftail_error_status(waiting.ctx), BUFTAIL_CANCELLED);
    buftail_context_free(waiting.ctx);
}

static atomic_int host_errors;

static void count_error(const char *reason, const char *file, int line, int code) {
    (void)reason, (void)file, (void)line, (void)code;
    host_errors++;
}

static void *raise_gsl_error(void *unused) {
    gsl_error("a test", __FILE__, __LINE__, GSL_EDOM);
    return unused;
}

static void raise_inside_and_beside_a_guard(void) {
    gsl_guard_enter();
    raise_gsl_error(NULL);
    pthread_t thread;
    if (pthread_create(&thread, NULL, raise_gsl_error, NULL) == 0)
        pthread_join(thread, NULL);
    gsl_guard_leave();
}

static bool raise_with_the_default_handler(void) {
    close(STDERR_FILENO);
    signal(SIGABRT, _exit);
    raise_inside_and_beside_a_guard();
    return true;
}

static void the_hosts_threads_keep_their_gsl_handler(void **state) {
    (void)state;
    gsl_set_error_handler(count_error);
    raise_inside_and_beside_a_guard();
    assert_int_equal(host_errors, 1);
    assert_true(gsl_set_error_handler(NULL) == count_error);
    assert_int_equal(WEXITSTATUS(in_child(raise_with_the_default_handler)), SIGABRT);
    gsl_guard_enter();
    gsl_set_error_handler(count_error);
    gsl_guard_leave();
    assert_true(gsl_set_error_handler(NULL) == count_error);
}

static void a_layout_ends_when_it_is_cancelled(void **state) {
    (void)state;
    buftail_context *ctx = buftail_context_new();
    struct igraph_guard guard = igraph_guard_enter();
    igraph_t ring;
    igraph_matrix_t places;
    igraph_ring(&ring, 50, false, false, true);
    igraph_matrix_init(&places, 0, 0);
    igraph_guard_allow_cancel(ctx);
    buftail_cancel(ctx);
    igraph_error_t springs = igraph_layout_kamada_kawai(&ring, &places, false, 2500, 0, 50, NULL,
                                                        NULL, NULL, NULL, NULL);
    igraph_error_t forces = igraph_layout_fruchterman_reingold(
        &ring, &places, false, 300, 1, IGRAPH_LAYOUT_GRID, NULL, NULL, NULL, NULL, NULL);
    igraph_matrix_destroy(&places);
    igraph_destroy(&ring);
    igraph_guard_leave(guard);
    assert_int_equal(springs, IGRAPH_INTERRUPTED);
    assert_int_equal(forces, IGRAPH_INTERRUPTED);
    assert_false(igraph_succeeded(ctx, springs, "laying out"));
    assert_int_equal(buftail_error_status(ctx), BUFTAIL_CANCELLED);
    buftail_context_free(ctx);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_forked_child_works_after_a_threaded_study),
        cmocka_unit_test(a_forked_child_inherits_no_held_lock),
        cmocka_unit_test(the_caller_does_the_work_if_no_thread_can_start),
        cmocka_unit_test(the_caller_polls_while_it_waits_for_other_threads),
        cmocka_unit_test(the_hosts_threads_keep_their_gsl_handler),
        cmocka_unit_test(a_layout_ends_when_it_is_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
