/* Flow records, read one at a time. Bad ones are counted and passed over. */
#ifndef TOPOLOGY_RECORDS_FLOW_FILE_H
#define TOPOLOGY_RECORDS_FLOW_FILE_H

#include "support/table/format.h"
#include "topology/records/skips.h"
#include "topology/request.h"

#include <stdint.h>

struct flow_request {
    const char *class_column; /* or NULL */
    bool needs_times;         /* false when the window is known */
    double sampling;          /* one packet in this many was counted; NAN to go by the records */
    struct table_format tables;
};

/* What only some files have. The first four are hashes, and 0 where the record does not say. */
struct flow_detail {
    uint32_t hosts; /* the source and target, if they are addresses or have ports */
    uint32_t ports; /* with those and the protocol */
    uint32_t exporter, interface;
    double reverse_bits; /* the part of the bits that the target sent */
    double sampling;     /* as the record states it, or 0 */
};

/* The texts last until the next record is read, and are NULL where there is no such column. */
struct flow_record {
    const char *class_name, *source, *target;
    double start; /* NAN when not known */
    double duration;
    double bits; /* scaled up for sampling */
    struct flow_detail detail;
    struct origin where;
    enum transport transport;
};

/* How the times are written. */
struct clock_face {
    bool lacks_zone, lacks_date;
    bool gives_durations; /* as the end less the start */
};

/* What only the whole file shows. */
struct flow_findings {
    const char *layout;
    struct clock_face face;
    double sampling;                    /* the largest; 1 if there was none */
    double start_scale, duration_scale; /* what the records' figures must still be multiplied by */
};

/* True for an IPv4 or IPv6 address. */
bool is_address(const char *text);

struct flow_file;

/* The request and the tally must outlive the file. */
struct flow_file *flow_file_open(buftail_context *ctx, const char *path,
                                 const struct flow_request *request, struct skip_tally *skips);
void flow_file_close(struct flow_file *file);

/* False at the end or after an error: keep_going tells which. */
bool flow_file_next(struct flow_file *file, struct flow_record *record);

/* After the last record. Warns of each unit that was inferred. */
struct flow_findings flow_file_findings(const struct flow_file *file);

/* Applies to a record's bits what the whole file showed of its sampling. */
void flow_file_correct(const struct flow_file *file, double *bits, struct flow_detail *detail);

#endif
