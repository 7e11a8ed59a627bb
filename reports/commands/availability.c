/* The result of "availability" in the formats that programs read. */
#include "reports/commands/availability.h"

#include "reports/parts/availability.h"
#include "reports/parts/figure.h"
#include "reports/parts/gate.h"
#include "reports/parts/queue.h"
#include "reports/parts/summary.h"
#include "studies/availability.h"

enum { MOST_PAIRS_ON_A_PAGE = 5000 };

static const struct availability *availability_of(const void *data) {
    return &((const struct availability_study *)data)->availability;
}

static void put_queues(struct json root, const struct availability *availability) {
    struct json list = put_list(root, "queues");
    for (int i = 0; availability->weighted.cases && i < availability->ranked_count; i++) {
        int q = availability->ranking[i];
        const struct queue *queue = &availability->network->queues[q];
        struct json object = put_object(list, NULL);
        put_text(object, "name", queue->name);
        put_number(object, "capacity", queue->capacity);
        put_members(object, availability->network, q);
        put_number(object, "load", queue->load);
        put_downtime(object, "overflow", availability->weighted.queues[q].overflow);
        put_figure(put_object(object, "intact"), "probability",
                   availability->weighted.cases[q].judged.overflow);
    }
}

static void put_states(struct json root, const struct availability *availability) {
    struct json list = put_list(root, "states");
    for (const struct harmful_state *state = availability->states;
         state < availability->states + availability->state_count; state++) {
        struct json object = put_object(list, NULL), failed = put_list(object, "failed");
        for (int i = 0; i < state->set.count; i++)
            put_text(failed, NULL,
                     availability->found.faults.items[state->set.faults[i]].outage.name);
        put_number(object, "probability", state->set.probability);
        put_number(object, "share", state_share(availability, state));
        put_number(object, "unavailable", state->harm);
        put_number(object, "cut_off", state->cut_off);
    }
}

static void put_components(struct json root, const struct availability *availability) {
    static const char *const sources[] = {
        [RATE_GIVEN] = "given", [RATE_BY_DEFAULT] = "default", [RATE_BY_LENGTH] = "length"};
    const struct outages *all = &availability->found.faults.components;
    struct json list = put_list(root, "components"), unrated = put_list(root, "without_rates");
    for (const struct harmful_component *component = availability->components;
         component < availability->components + availability->component_count; component++) {
        struct json object = put_object(list, NULL);
        put_text(object, "name", component->outage->name);
        put_text(object, "kind", outage_kind_name(component->outage->kind));
        put_outage_links(object, availability->network->model, component->outage);
        put_number(object, "probability", component->probability);
        put_text(object, "rate_from", sources[component->outage->downtime.source]);
        put_number(object, "share", component->share);
    }
    for (int c = 0; c < all->count; c++)
        if (!all->items[c].downtime.source)
            put_text(unrated, NULL, all->items[c].name);
}

static void put_listed_pair(struct json list, const void *data, int index) {
    const struct availability *availability = data;
    put_pair_availability(put_object(list, NULL), availability->network->model,
                          &availability->pairs[index]);
}

static void write_json(struct json root, const void *data) {
    const struct availability *availability = availability_of(data);
    put_model_summary(root, availability->network->model);
    put_gates(root, &((const struct availability_study *)data)->gates);
    put_flag(root, "with_traffic", availability->weighted.cases != NULL);
    put_count(root, "explored", availability->found.states.count);
    put_mean_availability(root, availability);
    put_queues(root, availability);
    put_states(root, availability);
    put_components(root, availability);
    int count = availability->pair_count;
    put_count(root, "pair_count", count);
    if (root.out->most_classes > 0 && count > MOST_PAIRS_ON_A_PAGE)
        count = MOST_PAIRS_ON_A_PAGE;
    put_long_list(root, (struct long_list){"pairs", count, put_listed_pair, availability});
}

static const struct csv_column pair_columns[] = {
    {.title = "source"},
    {.title = "target"},
    {.title = "cut_off", .path = "cut_off.probability"},
    {.title = "cut_off_high", .path = "cut_off.high"},
    {.title = "unavailable", .path = "unavailable.probability"},
    {.title = "unavailable_low", .path = "unavailable.low"},
    {.title = "unavailable_high", .path = "unavailable.high"},
    {.title = "availability", .path = "unavailable.availability"},
    {.title = "nines", .path = "unavailable.nines"},
    {.title = "minutes_a_year", .path = "unavailable.minutes_a_year"},
    {.title = "doubtful", .path = "", .text = doubtful_cell},
    {0}};

static void write_csv(struct report *out, const void *data) {
    const struct availability *availability = availability_of(data);
    struct csv_table table = csv_table_begin(out, pair_columns);
    for (int p = 0; p < availability->pair_count && keep_going(out->ctx); p++)
        put_pair_availability(next_row(&table), availability->network->model,
                              &availability->pairs[p]);
    csv_table_end(&table);
}

static bool passes(const void *data) {
    return gates_pass(&((const struct availability_study *)data)->gates);
}

static const struct network *intact(const void *data) { return availability_of(data)->network; }

static void free_study(void *data) { availability_study_free(data); }

const struct result_kind availability_kind = {
    .command = "availability",
    .table = write_availability_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_study,
    .passes = passes,
    .network = intact,
};
