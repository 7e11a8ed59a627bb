/* The result of "failures" for people: what is cut off, the worst failure, the ranking, and the
 * queues that suffer. */
#include "evaluate/utilisation.h"
#include "reports/commands/failures.h"
#include "reports/commands/studies.h"
#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/parts/gate.h"
#include "reports/parts/measure_words.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"
#include "support/order.h"

#include <stdlib.h>

enum { CUT_ROWS = 10, CUTS_NAMED = 3 };

static const struct measure_words *words_of(const struct failure_sweep *failures) {
    return words_for(failures->request.measure.measure);
}

static const char *queue_name(const struct failure_sweep *failures, int queue) {
    return queue == NONE ? "" : failures->network->queues[queue].name;
}

const char *outage_result_text(struct report *out, const struct failure_sweep *failures,
                               const struct outage_result *result) {
    if (!words_of(failures)->ignores_load && result->busiest == NONE)
        return "no queue carries traffic";
    return words_of(failures)->outage(out, failures, result).clause;
}

static const char *harm_text(struct report *out, const struct failure_sweep *failures,
                             struct harm harm) {
    const char *(*text)(struct report *, double) = words_of(failures)->value_text;
    return harm.queue == NONE ? ""
                              : phrase(out, "%s: %s -> %s", queue_name(failures, harm.queue),
                                       text(out, harm.before), text(out, harm.after));
}

static const char *loss_text(struct report *out, const struct outage_result *result) {
    if (result->unroutable_count == 0)
        return "";
    return phrase(out, "%s in %s", rate_text(out, result->unroutable_load),
                  counted(out, result->unroutable_count, "class"));
}

/* The failures that cut traffic off, those that lose the most first. */
struct cuts {
    const struct outage_result **items;
    int count;
};

static int most_lost_first(const void *left, const void *right) {
    const struct outage_result *a = *(const struct outage_result *const *)left;
    const struct outage_result *b = *(const struct outage_result *const *)right;
    int sign = order_of(without_noise(b->unroutable_load), without_noise(a->unroutable_load));
    return sign ? sign : a->outage->number - b->outage->number;
}

static struct cuts list_cuts(struct report *out, const struct failure_sweep *failures) {
    struct cuts cuts = {0};
    if (!ARENA_ARRAY(out->ctx, &out->arena, cuts.items, failures->states.outages.count))
        return cuts;
    for (int i = 0; i < failures->states.outages.count; i++)
        if (failures->results[i].strands_traffic)
            cuts.items[cuts.count++] = &failures->results[i];
    qsort(cuts.items, (size_t)cuts.count, sizeof *cuts.items, most_lost_first);
    return cuts;
}

static void write_cuts_lead(struct report *out, const struct failure_sweep *failures,
                            struct cuts cuts) {
    const char *names = "";
    for (int i = 0; i < cuts.count && i < CUTS_NAMED; i++)
        names = joined(
            out, names, i == cuts.count - 1 ? " and " : ", ",
            phrase(out, "%s (%s)", cuts.items[i]->outage->name, loss_text(out, cuts.items[i])));
    if (cuts.count > CUTS_NAMED)
        names = phrase(out, "%s and %s more", names, count_text(out, cuts.count - CUTS_NAMED));
    if (cuts.count > 0)
        paragraph(out, "%s cut%s traffic off%s: %s.", counted(out, cuts.count, "failure"),
                  cuts.count == 1 ? "s" : "",
                  failures->states.outages.items[0].kind == OUTAGE_NODE ? " between other nodes"
                                                                        : "",
                  names);
}

static void write_worst_lead(struct report *out, const struct failure_sweep *failures,
                             int cut_count) {
    const struct outage_result *worst = worst_outage(failures), *harmful = NULL;
    const char *intact = outage_result_text(out, failures, &failures->intact);
    for (int i = 0; i < failures->states.outages.count; i++)
        if (failures->results[i].harm.amount > (harmful ? harmful->harm.amount : 0))
            harmful = &failures->results[i];
    if (is_worse_than_intact(failures, worst))
        paragraph(out, "%s is %s: when it fails, %s. In the intact network %s.",
                  cut_count ? "For the traffic that keeps a path, the worst failure"
                            : "The worst failure",
                  worst->outage->name, outage_result_text(out, failures, worst), intact);
    else if (harmful)
        paragraph(out,
                  "In the intact network %s, and no failure is found to make that worse. %s does "
                  "the most harm elsewhere (%s).",
                  intact, harmful->outage->name, harm_text(out, failures, harmful->harm));
    else
        paragraph(out, "In the intact network %s. No failure is found to harm any queue.", intact);
}

static void write_counts(struct report *out, const struct failure_sweep *failures, int cut_count) {
    int count = failures->states.outages.count, worse = 0, unstable = 0;
    for (int i = 0; i < count; i++) {
        worse += is_worse_than_intact(failures, &failures->results[i]);
        unstable += overloads(failures->results[i].peak_utilisation, 1);
    }
    bool of_nodes = failures->states.outages.items[0].kind == OUTAGE_NODE;
    paragraph(out, "Of %s: %s with a %s, %s with an unstable queue, %s with traffic cut off%s.",
              counted(out, count, of_nodes ? "node failure" : "link failure"),
              count_text(out, worse), words_of(failures)->worse, count_text(out, unstable),
              count_text(out, cut_count), of_nodes ? " between other nodes" : "");
}

static void write_likelihoods(struct report *out, const struct failure_sweep *failures) {
    const struct outage_result *costliest = NULL;
    if (!has_failure_rates(failures->network->model))
        return;
    for (int i = 0; i < failures->states.outages.count; i++)
        if (failures->results[i].expected_harm > (costliest ? costliest->expected_harm : 0))
            costliest = &failures->results[i];
    paragraph(out,
              "Each figure holds only while its failure lasts.%s 'availability' adds them up, with "
              "double failures.",
              costliest
                  ? phrase(out, " By harm times likelihood the worst is %s, which lasts %s a year.",
                           costliest->outage->name, time_a_year_text(out, costliest->probability))
                  : "");
    write_unrated(out, &failures->states.outages);
}

/* Returns the doubts of the figure shown. */
static unsigned add_scenario(struct listing *listing, const struct failure_sweep *failures,
                             const struct outage_result *result) {
    struct report *out = listing->out;
    struct outage_words words = words_of(failures)->outage(out, failures, result);
    cell(listing, result->outage->name);
    cell(listing, isnan(result->probability) ? "" : time_a_year_text(out, result->probability));
    cell(listing, words.figure);
    cell(listing, words.interval);
    cell(listing, queue_name(failures, words.queue));
    cell(listing, words.queue == NONE ? "" : percent_text(out, words.utilisation));
    cell(listing, loss_text(out, result));
    bool elsewhere = !words_of(failures)->ignores_load && !result->strands_traffic &&
                     result->harm.queue != words.queue;
    cell(listing, elsewhere ? harm_text(out, failures, result->harm) : "");
    return words.doubts;
}

static unsigned write_scenarios(struct report *out, const struct failure_sweep *failures,
                                struct cuts cuts) {
    const struct column columns[] = {{"Failed", COLUMN_NAME},
                                     {"Lasts a year", COLUMN_NUMBER},
                                     {words_of(failures)->heading, COLUMN_NUMBER},
                                     {"95% interval", COLUMN_NUMBER},
                                     {words_of(failures)->queue_heading, COLUMN_NAME},
                                     {"Load", COLUMN_NUMBER},
                                     {"Without a path", COLUMN_TEXT},
                                     {"Also made worse", COLUMN_TEXT},
                                     {0}};
    unsigned doubts = 0;
    if (failures->by_likelihood)
        cuts.count = 0;
    struct listing listing = listing_begin(out, "Failures that cut traffic off:", columns);
    for (int i = 0; i < listing_rows(&listing, cuts.count, CUT_ROWS); i++)
        doubts |= add_scenario(&listing, failures, cuts.items[i]);
    listing_end(&listing);
    const struct outage_result *next = failures->results;
    listing = listing_begin(out,
                            failures->by_likelihood ? "Failures, by harm times likelihood:"
                            : cuts.count            ? "Other failures, worst first:"
                                                    : "Failures, worst first:",
                            columns);
    for (int i = 0;
         i < listing_rows(&listing, failures->states.outages.count - cuts.count, USUAL_ROWS); i++) {
        while (cuts.count > 0 && next->strands_traffic)
            next++;
        doubts |= add_scenario(&listing, failures, next++);
    }
    listing_end(&listing);
    return doubts;
}

static unsigned write_queues(struct report *out, const struct failure_sweep *failures) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},  {"Intact", COLUMN_NUMBER},        {"Worst", COLUMN_NUMBER},
        {"Load", COLUMN_NUMBER}, {"When this fails", COLUMN_NAME}, {0}};
    unsigned doubts = 0;
    struct listing listing = listing_begin(out, "Each queue's worst failure:", columns);
    for (int i = 0; i < listing_rows(&listing, failures->network->named_count, USUAL_ROWS); i++) {
        const struct worst_case *worst = &failures->worst_cases[i];
        const char *cause = worst_case_cause(failures, worst);
        struct worst_case_words words = words_of(failures)->worst_case(out, failures, worst);
        doubts |= words.doubts;
        cell(&listing, queue_name(failures, worst->queue));
        cell(&listing, words.intact);
        cell(&listing, worst->outage == NONE ? "" : words.worst);
        cell(&listing, cause ? percent_text(out, worst->utilisation) : "");
        cell(&listing, cause ? cause : "");
    }
    listing_end(&listing);
    return doubts;
}

void write_failures_table(struct report *out, const void *data) {
    const struct failures *study = data;
    const struct failure_sweep *failures = &study->sweep;
    const struct failures_request *request = &study->request;
    struct cuts cuts = list_cuts(out, failures);
    if (request->shard_count > 1)
        paragraph(out, "Shard %d of %d: this report covers %d of %s.", request->shard,
                  request->shard_count, failures->states.outages.count,
                  counted(out, study->whole_count, "failure"));
    if (failures->states.outages.count > 0) {
        write_cuts_lead(out, failures, cuts);
        write_worst_lead(out, failures, cuts.count);
        write_counts(out, failures, cuts.count);
        write_likelihoods(out, failures);
    }
    write_gates(out, &failures->gates);
    write_model_summary(out, failures->network);
    if (failures->states.outages.count == 0)
        return;
    unsigned doubts = write_scenarios(out, failures, cuts);
    if (failures->worst_cases)
        doubts |= write_queues(out, failures);
    write_doubts(out, doubts);
    paragraph(out, "Next: 'whatif %s' shows one failure in full%s.",
              request->of_nodes ? "--fail-node" : "--fail",
              request->of_nodes ? "" : ", and 'size --under-failures' finds capacities for all");
}
