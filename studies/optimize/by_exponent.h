/* Class moves that raise the weakest exponent, then the next weakest. */
#ifndef STUDIES_OPTIMIZE_BY_EXPONENT_H
#define STUDIES_OPTIMIZE_BY_EXPONENT_H

#include "studies/optimize/optimize.h"

/* Given the analysed side `before`, fills in the side `after`, the changes and the kind of search.
 */
bool move_classes_by_exponent(buftail_context *ctx, struct optimization *optimization);

#endif
