/* optimize against an enumeration that shares no code with it. */
#include "studies/optimize/searches.h"
#include "tests/reference/reference.h"
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct limits {
    int changes, extra_hops;
};

/* The largest weakest exponent when classes from `first` on may move. */
static double best_weakest(struct network_plan plan, int first, struct limits limits) {
    double best = plan_weakest(&plan);
    struct limits rest = {limits.changes - 1, limits.extra_hops};
    for (int c = first; limits.changes > 0 && c < plan.class_count; c++) {
        struct plan_route routes[PLAN_ROUTES], old = plan.classes[c].route;
        int count = plan_all_routes(&plan, old.nodes[0], old.nodes[old.length - 1], routes);
        for (int r = 0; r < count; r++) {
            plan.classes[c].route = routes[r];
            if (routes[r].length <= old.length + limits.extra_hops)
                best = fmax(best, best_weakest(plan, c + 1, rest));
        }
        plan.classes[c].route = old;
    }
    return best;
}

static int index_in(const char *name) { return (int)strtol(name + 1, NULL, 10); }

static struct network_plan with_changes(struct network_plan plan, const struct study *study,
                                        struct limits limits) {
    const buftail_value *changes = buftail_value_field(study->root, "changes");
    assert_true(buftail_value_size(changes) <= (size_t)limits.changes);
    for (size_t i = 0; i < buftail_value_size(changes); i++) {
        const buftail_value *change = buftail_value_at(changes, i);
        const buftail_value *nodes = buftail_value_field(change, "route");
        struct plan_route *route = &plan.classes[index_in(text_at(change, "class"))].route;
        assert_true((int)buftail_value_size(nodes) <= route->length + limits.extra_hops);
        route->length = 0;
        for (size_t n = 0; n < buftail_value_size(nodes); n++)
            route->nodes[route->length++] =
                index_in(buftail_value_text(buftail_value_at(nodes, n)));
    }
    return plan;
}

static void check_small_case(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, 4);
    struct limits limits = {.changes = 1 + pick(rng, 4)};
    limits.extra_hops = pick(rng, 3);
    const char *path = plan_file(scratch, &plan, true);
    struct study study =
        study_run(buftail_optimize, path, "threads=1 paths=100 max-changes=%d max-extra-hops=%d",
                  limits.changes, limits.extra_hops);
    assert_string_equal(text_at(study.root, "search"), "exhaustive");
    assert_near(number_at(study.root, "before"), plan_weakest(&plan), 1e-12);
    assert_near(number_at(study.root, "after"), best_weakest(plan, 0, limits), 1e-12);

    struct network_plan changed = with_changes(plan, &study, limits);
    struct study analysis =
        study_run(buftail_analyze, plan_file(scratch, &changed, true), "threads=1");
    struct study whatif = study_run(buftail_whatif, path, "threads=1 scenario=%s",
                                    study_save(scratch, &study, "scenario"));
    assert_after_equals(&study, &analysis);
    assert_after_equals(&whatif, &analysis);
    study_free(&whatif);
    study_free(&analysis);
    study_free(&study);
}

static void small_cases_get_the_best_routing(void **state) {
    (void)state;
    for_each_seed(30, check_small_case);
}

static int searches, best_found;

/* Small cases never reach the local search through the public call. */
static void check_local_search(struct scratch *scratch, gsl_rng *rng) {
    buftail_context *ctx = scratch->ctx;
    struct network_plan plan = plan_random(rng, 7);
    struct limits limits = {3, 2};
    struct optimize_request request = {.search.effort = 1,
                                       .target = INFINITY,
                                       .most_changes = 3,
                                       .most_paths = 100,
                                       .most_extra_hops = 2};
    buftail_model *model = buftail_model_read(ctx, plan_file(scratch, &plan, true));
    struct network *network = network_build(ctx, model, 0);
    struct assignment *routing = assignment_new(ctx, network, &request);
    struct shortlist list;
    assert_succeeds(ctx, shortlist_init(routing, &list));
    search_locally(routing, &list);
    double before = plan_weakest(&plan), best = best_weakest(plan, 0, limits);
    assert_true(list.items[0].move_count <= limits.changes);
    for (int i = 0; i < list.items[0].move_count; i++) {
        struct class_move move = list.items[0].moves[i];
        struct candidate_route choice =
            assignment_routes(routing, move.traffic).choices[move.choice];
        struct plan_route *route = &plan.classes[move.traffic].route;
        route->length = choice.route_length;
        memcpy(route->nodes, choice.route, (size_t)choice.route_length * sizeof *choice.route);
    }
    double after = plan_weakest(&plan);
    assert_near(fmax(0, list.items[0].scores[0]), after, 1e-12);
    assert_false(costs_less(after, before) || costs_less(best, after));
    searches++;
    best_found += costs_same(after, best);
    assignment_free(routing);
    network_free(network);
    buftail_model_free(model);
}

static void the_local_search_mostly_finds_the_best(void **state) {
    (void)state;
    for_each_seed(100, check_local_search);
    print_message("best weakest exponent in %d of %d cases\n", best_found, searches);
    assert_true(best_found >= 0.85 * searches);
}

/* Forty classes share the thin link a>b, beside a wide detour. While any of the six fast ones is
 * there, one of its sessions overloads the link, so no single move helps. Without them it takes
 * 7 slow sessions of rate 1 on top of 3.4, at 0.5 each. */
static void moves_that_only_help_together_are_found(void **state) {
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    fputs("<graphml><graph><node id='a'/><node id='b'/><node id='c'/>"
          "<edge source='a' target='b' capacity='10'/><edge source='a' target='c' capacity='200'/>"
          "<edge source='c' target='b' capacity='200'/>",
          file);
    for (int c = 0; c < 40; c++)
        fprintf(file, "<node id='c%d' route='a>b' rate='%d' load='0.1' beta='0.5'/>", c,
                c % 7 ? 1 : 10);
    fputs("</graph></graphml>", file);
    fclose(file);
    const char *path = scratch_file(*state, text);
    struct study study = study_run(buftail_optimize, path, "max-changes=6");
    assert_string_equal(text_at(study.root, "search"), "local");
    assert_near(number_at(study.root, "before"), 0.5, 0);
    assert_near(number_at(study.root, "after"), 3.5, 0);
    study_free(&study);
    study = study_run(buftail_optimize, path, "max-changes=20 target=3");
    assert_int_equal(size_at(study.root, "changes"), 6);
    study_free(&study);
    study = study_run(buftail_optimize, path, "max-extra-hops=0");
    assert_int_equal(size_at(study.root, "changes"), 0);
    study_free(&study);
    free(text);
}

/* A ring of 24 nodes has a thin chord from every fourth node, beside a wide detour of two links.
 * Each chord carries ten slow classes and a fast one, one of whose sessions overloads it. Only
 * moving all six fast ones raises the weakest exponent, to that of 10 slow sessions on top of 1.
 * There are far too many routings to try. */
static void check_planted_ring(struct scratch *scratch, gsl_rng *rng) {
    enum { NODES = 24, SPAN = 4, CLASSES = 11 };
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    fputs("<graphml><graph>", file);
    for (int n = 0; n < NODES; n++)
        fprintf(file, "<node id='n%d'/><edge source='n%d' target='n%d' capacity='%d'/>", n, n,
                (n + 1) % NODES, 200 + pick(rng, 100));
    for (int n = 0; n < NODES; n += SPAN) {
        fprintf(file, "<edge source='n%d' target='n%d' capacity='10.5'/>", n, n + 2);
        for (int c = 0, fast = pick(rng, CLASSES); c < CLASSES; c++)
            fprintf(file, "<node id='c%d-%d' route='n%d>n%d' rate='%d' load='%g' beta='0.5'/>", n,
                    c, n, n + 2, c == fast ? 10 + pick(rng, 3) : 1, c == fast ? 0.05 : 0.1);
    }
    fputs("</graph></graphml>", file);
    fclose(file);
    struct study study = study_run(buftail_optimize, scratch_file(scratch, text), "max-changes=6");
    assert_string_equal(text_at(study.root, "search"), "local");
    assert_near(number_at(study.root, "before"), 0.5, 0);
    assert_near(number_at(study.root, "after"), 5, 0);
    study_free(&study);
    free(text);
}

static void the_local_search_finds_a_planted_optimum(void **state) {
    (void)state;
    for_each_seed(3, check_planted_ring);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_cases_get_the_best_routing),
                                       cmocka_unit_test(the_local_search_mostly_finds_the_best),
                                       cmocka_unit_test(the_local_search_finds_a_planted_optimum),
                                       scratch_test(moves_that_only_help_together_are_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
