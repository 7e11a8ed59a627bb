/* The options' names, ranges, defaults and help, and their values in a context. */
#ifndef SUPPORT_OPTIONS_H
#define SUPPORT_OPTIONS_H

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

/* The commands that read a network with its traffic. */
#define MODEL_COMMANDS "info analyze explain whatif failures size optimize simulate mux region"

/* A name may have a row for each command that explains it differently; the first sets its type. */
struct buftail_option {
    const char *name;
    enum option_type type;
    bool repeats;
    const char *placeholder;
    const char *fallback; /* the default, as a user would write it */
    double least, most;   /* inclusive; DBL_MIN stands for "above 0", DBL_MAX for "finite" */
    const char *commands; /* separated by spaces */
    const char *group;
    const char *help;
};

/* One table for each topic, in support/options/. A row without a name ends it. */
extern const struct buftail_option network_options[], traffic_options[], fit_options[],
    study_options[], simulate_options[], mux_options[], general_options[];

bool option_given(const buftail_context *ctx, const char *name);

/* The last value given, or the default; NULL or NAN when there is neither. */
const char *option_text(const buftail_context *ctx, const char *name);
double option_number(const buftail_context *ctx, const char *name);

/* The values of a repeatable option in the order given; NULL past the last. */
const char *option_text_at(const buftail_context *ctx, const char *name, size_t index);

/* The option "threads", or the number of processors. */
int option_threads(const buftail_context *ctx);

#endif
