/* A schedule has no time scale of its own. It is replayed on mean traffic at each scale, and with
 * time 0 at each distance after a change, and gets a tilt wherever that brings the event. */
#include "fluid/release.h"
#include "risk/paths/replay.h"
#include "risk/tilts/sets.h"

enum { DISTANCES = 12, MOST_SCALES_WITH_HITS = 40 };

struct placing {
    const struct tilt_design *design;
    const struct schedule *schedule;
    int sources[MOST_SET_KINDS];
    struct sample_path path;
    struct path_replay replay;
    double *step_rates, *rates_now;
};

/* `now` is in the schedule's time, and `unit` is one of its units. */
static bool brings_event(struct placing *placing, double unit, double now) {
    const struct tilt_design *design = placing->design;
    sample_path_clear(&placing->path, placing->step_rates, placing->rates_now);
    for (int i = 0; i < placing->schedule->count; i++) {
        const struct timed_sessions *sessions = &placing->schedule->items[i];
        const struct pool *pool =
            &design->subnetwork->pools[design->subnetwork->sources[placing->sources[i]].pool];
        add_span(&placing->path, placing->sources[i], (now - sessions->end) * unit,
                 (now - sessions->start) * unit,
                 (double)sessions->count * class_excess_rate(&pool->traffic));
    }
    return sort_changes(&placing->path) &&
           event_occurs(&design->scales->event, design->subnetwork,
                        replay_path(&placing->replay, &placing->path, NULL));
}

/* The tilt takes sessions that are somewhat shorter, or end somewhat earlier or later. */
static struct tilt tilt_around(const struct placing *placing, double unit, double now,
                               struct added_sessions *added) {
    const struct subnetwork *subnetwork = placing->design->subnetwork;
    struct tilt tilt = {0};
    for (int i = 0; i < placing->schedule->count; i++) {
        const struct timed_sessions *sessions = &placing->schedule->items[i];
        double recent = fmax(0, now - sessions->end) * unit,
               length = (now - sessions->start) * unit - recent;
        if (!(length > 0))
            continue;
        double latest = recent + fmin(recent, 0.35 * length), old = recent + 0.5 * length;
        append_sessions(subnetwork,
                        (struct added_sessions){subnetwork->sources[placing->sources[i]].group,
                                                (double)sessions->count, latest, old, old - latest,
                                                recent > 0 ? recent / 2 : -INFINITY},
                        added, &tilt);
    }
    return tilt;
}

/* The placings are a coarse grid. This tilt covers what lies between and just beyond them. */
static struct tilt tilt_loosely(const struct placing *placing, double unit, double now,
                                double oldest, struct added_sessions *added) {
    const struct subnetwork *subnetwork = placing->design->subnetwork;
    struct tilt tilt = {.log_guess = -2};
    for (int i = 0; i < placing->schedule->count; i++) {
        const struct timed_sessions *sessions = &placing->schedule->items[i];
        double length = (fmin(now, sessions->end) - sessions->start) * unit;
        if (length > 0)
            append_sessions(subnetwork,
                            (struct added_sessions){subnetwork->sources[placing->sources[i]].group,
                                                    (double)sessions->count, 0, oldest,
                                                    0.45 * length, -INFINITY},
                            added, &tilt);
    }
    return tilt;
}

static bool place_schedule(struct placing *placing, double last_change, double first_start) {
    const struct tilt_design *design = placing->design;
    double best = -INFINITY, horizon = horizon_of(design->timeline),
           span = last_change - first_start;
    int scales_with_hits = 0;
    for (int octave = -6; scales_with_hits < MOST_SCALES_WITH_HITS; octave++) {
        double unit = ldexp(design->timeline->deciding_length, octave) / span,
               likeliest = -INFINITY, latest = NAN;
        struct added_sessions added[MOST_SET_KINDS];
        if (unit * span > horizon)
            break;
        for (int k = 0; k < DISTANCES; k++) {
            double now = last_change + span * ldexp(1, k - 7);
            if ((now - first_start) * unit > horizon || !brings_event(placing, unit, now))
                continue;
            struct tilt tilt = tilt_around(placing, unit, now, added);
            likeliest = fmax(likeliest, tilt.log_guess);
            latest = now;
            if (!add_tilt(design->ctx, design->subnetwork, design->list, tilt))
                return false;
        }
        if (!isnan(latest) &&
            !add_tilt(design->ctx, design->subnetwork, design->list,
                      tilt_loosely(placing, unit, latest,
                                   fmin(horizon, 2 * (latest - first_start) * unit), added)))
            return false;
        best = fmax(best, likeliest);
        scales_with_hits += isfinite(best);
        if (isfinite(best) && likeliest < best - 8)
            break;
    }
    return keep_going(design->ctx);
}

bool add_schedule_tilts(const struct tilt_design *design, const struct network_loads *loads,
                        const struct schedule *schedule) {
    const struct subnetwork *subnetwork = design->subnetwork;
    struct placing placing = {.design = design, .schedule = schedule};
    double first_start = INFINITY;
    if (schedule->count == 0 || schedule->count > MOST_SET_KINDS)
        return true;
    for (int i = 0; i < schedule->count; i++) {
        placing.sources[i] = source_of_flow(subnetwork, loads, schedule->items[i].flow);
        first_start = fmin(first_start, schedule->items[i].start);
        if (placing.sources[i] == NONE)
            return true;
    }
    bool done =
        ARENA_ARRAY(design->ctx, design->scratch, placing.step_rates,
                    design->timeline->step_count * subnetwork->stream_count) &&
        ARENA_ARRAY(design->ctx, design->scratch, placing.rates_now, subnetwork->source_count) &&
        sample_path_start(design->ctx, design->scratch, subnetwork, design->timeline,
                          &placing.path) &&
        path_replay_start(design->ctx, design->scratch, subnetwork, &placing.replay);
    for (int k = 0; done && k < design->timeline->step_count; k++)
        for (int i = 0; i < subnetwork->source_count; i++)
            placing.step_rates[k * subnetwork->stream_count + subnetwork->sources[i].stream] +=
                subnetwork->sources[i].load;
    done = done &&
           (!(first_start < PRIMING_END) || place_schedule(&placing, PRIMING_END, first_start));
    sample_path_free(&placing.path);
    return done;
}
