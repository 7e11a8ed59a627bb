#include "support/linear_system.h"

#include <math.h>

static void swap(double *a, double *b) {
    double held = *a;
    *a = *b;
    *b = held;
}

/* Of the rows from k on, brings that with the largest entry in column k to row k. */
static void choose_pivot(double *matrix, double *vector, size_t size, size_t k) {
    size_t best = k;
    for (size_t i = k + 1; i < size; i++)
        if (fabs(matrix[i * size + k]) > fabs(matrix[best * size + k]))
            best = i;
    for (size_t j = k; j < size; j++)
        swap(&matrix[k * size + j], &matrix[best * size + j]);
    swap(&vector[k], &vector[best]);
}

bool solve_linear_system(double *matrix, double *vector, size_t size) {
    for (size_t k = 0; k < size; k++) {
        choose_pivot(matrix, vector, size, k);
        const double *pivot_row = matrix + k * size;
        if (pivot_row[k] == 0 || !isfinite(pivot_row[k]))
            return false;
        for (size_t i = k + 1; i < size; i++) {
            double *row = matrix + i * size, factor = row[k] / pivot_row[k];
            for (size_t j = k + 1; j < size; j++)
                row[j] -= factor * pivot_row[j];
            vector[i] -= factor * vector[k];
        }
    }
    for (size_t k = size; k-- > 0;) {
        for (size_t j = k + 1; j < size; j++)
            vector[k] -= matrix[k * size + j] * vector[j];
        vector[k] /= matrix[k * size + k];
        if (!isfinite(vector[k]))
            return false;
    }
    return true;
}
