/* A sum over rare events of very unequal size is skewed and usually too low. Its interval is the
 * gamma interval of Fay and Feuer, "Confidence intervals for directly standardized rates", whose
 * upper end allows for one more event as large as the largest seen. */
#ifndef FLUID_SIMULATION_GAMMA_INTERVAL_H
#define FLUID_SIMULATION_GAMMA_INTERVAL_H

struct gamma_interval {
    double low, high;
};

/* Each end lies this many standard deviations out, were the law normal. */
struct gamma_interval gamma_interval(double sum, double variance, double largest, double deviate);

#endif
