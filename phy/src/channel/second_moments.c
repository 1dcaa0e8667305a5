#include "channel/second_moments.h"

#include "cholesky.h"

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

/* A group spans all antennas of a correlated end, and one antenna of any other end. */
static void list_paths(ssk_path_groups *groups, const ssk_fading_law *law, size_t receivers,
                       size_t antennas)
{
    ssk_path *path = groups->paths;
    for (size_t first_receiver = 0; first_receiver < law->nr; first_receiver += receivers) {
        for (size_t first_antenna = 0; first_antenna < law->nt; first_antenna += antennas) {
            for (size_t i = 0; i < groups->size; i++) {
                *path++ = (ssk_path){first_receiver + i / antennas, first_antenna + i % antennas};
            }
        }
    }
}

ssk_status ssk_path_groups_init(ssk_path_groups *groups, ssk_fading_law *law, ssk_error *error)
{
    if (groups->roots) {
        return SSK_OK;
    }
    const bool all_related = is_list_of_samples(law);
    const size_t receivers = all_related || ssk_correlation_present(&law->rx) ? law->nr : 1;
    const size_t antennas = all_related || ssk_correlation_present(&law->tx) ? law->nt : 1;
    const size_t size = receivers * antennas;
    if (size > SSK_MAX_COUPLED) {
        return SSK_FAIL_KEY(
            error, "radio.estimator",
            "the estimator lmmse can take at most %d correlated paths together, and "
            "this fading has %zu; use fewer antennas, or the estimator ls",
            SSK_MAX_COUPLED, size);
    }
    groups->size = size;
    groups->count = law->nr * law->nt / size;
    groups->kinds = law->amplitudes ? groups->count : law->nt / antennas;
    SSK_TRY(SSK_TAKE(&law->arena, groups->paths, law->nr * law->nt, error));
    SSK_TRY(SSK_TAKE(&law->arena, groups->roots, groups->kinds * size * size, error));
    list_paths(groups, law, receivers, antennas);
    for (size_t kind = 0; kind < groups->kinds; kind++) {
        const ssk_path *paths = groups->paths + kind * size;
        double complex *root = groups->roots + kind * size * size;
        for (size_t i = 0; i < size; i++) {
            for (size_t j = 0; j <= i; j++) {
                root[i * size + j] = ssk_scatter_moment(law, paths[i], paths[j]);
            }
        }
        ssk_cholesky(root, size, size);
    }
    return SSK_OK;
}
