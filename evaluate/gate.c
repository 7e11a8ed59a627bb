#include "evaluate/gate.h"

#include "evaluate/exponents/ties.h"

#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const struct gate_rule gate_rules[GATE_KINDS] = {
    [EXPONENT_GATE] = {"min_exponent", "below", true},
    [OVERFLOW_GATE] = {"max_overflow", "above", false},
    [THROUGHPUT_GATE] = {"min_throughput", "below", true},
    [AVAILABILITY_GATE] = {"min_availability", "below", true},
};

static bool keeps(enum gate_kind kind, double figure, double limit) {
    if (kind == AVAILABILITY_GATE) /* the ninth nine is no tie */
        return figure >= limit - 4 * DBL_EPSILON;
    return gate_rules[kind].is_least ? reaches(figure, limit) : figure <= limit;
}

enum gate_outcome judge_limit(enum gate_kind kind, double limit, struct gate_evidence evidence) {
    if (isnan(limit))
        return GATE_ABSENT;
    if (evidence.is_overloaded || !keeps(kind, evidence.best, limit))
        return GATE_MISSED;
    if (!keeps(kind, evidence.worst, limit))
        return GATE_UNPROVED;
    return evidence.strands_traffic ? GATE_UNROUTABLE : GATE_PASSED;
}

static void add_reason(struct gate *gate, const char *format, ...) PRINTF_LIKE(2);

static void add_reason(struct gate *gate, const char *format, ...) {
    size_t used = strlen(gate->reason), room = sizeof gate->reason - used;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(gate->reason + used, room, format, arguments) >= (int)room)
        mark_cut(gate->reason, sizeof gate->reason);
    va_end(arguments);
}

static struct gate open_gate(enum gate_kind kind, double limit, struct gate_evidence evidence) {
    return (struct gate){judge_limit(kind, limit, evidence), limit, ""};
}

static struct gate close_gate(struct gate gate) {
    if (gate.outcome == GATE_UNROUTABLE)
        add_reason(&gate, ", but traffic is left without a path; --allow-unroutable accepts that");
    return gate;
}

struct gate judge_exponent(const struct measure_request *limits, struct exponent_range weakest,
                           double tie_cost, bool stranded) {
    struct gate gate = open_gate(
        EXPONENT_GATE, limits->min_exponent,
        (struct gate_evidence){weakest.upper, fmin(weakest.lower, tie_cost), weakest.upper == 0,
                               stranded && !limits->allow_unroutable});
    if (gate.outcome == GATE_MISSED && reaches(weakest.upper, gate.limit))
        add_reason(&gate, "mean traffic alone overloads a queue, which fails every gate");
    else if (gate.outcome == GATE_MISSED)
        add_reason(&gate, "the weakest tail exponent, %.9g, is below %.9g", weakest.upper,
                   gate.limit);
    else if (gate.outcome == GATE_UNPROVED && reaches(weakest.lower, gate.limit))
        add_reason(&gate,
                   "long sessions can fill a queue exactly to capacity, and such a tie may lower "
                   "the tail exponent to %.9g, below %.9g; a little more capacity settles it",
                   tie_cost, gate.limit);
    else if (gate.outcome == GATE_UNPROVED)
        add_reason(&gate,
                   "the weakest tail exponent, %.9g..%.9g, is not proved to reach %.9g; a larger "
                   "--effort may narrow the gap",
                   weakest.lower, weakest.upper, gate.limit);
    else
        add_reason(&gate, "no tail exponent is below %.9g", gate.limit);
    return close_gate(gate);
}

static void explain_unproved(struct gate *gate, struct figure figure, const char *where) {
    if (figure.doubts & DOUBT_NO_BUFFER) {
        add_reason(gate,
                   "the queue %s could not be judged, as it has no buffer size. With no buffer at "
                   "all its overflow probability is up to %.3g, which is not shown to keep within "
                   "%.9g; give it one in the network file or with --buffer",
                   where, figure.high, gate->limit);
        return;
    }
    add_reason(gate,
               "the overflow probability %.3g..%.3g is not shown to keep within %.9g, at %s; ",
               figure.low, figure.high, gate->limit, where);
    if (figure.doubts & (DOUBT_FROM_READINGS | DOUBT_SATURATED))
        add_reason(gate, "%s",
                   doubt_text(figure.doubts & DOUBT_FROM_READINGS ? DOUBT_FROM_READINGS
                                                                  : DOUBT_SATURATED));
    else if (!upper_end_holds(&figure))
        add_reason(gate,
                   "that interval is doubtful, so it must clear the limit %d times over. A larger "
                   "--effort or another --seed may remove the doubt",
                   DOUBT_FACTOR);
    else if (figure.method == METHOD_FORMULA)
        add_reason(gate, "that is the margin of the formula for sessions that slow down");
    else if (figure.method == METHOD_QUICK)
        add_reason(gate, "no sample reached an overflow there, so the upper end is only a bound. A "
                         "larger --effort may lower it");
    else
        add_reason(gate, figure.doubts & DOUBT_IMPRECISE
                             ? "a larger --effort samples for longer"
                             : "a smaller --precision narrows the interval");
}

static void name_scope(struct gate *gate, const struct traffic_scope *scope) {
    if (scope->classes)
        add_reason(gate, "for '%.100s'%s", scope->classes, scope->level ? " at " : ", ");
    if (scope->level)
        add_reason(gate, "%s%s, ", scope->classes ? "" : "for ", level_name(scope->level).text);
}

struct gate judge_throughput(const struct measure_request *limits,
                             const struct slowest_class *slowest, const char *when, bool stranded) {
    const struct throughput *found = &slowest->throughput;
    struct gate gate = open_gate(THROUGHPUT_GATE, slowest->limit,
                                 (struct gate_evidence){found->high, found->low, found->is_unstable,
                                                        stranded && !limits->allow_unroutable});
    struct short_text limit = format_quantity(slowest->limit, QUANTITY_RATE);
    gate.limit = limits->min_throughput;
    if (gate.outcome == GATE_PASSED || gate.outcome == GATE_UNROUTABLE)
        name_scope(&gate, &limits->scope);
    if (found->is_unstable)
        add_reason(&gate, "'%s' has no throughput%s, as a queue on its way is unstable",
                   slowest->name, when);
    else if (gate.outcome == GATE_MISSED)
        add_reason(&gate, "the throughput of '%s'%s, %s, is below %s", slowest->name, when,
                   format_quantity(found->rate, QUANTITY_RATE).text, limit.text);
    else if (gate.outcome == GATE_UNPROVED)
        add_reason(&gate, "the throughput of '%s'%s, %s..%s, is not shown to reach %s",
                   slowest->name, when, format_quantity(found->low, QUANTITY_RATE).text,
                   format_quantity(found->high, QUANTITY_RATE).text, limit.text);
    else if (limits->throughput_is_share)
        add_reason(&gate, "no throughput is below %.9g%% of its class's rate", 100 * gate.limit);
    else
        add_reason(&gate, "no throughput is below %s",
                   format_quantity(gate.limit, QUANTITY_RATE).text);
    return close_gate(gate);
}

struct gate judge_overflow(const struct measure_request *limits, const struct judged_queue *worst,
                           const char *where, bool stranded) {
    struct figure figure = worst->overflow;
    struct gate gate = open_gate(OVERFLOW_GATE, limits->max_overflow,
                                 (struct gate_evidence){figure.low, cautious_upper_end(&figure),
                                                        worst->is_overloaded,
                                                        stranded && !limits->allow_unroutable});
    name_scope(&gate, &limits->scope);
    if (gate.outcome == GATE_MISSED && worst->is_overloaded &&
        (figure.low <= gate.limit || figure.low == 1))
        add_reason(&gate, "mean traffic alone overloads %s, which fails every gate", where);
    else if (gate.outcome == GATE_MISSED)
        add_reason(&gate, "the overflow probability %.3g is above %.9g, at %s", figure.value,
                   gate.limit, where);
    else if (gate.outcome == GATE_UNPROVED)
        explain_unproved(&gate, figure, where);
    else
        add_reason(&gate, "no overflow probability is above %.9g", gate.limit);
    return close_gate(gate);
}

struct gate judge_availability(double limit, struct figure unavailable, double unexplored,
                               const char *where) {
    double best = 1 - unavailable.low, worst = fmax(0, 1 - cautious_upper_end(&unavailable));
    struct gate gate =
        open_gate(AVAILABILITY_GATE, limit, (struct gate_evidence){best, worst, false, false});
    if (gate.outcome == GATE_PASSED) {
        add_reason(&gate, "no pair's availability is below %.10g%%", 100 * limit);
        return gate;
    }
    if (gate.outcome == GATE_MISSED) {
        add_reason(&gate, "the availability %s, %.8g%%, is below %.10g%%", where,
                   100 * (1 - unavailable.value), 100 * limit);
        return gate;
    }
    add_reason(&gate, "the availability %s, %.8g%%..%.8g%%, is not shown to reach %.10g%%; ", where,
               100 * worst, 100 * best, 100 * limit);
    if (unavailable.doubts & DOUBT_NO_BUFFER)
        add_reason(&gate, "queues without a buffer size are taken to have none, so give --buffer");
    else if (unexplored > (best - worst) / 2)
        add_reason(&gate, "a larger --effort, or a smaller --unexplored, looks at more states");
    else
        add_reason(&gate, "a smaller --precision and a larger --effort may narrow the interval");
    return gate;
}

static bool judge_exponents_of(buftail_context *ctx, const struct measure_request *limits,
                               const struct analysis *analysis, bool stranded, struct gate *gate) {
    struct exponent_range weakest = weakest_range(analysis);
    double tie_cost = weakest.lower;
    if (reaches(weakest.lower, limits->min_exponent) &&
        !floor_with_ties(ctx, analysis, limits->min_exponent, &tie_cost))
        return false;
    *gate = judge_exponent(limits, weakest, tie_cost, stranded);
    return true;
}

static struct gate judge_overflows_of(const struct measure_request *limits,
                                      const struct evaluation *evaluation, bool stranded) {
    static const struct judged_queue idle = {0};
    const struct judged_queue *worst = &idle;
    const char *where = "";
    int unlimited_count = 0, unmeasured_count = 0;
    for (int i = 0; i < evaluation->ranked_count; i++) {
        const struct queue *queue = &evaluation->network->queues[evaluation->ranking[i]];
        const struct judged_queue *judged = &evaluation->judged[evaluation->ranking[i]];
        unlimited_count += isinf(queue->buffer) && !queue->buffer_is_missing && queue->load > 0 &&
                           !evaluation->risk->queues[evaluation->ranking[i]].elastic;
        unmeasured_count += is_unmeasured(&evaluation->risk->queues[evaluation->ranking[i]]);
        if (is_nearer_to_failing(judged, worst, limits->max_overflow)) {
            worst = judged;
            where = queue->name;
        }
    }
    struct gate gate = judge_overflow(limits, worst, where, stranded);
    if (gate.outcome == GATE_PASSED && unlimited_count > 0)
        add_reason(
            &gate,
            ". %d loaded queue%s an unlimited buffer, and could be judged only by the mean load",
            unlimited_count, unlimited_count == 1 ? " has" : "s have");
    if (gate.outcome == GATE_PASSED && unmeasured_count > 0)
        add_reason(&gate, ". %d queue%s no readings, and could not be judged", unmeasured_count,
                   unmeasured_count == 1 ? " has" : "s have");
    return gate;
}

bool judge_evaluation(buftail_context *ctx, const struct measure_request *limits,
                      const struct evaluation *evaluation, bool stranded, struct gates *gates) {
    if (!isnan(limits->max_overflow))
        gates->of[OVERFLOW_GATE] = judge_overflows_of(limits, evaluation, stranded);
    struct slowest_class slowest;
    if (limits_throughput(limits)) {
        if (!find_slowest_class(ctx, limits, evaluation, &slowest))
            return false;
        gates->of[THROUGHPUT_GATE] = judge_throughput(limits, &slowest, "", stranded);
    }
    return isnan(limits->min_exponent) || judge_exponents_of(ctx, limits, evaluation->analysis,
                                                             stranded, &gates->of[EXPONENT_GATE]);
}

bool gates_pass(const struct gates *gates) {
    for (enum gate_kind kind = 0; kind < GATE_KINDS; kind++)
        if (!gate_passes(&gates->of[kind]))
            return false;
    return true;
}

void warn_of_failed_gates(buftail_context *ctx, const struct gates *gates) {
    for (enum gate_kind kind = 0; kind < GATE_KINDS; kind++)
        if (!gate_passes(&gates->of[kind]))
            warn_user(ctx, "%s", gates->of[kind].reason);
}
