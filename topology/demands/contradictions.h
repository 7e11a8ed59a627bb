/* The counters that no demands can reconcile with the rest. */
#ifndef TOPOLOGY_DEMANDS_CONTRADICTIONS_H
#define TOPOLOGY_DEMANDS_CONTRADICTIONS_H

#include "topology/demands/scaling.h"

/* Sets their readings to NAN. The scaling's demands are left undefined. */
bool drop_contradictions(buftail_context *ctx, struct arena *arena, struct scaling *scaling);

#endif
