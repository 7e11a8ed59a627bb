/* The result of "failures" for people: the worst failure, the ranking, and the queues that suffer.
 */
#include "reports/gate.h"
#include "reports/page.h"
#include "reports/queue.h"
#include "reports/studies.h"
#include "reports/summary.h"
#include "studies/failures/failures.h"

enum { CUT_ROWS = 10 };

static const char *weakest_text(struct report *out, const struct failures *failures,
                                const struct weakest *weakest) {
    if (weakest->queue == NONE)
        return "no queue has a power-law tail";
    const char *name = failures->network->queues[weakest->queue].name;
    if (weakest->exponent.upper == 0)
        return phrase(out, "mean traffic alone overloads %s", name);
    return phrase(out, "the weakest tail exponent is %s, at %s", range_text(out, weakest->exponent),
                  name);
}

static void write_lead(struct report *out, const struct failures *failures) {
    int count = failures->outages.count, lowering = 0, unstable = 0, stranding = 0;
    for (int i = 0; i < count; i++) {
        const struct outage_result *result = &failures->results[i];
        lowering +=
            cheaper(result->weakest.exponent.lower, failures->intact.weakest.exponent.lower);
        unstable += result->weakest.exponent.upper == 0;
        stranding += result->strands_traffic;
    }
    if (failures->request.shard_count > 1)
        paragraph(out, "Shard %d of %d: this report covers %d of %s.", failures->request.shard,
                  failures->request.shard_count, count,
                  counted(out, failures->whole_count, "failure"));
    if (count == 0)
        return;
    const struct outage_result *worst = &failures->results[0];
    paragraph(out, "The worst failure is %s: without it, %s. In the intact network %s.",
              worst->outage->name, weakest_text(out, failures, &worst->weakest),
              weakest_text(out, failures, &failures->intact.weakest));
    paragraph(out,
              "Of %s: %s with a lower weakest exponent, %s with an unstable queue, %s with traffic "
              "cut off%s.",
              counted(out, count, failures->request.of_nodes ? "node failure" : "link failure"),
              count_text(out, lowering), count_text(out, unstable), count_text(out, stranding),
              failures->request.of_nodes ? " between other nodes" : "");
}

static const char *loss_text(struct report *out, const struct outage_result *result) {
    if (result->unroutable_count == 0)
        return "";
    return phrase(out, "%s in %s", rate_text(out, result->unroutable_load),
                  counted(out, result->unroutable_count, "class"));
}

static void add_scenario(struct listing *listing, const struct failures *failures,
                         const struct outage_result *result) {
    const struct weakest *weakest = &result->weakest;
    bool has_tail = weakest->queue != NONE;
    cell(listing, result->outage->name);
    cell(listing, range_text(listing->out, weakest->exponent));
    cell(listing, has_tail ? failures->network->queues[weakest->queue].name : "");
    cell(listing, has_tail ? percent_text(listing->out, weakest->utilisation) : "");
    cell(listing, loss_text(listing->out, result));
}

/* A failure that cuts traffic off may rank as harmless, so those left out get their own listing. */
static void write_scenarios(struct report *out, const struct failures *failures) {
    static const struct column columns[] = {
        {"Failed", COLUMN_NAME}, {"Exponent", COLUMN_NUMBER},     {"Weakest queue", COLUMN_NAME},
        {"Load", COLUMN_NUMBER}, {"Without a path", COLUMN_TEXT}, {0}};
    const struct outage_result *next = failures->results, *end = next + failures->outages.count;
    struct listing listing = listing_begin(out, "Failures, worst first:", columns);
    for (int i = 0; i < listing_rows(&listing, failures->outages.count, USUAL_ROWS); i++)
        add_scenario(&listing, failures, next++);
    listing_end(&listing);
    int cuts = 0;
    for (const struct outage_result *other = next; other < end; other++)
        cuts += other->strands_traffic;
    listing = listing_begin(out, "Other failures that cut traffic off:", columns);
    for (int i = 0; i < listing_rows(&listing, cuts, CUT_ROWS); i++) {
        while (!next->strands_traffic)
            next++;
        add_scenario(&listing, failures, next++);
    }
    listing_end(&listing);
}

static void write_queues(struct report *out, const struct failures *failures) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},  {"Intact", COLUMN_NUMBER},        {"Worst", COLUMN_NUMBER},
        {"Load", COLUMN_NUMBER}, {"When this fails", COLUMN_NAME}, {0}};
    struct listing listing = listing_begin(out, "Each queue's worst failure:", columns);
    for (int i = 0; i < listing_rows(&listing, failures->network->queue_count, USUAL_ROWS); i++) {
        const struct worst_case *worst = &failures->worst_cases[i];
        bool has_cause = isfinite(worst->exponent.upper);
        cell(&listing, failures->network->queues[worst->queue].name);
        cell(&listing, exponent_text(out, &failures->analysis->queues[worst->queue]));
        cell(&listing, worst->outage == NONE ? "" : range_text(out, worst->exponent));
        cell(&listing, has_cause ? percent_text(out, worst->utilisation) : "");
        cell(&listing, has_cause ? failures->outages.items[worst->outage].name : "");
    }
    listing_end(&listing);
}

void write_failures_table(struct report *out, const void *data) {
    const struct failures *failures = data;
    write_lead(out, failures);
    write_gate(out, &failures->gate);
    write_model_summary(out, failures->network);
    if (failures->outages.count == 0)
        return;
    write_scenarios(out, failures);
    if (failures->worst_cases)
        write_queues(out, failures);
    paragraph(
        out, "Next: 'whatif %s' shows one failure in full%s.",
        failures->request.of_nodes ? "--fail-node" : "--fail",
        failures->request.of_nodes ? "" : ", and 'size --under-failures' finds capacities for all");
}
