/* Queues before and after a change, as whatif and optimize report them. */
#ifndef REPORTS_PARTS_COMPARISON_H
#define REPORTS_PARTS_COMPARISON_H

#include "evaluate/comparison.h"
#include "reports/write/json.h"

/* As in JSON: "worse". */
const char *queue_change_word(enum queue_change change);

/* The queue with the weakest exponent; NULL if none has a tail. */
const char *weakest_queue_name(const struct evaluation *side);

/* "The weakest tail exponent falls from 1.2 (A>B) to 0.4 (C>D). 3 queues get worse ..." */
const char *comparison_text(struct report *out, const struct comparison *comparison);

/* A listing for each kind of change. */
void write_changed_queues(struct report *out, const struct comparison *comparison);

/* Judged by exponent, a listing of the utilisations that moved most; otherwise nothing. */
void write_moved_loads(struct report *out, const struct comparison *comparison);

/* Adds "measure", "before" and "after" (the weakest exponents), the weakest and the worst queues,
 * "peak_utilisation" and "queues". */
void put_comparison(struct json root, const struct comparison *comparison);

/* A row for each queue. */
void write_comparison_csv(struct report *out, const struct comparison *comparison);

/* A class's paths, as "A > B > D or A > C > D", and as a list of flows (see put_flow). */
const char *class_routes_text(struct report *out, const struct network *network, int traffic);
void put_class_routes(struct json parent, const char *key, const struct network *network,
                      int traffic);

#endif
