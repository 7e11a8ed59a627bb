#include "reports/commands/info.h"

#include "reports/parts/coverage.h"
#include "reports/parts/graphml.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/csv_table.h"
#include "reports/write/text.h"
#include "support/order.h"

#include <stdlib.h>

enum { INFO_ROWS = 10 };

static double total_load(const buftail_model *model) {
    double load = 0;
    for (int i = 0; i < model->class_count; i++)
        load += model->classes[i].load;
    return load;
}

static int links_without_capacity(const buftail_model *model) {
    int count = 0;
    for (int i = 0; i < model->link_count; i++)
        count += isnan(model->links[i].capacity) != 0;
    return count;
}

static void write_remarks(struct report *out, const struct network *network) {
    const buftail_model *model = network->model;
    int missing = links_without_capacity(model);
    if (network->named_count == 0)
        bullet(out, "Nothing has a capacity. Give one with --link-capacity or --node-capacity, or "
                    "name the attribute that holds it with --capacity-attr.");
    else if (missing > 0 && missing < model->link_count)
        bullet(out, "No capacity is known for %s. --link-capacity fills one in.",
               counted(out, missing, "link"));
    if (model->class_count == 0)
        bullet(out, "There is no traffic. Give a table with --traffic, or make synthetic demand "
                    "with --gravity.");
    else
        bullet(out, "The traffic has a mean load of %s in all, on %s.",
               rate_text(out, total_load(model)), counted(out, network->flow_count, "path"));
    if (model->class_count > 0 && isnan(model->classes[model->class_count - 1].beta))
        bullet(
            out,
            model->history
                ? "Without --mix, only rough figures of overflow can be given."
                : "The demands have only loads. Other commands need --rate and --beta, or --mix.");
}

static void write_nodes(struct report *out, const buftail_model *model) {
    static const struct column columns[] = {{"Node", COLUMN_NAME},
                                            {"Id", COLUMN_NAME},
                                            {"Links", COLUMN_NUMBER},
                                            {"Capacity", COLUMN_NUMBER},
                                            {0}};
    int *degrees;
    if (!ARENA_ARRAY(out->ctx, &out->arena, degrees, model->node_count))
        return;
    for (int i = 0; i < model->link_count; i++) {
        degrees[model->links[i].from]++;
        degrees[model->links[i].to]++;
    }
    struct listing listing = listing_begin(out, "Nodes:", columns);
    for (int i = 0; i < listing_rows(&listing, model->node_count, INFO_ROWS); i++) {
        const struct node *node = &model->nodes[i];
        cell(&listing, node->name);
        cell(&listing, node->id);
        cell(&listing, phrase(out, "%d", degrees[i]));
        cell(&listing, isfinite(node->capacity) ? rate_text(out, node->capacity) : "");
    }
    listing_end(&listing);
}

static int compare_utilisations(const void *first, const void *second) {
    const struct queue *a = *(const struct queue *const *)first;
    const struct queue *b = *(const struct queue *const *)second;
    int sign = order_of(b->load / b->capacity, a->load / a->capacity);
    return sign ? sign : (int)(a - b);
}

/* "50 ms (62.5 MB)" or "32 MB (25.6 ms)": as it was given, and then the other way. */
static const char *queue_buffer_text(struct report *out, const buftail_model *model,
                                     const struct queue *queue) {
    if (isinf(queue->buffer))
        return "inf";
    bool is_time = queue->link == NONE ? model->nodes[queue->node].buffer_is_time
                                       : model->links[queue->link].buffer_is_time;
    struct buffer_size forms[] = {{queue->buffer, false}, {queue->buffer / queue->capacity, true}};
    return phrase(out, "%s (%s)", format_buffer(forms[is_time]).text,
                  format_buffer(forms[!is_time]).text);
}

static void write_queues(struct report *out, const struct network *network) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},  {"Capacity", COLUMN_NUMBER}, {"Mean rate", COLUMN_NUMBER},
        {"Load", COLUMN_NUMBER}, {"Buffer", COLUMN_NUMBER},   {0}};
    const struct queue **queues;
    if (!ARENA_ARRAY(out->ctx, &out->arena, queues, network->queue_count))
        return;
    bool buffered = false;
    for (int i = 0; i < network->named_count; i++) {
        queues[i] = &network->queues[i];
        buffered = buffered || isfinite(queues[i]->buffer);
    }
    qsort(queues, (size_t)network->named_count, sizeof *queues, compare_utilisations);
    bool loaded = network->flow_count > 0;
    struct listing listing =
        listing_begin(out, loaded ? "Queues, busiest first:" : "Queues:", columns);
    for (int i = 0; i < listing_rows(&listing, network->named_count, INFO_ROWS); i++) {
        cell(&listing, queues[i]->name);
        const char *capacity = rate_text(out, queues[i]->capacity);
        cell(&listing, queues[i]->members > 1 ? phrase(out, "%d x %s", queues[i]->members, capacity)
                                              : capacity);
        cell(&listing, loaded ? rate_text(out, queues[i]->load) : "");
        cell(&listing, loaded ? percent_text(out, queues[i]->load / queues[i]->capacity) : "");
        cell(&listing, buffered ? queue_buffer_text(out, network->model, queues[i]) : "");
    }
    listing_end(&listing);
}

static const char *way_text(struct report *out, const buftail_model *model,
                            const struct traffic_class *traffic) {
    if (traffic->route_length > 0)
        return nodes_text(out, model, traffic->route, traffic->route_length);
    return phrase(out, "shortest from %s to %s", model->nodes[traffic->source].name,
                  model->nodes[traffic->target].name);
}

static void write_classes(struct report *out, const buftail_model *model) {
    static const struct column columns[] = {
        {"Class", COLUMN_NAME},      {"Rate", COLUMN_NUMBER},    {"Mean rate", COLUMN_NUMBER},
        {"Beta", COLUMN_NUMBER},     {"Sources", COLUMN_NUMBER}, {"Transport", COLUMN_NAME},
        {"Priority", COLUMN_NUMBER}, {"Route", COLUMN_TEXT},     {0}};
    struct listing listing = listing_begin(out, "Traffic classes:", columns);
    for (int i = 0; i < listing_rows(&listing, model->class_count, INFO_ROWS); i++) {
        const struct traffic_class *traffic = &model->classes[i];
        cell(&listing, traffic->name);
        cell(&listing, isnan(traffic->rate) ? "" : rate_text(out, traffic->rate));
        cell(&listing, rate_text(out, traffic->load));
        cell(&listing, isnan(traffic->beta) ? "" : number_text(out, traffic->beta));
        cell(&listing, traffic->sources > 0 ? number_text(out, (double)traffic->sources) : "");
        cell(&listing, traffic->service.is_elastic ? "tcp" : "");
        cell(&listing,
             traffic->service.priority ? number_text(out, traffic->service.priority) : "");
        cell(&listing, way_text(out, model, traffic));
    }
    listing_end(&listing);
}

static void write_table(struct report *out, const void *data) {
    const struct network *network = data;
    write_model_summary(out, network);
    write_remarks(out, network);
    write_coverage(out, network->model);
    write_nodes(out, network->model);
    write_queues(out, network);
    write_classes(out, network->model);
}

static void put_totals(struct json root, const struct network *network) {
    const buftail_model *model = network->model;
    put_model_summary(root, model);
    put_count(root, "nodes", model->node_count);
    put_count(root, "links", model->link_count);
    put_count(root, "queues", network->named_count);
    put_count(root, "classes", model->class_count);
    put_count(root, "paths", network->flow_count);
    put_count(root, "links_without_capacity", links_without_capacity(model));
    put_number(root, "load", total_load(model));
}

static void write_json(struct json root, const void *data) {
    const struct network *network = data;
    const buftail_model *model = network->model;
    put_totals(root, network);
    put_coverage(root, model);
    struct json nodes = put_list(root, "node_list");
    for (int i = 0; i < model->node_count; i++) {
        struct json node = put_object(nodes, NULL);
        put_text(node, "name", model->nodes[i].name);
        put_text(node, "id", model->nodes[i].id);
    }
    struct json queues = put_list(root, "queue_list");
    for (int i = 0; i < network->named_count; i++) {
        struct json queue = put_object(queues, NULL);
        put_text(queue, "name", network->queues[i].name);
        put_number(queue, "capacity", network->queues[i].capacity);
        put_number(queue, "load", network->queues[i].load);
        put_members(queue, network, i);
        put_number(queue, "buffer", network->queues[i].buffer);
    }
}

static const struct csv_column total_columns[] = {{.title = "file", .path = "model.file"},
                                                  {.title = "nodes"},
                                                  {.title = "links"},
                                                  {.title = "queues"},
                                                  {.title = "classes"},
                                                  {.title = "paths"},
                                                  {.title = "links_without_capacity"},
                                                  {.title = "load"},
                                                  {0}};

static void write_csv(struct report *out, const void *data) {
    struct csv_table table = csv_table_begin(out, total_columns);
    put_totals(next_row(&table), data);
    csv_table_end(&table);
}

static void write_model(struct report *out, const void *data) { write_graphml(out, data, NULL); }

static void free_network(void *data) { network_free(data); }

const struct result_kind info_kind = {
    .command = "info",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_network,
    .other_formats = (const struct named_format[]){{"graphml", write_model}, {0}},
};
