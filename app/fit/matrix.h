/* Small symmetric matrices. */
#ifndef APP_FIT_MATRIX_H
#define APP_FIT_MATRIX_H

#include <stdint.h>

enum { MATRIX_MOST = 32 };

typedef struct {
    uint32_t size;
    double cells[MATRIX_MOST][MATRIX_MOST];
} Matrix;

/* In place. The matrix must be positive definite. */
void matrix_invert(Matrix *matrix);

#endif
