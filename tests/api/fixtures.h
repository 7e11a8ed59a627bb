/* Models built through the public header, and results as text. These fail the test on any error. */
#ifndef TESTS_API_FIXTURES_H
#define TESTS_API_FIXTURES_H

#include "tests/testing.h"

/* Queue a (capacity 10) feeds queue b (12), with the classes
 *
 *     name   route  rate  load  beta
 *     one    a      3     3     0.6
 *     two    a>b    4     2     0.3
 *     three  b      1     2.5   0.7
 *
 * 2 x two overload a, at cost 0.6. With 4 x two, a passes on 10 x 18/21, and 1 x three then
 * overloads b, at cost 1.9. */
buftail_model *tandem_model(buftail_context *ctx);

/* The caller frees the text. */
char *result_text(buftail_context *ctx, const buftail_result *result, const char *format);

/* The value at a path of fields and indices, such as "queues.0.kappa"; NULL if there is none. */
const buftail_value *value_at_path(const buftail_value *value, const char *path);

/* A line break counts as a space, so that wrapping does not matter. */
void assert_mentions(const char *text, const char *part);

#endif
