#include "channel/real_matrix.h"

#include "kernels.h"

static size_t place_of_real_part(ssk_parts_order order, size_t path)
{
    return path + path / order.antennas * order.antennas;
}

ssk_status ssk_real_matrix_of_conjugate(ssk_real_matrix *matrix, const double complex *values,
                                        ssk_parts_order order, ssk_arena *arena, ssk_error *error)
{
    const size_t paths = order.paths;
    bool has_both = order.keeps_both;
    for (size_t i = 0; i < paths * paths; i++) {
        has_both |= cimag(values[i]) != 0;
    }
    const size_t size = matrix->size = has_both ? 2 * paths : paths;
    SSK_TRY(SSK_TAKE(arena, matrix->values, size * size + SSK_PADDING, error));
    for (size_t i = 0; i < paths * paths && !has_both; i++) {
        matrix->values[i] = creal(values[i]);
    }
    for (size_t i = 0; i < paths * paths && has_both; i++) {
        double *upper = matrix->values + place_of_real_part(order, i / paths) * size +
                        place_of_real_part(order, i % paths);
        double *lower = upper + order.antennas * size;
        upper[0] = lower[order.antennas] = creal(values[i]);
        upper[order.antennas] = cimag(values[i]);
        lower[0] = -cimag(values[i]);
    }
    return SSK_OK;
}
