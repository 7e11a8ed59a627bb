/* The readers of traffic over time. Each adds one file's readings to the tracks, after it has told
 * `tracks->source` what its format implies. */
#ifndef TOPOLOGY_TIME_EXPORTS_EXPORTS_H
#define TOPOLOGY_TIME_EXPORTS_EXPORTS_H

#include "support/input.h"
#include "topology/time/tracks.h"

/* Tells the format by the content. `tracks->source` names the file and its use. */
bool read_history_file(struct tracks *tracks, const char *path);

/* Long and wide tables, and those of Cacti, Grafana, InfluxDB and PRTG. It reads nothing, and sets
 * *is_one_slot, where demands come without a column of times. */
bool read_timed_table(struct tracks *tracks, struct input *input, bool *is_one_slot);

/* The demands of one slot, in any format of --traffic, with the time in the file's name. */
bool read_slot_file(struct tracks *tracks, const char *path);

/* The time in the name of the current file, or an error. */
bool time_of_file(struct tracks *tracks, struct instants *when);

/* Prometheus, Zabbix and `rrdtool xport --json`. */
bool read_json_export(struct tracks *tracks, struct input *input);

bool is_rrdtool_fetch(const char *head);
bool read_rrdtool_fetch(struct tracks *tracks, struct input *input);
bool read_rrdtool_xml(struct tracks *tracks, struct input *input);

bool is_mrtg_log(const char *head);
bool read_mrtg_log(struct tracks *tracks, struct input *input);

#endif
