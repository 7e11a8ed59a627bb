/* The prefactor K in the tail of a queue that several long periods overflow together
 * (Zwart, Borst and Mandjes, Theorem 3.1):
 *
 *     K = E prod_i g_i / (g_i - D_i),    D ~ Dirichlet(beta_1 .. beta_N),
 *
 * where g_i > 1 is flow i's excess rate divided by the drift of them all. */
#ifndef FORMULAS_HEAVY_PREFACTOR_H
#define FORMULAS_HEAVY_PREFACTOR_H

#include "support/context.h"

#include <stdint.h>

/* `count` flows alike. */
struct flow_group {
    double beta, g;
    int64_t count;
};

/* The time grows with the logarithm of each count. Returns NAN when out of memory. */
double tail_prefactor(buftail_context *ctx, const struct flow_group *groups, int group_count);

#endif
