/* The size of a buffer. support/units/units.h reads and writes it. */
#ifndef SUPPORT_UNITS_BUFFER_SIZE_H
#define SUPPORT_UNITS_BUFFER_SIZE_H

#include <stdbool.h>

/* A buffer as users give it: in bits, or in seconds at its queue's capacity. An unlimited one is
 * INFINITY bits. */
struct buffer_size {
    double amount;
    bool is_time;
};

static inline double buffer_bits(struct buffer_size size, double capacity) {
    return size.is_time ? size.amount * capacity : size.amount;
}

#endif
