/* With the estimate h_hat = H + E and the noise n, the competitor x' beats the word x when
 *
 *     D = |y - h_hat x'|^2 - |y - h_hat x|^2 = |u|^2 + 2 Re u* w < 0,
 *     u = (H + E)(x - x'),   w = n - E x.
 *
 * H, E and n are Gaussian and independent, so the moments of u and w settle the APEP. */
#include "analysis/union_bound.h"

#include "complex_math.h"

#include <stdlib.h>

/* Less energy than this between two words at one filter is rounding. */
#define NO_DIFFERENCE 1e-12

ssk_status ssk_union_bound_init(ssk_union_bound *bound, const ssk_format *format,
                                const ssk_fading_law *law, ssk_error *error)
{
    if (law->family != &ssk_fading_family_gaussian) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s has an analytic ABEP in rayleigh and rician fading only; simulate it "
                        "with the fidelity block",
                        ssk_scheme_names[format->scheme]);
    }
    bound->law = law;
    SSK_TRY(ssk_codebook_init(&bound->codebook, format, law->nr, error));
    const ssk_scheme_params *scheme = &bound->codebook.scheme;
    const size_t filters = scheme->span * scheme->pulses;
    bound->differences = calloc(filters, sizeof *bound->differences);
    bound->sent = calloc(filters, sizeof *bound->sent);
    bound->weights = calloc(2 * scheme->span * scheme->terms, sizeof *bound->weights);
    return bound->differences && bound->sent && bound->weights ? SSK_OK : SSK_FAIL_MEMORY(error);
}

void ssk_union_bound_free(ssk_union_bound *bound)
{
    ssk_codebook_free(&bound->codebook);
    free(bound->differences);
    free(bound->sent);
    free(bound->weights);
    ssk_quadratic_form_free(&bound->form);
}

/* The sum over the antennas of a conj(b). */
static double complex inner_product(ssk_antenna_sum a, ssk_antenna_sum b)
{
    double complex sum = 0;
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            if (a.items[i].antenna == b.items[j].antenna) {
                sum += a.items[i].weight * conj(b.items[j].weight);
            }
        }
    }
    return sum;
}

/* Lists a word's terms at one matched filter, times a sign. Returns their number. */
static size_t list_terms(const ssk_codebook *codebook, uint32_t word, size_t filter, double sign,
                         ssk_antenna_weight *weights)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    const ssk_term *terms = ssk_codebook_symbol(codebook, word, filter / scheme->pulses);
    size_t count = 0;
    for (size_t i = 0; i < scheme->terms; i++) {
        if (terms[i].pulse == filter % scheme->pulses) {
            weights[count++] =
                (ssk_antenna_weight){terms[i].antenna, sign * CMPLX(terms[i].re, terms[i].im)};
        }
    }
    return count;
}

static void select_pair(ssk_union_bound *bound, uint32_t word, uint32_t competitor)
{
    const ssk_codebook *codebook = &bound->codebook;
    ssk_antenna_weight *weights = bound->weights;
    bound->filter_count = 0;
    for (size_t filter = 0; filter < codebook->scheme.span * codebook->scheme.pulses; filter++) {
        const size_t sent = list_terms(codebook, word, filter, 1, weights);
        const size_t both = sent + list_terms(codebook, competitor, filter, -1, weights + sent);
        const ssk_antenna_sum difference = {both, weights};
        if (creal(inner_product(difference, difference)) > NO_DIFFERENCE) {
            bound->sent[bound->filter_count] = (ssk_antenna_sum){sent, weights};
            bound->differences[bound->filter_count++] = difference;
            weights += both;
        }
    }
}

/* An entry of u or w. */
typedef struct entry {
    bool in_u;
    size_t receiver;
    size_t filter;
} entry;

static entry entry_at(const ssk_union_bound *bound, size_t part, size_t index)
{
    const size_t half = bound->form.size / 2;
    const size_t filters = SSK_MAX(bound->filter_count, 1);
    const size_t within = index < half ? index : index - half;
    return (entry){index < half, part + within / filters, within % filters};
}

static double complex covariance_of(const ssk_union_bound *bound, ssk_variances variances, entry a,
                                    entry b)
{
    const ssk_antenna_sum sum_a = a.in_u ? bound->differences[a.filter] : bound->sent[a.filter];
    const ssk_antenna_sum sum_b = b.in_u ? bound->differences[b.filter] : bound->sent[b.filter];
    double complex covariance = 0;
    if (a.in_u && b.in_u) {
        covariance = ssk_gaussian_covariance(bound->law, sum_a, a.receiver, sum_b, b.receiver);
    }
    if (a.receiver == b.receiver) {
        const double sign = a.in_u == b.in_u ? 1 : -1;
        covariance += sign * variances.mismatch * inner_product(sum_a, sum_b);
        if (!a.in_u && !b.in_u && a.filter == b.filter) {
            covariance += variances.noise;
        }
    }
    return covariance;
}

static ssk_status pairwise_error_probability(ssk_union_bound *bound, ssk_variances variances,
                                             ssk_probability *pep, ssk_error *error)
{
    const ssk_gaussian_parts parts = ssk_gaussian_parts_of(bound->law);
    const size_t size = 2 * parts.receivers * bound->filter_count;
    SSK_TRY(ssk_quadratic_form_resize(&bound->form, parts.count, parts.repeats, size, error));
    for (size_t part = 0; part < parts.count; part++) {
        double complex *row = ssk_quadratic_form_moments(&bound->form);
        for (size_t i = 0; i < size; i++, row += size + 1) {
            const entry a = entry_at(bound, part, i);
            for (size_t j = 0; j < size; j++) {
                row[j] = j <= i ? covariance_of(bound, variances, a, entry_at(bound, part, j)) : 0;
            }
            row[size] = 0;
            if (a.in_u) {
                row[size] = ssk_gaussian_mean(bound->law, bound->differences[a.filter], a.receiver);
            }
        }
        ssk_quadratic_form_set_part(&bound->form, part);
    }
    /* The noise alone gives E exp(-s D) the factor exp(-s (1 - s noise) |u|^2). */
    *pep = ssk_quadratic_form_below_zero(&bound->form, 1 / variances.noise);
    return SSK_OK;
}

ssk_status ssk_union_bound_sum(ssk_union_bound *bound, ssk_variances variances,
                               ssk_probability *sum, ssk_error *error)
{
    const ssk_scheme_params *scheme = &bound->codebook.scheme;
    const uint32_t words = ssk_word_count(scheme);
    for (uint32_t word = 0; word < words; word++) {
        for (uint32_t difference = 1; difference < words; difference++) {
            select_pair(bound, word, word ^ difference);
            if (bound->filter_count == 0) {
                return SSK_FAIL(error, SSK_INVALID, "words %u and %u of the codebook are equal",
                                word, word ^ difference);
            }
            ssk_probability pep;
            SSK_TRY(pairwise_error_probability(bound, variances, &pep, error));
            const double wrong_bits = __builtin_popcount(ssk_label_of(scheme, difference));
            ssk_probability_add(sum, wrong_bits / ((double)words * (double)scheme->bits), pep);
        }
    }
    return SSK_OK;
}
