/* What the results of "mux" and "region" write alike. Probabilities come as natural logarithms. */
#ifndef REPORTS_COMMANDS_MUX_COMMON_H
#define REPORTS_COMMANDS_MUX_COMMON_H

#include "reports/write/json.h"
#include "studies/mux/mux.h"
#include "studies/mux/target.h"

/* For people: "0.25", "1.39e-04" or "3.2e-400"; "" for NAN. */
const char *probability_text(struct report *out, double log_value);
const char *size_text(struct report *out, double size);

/* Such as "overflow probability". */
const char *measure_label(enum measure measure);

/* As in JSON: what a target was checked against. */
const char *criterion_name(enum measure criterion, bool by_estimate);

/* Whether the formulas apply to a queue from a network. Nothing for a table. */
void write_queue_origin(struct report *out, const struct queue_input *input);

/* Adds `name` and `log10_name`, unless the value is NAN. */
void put_logarithmic(struct json parent, const char *name, double log_value);

/* In a CSV row, spells out a value that is too small for a double, where the JSON has 0. */
void put_if_tiny(struct json row, const char *name, double log_value);

/* Adds "queue", "treated_as_isolated" and "classes". */
void put_queue_input(struct json root, const struct queue_input *input);
void put_target(struct json root, struct target target);

/* "cautions" names those of one point, and "warnings" explains all that any point has. */
void put_cautions(struct json point, unsigned cautions);
void put_warnings(struct json root, const int *caution_counts);

/* A point's buffer: a time, if its capacity was sought for one. */
const char *buffer_label(struct report *out, const struct mux_point *point);

#endif
