/* cmocka, with the headers that it needs before it. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include "support/memory.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* In tests, fail() is cmocka's. */
#undef fail
#include <cmocka.h>

/* Fails the test with the context's message unless a library call succeeded. */
#define assert_succeeds(ctx, outcome)                   \
    do {                                                \
        if (!(outcome))                                 \
            fail_msg("%s", buftail_error_message(ctx)); \
    } while (0)

#endif
