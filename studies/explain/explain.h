/* The study of "explain": the network under given long sessions, or under those behind one queue's
 * exponent. */
#ifndef STUDIES_EXPLAIN_EXPLAIN_H
#define STUDIES_EXPLAIN_EXPLAIN_H

#include "evaluate/exponents/overload_trace.h"
#include "studies/explain/given_sessions.h"
#include "studies/explain/scaled_flows.h"

/* It needs a queue, or sessions, or both. */
struct explain_request {
    const char *queue;           /* its name, or NULL */
    const char *const *sessions; /* lists such as "web=3,backup=1" */
    size_t session_list_count;
    struct analysis_request search;
};

/* It owns what it points to. */
struct explained_network {
    struct network *network;
    int queue;                 /* the one asked about, or NONE */
    struct analysis *analysis; /* of that queue; NULL when the sessions were given */
    struct replay replay;      /* of that queue's release; empty if it has none */
    struct session_list given;
    struct explanation *explanation;
};

struct explained_network *explain_run(buftail_context *ctx, const buftail_model *model,
                                      struct explain_request request);
void explain_free(struct explained_network *explained);

#endif
