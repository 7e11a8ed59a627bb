/* Which model was studied, as every report on a network says it. */
#ifndef REPORTS_PARTS_SUMMARY_H
#define REPORTS_PARTS_SUMMARY_H

#include "reports/write/json.h"
#include "topology/network.h"

/* A paragraph with the model's name and size, which also owns up to synthetic traffic. */
void write_model_summary(struct report *out, const struct network *network);

/* Adds "model": its "file", "title", "routing", and "gravity" (null unless synthetic). */
void put_model_summary(struct json root, const buftail_model *model);

#endif
