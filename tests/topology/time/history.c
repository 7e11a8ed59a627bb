#include "tests/topology/time/history.h"

#include "api/catalogue/catalogue.h"
#include "api/options/reading.h"
#include "topology/time/history_read.h"
#include "topology/time/places.h"

#include <string.h>

static buftail_model *model;

int forget_history(void **state) {
    (void)state;
    buftail_model_free(model);
    model = NULL;
    return 0;
}

const struct traffic_history *read_history(struct scratch *scratch, ...) {
    buftail_context *ctx = scratch->ctx;
    forget_history(NULL);
    for (const buftail_option *option = time_options; option->name; option++)
        buftail_option_clear(ctx, option->name);
    scratch_reset(scratch);
    va_list options;
    va_start(options, scratch);
    for (const char *name; (name = va_arg(options, const char *));) {
        const char *value = va_arg(options, const char *);
        char argument[512];
        int prefix = strncmp(value, "A>B=", 4) == 0 ? 4 : 0;
        snprintf(argument, sizeof argument, "%.*s%s", prefix, value,
                 strchr(value, '\n') ? scratch_file(scratch, value + prefix) : value + prefix);
        assert_succeeds(ctx, buftail_option_set(ctx, name, argument));
    }
    va_end(options);
    model = model_new(ctx);
    for (const char *const *name = (const char *const[]){"A", "B", "C", NULL}; *name; name++)
        assert_succeeds(ctx, model_add_node(ctx, model, *name, INFINITY));
    assert_succeeds(ctx, model_add_link(ctx, model, "A", "B", 1e10, false) &&
                             model_add_link(ctx, model, "B", "C", 1e10, false));
    struct model_request request;
    bool read = read_model_request(ctx, &request) && history_read(ctx, model, &request.history);
    return read ? model->history : NULL;
}

static const float *rates_of(const char *name) {
    const struct traffic_history *history = model->history;
    struct attachment on;
    assert_true(match_attachment(model, name, &on));
    if (on.link.to == NONE)
        return (on.way == WAY_IN ? history->entering : history->leaving)[on.link.from];
    for (int p = 0; p < history->pair_count; p++)
        if (history->pairs[p].source == on.link.from && history->pairs[p].target == on.link.to)
            return history->pairs[p].rates;
    for (int c = 0; c < history->counter_count; c++) {
        const struct link_counter *counter = &history->counters[c];
        if (counter->link + counter->direction == on.link.from &&
            counter->link + !counter->direction == on.link.to)
            return counter->rates;
    }
    return NULL;
}

void check_rates(struct scratch *scratch, const char *name, const double *expected, int count) {
    assert_succeeds(scratch->ctx, model->history);
    const float *rates = rates_of(name);
    assert_non_null(rates);
    assert_int_equal(model->history->period.slot_count, count);
    for (int s = 0; rates && s < count; s++)
        assert_near(rates[s] / 1e9, expected[s], 1e-5);
}
