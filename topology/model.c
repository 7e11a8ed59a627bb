#include "topology/model.h"

#include "support/words.h"
#include "topology/size_limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In the loose index, the value of a key that several nodes share. */
enum { AMBIGUOUS = -2 };

buftail_model *model_new(buftail_context *ctx) {
    buftail_model *model = allocate(ctx, 1, sizeof *model);
    if (model)
        model->loose_node_index.ignores_case = true;
    return model;
}

void buftail_model_free(buftail_model *model) {
    if (!model)
        return;
    name_index_free(&model->node_index);
    name_index_free(&model->loose_node_index);
    name_index_free(&model->class_index);
    free(model->nodes);
    free(model->links);
    free(model->classes);
    arena_free(&model->arena);
    free(model);
}

static void *copy_items(buftail_context *ctx, const void *items, int count, size_t size,
                        size_t *room) {
    *room = (size_t)count;
    void *copy = allocate(ctx, *room, size);
    if (copy && count)
        memcpy(copy, items, *room * size);
    return copy;
}

buftail_model *model_copy(buftail_context *ctx, const buftail_model *model) {
    buftail_model *copy = allocate(ctx, 1, sizeof *copy);
    if (!copy)
        return NULL;
    *copy = *model;
    copy->arena = (struct arena){0};
    copy->node_index.borrowed = copy->loose_node_index.borrowed = copy->class_index.borrowed = true;
    copy->nodes =
        copy_items(ctx, model->nodes, model->node_count, sizeof *model->nodes, &copy->node_room);
    copy->links =
        copy_items(ctx, model->links, model->link_count, sizeof *model->links, &copy->link_room);
    copy->classes = copy_items(ctx, model->classes, model->class_count, sizeof *model->classes,
                               &copy->class_room);
    if (copy->nodes && copy->links && copy->classes)
        return copy;
    buftail_model_free(copy);
    return NULL;
}

static bool index_loosely(buftail_context *ctx, buftail_model *model, const char *key, int node) {
    int *place = name_index_place(ctx, &model->loose_node_index, key);
    if (place)
        *place = *place == NONE || *place == node ? node : AMBIGUOUS;
    return place != NULL;
}

/* A name displaces another node's id, so that every name in a report is valid input. */
static bool index_node(buftail_context *ctx, buftail_model *model, const struct node *node,
                       int index) {
    int *place = name_index_place(ctx, &model->node_index, node->id);
    if (place && *place == NONE)
        *place = index;
    place = place ? name_index_place(ctx, &model->node_index, node->name) : NULL;
    if (!place)
        return false;
    *place = index;
    return index_loosely(ctx, model, node->name, index) &&
           index_loosely(ctx, model, node->id, index) &&
           (!node->label || index_loosely(ctx, model, node->label, index));
}

int model_match_node(const buftail_model *model, const char *name, size_t length) {
    int node = name_index_find(&model->node_index, name, length);
    if (node == NONE)
        node = name_index_find(&model->loose_node_index, name, length);
    return node == AMBIGUOUS ? NONE : node;
}

int model_match_class(const buftail_model *model, const char *name) {
    return name_index_find(&model->class_index, name, strlen(name));
}

bool model_has_sessions(const buftail_model *model) {
    for (int c = 0; c < model->class_count; c++)
        if (isnan(model->classes[c].beta))
            return false;
    return true;
}

bool model_check_sessions(buftail_context *ctx, const buftail_model *model) {
    return model_has_sessions(model) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "the %s do not say what sessions they are made of; give --rate and --beta (such as "
                "10M and 0.5), or --mix FILE%s",
                model->history ? "readings" : "demands",
                model->history ? ". Only overflow can be estimated without them" : "");
}

bool model_has_directed_link(const buftail_model *model) {
    for (int l = 0; l < model->link_count; l++)
        if (model->links[l].directed)
            return true;
    return false;
}

bool has_failed_parts(const buftail_model *model) {
    bool any = false;
    for (int l = 0; l < model->link_count; l++)
        any |= model->links[l].failed || model->links[l].failed_members;
    for (int n = 0; n < model->node_count; n++)
        any |= model->nodes[n].failed;
    return any;
}

struct downtime risk_group_downtime(const buftail_model *model, const char *group) {
    for (int g = 0; g < model->risk_group_count; g++)
        if (strcmp(model->risk_groups[g].name, group) == 0)
            return model->risk_groups[g].downtime;
    return (struct downtime){0};
}

bool model_append_node(buftail_context *ctx, buftail_model *model, const struct node *added) {
    if (model->node_count == MOST_NODES)
        return fail_too_many(ctx, added->origin, MOST_NODES, "nodes");
    if (!RESERVE(ctx, model->nodes, model->node_room, model->node_count + 1))
        return false;
    int index = model->node_count++;
    model->nodes[index] = *added;
    return index_node(ctx, model, added, index);
}

bool model_append_link(buftail_context *ctx, buftail_model *model, const struct link *added) {
    if (model->link_count == MOST_LINKS)
        return fail_too_many(ctx, added->origin, MOST_LINKS, "links");
    if (!RESERVE(ctx, model->links, model->link_room, model->link_count + 1))
        return false;
    model->links[model->link_count++] = *added;
    return true;
}

bool model_add_class(buftail_context *ctx, buftail_model *model,
                     const struct traffic_class *added) {
    if (model->class_count == MOST_CLASSES)
        return fail_too_many(ctx, added->origin, MOST_CLASSES, "traffic classes");
    if (!RESERVE(ctx, model->classes, model->class_room, model->class_count + 1))
        return false;
    int *place = name_index_place(ctx, &model->class_index, added->name);
    if (!place)
        return false;
    *place = model->class_count;
    model->classes[model->class_count++] = *added;
    return true;
}
