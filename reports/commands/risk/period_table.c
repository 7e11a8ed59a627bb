/* The result of "risk" over a period, for people: how long each queue was full, when, and how that
 * compares with what its graph shows. */
#include "reports/commands/risk/risk.h"

#include "reports/parts/figure.h"
#include "reports/parts/period.h"
#include "reports/write/text.h"
#include "topology/time/history_classes.h"
#include "topology/time/period.h"

enum { SPELL_QUEUES = 3, SPELLS_SHOWN = 3, GROWTH_ROWS = 5 };

/* A queue is counted as troubled from a minute of overflow, and a spell is shown from a second. */
static const double NOTABLE_TIME = 60, NOTABLE_SPELL = 1;

struct ranked {
    const struct queue *queue;
    const struct queue_risk *risk;
    const struct readings *readings;
    double seconds; /* for which it has readings */
};

static struct ranked ranked_at(const struct risk_study *study, int rank) {
    const struct network *network = study->evaluation.network;
    const struct queue_risk *risk = &study->evaluation.risk->queues[study->ranking[rank]];
    return (struct ranked){&network->queues[study->ranking[rank]], risk, &risk->period->readings,
                           risk->period->readings.count * network->model->history->period.step};
}

static const char *when_clause(struct report *out, const struct period *period,
                               struct peak_hours peak) {
    if (peak.only_slot != NONE)
        return phrase(out, ", mostly in one spell from %s",
                      format_slot(period, peak.only_slot).text);
    static const char *const days[] = {
        [EVERY_DAY] = "", [WEEKDAYS] = " on weekdays", [WEEKENDS] = " at weekends"};
    if (peak.count == 0)
        return peak.days == EVERY_DAY ? "" : phrase(out, ", mostly%s", days[peak.days]);
    return phrase(out, ", mostly%s from %02d:00 to %02d:00", days[peak.days], peak.first,
                  (peak.first + peak.count - 1) % 24 + 1);
}

void write_period_verdict(struct report *out, const struct risk_study *study) {
    struct ranked worst = ranked_at(study, 0);
    struct figure overflow = worst.risk->overflow;
    if (overflow.high * worst.seconds < NOTABLE_SPELL) {
        paragraph(out,
                  "No queue was full for as much as a second in %s of readings. The nearest is %s, "
                  "which overflowed %s of the time.",
                  duration_text(out, worst.seconds), worst.queue->name, figure_text(out, overflow));
        return;
    }
    double highest = worst.readings->max / worst.queue->capacity;
    const char *lost =
        worst.risk->elastic == ALL_ELASTIC
            ? ""
            : phrase(out, " It lost %s of its traffic.",
                     figure_text(out, figure_over(worst.risk->loss_rate, worst.readings->mean)));
    const char *causes = causes_text(out, study->evaluation.network, worst.risk);
    paragraph(
        out, "%s was full for an estimated %s (%s to %s) in %s of readings%s. %s %s.%s%s",
        worst.queue->name, duration_text(out, overflow.value * worst.seconds),
        duration_text(out, overflow.low * worst.seconds),
        duration_text(out, overflow.high * worst.seconds), duration_text(out, worst.seconds),
        when_clause(out, &study->evaluation.network->model->history->period,
                    worst.risk->period->peak_hours),
        highest < 0.98 ? "No graph of its readings shows that, as they are averages and reach only"
                       : "Its readings reach",
        percent_text(out, highest), lost, *causes ? phrase(out, " The cause is %s.", causes) : "");
    int troubled = 0, measured = 0;
    for (int i = 0; i < study->ranked_count; i++) {
        troubled +=
            ranked_at(study, i).risk->overflow.value * ranked_at(study, i).seconds >= NOTABLE_TIME;
        measured += !is_unmeasured(ranked_at(study, i).risk);
    }
    if (measured > 1)
        paragraph(out, "%d of %s %s full for more than a minute.", troubled,
                  counted(out, measured, "queue"), troubled == 1 ? "was" : "were");
    if (!model_has_sessions(study->evaluation.network->model))
        paragraph(out, "Without --mix, these figures rest on how the readings vary from one to the "
                       "next. They are rough, as their intervals show.");
}

static unsigned write_queues(struct report *out, const struct risk_study *study, int count) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},      {"Mean", COLUMN_NUMBER},     {"p95", COLUMN_NUMBER},
        {"Max", COLUMN_NUMBER},      {"Overflow", COLUMN_NUMBER}, {"95% interval", COLUMN_NUMBER},
        {"Full for", COLUMN_NUMBER}, {"Mostly", COLUMN_TEXT},     {0}};
    struct listing listing =
        listing_begin(out, "Readings as a share of capacity, and overflow:", columns);
    unsigned doubts = 0;
    for (int i = 0; i < listing_rows(&listing, count, USUAL_ROWS); i++) {
        struct ranked at = ranked_at(study, i);
        bool known = !is_unmeasured(at.risk),
             overflows = at.risk->overflow.method >= METHOD_SAMPLED;
        cell(&listing, at.queue->name);
        cell(&listing, known ? percent_text(out, at.readings->mean / at.queue->capacity) : "");
        cell(&listing, known ? percent_text(out, at.readings->p95 / at.queue->capacity) : "");
        cell(&listing, known ? percent_text(out, at.readings->max / at.queue->capacity) : "");
        cell(&listing, !known                            ? "no readings"
                       : can_overflow(at.queue, at.risk) ? figure_text(out, at.risk->overflow)
                                                         : "");
        cell(&listing, interval_text(out, at.risk->overflow));
        cell(&listing, overflows ? duration_text(out, at.risk->overflow.value * at.seconds) : "");
        cell(&listing,
             overflows ? peak_hours_text(out, &study->evaluation.network->model->history->period,
                                         at.risk->period->peak_hours)
                       : "");
        doubts |= at.risk->overflow.doubts;
    }
    listing_end(&listing);
    return doubts;
}

static void write_spells(struct report *out, const struct risk_study *study) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"From", COLUMN_NUMBER},
                                            {"Lasting", COLUMN_NUMBER},
                                            {"Full for", COLUMN_NUMBER},
                                            {"Highest reading", COLUMN_NUMBER},
                                            {0}};
    const struct period *period = &study->evaluation.network->model->history->period;
    struct listing listing = listing_begin(out, "The worst spells:", columns);
    for (int i = 0; i < study->ranked_count && (i < SPELL_QUEUES || out->all); i++) {
        struct ranked at = ranked_at(study, i);
        for (int k = 0; k < at.risk->period->spell_count && (k < SPELLS_SHOWN || out->all); k++) {
            const struct spell *spell = &at.risk->period->spells[k];
            if (spell->seconds < NOTABLE_SPELL)
                continue;
            cell(&listing, at.queue->name);
            cell(&listing, phrase(out, "%s", format_slot(period, spell->first).text));
            cell(&listing, window_text(out, (spell->end - spell->first) * period->step));
            cell(&listing, duration_text(out, spell->seconds));
            cell(&listing, percent_text(out, spell->highest / at.queue->capacity));
        }
    }
    listing_end(&listing);
}

static const char *growth_text(struct report *out, double rate) {
    return rate > 99 ? "over +9900%" : phrase(out, "%+.0f%%", 100 * rate);
}

static void write_growth(struct report *out, const struct risk_study *study, int count) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME}, {"Growth", COLUMN_NUMBER}, {"95% interval", COLUMN_NUMBER}, {0}};
    int known = 0;
    while (known < count && !isnan(ranked_at(study, known).readings->growth.rate))
        known++;
    struct listing listing = listing_begin(out, "The trend of the readings, over a year:", columns);
    for (int i = 0; i < listing_rows(&listing, known, GROWTH_ROWS); i++) {
        struct growth growth = ranked_at(study, i).readings->growth;
        cell(&listing, ranked_at(study, i).queue->name);
        cell(&listing, growth_text(out, growth.rate));
        cell(&listing,
             phrase(out, "%s to %s", growth_text(out, growth.low), growth_text(out, growth.high)));
    }
    listing_end(&listing);
    if (known == 0 && count > 0)
        paragraph(out,
                  "The period is too short to show growth: that needs readings over %d days or "
                  "more, to tell it from the weekly cycle.",
                  LEAST_GROWTH_DAYS);
}

unsigned write_period_tables(struct report *out, const struct risk_study *study, int rows) {
    int unmeasured = 0;
    for (int i = rows; i < study->ranked_count; i++)
        unmeasured += is_unmeasured(ranked_at(study, i).risk);
    unsigned doubts = write_queues(out, study, rows);
    write_quiet_queues(out, study, rows);
    if (unmeasured > 0)
        bullet(out, "%s no readings, so nothing is known of %s.",
               phrase(out, "%s %s", counted(out, unmeasured, "queue"),
                      unmeasured == 1 ? "has" : "have"),
               unmeasured == 1 ? "it" : "them");
    write_spells(out, study);
    write_growth(out, study, rows);
    return doubts;
}
