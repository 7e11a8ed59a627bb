/* The result of "whatif" for people: a verdict, the traffic that is lost or moved, the queues. */
#include "evaluate/utilisation.h"
#include "reports/commands/studies.h"
#include "reports/parts/availability_change.h"
#include "reports/parts/comparison.h"
#include "reports/parts/gate.h"
#include "reports/parts/measure_words.h"
#include "reports/parts/period.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"
#include "studies/whatif.h"
#include "support/containers/name_list.h"
#include "topology/states/unroutable.h"

enum { CLASS_ROWS = 10, MOST_CHANGES_SHOWN = 8 };

/* An exponent can stay where it is while a link fills up. */
static const char *load_caution(struct report *out, const struct whatif *whatif) {
    static const double NOTABLE_RISE = 0.05;
    double before = peak_utilisation(whatif->comparison.before.network);
    double after = peak_utilisation(whatif->comparison.after.network);
    if (!words_for(whatif->comparison.request.measure)->ignores_load ||
        whatif->verdict == VERDICT_WORSE || after < before + NOTABLE_RISE)
        return "";
    return phrase(out,
                  " But the highest load rises from %s to %s, and exponents do not measure loss: "
                  "add --buffer, such as 50ms, to judge by overflow.",
                  percent_text(out, before), percent_text(out, after));
}

static void write_lead(struct report *out, const struct whatif *whatif) {
    static const char *const verdicts[] = {[VERDICT_WORSE] = "Worse",
                                           [VERDICT_BETTER] = "Better",
                                           [VERDICT_MIXED] = "Mixed",
                                           [VERDICT_UNDECIDED] = "No change is proved",
                                           [VERDICT_SAME] = "No change"};
    const struct network *network = whatif->comparison.after.network;
    const char *verdict = verdicts[whatif->verdict], *caution = load_caution(out, whatif);
    if (*caution && whatif->verdict == VERDICT_SAME)
        verdict = phrase(out, "%s by exponent", verdict);
    const char *loss = "";
    if (network->unroutable_count > 0)
        loss = phrase(out, " A load of %s in %s has no path, and is missing from the figures.",
                      rate_text(out, unroutable_load(network)),
                      counted(out, network->unroutable_count, "class"));
    paragraph(out, "%s.%s %s%s", verdict, loss, comparison_text(out, &whatif->comparison), caution);
}

static void write_buffer_hint(struct report *out, const struct comparison *comparison) {
    const struct network *network = comparison->after.network;
    bool has_buffer = false;
    for (int q = 0; q < network->queue_count; q++)
        has_buffer |= isfinite(network->queues[q].buffer);
    if (has_buffer && words_for(comparison->request.measure)->ignores_load)
        paragraph(
            out,
            "The model has buffers, which exponents ignore; --measure overflow judges by them.");
}

static void write_held_back(struct report *out, const struct evaluation *after) {
    struct name_list names = {0};
    for (int i = 0; i < after->ranked_count && after->analysis; i++) {
        const struct queue *queue = &after->network->queues[after->ranking[i]];
        if (overloads(queue->load, queue->capacity) &&
            after->analysis->queues[after->ranking[i]].overload.status != OVERLOAD_UNSTABLE)
            name_list_add(&names, "%s", queue->name);
    }
    if (names.count > 0)
        paragraph(out,
                  "The load of %s is above 100%%, but full links upstream hold that traffic back. "
                  "Upgrading the links upstream would move the overload to %s.",
                  name_list_text(&names, "and"), names.count == 1 ? "it" : "them");
}

static void write_changes(struct report *out, const struct scenario *scenario) {
    const char *list = "";
    if (scenario->new_network)
        list = phrase(out, "new-network %s", scenario->new_network);
    if (scenario->new_traffic)
        list = joined(out, list, "; ", phrase(out, "new-traffic %s", scenario->new_traffic));
    int shown = scenario->count <= MOST_CHANGES_SHOWN ? scenario->count : MOST_CHANGES_SHOWN - 1;
    for (const struct scenario_change *change = scenario->changes;
         change < scenario->changes + shown; change++)
        list = joined(out, list, "; ",
                      phrase(out, "%s %s%s%s", change_syntaxes[change->kind].word, change->subject,
                             *change->subject && *change->value ? " = " : "", change->value));
    if (shown < scenario->count)
        list = phrase(out, "%s; and %d more", list, scenario->count - shown);
    paragraph(out, "Changes: %s.", *list ? list : "none");
}

static void write_classes(struct report *out, const char *title, const struct network *network,
                          const int *classes, int count) {
    static const struct column columns[] = {
        {"Class", COLUMN_NAME}, {"Load", COLUMN_NUMBER}, {"Route", COLUMN_TEXT}, {0}};
    const buftail_model *model = network->model;
    struct listing listing = listing_begin(out, title, columns);
    for (int i = 0; i < listing_rows(&listing, count, CLASS_ROWS); i++) {
        const struct traffic_class *traffic = &model->classes[classes[i]];
        const char *routes = class_routes_text(out, network, classes[i]);
        cell(&listing, traffic->name);
        cell(&listing, rate_text(out, traffic->load));
        cell(&listing, *routes
                           ? routes
                           : phrase(out, "none from %s to %s", model->nodes[traffic->source].name,
                                    model->nodes[traffic->target].name));
    }
    listing_end(&listing);
}

void write_whatif_table(struct report *out, const void *data) {
    const struct whatif *whatif = data;
    const struct network *network = whatif->comparison.after.network;
    write_best_windows(out, network, &whatif->windows);
    write_lead(out, whatif);
    write_availability_change(out, &whatif->availability);
    write_gates(out, &whatif->gates);
    write_changes(out, &whatif->scenario);
    write_classes(out, "Traffic without a path:", network, network->unroutable,
                  network->unroutable_count);
    write_changed_queues(out, &whatif->comparison);
    write_held_back(out, &whatif->comparison.after);
    write_changed_pairs(out, &whatif->availability);
    write_moved_loads(out, &whatif->comparison);
    write_classes(out, "Explicit routes that lost a link and fall back to shortest paths:", network,
                  network->rerouted, network->rerouted_count);
    write_buffer_hint(out, &whatif->comparison);
    write_model_summary(out, whatif->comparison.before.network);
    if (whatif->comparison.after.risk)
        write_time_basis(out, network->model);
}
