/* Bundles: links with a count of members, and parallel links that share a name. */
#include "topology/import/importer.h"
#include "topology/scenario/links.h"
#include "topology/time/interfaces.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool read_count(buftail_context *ctx, const struct values *values, const char *name,
                       int *count) {
    int index = values_find(values, name);
    if (index == NONE || is_not_a_number(values->items[index].value))
        return true;
    double number;
    if (parse_quantity(values->items[index].value, QUANTITY_NUMBER, &number) || number < 1 ||
        number > MOST_BUNDLE_MEMBERS || number != floor(number))
        return values_fail(ctx, values, index, "not a count of members",
                           "give a whole number from 1 to 64");
    *count = (int)number;
    return true;
}

/* "member_srlg_2" has the shared-risk groups of the second member alone. */
static bool read_member_groups(struct importer *importer, const struct values *values,
                               struct link *link) {
    const char **lists = NULL;
    for (int m = 0; m < link->members; m++) {
        char name[32];
        snprintf(name, sizeof name, "member_srlg_%d", m + 1);
        int index = values_find(values, name);
        if (index == NONE)
            continue;
        if (!lists &&
            !ARENA_ARRAY(importer->ctx, &importer->model->arena, lists, MOST_BUNDLE_MEMBERS))
            return false;
        lists[m] = link->attributes[index].value;
    }
    link->member_srlgs = lists;
    return true;
}

bool read_members(struct importer *importer, const struct values *values, struct link *link) {
    return read_count(importer->ctx, values, "members", &link->members) &&
           read_count(importer->ctx, values, "min_members", &link->min_members) &&
           read_member_groups(importer, values, link);
}

static const char *bundle_name(const struct link *link) {
    for (int i = 0; i < link->attribute_count; i++)
        if (span_is(span_of(link->attributes[i].name), "bundle|lag") &&
            !is_not_a_number(link->attributes[i].value))
            return link->attributes[i].value;
    return NULL;
}

/* What two members differ in, or NULL. */
static const char *difference(const struct link *a, const struct link *b) {
    if (a->capacity != b->capacity && !(isnan(a->capacity) && isnan(b->capacity)))
        return "capacity";
    if (a->buffer != b->buffer || a->buffer_is_time != b->buffer_is_time)
        return "buffer";
    if (a->min_members && b->min_members && a->min_members != b->min_members)
        return "min_members";
    return a->weight != b->weight ? "weight" : NULL;
}

static bool check_member(buftail_context *ctx, const struct link *first, const struct link *row,
                         int count) {
    const char *name = bundle_name(first), *differs = difference(first, row);
    if (first->members > 1 || row->members > 1)
        return fail_at(ctx, (row->members > 1 ? row : first)->origin,
                       "the bundle '%s' has several rows, and this one has a count of members too; "
                       "give a row for each member, or one row with 'members'",
                       name);
    if (differs)
        return fail_at(
            ctx, row->origin,
            "the members of the bundle '%s' are unequal: this one differs in its %s from "
            "that on line %ld. Sessions are hashed evenly, so make them equal, or leave "
            "out the bundle's name to make them parallel links",
            name, differs, (long)first->origin.line);
    return count < MOST_BUNDLE_MEMBERS ||
           fail_at(ctx, row->origin, "the bundle '%s' has more than %d members; split it in two",
                   name, MOST_BUNDLE_MEMBERS);
}

static bool same_text(const char *a, const char *b) { return a && b ? strcmp(a, b) == 0 : a == b; }

static struct downtime worse(struct downtime a, struct downtime b) {
    return b.share > a.share || !a.source ? b : a;
}

/* A row's own failure rate is that of one member, unless it gives the member's apart. A default
 * stays with the bundle as a whole. */
static void merge_rates(struct importer *importer, struct link *const *rows, int count) {
    struct downtime whole = {0}, member = {0};
    bool differ = false;
    for (int m = 0; m < count; m++) {
        bool is_own = rows[m]->downtime.source == RATE_GIVEN && !rows[m]->member_downtime.source;
        struct downtime own = is_own ? rows[m]->downtime : rows[m]->member_downtime;
        differ |= m > 0 && own.share != member.share;
        member = worse(member, own);
        whole = is_own ? whole : worse(whole, rows[m]->downtime);
    }
    if (differ)
        warn_at(importer->ctx, rows[0]->origin,
                "the members of the bundle '%s' have different failure rates, and all get the "
                "highest",
                bundle_name(rows[0]));
    rows[0]->downtime = whole;
    rows[0]->member_downtime = member;
}

/* The attributes of the first row stay, but for the rates, which may have changed their meaning. */
static bool drop_rate_attributes(struct importer *importer, struct link *link) {
    struct attribute *kept;
    if (!ARENA_ARRAY(importer->ctx, &importer->model->arena, kept, link->attribute_count))
        return false;
    int count = 0;
    for (int i = 0; i < link->attribute_count; i++) {
        const char *name = link->attributes[i].name;
        if (strncasecmp(name, "mtbf", 4) != 0 && strncasecmp(name, "mttr", 4) != 0 &&
            strcasecmp(name, "unavailability") != 0)
            kept[count++] = link->attributes[i];
    }
    link->attributes = kept;
    link->attribute_count = count;
    return true;
}

/* Into the first row. */
static bool merge_rows(struct importer *importer, struct link *const *rows, int count) {
    struct link *bundle = rows[0];
    const char **lists;
    bool groups_differ = false;
    if (!join_member_interfaces(importer->ctx, &importer->model->arena, rows, count) ||
        !ARENA_ARRAY(importer->ctx, &importer->model->arena, lists, MOST_BUNDLE_MEMBERS))
        return false;
    for (int m = 0; m < count; m++) {
        lists[m] = rows[m]->srlg;
        groups_differ |= !same_text(lists[m], lists[0]);
        bundle->min_members = rows[m]->min_members ? rows[m]->min_members : bundle->min_members;
    }
    if (groups_differ) {
        bundle->srlg = NULL;
        bundle->member_srlgs = lists;
    }
    bundle->members = count;
    bundle->capacity *= count;
    merge_rates(importer, rows, count);
    return drop_rate_attributes(importer, bundle);
}

/* Routers reuse names such as "ae0", so a bundle is a name between two nodes. Sets next[l] to the
 * bundle's next row, or 0, and marks the rows after its first. */
static bool chain_rows(struct importer *importer, struct arena *scratch, int *next, bool *follows) {
    const buftail_model *model = importer->model;
    struct name_index last_rows = {0};
    for (int l = 0; l < model->link_count && keep_going(importer->ctx); l++) {
        const struct link *link = &model->links[l];
        const char *name = bundle_name(link);
        bool turned = !link->directed && link->from > link->to;
        const char *key = name ? arena_format(importer->ctx, scratch, "%d %d %d %s", link->directed,
                                              turned ? link->to : link->from,
                                              turned ? link->from : link->to, name)
                               : NULL;
        int *last = key ? name_index_place(importer->ctx, &last_rows, key) : NULL;
        follows[l] = last && *last != NONE;
        if (follows[l])
            next[*last] = l;
        if (last)
            *last = l;
    }
    name_index_free(&last_rows);
    return keep_going(importer->ctx);
}

static bool merge_bundle(struct importer *importer, int first, const int *next) {
    struct link *links = importer->model->links, *rows[MOST_BUNDLE_MEMBERS] = {&links[first]};
    int count = 1;
    for (int l = next[first]; l; l = next[l]) {
        if (!check_member(importer->ctx, rows[0], &links[l], count))
            return false;
        rows[count++] = &links[l];
    }
    if (count > 1 && !merge_rows(importer, rows, count))
        return false;
    return rows[0]->min_members <= link_members(rows[0]) ||
           fail_at(importer->ctx, rows[0]->origin,
                   "min_members '%d': the link has only %d member%s, so it would never be up; "
                   "lower it, or give the count in 'members'",
                   rows[0]->min_members, link_members(rows[0]), rows[0]->members > 1 ? "s" : "");
}

/* Members fail in both directions at once. */
static bool check_ways_back(buftail_context *ctx, const buftail_model *model) {
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        int back = link->members > 1 ? link_way_back(model, l) : NONE;
        if (back != NONE && model->links[back].members != link->members)
            return fail_at(ctx, link->origin,
                           "this bundle has %d members, and its way back on line %ld has %d; give "
                           "both directions the same",
                           link->members, (long)model->links[back].origin.line,
                           link_members(&model->links[back]));
    }
    return true;
}

bool merge_bundles(struct importer *importer) {
    buftail_model *model = importer->model;
    struct arena scratch = {0};
    int *next, count = 0;
    bool *follows;
    bool merged = ARENA_ARRAY(importer->ctx, &scratch, next, model->link_count) &&
                  ARENA_ARRAY(importer->ctx, &scratch, follows, model->link_count) &&
                  chain_rows(importer, &scratch, next, follows);
    for (int l = 0; merged && l < model->link_count; l++)
        if (!follows[l]) {
            merged = merge_bundle(importer, l, next);
            model->links[count++] = model->links[l];
        }
    model->link_count = count;
    arena_free(&scratch);
    return merged && check_ways_back(importer->ctx, model);
}
