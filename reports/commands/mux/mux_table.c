/* The result of "mux" for people: the answer, why it applies, the values and their causes. */
#include "reports/commands/mux/mux.h"

#include "reports/commands/mux/common.h"
#include "reports/write/text.h"

#include <inttypes.h>

enum { USUAL_SETS = 8 };

static const struct {
    const char *heading, *meaning;
} measures[MEASURE_COUNT] = {
    [MEASURE_TAIL] = {"Tail", "P(backlog > buffer), if the queue could grow without limit"},
    [MEASURE_TAIL_ALL_SETS] = {"All sets", "The same with costlier sets too; often closer"},
    [MEASURE_OVERFLOW] = {"Overflow", "The share of time that this buffer is full or nearly so"},
    [MEASURE_LOSS_RATE] = {"Loss rate", "The mean rate of traffic that does not fit"},
    [MEASURE_LOSS_FRACTION] = {"Loss fraction", "The share of the traffic that is lost"},
    [MEASURE_LIGHT_TAIL] = {"Light tail", "The tail if the heavy-tailed sources never paused"},
    [MEASURE_MANY_SOURCES] = {"Many sources", "P(backlog > buffer), estimated; usually too low"},
    [MEASURE_CHERNOFF] = {"Chernoff", "A coarser estimate; usually too high"},
    [MEASURE_POISSON_BOUND] = {"M/G/1 bound", "The tail if whole buckets came as Poisson batches"},
    [MEASURE_SINGLE_SOURCE_BOUND] = {"Single source", "A bound, even if the sources act together"}};

static void write_answer(struct report *out, const struct mux_study *study) {
    const struct mux_point *point = study->points;
    bool mixed = false;
    for (int i = 0; i < study->point_count; i++)
        mixed = mixed || study->points[i].criterion != point->criterion;
    const char *target =
        phrase(out, "keeps the %s within %g", measure_label(point->criterion), study->target.limit);
    if (study->target.measure == MEASURE_LOSS_FRACTION && point->criterion != study->target.measure)
        target = phrase(out, "keeps the loss fraction within %g, as bounded through the %s",
                        study->target.limit, measure_label(point->criterion));
    if (mixed)
        target = phrase(out, "meets the target of %g", study->target.limit);
    if (study->estimated && study->point_count == 1)
        target = phrase(out, "%s, by %s", target,
                        point->by_estimate ? "the upper end of the estimate" : "the formula");
    if (study->unknown == UNKNOWN_BUFFER && point->buffer == 0)
        paragraph(out, "Any buffer %s.", target);
    else if (study->unknown == UNKNOWN_BUFFER)
        paragraph(out, "A buffer of %s %s.", size_text(out, point->buffer), target);
    else if (study->point_count == 1)
        paragraph(out, "A capacity of %s %s.", rate_text(out, point->solution->capacity), target);
    else
        paragraph(out, "Each capacity below %s. The text describes the first.", target);
}

static const char *decay_text(struct report *out, const struct mux_solution *solution) {
    const char *power = phrase(out, "B^-%s", number_text(out, solution->exponent));
    const char *exponential = phrase(out, "exp(-%.4g B)", solution->decay_rate);
    switch (solution->regime) {
    case REGIME_REDUCED_LOAD:
        if (solution->reduced_load.exponent_lower < solution->exponent)
            return phrase(out, " The search stopped early: the exponent is between %s and %s.",
                          number_text(out, solution->reduced_load.exponent_lower),
                          number_text(out, solution->exponent));
        return phrase(out, " The tail falls with the buffer B as %s.", power);
    case REGIME_REDUCED_PEAK:
        return phrase(out, " The tail falls with the buffer B as %s %s.", power, exponential);
    case REGIME_LIGHT:
        return phrase(out, " For a large buffer B it goes as %s.", exponential);
    case REGIME_REGULATED:
        return phrase(out,
                      " In the worst case it reaches %s. The M/G/1 bound falls with the buffer B "
                      "as %s.",
                      size_text(out, solution->worst_case_backlog), exponential);
    default:
        return "";
    }
}

static void write_regime(struct report *out, const struct mux_solution *solution) {
    paragraph(out, "Regime: %s, with a load of %s on a capacity of %s (%s). %s%s",
              regime_name(solution->regime), rate_text(out, solution->load),
              rate_text(out, solution->capacity),
              percent_text(out, solution->load / solution->capacity), regime_reason(out, solution),
              decay_text(out, solution));
    const char *method = regime_method(out, solution);
    if (method)
        paragraph(out, "%s", method);
}

static const char *value_text(struct report *out, enum measure measure, double log_value) {
    return measure == MEASURE_LOSS_RATE && log_value > 0 ? rate_text(out, exp(log_value))
                                                         : probability_text(out, log_value);
}

static const char *marked_value(struct report *out, const struct mux_point *point,
                                enum measure measure) {
    const char *text = value_text(out, measure, point->measures.logs[measure]);
    return point->doubtful & MEASURE_BIT(measure) ? phrase(out, "%s?", text) : text;
}

static void write_doubtful(struct report *out, const struct mux_study *study) {
    for (int i = 0; i < study->point_count; i++)
        if (study->points[i].doubtful) {
            paragraph(out,
                      "? marks a formula that does not hold at this buffer, for the reason in a "
                      "warning.%s",
                      study->estimated ? " Go by the estimate." : "");
            return;
        }
}

static const char *drain_text(struct report *out, const struct mux_point *point) {
    double time = point->buffer / point->solution->capacity;
    return phrase(out, "%s", format_quantity(time, QUANTITY_TIME).text);
}

static void write_point(struct report *out, const struct mux_point *point) {
    static const struct column columns[] = {
        {"Measure", COLUMN_NAME}, {"Value", COLUMN_NUMBER}, {"Meaning", COLUMN_TEXT}, {0}};
    struct listing listing =
        listing_begin(out,
                      phrase(out, "By the formulas, at a buffer of %s, which drains in %s:",
                             size_text(out, point->buffer), drain_text(out, point)),
                      columns);
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++) {
        if (isnan(point->measures.logs[measure]))
            continue;
        cell(&listing, measures[measure].heading);
        cell(&listing, marked_value(out, point, measure));
        cell(&listing, measures[measure].meaning);
    }
    listing_end(&listing);
}

static void write_curve(struct report *out, const struct mux_study *study) {
    enum { LEADING = 3 };
    struct column columns[LEADING + MEASURE_COUNT + 1] = {
        {"Buffer", COLUMN_NUMBER}, {"Capacity", COLUMN_NUMBER}, {"Regime", COLUMN_NAME}};
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        columns[LEADING + measure] = (struct column){measures[measure].heading, COLUMN_NUMBER};
    struct listing listing = listing_begin(out, "By the formulas:", columns);
    bool solved = study->unknown == UNKNOWN_CAPACITY;
    for (int i = 0; i < study->point_count; i++) {
        const struct mux_point *point = &study->points[i];
        bool changed = point->solution->regime != study->points->solution->regime;
        cell(&listing, buffer_label(out, point));
        cell(&listing, solved ? rate_text(out, point->solution->capacity) : "");
        cell(&listing, changed ? regime_name(point->solution->regime) : "");
        for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
            cell(&listing, marked_value(out, point, measure));
    }
    listing_end(&listing);
}

static void add_comparison(struct listing *listing, const struct mux_point *point,
                           enum measure measure, struct estimate estimate) {
    struct report *out = listing->out;
    double formula = point->measures.logs[measure], log_ratio = log(estimate.value) - formula;
    cell(listing, size_text(out, point->buffer));
    cell(listing, measures[measure].heading);
    cell(listing, marked_value(out, point, measure));
    cell(listing, value_text(out, measure, log(estimate.value)));
    cell(listing, estimate.events == 0
                      ? ""
                      : phrase(out, "%s to %s", value_text(out, measure, log(estimate.low)),
                               value_text(out, measure, log(estimate.high))));
    cell(listing, isfinite(exp(log_ratio) * log_ratio) ? probability_text(out, log_ratio) : "");
    const char *scarce = estimate.events == 0 ? "never seen" : "few events";
    cell(listing, estimate.few_events ? scarce : "");
}

static void write_check(struct report *out, const struct mux_study *study) {
    static const struct column columns[] = {
        {"Buffer", COLUMN_NUMBER},       {"Measure", COLUMN_NAME},
        {"Formula", COLUMN_NUMBER},      {"Simulated", COLUMN_NUMBER},
        {"95% interval", COLUMN_NUMBER}, {"Ratio", COLUMN_NUMBER},
        {"Note", COLUMN_TEXT},           {0}};
    const char *title =
        phrase(out, "Simulated for %s (overflow counts only a buffer that is full):",
               format_quantity(study->simulated_time, QUANTITY_TIME).text);
    struct listing listing = listing_begin(out, title, columns);
    for (int i = 0; i < study->point_count; i++) {
        const struct mux_point *point = &study->points[i];
        enum regime regime = point->solution->regime;
        enum measure tail = regime == REGIME_REDUCED_LOAD ? MEASURE_TAIL_ALL_SETS : MEASURE_TAIL;
        add_comparison(&listing, point, regime == REGIME_REGULATED ? MEASURE_MANY_SOURCES : tail,
                       point->simulated.tail);
        add_comparison(&listing, point, MEASURE_OVERFLOW, point->simulated.full);
        add_comparison(&listing, point, MEASURE_LOSS_RATE, point->simulated.loss_rate);
    }
    listing_end(&listing);
}

static const char *periods_text(struct report *out, const struct overflow_sets *sets,
                                const struct overflow_set *set) {
    const struct set_member *members = set_members(sets, set);
    const char *text = "";
    for (int i = 0; i < set->member_count; i++)
        text = joined(out, text, ", ",
                      phrase(out, "%" PRId64 " x %s", members[i].count, members[i].traffic->name));
    return text;
}

static void write_sets(struct report *out, const struct reduced_load *solved, double buffer) {
    static const struct column columns[] = {{"Long periods", COLUMN_TEXT},
                                            {"Cost", COLUMN_NUMBER},
                                            {"Drift", COLUMN_NUMBER},
                                            {"Prefactor", COLUMN_NUMBER},
                                            {"Probability", COLUMN_NUMBER},
                                            {"Role", COLUMN_NAME},
                                            {0}};
    const struct overflow_sets *sets = &solved->sets;
    const char *title =
        phrase(out, "Minimal overflow sets, at a buffer of %s:", size_text(out, buffer));
    struct listing listing = listing_begin(out, title, columns);
    int rows = listing_rows(&listing, (int)sets->count, USUAL_SETS);
    for (int s = 0; s < rows; s++) {
        const struct overflow_set *set = &sets->sets[s];
        cell(&listing, periods_text(out, sets, set));
        cell(&listing, number_text(out, set->cost));
        cell(&listing, rate_text(out, set->drift));
        cell(&listing, number_text(out, set->prefactor));
        cell(&listing, probability_text(out, fmin(0, set_log_probability(solved, set, buffer))));
        cell(&listing, set_is_dominant(solved, set) ? "dominant" : "");
    }
    listing_end(&listing);
    if (isfinite(sets->budget))
        paragraph(out,
                  "The search has a limit of %s, and one on its work. Left out: %sall that cost "
                  "more than %s.",
                  counted(out, MOST_OVERFLOW_SETS, "set"),
                  sets->complete ? "" : "some of the cheapest, and ",
                  number_text(out, sets->budget));
}

static void write_index_rule(struct report *out, const struct index_rule *rule) {
    const char *taken = "";
    for (int i = 0; i < rule->count && rule->ranking[i].taken > 0; i++) {
        if (i == USUAL_SETS && !out->all) {
            taken = joined(out, taken, ", ", "more");
            break;
        }
        taken = joined(out, taken, ", then ",
                       phrase(out, "%s x %s", number_text(out, rule->ranking[i].taken),
                              rule->ranking[i].traffic->name));
    }
    if (rule->count > 1 && isfinite(rule->exponent))
        paragraph(out, "The index rule for many sources takes %s, at a cost of %s.", taken,
                  number_text(out, rule->exponent));
}

static void write_causes(struct report *out, const struct reduced_load *solved, double buffer) {
    write_sets(out, solved, buffer);
    for (int i = 0; i < solved->bursts.class_count; i++)
        paragraph(out, "One large burst of %s also overflows the queue, at a cost of %s.",
                  solved->bursts.classes[i].name, number_text(out, solved->bursts.classes[i].beta));
    write_index_rule(out, &solved->problem.rule);
}

void write_mux_table(struct report *out, const void *data) {
    const struct mux_study *study = data;
    const struct mux_point *first = study->points;
    if (study->unknown != UNKNOWN_NONE)
        write_answer(out, study);
    write_estimates(out, study);
    write_queue_origin(out, &study->input);
    write_regime(out, first->solution);
    if (study->point_count == 1)
        write_point(out, first);
    else if (study->unknown == UNKNOWN_CAPACITY || regime_method(out, first->solution))
        write_curve(out, study);
    write_doubtful(out, study);
    if (study->simulated_time > 0)
        write_check(out, study);
    if (first->solution->regime == REGIME_REDUCED_LOAD)
        write_causes(out, &first->solution->reduced_load, first->buffer);
}
