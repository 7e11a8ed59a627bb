/* The result of "mux" as JSON and CSV. */
#include "reports/commands/mux/mux.h"

#include "reports/commands/mux/common.h"
#include "reports/parts/figure.h"
#include "reports/write/csv_table.h"

static void put_defined(struct json parent, const char *key, double number) {
    if (!isnan(number))
        put_number(parent, key, number);
}

static void put_estimate(struct json parent, const char *key, struct estimate estimate) {
    struct json object = put_object(parent, key);
    put_number(object, "value", estimate.value);
    struct json interval = put_list(object, "interval");
    put_number(interval, NULL, estimate.low);
    put_number(interval, NULL, estimate.high);
    put_count(object, "events", estimate.events);
    put_flag(object, "few_events", estimate.few_events);
}

static void put_sampled(struct json parent, const struct mux_study *study,
                        const struct mux_point *point) {
    if (!study->estimated) {
        put_null(parent, "estimate");
        put_text(parent, "no_estimate", no_estimate_reason(parent.out, study));
        return;
    }
    struct json object = put_object(parent, "estimate");
    put_overflow_and_loss(object,
                          &(struct queue){.buffer = point->buffer, .load = point->solution->load},
                          &(struct queue_risk){.overflow = point->estimate.overflow,
                                               .loss_rate = point->estimate.loss_rate});
    struct json tail = put_object(object, "tail");
    put_number(tail, "level", point->buffer);
    put_figure(tail, "probability", point->estimate.tail);
}

static void put_doubtful(struct json parent, unsigned doubtful) {
    struct json list = put_list(parent, "doubtful");
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        if (doubtful & MEASURE_BIT(measure))
            put_text(list, NULL, measure_name(measure));
}

static void put_point(struct json object, const struct mux_study *study,
                      const struct mux_point *point) {
    const struct mux_solution *solution = point->solution;
    put_text(object, "regime", regime_name(solution->regime));
    put_number(object, "capacity", solution->capacity);
    put_number(object, "buffer", point->buffer);
    put_defined(object, "buffer_time", point->buffer_time);
    put_sampled(object, study, point);
    put_defined(object, "exponent", solution->exponent);
    put_defined(object, "decay_rate", solution->decay_rate);
    put_defined(object, "worst_case_backlog", solution->worst_case_backlog);
    if (has_light_part(solution))
        put_number(object, "twisted_rate", solution->light.twisted_rate);
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        put_logarithmic(object, measure_name(measure), point->measures.logs[measure]);
    put_defined(object, "time_scale", point->measures.window.time_scale);
    put_defined(object, "tilt", point->measures.window.tilt);
    put_defined(object, "variance", point->measures.window.variance);
    if (study->unknown != UNKNOWN_NONE)
        put_text(object, "criterion", criterion_name(point->criterion, point->by_estimate));
    put_cautions(object, point->cautions);
    put_doubtful(object, point->doubtful);
    if (study->simulated_time > 0) {
        struct json simulated = put_object(object, "simulated");
        put_number(simulated, "time", study->simulated_time);
        put_estimate(simulated, "tail_probability", point->simulated.tail);
        put_estimate(simulated, "full_probability", point->simulated.full);
        put_estimate(simulated, "loss_rate", point->simulated.loss_rate);
    }
}

static void put_periods(struct json list, const struct traffic_class *traffic, double count) {
    struct json object = put_object(list, NULL);
    put_text(object, "class", traffic->name);
    if (count == floor(count))
        put_count(object, "count", (int64_t)count);
    else
        put_number(object, "count", count);
}

static void put_sets(struct json root, const struct reduced_load *solved, double buffer) {
    const struct overflow_sets *sets = &solved->sets;
    put_flag(root, "sets_complete", isinf(sets->budget));
    put_number(root, "sets_cost_limit", sets->budget);
    struct json list = put_list(root, "minimal_sets");
    for (size_t s = 0; s < sets->count; s++) {
        const struct overflow_set *set = &sets->sets[s];
        struct json object = put_object(list, NULL), periods = put_list(object, "periods");
        const struct set_member *members = set_members(sets, set);
        for (int i = 0; i < set->member_count; i++)
            put_periods(periods, members[i].traffic, (double)members[i].count);
        put_number(object, "cost", set->cost);
        put_number(object, "drift", set->drift);
        put_flag(object, "dominant", set_is_dominant(solved, set));
        put_number(object, "prefactor", set->prefactor);
        put_logarithmic(object, "probability", fmin(0, set_log_probability(solved, set, buffer)));
    }
}

static void put_index_rule(struct json root, const struct index_rule *rule) {
    struct json object = put_object(root, "index_rule");
    put_number(object, "exponent", rule->exponent);
    struct json periods = put_list(object, "periods");
    for (int i = 0; i < rule->count; i++)
        put_periods(periods, rule->ranking[i].traffic, fmin(rule->ranking[i].taken, MOST_SESSIONS));
}

static void write_json(struct json root, const void *data) {
    const struct mux_study *study = data;
    const struct mux_solution *solution = study->points->solution;
    const struct reduced_load *solved = &solution->reduced_load;
    put_point(root, study, study->points);
    put_number(root, "load", solution->load);
    put_text(root, "reason", regime_reason(root.out, solution));
    put_text(root, "method", regime_method(root.out, solution));
    if (study->unknown != UNKNOWN_NONE) {
        put_text(root, "solved_for", study->unknown == UNKNOWN_BUFFER ? "buffer" : "capacity");
        put_target(root, study->target);
    }
    put_warnings(root, study->caution_counts);
    put_queue_input(root, &study->input);
    struct json curve = put_list(root, "curve");
    for (int i = 0; i < study->point_count; i++)
        put_point(put_object(curve, NULL), study, &study->points[i]);
    if (solution->regime == REGIME_REDUCED_LOAD || solution->regime == REGIME_CRITICAL) {
        put_number(root, "exponent_lower", solved->exponent_lower);
        put_number(root, "exponent_upper", solved->exponent);
        put_index_rule(root, &solved->problem.rule);
    }
    if (solution->regime == REGIME_REDUCED_LOAD)
        put_sets(root, solved, study->points->buffer);
}

static const struct csv_column queue_columns[] = {{.title = "buffer"},
                                                  {.title = "capacity"},
                                                  {.title = "regime"},
                                                  {.title = "exponent"},
                                                  {.title = "decay_rate"},
                                                  {.title = "worst_case_backlog"},
                                                  {0}};
static const struct csv_column interval_columns[] = {{.title = "", .path = "value"},
                                                     {.title = "_low", .path = "interval.0"},
                                                     {.title = "_high", .path = "interval.1"},
                                                     {0}};

static void add_point_columns(struct csv_table *table, bool simulated) {
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        add_column(table, (struct csv_column){.title = measure_name(measure)});
    add_column(table, (struct csv_column){.title = "cautions"});
    if (simulated) {
        add_columns_of(table, "simulated_tail", "simulated.tail_probability", interval_columns);
        add_columns_of(table, "simulated_full", "simulated.full_probability", interval_columns);
        add_columns_of(table, "simulated_loss_rate", "simulated.loss_rate", interval_columns);
    }
    add_columns_of(table, "estimate_overflow", "estimate.overflow", probability_columns);
    add_columns_of(table, "estimate_loss_fraction", "share_lost", probability_columns);
    add_columns_of(table, "estimate_tail", "estimate.tail", probability_columns);
    add_column(table, (struct csv_column){"estimate_doubts", "estimate", doubts_cell});
    add_column(table, (struct csv_column){.title = "doubtful"});
}

static void write_csv(struct report *out, const void *data) {
    const struct mux_study *study = data;
    struct csv_table table = csv_table_begin(out, queue_columns);
    add_point_columns(&table, study->simulated_time > 0);
    for (int i = 0; i < study->point_count; i++) {
        const struct mux_point *point = &study->points[i];
        struct json row = next_row(&table);
        put_point(row, study, point);
        for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
            put_if_tiny(row, measure_name(measure), point->measures.logs[measure]);
        if (study->estimated)
            put_figure(put_object(row, "share_lost"), "probability",
                       figure_over(point->estimate.loss_rate, point->solution->load));
    }
    csv_table_end(&table);
}

static void free_study(void *data) { mux_study_free(data); }

const struct result_kind mux_kind = {.command = "mux",
                                     .table = write_mux_table,
                                     .csv = write_csv,
                                     .json = write_json,
                                     .free = free_study};
