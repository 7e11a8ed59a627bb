/* What every writer of a result works with.
 *
 * Writers return nothing. A failure is recorded in the context or on the stream, later calls stay
 * harmless, and the result's caller checks once at the end. Long loops poll keep_going(). */
#ifndef REPORTS_WRITE_REPORT_H
#define REPORTS_WRITE_REPORT_H

#include "support/memory.h"
#include "support/units/units.h"

#include <stdarg.h>
#include <stdint.h>

struct long_list;

struct report {
    buftail_context *ctx;
    FILE *stream;
    struct arena arena; /* scratch memory, freed when the report ends */
    bool all;           /* shorten nothing */
    bool topology_only; /* leave the classes out of GraphML */
    bool to_terminal;
    bool for_people;    /* a table or a page, whose words no program reads */
    bool with_plots;    /* the JSON is for a page, and also holds what only its plots need */
    bool keep_infinity; /* in a JSON tree, as DBL_MAX, since jansson holds none */
    int most_classes;   /* 0, or where JSON lists of lost classes stop */
    struct long_list *long_list;  /* NULL, or takes a list that is written without a tree */
    bool started;                 /* the page has text, or the CSV row has a cell */
    const struct page_sink *sink; /* NULL, or takes the page in place of the stream; see text.h */
};

/* Text that lasts until the report ends. Never NULL: "" when out of memory. */
const char *phrase(struct report *out, const char *format, ...) PRINTF_LIKE(2);
__attribute__((format(printf, 2, 0))) const char *phrase_from(struct report *out,
                                                              const char *format, va_list values);

/* "1,200". */
const char *count_text(struct report *out, int64_t count);

/* "1 queue", "1,200 queues" or "2 classes". */
const char *counted(struct report *out, int64_t count, const char *noun);

/* Appends an item to a list that starts as "". */
const char *joined(struct report *out, const char *list, const char *separator, const char *item);

/* How many of these classes a JSON list takes. */
static inline int classes_listed(const struct report *out, int count) {
    return out->most_classes > 0 && count > out->most_classes ? out->most_classes : count;
}

/* For people: "2.5G", "0.9" or "inf", and "61.5%". */
const char *rate_text(struct report *out, double rate);
const char *number_text(struct report *out, double number);
const char *percent_text(struct report *out, double fraction);

#endif
