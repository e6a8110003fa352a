#include "app/fit/matrix.h"

/* Gauss-Jordan. */
void matrix_invert(Matrix *matrix) {
    for (uint32_t pivot = 0; pivot < matrix->size; pivot++) {
        double *const top = matrix->cells[pivot];
        const double scale = 1 / top[pivot];
        top[pivot] = 1;
        for (uint32_t i = 0; i < matrix->size; i++) {
            top[i] *= scale;
        }
        for (uint32_t line = 0; line < matrix->size; line++) {
            const double factor = matrix->cells[line][pivot];
            for (uint32_t i = 0; line != pivot && i < matrix->size; i++) {
                matrix->cells[line][i] =
                    (i == pivot ? 0 : matrix->cells[line][i]) - factor * top[i];
            }
        }
    }
}
