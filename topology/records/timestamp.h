/* Dates and clock times in flow records. */
#ifndef TOPOLOGY_RECORDS_TIMESTAMP_H
#define TOPOLOGY_RECORDS_TIMESTAMP_H

#include <stdbool.h>

/* Reads "2024-03-01 12:00:05.250", the same with a T and a zone, or "12:00:05" alone, as seconds
 * since 1970 or since midnight. A time without a zone is taken as UTC. */
bool parse_timestamp(const char *text, double *seconds);

/* Reads "01/03/2024 02:00:05 PM", which is in March. The seconds and the PM may be missing. */
bool parse_day_first(const char *text, double *seconds);

/* Of a text that one of these has read. */
bool has_zone(const char *text);

/* Whether local clocks may have just gone back to this hour. */
bool could_end_summer_time(double seconds);

#endif
