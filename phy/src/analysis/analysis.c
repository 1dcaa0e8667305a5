#include "analysis/event.h"

#include "analysis/inversion.h"
#include "analysis/race.h"
#include "fading/channel.h"
#include "logarithm.h"
#include "schemes/scheme.h"

#include <ssk/core/units.h>

#include <stdlib.h>

struct ssk_analysis {
    ssk_format format;
    ssk_shape shape;
    ssk_channel channel;
    ssk_law law;
    const ssk_error_event *event; /* The one being inverted. */
    ssk_inverse sum;
};

static size_t branch_count(const ssk_error_event *event)
{
    return event->moment == SSK_MOMENT_PAIR ? 2 : 1;
}

/* Given the channel, a branch's MGF is pole^-Nr exp(slope |g|^2). The fading law averages that. */
static double complex log_mgf(void *context, double complex s)
{
    ssk_analysis *analysis = context;
    double complex slope[2] = {0, 0};
    double complex poles = 1;
    for (size_t i = 0; i < branch_count(analysis->event); i++) {
        const ssk_branch *branch = &analysis->event->branches[i];
        const double complex z = branch->sign * s;
        const double complex pole =
            1 - branch->mismatch * z * (z * (branch->noise / 4) + branch->threshold);
        const double spread = (branch->noise + branch->mismatch * branch->energy) / 4;
        slope[i] = z * (z * spread + (branch->threshold - branch->level)) * ssk_reciprocal(pole);
        poles *= pole;
    }
    const double complex faded = analysis->channel.family->log_moment(&analysis->law, slope);
    return poles == 1 ? faded : faded - (double)analysis->channel.nr * ssk_log(poles);
}

/* Up to here the poles are not reached and no slope is positive, so every fading law has a moment.
 */
static double limit_of(const ssk_error_event *event)
{
    double limit = INFINITY;
    for (size_t i = 0; i < branch_count(event); i++) {
        const ssk_branch *branch = &event->branches[i];
        limit = fmin(limit, 4 * branch->sign * (branch->level - branch->threshold) /
                                (branch->noise + branch->mismatch * branch->energy));
        if (branch->mismatch > 0) {
            const double linear = branch->sign * branch->threshold;
            const double root = sqrt(linear * linear + branch->noise / branch->mismatch);
            limit = fmin(limit, linear > 0 ? 2 / (branch->mismatch * (root + linear))
                                           : 2 * (root - linear) / branch->noise);
        }
    }
    return limit;
}

ssk_status ssk_analysis_add(ssk_analysis *analysis, const ssk_error_event *event, size_t q,
                            size_t t, double weight, ssk_error *error)
{
    if (weight == 0) {
        return SSK_OK;
    }
    const size_t nr = analysis->channel.nr;
    const bool raced = nr <= SSK_RACE_MAX_NR && ssk_fading_is_plain(&analysis->channel.fading);
    ssk_inverse term = {0, raced ? ssk_race(event, nr) : 0, 0};
    term.error = 1e-13 * term.value;
    if (!(term.value > SSK_RACE_LEAST)) {
        SSK_TRY(ssk_law_select(&analysis->law, event->moment, q, t, error));
        analysis->event = event;
        term = ssk_invert(&(ssk_transform){log_mgf, analysis, limit_of(event)});
    }
    ssk_inverse *sum = &analysis->sum;
    const double log_scale = fmax(sum->log_scale, term.log_scale);
    const double kept = exp(sum->log_scale - log_scale);
    const double added = weight * exp(term.log_scale - log_scale);
    *sum = (ssk_inverse){log_scale, kept * sum->value + added * term.value,
                         kept * sum->error + fabs(added) * term.error};
    return SSK_OK;
}

ssk_status ssk_analysis_add_pairs(ssk_analysis *analysis, const ssk_error_event *event,
                                  ssk_error *error)
{
    const size_t nt = analysis->shape.antennas;
    if (analysis->channel.pairs == SSK_PAIRS_ALIKE) {
        return ssk_analysis_add(analysis, event, 0, 1, (double)nt / 2, error);
    }
    /* A difference has the same law in both directions. */
    const bool mirrored = event->moment == SSK_MOMENT_DIFFERENCE;
    const double unit = (mirrored ? 2.0 : 1.0) / (double)(nt * analysis->shape.bits);
    for (size_t distance = 1; distance < nt; distance++) {
        double weight = 0;
        for (size_t t = distance; t < nt; t++) {
            const size_t q = t - distance;
            weight += unit * __builtin_popcountll(q ^ t);
            if (analysis->channel.pairs == SSK_PAIRS_DISTINCT || t + 1 == nt) {
                SSK_TRY(ssk_analysis_add(analysis, event, q, t, weight, error));
                SSK_TRY(ssk_analysis_add(analysis, event, t, q, mirrored ? 0 : weight, error));
                weight = 0;
            }
        }
    }
    return SSK_OK;
}

ssk_status ssk_analysis_log_sum(ssk_analysis *analysis, double noise, double mismatch,
                                double *log_sum, ssk_error *error)
{
    analysis->sum = (ssk_inverse){-INFINITY, 0, 0};
    SSK_TRY(analysis->shape.ops->analyse(&analysis->shape, noise, mismatch, analysis, error));
    const ssk_inverse sum = analysis->sum;
    *log_sum = sum.log_scale + log(sum.value);
    if (!isfinite(*log_sum) || !(sum.error < (1e-5 + 1e-12 * fabs(*log_sum)) * sum.value)) {
        return SSK_FAIL(error, SSK_FAILED,
                        "the ABEP integral does not converge at an SNR of %.4g dB with this fading",
                        -ssk_lin_to_db(noise));
    }
    return SSK_OK;
}

ssk_status ssk_analysis_abep(ssk_analysis *analysis, double snr_db, ssk_abep *abep,
                             ssk_error *error)
{
    if (!(fabs(snr_db) <= SSK_MAX_SNR_DB)) {
        return SSK_FAIL(error, SSK_INVALID, "the SNR must be within %d dB of 0, not %g dB",
                        SSK_MAX_SNR_DB, snr_db);
    }
    const double noise = ssk_db_to_lin(-snr_db);
    const double pilot_energy = ssk_format_pilot_energy(&analysis->format);
    double log_sum = 0;
    SSK_TRY(ssk_analysis_log_sum(analysis, noise, pilot_energy > 0 ? noise / pilot_energy : 0,
                                 &log_sum, error));
    log_sum = fmin(log_sum, -M_LN2);
    *abep = (ssk_abep){exp(log_sum), log_sum / M_LN10, analysis->sum.error / analysis->sum.value,
                       analysis->shape.exact};
    return SSK_OK;
}

bool ssk_analysis_is_exact(const ssk_analysis *analysis)
{
    return analysis->shape.exact;
}

static ssk_status set_up(ssk_analysis *analysis, const ssk_format *format, size_t nr,
                         const ssk_fading *fading, ssk_error *error)
{
    analysis->format = *format;
    analysis->shape = ssk_shape_of(format, nr);
    analysis->law.channel = &analysis->channel;
    SSK_TRY(ssk_channel_init(&analysis->channel, fading, nr, analysis->shape.antennas, error));
    if (analysis->shape.moment == SSK_MOMENT_DIFFERENCE && !ssk_fading_is_plain(fading)) {
        return ssk_law_select(&analysis->law, SSK_MOMENT_DIFFERENCE, 0, 1, error);
    }
    return SSK_OK;
}

ssk_status ssk_analysis_create(const ssk_format *format, size_t nr, const ssk_fading *fading,
                               ssk_analysis **analysis, ssk_error *error)
{
    *analysis = NULL;
    SSK_TRY(ssk_format_check(format, error));
    ssk_analysis *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    const ssk_status status = set_up(made, format, nr, fading, error);
    if (status != SSK_OK) {
        ssk_analysis_destroy(made);
        return status;
    }
    *analysis = made;
    return SSK_OK;
}

void ssk_analysis_destroy(ssk_analysis *analysis)
{
    if (analysis) {
        ssk_law_free(&analysis->law);
        ssk_channel_free(&analysis->channel);
        free(analysis);
    }
}
