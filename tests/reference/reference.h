/* Small random networks, and the model's equations solved the slow and obvious way.
 * The mathematics here shares no code with the library. */
#ifndef TESTS_REFERENCE_REFERENCE_H
#define TESTS_REFERENCE_REFERENCE_H

#include "topology/network.h"

enum {
    SMALL_NODES = 6,
    SMALL_LINKS = SMALL_NODES * (SMALL_NODES - 1),
    SMALL_QUEUES = SMALL_NODES + SMALL_LINKS,
    SMALL_CLASSES = 6,
    SMALL_NAME = 32
};

/* A node ("n2") or a directed link ("n2>n0") that has a capacity. */
struct small_queue {
    char name[SMALL_NAME];
    int node, far_node; /* far_node is NONE for a node's own queue */
    double capacity;
};

struct small_class {
    char name[SMALL_NAME];
    int nodes[SMALL_NODES], node_count;
    int queues[2 * SMALL_NODES], queue_count;
    double rate, load;
    double beta; /* INFINITY for a light tail */
    int sources; /* 0 for Poisson sessions; otherwise the class is On-Off */
};

/* Its links are those that the routes use. */
struct small_network {
    unsigned long seed;
    int node_count, queue_count, class_count;
    struct small_queue queues[SMALL_QUEUES];
    struct small_class classes[SMALL_CLASSES];
};

/* ---- Making networks ---- */

/* `rounds` times BUFTAIL_TEST_MULTIPLIER, which the environment may set for longer runs. */
unsigned long test_rounds(unsigned long rounds);

/* Node queues, link queues or both; often cyclic, with ties and with tight upstream queues; now
 * and then with an unstable queue, or one that is cheapest to overload with an outside class. */
struct small_network small_network_random(unsigned long seed);

/* Gives a queue its place and the name that goes with it. */
void small_queue_place(struct small_queue *queue, int node, int far_node);

/* The queue at that place, or NONE. */
int small_queue_at(const struct small_network *small, int node, int far_node);

/* Whether some queue feeds itself through others. */
bool small_network_is_cyclic(const struct small_network *small);
bool small_network_has_onoff(const struct small_network *small);
bool small_class_crosses(const struct small_class *traffic, int queue);

/* Writes the network to standard error, to explain a failure. */
void small_network_print(const struct small_network *small);

/* The library's form of a small network. Class n is flow n. */
struct small_model {
    buftail_context *ctx;
    buftail_model *model;
    struct network *network;
    int queue[SMALL_QUEUES]; /* the library's index of each small queue */
};

/* Fails the running test on any error. */
struct small_model small_model_build(const struct small_network *small);
void small_model_free(struct small_model *built);

/* ---- Answers ---- */

struct reference_point {
    double input[SMALL_QUEUES], scale[SMALL_QUEUES];
};

/* A_m and S_m when counts[n] sessions of each class n last very long. */
struct reference_point reference_solve(const struct small_network *small, const int64_t *counts);

double reference_cost(const struct small_network *small, const int64_t *counts);
bool reference_overloads(const struct small_network *small, const int64_t *counts, int queue);

/* Each cost is the least over all J within the budget, and INFINITY if none of them will do. */
struct reference_queue {
    double kappa;                  /* A_m > C_m */
    double reach_cost;             /* A_m >= C_m; the queue is critical when this is below kappa */
    double insider_cost;           /* A_m > C_m, with only the classes that cross m */
    double kappa0;                 /* A_m > C_m, were nothing scaled */
    int64_t counts[SMALL_CLASSES]; /* a J that costs kappa */
};

struct reference_answer {
    double budget;
    struct reference_queue queues[SMALL_QUEUES];
};

/* Tries every J up to a budget, chosen so that there are about `vectors` of them or more. */
struct reference_answer reference_search(const struct small_network *small, long vectors);

/* Costs are sums of decimal betas, so they are compared within a rounding error. */
bool costs_less(double cost, double other);
bool costs_same(double cost, double other);

#endif
