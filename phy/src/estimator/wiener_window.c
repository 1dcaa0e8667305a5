#include "estimator/wiener_window.h"

#include "product.h"

#include <ssk/phy/link.h>

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

/* An eigenvalue under this share of the largest is rounding, which must not be inverted. */
#define LEAST_ENERGY 1e-15

typedef struct pilot_range {
    size_t first;
    size_t count;
} pilot_range;

static pilot_range pilots_of(const ssk_wiener_span *span, size_t antenna)
{
    const size_t first = ssk_pilots_before(span, antenna, span->from);
    return (pilot_range){first, ssk_pilots_before(span, antenna, span->to) - first};
}

static size_t count_pilots(const ssk_wiener_span *span)
{
    size_t count = 0;
    for (size_t t = 0; t < span->law->nt; t++) {
        count += pilots_of(span, t).count;
    }
    return count;
}

/* Sets the basis at the pilots, and each antenna's A^T A. */
static void sample_basis(ssk_wiener_window *window, double *grams)
{
    const ssk_wiener_span *span = &window->span;
    const size_t basis = window->basis.size;
    double *phi = window->at_pilots;
    for (size_t t = 0; t < span->law->nt; t++) {
        const pilot_range pilots = pilots_of(span, t);
        for (size_t i = 0; i < pilots.count; i++) {
            const size_t symbol = ssk_symbol_of_pilot(span, t, pilots.first + i);
            ssk_doppler_basis_at(&window->basis, (double)(symbol - span->from), phi + i * basis);
        }
        ssk_multiply(span->law->simd, &(ssk_product){basis,
                                                     pilots.count,
                                                     basis,
                                                     {phi, 1, basis, NULL},
                                                     phi,
                                                     basis,
                                                     grams + t * basis * basis,
                                                     basis});
        phi += pilots.count * basis;
    }
}

static void transpose(const double *from, size_t size, double *to)
{
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j < size; j++) {
            to[j * size + i] = from[i * size + j];
        }
    }
}

/* M[k, i][l, j] = sum over the entries e of R[i][e] R[j][e] G_e[k][l], where G_e is A^T A of the
 * entry's antenna. `work` has room for as much as M. */
static void set_information(const ssk_wiener_window *window, size_t kind, const double *grams,
                            double *work, double *information)
{
    const ssk_path_groups *groups = window->span.groups;
    const ssk_fading_law *law = window->span.law;
    const double *root = groups->roots[kind].values;
    const size_t size = groups->size;
    const size_t basis = window->basis.size;
    const size_t n = window->unknowns;
    for (size_t k = 0; k < basis; k++) {
        for (size_t e = 0; e < size; e++) {
            const size_t antenna = ssk_antenna_of_entry(groups, law->nt, kind * size + e);
            for (size_t l = 0; l < basis; l++) {
                const double gram = grams[(antenna * basis + k) * basis + l];
                for (size_t j = 0; j < size; j++) {
                    work[e * n + l * size + j] = gram * root[j * size + e];
                }
            }
        }
        ssk_multiply(
            law->simd,
            &(ssk_product){
                size, size, n, {root, size, 1, NULL}, work, n, information + k * size * n, n});
    }
}

static ssk_status find_modes(ssk_wiener_window *window, size_t kind, const double *grams,
                             ssk_error *error)
{
    const size_t size = window->span.groups->size;
    const size_t basis = window->basis.size;
    const size_t n = window->unknowns;
    double *energies = window->energies + kind * n;
    double *modes = window->modes + kind * n * n;
    double *work = window->transposed + kind * n * n;
    set_information(window, kind, grams, work, modes);
    if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', (lapack_int)n, modes, (lapack_int)n, energies) !=
        0) {
        return SSK_FAIL(error, SSK_FAILED, "LAPACK could not decompose the Wiener filter");
    }
    for (size_t i = 0; i < n; i++) {
        energies[i] = fmax(energies[i], LEAST_ENERGY * energies[n - 1]);
    }
    transpose(modes, n, work);
    const ssk_left_factor root = {window->span.groups->roots[kind].values, 1, size, NULL};
    for (size_t k = 0; k < basis; k++) {
        ssk_multiply(
            window->span.law->simd,
            &(ssk_product){size, size, n, root, work + k * size * n, n, modes + k * n, basis * n});
    }
    return SSK_OK;
}

/* In a channel that stands still, all antennas have as many pilots, and M is already diagonal. */
static void take_root_for_modes(ssk_wiener_window *window, size_t kind, double pilots)
{
    const size_t n = window->unknowns;
    const double *root = window->span.groups->roots[kind].values;
    for (size_t i = 0; i < n * n; i++) {
        window->energies[kind * n + i / n] += pilots * root[i] * root[i];
    }
    transpose(root, n, window->modes + kind * n * n);
}

/* Whether a kind is one antenna, whose pilots each follow one of the antenna before. */
static bool follows_last_kind(const ssk_wiener_span *span, size_t kind)
{
    if (kind == 0 || span->groups->size > 1) {
        return false;
    }
    const pilot_range ours = pilots_of(span, kind);
    const pilot_range earlier = pilots_of(span, kind - 1);
    return ours.first == earlier.first && ours.count == earlier.count;
}

/* It then has the same modes, delayed. A delay turns each cosine and sine of the basis. */
static void delay_modes(ssk_wiener_window *window, size_t kind)
{
    const size_t n = window->unknowns;
    memcpy(window->energies + kind * n, window->energies + (kind - 1) * n, n * sizeof(double));
    for (size_t pair = 0; pair < n / 2; pair++) {
        const double complex delay =
            ssk_phasor(window->basis.frequencies[pair] * (double)window->span.pilots);
        double *cosine = window->modes + (kind * n + 2 * pair) * n;
        const double *earlier = cosine - n * n;
        for (size_t i = 0; i < n; i++) {
            const double complex turned = ssk_times(delay, CMPLX(earlier[i], earlier[n + i]));
            cosine[i] = creal(turned);
            cosine[n + i] = cimag(turned);
        }
    }
}

static ssk_status work_out(ssk_wiener_window *window, ssk_error *error)
{
    const ssk_wiener_span *span = &window->span;
    const size_t basis = window->basis.size;
    const size_t n = window->unknowns;
    double *grams = calloc(span->law->nt * basis * basis + SSK_PADDING, sizeof *grams);
    if (!grams) {
        return SSK_FAIL_MEMORY(error);
    }
    sample_basis(window, grams);
    ssk_status status = SSK_OK;
    for (size_t kind = 0; kind < span->groups->kinds && status == SSK_OK; kind++) {
        if (basis == 1) {
            take_root_for_modes(window, kind, grams[0]);
        } else if (follows_last_kind(span, kind)) {
            delay_modes(window, kind);
        } else {
            status = find_modes(window, kind, grams, error);
        }
        transpose(window->modes + kind * n * n, n, window->transposed + kind * n * n);
    }
    free(grams);
    return status;
}

static ssk_status check_size(const ssk_wiener_span *span, size_t basis, size_t bytes,
                             ssk_error *error)
{
    const size_t paths = span->groups->paths;
    if (paths * basis > SSK_MAX_COUPLED) {
        return SSK_FAIL_KEY(
            error, "radio.estimator",
            "the estimator lmmse can take at most %d unknowns together, and %zu "
            "correlated paths under this Doppler make %zu; use fewer antennas, shorter "
            "frames, the estimator ls, or doppler: none",
            SSK_MAX_COUPLED, paths, paths * basis);
    }
    /* The filter holds four sets of weights in double precision, and one in single. */
    const size_t all_paths = span->law->nr * span->law->nt;
    bytes += 2 * all_paths * basis * (4 * sizeof(double) + sizeof(float));
    if (bytes > SSK_MAX_FRAME_MEMORY) {
        return SSK_FAIL_KEY(
            error, "radio.estimator",
            "the estimator lmmse needs %.3g GiB of memory for %zu paths under this Doppler, above "
            "the limit of %zu GiB; use fewer antennas, shorter frames, or the estimator ls",
            (double)bytes / 0x1p30, all_paths, SSK_MAX_FRAME_MEMORY >> 30);
    }
    return SSK_OK;
}

static ssk_status add_window(ssk_wiener_windows *windows, const ssk_wiener_span *span,
                             ssk_error *error)
{
    ssk_doppler_basis basis;
    SSK_TRY(ssk_doppler_basis_init(&basis, span->doppler, span->receiver_doppler,
                                   (double)span->reach, error));
    const size_t kinds = span->groups->kinds;
    const size_t n = span->groups->size * basis.size;
    const size_t at_pilots = count_pilots(span) * basis.size;
    const size_t bytes =
        sizeof(ssk_wiener_window) +
        (at_pilots + kinds * n * (1 + 2 * n) + SSK_GROUP + SSK_PADDING) * sizeof(double);
    SSK_TRY(check_size(span, basis.size, windows->bytes + bytes, error));
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the array holds pointers. */
    SSK_TRY(SSK_RESERVE(windows->items, windows->capacity, windows->count + 1, error));
    ssk_wiener_window *window = calloc(1, bytes);
    if (!window) {
        return SSK_FAIL_MEMORY(error);
    }
    windows->items[windows->count++] = window;
    windows->bytes += bytes;
    window->span = *span;
    window->basis = basis;
    window->unknowns = n;
    window->modes = (void *)ssk_align_floats((void *)window->values);
    window->transposed = window->modes + kinds * n * n;
    window->energies = window->transposed + kinds * n * n;
    window->at_pilots = window->energies + kinds * n;
    return work_out(window, error);
}

/* The earliest span with the same pilots at the same times. */
static ssk_wiener_span earliest_alike(const ssk_wiener_span *span)
{
    ssk_wiener_span earliest = *span;
    if (span->from > span->preamble) {
        const size_t shift = (span->from - span->preamble) / span->period * span->period;
        earliest.from -= shift;
        earliest.to -= shift;
    }
    if (count_pilots(&earliest) == 0) {
        earliest.from = earliest.to = 0;
    }
    return earliest;
}

/* The groups stand for the format, and so for the law, the pilots and the preamble. */
#define KEY_WORDS 7

static void key_of(const ssk_wiener_span *span, uint64_t *key)
{
    key[0] = (uintptr_t)span->groups;
    key[1] = span->period;
    key[2] = span->from;
    key[3] = span->to;
    key[4] = span->reach;
    memcpy(&key[5], &span->doppler, sizeof *key);
    memcpy(&key[6], &span->receiver_doppler, sizeof *key);
}

ssk_status ssk_wiener_windows_find(ssk_wiener_windows *windows, const ssk_wiener_span *span,
                                   const ssk_wiener_window **window, ssk_error *error)
{
    const ssk_wiener_span earliest = earliest_alike(span);
    uint64_t key[KEY_WORDS];
    uint64_t found[KEY_WORDS] = {0};
    key_of(&earliest, key);
    uint64_t hash = 0;
    for (size_t i = 0; i < KEY_WORDS; i++) {
        hash = ssk_hash_mix(hash, key[i]);
    }
    size_t number = ssk_map_get(&windows->numbers, hash);
    if (number > 0) {
        key_of(&windows->items[number - 1]->span, found);
    }
    if (number == 0 || memcmp(found, key, sizeof key) != 0) {
        SSK_TRY(add_window(windows, &earliest, error));
        number = windows->count;
        SSK_TRY(ssk_map_set(&windows->numbers, hash, number, error));
    }
    *window = windows->items[number - 1];
    return SSK_OK;
}

void ssk_wiener_windows_clear(ssk_wiener_windows *windows)
{
    for (size_t i = 0; i < windows->count; i++) {
        free(windows->items[i]);
    }
    free(windows->items);
    ssk_map_free(&windows->numbers);
    *windows = (ssk_wiener_windows){0};
}
