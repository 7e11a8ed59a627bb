/* The exact law of a fluid queue fed by a birth-death chain, by the spectral method of Anick, Mitra
 * and Sondhi. It shares no code with the sampler. */
#ifndef TESTS_RISK_MARKOV_FLUID_H
#define TESTS_RISK_MARKOV_FLUID_H

/* Sources of rate 1 and mean On time 1. With n on, one more starts at the rate births - n *
 * decline: Poisson sessions have no decline. The capacity must not be a whole number. */
struct birth_death {
    double births, decline, capacity;
    int states;
};

struct fluid_law {
    double tail;           /* P(backlog > level) in an unlimited buffer */
    double overflow, loss; /* with that level as the buffer */
};

struct fluid_law solve_fluid(struct birth_death chain, double level);

#endif
