#include "tests/topology/sample.h"

#include "support/units/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void set_options(buftail_context *ctx, const char *options) {
    char words[512];
    char *rest = NULL;
    snprintf(words, sizeof words, "%s", options ? options : "");
    for (char *name = strtok_r(words, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(name, '=');
        if (value)
            *value++ = '\0';
        assert_succeeds(ctx, buftail_option_set(ctx, name, value));
    }
}

static struct model_sample *sample_new(const char *options) {
    struct model_sample *sample = calloc(1, sizeof *sample);
    void *scratch = NULL;
    if (!sample || scratch_set_up(&scratch) != 0)
        abort();
    sample->scratch = scratch;
    sample->ctx = sample->scratch->ctx;
    set_options(sample->ctx, options);
    return sample;
}

struct model_sample *sample_from_file(const char *path, const char *options) {
    struct model_sample *sample = sample_new(options);
    sample->model = buftail_model_read(sample->ctx, path);
    return sample;
}

struct model_sample *sample_from_text(const char *text, const char *options) {
    struct model_sample *sample = sample_new(options);
    sample->model = buftail_model_read(sample->ctx, scratch_file(sample->scratch, text));
    return sample;
}

struct model_sample *sample_from_encoded(const char *text, const char *encoding) {
    struct model_sample *sample = sample_new(NULL);
    sample->model =
        buftail_model_read(sample->ctx, scratch_encoded(sample->scratch, text, encoding));
    return sample;
}

void sample_free(struct model_sample *sample) {
    void *scratch = sample->scratch;
    network_free(sample->network);
    buftail_model_free(sample->model);
    scratch_tear_down(&scratch);
    free(sample);
}

bool sample_route(struct model_sample *sample, unsigned flags) {
    network_free(sample->network);
    sample->network = sample->model ? network_build(sample->ctx, sample->model, flags) : NULL;
    return sample->network != NULL;
}

static PRINTF_LIKE(2) void add(struct model_sample *sample, const char *format, ...) {
    size_t used = strlen(sample->summary);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sample->summary + used, sizeof sample->summary - used, format, arguments);
    va_end(arguments);
}

static void add_capacity(struct model_sample *sample, double capacity) {
    if (!isnan(capacity))
        add(sample, "=%s", format_quantity(capacity, QUANTITY_RATE).text);
}

/* Every item starts with a space. */
static const char *finished(const struct model_sample *sample) {
    return sample->summary + (sample->summary[0] == ' ');
}

const char *sample_topology(struct model_sample *sample) {
    const buftail_model *model = sample->model;
    sample->summary[0] = '\0';
    assert_succeeds(sample->ctx, model);
    for (int n = 0; model && n < model->node_count; n++) {
        add(sample, " %s", model->nodes[n].name);
        add_capacity(sample, model->nodes[n].capacity);
    }
    for (int l = 0; model && l < model->link_count; l++) {
        const struct link *link = &model->links[l];
        add(sample, "%s %s%c%s", l ? "" : " |", model->nodes[link->from].name,
            link->directed ? '>' : '-', model->nodes[link->to].name);
        add_capacity(sample, link->capacity);
        if (link->weight != 1)
            add(sample, "*%g", link->weight);
    }
    return finished(sample);
}

static const struct network *routed(struct model_sample *sample) {
    sample->summary[0] = '\0';
    assert_succeeds(sample->ctx, sample->network || sample_route(sample, NETWORK_INCOMPLETE));
    return sample->network;
}

const char *sample_flows(struct model_sample *sample) {
    const struct network *network = routed(sample);
    for (int f = 0; f < network->flow_count; f++) {
        int nodes[64];
        int count = flow_nodes(network, f, nodes);
        add(sample, " %s", flow_class(network, f)->name);
        for (int i = 0; i < count; i++)
            add(sample, "%c%s", i ? '>' : ':', sample->model->nodes[nodes[i]].name);
        add(sample, "=%g", network->flows[f].load);
        if (network->flows[f].sources)
            add(sample, "/%d", (int)network->flows[f].sources);
    }
    return finished(sample);
}

const char *sample_loads(struct model_sample *sample) {
    const struct network *network = routed(sample);
    for (int q = 0; q < network->queue_count; q++)
        if (!network->queues[q].failed)
            add(sample, " %s=%g", network->queues[q].name, network->queues[q].load);
    return finished(sample);
}

void assert_refused(const char *text, const char *options, buftail_status status,
                    const char *part) {
    struct model_sample *sample = sample_from_text(text, options);
    sample_route(sample, 0);
    assert_contains(buftail_error_message(sample->ctx), part);
    assert_int_equal(buftail_error_status(sample->ctx), status);
    assert_null(sample->network);
    sample_free(sample);
}
