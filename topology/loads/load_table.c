#include "topology/loads/load_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Traffic that leaves a queue and comes back to it moves the load by a few roundings. A change
 * below this share of the load is taken for that. It is far below the tolerance of ties in
 * capacity. */
static const double NOISE = 1e-13;

bool load_table_init(buftail_context *ctx, struct arena *arena, const struct queue_loads *base,
                     int queue_count, struct load_table *table) {
    *table = (struct load_table){.ctx = ctx, .base = base, .queue_count = queue_count};
    return ARENA_ARRAY(ctx, arena, table->own, queue_count) &&
           ARENA_ARRAY(ctx, arena, table->is_touched, queue_count) &&
           ARENA_ARRAY(ctx, arena, table->touched, queue_count) &&
           ARENA_ARRAY(ctx, arena, table->moved, queue_count);
}

void queue_loads_free(struct queue_loads *lists, int count) {
    for (int q = 0; lists && q < count; q++)
        free(lists[q].items);
}

static bool touch(struct load_table *table, int queue) {
    const struct queue_loads *base = &table->base[queue];
    struct queue_loads *own = &table->own[queue];
    if (!RESERVE(table->ctx, own->items, own->room, base->count + 1))
        return false;
    own->count = base->count;
    for (int i = 0; i < base->count; i++)
        own->items[i] = base->items[i];
    table->is_touched[queue] = true;
    table->touched[table->touched_count++] = queue;
    return true;
}

struct counted_load *load_table_entry(struct load_table *table, int queue, int profile) {
    struct queue_loads *own = &table->own[queue];
    if (!table->is_touched[queue] && !touch(table, queue))
        return NULL;
    int low = 0;
    for (int high = own->count; low < high;) {
        int middle = low + (high - low) / 2;
        if (own->items[middle].profile < profile)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < own->count && own->items[low].profile == profile)
        return &own->items[low];
    if (!RESERVE(table->ctx, own->items, own->room, own->count + 1))
        return NULL;
    memmove(own->items + low + 1, own->items + low,
            (size_t)(own->count++ - low) * sizeof *own->items);
    own->items[low] = (struct counted_load){.profile = profile};
    return &own->items[low];
}

void load_table_scale(struct load_table *table, int queue, double factor) {
    if (table->is_touched[queue] || touch(table, queue))
        for (int i = 0; i < table->own[queue].count; i++)
            table->own[queue].items[i].load *= factor;
}

static void tidy(struct queue_loads *loads) {
    int kept = 0;
    loads->total = 0;
    for (int i = 0; i < loads->count; i++) {
        struct counted_load item = loads->items[i];
        if (item.count == 0)
            continue;
        item.load = item.load > 0 ? item.load : 0;
        loads->total += item.load;
        loads->items[kept++] = item;
    }
    loads->count = kept;
}

static bool differ(const struct queue_loads *own, const struct queue_loads *base) {
    bool same = own->count == base->count;
    for (int i = 0; same && i < own->count; i++)
        same = own->items[i].profile == base->items[i].profile &&
               fabs(own->items[i].load - base->items[i].load) <= NOISE * base->items[i].load;
    return !same;
}

void load_table_finish(struct load_table *table, int unlisted) {
    table->moved_count = 0;
    for (int i = 0; i < table->touched_count; i++) {
        int queue = table->touched[i];
        struct queue_loads *own = &table->own[queue];
        const struct queue_loads *base = &table->base[queue];
        tidy(own);
        if (differ(own, base)) {
            if (queue != unlisted)
                table->moved[table->moved_count++] = queue;
            continue;
        }
        own->total = base->total;
        for (int k = 0; k < own->count; k++)
            own->items[k].load = base->items[k].load;
    }
}

void load_table_reset(struct load_table *table) {
    while (table->touched_count > 0)
        table->is_touched[table->touched[--table->touched_count]] = false;
    table->moved_count = 0;
}

void load_table_commit(struct load_table *table, struct queue_loads *base) {
    for (int i = 0; i < table->touched_count; i++) {
        int queue = table->touched[i];
        struct queue_loads old = base[queue];
        base[queue] = table->own[queue];
        table->own[queue] = old;
    }
    load_table_reset(table);
}

/* Profiles come in rising order, so each is the last of its queue or a new one. */
static bool append_flow(buftail_context *ctx, const struct network *network, int flow, int profile,
                        struct queue_loads *lists) {
    const struct flow *added = &network->flows[flow];
    for (int s = added->last_stage; s != NONE; s = network->stages[s].parent) {
        struct queue_loads *loads = &lists[network->stages[s].queue];
        if (loads->count == 0 || loads->items[loads->count - 1].profile != profile) {
            if (!RESERVE(ctx, loads->items, loads->room, loads->count + 1))
                return false;
            loads->items[loads->count++] = (struct counted_load){.profile = profile};
        }
        loads->items[loads->count - 1].load += added->load;
        loads->items[loads->count - 1].count += added->sources > 0 ? (uint64_t)added->sources : 1;
    }
    return true;
}

struct queue_loads *queue_loads_of_network(buftail_context *ctx, const struct network *network,
                                           const struct class_profiles *profiles) {
    int class_count = network->model->class_count;
    struct queue_loads *lists = allocate(ctx, (size_t)network->queue_count, sizeof *lists);
    int *sorted = classes_by_profile(ctx, profiles, class_count);
    bool made = lists && sorted;
    for (int i = 0; made && i < class_count; i++)
        for (int f = class_first_flow(network, sorted[i]);
             made && f < network->flow_count && network->flows[f].traffic == sorted[i]; f++)
            made = append_flow(ctx, network, f, profiles->of_class[sorted[i]], lists);
    free(sorted);
    for (int q = 0; made && q < network->queue_count; q++)
        lists[q].total = network->queues[q].load;
    if (made)
        return lists;
    queue_loads_free(lists, network->queue_count);
    free(lists);
    return NULL;
}
