#include "reports/parts/availability_change.h"

#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/write/text.h"

enum { PAIR_ROWS = 8, MOST_PAIRS_LISTED = 1000 };

static void put_side(struct json object, const struct availability *side) {
    put_mean_availability(object, side);
    put_pair_availability(put_object(object, "worst"), side->network->model, side->pairs);
}

void put_availability_change(struct json root, const struct availability_change *change) {
    if (!change->pairs)
        return;
    struct json object = put_object(root, "availability");
    put_flag(object, "counts_congestion", change->after.weighted.cases != NULL);
    put_side(put_object(object, "before"), &change->before);
    put_side(put_object(object, "after"), &change->after);
    put_count(object, "changed_count", change->pair_count);
    struct json list = put_list(object, "pairs");
    const struct node *nodes = change->after.network->model->nodes;
    for (int p = 0; p < change->pair_count && (root.out->all || p < MOST_PAIRS_LISTED); p++) {
        struct json pair = put_object(list, NULL);
        put_text(pair, "source", nodes[change->pairs[p].after->source].name);
        put_text(pair, "target", nodes[change->pairs[p].after->target].name);
        put_downtime(pair, "before", change->pairs[p].before->unavailable);
        put_downtime(pair, "after", change->pairs[p].after->unavailable);
    }
}

static const char *worst_pair_text(struct report *out, const struct availability *side) {
    return phrase(out, "%s (%s)", marked_uptime(out, side->pairs->unavailable),
                  pair_name(out, side->network->model, side->pairs));
}

void write_availability_change(struct report *out, const struct availability_change *change) {
    if (!change->pairs)
        return;
    double unexplored =
        fmax(change->before.found.states.unexplored, change->after.found.states.unexplored);
    paragraph(out,
              "Availability%s goes from %s to %s for the worst pair, and from %s to %s over all "
              "traffic. The second figures hold for as long as the change lasts.%s",
              change->after.weighted.cases ? ", counting congestion," : ", by connectivity alone,",
              worst_pair_text(out, &change->before), worst_pair_text(out, &change->after),
              uptime_text(out, change->before.mean_unavailable.value),
              uptime_text(out, change->after.mean_unavailable.value),
              unexplored > change->after.mean_unavailable.value / 10
                  ? phrase(out, " States that were not looked at may lower each by %.2g%%.",
                           100 * unexplored)
                  : "");
}

void write_changed_pairs(struct report *out, const struct availability_change *change) {
    static const struct column columns[] = {{"Pair", COLUMN_NAME},
                                            {"Before", COLUMN_NUMBER},
                                            {"After", COLUMN_NUMBER},
                                            {"Lower bound", COLUMN_NUMBER},
                                            {0}};
    struct listing listing = listing_begin(out, "Pairs whose availability changes most:", columns);
    unsigned doubts = 0;
    for (int p = 0; p < listing_rows(&listing, change->pair_count, PAIR_ROWS); p++) {
        struct changed_pair pair = change->pairs[p];
        doubts |= pair.before->unavailable.doubts | pair.after->unavailable.doubts;
        cell(&listing, pair_name(out, change->after.network->model, pair.after));
        cell(&listing, marked_uptime(out, pair.before->unavailable));
        cell(&listing, marked_uptime(out, pair.after->unavailable));
        cell(&listing, uptime_text(out, pair.after->unavailable.high));
    }
    listing_end(&listing);
    write_doubts(out, doubts);
}
