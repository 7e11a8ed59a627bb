/* Flow records gathered into classes. */
#ifndef STUDIES_FIT_GROUPS_H
#define STUDIES_FIT_GROUPS_H

#include "studies/fit/request.h"
#include "support/memory.h"
#include "topology/name_index.h"

struct record_group {
    const char *name;
    const char *source, *target; /* NULL unless records are grouped by them */
    size_t records;
    double bits;
    /* A record of one packet has no duration. These cover the others. */
    double timed_bits, seconds;
    double *durations;
    size_t duration_count, duration_room;
};

struct time_range {
    double first, last; /* NAN while empty */
};

struct record_groups {
    struct arena *names; /* the caller's */
    struct record_group *groups;
    size_t count, room;
    struct name_index index;
    struct time_range starts, ends;
};

/* Groups a file's records as the request says. Free the groups even if this fails. */
bool read_record_groups(buftail_context *ctx, const char *path, const struct fit_request *request,
                        struct arena *names, struct record_groups *groups);
void record_groups_free(struct record_groups *groups);

/* Adds a copy of the group's records to the total. */
bool merge_group(buftail_context *ctx, const struct record_group *group,
                 struct record_group *total);

#endif
