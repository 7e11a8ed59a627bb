#include "topology/scenario/replace.h"

#include "support/containers/child_index.h"
#include "support/containers/name_list.h"
#include "topology/read.h"
#include "topology/session_rates.h"
#include "topology/traffic/traffic.h"

#include <math.h>
#include <string.h>

/* The baseline's classes on their way to another network. */
struct transfer {
    buftail_context *ctx;
    const buftail_model *baseline;
    buftail_model *model;
    int *nodes;               /* the new index of each of the baseline's, or NONE until needed */
    struct child_index steps; /* the pairs of nodes that a link leads between */
    struct name_list missing;
};

void model_drop_traffic(buftail_model *model) {
    name_index_free(&model->class_index);
    model->class_index = (struct name_index){0};
    model->class_count = 0;
    model->gravity = 0;
    model->history = NULL;
    model->is_measured = false;
}

/* Ids are not compared: programs number nodes afresh when they save a file. */
static int move_node(struct transfer *transfer, int old) {
    buftail_model *model = transfer->model;
    const char *name = transfer->baseline->nodes[old].name;
    int *node = &transfer->nodes[old];
    if (*node == NONE)
        *node = model_match_node(model, name, strlen(name));
    if (*node != NONE)
        return *node;
    struct node gone = {.id = name, .name = name, .capacity = NAN, .failed = true};
    name_list_add(&transfer->missing, "'%s'", name);
    if (model_append_node(transfer->ctx, model, &gone))
        *node = model->node_count - 1;
    return *node;
}

static bool note_step(struct transfer *transfer, int from, int to) {
    return child_index_add(transfer->ctx, &transfer->steps, from, to) != NONE;
}

static bool note_links(struct transfer *transfer) {
    for (int l = 0; l < transfer->model->link_count; l++) {
        const struct link *link = &transfer->model->links[l];
        if (!note_step(transfer, link->from, link->to) ||
            (!link->directed && !note_step(transfer, link->to, link->from)))
            return false;
    }
    return true;
}

static bool provide_step(struct transfer *transfer, int from, int to) {
    buftail_model *model = transfer->model;
    struct link gone = {
        .from = from, .to = to, .directed = true, .failed = true, .capacity = NAN, .weight = 1};
    return child_index_find(&transfer->steps, from, to) != NONE ||
           (note_step(transfer, from, to) && model_append_link(transfer->ctx, model, &gone));
}

static bool move_class(struct transfer *transfer, struct traffic_class moved) {
    int *route;
    if (!ARENA_ARRAY(transfer->ctx, &transfer->model->arena, route, moved.route_length))
        return false;
    for (int step = 0; step < moved.route_length; step++) {
        route[step] = move_node(transfer, moved.route[step]);
        if (route[step] == NONE ||
            (step > 0 && !provide_step(transfer, route[step - 1], route[step])))
            return false;
    }
    moved.route = route;
    moved.source = move_node(transfer, moved.source);
    moved.target = move_node(transfer, moved.target);
    return keep_going(transfer->ctx) && model_add_class(transfer->ctx, transfer->model, &moved);
}

static bool move_traffic(buftail_context *ctx, const buftail_model *baseline,
                         buftail_model *model) {
    struct transfer transfer = {.ctx = ctx, .baseline = baseline, .model = model};
    bool moved = ARENA_ARRAY(ctx, &model->arena, transfer.nodes, baseline->node_count) &&
                 note_links(&transfer);
    for (int n = 0; moved && n < baseline->node_count; n++)
        transfer.nodes[n] = NONE;
    for (int c = 0; moved && c < baseline->class_count; c++)
        moved = move_class(&transfer, baseline->classes[c]);
    child_index_free(&transfer.steps);
    if (moved && transfer.missing.count > 0)
        warn_at(ctx, (struct origin){.file = model->path},
                "the traffic uses nodes that this network lacks: %s",
                name_list_text(&transfer.missing, "and"));
    model->gravity = baseline->gravity;
    model->history = baseline->history;
    model->busiest_slot = baseline->busiest_slot;
    model->single_path |= baseline->single_path;
    return moved;
}

static bool replace_traffic(buftail_context *ctx, buftail_model *model, const char *path,
                            const struct model_request *reading) {
    model_drop_traffic(model);
    struct traffic_builder *builder = traffic_builder_open(ctx, model, &reading->traffic);
    bool added = builder && traffic_add_file(builder, path);
    traffic_builder_close(builder);
    return added &&
           (isnan(reading->cap_rates) || cap_session_rates(ctx, model, reading->cap_rates, 0));
}

static bool supply_traffic(buftail_context *ctx, const buftail_model *baseline,
                           buftail_model *model, const struct model_request *reading) {
    if (model->class_count == 0)
        return move_traffic(ctx, baseline, model);
    if (reading->traffic_path || !isnan(reading->gravity))
        warn_at(ctx, (struct origin){.file = model->path},
                "this network has traffic of its own, which replaces the baseline's");
    return true;
}

buftail_model *model_with_files(buftail_context *ctx, const buftail_model *baseline,
                                const char *network_path, const char *traffic_path,
                                const struct model_request *reading) {
    struct model_request alone = *reading;
    alone.traffic_path = NULL;
    alone.gravity = NAN;
    alone.history = (struct history_request){0};
    buftail_model *model =
        network_path ? model_load(ctx, network_path, &alone) : model_copy(ctx, baseline);
    if (!model)
        return NULL;
    if (traffic_path ? replace_traffic(ctx, model, traffic_path, reading)
                     : !network_path || supply_traffic(ctx, baseline, model, reading))
        return model;
    buftail_model_free(model);
    return NULL;
}
