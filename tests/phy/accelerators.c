/* Every accelerator of every scheme gives what the generic path gives from the codebook alone. */
#include "phy/links.h"
#include "phy/plain_margin.h"

#include "analysis/union_bound.h"
#include "detector/detector.h"
#include "detector/maximum_likelihood.h"

#include <ssk/core/gaussian.h>

#define TRIALS 300
#define MOST_VALUES 512

/* Each of the four schemes, at each of these sizes. Size 4 on 2 antennas has a kernel of its own.
 */
static const struct {
    size_t size;
    size_t nr;
} sizes[] = {{2, 1}, {4, 2}, {8, 3}, {16, 4}, {32, 2}};
#define CASES (4 * (int)SSK_COUNT(sizes))

typedef struct trial {
    ssk_codebook codebook;
    ssk_stream stream;
    float h[MOST_VALUES];
    float h_hat[MOST_VALUES];
    float scratch[3 * MOST_VALUES];
} trial;

static trial *trial_of(int index)
{
    trial *made = test_keep(calloc(1, sizeof *made));
    const ssk_format format = format_of(index % 4, sizes[index / 4].size, 1);
    ck_ok(ssk_codebook_init(&made->codebook, &format, sizes[index / 4].nr, &test_error));
    test_keep(made->codebook.precise_terms);
    test_keep(made->codebook.terms);
    test_keep(made->codebook.members);
    made->stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = (uint64_t)index});
    return made;
}

static void draw_channel(trial *with, double mismatch)
{
    for (size_t i = 0; i < MOST_VALUES; i++) {
        with->h[i] = (float)(M_SQRT1_2 * ssk_gaussian_draw(&with->stream));
        with->h_hat[i] = with->h[i] + (float)(mismatch * ssk_gaussian_draw(&with->stream));
    }
}

static double distance_to(trial *with, uint32_t word, const float *y)
{
    ssk_codebook_receive(&with->codebook, word, with->h_hat, NULL, 0, with->scratch);
    double sum = 0;
    for (size_t i = 0; i < with->codebook.scheme.outputs; i++) {
        sum += pow(y[i] - with->scratch[i], 2);
    }
    return sum;
}

/* Rounding may break a tie either way. */
static void expect_nearest(trial *with, uint32_t decided, const float *y)
{
    const uint32_t nearest = ssk_ml_decide(&with->codebook, with->h_hat, y, with->scratch);
    const double least = distance_to(with, nearest, y);
    ck_near(distance_to(with, decided, y), least, 1e-5 * (1 + least));
}

START_TEST(words_have_unit_mean_energy_and_stay_below_the_peak)
{
    const trial *with = trial_of(_i);
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    double energy = 0;
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        const ssk_term *terms = ssk_codebook_symbol(&with->codebook, word, 0);
        double magnitudes = 0;
        for (size_t i = 0; i < scheme->span * scheme->terms; i++) {
            energy += pow(hypotf(terms[i].re, terms[i].im), 2);
            magnitudes += hypotf(terms[i].re, terms[i].im);
        }
        ck_that(magnitudes <= scheme->peak * (1 + 1e-6));
    }
    ck_near(energy / ssk_word_count(scheme) / (double)scheme->span, 1, 1e-6);
}
END_TEST

START_TEST(a_scheme_decides_as_maximum_likelihood_does_and_names_a_competitor_that_won)
{
    trial *with = trial_of(_i);
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    ssk_detector detector = {0};
    ck_ok(ssk_detector_prepare(&detector, &with->codebook, SSK_SIMD_SCALAR, &test_error));
    size_t wrong = 0;
    for (int i = 0; i < TRIALS; i++) {
        draw_channel(with, 0.2);
        const uint32_t sent = (uint32_t)ssk_stream_below(&with->stream, ssk_word_count(scheme));
        float y[MOST_VALUES];
        ssk_codebook_receive(&with->codebook, sent, with->h, NULL, 0, y);
        for (size_t k = 0; k < scheme->outputs; k++) {
            y[k] += (float)ssk_gaussian_draw(&with->stream);
        }
        const uint32_t decided = ssk_detector_decide(&detector, with->h_hat, y);
        expect_nearest(with, decided, y);
        wrong += decided != sent;
        if (decided != sent && scheme->ops->error_region) {
            const size_t k = scheme->ops->error_region(scheme, sent, decided);
            const uint32_t competitor = scheme->ops->competitor(scheme, sent, k);
            ck_that(k < scheme->competitors && competitor != sent);
            ck_that(distance_to(with, competitor, y) <= distance_to(with, sent, y) + 1e-5);
        }
    }
    ck_that(wrong > 10);
    ssk_detector_free(&detector);
}
END_TEST

/* On a still channel, a moving one, and under an estimate that moves too. */
START_TEST(a_kernel_decides_as_maximum_likelihood_does)
{
    enum {
        WORDS = 3 * SSK_GROUP
    };
    trial *with = trial_of(_i / 3);
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    draw_channel(with, 0.2);
    float slope[MOST_VALUES];
    float h_hat[MOST_VALUES];
    memcpy(h_hat, with->h_hat, sizeof h_hat);
    float deviation[8];
    uint32_t sent[WORDS];
    uint32_t decided[WORDS];
    float *noise = test_keep(calloc(WORDS * scheme->outputs, sizeof *noise));
    ssk_stream_normals(&with->stream, SSK_SIMD_SCALAR, noise, WORDS * scheme->outputs);
    for (size_t i = 0; i < MOST_VALUES; i++) {
        slope[i] = (float)(0.01 * ssk_gaussian_draw(&with->stream));
        sent[i % WORDS] = (uint32_t)ssk_stream_below(&with->stream, ssk_word_count(scheme));
        deviation[i % 8] = 0.2F + 0.1F * (float)(i % 8 >> 1);
    }
    const ssk_batch_csi csi = {h_hat, _i % 3 == 2 ? slope + 1 : NULL, 7};
    const ssk_batch batch = {scheme, with->h, _i % 3 ? slope : NULL, 5, csi, deviation, WORDS, sent,
                             noise,  decided};
    for (ssk_simd simd = SSK_SIMD_SCALAR; simd <= SSK_SIMD_AVX512 && ssk_simd_available(simd);
         simd++) {
        scheme->ops->decide_batch[simd](&batch);
        for (size_t i = 0; i < WORDS; i++) {
            float y[MOST_VALUES];
            ssk_codebook_receive(&with->codebook, sent[i], with->h, batch.slope,
                                 5 + (float)(i * scheme->span), y);
            const float *lane = noise + (i - i % SSK_GROUP) * scheme->outputs + i % SSK_GROUP;
            for (size_t k = 0; k < scheme->outputs; k++) {
                y[k] += deviation[k % scheme->rows] * lane[k * SSK_GROUP];
            }
            for (size_t at = 0; csi.slope && at < scheme->rows * scheme->antennas; at++) {
                with->h_hat[at] =
                    h_hat[at] + (csi.offset + (float)(i * scheme->span)) * csi.slope[at];
            }
            expect_nearest(with, decided[i], y);
        }
    }
}
END_TEST

/* It is never above the true margin, and with a good estimate it is close. */
START_TEST(a_margin_is_a_tight_lower_bound)
{
    trial *with = trial_of(_i);
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    const int trials = ssk_word_count(scheme) > 64 ? 4 : TRIALS;
    double ratios = 0;
    for (int i = 0; i < trials; i++) {
        draw_channel(with, i % 2 ? 0.05 : 0);
        const float exact = plain_min_margin(&with->codebook, with->h, with->h_hat, with->scratch);
        const float bound =
            scheme->ops->min_margin
                ? scheme->ops->min_margin(scheme, with->h, with->h_hat)
                : scheme->ops->pair_margins[SSK_SIMD_SCALAR](scheme, with->h, with->h_hat, NULL);
        ck_that(bound <= exact * (1 + 1e-4) + 1e-6);
        ratios += i % 2 ? 0 : bound / exact;
    }
    ck_near(2 * ratios / trials, 1, 1e-3);
}
END_TEST

/* With e = h_hat x and d = h_hat x' - e, the plane halfway to x' lies d (e + d/2 - H x) / |d| from
 * H x. */
static double margin_between(const trial *with, uint32_t sent, uint32_t competitor)
{
    const size_t nt = with->codebook.scheme.antennas;
    double gap = 0;
    double d_squared = 0;
    for (size_t at = 0; at < with->codebook.scheme.rows * nt; at += nt) {
        const double d = (double)with->h_hat[at + competitor] - with->h_hat[at + sent];
        gap += d * (with->h_hat[at + sent] + d / 2 - with->h[at + sent]);
        d_squared += d * d;
    }
    return gap / sqrt(d_squared);
}

START_TEST(every_pair_of_antennas_has_its_margin)
{
    trial *with = trial_of(4 * _i);
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    ssk_simd best = SSK_SIMD_SCALAR;
    ck_ok(ssk_simd_select(&best, &test_error));
    draw_channel(with, 0.3);
    for (size_t simd = 0; simd <= best; simd++) {
        const float least =
            scheme->ops->pair_margins[simd](scheme, with->h, with->h_hat, with->scratch);
        double expected_least = INFINITY;
        for (uint32_t pair = 0; pair < scheme->competitors << scheme->bits; pair++) {
            const uint32_t sent = pair % ssk_word_count(scheme);
            const double margin = margin_between(with, sent, sent ^ ((pair >> scheme->bits) + 1));
            ck_near(with->scratch[pair], margin, 1e-5);
            expected_least = fmin(expected_least, margin);
        }
        ck_near(least, expected_least, 1e-5);
    }
}
END_TEST

static double union_bound_of(ssk_format format, size_t nr, const ssk_fading *fading, double snr_db)
{
    ssk_fading_law law = {0};
    ssk_union_bound bound = {0};
    ssk_probability sum = {.log_scale = -INFINITY};
    const double noise = ssk_db_to_lin(-snr_db);
    const ssk_variances variances = {.noise = noise,
                                     .mismatch = format.pilots ? noise / (double)format.pilots : 0};
    ck_ok(
        ssk_fading_law_init(&law, fading, nr, ssk_format_layout(&format, 1).antennas, &test_error));
    ck_ok(ssk_union_bound_init(&bound, &format, &law, false, &test_error));
    ck_ok(ssk_union_bound_sum(&bound, variances, &sum, &test_error));
    ssk_union_bound_free(&bound);
    ssk_fading_law_free(&law);
    return sum.value * exp(sum.log_scale);
}

/* The closed forms of SSK, TOSD-SSK and BPSK are the union bound itself. */
START_TEST(the_union_bound_of_the_codebook_is_the_closed_form)
{
    static const ssk_complex powers[] = {{1, 0}, {2, 0}, {0.5, 0}, {1, 0},
                                         {3, 0}, {1, 0}, {1, 0},   {0.2, 0}};
    const ssk_scheme scheme = _i % 3;
    const ssk_format format =
        format_of(scheme, scheme == SSK_SCHEME_QAM ? 2 : 4, _i / 3 % 2 ? 2 : SSK_PERFECT);
    ssk_fading fading = ssk_fading_defaults();
    if (_i >= 6) {
        fading.model = SSK_FADING_RICIAN;
        fading.rice_k = 4;
        fading.departure_deg = 25;
        fading.arrival_deg = -40;
        fading.rho_tx = 0.6;
    }
    fading.rho_rx = _i >= 12 ? 0.5 : 0;
    if (_i >= 18) {
        fading.path_powers = (ssk_matrices){powers, 1, 2, ssk_format_layout(&format, 1).antennas};
    }
    for (int snr_db = 10; snr_db <= 210; snr_db += 50) {
        const double closed = abep_of(format, 2, &fading, snr_db).value;
        ck_near(union_bound_of(format, 2, &fading, snr_db) / closed, 1, 1e-6);
    }
}
END_TEST

/* With BPSK and perfect CSI, Alamouti's two symbols do not disturb each other. A wrong symbol is
 * BPSK on 2 Nr paths at half the SNR, and both at once are the same at the whole SNR. */
START_TEST(the_union_bound_spans_symbols)
{
    const ssk_fading rayleigh = ssk_fading_defaults();
    const ssk_format bpsk = format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT);
    const double expected =
        abep_of(bpsk, 4, NULL, 12 - EM_N0_DB).value + abep_of(bpsk, 4, NULL, 12).value;
    ck_near(union_bound_of(format_of(SSK_SCHEME_ALAMOUTI, 2, SSK_PERFECT), 2, &rayleigh, 12) /
                expected,
            1, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_pair_of_antennas_has_its_margin, 0, SSK_COUNT(sizes));
    tcase_add_loop_test(tests, words_have_unit_mean_energy_and_stay_below_the_peak, 0, CASES);
    tcase_add_loop_test(tests,
                        a_scheme_decides_as_maximum_likelihood_does_and_names_a_competitor_that_won,
                        0, CASES);
    tcase_add_loop_test(tests, a_kernel_decides_as_maximum_likelihood_does, 0, 3 * CASES);
    tcase_add_loop_test(tests, a_margin_is_a_tight_lower_bound, 0, CASES);
    tcase_add_loop_test(tests, the_union_bound_of_the_codebook_is_the_closed_form, 0, 24);
    tcase_add_test(tests, the_union_bound_spans_symbols);
}
