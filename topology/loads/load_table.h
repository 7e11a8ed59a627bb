/* Each queue's load by profile, as changes to a base table that threads can share. A queue's list
 * is copied when it is first changed. */
#ifndef TOPOLOGY_LOADS_LOAD_TABLE_H
#define TOPOLOGY_LOADS_LOAD_TABLE_H

#include "topology/loads/profiles.h"
#include "topology/network.h"

/* Loads that are added and taken off again leave rounding errors, so a whole number says whether a
 * profile is there at all: its sources if it has any, and otherwise its paths up to the queue. */
struct counted_load {
    double load;
    uint64_t count;
    int profile;
};

struct queue_loads {
    struct counted_load *items; /* by rising profile */
    int count;
    size_t room;
    double total;
};

struct load_table {
    buftail_context *ctx;
    const struct queue_loads *base;
    struct queue_loads *own;
    bool *is_touched;
    int *touched, *moved; /* the queues with a list of their own, and those whose loads differ */
    int queue_count, touched_count, moved_count;
};

bool load_table_init(buftail_context *ctx, struct arena *arena, const struct queue_loads *base,
                     int queue_count, struct load_table *table);

/* Each queue's loads, from the flows of a network. Free with queue_loads_free and then free(). */
struct queue_loads *queue_loads_of_network(buftail_context *ctx, const struct network *network,
                                           const struct class_profiles *profiles);

/* Frees the items of these lists, which may be NULL. */
void queue_loads_free(struct queue_loads *lists, int count);

/* The slow part of load_table_add. NULL on failure. */
struct counted_load *load_table_entry(struct load_table *table, int queue, int profile);

/* A failure is recorded in the context. */
static inline void load_table_add(struct load_table *table, int queue, struct counted_load added) {
    const struct queue_loads *own = &table->own[queue];
    bool all_there = table->is_touched[queue] && added.profile < own->count &&
                     own->items[added.profile].profile == added.profile;
    struct counted_load *entry =
        all_there ? &own->items[added.profile] : load_table_entry(table, queue, added.profile);
    if (entry) {
        entry->load += added.load;
        entry->count += added.count;
    }
}

void load_table_scale(struct load_table *table, int queue, double factor);

/* After the last addition: drops the profiles that have left, and finds the totals and `moved`,
 * which leaves out the queue `unlisted`. */
void load_table_finish(struct load_table *table, int unlisted);

static inline const struct queue_loads *load_table_at(const struct load_table *table, int queue) {
    return table->is_touched[queue] ? &table->own[queue] : &table->base[queue];
}

/* Both leave the table without changes. `base` is the one that it was made with. */
void load_table_reset(struct load_table *table);
void load_table_commit(struct load_table *table, struct queue_loads *base);

#endif
