#include "reports/html/map.h"

#include "reports/html/layout.h"
#include "reports/html/positions.h"
#include "reports/html/spread.h"
#include "reports/html/tiers.h"

#include <string.h>

/* A network, with the index of each of its nodes in the drawing. */
struct drawn_network {
    const struct network *network;
    int *indices;
};

static int same_node(const buftail_model *model, const char *name) {
    int node = model_match_node(model, name, strlen(name));
    return node != NONE && strcmp(model->nodes[node].name, name) == 0 ? node : NONE;
}

/* Nodes that the model drawn first has as well keep their index. */
static bool add_network(struct report *out, struct drawing *drawing, struct drawn_network *drawn,
                        const buftail_model *first) {
    const buftail_model *model = drawn->network->model;
    if (!ARENA_ARRAY(out->ctx, &out->arena, drawn->indices, model->node_count))
        return false;
    for (int i = 0; i < model->node_count; i++) {
        drawn->indices[i] = first ? same_node(first, model->nodes[i].name) : NONE;
        if (drawn->indices[i] == NONE) {
            drawn->indices[i] = drawing->node_count;
            drawing->nodes[drawing->node_count++].node = &model->nodes[i];
        }
    }
    for (const struct link *link = model->links; link < model->links + model->link_count; link++) {
        struct line line = {drawn->indices[link->from], drawn->indices[link->to]};
        if (!first || line.from >= first->node_count || line.to >= first->node_count)
            drawing->lines[drawing->line_count++] = line;
    }
    for (int c = 0; c < model->class_count; c++)
        if (model->classes[c].source != NONE) {
            drawing->nodes[drawn->indices[model->classes[c].source]].has_traffic = true;
            drawing->nodes[drawn->indices[model->classes[c].target]].has_traffic = true;
        }
    return true;
}

static void put_names(struct json root, const struct drawing *drawing) {
    struct json list = put_list(root, "nodes");
    for (int i = 0; i < drawing->node_count; i++) {
        struct json node = put_object(list, NULL);
        put_text(node, "name", drawing->nodes[i].node->name);
        put_flag(node, "given", drawing->nodes[i].given);
    }
}

static void put_layout(struct json layouts, const char *kind, const struct drawing *drawing) {
    struct json layout = put_object(layouts, NULL);
    put_text(layout, "kind", kind);
    struct json across = put_list(layout, "x"), down = put_list(layout, "y");
    for (int i = 0; i < drawing->node_count; i++) {
        put_number(across, NULL, drawing->nodes[i].x);
        put_number(down, NULL, drawing->nodes[i].y);
    }
}

/* The file's positions if it has any, and a schematic layout. */
static void put_layouts(struct json root, struct drawing *drawing) {
    struct report *out = root.out;
    struct json layouts = put_list(root, "layouts");
    bool any_given = given_count(drawing) > 0, is_tiered;
    if (!spread_nodes(out, drawing))
        return;
    if (any_given)
        put_layout(layouts, commonest_kind(drawing) == POSITION_GEOGRAPHIC ? "geographic" : "drawn",
                   drawing);
    if (!lay_out_tiers(out, drawing, &is_tiered))
        return;
    if (is_tiered || !any_given || (lay_out_schematic(out, drawing) && spread_nodes(out, drawing)))
        put_layout(layouts, is_tiered ? "tiers" : "schematic", drawing);
}

static void put_nodes(struct json object, struct drawn_network drawn) {
    const buftail_model *model = drawn.network->model;
    struct json list = put_list(object, "nodes");
    for (int i = 0; i < model->node_count; i++) {
        struct json node = put_object(list, NULL);
        put_count(node, "node", drawn.indices[i]);
        put_flag(node, "failed", model->nodes[i].failed);
    }
}

static void put_links(struct json object, struct drawn_network drawn) {
    const buftail_model *model = drawn.network->model;
    struct json list = put_list(object, "links");
    for (int i = 0; i < model->link_count; i++) {
        struct json link = put_object(list, NULL);
        put_count(link, "from", drawn.indices[model->links[i].from]);
        put_count(link, "to", drawn.indices[model->links[i].to]);
        put_flag(link, "directed", model->links[i].directed);
        put_flag(link, "failed", model->links[i].failed);
    }
}

static void put_queues(struct json object, struct drawn_network drawn) {
    struct json list = put_list(object, "queues");
    for (int i = 0; i < drawn.network->named_count; i++) {
        const struct queue *queue = &drawn.network->queues[i];
        if (queue->failed)
            continue;
        struct json item = put_object(list, NULL);
        put_text(item, "name", queue->name);
        put_count(item, "node", drawn.indices[queue->node]);
        put_number(item, "capacity", queue->capacity);
        put_number(item, "load", queue->load);
        if (queue->link != NONE)
            put_count(item, "link", queue->link);
    }
}

static bool make_room(struct report *out, struct drawing *drawing, const buftail_model *model,
                      const buftail_model *other) {
    return ARENA_ARRAY(out->ctx, &out->arena, drawing->nodes,
                       model->node_count + other->node_count) &&
           ARENA_ARRAY(out->ctx, &out->arena, drawing->lines,
                       model->link_count + other->link_count);
}

void put_map(struct json root, const struct network *network, const struct network *changed) {
    struct report *out = root.out;
    struct drawn_network sides[] = {{.network = network}, {.network = changed}};
    struct drawing drawing = {0};
    if (!make_room(out, &drawing, network->model, (changed ? changed : network)->model) ||
        !add_network(out, &drawing, &sides[0], NULL) ||
        (changed && !add_network(out, &drawing, &sides[1], network->model)) ||
        !find_positions(out, &drawing))
        return;
    put_names(root, &drawing);
    put_layouts(root, &drawing);
    struct json list = put_list(root, "networks");
    for (size_t i = 0; i < COUNT_OF(sides) && sides[i].network; i++) {
        struct json object = put_object(list, NULL);
        put_nodes(object, sides[i]);
        put_links(object, sides[i]);
        put_queues(object, sides[i]);
    }
}
