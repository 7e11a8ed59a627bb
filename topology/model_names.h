/* The traffic models' names, as files give them. */
#ifndef TOPOLOGY_MODEL_NAMES_H
#define TOPOLOGY_MODEL_NAMES_H

#include "topology/model.h"

static inline const char *traffic_model_name(enum traffic_model model) {
    static const char *const names[] = {[TRAFFIC_SESSIONS] = "sessions",
                                        [TRAFFIC_ONOFF] = "onoff",
                                        [TRAFFIC_REGULATED] = "regulated",
                                        [TRAFFIC_BURSTS] = "bursts"};
    return names[model];
}

#endif
