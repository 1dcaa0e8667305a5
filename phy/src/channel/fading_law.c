#include "channel/fading_law.h"

#include "channel/matrices.h"
#include "mapper/scheme.h"

#include <ssk/phy/setting_table.h>

const char *const ssk_fading_names[] = {"rayleigh", "rician", "nakagami", "none", "samples", NULL};

const char *const ssk_angles_names[] = {"fixed", "geometry", "auto", NULL};

static ssk_status prepare_custom(ssk_fading_law *law, ssk_error *error)
{
    if (!law->fading.mgf.log_moment) {
        return SSK_FAIL(error, SSK_INVALID, "the fading mgf needs a log_moment function");
    }
    law->pairs = law->fading.mgf.pairs_alike ? SSK_PAIRS_ALIKE : SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

static double complex custom_log_moment(ssk_fading_mgf *mgf, const double complex *at)
{
    const ssk_mgf *custom = &mgf->law->fading.mgf;
    const ssk_mgf_query query = {.moment = mgf->moment,
                                 .nr = mgf->law->nr,
                                 .q = mgf->q,
                                 .t = mgf->t,
                                 .a = ssk_to_public(at[0]),
                                 .b = ssk_to_public(at[1])};
    return ssk_from_public(custom->log_moment(custom->context, &query));
}

/* Fading that the caller describes by its moment generating function. */
static const ssk_fading_family custom_family = {.prepare = prepare_custom,
                                                .log_moment = custom_log_moment};

static const ssk_fading_family *const families[] = {
    &ssk_fading_family_gaussian, &ssk_fading_family_gaussian, &ssk_fading_family_nakagami,
    &ssk_fading_family_samples,  &ssk_fading_family_samples,  &custom_family,
};

#define ROW(type, ...) SSK_TABLE_ROW(ssk_fading, __VA_ARGS__)
/* clang-format off */
const ssk_setting ssk_fading_settings[] = {SSK_FADING_SETTINGS(ROW) {0}};
/* clang-format on */

ssk_fading ssk_fading_defaults(void)
{
    ssk_fading fading = {.rice_k = 1, .nakagami_m = 1};
    ssk_settings_reset(ssk_fading_settings, &fading);
    fading.angles = SSK_ANGLES_FIXED;
    return fading;
}

bool ssk_fading_hides_antennas(const ssk_fading *fading, const ssk_format *format)
{
    const bool broadside = fading->model == SSK_FADING_RICIAN && fading->rice_k > 0 &&
                           fading->departure_deg == 0 && fading->angles != SSK_ANGLES_GEOMETRY &&
                           !fading->los_phases_deg.values && !fading->path_powers.values;
    const bool all_ones = fading->model == SSK_FADING_NONE && !fading->channels.values;
    ssk_scheme_params scheme;
    return (broadside || all_ones) && ssk_format_has_layout(format) &&
           ssk_scheme_check(format, &scheme, NULL) == SSK_OK && scheme.needs_distinct_channels;
}

static const char *name_of(ssk_fading_model model)
{
    return model == SSK_FADING_MGF ? "mgf" : ssk_fading_names[model];
}

static ssk_status refuse_foreign_settings(const ssk_fading *fading, ssk_error *error)
{
    const ssk_fading_model model = fading->model;
    const bool gaussian = families[model] == &ssk_fading_family_gaussian;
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
        {model != SSK_FADING_RICIAN &&
             (fading->los_phases_deg.values || fading->departure_deg != 0 ||
              fading->arrival_deg != 0 || fading->angles == SSK_ANGLES_GEOMETRY),
         "a line of sight", "rician"},
        {families[model] != &ssk_fading_family_samples && fading->channels.values, "channels",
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

static ssk_status take_path_powers(ssk_fading_law *law, ssk_error *error)
{
    const ssk_matrices *powers = &law->fading.path_powers;
    const size_t rows = ssk_fading_law_described_nr(law);
    const size_t columns = ssk_fading_law_described_nt(law, powers->columns);
    const size_t paths = rows * columns;
    SSK_TRY(ssk_matrix_check_real(powers, "path_powers", rows, columns, error));
    double total = 0;
    for (size_t i = 0; i < paths; i++) {
        if (powers->values[i].re < 0) {
            return SSK_FAIL(error, SSK_INVALID,
                            "path_powers are linear, so %g in row %zu, column %zu cannot be one",
                            powers->values[i].re, i / columns + 1, i % columns + 1);
        }
        total += powers->values[i].re;
    }
    if (paths == 0 || total == 0) {
        return SSK_FAIL(error, SSK_INVALID, "path_powers are all 0");
    }
    SSK_TRY(SSK_TAKE(&law->arena, law->amplitudes, paths, error));
    const double mean = law->fading.normalize ? total / (double)paths : 1;
    for (size_t r = 0; r < law->nr; r++) {
        for (size_t t = 0; t < law->nt; t++) {
            law->amplitudes[r * law->nt + t] = sqrt(powers->values[r * columns + t].re / mean);
        }
    }
    law->pairs = SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

ssk_status ssk_fading_law_init(ssk_fading_law *law, const ssk_fading *fading, size_t nr, size_t nt,
                               ssk_error *error)
{
    if (nr < 1 || nr > SSK_MAX_NR || nt < 1 || nt > SSK_MAX_NT) {
        return SSK_FAIL(error, SSK_INVALID,
                        "nr must be from 1 to %d and nt at most %d, not %zu and %zu", SSK_MAX_NR,
                        SSK_MAX_NT, nr, nt);
    }
    SSK_TRY(ssk_settings_check(ssk_fading_settings, "channel.fading.", fading, error));
    *law = (ssk_fading_law){.family = families[fading->model],
                            .fading = *fading,
                            .nr = nr,
                            .nt = nt,
                            .turn = 1,
                            .scale = 1};
    SSK_TRY(ssk_simd_select(&law->simd, error));
    SSK_TRY(refuse_foreign_settings(fading, error));
    if (fading->path_powers.values) {
        SSK_TRY(take_path_powers(law, error));
    }
    return law->family->prepare ? law->family->prepare(law, error) : SSK_OK;
}

void ssk_fading_law_free(ssk_fading_law *law)
{
    ssk_arena_free(&law->arena);
}

ssk_status ssk_fading_check_doppler(const ssk_fading *fading, ssk_error *error)
{
    SSK_TRY(ssk_settings_check(ssk_fading_settings, "channel.fading.", fading, error));
    if (!families[fading->model]->from_normals) {
        return SSK_FAIL_KEY(error, "channel.fading.doppler",
                            "doppler is defined for the fading rayleigh and rician, not for %s",
                            name_of(fading->model));
    }
    return SSK_OK;
}

ssk_status ssk_fading_mgf_select(ssk_fading_mgf *mgf, ssk_moment moment, size_t q, size_t t,
                                 ssk_error *error)
{
    if (mgf->selected && mgf->moment == moment && mgf->q == q && mgf->t == t) {
        return SSK_OK;
    }
    mgf->selected = false;
    mgf->moment = moment;
    mgf->q = q;
    mgf->t = t;
    if (mgf->law->family->select) {
        SSK_TRY(mgf->law->family->select(mgf, error));
    }
    mgf->selected = true;
    return SSK_OK;
}
