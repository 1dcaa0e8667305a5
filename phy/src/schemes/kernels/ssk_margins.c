/* The margin of ../ssk.c for every pair of antennas, one pair in each lane. Antenna q's competitor
 * k is the antenna t = q xor (k + 1). With d = h_hat_t - h_hat_q,
 *
 *     margin = Re d* (h_hat_q - h_q + d / 2) / |d|. */
#include "detector/soft_lanes.h"
#include "mapper/scheme.h"

#include <float.h>

SSK_DECLARE_KERNELS(ssk_pair_kernel, ssk_pair_margins_ssk);

/* The lanes' antennas lie within one run of SSK_LANES entries of a row. */
static ALWAYS_INLINE floats gains_of(const float *row, size_t nt, uints antennas)
{
    const size_t run = nt > SSK_LANES ? antennas[0] / SSK_LANES * SSK_LANES : 0;
    return look_up(row + run, SSK_LANES, antennas % SSK_LANES);
}

/* The antennas that are sent count up from lane to lane. */
static ALWAYS_INLINE floats own_gains(const float *row, size_t nt, size_t first_pair,
                                      uints antennas)
{
    return nt >= SSK_LANES ? load_floats(row + (first_pair & (nt - 1)))
                           : gains_of(row, nt, antennas);
}

static ALWAYS_INLINE float margins_sized(size_t nt, size_t rows, const float *h, const float *h_hat,
                                         float *margins)
{
    const uint32_t pairs = (uint32_t)(nt * (nt - 1));
    const uint32_t last = (uint32_t)nt - 1;
    floats least = splat(INFINITY);
    for (size_t first = 0; first < pairs; first += SSK_LANES) {
        const uints pair = count_from(first);
        const uints q = pair & last;
        const uints t = (q ^ ((pair >> ssk_bits_for(nt)) + 1)) & last;
        floats gap = {0};
        floats d_squared = {0};
        for (size_t at = 0; at < rows * nt; at += nt) {
            const floats expected = own_gains(h_hat + at, nt, first, q);
            const floats d = gains_of(h_hat + at, nt, t) - expected;
            gap += d * (expected - own_gains(h + at, nt, first, q) + 0.5F * d);
            d_squared += d * d;
        }
        const floats margin = gap / square_root(d_squared + FLT_MIN);
        store_floats(margins + first, margin);
        least = lesser_floats(choose_floats(q == t, least, margin), least);
    }
    return least_lane(least);
}

/* For the default radio, loops of known length unroll. */
float SSK_KERNEL(ssk_pair_margins_ssk)(const ssk_scheme_params *scheme, const float *h,
                                       const float *h_hat, float *margins)
{
    if (scheme->rows == 4 && scheme->antennas == 4) {
        return margins_sized(4, 4, h, h_hat, margins);
    }
    if (scheme->rows == 4) {
        return margins_sized(scheme->antennas, 4, h, h_hat, margins);
    }
    return margins_sized(scheme->antennas, scheme->rows, h, h_hat, margins);
}
