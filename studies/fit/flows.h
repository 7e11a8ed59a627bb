/* The flows of a file, all in memory, and what the passes that clean them share. */
#ifndef STUDIES_FIT_FLOWS_H
#define STUDIES_FIT_FLOWS_H

#include "topology/records/flow_file.h"

/* Clocks of whole seconds may put two times of one moment this far apart. */
#define CLOCK_SLACK 1.001

struct observed_flow {
    double start;          /* NAN when not known */
    double duration, bits; /* the duration is negative once the flow is struck out */
    uint32_t line, group;
};

struct flow_list {
    const char *file;
    struct observed_flow *items;
    struct flow_detail *details; /* one for each item; NULL while all are blank */
    size_t count, room, detail_room;
};

static inline double flow_end(const struct observed_flow *flow) {
    return flow->start + flow->duration;
}

static inline struct origin flow_origin(const struct flow_list *flows, size_t flow) {
    return (struct origin){flows->file, flows->items[flow].line};
}

static inline void strike_out(struct observed_flow *flow) { flow->duration = -1; }
static inline bool is_struck_out(const struct observed_flow *flow) { return flow->duration < 0; }
void remove_struck_out(struct flow_list *flows);

/* Adds the part's time and bits to the whole, and strikes it out. */
void absorb_flow(struct flow_list *flows, size_t whole, size_t part);

/* How many records a repair has changed, and the earliest of them. */
struct repair_count {
    size_t records;
    struct origin first;
};

void count_repair(struct repair_count *count, const struct flow_list *flows, size_t flow);

/* A flow's place in an order by section, key and start. A run has one section and key. */
struct keyed_flow {
    uint64_t key;
    double start;
    uint32_t section, flow;
};

struct keyed_flows {
    struct keyed_flow *items;
    size_t count;
};

/* Sets the section and the key. A key of 0 leaves the flow out, as does an unknown start. */
typedef void flow_keying(const struct observed_flow *flow, const struct flow_detail *detail,
                         struct keyed_flow *keyed);

/* The list must have details. Free the items, which are NULL on failure. */
struct keyed_flows order_flows(buftail_context *ctx, const struct flow_list *flows,
                               flow_keying *keying);

/* These take the first run or section off the order. It is empty when none is left. */
struct keyed_flows take_run(struct keyed_flows *order);
struct keyed_flows take_section(struct keyed_flows *order);

/* Addresses, ports and protocol as one key; 0 without them. */
static inline uint64_t connection_key(const struct flow_detail *detail) {
    return detail->ports ? (uint64_t)detail->hosts << 32 | detail->ports : 0;
}

/* Puts the flows in the order of their groups, in place. Group g then starts at starts[g], which
 * has group_count + 1 items. */
bool sort_by_group(buftail_context *ctx, struct observed_flow *flows, size_t count,
                   size_t group_count, size_t *starts);

#endif
