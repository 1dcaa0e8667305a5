/* The search of a codebook's tree, and the kernel that tries every word, against the plain
 * detector. */
#include "phy/links.h"

#include "detector/maximum_likelihood.h"
#include "detector/ml_kernel.h"
#include "detector/search.h"
#include "detector/tree/kernel.h"

#include <ssk/core/gaussian.h>

#define MOST_WORDS (SSK_SEARCH_WORDS + SSK_GROUP)
#define MOST_OUTPUTS 16
#define MOST_PATHS (2 * SSK_MAX_NT + SSK_PADDING)

#define QAM SSK_CONSTELLATION_QAM
#define PSK SSK_CONSTELLATION_PSK

/* Every shape of tree, with more and with fewer receive antennas than streams. The last
 * three have no tree. */
static const struct {
    ssk_scheme scheme;
    ssk_constellation constellation;
    size_t order;
    size_t nt;
    size_t active;
    size_t nr;
} cases[] = {
    {SSK_SCHEME_SM, QAM, 64, 4, 1, 4},      {SSK_SCHEME_SM, QAM, 8, 32, 1, 1},
    {SSK_SCHEME_SM, QAM, 256, 2, 1, 3},     {SSK_SCHEME_SM, QAM, 2, 1024, 1, 1},
    {SSK_SCHEME_SM, PSK, 32, 4, 1, 2},      {SSK_SCHEME_SM, PSK, 2, 8, 1, 2},
    {SSK_SCHEME_GSM, QAM, 16, 4, 2, 8},     {SSK_SCHEME_GSM, QAM, 4, 5, 3, 2},
    {SSK_SCHEME_GSM, QAM, 4, 19, 1, 2},     {SSK_SCHEME_GSM, PSK, 8, 4, 2, 1},
    {SSK_SCHEME_GSM, QAM, 2, 7, 2, 3},      {SSK_SCHEME_QSM, QAM, 64, 4, 1, 4},
    {SSK_SCHEME_QSM, QAM, 32, 2, 1, 1},     {SSK_SCHEME_QSM, QAM, 4, 8, 1, 2},
    {SSK_SCHEME_QSM, QAM, 16, 2, 1, 2},     {SSK_SCHEME_VBLAST, QAM, 16, 3, 1, 3},
    {SSK_SCHEME_VBLAST, QAM, 8, 3, 1, 2},   {SSK_SCHEME_VBLAST, QAM, 4, 5, 1, 1},
    {SSK_SCHEME_VBLAST, QAM, 32, 2, 1, 5},  {SSK_SCHEME_VBLAST, PSK, 8, 3, 1, 4},
    {SSK_SCHEME_VBLAST, PSK, 4, 4, 1, 2},   {SSK_SCHEME_VBLAST, PSK, 2, 9, 1, 6},
    {SSK_SCHEME_QAM, PSK, 256, 1, 1, 2},    {SSK_SCHEME_ALAMOUTI, PSK, 16, 2, 1, 3},
    {SSK_SCHEME_ALAMOUTI, PSK, 2, 2, 1, 1}, {SSK_SCHEME_GSSK, QAM, 2, 21, 2, 3},
    {SSK_SCHEME_GSSK, QAM, 2, 41, 1, 2},    {SSK_SCHEME_ALAMOUTI, QAM, 8, 2, 1, 1},
};

typedef struct conditions {
    double noise;    /* The deviation of each output's noise. */
    double slope;    /* The deviation of the estimate's change in a symbol. */
    double likeness; /* The share of a column of H that all columns have in common. */
} conditions;

/* In the last but one, the words differ by less than single precision resolves in |y|^2. */
static const conditions rounds[] = {{0.4, 0, 0},    {0.03, 0, 0},      {0.1, 0.01, 0},
                                    {0.05, 0, 0.9}, {1e-4, 0, 0.9997}, {0.1, 0, 1}};

typedef struct trial {
    _Alignas(64) float y[MOST_WORDS * MOST_OUTPUTS];
    float h_hat[MOST_PATHS];
    float slope[MOST_PATHS];
    uint32_t sent[MOST_WORDS];
    ssk_codebook codebook;
    ssk_stream stream;
    ssk_received_batch batch;
    bool takes_tree;
    bool has_ties;
} trial;

/* The estimate for word i of the batch. */
static const float *estimate_for(const trial *with, size_t i, float *moved)
{
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    const float time = with->batch.csi.offset + (float)(i * scheme->span);
    for (size_t at = 0; at < scheme->rows * scheme->antennas; at++) {
        moved[at] = with->h_hat[at] + time * with->slope[at];
    }
    return moved;
}

static void draw_batch(trial *with, conditions under)
{
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    for (size_t at = 0, row = 0; row < scheme->rows; row++) {
        const double common = under.likeness * ssk_gaussian_draw(&with->stream);
        for (size_t t = 0; t < scheme->antennas; t++, at++) {
            const double own = (1 - under.likeness) * ssk_gaussian_draw(&with->stream);
            with->h_hat[at] = (float)(M_SQRT1_2 * (common + own));
            with->slope[at] = (float)(under.slope * ssk_gaussian_draw(&with->stream));
        }
    }
    with->has_ties = under.likeness == 1;
    with->batch.csi = (ssk_batch_csi){with->h_hat, under.slope > 0 ? with->slope : NULL, 2.5F};
    for (size_t i = 0; i < with->batch.words; i++) {
        float moved[MOST_PATHS];
        float y[MOST_OUTPUTS];
        with->sent[i] = (uint32_t)ssk_stream_below(&with->stream, ssk_word_count(scheme));
        ssk_codebook_receive(&with->codebook, with->sent[i], estimate_for(with, i, moved), NULL, 0,
                             y);
        for (size_t output = 0; output < scheme->outputs; output++) {
            with->y[ssk_first_output(scheme, i) + output * SSK_GROUP] =
                y[output] + (float)(under.noise * ssk_gaussian_draw(&with->stream));
        }
    }
}

static double distance_to(const trial *with, uint32_t word, const float *h_hat, const float *y)
{
    float expected[MOST_OUTPUTS];
    ssk_codebook_receive(&with->codebook, word, h_hat, NULL, 0, expected);
    double distance = 0;
    for (size_t output = 0; output < with->codebook.scheme.outputs; output++) {
        distance += pow((double)y[output] - expected[output], 2);
    }
    return distance;
}

/* The plain detector rounds an output by a few parts in ten million, and so a distance. */
static double rounding_of(double distance)
{
    return 2e-6 * (distance + sqrt(distance)) + 1e-11;
}

static void expect_plain_results(const trial *with, size_t i, const uint32_t *decided,
                                 const float *soft)
{
    const ssk_scheme_params *scheme = &with->codebook.scheme;
    float moved[MOST_PATHS];
    float y[MOST_OUTPUTS];
    float scratch[MOST_OUTPUTS];
    float plain[SSK_MAX_WORD_BITS];
    const float *h_hat = estimate_for(with, i, moved);
    for (size_t output = 0; output < scheme->outputs; output++) {
        y[output] = with->y[ssk_first_output(scheme, i) + output * SSK_GROUP];
    }
    const uint32_t nearest = ssk_ml_decide(&with->codebook, h_hat, y, scratch);
    const double least = distance_to(with, nearest, h_hat, y);
    ck_that(decided[i] < ssk_word_count(scheme));
    ck_near(distance_to(with, decided[i], h_hat, y), least, rounding_of(least));
    ssk_ml_soft_values(&with->codebook, h_hat, y, scratch, plain);
    for (size_t bit = 0; bit < scheme->bits; bit++) {
        const float value = soft[bit * with->batch.words + i];
        ck_near(value, plain[bit], 2 * rounding_of(least + fabsf(plain[bit])));
        /* The quantiser's scale ignores bits that cannot be told, if they have the value 0. */
        ck_that(!with->takes_tree || !with->has_ties || value == 0 || fabsf(value) > 1e-12F);
    }
}

static void search(const trial *with, ssk_simd simd, const uint32_t *guesses, uint32_t *decided,
                   float *soft)
{
    ssk_search_kernel *const trees[] = {SSK_KERNELS(ssk_search_tree)};
    const ssk_ml_kernels *const exhaustive[] = {SSK_KERNELS(ssk_ml_steps)};
    ssk_search_kernel *kernel = with->takes_tree ? trees[simd] : exhaustive[simd]->search;
    ssk_received_batch batch = with->batch;
    batch.guesses = guesses;
    batch.decided = decided;
    kernel(&batch);
    batch.decided = NULL;
    batch.soft = soft;
    kernel(&batch);
}

/* Neither the instruction set nor a guess, right or wrong, may change a bit. */
static void expect_right_search(const trial *with)
{
    const size_t words = with->batch.words;
    uint32_t decided[2][MOST_WORDS];
    float soft[2][SSK_MAX_WORD_BITS * MOST_WORDS];
    search(with, SSK_SIMD_SCALAR, NULL, decided[0], soft[0]);
    for (size_t i = 0; i < words; i += ssk_divide_up(words, 2 * SSK_GROUP)) {
        expect_plain_results(with, i, decided[0], soft[0]);
    }
    const uint32_t zeros[MOST_WORDS] = {0};
    for (ssk_simd simd = 0; simd <= SSK_SIMD_AVX512 && ssk_simd_available(simd); simd++) {
        search(with, simd, simd == SSK_SIMD_AVX2 ? zeros : with->sent, decided[1], soft[1]);
        ck_assert_mem_eq(decided[0], decided[1], words * sizeof **decided);
        ck_assert_mem_eq(soft[0], soft[1], words * with->codebook.scheme.bits * sizeof **soft);
    }
}

START_TEST(the_search_gives_the_plain_decisions_and_soft_values)
{
    const size_t index = (size_t)_i / 2;
    ssk_format format = format_of(cases[index].scheme, cases[index].order, 1);
    format.constellation = cases[index].constellation;
    format.nt = cases[index].nt;
    format.active = cases[index].active;
    format.mapping = _i % 2 ? SSK_MAPPING_NATURAL : SSK_MAPPING_GRAY;
    trial with = {.stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = (uint64_t)_i})};
    ck_ok(ssk_codebook_init(&with.codebook, &format, cases[index].nr, &test_error));
    const size_t room = SSK_GROUP + SSK_MAX(ssk_search_room(&with.codebook, MOST_WORDS),
                                            ssk_ml_room(&with.codebook.scheme, MOST_WORDS));
    with.batch =
        (ssk_received_batch){.codebook = &with.codebook,
                             .y = with.y,
                             .scratch = ssk_align_floats(test_keep(calloc(room, sizeof(float))))};
    for (size_t round = 0; round < SSK_COUNT(rounds); round++) {
        with.batch.words = round == 2 ? MOST_WORDS : 2 * SSK_GROUP;
        draw_batch(&with, rounds[round]);
        with.takes_tree = with.codebook.tree != NULL;
        expect_right_search(&with);
        if (with.takes_tree && round == (size_t)_i % SSK_COUNT(rounds)) {
            with.takes_tree = false;
            expect_right_search(&with);
        }
    }
    ssk_codebook_free(&with.codebook);
}
END_TEST

static const struct {
    ssk_scheme scheme;
    ssk_constellation constellation;
    size_t order;
    size_t nt;
    size_t pilots;
    ssk_code code;
    double snr_db;
} links[] = {
    {SSK_SCHEME_SM, QAM, 64, 4, 3, SSK_CODE_NONE, 21},
    {SSK_SCHEME_SM, PSK, 32, 2, SSK_PERFECT, SSK_CODE_CONV, 5},
    {SSK_SCHEME_GSM, QAM, 16, 4, SSK_PERFECT, SSK_CODE_NONE, 17},
    {SSK_SCHEME_QSM, QAM, 64, 2, 3, SSK_CODE_CONV, 9},
    {SSK_SCHEME_VBLAST, QAM, 16, 3, 3, SSK_CODE_NONE, 21},
};

/* With an interferer, Doppler and correlation at both ends. */
START_TEST(block_agrees_with_symbol_on_every_instruction_set)
{
    ssk_format format = format_of(links[_i].scheme, links[_i].order, links[_i].pilots);
    format.constellation = links[_i].constellation;
    format.nt = links[_i].nt;
    format.code = links[_i].code;
    ssk_measure_config config = link_of(format, 4, links[_i].snr_db, 24, 6000);
    config.link.fading.rho_tx = 0.4;
    config.link.fading.rho_rx = 0.5;
    config.motion = (ssk_motion){.continuous = true, .doppler = 2e-4};
    config.has_interferer = true;
    config.sir_db = config.snr_db + 2;
    config.interferer_offset = 3.4;
    const ssk_measurement block = measure(config, SSK_FIDELITY_BLOCK);
    const ssk_measurement symbol = measure(config, SSK_FIDELITY_SYMBOL);
    ck_near(symbol.per.value, 0.5, 0.4);
    ck_agree(block.per, symbol.per);
    ck_agree(block.ber, symbol.ber);
    config.packets = 300;
    expect_same_counts_everywhere(config, SSK_FIDELITY_BLOCK);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_search_gives_the_plain_decisions_and_soft_values, 0,
                        2 * SSK_COUNT(cases));
    tcase_add_loop_test(tests, block_agrees_with_symbol_on_every_instruction_set, 0,
                        SSK_COUNT(links));
}
