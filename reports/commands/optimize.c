/* The result of "optimize". */
#include "studies/optimize/optimize.h"
#include "evaluate/utilisation.h"
#include "reports/commands/failures.h"
#include "reports/commands/optimize_weights.h"
#include "reports/commands/studies.h"
#include "reports/parts/availability.h"
#include "reports/parts/comparison.h"
#include "reports/parts/gate.h"
#include "reports/parts/graphml.h"
#include "reports/parts/measure_words.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/csv.h"
#include "reports/write/csv_table.h"
#include "reports/write/text.h"
#include "topology/scenario/scenario.h"

enum { CHANGE_ROWS = 30 };

/* A peak this near its bound prints the same. */
static const double NEAR_BOUND = 5e-4;

static const struct {
    const char *word, *claim;
} searches[] = {
    [SEARCH_EXHAUSTIVE] = {"exhaustive", "Here it tried every such routing, so none has a larger "
                                         "weakest exponent."},
    [SEARCH_LOCAL] = {"local", "A better routing may exist."},
    [SEARCH_STOPPED] = {"stopped",
                        "It stopped at its work limit; a larger --effort may find more."},
};

static const struct network *present(const void *data) {
    return ((const struct optimization *)data)->comparison.before.network;
}

static const struct network *rerouted(const void *data) {
    return ((const struct optimization *)data)->comparison.after.network;
}

static const struct traffic_class *moved_class(const struct optimization *optimization, int index) {
    return &rerouted(optimization)->model->classes[optimization->changed[index]];
}

static const char *new_route(struct report *out, const struct optimization *optimization,
                             int index) {
    const struct traffic_class *moved = moved_class(optimization, index);
    return nodes_text(out, rerouted(optimization)->model, moved->route, moved->route_length);
}

static const char *old_routes(struct report *out, const struct optimization *optimization,
                              int index) {
    return class_routes_text(out, present(optimization), optimization->changed[index]);
}

static void write_changes(struct report *out, const struct optimization *optimization) {
    static const struct column columns[] = {{"Class", COLUMN_NAME},
                                            {"Load", COLUMN_NUMBER},
                                            {"Old route", COLUMN_TEXT},
                                            {"New route", COLUMN_TEXT},
                                            {0}};
    struct listing listing = listing_begin(out, "Route changes:", columns);
    for (int i = 0; i < listing_rows(&listing, optimization->change_count, CHANGE_ROWS); i++) {
        cell(&listing, moved_class(optimization, i)->name);
        cell(&listing, rate_text(out, moved_class(optimization, i)->load));
        cell(&listing, old_routes(out, optimization, i));
        cell(&listing, new_route(out, optimization, i));
    }
    listing_end(&listing);
}

static void write_lead(struct report *out, const struct optimization *optimization) {
    bool by_weights = optimization->request.by_weights;
    const char *lead =
        phrase(out, "No %s change was found that helps", by_weights ? "weight" : "route");
    if (optimization->change_count > 0)
        lead = phrase(out, "%s %s", by_weights ? "Change" : "Move",
                      counted(out, optimization->change_count, by_weights ? "weight" : "class"));
    paragraph(out, "%s. %s", lead, comparison_text(out, &optimization->comparison));
}

static void write_worst_failures(struct report *out, const struct optimization *optimization) {
    const struct failure_sweep *before = optimization->failures_before,
                               *after = optimization->failures_after;
    if (!after)
        return;
    paragraph(
        out, "The worst failure was %s: when it failed, %s. Now it is %s: %s.",
        worst_outage(before)->outage->name, outage_result_text(out, before, worst_outage(before)),
        worst_outage(after)->outage->name, outage_result_text(out, after, worst_outage(after)));
}

/* Rounded down, so that it still holds. */
static const char *bound_text(struct report *out, double bound) {
    return percent_text(out, floor(bound * 1000 + 1e-6) / 1000);
}

static void write_bound(struct report *out, const struct optimization *optimization) {
    double bound = optimization->peak_bound, peak = peak_utilisation(rerouted(optimization));
    if (isnan(bound))
        return;
    paragraph(out,
              "The peak utilisation goes from %s to %s. No routing%s can bring it below %s%s.%s",
              percent_text(out, peak_utilisation(present(optimization))), percent_text(out, peak),
              optimization->request.by_weights ? " that keeps the explicit routes" : "",
              bound_text(out, bound),
              peak - bound <= NEAR_BOUND ? ", so that peak is optimal to 0.05%" : "",
              optimization->failures_after
                  ? phrase(out, " Under the worst failure, none can bring it below %s.",
                           bound_text(out, optimization->failure_peak_bound))
                  : "");
}

static void write_limits(struct report *out, const struct optimization *optimization) {
    const struct optimize_request *request = &optimization->request;
    const char *limits =
        request->most_changes == ALL_CHANGES
            ? "any number of changes"
            : phrase(out, "at most %s", counted(out, request->most_changes, "change"));
    if (!request->by_weights)
        limits = phrase(out, "%s, each to one of %s with at most %s", limits,
                        counted(out, request->most_paths, "short route"),
                        counted(out, request->most_extra_hops, "extra hop"));
    paragraph(out, "The %s come from a full analysis, but the search is a heuristic: %s. %s",
              words_for(request->measure.measure)->plural, limits,
              searches[optimization->search].claim);
}

static void write_table(struct report *out, const void *data) {
    const struct optimization *optimization = data;
    write_lead(out, optimization);
    write_worst_failures(out, optimization);
    write_bound(out, optimization);
    write_gates(out, &optimization->gates);
    (optimization->request.by_weights ? write_weight_changes : write_changes)(out, optimization);
    write_changed_queues(out, &optimization->comparison);
    write_moved_loads(out, &optimization->comparison);
    write_all_states_note(out, &((const struct optimization *)data)->request.measure);
    write_model_summary(out, present(data));
    write_limits(out, optimization);
}

static void put_worst_failure(struct json parent, const char *key,
                              const struct failure_sweep *failures) {
    struct json object = put_object(parent, key);
    put_text(object, "failed", worst_outage(failures)->outage->name);
    put_outage_figures(object, failures, worst_outage(failures));
}

static void put_change(struct json object, const struct optimization *optimization, int index) {
    const struct traffic_class *moved = moved_class(optimization, index);
    put_text(object, "class", moved->name);
    struct json route = put_list(object, "route");
    for (int i = 0; i < moved->route_length; i++)
        put_text(route, NULL, rerouted(optimization)->model->nodes[moved->route[i]].name);
    put_number(object, "load", moved->load);
    put_class_routes(object, "old_paths", present(optimization), optimization->changed[index]);
}

static void write_json(struct json root, const void *data) {
    const struct optimization *optimization = data;
    put_all_states_flag(root, &((const struct optimization *)data)->request.measure);
    put_model_summary(root, present(data)->model);
    put_text(root, "method", "heuristic");
    put_text(root, "search", searches[optimization->search].word);
    struct json changes = put_list(root, "changes");
    if (optimization->request.by_weights)
        put_weight_changes(put_list(root, "weights"), optimization);
    for (int i = 0; !optimization->request.by_weights && i < optimization->change_count; i++)
        put_change(put_object(changes, NULL), optimization, i);
    put_gates(root, &optimization->gates);
    put_comparison(root, &optimization->comparison);
    put_number(member_of(root, "peak_utilisation"), "bound", optimization->peak_bound);
    if (!optimization->failures_after)
        return;
    struct json worst = put_object(root, "worst_failure");
    put_worst_failure(worst, "before", optimization->failures_before);
    put_worst_failure(worst, "after", optimization->failures_after);
    put_number(worst, "peak_bound", optimization->failure_peak_bound);
}

static const struct csv_column change_columns[] = {
    {.title = "class"}, {.title = "route"}, {.title = "load"}, {.title = "old_route"}, {0}};

static void write_csv(struct report *out, const void *data) {
    const struct optimization *optimization = data;
    if (optimization->request.by_weights) {
        write_weights_csv(out, optimization);
        return;
    }
    struct csv_table table = csv_table_begin(out, change_columns);
    for (int i = 0; i < optimization->change_count; i++) {
        struct json row = next_row(&table);
        put_change(row, optimization, i);
        put_text(row, "route", new_route(out, optimization, i));
        put_text(row, "old_route", old_routes(out, optimization, i));
    }
    csv_table_end(&table);
}

/* The table that scenario_read reads. */
static void write_scenario(struct report *out, const void *data) {
    const struct optimization *optimization = data;
    csv_header(out, "change,subject,value,note");
    if (optimization->request.by_weights) {
        write_weight_scenario(out, optimization);
        return;
    }
    for (int i = 0; i < optimization->change_count; i++) {
        csv_text(out, change_syntaxes[CHANGE_REROUTE].word);
        csv_text(out, moved_class(optimization, i)->name);
        csv_text(out, new_route(out, optimization, i));
        csv_text(out, phrase(out, "was %s", old_routes(out, optimization, i)));
        csv_end_row(out);
    }
}

static void write_changed_model(struct report *out, const void *data) {
    const struct evaluation *after = &((const struct optimization *)data)->comparison.after;
    write_graphml(out, after->network, after->analysis);
}

static const struct analysis *present_analysis(const void *data) {
    return ((const struct optimization *)data)->comparison.before.analysis;
}

static const struct analysis *rerouted_analysis(const void *data) {
    return ((const struct optimization *)data)->comparison.after.analysis;
}

static bool passes(const void *data) {
    return gates_pass(&((const struct optimization *)data)->gates);
}

static void free_optimization(void *data) { optimization_free(data); }

static const struct named_format other_formats[] = {
    {"graphml", write_changed_model}, {"scenario", write_scenario}, {0}};

const struct result_kind optimize_kind = {
    .command = "optimize",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_optimization,
    .other_formats = other_formats,
    .passes = passes,
    .network = present,
    .changed_network = rerouted,
    .analysis = present_analysis,
    .changed_analysis = rerouted_analysis,
};
