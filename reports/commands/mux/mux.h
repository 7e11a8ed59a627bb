/* The result of "mux", whose data is a struct mux_study. */
#ifndef REPORTS_COMMANDS_MUX_MUX_H
#define REPORTS_COMMANDS_MUX_MUX_H

#include "reports/result.h"
#include "studies/mux/mux.h"

extern const struct result_kind mux_kind;

void write_mux_table(struct report *out, const void *data);

/* The sampled figures of every point, or why there are none. */
void write_estimates(struct report *out, const struct mux_study *study);

/* A sentence that says why the points have no estimates; NULL if they have. */
const char *no_estimate_reason(struct report *out, const struct mux_study *study);

/* Sentences that say why the queue is in its regime. */
const char *regime_reason(struct report *out, const struct mux_solution *solution);

/* Sentences that say which result applies, and how far it is proved; NULL if none does. */
const char *regime_method(struct report *out, const struct mux_solution *solution);

#endif
