/* The result of "explain". */
#ifndef REPORTS_EXPLAIN_H
#define REPORTS_EXPLAIN_H

#include "reports/result.h"
#include "studies/analysis.h"
#include "studies/explanation.h"
#include "studies/session_list.h"

/* Allocated with malloc. It owns what it points to. */
struct explained_network {
    struct network *network;
    int queue;                 /* the one asked about, or NONE */
    struct analysis *analysis; /* of that queue; NULL when the sessions were given */
    struct session_list given;
    struct explanation *explanation;
};

extern const struct result_kind explain_kind;

void write_explain_table(struct report *out, const void *data);

#endif
