#include "studies/optimize/energy.h"

/* Keeps the terms and their sum within the range of a double. */
static const double MOST_POWER = 600;

enum { MOST_STUCK = 100 };

bool sheet_init(buftail_context *ctx, struct arena *arena, int queue_count,
                struct strain_sheet *sheet) {
    return ARENA_ARRAY(ctx, arena, sheet->queues, queue_count) &&
           ARENA_ARRAY(ctx, arena, sheet->stuck_loads, queue_count) &&
           ARENA_ARRAY(ctx, arena, sheet->trial, queue_count);
}

void sheet_fill(struct strain_sheet *sheet, struct strain_gauge *gauge,
                const struct load_table *table, const struct strain_sheet *like) {
    for (int q = 0; q < gauge->network->named_count; q++) {
        bool known = like && !table->is_touched[q] && like->stuck_loads[q] == 0;
        sheet->queues[q].queue = q;
        sheet->queues[q].strain =
            known ? like->queues[q].strain : strain_of(gauge, q, load_table_at(table, q));
        sheet->stuck_loads[q] = 0;
    }
}

const struct strained_queue *sheet_worst(const struct strain_sheet *sheet, int queue_count) {
    const struct strained_queue *worst = sheet->queues;
    for (int q = 1; q < queue_count; q++)
        if (sheet->queues[q].strain.exact > worst->strain.exact)
            worst = &sheet->queues[q];
    return worst;
}

int sheet_set_aside_stuck(struct strain_sheet *sheet, int queue_count, const double *loads,
                          const struct search_space *space, int scenario) {
    int count = 0;
    for (; count < MOST_STUCK; count++) {
        int queue = sheet_worst(sheet, queue_count)->queue;
        if (isinf(sheet->queues[queue].strain.exact) ||
            !space->is_stuck(space->self, scenario, queue, loads[queue]))
            break;
        sheet->stuck_loads[queue] = loads[queue];
        sheet->queues[queue].strain = NO_STRAIN;
    }
    return count;
}

static double term_of(struct strain strain, struct soft_maximum soft) {
    double power = soft.sharpness * (strain.smooth - soft.offset);
    return exp(power < MOST_POWER ? power : MOST_POWER);
}

static void add_terms(struct strain_sheet *sheet, int queue_count) {
    sheet->sum = 0;
    for (int q = 0; q < queue_count; q++)
        sheet->sum += sheet->queues[q].term;
}

void sheet_weigh(struct strain_sheet *sheet, int queue_count, struct soft_maximum soft) {
    for (int q = 0; q < queue_count; q++)
        sheet->queues[q].term = term_of(sheet->queues[q].strain, soft);
    add_terms(sheet, queue_count);
}

/* Queues whose load has risen go first, since they are the ones that can end the trial. */
bool sheet_try(struct strain_sheet *sheet, struct strain_gauge *gauge,
               const struct load_table *table, struct soft_maximum soft, double most) {
    double sum = sheet->sum;
    for (int i = 0; i < table->moved_count; i++)
        sum -= sheet->queues[table->moved[i]].term;
    sum = fmax(sum, 0);
    sheet->trial_count = 0;
    for (int risen = 1; risen >= 0; risen--)
        for (int i = 0; i < table->moved_count && sum <= most; i++) {
            int q = table->moved[i];
            const struct queue_loads *loads = load_table_at(table, q);
            if ((loads->total > table->base[q].total) != risen)
                continue;
            struct strained_queue *tried = &sheet->trial[sheet->trial_count++];
            tried->queue = q;
            tried->strain = overloads(loads->total, sheet->stuck_loads[q])
                                ? strain_of(gauge, q, loads)
                                : NO_STRAIN;
            tried->term = term_of(tried->strain, soft);
            sum += tried->term;
        }
    sheet->trial_sum = sum;
    return sum <= most;
}

void sheet_keep_trial(struct strain_sheet *sheet, int queue_count) {
    for (int i = 0; i < sheet->trial_count; i++)
        sheet->queues[sheet->trial[i].queue] = sheet->trial[i];
    add_terms(sheet, queue_count);
}
