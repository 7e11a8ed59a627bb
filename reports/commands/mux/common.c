#include "reports/commands/mux/common.h"

#include "reports/write/text.h"
#include "topology/model_names.h"

#include <float.h>

static bool is_below_doubles(double log_value) {
    return isfinite(log_value) && log_value < log(DBL_MIN);
}

static const char *tiny_text(struct report *out, double log_value, int digits) {
    double decimal_log = log_value / M_LN10, power = floor(decimal_log);
    double scale = pow(10, digits - 1);
    double mantissa = round(pow(10, decimal_log - power) * scale) / scale;
    bool carries = mantissa >= 10;
    return phrase(out, "%.*ge%.0f", digits, carries ? 1 : mantissa, power + carries);
}

const char *probability_text(struct report *out, double log_value) {
    if (isnan(log_value))
        return "";
    if (is_below_doubles(log_value))
        return tiny_text(out, log_value, 3);
    double value = exp(log_value);
    return phrase(out, value > 0 && value < 0.01 ? "%.2e" : "%.3g", value);
}

const char *size_text(struct report *out, double size) {
    return phrase(out, "%s", format_buffer((struct buffer_size){.amount = size}).text);
}

const char *measure_label(enum measure measure) {
    static const char *const labels[MEASURE_COUNT] = {
        [MEASURE_TAIL] = "tail probability",
        [MEASURE_TAIL_ALL_SETS] = "tail over all sets",
        [MEASURE_OVERFLOW] = "overflow probability",
        [MEASURE_LOSS_RATE] = "loss rate",
        [MEASURE_LOSS_FRACTION] = "loss fraction",
        [MEASURE_LIGHT_TAIL] = "light tail",
        [MEASURE_MANY_SOURCES] = "many-sources estimate",
        [MEASURE_CHERNOFF] = "Chernoff estimate",
        [MEASURE_POISSON_BOUND] = "M/G/1 bound",
        [MEASURE_SINGLE_SOURCE_BOUND] = "single-source bound"};
    return labels[measure];
}

const char *criterion_name(enum measure criterion, bool by_estimate) {
    return by_estimate ? "estimate" : measure_name(criterion);
}

void write_queue_origin(struct report *out, const struct queue_input *input) {
    struct multiplexer mux = input_multiplexer(input);
    if (input->queue && input->transit_load > 0)
        paragraph(out,
                  "Queue %s is treated as isolated, although %s of its load has passed other "
                  "queues. `risk` gives its figures within the network.",
                  input->queue, percent_text(out, input->transit_load / multiplexer_load(&mux)));
    else if (input->queue)
        paragraph(out, "All traffic of queue %s enters the network there, so the formulas apply.",
                  input->queue);
}

void put_logarithmic(struct json parent, const char *name, double log_value) {
    if (isnan(log_value))
        return;
    put_number(parent, name, is_below_doubles(log_value) ? 0 : exp(log_value));
    put_number(parent, phrase(parent.out, "log10_%s", name), log_value / M_LN10);
}

void put_if_tiny(struct json row, const char *name, double log_value) {
    if (is_below_doubles(log_value))
        put_text(row, name, tiny_text(row.out, log_value, 9));
}

static void put_class(struct json object, const struct traffic_class *traffic) {
    put_text(object, "name", traffic->name);
    put_text(object, "model", traffic_model_name(traffic->model));
    if (has_sources(traffic))
        put_count(object, "sources", traffic->sources);
    put_number(object, "rate", traffic->rate);
    put_number(object, "load", traffic->load);
    put_number(object, "beta", traffic->beta);
    put_number(object, "duration", traffic->duration);
    put_number(object, "burst", traffic->burst);
}

void put_queue_input(struct json root, const struct queue_input *input) {
    put_text(root, "queue", input->queue);
    put_flag(root, "treated_as_isolated", input->transit_load > 0);
    struct json classes = put_list(root, "classes");
    for (int i = 0; i < input->class_count; i++)
        put_class(put_object(classes, NULL), &input->classes[i]);
}

void put_target(struct json root, struct target target) {
    put_number(root, "target", target.limit);
    put_text(root, "target_measure", measure_name(target.measure));
}

void put_cautions(struct json point, unsigned cautions) {
    struct json list = put_list(point, "cautions");
    for (enum caution caution = 0; caution < CAUTION_COUNT; caution++)
        if (has_caution(cautions, caution))
            put_text(list, NULL, caution_name(caution));
}

void put_warnings(struct json root, const int *caution_counts) {
    struct json list = put_list(root, "warnings");
    for (enum caution caution = 0; caution < CAUTION_COUNT; caution++) {
        if (caution_counts[caution] == 0)
            continue;
        struct json warning = put_object(list, NULL);
        put_text(warning, "caution", caution_name(caution));
        put_text(warning, "message", caution_text(caution));
    }
}

const char *buffer_label(struct report *out, const struct mux_point *point) {
    return isnan(point->buffer_time)
               ? size_text(out, point->buffer)
               : phrase(out, "%s", format_quantity(point->buffer_time, QUANTITY_TIME).text);
}
