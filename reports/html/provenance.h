#ifndef REPORTS_HTML_PROVENANCE_H
#define REPORTS_HTML_PROVENANCE_H

#include "reports/result.h"

/* Writes the files and options that made the result, as HTML that needs no script. */
void write_provenance(struct report *out, const buftail_result *result);

#endif
