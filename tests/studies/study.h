/* Runs a study through the public header, and looks into its result. */
#ifndef TESTS_STUDIES_STUDY_H
#define TESTS_STUDIES_STUDY_H

#include "tests/api/fixtures.h"
#include "tests/support/scratch.h"

typedef buftail_result *study_call(buftail_context *ctx, const buftail_model *model);

struct study {
    buftail_context *ctx;
    buftail_model *model;
    buftail_result *result;
    const buftail_value *root;
};

/* Options are written "name=value name=value flag". Fails the test on any error. */
struct study study_run(study_call *call, const char *path, const char *options, ...) PRINTF_LIKE(3);
void study_free(struct study *study);

/* Saves the result in a format, and returns the path. */
const char *study_save(struct scratch *scratch, const struct study *study, const char *format);

/* At a path such as "queues.0.name"; the text is "" where there is none. */
double number_at(const buftail_value *value, const char *path);
const char *text_at(const buftail_value *value, const char *path);
size_t size_at(const buftail_value *value, const char *path);

/* The item of the result's "queues" with this name, or NULL. */
const buftail_value *queue_named(const struct study *study, const char *name);

/* The queues after a change must be just those of the analysis, with the same results. */
void assert_after_equals(const struct study *change, const struct study *analysis);

#endif
