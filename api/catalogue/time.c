/* Options for traffic over time. */
#include "api/catalogue/catalogue.h"

static const char group[] = "Traffic over time";

const buftail_option time_options[] = {
    {.name = "counters",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "FILE",
     .group = group,
     .help = "Readings of links over time: a table (time,link,rate or time,A>B,B>A,...) or an "
             "export of rrdtool, Cacti, Prometheus, Grafana, InfluxDB, Zabbix, PRTG or MRTG. "
             "'A>B=FILE' takes the export of one interface, at A"},
    {.name = "series",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "FILE",
     .group = group,
     .help = "Demands over time: a table (time,source,target,load or time,A>B,A>C,...), or a "
             "matrix for each slot with its time in its name, or a folder of such files"},
    {.name = "interfaces",
     .type = OPTION_TEXT,
     .placeholder = "FILE",
     .group = group,
     .help = "A table (device,interface,link) that says which link each interface of the counters "
             "is on"},
    {.name = "counter-unit",
     .type = OPTION_TEXT,
     .placeholder = "UNIT",
     .group = group,
     .help = "The unit of the counters' plain numbers, such as bit/s, B/s or MB/5min; or bytes for "
             "running counts"},
    {.name = "from",
     .type = OPTION_TEXT,
     .placeholder = "DATE",
     .group = group,
     .help = "Leave out the slots before this time, such as 2026-03-01 or '2026-03-01 18:00'"},
    {.name = "until",
     .type = OPTION_TEXT,
     .placeholder = "DATE",
     .group = group,
     .help = "Leave out the slots from this time on; a date means the start of that day"},
    {.name = "hours",
     .type = OPTION_TEXT,
     .placeholder = "HOURS",
     .group = group,
     .help = "Count only these hours of the week, such as 'Mon-Fri 08:00-18:00' or "
             "'Sat,Sun; 22:00-06:00'"},
    {.name = "time-zone",
     .type = OPTION_TEXT,
     .placeholder = "ZONE",
     .group = group,
     .help = "The zone of the results, and of times that name none, such as Europe/Berlin or "
             "+02:00"},
    {.name = "slot",
     .type = OPTION_TIME,
     .placeholder = "TIME",
     .least = 1,
     .most = 7 * 86400,
     .group = group,
     .help = "Average the readings over slots of this length, such as 1h"},
    {0},
};
