/* What the libFuzzer targets share. A broken promise aborts, which libFuzzer reports. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include "topology/model.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define EXPECT(promise) ((promise) ? (void)0 : abort())

/* The path of a file that holds the data until the next call. */
const char *fuzz_file(const uint8_t *data, size_t size);

/* The data up to their first zero, for free(). */
char *fuzz_text(const uint8_t *data, size_t size);

/* A few nodes, some with awkward names, and no links. */
buftail_model *fuzz_model(buftail_context *ctx);

/* A call must fail exactly when it leaves a message. */
void expect_outcome(const buftail_context *ctx, bool done);

#endif
