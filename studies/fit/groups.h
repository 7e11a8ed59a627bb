/* Flow records gathered into classes. */
#ifndef STUDIES_FIT_GROUPS_H
#define STUDIES_FIT_GROUPS_H

#include "studies/fit/flows.h"
#include "studies/fit/request.h"
#include "support/containers/name_index.h"
#include "support/memory.h"

struct record_group {
    const char *name, *class_name;
    const char *source, *target;     /* NULL unless records are grouped by them */
    double elastic_bits, fixed_bits; /* of the records that name a protocol */
};

/* That of most of its bits. */
static inline enum transport group_transport(const struct record_group *group) {
    if (group->elastic_bits > group->fixed_bits)
        return TRANSPORT_ELASTIC;
    return group->fixed_bits > 0 ? TRANSPORT_FIXED_RATE : TRANSPORT_NOT_GIVEN;
}

struct record_groups {
    struct arena *names; /* the caller's */
    struct record_group *groups;
    size_t count, room;
    bool by_class, by_pair;
    struct name_index index;
    struct flow_list flows; /* in seconds and bits */
    struct flow_findings findings;
    struct skip_tally skips;
};

/* Groups a file's records as the request says. Free the groups even if this fails. */
bool read_record_groups(buftail_context *ctx, const char *path, const struct fit_request *request,
                        struct arena *names, struct record_groups *groups);

/* Where groups are pairs, makes what each flow's target sent a flow of the opposite pair. */
bool split_directions(buftail_context *ctx, struct record_groups *groups);

void record_groups_free(struct record_groups *groups);

#endif
