/* A cmocka fixture: a context that collects its warnings, and files that vanish afterwards. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

#include "tests/testing.h"

enum { MOST_SCRATCH_FILES = 256 };

struct scratch {
    buftail_context *ctx;
    char warnings[4 * MESSAGE_SIZE]; /* one a line */
    char paths[MOST_SCRATCH_FILES][256];
    int path_count;
};

int scratch_set_up(void **state);
int scratch_tear_down(void **state);
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_set_up, scratch_tear_down)

/* Forgets the error and the warnings. */
void scratch_reset(struct scratch *scratch);

/* These return the path of a new file. */
const char *scratch_bytes(struct scratch *scratch, const void *bytes, size_t length);
const char *scratch_file(struct scratch *scratch, const char *text);
const char *scratch_encoded(struct scratch *scratch, const char *text, const char *encoding);
const char *scratch_gzip(struct scratch *scratch, const char *text, size_t repeats);

void assert_contains(const char *text, const char *part);

/* Within a relative tolerance, or both NAN, or the same infinity. */
void assert_near(double value, double expected, double tolerance);

#endif
