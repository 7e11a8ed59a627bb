/* What "simulate" tells people of priorities and of sessions that slow down. */
#include "reports/commands/simulate.h"
#include "reports/parts/figure.h"
#include "reports/parts/queue.h"
#include "reports/parts/service.h"
#include "reports/write/text.h"

enum { USUAL_QUEUES = 8 };

static void write_level(struct listing *listing, const struct queue *queue,
                        const struct simulated_level *own, bool has_priorities) {
    struct report *out = listing->out;
    struct estimate full = own->overflow;
    bool loses = own->has_fixed && isfinite(queue->buffer), fills = loses || own->has_elastic;
    cell(listing, queue->name);
    cell(listing, has_priorities ? level_cell(out, own->level) : "");
    cell(listing, percent_text(out, own->load / queue->capacity));
    cell(listing,
         fills ? phrase(out, "%s%s", chance_text(out, full.value), full.few_events ? "*" : " ")
               : "");
    cell(listing,
         fills ? phrase(out, "%s..%s", chance_text(out, full.low), chance_text(out, full.high))
               : "");
    cell(listing, loses ? chance_text(out, own->loss_rate.value / own->load) : "");
    cell(listing, phrase(out, "%lld", (long long)full.events));
}

static void write_levels(struct report *out, const struct simulation_study *study) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},          {"Priority", COLUMN_NUMBER},
        {"Load", COLUMN_NUMBER},         {"Full", COLUMN_NUMBER},
        {"95% interval", COLUMN_NUMBER}, {"Share lost", COLUMN_NUMBER},
        {"Events", COLUMN_NUMBER},       {0}};
    struct listing listing = listing_begin(
        out, "The time that a queue is full, and loses or holds sessions back:", columns);
    for (int i = 0; i < listing_rows(&listing, study->queue_count, USUAL_QUEUES); i++) {
        const struct simulated_queue *simulated = study->queues[i].simulated;
        for (int k = 0; k < simulated->priority_count; k++)
            write_level(&listing, &study->network->queues[study->queues[i].queue],
                        &simulated->priorities[k], study->simulation->has_priorities);
    }
    listing_end(&listing);
}

void write_simulated_service(struct report *out, const struct simulation_study *study) {
    write_levels(out, study);
    write_throughput_listing(out, study->network->model, study->simulation->throughputs,
                             study->slowest, study->elastic_count);
}
