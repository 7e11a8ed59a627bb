/* What "risk" tells people of priorities and of sessions that slow down. */
#include "reports/parts/service.h"
#include "reports/commands/risk/risk.h"
#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/write/text.h"
#include "topology/service.h"

enum { USUAL_QUEUES = 5 };

static unsigned write_queue_levels(struct listing *listing, const struct risk_study *study, int q) {
    struct report *out = listing->out;
    const struct queue *queue = &study->evaluation.network->queues[q];
    const struct queue_risk *risk = &study->evaluation.risk->queues[q];
    unsigned doubts = 0;
    for (const struct priority_risk *own = risk->priorities;
         own < risk->priorities + risk->priority_count; own++) {
        bool loses = own->elastic != ALL_ELASTIC && isfinite(queue->buffer);
        const struct queue_result *result = first_level_exponent(study, q, own->level);
        cell(listing, own == risk->priorities ? queue->name : "");
        cell(listing, level_cell(out, own->level));
        cell(listing, percent_text(out, own->load / queue->capacity));
        cell(listing, loses || own->elastic ? figure_text(out, own->overflow) : "no limit");
        cell(listing, interval_text(out, own->overflow));
        cell(listing, loses ? figure_text(out, figure_over(own->loss_rate, own->load)) : "");
        cell(listing, result ? exponent_text(out, result) : "");
        doubts |= own->overflow.doubts | (loses ? own->loss_rate.doubts : 0);
    }
    return doubts;
}

unsigned write_priorities(struct report *out, const struct risk_study *study, int queue_count) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},      {"Priority", COLUMN_NUMBER},
        {"Load", COLUMN_NUMBER},     {"Overflow", COLUMN_NUMBER},
        {"Interval", COLUMN_NUMBER}, {"Lost", COLUMN_NUMBER},
        {"Exponent", COLUMN_NUMBER}, {0}};
    if (!first_preferred_class(study->evaluation.network->model))
        return 0;
    struct listing listing = listing_begin(out, "Each level of priority:", columns);
    unsigned doubts = 0;
    for (int i = 0; i < listing_rows(&listing, queue_count, USUAL_QUEUES); i++)
        doubts |= write_queue_levels(&listing, study, study->ranking[i]);
    listing_end(&listing);
    return doubts;
}

void write_congestion_verdict(struct report *out, const struct risk_study *study, int q) {
    const struct queue *queue = &study->evaluation.network->queues[q];
    struct figure share = study->evaluation.risk->queues[q].overflow;
    if (is_unstable_queue(study, q))
        paragraph(out,
                  "%s is unstable: its load is %s of its capacity, so transfers pile up without "
                  "limit and have no throughput. Only more capacity or other routes will help.",
                  queue->name, percent_text(out, queue->load / queue->capacity));
    else
        paragraph(out,
                  "%s is congested%s %s of the time (%s), or about %s a month. It is then full and "
                  "holds sessions back, whatever its buffer.",
                  queue->name, study->ranked_count > 1 ? " most:" : "", figure_text(out, share),
                  interval_text(out, share), time_a_month_text(out, share.value));
}

void write_slowest_class(struct report *out, const struct risk_study *study) {
    if (study->elastic_count == 0)
        return;
    int c = study->slowest[0];
    const struct traffic_class *traffic = &study->evaluation.network->model->classes[c];
    const struct throughput *throughput = &study->evaluation.risk->throughputs[c];
    if (!throughput->is_unstable)
        paragraph(out,
                  "The class that is slowed most is %s. It gets %s of its %s, and a mean transfer "
                  "takes %s.",
                  traffic->name, throughput_text(out, throughput), rate_text(out, traffic->rate),
                  transfer_time_text(out, traffic, throughput));
}

void write_service_limits(struct report *out, const buftail_model *model) {
    if (first_elastic_class(model))
        paragraph(out, "Where sessions slow down, overflow is the time that a queue holds them "
                       "back. No packet loss, backlog or overloaded interval is given for them.");
    if (class_beyond_fifo(model))
        paragraph(out,
                  "Tail exponents are proved only for fixed rates in FIFO order, so none is "
                  "given for traffic that slows down or waits behind a higher priority, or for "
                  "the queues after it.");
}
