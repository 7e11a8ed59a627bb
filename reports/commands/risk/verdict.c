/* What the figures of "risk" mean for a planner. */
#include "reports/commands/risk/risk.h"
#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/write/text.h"

/* A queue is counted as troubled from this share of time on: about four minutes a month. */
static const double NOTABLE = 1e-4;

static const char *mean_count_text(struct report *out, double count) {
    return phrase(out, count < 0.095 ? "%.1g" : count < 9.95 ? "%.1f" : "%.0f", count);
}

const char *causes_text(struct report *out, const struct network *network,
                        const struct queue_risk *risk) {
    const char *text = "";
    for (const struct overflow_cause *cause = risk->causes;
         cause < risk->causes + risk->cause_count; cause++) {
        const struct traffic_class *traffic = &network->model->classes[cause->traffic];
        text = joined(out, text, ", ",
                      cause->class_count > 1 && traffic->model != TRAFFIC_BURSTS
                          ? phrase(out, "%s sessions", rate_text(out, traffic->rate))
                          : traffic->name);
    }
    return text;
}

static const char *cause_clause(struct report *out, const struct network *network,
                                const struct overflow_cause *cause) {
    const struct traffic_class *traffic = &network->model->classes[cause->traffic];
    const char *who = cause->class_count > 1 ? phrase(out, "%s and %s like it", traffic->name,
                                                      counted(out, cause->class_count - 1, "class"))
                                             : traffic->name;
    if (traffic->model == TRAFFIC_BURSTS)
        return phrase(out, "bursts of %s", who);
    return phrase(out, "%s %s of %s (%s; usually %s)",
                  mean_count_text(out, cause->rate / traffic->rate),
                  traffic->sources > 0 ? "sources" : "sessions", rate_text(out, traffic->rate), who,
                  mean_count_text(out, cause->usual_rate / traffic->rate));
}

static const char *causes_sentence(struct report *out, const struct network *network,
                                   const struct queue_risk *risk) {
    const char *text = "";
    for (int i = 0; i < risk->cause_count; i++)
        text = joined(out, text, i + 1 == risk->cause_count ? " and " : ", ",
                      cause_clause(out, network, &risk->causes[i]));
    return *text ? phrase(out, " While it overflows it carries, on average, %s.", text) : "";
}

/* The chance that an interval is overloaded falls as its length to the power of minus the exponent.
 */
static const char *spells_sentence(struct report *out, const struct risk_study *study, int q) {
    const struct queue_result *result = studied_exponent(study, q);
    const struct queue_risk *risk = &study->evaluation.risk->queues[q];
    const char *windows = "";
    for (int i = 0; i < study->request.extras.window_count; i++)
        windows = joined(out, windows, ", ",
                         phrase(out, "%s for %s", figure_text(out, risk->windows[i]),
                                window_text(out, study->request.extras.windows[i])));
    windows = *windows ? phrase(out, " The chance that its mean traffic is above capacity is %s.",
                                windows)
                       : "";
    if (!result)
        return windows;
    if (result->overload.status == OVERLOAD_UNSTABLE)
        return " Mean traffic alone overloads it, so only more capacity or other routes will help.";
    const char *spells =
        "a few long spells hold much of that time, and a larger buffer barely helps";
    if (result->tail_exponent > 1)
        spells = result->floor > 2 ? "overloads come in short spells, and long ones fade fast"
                                   : "most spells are short, but long ones are not rare";
    if (isinf(result->floor))
        return phrase(out, " Its tail is light, so overloads come in short spells.%s", windows);
    return phrase(out, " Its tail exponent is %s: %s.%s", exponent_text(out, result), spells,
                  windows);
}

static void write_worst(struct report *out, const struct risk_study *study, int q) {
    const struct queue *queue = &study->evaluation.network->queues[q];
    const struct queue_risk *risk = &study->evaluation.risk->queues[q];
    if (risk->elastic) {
        write_congestion_verdict(out, study, q);
        return;
    }
    paragraph(
        out,
        "%s overflows%s %s of the time (%s), or about %s a month at this load, and loses %s of its "
        "traffic.%s%s",
        queue->name, study->ranked_count > 1 ? " most:" : "", figure_text(out, risk->overflow),
        interval_text(out, risk->overflow), time_a_month_text(out, risk->overflow.value),
        figure_text(out, figure_over(risk->loss_rate, mean_offered_load(queue, risk))),
        causes_sentence(out, study->evaluation.network, risk), spells_sentence(out, study, q));
}

static void write_whole(struct report *out, const struct risk_study *study) {
    const buftail_model *model = study->evaluation.network->model;
    const struct queue_risk *queues = study->evaluation.risk->queues;
    int troubled = 0, close = 0, longest = study->ranking[0],
        last = study->request.extras.window_count - 1;
    double lost = 0, offered = 0;
    for (int i = 0; i < study->ranked_count; i++) {
        int q = study->ranking[i];
        troubled += queues[q].overflow.value >= NOTABLE;
        close += i > 0 && queues[q].overflow.high > queues[study->ranking[0]].overflow.low;
        lost += queues[q].loss_rate.value;
        longest = last >= 0 && queues[q].windows[last].low > queues[longest].windows[last].high
                      ? q
                      : longest;
    }
    for (int c = 0; c < model->class_count; c++)
        offered += model->classes[c].load;
    const char *text =
        phrase(out, "%d of %s %s for more than %s a month.", troubled,
               counted(out, study->ranked_count, "queue"), troubled == 1 ? "overflows" : "overflow",
               time_a_month_text(out, NOTABLE));
    if (close > 0)
        text = phrase(out, "%s %s too close to the worst to rank at this --precision.", text,
                      close == 1 ? "Another is" : phrase(out, "%d others are", close));
    if (!study->request.search.wanted && !study->evaluation.risk->throughputs)
        text = phrase(out, "%s The network loses %s of its traffic.", text,
                      chance_text(out, lost / offered));
    if (longest != study->ranking[0])
        text = phrase(out, "%s Long overloads are likeliest at %s: %s for %s.", text,
                      study->evaluation.network->queues[longest].name,
                      figure_text(out, queues[longest].windows[last]),
                      window_text(out, study->request.extras.windows[last]));
    paragraph(out, "%s", text);
}

void write_risk_verdict(struct report *out, const struct risk_study *study) {
    bool buffered = false, possible = false;
    int unlimited_count = 0, unbounded_count = 0;
    for (int i = 0; i < study->ranked_count; i++) {
        const struct queue *queue = &study->evaluation.network->queues[study->ranking[i]];
        bool limited = can_overflow(queue, &study->evaluation.risk->queues[study->ranking[i]]);
        buffered = buffered || limited;
        unlimited_count += !limited && queue->load > 0;
        unbounded_count += is_unbounded(&study->evaluation, study->ranking[i]);
        possible = possible || study->evaluation.risk->queues[study->ranking[i]].overflow.high > 0;
    }
    const char *which =
        phrase(out, "%s%s", study->request.search.wanted ? " that was asked for" : "",
               unlimited_count > 0 ? " with a finite buffer" : "");
    if (unbounded_count > 0) {
        const struct queue *queue = &study->evaluation.network->queues[study->ranking[0]];
        paragraph(out,
                  "Mean traffic alone overloads %s, at %s of its capacity%s. Its backlog grows "
                  "without limit and would overflow any real buffer, so only more capacity or "
                  "other routes will help.",
                  queue->name, percent_text(out, queue->load / queue->capacity),
                  unbounded_count > 1
                      ? phrase(out, ", and %s", counted(out, unbounded_count - 1, "other queue"))
                      : "");
    } else if (!buffered) {
        paragraph(
            out,
            "The buffers are unlimited, so nothing is lost. Add --buffer for overflow and loss.");
    } else if (!possible) {
        paragraph(out, "No queue%s can overflow: its input can never exceed its capacity.", which);
    } else if (study->evaluation.risk->queues[study->ranking[0]].overflow.method < METHOD_SAMPLED) {
        paragraph(out,
                  "No queue%s overflows for as much as %.1g of the time. That holds for this "
                  "traffic; a smaller --min-probability gives the figures.",
                  which, study->request.sampling.min_probability);
    } else if (study->evaluation.network->model->history) {
        write_period_verdict(out, study);
    } else {
        write_worst(out, study, study->ranking[0]);
        if (study->ranked_count > 1)
            write_whole(out, study);
    }
}
