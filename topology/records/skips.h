/* The count of flow records that were left out, by cause. */
#ifndef TOPOLOGY_RECORDS_SKIPS_H
#define TOPOLOGY_RECORDS_SKIPS_H

#include "support/context.h"

enum skip_cause {
    SKIP_INCOMPLETE,
    SKIP_UNREADABLE,
    SKIP_BACKWARDS,
    SKIP_TIME,
    SKIP_CLOCK_WRAP,
    SKIP_COUNTER_WRAP,
    SKIP_CAUSE_COUNT
};

/* A zeroed tally is empty. */
struct skip_tally {
    struct {
        size_t count;
        struct origin first;
        char detail[400]; /* of the first */
    } causes[SKIP_CAUSE_COUNT];
};

/* Counts a record, and is false. */
bool skip_record(struct skip_tally *tally, enum skip_cause cause, struct origin where,
                 const char *format, ...) PRINTF_LIKE(4);

size_t skipped_records(const struct skip_tally *tally);

/* Warns of each cause. If more records are bad than were kept, the fault is the file's and not
 * theirs, and the commonest becomes an error. */
bool report_skips(buftail_context *ctx, const struct skip_tally *tally, size_t kept);

#endif
