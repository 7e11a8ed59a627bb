#include "evaluate/exponents/overload_trace.h"
#include "reports/parts/release.h"
#include "tests/api/fixtures.h"
#include "tests/fluid/sketch.h"
#include "tests/reference/small_analysis.h"

#include <stdlib.h>

/* One session each of c0 and c1 overload queue 0. Its drain brings 10 x 5/6, and one c2 the rest.
 */
static struct small_network three_roles(void) {
    struct small_network small = sketch_queues((const double[]){10, 11, 0});
    sketch_class(&small, "0", 4.5, 1, 0.5);
    sketch_class(&small, "01", 2, 4, 0.3)->sources = 4;
    sketch_class(&small, "1", 3, 1, 0.9)->sources = 1;
    return small;
}

static void the_story_gives_each_session_its_role(void **state) {
    (void)state;
    struct small_network small = three_roles();
    struct small_analysis run = small_analysis_run(&small, 1);
    const struct queue_result *result = &run.analysis->queues[run.built.queue[1]];
    char *text;
    size_t length;
    struct report out = {.ctx = run.built.ctx, .stream = open_memstream(&text, &length)};
    struct replay replay;
    assert_true(replay_release(out.ctx, run.analysis, run.built.queue[1], &replay));
    write_release_story(&out, run.built.network, run.built.queue[1], result, &replay);
    replay_free(&replay);
    fclose(out.stream);
    assert_mentions(text, "from inf to 1.7");
    assert_mentions(text, "(1 x c0 + 1 x c1) build a backlog at n0");
    assert_mentions(text, "Some (1 x c1) stay on");
    assert_mentions(text, "(1 x c2) are on during the drain");
    assert_mentions(text, "rises to 11.33, above its capacity of 11");
    assert_string_equal(release_cause_text(&out, run.built.network, &result->release),
                        "1 x c0 fills n0, which then drains with 1 x c1 + 1 x c2");
    free(text);
    arena_free(&out.arena);
    small_analysis_free(&run);
}

/* Two sessions of c2 fill queue 1. Then c0 overloads queue 0, which throttles c1, the cross
 * traffic. */
static void a_late_session_that_throttles_cross_traffic_is_told(void **state) {
    (void)state;
    struct small_network small = sketch_queues((const double[]){9.5, 5.3, 3.74, 0});
    sketch_class(&small, "0", 9.6, 5.1, 1);
    sketch_class(&small, "01", 0.7, 2.55, INFINITY);
    sketch_class(&small, "12", 1.04, 1.39, 0.73);
    struct small_analysis run = small_analysis_run(&small, 1);
    const struct queue_result *result = &run.analysis->queues[run.built.queue[2]];
    assert_true(costs_same(result->tail_exponent, 2 * 0.73 + 1) &&
                result->floor == result->tail_exponent);
    struct report out = {.ctx = run.built.ctx};
    assert_string_equal(release_cause_text(&out, run.built.network, &result->release),
                        "2 x c2 fills n1, whose mix then shifts with 1 x c0");
    arena_free(&out.arena);
    small_analysis_free(&run);
}

static void json_holds_the_schedule_and_its_replay(void **state) {
    (void)state;
    struct small_network small = sketch_release(5);
    struct small_analysis run = small_analysis_run(&small, 1);
    const struct release *release = &run.analysis->queues[run.built.queue[1]].release;
    struct report out = {.ctx = run.built.ctx};
    struct json root = json_root(&out);
    put_release(root, "release", run.built.network, release);
    struct replay replay;
    assert_true(replay_release(out.ctx, run.analysis, run.built.queue[1], &replay));
    put_replay(root, "replay", &replay);
    replay_free(&replay);
    put_release(root, "none", run.built.network, &NO_RELEASE);
    const char *via, *name;
    double kappa, start, end, time, backlog;
    assert_int_equal(
        json_unpack(root.value, "{s:{s:F s:s s:[{s:s s:F s:F}!]} s:[{}{}{}{s:F s:F}] s:n}",
                    "release", "kappa", &kappa, "via", &via, "schedule", "class", &name, "start",
                    &start, "end", &end, "replay", "time", &time, "backlog", &backlog, "none"),
        0);
    assert_string_equal(via, "n0");
    assert_string_equal(name, "c0");
    assert_true(kappa == 0.5 && start == 0 && end == 1);
    assert_true(fabs(time - 1.2) < 1e-9 && fabs(backlog - 0.3) < 1e-9);
    json_decref(root.value);
    arena_free(&out.arena);
    small_analysis_free(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_story_gives_each_session_its_role),
        cmocka_unit_test(a_late_session_that_throttles_cross_traffic_is_told),
        cmocka_unit_test(json_holds_the_schedule_and_its_replay)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
