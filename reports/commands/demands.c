#include "reports/commands/demands.h"

#include "reports/parts/coverage.h"
#include "reports/parts/summary.h"
#include "reports/write/csv.h"
#include "reports/write/text.h"
#include "topology/time/period.h"

#include <math.h>

enum { COUNTER_ROWS = 5, PAIR_ROWS = 10 };

static const char *pair_name(struct report *out, const buftail_model *model, int source,
                             int target) {
    return phrase(out, "%s>%s", model->nodes[source].name, model->nodes[target].name);
}

static void write_verdict(struct report *out, const struct demand_study *study) {
    const struct demand_fit *fit = &study->fit;
    const struct period *period = &study->estimated.period;
    paragraph(out, "Estimated the demands of %s from %s, in %s of %s from %s to %s.",
              counted(out, study->estimated.pair_count, "pair"),
              counted(out, fit->counter_count, "counter"), counted(out, period->slot_count, "slot"),
              format_quantity(period->step, QUANTITY_TIME).text, format_slot(period, 0).text,
              format_slot(period, period->slot_count).text);
    bullet(out,
           "They miss the readings by %.2f%% on average. Many matrices fit as well, so trust the "
           "loads that they give more than any one demand.",
           100 * fit->error);
    if (fit->contradiction_count)
        bullet(out, "Left out, as contradicting the rest: %s.",
               counted(out, fit->contradiction_count, "counter"));
    if (fit->total_count == 0)
        bullet(out, "Columns such as A:in and A:out, for all that enters and leaves the network at "
                    "a node, would improve the estimate and let a wrong counter show.");
    if (fit->unseen_pairs)
        bullet(out, "No counter sees %s, whose demand is a guess.",
               counted(out, fit->unseen_pairs, "pair"));
    if (fit->skipped_slots)
        bullet(out, "Under half of the counters were read in %s, left as gaps.",
               counted(out, fit->skipped_slots, "slot"));
    bullet(out, "-o FILE.csv saves every slot, for --series.");
}

static void write_counters(struct report *out, const struct demand_fit *fit) {
    static const struct column columns[] = {{"Counter", COLUMN_NAME},  {"Mean read", COLUMN_NUMBER},
                                            {"Fitted", COLUMN_NUMBER}, {"Error", COLUMN_NUMBER},
                                            {"", COLUMN_TEXT},         {0}};
    struct listing listing = listing_begin(out, "Counters, worst fit first:", columns);
    int most = COUNTER_ROWS + fit->contradiction_count;
    for (int c = 0; c < listing_rows(&listing, fit->counter_count, most); c++) {
        const struct counter_fit *counter = &fit->counters[c];
        cell(&listing, counter->name);
        cell(&listing, isnan(counter->read) ? "" : rate_text(out, counter->read));
        cell(&listing, isnan(counter->fitted) ? "" : rate_text(out, counter->fitted));
        cell(&listing, phrase(out, "%.2f%%", 100 * counter->error));
        cell(&listing, counter->contradicts ? "contradicts the rest" : "");
    }
    listing_end(&listing);
}

static void write_table(struct report *out, const void *data) {
    static const struct column columns[] = {
        {"Pair", COLUMN_NAME}, {"Mean", COLUMN_NUMBER}, {"Highest", COLUMN_NUMBER}, {0}};
    const struct demand_study *study = data;
    write_verdict(out, study);
    write_counters(out, &study->fit);
    struct listing listing = listing_begin(out, "Estimated demands, largest first:", columns);
    for (int p = 0; p < listing_rows(&listing, study->estimated.pair_count, PAIR_ROWS); p++) {
        const struct pair_summary *pair = &study->pairs[p];
        cell(&listing, pair_name(out, study->model, pair->source, pair->target));
        cell(&listing, rate_text(out, pair->mean));
        cell(&listing, rate_text(out, pair->highest));
    }
    listing_end(&listing);
}

static void write_json(struct json root, const void *data) {
    const struct demand_study *study = data;
    const struct demand_fit *fit = &study->fit;
    put_model_summary(root, study->model);
    put_coverage(root, study->model);
    put_number(root, "error", fit->error);
    put_count(root, "unseen_pairs", fit->unseen_pairs);
    put_count(root, "skipped_slots", fit->skipped_slots);
    struct json pairs = put_list(root, "pairs");
    for (int p = 0; p < study->estimated.pair_count; p++) {
        struct json pair = put_object(pairs, NULL);
        put_text(pair, "source", study->model->nodes[study->pairs[p].source].name);
        put_text(pair, "target", study->model->nodes[study->pairs[p].target].name);
        put_number(pair, "mean", study->pairs[p].mean);
        put_number(pair, "max", study->pairs[p].highest);
    }
    struct json counters = put_list(root, "counters");
    for (int c = 0; c < fit->counter_count; c++) {
        struct json counter = put_object(counters, NULL);
        put_text(counter, "name", fit->counters[c].name);
        put_number(counter, "read", fit->counters[c].read);
        put_number(counter, "fitted", fit->counters[c].fitted);
        put_number(counter, "error", fit->counters[c].error);
        put_flag(counter, "contradicts", fit->counters[c].contradicts);
    }
}

/* A wide table for --series, in whole bit/s. */
static void write_csv(struct report *out, const void *data) {
    const struct demand_study *study = data;
    const struct traffic_history *found = &study->estimated;
    csv_text(out, "time");
    for (int p = 0; p < found->pair_count; p++)
        csv_text(out, pair_name(out, study->model, found->pairs[p].source, found->pairs[p].target));
    csv_end_row(out);
    for (int s = 0; s < found->period.slot_count && keep_going(out->ctx); s++) {
        csv_text(out, format_slot_iso(&found->period, s).text);
        for (int p = 0; p < found->pair_count; p++) {
            double rate = found->pairs[p].rates[s];
            if (rate < 1e18)
                csv_count(out, llround(rate));
            else
                csv_number(out, rate);
        }
        csv_end_row(out);
    }
}

static void free_study(void *data) { demand_study_free(data); }

const struct result_kind demands_kind = {
    .command = "demands",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_study,
};
