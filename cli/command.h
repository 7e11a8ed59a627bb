/* What the command line knows of a command. Each has its own file in cli/commands/. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "buftail.h"

/* An option such as `--write-network FILE`, which saves the result in one more format. */
struct side_output {
    const char *option, *format, *help;
};

enum { MOST_SIDE_OUTPUTS = 2 };

struct command {
    const char *name;
    const char *argument;    /* such as "NETWORK.graphml" */
    const char *usage;       /* the options that it needs, such as "--target K"; or NULL */
    const char *summary;     /* one line in the list of commands */
    const char *description; /* wrapped to fit; a newline starts a paragraph */
    const char *examples;    /* command lines, separated by newlines */
    const char *formats;     /* separated by '|' */
    struct side_output side_outputs[MOST_SIDE_OUTPUTS];
    /* A command studies either the model that its argument names, or some other file. */
    buftail_result *(*study_model)(buftail_context *ctx, const buftail_model *model);
    buftail_result *(*study_file)(buftail_context *ctx, const char *path);
    /* An option that may name a network in place of that file. The path is then NULL. */
    const char *network_option;
};

extern const struct command info_command, analyze_command, explain_command, whatif_command,
    failures_command, size_command, optimize_command, simulate_command, mux_command, region_command,
    fit_command;

/* In the order of the help text; NULL ends it. */
extern const struct command *const commands[];

/* These return NULL for an unknown name. */
const struct command *find_command(const char *name);
const buftail_option *find_command_option(const struct command *command, const char *name);

int side_output_count(const struct command *command);

#endif
