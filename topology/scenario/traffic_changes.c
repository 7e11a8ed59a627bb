/* Changes to the classes that exist. */
#include "topology/scenario/class_choice.h"
#include "topology/scenario/editor.h"
#include "topology/session_rates.h"
#include "topology/traffic/route.h"

#include <math.h>
#include <stdlib.h>

typedef bool classes_editor(struct model_editor *editor, const struct scenario_change *change,
                            struct class_choice choice);

static bool edit_classes(struct model_editor *editor, const struct scenario_change *change,
                         classes_editor *edit) {
    struct class_choice choice;
    bool edited =
        choose_classes(editor->ctx, editor->model, change->subject, change->origin, &choice) &&
        edit(editor, change, choice);
    free(choice.classes);
    return edited;
}

static bool reroute(struct model_editor *editor, const struct scenario_change *change,
                    struct class_choice choice) {
    buftail_model *model = editor->model;
    bool warned = false;
    for (int i = 0; i < choice.count; i++) {
        struct traffic_class *moved = &model->classes[choice.classes[i]];
        int source = moved->source, target = moved->target;
        moved->origin = change->origin;
        if (!parse_route(editor->ctx, model, change->value, change->origin, moved))
            return false;
        if (warned || (moved->source == source && moved->target == target))
            continue;
        warn_at(editor->ctx, change->origin,
                "the new route has other ends: class '%s' ran from '%s' to '%s'", moved->name,
                model->nodes[source].name, model->nodes[target].name);
        warned = true;
    }
    return true;
}

bool apply_reroute(struct model_editor *editor, const struct scenario_change *change) {
    return edit_classes(editor, change, reroute);
}

static bool scale(struct model_editor *editor, const struct scenario_change *change,
                  struct class_choice choice) {
    for (int i = 0; i < choice.count; i++) {
        struct traffic_class *scaled = &editor->model->classes[choice.classes[i]];
        scaled->load *= change->number;
        if (!rate_carries_load(scaled, scaled->rate))
            return fail_at(
                editor->ctx, change->origin,
                "class '%s' would have the load %s, but its sources peak at %s together; "
                "give it more sources with --new-traffic",
                scaled->name, format_quantity(scaled->load, QUANTITY_RATE).text,
                format_quantity(scaled->rate * (double)scaled->sources, QUANTITY_RATE).text);
    }
    return true;
}

bool apply_scale(struct model_editor *editor, const struct scenario_change *change) {
    if (change->number < 0 || isinf(change->number))
        return fail_at(editor->ctx, change->origin,
                       "the factor '%s' must be finite and not negative, such as 1.2",
                       change->value);
    return edit_classes(editor, change, scale);
}

static bool set_rate(struct model_editor *editor, const struct scenario_change *change,
                     struct class_choice choice) {
    int shaped_count = 0;
    for (int i = 0; i < choice.count; i++) {
        struct traffic_class *shaped = &editor->model->classes[choice.classes[i]];
        if (!has_session_rate(shaped))
            continue;
        if (!set_session_rate(editor->ctx, shaped, change->number, change->origin))
            return false;
        shaped_count++;
    }
    return shaped_count > 0 ||
           fail_at(editor->ctx, change->origin,
                   "'%s' sends bursts, which arrive at once and have no rate to set",
                   change->subject);
}

bool apply_set_rate(struct model_editor *editor, const struct scenario_change *change) {
    if (!(change->number > 0) || isinf(change->number))
        return fail_at(editor->ctx, change->origin,
                       "the rate '%s' must be finite and above 0, such as 100M", change->value);
    return edit_classes(editor, change, set_rate);
}
