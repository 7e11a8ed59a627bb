/* Options of the commands that study one queue. */
#include "api/options/single_queue.h"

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
     .type = OPTION_TEXT,
     .placeholder = "QUEUE",
     .group = "Queue",
     .help = "That queue: a node, or a link direction such as 'A>B'"},
    {.name = "max-overflow",
     .type = OPTION_NUMBER,
     .placeholder = "P",
     .least = DBL_MIN,
     .most = 0.99,
     .group = "Target",
     .help = "The overflow probability to keep within, such as 1e-6"},
    {.name = "max-loss",
     .type = OPTION_NUMBER,
     .placeholder = "FRACTION",
     .least = DBL_MIN,
     .most = 0.99,
     .group = "Target",
     .help = "The share of the traffic that may be lost"},
    {.name = "by",
     .type = OPTION_TEXT,
     .placeholder = "MEASURE",
     .group = "Target",
     .help = "Apply --max-overflow to this field of the JSON where the regime has it, such as "
             "tail_probability, many_sources or poisson_bound"},
    {0},
};
