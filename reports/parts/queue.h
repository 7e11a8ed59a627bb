/* A queue's result, in the same words and fields in every report. */
#ifndef REPORTS_PARTS_QUEUE_H
#define REPORTS_PARTS_QUEUE_H

#include "evaluate/exponents/exponent_range.h"
#include "reports/parts/sessions.h"

/* "0.9", "inf", or "0.6..0.9" where the ends differ. */
const char *range_text(struct report *out, struct exponent_range range);

/* As in JSON: "exact", "bounded", "unstable" or "light". */
const char *range_status_name(struct exponent_range range);

/* A queue's true exponent in that form: floor..tail_exponent. */
const char *exponent_text(struct report *out, const struct queue_result *result);

/* What overloads the queue, for a cell: its sessions, "mean traffic alone" or "nothing". */
const char *cause_text(struct report *out, const struct network *network,
                       const struct queue_result *result);

/* The members of a queue that was searched; without a result, those that need no search. */
void put_queue_fields(struct json object, const struct network *network, int queue,
                      const struct queue_result *result);

/* Adds the queue as an object, or as null if it was not searched. */
void put_queue(struct json parent, const char *key, const struct network *network, int queue,
               const struct queue_result *result);

/* Of a bundle alone: how many members work. The queue's other figures are those of one. */
void put_members(struct json object, const struct network *network, int queue);

#endif
