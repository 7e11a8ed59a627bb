/* A result is a study's data with the functions that write it in each format. */
#ifndef REPORTS_RESULT_H
#define REPORTS_RESULT_H

#include "evaluate/exponents/analysis.h"
#include "reports/write/json.h"

typedef void report_writer(struct report *out, const void *data);

struct named_format {
    const char *name;
    report_writer *write;
};

/* One constant for each command. The members from `other_formats` on may be NULL. */
struct result_kind {
    const char *command;
    report_writer *table;                             /* see write/text.h */
    report_writer *csv;                               /* see write/csv_table.h */
    void (*json)(struct json root, const void *data); /* adds to "schema" and "command" */
    void (*free)(void *data);
    const struct named_format *other_formats; /* such as "graphml"; ended by {0} */
    bool (*passes)(const void *data);
    /* For the map: the network that was studied, and the changed one if there is one. */
    const struct network *(*network)(const void *data);
    const struct network *(*changed_network)(const void *data);
    /* Their analyses, if the page is to show how each queue overloads. */
    const struct analysis *(*analysis)(const void *data);
    const struct analysis *(*changed_analysis)(const void *data);
};

struct buftail_result {
    const struct result_kind *kind;
    void *data;
    buftail_model *models[2]; /* that the data borrow, each derived from the one before; or NULL */
    json_t *provenance;       /* the files and options that made it, or NULL */
    json_t *tree;             /* kept once a caller has asked for it */
};

/* Takes over the data. If the study has failed, this frees them (unless NULL) and returns NULL. */
buftail_result *result_new(buftail_context *ctx, const struct result_kind *kind, void *data);

/* That of the option "title", or NULL. */
const char *given_title(const buftail_result *result);

/* Adds the members of the result's JSON to an object. */
void put_result(struct json object, const buftail_result *result);

/* A new tree, whose value the caller frees with json_decref. */
struct json result_json(struct report *out, const buftail_result *result);

struct write_request {
    const char *format;
    bool all;           /* shorten nothing */
    bool topology_only; /* leave the classes out of GraphML */
};

/* Also flushes the stream. */
bool write_result(buftail_context *ctx, const buftail_result *result,
                  const struct write_request *request, FILE *stream);

#endif
