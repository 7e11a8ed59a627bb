/* Queues before and after a change, as whatif and optimize report them. */
#ifndef REPORTS_COMPARISON_H
#define REPORTS_COMPARISON_H

#include "reports/json.h"
#include "studies/comparison.h"

/* "The weakest tail exponent falls from 1.2 (A>B) to 0.4 (C>D). 3 queues get worse ..." */
const char *comparison_text(struct report *out, const struct comparison *comparison);

/* A listing for each kind of change. */
void write_changed_queues(struct report *out, const struct comparison *comparison);

/* Adds "before" and "after" (the weakest exponents), their queues and "queues". */
void put_comparison(struct json root, const struct comparison *comparison);

/* A row for each queue. */
void write_comparison_csv(struct report *out, const struct comparison *comparison);

/* A class's paths, as "A > B > D or A > C > D", and as a list of flows (see put_flow). */
const char *class_routes_text(struct report *out, const struct network *network, int traffic);
void put_class_routes(struct json parent, const char *key, const struct network *network,
                      int traffic);

#endif
