/* Flow records, read one at a time. Bad ones are counted and passed over. */
#ifndef TOPOLOGY_RECORDS_FLOW_FILE_H
#define TOPOLOGY_RECORDS_FLOW_FILE_H

#include "support/table/format.h"
#include "topology/records/skips.h"

#include <stdint.h>

struct flow_request {
    const char *class_column; /* or NULL */
    bool needs_times;         /* false when the window is known */
    double sampling;          /* one packet in this many was counted; NAN to go by the records */
    struct table_format tables;
};

/* The texts last until the next record is read, and are NULL where there is no such column. */
struct flow_record {
    const char *class_name, *source, *target;
    double start; /* NAN when not known */
    double duration;
    double bits;  /* scaled up for sampling */
    uint64_t key; /* a hash of the addresses, ports, protocol and exporter; 0 without addresses and
                     ports */
    struct origin where;
};

/* What only the whole file shows. */
struct flow_findings {
    const char *layout;
    double sampling;                    /* the largest; 1 if there was none */
    double start_scale, duration_scale; /* what the records' figures must still be multiplied by */
};

struct flow_file;

/* The request and the tally must outlive the file. */
struct flow_file *flow_file_open(buftail_context *ctx, const char *path,
                                 const struct flow_request *request, struct skip_tally *skips);
void flow_file_close(struct flow_file *file);

/* False at the end or after an error: keep_going tells which. */
bool flow_file_next(struct flow_file *file, struct flow_record *record);

/* After the last record. Warns of each unit that was inferred. */
struct flow_findings flow_file_findings(const struct flow_file *file);

#endif
