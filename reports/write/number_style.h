/* One style of number in a column of a listing. */
#ifndef BUFTAIL_REPORTS_WRITE_NUMBER_STYLE_H
#define BUFTAIL_REPORTS_WRITE_NUMBER_STYLE_H

#include "reports/write/text.h"

/* A chance is written as a percentage or, if it is small, with a power of ten. Columns that would
 * mix the two get percentages throughout. A chance too small for that is shown as a bound, unless
 * nothing is to be shortened: the columns then get powers of ten. */
void unify_chances(struct listing *listing);

#endif
