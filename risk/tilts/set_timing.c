/* When a set of long sessions must have been on, to bring the event. */
#include "formulas/logs.h"
#include "risk/tilts/sets.h"

/* Delays grow threefold from step to step. Only the first few are hit often enough to rely on. */
enum { DELAY_STEPS = 5, RELIABLE_DELAY_STEPS = 3 };

/* Short sessions may do part of the work, so a tilt asks a little less of the long ones. */
static const double LENIENCE = 0.85;

/* The number added is Poisson, and a little more than is needed makes enough of them likelier. */
static const double SPARE_COUNT = 0.25;

void append_sessions(const struct subnetwork *subnetwork, struct added_sessions sessions,
                     struct added_sessions *added, struct tilt *tilt) {
    tilt->log_guess += sessions.count * fmin(0, log_natural_count(subnetwork, &sessions)) -
                       log_factorial(sessions.count);
    sessions.count += SPARE_COUNT;
    added[tilt->added_count++] = sessions;
    tilt->added = added;
}

static bool add_if_likely(const struct tilt_design *design, struct tilt tilt, double old,
                          double log_least) {
    return !(tilt.log_guess >= log_least) || old > horizon_of(design->timeline) ||
           add_tilt(design->ctx, design->subnetwork, design->list, tilt);
}

static void append_set(const struct subnetwork *subnetwork, const struct session_set *set,
                       struct added_sessions shape, struct added_sessions *added,
                       struct tilt *tilt) {
    for (int i = 0; i < set->kind_count; i++) {
        shape.group = set->groups[i];
        shape.count = set->counts[i];
        if (shape.count > 0)
            append_sessions(subnetwork, shape, added, tilt);
    }
}

bool add_set(const struct tilt_design *design, const struct session_set *set,
             struct added_sessions shape, struct tilt tilt, double log_least) {
    struct added_sessions added[MOST_SET_KINDS];
    append_set(design->subnetwork, set, shape, added, &tilt);
    return add_if_likely(design, tilt, shape.old, log_least);
}

double log_set_chance(const struct subnetwork *subnetwork, const struct session_set *set,
                      double length) {
    struct added_sessions added[MOST_SET_KINDS];
    struct added_sessions shape = {.old = length, .least_overlap = length, .ended_by = -INFINITY};
    struct tilt tilt = {0};
    append_set(subnetwork, set, shape, added, &tilt);
    return tilt.log_guess;
}

/* The set brings more than the window needs, so its sessions may miss some of it: all by an equal
 * share, or one of them by all that is to spare. */
static bool add_in_window(const struct tilt_design *design, const struct session_set *set,
                          struct drifts drifts, double log_least) {
    double length = design->scales->event.length, up = drifts.up, total = 0;
    struct added_sessions shape = {.old = length, .ended_by = -INFINITY};
    for (int i = 0; i < set->kind_count; i++)
        total += set->counts[i] * group_pool(design->subnetwork, set->groups[i])->rate;
    shape.least_overlap = LENIENCE * length * (1 - drifts.lag) * fmax(0.01, 1 - up / total);
    if (!add_set(design, set, shape, (struct tilt){0}, log_least))
        return false;
    for (int brief = 0; brief < set->kind_count; brief++) {
        double share =
            LENIENCE *
            fmax(0.02, 1 - up / group_pool(design->subnetwork, set->groups[brief])->rate);
        struct added_sessions added[MOST_SET_KINDS + 1];
        struct tilt tilt = {.log_guess = -1};
        if (set->counts[brief] == 0 || share * length > 0.7 * shape.least_overlap)
            continue;
        for (int i = 0; i < set->kind_count; i++)
            if (set->counts[i] > (i == brief))
                append_sessions(design->subnetwork,
                                (struct added_sessions){set->groups[i],
                                                        set->counts[i] - (i == brief), 0, length,
                                                        shape.least_overlap, -INFINITY},
                                added, &tilt);
        append_sessions(
            design->subnetwork,
            (struct added_sessions){set->groups[brief], 1, 0, length, share * length, -INFINITY},
            added, &tilt);
        if (!add_if_likely(design, tilt, length, log_least))
            return false;
    }
    return true;
}

static double set_cost(const struct subnetwork *subnetwork, const struct session_set *set) {
    double cost = 0;
    for (int i = 0; i < set->kind_count; i++)
        cost += set->counts[i] * fmin(3, group_pool(subnetwork, set->groups[i])->traffic.beta);
    return cost;
}

static double longest_delay(const struct subnetwork *subnetwork) {
    double delay = 0;
    for (int q = 1; q < subnetwork->queue_count; q++)
        delay += subnetwork->queues[q].buffer / subnetwork->queues[q].capacity;
    return delay;
}

/* Sessions that ended at age a lasted (z + down a) / gain, where the gain is `up` unless they lag.
 * Each tilt takes a range of a. Either all the sessions may be over, or just one of the kind
 * `ending`, and the backlog then drains slowly. */
static bool add_earlier(const struct tilt_design *design, const struct session_set *set,
                        struct drifts drifts, int ending, double log_least) {
    double level = design->scales->event.level, horizon = horizon_of(design->timeline);
    double gain = (drifts.up + drifts.down * drifts.lag) / (1 - drifts.lag);
    double latest = (design->subnetwork->queues[0].buffer - level) / drifts.down +
                    (drifts.lag > 0 ? longest_delay(design->subnetwork) : 0);
    double growth = 1.5 / (0.25 + set_cost(design->subnetwork, set)), ended = 0;
    double length =
        (1 - drifts.lag) * fmax(level / drifts.up, deciding_scale(design->scales)->length / 64);
    for (int before = NONE;
         before < design->list->count && ended < latest && ended + length < horizon;) {
        double step = growth * (ending == NONE ? length * gain / drifts.down
                                               : fmin(ended + length, length * gain / drifts.down));
        double longer = drifts.lag > 0 ? fmax(length, (level + drifts.down * (ended + step)) / gain)
                                       : length + step * drifts.down / gain;
        struct added_sessions added[MOST_SET_KINDS + 1];
        struct added_sessions shape = {.recent = ended,
                                       .old = fmin(horizon, ended + step + longer),
                                       .least_overlap = LENIENCE * length,
                                       .ended_by = -INFINITY};
        /* Those that are still on at the recent end are counted by the tilts before. */
        struct tilt tilt = {
            .log_guess = ended > 0 || ending != NONE ? log(fmin(1, step / length + 0.05)) : 0};
        for (int i = 0; i < set->kind_count; i++) {
            struct added_sessions lasting = {
                set->groups[i], set->counts[i] - (i == ending), 0,
                shape.old,      LENIENCE * (ended + length),    -INFINITY};
            shape.group = set->groups[i];
            shape.count = ending == NONE ? set->counts[i] : i == ending;
            if (shape.count > 0)
                append_sessions(design->subnetwork, shape, added, &tilt);
            if (ending != NONE && lasting.count > 0)
                append_sessions(design->subnetwork, lasting, added, &tilt);
        }
        before = design->list->count;
        if (!add_if_likely(design, tilt, shape.old, log_least))
            return false;
        ended += step;
        length = longer;
    }
    return true;
}

static bool add_all_earlier(const struct tilt_design *design, const struct session_set *set,
                            struct drifts drifts, double log_least) {
    for (int i = 0; i < set->kind_count; i++) {
        struct drifts slow = {drifts.up,
                              group_pool(design->subnetwork, set->groups[i])->rate - drifts.up,
                              drifts.lag};
        if (set->counts[i] > 0 && slow.down > 0 && slow.down < 0.7 * drifts.down &&
            !add_earlier(design, set, slow, i, log_least))
            return false;
    }
    return add_earlier(design, set, drifts, NONE, log_least);
}

double overload_length(const struct tilt_design *design, double up) {
    const struct rare_event *event = &design->scales->event;
    return event->kind == EVENT_WINDOW ? event->length
                                       : fmax(event->level / up, design->timeline->ages[2]);
}

double share_lasting(const struct subnetwork *subnetwork, const struct session_set *set,
                     const unsigned char *counts, double length, double lasted) {
    double share = 1;
    for (int i = 0; i < set->kind_count; i++)
        share *=
            pow(share_outlasting(&group_pool(subnetwork, set->groups[i])->pattern.phases[0].length,
                                 length, lasted),
                counts[i]);
    return share;
}

/* The set overlaps for `length`, about `delay` ago, after the part has been on for `lasted`. */
struct delay_timing {
    double length, delay, lasted;
};

/* Returns how many sessions of the rest wait in the part's queue. */
static int append_delayed(const struct subnetwork *subnetwork, const struct session_set *set,
                          const struct delaying_part *part, struct delay_timing timing,
                          struct added_sessions *added, struct tilt *tilt) {
    int delayed_count = 0;
    for (int i = 0; i < set->kind_count; i++) {
        int rest = set->counts[i] - part->counts[i];
        bool delayed = passes_queue(
            subnetwork, subnetwork->sources[subnetwork->groups[set->groups[i]].first].stream,
            part->queue);
        double wait = delayed ? timing.delay : 0;
        delayed_count += delayed ? rest : 0;
        if (part->counts[i] > 0)
            append_sessions(subnetwork,
                            (struct added_sessions){set->groups[i], part->counts[i], timing.delay,
                                                    timing.lasted + timing.delay, timing.lasted,
                                                    -INFINITY},
                            added, tilt);
        if (rest > 0)
            append_sessions(subnetwork,
                            (struct added_sessions){set->groups[i], rest, wait / 2,
                                                    2 * timing.length + 3 * wait,
                                                    LENIENCE * timing.length, -INFINITY},
                            added, tilt);
    }
    return delayed_count;
}

/* A tilt cannot know the delay, so it adds the rest anywhere in a range of delays, and hits the
 * more seldom the longer that is. The root of that chance weighs it best. */
bool add_delayed_set(const struct tilt_design *design, const struct session_set *set,
                     const struct delaying_part *part, struct drifts drifts, double log_least) {
    const struct subnetwork *subnetwork = design->subnetwork;
    const struct subnetwork_queue *queue = &subnetwork->queues[part->queue];
    double length = overload_length(design, drifts.up) * (1 - drifts.lag);
    for (int step = 0;
         step < DELAY_STEPS && length * pow(3, step) < 4 * queue->buffer / queue->capacity;
         step++) {
        double delay = length * pow(3, step) / 2, lasted = fmax(length, delay / part->lag);
        struct added_sessions added[2 * MOST_SET_KINDS];
        struct tilt tilt = {.log_guess = 1.5 - 0.5 * log(3) * step};
        struct delay_timing timing = {length, delay, lasted};
        int delayed_count = append_delayed(subnetwork, set, part, timing, added, &tilt);
        tilt.log_guess -= (delayed_count - 1) * log(3) * step;
        if (step == (delayed_count == 1 ? RELIABLE_DELAY_STEPS : 1) && delayed_count > 0)
            *design->seldom_drawn =
                fmax(*design->seldom_drawn,
                     part->weight * share_lasting(subnetwork, set, part->counts, length, lasted));
        if (delayed_count > 0 &&
            !add_if_likely(design, tilt, lasted + 3 * delay + 2 * length, log_least))
            return false;
    }
    return true;
}

bool add_overloading_set(const struct tilt_design *design, const struct session_set *set,
                         struct drifts drifts, double log_least) {
    const struct rare_event *event = &design->scales->event;
    if (event->kind == EVENT_WINDOW)
        return add_in_window(design, set, drifts, log_least);
    double length = fmax(LENIENCE * event->level / drifts.up, design->timeline->ages[2]);
    struct added_sessions shape = {.old = length, .least_overlap = length, .ended_by = -INFINITY};
    return add_set(design, set, shape, (struct tilt){0}, log_least) &&
           ((event->kind == EVENT_OVERFLOW && drifts.lag == 0) || !(drifts.down > 0) ||
            add_all_earlier(design, set, drifts, log_least));
}
