#include "studies/fit/flows.h"

#include "support/memory.h"
#include "support/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void remove_struck_out(struct flow_list *flows) {
    size_t kept = 0;
    for (size_t i = 0; i < flows->count; i++) {
        if (is_struck_out(&flows->items[i]))
            continue;
        if (flows->details)
            flows->details[kept] = flows->details[i];
        flows->items[kept++] = flows->items[i];
    }
    flows->count = kept;
}

/* Times since 1970 carry rounding noise below a microsecond. */
void absorb_flow(struct flow_list *flows, size_t whole, size_t part) {
    struct observed_flow *into = &flows->items[whole], *from = &flows->items[part];
    into->duration =
        fmax(into->duration, round((from->start - into->start + from->duration) * 1e6) / 1e6);
    into->bits += from->bits;
    flows->details[whole].reverse_bits += flows->details[part].reverse_bits;
    strike_out(from);
}

void count_repair(struct repair_count *count, const struct flow_list *flows, size_t flow) {
    if (count->records++ == 0 || flows->items[flow].line < count->first.line)
        count->first = flow_origin(flows, flow);
}

static int by_key_and_start(const void *left, const void *right) {
    const struct keyed_flow *a = left, *b = right;
    if (a->section != b->section)
        return a->section < b->section ? -1 : 1;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->start != b->start ? order_of(a->start, b->start) : order_of(a->flow, b->flow);
}

struct keyed_flows order_flows(buftail_context *ctx, const struct flow_list *flows,
                               flow_keying *keying) {
    struct keyed_flows order = {allocate(ctx, flows->count, sizeof *order.items), 0};
    if (!order.items)
        return order;
    for (size_t i = 0; i < flows->count; i++) {
        struct keyed_flow keyed = {.start = flows->items[i].start, .flow = (uint32_t)i};
        keying(&flows->items[i], &flows->details[i], &keyed);
        if (keyed.key && !isnan(keyed.start))
            order.items[order.count++] = keyed;
    }
    qsort(order.items, order.count, sizeof *order.items, by_key_and_start);
    return order;
}

static struct keyed_flows take_alike(struct keyed_flows *order, bool same_key) {
    struct keyed_flows taken = {order->items, 0};
    while (taken.count < order->count && taken.items[taken.count].section == taken.items->section &&
           (!same_key || taken.items[taken.count].key == taken.items->key))
        taken.count++;
    if (taken.count)
        *order = (struct keyed_flows){order->items + taken.count, order->count - taken.count};
    return taken;
}

struct keyed_flows take_run(struct keyed_flows *order) {
    return take_alike(order, true);
}
struct keyed_flows take_section(struct keyed_flows *order) {
    return take_alike(order, false);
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
