#include "analysis/union_bound.h"

#include <ssk/core/map.h>
#include <ssk/phy/analysis.h>

#include <stdlib.h>
#include <string.h>

#define MOST_CLASSES ((size_t)1 << 20)
/* Moments that agree to so many bits count as equal. */
#define EQUAL_BITS 36
/* So small a share of its neighbour may be rounding. */
#define ROUNDING 1e-12

/* Under least squares the moments are linear in the variances, so pairs are compared once, at
 * these. They are small, so as to hide no difference between the channels' moments, and in no
 * simple ratio, so that only symmetry makes two pairs agree. Under LMMSE they are compared at every
 * SNR. */
static const ssk_variances telling_variances = {.noise = 1.7e-6, .mismatch = 1.2345678e-6};

/* A linear function of a word, with weights so irregular that no two words share its value. */
static double complex signature_of(const ssk_codebook *codebook, size_t word)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    const size_t count = scheme->span * scheme->terms;
    double complex sum = 0;
    for (size_t i = 0; i < count; i++) {
        const ssk_precise_term term = codebook->precise_terms[word * count + i];
        const uint64_t bits =
            ssk_hash_mix(ssk_hash_mix(i / scheme->terms, term.pulse), term.antenna);
        sum += term.value *
               CMPLX(1 + (double)(bits >> 32) * 0x1p-32, (double)(uint32_t)bits * 0x1p-32);
    }
    return sum;
}

/* Whether each word times a factor is exactly one word. Those are then in `turned`. */
static bool turn_words(const double complex *signatures, uint32_t words, double complex factor,
                       uint32_t *turned)
{
    size_t matches = 1;
    for (uint32_t word = 0; word < words && matches == 1; word++) {
        const double complex wanted = factor * signatures[word];
        matches = 0;
        for (uint32_t other = 0; other < words; other++) {
            if (ssk_norm(signatures[other] - wanted) < 1e-26) {
                turned[word] = other;
                matches++;
            }
        }
    }
    return matches == 1;
}

/* The noise has no preferred phase, so two words that turn alike keep their error probability. Most
 * codebooks turn into themselves by a quarter or a half. */
static ssk_status find_symmetry(ssk_union_bound *bound, ssk_arena *arena, ssk_error *error)
{
    const uint32_t words = ssk_word_count(&bound->pair.codebook.scheme);
    double complex *signatures = NULL;
    SSK_TRY(SSK_TAKE(arena, signatures, words, error));
    SSK_TRY(SSK_TAKE(arena, bound->turned, words, error));
    for (uint32_t word = 0; word < words; word++) {
        signatures[word] = signature_of(&bound->pair.codebook, word);
    }
    bound->turns = turn_words(signatures, words, I, bound->turned)    ? 4
                   : turn_words(signatures, words, -1, bound->turned) ? 2
                                                                      : 1;
    return SSK_OK;
}

ssk_status ssk_union_bound_init(ssk_union_bound *bound, const ssk_format *format,
                                ssk_fading_law *law, bool is_lmmse, ssk_error *error)
{
    const char *scheme = ssk_scheme_names[format->scheme];
    if (law->family != &ssk_fading_family_gaussian) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s has an analytic ABEP in rayleigh and rician fading only; simulate it "
                        "with `ssksim link`, or with the fidelity block",
                        is_lmmse ? "the estimator lmmse" : scheme);
    }
    const ssk_scheme_params sizes = ssk_scheme_params_of(format, law->nr);
    if (ssk_word_count(&sizes) > SSK_MAX_ANALYSED_WORDS) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s has %u words with these parameters, and the union bound takes at most "
                        "%d; simulate it with `ssksim link`, or with the fidelity block",
                        scheme, ssk_word_count(&sizes), SSK_MAX_ANALYSED_WORDS);
    }
    SSK_TRY(ssk_pair_moments_init(&bound->pair, format, law, is_lmmse, error));
    return find_symmetry(bound, &law->arena, error);
}

void ssk_union_bound_free(ssk_union_bound *bound)
{
    ssk_codebook_free(&bound->pair.codebook);
    free(bound->form.matrices);
    free(bound->classes);
}

static ssk_status select_pair(ssk_union_bound *bound, ssk_pair_class pair, ssk_error *error)
{
    const ssk_gaussian_parts *parts = &bound->pair.parts;
    SSK_TRY(ssk_pair_moments_select(&bound->pair, pair.word, pair.competitor, error));
    return ssk_quadratic_form_resize(&bound->form, parts->count, parts->repeats, bound->pair.size,
                                     error);
}

/* Adds a number to a hash, rounded to EQUAL_BITS bits of the larger of it and `scale`. It is moved
 * away from 0 first, where rounding errors would differ in every bit. */
static uint64_t mix_rounded(uint64_t hash, double value, double scale)
{
    const double raised = value + copysign(1.5 * scale, value + scale / 1024);
    uint64_t bits = 0;
    memcpy(&bits, &raised, sizeof bits);
    const unsigned dropped = 52 - EQUAL_BITS;
    return ssk_hash_mix(hash, (bits + ((uint64_t)1 << (dropped - 1))) >> dropped);
}

/* A part has the same D if all its entries turn alike, and if all are conjugated. This turns its
 * first mean to the real axis, and its first covariance to the upper half-plane. */
static void standardise(double complex *moments, size_t size)
{
    const double complex first = moments[size];
    const double complex turn = ssk_norm(first) > ROUNDING * creal(moments[0])
                                    ? conj(first) * (1 / sqrt(ssk_norm(first)))
                                    : 1;
    const bool conjugates = cimag(moments[size + 1]) < -ROUNDING * fabs(creal(moments[size + 1]));
    for (size_t i = 0; i < size; i++) {
        double complex *row = moments + i * (size + 1);
        row[size] = ssk_times(row[size], turn);
        for (size_t j = 0; j <= size && conjugates; j++) {
            row[j] = conj(row[j]);
        }
    }
}

/* A hash of the selected pair's moments. Each is judged against the deviations of its entries. */
static uint64_t fingerprint(ssk_union_bound *bound)
{
    const size_t size = bound->pair.size;
    double complex *moments = ssk_quadratic_form_moments(&bound->form);
    uint64_t hash = size;
    for (size_t part = 0; part < bound->pair.parts.count; part++) {
        ssk_pair_moments_write(&bound->pair, part, moments);
        standardise(moments, size);
        for (size_t i = 0; i < size; i++) {
            const double complex *row = moments + i * (size + 1);
            hash = mix_rounded(hash, creal(row[i]), 0);
            for (size_t j = 0; j < i; j++) {
                const double scale = sqrt(creal(row[i]) * creal(moments[j * (size + 2)]));
                hash = mix_rounded(mix_rounded(hash, creal(row[j]), scale), cimag(row[j]), scale);
            }
            if (bound->pair.law->mean) {
                const double scale = sqrt(creal(row[i]));
                hash = mix_rounded(mix_rounded(hash, creal(row[size]), scale), cimag(row[size]),
                                   scale);
            }
        }
    }
    return hash;
}

/* Pair `index` of all ordered pairs of two different words. If its word is the first of its turns,
 * it has the wrong bits of all those pairs, and otherwise none. */
static ssk_pair_class pair_at(const ssk_union_bound *bound, size_t index)
{
    const ssk_scheme_params *scheme = &bound->pair.codebook.scheme;
    const uint32_t first = (uint32_t)index & (ssk_word_count(scheme) - 1);
    ssk_pair_class pair = {first, first ^ ((uint32_t)(index >> scheme->bits) + 1), 0};
    uint32_t word = pair.word;
    uint32_t competitor = pair.competitor;
    for (size_t turn = 0; turn < bound->turns && (turn == 0 || word != first); turn++) {
        if (word < first) {
            return (ssk_pair_class){0};
        }
        pair.wrong_bits += (uint64_t)__builtin_popcount(ssk_label_of(scheme, word ^ competitor));
        word = bound->turned[word];
        competitor = bound->turned[competitor];
    }
    return pair;
}

static size_t pair_count(const ssk_scheme_params *scheme)
{
    return (size_t)(ssk_word_count(scheme) - 1) << scheme->bits;
}

/* `numbers` maps each class's fingerprint to its place in the list, from 1. */
static ssk_status list_classes(ssk_union_bound *bound, ssk_map *numbers, ssk_error *error)
{
    const ssk_scheme_params *scheme = &bound->pair.codebook.scheme;
    bound->class_count = 0;
    for (size_t index = 0; index < pair_count(scheme); index++) {
        const ssk_pair_class pair = pair_at(bound, index);
        if (pair.wrong_bits == 0) {
            continue;
        }
        SSK_TRY(select_pair(bound, pair, error));
        const uint64_t key = fingerprint(bound);
        const size_t number = ssk_map_get(numbers, key);
        if (number > 0) {
            bound->classes[number - 1].wrong_bits += pair.wrong_bits;
            continue;
        }
        if (bound->class_count == MOST_CLASSES) {
            bound->class_count = 0;
            break;
        }
        SSK_TRY(SSK_RESERVE(bound->classes, bound->class_capacity, bound->class_count + 1, error));
        bound->classes[bound->class_count++] = pair;
        SSK_TRY(ssk_map_set(numbers, key, bound->class_count, error));
    }
    bound->classified = !bound->pair.is_lmmse;
    return SSK_OK;
}

static ssk_status add_class(ssk_union_bound *bound, ssk_pair_class pair, ssk_probability *sum,
                            ssk_error *error)
{
    SSK_TRY(select_pair(bound, pair, error));
    for (size_t part = 0; part < bound->pair.parts.count; part++) {
        ssk_pair_moments_write(&bound->pair, part, ssk_quadratic_form_moments(&bound->form));
        ssk_quadratic_form_set_part(&bound->form, part);
    }
    /* The noise alone gives E exp(-s D) the factor exp(-s (1 - s noise) |u|^2). */
    const ssk_probability pep =
        ssk_quadratic_form_below_zero(&bound->form, 1 / bound->pair.variances.noise);
    const ssk_scheme_params *scheme = &bound->pair.codebook.scheme;
    ssk_probability_add(sum, (double)pair.wrong_bits / (double)(scheme->bits << scheme->bits), pep);
    return SSK_OK;
}

ssk_status ssk_union_bound_sum(ssk_union_bound *bound, ssk_variances variances,
                               ssk_probability *sum, ssk_error *error)
{
    if (!bound->classified) {
        ssk_map numbers = {0};
        ssk_pair_moments_set_variances(&bound->pair,
                                       bound->pair.is_lmmse ? variances : telling_variances);
        const ssk_status status = list_classes(bound, &numbers, error);
        ssk_map_free(&numbers);
        SSK_TRY(status);
    }
    ssk_pair_moments_set_variances(&bound->pair, variances);
    for (size_t i = 0; i < bound->class_count; i++) {
        SSK_TRY(add_class(bound, bound->classes[i], sum, error));
    }
    const ssk_scheme_params *scheme = &bound->pair.codebook.scheme;
    for (size_t index = 0; bound->class_count == 0 && index < pair_count(scheme); index++) {
        const ssk_pair_class pair = pair_at(bound, index);
        SSK_TRY(pair.wrong_bits > 0 ? add_class(bound, pair, sum, error) : SSK_OK);
    }
    return SSK_OK;
}
