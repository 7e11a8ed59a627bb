/* Options for reading flow records. */
#include "api/catalogue/catalogue.h"

#include <float.h>

const buftail_option record_options[] = {
    {.name = "group-by",
     .type = OPTION_CHOICE,
     .placeholder = GROUPINGS,
     .fallback = "auto",
     .group = "Flow records",
     .help = "What makes a class: the column 'class', the source and target, or nothing. auto "
             "uses those that the file has, but pools sparse pairs of IP addresses"},
    {.name = "class-column",
     .type = OPTION_TEXT,
     .placeholder = "NAME",
     .group = "Flow records",
     .help = "Take each record's class from this column, such as nfdump's pr or dp"},
    {.name = "window",
     .type = OPTION_TIME,
     .placeholder = "TIME",
     .least = 1e-9,
     .most = DBL_MAX,
     .group = "Flow records",
     .help = "The time that the records cover, such as 1h; by default their own times show it"},
    {.name = "sampling",
     .type = OPTION_NUMBER,
     .placeholder = "N",
     .least = 1,
     .most = 1e9,
     .group = "Flow records",
     .help = "The exporter counted one packet in N, so multiply sizes by N. This overrides a "
             "column of sampling rates"},
    {.name = "no-repairs",
     .type = OPTION_FLAG,
     .group = "Flow records",
     .help =
         "Take the records as they are, even where clocks seem to jump or differ, bytes seem to "
         "be counted twice, or flows seem to be parallel streams of one session"},
    {.name = "no-rate-bands",
     .type = OPTION_FLAG,
     .group = "Flow records",
     .help = "Give each class one average rate, however its flows differ. That hides the fast "
             "ones, which cause overflow"},
    {0},
};
