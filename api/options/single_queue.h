/* What mux and region share. */
#ifndef API_OPTIONS_SINGLE_QUEUE_H
#define API_OPTIONS_SINGLE_QUEUE_H

#include "api/options.h"

extern const buftail_option capacity_options[], single_queue_options[];

#endif
