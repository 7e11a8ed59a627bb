#include "evaluate/states/availability_change.h"

#include "support/order.h"
#include "topology/states/visit.h"

#include <stdlib.h>
#include <string.h>

/* Smaller changes, as a share of the downtime, come from looking at other states. */
static const double LEAST_CHANGE = 0.01;

static double difference(struct changed_pair pair) {
    return fabs(pair.after->unavailable.value - pair.before->unavailable.value);
}

static bool figures_differ(struct figure before, struct figure after) {
    return (before.low > after.high || after.low > before.high) &&
           fabs(after.value - before.value) > LEAST_CHANGE * before.value;
}

static int most_changed_first(const void *left, const void *right) {
    const struct changed_pair *a = left, *b = right;
    int sign = order_of(without_noise(difference(*b)), without_noise(difference(*a)));
    return sign ? sign : (int)(a->after - b->after);
}

static int same_node(const buftail_model *from, int node, const buftail_model *to) {
    const char *name = from->nodes[node].name;
    return model_match_node(to, name, strlen(name));
}

static bool match_pairs(buftail_context *ctx, struct availability_change *change) {
    const struct availability *before = &change->before, *after = &change->after;
    struct child_index index = {0};
    for (int p = 0; p < before->pair_count; p++)
        child_index_add(ctx, &index, before->pairs[p].source, before->pairs[p].target);
    change->pairs = allocate(ctx, (size_t)after->pair_count, sizeof *change->pairs);
    for (int p = 0; keep_going(ctx) && p < after->pair_count; p++) {
        const struct pair_availability *pair = &after->pairs[p];
        int source = same_node(after->network->model, pair->source, before->network->model),
            target = same_node(after->network->model, pair->target, before->network->model);
        int old = source == NONE ? NONE : child_index_find(&index, source, target);
        if (old != NONE && (figures_differ(before->pairs[old].unavailable, pair->unavailable) ||
                            figures_differ(before->pairs[old].cut_off, pair->cut_off)))
            change->pairs[change->pair_count++] = (struct changed_pair){&before->pairs[old], pair};
    }
    child_index_free(&index);
    if (change->pair_count > 0)
        qsort(change->pairs, (size_t)change->pair_count, sizeof *change->pairs, most_changed_first);
    return keep_going(ctx);
}

bool compare_availability(buftail_context *ctx, const struct network *before,
                          const struct network *after, const struct evaluation_request *request,
                          struct availability_change *change) {
    return find_availability(ctx, before, request, &change->before) &&
           find_availability(ctx, after, request, &change->after) && match_pairs(ctx, change);
}

void availability_change_free(struct availability_change *change) {
    free(change->pairs);
    availability_free(&change->after);
    availability_free(&change->before);
}
