/* The result of "analyze". */
#ifndef REPORTS_COMMANDS_ANALYZE_H
#define REPORTS_COMMANDS_ANALYZE_H

#include "evaluate/gate.h"
#include "reports/result.h"

/* Allocated with malloc. It owns what it points to. */
struct analyzed_network {
    struct network *network;
    struct analysis *analysis;
    bool partial; /* only some queues were asked for */
    struct gates gates;
};

extern const struct result_kind analyze_kind;

void write_analyze_table(struct report *out, const void *data);

static inline double weakest_exponent(const struct analysis *analysis) {
    return analysis->ranked_count > 0 ? analysis->queues[analysis->ranking[0]].tail_exponent
                                      : INFINITY;
}

#endif
