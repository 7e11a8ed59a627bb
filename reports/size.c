/* The result of "size". */
#include "studies/size/size.h"
#include "reports/csv.h"
#include "reports/graphml.h"
#include "reports/page.h"
#include "reports/queue.h"
#include "reports/studies.h"
#include "reports/summary.h"

enum { UPGRADE_ROWS = 30, DIGITS_SHOWN = 4 };

/* Rounded up, so that the figure on the page is enough. */
static const char *capacity_text(struct report *out, double capacity) {
    return rate_text(out, round_up_to_digits(capacity, DIGITS_SHOWN));
}

static void write_lead(struct report *out, const struct sizing *sizing) {
    const struct network *network = sizing->network;
    const char *promise =
        phrase(out, "a tail exponent of at least %.9g at every queue%s", sizing->target,
               sizing->under_failures ? phrase(out, ", also under any one of %s",
                                               counted(out, sizing->outage_count, "link failure"))
                                      : "");
    const char *before = range_text(out, sizing->before.exponent);
    if (sizing->upgrade_count == 0) {
        paragraph(out, "No upgrade is needed for %s. The weakest exponent is %s.", promise, before);
        return;
    }
    double added = 0;
    for (const struct queue_need *need = sizing->needs;
         need < sizing->needs + sizing->upgrade_count; need++)
        added += need->needed - network->queues[need->queue].capacity;
    paragraph(out,
              "Upgrading %s of %s, by %s in all, guarantees %s. The weakest exponent%s goes from "
              "%s to %s.",
              count_text(out, sizing->upgrade_count), counted(out, network->queue_count, "queue"),
              rate_text(out, added), promise, sizing->under_failures ? " without failures" : "",
              before, range_text(out, sizing->after.exponent));
}

static const char *purchase_text(struct report *out, struct purchase purchase) {
    if (purchase.count == 0)
        return "";
    const char *speed = rate_text(out, purchase.speed);
    return purchase.count == 1 ? speed : phrase(out, "%.0f x %s", purchase.count, speed);
}

static void write_needs(struct report *out, const struct sizing *sizing, const char *title,
                        int first, int end) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Capacity", COLUMN_NUMBER},
                                            {"Needs", COLUMN_NUMBER},
                                            {"Buy", COLUMN_NUMBER},
                                            {"Mean load", COLUMN_NUMBER},
                                            {"When this fails", COLUMN_NAME},
                                            {0}};
    struct listing listing = listing_begin(out, title, columns);
    for (int i = 0; i < listing_rows(&listing, end - first, UPGRADE_ROWS); i++) {
        const struct queue_need *need = &sizing->needs[first + i];
        const struct queue *queue = &sizing->network->queues[need->queue];
        cell(&listing, queue->name);
        cell(&listing, rate_text(out, queue->capacity));
        cell(&listing, capacity_text(out, need->least));
        cell(&listing, purchase_text(out, need->purchase));
        cell(&listing, rate_text(out, queue->load));
        cell(&listing, need->cause ? need->cause : "");
    }
    listing_end(&listing);
}

static void write_notes(struct report *out, const struct sizing *sizing) {
    int bundles = 0, unproved = 0;
    for (int q = 0; q < sizing->network->queue_count; q++) {
        bundles += sizing->needs[q].purchase.count > 1;
        unproved += sizing->needs[q].peak.bounded;
    }
    if (bundles > 0)
        paragraph(out, "Where one port is not enough, the ports must act as one queue; separate "
                       "links that each keep whole sessions would need more.");
    if (unproved > 0)
        paragraph(out, "At %s a search stopped early: the capacity is enough, but less may do.",
                  counted(out, unproved, "queue"));
    if (sizing->stranding_count > 0)
        paragraph(out, "No capacity helps the traffic that %s would cut off; see 'failures'.",
                  counted(out, sizing->stranding_count, "failure"));
}

static void write_table(struct report *out, const void *data) {
    const struct sizing *sizing = data;
    write_lead(out, sizing);
    write_model_summary(out, sizing->network);
    write_needs(out, sizing, "Upgrades, largest factor first:", 0, sizing->upgrade_count);
    if (out->all)
        write_needs(out, sizing, "Queues that have enough:", sizing->upgrade_count,
                    sizing->network->queue_count);
    write_notes(out, sizing);
}

static void put_need(struct json list, const struct queue *queue, const struct queue_need *need) {
    struct json object = put_object(list, NULL);
    bool bought = need->purchase.count > 0;
    put_text(object, "name", queue->name);
    put_number(object, "capacity", queue->capacity);
    put_number(object, "needed", need->needed);
    put_flag(object, "upgrade", need->growth > 1);
    put_number(object, "least", need->least);
    put_flag(object, "least_is_exact", !need->peak.bounded);
    put_number(object, "port", bought ? need->purchase.speed : NAN);
    put_number(object, "port_count", bought ? need->purchase.count : NAN);
    put_number(object, "load", queue->load);
    put_text(object, "cause", need->cause);
}

static void write_json(struct json root, const void *data) {
    const struct sizing *sizing = data;
    put_model_summary(root, sizing->network->model);
    put_number(root, "target", sizing->target);
    put_flag(root, "under_failures", sizing->under_failures);
    put_number(root, "before", sizing->before.exponent.lower);
    put_number(root, "after", sizing->after.exponent.lower);
    struct json queues = put_list(root, "queues");
    for (int i = 0; i < sizing->network->queue_count; i++)
        put_need(queues, &sizing->network->queues[sizing->needs[i].queue], &sizing->needs[i]);
}

static void write_csv(struct report *out, const void *data) {
    const struct sizing *sizing = data;
    csv_header(out, "name,capacity,needed,upgrade,least,least_is_exact,port,port_count,load,cause");
    for (int i = 0; i < sizing->network->queue_count; i++) {
        const struct queue_need *need = &sizing->needs[i];
        const struct queue *queue = &sizing->network->queues[need->queue];
        bool bought = need->purchase.count > 0;
        csv_text(out, queue->name);
        csv_number(out, queue->capacity);
        csv_number(out, need->needed);
        csv_flag(out, need->growth > 1);
        csv_number(out, need->least);
        csv_flag(out, !need->peak.bounded);
        csv_number(out, bought ? need->purchase.speed : NAN);
        csv_number(out, bought ? need->purchase.count : NAN);
        csv_number(out, queue->load);
        csv_text(out, need->cause);
        csv_end_row(out);
    }
}

static const struct network *present(const void *data) {
    return ((const struct sizing *)data)->network;
}

static const struct network *resized(const void *data) {
    return ((const struct sizing *)data)->resized;
}

static void write_resized_model(struct report *out, const void *data) {
    write_graphml(out, resized(data), NULL);
}

static void free_sizing(void *data) { sizing_free(data); }

const struct result_kind size_kind = {
    .command = "size",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_sizing,
    .other_formats = (const struct named_format[]){{"graphml", write_resized_model}, {0}},
    .network = present,
    .changed_network = resized,
};
