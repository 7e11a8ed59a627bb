/* Users' text, made fit for a file or a terminal. */
#ifndef REPORTS_WRITE_UNICODE_H
#define REPORTS_WRITE_UNICODE_H

#include "reports/write/report.h"

/* These return the text itself, or a copy that lasts until the report ends, with U+FFFD in place
 * of what is not UTF-8, of what XML forbids as well, or of all that could drive a terminal. */
const char *valid_text(struct report *out, const char *text);
const char *xml_text(struct report *out, const char *text);
const char *terminal_text(struct report *out, const char *text);

/* The terminal columns that the text takes. */
int text_width(const char *text);

/* The bytes of the longest start of the text that fits in `width` columns. */
size_t text_fitting(const char *text, int width);

#endif
