/* The sampled figures of "mux", for people. */
#include "reports/commands/mux/mux.h"

#include "reports/commands/mux/common.h"
#include "reports/parts/figure.h"
#include "reports/write/text.h"

const char *no_estimate_reason(struct report *out, const struct mux_study *study) {
    if (study->estimated)
        return NULL;
    if (!study->untimed)
        return "There is no estimate, because of --no-estimate.";
    return phrase(
        out,
        "There is no estimate, because class '%s' has no duration. Give it one, or add --duration.",
        study->untimed->name);
}

static struct figure loss_fraction(const struct mux_point *point) {
    return figure_over(point->estimate.loss_rate, point->solution->load);
}

static void add_figure(struct listing *listing, struct figure figure) {
    cell(listing, figure_text(listing->out, figure));
    cell(listing, interval_text(listing->out, figure));
}

static void add_row(struct listing *listing, const char *name, struct figure figure,
                    const char *meaning) {
    cell(listing, name);
    add_figure(listing, figure);
    cell(listing, meaning);
}

static void write_point(struct report *out, const struct mux_point *point) {
    static const struct column columns[] = {{"Measure", COLUMN_NAME},
                                            {"Estimate", COLUMN_NUMBER},
                                            {"95% interval", COLUMN_NUMBER},
                                            {"Meaning", COLUMN_TEXT},
                                            {0}};
    const struct queue_estimate *estimate = &point->estimate;
    double capacity = point->solution->capacity;
    struct listing listing =
        listing_begin(out,
                      phrase(out, "With a capacity of %s and a buffer of %s, which drains in %s:",
                             rate_text(out, capacity), size_text(out, point->buffer),
                             format_quantity(point->buffer / capacity, QUANTITY_TIME).text),
                      columns);
    add_row(&listing, "Overflow", estimate->overflow,
            phrase(out, "The share of time that traffic is lost: at this load, %s a month",
                   time_a_month_text(out, estimate->overflow.value)));
    add_row(&listing, "Loss", loss_fraction(point), "The share of the traffic that is lost");
    add_row(&listing, "Tail", estimate->tail, "P(backlog > buffer), if the queue had no limit");
    listing_end(&listing);
}

static void write_curve(struct report *out, const struct mux_study *study) {
    static const struct column columns[] = {
        {"Buffer", COLUMN_NUMBER},   {"Capacity", COLUMN_NUMBER},
        {"Overflow", COLUMN_NUMBER}, {"95% interval", COLUMN_NUMBER},
        {"Loss", COLUMN_NUMBER},     {"95% interval", COLUMN_NUMBER},
        {"Tail", COLUMN_NUMBER},     {"95% interval", COLUMN_NUMBER},
        {"Met by", COLUMN_NAME},     {0}};
    bool solved = study->unknown == UNKNOWN_CAPACITY;
    struct listing listing = listing_begin(out,
                                           "Estimated shares of time overflowing and of traffic "
                                           "lost, and P(backlog > buffer) without a limit:",
                                           columns);
    for (int i = 0; i < study->point_count; i++) {
        const struct mux_point *point = &study->points[i];
        const char *judge = point->by_estimate ? "estimate" : "formula";
        cell(&listing, buffer_label(out, point));
        cell(&listing, solved ? rate_text(out, point->solution->capacity) : "");
        add_figure(&listing, point->estimate.overflow);
        add_figure(&listing, loss_fraction(point));
        cell(&listing, figure_text(out, point->estimate.tail));
        cell(&listing, solved ? "" : interval_text(out, point->estimate.tail));
        cell(&listing, solved ? judge : "");
    }
    listing_end(&listing);
}

void write_estimates(struct report *out, const struct mux_study *study) {
    if (!study->estimated) {
        if (study->untimed)
            paragraph(out, "%s", no_estimate_reason(out, study));
        return;
    }
    if (study->point_count == 1)
        write_point(out, study->points);
    else
        write_curve(out, study);
    unsigned doubts = 0;
    for (int i = 0; i < study->point_count; i++) {
        const struct queue_estimate *estimate = &study->points[i].estimate;
        doubts |= estimate->overflow.doubts | estimate->loss_rate.doubts | estimate->tail.doubts;
    }
    write_doubts(out, doubts);
}
