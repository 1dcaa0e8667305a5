/* Nakagami-m fading: independent paths with uniform phase, whose power is gamma-distributed:
 *
 *     E exp(a |h|^2) = (1 - a Omega / m)^-m,  for the mean power Omega. */
#include "channel/fading_law.h"
#include "complex_math.h"

#include <ssk/core/normal.h>
#include <ssk/core/units.h>

#include <float.h>

/* The paths whose normals are drawn together. */
#define CHUNK ((size_t)64)

/* A gamma variate of the shape d + 1/3, by the first try of Marsaglia and Tsang's method (ACM
 * Trans. Math. Softw., 2000). That takes a normal x, and an exponential variate as -log of its
 * uniform one. Their squeeze, u < 1 - 0.0331 x^4, mostly spares the logarithm. */
static inline double try_gamma(ssk_stream *stream, double d, double spread, double x,
                               double exponential)
{
    const double root = 1 + spread * x;
    const double v = root * root * root;
    const double squeeze = 0.0331 * (x * x) * (x * x);
    if (exponential * (1 - squeeze) > squeeze ||
        (v > 0 && -exponential < x * x / 2 + d * (1 - v + log(v)))) {
        return d * v;
    }
    return ssk_stream_gamma(stream, d + 1.0 / 3);
}

/* A complex normal has a uniform phase, and an exponential power that is independent of it. The one
 * is the path's phase, and the other serves the gamma variate. A shape below 1 is drawn one higher,
 * and scaled down. */
static void draw(ssk_fading_law *law, ssk_stream *stream, float *h)
{
    const double m = law->fading.nakagami_m;
    const double d = (m < 1 ? m + 1 : m) - 1.0 / 3;
    const double spread = 1 / sqrt(9 * d);
    float normals[3 * CHUNK];
    size_t path = 0;
    for (size_t r = 0; r < law->nr; r++) {
        for (size_t t = 0; t < law->nt; t++, path++) {
            if (path % CHUNK == 0) {
                ssk_stream_normals(stream, law->simd, normals,
                                   3 * SSK_MIN(CHUNK, law->nr * law->nt - path));
            }
            const float *own = normals + 3 * (path % CHUNK);
            /* The least of floats keeps it from 0. */
            const double complex direction = CMPLX(own[0] + (double)FLT_MIN, own[1]);
            double power = try_gamma(stream, d, spread, own[2], ssk_norm(direction) / 2);
            if (m < 1) {
                power *= pow(ssk_stream_uniform(stream), 1 / m);
            }
            ssk_fading_law_store(law, h, r, t,
                                 ssk_fading_law_amplitude(law, r, t) *
                                     sqrt(power / (m * ssk_norm(direction))) * direction);
        }
    }
}

static ssk_status select_pair(ssk_fading_mgf *mgf, ssk_error *error)
{
    const ssk_fading_law *law = mgf->law;
    if (mgf->moment != SSK_MOMENT_DIFFERENCE) {
        return SSK_OK;
    }
    for (size_t path = 0; path < law->nr * law->nt && law->amplitudes; path++) {
        if (law->amplitudes[path] != law->amplitudes[path - path % law->nt]) {
            return SSK_FAIL(error, SSK_INVALID,
                            "SSK has no analytic ABEP in Nakagami fading when its antennas have "
                            "unequal path_powers; simulate it with the fidelity block");
        }
    }
    return SSK_OK;
}

/* log E exp(-s |a - b|^2) for y = 1 + 2 s power / m. The hypergeometric form of this moment is a
 * Legendre function, whose Laplace integral becomes
 *
 *     1/(pi y) * integral of ((1 + e^2t / y^2) / (1 + e^2t))^(m-1) / cosh t dt.
 *
 * The line Im t = arg(y)/2 stays pi/4 from every singularity, so the trapezoid rule is exact to
 * rounding, for all m and all y in the right half-plane. */
static double complex log_difference(double m, double complex y)
{
    const double complex log_y = ssk_log(y);
    const double complex inverse = ssk_reciprocal(y);
    const double complex turn = cexp(CMPLX(0, cimag(log_y) / 2));
    const double step = fmin(0.15, 0.35 / sqrt(m));
    const double first = -30 - log(m) / 2;
    const double last = 30 + (m < 1 ? creal(log_y) : 0);
    double complex sum = 0;
    for (int node = 0; first + node * step < last; node++) {
        const double complex grown = exp(first + node * step) * turn;
        const double complex scaled = grown * inverse;
        const double complex below = ssk_reciprocal(1 + grown * grown);
        sum += cexp((m - 1) * ssk_log((1 + scaled * scaled) * below)) * grown * below;
    }
    return ssk_log(sum * (2 * step / SSK_PI)) - log_y;
}

static double complex log_at_antenna(const ssk_fading_mgf *mgf, const double complex *at, size_t r)
{
    const double m = mgf->law->fading.nakagami_m;
    const double q = ssk_fading_law_amplitude(mgf->law, r, mgf->q);
    const double t = ssk_fading_law_amplitude(mgf->law, r, mgf->t);
    if (mgf->moment == SSK_MOMENT_DIFFERENCE) {
        return log_difference(m, 1 - 2 * at[0] * q * q / m);
    }
    return -m * (ssk_log(1 - at[0] * q * q / m) + ssk_log(1 - at[1] * t * t / m));
}

static double complex log_moment(ssk_fading_mgf *mgf, const double complex *at)
{
    if (!mgf->law->amplitudes) {
        return (double)mgf->law->nr * log_at_antenna(mgf, at, 0);
    }
    double complex sum = 0;
    for (size_t r = 0; r < mgf->law->nr; r++) {
        sum += log_at_antenna(mgf, at, r);
    }
    return sum;
}

const ssk_fading_family ssk_fading_family_nakagami = {
    .draw = draw,
    .select = select_pair,
    .log_moment = log_moment,
};
