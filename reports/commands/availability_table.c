/* The result of "availability" for people: the worst pair, its causes, and the lists. */
#include "reports/commands/availability.h"
#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/parts/gate.h"
#include "reports/parts/summary.h"
#include "reports/write/text.h"
#include "studies/availability.h"

enum { CAUSE_ROWS = 8 };

/* A component with a smaller share of the harm is not listed. */
static const double LEAST_SHARE = 5e-4;

static bool has_traffic(const struct availability *availability) {
    return availability->weighted.cases != NULL;
}

static const char *state_text(struct report *out, const struct availability *availability,
                              const struct harmful_state *state) {
    const char *text = "";
    for (int i = 0; i < state->set.count; i++)
        text = joined(out, text, " + ",
                      availability->found.faults.items[state->set.faults[i]].outage.name);
    return state->set.count ? text : "no failure (congestion)";
}

static void write_lead(struct report *out, const struct availability *availability) {
    const struct pair_availability *worst = availability->pairs;
    double down = worst->unavailable.value;
    if (!(down > 0)) {
        paragraph(out, "No pair is %s in any state that was looked at.",
                  has_traffic(availability) ? "cut off or congested" : "cut off");
        return;
    }
    const char *how =
        has_traffic(availability)
            ? phrase(out, "cut off or congested for %s a year, and cut off for %s of that",
                     time_a_year_text(out, down), time_a_year_text(out, worst->cut_off.value))
            : phrase(out, "cut off for %s a year", time_a_year_text(out, down));
    paragraph(out,
              "The least available pair is %s, at %s (%s nines): it is %s. The mean over %s is %s.",
              pair_name(out, availability->network->model, worst), uptime_text(out, down),
              nines_text(out, down), how, has_traffic(availability) ? "all traffic" : "all pairs",
              uptime_text(out, availability->mean_unavailable.value));
    const struct harmful_state *state = availability->states;
    if (availability->state_count > 0 && state->set.count == 0 && has_traffic(availability))
        paragraph(out, "%s of the harm comes while nothing has failed, and 'risk' shows why.",
                  percent_text(out, state_share(availability, state)));
    else if (availability->component_count > 0 && availability->components->share > 0)
        paragraph(out, "%s matters most: if it never failed, %s of the harm would go.",
                  availability->components->outage->name,
                  percent_text(out, availability->components->share));
}

static void write_scope(struct report *out, const struct availability *availability) {
    const struct likely_states *states = &availability->found.states;
    const char *rest =
        states->unexplored > 0
            ? phrase(
                  out,
                  "The others last %s a year (%.2g of the time), which is part of every upper end.",
                  time_a_year_text(out, states->unexplored), states->unexplored)
            : "Those are all the combinations of failures.";
    paragraph(out, "%s looked at, with components failing independently. %s%s",
              phrase(out, "%s %s", counted(out, states->count, "state"),
                     states->count == 1 ? "was" : "were"),
              rest,
              has_traffic(availability) ? ""
                                        : " There is no traffic, so this is connectivity alone.");
    write_unrated(out, &availability->found.faults.components);
}

static unsigned write_pairs(struct report *out, const struct availability *availability) {
    static const struct column columns[] = {{"Pair", COLUMN_NAME},
                                            {"Available", COLUMN_NUMBER},
                                            {"Lower bound", COLUMN_NUMBER},
                                            {"Nines", COLUMN_NUMBER},
                                            {"Unavailable a year", COLUMN_NUMBER},
                                            {"Of it cut off", COLUMN_NUMBER},
                                            {0}};
    unsigned doubts = 0;
    struct listing listing = listing_begin(out, "Pairs, least available first:", columns);
    for (int i = 0; i < listing_rows(&listing, availability->pair_count, USUAL_ROWS); i++) {
        const struct pair_availability *pair = &availability->pairs[i];
        struct figure down = pair->unavailable;
        doubts |= down.doubts;
        cell(&listing, pair_name(out, availability->network->model, pair));
        cell(&listing, marked_uptime(out, down));
        cell(&listing, uptime_text(out, down.high));
        cell(&listing, nines_text(out, down.value));
        cell(&listing, time_a_year_text(out, down.value));
        cell(&listing, has_traffic(availability) ? time_a_year_text(out, pair->cut_off.value) : "");
    }
    listing_end(&listing);
    return doubts;
}

static void write_states(struct report *out, const struct availability *availability) {
    const struct column columns[] = {
        {"Failed", COLUMN_TEXT},
        {"Lasts a year", COLUMN_NUMBER},
        {has_traffic(availability) ? "Traffic hit meanwhile" : "Pairs hit meanwhile",
         COLUMN_NUMBER},
        {"Share of harm", COLUMN_NUMBER},
        {0}};
    struct listing listing = listing_begin(out, "States that do the most harm:", columns);
    for (int i = 0; i < listing_rows(&listing, availability->state_count, CAUSE_ROWS); i++) {
        const struct harmful_state *state = &availability->states[i];
        cell(&listing, state_text(out, availability, state));
        cell(&listing, time_a_year_text(out, state->set.probability));
        cell(&listing, chance_text(out, state->harm));
        cell(&listing, percent_text(out, state_share(availability, state)));
    }
    listing_end(&listing);
}

static void write_components(struct report *out, const struct availability *availability) {
    static const struct column columns[] = {
        {"Component", COLUMN_NAME},
        {"Down a year", COLUMN_NUMBER},
        {"Harm that would go if it never failed", COLUMN_NUMBER},
        {0}};
    int count = 0;
    while (count < availability->component_count &&
           availability->components[count].share >= LEAST_SHARE)
        count++;
    struct listing listing = listing_begin(out, "Components that matter most:", columns);
    for (int i = 0; i < listing_rows(&listing, count, CAUSE_ROWS); i++) {
        const struct harmful_component *component = &availability->components[i];
        cell(&listing, component->outage->name);
        cell(&listing, time_a_year_text(out, component->probability));
        cell(&listing, percent_text(out, component->share));
    }
    listing_end(&listing);
}

static unsigned write_queues(struct report *out, const struct availability *availability) {
    static const struct column columns[] = {
        {"Queue", COLUMN_NAME},      {"Intact", COLUMN_NUMBER}, {"All states", COLUMN_NUMBER},
        {"Interval", COLUMN_NUMBER}, {"A year", COLUMN_NUMBER}, {0}};
    unsigned doubts = 0;
    struct listing listing = listing_begin(out, "Queues, most often overflowing first:", columns);
    for (int i = 0; i < listing_rows(&listing, availability->ranked_count, CAUSE_ROWS); i++) {
        int q = availability->ranking[i];
        struct figure overflow = availability->weighted.queues[q].overflow,
                      intact = availability->weighted.cases[q].judged.overflow;
        doubts |= overflow.doubts | intact.doubts;
        cell(&listing, availability->network->queues[q].name);
        cell(&listing, figure_text(out, intact));
        cell(&listing, figure_text(out, overflow));
        cell(&listing, interval_text(out, overflow));
        cell(&listing, time_a_year_text(out, overflow.value));
    }
    listing_end(&listing);
    return doubts;
}

void write_availability_table(struct report *out, const void *data) {
    const struct availability_study *study = data;
    const struct availability *availability = &study->availability;
    write_lead(out, availability);
    write_gates(out, &study->gates);
    write_scope(out, availability);
    write_model_summary(out, study->network);
    unsigned doubts = write_pairs(out, availability);
    write_states(out, availability);
    write_components(out, availability);
    write_doubts(out, doubts | write_queues(out, availability));
}
