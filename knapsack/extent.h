/* A closed range of numbers. */
#ifndef KNAPSACK_EXTENT_H
#define KNAPSACK_EXTENT_H

struct extent {
    double least, most;
};

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

static inline double clamp(double value, struct extent span) {
    return lesser(greater(value, span.least), span.most);
}

#endif
