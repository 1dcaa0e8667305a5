#include "fading/channel.h"

#include "fading/matrices.h"

#include <ssk/core/array.h>
#include <ssk/phy/format.h>

#include <stdlib.h>

const char *const ssk_fading_names[] = {"rayleigh", "rician", "nakagami", "none", "samples", NULL};

static const ssk_family *const families[] = {
    &ssk_family_gaussian, &ssk_family_gaussian, &ssk_family_nakagami,
    &ssk_family_samples,  &ssk_family_samples,  &ssk_family_custom,
};

ssk_fading ssk_fading_defaults(void)
{
    return (ssk_fading){.rice_k = 1, .nakagami_m = 1, .spacing = 0.5, .normalize = true};
}

bool ssk_fading_hides_antennas(const ssk_fading *fading, const ssk_format *format)
{
    const bool broadside = fading->model == SSK_FADING_RICIAN && fading->rice_k > 0 &&
                           fading->departure_deg == 0 && !fading->los_phases_deg.values &&
                           !fading->path_powers.values;
    const bool all_ones = fading->model == SSK_FADING_NONE && !fading->channels.values;
    return format->scheme == SSK_SCHEME_SSK && (broadside || all_ones);
}

static const char *name_of(ssk_fading_model model)
{
    return model == SSK_FADING_MGF ? "mgf" : ssk_fading_names[model];
}

static ssk_status refuse_foreign_settings(const ssk_fading *fading, ssk_error *error)
{
    const ssk_fading_model model = fading->model;
    const bool gaussian = families[model] == &ssk_family_gaussian;
    const struct {
        bool refused;
        const char *setting;
        const char *models;
    } rules[] = {
        {!gaussian && (fading->rho_tx != 0 || fading->rho_rx != 0 ||
                       fading->tx_correlation.values || fading->rx_correlation.values),
         "antenna correlation", "rayleigh and rician"},
        {!gaussian && model != SSK_FADING_NAKAGAMI && fading->path_powers.values, "path_powers",
         "rayleigh, rician and nakagami"},
        {model != SSK_FADING_RICIAN && (fading->los_phases_deg.values ||
                                        fading->departure_deg != 0 || fading->arrival_deg != 0),
         "a line of sight", "rician"},
        {families[model] != &ssk_family_samples && fading->channels.values, "channels",
         "none and samples"},
    };
    for (size_t i = 0; i < SSK_COUNT(rules); i++) {
        if (rules[i].refused) {
            return SSK_FAIL(error, SSK_INVALID, "%s is defined for the fading %s, not for %s",
                            rules[i].setting, rules[i].models, name_of(model));
        }
    }
    return SSK_OK;
}

static ssk_status take_path_powers(ssk_channel *channel, ssk_error *error)
{
    const ssk_matrices *powers = &channel->fading.path_powers;
    const size_t paths = channel->nr * channel->nt;
    SSK_TRY(ssk_matrix_check_real(powers, "path_powers", channel->nr, channel->nt, error));
    double total = 0;
    for (size_t i = 0; i < paths; i++) {
        if (powers->values[i].re < 0) {
            return SSK_FAIL(error, SSK_INVALID,
                            "path_powers are linear, so %g in row %zu, column %zu cannot be one",
                            powers->values[i].re, i / channel->nt + 1, i % channel->nt + 1);
        }
        total += powers->values[i].re;
    }
    if (paths == 0 || total == 0) {
        return SSK_FAIL(error, SSK_INVALID, "path_powers are all 0");
    }
    channel->amplitudes = calloc(paths, sizeof *channel->amplitudes);
    if (!channel->amplitudes) {
        return SSK_FAIL_MEMORY(error);
    }
    const double mean = channel->fading.normalize ? total / (double)paths : 1;
    for (size_t i = 0; i < paths; i++) {
        channel->amplitudes[i] = sqrt(powers->values[i].re / mean);
    }
    channel->pairs = SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

ssk_status ssk_channel_init(ssk_channel *channel, const ssk_fading *fading, size_t nr, size_t nt,
                            ssk_error *error)
{
    if (nr < 1 || nr > SSK_MAX_NR || nt < 1 || nt > SSK_MAX_NT) {
        return SSK_FAIL(error, SSK_INVALID,
                        "nr must be from 1 to %d and nt at most %d, not %zu and %zu", SSK_MAX_NR,
                        SSK_MAX_NT, nr, nt);
    }
    if ((size_t)fading->model >= SSK_COUNT(families)) {
        return SSK_FAIL(error, SSK_INVALID, "unknown fading model");
    }
    *channel = (ssk_channel){
        .family = families[fading->model], .fading = *fading, .nr = nr, .nt = nt, .scale = 1};
    SSK_TRY(ssk_simd_select(&channel->simd, error));
    SSK_TRY(refuse_foreign_settings(fading, error));
    if (fading->path_powers.values) {
        SSK_TRY(take_path_powers(channel, error));
    }
    return channel->family->prepare(channel, error);
}

void ssk_channel_free(ssk_channel *channel)
{
    free(channel->amplitudes);
    free(channel->mean);
    ssk_correlation_free(&channel->tx);
    ssk_correlation_free(&channel->rx);
}

ssk_status ssk_fading_check(const ssk_fading *fading, size_t nr, size_t nt, ssk_error *error)
{
    ssk_channel channel = {0};
    const ssk_status status = ssk_channel_init(&channel, fading, nr, nt, error);
    ssk_channel_free(&channel);
    return status;
}

ssk_status ssk_fading_check_doppler(const ssk_fading *fading, ssk_error *error)
{
    if ((size_t)fading->model < SSK_COUNT(families) && !families[fading->model]->colour) {
        return SSK_FAIL(error, SSK_INVALID,
                        "doppler is defined for the fading rayleigh and rician, not for %s",
                        name_of(fading->model));
    }
    return SSK_OK;
}

ssk_status ssk_law_select(ssk_law *law, ssk_moment moment, size_t q, size_t t, ssk_error *error)
{
    if (law->selected && law->moment == moment && law->q == q && law->t == t) {
        return SSK_OK;
    }
    law->selected = false;
    law->moment = moment;
    law->q = q;
    law->t = t;
    if (law->channel->family->select) {
        SSK_TRY(law->channel->family->select(law, error));
    }
    law->selected = true;
    return SSK_OK;
}

void ssk_law_free(ssk_law *law)
{
    free(law->values);
}
