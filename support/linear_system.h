/* Dense linear equations. GSL's LU decomposition will not do: it allocates, and crashes if that
 * fails. */
#ifndef SUPPORT_LINEAR_SYSTEM_H
#define SUPPORT_LINEAR_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Solves A x = b by Gaussian elimination with partial pivoting, in size^3 / 3 steps. `matrix` holds
 * A by rows and is overwritten; `vector` holds b and then x. False if a pivot vanishes. */
bool solve_linear_system(double *matrix, double *vector, size_t size);

#endif
