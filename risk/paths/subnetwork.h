/* The replayed queues as a network of their own. Queue 0 is the event's. All traffic that has the
 * same replayed queues ahead of it is one stream, as in a simulation, whatever its class. */
#ifndef RISK_PATHS_SUBNETWORK_H
#define RISK_PATHS_SUBNETWORK_H

#include "risk/estimate/upstream.h"
#include "sources/pattern.h"

struct subnetwork_queue {
    double capacity, buffer;
    int first, end; /* its streams */
};

/* The traffic of one profile that enters as one stream. */
struct source {
    int stream, pool, group;
    double load;
    int64_t count; /* of On-Off or regulated sources */
    int approach;  /* the queue that it visits last before queue 0; 0 if none; NONE if it goes
                      elsewhere */
};

/* Sources of one profile that may be resolved alike. They are drawn together. */
struct pool {
    struct traffic_class traffic; /* with the load of all */
    struct pattern pattern;
    int profile, first, end; /* its sources */
    double arrivals;         /* of periods or bursts, in a unit of time */
    double rate;
    double
        finest; /* the least deviation of the rate at an upstream queue on its way; or INFINITY */
    double least_buffer; /* likewise */
};

/* Sources of a pool that reach queue 0, or leave, the same way. Long sessions are added by group.
 */
struct group {
    int pool, first, end;
    double load;
};

struct subnetwork {
    struct subnetwork_queue queues[MOST_REPLAYED];
    int queue_count, stream_count, source_count, pool_count, group_count;
    int *stream_queues;
    int *next;  /* for each stream; `stream_count` where it leaves */
    int *order; /* the streams, each before its next */
    struct source *sources;
    double *load_sums; /* of the sources, within each pool */
    struct pool *pools;
    struct group *groups;
    bool feeds_back;                 /* traffic goes on from queue 0 to another */
    const struct upstream *upstream; /* borrowed */
};

bool subnetwork_build(buftail_context *ctx, struct arena *arena, const struct network_loads *loads,
                      const struct upstream *upstream, double regulated_window,
                      struct subnetwork *subnetwork);

/* The queue's number in the subnetwork, or NONE. */
int replayed_place(const struct upstream *upstream, int queue);

/* The source that a flow is part of, or NONE. */
int source_of_flow(const struct subnetwork *subnetwork, const struct network_loads *loads,
                   int flow);

static inline const struct pool *group_pool(const struct subnetwork *subnetwork, int group) {
    return &subnetwork->pools[subnetwork->groups[group].pool];
}

static inline bool passes_queue(const struct subnetwork *subnetwork, int stream, int queue) {
    while (stream < subnetwork->stream_count && subnetwork->stream_queues[stream] != queue)
        stream = subnetwork->next[stream];
    return stream < subnetwork->stream_count;
}

static inline bool pool_is_poisson(const struct pool *pool) {
    return !pattern_repeats(&pool->pattern);
}

/* Exponential On-Off sources, whose number that are on is a Markov chain. */
static inline bool pool_is_markov(const struct pool *pool) {
    return pool->pattern.model == TRAFFIC_ONOFF && isinf(pool->traffic.beta);
}

static inline double source_arrivals(const struct subnetwork *subnetwork,
                                     const struct source *source) {
    return source->load / subnetwork->pools[source->pool].pattern.volume;
}

#endif
