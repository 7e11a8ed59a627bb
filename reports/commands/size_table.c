/* The result of "size" for people: what to buy, what stays short, and how long it lasts. */
#include "evaluate/utilisation.h"
#include "reports/commands/studies.h"
#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/parts/measure_words.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"
#include "studies/size/by_overflow.h"
#include "studies/size/judged_figure.h"
#include "support/containers/name_list.h"
#include "support/order.h"
#include "support/units/rounding.h"

#include <stdlib.h>

enum { UPGRADE_ROWS = 30, GROWTH_ROWS = 8, DIGITS_SHOWN = 4 };

/* Rounded up, so that the figure on the page is enough. */
static const char *capacity_text(struct report *out, double capacity) {
    return isnan(capacity) ? "" : rate_text(out, round_up_to_digits(capacity, DIGITS_SHOWN));
}

static const char *price_text(struct report *out, double price) {
    return phrase(out, "%.9g", price);
}

static bool is_sampled(const struct sizing *sizing) {
    return words_for(sizing->request.measure)->sampled;
}

static const char *target_text(struct report *out, const struct sizing *sizing) {
    return phrase(out, "%s at every queue%s",
                  words_for(sizing->request.measure)->target(out, &sizing->request),
                  sizing->request.under_failures
                      ? phrase(out, ", also under any one of %s",
                               counted(out, sizing->outage_count, "link failure"))
                      : "");
}

/* The network's worst figure, and what becomes of it. */
static const char *movement_text(struct report *out, const struct sizing *sizing,
                                 struct sizing_words words) {
    if (sizing->upgrade_count == 0)
        return phrase(out, "The %s is %s.", words.subject, words.before);
    return phrase(out, "The %s%s goes from %s to %s.", words.subject,
                  sizing->request.under_failures && !is_sampled(sizing) ? " without failures" : "",
                  words.before, words.after);
}

static const char *upgrades_text(struct report *out, const struct sizing *sizing) {
    const struct network *network = sizing->network;
    double added = 0;
    for (int q = 0; q < network->named_count; q++)
        added += (sizing->resized->queues[q].capacity - network->queues[q].capacity) *
                 network->queues[q].members;
    return phrase(out, "%s of %s, by %s in all%s", count_text(out, sizing->upgrade_count),
                  counted(out, network->named_count, "queue"), rate_text(out, added),
                  isnan(sizing->cost)
                      ? ""
                      : phrase(out, " and at a cost of %s", price_text(out, sizing->cost)));
}

static void write_lead(struct report *out, const struct sizing *sizing) {
    const struct measure_words *measure = words_for(sizing->request.measure);
    struct sizing_words words = measure->sizing(out, sizing);
    const char *target = target_text(out, sizing);
    const char *movement = movement_text(out, sizing, words);
    if (sizing->short_count > 0)
        paragraph(
            out,
            "The budget of %s is too small for %s, which costs %s. %s, and leaves %s short. %s",
            price_text(out, sizing->request.budget), target, price_text(out, sizing->full_cost),
            sizing->upgrade_count > 0
                ? phrase(out, "The best use found upgrades %s", upgrades_text(out, sizing))
                : "It buys nothing that helps",
            counted(out, sizing->short_count, "queue"), movement);
    else if (sizing->upgrade_count == 0)
        paragraph(out, "No upgrade is needed for %s. %s", target, movement);
    else
        paragraph(out, "Upgrading %s, %s %s. %s", upgrades_text(out, sizing), measure->upgrade_verb,
                  target, movement);
}

static const char *purchase_text(struct report *out, struct purchase purchase) {
    if (purchase.count == 0)
        return "";
    const char *speed = rate_text(out, purchase.speed);
    return purchase.count == 1 ? speed : phrase(out, "%.0f x %s", purchase.count, speed);
}

static const char *cost_text(struct report *out, const struct queue_need *need) {
    if (need->paid_with != NONE)
        return "-";
    return need->purchase.price > 0 ? price_text(out, need->purchase.price) : "";
}

static void write_needs(struct report *out, const struct sizing *sizing, const char *title,
                        int first, int end) {
    const struct column columns[] = {
        {"Queue", COLUMN_NAME},
        {"Capacity", COLUMN_NUMBER},
        {"Needs", COLUMN_NUMBER},
        {"Buy", COLUMN_NUMBER},
        {"Price", COLUMN_NUMBER},
        {"Mean load", COLUMN_NUMBER},
        {targets_loss_alone(sizing) ? "Loss" : "Overflow", COLUMN_NUMBER},
        {"After", COLUMN_NUMBER},
        {"When this fails", COLUMN_NAME},
        {0}};
    struct listing listing = listing_begin(out, title, columns);
    for (int i = 0; i < listing_rows(&listing, end - first, UPGRADE_ROWS); i++) {
        int q = sizing->order[first + i];
        const struct queue_need *need = &sizing->needs[q];
        const struct queue *queue = &sizing->network->queues[q];
        cell(&listing, queue->name);
        cell(&listing, rate_text(out, queue->capacity));
        cell(&listing, capacity_text(out, need->least));
        cell(&listing, purchase_text(out, need->purchase));
        cell(&listing, cost_text(out, need));
        cell(&listing, rate_text(out, queue->load));
        bool limited = is_sampled(sizing) && (isfinite(queue->buffer) || need->before.elastic);
        cell(&listing, limited ? figure_text(out, judged_figure(sizing, q, false)) : "");
        cell(&listing, limited ? figure_text(out, judged_figure(sizing, q, true)) : "");
        cell(&listing, need->cause ? need->cause : "");
    }
    listing_end(&listing);
}

static const char *cure_text(struct report *out, double amount, enum quantity kind) {
    return isnan(amount) ? "" : phrase(out, "%s", format_quantity(amount, kind).text);
}

static bool has_other_cure(const struct queue_need *need) {
    return need->in_trouble && !(isnan(need->buffer_remedy) && isnan(need->rate_remedy));
}

static void write_cures(struct report *out, const struct sizing *sizing) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Raise the buffer to", COLUMN_NUMBER},
                                            {"Limit each session to", COLUMN_NUMBER},
                                            {0}};
    int count = 0;
    for (int q = 0; q < sizing->network->named_count; q++)
        count += has_other_cure(&sizing->needs[q]);
    struct listing listing =
        listing_begin(out, "Instead of an upgrade, any one of these would do:", columns);
    for (int i = 0, rows = listing_rows(&listing, count, UPGRADE_ROWS); rows > 0; i++) {
        const struct queue_need *need = &sizing->needs[sizing->order[i]];
        if (!has_other_cure(need))
            continue;
        cell(&listing, sizing->network->queues[sizing->order[i]].name);
        cell(&listing, cure_text(out, need->buffer_remedy, QUANTITY_TIME));
        cell(&listing, cure_text(out, need->rate_remedy, QUANTITY_RATE));
        rows--;
    }
    listing_end(&listing);
}

/* Rounded down, as time left should be. */
static const char *months_text(struct report *out, const struct sizing *sizing, double months) {
    if (isinf(months))
        return is_sampled(sizing) ? phrase(out, "> %d", GROWTH_HORIZON) : "never";
    if (is_sampled(sizing) && months > SAMPLED_MONTHS)
        return phrase(out, "about %.0f", floor(months));
    return months == 0 ? "now" : months < 1 ? "< 1" : phrase(out, "%.0f", floor(months));
}

struct dated_queue {
    double months, months_after;
    int queue;
};

static int soonest_first(const void *left, const void *right) {
    const struct dated_queue *a = left, *b = right;
    int sign = order_of(a->months_after, b->months_after);
    sign = sign ? sign : order_of(a->months, b->months);
    return sign ? sign : a->queue - b->queue;
}

static void write_growth(struct report *out, const struct sizing *sizing) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Load", COLUMN_NUMBER},
                                            {"As it is", COLUMN_NUMBER},
                                            {"With the upgrades", COLUMN_NUMBER},
                                            {0}};
    int count = sizing->network->named_count;
    struct dated_queue *dated;
    if (isnan(sizing->request.growth) || !ARENA_ARRAY(out->ctx, &out->arena, dated, count))
        return;
    for (int q = 0; q < count; q++) {
        dated[q] = (struct dated_queue){sizing->needs[q].months, sizing->needs[q].months_after, q};
    }
    qsort(dated, (size_t)count, sizeof *dated, soonest_first);
    struct listing listing = listing_begin(
        out,
        phrase(out, "Months until a queue misses the target, if loads grow by %.9g%% a year:",
               100 * sizing->request.growth),
        columns);
    for (int i = 0; i < listing_rows(&listing, count, GROWTH_ROWS); i++) {
        const struct queue *queue = &sizing->network->queues[dated[i].queue];
        cell(&listing, queue->name);
        cell(&listing, percent_text(out, utilisation(queue)));
        cell(&listing, months_text(out, sizing, dated[i].months));
        cell(&listing,
             sizing->upgrade_count > 0 ? months_text(out, sizing, dated[i].months_after) : "");
    }
    listing_end(&listing);
}

static void write_notes(struct report *out, const struct sizing *sizing) {
    int bundles = 0, unproved = 0, downstream = 0, shared = 0;
    unsigned doubts = 0;
    struct name_list precautions = {0};
    for (int q = 0; q < sizing->network->named_count; q++) {
        bundles += sizing->needs[q].purchase.count > 1;
        shared += sizing->needs[q].paid_with != NONE;
        unproved += sizing->needs[q].peak.bounded;
        if (!is_sampled(sizing))
            continue;
        if (sizing->needs[q].is_precaution)
            name_list_add(&precautions, "%s", sizing->network->queues[q].name);
        downstream += !sizing->needs[q].in_trouble && !sizing->needs[q].is_precaution &&
                      !isnan(sizing->needs[q].enough);
        if (out->all || is_upgraded(sizing, q) || sizing->needs[q].falls_short ||
            sizing->needs[q].in_trouble)
            doubts |=
                judged_figure(sizing, q, false).doubts | judged_figure(sizing, q, true).doubts;
    }
    write_doubts(out, doubts);
    if (precautions.count > 0)
        paragraph(out,
                  "Less may do at %s: the estimate met the target, but too narrowly or too "
                  "doubtfully to pass every check.",
                  name_list_text(&precautions, "and"));
    if (downstream > 0)
        paragraph(out,
                  "The upgrades let more traffic through, so %s that %s the target today would "
                  "miss it too, and %s listed with them.",
                  counted(out, downstream, "queue"), downstream == 1 ? "meets" : "meet",
                  downstream == 1 ? "is" : "are");
    if (is_sampled(sizing) && !isnan(sizing->request.growth) && out->all)
        paragraph(out, "A slow link shields the links after it, so those may miss the target "
                       "sooner than shown once it is upgraded.");
    if (!isnan(sizing->request.growth))
        paragraph(out, "These upgrades are for today's traffic. --horizon plans orders that last "
                       "as it grows.");
    if (shared > 0)
        paragraph(out, "Ports serve both directions of a link, so their price is shown with only "
                       "one of them.");
    if (bundles > 0)
        paragraph(out, "Several ports on one link are taken to share one queue. As members of a "
                       "bundle they would carry less; --horizon plans for that.");
    if (unproved > 0)
        paragraph(out, "At %s a search stopped early: the capacity is enough, but less may do.",
                  counted(out, unproved, "queue"));
    if (sizing->stranding_count > 0)
        paragraph(out, "No capacity helps the traffic that %s would cut off; see 'failures'.",
                  counted(out, sizing->stranding_count, "failure"));
}

void write_size_table(struct report *out, const void *data) {
    const struct sizing *sizing = data;
    int count = sizing->network->named_count, end = sizing->upgrade_count;
    while (end < count && sizing->needs[sizing->order[end]].falls_short)
        end++;
    write_lead(out, sizing);
    write_all_states_note(out, &sizing->request.overflow.measure);
    write_needs(out, sizing, "Upgrades, largest factor first:", 0, sizing->upgrade_count);
    write_needs(out, sizing, "Queues that the budget leaves out:", sizing->upgrade_count, end);
    if (out->all)
        write_needs(out, sizing, "Queues that have enough:", end, count);
    write_cures(out, sizing);
    write_growth(out, sizing);
    write_notes(out, sizing);
    write_model_summary(out, sizing->network);
}
