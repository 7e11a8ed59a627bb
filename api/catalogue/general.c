/* Options of the search and the reports, which most commands share. */
#include "api/catalogue/catalogue.h"

#include <float.h>

const buftail_option thread_options[] = {
    {.name = "threads",
     .type = OPTION_INTEGER,
     .placeholder = "N",
     .least = 1,
     .most = 1024,
     .group = "Search",
     .help = "Work in N threads, rather than one for each processor. The result is the same"},
    {0},
};

const buftail_option one_thread_options[] = {
    {.name = "threads",
     .group = "Output",
     .help = "Accepted, as in every command; this one needs only one thread"},
    {0},
};

const buftail_option search_options[] = {
    {.name = "effort",
     .type = OPTION_NUMBER,
     .placeholder = "FACTOR",
     .fallback = "1",
     .least = DBL_MIN,
     .most = 1e9,
     .group = "Search",
     .help = "Multiply the work limit of each queue's search"},
    {.shared = thread_options},
    {0},
};

const buftail_option output_options[] = {
    {.name = "all",
     .type = OPTION_FLAG,
     .group = "Output",
     .help = "Show every row and whole names in a table"},
    {.name = "title",
     .type = OPTION_TEXT,
     .placeholder = "TEXT",
     .group = "Output",
     .help = "Name the report: the heading of its table or HTML page, and 'title' in its JSON"},
    {0},
};

const buftail_option queue_options[] = {
    {.name = "queue",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "QUEUE",
     .group = "Search",
     .help = "Search only this queue: a node, or a link direction such as 'A>B'"},
    {0},
};

const buftail_option session_options[] = {
    {.name = "sessions",
     .type = OPTION_TEXT,
     .repeats = true,
     .placeholder = "CLASS=N,...",
     .group = "Search",
     .help = "Explain these long sessions instead, such as 'web=3,backup=1'. Where a class has "
             "several paths, choose one with 'web@2=3'"},
    {0},
};
