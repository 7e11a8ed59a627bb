#include "studies/optimize/move_pairs.h"

void move_pairs_start(struct move_pairs *pairs, const struct strain_sheet *sheet, int queue_count) {
    pairs->queue_count = pairs->single_count = 0;
    pairs->last_peak = 0;
    for (int q = 0; q < queue_count; q++) {
        double level = exp(sheet->queues[q].strain.smooth);
        if (pairs->queue_count == WATCHED_QUEUES && level <= pairs->levels[WATCHED_QUEUES - 1])
            continue;
        int at = pairs->queue_count < WATCHED_QUEUES ? pairs->queue_count++ : WATCHED_QUEUES - 1;
        for (; at > 0 && pairs->levels[at - 1] < level; at--) {
            pairs->queues[at] = pairs->queues[at - 1];
            pairs->levels[at] = pairs->levels[at - 1];
        }
        pairs->queues[at] = q;
        pairs->levels[at] = level;
    }
}

void move_pairs_add(struct move_pairs *pairs, const struct strain_sheet *sheet,
                    const struct variable_value *changes, int count) {
    struct single_move single = {.count = count};
    bool matters = false;
    for (int i = 0; i < sheet->trial_count; i++) {
        double level = exp(sheet->trial[i].strain.smooth);
        int at = 0;
        while (at < pairs->queue_count && pairs->queues[at] != sheet->trial[i].queue)
            at++;
        if (at == pairs->queue_count && level >= pairs->levels[0])
            return;
        if (at < pairs->queue_count)
            single.rises[at] = level - pairs->levels[at];
        matters |= at < pairs->queue_count;
    }
    for (int i = 0; i < count; i++)
        single.changes[i] = changes[i];
    if (matters)
        pairs->singles[pairs->single_count++] = single;
}

static bool share_a_variable(const struct single_move *a, const struct single_move *b) {
    for (int i = 0; i < a->count; i++)
        for (int k = 0; k < b->count; k++)
            if (a->changes[i].variable == b->changes[k].variable)
                return true;
    return false;
}

/* It stops adding up once the peak has reached `enough`. */
static double predicted_peak(const struct move_pairs *pairs, const struct single_move *a,
                             const struct single_move *b, double enough) {
    double peak = 0;
    for (int at = 0; at < pairs->queue_count && peak < enough; at++) {
        double level = pairs->levels[at] + a->rises[at] + b->rises[at];
        peak = level > peak ? level : peak;
    }
    return peak;
}

int move_pairs_next(struct move_pairs *pairs, struct variable_value *changes) {
    const struct single_move *end = pairs->singles + pairs->single_count, *best[2] = {NULL, NULL};
    double least = pairs->levels[0];
    for (const struct single_move *a = pairs->singles; a < end; a++)
        for (const struct single_move *b = pairs->singles; a->rises[0] < 0 && b < end; b++) {
            double peak = predicted_peak(pairs, a, b, least);
            if (peak < least && overloads(peak, pairs->last_peak) && !share_a_variable(a, b)) {
                least = peak;
                best[0] = a;
                best[1] = b;
            }
        }
    pairs->last_peak = least;
    int count = 0;
    for (int side = 0; side < 2 && best[side]; side++)
        for (int i = 0; i < best[side]->count; i++)
            changes[count++] = best[side]->changes[i];
    return count;
}
