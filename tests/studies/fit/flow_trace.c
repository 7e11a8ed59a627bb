#include "tests/studies/fit/flow_trace.h"

struct flow_trace trace_begin(struct scratch *scratch, const char *header) {
    struct flow_trace trace = {.scratch = scratch, .path = scratch_file(scratch, header)};
    trace.file = fopen(trace.path, "a");
    assert_non_null(trace.file);
    return trace;
}

void trace_fit(struct flow_trace *trace) {
    buftail_context *ctx = trace->scratch->ctx;
    trace_free(trace);
    scratch_reset(trace->scratch);
    trace->result = buftail_fit(ctx, trace->path);
    assert_succeeds(ctx, trace->result);
    trace->root = buftail_result_value(ctx, trace->result);
}

void trace_free(struct flow_trace *trace) {
    if (trace->file)
        fclose(trace->file);
    buftail_result_free(trace->result);
    trace->file = NULL;
    trace->result = NULL;
}

static const buftail_value *field_of(const struct flow_trace *trace, size_t index,
                                     const char *name) {
    return buftail_value_field(buftail_value_at(buftail_value_field(trace->root, "classes"), index),
                               name);
}

size_t fitted_count(const struct flow_trace *trace) {
    return buftail_value_size(buftail_value_field(trace->root, "classes"));
}

double fitted_number(const struct flow_trace *trace, size_t index, const char *name) {
    return buftail_value_number(field_of(trace, index, name));
}

const char *fitted_text(const struct flow_trace *trace, size_t index, const char *name) {
    return buftail_value_text(field_of(trace, index, name));
}

double fit_total(const struct flow_trace *trace, const char *name) {
    return buftail_value_number(buftail_value_field(trace->root, name));
}
