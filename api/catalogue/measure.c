/* Options that say what a study judges by, and its gates. */
#include "api/catalogue/catalogue.h"

#include <float.h>

const buftail_option measure_options[] = {
    {.name = "measure",
     .type = OPTION_CHOICE,
     .placeholder = "exponent|overflow|utilisation",
     .group = "Measure",
     .help = "What to judge by. The default is overflow if --buffer or --max-overflow is given, "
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

const buftail_option unroutable_options[] = {
    {.name = "allow-unroutable",
     .type = OPTION_FLAG,
     .group = "Search",
     .help = "Let a gate pass although traffic is left without a path"},
    {0},
};
