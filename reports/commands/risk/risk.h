/* The result of "risk", whose data are a risk_study. */
#ifndef REPORTS_COMMANDS_RISK_RISK_H
#define REPORTS_COMMANDS_RISK_RISK_H

#include "reports/result.h"
#include "studies/risk.h"

extern const struct result_kind risk_kind;

void write_risk_table(struct report *out, const void *data);

/* The paragraphs that open the table: the worst queue, its spells and causes, and the whole. */
void write_risk_verdict(struct report *out, const struct risk_study *study);

/* The parts on priorities and elastic sessions. The listing returns the doubts of its figures. */
void write_congestion_verdict(struct report *out, const struct risk_study *study, int queue);
void write_slowest_class(struct report *out, const struct risk_study *study);
unsigned write_priorities(struct report *out, const struct risk_study *study, int queue_count);
void write_service_limits(struct report *out, const buftail_model *model);

/* "2.1 x backup + 1.0 x climate": the sessions in progress during an overflow. */
const char *causes_text(struct report *out, const struct network *network,
                        const struct queue_risk *risk);

/* Sums up the queues after the first `rows`, whose overflow is negligible or impossible. */
void write_quiet_queues(struct report *out, const struct risk_study *study, int rows);

/* Over a period: the verdict if a queue overflows, and tables of the first `rows` queues, which
 * return the doubts of their figures. */
void write_period_verdict(struct report *out, const struct risk_study *study);
unsigned write_period_tables(struct report *out, const struct risk_study *study, int rows);

#endif
