/* Priorities and throughput, in the same words and fields in every report. */
#ifndef REPORTS_PARTS_SERVICE_H
#define REPORTS_PARTS_SERVICE_H

#include "reports/write/json.h"
#include "sources/throughput.h"

/* Adds "priority", which is null for the last level. */
void put_level(struct json object, int level);

/* "1", or "last". */
const char *level_cell(struct report *out, int level);

/* Adds "throughput" and "transfer_time", which are null if there is none, and "unstable". */
void put_throughput(struct json object, const struct traffic_class *traffic,
                    const struct throughput *throughput);

/* "9.4M", with "*" if it is in doubt; or "unstable". */
const char *throughput_text(struct report *out, const struct throughput *throughput);

/* The mean time of one of the class's transfers at this throughput, such as "5.3 s". */
const char *transfer_time_text(struct report *out, const struct traffic_class *traffic,
                               const struct throughput *throughput);

/* Lists the first of these classes, and returns the doubts of their figures. */
unsigned write_throughput_listing(struct report *out, const buftail_model *model,
                                  const struct throughput *throughputs, const int *ranking,
                                  int count);

#endif
