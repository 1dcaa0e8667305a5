/* Rayleigh and Rician fading: a line of sight, plus Kronecker-correlated scatter.
 *
 *     H = sqrt(K / (K + 1)) H_los + sqrt(1 / (K + 1)) Rrx^1/2 W Rtx^T/2
 *
 * W has independent CN(0, 1) entries, and K is the Rice factor, 0 for Rayleigh. Each path is then
 * scaled to its mean power. */
#include "channel/fading_law.h"
#include "channel/matrices.h"
#include "combine.h"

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

static inline void set_line_of_sight(ssk_fading_law *law, size_t r, size_t t,
                                     double complex direction)
{
    const double direct = sqrt(law->fading.rice_k) * law->scale;
    const double complex mean = direct * ssk_fading_law_amplitude(law, r, t) * direction;
    law->mean[r * law->nt + t] = mean;
    ssk_fading_law_store(law, law->sight, r, t, mean);
    ssk_fading_law_store(law, law->sight + ssk_matrix_size(law), r, t,
                         CMPLX(-cimag(mean), creal(mean)));
}

/* Between two uniform linear arrays, the path from antenna t to antenna r has the phase
 * 2 pi spacing (r sin(arrival) + t sin(departure)), with the spacing in wavelengths. */
void ssk_gaussian_point(ssk_fading_law *law, double departure_sin, double arrival_sin)
{
    const double complex rx_step = ssk_phasor(2 * SSK_PI * law->fading.spacing * arrival_sin);
    const double complex tx_step = ssk_phasor(2 * SSK_PI * law->fading.spacing * departure_sin);
    double complex at_antenna = 1;
    for (size_t r = 0; r < law->nr; r++, at_antenna = ssk_times(at_antenna, rx_step)) {
        double complex direction = at_antenna;
        for (size_t t = 0; t < law->nt; t++, direction = ssk_times(direction, tx_step)) {
            set_line_of_sight(law, r, t, direction);
        }
    }
}

static ssk_status add_line_of_sight(ssk_fading_law *law, ssk_error *error)
{
    const ssk_fading *fading = &law->fading;
    SSK_TRY(check_line_of_sight(law, error));
    SSK_TRY(SSK_TAKE(&law->arena, law->mean, law->nr * law->nt, error));
    SSK_TRY(SSK_TAKE(&law->arena, law->sight, 2 * ssk_matrix_size(law), error));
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

static ssk_status list_path_gains(ssk_fading_law *law, ssk_error *error)
{
    SSK_TRY(SSK_TAKE(&law->arena, law->path_gains, ssk_matrix_size(law), error));
    for (size_t i = 0; i < ssk_matrix_size(law); i++) {
        law->path_gains[i] = (float)ssk_fading_law_amplitude(law, i / (2 * law->nt), i % law->nt);
    }
    return SSK_OK;
}

static ssk_status prepare(ssk_fading_law *law, ssk_error *error)
{
    const ssk_fading *fading = &law->fading;
    law->is_iid_rayleigh = ssk_fading_is_iid_rayleigh(fading);
    law->tx = (ssk_correlation){
        .arena = &law->arena, .size = law->nt, .other_size = law->nr, .rho = fading->rho_tx};
    law->rx = (ssk_correlation){.arena = &law->arena,
                                .size = law->nr,
                                .other_size = law->nt,
                                .is_receive = true,
                                .rho = fading->rho_rx};
    SSK_TRY(ssk_correlation_init(&law->tx, &fading->tx_correlation,
                                 ssk_fading_law_described_nt(law, fading->tx_correlation.columns),
                                 error));
    SSK_TRY(ssk_correlation_init(&law->rx, &fading->rx_correlation,
                                 ssk_fading_law_described_nr(law), error));
    if (law->amplitudes) {
        SSK_TRY(list_path_gains(law, error));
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
void ssk_gaussian_shape(ssk_fading_law *law, float *h)
{
    const size_t size = ssk_matrix_size(law);
    if (ssk_correlation_present(&law->tx)) {
        ssk_correlation_apply(&law->tx, law->simd, h);
    }
    if (ssk_correlation_present(&law->rx)) {
        ssk_correlation_apply(&law->rx, law->simd, h);
    }
    if (law->path_gains) {
        ssk_floats_multiply(h, law->path_gains, size);
    }
    if (law->sight) {
        ssk_combine(law->simd, h, 1, h, (float)creal(law->turn), law->sight, size);
    }
    if (law->sight && cimag(law->turn) != 0) {
        ssk_combine(law->simd, h, 1, h, (float)cimag(law->turn), law->sight + size, size);
    }
}

static void from_normals(ssk_fading_law *law, const float *normals, float *h)
{
    ssk_combine(law->simd, h, ssk_gaussian_deviation(law), normals, 0, normals,
                ssk_matrix_size(law));
    if (!law->is_iid_rayleigh) {
        ssk_gaussian_shape(law, h);
    }
}

const ssk_fading_family ssk_fading_family_gaussian = {
    .prepare = prepare,
    .from_normals = from_normals,
    .select = ssk_gaussian_select,
    .log_moment = ssk_gaussian_log_moment,
};
