/* The flows of a file, all in memory, and the passes that clean them. See "Bad records" in
 * docs/fit.md. */
#ifndef STUDIES_FIT_FLOWS_H
#define STUDIES_FIT_FLOWS_H

#include "topology/records/flow_file.h"

struct observed_flow {
    double start; /* NAN when not known */
    double duration, bits;
    uint32_t line, group;
};

struct flow_list {
    const char *file;
    struct observed_flow *items;
    uint64_t *keys; /* as in struct flow_record; NULL while all are 0 */
    size_t count, room, key_room;
};

/* Drops the flows whose times or sizes cannot be right, judged against the others. */
bool screen_flows(buftail_context *ctx, struct flow_list *flows, struct skip_tally *skips);

struct joining {
    size_t pieces; /* that were added to an earlier one */
    double period; /* the mean length of a piece that another follows; 0 without any */
};

/* Joins records with the same key of which one starts as the other ends. Frees the keys. */
bool join_pieces(buftail_context *ctx, struct flow_list *flows, struct joining *joining);

/* Puts the flows in the order of their groups, in place. Group g then starts at starts[g], which
 * has group_count + 1 items. */
bool sort_by_group(buftail_context *ctx, struct observed_flow *flows, size_t count,
                   size_t group_count, size_t *starts);

#endif
