#include "tests/studies/plan.h"

#include "tests/reference/reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int pick(gsl_rng *rng, int count) { return (int)gsl_rng_uniform_int(rng, (unsigned long)count); }

void for_each_seed(unsigned long rounds, void (*check)(struct scratch *, gsl_rng *)) {
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (unsigned long seed = 1; seed <= test_rounds(rounds); seed++) {
        void *scratch;
        gsl_rng_set(rng, seed);
        assert_int_equal(scratch_set_up(&scratch), 0);
        check(scratch, rng);
        scratch_tear_down(&scratch);
    }
    gsl_rng_free(rng);
}

static bool joins(const struct network_plan *plan, int a, int b) {
    for (const struct plan_link *link = plan->links; link < plan->links + plan->link_count; link++)
        if (!link->removed && ((link->ends[0] == a && link->ends[1] == b) ||
                               (link->ends[0] == b && link->ends[1] == a)))
            return !plan->node_removed[a] && !plan->node_removed[b];
    return false;
}

static int extend(const struct network_plan *plan, struct plan_route route, int target,
                  struct plan_route *routes) {
    int last = route.nodes[route.length - 1], count = 0;
    if (last == target) {
        *routes = route;
        return 1;
    }
    for (int next = 0; next < plan->node_count; next++) {
        bool fresh = joins(plan, last, next);
        for (int i = 0; i < route.length; i++)
            fresh = fresh && route.nodes[i] != next;
        if (!fresh)
            continue;
        struct plan_route longer = route;
        longer.nodes[longer.length++] = next;
        count += extend(plan, longer, target, routes + count);
    }
    return count;
}

int plan_all_routes(const struct network_plan *plan, int source, int target,
                    struct plan_route *routes) {
    return extend(plan, (struct plan_route){{source}, 1}, target, routes);
}

static void add_link(gsl_rng *rng, struct network_plan *plan, int a, int b) {
    double capacity = 8 + 4 * pick(rng, 4);
    if (a != b && !joins(plan, a, b))
        plan->links[plan->link_count++] =
            (struct plan_link){{a, b}, {capacity, capacity}, 1 + pick(rng, 2), false};
}

static void add_class(gsl_rng *rng, struct network_plan *plan) {
    struct plan_route routes[PLAN_ROUTES];
    int source = pick(rng, plan->node_count);
    int target = (source + 1 + pick(rng, plan->node_count - 1)) % plan->node_count;
    struct plan_class *added = &plan->classes[plan->class_count++];
    added->route = routes[pick(rng, plan_all_routes(plan, source, target, routes))];
    added->rate = 2 + pick(rng, 5);
    added->load = 0.5 * (1 + pick(rng, 6));
    added->beta = pick(rng, 8) ? 0.1 * (3 + pick(rng, 10)) : INFINITY;
}

struct network_plan plan_random(gsl_rng *rng, int class_count) {
    struct network_plan plan = {.node_count = 4 + pick(rng, PLAN_NODES - 3)};
    for (int node = 1; node < plan.node_count; node++)
        add_link(rng, &plan, pick(rng, node), node);
    for (int i = 0; i <= PLAN_LINKS - PLAN_NODES; i++) {
        int from = pick(rng, plan.node_count);
        add_link(rng, &plan, from, pick(rng, plan.node_count));
    }
    while (plan.class_count < class_count)
        add_class(rng, &plan);
    return plan;
}

void plan_loosen(gsl_rng *rng, struct network_plan *plan) {
    for (int c = 0; c < plan->class_count; c++)
        plan->classes[c].shortest = pick(rng, 2);
}

void plan_repair(struct network_plan *plan) {
    struct plan_route routes[PLAN_ROUTES];
    for (int c = 0; c < plan->class_count; c++) {
        struct plan_class *traffic = &plan->classes[c];
        const int *nodes = traffic->route.nodes;
        for (int i = 1; i < traffic->route.length; i++)
            traffic->shortest |= !joins(plan, nodes[i - 1], nodes[i]);
        traffic->removed =
            !plan_all_routes(plan, nodes[0], nodes[traffic->route.length - 1], routes);
    }
}

struct label route_label(struct plan_route route) {
    struct label label = {""};
    for (int i = 0; i < route.length; i++) {
        size_t used = strlen(label.text);
        snprintf(label.text + used, sizeof label.text - used, "%sn%d", i ? ">" : "",
                 route.nodes[i]);
    }
    return label;
}

struct label queue_label(const struct plan_link *link, int end) {
    return route_label((struct plan_route){{link->ends[end], link->ends[1 - end]}, 2});
}

static void print_link(FILE *file, const struct plan_link *link) {
    bool split = link->capacity[0] != link->capacity[1];
    for (int end = 0; end <= split; end++)
        fprintf(file,
                "<edge source='n%d' target='n%d' directed='%s'><data key='capacity'>%.17g</data>"
                "<data key='weight'>%g</data></edge>\n",
                link->ends[end], link->ends[1 - end], split ? "true" : "false", link->capacity[end],
                link->weight);
}

static void print_class(FILE *file, const struct plan_class *traffic, int index) {
    struct plan_route route = traffic->route;
    fprintf(file, "<node id='c%d' rate='%g' load='%.17g' beta='%g' ", index, traffic->rate,
            traffic->load, traffic->beta);
    if (traffic->shortest)
        fprintf(file, "source='n%d' target='n%d'/>\n", route.nodes[0],
                route.nodes[route.length - 1]);
    else
        fprintf(file, "route='%s'/>\n", route_label(route).text);
}

const char *plan_file(struct scratch *scratch, const struct network_plan *plan, bool with_classes) {
    const char *path = scratch_file(scratch, "");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs("<graphml><key id='capacity'/><key id='weight'/><graph edgedefault='undirected'>\n",
          file);
    for (int n = 0; n < plan->node_count; n++)
        if (!plan->node_removed[n])
            fprintf(file, "<node id='n%d'/>\n", n);
    for (const struct plan_link *link = plan->links; link < plan->links + plan->link_count; link++)
        if (joins(plan, link->ends[0], link->ends[1]))
            print_link(file, link);
    for (int c = 0; with_classes && c < plan->class_count; c++)
        if (!plan->classes[c].removed)
            print_class(file, &plan->classes[c], c);
    fputs("</graph></graphml>\n", file);
    assert_int_equal(fclose(file), 0);
    return path;
}

/* The classes through one queue. */
struct crossing {
    const struct plan_class *classes[PLAN_CLASSES];
    int count;
    double load;
};

static struct crossing crossing_at(const struct network_plan *plan, int link, int end) {
    struct crossing crossing = {.count = 0};
    const int *ends = plan->links[link].ends;
    for (int c = 0; c < plan->class_count; c++) {
        const struct plan_class *traffic = &plan->classes[c];
        for (int i = 1; i < traffic->route.length; i++)
            if (traffic->route.nodes[i - 1] == ends[end] &&
                traffic->route.nodes[i] == ends[1 - end]) {
                crossing.classes[crossing.count++] = traffic;
                crossing.load += traffic->load;
            }
    }
    return crossing;
}

static double most_rate(const struct crossing *crossing, int first, double spent, double target) {
    double most = 0;
    for (int i = first; i < crossing->count; i++) {
        const struct plan_class *traffic = crossing->classes[i];
        if (costs_less(spent + traffic->beta, target))
            most =
                fmax(most, traffic->rate + most_rate(crossing, i, spent + traffic->beta, target));
    }
    return most;
}

double plan_peak(const struct network_plan *plan, int link, int end, double target) {
    struct crossing crossing = crossing_at(plan, link, end);
    return crossing.load + most_rate(&crossing, 0, 0, target);
}

/* Halves and whole numbers add up exactly. */
static double least_cost(const struct crossing *crossing, int first, double room) {
    double least = room < 0 ? 0 : INFINITY;
    for (int i = first; room >= 0 && i < crossing->count; i++)
        least = fmin(least, crossing->classes[i]->beta +
                                least_cost(crossing, i, room - crossing->classes[i]->rate));
    return least;
}

double plan_weakest(const struct network_plan *plan) {
    double weakest = INFINITY;
    for (int link = 0; link < plan->link_count; link++)
        for (int end = 0; end < 2; end++) {
            struct crossing crossing = crossing_at(plan, link, end);
            weakest = fmin(
                weakest, least_cost(&crossing, 0, plan->links[link].capacity[end] - crossing.load));
        }
    return weakest;
}
