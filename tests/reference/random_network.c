#include "tests/reference/reference.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>

struct generator {
    gsl_rng *rng;
    bool round; /* few distinct values, so that inputs tie with capacities and costs with costs */
    struct small_network small;
};

unsigned long test_rounds(unsigned long rounds) {
    const char *text = getenv("BUFTAIL_TEST_MULTIPLIER");
    double multiplier = text ? strtod(text, NULL) : 1;
    return multiplier > 1 ? (unsigned long)(multiplier * (double)rounds) : rounds;
}

static bool chance(struct generator *g, double probability) {
    return gsl_rng_uniform(g->rng) < probability;
}

static int integer(struct generator *g, int least, int most) {
    int choices = most - least + 1;
    return least + (int)gsl_rng_uniform_int(g->rng, (unsigned long)choices);
}

/* Log-uniform; in a round network, the nearest positive multiple of `step`. */
static double number(struct generator *g, double least, double most, double step) {
    double value = least * pow(most / least, gsl_rng_uniform(g->rng));
    double grain = g->round ? step : 0.001;
    return fmax(1, round(value / grain)) * grain;
}

static struct small_class *add_class(struct generator *g, double rate, double load, double beta) {
    struct small_class *added = &g->small.classes[g->small.class_count];
    *added = (struct small_class){.rate = rate, .load = load, .beta = beta};
    snprintf(added->name, sizeof added->name, "c%d", g->small.class_count++);
    return added;
}

/* Mostly round a ring, so that routes share links and form cycles. */
static void walk(struct generator *g, struct small_class *traffic) {
    int node_count = g->small.node_count;
    int length = integer(g, 1, node_count);
    int node = integer(g, 0, node_count - 1);
    bool visited[SMALL_NODES] = {false};
    while (traffic->node_count < length) {
        while (visited[node])
            node = (node + 1) % node_count;
        visited[node] = true;
        traffic->nodes[traffic->node_count++] = node;
        node = chance(g, 0.7) ? (node + 1) % node_count : integer(g, 0, node_count - 1);
    }
}

static void add_random_class(struct generator *g, double onoff_share) {
    double rate = chance(g, 0.15) ? number(g, 10, 60, 10) : number(g, 0.5, 8, 0.5);
    double load = number(g, 0.3, 6, 0.5);
    struct small_class *added = add_class(g, rate, load, number(g, 0.2, 1.6, 0.1));
    if (chance(g, onoff_share)) {
        added->sources = integer(g, 1, 6);
        added->load = added->sources * rate * number(g, 0.05, 0.5, 0.1);
    }
    if (chance(g, 0.1))
        added->beta = INFINITY;
    walk(g, added);
}

/* Until set_capacities has run, a queue's capacity holds its mean load. */
static void visit(struct small_network *small, struct small_class *traffic, int node,
                  int far_node) {
    int q = small_queue_at(small, node, far_node);
    if (q == NONE) {
        q = small->queue_count++;
        small_queue_place(&small->queues[q], node, far_node);
    }
    small->queues[q].capacity += traffic->load;
    traffic->queues[traffic->queue_count++] = q;
}

static void place_queues(struct small_network *small, bool at_nodes, bool at_links) {
    for (int n = 0; n < small->class_count; n++) {
        struct small_class *traffic = &small->classes[n];
        for (int i = 0; i < traffic->node_count; i++) {
            if (at_links && i > 0)
                visit(small, traffic, traffic->nodes[i - 1], traffic->nodes[i]);
            if (at_nodes)
                visit(small, traffic, traffic->nodes[i], NONE);
        }
    }
}

static void set_capacities(struct generator *g) {
    for (int q = 0; q < g->small.queue_count; q++) {
        double *capacity = &g->small.queues[q].capacity;
        if (chance(g, 0.01))
            *capacity *= chance(g, 0.5) ? 0.8 : 1;
        else
            *capacity += chance(g, 0.4) ? number(g, 0.5, 2, 0.5) : number(g, 2, 12, 1);
    }
}

static void set_route(struct small_class *traffic, int first, int length) {
    while (traffic->node_count < length)
        traffic->nodes[traffic->node_count++] = first++;
}

/* Class 0 goes on to n2 and shares n1 with a rival, which a fast outsider can choke at n0. */
static void plant_rivalry(struct generator *g) {
    double rate = number(g, 1, 5, 0.5);
    double load = number(g, 0.5, 3, 0.5);
    set_route(add_class(g, rate, load, number(g, 0.5, 1.2, 0.1)), 1, 2);
    load = number(g, 4, 9, 1);
    set_route(add_class(g, 0.5, load, number(g, 1, 1.6, 0.1)), 0, 2);
    rate = number(g, 10, 60, 10);
    set_route(add_class(g, rate, 0.5, number(g, 0.2, 0.5, 0.1)), 0, 1);
}

struct small_network small_network_random(unsigned long seed) {
    struct generator g = {.rng = gsl_rng_alloc(gsl_rng_taus2), .small.seed = seed};
    gsl_rng_set(g.rng, seed * 2654435761UL + 1);
    g.round = chance(&g, 0.5);
    bool rivalry = chance(&g, 0.2);
    double onoff_share = chance(&g, 0.35) ? 0.6 : 0;
    g.small.node_count = integer(&g, rivalry ? 3 : 2, SMALL_NODES);
    if (rivalry)
        plant_rivalry(&g);
    int class_count = integer(&g, 2, SMALL_CLASSES);
    while (g.small.class_count < class_count)
        add_random_class(&g, onoff_share);

    bool at_links = !rivalry && chance(&g, 0.5);
    place_queues(&g.small, !at_links || chance(&g, 0.3), at_links);
    if (g.small.queue_count == 0)
        place_queues(&g.small, true, false);
    set_capacities(&g);
    gsl_rng_free(g.rng);
    return g.small;
}
