/* Options of the commands that study one queue. */
#include "api/catalogue/catalogue.h"

#include <float.h>

const buftail_option capacity_options[] = {
    {.name = "capacity",
     .type = OPTION_RATE,
     .placeholder = "RATE",
     .least = DBL_MIN,
     .most = DBL_MAX,
     .group = "Queue",
     .help = "The rate at which the queue drains, such as 1G"},
    {0},
};

const buftail_option single_queue_options[] = {
    {.name = "network",
     .type = OPTION_TEXT,
     .placeholder = "FILE",
     .group = "Queue",
     .help = "Take the classes, capacity and buffer from a queue of this GraphML network"},
    {.name = "queue",
     .takes_one = true,
     .group = "Queue",
     .help = "That queue: a node, or a link direction such as 'A>B'"},
    {.name = "max-overflow",
     .group = "Target",
     .help = "The overflow probability to keep within, such as 1e-6"},
    {.name = "max-loss", .group = "Target", .help = "The share of the traffic that may be lost"},
    {.name = "by",
     .type = OPTION_TEXT,
     .placeholder = "MEASURE",
     .group = "Target",
     .help = "'estimate' holds the sampled figure to the target. Or apply --max-overflow to a "
             "formula where the regime has it, such as tail_probability or poisson_bound"},
    {.shared = sampling_options},
    {.name = "effort",
     .group = "Sampling",
     .help = "Multiply the work limit of each sampled figure"},
    {0},
};

const buftail_option method_options[] = {
    {.name = "no-estimate",
     .type = OPTION_FLAG,
     .group = "Sampling",
     .help = "Sample nothing: give the formulas alone, and meet a target by them"},
    {.name = "check",
     .type = OPTION_FLAG,
     .group = "Simulation",
     .help = "Simulate the same queue, and show both results"},
    {0},
};

const buftail_option admission_options[] = {
    {.name = "vary",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "CLASS",
     .group = "Target",
     .help = "Count this class, and leave those not named as they are"},
    {0},
};
