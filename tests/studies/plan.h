/* Small random networks as a planner's file holds them. Tests edit a plan by hand, write it out
 * and read it back, and so check the studies' own edits against the readers. */
#ifndef TESTS_STUDIES_PLAN_H
#define TESTS_STUDIES_PLAN_H

#include "tests/api/fixtures.h"
#include "tests/support/scratch.h"

#include <gsl/gsl_rng.h>

enum { PLAN_NODES = 6, PLAN_LINKS = 10, PLAN_CLASSES = 12, PLAN_ROUTES = 128 };

struct plan_route {
    int nodes[PLAN_NODES], length;
};

/* Undirected and never parallel; written as two directed links if the capacities differ. */
struct plan_link {
    int ends[2];
    double capacity[2]; /* out of each end */
    double weight;
    bool removed;
};

/* Nodes are named n0, n1, ... and classes c0, c1, ... */
struct plan_class {
    struct plan_route route; /* only its ends count for a shortest-path class */
    bool shortest, removed;
    double rate, load, beta;
};

struct network_plan {
    int node_count, link_count, class_count;
    bool node_removed[PLAN_NODES];
    struct plan_link links[PLAN_LINKS];
    struct plan_class classes[PLAN_CLASSES];
};

struct label {
    char text[64];
};

/* From 0 to count - 1. */
int pick(gsl_rng *rng, int count);

/* Runs the check with a generator for each of some seeds, and a scratch of its own. */
void for_each_seed(unsigned long rounds, void (*check)(struct scratch *, gsl_rng *));

/* Connected, with round numbers so that ties are common. Every class has an explicit route. */
struct network_plan plan_random(gsl_rng *rng, int class_count);

/* Turns about half of the classes into shortest-path ones. */
void plan_loosen(gsl_rng *rng, struct network_plan *plan);

/* All loop-free routes over the remaining links. Returns how many. */
int plan_all_routes(const struct network_plan *plan, int source, int target,
                    struct plan_route *routes);

/* After removals: classes without a path go, and routes that lost a link become shortest paths. */
void plan_repair(struct network_plan *plan);

/* "n0>n3". */
struct label route_label(struct plan_route route);
struct label queue_label(const struct plan_link *link, int end);

/* A GraphML file of the topology, with or without the classes. */
const char *plan_file(struct scratch *scratch, const struct network_plan *plan, bool with_classes);

/* For explicit routes, by trying every J: the largest input that sessions cheaper than the target
 * offer to a queue unthrottled, and the least cost at which any queue is so overloaded. */
double plan_peak(const struct network_plan *plan, int link, int end, double target);
double plan_weakest(const struct network_plan *plan);

#endif
