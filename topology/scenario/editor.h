/* What applies each kind of change. A change must name something that exists. */
#ifndef TOPOLOGY_SCENARIO_EDITOR_H
#define TOPOLOGY_SCENARIO_EDITOR_H

#include "topology/scenario/links.h"
#include "topology/scenario/scenario.h"

struct model_editor {
    buftail_context *ctx;
    const struct model_request *reading; /* the baseline's, for what is added */
    buftail_model *model;
    struct link_edit *link_edits; /* applied last, as they may split links */
    int first_added_link;
};

typedef bool change_applier(struct model_editor *editor, const struct scenario_change *change);

/* In topology_changes.c. */
change_applier apply_fail, apply_fail_node, apply_fail_srlg, apply_set_capacity, apply_set_weight,
    apply_set_buffer, apply_fail_member, apply_add_member;

/* In traffic_changes.c. */
change_applier apply_reroute, apply_scale, apply_set_rate;

/* In new_demands.c and new_links.c. */
change_applier apply_add_demand, apply_add_link;

/* After all changes: gives the added links the weights and buffers that no change has. */
bool complete_added_links(struct model_editor *editor);

#endif
