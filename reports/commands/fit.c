#include "reports/commands/fit.h"

#include "reports/write/csv_table.h"
#include "reports/write/text.h"
#include "studies/fit/fit.h"

#include <math.h>

static const struct {
    const char *name, *words;
} verdicts[TAIL_VERDICT_COUNT] = {
    [TAIL_POWER_LAW] = {"power-law", "power law"},
    [TAIL_TOO_FEW] = {"too-few", "too few records"},
    [TAIL_LIGHT] = {"light", "no power law: light"},
    [TAIL_CURVED] = {"curved", "no power law: curved"},
    [TAIL_INFINITE_MEAN] = {"infinite-mean", "infinite mean"},
    [TAIL_TIMEOUT] = {"timeout", "cut by a timeout"},
    [TAIL_SHORT_CAPTURE] = {"short-capture", "capture too short"},
    [TAIL_COARSE] = {"coarse", "times too coarse"},
};

static const char *estimate_text(struct report *out, double value, enum quantity kind) {
    return isnan(value) ? "" : phrase(out, "%s", format_quantity(value, kind).text);
}

static void add_row(struct listing *listing, const struct fitted_class *fitted) {
    struct report *out = listing->out;
    const struct tail_fit *tail = &fitted->tail;
    cell(listing, fitted->name);
    cell(listing, phrase(out, "%zu", fitted->flows));
    cell(listing, percent_text(out, fitted->share));
    cell(listing, estimate_text(out, fitted->load, QUANTITY_RATE));
    cell(listing, estimate_text(out, fitted->rate, QUANTITY_RATE));
    cell(listing, estimate_text(out, fitted->duration, QUANTITY_TIME));
    cell(listing, isnan(tail->beta) ? "" : phrase(out, "%.2f", tail->beta));
    cell(listing,
         isnan(tail->beta_low) ? "" : phrase(out, "%.2f to %.2f", tail->beta_low, tail->beta_high));
    cell(listing, verdicts[tail->verdict].words);
}

static bool has_bands(const struct traffic_fit *fit) {
    for (size_t c = 0; c < fit->class_count; c++)
        if (!isnan(fit->classes[c].rate_low))
            return true;
    return false;
}

static void write_table(struct report *out, const void *data) {
    static const struct column columns[] = {
        {"Class", COLUMN_NAME},   {"Flows", COLUMN_NUMBER},
        {"Share", COLUMN_NUMBER}, {"Load", COLUMN_NUMBER},
        {"Rate", COLUMN_NUMBER},  {"Duration", COLUMN_NUMBER},
        {"Beta", COLUMN_NUMBER},  {"95% interval", COLUMN_NUMBER},
        {"Tail", COLUMN_TEXT},    {0}};
    const struct traffic_fit *fit = data;
    paragraph(out, "%s: %s in %s%s%s.", fit->path,
              counted(out, (int64_t)fit->records, "flow record"),
              counted(out, (int64_t)fit->class_count, "class"), isnan(fit->window) ? "" : ", over ",
              estimate_text(out, fit->window, QUANTITY_TIME));
    if (fit->flows < fit->records)
        bullet(out, "Joining the records of each flow left %s.",
               counted(out, (int64_t)fit->flows, "flow"));
    if (has_bands(fit))
        bullet(
            out,
            "Where rates differ widely, a class is split into bands, each named after its rate.");
    struct listing listing = listing_begin(out, NULL, columns);
    int rows = listing_rows(&listing, (int)fit->class_count, USUAL_ROWS);
    for (int c = 0; c < rows; c++)
        add_row(&listing, &fit->classes[c]);
    listing_end(&listing);
    paragraph(out,
              "A flow outlasts a long time t with probability about t^-(1+beta). Rate is what one "
              "flow sends, in bit/s. Save this with -o FILE.csv, and give that file to %s.",
              fit->classes[0].source ? "--traffic" : "--mix");
}

static void put_class(struct json item, const struct fitted_class *fitted) {
    put_text(item, "name", fitted->name);
    put_text(item, "source", fitted->source);
    put_text(item, "target", fitted->target);
    put_number(item, "share", fitted->share);
    put_number(item, "load", fitted->load);
    put_number(item, "rate", fitted->rate);
    put_number(item, "duration", fitted->duration);
    put_number(item, "beta", fitted->tail.beta);
    put_number(item, "beta_low", fitted->tail.beta_low);
    put_number(item, "beta_high", fitted->tail.beta_high);
    put_count(item, "flows", (int64_t)fitted->flows);
    put_count(item, "tail_flows", (int64_t)fitted->tail.count);
    put_number(item, "tail_start", fitted->tail.start);
    put_text(item, "verdict", verdicts[fitted->tail.verdict].name);
    put_number(item, "timeout", fitted->tail.cut.typical);
    put_number(item, "rate_low", fitted->rate_low);
    put_number(item, "rate_high", fitted->rate_high);
    if (fitted->transport)
        put_text(item, "transport", fitted->transport == TRANSPORT_ELASTIC ? "tcp" : "udp");
}

static void write_json(struct json root, const void *data) {
    const struct traffic_fit *fit = data;
    put_text(root, "file", fit->path);
    put_count(root, "flows", (int64_t)fit->flows);
    put_number(root, "window", fit->window);
    put_text(root, "layout", fit->layout);
    put_count(root, "records", (int64_t)fit->records);
    put_count(root, "skipped", (int64_t)fit->skipped);
    put_number(root, "sampling", fit->sampling);
    struct json classes = put_list(root, "classes");
    for (size_t c = 0; c < fit->class_count && keep_going(root.out->ctx); c++)
        put_class(put_object(classes, NULL), &fit->classes[c]);
}

static const struct csv_column end_columns[] = {{.title = "source"}, {.title = "target"}, {0}};
static const struct csv_column class_columns[] = {
    {.title = "share"},      {.title = "load"},       {.title = "rate"},      {.title = "beta"},
    {.title = "duration"},   {.title = "beta_low"},   {.title = "beta_high"}, {.title = "flows"},
    {.title = "tail_flows"}, {.title = "tail_start"}, {.title = "verdict"},   {0}};

/* This is a traffic file too, where a beta must be positive. */
static void write_csv(struct report *out, const void *data) {
    const struct traffic_fit *fit = data;
    struct csv_table table = csv_table_begin(out, NULL);
    add_column(&table, (struct csv_column){.title = "name"});
    if (fit->classes[0].source)
        add_columns(&table, end_columns);
    add_columns(&table, class_columns);
    bool has_transport = false;
    for (size_t c = 0; c < fit->class_count; c++)
        has_transport |= fit->classes[c].transport != TRANSPORT_NOT_GIVEN;
    if (has_transport)
        add_column(&table, (struct csv_column){.title = "transport"});
    for (size_t c = 0; c < fit->class_count && keep_going(out->ctx); c++) {
        struct json row = next_row(&table);
        put_class(row, &fit->classes[c]);
        if (!(fit->classes[c].tail.beta > 0))
            put_null(row, "beta");
    }
    csv_table_end(&table);
}

static void free_fit(void *data) { traffic_fit_free(data); }

const struct result_kind fit_kind = {
    .command = "fit",
    .table = write_table,
    .csv = write_csv,
    .json = write_json,
    .free = free_fit,
};
