#ifndef SUPPORT_UNITS_ROUNDING_H
#define SUPPORT_UNITS_ROUNDING_H

/* The least number of that many significant digits that is not below a value. */
double round_up_to_digits(double value, int digits);

#endif
