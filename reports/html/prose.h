/* The paragraphs and listings of the "table" format as plain HTML, so that both formats say the
 * same, and so that a reader without JavaScript has the result. */
#ifndef REPORTS_HTML_PROSE_H
#define REPORTS_HTML_PROSE_H

#include "reports/result.h"

void write_prose(struct report *out, const buftail_result *result);

#endif
