#include "risk/paths/boost.h"

enum { MOST_PANELS = 600, MEAN_BINS = 6 };

/* Lengths are cut here, far beyond any horizon, so that sums of them stay finite. */
static const double LONGEST = 1e200;

/* The added periods that are not drawn, gathered by the size of their overlap. */
struct mean_bin {
    double work, squares; /* sums of x and x^2 */
    double cut_work;      /* of those that cross one given edge of the window */
};

struct boost_draft {
    double edges[MOST_PANELS + 2], sums[MOST_PANELS + 1];
    struct mean_bin bins[MEAN_BINS];
    double whole_count; /* those that cover the window */
    double curved; /* the integral of exp(c x) - 1 - c x, which needs less accuracy than the rest */
    double drawn;
    int count;
};

static double added_count(double log_count, double exponent) {
    return exponent < 1 ? exp(log_count) * expm1(exponent)
                        : exp(log_count + exponent) - exp(log_count);
}

static double curved_count(double log_count, double exponent) {
    if (fabs(exponent) < 1e-3)
        return exp(log_count) * exponent * exponent / 2 * (1 + exponent / 3);
    return added_count(log_count, exponent) - exp(log_count) * exponent;
}

static void add_panel(const struct boost *boost, double from, double to,
                      struct boost_draft *draft) {
    struct overlap_node nodes[PANEL_NODES];
    overlap_nodes(&boost->overlaps, from, to, nodes);
    for (int i = 0; i < PANEL_NODES; i++) {
        double x = nodes[i].x, added = added_count(nodes[i].log_count, boost->exponent * x);
        draft->curved += curved_count(nodes[i].log_count, boost->exponent * x);
        if (from >= boost->least_drawn) {
            draft->drawn += fmax(0, added);
            continue;
        }
        int place = ilogb(fmin(boost->least_drawn, boost->cap) / x);
        struct mean_bin *bin = &draft->bins[place < 0           ? 0
                                            : place < MEAN_BINS ? place
                                                                : MEAN_BINS - 1];
        bin->work += added * x;
        bin->squares += added * x * x;
        bin->cut_work +=
            added * x / (2 + (boost->overlaps.length - x) * law_hazard(&boost->overlaps.law, x));
    }
    if (from >= boost->least_drawn && boost->exponent > 0) {
        draft->edges[draft->count] = from;
        draft->sums[draft->count++] = draft->drawn;
    }
}

/* Panels follow exp(c x) for as long as it adds anything. */
static void integrate(const struct boost *boost, double arrivals, struct boost_draft *draft) {
    const struct overlaps *overlaps = &boost->overlaps;
    double from = 0, c = boost->exponent;
    for (int panel = 1; from < boost->cap; panel++) {
        double to = from < boost->least_drawn ? fmin(boost->least_drawn, boost->cap) : boost->cap;
        double end = overlap_panel_end(overlaps, from, to, 1.7, INFINITY);
        double log_most = log(arrivals) + log_overlaps_reaching(overlaps, from) + fmax(0, c * end);
        if (log_most > -12 && c * from > -20)
            end = overlap_panel_end(overlaps, from, to, 1.7, 1.5 / fabs(c));
        end = panel < MOST_PANELS - 1 ? end : to;
        add_panel(boost, from, end, draft);
        from = end;
    }
}

/* The part of a session's length that has passed by age s, for one that starts uniformly in [0,
 * room]. */
static double inside_work(double s, double length, double room) {
    double work = 0;
    for (int edge = 0; edge < 2; edge++) {
        double u = fmax(0, s - edge * room), beyond = fmax(0, u - length);
        work += (edge ? -1 : 1) * (u < length ? u * u / 2 : length * (length / 2 + beyond));
    }
    return work / room;
}

/* The time within `distance` past the window's edge, of a period that has overlapped it by x. */
static double time_beyond(const struct law *law, double x, double distance) {
    return distance > 0 ? law_mean_remainder(law, x) * (1 - share_outlasting(law, x, x + distance))
                        : 0;
}

/* The chance that one that covers the whole window is on, as a mean over a step, by Simpson's rule.
 */
static double covering_mean(const struct boost *boost, double near, double far) {
    const struct law *law = &boost->overlaps.law;
    double t = boost->overlaps.length;
    return (share_outlasting(law, t, t + near) +
            4 * share_outlasting(law, t, t + (near + far) / 2) +
            share_outlasting(law, t, t + far)) /
           6;
}

/* The work of a bin's periods up to this age, counted from the window's recent edge. */
static double bin_work(const struct boost *boost, const struct mean_bin *bin, double age) {
    double t = boost->overlaps.length, s = age - boost->recent, inside = fmin(fmax(s, 0), t);
    if (boost->overlaps.bursts)
        return bin->work * inside / t;
    double x = bin->squares / bin->work, cut = bin->cut_work / x;
    return (bin->work / x - 2 * cut) * inside_work(inside, x, t - x) +
           cut * (fmin(inside, x) + fmax(0, inside - (t - x))) +
           cut * (time_beyond(&boost->overlaps.law, x, s - t) -
                  time_beyond(&boost->overlaps.law, x, -s));
}

static void spread_means(const struct boost_draft *draft, const struct timeline *timeline,
                         struct boost *boost) {
    for (const struct mean_bin *bin = draft->bins; bin < draft->bins + MEAN_BINS; bin++) {
        double before = bin->work != 0 ? bin_work(boost, bin, 0) : 0;
        for (int k = 0; k < timeline->step_count && bin->work != 0; k++) {
            double work = bin_work(boost, bin, timeline->ages[k + 1]);
            boost->step_means[k] += (work - before) / step_length(timeline, k);
            before = work;
        }
    }
    for (int k = 0; k < timeline->step_count && draft->whole_count != 0; k++) {
        double from = timeline->ages[k], to = timeline->ages[k + 1], share = 1;
        if (from >= boost->old)
            share = covering_mean(boost, from - boost->old, to - boost->old);
        else if (to <= boost->recent)
            share = covering_mean(boost, boost->recent - to, boost->recent - from);
        boost->step_means[k] += draft->whole_count * share;
    }
}

bool boost_build(buftail_context *ctx, struct arena *arena, const struct timeline *timeline,
                 double arrivals, struct boost *boost) {
    struct boost_draft draft;
    draft.whole_count = draft.curved = draft.drawn = draft.count = 0;
    for (int i = 0; i < MEAN_BINS; i++)
        draft.bins[i] = (struct mean_bin){0};
    integrate(boost, arrivals, &draft);
    double log_capped = log_overlaps_reaching(&boost->overlaps, boost->cap),
           exponent = log_boost(boost, boost->cap);
    double capped = added_count(log_capped, exponent), linear = boost->exponent * boost->cap;
    boost->log_normaliser =
        boost->exponent * capped_overlap_sum(&boost->overlaps, boost->cap) + draft.curved +
        (boost->spares_capped ? -exp(log_capped) * linear : curved_count(log_capped, linear));
    if (boost->least_drawn > boost->cap) {
        draft.whole_count = capped;
    } else if (boost->exponent > 0) {
        draft.edges[draft.count] = boost->cap;
        draft.sums[draft.count++] = draft.drawn + capped;
    }
    boost->panel_count = draft.count;
    boost->edges = arena_copy(ctx, arena, draft.edges, (size_t)draft.count, sizeof *draft.edges);
    boost->sums = arena_copy(ctx, arena, draft.sums, (size_t)draft.count, sizeof *draft.sums);
    if (boost->step_means)
        spread_means(&draft, timeline, boost);
    return boost->edges && boost->sums;
}

static double draw_beyond(const struct law *law, double x, struct random *random) {
    return fmin(law_beyond(law, x, draw_uniform(random)), 2 * LONGEST);
}

/* One whose overlap reaches x started either in the window, or before it with x to go at its edge.
 */
static struct period draw_reaching(const struct overlaps *overlaps,
                                   const struct added_sessions *kind, struct random *random) {
    const struct law *law = &overlaps->law;
    double x = kind->least_overlap, room = overlaps->length - x;
    if (overlaps->bursts) {
        double age = kind->recent + overlaps->length * draw_uniform(random);
        return (struct period){.recent = age, .old = age, .size = draw_beyond(law, x, random)};
    }
    double place = draw_uniform(random) * (room + law_mean_remainder(law, x));
    if (place < room)
        return (struct period){.recent = kind->old - place - draw_beyond(law, x, random),
                               .old = kind->old - place};
    double too_long = share_outlasting(law, x, kind->old - kind->ended_by);
    double remainder = fmin(
        law_remainder_beyond(law, x, too_long + (1 - too_long) * draw_uniform(random)), LONGEST);
    return (struct period){.recent = kind->old - remainder,
                           .old = kind->old + (draw_beyond(law, remainder, random) - remainder)};
}

struct period draw_added(const struct pattern *pattern, const struct added_sessions *added,
                         struct random *random) {
    struct overlaps overlaps = overlaps_of(pattern, added->old - added->recent);
    return draw_reaching(&overlaps, added, random);
}

/* Within a panel the overlaps' intensity falls and the boost rises, which bounds their product. */
static double draw_overlap(const struct boost *boost, double from, double to,
                           struct random *random) {
    double c = boost->exponent, ceiling = log_overlap_intensity(&boost->overlaps, from), x = from;
    for (int attempt = 0; attempt < 1000; attempt++) {
        x = from + (to - from) * draw_uniform(random);
        double share = exp(log_overlap_intensity(&boost->overlaps, x) - ceiling + c * (x - to)) *
                       expm1(-c * x) / expm1(-c * to);
        if (draw_uniform(random) < share)
            break;
    }
    return x;
}

struct period draw_boosted(const struct boost *boost, struct random *random) {
    const struct overlaps *overlaps = &boost->overlaps;
    int panel = draw_place(random, boost->sums, boost->panel_count);
    if (panel + 1 == boost->panel_count) {
        struct added_sessions capped = {.recent = boost->recent,
                                        .old = boost->old,
                                        .least_overlap = boost->cap,
                                        .ended_by = -INFINITY};
        return draw_reaching(overlaps, &capped, random);
    }
    double x = draw_overlap(boost, boost->edges[panel], boost->edges[panel + 1], random);
    if (overlaps->bursts) {
        double age = boost->recent + overlaps->length * draw_uniform(random);
        return (struct period){.recent = age, .old = age, .size = x};
    }
    double room = overlaps->length - x, inside = room * law_hazard(&overlaps->law, x);
    double place = draw_uniform(random) * (2 + inside) - 2;
    if (place >= 0) {
        double recent = boost->recent + place / inside * room;
        return (struct period){.recent = recent, .old = recent + x};
    }
    double outside = draw_beyond(&overlaps->law, x, random) - x;
    if (place < -1)
        return (struct period){.recent = boost->recent - outside, .old = boost->recent + x};
    return (struct period){.recent = boost->old - x, .old = boost->old + outside};
}
