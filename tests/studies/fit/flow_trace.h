/* Flow records written for a test, and the JSON of their fit. */
#ifndef TESTS_STUDIES_FIT_FLOW_TRACE_H
#define TESTS_STUDIES_FIT_FLOW_TRACE_H

#include "tests/support/scratch.h"

struct flow_trace {
    struct scratch *scratch;
    const char *path;
    FILE *file;
    buftail_result *result;
    const buftail_value *root;
};

/* Opens a new file that starts with this text. */
struct flow_trace trace_begin(struct scratch *scratch, const char *header);

/* Closes the file if it is open, and fits it afresh. */
void trace_fit(struct flow_trace *trace);
void trace_free(struct flow_trace *trace);

size_t fitted_count(const struct flow_trace *trace);
double fitted_number(const struct flow_trace *trace, size_t index, const char *name);
const char *fitted_text(const struct flow_trace *trace, size_t index, const char *name);
double fit_total(const struct flow_trace *trace, const char *name);

#endif
