/* Every option's name, type, range, default and help, in tables by topic. Commands list the tables
 * that they take. Nothing in this folder knows of a command or of a context's values. */
#ifndef API_CATALOGUE_CATALOGUE_H
#define API_CATALOGUE_CATALOGUE_H

#include "support/context.h"

enum option_type {
    OPTION_DEFINED_ELSEWHERE,
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_CHOICE, /* one of the words in the placeholder, such as "ecmp|single" */
    OPTION_INTEGER,
    OPTION_NUMBER,
    OPTION_RATE,
    OPTION_SIZE,
    OPTION_TIME
};

/* A row of a table, which {0} ends. A name has one row with a type: its definition. A row without a
 * type presents that option in a command's own words, and leaves out those that stay the same. */
struct buftail_option {
    const buftail_option *shared; /* a whole table that stands in place of this row */
    const char *name;
    const char *placeholder, *group, *help;
    bool takes_one; /* the command uses one value of an option that repeats */
    /* Only in a definition: */
    bool repeats;
    enum option_type type;
    const char *fallback; /* the default, as a user would write it */
    double least, most;   /* inclusive; DBL_MIN stands for "above 0", DBL_MAX for "finite" */
};

/* A new table also goes into the list in catalogue.c. */
extern const buftail_option change_options[], scale_options[], window_options[], failure_options[];
extern const buftail_option thread_options[], one_thread_options[], search_options[],
    output_options[], queue_options[], session_options[];
extern const buftail_option measure_options[], overflow_gate_options[], scope_options[],
    throughput_gate_options[], exponent_gate_options[], unroutable_options[];
extern const buftail_option availability_gate_options[], state_options[], all_states_options[],
    availability_change_options[];
extern const buftail_option network_options[];
extern const buftail_option sizing_options[], route_options[];
extern const buftail_option record_options[];
extern const buftail_option sampling_options[], figure_options[], simulation_options[];
extern const buftail_option capacity_options[], single_queue_options[], method_options[],
    admission_options[];
extern const buftail_option table_options[], traffic_options[];
extern const buftail_option time_options[];

/* The rows of every command that reads a network with its traffic. */
#define MODEL_OPTIONS                                                                   \
    {.shared = output_options}, {.shared = traffic_options}, {.shared = scale_options}, \
        {.shared = time_options}, {                                                     \
        .shared = network_options                                                       \
    }

/* The values of "group-by", in the order of enum grouping_choice. */
#define GROUPINGS "auto|class|pair|none"

/* Each definition in turn; NULL past the last. */
const buftail_option *option_definition_at(size_t index);

/* NULL if there is no such option. */
const buftail_option *option_definition(const char *name);

/* The table's row with this index, counting those of shared tables; NULL past the last. Of rows
 * with one name, only the first counts. */
const buftail_option *option_in_table(const buftail_option *table, size_t index);

bool table_has_option(const buftail_option *table, const char *name);

#endif
