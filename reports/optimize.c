/* The result of "optimize". */
#include "studies/optimize/optimize.h"
#include "reports/comparison.h"
#include "reports/csv.h"
#include "reports/graphml.h"
#include "reports/page.h"
#include "reports/queue.h"
#include "reports/studies.h"
#include "reports/summary.h"
#include "topology/scenario/scenario.h"

enum { CHANGE_ROWS = 30 };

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

static void write_table(struct report *out, const void *data) {
    const struct optimization *optimization = data;
    const char *lead = "No route change was found that helps";
    if (optimization->change_count > 0)
        lead = phrase(out, "Move %s", counted(out, optimization->change_count, "class"));
    paragraph(out, "%s. %s", lead, comparison_text(out, &optimization->comparison));
    write_changes(out, optimization);
    write_changed_queues(out, &optimization->comparison);
    write_model_summary(out, present(data));
    paragraph(out,
              "The exponents come from a full analysis, but the search is a heuristic: at most %s, "
              "each to one of %s with at most %s. %s",
              counted(out, optimization->request.most_changes, "change"),
              counted(out, optimization->request.most_paths, "short route"),
              counted(out, optimization->request.most_extra_hops, "extra hop"),
              searches[optimization->search].claim);
}

static void put_change(struct json list, const struct optimization *optimization, int index) {
    const struct traffic_class *moved = moved_class(optimization, index);
    struct json object = put_object(list, NULL);
    put_text(object, "class", moved->name);
    struct json route = put_list(object, "route");
    for (int i = 0; i < moved->route_length; i++)
        put_text(route, NULL, rerouted(optimization)->model->nodes[moved->route[i]].name);
    put_number(object, "load", moved->load);
    put_class_routes(object, "old_paths", present(optimization), optimization->changed[index]);
}

static void write_json(struct json root, const void *data) {
    const struct optimization *optimization = data;
    put_model_summary(root, present(data)->model);
    put_text(root, "method", "heuristic");
    put_text(root, "search", searches[optimization->search].word);
    struct json changes = put_list(root, "changes");
    for (int i = 0; i < optimization->change_count; i++)
        put_change(changes, optimization, i);
    put_comparison(root, &optimization->comparison);
}

static void write_csv(struct report *out, const void *data) {
    const struct optimization *optimization = data;
    csv_header(out, "class,route,load,old_route");
    for (int i = 0; i < optimization->change_count; i++) {
        csv_text(out, moved_class(optimization, i)->name);
        csv_text(out, new_route(out, optimization, i));
        csv_number(out, moved_class(optimization, i)->load);
        csv_text(out, old_routes(out, optimization, i));
        csv_end_row(out);
    }
}

/* The table that scenario_read reads. */
static void write_scenario(struct report *out, const void *data) {
    const struct optimization *optimization = data;
    csv_header(out, "change,subject,value,note");
    for (int i = 0; i < optimization->change_count; i++) {
        csv_text(out, change_syntaxes[CHANGE_REROUTE].word);
        csv_text(out, moved_class(optimization, i)->name);
        csv_text(out, new_route(out, optimization, i));
        csv_text(out, phrase(out, "was %s", old_routes(out, optimization, i)));
        csv_end_row(out);
    }
}

static void write_changed_model(struct report *out, const void *data) {
    const struct side *after = &((const struct optimization *)data)->comparison.after;
    write_graphml(out, after->network, after->analysis);
}

static const struct analysis *present_analysis(const void *data) {
    return ((const struct optimization *)data)->comparison.before.analysis;
}

static const struct analysis *rerouted_analysis(const void *data) {
    return ((const struct optimization *)data)->comparison.after.analysis;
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
    .network = present,
    .changed_network = rerouted,
    .analysis = present_analysis,
    .changed_analysis = rerouted_analysis,
};
