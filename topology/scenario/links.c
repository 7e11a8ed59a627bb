#include "topology/scenario/links.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The name of a link in its own direction. */
static struct link_name link_name_of(const buftail_model *model, int link) {
    struct link_name name = {model->links[link].from, model->links[link].to, 0};
    for (int l = 0; l <= link; l++)
        if (link_leads(&model->links[l], name.from, name.to))
            name.ordinal = next_ordinal(&model->links[l], name.ordinal);
    return name;
}

const char *link_name_text(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                           int link) {
    struct link_name name = link_name_of(model, link);
    const char *from = model->nodes[name.from].name, *to = model->nodes[name.to].name;
    return name.ordinal == 1 ? arena_format(ctx, arena, "%s>%s", from, to)
                             : arena_format(ctx, arena, "%s>%s#%d", from, to, name.ordinal);
}

static bool is_arrow(const struct link *link, int from, int to) {
    return link->directed && link->from == from && link->to == to;
}

int link_way_back(const buftail_model *model, int link) {
    const struct link *forth = &model->links[link];
    if (!forth->directed)
        return NONE;
    int earlier = 0;
    for (int l = 0; l < link; l++)
        earlier += is_arrow(&model->links[l], forth->from, forth->to);
    for (int l = 0; l < model->link_count; l++)
        if (is_arrow(&model->links[l], forth->to, forth->from) && earlier-- == 0)
            return l;
    return NONE;
}

static void lose_members(struct link *link, member_set lost) {
    if (survives_without(link, lost))
        link->failed_members |= lost;
    else
        link->failed = true;
}

void fail_members(buftail_model *model, int link, member_set lost) {
    int back = link_way_back(model, link);
    lose_members(&model->links[link], lost);
    if (back != NONE)
        lose_members(&model->links[back], lost);
}

void fail_link(buftail_model *model, int link) { fail_members(model, link, ALL_MEMBERS); }

int first_of_pair(const buftail_model *model, int link) {
    int back = link_way_back(model, link);
    return back != NONE && back < link ? back : link;
}

bool next_risk_group(const char **list, struct span *group) {
    while (*list && **list) {
        size_t length = strcspn(*list, ",;|");
        *group = span_trim((struct span){*list, length});
        *list += length + ((*list)[length] != '\0');
        if (group->length > 0)
            return true;
    }
    return false;
}

static bool lists_group(const char *list, const char *group) {
    struct span name;
    while (next_risk_group(&list, &name))
        if (strncmp(group, name.text, name.length) == 0 && !group[name.length])
            return true;
    return false;
}

member_set members_in_risk_group(const struct link *link, const char *group) {
    member_set members = 0;
    for (int m = 0; link->member_srlgs && m < link->members; m++)
        members |= (member_set)lists_group(link->member_srlgs[m], group) << m;
    return lists_group(link->srlg, group) ? ALL_MEMBERS : members;
}

struct link_edit *link_edits_new(buftail_context *ctx, int link_count) {
    struct link_edit *edits = allocate(ctx, (size_t)link_count, sizeof *edits);
    for (int l = 0; edits && l < link_count; l++)
        edits[l] = (struct link_edit){{NAN, NAN}, {NAN, NAN}, {{NAN, false}, {NAN, false}}, NULL};
    return edits;
}

static double edited(const double values[2], int direction, double old) {
    if (!isnan(values[direction]))
        return values[direction];
    return isnan(values[1 - direction]) ? old : values[1 - direction];
}

/* False if either is NAN. */
static bool differ(const double values[2]) { return islessgreater(values[0], values[1]); }

static bool buffers_differ(const struct buffer_size sizes[2]) {
    return !isunordered(sizes[0].amount, sizes[1].amount) &&
           (sizes[0].amount != sizes[1].amount || sizes[0].is_time != sizes[1].is_time);
}

static void edit_buffer(const struct buffer_size sizes[2], int direction, struct link *link) {
    struct buffer_size size = sizes[isnan(sizes[direction].amount) ? 1 - direction : direction];
    if (isnan(size.amount))
        return;
    link->buffer = size.amount;
    link->buffer_is_time = size.is_time;
    link->buffer_is_given = true;
}

static bool append_edited(buftail_context *ctx, buftail_model *model, const struct link *old,
                          const struct link_edit *edit) {
    bool split = differ(edit->capacity) || differ(edit->weight) || buffers_differ(edit->buffer);
    for (int direction = 0; direction <= split; direction++) {
        struct link link = *old;
        link.from = direction ? old->to : old->from;
        link.to = direction ? old->from : old->to;
        link.directed |= split;
        link.capacity = edited(edit->capacity, direction, old->capacity);
        link.weight = edited(edit->weight, direction, old->weight);
        edit_buffer(edit->buffer, direction, &link);
        if (!model_append_link(ctx, model, &link))
            return false;
    }
    return true;
}

bool link_edits_apply(buftail_context *ctx, buftail_model *model, const struct link_edit *edits) {
    struct link *old = model->links;
    int old_count = model->link_count;
    model->links = NULL;
    model->link_count = 0;
    model->link_room = 0;
    bool applied = true;
    for (int l = 0; applied && l < old_count; l++)
        applied = append_edited(ctx, model, &old[l], &edits[l]);
    free(old);
    return applied;
}
