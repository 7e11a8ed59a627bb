/* Routing weights that follow from capacities, and a warning of metrics that went unused. */
#include "support/shell_word.h"
#include "topology/import/importer.h"

#include <math.h>
#include <string.h>

/* OSPF's usual cost, with the fastest link as the reference bandwidth and without rounding. */
static bool weigh_by_capacity(buftail_context *ctx, buftail_model *model) {
    double fastest = 0;
    for (int l = 0; l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        if (isnan(link->capacity))
            return fail_at(ctx, link->origin,
                           "--weight-attr inverse-capacity needs the capacity of the link from "
                           "'%s' to '%s'; give it one, or give --link-capacity",
                           model->nodes[link->from].name, model->nodes[link->to].name);
        if (isfinite(link->capacity))
            fastest = fmax(fastest, link->capacity);
    }
    for (int l = 0; l < model->link_count; l++)
        model->links[l].weight = fmax(1, fastest / model->links[l].capacity);
    return true;
}

/* By the words of "metric", "igp_cost", "OSPF" or "teMetric", but not "geometric". */
static bool names_a_metric(const char *name) {
    for (const char *word = name; *word;) {
        size_t length = is_letter(*word);
        while (length && is_letter(word[length]) &&
               (!is_upper(word[length]) || is_upper(word[length - 1])))
            length++;
        if (length && span_is((struct span){word, length},
                              "metric|metrics|cost|weight|igp|ospf|isis|igpmetric|igpcost|ospfcost|"
                              "ospfmetric|isismetric|temetric|linkmetric|linkcost|linkweight"))
            return !strstr(name, "area") && !strstr(name, "level");
        word += length ? length : 1;
    }
    return false;
}

/* 1, the usual weight, for a link without the attribute; NAN where it is no number. */
static double metric_of(const struct link *link, const char *name) {
    double metric = 1;
    for (int i = 0; i < link->attribute_count; i++)
        if (link->attributes[i].name == name &&
            parse_quantity(link->attributes[i].value, QUANTITY_NUMBER, &metric))
            return NAN;
    return metric;
}

/* A metric in proportion to the weights would give the same routes. */
static bool could_change_routes(const buftail_model *model, const char *name) {
    double first = metric_of(&model->links[0], name) / model->links[0].weight;
    for (int l = 1; l < model->link_count; l++)
        if (fabs(metric_of(&model->links[l], name) / model->links[l].weight - first) >
            1e-9 * fabs(first))
            return true;
    return false;
}

static void warn_of_unused_metrics(struct importer *importer) {
    enum { MOST_CANDIDATES = 20 };
    const buftail_model *model = importer->model;
    const struct keys *keys = &importer->document.keys;
    int candidates = 0;
    for (int word = 0;
         word < keys->word_count && model->link_count > 1 && candidates < MOST_CANDIDATES; word++) {
        const char *name = keys_text(keys, word);
        if (!names_a_metric(name) || span_is(span_of(name), "weight"))
            continue;
        candidates++;
        if (could_change_routes(model, name)) {
            warn_at(importer->ctx, (struct origin){.file = model->path},
                    "the links' attribute '%s' looks like a routing metric, but routes do not "
                    "follow it; "
                    "give --weight-attr %s to use it, or --weight-attr none to count hops",
                    name, shell_word(name).text);
            return;
        }
    }
}

/* What a node's links say of whether it stands for a LAN. */
struct lan {
    double least_in; /* weight */
    int zeros_out, links_in;
    bool is_router;
};

/* IS-IS and OSPF draw a LAN as a node that costs nothing to leave. Routing needs positive weights,
 * so a part of each weight into it moves to those out of it, and no path through it changes length.
 */
static bool weigh_lans(struct importer *importer) {
    buftail_model *model = importer->model;
    struct lan *lans;
    if (!ARENA_ARRAY(importer->ctx, &importer->document.arena, lans, model->node_count))
        return false;
    for (int n = 0; n < model->node_count; n++)
        lans[n].least_in = 2;
    for (const struct link *link = model->links; link < model->links + model->link_count; link++) {
        struct lan *from = &lans[link->from], *to = &lans[link->to];
        from->zeros_out += link->weight == 0;
        from->is_router |= link->weight != 0 || !link->directed;
        to->is_router |= !(link->weight > 0) || !link->directed;
        to->links_in++;
        to->least_in = fmin(to->least_in, link->weight);
    }
    for (int n = 0; n < model->node_count; n++)
        lans[n].is_router |= lans[n].zeros_out == 0 || lans[n].links_in == 0;
    for (struct link *link = model->links; link < model->links + model->link_count; link++) {
        const struct lan *from = &lans[link->from], *to = &lans[link->to];
        if (!from->is_router)
            link->weight = from->least_in / 2;
        else if (!to->is_router)
            link->weight -= to->least_in / 2;
    }
    return true;
}

bool settle_weights(struct importer *importer) {
    if (importer->weighs_by_capacity)
        return weigh_by_capacity(importer->ctx, importer->model);
    if (!importer->request->weight_attribute)
        warn_of_unused_metrics(importer);
    return importer->model->link_count == 0 || weigh_lans(importer);
}
