/* Links that a scenario adds. What it does not say of them, they take from the links that exist. */
#include "support/order.h"
#include "topology/import/rates.h"
#include "topology/scenario/editor.h"
#include "topology/traffic/route.h"

#include <math.h>
#include <stdlib.h>

bool apply_add_link(struct model_editor *editor, const struct scenario_change *change) {
    buftail_model *model = editor->model;
    struct traffic_class ends = {0};
    if (!(change->number > 0))
        return fail_at(editor->ctx, change->origin, "the capacity '%s' must be above 0",
                       change->value);
    if (!parse_route(editor->ctx, model, change->subject, change->origin, &ends))
        return false;
    if (ends.route_length != 2)
        return fail_at(editor->ctx, change->origin, "'%s' is not a link; write its ends as 'A>B'",
                       change->subject);
    for (int end = 0; end < 2; end++)
        if (model->nodes[ends.route[end]].failed)
            return fail_at(editor->ctx, change->origin,
                           "'%s' is out of service in this scenario, so it cannot get a link",
                           model->nodes[ends.route[end]].name);
    struct link link = {.from = ends.source,
                        .to = ends.target,
                        .capacity = change->number,
                        .origin = change->origin};
    return model_append_link(editor->ctx, model, &link);
}

/* NAN for a link that says nothing of the property. */
typedef double link_property(const struct link *link);

static double weight_of(const struct link *link) {
    return isfinite(link->weight) ? link->weight : NAN;
}

static double buffer_of(const struct link *link) {
    return isfinite(link->capacity) ? link->buffer : NAN;
}

static double downtime_of(const struct link *link) {
    return link->downtime.source ? link->downtime.share : NAN;
}

struct ranked_link {
    double value;
    int link;
};

static int by_value(const void *left, const void *right) {
    const struct ranked_link *a = left, *b = right;
    return a->value != b->value ? order_of(a->value, b->value) : a->link - b->link;
}

struct precedent {
    const struct link *link; /* NULL if no link has the property */
    bool is_guess;           /* the median of links that differ */
};

/* A parallel link, or else the one with the median value. */
static struct precedent find_precedent(const struct model_editor *editor, const struct link *added,
                                       link_property *property) {
    const struct link *links = editor->model->links;
    for (const struct link *link = links; link < links + editor->first_added_link; link++)
        if (!isnan(property(link)) &&
            (link_leads(link, added->from, added->to) || link_leads(link, added->to, added->from)))
            return (struct precedent){link, false};
    struct ranked_link *ranked =
        allocate(editor->ctx, (size_t)editor->first_added_link, sizeof *ranked);
    size_t count = 0;
    for (int l = 0; ranked && l < editor->first_added_link; l++)
        if (!isnan(property(&links[l])))
            ranked[count++] = (struct ranked_link){property(&links[l]), l};
    struct precedent precedent = {0};
    if (count > 0) {
        qsort(ranked, count, sizeof *ranked, by_value);
        precedent = (struct precedent){&links[ranked[(count - 1) / 2].link],
                                       ranked[0].value < ranked[count - 1].value};
    }
    free(ranked);
    return precedent;
}

static void give_weight(const struct model_editor *editor, struct link *added,
                        const struct link_edit *edit) {
    struct precedent precedent = find_precedent(editor, added, weight_of);
    added->weight = precedent.link ? precedent.link->weight : 1;
    if (precedent.is_guess && isnan(edit->weight[0]) && isnan(edit->weight[1]))
        warn_at(editor->ctx, added->origin,
                "the new link gets the weight %s, the median of the others; 'set-weight' gives it "
                "another",
                format_quantity(added->weight, QUANTITY_NUMBER).text);
}

static void give_buffer(const struct model_editor *editor, struct link *added,
                        const struct link_edit *edit) {
    struct buffer_size size = editor->reading->buffer;
    struct precedent precedent = {0};
    if (isinf(size.amount))
        precedent = find_precedent(editor, added, buffer_of);
    if (precedent.link)
        size = (struct buffer_size){precedent.link->buffer, precedent.link->buffer_is_time};
    added->buffer = size.amount;
    added->buffer_is_time = size.is_time;
    added->buffer_is_given =
        precedent.link ? precedent.link->buffer_is_given : editor->reading->buffer_is_given;
    if (precedent.is_guess && isnan(edit->buffer[0].amount) && isnan(edit->buffer[1].amount))
        warn_at(editor->ctx, added->origin,
                "the new link gets the buffer %s, the median of the others; 'set-buffer' gives it "
                "another",
                format_buffer(size).text);
}

static void give_downtime(const struct model_editor *editor, struct link *added) {
    added->downtime = default_downtime(editor->model, &editor->reading->rates, added);
    struct precedent precedent = {0};
    if (!added->downtime.source)
        precedent = find_precedent(editor, added, downtime_of);
    if (precedent.link)
        added->downtime = (struct downtime){precedent.link->downtime.share, RATE_BY_DEFAULT};
    if (precedent.is_guess)
        warn_at(editor->ctx, added->origin,
                "the new link gets the unavailability %s, the median of the others; --mtbf and "
                "--mttr give it another",
                format_quantity(added->downtime.share, QUANTITY_NUMBER).text);
}

bool complete_added_links(struct model_editor *editor) {
    for (int l = editor->first_added_link; l < editor->model->link_count; l++) {
        give_weight(editor, &editor->model->links[l], &editor->link_edits[l]);
        give_downtime(editor, &editor->model->links[l]);
        give_buffer(editor, &editor->model->links[l], &editor->link_edits[l]);
    }
    return keep_going(editor->ctx);
}
