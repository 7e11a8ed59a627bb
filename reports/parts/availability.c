#include "reports/parts/availability.h"

#include "reports/parts/figure.h"
#include "reports/write/text.h"
#include "topology/scenario/links.h"

enum { UNRATED_NAMED = 5 };

const char *uptime_text(struct report *out, double down) {
    if (!(down > 0))
        return "100%";
    int decimals = (int)fmin(12, fmax(0, ceil(-log10(down) - 1e-9) - 1));
    return down < 1e-13 ? ">99.99999999999%" : phrase(out, "%.*f%%", decimals, 100 * (1 - down));
}

const char *marked_uptime(struct report *out, struct figure down) {
    return phrase(out, "%s%s", uptime_text(out, down.value), down.doubts ? "*" : "");
}

const char *nines_text(struct report *out, double down) {
    return down > 0 ? phrase(out, "%.1f", floor(-10 * log10(down) + 1e-9) / 10 + 0.0) : "";
}

const char *pair_name(struct report *out, const buftail_model *model,
                      const struct pair_availability *pair) {
    return phrase(out, "%s to %s", model->nodes[pair->source].name,
                  model->nodes[pair->target].name);
}

void put_downtime(struct json parent, const char *key, struct figure down) {
    struct json object = put_object(parent, key);
    put_figure(object, "probability", down);
    put_number(object, "availability", 1 - down.value);
    put_number(object, "nines", 0 - log10(down.value));
    put_number(object, "minutes_a_year", down.value * SECONDS_A_YEAR / 60);
}

void put_pair_availability(struct json object, const buftail_model *model,
                           const struct pair_availability *pair) {
    put_text(object, "source", model->nodes[pair->source].name);
    put_text(object, "target", model->nodes[pair->target].name);
    put_downtime(object, "cut_off", pair->cut_off);
    put_downtime(object, "unavailable", pair->unavailable);
}

void put_mean_availability(struct json object, const struct availability *availability) {
    put_downtime(object, "cut_off", availability->mean_cut_off);
    put_downtime(object, "unavailable", availability->mean_unavailable);
    put_number(object, "unexplored", availability->found.states.unexplored);
}

/* "all 11 nodes" or "2 links (A>B, C>D)"; "" if all of the kind have a rate. */
static const char *unrated_text(struct report *out, const struct outages *components,
                                enum outage_kind kind, const char *noun) {
    const char *names = "";
    int count = 0, total = 0;
    for (const struct outage *outage = components->items;
         outage < components->items + components->count; outage++) {
        total += outage->kind == kind;
        if (outage->kind == kind && !outage->downtime.source && ++count <= UNRATED_NAMED)
            names = joined(out, names, ", ", outage->name);
    }
    if (count == 0)
        return "";
    if (count == total && count > 1)
        return phrase(out, "all %s", counted(out, count, noun));
    return phrase(out, "%s (%s%s)", counted(out, count, noun), names,
                  count > UNRATED_NAMED ? " and more" : "");
}

void write_unrated(struct report *out, const struct outages *components) {
    static const char *const nouns[] = {[OUTAGE_LINK] = "link",
                                        [OUTAGE_GROUP] = "shared-risk group",
                                        [OUTAGE_NODE] = "node",
                                        [OUTAGE_MEMBER] = "bundle"};
    const char *list = "";
    for (enum outage_kind kind = 0; kind < COUNT_OF(nouns); kind++) {
        const char *text = unrated_text(out, components, kind, nouns[kind]);
        if (*text)
            list = joined(out, list, "; ",
                          kind == OUTAGE_MEMBER ? phrase(out, "single members of %s", text) : text);
    }
    if (*list)
        paragraph(out, "These have no failure rate, and are taken never to fail: %s.", list);
}

void write_all_states_note(struct report *out, const struct measure_request *request) {
    if (request->over_all_states)
        paragraph(out, "Overflow and loss are means over all states, in which each combination of "
                       "failures counts for the share of time that it lasts. 'availability' shows "
                       "which matter, and the traffic that they cut off.");
}

void put_all_states_flag(struct json root, const struct measure_request *request) {
    if (request->over_all_states)
        put_flag(root, "over_all_states", true);
}

const char *outage_kind_name(enum outage_kind kind) {
    static const char *const names[] = {[OUTAGE_LINK] = "link",
                                        [OUTAGE_GROUP] = "srlg",
                                        [OUTAGE_NODE] = "node",
                                        [OUTAGE_MEMBER] = "member"};
    return names[kind];
}

void put_outage_links(struct json object, const buftail_model *model, const struct outage *outage) {
    struct json list = put_list(object, "links");
    for (int i = 0; i < outage->link_count; i++) {
        const struct link *link = &model->links[outage->links[i].link];
        struct json item = put_object(list, NULL);
        put_text(item, "name",
                 link_name_text(object.out->ctx, &object.out->arena, model, outage->links[i].link));
        put_text(item, "from", model->nodes[link->from].name);
        put_text(item, "to", model->nodes[link->to].name);
    }
}
