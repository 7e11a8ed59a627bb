#include "studies/fit/flows.h"

#include "support/memory.h"
#include "support/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Clocks of whole seconds may put a piece's start this much before the last one's end. */
#define CLOCK_SLACK 1.001
/* Past the usual inactive timeouts, a silence is the end of a flow. */
#define LONGEST_PAUSE 30.0

struct keyed_piece {
    uint64_t key;
    double start;
    size_t flow;
};

static int by_key_and_start(const void *left, const void *right) {
    const struct keyed_piece *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->start != b->start ? order_of(a->start, b->start)
                                : order_of((double)a->flow, (double)b->flow);
}

static double pause_between(const struct observed_flow *earlier,
                            const struct observed_flow *later) {
    return later->start - earlier->start - earlier->duration;
}

/* Records that overlap are not of one flow: their key, such as that of a tunnel, is shared. */
static bool overlap(const struct observed_flow *flows, const struct keyed_piece *pieces,
                    size_t count) {
    size_t overlaps = 0;
    for (size_t i = 1; i < count; i++)
        overlaps +=
            pause_between(&flows[pieces[i - 1].flow], &flows[pieces[i].flow]) < -CLOCK_SLACK;
    return overlaps > count / 20;
}

/* No exporter cuts more often than each second. The pause is at most that between two packets. */
static bool continues(const struct observed_flow *earlier, const struct observed_flow *later) {
    double pause = pause_between(earlier, later);
    return earlier->duration >= 1 && later->start > earlier->start && pause >= -CLOCK_SLACK &&
           pause <= fmin(LONGEST_PAUSE, fmax(CLOCK_SLACK, earlier->duration / 4));
}

/* A piece that is joined to an earlier one gets a negative duration. */
static void join_run(struct observed_flow *flows, const struct keyed_piece *pieces, size_t count,
                     struct joining *joining) {
    struct observed_flow *whole = &flows[pieces[0].flow], last = *whole;
    for (size_t i = 1; i < count; i++) {
        struct observed_flow *next = &flows[pieces[i].flow];
        bool joins = continues(&last, next);
        joining->pieces += joins;
        joining->period += joins ? last.duration : 0;
        last = *next;
        if (!joins) {
            whole = next;
            continue;
        }
        whole->duration =
            fmax(whole->duration, round((next->start - whole->start + next->duration) * 1e6) / 1e6);
        whole->bits += next->bits;
        next->duration = -1;
    }
}

bool join_pieces(buftail_context *ctx, struct flow_list *flows, struct joining *joining) {
    *joining = (struct joining){0, 0};
    if (!flows->keys)
        return true;
    struct keyed_piece *pieces = allocate(ctx, flows->count, sizeof *pieces);
    if (!pieces)
        return false;
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < flows->count; i++)
        if (flows->keys[i] && !isnan(flows->items[i].start))
            pieces[count++] = (struct keyed_piece){flows->keys[i], flows->items[i].start, i};
    free(flows->keys);
    flows->keys = NULL;
    qsort(pieces, count, sizeof *pieces, by_key_and_start);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && pieces[end].key == pieces[first].key)
            end++;
        if (end - first > 1 && !overlap(flows->items, pieces + first, end - first))
            join_run(flows->items, pieces + first, end - first, joining);
    }
    free(pieces);
    for (size_t i = 0; i < flows->count; i++)
        if (flows->items[i].duration >= 0)
            flows->items[kept++] = flows->items[i];
    flows->count = kept;
    joining->period /= fmax(1, (double)joining->pieces);
    return keep_going(ctx);
}

bool sort_by_group(buftail_context *ctx, struct observed_flow *flows, size_t count,
                   size_t group_count, size_t *starts) {
    size_t *next = allocate(ctx, group_count, sizeof *next);
    if (!next)
        return false;
    memset(starts, 0, (group_count + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++)
        starts[flows[i].group + 1]++;
    for (size_t g = 0; g < group_count; g++) {
        next[g] = starts[g];
        starts[g + 1] += starts[g];
    }
    for (size_t g = 0; g < group_count; g++)
        while (next[g] < starts[g + 1]) {
            struct observed_flow moved = flows[next[g]];
            size_t place = next[moved.group]++;
            if (moved.group != g) {
                flows[next[g]] = flows[place];
                flows[place] = moved;
            }
        }
    free(next);
    return true;
}
