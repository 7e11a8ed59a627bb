/* Availability in the same words and fields in every report. */
#ifndef REPORTS_PARTS_AVAILABILITY_H
#define REPORTS_PARTS_AVAILABILITY_H

#include "evaluate/states/availability.h"
#include "reports/write/json.h"

/* For a share of time that something is down: "99.9987%", with two digits after the nines. */
const char *uptime_text(struct report *out, double down);

/* The same for a figure, with "*" if it is in doubt. */
const char *marked_uptime(struct report *out, struct figure down);

/* The same in nines, as "4.8"; "" if it is never down. */
const char *nines_text(struct report *out, double down);

/* "A to B". */
const char *pair_name(struct report *out, const buftail_model *model,
                      const struct pair_availability *pair);

/* Adds the figure, its "availability", "nines" and "minutes_a_year". */
void put_downtime(struct json parent, const char *key, struct figure down);

/* Adds "source", "target", "cut_off" and "unavailable". */
void put_pair_availability(struct json object, const buftail_model *model,
                           const struct pair_availability *pair);

/* Adds the means "cut_off" and "unavailable", and "unexplored". */
void put_mean_availability(struct json object, const struct availability *availability);

/* These say so if overflow is judged over all states. */
void write_all_states_note(struct report *out, const struct measure_request *request);
void put_all_states_flag(struct json root, const struct measure_request *request);

/* Says which components have no failure rate, if any. */
void write_unrated(struct report *out, const struct outages *components);

const char *outage_kind_name(enum outage_kind kind);

/* Adds "links", each with its "name", "from" and "to". */
void put_outage_links(struct json object, const buftail_model *model, const struct outage *outage);

#endif
