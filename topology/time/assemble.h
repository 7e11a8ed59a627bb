/* One series of rates for each pair, link direction and node's total, from all tracks of it. */
#ifndef TOPOLOGY_TIME_ASSEMBLE_H
#define TOPOLOGY_TIME_ASSEMBLE_H

#include "topology/time/doubts.h"

/* Fills in the series of a history whose period and chosen slots are set. It frees the tracks'
 * readings as it goes. */
bool assemble_series(struct tracks *tracks, struct traffic_history *history,
                     struct reading_doubts *doubts);

#endif
