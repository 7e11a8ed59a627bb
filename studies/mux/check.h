/* The option "check": the same queue, simulated on its own. */
#ifndef STUDIES_MUX_CHECK_H
#define STUDIES_MUX_CHECK_H

#include "studies/mux/mux.h"

/* Fills in each point's simulated values. */
bool check_by_simulation(buftail_context *ctx, struct simulation_request request,
                         struct mux_study *study);

#endif
