/* The "html" format: one page that needs no other file and no network. */
#ifndef REPORTS_HTML_HTML_H
#define REPORTS_HTML_HTML_H

#include "reports/result.h"

bool has_html_format(const struct result_kind *kind);
void write_html(struct report *out, const buftail_result *result);

#endif
