/* Bytes that one exporter reports again: in a copy of a record, in running totals, or in a last
 * record that sums up its updates. Whether an exporter writes totals shows only over all its flows.
 */
#include "studies/fit/repairs.h"

#include <math.h>
#include <stdlib.h>

enum { COPY_WITHIN = 64, FEWEST_FOR_HABIT = 10 };

#define SAME_SIZE 0.02

struct repeats {
    struct flow_list *flows;
    struct joining *joining;
    struct repair_count copies, updates, totals, kept_starts;
};

/* The records of one connection that start together, and those that lie within their longest. */
struct family {
    size_t size;            /* how much of the run it takes */
    size_t whole, shortest; /* flows, among those that start together */
    size_t together, nested;
    double other_bits, most_bits; /* the sum and the largest, without the whole */
    bool is_tangled;              /* another record overlaps it */
};

/* What an exporter's records say of its habits. */
struct habits {
    size_t families, fallen, grown, at_total_rate;
    size_t last_pieces, larger_last_pieces;
};

static double slack_of(const struct observed_flow *flow) {
    return fmin(CLOCK_SLACK, flow->duration / 2);
}

static bool alike(double one, double other) {
    return fabs(one - other) <= SAME_SIZE * fmax(one, other);
}

static void add_together(const struct observed_flow *items, size_t flow, struct family *family) {
    const struct observed_flow *whole = &items[family->whole], *next = &items[flow];
    bool leads = fabs(next->duration - whole->duration) < slack_of(whole) / 2
                     ? next->bits > whole->bits
                     : next->duration > whole->duration;
    double bits = leads ? whole->bits : next->bits;
    family->other_bits += bits;
    family->most_bits = fmax(family->most_bits, bits);
    family->whole = leads ? flow : family->whole;
    family->shortest = next->duration < items[family->shortest].duration ? flow : family->shortest;
    family->together++;
}

static struct family family_at(const struct flow_list *flows, struct keyed_flows run, size_t at) {
    const struct observed_flow *items = flows->items, *head = &items[run.items[at].flow];
    struct family family = {1, run.items[at].flow, run.items[at].flow, .together = 1};
    for (; !is_struck_out(head) && at + family.size < run.count; family.size++) {
        size_t flow = run.items[at + family.size].flow;
        const struct observed_flow *next = &items[flow];
        double end = flow_end(&items[family.whole]);
        if (is_struck_out(next))
            continue;
        if (next->start - head->start <= slack_of(head)) {
            add_together(items, flow, &family);
        } else if (family.together > 1 && next->start < end &&
                   flow_end(next) <= end + CLOCK_SLACK) {
            family.nested++;
            family.other_bits += next->bits;
        } else {
            family.is_tangled = next->start < end - CLOCK_SLACK;
            break;
        }
    }
    return family;
}

static bool sums_up(const struct observed_flow *items, const struct family *family) {
    double bits = items[family->whole].bits;
    return family->nested ? family->other_bits <= (1 + SAME_SIZE) * bits
                          : family->together > 2 && alike(family->other_bits, bits);
}

/* Many flows may have one key, as in a tunnel. Then some start together by chance. */
static bool is_shared_key(const struct flow_list *flows, struct keyed_flows run) {
    size_t tangled = 0;
    for (size_t at = 0; at < run.count;) {
        struct family family = family_at(flows, run, at);
        tangled += family.is_tangled + (sums_up(flows->items, &family) ? 0 : family.nested);
        at += family.size;
    }
    return tangled > run.count / 20;
}

static void drop_copies(struct repeats *repeats, struct keyed_flows run) {
    struct observed_flow *items = repeats->flows->items;
    for (size_t i = 1; i < run.count; i++) {
        struct observed_flow *copy = &items[run.items[i].flow];
        for (size_t back = 1; back <= i && back <= COPY_WITHIN && !is_struck_out(copy); back++) {
            struct observed_flow *first = &items[run.items[i - back].flow];
            if (!is_struck_out(first) && first->group == copy->group &&
                copy->start - first->start <= slack_of(copy) &&
                fabs(flow_end(copy) - flow_end(first)) <= slack_of(copy) &&
                alike(copy->bits, first->bits)) {
                count_repair(&repeats->copies, repeats->flows, run.items[i].flow);
                if (copy->bits > first->bits) {
                    first->bits = copy->bits;
                    first->duration = copy->duration;
                }
                strike_out(copy);
            }
        }
    }
}

/* No exporter reports more often than each second. */
static bool keeps_start(const struct observed_flow *items, const struct family *family) {
    return family->together > 1 && !family->nested && items[family->shortest].duration >= 1 &&
           items[family->whole].duration >= (double)family->together - 1;
}

/* Totals never fall. And the rate of the first report should hold for the whole flow. */
static void note_habits(const struct flow_list *flows, struct keyed_flows run,
                        struct habits *habits) {
    const struct observed_flow *items = flows->items;
    for (size_t at = 0; at < run.count;) {
        struct family family = family_at(flows, run, at);
        const struct observed_flow *whole = &items[family.whole], *first = &items[family.shortest];
        at += family.size;
        if (keeps_start(items, &family)) {
            double expected = first->bits / first->duration * whole->duration;
            habits->families++;
            habits->fallen += whole->bits < family.most_bits;
            habits->grown += !alike(whole->bits, first->bits);
            habits->at_total_rate +=
                fabs(whole->bits - expected) <= fabs(whole->bits + family.other_bits - expected);
        } else if (at < run.count && is_next_piece(whole, &items[run.items[at].flow]) &&
                   items[run.items[at].flow].duration < 0.8 * whole->duration) {
            habits->last_pieces++;
            habits->larger_last_pieces += items[run.items[at].flow].bits > whole->bits;
        }
    }
}

static bool writes_totals(const struct habits *habits) {
    return habits->fallen <= habits->families / 20 &&
           (habits->families >= FEWEST_FOR_HABIT ? habits->grown > habits->families / 5
                                                 : 2 * habits->at_total_rate >= habits->families);
}

static void forget_bits(struct flow_list *flows, size_t flow) {
    flows->items[flow].bits = flows->details[flow].reverse_bits = 0;
}

static void merge_families(struct repeats *repeats, struct keyed_flows run, bool are_totals) {
    struct flow_list *flows = repeats->flows;
    for (size_t at = 0; at < run.count;) {
        struct family family = family_at(flows, run, at);
        struct repair_count *count = NULL;
        if (keeps_start(flows->items, &family))
            count = are_totals ? &repeats->totals : &repeats->kept_starts;
        if (count != &repeats->totals && sums_up(flows->items, &family))
            count = &repeats->updates;
        double period = flows->items[family.shortest].duration;
        for (size_t i = at; count && i < at + family.size; i++) {
            size_t flow = run.items[i].flow;
            if (flow == family.whole || is_struck_out(&flows->items[flow]))
                continue;
            count_repair(count, flows, flow);
            if (count != &repeats->kept_starts)
                forget_bits(flows, flow);
            absorb_flow(flows, family.whole, flow);
            repeats->joining->pieces++;
            repeats->joining->seconds += period;
        }
        at += family.size;
    }
}

/* Pieces with their own starts, of which the last has the bytes of all. They are joined later. */
static void keep_last_totals(struct repeats *repeats, struct keyed_flows run) {
    const struct observed_flow *items = repeats->flows->items;
    for (size_t i = 0, earlier = run.items[0].flow; ++i < run.count;) {
        size_t later = run.items[i].flow;
        if (is_struck_out(&items[later]))
            continue;
        if (is_next_piece(&items[earlier], &items[later])) {
            count_repair(&repeats->totals, repeats->flows, earlier);
            forget_bits(repeats->flows, earlier);
        }
        earlier = later;
    }
}

static void mend_exporter(struct repeats *repeats, struct keyed_flows section) {
    struct habits habits = {0};
    struct keyed_flows sound = {section.items, 0};
    while (section.count) {
        struct keyed_flows run = take_run(&section);
        if (run.count == 1 || is_shared_key(repeats->flows, run))
            continue;
        drop_copies(repeats, run);
        note_habits(repeats->flows, run, &habits);
        for (size_t i = 0; i < run.count; i++)
            sound.items[sound.count++] = run.items[i];
    }
    bool ends_with_total =
        habits.last_pieces >= FEWEST_FOR_HABIT &&
        habits.larger_last_pieces >= habits.last_pieces - habits.last_pieces / 20;
    while (sound.count) {
        struct keyed_flows run = take_run(&sound);
        merge_families(repeats, run, writes_totals(&habits));
        if (ends_with_total)
            keep_last_totals(repeats, run);
    }
}

/* Records without a duration are sampled packets, which may well be alike. */
static void by_interface(const struct observed_flow *flow, const struct flow_detail *detail,
                         struct keyed_flow *keyed) {
    keyed->section = detail->exporter;
    keyed->key =
        flow->duration > 0 && detail->ports ? connection_key(detail) ^ detail->interface : 0;
}

static void warn_of_repair(buftail_context *ctx, const struct repair_count *count,
                           const char *finding) {
    if (count->records)
        warn_at(ctx, count->first, "in %zu record%s, as here, %s; " AS_RECORDED, count->records,
                count->records == 1 ? "" : "s", finding);
}

bool drop_repeats(buftail_context *ctx, struct flow_list *flows, struct joining *joining) {
    if (!flows->details)
        return true;
    struct repeats repeats = {.flows = flows, .joining = joining};
    struct keyed_flows order = order_flows(ctx, flows, by_interface);
    for (struct keyed_flows left = order; left.count;)
        mend_exporter(&repeats, take_section(&left));
    free(order.items);
    remove_struck_out(flows);
    warn_of_repair(ctx, &repeats.copies,
                   "the connection, times and size are those of another record, so the bytes "
                   "count once");
    warn_of_repair(
        ctx, &repeats.updates,
        "the bytes are an update that the flow's last record repeats, so they count once");
    warn_of_repair(
        ctx, &repeats.totals,
        "the bytes are a running total that the flow's last record repeats, so they count once");
    warn_of_repair(ctx, &repeats.kept_starts,
                   "a piece of a flow has the flow's first start but its own bytes, so the pieces "
                   "are added up");
    return keep_going(ctx);
}
