/* The result of "whatif" in the formats that programs read. */
#include "studies/whatif.h"
#include "reports/commands/studies.h"
#include "reports/parts/availability_change.h"
#include "reports/parts/comparison.h"
#include "reports/parts/gate.h"
#include "reports/parts/graphml.h"
#include "reports/parts/period.h"
#include "reports/parts/summary.h"
#include "topology/states/unroutable.h"

static void put_change(struct json list, const char *word, const char *subject, const char *value) {
    struct json object = put_object(list, NULL);
    put_text(object, "change", word);
    put_text(object, "subject", *subject ? subject : NULL);
    put_text(object, "value", *value ? value : NULL);
}

static void put_changes(struct json root, const struct scenario *scenario) {
    struct json list = put_list(root, "changes");
    if (scenario->new_network)
        put_change(list, "new-network", "", scenario->new_network);
    if (scenario->new_traffic)
        put_change(list, "new-traffic", "", scenario->new_traffic);
    for (int i = 0; i < scenario->count; i++) {
        const struct scenario_change *change = &scenario->changes[i];
        put_change(list, change_syntaxes[change->kind].word, change->subject, change->value);
    }
}

static struct json put_class(struct json list, const buftail_model *model, int index) {
    const struct traffic_class *traffic = &model->classes[index];
    struct json object = put_object(list, NULL);
    put_text(object, "class", traffic->name);
    put_text(object, "source", model->nodes[traffic->source].name);
    put_text(object, "target", model->nodes[traffic->target].name);
    put_number(object, "load", traffic->load);
    return object;
}

static void put_displaced_traffic(struct json root, const struct network *network) {
    struct json names = put_list(root, "unroutable");
    put_count(root, "unroutable_count", network->unroutable_count);
    put_number(root, "unroutable_load", unroutable_load(network));
    struct json lost = put_list(root, "unroutable_classes");
    for (int i = 0; i < classes_listed(root.out, network->unroutable_count); i++) {
        put_text(names, NULL, network->model->classes[network->unroutable[i]].name);
        put_class(lost, network->model, network->unroutable[i]);
    }
    struct json moved = put_list(root, "rerouted");
    for (int i = 0; i < network->rerouted_count; i++)
        put_class_routes(put_class(moved, network->model, network->rerouted[i]), "paths", network,
                         network->rerouted[i]);
}

static void write_json(struct json root, const void *data) {
    static const char *const verdicts[] = {[VERDICT_WORSE] = "worse",
                                           [VERDICT_BETTER] = "better",
                                           [VERDICT_MIXED] = "mixed",
                                           [VERDICT_UNDECIDED] = "undecided",
                                           [VERDICT_SAME] = "same"};
    const struct whatif *whatif = data;
    put_model_summary(root, whatif->comparison.before.network->model);
    put_text(root, "verdict", verdicts[whatif->verdict]);
    put_gates(root, &whatif->gates);
    put_best_windows(root, whatif->comparison.after.network, &whatif->windows);
    put_changes(root, &whatif->scenario);
    put_displaced_traffic(root, whatif->comparison.after.network);
    put_availability_change(root, &whatif->availability);
    put_comparison(root, &whatif->comparison);
}

static const struct comparison *comparison_of(const void *data) {
    return &((const struct whatif *)data)->comparison;
}

static void write_csv(struct report *out, const void *data) {
    write_comparison_csv(out, comparison_of(data));
}

static void write_changed_model(struct report *out, const void *data) {
    const struct evaluation *after = &comparison_of(data)->after;
    write_graphml(out, after->network, after->analysis);
}

static bool passes(const void *data) {
    const struct whatif *whatif = data;
    return gates_pass(&whatif->gates);
}

static const struct network *baseline(const void *data) {
    return comparison_of(data)->before.network;
}

static const struct network *changed(const void *data) {
    return comparison_of(data)->after.network;
}

static const struct analysis *analysis_before(const void *data) {
    return comparison_of(data)->before.analysis;
}

static const struct analysis *analysis_after(const void *data) {
    return comparison_of(data)->after.analysis;
}

static void free_whatif(void *data) { whatif_free(data); }

const struct result_kind whatif_kind = {
    .command = "whatif",
    .table = write_whatif_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_whatif,
    .other_formats = (const struct named_format[]){{"graphml", write_changed_model}, {0}},
    .passes = passes,
    .network = baseline,
    .changed_network = changed,
    .analysis = analysis_before,
    .changed_analysis = analysis_after,
};
