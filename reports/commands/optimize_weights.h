/* The changes of "optimize --weights", in each format. */
#ifndef REPORTS_COMMANDS_OPTIMIZE_WEIGHTS_H
#define REPORTS_COMMANDS_OPTIMIZE_WEIGHTS_H

#include "reports/write/json.h"
#include "studies/optimize/optimize.h"

void write_weight_changes(struct report *out, const struct optimization *optimization);
void put_weight_changes(struct json list, const struct optimization *optimization);
void write_weights_csv(struct report *out, const struct optimization *optimization);

/* The rows of a scenario file, without its header. */
void write_weight_scenario(struct report *out, const struct optimization *optimization);

#endif
