/* The capacities that can be bought. */
#ifndef STUDIES_SIZE_PORTS_H
#define STUDIES_SIZE_PORTS_H

#include "support/memory.h"

/* With no speeds, any capacity can be bought. */
struct ports {
    double *speeds; /* rising */
    int count;
};

/* `count` ports of one speed, which act as one queue. */
struct purchase {
    double speed, count;
};

/* A NULL list has no ports. */
bool parse_ports(buftail_context *ctx, struct arena *arena, const char *list, struct ports *ports);

/* The least port that gives this capacity, or enough of the largest. There must be one. */
struct purchase choose_ports(const struct ports *ports, double capacity);

/* The least number of that many significant digits that is not below a value. */
double round_up_to_digits(double value, int digits);

#endif
