/* The rate at which a record's packets were sampled, checked against the file's other records. */
#ifndef TOPOLOGY_RECORDS_FLOW_SAMPLING_H
#define TOPOLOGY_RECORDS_FLOW_SAMPLING_H

#include "support/containers/child_index.h"
#include "topology/records/flow_file.h"
#include "topology/records/rows.h"

struct flow_sampling {
    struct flow_rows *rows;
    struct skip_tally *skips;
    double given; /* by the user, or NAN */
    double largest;
    size_t sampled, scaled; /* records with a rate above 1, and those that look multiplied by it */
    struct child_index index;
    struct exporter_sampling *exporters;
    size_t exporter_count, exporter_room;
};

void flow_sampling_free(struct flow_sampling *sampling);

/* Sets what to multiply the record's bits by, and the detail's sampling. The detail must have its
 * exporter. `packets` may be NAN. False if the record was skipped, or on failure. */
bool read_sampling(struct flow_sampling *sampling, double bits, double packets,
                   struct flow_detail *detail, double *factor);

/* After the last record: warns of each correction, and returns the largest rate that counts. */
double settle_sampling(const struct flow_sampling *sampling);

/* What a record's bits must still be multiplied by. */
double sampling_correction(const struct flow_sampling *sampling, const struct flow_detail *detail);

#endif
