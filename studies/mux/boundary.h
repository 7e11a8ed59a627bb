/* The search for the edge of an admissible region. */
#ifndef STUDIES_MUX_BOUNDARY_H
#define STUDIES_MUX_BOUNDARY_H

#include "studies/mux/region.h"

/* Fills in the rows of a region that has everything else. */
bool trace_boundary(buftail_context *ctx, struct region *region);

#endif
