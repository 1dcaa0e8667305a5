#include "analysis/pair_moments.h"

#include <string.h>

/* Less energy than this between two words at one filter is rounding. */
#define NO_DIFFERENCE 1e-12

ssk_status ssk_pair_moments_init(ssk_pair_moments *pair, const ssk_format *format,
                                 ssk_fading_law *law, bool is_lmmse, ssk_error *error)
{
    SSK_TRY(ssk_correlation_decompose(&law->rx, error));
    pair->law = law;
    pair->parts = ssk_gaussian_parts_of(law);
    pair->is_lmmse = is_lmmse;
    if (is_lmmse) {
        SSK_TRY(ssk_lmmse_moments_init(&pair->lmmse, law, error));
        pair->parts = pair->lmmse.parts;
    }
    SSK_TRY(ssk_codebook_init(&pair->codebook, format, law->nr, error));
    const ssk_scheme_params *scheme = &pair->codebook.scheme;
    const size_t filters = scheme->span * scheme->pulses;
    SSK_TRY(SSK_TAKE(&law->arena, pair->differences, filters, error));
    SSK_TRY(SSK_TAKE(&law->arena, pair->sent, filters, error));
    return SSK_TAKE(&law->arena, pair->weights, 3 * scheme->span * scheme->terms, error);
}

void ssk_pair_moments_set_variances(ssk_pair_moments *pair, ssk_variances variances)
{
    pair->variances = variances;
    if (pair->is_lmmse) {
        ssk_lmmse_moments_set(&pair->lmmse, variances.mismatch);
    }
}

/* The sum over the antennas of a conj(b). */
static double complex inner_product(ssk_antenna_sum a, ssk_antenna_sum b)
{
    double complex sum = 0;
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            if (a.items[i].antenna == b.items[j].antenna) {
                sum += ssk_times(a.items[i].weight, conj(b.items[j].weight));
            }
        }
    }
    return sum;
}

/* Adds a word's terms at one matched filter, times a sign, to a list of so many that names each
 * antenna once. Returns its new length. */
static size_t add_terms(const ssk_codebook *codebook, uint32_t word, size_t filter, double sign,
                        ssk_antenna_weight *weights, size_t count)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    const ssk_precise_term *terms =
        codebook->precise_terms + (word * scheme->span + filter / scheme->pulses) * scheme->terms;
    for (size_t i = 0; i < scheme->terms; i++) {
        if (terms[i].pulse == filter % scheme->pulses) {
            size_t at = 0;
            weights[count] = (ssk_antenna_weight){terms[i].antenna, 0};
            while (weights[at].antenna != terms[i].antenna) {
                at++;
            }
            weights[at].weight += sign * terms[i].value;
            count += at == count;
        }
    }
    return count;
}

ssk_status ssk_pair_moments_select(ssk_pair_moments *pair, uint32_t word, uint32_t competitor,
                                   ssk_error *error)
{
    const ssk_codebook *codebook = &pair->codebook;
    ssk_antenna_weight *weights = pair->weights;
    pair->filter_count = 0;
    for (size_t filter = 0; filter < codebook->scheme.span * codebook->scheme.pulses; filter++) {
        const size_t sent = add_terms(codebook, word, filter, 1, weights, 0);
        ssk_antenna_weight *copy = memcpy(weights + sent, weights, sent * sizeof *weights);
        const ssk_antenna_sum difference = {add_terms(codebook, competitor, filter, -1, copy, sent),
                                            copy};
        if (creal(inner_product(difference, difference)) > NO_DIFFERENCE) {
            pair->sent[pair->filter_count] = (ssk_antenna_sum){sent, weights};
            pair->differences[pair->filter_count++] = difference;
            weights = copy + difference.count;
        }
    }
    if (pair->filter_count == 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "rows %u and %u of the codebook are too nearly equal for the analysis",
                        word + 1, competitor + 1);
    }
    pair->size = 2 * pair->parts.receivers * pair->filter_count;
    return SSK_OK;
}

/* An entry of u or w. */
typedef struct entry {
    bool in_u;
    size_t receiver;
    size_t filter;
} entry;

static entry entry_at(const ssk_pair_moments *pair, size_t part, size_t index)
{
    const size_t half = pair->size / 2;
    const size_t filters = SSK_MAX(pair->filter_count, 1);
    const size_t within = index < half ? index : index - half;
    return (entry){index < half, part + within / filters, within % filters};
}

static ssk_estimate_sum sum_of(const ssk_pair_moments *pair, entry at)
{
    return (ssk_estimate_sum){.of_error = !at.in_u,
                              .receiver = at.receiver,
                              .antennas =
                                  at.in_u ? pair->differences[at.filter] : pair->sent[at.filter]};
}

/* For h_hat = H + E, where E is white and independent of H, and the residual adds to H alone. */
static double complex covariance_with_white_error(const ssk_pair_moments *pair, ssk_estimate_sum a,
                                                  ssk_estimate_sum b)
{
    double complex covariance = 0;
    if (!a.of_error && !b.of_error) {
        covariance =
            ssk_gaussian_covariance(pair->law, a.antennas, a.receiver, b.antennas, b.receiver);
    }
    if (a.receiver == b.receiver) {
        const ssk_variances *variances = &pair->variances;
        double variance = a.of_error == b.of_error ? variances->mismatch : -variances->mismatch;
        if (a.of_error && b.of_error) {
            variance += variances->residual;
        }
        covariance += variance * inner_product(a.antennas, b.antennas);
    }
    return covariance;
}

void ssk_pair_moments_write(const ssk_pair_moments *pair, size_t part, double complex *row)
{
    const size_t size = pair->size;
    for (size_t i = 0; i < size; i++, row += size + 1) {
        const ssk_estimate_sum a = sum_of(pair, entry_at(pair, part, i));
        for (size_t j = 0; j <= i; j++) {
            const ssk_estimate_sum b = sum_of(pair, entry_at(pair, part, j));
            row[j] = pair->is_lmmse ? ssk_lmmse_covariance(&pair->lmmse, part, a, b)
                                    : covariance_with_white_error(pair, a, b);
        }
        for (size_t j = i + 1; j <= size; j++) {
            row[j] = 0;
        }
        if (a.of_error) {
            row[i] += pair->variances.noise;
        }
        if (pair->is_lmmse) {
            row[size] = ssk_lmmse_mean(&pair->lmmse, part, a);
        } else if (!a.of_error) {
            row[size] = ssk_gaussian_mean(pair->law, a.antennas, a.receiver);
        }
    }
}
