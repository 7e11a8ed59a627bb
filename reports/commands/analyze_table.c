/* The result of "analyze" for people: a verdict, the queues, the nodes and what to do next. */
#include "reports/commands/analyze.h"

#include "evaluate/utilisation.h"
#include "reports/parts/exponent_verdict.h"
#include "reports/parts/gate.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"

enum { NODE_ROWS = 10 };

struct tally {
    int statuses[OVERLOAD_UNSTABLE + 1];
    int critical, released, bracketed;
    int up_to_1, up_to_3, steeper, light, unsettled; /* stable queues, by their tail exponent */
};

static struct tally count_queues(const struct analysis *analysis) {
    struct tally tally = {0};
    for (int i = 0; i < analysis->ranked_count; i++) {
        const struct queue_result *result = &analysis->queues[analysis->ranking[i]];
        tally.bracketed += !range_is_exact(proved_range(result));
        if (release_found(&result->release)) {
            tally.released++;
        } else {
            tally.statuses[result->overload.status]++;
            tally.critical += result->overload.critical;
        }
        if (result->overload.status == OVERLOAD_UNSTABLE)
            continue;
        if (reaches(1, result->tail_exponent))
            tally.up_to_1++;
        else if (reaches(3, result->tail_exponent))
            tally.up_to_3++;
        else if (isfinite(result->tail_exponent))
            tally.steeper++;
        else if (isinf(result->floor))
            tally.light++;
        else
            tally.unsettled++;
    }
    return tally;
}

static void write_lead(struct report *out, const struct analyzed_network *analyzed) {
    const struct analysis *analysis = analyzed->analysis;
    const char *asked = analyzed->partial ? " asked for" : "";
    if (analysis->ranked_count != 1 && !isfinite(weakest_exponent(analysis))) {
        bool proved = count_queues(analysis).unsettled == 0;
        paragraph(out, "No queue%s has a %spower-law tail: no set of long sessions %s one.", asked,
                  proved ? "" : "known ", proved ? "overloads" : "was found to overload");
        return;
    }
    int queue = analysis->ranking[0];
    const char *name = analyzed->network->queues[queue].name;
    const char *subject = analysis->ranked_count == 1
                              ? phrase(out, "Queue %s", name)
                              : phrase(out, "The weakest queue%s, %s,", asked, name);
    write_verdict(out, subject, analyzed->network, queue, &analysis->queues[queue]);
}

static const char *status_text(struct report *out, const struct queue_result *result) {
    if (release_found(&result->release))
        return "release";
    bool open =
        result->overload.status != OVERLOAD_BOUNDED && !range_is_exact(proved_range(result));
    return phrase(out, "%s%s", open ? "bracketed" : overload_status_name(result->overload.status),
                  result->overload.critical ? "*" : "");
}

static void write_queues(struct report *out, const struct analysis *analysis) {
    static const struct column columns[] = {{"Queue", COLUMN_NAME},
                                            {"Exponent", COLUMN_NUMBER},
                                            {"Status", COLUMN_NAME},
                                            {"Capacity", COLUMN_NUMBER},
                                            {"Load", COLUMN_NUMBER},
                                            {"Overloaded by", COLUMN_TEXT},
                                            {0}};
    struct listing listing = listing_begin(out, "Queues, weakest first:", columns);
    for (int i = 0; i < listing_rows(&listing, analysis->ranked_count, USUAL_ROWS); i++) {
        const struct queue *queue = &analysis->network->queues[analysis->ranking[i]];
        const struct queue_result *result = &analysis->queues[analysis->ranking[i]];
        cell(&listing, queue->name);
        cell(&listing, exponent_text(out, result));
        cell(&listing, status_text(out, result));
        cell(&listing, rate_text(out, queue->capacity));
        cell(&listing, percent_text(out, utilisation(queue)));
        cell(&listing, cause_text(out, analysis->network, result));
    }
    listing_end(&listing);
}

/* Without output ports the nodes would only repeat the queues. */
static void write_nodes(struct report *out, const struct analysis *analysis) {
    static const struct column columns[] = {
        {"Node", COLUMN_NAME}, {"Exponent", COLUMN_NUMBER}, {"Weakest queue", COLUMN_NAME}, {0}};
    const struct network *network = analysis->network;
    int *weakest, count = 0;
    bool has_ports = false;
    if (!ARENA_ARRAY(out->ctx, &out->arena, weakest, analysis->ranked_count))
        return;
    for (int i = 0; i < analysis->ranked_count; i++) {
        const struct queue *queue = &network->queues[analysis->ranking[i]];
        has_ports = has_ports || queue->link != NONE;
        if (analysis->nodes[queue->node].weakest == analysis->ranking[i])
            weakest[count++] = analysis->ranking[i];
    }
    struct listing listing = listing_begin(out, "Nodes, weakest first:", columns);
    for (int i = 0; has_ports && i < listing_rows(&listing, count, NODE_ROWS); i++) {
        const struct queue *queue = &network->queues[weakest[i]];
        cell(&listing, network->model->nodes[queue->node].name);
        cell(&listing, exponent_text(out, &analysis->queues[weakest[i]]));
        cell(&listing, queue->name);
    }
    listing_end(&listing);
}

static const char *with_count(struct report *out, const char *list, int count, const char *what) {
    return count > 0
               ? joined(out, list, " ", phrase(out, "%s: %s.", what, counted(out, count, "queue")))
               : list;
}

static void write_notes(struct report *out, const struct analysis *analysis) {
    struct tally tally = count_queues(analysis);
    const char *spread = with_count(out, "", tally.statuses[OVERLOAD_UNSTABLE], "Unstable");
    spread = with_count(out, spread, tally.up_to_1, "Exponent up to 1");
    spread = with_count(out, spread, tally.up_to_3, "Exponent 1 to 3");
    spread = with_count(out, spread, tally.steeper, "Exponent above 3");
    spread = with_count(out, spread, tally.light, "Light");
    spread = with_count(out, spread, tally.unsettled, "Not settled");
    paragraph(out, "%s", spread);
    if (tally.statuses[OVERLOAD_UNSTABLE] > 0)
        bullet(out,
               "unstable: mean traffic alone overloads the queue. Fix these first: they "
               "throttle their traffic, so the queues behind them look better than they will be.");
    if (tally.light > 0)
        bullet(out, "light: no set of long sessions overloads the queue, whatever their timing.");
    if (tally.released > 0)
        bullet(out,
               "release (%s): a backlog that drains upstream speeds up the traffic behind it, "
               "which is a likelier overload than any by long sessions alone.",
               counted(out, tally.released, "queue"));
    if (tally.bracketed > 0)
        bullet(out,
               "low..high (%s): the true exponent is only bracketed. The high end is the likeliest "
               "overload found; no release of backlogs upstream can go below the low end.",
               counted(out, tally.bracketed, "queue"));
    if (tally.statuses[OVERLOAD_BOUNDED] > 0)
        bullet(out,
               "bounded (%s): the search for sessions stopped at its work limit. "
               "A larger --effort narrows the gap.",
               counted(out, tally.statuses[OVERLOAD_BOUNDED], "queue"));
    if (tally.critical > 0)
        bullet(out,
               "* critical (%s): fewer sessions fill the queue exactly to capacity, so the true "
               "exponent may be lower.",
               counted(out, tally.critical, "queue"));
}

static void write_next_steps(struct report *out, const struct analysis *analysis) {
    paragraph(
        out,
        "Exponents do not rank loss. For how often each buffer overflows, run 'buftail risk'.");
    if (!isfinite(weakest_exponent(analysis)))
        return;
    paragraph(out, "Next: 'explain --queue' shows how a queue overloads, 'whatif' tries a change, "
                   "and 'size --target' finds the capacities that guarantee an exponent.");
}

void write_analyze_table(struct report *out, const void *data) {
    const struct analyzed_network *analyzed = data;
    const struct analysis *analysis = analyzed->analysis;
    write_lead(out, analyzed);
    write_gates(out, &analyzed->gates);
    write_model_summary(out, analyzed->network);
    write_queues(out, analysis);
    if (!analyzed->partial)
        write_nodes(out, analysis);
    if (analysis->ranked_count > 1)
        write_notes(out, analysis);
    write_next_steps(out, analysis);
}
