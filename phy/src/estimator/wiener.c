#include "estimator/wiener.h"

#include "cholesky.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/phy/link.h>

#include <stdlib.h>
#include <string.h>

/* A* A may be singular. Noise of this share of its trace keeps its rounding from being inverted. */
#define LEAST_NOISE 1e-13

/* Of one group. Unknown c[j][k] has the index j * basis.size + k. */
static size_t unknowns_of(const ssk_wiener *wiener)
{
    return wiener->groups->size * wiener->basis.size;
}

size_t ssk_wiener_factor_size(const ssk_wiener *wiener)
{
    return wiener->groups->kinds * unknowns_of(wiener) * unknowns_of(wiener);
}

static double complex *factor_of(const ssk_wiener *wiener, size_t group)
{
    const size_t unknowns = unknowns_of(wiener);
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): there is at least one kind. */
    return wiener->factors + group % wiener->groups->kinds * unknowns * unknowns;
}

static double complex *sums_of(const ssk_wiener *wiener, ssk_path path)
{
    return wiener->pilot_sums +
           (path.receiver * wiener->law->nt + path.antenna) * wiener->basis.size;
}

static double complex turn_at(const ssk_wiener *wiener, double symbol)
{
    return wiener->sight_doppler == 0 ? 1 : ssk_phasor(2 * SSK_PI * wiener->sight_doppler * symbol);
}

ssk_status ssk_wiener_reserve(ssk_wiener *wiener, ssk_error *error)
{
    const size_t basis = wiener->basis.size;
    const size_t nt = wiener->law->nt;
    const size_t all_unknowns = wiener->law->nr * nt * basis;
    if (unknowns_of(wiener) > SSK_MAX_COUPLED) {
        return SSK_FAIL_KEY(
            error, "radio.estimator",
            "the estimator lmmse can take at most %d unknowns together, and %zu "
            "correlated paths under this Doppler make %zu; use fewer antennas, shorter "
            "frames, the estimator ls, or doppler: none",
            SSK_MAX_COUPLED, wiener->groups->size, unknowns_of(wiener));
    }
    const size_t entries = 4 * all_unknowns + nt * basis * (1 + basis);
    const size_t bytes = (entries + ssk_wiener_factor_size(wiener)) * sizeof *wiener->memory;
    if (bytes > SSK_MAX_FRAME_MEMORY) {
        return SSK_FAIL_KEY(
            error, "radio.estimator",
            "the estimator lmmse needs %.3g GiB of memory for %zu paths under this Doppler, above "
            "the limit of %zu GiB; use fewer antennas, shorter frames, or the estimator ls",
            (double)bytes / 0x1p30, wiener->law->nr * nt, SSK_MAX_FRAME_MEMORY >> 30);
    }
    SSK_TRY(SSK_RESERVE(wiener->memory, wiener->capacity, entries, error));
    wiener->z_y = wiener->memory;
    wiener->z_v = wiener->z_y + all_unknowns;
    wiener->pilot_sums = wiener->z_v + all_unknowns;
    wiener->turn_sums = wiener->pilot_sums + all_unknowns;
    wiener->grams = wiener->turn_sums + nt * basis;
    wiener->scratch = wiener->grams + nt * basis * basis;
    return SSK_OK;
}

void ssk_wiener_free(ssk_wiener *wiener)
{
    free(wiener->memory);
}

void ssk_wiener_open(ssk_wiener *wiener, size_t origin, double complex *factors, bool factored)
{
    wiener->origin = origin;
    wiener->factors = factors;
    wiener->factored = factored;
    wiener->sight_sum = 0;
    wiener->sight_energy = 0;
    const double complex *end = factored ? wiener->grams : wiener->scratch;
    memset(wiener->memory, 0, (size_t)(end - wiener->memory) * sizeof *wiener->memory);
}

void ssk_wiener_add_pilot(ssk_wiener *wiener, size_t symbol, size_t antenna, const float *y,
                          double scale)
{
    const ssk_fading_law *law = wiener->law;
    const size_t basis = wiener->basis.size;
    const double complex turn = turn_at(wiener, (double)symbol);
    double phi[SSK_MAX_BASIS] = {0};
    ssk_doppler_basis_at(&wiener->basis, (double)(symbol - wiener->origin), phi);
    for (ssk_path path = {0, antenna}; path.receiver < law->nr; path.receiver++) {
        const float *real_part = y + 2 * path.receiver * law->nt + antenna;
        const double complex pilot = scale * CMPLX(real_part[0], real_part[law->nt]);
        double complex *sums = sums_of(wiener, path);
        for (size_t k = 0; k < basis; k++) {
            sums[k] += phi[k] * pilot;
        }
        if (law->mean) {
            const double complex v = ssk_sight_on_path(law, path) * turn;
            wiener->sight_sum += conj(v) * pilot;
            wiener->sight_energy += ssk_norm(v);
        }
    }
    for (size_t k = 0; k < basis && law->mean; k++) {
        wiener->turn_sums[antenna * basis + k] += phi[k] * turn;
    }
    for (size_t k = 0; k < basis && !wiener->factored; k++) {
        for (size_t l = 0; l < basis; l++) {
            wiener->grams[(antenna * basis + k) * basis + l] += phi[k] * phi[l];
        }
    }
}

/* (A* A)[i, k][j, l] = sum over the paths p of conj L[p][i] L[p][j] (sum of phi_k phi_l), where the
 * inner sum is over the pilots of p's transmit antenna. */
static void factorise(const ssk_wiener *wiener, size_t kind)
{
    const size_t paths = wiener->groups->size;
    const size_t basis = wiener->basis.size;
    const size_t unknowns = unknowns_of(wiener);
    const double complex *root = ssk_path_group_root(wiener->groups, kind);
    double complex *matrix = factor_of(wiener, kind);
    memset(matrix, 0, unknowns * unknowns * sizeof *matrix);
    for (size_t p = 0; p < paths; p++) {
        const size_t antenna = wiener->groups->paths[kind * paths + p].antenna;
        for (size_t row = 0; row < (p + 1) * basis; row++) {
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): without a basis there is no row. */
            const double complex *gram = wiener->grams + (antenna * basis + row % basis) * basis;
            const size_t i = row / basis;
            for (size_t j = 0; j <= i; j++) {
                const double complex weight = conj(root[p * paths + i]) * root[p * paths + j];
                for (size_t l = 0; l < basis; l++) {
                    matrix[row * unknowns + j * basis + l] += weight * creal(gram[l]);
                }
            }
        }
    }
    double trace = 0;
    for (size_t i = 0; i < unknowns; i++) {
        trace += creal(matrix[i * unknowns + i]);
    }
    for (size_t i = 0; i < unknowns; i++) {
        matrix[i * unknowns + i] += fmax(wiener->noise, LEAST_NOISE * trace);
    }
    ssk_cholesky(matrix, unknowns, unknowns);
}

/* Adds a path's part of A* x, given the sums of phi_k x over its pilots, times a factor. */
static void add_projection(const ssk_wiener *wiener, size_t group, size_t p, double complex factor,
                           const double complex *sums, double complex *projection)
{
    const size_t basis = wiener->basis.size;
    const double complex *row =
        ssk_path_group_root(wiener->groups, group) + p * wiener->groups->size;
    for (size_t j = 0; j <= p; j++) {
        const double complex weight = ssk_times(conj(row[j]), factor);
        for (size_t k = 0; k < basis; k++) {
            projection[j * basis + k] += ssk_times(weight, sums[k]);
        }
    }
}

static void project_sight(ssk_wiener *wiener, size_t group)
{
    const size_t unknowns = unknowns_of(wiener);
    double complex *z_v = wiener->z_v + group * unknowns;
    for (size_t p = 0; p < wiener->groups->size; p++) {
        const ssk_path path = wiener->groups->paths[group * wiener->groups->size + p];
        add_projection(wiener, group, p, ssk_sight_on_path(wiener->law, path),
                       wiener->turn_sums + path.antenna * wiener->basis.size, z_v);
    }
    ssk_solve_lower(factor_of(wiener, group), unknowns, z_v);
    for (size_t i = 0; i < unknowns; i++) {
        wiener->sight_sum -= conj(z_v[i]) * wiener->z_y[group * unknowns + i];
        wiener->sight_energy -= ssk_norm(z_v[i]);
    }
}

void ssk_wiener_close(ssk_wiener *wiener)
{
    const ssk_path_groups *groups = wiener->groups;
    const size_t unknowns = unknowns_of(wiener);
    const double least_sight_energy = LEAST_NOISE * wiener->sight_energy;
    for (size_t kind = 0; kind < groups->kinds && !wiener->factored; kind++) {
        factorise(wiener, kind);
    }
    for (size_t group = 0; group < groups->count; group++) {
        double complex *z_y = wiener->z_y + group * unknowns;
        for (size_t p = 0; p < groups->size; p++) {
            const ssk_path path = groups->paths[group * groups->size + p];
            add_projection(wiener, group, p, 1, sums_of(wiener, path), z_y);
        }
        ssk_solve_lower(factor_of(wiener, group), unknowns, z_y);
        if (wiener->law->mean) {
            project_sight(wiener, group);
        }
    }
    wiener->sight_energy = fmax(wiener->sight_energy, least_sight_energy);
}

/* c = (F*)^-1 (z_y - a z_v), and then the weights L c. */
void ssk_wiener_solve(ssk_wiener *wiener, double complex sight_gain)
{
    const ssk_path_groups *groups = wiener->groups;
    const size_t basis = wiener->basis.size;
    const size_t unknowns = unknowns_of(wiener);
    double complex *c = wiener->scratch;
    for (size_t group = 0; group < groups->count; group++) {
        for (size_t i = 0, at = group * unknowns; i < unknowns; i++, at++) {
            c[i] = wiener->z_y[at] - ssk_times(sight_gain, wiener->z_v[at]);
        }
        ssk_solve_upper(factor_of(wiener, group), unknowns, c);
        const double complex *root = ssk_path_group_root(groups, group);
        for (size_t p = 0; p < groups->size; p++) {
            double complex *weights = sums_of(wiener, groups->paths[group * groups->size + p]);
            for (size_t k = 0; k < basis; k++) {
                weights[k] = 0;
                for (size_t j = 0; j <= p; j++) {
                    weights[k] += ssk_times(root[p * groups->size + j], c[j * basis + k]);
                }
            }
        }
    }
}

void ssk_wiener_estimate(const ssk_wiener *wiener, double complex sight_gain, size_t symbol,
                         float *h_hat)
{
    const ssk_fading_law *law = wiener->law;
    const double complex sight = sight_gain * turn_at(wiener, (double)symbol);
    double phi[SSK_MAX_BASIS] = {0};
    ssk_doppler_basis_at(&wiener->basis, (double)symbol - (double)wiener->origin, phi);
    for (ssk_path path = {0, 0}; path.receiver < law->nr; path.receiver++) {
        for (path.antenna = 0; path.antenna < law->nt; path.antenna++) {
            const double complex *weights = sums_of(wiener, path);
            double complex h = ssk_times(sight, ssk_sight_on_path(law, path));
            for (size_t k = 0; k < wiener->basis.size; k++) {
                h += phi[k] * weights[k];
            }
            ssk_fading_law_store(law, h_hat, path.receiver, path.antenna, h);
        }
    }
}

/* Write a path as h = b* c + a m turn. Given a, the error of c has the covariance noise (F F*)^-1,
 * and that of a has the variance noise / sight_information. So, with u = F^-1 b,
 *
 *     E |h - h_hat|^2 = noise (|u|^2 + |m turn - u* z_v|^2 / sight_information). */
double ssk_wiener_error(ssk_wiener *wiener, double sight_information, double symbol)
{
    const ssk_path_groups *groups = wiener->groups;
    const size_t unknowns = unknowns_of(wiener);
    double phi[SSK_MAX_BASIS] = {0};
    double complex basis[SSK_MAX_BASIS];
    ssk_doppler_basis_at(&wiener->basis, symbol - (double)wiener->origin, phi);
    for (size_t k = 0; k < SSK_MAX_BASIS; k++) {
        basis[k] = phi[k];
    }
    double complex *u = wiener->scratch;
    double sum = 0;
    for (size_t index = 0; index < groups->count * groups->size; index++) {
        const size_t group = index / groups->size;
        memset(u, 0, unknowns * sizeof *u);
        add_projection(wiener, group, index % groups->size, 1, basis, u);
        ssk_solve_lower(factor_of(wiener, group), unknowns, u);
        double complex unexplained =
            ssk_sight_on_path(wiener->law, groups->paths[index]) * turn_at(wiener, symbol);
        for (size_t i = 0; i < unknowns; i++) {
            sum += ssk_norm(u[i]);
            unexplained -= conj(u[i]) * wiener->z_v[group * unknowns + i];
        }
        sum += ssk_norm(unexplained) / sight_information;
    }
    return sum;
}
