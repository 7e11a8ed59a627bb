#include "topology/traffic/route.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ARROWS_IN_NAME = 3, FILTER_BITS = 1024 };

#define UNICODE_ARROW "→"

static int match(const buftail_model *model, const char *start, const char *end) {
    struct span name = span_trim((struct span){start, (size_t)(end - start)});
    return model_match_node(model, name.text, name.length);
}

int find_route_node(buftail_context *ctx, buftail_model *model, struct span name,
                    struct origin where) {
    name = span_trim(name);
    int node = model_match_node(model, name.text, name.length);
    if (node != NONE)
        return node;
    const char *copy = arena_text(ctx, &model->arena, name.text, name.length);
    return copy ? model_find_node(ctx, model, copy, where) : NONE;
}

static size_t arrow_length(const char *text) {
    if (*text != UNICODE_ARROW[0])
        return *text == '>';
    return strncmp(text, UNICODE_ARROW, strlen(UNICODE_ARROW)) == 0 ? strlen(UNICODE_ARROW) : 0;
}

static const char *next_arrow(const char *text) {
    while (*text && !arrow_length(text))
        text++;
    return text;
}

/* Where the name ends if the arrow is "->", "-->" or "=>". */
static const char *before_shaft(const char *start, const char *arrow) {
    while (*arrow && arrow > start && (arrow[-1] == '-' || arrow[-1] == '='))
        arrow--;
    return arrow;
}

/* The node that starts the text, whose name may itself contain arrows. Sets where it ends. */
static int match_step(const buftail_model *model, const char *start, const char **end) {
    *end = next_arrow(start);
    for (int arrows = 0;; arrows++) {
        int node = match(model, start, *end);
        if (node == NONE)
            node = match(model, start, before_shaft(start, *end));
        if (node != NONE || !**end || arrows == MOST_ARROWS_IN_NAME)
            return node;
        *end = next_arrow(*end + arrow_length(*end));
    }
}

static bool refuse_step(buftail_context *ctx, buftail_model *model, const char *route,
                        const char *start, struct origin where) {
    const char *end = before_shaft(start, next_arrow(start));
    struct span name = span_trim((struct span){start, (size_t)(end - start)});
    if (name.length == 0)
        return fail_at(ctx, where, "route '%.200s' has an empty step; write it like 'A > B > C'",
                       route);
    if (start == route && !*end && strpbrk(route, ",;|"))
        return fail_at(
            ctx, where,
            "route '%.200s' is not a node; join a route's nodes with '>', like 'A > B > C'", route);
    find_route_node(ctx, model, name, where);
    return false;
}

/* The filter spares the search for nearly every node that is new. */
static bool is_repeat(const int *nodes, int count, int node, uint64_t *filter) {
    unsigned bit = (unsigned)node % FILTER_BITS;
    uint64_t mask = UINT64_C(1) << bit % 64;
    bool suspect = filter[bit / 64] & mask;
    filter[bit / 64] |= mask;
    for (int i = 0; suspect && i < count; i++)
        if (nodes[i] == node)
            return true;
    return false;
}

static size_t count_steps(const char *text) {
    size_t count = 1;
    for (; *text; text++)
        count += (size_t)(*text == '>') + (size_t)(*text == UNICODE_ARROW[0]);
    return count;
}

/* How many of the last route's nodes start this one too, each with its arrow. */
static int shared_steps(const struct last_route *last, const char *text, size_t length) {
    int low = 0, high = last->arrow_count;
    while (low < high) {
        int middle = (low + high + 1) / 2;
        size_t bytes = last->next_steps[middle - 1];
        if (bytes <= length && memcmp(text, last->text, bytes) == 0)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

bool parse_next_route(buftail_context *ctx, buftail_model *model, const char *text,
                      struct origin where, struct last_route *last, struct traffic_class *routed) {
    uint64_t filter[FILTER_BITS / 64] = {0};
    size_t length = strlen(text);
    int *nodes = NULL;
    int count = shared_steps(last, text, length);
    const char *start = count ? text + last->next_steps[count - 1] : text;
    size_t most = (size_t)count + count_steps(start);
    last->arrow_count = 0;
    if (!ARENA_ARRAY(ctx, &model->arena, nodes, most) ||
        !RESERVE(ctx, last->next_steps, last->step_room, most) ||
        !RESERVE(ctx, last->text, last->text_room, length + 1))
        return false;
    for (int i = 0; i < count; i++) {
        nodes[i] = last->nodes[i];
        is_repeat(nodes, 0, nodes[i], filter);
    }
    for (const char *end = NULL; !end || *end; start = end + arrow_length(end)) {
        int node = match_step(model, start, &end);
        if (node == NONE)
            return refuse_step(ctx, model, text, start, where);
        if (is_repeat(nodes, count, node, filter))
            return fail_at(ctx, where, "route '%.200s' visits '%.200s' twice; remove the loop",
                           text, model->nodes[node].name);
        last->next_steps[count] = (size_t)(end - text) + arrow_length(end);
        nodes[count++] = node;
    }
    memcpy(last->text, text, length + 1);
    last->nodes = routed->route = nodes;
    last->arrow_count = count - 1;
    routed->route_length = count;
    routed->source = nodes[0];
    routed->target = nodes[count - 1];
    return true;
}

void last_route_free(struct last_route *last) {
    free(last->text);
    free(last->next_steps);
}

bool parse_route(buftail_context *ctx, buftail_model *model, const char *text, struct origin where,
                 struct traffic_class *routed) {
    struct last_route none = {.arrow_count = 0};
    bool parsed = parse_next_route(ctx, model, text, where, &none, routed);
    last_route_free(&none);
    return parsed;
}
