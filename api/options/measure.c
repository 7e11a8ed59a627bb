/* Options that say what a study judges by, and its gates. */
#include "api/options.h"

#include <float.h>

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
     .help = "Let --min-exponent pass although traffic is left without a path"},
    {0},
};
