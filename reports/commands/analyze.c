/* The result of "analyze" in the formats that programs read. */
#include "reports/commands/analyze.h"

#include "reports/parts/gate.h"
#include "reports/parts/graphml.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/csv.h"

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
    put_gate(root, &analyzed->gate);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < analysis->ranked_count && keep_going(root.out->ctx); i++) {
        int queue = analysis->ranking[i];
        put_queue(queues, NULL, analyzed->network, queue, &analysis->queues[queue]);
    }
    put_nodes(root, analyzed);
}

static void write_csv(struct report *out, const void *data) {
    const struct analyzed_network *analyzed = data;
    const struct network *network = analyzed->network;
    csv_header(out, "name,node,capacity,load,status,tail_exponent,kappa,kappa_lower,critical,"
                    "sessions,floor,release_kappa,release_via,bracketed");
    for (int i = 0; i < analyzed->analysis->ranked_count; i++) {
        int index = analyzed->analysis->ranking[i];
        const struct queue *queue = &network->queues[index];
        const struct queue_result *result = &analyzed->analysis->queues[index];
        const struct overload *overload = &result->overload;
        csv_text(out, queue->name);
        csv_text(out, network->model->nodes[queue->node].name);
        csv_number(out, queue->capacity);
        csv_number(out, queue->load);
        csv_text(out, overload_status_name(overload->status));
        csv_number(out, result->tail_exponent);
        csv_number(out, overload->kappa);
        csv_number(out, overload->kappa_lower);
        csv_flag(out, overload->critical);
        csv_text(out, sessions_text(out, network, overload->sessions, overload->session_count));
        bool released = release_found(&result->release);
        csv_number(out, result->floor);
        csv_number(out, released ? result->release.kappa : NAN);
        csv_text(out, released ? network->queues[result->release.via].name : NULL);
        csv_flag(out, !range_is_exact(proved_range(result)));
        csv_end_row(out);
    }
}

static void write_annotated_model(struct report *out, const void *data) {
    const struct analyzed_network *analyzed = data;
    write_graphml(out, analyzed->network, analyzed->analysis);
}

static bool passes(const void *data) {
    const struct analyzed_network *analyzed = data;
    return gate_passes(&analyzed->gate);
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
