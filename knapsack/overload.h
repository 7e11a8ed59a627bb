/* The cheapest set of long sessions J_0 that overloads a queue, and its cost kappa. */
#ifndef KNAPSACK_OVERLOAD_H
#define KNAPSACK_OVERLOAD_H

#include "fixedpoint/feeders.h"
#include "fixedpoint/sessions.h"
#include "knapsack/cover.h"

enum overload_status {
    OVERLOAD_EXACT,   /* kappa is proved */
    OVERLOAD_BOUNDED, /* the search stopped early: kappa_lower <= the true value <= kappa */
    OVERLOAD_LIGHT,   /* proved that no J overloads the queue */
    OVERLOAD_UNSTABLE /* mean traffic alone does */
};

struct overload {
    enum overload_status status;
    double kappa;                   /* the cost of `sessions`; INFINITY if none were found */
    double kappa_lower;             /* proved */
    bool critical;                  /* a cheaper J reaches the capacity exactly */
    double critical_cost;           /* the cost of that J */
    struct long_sessions *sessions; /* checked by the fixed point; owned */
    int session_count;
};

/* Tables that all searches in one network share. It borrows the network, and never changes. */
struct search_index;

/* Refuses, by name, a class that the network analysis cannot handle. */
struct search_index *search_index_new(buftail_context *ctx, const struct network *network);
void search_index_free(struct search_index *index);

/* kappa0: the plain knapsack, which ignores upstream scaling and so bounds kappa from below.
 * INFINITY if no J is enough, and 0 if the mean load is. Were the knapsack to hit its own work
 * limit, this would be its lower bound. */
bool plain_exponent(buftail_context *ctx, const struct search_index *index, int queue,
                    double *kappa0);

/* The distinct (rate, beta) pairs that cross a queue, as the items of that knapsack. Returns how
 * many; they belong to the index. */
int queue_cover_items(const struct search_index *index, int queue, const struct cover_item **items);

/* A workspace for one thread. */
struct searcher;

struct searcher *searcher_new(buftail_context *ctx, const struct search_index *index);
void searcher_free(struct searcher *searcher);

/* The trees that its searches have built, for other searches in the same thread. */
struct feeder_cache *searcher_feeders(const struct searcher *searcher);

/* Searches within a work limit, which is `effort` times the default. It may also stop, as bounded,
 * once it has proved kappa >= cutoff; pass INFINITY for a full search. The answer depends on the
 * arguments alone, not on earlier searches. */
bool find_overload(buftail_context *ctx, struct searcher *searcher, int queue, double effort,
                   double cutoff, struct overload *found);
void overload_free(struct overload *overload);

/* "exact", "bounded", "light" or "unstable". */
const char *overload_status_name(enum overload_status status);

#endif
