/* The result of "explain" in the formats that programs read. */
#include "reports/commands/explain.h"

#include "reports/parts/queue.h"
#include "reports/parts/release.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"
#include "topology/class_paths.h"

static void warn_if_incomplete(struct report *out, const struct explanation *explanation) {
    if (!explanation->complete)
        warn_user(out->ctx,
                  "the traffic enters queues in over %s, so only the classes of the long sessions "
                  "are listed",
                  counted(out, MOST_VISITS, "place"));
}

static void put_visit(struct json object, const struct network *network,
                      const struct flow_visit *visit) {
    put_text(object, "class", flow_class(network, visit->flow)->name);
    put_count(object, "path", flow_path_number(network, visit->flow));
    put_count(object, "count", visit->count);
    put_number(object, "rate", visit->rate);
    put_number(object, "load", visit->load);
}

static void put_queue_state(struct json object, const struct explanation *explanation, int queue) {
    const struct network *network = explanation->network;
    put_text(object, "name", network->queues[queue].name);
    put_number(object, "capacity", network->queues[queue].capacity);
    put_number(object, "load", network->queues[queue].load);
    put_number(object, "input", fixed_point_input(explanation->point, queue));
    put_number(object, "scale", fixed_point_scale(explanation->point, queue));
    put_flag(object, "overloaded", is_overloaded(explanation, queue));
}

static void put_queues(struct json root, const struct explanation *explanation) {
    const struct network *network = explanation->network;
    struct json list = put_list(root, "queues");
    size_t next = 0;
    for (int queue = 0; queue < network->queue_count && keep_going(root.out->ctx); queue++) {
        struct json object = put_object(list, NULL);
        put_queue_state(object, explanation, queue);
        struct json classes = put_list(object, "classes");
        for (; next < explanation->visit_count && explanation->visits[next].queue == queue; next++)
            put_visit(put_object(classes, NULL), network, &explanation->visits[next]);
    }
}

static void write_json(struct json root, const void *data) {
    const struct explained_network *explained = data;
    const struct explanation *explanation = explained->explanation;
    const struct network *network = explained->network;
    warn_if_incomplete(root.out, explanation);
    put_model_summary(root, network->model);
    if (explained->analysis) {
        const struct queue_result *result = &explained->analysis->queues[explained->queue];
        put_queue(root, "queue", network, explained->queue, result);
        put_replay(root, "replay", &explained->replay);
    } else {
        put_null(root, "queue");
        put_null(root, "replay");
    }
    put_sessions(root, "sessions", network, explanation->sessions, explanation->session_count);
    put_number(root, "cost", explanation->cost);
    put_flag(root, "complete", explanation->complete);
    put_queues(root, explanation);
}

static const struct csv_column columns[] = {{.title = "queue", .path = "name"},
                                            {.title = "capacity"},
                                            {.title = "input"},
                                            {.title = "scale"},
                                            {.title = "class", .path = "visit.class"},
                                            {.title = "path", .path = "visit.path"},
                                            {.title = "count", .path = "visit.count"},
                                            {.title = "rate", .path = "visit.rate"},
                                            {.title = "load", .path = "visit.load"},
                                            {0}};

static void write_csv(struct report *out, const void *data) {
    const struct explained_network *explained = data;
    const struct explanation *explanation = explained->explanation;
    warn_if_incomplete(out, explanation);
    struct csv_table table = csv_table_begin(out, columns);
    for (size_t i = 0; i < explanation->visit_count && keep_going(out->ctx); i++) {
        struct json row = next_row(&table);
        put_queue_state(row, explanation, explanation->visits[i].queue);
        put_visit(put_object(row, "visit"), explained->network, &explanation->visits[i]);
    }
    csv_table_end(&table);
}

static void free_explained(void *data) { explain_free(data); }

const struct result_kind explain_kind = {
    .command = "explain",
    .table = write_explain_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_explained,
};
