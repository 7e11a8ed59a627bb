/* How to estimate classes from flow records. */
#ifndef STUDIES_FIT_REQUEST_H
#define STUDIES_FIT_REQUEST_H

#include "topology/records/flow_file.h"

enum grouping_choice { GROUP_AUTO, GROUP_BY_CLASS, GROUP_BY_PAIR, GROUP_NONE };

struct fit_request {
    struct flow_request records;
    enum grouping_choice grouping;
    bool repairs;      /* clocks, repeated bytes and parallel streams */
    bool splits_rates; /* into bands, where they differ widely */
    double window;     /* the time that the records cover, or NAN to take it from them */
};

#endif
