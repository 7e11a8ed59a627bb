#include "api/options/reading.h"

#include "api/options.h"
#include "api/options/provenance.h"
#include "support/units/units.h"
#include "topology/import/rates.h"
#include "topology/read.h"

#include <math.h>

/* The place of the option's value among the words, or -1 if it is not given. */
static int choice_rank(const buftail_context *ctx, const char *name, const char *words) {
    return option_given(ctx, name) ? span_rank(span_of(option_text(ctx, name)), words) : -1;
}

struct table_format read_table_format(const buftail_context *ctx) {
    struct table_format format = {.encoding = option_text(ctx, "encoding")};
    if (option_given(ctx, "decimal-mark"))
        format.decimal_mark = choice_rank(ctx, "decimal-mark", "comma") == 0 ? ',' : '.';
    return format;
}

static enum transport read_transport(const buftail_context *ctx) {
    if (!option_given(ctx, "transport"))
        return TRANSPORT_NOT_GIVEN;
    return choice_rank(ctx, "transport", "udp") == 0 ? TRANSPORT_FIXED_RATE : TRANSPORT_ELASTIC;
}

struct traffic_request read_traffic_request(const buftail_context *ctx) {
    return (struct traffic_request){
        .rate = option_number(ctx, "rate"),
        .beta = option_number(ctx, "beta"),
        .duration = option_number(ctx, "duration"),
        .transport = read_transport(ctx),
        .mix_path = option_text(ctx, "mix"),
        .load_unit = option_text(ctx, "traffic-unit"),
        .combine = (enum combination)(1 + choice_rank(ctx, "combine", "sum|mean|max|p95")),
        .direction = (enum demand_direction)(1 + choice_rank(ctx, "demands", "one-way|both-ways")),
        .more_follows = option_given(ctx, "add-demand") || option_given(ctx, "new-traffic") ||
                        option_given(ctx, "scenario"),
        .tables = read_table_format(ctx),
    };
}

static const char *value_of(const void *ctx, const char *name, size_t index) {
    return option_text_at(ctx, name, index);
}

static bool read_history_request(buftail_context *ctx, struct history_request *request) {
    *request = (struct history_request){
        .series = {value_of, ctx, "series"},
        .counters = {value_of, ctx, "counters"},
        .interfaces_path = option_text(ctx, "interfaces"),
        .from = option_text(ctx, "from"),
        .until = option_text(ctx, "until"),
        .hours = option_text(ctx, "hours"),
        .time_zone = option_text(ctx, "time-zone"),
        .step = option_number(ctx, "slot"),
        .load_unit = option_text(ctx, "traffic-unit"),
        .counter_unit = option_text(ctx, "counter-unit"),
        .tables = read_table_format(ctx),
    };
    static const char *const of_counters[] = {"interfaces", "counter-unit"};
    static const char *const of_either[] = {"from", "until", "hours", "time-zone", "slot"};
    for (size_t i = 0; i < COUNT_OF(of_counters) && !option_given(ctx, "counters"); i++)
        if (option_given(ctx, of_counters[i]))
            return fail(ctx, BUFTAIL_BAD_USAGE, "--%s says how to read --counters; give those too",
                        of_counters[i]);
    for (size_t i = 0; i < COUNT_OF(of_either) && !history_is_requested(request); i++)
        if (option_given(ctx, of_either[i]))
            return fail(ctx, BUFTAIL_BAD_USAGE,
                        "--%s concerns traffic over time; give --counters or --series too",
                        of_either[i]);
    return true;
}

static bool read_mean_time(buftail_context *ctx, const char *name, double *seconds) {
    const char *text = option_text(ctx, name);
    const char *problem = text ? parse_mean_time(text, NULL, seconds) : NULL;
    return !problem || fail(ctx, BUFTAIL_BAD_USAGE, "--%s '%s': %s", name, text, problem);
}

static bool read_rate_request(buftail_context *ctx, struct rate_request *request) {
    *request = (struct rate_request){.cuts = fmax(0, option_number(ctx, "cuts-per-1000km")),
                                     .risk_groups_path = option_text(ctx, "risk-groups")};
    return read_mean_time(ctx, "mtbf", &request->mtbf) &&
           read_mean_time(ctx, "mttr", &request->mttr);
}

bool read_model_request_without_buffer(buftail_context *ctx, struct model_request *request) {
    *request = (struct model_request){
        .graph = option_text(ctx, "graph"),
        .link_capacity = option_number(ctx, "link-capacity"),
        .node_capacity = option_number(ctx, "node-capacity"),
        .buffer.amount = INFINITY,
        .capacity_attribute = option_text(ctx, "capacity-attr"),
        .capacity_unit = option_text(ctx, "capacity-unit"),
        .weight_attribute = option_text(ctx, "weight-attr"),
        .undirected = option_given(ctx, "undirected"),
        .routing = (enum routing_choice)(1 + choice_rank(ctx, "routing", "ecmp|single")),
        .traffic_path = option_text(ctx, "traffic"),
        .gravity = option_number(ctx, "gravity"),
        .gravity_nodes = option_text(ctx, "gravity-nodes"),
        .cap_rates = option_number(ctx, "cap-rates"),
        .traffic = read_traffic_request(ctx),
    };
    if (!read_history_request(ctx, &request->history) || !read_rate_request(ctx, &request->rates))
        return false;
    if (request->traffic_path && !isnan(request->gravity))
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "--gravity makes up demand where there is no traffic data; give either it or "
                    "--traffic");
    return !request->gravity_nodes || !isnan(request->gravity) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "--gravity-nodes chooses the endpoints of --gravity; give that too");
}

bool read_model_request(buftail_context *ctx, struct model_request *request) {
    if (!read_model_request_without_buffer(ctx, request))
        return false;
    const char *text = option_text(ctx, "buffer");
    request->buffer_is_given = text != NULL;
    const char *problem = text ? parse_buffer(text, &request->buffer) : NULL;
    return !problem || fail(ctx, BUFTAIL_BAD_USAGE, "--buffer '%s': %s", text, problem);
}

buftail_model *read_model_by_options(buftail_context *ctx, const char *path) {
    struct model_request request;
    buftail_model *model =
        read_model_request(ctx, &request) ? model_load(ctx, path, &request) : NULL;
    if (!model || note_reading_options(ctx, model))
        return model;
    buftail_model_free(model);
    return NULL;
}

bool read_plain_scale(buftail_context *ctx, double *factor) {
    *factor = 1;
    for (size_t i = 0; option_text_at(ctx, "scale", i); i++) {
        const char *text = option_text_at(ctx, "scale", i);
        double one;
        if (parse_quantity(text, QUANTITY_NUMBER, &one) || !(one > 0 && isfinite(one)))
            return fail(ctx, BUFTAIL_BAD_USAGE,
                        "--scale '%s': this command scales all loads alike; give a number above 0, "
                        "such as 1.2",
                        text);
        *factor *= one;
    }
    return true;
}
