/* Options for traffic, and for reading tables. */
#include "api/catalogue/catalogue.h"

#include <float.h>
#include <math.h>

const buftail_option table_options[] = {
    {.name = "encoding",
     .type = OPTION_TEXT,
     .placeholder = "NAME",
     .group = "Tables",
     .help = "The encoding of tables that are neither Unicode nor Windows-1252, such as cp1250"},
    {.name = "decimal-mark",
     .type = OPTION_CHOICE,
     .placeholder = "point|comma",
     .group = "Tables",
     .help = "How to read a number such as 1,234 when the rest of its table does not show it"},
    {0},
};

const buftail_option traffic_options[] = {
    {.name = "traffic",
     .type = OPTION_TEXT,
     .placeholder = "FILE",
     .group = "Traffic",
     .help = "A CSV table with a class in each row (route or source and target, load, rate, "
             "beta), a demand matrix with node names as headings, or demands from REPETITA, SNDlib "
             "or TOTEM"},
    {.name = "traffic-unit",
     .type = OPTION_TEXT,
     .placeholder = "UNIT",
     .group = "Traffic",
     .help =
         "The unit of loads that are given as plain numbers, such as Mbps; or GB/5min for amounts"},
    {.name = "combine",
     .type = OPTION_CHOICE,
     .placeholder = "sum|mean|max|p95",
     .group = "Traffic",
     .help = "Join rows that repeat a pair, such as readings over time, into one demand"},
    {.name = "demands",
     .type = OPTION_CHOICE,
     .placeholder = "one-way|both-ways",
     .group = "Traffic",
     .help = "Whether each demand of an SNDlib, REPETITA, TOTEM or JSON file also goes back, from "
             "its target to its source"},
    {.name = "rate",
     .type = OPTION_RATE,
     .placeholder = "RATE",
     .least = DBL_MIN,
     .most = DBL_MAX,
     .group = "Traffic",
     .help = "One session's sending rate, such as 10M, for classes that give none"},
    {.name = "beta",
     .type = OPTION_NUMBER,
     .placeholder = "BETA",
     .least = DBL_MIN,
     .most = INFINITY,
     .group = "Traffic",
     .help = "For classes that give none: sessions outlast t with probability about t^-(1+BETA); "
             "inf is light-tailed"},
    {.name = "duration",
     .type = OPTION_TIME,
     .placeholder = "TIME",
     .least = DBL_MIN,
     .most = DBL_MAX,
     .group = "Traffic",
     .help = "The mean length of a session, such as 30s, for classes that give none"},
    {.name = "transport",
     .type = OPTION_CHOICE,
     .placeholder = "udp|tcp|quic|elastic",
     .group = "Traffic",
     .help = "For classes of sessions that give none: udp keeps its rate, and the others slow down "
             "when a link is full"},
    {.name = "mix",
     .type = OPTION_TEXT,
     .placeholder = "FILE",
     .group = "Traffic",
     .help = "Split each demand that lacks a rate or a beta into the profiles of this CSV table "
             "(name, share, rate, beta, duration)"},
    {.shared = table_options},
    {0},
};
