/* The numbers that each traffic model needs, and where they come from. */
#include "topology/traffic/builder.h"

#include <math.h>

/* Room for a load that was rounded after it was computed from the arrivals. */
#define LOAD_TOLERANCE 0.01

bool parse_traffic_model(buftail_context *ctx, const struct class_fields *fields,
                         enum traffic_model *model) {
    static const char *const spellings[] = {
        [TRAFFIC_SESSIONS] = "sessions|session|poisson",
        [TRAFFIC_ONOFF] = "onoff",
        [TRAFFIC_REGULATED] = "regulated|leakybucket|tokenbucket",
        [TRAFFIC_BURSTS] = "bursts|burst",
    };
    const char *text = fields->text[FIELD_MODEL];
    for (*model = TRAFFIC_SESSIONS; *model < COUNT_OF(spellings); ++*model)
        if (!*text || heading_is(text, spellings[*model]))
            return true;
    return fail_at(ctx, fields->where,
                   "model '%.200s' is unknown; write sessions, onoff, regulated or bursts", text);
}

static double first_given(double own, double from_profile, double from_option) {
    if (!isnan(own))
        return own;
    return isnan(from_profile) ? from_option : from_profile;
}

/* A demand without a line of its own is synthetic, so what it lacks is an option. */
static bool need(buftail_context *ctx, const struct class_fields *fields,
                 const struct profile *profile, double value, const char *field,
                 const char *example) {
    if (!isnan(value))
        return true;
    if (profile->name)
        return fail_at(ctx, profile->origin,
                       "the profile '%.200s' has no %s; fill it in, or give --%s (such as %s)",
                       profile->name, field, field, example);
    if (!fields->where.line && !*fields->text[FIELD_LOAD])
        return fail(ctx, BUFTAIL_BAD_USAGE,
                    "the demand has no %s; give --%s (such as %s), or --mix FILE", field, field,
                    example);
    return fail_at(
        ctx, fields->where,
        "this traffic has no %s; give it a field '%s', or give --%s (such as %s) or --mix FILE",
        field, field, field, example);
}

/* load = arrivals * (data in a session or burst), which can also supply a missing duration. */
static bool apply_arrivals(buftail_context *ctx, const struct class_fields *fields,
                           struct traffic_class *filled) {
    double arrivals = fields->number[FIELD_ARRIVALS];
    bool bursts = filled->model == TRAFFIC_BURSTS;
    if (isnan(arrivals))
        return true;
    if (!bursts && filled->model != TRAFFIC_SESSIONS)
        return fail_at(ctx, fields->where,
                       "arrivals '%.200s' do not apply to the model '%.200s'; give a load instead",
                       fields->text[FIELD_ARRIVALS], fields->text[FIELD_MODEL]);
    if (!bursts && !isnan(filled->load) && isnan(fields->number[FIELD_DURATION]) && arrivals > 0)
        filled->duration = filled->load / (arrivals * filled->rate);
    double load =
        arrivals > 0 ? arrivals * (bursts ? filled->burst : filled->rate * filled->duration) : 0;
    if (isnan(load))
        return fail_at(ctx, fields->where,
                       "arrivals '%.200s' need a mean duration; give it a field 'duration', or "
                       "give --duration",
                       fields->text[FIELD_ARRIVALS]);
    if (isinf(load))
        return fail_at(ctx, fields->where,
                       "arrivals '%.200s' give an infinite load; check the units",
                       fields->text[FIELD_ARRIVALS]);
    if (fabs(load - filled->load) > LOAD_TOLERANCE * load)
        return fail_at(
            ctx, fields->where,
            "load '%.200s' disagrees with the %s that the arrivals give; keep only one of them",
            fields->text[FIELD_LOAD], format_quantity(load, QUANTITY_RATE).text);
    if (isnan(filled->load))
        filled->load = load;
    return true;
}

static bool set_sources(buftail_context *ctx, const struct class_fields *fields,
                        struct traffic_class *filled) {
    double sources = fields->number[FIELD_SOURCES];
    if (!(sources >= 1))
        return fail_at(
            ctx, fields->where,
            "the model '%.200s' needs its number of sources; give a field 'sources' of 1 or more",
            fields->text[FIELD_MODEL]);
    filled->sources = (int64_t)sources;
    return filled->load < sources * filled->rate ||
           fail_at(ctx, fields->where,
                   "load '%.200s' must be below sources x rate = %s, which is the class's peak; "
                   "check the units, or use the model sessions with beta inf for steady traffic",
                   fields->text[FIELD_LOAD],
                   format_quantity(sources * filled->rate, QUANTITY_RATE).text);
}

bool set_parameters(struct traffic_builder *builder, const struct class_fields *fields,
                    const struct profile *profile, struct traffic_class *filled) {
    buftail_context *ctx = builder->ctx;
    const struct profile *options = &builder->defaults;
    const double *own = fields->number;
    bool regulated = filled->model == TRAFFIC_REGULATED, bursts = filled->model == TRAFFIC_BURSTS;
    bool has_burst = regulated || bursts, has_sources = regulated || filled->model == TRAFFIC_ONOFF;
    filled->load = own[FIELD_LOAD] * profile->share;
    filled->rate = bursts ? NAN : first_given(own[FIELD_RATE], profile->rate, options->rate);
    filled->beta =
        regulated ? INFINITY : first_given(own[FIELD_BETA], profile->beta, options->beta);
    filled->duration =
        has_burst ? NAN : first_given(own[FIELD_DURATION], profile->duration, options->duration);
    filled->burst = has_burst ? own[FIELD_BURST] : NAN;
    if ((!has_sources && own[FIELD_SOURCES] > 0) || (!has_burst && own[FIELD_BURST] > 0))
        builder_remark(builder, UNUSED_SOURCES, fields->where);
    bool bare = builder->allows_bare && filled->model == TRAFFIC_SESSIONS && isnan(filled->rate) &&
                isnan(filled->beta) && isnan(own[FIELD_ARRIVALS]);
    if (!bare && ((!bursts && !need(ctx, fields, profile, filled->rate, "rate", "10M")) ||
                  !need(ctx, fields, profile, filled->beta, "beta", "0.5")))
        return false;
    if (has_burst && isnan(filled->burst))
        return fail_at(ctx, fields->where,
                       "the model '%.200s' needs a size; give a field 'burst', such as 64 kB",
                       fields->text[FIELD_MODEL]);
    if (!apply_arrivals(ctx, fields, filled))
        return false;
    if (isnan(filled->load))
        return fail_at(
            ctx, fields->where,
            "this class has no load; give its mean rate as 'load', or 'arrivals' with 'duration'");
    return !has_sources || set_sources(ctx, fields, filled);
}
