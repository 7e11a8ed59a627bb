/* The result of "analyze" in the formats that programs read. */
#include "reports/commands/analyze.h"

#include "reports/parts/gate.h"
#include "reports/parts/graphml.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"

#include <stdlib.h>

static void put_nodes(struct json root, const struct analyzed_network *analyzed) {
    const struct network *network = analyzed->network;
    struct json list = put_list(root, "nodes");
    for (int i = 0; i < network->model->node_count; i++) {
        const struct node_result *result = &analyzed->analysis->nodes[i];
        bool has_queue = result->weakest != NONE;
        if (analyzed->partial && !has_queue)
            continue;
        struct json node = put_object(list, NULL);
        put_text(node, "name", network->model->nodes[i].name);
        put_number(node, "tail_exponent", result->tail_exponent);
        put_text(node, "weakest", has_queue ? network->queues[result->weakest].name : NULL);
    }
}

static void write_json(struct json root, const void *data) {
    const struct analyzed_network *analyzed = data;
    const struct analysis *analysis = analyzed->analysis;
    put_model_summary(root, analyzed->network->model);
    put_gates(root, &analyzed->gates);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < analysis->ranked_count && keep_going(root.out->ctx); i++) {
        int queue = analysis->ranking[i];
        put_queue(queues, NULL, analyzed->network, queue, &analysis->queues[queue]);
    }
    put_nodes(root, analyzed);
}

static const struct csv_column columns[] = {{.title = "name"},
                                            {.title = "node"},
                                            {.title = "capacity"},
                                            {.title = "load"},
                                            {.title = "status"},
                                            {.title = "tail_exponent"},
                                            {.title = "kappa"},
                                            {.title = "kappa_lower"},
                                            {.title = "critical"},
                                            {.title = "sessions"},
                                            {.title = "floor"},
                                            {.title = "release_kappa", .path = "release.kappa"},
                                            {.title = "release_via", .path = "release.via"},
                                            {.title = "bracketed"},
                                            {0}};

static void write_csv(struct report *out, const void *data) {
    const struct analyzed_network *analyzed = data;
    const struct network *network = analyzed->network;
    struct csv_table table = csv_table_begin(out, columns);
    for (int i = 0; i < analyzed->analysis->ranked_count && keep_going(out->ctx); i++) {
        int queue = analyzed->analysis->ranking[i];
        const struct queue_result *result = &analyzed->analysis->queues[queue];
        const struct overload *overload = &result->overload;
        struct json row = next_row(&table);
        put_queue_fields(row, network, queue, result);
        put_text(row, "node", network->model->nodes[network->queues[queue].node].name);
        put_text(row, "sessions",
                 sessions_text(out, network, overload->sessions, overload->session_count));
    }
    csv_table_end(&table);
}

static void write_annotated_model(struct report *out, const void *data) {
    const struct analyzed_network *analyzed = data;
    write_graphml(out, analyzed->network, analyzed->analysis);
}

static bool passes(const void *data) {
    const struct analyzed_network *analyzed = data;
    return gates_pass(&analyzed->gates);
}

static const struct network *studied_network(const void *data) {
    const struct analyzed_network *analyzed = data;
    return analyzed->network;
}

static const struct analysis *analysis_of(const void *data) {
    const struct analyzed_network *analyzed = data;
    return analyzed->analysis;
}

static void free_analyzed(void *data) {
    struct analyzed_network *analyzed = data;
    analysis_free(analyzed->analysis);
    network_free(analyzed->network);
    free(analyzed);
}

const struct result_kind analyze_kind = {
    .command = "analyze",
    .table = write_analyze_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_analyzed,
    .other_formats = (const struct named_format[]){{"graphml", write_annotated_model}, {0}},
    .passes = passes,
    .network = studied_network,
    .analysis = analysis_of,
};
