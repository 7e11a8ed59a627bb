#include "topology/scenario/editor.h"
#include "topology/scenario/replace.h"
#include "topology/session_rates.h"
#include "topology/traffic/traffic.h"

#include <math.h>
#include <stdlib.h>

static change_applier *const appliers[CHANGE_KINDS] = {
    [CHANGE_REROUTE] = apply_reroute,
    [CHANGE_FAIL] = apply_fail,
    [CHANGE_FAIL_NODE] = apply_fail_node,
    [CHANGE_FAIL_SRLG] = apply_fail_srlg,
    [CHANGE_SET_CAPACITY] = apply_set_capacity,
    [CHANGE_SET_WEIGHT] = apply_set_weight,
    [CHANGE_SCALE] = apply_scale,
    [CHANGE_ADD_LINK] = apply_add_link,
    [CHANGE_ADD_DEMAND] = apply_add_demand,
    [CHANGE_SET_RATE] = apply_set_rate,
    [CHANGE_SET_BUFFER] = apply_set_buffer,
    [CHANGE_FAIL_MEMBER] = apply_fail_member,
    [CHANGE_ADD_MEMBER] = apply_add_member,
};

static bool apply_changes(struct model_editor *editor, const struct scenario *scenario) {
    buftail_context *ctx = editor->ctx;
    buftail_model *model = editor->model;
    int first_added_class = model->class_count;
    for (int i = 0; i < scenario->count; i++) {
        const struct scenario_change *change = &scenario->changes[i];
        if (!keep_going(ctx) || !appliers[change->kind](editor, change))
            return false;
    }
    double cap = editor->reading->cap_rates;
    return complete_added_links(editor) && link_edits_apply(ctx, model, editor->link_edits) &&
           (isnan(cap) || model->class_count == first_added_class ||
            cap_session_rates(ctx, model, cap, first_added_class));
}

buftail_model *scenario_apply(buftail_context *ctx, const struct scenario *scenario,
                              const buftail_model *baseline, const struct model_request *reading) {
    buftail_model *model =
        model_with_files(ctx, baseline, scenario->new_network, scenario->new_traffic, reading);
    if (!model)
        return NULL;
    /* Any change may add a link. */
    struct model_editor editor = {ctx, reading, model,
                                  link_edits_new(ctx, model->link_count + scenario->count),
                                  model->link_count};
    bool applied = editor.link_edits && apply_changes(&editor, scenario);
    free(editor.link_edits);
    if (applied && reading->traffic.more_follows)
        warn_of_unused_options(ctx, &reading->traffic,
                               baseline->used_options | model->used_options);
    if (applied)
        return model;
    buftail_model_free(model);
    return NULL;
}
