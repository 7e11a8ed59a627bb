/* Comparisons for qsort. */
#ifndef SUPPORT_ORDER_H
#define SUPPORT_ORDER_H

/* Negative, zero or positive. Chain keys with `sign = sign ? sign : order_of(...)`. */
static inline int order_of(double left, double right) { return (left > right) - (left < right); }

static inline int rising_doubles(const void *left, const void *right) {
    return order_of(*(const double *)left, *(const double *)right);
}

static inline int rising_ints(const void *left, const void *right) {
    return order_of(*(const int *)left, *(const int *)right);
}

#endif
