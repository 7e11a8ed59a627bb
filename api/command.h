/* Everything that the library, the command line and the bindings know of a command. Each has one
 * file in api/commands/, which also turns its options into the study's typed request. */
#ifndef API_COMMAND_H
#define API_COMMAND_H

#include "api/call.h"
#include "api/options.h"

/* An option such as `--write-network FILE`, which saves the result in one more format. */
struct buftail_side_output {
    const char *option, *format, *help;
};

struct buftail_command {
    const char *name;
    const char *argument;    /* such as "NETWORK.graphml" */
    const char *usage;       /* the options that it needs, such as "--target K"; or NULL */
    const char *summary;     /* one line in the list of commands */
    const char *description; /* a newline starts a paragraph */
    const char *examples;    /* command lines, separated by newlines */
    const char *formats;     /* separated by '|' */
    const buftail_option *options;
    const buftail_side_output *side_outputs; /* ended by {0}; or NULL */
    /* A command studies either a model or some other file. */
    model_study *study_model;
    file_study *study_file;
    /* An option that may name a network in place of that file. The path is then NULL. */
    const char *network_option;
    /* Whether it moves traffic, given the options, and so needs demands and not counters. */
    bool (*reroutes)(const buftail_context *ctx);
    bool scales_itself; /* the option "scale" is its own to apply */
};

static inline bool always_reroutes(const buftail_context *ctx) {
    (void)ctx;
    return true;
}

#endif
