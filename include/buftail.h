/* buftail: power-law exponents of buffer tails in networks with heavy-tailed traffic.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Every call takes a context, which holds the options and the last error. A call that fails
 * returns NULL or false; the library's own code never prints, exits or aborts. A context serves one
 * call at a time, and separate contexts may work in separate threads on one unchanging model. Text
 * is UTF-8. Rates are in bit/s, sizes in bits and times in seconds, or in any other consistent
 * units.
 *
 * The library's threads end with each call, so a host may fork between calls. A child that is
 * forked during another thread's call must leave that call's context alone.
 *
 * What the libraries beneath it impose:
 * - igraph, and libxml2 as it starts or first serves a thread, may crash rather than report that
 *   memory has run out. igraph aborts if one of its own assertions fails.
 * - Unless igraph was built thread-safe, which Debian's is not, the host must not call it in one
 *   thread during a call of this library in another. Its handlers and random numbers are kept.
 * - During a call, GSL's error handler may be one that passes the errors of the host's threads on
 * to the host's handler. A handler that the host sets during a call may also get this library's.
 * - Writing to a closed pipe or past a limit on file size raises SIGPIPE or SIGXFSZ, as usual. */
#ifndef BUFTAIL_H
#define BUFTAIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BUFTAIL_VERSION "0.3.0"

typedef struct buftail_context buftail_context;
typedef struct buftail_command buftail_command;
typedef struct buftail_side_output buftail_side_output;
typedef struct buftail_option buftail_option;
typedef struct buftail_model buftail_model;
typedef struct buftail_result buftail_result;
typedef struct buftail_value buftail_value;

/* The version of the library in use, which may be later than BUFTAIL_VERSION. */
const char *buftail_version(void);

/* ---- Context ---- */

/* Later versions may add codes; treat an unknown one as a failure. */
typedef enum buftail_status {
    BUFTAIL_OK = 0,
    BUFTAIL_BAD_INPUT = 1, /* a file or a model is wrong, or past a limit */
    BUFTAIL_BAD_USAGE = 2, /* an option or an argument is wrong or missing */
    BUFTAIL_NO_MEMORY = 3,
    BUFTAIL_IO_ERROR = 4,
    BUFTAIL_CANCELLED = 5,
    BUFTAIL_NUMERICAL_ERROR = 6
} buftail_status;

/* Callbacks may run on a worker thread, but never two at once. They must not call the library,
 * except for buftail_cancel. */
typedef void buftail_warning_handler(void *user, const char *message);
typedef void buftail_progress_handler(void *user, const char *task, size_t done, size_t total);

/* Returns NULL when out of memory. Every _free function accepts NULL. */
buftail_context *buftail_context_new(void);
void buftail_context_free(buftail_context *ctx);

/* The outcome of the last call. The message belongs to the context, and is "" after a success. */
buftail_status buftail_error_status(const buftail_context *ctx);
const char *buftail_error_message(const buftail_context *ctx);

void buftail_on_warning(buftail_context *ctx, buftail_warning_handler *handler, void *user);
void buftail_on_progress(buftail_context *ctx, buftail_progress_handler *handler, void *user);

/* For hosts that notice an interrupt only by looking for it, as interpreters do. During a long call
 * the handler runs in the caller's own thread, about 20 times a second, perhaps while another
 * handler runs in a worker. It may call buftail_cancel. While a map is laid out it runs under the
 * lock on igraph, so it must then neither call the library nor wait for a thread that forks. */
typedef void buftail_poll_handler(void *user);
void buftail_on_poll(buftail_context *ctx, buftail_poll_handler *handler, void *user);

/* Makes the running call, and all later ones on this context, fail with BUFTAIL_CANCELLED.
 * Safe in a signal handler and from any thread. */
void buftail_cancel(buftail_context *ctx);

/* ---- Options: the command line's, without the dashes ---- */

/* Copies the value, which is NULL for a flag. It adds to a repeatable option and replaces any
 * other. An option stays set until it is cleared; a call ignores those that are not its own. */
bool buftail_option_set(buftail_context *ctx, const char *name, const char *value);
void buftail_option_clear(buftail_context *ctx, const char *name);

/* The options of a command such as "analyze", for help texts. Returns NULL past the last one. */
const buftail_option *buftail_option_at(const char *command, size_t index);
const char *buftail_option_name(const buftail_option *option);
const char *buftail_option_group(const buftail_option *option);       /* a heading */
const char *buftail_option_placeholder(const buftail_option *option); /* NULL for a flag */
const char *buftail_option_default(const buftail_option *option);     /* NULL if there is none */
const char *buftail_option_help(const buftail_option *option);
bool buftail_option_repeats(const buftail_option *option);

/* Of `best`, which may be NULL, and `candidate`, the one that a mistyped name more likely stands
 * for; NULL if neither is near. Carry it through a list to find what to suggest. */
const char *buftail_closer_name(const char *typed, const char *best, const char *candidate);

/* ---- Files in memory ---- */

/* Wherever this context would read the file `name`, as a path or in an option, it reads these bytes
 * instead. They are not copied, and must last through those calls. NULL bytes remove the name. */
bool buftail_file_set(buftail_context *ctx, const char *name, const void *bytes, size_t length);

/* ---- Models: a topology with its traffic ---- */

/* Reads a network in any format ("-" is standard input), and traffic as the options say. */
buftail_model *buftail_model_read(buftail_context *ctx, const char *path);
buftail_model *buftail_model_new(buftail_context *ctx);
void buftail_model_free(buftail_model *model);

/* A capacity of INFINITY does not queue. A link that is not directed has a queue each way. */
bool buftail_model_add_node(buftail_context *ctx, buftail_model *model, const char *name,
                            double capacity);
bool buftail_model_add_link(buftail_context *ctx, buftail_model *model, const char *from,
                            const char *to, double capacity, bool directed);

/* Adds Poisson sessions on a route such as "A>B>C". A beta of INFINITY is light-tailed. */
bool buftail_model_add_class(buftail_context *ctx, buftail_model *model, const char *name,
                             const char *route, double rate, double load, double beta);

/* Adds a class of any kind from the fields of a traffic table: name, value, name, value, NULL. */
bool buftail_model_add_class_fields(buftail_context *ctx, buftail_model *model,
                                    const char *const *fields);

/* ---- Studies: one for each command ----
 * The caller frees the result. It borrows the model, which must outlive it unchanged. */

buftail_result *buftail_info(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_analyze(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_risk(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_explain(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_whatif(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_failures(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_availability(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_size(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_optimize(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_simulate(buftail_context *ctx, const buftail_model *model);
buftail_result *buftail_demands(buftail_context *ctx, const buftail_model *model);

/* These read a table: classes for the first two, flow records for the last. With the options
 * "network" and "queue", the first two take that queue's classes instead, and the path is NULL. */
buftail_result *buftail_mux(buftail_context *ctx, const char *path);
buftail_result *buftail_region(buftail_context *ctx, const char *path);
buftail_result *buftail_fit(buftail_context *ctx, const char *path);

/* ---- Commands: the studies by name, for help texts and bindings ---- */

/* These return NULL past the last command, or for an unknown name. */
const buftail_command *buftail_command_at(size_t index);
const buftail_command *buftail_command_find(const char *name);

const char *buftail_command_name(const buftail_command *command);
const char *buftail_command_argument(const buftail_command *command); /* such as "FLOWS.csv" */
const char *buftail_command_usage(const buftail_command *command); /* options it needs, or NULL */
const char *buftail_command_summary(const buftail_command *command);
const char *buftail_command_description(const buftail_command *command);
const char *buftail_command_examples(const buftail_command *command); /* one on each line */
const char *buftail_command_formats(const buftail_command *command);  /* separated by '|' */
bool buftail_command_takes_model(const buftail_command *command);     /* or else a path */

/* The option that may name a network in place of the path, or NULL. */
const char *buftail_command_network_option(const buftail_command *command);

/* Further formats, which the command line saves with an option such as "write-network". */
const buftail_side_output *buftail_side_output_at(const buftail_command *command, size_t index);
const char *buftail_side_output_option(const buftail_side_output *side);
const char *buftail_side_output_format(const buftail_side_output *side);
const char *buftail_side_output_help(const buftail_side_output *side);

/* Runs a command on the model or the path, whichever it takes, and ignores the other. */
buftail_result *buftail_run(buftail_context *ctx, const buftail_command *command,
                            const buftail_model *model, const char *path);

/* ---- Results ---- */

void buftail_result_free(buftail_result *result);

/* False when a gate, such as the option "min-exponent", was set and the result does not pass. */
bool buftail_result_passes(const buftail_result *result);

/* Formats are "table", "json", "csv" and, for some results, "html", "graphml" and others. */
bool buftail_result_write(buftail_context *ctx, const buftail_result *result, const char *format,
                          FILE *stream);

/* The format that a file's extension stands for, or else "table". */
const char *buftail_format_of_path(const char *path);

/* Replaces the file in one step, so that a failure leaves it as it was. */
bool buftail_result_save(buftail_context *ctx, const buftail_result *result, const char *format,
                         const char *path);

/* The result as a tree with the fields of its JSON form. The tree belongs to the result. */
const buftail_value *buftail_result_value(buftail_context *ctx, buftail_result *result);

/* JSON writes null both for an infinite number and for none. The tree tells them apart. */
typedef enum buftail_value_type {
    BUFTAIL_NULL = 0,
    BUFTAIL_BOOLEAN = 1,
    BUFTAIL_INTEGER = 2,
    BUFTAIL_REAL = 3, /* which may be infinite */
    BUFTAIL_TEXT = 4,
    BUFTAIL_LIST = 5,
    BUFTAIL_OBJECT = 6
} buftail_value_type;

buftail_value_type buftail_value_type_of(const buftail_value *value);

/* The name of the field after `previous`, or of the first for NULL. NULL past the last. */
const char *buftail_value_next_name(const buftail_value *object, const char *previous);

/* These accept NULL and values of another type, so that calls can be chained. */
const buftail_value *buftail_value_field(const buftail_value *object, const char *name);
const buftail_value *buftail_value_at(const buftail_value *list, size_t index);
size_t buftail_value_size(const buftail_value *list);
const char *buftail_value_text(const buftail_value *value);
bool buftail_value_is_true(const buftail_value *value);

/* NAN for an exponent that is not known, INFINITY for any other null, and NAN for anything else but
 * a number. */
double buftail_value_number(const buftail_value *value);

#ifdef __cplusplus
}
#endif

#endif
