/* A backlog release, for scripts and in plain words. */
#ifndef REPORTS_PARTS_RELEASE_H
#define REPORTS_PARTS_RELEASE_H

#include "evaluate/exponents/analysis.h"
#include "fluid/replay.h"
#include "reports/write/json.h"

/* Adds "kappa", "via", "peak_input" and "schedule" as an object, or null if there is no release. */
void put_release(struct json parent, const char *key, const struct network *network,
                 const struct release *release);

/* Adds the replay as a list of "time", "backlog", "input", "via_backlog" and "via_input", or null
 * if it is empty. */
void put_replay(struct json parent, const char *key, const struct replay *replay);

/* For a cell: "1 x backup fills a, which then drains with 2 x web". */
const char *release_cause_text(struct report *out, const struct network *network,
                               const struct release *release);

/* What happens, the schedule, and backlog against time. Writes nothing if there is no release. */
void write_release_story(struct report *out, const struct network *network, int queue,
                         const struct queue_result *result, const struct replay *replay);

#endif
