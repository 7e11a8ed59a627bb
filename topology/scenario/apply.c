/* Applies a scenario's changes to a model. Each must name something that exists. */
#include "topology/scenario/links.h"
#include "topology/scenario/replace.h"
#include "topology/scenario/scenario.h"
#include "topology/traffic/route.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct editor {
    buftail_context *ctx;
    buftail_model *model;
    struct link_edit *link_edits; /* applied last, as they may split links */
};

/* One direction of a link: 0 is its own, and 1 the way back of an undirected one. */
struct way {
    int link, direction;
};

static bool find_way(const struct editor *editor, const struct scenario_change *change,
                     struct way *way) {
    const buftail_model *model = editor->model;
    struct link_name name;
    if (!model_find_link(editor->ctx, model, change->subject, change->origin, &name))
        return false;
    way->link = model_link_at(model, name);
    way->direction = model->links[way->link].from != name.from;
    if (name.ordinal == 0 && model_count_links(model, name.from, name.to) > 1)
        warn_at(editor->ctx, change->origin,
                "this is only the first of several parallel links; write '%s#1' for it, and "
                "'%s#2' for the next",
                change->subject, change->subject);
    return true;
}

static bool check_in_service(const struct editor *editor, const struct scenario_change *change,
                             bool failed) {
    return !failed || fail_at(editor->ctx, change->origin,
                              "'%s' is out of service in this scenario, so it cannot be changed",
                              change->subject);
}

static bool find_working_way(const struct editor *editor, const struct scenario_change *change,
                             struct way *way) {
    return find_way(editor, change, way) &&
           check_in_service(editor, change, editor->model->links[way->link].failed);
}

static bool check_positive(const struct editor *editor, const struct scenario_change *change) {
    return change->number > 0 || fail_at(editor->ctx, change->origin,
                                         "the value '%s' must be above 0; use 'fail' or "
                                         "'fail-node' to take something out",
                                         change->value);
}

static struct traffic_class *find_class(const struct editor *editor,
                                        const struct scenario_change *change) {
    int index = model_find_class(editor->ctx, editor->model, change->subject, change->origin);
    return index == NONE ? NULL : &editor->model->classes[index];
}

static bool reroute(struct editor *editor, const struct scenario_change *change) {
    struct traffic_class *moved = find_class(editor, change);
    if (!moved)
        return false;
    int source = moved->source, target = moved->target;
    moved->origin = change->origin;
    if (!parse_route(editor->ctx, editor->model, change->value, change->origin, moved))
        return false;
    if (moved->source != source || moved->target != target)
        warn_at(editor->ctx, change->origin,
                "the new route has other ends: class '%s' ran from '%s' to '%s'", moved->name,
                editor->model->nodes[source].name, editor->model->nodes[target].name);
    return true;
}

static bool take_out_link(struct editor *editor, const struct scenario_change *change) {
    struct way way;
    if (!find_way(editor, change, &way))
        return false;
    fail_link(editor->model, way.link);
    return true;
}

static bool take_out_node(struct editor *editor, const struct scenario_change *change) {
    int node = model_find_node(editor->ctx, editor->model, change->subject, change->origin);
    if (node != NONE)
        editor->model->nodes[node].failed = true;
    return node != NONE;
}

static bool take_out_group(struct editor *editor, const struct scenario_change *change) {
    buftail_model *model = editor->model;
    bool found = false;
    for (int l = 0; l < model->link_count; l++)
        if (link_in_risk_group(&model->links[l], change->subject)) {
            fail_link(model, l);
            found = true;
        }
    return found || fail_at(editor->ctx, change->origin,
                            "no link has '%s' in its attribute 'srlg'; 'failures' lists the groups",
                            change->subject);
}

static bool set_capacity(struct editor *editor, const struct scenario_change *change) {
    buftail_model *model = editor->model;
    const char *name = change->subject;
    if (!check_positive(editor, change))
        return false;
    if (strchr(name, '>') && model_match_node(model, name, strlen(name)) == NONE) {
        struct way way;
        if (!find_working_way(editor, change, &way))
            return false;
        editor->link_edits[way.link].capacity[way.direction] = change->number;
        return true;
    }
    int node = model_find_node(editor->ctx, model, name, change->origin);
    if (node == NONE || !check_in_service(editor, change, model->nodes[node].failed))
        return false;
    model->nodes[node].capacity = change->number;
    return true;
}

static bool set_weight(struct editor *editor, const struct scenario_change *change) {
    struct way way;
    if (!check_positive(editor, change) || !find_working_way(editor, change, &way))
        return false;
    editor->link_edits[way.link].weight[way.direction] = change->number;
    return true;
}

static bool scale_class(const struct editor *editor, const struct scenario_change *change,
                        struct traffic_class *scaled) {
    scaled->load *= change->number;
    double peak = scaled->rate * (double)scaled->sources;
    if (scaled->sources > 0 && scaled->load >= peak)
        return fail_at(editor->ctx, change->origin,
                       "class '%s' would have the load %s, but its sources peak at %s together; "
                       "give it more sources with --new-traffic",
                       scaled->name, format_quantity(scaled->load, QUANTITY_RATE).text,
                       format_quantity(peak, QUANTITY_RATE).text);
    return true;
}

static bool scale(struct editor *editor, const struct scenario_change *change) {
    if (change->number < 0 || isinf(change->number))
        return fail_at(editor->ctx, change->origin,
                       "the factor '%s' must be finite and not negative, such as 1.2",
                       change->value);
    if (*change->subject) {
        struct traffic_class *scaled = find_class(editor, change);
        return scaled && scale_class(editor, change, scaled);
    }
    for (int c = 0; c < editor->model->class_count; c++)
        if (!scale_class(editor, change, &editor->model->classes[c]))
            return false;
    return true;
}

static bool (*const appliers[CHANGE_KINDS])(struct editor *, const struct scenario_change *) = {
    [CHANGE_REROUTE] = reroute,
    [CHANGE_FAIL] = take_out_link,
    [CHANGE_FAIL_NODE] = take_out_node,
    [CHANGE_FAIL_SRLG] = take_out_group,
    [CHANGE_SET_CAPACITY] = set_capacity,
    [CHANGE_SET_WEIGHT] = set_weight,
    [CHANGE_SCALE] = scale,
};

buftail_model *scenario_apply(buftail_context *ctx, const struct scenario *scenario,
                              const buftail_model *baseline) {
    struct editor editor = {.ctx = ctx};
    editor.model = model_with_files(ctx, baseline, scenario->new_network, scenario->new_traffic);
    editor.link_edits = editor.model ? link_edits_new(ctx, editor.model) : NULL;
    bool applied = editor.link_edits != NULL;
    for (int i = 0; applied && i < scenario->count; i++) {
        const struct scenario_change *change = &scenario->changes[i];
        applied = keep_going(ctx) && appliers[change->kind](&editor, change);
    }
    applied = applied && link_edits_apply(ctx, editor.model, editor.link_edits);
    free(editor.link_edits);
    if (applied)
        return editor.model;
    buftail_model_free(editor.model);
    return NULL;
}
