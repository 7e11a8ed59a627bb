/* A node's name is its label where no other node has it, and otherwise includes or is its id. */
#include "topology/import/importer.h"

#include <string.h>

/* What claims a name. */
enum { ONLY_AN_ID, ONE_LABEL, SEVERAL_LABELS };

static const char *plain_name(const struct node *node) {
    return node->label ? node->label : node->id;
}

static bool note_claims(buftail_context *ctx, const struct node *nodes, int count,
                        struct name_index *claims) {
    for (int n = 0; n < count; n++) {
        int *place = name_index_place(ctx, claims, plain_name(&nodes[n]));
        if (!place)
            return false;
        if (nodes[n].label)
            *place = *place == NONE || *place == ONLY_AN_ID ? ONE_LABEL : SEVERAL_LABELS;
        else if (*place == NONE)
            *place = ONLY_AN_ID;
    }
    return true;
}

/* A unique label wins over another node's id. "Paris (7)" could itself be a label; then the id is
 * added again. */
static bool name_node(buftail_context *ctx, buftail_model *model, struct name_index *claims,
                      struct node *node) {
    node->name = plain_name(node);
    bool one_label = name_index_find(claims, node->name, strlen(node->name)) == ONE_LABEL;
    if (node->label ? one_label || strcmp(node->label, node->id) == 0 : !one_label)
        return true;
    for (;;) {
        node->name = arena_format(ctx, &model->arena, "%s (%s)", node->name, node->id);
        int *place = node->name ? name_index_place(ctx, claims, node->name) : NULL;
        if (!place)
            return false;
        if (*place == NONE) {
            *place = ONLY_AN_ID;
            return true;
        }
    }
}

bool append_named_nodes(buftail_context *ctx, buftail_model *model, struct node *nodes, int count) {
    struct name_index claims = {.normalises = true};
    bool appended = note_claims(ctx, nodes, count, &claims);
    for (int n = 0; appended && n < count; n++)
        appended =
            name_node(ctx, model, &claims, &nodes[n]) && model_append_node(ctx, model, &nodes[n]);
    name_index_free(&claims);
    return appended;
}
