/* Options that say what a study judges by, and its gates. */
#include "api/catalogue/catalogue.h"

#include <float.h>

const buftail_option measure_options[] = {
    {.name = "measure",
     .type = OPTION_CHOICE,
     .placeholder = "exponent|overflow|utilisation",
     .group = "Measure",
     .help = "What to judge by. The default is overflow with --buffer, --max-overflow or TCP, "
             "and otherwise exponent"},
    {0},
};

const buftail_option overflow_gate_options[] = {
    {.name = "max-overflow",
     .type = OPTION_NUMBER,
     .placeholder = "P",
     .least = DBL_MIN,
     .most = 0.99,
     .group = "Measure",
     .help = "Exit with status 3 unless every queue's overflow probability, with its whole 95 % "
             "interval, is at most P"},
    {0},
};

const buftail_option scope_options[] = {
    {.name = "priority",
     .type = OPTION_TEXT,
     .placeholder = "LEVEL",
     .group = "Measure",
     .help = "Judge only this level of priority: a number, a DSCP name such as EF, or 'last'"},
    {.name = "class",
     .type = OPTION_TEXT,
     .placeholder = "NAME",
     .group = "Measure",
     .help = "Judge only this class, profile of the mix or pattern, at the queues on its way"},
    {0},
};

const buftail_option throughput_gate_options[] = {
    {.name = "min-throughput",
     .type = OPTION_TEXT,
     .placeholder = "RATE|SHARE%",
     .group = "Measure",
     .help = "Exit with status 3 unless the whole range of every TCP class's throughput reaches "
             "this rate, such as 5M, or this share of its own rate, such as 90%"},
    {0},
};

const buftail_option exponent_gate_options[] = {
    {.name = "min-exponent",
     .type = OPTION_NUMBER,
     .placeholder = "K",
     .least = 0,
     .most = DBL_MAX,
     .group = "Search",
     .help = "Exit with status 3 unless every tail exponent is proved to reach K"},
    {0},
};

const buftail_option availability_gate_options[] = {
    {.name = "min-availability",
     .type = OPTION_NUMBER,
     .placeholder = "SHARE",
     .least = DBL_MIN,
     .most = 1,
     .group = "Measure",
     .help = "Exit with status 3 unless every pair's availability, with its whole interval, is at "
             "least this, such as 99.99% or 0.9999"},
    {0},
};

const buftail_option state_options[] = {
    {.name = "unexplored",
     .type = OPTION_NUMBER,
     .placeholder = "P",
     .least = 1e-14,
     .most = 1,
     .group = "Failure rates",
     .help =
         "Look at enough combinations of failures to leave out at most this probability, as far "
         "as --effort allows. The default is 1e-6, or a twentieth of what a limit allows"},
    {0},
};

const buftail_option availability_change_options[] = {
    {.name = "no-availability",
     .type = OPTION_FLAG,
     .group = "Failure rates",
     .help = "Skip the comparison of availability, which failure rates otherwise bring"},
    {.shared = state_options},
    {0},
};

const buftail_option all_states_options[] = {
    {.name = "over-all-states",
     .type = OPTION_FLAG,
     .group = "Failure rates",
     .help = "Judge by overflow over all states, in which each combination of failures counts for "
             "the share of time that it lasts"},
    {.shared = state_options},
    {0},
};

const buftail_option unroutable_options[] = {
    {.name = "allow-unroutable",
     .type = OPTION_FLAG,
     .group = "Search",
     .help = "Let a gate pass although traffic is left without a path"},
    {0},
};
