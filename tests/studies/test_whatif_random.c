/* whatif must equal analyze on a file edited to match. */
#include "tests/studies/plan.h"
#include "tests/studies/study.h"

enum { CLASSES = 5, ROUNDS = 60 };

/* A plan, with the options that make the same edits. */
struct edits {
    gsl_rng *rng;
    struct network_plan plan;
    FILE *options;
};

static struct plan_link *any_link(struct edits *edits) {
    return &edits->plan.links[pick(edits->rng, edits->plan.link_count)];
}

static void reroute(struct edits *edits) {
    struct plan_route routes[PLAN_ROUTES];
    int index = pick(edits->rng, CLASSES);
    struct plan_class *traffic = &edits->plan.classes[index];
    const int *nodes = traffic->route.nodes;
    int count = plan_all_routes(&edits->plan, nodes[0], nodes[traffic->route.length - 1], routes);
    traffic->route = routes[pick(edits->rng, count)];
    traffic->shortest = false;
    fprintf(edits->options, "reroute=c%d=%s ", index, route_label(traffic->route).text);
}

static void set_capacity(struct edits *edits) {
    struct plan_link *link = any_link(edits);
    int end = pick(edits->rng, 2);
    link->capacity[0] = link->capacity[1] = 6 + pick(edits->rng, 20);
    fprintf(edits->options, "set-capacity=%s=%g ", queue_label(link, end).text, link->capacity[0]);
    if (pick(edits->rng, 2))
        fprintf(edits->options, "set-capacity=%s=%g ", queue_label(link, 1 - end).text,
                link->capacity[1 - end] += 3);
}

static void set_weight(struct edits *edits) {
    struct plan_link *link = any_link(edits);
    link->weight = 1 + pick(edits->rng, 4);
    fprintf(edits->options, "set-weight=%s=%g ", queue_label(link, pick(edits->rng, 2)).text,
            link->weight);
}

static void scale_all(struct edits *edits) {
    for (int c = 0; c < CLASSES; c++)
        edits->plan.classes[c].load *= 1.25;
    fputs("scale=1.25 ", edits->options);
}

static void scale_one(struct edits *edits) {
    int index = pick(edits->rng, CLASSES);
    edits->plan.classes[index].load *= 0.5;
    fprintf(edits->options, "scale=c%d=0.5 ", index);
}

static void fail_link(struct edits *edits) {
    struct plan_link *link = any_link(edits);
    link->removed = true;
    fprintf(edits->options, "fail=%s ", queue_label(link, pick(edits->rng, 2)).text);
}

static void fail_node(struct edits *edits) {
    int node = pick(edits->rng, edits->plan.node_count);
    edits->plan.node_removed[node] = true;
    fprintf(edits->options, "fail-node=n%d ", node);
}

/* Returns how many classes are left. */
static int check_unroutable(const struct study *whatif, const struct network_plan *edited) {
    const buftail_value *names = buftail_value_field(whatif->root, "unroutable");
    size_t count = 0;
    double load = 0;
    for (int c = 0; c < CLASSES; c++)
        if (edited->classes[c].removed) {
            char name[16];
            snprintf(name, sizeof name, "c%d", c);
            assert_string_equal(buftail_value_text(buftail_value_at(names, count++)), name);
            load += edited->classes[c].load;
        }
    assert_int_equal(buftail_value_size(names), count);
    assert_near(number_at(whatif->root, "unroutable_load"), load, 1e-12);
    return CLASSES - (int)count;
}

static void check_against(struct scratch *scratch, const struct study *whatif,
                          struct network_plan edited) {
    plan_repair(&edited);
    if (check_unroutable(whatif, &edited) == 0)
        return;
    const char *files[] = {plan_file(scratch, &edited, true),
                           study_save(scratch, whatif, "graphml")};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct study analysis = study_run(buftail_analyze, files[i], "threads=1");
        assert_after_equals(whatif, &analysis);
        study_free(&analysis);
    }
}

static void check_options(struct scratch *scratch, gsl_rng *rng) {
    static void (*const steps[])(struct edits *) = {reroute,   set_capacity, set_weight, scale_all,
                                                    scale_one, fail_link,    fail_link,  fail_node};
    char options[512] = "scale=1 ";
    struct edits edits = {rng, plan_random(rng, CLASSES), fmemopen(options, sizeof options, "a")};
    plan_loosen(rng, &edits.plan);
    const char *baseline = plan_file(scratch, &edits.plan, true);
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (pick(rng, 5) < 2)
            steps[i](&edits);
    fclose(edits.options);
    struct study whatif = study_run(buftail_whatif, baseline, "threads=1 %s", options);
    check_against(scratch, &whatif, edits.plan);
    study_free(&whatif);
}

static void check_new_network(struct scratch *scratch, gsl_rng *rng) {
    struct network_plan plan = plan_random(rng, CLASSES);
    plan_loosen(rng, &plan);
    const char *baseline = plan_file(scratch, &plan, true);
    plan.links[pick(rng, plan.link_count)].capacity[1] += 5;
    plan.links[pick(rng, plan.link_count)].removed = true;
    if (plan.link_count > plan.node_count)
        plan.node_removed[pick(rng, plan.node_count)] = pick(rng, 2);
    struct study whatif = study_run(buftail_whatif, baseline, "threads=1 new-network=%s",
                                    plan_file(scratch, &plan, false));
    check_against(scratch, &whatif, plan);
    study_free(&whatif);
}

static void options_equal_an_edited_file(void **state) {
    (void)state;
    for_each_seed(ROUNDS, check_options);
}

static void a_new_network_equals_an_edited_file(void **state) {
    (void)state;
    for_each_seed(ROUNDS / 2, check_new_network);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(options_equal_an_edited_file),
                                       cmocka_unit_test(a_new_network_equals_an_edited_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
