/* The stages between the matched filters and the decoder, each against its definition. */
#include "phy/links.h"

#include "detector/detector.h"
#include "fidelity/mutual_information.h"
#include "interleaver/interleaver.h"
#include "phy/awgn.h"

#include <ssk/core/gaussian.h>

#define WORDS 37
#define MOST_VALUES 512

static const struct {
    size_t size;
    size_t nr;
} sizes[] = {{2, 1}, {4, 2}, {8, 3}, {32, 2}};
/* Four schemes, in a fixed channel, a moving one, and a moving one that the receiver follows. */
#define CASES (4 * 3 * (int)SSK_COUNT(sizes))

static const ssk_soft_kernels *const kernels[] = {SSK_KERNELS(ssk_soft_steps)};

static void draw(ssk_stream *stream, double deviation, float *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)(deviation * ssk_gaussian_draw(stream));
    }
}

/* The least distance among the labels with a 1, less that among those with a 0, in double
 * precision.
 */
static double max_log(const ssk_codebook *codebook, const float *h_hat, const float *y, size_t bit)
{
    double least[2] = {INFINITY, INFINITY};
    for (uint32_t word = 0; word < ssk_word_count(&codebook->scheme); word++) {
        float expected[MOST_VALUES];
        ssk_codebook_receive(codebook, word, h_hat, NULL, 0, expected);
        double distance = 0;
        for (size_t i = 0; i < codebook->scheme.outputs; i++) {
            distance += pow((double)y[i] - expected[i], 2);
        }
        double *so_far = &least[ssk_label_of(&codebook->scheme, word) >> bit & 1];
        *so_far = fmin(*so_far, distance);
    }
    return least[1] - least[0];
}

typedef struct trial {
    ssk_codebook codebook;
    float h[MOST_VALUES];
    float slope[MOST_VALUES];
    float h_hat[MOST_VALUES];
    float deviations[6];
    uint32_t sent[3 * SSK_GROUP];
    float noise[3 * SSK_GROUP * MOST_VALUES];
    float y[3 * SSK_GROUP * MOST_VALUES];
    ssk_channel_segment channel;
    ssk_segment segment;
    ssk_batch batch;
} trial;

static trial *trial_of(int index)
{
    trial *made = test_keep(calloc(1, sizeof *made));
    const int motion = index / 4 % 3;
    ssk_format format = format_of(index % 4, sizes[index / 12].size, 1);
    format.mapping = motion == 1 ? SSK_MAPPING_NATURAL : SSK_MAPPING_GRAY;
    ck_ok(ssk_codebook_init(&made->codebook, &format, sizes[index / 12].nr, &test_error));
    test_keep(made->codebook.precise_terms);
    test_keep(made->codebook.terms);
    test_keep(made->codebook.members);
    const ssk_scheme_params *scheme = &made->codebook.scheme;
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = (uint64_t)index});
    draw(&stream, M_SQRT1_2, made->h, MOST_VALUES);
    draw(&stream, 0.01, made->slope, MOST_VALUES);
    draw(&stream, 0.2, made->h_hat, MOST_VALUES);
    draw(&stream, 1, made->noise, SSK_COUNT(made->sent) * scheme->outputs);
    for (size_t i = 0; i < MOST_VALUES; i++) {
        made->h_hat[i] += made->h[i];
    }
    for (size_t row = 0; row < scheme->rows; row++) {
        made->deviations[row] = 0.2F + 0.1F * (float)(row >> 1);
    }
    for (size_t i = 0; i < SSK_COUNT(made->sent); i++) {
        made->sent[i] = (uint32_t)ssk_stream_below(&stream, ssk_word_count(scheme));
    }
    made->channel = (ssk_channel_segment){scheme->rows, scheme->antennas,           5, 200,
                                          made->h,      motion ? made->slope : NULL};
    made->segment = (ssk_segment){8,
                                  8 + WORDS * scheme->span,
                                  0,
                                  &made->channel,
                                  motion == 2 ? NULL : made->h_hat,
                                  &made->channel};
    made->batch = (ssk_batch){.scheme = scheme,
                              .h = made->h,
                              .slope = made->channel.slope,
                              .offset = 3,
                              .deviation = made->deviations,
                              .words = SSK_COUNT(made->sent),
                              .sent = made->sent,
                              .noise = made->noise};
    return made;
}

static void check_word(const trial *with, ssk_soft_output *soft, size_t word)
{
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    float y[MOST_VALUES];
    float moved[MOST_VALUES];
    ssk_codebook_receive(&with->codebook, with->sent[word], with->h, with->channel.slope,
                         (float)(3 + word * scheme->span), y);
    for (size_t i = 0; i < scheme->outputs; i++) {
        const size_t at = (word / SSK_GROUP * scheme->outputs + i) * SSK_GROUP + word % SSK_GROUP;
        y[i] += with->deviations[i % scheme->rows] * with->noise[at];
    }
    const double middle = (double)(8 + word * scheme->span) + (double)(scheme->span - 1) / 2;
    const float *h_hat =
        with->segment.h_hat ? with->h_hat : ssk_channel_at(&with->channel, middle, moved);
    /* First as the kernels left it, and then by the plain path. */
    for (int pass = 0; pass < 2; pass++) {
        for (size_t bit = 0; bit < scheme->bits; bit++) {
            const double sign = ssk_label_of(scheme, with->sent[word]) >> bit & 1 ? -1 : 1;
            ck_near(soft->values[bit * WORDS + word],
                    sign * max_log(&with->codebook, h_hat, y, bit), 2e-4);
        }
        ssk_soft_output_set_word(soft, word, with->sent[word], h_hat, y);
    }
}

START_TEST(soft_values_are_max_log_and_the_same_on_every_kernel)
{
    trial *with = trial_of(_i);
    const size_t count = WORDS * with->codebook.scheme.bits;
    ssk_soft first[WORDS * SSK_MAX_WORD_BITS];
    for (ssk_simd simd = SSK_SIMD_SCALAR; simd < SSK_SIMD_COUNT; simd++) {
        if (!ssk_simd_available(simd)) {
            continue;
        }
        ssk_soft_output soft = {0};
        ck_ok(ssk_soft_output_prepare(&soft, &with->codebook, WORDS, 3 * SSK_GROUP, simd,
                                      &test_error));
        ssk_soft_output_begin(&soft);
        kernels[simd]->send(&with->batch, &with->codebook, with->y);
        ssk_soft_output_add(&soft, &with->segment, with->y, with->sent);
        const ssk_soft *quantised = ssk_soft_output_quantise(&soft);
        if (simd == SSK_SIMD_SCALAR) {
            memcpy(first, quantised, count * sizeof *first);
        }
        ck_that(memcmp(first, quantised, count * sizeof *first) == 0);
        for (size_t word = 0; word < WORDS; word++) {
            check_word(with, &soft, word);
        }
        ssk_soft_output_free(&soft);
    }
}
END_TEST

START_TEST(the_vector_quantiser_is_the_plain_one)
{
    const float values[SSK_GROUP] = {0,      -0.0F,    1e-30F,    -1e-30F, 0.74F, 0.76F,
                                     -1.3F,  5.2F,     255.2F,    255.3F,  -256,  1e30F,
                                     -1e30F, INFINITY, -INFINITY, -9};
    for (ssk_simd simd = SSK_SIMD_SCALAR; simd < SSK_COUNT(kernels); simd++) {
        if (ssk_simd_available(simd)) {
            ssk_soft quantised[SSK_GROUP];
            kernels[simd]->quantise(values, SSK_GROUP, 2, quantised);
            for (size_t i = 0; i < SSK_GROUP; i++) {
                ck_that(quantised[i] == ssk_soft_quantise(2 * values[i]));
            }
        }
    }
}
END_TEST

START_TEST(the_interleaver_is_a_permutation_that_its_length_fixes)
{
    static const size_t lengths[] = {2060, 76, 2060, 1, 76, 2060};
    ssk_interleaver interleaver = {0};
    uint32_t first[2060];
    for (size_t i = 0; i < SSK_COUNT(lengths); i++) {
        ck_ok(ssk_interleaver_prepare(&interleaver, lengths[i], &test_error));
        const uint32_t *positions = ssk_interleaver_positions(&interleaver);
        bool taken[2060] = {false};
        size_t in_first_half = 0;
        for (size_t bit = 0; bit < lengths[i]; bit++) {
            ck_that(positions[bit] < lengths[i] && !taken[positions[bit]]);
            taken[positions[bit]] = true;
            in_first_half += bit < 1030 && positions[bit] < 1030;
        }
        if (i == 0) {
            memcpy(first, positions, sizeof first);
            ck_share((double)in_first_half / 1030, 0.5, 1030);
        }
        ck_that(lengths[i] != 2060 || memcmp(first, positions, sizeof first) == 0);
    }
    ssk_interleaver_free(&interleaver);
}
END_TEST

static double information_of(const float *values, size_t count, double rho)
{
    ssk_gmi_table losses = {0};
    ssk_soft_histogram histogram = {0};
    ssk_gmi_table_fill(&losses, rho);
    /* In two parts, of which neither is whole vectors. */
    ssk_soft_histogram_add(&histogram, values, 7, 1, 0.5);
    ssk_soft_histogram_add(&histogram, values + 7, count - 7, 1, 0.5);
    return ssk_generalised_information(&losses, &histogram);
}

START_TEST(generalised_information_is_that_of_known_channels_at_any_scale)
{
    enum {
        COUNT = 200000
    };
    const double rho = _i ? 0.5 : 0.2;
    float *values = test_keep(calloc(COUNT, sizeof *values));
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    for (int snr_db = -6; snr_db <= 6; snr_db += 4) {
        const double deviation = sqrt(0.5 / ssk_db_to_lin(snr_db));
        for (size_t i = 0; i < COUNT; i++) {
            values[i] = (float)((96 + 4 * snr_db) * (1 + deviation * ssk_gaussian_draw(&stream)));
        }
        const double expected = awgn_information(snr_db, rho);
        /* A value's loss has a variance below 1.5 times its mean. */
        ck_near(information_of(values, COUNT, rho), expected,
                4 * sqrt(1.5 * (1 - expected) / COUNT));
    }
    /* A binary symmetric channel has 1 less Renyi's entropy of the order 1 / (1 + rho), and nothing
     * if most bits are wrong. */
    static const size_t wrong_counts[] = {0, 1, 200, 22000, COUNT / 2, COUNT};
    for (size_t i = 0; i < SSK_COUNT(wrong_counts); i++) {
        const double p = fmin((double)wrong_counts[i] / COUNT, 0.5);
        const double entropy =
            log2(pow(p, 1 / (1 + rho)) + pow(1 - p, 1 / (1 + rho))) * (1 + rho) / rho;
        for (int magnitude = 1; magnitude <= SSK_SOFT_MAX; magnitude += 255) {
            for (size_t at = 0; at < COUNT; at++) {
                values[at] = (float)(at < wrong_counts[i] ? -magnitude : magnitude);
            }
            ck_near(1 - information_of(values, COUNT, rho), entropy, 1e-3 * entropy);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, soft_values_are_max_log_and_the_same_on_every_kernel, 0, CASES);
    tcase_add_test(tests, the_vector_quantiser_is_the_plain_one);
    tcase_add_test(tests, the_interleaver_is_a_permutation_that_its_length_fixes);
    tcase_add_loop_test(tests, generalised_information_is_that_of_known_channels_at_any_scale, 0,
                        2);
}
