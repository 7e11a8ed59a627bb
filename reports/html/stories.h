/* What the page tells of a chosen queue beyond the result's JSON: its verdict, the rates of its
 * long sessions at the fixed point, and the replay of its release. */
#ifndef REPORTS_HTML_STORIES_H
#define REPORTS_HTML_STORIES_H

#include "evaluate/exponents/analysis.h"
#include "reports/write/json.h"

/* Adds a list with a story for each searched queue. */
void put_stories(struct json parent, const char *key, const struct analysis *analysis);

#endif
