/* A sampled figure, in the same words and fields in every report. */
#ifndef REPORTS_PARTS_FIGURE_H
#define REPORTS_PARTS_FIGURE_H

#include "evaluate/overflow/network_risk.h"
#include "reports/write/csv_table.h"

/* "4.9%", "2.5e-07" or "0". */
const char *chance_text(struct report *out, double chance);

/* The same for a figure: "<1e-12" if it is negligible, and with "*" if it is in doubt. */
const char *figure_text(struct report *out, struct figure figure);

/* "4.1%..5.8%"; "" unless it was sampled or is the quick estimate. */
const char *interval_text(struct report *out, struct figure figure);

/* "35 hours", "12 minutes" or "3 ms"; and the same for a share of a month of 30 days. */
const char *duration_text(struct report *out, double seconds);
const char *time_a_month_text(struct report *out, double share);
const char *time_a_year_text(struct report *out, double share);

/* An exact length, as "5 min", "1 h" or "1 day". */
const char *window_text(struct report *out, double length);

/* Says what "*" stands for, given all the doubts of the figures shown. Nothing if there are none.
 */
void write_doubts(struct report *out, unsigned doubts);

/* Adds the value under this key, then "low", "high", "method", "samples" and "doubts". */
void put_figure(struct json object, const char *key, struct figure figure);

void put_doubts(struct json object, unsigned doubts);

/* Adds "overflow" and "loss", which are null where there are none to give, and any "priorities". */
void put_overflow_and_loss(struct json object, const struct queue *queue,
                           const struct queue_risk *risk);

/* Columns for an object that put_figure has filled with a "probability". Their titles are endings.
 */
extern const struct csv_column probability_columns[];

/* Columns for an object that put_overflow_and_loss has filled. */
extern const struct csv_column overflow_and_loss_columns[];

/* Cells for all the figures within a member: the names of their doubts, and whether there are any.
 */
const char *doubts_cell(struct report *out, const json_t *member);
const char *doubtful_cell(struct report *out, const json_t *member);

#endif
