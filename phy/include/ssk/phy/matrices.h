/* Complex numbers and matrices, as the library takes them from its caller. */
#ifndef SSK_PHY_MATRICES_H
#define SSK_PHY_MATRICES_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

typedef struct ssk_complex {
    double re;
    double im;
} ssk_complex;

/* `count` matrices, each row by row. NULL values mean that none is given. */
typedef struct ssk_matrices {
    const ssk_complex *values;
    size_t count;
    size_t rows;
    size_t columns;
} ssk_matrices;

SSK_END_DECLS
#endif
