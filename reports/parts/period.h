/* Traffic over time, in the words and fields that all commands share. */
#ifndef BUFTAIL_REPORTS_PARTS_PERIOD_H
#define BUFTAIL_REPORTS_PARTS_PERIOD_H

#include "evaluate/period/best_window.h"
#include "reports/write/json.h"

/* A sentence on the period and its busiest hour, after a space; "" for a steady load. */
const char *period_sentence(struct report *out, const buftail_model *model);

/* A share of time as "40 minutes in the period", or "35 hours a month at this load". */
const char *overflow_time_text(struct report *out, const buftail_model *model, double share);

/* What overflow is a share of: the period, or a steady load that is assumed to last. */
void write_time_basis(struct report *out, const buftail_model *model);

/* "weekdays 19:00-22:00", or the start of one spell; "" if the overflow has no such pattern. */
const char *peak_hours_text(struct report *out, const struct period *period,
                            struct peak_hours peak);

/* These add nothing for a steady load. */
void put_period(struct json root, const buftail_model *model);
void put_queue_period(struct json queue, const buftail_model *model,
                      const struct queue_period *found);

void write_best_windows(struct report *out, const struct network *network,
                        const struct window_ranking *ranking);
void put_best_windows(struct json root, const struct network *network,
                      const struct window_ranking *ranking);

#endif
