/* Quadrature spatial modulation (Mesleh, Ikki and Aggoune, IEEE Trans. Veh. Technol., 2015). A
 * word's bits choose an antenna q, an antenna t, which may be the same, and a point s. So
 * y = h_q Re s + j h_t Im s + n. */
#include "mapper/points.h"

static ssk_status check(const ssk_format *format, ssk_error *error)
{
    if (format->constellation == SSK_CONSTELLATION_PSK || format->order == 2) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "qsm cannot use %zu-%s, which has a point on an axis: the antenna of the "
            "other axis would send nothing. Use the constellation qam, with an order of "
            "at least 4",
            format->order, ssk_constellation_names[format->constellation]);
    }
    return SSK_OK;
}

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    ssk_points_describe(format, format->nt, 2 * ssk_bits_for(format->nt), 1, scheme);
    /* One chain's in-phase and quadrature parts go to two antennas. */
    scheme->terms = 2;
    scheme->rf_chains = 1;
    scheme->orthogonal_axes = 1;
}

static void place_points(const ssk_scheme_params *scheme, uint32_t set,
                         const double complex *points, ssk_precise_term *terms)
{
    const uint32_t nt = (uint32_t)scheme->antennas;
    terms[0] = (ssk_precise_term){.antenna = set / nt, .value = creal(points[0])};
    terms[1] = (ssk_precise_term){.antenna = set % nt, .value = CMPLX(0, cimag(points[0]))};
}

const ssk_scheme_ops ssk_scheme_qsm = {
    .describe = describe,
    .encode = ssk_points_encode,
    .place_points = place_points,
    .check = check,
};
