#include "api/catalogue/catalogue.h"

#include "support/memory.h"

#include <string.h>

static const buftail_option *const tables[] = {
    change_options,
    failure_options,
    thread_options,
    one_thread_options,
    search_options,
    output_options,
    queue_options,
    session_options,
    measure_options,
    overflow_gate_options,
    scope_options,
    throughput_gate_options,
    exponent_gate_options,
    unroutable_options,
    network_options,
    sizing_options,
    route_options,
    record_options,
    sampling_options,
    figure_options,
    simulation_options,
    capacity_options,
    single_queue_options,
    method_options,
    admission_options,
    table_options,
    traffic_options,
    time_options,
    availability_gate_options,
    state_options,
    all_states_options,
    window_options,
    availability_change_options,
};

static bool is_definition(const buftail_option *row) {
    return row->type != OPTION_DEFINED_ELSEWHERE;
}

const buftail_option *option_definition_at(size_t index) {
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const buftail_option *row = tables[i]; row->name || row->shared; row++)
            if (is_definition(row) && index-- == 0)
                return row;
    return NULL;
}

const buftail_option *option_definition(const char *name) {
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const buftail_option *row = tables[i]; row->name || row->shared; row++)
            if (row->name && is_definition(row) && strcmp(row->name, name) == 0)
                return row;
    return NULL;
}

static const buftail_option *find_in_table(const buftail_option *row, const char *name) {
    for (; row->name || row->shared; row++) {
        const buftail_option *found = row->shared ? find_in_table(row->shared, name) : row;
        if (found && strcmp(found->name, name) == 0)
            return found;
    }
    return NULL;
}

static const buftail_option *count_down(const buftail_option *table, const buftail_option *row,
                                        size_t *index) {
    for (; row->name || row->shared; row++) {
        const buftail_option *found = row->shared ? count_down(table, row->shared, index) : NULL;
        if (found || (row->name && find_in_table(table, row->name) == row && (*index)-- == 0))
            return found ? found : row;
    }
    return NULL;
}

const buftail_option *option_in_table(const buftail_option *table, size_t index) {
    return count_down(table, table, &index);
}

bool table_has_option(const buftail_option *table, const char *name) {
    return find_in_table(table, name) != NULL;
}

const char *buftail_option_name(const buftail_option *option) { return option->name; }

const char *buftail_option_group(const buftail_option *option) {
    return option->group ? option->group : option_definition(option->name)->group;
}

const char *buftail_option_placeholder(const buftail_option *option) {
    return option->placeholder ? option->placeholder : option_definition(option->name)->placeholder;
}

const char *buftail_option_help(const buftail_option *option) {
    return option->help ? option->help : option_definition(option->name)->help;
}

const char *buftail_option_default(const buftail_option *option) {
    return option_definition(option->name)->fallback;
}

bool buftail_option_repeats(const buftail_option *option) {
    return option_definition(option->name)->repeats && !option->takes_one;
}
