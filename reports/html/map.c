#include "reports/html/map.h"

#include "reports/html/positions.h"

#include <string.h>

/* A network, with the place of each of its nodes in the drawing. */
struct drawn_network {
    const struct network *network;
    int *places;
};

static int same_node(const buftail_model *model, const char *name) {
    int node = model_match_node(model, name, strlen(name));
    return node != NONE && strcmp(model->nodes[node].name, name) == 0 ? node : NONE;
}

/* Nodes that the model drawn first has as well keep their place. */
static bool add_network(struct report *out, struct drawing *drawing, struct drawn_network *drawn,
                        const buftail_model *first) {
    const buftail_model *model = drawn->network->model;
    if (!ARENA_ARRAY(out->ctx, &out->arena, drawn->places, model->node_count))
        return false;
    for (int i = 0; i < model->node_count; i++) {
        drawn->places[i] = first ? same_node(first, model->nodes[i].name) : NONE;
        if (drawn->places[i] == NONE) {
            drawn->places[i] = drawing->place_count;
            drawing->places[drawing->place_count++].node = &model->nodes[i];
        }
    }
    for (const struct link *link = model->links; link < model->links + model->link_count; link++) {
        struct line line = {drawn->places[link->from], drawn->places[link->to]};
        if (!first || line.from >= first->node_count || line.to >= first->node_count)
            drawing->lines[drawing->line_count++] = line;
    }
    return true;
}

static void put_places(struct json root, const struct drawing *drawing) {
    struct json list = put_list(root, "nodes");
    for (int i = 0; i < drawing->place_count; i++) {
        struct json node = put_object(list, NULL);
        put_text(node, "name", drawing->places[i].node->name);
        put_number(node, "x", drawing->places[i].x);
        put_number(node, "y", drawing->places[i].y);
        put_flag(node, "given", drawing->places[i].given);
    }
}

static void put_nodes(struct json object, struct drawn_network drawn) {
    const buftail_model *model = drawn.network->model;
    struct json list = put_list(object, "nodes");
    for (int i = 0; i < model->node_count; i++) {
        struct json node = put_object(list, NULL);
        put_count(node, "node", drawn.places[i]);
        put_flag(node, "failed", model->nodes[i].failed);
    }
}

static void put_links(struct json object, struct drawn_network drawn) {
    const buftail_model *model = drawn.network->model;
    struct json list = put_list(object, "links");
    for (int i = 0; i < model->link_count; i++) {
        struct json link = put_object(list, NULL);
        put_count(link, "from", drawn.places[model->links[i].from]);
        put_count(link, "to", drawn.places[model->links[i].to]);
        put_flag(link, "directed", model->links[i].directed);
        put_flag(link, "failed", model->links[i].failed);
    }
}

static void put_queues(struct json object, struct drawn_network drawn) {
    struct json list = put_list(object, "queues");
    for (int i = 0; i < drawn.network->queue_count; i++) {
        const struct queue *queue = &drawn.network->queues[i];
        if (queue->failed)
            continue;
        struct json item = put_object(list, NULL);
        put_text(item, "name", queue->name);
        put_count(item, "node", drawn.places[queue->node]);
        if (queue->link != NONE)
            put_count(item, "link", queue->link);
    }
}

static bool make_room(struct report *out, struct drawing *drawing, const buftail_model *model,
                      const buftail_model *other) {
    return ARENA_ARRAY(out->ctx, &out->arena, drawing->places,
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
    put_places(root, &drawing);
    struct json list = put_list(root, "networks");
    for (size_t i = 0; i < COUNT_OF(sides) && sides[i].network; i++) {
        struct json object = put_object(list, NULL);
        put_nodes(object, sides[i]);
        put_links(object, sides[i]);
        put_queues(object, sides[i]);
    }
}
