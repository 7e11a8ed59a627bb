/* Options for estimating classes from flow records. */
#include "support/options.h"

#include <float.h>

const struct buftail_option fit_options[] = {
    {.name = "group-by",
     .type = OPTION_CHOICE,
     .placeholder = "auto|class|pair|none",
     .fallback = "auto",
     .commands = "fit",
     .group = "Flow records",
     .help = "What makes a class: the column 'class', the source and target, or nothing. auto "
             "uses those that the file has, but pools sparse pairs of IP addresses"},
    {.name = "class-column",
     .type = OPTION_TEXT,
     .placeholder = "NAME",
     .commands = "fit",
     .group = "Flow records",
     .help = "Take each record's class from this column, such as nfdump's pr or dp"},
    {.name = "window",
     .type = OPTION_TIME,
     .placeholder = "TIME",
     .least = 1e-9,
     .most = DBL_MAX,
     .commands = "fit",
     .group = "Flow records",
     .help = "The time that the records cover, such as 1h; by default their own times show it"},
    {0},
};
