/* The margin of every pair of SSK's antennas, one pair in each lane. Antenna q's competitor k is
 * the antenna t = q xor (k + 1). Their boundary lies halfway along d = h_hat_t - h_hat_q, and the
 * true point h_q is nearer to it than the estimate, by the estimation error's part along d:
 *
 *     margin = Re d* (h_hat_q - h_q + d / 2) / |d|. */
#include "detector/soft_lanes.h"
#include "mapper/scheme.h"

#include <float.h>

SSK_DECLARE_KERNELS(ssk_pair_kernel, ssk_pair_margins_ssk);

/* From the sums over the rows of Re d* (h_hat_q - h_q), and of |d|^2. */
static inline floats margin_of(floats gap, floats d_squared)
{
    return (gap + 0.5F * d_squared) / square_root(d_squared + FLT_MIN);
}

/* For no more antennas than lanes. */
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
            const floats expected = look_up(h_hat + at, nt, q);
            const floats d = look_up(h_hat + at, nt, t) - expected;
            gap += d * (expected - look_up(h + at, nt, q));
            d_squared += d * d;
        }
        const floats margin = margin_of(gap, d_squared);
        if (margins) {
            store_floats(margins + first, margin);
        }
        least = lesser_floats(choose_floats(q == t, least, margin), least);
    }
    return least_lane(least);
}

/* The same margins where the antennas fill whole vectors. Each run of antennas q is loaded once,
 * and meets all its competitors. They lie in one run too, with its lanes exchanged. */
static ALWAYS_INLINE float margins_by_runs(size_t nt, size_t rows, const float *h,
                                           const float *h_hat, float *restrict margins)
{
    floats least = splat(INFINITY);
    for (size_t run = 0; run < nt; run += SSK_LANES) {
        for (size_t flip = 1; flip < nt; flip++) {
            const float *competitors = h_hat + (run ^ flip) / SSK_LANES * SSK_LANES;
            const uints lanes = count_from(0) ^ (uint32_t)(flip % SSK_LANES);
            floats gap = {0};
            floats d_squared = {0};
            for (size_t at = 0; at < rows * nt; at += nt) {
                const floats expected = load_floats(h_hat + at + run);
                const floats d = look_up(competitors + at, SSK_LANES, lanes) - expected;
                gap += d * (expected - load_floats(h + at + run));
                d_squared += d * d;
            }
            const floats margin = margin_of(gap, d_squared);
            if (margins) {
                store_floats(margins + (flip - 1) * nt + run, margin);
            }
            least = lesser_floats(margin, least);
        }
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
    if (scheme->antennas >= SSK_LANES && scheme->rows == 4) {
        return margins_by_runs(scheme->antennas, 4, h, h_hat, margins);
    }
    if (scheme->antennas >= SSK_LANES) {
        return margins_by_runs(scheme->antennas, scheme->rows, h, h_hat, margins);
    }
    return margins_sized(scheme->antennas, scheme->rows, h, h_hat, margins);
}
