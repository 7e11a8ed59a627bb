/* The options' names, ranges, defaults and help, and their values in a context. Only api/ reads
 * them; everything below it takes a typed request. */
#ifndef API_OPTIONS_H
#define API_OPTIONS_H

#include "support/context.h"

enum option_type {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_CHOICE, /* one of the words in the placeholder, such as "ecmp|single" */
    OPTION_INTEGER,
    OPTION_NUMBER,
    OPTION_RATE,
    OPTION_SIZE,
    OPTION_TIME
};

/* A row of a table, which {0} ends. Commands may explain one name differently, but the first
 * command that has it sets its type, range and default, and whether the library lets it repeat. */
struct buftail_option {
    const buftail_option *shared; /* a whole table that stands in place of this row */
    const char *name;
    enum option_type type;
    bool repeats;
    const char *placeholder;
    const char *fallback; /* the default, as a user would write it */
    double least, most;   /* inclusive; DBL_MIN stands for "above 0", DBL_MAX for "finite" */
    const char *group;
    const char *help;
};

/* Tables that several commands share, in api/options/. */
extern const buftail_option search_options[], thread_options[], output_options[],
    exponent_gate_options[], unroutable_options[], network_options[], traffic_options[],
    table_options[];

/* The rows of every command that reads a network with its traffic. */
#define MODEL_OPTIONS \
    {.shared = output_options}, {.shared = traffic_options}, { .shared = network_options }

/* The table's row with this index, counting those of shared tables; NULL past the last. */
const buftail_option *option_in_table(const buftail_option *table, size_t index);

bool option_given(const buftail_context *ctx, const char *name);

/* The last value given, or the default; NULL or NAN when there is neither. */
const char *option_text(const buftail_context *ctx, const char *name);
double option_number(const buftail_context *ctx, const char *name);

/* The values of a repeatable option in the order given; NULL past the last. */
const char *option_text_at(const buftail_context *ctx, const char *name, size_t index);

/* The option "threads", or the number of processors. */
int option_threads(const buftail_context *ctx);

#endif
