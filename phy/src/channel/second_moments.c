#include "channel/second_moments.h"

static bool is_list_of_samples(const ssk_fading_law *law)
{
    return law->family == &ssk_fading_family_samples;
}

/* The Kronecker model. Nakagami's paths are its uncorrelated case. */
double complex ssk_scatter_moment(const ssk_fading_law *law, ssk_path a, ssk_path b)
{
    if (!is_list_of_samples(law)) {
        return law->scale * law->scale * ssk_fading_law_amplitude(law, a.receiver, a.antenna) *
               ssk_fading_law_amplitude(law, b.receiver, b.antenna) *
               ssk_correlation_entry(&law->tx, a.antenna, b.antenna) *
               ssk_correlation_entry(&law->rx, a.receiver, b.receiver);
    }
    double complex sum = 0;
    for (size_t sample = 0; sample < law->sample_count; sample++) {
        sum += ssk_samples_path(law, sample, a.receiver, a.antenna) *
               conj(ssk_samples_path(law, sample, b.receiver, b.antenna));
    }
    return sum / (double)law->sample_count;
}

static ssk_status set_root(ssk_real_matrix *root, const ssk_eigenbasis *eigen,
                           ssk_parts_order order, ssk_arena *arena, ssk_error *error)
{
    SSK_TRY(ssk_real_matrix_of_conjugate(root, eigen->vectors, order, arena, error));
    for (size_t row = 0; row < root->size; row++) {
        const size_t vector =
            root->size == order.paths
                ? row
                : row / (2 * order.antennas) * order.antennas + row % order.antennas;
        const double deviation = sqrt(eigen->values[vector]);
        for (size_t i = 0; i < root->size; i++) {
            root->values[row * root->size + i] *= deviation;
        }
    }
    return SSK_OK;
}

/* Where the moments are a product of the two ends' correlations, or paths are uncorrelated. */
static ssk_status group_by_rows(ssk_path_groups *groups, ssk_fading_law *law, ssk_error *error)
{
    if (groups->paths > 1) {
        SSK_TRY(ssk_correlation_decompose(&law->tx, error));
        SSK_TRY(set_root(groups->roots, &law->tx.eigen, (ssk_parts_order){law->nt, law->nt, false},
                         &law->arena, error));
    }
    for (size_t kind = 0; kind < groups->kinds && groups->paths == 1; kind++) {
        SSK_TRY(ssk_real_matrix_of_conjugate(&groups->roots[kind], &(double complex){1},
                                             (ssk_parts_order){1, 1, false}, &law->arena, error));
    }
    const bool rotates = ssk_correlation_present(&law->rx);
    if (rotates) {
        SSK_TRY(ssk_correlation_decompose(&law->rx, error));
        SSK_TRY(ssk_real_matrix_of_conjugate(&groups->to_eigenbasis, law->rx.eigen.vectors,
                                             (ssk_parts_order){law->nr, 1, false}, &law->arena,
                                             error));
    }
    const size_t size = groups->roots[0].size;
    for (size_t entry = 0; entry < 2 * law->nr * law->nt; entry += size) {
        const size_t r = entry / (2 * law->nt);
        const double amplitude = law->scale * ssk_fading_law_amplitude(law, r, entry % law->nt);
        groups->powers[entry / size] =
            amplitude * amplitude * (rotates ? law->rx.eigen.values[r] : 1);
    }
    return SSK_OK;
}

/* The same as ssk_scatter_moment for all pairs of paths, in one pass over the samples. `paths` is
 * room for one of them. */
static void add_samples(const ssk_fading_law *law, double complex *paths, double complex *moments)
{
    const size_t count = law->nr * law->nt;
    for (size_t sample = 0; sample < law->sample_count; sample++) {
        for (size_t j = 0; j < count; j++) {
            paths[j] = ssk_samples_path(law, sample, j / law->nt, j % law->nt);
            const double complex weight = conj(paths[j]) / (double)law->sample_count;
            for (size_t i = 0; i <= j; i++) {
                moments[j * count + i] += ssk_times(paths[i], weight);
            }
        }
    }
}

/* Otherwise a group spans all antennas of a correlated end, and one antenna of any other end. Each
 * is a kind of its own. */
static ssk_status group_one_by_one(ssk_path_groups *groups, ssk_fading_law *law, size_t antennas,
                                   ssk_error *error)
{
    const ssk_parts_order order = {groups->paths, antennas, true};
    ssk_eigenbasis eigen;
    SSK_TRY(ssk_eigenbasis_take(&eigen, order.paths, &law->arena, error));
    if (is_list_of_samples(law)) {
        double complex *paths = NULL;
        SSK_TRY(SSK_TAKE(&law->arena, paths, order.paths, error));
        add_samples(law, paths, eigen.vectors);
    }
    for (size_t kind = 0; kind < groups->kinds; kind++) {
        const ssk_path first = antennas == law->nt ? (ssk_path){kind, 0} : (ssk_path){0, kind};
        for (size_t j = 0; j < order.paths && !is_list_of_samples(law); j++) {
            const ssk_path b = {first.receiver + j / antennas, first.antenna + j % antennas};
            for (size_t i = 0; i <= j; i++) {
                const ssk_path a = {first.receiver + i / antennas, first.antenna + i % antennas};
                eigen.vectors[j * order.paths + i] = ssk_scatter_moment(law, a, b);
            }
        }
        groups->powers[kind] = 1;
        SSK_TRY(ssk_eigenbasis_find(&eigen, error));
        SSK_TRY(set_root(&groups->roots[kind], &eigen, order, &law->arena, error));
    }
    return SSK_OK;
}

ssk_status ssk_path_groups_init(ssk_path_groups *groups, ssk_fading_law *law, ssk_error *error)
{
    if (groups->count > 0) {
        return SSK_OK;
    }
    const bool all_related = is_list_of_samples(law);
    const bool ties_rows = all_related || (law->amplitudes && ssk_correlation_present(&law->rx));
    const size_t antennas = all_related || ssk_correlation_present(&law->tx) ? law->nt : 1;
    const bool separable = !ties_rows && !(law->amplitudes && ssk_correlation_present(&law->tx));
    groups->paths = (ties_rows ? law->nr : 1) * antennas;
    if (groups->paths > SSK_MAX_COUPLED) {
        return SSK_FAIL_KEY(
            error, "radio.estimator",
            "the estimator lmmse can take at most %d paths together where their "
            "correlation is no product of the two ends', and this fading has %zu; use "
            "fewer antennas, or the estimator ls",
            SSK_MAX_COUPLED, groups->paths);
    }
    const bool by_columns = ties_rows && antennas < law->nt;
    groups->row_step = by_columns ? 1 : law->nt;
    groups->antenna_step = by_columns ? 2 * law->nr : 1;
    groups->kinds = separable ? law->nt / antennas : law->nr * law->nt / groups->paths;
    SSK_TRY(SSK_TAKE(&law->arena, groups->powers, 2 * law->nr * law->nt, error));
    SSK_TRY(SSK_TAKE(&law->arena, groups->roots, groups->kinds, error));
    SSK_TRY(separable ? group_by_rows(groups, law, error)
                      : group_one_by_one(groups, law, antennas, error));
    groups->size = groups->roots[0].size;
    groups->count = 2 * law->nr * law->nt / groups->size;
    return SSK_OK;
}
