/* Runs mux and region through the public header. Options are words such as "capacity=1 check". */
#ifndef TESTS_STUDIES_MUX_RUNS_H
#define TESTS_STUDIES_MUX_RUNS_H

#include "tests/api/fixtures.h"
#include "tests/support/scratch.h"

#include <math.h>

#define CLASS_HEADER "name,model,sources,rate,load,beta,duration,burst\n"

typedef buftail_result *queue_study(buftail_context *ctx, const char *path);

/* A run starts without options or warnings, and its result lasts until the next run. NULL rows give
 * a NULL path. Fails the test on an error. */
const buftail_value *run_study(struct scratch *scratch, queue_study *study, const char *rows,
                               const char *options, ...) PRINTF_LIKE(4);

/* mux with the option "no-estimate", so that tests of the formulas spend no time on sampling. */
buftail_result *mux_by_formulas(buftail_context *ctx, const char *path);

#define run_mux(scratch, ...) run_study(scratch, mux_by_formulas, __VA_ARGS__)
#define run_estimate(scratch, ...) run_study(scratch, buftail_mux, __VA_ARGS__)
#define run_region(scratch, ...) run_study(scratch, buftail_region, __VA_ARGS__)

/* The last result in a format must mention the text. */
void assert_written(struct scratch *scratch, const char *format, const char *part);

void assert_study_refuses(struct scratch *scratch, queue_study *study, const char *rows,
                          const char *options, buftail_status status, const char *part);

static inline double number_at(const buftail_value *tree, const char *path) {
    return buftail_value_number(value_at_path(tree, path));
}

static inline const char *text_at(const buftail_value *tree, const char *path) {
    const char *text = buftail_value_text(value_at_path(tree, path));
    return text ? text : "";
}

static inline size_t size_at(const buftail_value *tree, const char *path) {
    return buftail_value_size(value_at_path(tree, path));
}

bool has_warning(const buftail_value *tree, const char *caution);

#endif
