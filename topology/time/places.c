#include "topology/time/places.h"

#include "topology/size_limits.h"

#include <math.h>
#include <string.h>

bool match_attachment(const buftail_model *model, const char *text, struct attachment *found) {
    *found = (struct attachment){.interface = NONE};
    if (model_match_link(model, text, &found->link))
        return true;
    found->link = (struct link_name){model_match_node(model, text, strlen(text)), NONE, 0};
    const char *colon = strrchr(text, ':');
    if (found->link.from == NONE && colon) {
        struct span node = span_trim((struct span){text, (size_t)(colon - text)});
        found->way = (enum way)(1 + span_rank(span_trim(span_of(colon + 1)), "in|out"));
        found->link.from = found->way ? model_match_node(model, node.text, node.length) : NONE;
    }
    return found->link.from != NONE;
}

bool find_attachment(buftail_context *ctx, const buftail_model *model, const char *text,
                     struct origin where, struct attachment *found) {
    return (match_attachment(model, text, found) && found->link.to == NONE) ||
           model_find_link(ctx, model, text, where, &found->link);
}

/* The longest start of the text that names a link or a node's total, as in "A>B (Mbit/s)". Returns
 * the rest, or NULL. */
static const char *match_start(const buftail_model *model, const char *text,
                               struct attachment *found) {
    char start[2 * MOST_NAME_BYTES + 16];
    size_t length = strlen(text);
    if (length >= sizeof start || !strpbrk(text, ">:"))
        return NULL;
    memcpy(start, text, length);
    for (size_t end = length; end > 0; end--) {
        start[end] = '\0';
        if (strchr(" ([:", text[end]) && match_attachment(model, start, found) &&
            (found->link.to != NONE || found->way))
            return text + end;
    }
    return NULL;
}

static int match_label(const buftail_model *model, const struct labels *labels,
                       enum label_role role) {
    const char *text = labels_find(labels, role);
    return text ? model_match_node(model, text, strlen(text)) : NONE;
}

bool take_named_attachment(const buftail_model *model, struct labels *labels,
                           struct attachment *found) {
    for (int i = 0; i < labels->count; i++) {
        const char *rest = match_start(model, labels->items[i].text, found);
        if (rest) {
            labels->items[i].text = rest;
            return true;
        }
    }
    *found = (struct attachment){.link = {match_label(model, labels, LABEL_SOURCE),
                                          match_label(model, labels, LABEL_TARGET), 0},
                                 .interface = NONE};
    return found->link.from != NONE && found->link.to != NONE;
}

struct place place_of(const buftail_model *model, struct attachment attachment, enum way way) {
    struct link_name name = attachment.link;
    bool inward = (way ? way : attachment.way) == WAY_IN;
    if (name.to == NONE)
        return (struct place){inward ? PLACE_ENTERING : PLACE_LEAVING, name.from, 0, false,
                              attachment.interface};
    if (inward)
        name = (struct link_name){name.to, name.from, name.ordinal};
    int link = model_link_at(model, name);
    if (link == NONE)
        return (struct place){.kind = PLACE_NONE};
    return (struct place){PLACE_LINK, link, model->links[link].from != name.from, inward,
                          attachment.interface};
}

double place_capacity(const buftail_model *model, struct place place) {
    double capacity = place.kind == PLACE_LINK ? model->links[place.first].capacity : NAN;
    return isnan(capacity) ? INFINITY : capacity;
}

int link_ordinal(const buftail_model *model, int link, int direction) {
    int ends[] = {model->links[link].from, model->links[link].to}, ordinal = 0;
    for (int l = 0; l <= link; l++)
        if (link_leads(&model->links[l], ends[direction], ends[!direction]))
            ordinal = next_ordinal(&model->links[l], ordinal);
    return ordinal;
}

const char *place_name(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                       struct place place) {
    if (place.kind == PLACE_ENTERING || place.kind == PLACE_LEAVING)
        return arena_format(ctx, arena, "%s:%s", model->nodes[place.first].name,
                            place.kind == PLACE_ENTERING ? "in" : "out");
    int from = place.first, to = place.second, ordinal = 0;
    if (place.kind == PLACE_LINK) {
        const struct link *link = &model->links[place.first];
        from = place.second ? link->to : link->from;
        to = place.second ? link->from : link->to;
        ordinal = link_ordinal(model, place.first, place.second);
    }
    const char *start = model->nodes[from].name, *end = model->nodes[to].name;
    return ordinal > 1 ? arena_format(ctx, arena, "%s>%s#%d", start, end, ordinal)
                       : arena_format(ctx, arena, "%s>%s", start, end);
}
