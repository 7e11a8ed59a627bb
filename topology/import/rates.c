#include "topology/import/rates.h"

#include "support/units/decimal.h"

#include <math.h>
#include <stdio.h>

static const double EARTH_RADIUS_KM = 6371, RADIANS_A_DEGREE = 0.017453292519943295;

const char *parse_mean_time(const char *text, const struct unit *plain, double *seconds) {
    struct decimal number;
    const char *end = scan_decimal(skip_spaces(text), &number);
    if (end && !*skip_spaces(end) && !plain)
        return "the time has no unit; write it as 4h, 90d or 2y";
    if (parse_quantity_in(text, QUANTITY_TIME, plain ? *plain : BASE_UNIT, seconds))
        return "expected a time, such as 4h, 90d or 2y";
    return *seconds > 0 && isfinite(*seconds) ? NULL : "a mean time must be finite and above 0";
}

const char *parse_unavailability(const char *text, double *share) {
    return parse_quantity(text, QUANTITY_NUMBER, share) || *share < 0 || *share > 1
               ? "an unavailability is a share of the time, from 0 to 1; write it as 0.001 or 0.1%"
               : NULL;
}

/* An attribute's place among the values, or NONE, and what it says. */
struct stated {
    int index;
    double value;
};

/* "mttr (h)" and "mtbf_d" leave no doubt, though one letter is no unit in other names. */
static int find_with_letter(const struct values *values, const char *name, struct unit *unit) {
    for (const char *letter = "hdy"; *letter; letter++)
        for (int bracketed = 0; bracketed < 2; bracketed++) {
            char whole[48];
            snprintf(whole, sizeof whole, bracketed ? "%s (%c)" : "%s_%c", name, *letter);
            int index = values_find_quantity(values, whole, QUANTITY_TIME, unit);
            if (index != NONE && !parse_unit((struct span){letter, 1}, QUANTITY_TIME, unit))
                return index;
        }
    return NONE;
}

static bool read_time(buftail_context *ctx, const struct values *values, const char *prefix,
                      const char *word, struct stated *time) {
    char name[32];
    struct unit unit = {0};
    snprintf(name, sizeof name, "%s%s", prefix, word);
    time->index = values_find_quantity(values, name, QUANTITY_TIME, &unit);
    if (time->index == NONE)
        time->index = find_with_letter(values, name, &unit);
    const char *problem = time->index == NONE
                              ? NULL
                              : parse_mean_time(values->items[time->index].value,
                                                unit.factor > 0 ? &unit : NULL, &time->value);
    return !problem || values_fail(ctx, values, time->index, problem, NULL);
}

/* Spares large files the search for every spelling. */
static bool mentions_times(const struct values *values) {
    for (int i = 0; i < values->count; i++)
        if (lower_case(values->items[i].name[0]) == 'm')
            return true;
    return false;
}

/* `fallback` has the times for attributes that are missing, or 0. */
static bool read_downtime(buftail_context *ctx, const struct values *values, const char *prefix,
                          struct rate_request fallback, struct downtime *downtime) {
    struct stated mtbf = {NONE, fallback.mtbf}, mttr = {NONE, fallback.mttr};
    if (mentions_times(values) && (!read_time(ctx, values, prefix, "mtbf", &mtbf) ||
                                   !read_time(ctx, values, prefix, "mttr", &mttr)))
        return false;
    int index = values_find(values, *prefix ? "member_unavailability" : "unavailability");
    if (index != NONE && !is_not_a_number(values->items[index].value)) {
        const char *problem = parse_unavailability(values->items[index].value, &downtime->share);
        downtime->source = RATE_GIVEN;
        return !problem || values_fail(ctx, values, index, problem, NULL);
    }
    if (mttr.index != NONE && mtbf.value == 0)
        return values_fail(ctx, values, mttr.index,
                           "a time to repair needs a time between failures",
                           *prefix ? "add 'member_mtbf'" : "add 'mtbf', or for links give --mtbf");
    if (mtbf.index != NONE && mttr.value == 0)
        return values_fail(
            ctx, values, mtbf.index, "a time between failures needs a time to repair",
            *prefix ? "add 'member_mttr', or give --mttr" : "add 'mttr', or for links give --mttr");
    if (mtbf.value > 0 && mttr.value == 0)
        return fail_at(ctx, values->origin,
                       "this link gets its time between failures from an option, but has no time "
                       "to repair; add 'mttr', or give --mttr, such as 8h");
    if (mtbf.value > 0)
        *downtime = (struct downtime){share_down(mtbf.value, mttr.value),
                                      mtbf.index != NONE  ? RATE_GIVEN
                                      : fallback.cuts > 0 ? RATE_BY_LENGTH
                                                          : RATE_BY_DEFAULT};
    return true;
}

bool read_node_rate(buftail_context *ctx, const struct values *values, struct node *node) {
    return read_downtime(ctx, values, "", (struct rate_request){0}, &node->downtime);
}

/* Along a great circle; 0 unless both ends have a longitude and a latitude. */
static double distance_km(const struct node *a, const struct node *b) {
    if (a->position != POSITION_GEOGRAPHIC || b->position != POSITION_GEOGRAPHIC)
        return 0;
    double north = sin((b->y - a->y) * RADIANS_A_DEGREE / 2),
           east = sin((b->x - a->x) * RADIANS_A_DEGREE / 2);
    double haversine =
        north * north + cos(a->y * RADIANS_A_DEGREE) * cos(b->y * RADIANS_A_DEGREE) * east * east;
    return 2 * EARTH_RADIUS_KM * asin(sqrt(fmin(haversine, 1)));
}

/* Leaves the length alone if the link gives none. */
static bool read_length(buftail_context *ctx, const struct values *values, double *km) {
    static const double factors[] = {1, 1, 1e-3, 1.609344, 1.609344};
    for (int i = 0; i < values->count; i++) {
        const char *text = values->items[i].value;
        if (is_not_a_number(text) ||
            !span_is(span_of(values->items[i].name),
                     "length|length_km|length (km)|distance|distance_km|distance (km)|dist|km"))
            continue;
        struct decimal number;
        const char *end = scan_decimal(skip_spaces(text), &number);
        int unit = end ? span_rank(span_trim(span_of(end)), "|km|m|mi|miles") : -1;
        *km = unit < 0 ? NAN : decimal_value(&number, 0) * factors[unit];
        return (*km >= 0 && isfinite(*km)) ||
               values_fail(ctx, values, i, "not a length", "write it as 420, 420 km or 260 mi");
    }
    return true;
}

/* With `cuts` left in only if the length has set the mtbf. */
static struct rate_request defaults_at(const struct rate_request *request, double km) {
    struct rate_request defaults = *request;
    if (request->cuts > 0 && km > 0)
        defaults.mtbf = SECONDS_A_YEAR / (request->cuts * km / 1000);
    else
        defaults.cuts = 0;
    return defaults;
}

bool read_link_rates(buftail_context *ctx, const buftail_model *model,
                     const struct rate_request *request, const struct values *values,
                     struct link *link) {
    double km = distance_km(&model->nodes[link->from], &model->nodes[link->to]);
    return (request->cuts == 0 || read_length(ctx, values, &km)) &&
           read_downtime(ctx, values, "", defaults_at(request, km), &link->downtime) &&
           read_downtime(ctx, values, "member_", (struct rate_request){.mttr = request->mttr},
                         &link->member_downtime);
}

struct downtime default_downtime(const buftail_model *model, const struct rate_request *request,
                                 const struct link *link) {
    struct rate_request defaults =
        defaults_at(request, distance_km(&model->nodes[link->from], &model->nodes[link->to]));
    if (defaults.mtbf == 0 || defaults.mttr == 0)
        return (struct downtime){0};
    return (struct downtime){share_down(defaults.mtbf, defaults.mttr),
                             defaults.cuts > 0 ? RATE_BY_LENGTH : RATE_BY_DEFAULT};
}
