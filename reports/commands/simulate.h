/* The result of "simulate", whose data are a simulation_study. */
#ifndef REPORTS_COMMANDS_SIMULATE_H
#define REPORTS_COMMANDS_SIMULATE_H

#include "reports/result.h"
#include "studies/simulate.h"

enum { MOST_QUEUE_WARNINGS = 5 };

struct queue_warnings {
    const char *sentences[MOST_QUEUE_WARNINGS];
    int count;
};

extern const struct result_kind simulate_kind;

void write_simulate_table(struct report *out, const void *data);

void write_simulated_service(struct report *out, const struct simulation_study *study);

/* Adds the exponent and its proofs, which are null if the analysis does not cover the traffic. */
void put_prediction(struct json object, const struct queue_result *predicted);

/* Why some of a queue's figures deserve less trust. */
struct queue_warnings simulation_warnings(struct report *out, const struct compared_queue *queue);

#endif
