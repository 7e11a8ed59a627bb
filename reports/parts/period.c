#include "reports/parts/period.h"

#include "reports/parts/figure.h"
#include "reports/write/text.h"
#include "topology/time/history_classes.h"
#include "topology/time/period.h"

static const char *source_word(const buftail_model *model) {
    return model->is_measured                    ? "counters"
           : model->history->pairs_are_estimated ? "estimated"
                                                 : "series";
}

const char *period_sentence(struct report *out, const buftail_model *model) {
    if (!model->history)
        return "";
    const struct period *period = &model->history->period;
    return phrase(out,
                  " The traffic is %s from %s to %s, every %s. Loads are those of "
                  "the busiest hour, from %s.",
                  model->is_measured ? "that of the counters"
                  : model->history->pairs_are_estimated
                      ? "a matrix for each slot, estimated from the counters"
                      : "a series of demands",
                  format_slot(period, 0).text, format_slot(period, period->slot_count).text,
                  window_text(out, period->step), format_slot(period, model->busiest_slot).text);
}

const char *overflow_time_text(struct report *out, const buftail_model *model, double share) {
    if (model->history)
        return phrase(out, "%s in the period",
                      duration_text(out, share * chosen_time(model->history)));
    return phrase(out, "%s a month at this load", time_a_month_text(out, share));
}

void write_time_basis(struct report *out, const buftail_model *model) {
    if (model->history)
        paragraph(out, "Overflow and loss are means over %s of readings.",
                  duration_text(out, chosen_time(model->history)));
    else
        paragraph(out, "Times a month assume that this load holds all month, day and night. For "
                       "traffic that varies, give --counters or --series.");
}

static const char *const day_words[] = {
    [EVERY_DAY] = "daily", [WEEKDAYS] = "weekdays", [WEEKENDS] = "weekends"};

const char *peak_hours_text(struct report *out, const struct period *period,
                            struct peak_hours peak) {
    if (peak.only_slot != NONE)
        return phrase(out, "%s", format_slot(period, peak.only_slot).text);
    if (peak.count == 0)
        return peak.days == EVERY_DAY ? "" : day_words[peak.days];
    return phrase(out, "%s %02d:00-%02d:00", day_words[peak.days], peak.first,
                  (peak.first + peak.count - 1) % 24 + 1);
}

void put_period(struct json root, const buftail_model *model) {
    if (!model->history)
        return;
    const struct period *period = &model->history->period;
    struct json object = put_object(root, "period");
    put_text(object, "start", format_slot_iso(period, 0).text);
    put_text(object, "end", format_slot_iso(period, period->slot_count).text);
    put_number(object, "step", period->step);
    put_count(object, "slots", period->slot_count);
    put_number(object, "seconds", chosen_time(model->history));
    put_text(object, "time_zone", period->zone);
    put_text(object, "traffic", source_word(model));
    put_text(object, "busiest_hour", format_slot_iso(period, model->busiest_slot).text);
}

static void put_readings(struct json queue, const struct readings *readings) {
    struct json object = put_object(queue, "readings");
    put_number(object, "mean", readings->mean);
    put_number(object, "p95", readings->p95);
    put_number(object, "max", readings->max);
    put_number(object, "missing", readings->missing);
    if (isnan(readings->growth.rate)) {
        put_null(object, "growth");
        return;
    }
    struct json growth = put_object(object, "growth");
    put_number(growth, "rate", readings->growth.rate);
    put_number(growth, "low", readings->growth.low);
    put_number(growth, "high", readings->growth.high);
}

static void put_trace(struct json queue, const struct period *period,
                      const struct queue_period *found) {
    struct json trace = put_object(queue, "trace");
    put_number(trace, "step", found->slots_a_point * period->step);
    struct json means = put_list(trace, "mean"), highest = put_list(trace, "highest"),
                overflows = put_list(trace, "overflow");
    for (const struct trace_point *point = found->trace; point < found->trace + found->trace_count;
         point++) {
        put_number(means, NULL, point->mean);
        put_number(highest, NULL, point->highest);
        put_number(overflows, NULL, point->overflow);
    }
}

void put_queue_period(struct json queue, const buftail_model *model,
                      const struct queue_period *found) {
    if (!found)
        return;
    const struct period *period = &model->history->period;
    put_readings(queue, &found->readings);
    struct json hours = put_list(queue, "hours"), spells = put_list(queue, "spells");
    for (int h = 0; h < HOURS_A_WEEK; h++)
        put_number(hours, NULL, found->hours[h]);
    for (const struct spell *spell = found->spells; spell < found->spells + found->spell_count;
         spell++) {
        struct json object = put_object(spells, NULL);
        put_text(object, "start", format_slot_iso(period, spell->first).text);
        put_text(object, "end", format_slot_iso(period, spell->end).text);
        put_number(object, "overflow_seconds", spell->seconds);
        put_number(object, "highest_reading", spell->highest);
    }
    const char *peak = peak_hours_text(queue.out, period, found->peak_hours);
    put_text(queue, "peak_hours", *peak ? peak : NULL);
    if (queue.out->with_plots && found->trace_count > 0)
        put_trace(queue, period, found);
}

static void add_window(struct listing *listing, const struct network *network,
                       const struct weekly_window *window, double length) {
    struct report *out = listing->out;
    bool overflows = window->overflow.method >= METHOD_SAMPLED;
    cell(listing, phrase(out, "%s", format_hour_of_week(window->start).text));
    cell(listing, figure_text(out, window->overflow));
    cell(listing, interval_text(out, window->overflow));
    cell(listing, overflows ? duration_text(out, window->overflow.value * length) : "");
    cell(listing, overflows ? network->queues[window->queue].name : "");
    cell(listing, percent_text(out, window->peak_utilisation));
}

void write_best_windows(struct report *out, const struct network *network,
                        const struct window_ranking *ranking) {
    static const struct column columns[] = {{"Start", COLUMN_NAME},
                                            {"Overflow", COLUMN_NUMBER},
                                            {"95% interval", COLUMN_NUMBER},
                                            {"In the window", COLUMN_NUMBER},
                                            {"Worst queue", COLUMN_NAME},
                                            {"Highest load", COLUMN_NUMBER},
                                            {0}};
    if (ranking->count == 0)
        return;
    const char *zone = network->model->history->period.zone;
    paragraph(
        out,
        "The best time for a change of %s starts on %s (%s): the worst queue then overflows %s of "
        "the time. At the worst time, from %s, %s overflows %s of it.",
        window_text(out, ranking->length), format_hour_of_week(ranking->best[0].start).text,
        zone ? zone : "by the clock of the readings", figure_text(out, ranking->best[0].overflow),
        format_hour_of_week(ranking->worst.start).text, network->queues[ranking->worst.queue].name,
        figure_text(out, ranking->worst.overflow));
    struct listing listing = listing_begin(out, "The best times, which do not overlap:", columns);
    unsigned doubts = 0;
    for (int i = 0; i < ranking->count; i++) {
        add_window(&listing, network, &ranking->best[i], ranking->length);
        doubts |= ranking->best[i].overflow.doubts;
    }
    listing_end(&listing);
    write_doubts(out, doubts);
    paragraph(out, "The rest of this report takes the change to last for the whole period.");
}

static void put_window(struct json object, const struct network *network,
                       const struct weekly_window *window) {
    put_text(object, "start", format_hour_of_week(window->start).text);
    put_text(object, "queue", network->queues[window->queue].name);
    put_figure(put_object(object, "overflow"), "probability", window->overflow);
    put_number(object, "peak_utilisation", window->peak_utilisation);
}

void put_best_windows(struct json root, const struct network *network,
                      const struct window_ranking *ranking) {
    if (ranking->count == 0)
        return;
    struct json list = put_list(root, "best_windows");
    for (int i = 0; i < ranking->count; i++)
        put_window(put_object(list, NULL), network, &ranking->best[i]);
    put_window(put_object(root, "worst_window"), network, &ranking->worst);
}
