/* Flow records gathered into classes. */
#ifndef FORMULAS_FIT_GROUPS_H
#define FORMULAS_FIT_GROUPS_H

#include "support/memory.h"
#include "topology/name_index.h"

struct flow_group {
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

struct flow_groups {
    struct arena *names; /* the caller's */
    struct flow_group *groups;
    size_t count, room;
    struct name_index index;
    struct time_range starts, ends;
};

/* Groups a file's records as the option "group-by" says. Free the groups even if this fails. */
bool read_flow_groups(buftail_context *ctx, const char *path, struct arena *names,
                      struct flow_groups *groups);
void flow_groups_free(struct flow_groups *groups);

/* Adds a copy of the group's records to the total. */
bool merge_group(buftail_context *ctx, const struct flow_group *group, struct flow_group *total);

#endif
