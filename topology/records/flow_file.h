/* Flow records, read one at a time from a table. */
#ifndef TOPOLOGY_RECORDS_FLOW_FILE_H
#define TOPOLOGY_RECORDS_FLOW_FILE_H

#include "support/context.h"
#include "support/table/format.h"

struct flow_request {
    const char *class_column; /* or NULL */
    bool needs_times;         /* false when the window is known */
    struct table_format tables;
};

/* The texts last until the next record is read, and are NULL where there is no such column. */
struct flow_record {
    const char *class_name, *source, *target;
    double start; /* NAN when not known */
    double duration, bits;
    struct origin where;
};

struct flow_file;

struct flow_file *flow_file_open(buftail_context *ctx, const char *path,
                                 const struct flow_request *request);

/* Warns of what was skipped, unless an error is pending. Accepts NULL. */
void flow_file_close(struct flow_file *file);

/* False at the end or after an error: keep_going tells which. */
bool flow_file_next(struct flow_file *file, struct flow_record *record);

#endif
