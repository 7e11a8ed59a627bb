/* The capacities that can be bought. */
#ifndef STUDIES_SIZE_PORTS_H
#define STUDIES_SIZE_PORTS_H

#include "support/memory.h"

/* Prices such as 0.1 must add up to their sum despite rounding. */
#define PRICE_TOLERANCE 1e-12

struct port {
    double speed;
    double price; /* NAN if the list has no prices */
};

/* With none, any capacity can be bought. */
struct ports {
    struct port *items; /* slowest first */
    int count;
    bool priced;
};

/* `count` ports of one speed, which act as one queue in place of the present ones. */
struct purchase {
    double speed, count;
    double price; /* of them all */
};

/* Reads "10G,100G" or "100G=1,400G=3". A NULL list has no ports. */
bool parse_ports(buftail_context *ctx, struct arena *arena, const char *list, struct ports *ports);

static inline struct purchase purchase_of(struct port port, double count) {
    return (struct purchase){port.speed, count, count * port.price};
}

/* The cheapest purchase that gives this capacity, and of those the fewest ports. Without prices,
 * the least port that gives it, or enough of the largest. There must be a port. */
struct purchase choose_ports(const struct ports *ports, double capacity);

#endif
