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
    bool shrinks_estimate; /* LMMSE, where that is a multiple of least squares. */
    bool has_closed_form;
    ssk_closed_form closed_form;
    ssk_union_bound union_bound; /* Where it has none. */
    ssk_probability sum;         /* The last one. */
};

/* On independent Rayleigh paths, the LMMSE estimate has the variance 1 / (1 + v), for a
 * least-squares error of the variance v. The rest of the channel is independent of it, and has
 * v / (1 + v). So the receiver has perfect CSI of a weaker channel. */
static ssk_variances relative_to_known_part(ssk_variances variances)
{
    return (ssk_variances){.noise = variances.noise * (1 + variances.mismatch),
                           .residual = variances.mismatch};
}

ssk_status ssk_analysis_log_sum(ssk_analysis *analysis, ssk_variances variances, double *log_sum,
                                ssk_error *error)
{
    ssk_probability *sum = &analysis->sum;
    *sum = (ssk_probability){.log_scale = -INFINITY};
    const ssk_variances met =
        analysis->shrinks_estimate ? relative_to_known_part(variances) : variances;
    if (analysis->has_closed_form) {
        SSK_TRY(ssk_closed_form_sum(&analysis->closed_form, met, sum, error));
    } else {
        SSK_TRY(ssk_union_bound_sum(&analysis->union_bound, met, sum, error));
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
    const ssk_variances variances = {.noise = noise,
                                     .mismatch = pilot_energy > 0 ? noise / pilot_energy : 0};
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

static ssk_status check_receiver(const ssk_analysis *analysis, const ssk_link_config *link,
                                 ssk_error *error)
{
    const bool estimates = ssk_format_estimates(&analysis->format);
    const char *obstacle = NULL;
    if ((unsigned)link->estimator > SSK_ESTIMATOR_DATA_AIDED) {
        return SSK_FAIL(error, SSK_INVALID, "unknown estimator");
    }
    if (estimates && link->estimator == SSK_ESTIMATOR_DATA_AIDED) {
        obstacle = "the estimator data-aided";
    } else if (link->frequency_offset != 0 && (estimates || analysis->scheme.span > 1)) {
        obstacle = "a frequency_offset";
    }
    if (obstacle) {
        return SSK_FAIL(error, SSK_INVALID,
                        "there is no analysis for %s; simulate it with `ssksim link`, or with the "
                        "fidelity block",
                        obstacle);
    }
    return SSK_OK;
}

static ssk_status set_up(ssk_analysis *analysis, const ssk_format *format,
                         const ssk_link_config *link, ssk_error *error)
{
    ssk_scheme_params *scheme = &analysis->scheme;
    analysis->format = *format;
    *scheme = ssk_scheme_params_of(format, link->nr);
    SSK_TRY(check_receiver(analysis, link, error));
    SSK_TRY(ssk_fading_law_init(&analysis->law, &link->fading, link->nr, scheme->antennas, error));
    const bool is_lmmse = link->estimator == SSK_ESTIMATOR_LMMSE && ssk_format_estimates(format);
    analysis->shrinks_estimate = is_lmmse && ssk_fading_is_iid_rayleigh(&link->fading);
    const bool mixes_paths = is_lmmse && !analysis->shrinks_estimate;
    analysis->has_closed_form = scheme->ops->error_events && !mixes_paths;
    if (analysis->has_closed_form) {
        return ssk_closed_form_init(&analysis->closed_form, scheme, &analysis->law, error);
    }
    scheme->exact_abep = scheme->bits == 1;
    return ssk_union_bound_init(&analysis->union_bound, format, &analysis->law, mixes_paths, error);
}

ssk_status ssk_analysis_create_pointable(const ssk_format *format, const ssk_link_config *link,
                                         ssk_analysis **analysis, ssk_error *error)
{
    *analysis = NULL;
    SSK_TRY(ssk_format_check(format, error));
    ssk_analysis *created = calloc(1, sizeof *created);
    if (!created) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status = set_up(created, format, link, error);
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
    const ssk_link_config link = {.nr = nr, .fading = *fading};
    return ssk_analysis_create_for_link(format, &link, analysis, error);
}

ssk_status ssk_analysis_create_for_link(const ssk_format *format, const ssk_link_config *link,
                                        ssk_analysis **analysis, ssk_error *error)
{
    *analysis = NULL;
    if (link->fading.angles == SSK_ANGLES_GEOMETRY) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a link alone has no geometry; give the analysis fixed angles");
    }
    if (format->code != SSK_CODE_NONE) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the analysis gives the ABEP before a decoder, and nothing after one. That "
                        "is the ABEP with code none, at the same snr. For the errors that the code "
                        "leaves, simulate the link");
    }
    return ssk_analysis_create_pointable(format, link, analysis, error);
}

void ssk_analysis_point(ssk_analysis *analysis, double departure_sin, double arrival_sin)
{
    ssk_gaussian_point(&analysis->law, departure_sin, arrival_sin);
    analysis->closed_form.fading.selected = false;
    analysis->union_bound.classified = false;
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
