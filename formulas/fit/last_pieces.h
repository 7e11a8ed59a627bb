/* An exporter that splits flows every T leaves a last piece of each. Beside the whole flows'
 * density x^-(a+1), these add the sum of (x + kT)^-(a+1) over k >= 1, which is flatter. So a plain
 * power law that is fitted below the timeout has too low a shape a. */
#ifndef FORMULAS_FIT_LAST_PIECES_H
#define FORMULAS_FIT_LAST_PIECES_H

#include "formulas/fit/cut_off.h"
#include "formulas/fit/power_law.h"

/* Corrects a law that was fitted below `ceiling`, with its interval, if the `cut_count` records
 * from the cut's floor up are as many as split flows would give, rather than flows that were cut
 * once. */
void allow_for_last_pieces(struct power_law *law, double ceiling, struct cut_off cut,
                           size_t cut_count);

#endif
