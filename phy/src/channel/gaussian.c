/* Rayleigh and Rician fading: a line of sight, plus Kronecker-correlated scatter.
 *
 *     H = sqrt(K / (K + 1)) H_los + sqrt(1 / (K + 1)) Rrx^1/2 W Rtx^T/2
 *
 * W has independent CN(0, 1) entries, and K is the Rice factor, 0 for Rayleigh. Each path is then
 * scaled to its mean power. */
#include "channel/fading_law.h"
#include "channel/matrices.h"
#include "simd4.h"

#include <ssk/core/units.h>

#define DEGREE (SSK_PI / 180)

static ssk_status check_line_of_sight(const ssk_fading_law *law, ssk_error *error)
{
    const ssk_fading *fading = &law->fading;
    if (fading->angles == SSK_ANGLES_GEOMETRY &&
        (fading->los_phases_deg.values || fading->departure_deg != 0 || fading->arrival_deg != 0)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "with angles: geometry the nodes' positions set the line of sight, so "
                        "departure_angle, arrival_angle and los_phases cannot");
    }
    if (!fading->los_phases_deg.values) {
        return SSK_OK;
    }
    if (fading->departure_deg != 0 || fading->arrival_deg != 0) {
        return SSK_FAIL(error, SSK_INVALID, "give los_phases or the array angles, not both");
    }
    return ssk_matrix_check_real(
        &fading->los_phases_deg, "los_phases", ssk_fading_law_described_nr(law),
        ssk_fading_law_described_nt(law, fading->los_phases_deg.columns), error);
}

static void set_line_of_sight(ssk_fading_law *law, size_t r, size_t t, double complex direction)
{
    const double direct = sqrt(law->fading.rice_k) * law->scale;
    law->mean[r * law->nt + t] = direct * ssk_fading_law_amplitude(law, r, t) * direction;
}

/* Between two uniform linear arrays, the path from antenna t to antenna r has the phase
 * 2 pi spacing (r sin(arrival) + t sin(departure)), with the spacing in wavelengths. */
void ssk_gaussian_point(ssk_fading_law *law, double departure_sin, double arrival_sin)
{
    const double complex rx_step = ssk_phasor(2 * SSK_PI * law->fading.spacing * arrival_sin);
    const double complex tx_step = ssk_phasor(2 * SSK_PI * law->fading.spacing * departure_sin);
    double complex at_antenna = 1;
    for (size_t r = 0; r < law->nr; r++, at_antenna *= rx_step) {
        double complex direction = at_antenna;
        for (size_t t = 0; t < law->nt; t++, direction *= tx_step) {
            set_line_of_sight(law, r, t, direction);
        }
    }
}

static ssk_status add_line_of_sight(ssk_fading_law *law, ssk_error *error)
{
    const ssk_fading *fading = &law->fading;
    SSK_TRY(check_line_of_sight(law, error));
    SSK_TRY(SSK_TAKE(&law->arena, law->mean, law->nr * law->nt, error));
    law->scale = sqrt(1 / (fading->rice_k + 1));
    if (!fading->los_phases_deg.values) {
        ssk_gaussian_point(law, sin(fading->departure_deg * DEGREE),
                           sin(fading->arrival_deg * DEGREE));
        return SSK_OK;
    }
    const ssk_matrices *phases = &fading->los_phases_deg;
    for (size_t r = 0; r < law->nr; r++) {
        for (size_t t = 0; t < law->nt; t++) {
            set_line_of_sight(law, r, t,
                              ssk_phasor(phases->values[r * phases->columns + t].re * DEGREE));
        }
    }
    return SSK_OK;
}

static ssk_status prepare(ssk_fading_law *law, ssk_error *error)
{
    const ssk_fading *fading = &law->fading;
    law->is_iid_rayleigh = ssk_fading_is_iid_rayleigh(fading);
    law->tx = (ssk_correlation){.arena = &law->arena, .size = law->nt, .rho = fading->rho_tx};
    law->rx = (ssk_correlation){.arena = &law->arena, .size = law->nr, .rho = fading->rho_rx};
    SSK_TRY(ssk_correlation_init(&law->tx, "tx",
                                 ssk_fading_law_described_nt(law, fading->tx_correlation.columns),
                                 &fading->tx_correlation, error));
    SSK_TRY(ssk_correlation_init(&law->rx, "rx", ssk_fading_law_described_nr(law),
                                 &fading->rx_correlation, error));
    if (ssk_correlation_present(&law->rx)) {
        SSK_TRY(ssk_correlation_decompose(&law->rx, error));
    }
    if (fading->tx_correlation.values || fading->los_phases_deg.values) {
        law->pairs = SSK_PAIRS_DISTINCT;
    } else if (fading->rho_tx != 0 || fading->departure_deg != 0 ||
               fading->angles == SSK_ANGLES_GEOMETRY) {
        law->pairs = SSK_MAX(law->pairs, SSK_PAIRS_BY_OFFSET);
    }
    return fading->model == SSK_FADING_RICIAN ? add_line_of_sight(law, error) : SSK_OK;
}

/* Turns independent paths of equal power and zero mean into the law's. */
static void shape_paths(ssk_fading_law *law, float *h)
{
    const size_t nt = law->nt;
    for (size_t r = 0; r < law->nr && ssk_correlation_present(&law->tx); r++) {
        ssk_correlation_apply(&law->tx, h + 2 * r * nt, h + (2 * r + 1) * nt, 1);
    }
    for (size_t t = 0; t < nt && ssk_correlation_present(&law->rx); t++) {
        ssk_correlation_apply(&law->rx, h + t, h + nt + t, 2 * nt);
    }
    for (size_t r = 0; r < law->nr && (law->amplitudes || law->mean); r++) {
        for (size_t t = 0; t < nt; t++) {
            const double complex scatter = CMPLX(h[2 * r * nt + t], h[(2 * r + 1) * nt + t]);
            ssk_fading_law_store(law, h, r, t,
                                 ssk_fading_law_amplitude(law, r, t) * scatter +
                                     (law->mean ? law->turn * law->mean[r * nt + t] : 0));
        }
    }
}

static void from_normals(ssk_fading_law *law, const float *normals, float *h)
{
    const float deviation = (float)(law->scale * M_SQRT1_2);
    ssk_floats_scale(h, deviation, normals, 2 * law->nr * law->nt);
    if (!law->is_iid_rayleigh) {
        shape_paths(law, h);
    }
}

const ssk_fading_family ssk_fading_family_gaussian = {
    .prepare = prepare,
    .from_normals = from_normals,
    .select = ssk_gaussian_select,
    .log_moment = ssk_gaussian_log_moment,
};
