/* Reads traffic over time for the line A - B - C, whose links have 10G. */
#ifndef TESTS_TOPOLOGY_TIME_HISTORY_H
#define TESTS_TOPOLOGY_TIME_HISTORY_H

#include "tests/support/scratch.h"
#include "topology/time/history.h"

#include <math.h>

#define MARCH_1 1772323200.0 /* 2026, in UTC; a Sunday */

/* The arguments are options and their values. A value that holds a line break becomes a file, after
 * any "A>B=". The history lasts until the next call; NULL after an error. */
#define READ(...) read_history(*state, __VA_ARGS__, NULL)
const struct traffic_history *read_history(struct scratch *scratch, ...);

int forget_history(void **state);

/* The whole of a counter, such as "A>B" or "A:in", or of a pair, in Gbit/s. */
#define assert_rates(name, ...)                              \
    check_rates(*state, name, (const double[]){__VA_ARGS__}, \
                (int)(sizeof((const double[]){__VA_ARGS__}) / sizeof(double)))
void check_rates(struct scratch *scratch, const char *name, const double *expected, int count);

#define assert_warned(part) assert_contains(((struct scratch *)*state)->warnings, part)
#define assert_not_warned(part) assert_null(strstr(((struct scratch *)*state)->warnings, part))
#define assert_refused(part, ...)    \
    (assert_null(READ(__VA_ARGS__)), \
     assert_contains(buftail_error_message(((struct scratch *)*state)->ctx), part))

#endif
