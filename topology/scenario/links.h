/* Links as changes treat them: by name, by shared risk, and one direction at a time. */
#ifndef TOPOLOGY_SCENARIO_LINKS_H
#define TOPOLOGY_SCENARIO_LINKS_H

#include "support/words.h"
#include "topology/model.h"

/* "A>B" or "A>B#2", like the link's queue. */
const char *link_name_text(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                           int link);

/* The directed link that is the way back of a directed link: the k-th from B to A for the k-th
 * from A to B. Otherwise NONE. */
int link_way_back(const buftail_model *model, int link);

/* Fails the link and its way back. */
void fail_link(buftail_model *model, int link);

/* The same for some members of a bundle. The link fails if too few are left. */
void fail_members(buftail_model *model, int link, member_set lost);
#define ALL_MEMBERS (~(member_set)0)

/* The first member that works. */
static inline member_set next_member(const struct link *link) {
    return ~link->failed_members & (link->failed_members + 1);
}

/* Of a directed link and its way back, the earlier one stands for both. */
int first_of_pair(const buftail_model *model, int link);

/* Takes the next name off a list of shared-risk groups, which ',', ';' or '|' separate. False at
 * the end of the list, and for a NULL one. */
bool next_risk_group(const char **list, struct span *group);

/* The members that the group takes out: ALL_MEMBERS, some, or 0 if the link is not in it. */
member_set members_in_risk_group(const struct link *link, const char *group);

/* New values for a link's own direction, and for the way back if it is undirected. */
struct link_edit {
    double capacity[2], weight[2];
    struct buffer_size buffer[2];
    const void *last_change; /* to its members */
};

/* An edit for each link, with every value NAN, for free(). */
struct link_edit *link_edits_new(buftail_context *ctx, int link_count);

/* A value left NAN follows the other direction, or else stays as it is. An undirected link whose
 * directions come to differ turns into two directed ones; queues keep their names and order. */
bool link_edits_apply(buftail_context *ctx, buftail_model *model, const struct link_edit *edits);

#endif
