/* Chooses between a scheme's closed form and the union bound of its codebook. */
#include "analysis/abep_sum.h"

#include "analysis/closed_form.h"
#include "analysis/union_bound.h"

#include <ssk/core/units.h>

#include <stdlib.h>

struct ssk_analysis {
    ssk_format format;
    ssk_scheme_params scheme;
    ssk_fading_law law;
    ssk_closed_form closed_form; /* Where the scheme has one, */
    ssk_union_bound union_bound; /* and where it has not. */
    ssk_probability sum;         /* The last one. */
};

ssk_status ssk_analysis_log_sum(ssk_analysis *analysis, ssk_variances variances, double *log_sum,
                                ssk_error *error)
{
    ssk_probability *sum = &analysis->sum;
    *sum = (ssk_probability){.log_scale = -INFINITY};
    if (analysis->scheme.ops->error_events) {
        SSK_TRY(ssk_closed_form_sum(&analysis->closed_form, variances, sum, error));
    } else {
        SSK_TRY(ssk_union_bound_sum(&analysis->union_bound, variances, sum, error));
    }
    *log_sum = sum->log_scale + log(sum->value);
    if (!isfinite(*log_sum) || !(sum->error < (1e-5 + 1e-12 * fabs(*log_sum)) * sum->value)) {
        return SSK_FAIL(error, SSK_FAILED,
                        "the ABEP integral does not converge at an SNR of %.4g dB with this fading",
                        -ssk_lin_to_db(variances.noise));
    }
    return SSK_OK;
}

/* By the paper's (1), the estimate's error has the noise's variance over Np pilot_ratio. */
ssk_status ssk_analysis_abep(ssk_analysis *analysis, double snr_db, ssk_abep *abep,
                             ssk_error *error)
{
    if (!(fabs(snr_db) <= SSK_MAX_SNR_DB)) {
        return SSK_FAIL(error, SSK_INVALID, "the SNR must be within %d dB of 0, not %g dB",
                        SSK_MAX_SNR_DB, snr_db);
    }
    const double noise = ssk_db_to_lin(-snr_db);
    const double pilot_energy = ssk_format_pilot_energy(&analysis->format);
    const ssk_variances variances = {noise, pilot_energy > 0 ? noise / pilot_energy : 0};
    double log_sum = 0;
    SSK_TRY(ssk_analysis_log_sum(analysis, variances, &log_sum, error));
    log_sum = fmin(log_sum, -M_LN2);
    *abep = (ssk_abep){exp(log_sum), log_sum / M_LN10, analysis->sum.error / analysis->sum.value,
                       analysis->scheme.exact_abep};
    return SSK_OK;
}

bool ssk_analysis_is_exact(const ssk_analysis *analysis)
{
    return analysis->scheme.exact_abep;
}

static ssk_status set_up(ssk_analysis *analysis, const ssk_format *format, size_t nr,
                         const ssk_fading *fading, ssk_error *error)
{
    analysis->format = *format;
    analysis->scheme = ssk_scheme_params_of(format, nr);
    SSK_TRY(ssk_fading_law_init(&analysis->law, fading, nr, analysis->scheme.antennas, error));
    if (analysis->scheme.ops->error_events) {
        return ssk_closed_form_init(&analysis->closed_form, &analysis->scheme, &analysis->law,
                                    error);
    }
    return ssk_union_bound_init(&analysis->union_bound, format, &analysis->law, error);
}

ssk_status ssk_analysis_create_pointable(const ssk_format *format, size_t nr,
                                         const ssk_fading *fading, ssk_analysis **analysis,
                                         ssk_error *error)
{
    *analysis = NULL;
    SSK_TRY(ssk_format_check(format, error));
    ssk_analysis *created = calloc(1, sizeof *created);
    if (!created) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status = set_up(created, format, nr, fading, error);
    if (status != SSK_OK) {
        ssk_analysis_destroy(created);
        return status;
    }
    *analysis = created;
    return SSK_OK;
}

ssk_status ssk_analysis_create(const ssk_format *format, size_t nr, const ssk_fading *fading,
                               ssk_analysis **analysis, ssk_error *error)
{
    *analysis = NULL;
    if (fading->angles == SSK_ANGLES_GEOMETRY) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a link alone has no geometry; give the analysis fixed angles");
    }
    if (format->code != SSK_CODE_NONE) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the analysis gives the ABEP before a decoder, and nothing after one. That "
                        "is the ABEP with code none, at the same snr. For the errors that the code "
                        "leaves, simulate the link");
    }
    return ssk_analysis_create_pointable(format, nr, fading, analysis, error);
}

void ssk_analysis_point(ssk_analysis *analysis, double departure_sin, double arrival_sin)
{
    ssk_gaussian_point(&analysis->law, departure_sin, arrival_sin);
    analysis->closed_form.fading.selected = false;
}

void ssk_analysis_destroy(ssk_analysis *analysis)
{
    if (analysis) {
        ssk_closed_form_free(&analysis->closed_form);
        ssk_union_bound_free(&analysis->union_bound);
        ssk_fading_law_free(&analysis->law);
        free(analysis);
    }
}
