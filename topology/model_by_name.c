/* Nodes and links that a program adds by name, with the checks that a reader would make. */
#include "support/words.h"
#include "topology/model.h"

#include <math.h>
#include <string.h>

static bool check_capacity(buftail_context *ctx, double capacity) {
    return capacity > 0 ||
           fail(ctx, BUFTAIL_BAD_INPUT,
                "the capacity %g is not positive; pass INFINITY for no queue", capacity);
}

bool model_add_node(buftail_context *ctx, buftail_model *model, const char *name, double capacity) {
    if (!name || !*name)
        return fail(ctx, BUFTAIL_BAD_INPUT, "a node needs a name");
    size_t length = strlen(name);
    if (utf8_length(name, length) != length)
        return fail(ctx, BUFTAIL_BAD_INPUT, "a node's name must be UTF-8");
    int other = model_match_node(model, name, length);
    if (other != NONE && strcmp(model->nodes[other].name, name) == 0)
        return fail(ctx, BUFTAIL_BAD_INPUT, "there is already a node named '%s'", name);
    if (!check_capacity(ctx, capacity))
        return false;
    struct node node = {.capacity = capacity, .buffer = INFINITY};
    node.id = node.name = arena_text(ctx, &model->arena, name, length);
    return node.name && model_append_node(ctx, model, &node);
}

bool model_add_link(buftail_context *ctx, buftail_model *model, const char *from, const char *to,
                    double capacity, bool directed) {
    if (!from || !to)
        return fail(ctx, BUFTAIL_BAD_INPUT, "a link needs two nodes");
    struct link link = {
        .directed = directed, .capacity = capacity, .buffer = INFINITY, .weight = 1};
    link.from = model_find_node(ctx, model, from, link.origin);
    link.to = model_find_node(ctx, model, to, link.origin);
    if (link.from == NONE || link.to == NONE)
        return false;
    if (link.from == link.to)
        return fail(ctx, BUFTAIL_BAD_INPUT, "a link cannot join '%s' to itself", from);
    return check_capacity(ctx, capacity) && model_append_link(ctx, model, &link);
}
