/* A node's name is its label where no other node has it, and otherwise includes or is its id. */
#include "topology/graphml/importer.h"

#include <string.h>

static const char *plain_name(const struct node *node) {
    return node->label ? node->label : node->id;
}

/* Counts the nodes that would have each plain name, less 1. */
static bool count_names(buftail_context *ctx, const struct node *nodes, int count,
                        struct name_index *repeats) {
    for (int n = 0; n < count; n++) {
        int *place = name_index_place(ctx, repeats, plain_name(&nodes[n]));
        if (!place)
            return false;
        (*place)++;
    }
    return true;
}

/* "Paris (7)" could itself be a label; then the id is added again. */
static bool name_node(buftail_context *ctx, buftail_model *model, struct name_index *repeats,
                      struct node *node) {
    node->name = plain_name(node);
    if (!node->label || strcmp(node->label, node->id) == 0 ||
        name_index_find(repeats, node->name, strlen(node->name)) == 0)
        return true;
    for (;;) {
        node->name = arena_format(ctx, &model->arena, "%s (%s)", node->name, node->id);
        int *place = node->name ? name_index_place(ctx, repeats, node->name) : NULL;
        if (!place || (*place)++ == NONE)
            return place != NULL;
    }
}

bool append_named_nodes(buftail_context *ctx, buftail_model *model, struct node *nodes, int count) {
    struct name_index repeats = {0};
    bool appended = count_names(ctx, nodes, count, &repeats);
    for (int n = 0; appended && n < count; n++)
        appended =
            name_node(ctx, model, &repeats, &nodes[n]) && model_append_node(ctx, model, &nodes[n]);
    name_index_free(&repeats);
    return appended;
}
