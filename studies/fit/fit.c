/* The steps of docs/fit-method.md: read and group, clean, split into bands of rate, and fit each
 * tail. */
#include "studies/fit/fit.h"

#include "studies/fit/bands.h"
#include "studies/fit/capture.h"
#include "studies/fit/cautions.h"
#include "studies/fit/groups.h"
#include "studies/fit/repairs.h"
#include "support/units/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct fitter {
    buftail_context *ctx;
    const struct fit_request *request;
    struct traffic_fit *fit;
    struct record_groups *groups;
    struct capture capture;
    struct rate_blur blur;
    double all_bits;
    double *durations; /* room for those of all flows */
};

/* A second or a millisecond if all durations are whole ones, and otherwise 0. */
static double clock_tick(const struct flow_list *flows) {
    bool seconds = true, milliseconds = true;
    for (size_t i = 0; milliseconds && i < flows->count; i++) {
        double duration = flows->items[i].duration;
        seconds = seconds && duration == floor(duration);
        milliseconds = fabs(1000 * duration - round(1000 * duration)) < 1e-3;
    }
    return seconds && milliseconds ? 1 : 1e-3 * milliseconds;
}

/* A record of one packet has no duration, and counts only by its bits. The mean duration is the
 * time over the number of flows, which is that of arrivals, and of records that no timeout ended.
 */
static bool fit_flows(const struct fitter *fitter, const struct observed_flow *flows, size_t count,
                      struct cut_off known, struct fitted_class *fitted) {
    double bits = 0, timed_bits = 0, seconds = 0, arrivals = 0;
    for (size_t i = 0; i < count; i++) {
        bits += flows[i].bits;
        timed_bits += flows[i].duration > 0 ? flows[i].bits : 0;
        seconds += flows[i].duration;
        arrivals += flows[i].duration > 0 && !arrived_before(&fitter->capture, &flows[i]);
    }
    struct tail_limits limits;
    size_t taken = fair_durations(&fitter->capture, flows, count, fitter->durations, &limits);
    limits.cut = known;
    *fitted = (struct fitted_class){
        .flows = count,
        .share = fitter->all_bits > 0 ? bits / fitter->all_bits : 0,
        .load = bits / fitter->capture.window,
        .rate = timed_bits > 0 ? timed_bits / seconds : NAN,
        .rate_low = NAN,
        .rate_high = NAN,
    };
    if (!keep_going(fitter->ctx) ||
        !fit_tail(fitter->ctx, fitter->durations, taken, limits, &fitted->tail))
        return false;
    double whole_share = taken ? 1 - (double)fitted->tail.cut.piled / (double)taken : 1;
    fitted->duration = seconds > 0 ? seconds / fmax(1, arrivals * whole_share) : NAN;
    return true;
}

static bool lacks_beta(const struct fitted_class *fitted) {
    return isnan(fitted->tail.beta) &&
           (fitted->tail.verdict == TAIL_TOO_FEW || fitted->tail.verdict == TAIL_COARSE);
}

static bool append_class(const struct fitter *fitter, const struct record_group *group,
                         struct fitted_class fitted) {
    struct traffic_fit *fit = fitter->fit;
    fitted.name = isnan(fitted.rate_low)
                      ? group->name
                      : arena_format(fitter->ctx, &fit->arena, "%s/%s", group->name,
                                     format_quantity(fitted.rate, QUANTITY_RATE).text);
    fitted.source = group->source;
    fitted.target = group->target;
    fitted.transport = group_transport(group);
    if (!fitted.name || !RESERVE(fitter->ctx, fit->classes, fit->class_room, fit->class_count + 1))
        return false;
    fit->classes[fit->class_count++] = fitted;
    return true;
}

static bool fit_group(const struct fitter *fitter, const struct record_group *group,
                      struct observed_flow *flows, size_t count) {
    struct fitted_class whole;
    struct rate_band bands[MOST_BANDS] = {{.rate = NAN}};
    if (!fit_flows(fitter, flows, count, NO_TAIL_LIMITS.cut, &whole))
        return false;
    size_t band_count =
        fitter->request->splits_rates ? find_rate_bands(flows, count, fitter->blur, bands) : 1;
    if (band_count == 1) {
        whole.rate = isnan(bands[0].rate) ? whole.rate : bands[0].rate;
        return append_class(fitter, group, whole);
    }
    size_t starts[MOST_BANDS + 1];
    if (!sort_by_group(fitter->ctx, flows, count, band_count, starts))
        return false;
    for (size_t b = 0; b < band_count; b++) {
        struct fitted_class band;
        if (!fit_flows(fitter, flows + starts[b], starts[b + 1] - starts[b], whole.tail.cut, &band))
            return false;
        band.rate = bands[b].rate;
        band.rate_low = bands[b].low;
        band.rate_high = bands[b].high;
        if (lacks_beta(&band) && whole.tail.beta > 0)
            band.tail.beta = whole.tail.beta;
        if (!append_class(fitter, group, band))
            return false;
    }
    return true;
}

/* That other applications are light says nothing of one with too few records. */
static bool lend_pooled(const struct fitter *fitter) {
    struct traffic_fit *fit = fitter->fit;
    const struct flow_list *flows = &fitter->groups->flows;
    struct fitted_class pooled = {.flows = 0};
    for (size_t c = 0; c < fit->class_count && fitter->groups->count > 1; c++) {
        struct fitted_class *fitted = &fit->classes[c];
        if (!lacks_beta(fitted) && !isnan(fitted->rate))
            continue;
        if (!pooled.flows &&
            !fit_flows(fitter, flows->items, flows->count, NO_TAIL_LIMITS.cut, &pooled))
            return false;
        if (lacks_beta(fitted) && pooled.tail.beta > 0 &&
            (isfinite(pooled.tail.beta) || !fitter->groups->by_class))
            fitted->tail.beta = pooled.tail.beta;
        if (isnan(fitted->rate))
            fitted->rate = pooled.rate;
    }
    return true;
}

static bool mend_window(const struct fitter *fitter) {
    struct traffic_fit *fit = fitter->fit;
    double floor = INFINITY;
    for (size_t c = 0; c < fit->class_count; c++)
        floor = fmin(floor, fit->classes[c].tail.cut.floor);
    if (isinf(floor) || isnan(fit->window) || !isnan(fitter->request->window))
        return true;
    double window =
        window_without_late_pieces(fitter->ctx, &fitter->groups->flows, fit->window, floor);
    if (window < fit->window)
        warn_user(fitter->ctx,
                  "the last records are mostly pieces of long flows, so loads are over the %s in "
                  "which flows arrive; --window sets another time",
                  format_quantity(window, QUANTITY_TIME).text);
    for (size_t c = 0; c < fit->class_count; c++)
        fit->classes[c].load *= fit->window / window;
    fit->window = window;
    return !isnan(window);
}

static int by_falling_share(const void *left, const void *right) {
    const struct fitted_class *a = left, *b = right;
    if (a->share != b->share)
        return a->share < b->share ? 1 : -1;
    return strcmp(a->name, b->name);
}

static bool fit_groups(struct fitter *fitter) {
    buftail_context *ctx = fitter->ctx;
    struct record_groups *groups = fitter->groups;
    struct flow_list *flows = &groups->flows;
    for (size_t i = 0; i < flows->count; i++)
        fitter->all_bits += flows->items[i].bits;
    size_t *starts = allocate(ctx, groups->count + 1, sizeof *starts);
    fitter->durations = allocate(ctx, flows->count, sizeof *fitter->durations);
    bool done = starts && fitter->durations &&
                sort_by_group(ctx, flows->items, flows->count, groups->count, starts);
    for (size_t g = 0; done && g < groups->count; g++) {
        done = starts[g] == starts[g + 1] ||
               fit_group(fitter, &groups->groups[g], flows->items + starts[g],
                         starts[g + 1] - starts[g]);
        report_progress(ctx, "fitting classes", g + 1, groups->count);
    }
    done = done && lend_pooled(fitter) && mend_window(fitter);
    free(starts);
    free(fitter->durations);
    if (done)
        qsort(fitter->fit->classes, fitter->fit->class_count, sizeof *fitter->fit->classes,
              by_falling_share);
    return done;
}

static bool repair_flows(const struct fitter *fitter, struct joining *joining) {
    buftail_context *ctx = fitter->ctx;
    struct flow_list *flows = &fitter->groups->flows;
    struct clock_face face = fitter->groups->findings.face;
    if (!fitter->request->repairs)
        return join_pieces(ctx, flows, joining);
    unwind_clock(ctx, flows, face);
    return drop_repeats(ctx, flows, joining) && align_exporters(ctx, flows) &&
           drop_second_sightings(ctx, flows) &&
           close_gaps(ctx, flows, face, !isnan(fitter->request->window)) &&
           join_pieces(ctx, flows, joining) && merge_streams(ctx, flows);
}

static bool clean_flows(struct fitter *fitter) {
    buftail_context *ctx = fitter->ctx;
    struct traffic_fit *fit = fitter->fit;
    struct record_groups *groups = fitter->groups;
    struct flow_list *flows = &groups->flows;
    if (!screen_flows(ctx, flows, &groups->skips) ||
        !report_skips(ctx, &groups->skips, flows->count))
        return false;
    if (flows->count == 0)
        return fail_at(ctx, (struct origin){.file = flows->file},
                       "there is no record with a duration and a size below the header");
    fit->layout = groups->findings.layout;
    fit->sampling = groups->findings.sampling;
    fit->skipped = skipped_records(&groups->skips);
    fit->records = flows->count;
    fitter->blur = (struct rate_blur){clock_tick(flows), fit->sampling};
    struct joining joining = {0, 0};
    if (!repair_flows(fitter, &joining))
        return false;
    fit->flows = flows->count;
    /* A few pieces are ports that were used again, and show no timeout. */
    fitter->capture =
        describe_capture(flows, fitter->request->window,
                         joining.pieces >= 10 ? joining.seconds / (double)joining.pieces : 0);
    fit->window = fitter->capture.window;
    if (fitter->capture.could_be_days)
        warn_user(ctx, "the times are read as seconds but look like a spreadsheet's dates; if they "
                       "are, head their columns 'start (days)' and 'end (days)'");
    return split_directions(ctx, groups);
}

struct traffic_fit *fit_traffic(buftail_context *ctx, const char *path,
                                const struct fit_request *request) {
    struct traffic_fit *fit = allocate(ctx, 1, sizeof *fit);
    if (!fit)
        return NULL;
    struct record_groups groups;
    struct fitter fitter = {.ctx = ctx, .request = request, .fit = fit, .groups = &groups};
    bool done = read_record_groups(ctx, path, request, &fit->arena, &groups) &&
                clean_flows(&fitter) && fit_groups(&fitter);
    fit->path = arena_format(ctx, &fit->arena, "%s", groups.flows.file);
    record_groups_free(&groups);
    if (!done || !fit->path) {
        traffic_fit_free(fit);
        return NULL;
    }
    warn_of_doubtful_fits(ctx, fit);
    return fit;
}

void traffic_fit_free(struct traffic_fit *fit) {
    if (!fit)
        return;
    free(fit->classes);
    arena_free(&fit->arena);
    free(fit);
}
