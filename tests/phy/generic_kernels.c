/* The vector kernels that serve any codebook, against the plain detector. */
#include "phy/links.h"
#include "phy/plain_margin.h"

#include "detector/detector.h"
#include "detector/maximum_likelihood.h"

#include <ssk/core/gaussian.h>

#define WORDS 45
#define MOST_VALUES 128

static const struct {
    ssk_scheme scheme;
    ssk_constellation constellation;
    size_t nt;
    size_t order;
    size_t nr;
} cases[] = {
    {SSK_SCHEME_SM, SSK_CONSTELLATION_QAM, 4, 16, 2},
    {SSK_SCHEME_GSSK, SSK_CONSTELLATION_QAM, 3, 2, 1},
    {SSK_SCHEME_GSM, SSK_CONSTELLATION_PSK, 5, 2, 4},
    {SSK_SCHEME_QSM, SSK_CONSTELLATION_QAM, 2, 8, 3},
    {SSK_SCHEME_VBLAST, SSK_CONSTELLATION_QAM, 3, 2, 2},
    {SSK_SCHEME_ALAMOUTI, SSK_CONSTELLATION_PSK, 2, 8, 2},
};

typedef struct trial {
    ssk_detector detector;
    ssk_codebook codebook;
    ssk_stream stream;
    float h[MOST_VALUES];
    float h_hat[MOST_VALUES];
    float slope[MOST_VALUES];
    float scratch[3 * MOST_VALUES];
} trial;

static void prepare(trial *with, int index, ssk_simd simd)
{
    ssk_format format = format_of(cases[index].scheme, cases[index].order, 1);
    format.nt = cases[index].nt;
    format.constellation = cases[index].constellation;
    ck_ok(ssk_codebook_init(&with->codebook, &format, cases[index].nr, &test_error));
    ck_ok(ssk_detector_prepare(&with->detector, &with->codebook, simd, &test_error));
    with->stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = (uint64_t)index});
}

static void draw_channel(trial *with, double mismatch)
{
    for (size_t i = 0; i < MOST_VALUES; i++) {
        with->h[i] = (float)(M_SQRT1_2 * ssk_gaussian_draw(&with->stream));
        with->h_hat[i] = with->h[i] + (float)(mismatch * ssk_gaussian_draw(&with->stream));
        with->slope[i] = (float)(0.01 * ssk_gaussian_draw(&with->stream));
    }
}

/* Returns the words that were decided wrongly. */
static size_t expect_plain_decisions(trial *with, bool moving)
{
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    ssk_detector *detector = &with->detector;
    for (size_t i = 0; i < ssk_whole_groups(WORDS); i++) {
        detector->sent[i] = (uint32_t)ssk_stream_below(&with->stream, ssk_word_count(scheme));
    }
    for (size_t i = 0; i < ssk_whole_groups(WORDS) * scheme->outputs; i++) {
        detector->noise[i] = (float)(0.5 * ssk_gaussian_draw(&with->stream));
    }
    const ssk_channel_segment estimate = {scheme->rows, scheme->antennas, 2,
                                          200,          with->h_hat,      with->slope};
    const ssk_segment segment = {.from = 7,
                                 .to = 7 + WORDS * scheme->span,
                                 .h_hat = moving ? NULL : with->h_hat,
                                 .moving_h_hat = &estimate};
    ssk_batch batch = ssk_detector_received_batch(detector, &segment);
    batch.h = with->h;
    ssk_detector_decide_batch(detector, &batch, &segment);
    size_t wrong = 0;
    for (size_t i = 0; i < WORDS; i++) {
        float y[MOST_VALUES];
        for (size_t output = 0; output < scheme->outputs; output++) {
            y[output] =
                detector
                    ->noise[(i / SSK_GROUP * scheme->outputs + output) * SSK_GROUP + i % SSK_GROUP];
        }
        const float *h_hat = ssk_detector_csi(detector, &segment, 7 + i * scheme->span);
        ck_that(detector->decided[i] == ssk_ml_decide(&with->codebook, h_hat, y, with->scratch));
        wrong += detector->decided[i] != detector->sent[i];
    }
    return wrong;
}

START_TEST(the_kernels_give_the_plain_decisions_and_margins)
{
    for (ssk_simd simd = 0; ssk_simd_names[simd]; simd++) {
        if (!ssk_simd_available(simd)) {
            continue;
        }
        trial with = {0};
        prepare(&with, _i, simd);
        size_t wrong = 0;
        size_t clear = 0;
        for (int round = 0; round < 20; round++) {
            draw_channel(&with, 0.005 * round);
            wrong += expect_plain_decisions(&with, round % 2);
            const float plain = plain_min_margin(&with.codebook, with.h, with.h_hat, with.scratch);
            ck_near(ssk_detector_min_margin(&with.detector, with.h, with.h_hat), plain, 1e-5);
            clear += plain > 0;
        }
        ck_that(wrong > 20 && wrong < 18 * WORDS && clear > 3);
        ssk_detector_free(&with.detector);
        ssk_codebook_free(&with.codebook);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_kernels_give_the_plain_decisions_and_margins, 0,
                        SSK_COUNT(cases));
}
