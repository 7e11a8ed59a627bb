#include "reports/parts/figure.h"

#include "reports/parts/service.h"
#include "reports/write/text.h"
#include "support/units/units.h"

#include <math.h>
#include <string.h>

const char *chance_text(struct report *out, double chance) {
    if (chance == 0)
        return "0";
    if (chance < 0.000995)
        return phrase(out, "%.1e", chance);
    return phrase(out, "%.*f%%", chance >= 0.0995 ? 0 : chance >= 0.00995 ? 1 : 2, 100 * chance);
}

const char *figure_text(struct report *out, struct figure figure) {
    if (figure.method == METHOD_NEGLIGIBLE)
        return phrase(out, "<%.1g", figure.high);
    return phrase(out, "%s%s", chance_text(out, figure.value), figure.doubts ? "*" : "");
}

const char *interval_text(struct report *out, struct figure figure) {
    if (figure.method < METHOD_SAMPLED)
        return "";
    return phrase(out, "%s..%s", chance_text(out, figure.low), chance_text(out, figure.high));
}

const char *duration_text(struct report *out, double seconds) {
    static const struct {
        double seconds, least;
        const char *name;
    } units[] = {{86400, 4, "days"},
                 {3600, 2, "hours"},
                 {60, 2, "minutes"},
                 {1, 1, "seconds"},
                 {1e-3, 1, "ms"}};

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        double amount = seconds / units[i].seconds;
        if (amount >= units[i].least)
            return phrase(out, "%.*f %s", amount < 9.95, amount, units[i].name);
    }
    return seconds > 0 ? "under 1 ms" : "no time";
}

const char *time_a_month_text(struct report *out, double share) {
    return duration_text(out, share * 30 * 86400);
}

const char *time_a_year_text(struct report *out, double share) {
    return duration_text(out, share * SECONDS_A_YEAR);
}

const char *window_text(struct report *out, double length) {
    static const struct {
        double seconds;
        const char *name;
    } units[] = {{86400, "day"}, {3600, "h"}, {60, "min"}};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (length >= units[i].seconds && fmod(length, units[i].seconds) == 0 &&
            length < 1e4 * units[i].seconds)
            return phrase(out, "%.0f %s%s", length / units[i].seconds, units[i].name,
                          i == 0 && length > units[i].seconds ? "s" : "");
    return phrase(out, "%s", format_quantity(length, QUANTITY_TIME).text);
}

void write_doubts(struct report *out, unsigned doubts) {
    if (doubts)
        paragraph(out, "* marks a figure that is in doubt:");
    for (unsigned doubt = 1; doubt < DOUBT_END; doubt *= 2)
        if (doubts & doubt)
            bullet(out, "%s: %s.", doubt_name(doubt), doubt_text(doubt));
}

void put_figure(struct json object, const char *key, struct figure figure) {
    put_number(object, key, figure.value);
    put_number(object, "low", figure.low);
    put_number(object, "high", figure.high);
    put_text(object, "method", method_name(figure.method));
    put_count(object, "samples", figure.samples);
    put_doubts(object, figure.doubts);
}

void put_doubts(struct json object, unsigned doubts) {
    struct json list = put_list(object, "doubts");
    for (unsigned doubt = 1; doubt < DOUBT_END; doubt *= 2)
        if (doubts & doubt)
            put_text(list, NULL, doubt_name(doubt));
}

static void put_level_figures(struct json object, double buffer, const struct priority_risk *own) {
    if (isfinite(buffer) || own->elastic)
        put_figure(put_object(object, "overflow"), "probability", own->overflow);
    else
        put_null(object, "overflow");
    if (isinf(buffer) || own->elastic == ALL_ELASTIC) {
        put_null(object, "loss");
        return;
    }
    struct json loss = put_object(object, "loss");
    put_figure(loss, "rate", own->loss_rate);
    put_number(loss, "fraction", figure_over(own->loss_rate, own->load).value);
}

void put_overflow_and_loss(struct json object, const struct queue *queue,
                           const struct queue_risk *risk) {
    if (is_unmeasured(risk)) {
        put_null(object, "overflow");
        put_null(object, "loss");
        return;
    }
    put_level_figures(object, queue->buffer,
                      &(struct priority_risk){0, mean_offered_load(queue, risk), risk->overflow,
                                              risk->loss_rate, risk->elastic});
    if (!risk->priorities)
        return;
    struct json list = put_list(object, "priorities");
    for (const struct priority_risk *own = risk->priorities;
         own < risk->priorities + risk->priority_count; own++) {
        struct json level = put_object(list, NULL);
        put_level(level, own->level);
        put_number(level, "load", own->load);
        put_level_figures(level, queue->buffer, own);
    }
}

const struct csv_column probability_columns[] = {{.title = "", .path = "probability"},
                                                 {.title = "_low", .path = "low"},
                                                 {.title = "_high", .path = "high"},
                                                 {0}};

const struct csv_column overflow_and_loss_columns[] = {
    {.title = "overflow", .path = "overflow.probability"},
    {.title = "overflow_low", .path = "overflow.low"},
    {.title = "overflow_high", .path = "overflow.high"},
    {.title = "loss_fraction", .path = "loss.fraction"},
    {.title = "doubtful", .path = "", .text = doubtful_cell},
    {0}};

static unsigned doubts_named(const json_t *names) {
    unsigned doubts = 0;
    for (size_t i = 0; i < json_array_size(names); i++)
        for (unsigned doubt = 1; doubt < DOUBT_END; doubt *= 2)
            if (strcmp(json_string_value(json_array_get(names, i)), doubt_name(doubt)) == 0)
                doubts |= doubt;
    return doubts;
}

static unsigned doubts_within(const json_t *member) {
    unsigned doubts = doubts_named(json_object_get(member, "doubts"));
    for (size_t i = 0; i < json_array_size(member); i++)
        doubts |= doubts_within(json_array_get(member, i));
    json_t *object = (json_t *)member;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        doubts |= doubts_within(json_object_iter_value(at));
    return doubts;
}

const char *doubts_cell(struct report *out, const json_t *member) {
    const char *names = "";
    for (unsigned doubts = doubts_within(member), doubt = 1; doubt < DOUBT_END; doubt *= 2)
        if (doubts & doubt)
            names = joined(out, names, " ", doubt_name(doubt));
    return names;
}

const char *doubtful_cell(struct report *out, const json_t *member) {
    (void)out;
    return doubts_within(member) ? "true" : "false";
}
