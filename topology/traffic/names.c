/* Unique names for classes: "web", "Denver to Chicago", "Denver to Chicago/video", "web#2". */
#include "topology/traffic/builder.h"

#include <math.h>
#include <string.h>

/* All-pairs demand names half a million classes, which printf would slow down. */
static const char *join(struct traffic_builder *builder, const struct span *parts, size_t count) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += parts[i].length;
    char *text = arena_allocate(builder->ctx, &builder->model->arena, length + 1, 1);
    char *end = text;
    for (size_t i = 0; text && i < count; i++) {
        memcpy(end, parts[i].text, parts[i].length);
        end += parts[i].length;
    }
    return text;
}

static struct span without_trailing_spaces(const char *text) {
    struct span trimmed = span_trim(span_of(text));
    return (struct span){text, (size_t)(trimmed.text - text) + trimmed.length};
}

static const char *plain_name(struct traffic_builder *builder, const char *given,
                              const char *profile, const struct traffic_class *named) {
    const buftail_model *model = builder->model;
    char numbered[32];
    struct span parts[5];
    size_t count = 0;
    if (*given) {
        parts[count++] = without_trailing_spaces(given);
    } else if (named->source == NONE) {
        snprintf(numbered, sizeof numbered, "class %d", model->class_count + 1);
        parts[count++] = span_of(numbered);
    } else {
        parts[count++] = span_of(model->nodes[named->source].name);
        if (named->target != named->source) {
            parts[count++] = span_of(" to ");
            parts[count++] = span_of(model->nodes[named->target].name);
        }
    }
    if (profile) {
        parts[count++] = span_of("/");
        parts[count++] = span_of(profile);
    }
    return join(builder, parts, count);
}

static bool count_namesakes_of_all(struct traffic_builder *builder) {
    size_t count = (size_t)builder->model->class_count;
    if (!RESERVE(builder->ctx, builder->namesakes, builder->namesake_room, count))
        return false;
    while (builder->namesake_count < count)
        builder->namesakes[builder->namesake_count++] = 0;
    return true;
}

static bool is_same_demand(const struct traffic_class *a, const struct traffic_class *b) {
    return a->source != NONE && a->source == b->source && a->target == b->target &&
           a->model == b->model && a->route_length == b->route_length &&
           (!a->route_length ||
            memcmp(a->route, b->route, (size_t)a->route_length * sizeof *a->route) == 0) &&
           !islessgreater(a->rate, b->rate) && !islessgreater(a->beta, b->beta);
}

bool name_class(struct traffic_builder *builder, const char *given, const char *profile,
                struct traffic_class *named) {
    buftail_model *model = builder->model;
    const char *wanted = named->name = plain_name(builder, given, profile, named);
    int owner = wanted ? model_match_class(model, wanted) : NONE;
    if (owner == NONE)
        return wanted != NULL;
    if (*given)
        builder_remark(builder, REPEATED_NAME, named->origin);
    bool is_first_part = !profile || profile == builder->mix.profiles[0].name;
    if (is_first_part && !builder->has_times && !builder->request.is_addition &&
        is_same_demand(named, &model->classes[owner]))
        builder_remark(builder, REPEATED_PAIR, named->origin);
    if (!count_namesakes_of_all(builder))
        return false;
    do {
        int number = ++builder->namesakes[owner] + 1;
        named->name = arena_format(builder->ctx, &model->arena, "%s#%d", wanted, number);
    } while (named->name && model_match_class(model, named->name) != NONE);
    return named->name != NULL;
}
