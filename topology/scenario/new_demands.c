/* Demands that a scenario adds. Their sessions are those of the options for traffic, or else like
 * the ones that the model has. */
#include "topology/scenario/class_choice.h"
#include "topology/scenario/editor.h"
#include "topology/traffic/route.h"
#include "topology/traffic/traffic.h"

#include <math.h>

enum { MOST_PROFILES = 64 };

/* A mix as a saved model shows it. Classes outside any profile form one with an empty name. */
struct observed_mix {
    struct {
        struct span name;
        struct traffic_class fastest; /* a cap on rates may have slowed the others */
        double load;
    } profiles[MOST_PROFILES];
    int count;
    double load;
};

static bool are_alike(const struct traffic_class *a, const struct traffic_class *b) {
    double a_bits = a->rate * a->duration, b_bits = b->rate * b->duration;
    return a->beta == b->beta && a->service.is_elastic == b->service.is_elastic &&
           a->service.priority == b->service.priority &&
           (isnan(a_bits) && isnan(b_bits) ? a->rate == b->rate
                                           : fabs(a_bits - b_bits) <= 1e-9 * a_bits);
}

/* False unless all traffic is sessions, and those of each profile are alike. */
static bool observe_mix(const buftail_model *model, struct observed_mix *mix) {
    for (int c = 0; c < model->class_count; c++) {
        const struct traffic_class *seen = &model->classes[c];
        struct span name = class_profile(seen->name);
        int p = 0;
        while (p < mix->count && !same_profile(mix->profiles[p].name, name))
            p++;
        if (p == MOST_PROFILES || seen->model != TRAFFIC_SESSIONS ||
            (p < mix->count && !are_alike(&mix->profiles[p].fastest, seen)))
            return false;
        if (p == mix->count || seen->rate > mix->profiles[p].fastest.rate)
            mix->profiles[p].fastest = *seen;
        mix->count += p == mix->count;
        mix->profiles[p].name = name;
        mix->profiles[p].load += seen->load;
        mix->load += seen->load;
    }
    return mix->load > 0;
}

static const char *unused_name(struct model_editor *editor, const struct traffic_class *ends,
                               struct span profile) {
    buftail_model *model = editor->model;
    const char *plain =
        arena_format(editor->ctx, &model->arena, "%s to %s%s%.*s", model->nodes[ends->source].name,
                     model->nodes[ends->target].name, profile.length ? "/" : "",
                     (int)profile.length, profile.text);
    const char *name = plain;
    for (int number = 2; name && model_match_class(model, name) != NONE; number++)
        name = arena_format(editor->ctx, &model->arena, "%s#%d", plain, number);
    return name;
}

static bool add_like_the_rest(struct model_editor *editor, const struct observed_mix *mix,
                              const struct traffic_class *demand) {
    const struct traffic_request *given = &editor->reading->traffic;
    for (int p = 0; p < mix->count; p++) {
        struct traffic_class part = *demand;
        part.name = unused_name(editor, demand, mix->profiles[p].name);
        part.load *= mix->profiles[p].load / mix->load;
        part.rate = !isnan(given->rate) ? given->rate : mix->profiles[p].fastest.rate;
        part.beta = !isnan(given->beta) ? given->beta : mix->profiles[p].fastest.beta;
        part.duration =
            !isnan(given->duration) ? given->duration : mix->profiles[p].fastest.duration;
        part.service = mix->profiles[p].fastest.service;
        if (!part.name || !model_add_class(editor->ctx, editor->model, &part))
            return false;
    }
    return true;
}

static bool add_classes(struct model_editor *editor, const struct traffic_class *demand) {
    struct traffic_request given = editor->reading->traffic;
    struct observed_mix mix = {0};
    given.is_addition = true;
    if (!given.mix_path && (isnan(given.rate) || isnan(given.beta)) &&
        observe_mix(editor->model, &mix))
        return add_like_the_rest(editor, &mix, demand);
    if (given.mix_path || !isnan(given.rate) || !isnan(given.beta)) {
        struct traffic_builder *builder = traffic_builder_open(editor->ctx, editor->model, &given);
        bool added = builder && traffic_add_demand(builder, demand->source, demand->target,
                                                   demand->load, demand->origin);
        traffic_builder_close(builder);
        return added;
    }
    return fail_at(editor->ctx, demand->origin,
                   "the classes of this model differ, so the new demand needs sessions of its own; "
                   "give --rate, --beta and --duration, or --mix FILE");
}

bool apply_add_demand(struct model_editor *editor, const struct scenario_change *change) {
    buftail_model *model = editor->model;
    struct traffic_class path = {0};
    if (!(change->number > 0) || isinf(change->number))
        return fail_at(editor->ctx, change->origin,
                       "the load '%s' must be finite and above 0, such as 5G", change->value);
    if (!parse_route(editor->ctx, model, change->subject, change->origin, &path))
        return false;
    struct traffic_class demand = {.source = path.source,
                                   .target = path.target,
                                   .load = change->number,
                                   .burst = NAN,
                                   .origin = change->origin};
    int first = model->class_count;
    if (!add_classes(editor, &demand))
        return false;
    /* Two nodes are the ends of shortest paths; any other number is a route. */
    for (int c = first; path.route_length != 2 && c < model->class_count; c++) {
        model->classes[c].route = path.route;
        model->classes[c].route_length = path.route_length;
    }
    return true;
}
