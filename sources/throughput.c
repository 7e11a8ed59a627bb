#include "sources/throughput.h"

#include "support/order.h"

#include <stdlib.h>

struct slowed_class {
    double share;
    int traffic;
};

static int slowest_first(const void *left, const void *right) {
    const struct slowed_class *a = left, *b = right;
    int sign = order_of(a->share, b->share);
    return sign ? sign : a->traffic - b->traffic;
}

int *rank_by_slowdown(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                      const struct throughput *throughputs, int *count) {
    struct slowed_class *slowed = allocate(ctx, (size_t)model->class_count, sizeof *slowed);
    int *ranking = NULL;
    *count = 0;
    for (int c = 0; slowed && throughputs && c < model->class_count; c++)
        if (has_throughput(&throughputs[c]))
            slowed[(*count)++] =
                (struct slowed_class){throughputs[c].rate / model->classes[c].rate, c};
    if (slowed && ARENA_ARRAY(ctx, arena, ranking, *count)) {
        qsort(slowed, (size_t)*count, sizeof *slowed, slowest_first);
        for (int i = 0; i < *count; i++)
            ranking[i] = slowed[i].traffic;
    }
    free(slowed);
    return ranking;
}
