/* The shortcuts of `block` at a large array, against their definitions and against `symbol`. */
#include "phy/links.h"

#include "link/link_state.h"

#include <ssk/core/gaussian.h>

#define MOST_VALUES (2 * 24 * 5 + SSK_PADDING)

static void draw(ssk_stream *stream, float *values)
{
    for (size_t i = 0; i < MOST_VALUES; i++) {
        values[i] = (float)ssk_gaussian_draw(stream);
    }
}

/* h_t* g_s, for columns of two channels. */
static double complex product(const float *h, size_t nt, size_t t, const float *g, size_t ns,
                              size_t s, size_t rows)
{
    double complex sum = 0;
    for (size_t row = 0; row < rows; row += 2) {
        sum += CMPLX(h[row * nt + t], -h[(row + 1) * nt + t]) *
               CMPLX(g[row * ns + s], g[(row + 1) * ns + s]);
    }
    return sum;
}

/* A detector sees y only through h_hat* y, so these products must stay as they are. In turn the
 * estimate's columns are independent, nearly alike, and the same. Where they are nearly alike, it
 * is their small difference that decides. */
START_TEST(coordinates_keep_every_product_with_the_estimate)
{
    const ssk_subspace_shape shape = {23 + _i % 2, 1 + _i % 5, 1, _i / 10 % 2};
    const float spread = (float[]){1, 1e-3F, 0}[_i / 20];
    const size_t nt = shape.nt;
    const size_t ns = _i % 3 ? nt : 3;
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = (uint64_t)_i});
    float h_hat[MOST_VALUES];
    float g[MOST_VALUES];
    draw(&stream, h_hat);
    draw(&stream, g);
    for (size_t i = 0; i < 2 * shape.nr * nt; i++) {
        h_hat[i] = i % nt ? h_hat[i - i % nt] + spread * h_hat[i] : h_hat[i];
    }
    float small[SSK_SIMD_COUNT][2][MOST_VALUES] = {{{0}}};
    for (ssk_simd simd = 0; simd < SSK_SIMD_COUNT && ssk_simd_available(simd); simd++) {
        ssk_subspace subspace = {0};
        ck_ok(ssk_subspace_prepare(&subspace, &shape, 5, simd, &test_error));
        ssk_subspace_span(&subspace, (const float *[]){h_hat}, (float *[]){small[simd][0]});
        ssk_subspace_project(&subspace, g, ns, small[simd][1]);
        ssk_subspace_free(&subspace);
        for (size_t i = 0; i < MOST_VALUES; i++) {
            ck_that(small[simd][0][i] == small[0][0][i] && small[simd][1][i] == small[0][1][i]);
        }
    }
    const size_t rows = ssk_subspace_rows(&shape);
    for (size_t s = 0; s < ns; s++) {
        double complex misses[5];
        for (size_t t = 0; t < nt; t++) {
            misses[t] = product(small[0][0], nt, t, small[0][1], ns, s, rows) -
                        product(h_hat, nt, t, g, ns, s, 2 * shape.nr);
            misses[t] = shape.is_real ? creal(misses[t]) : misses[t];
            ck_near(cabs(misses[t]), 0, 1e-4);
            ck_near(cabs(misses[t] - misses[0]), 0, 1e-4 * spread + 1e-5);
        }
        ck_that(creal(product(small[0][1], ns, s, small[0][1], ns, s, rows)) <=
                creal(product(g, ns, s, g, ns, s, 2 * shape.nr)));
    }
}
END_TEST

enum {
    INTERFERER = 1,  /* Of the same format, 3.4 symbols late. */
    STRANGER = 2,    /* Of another scheme, with random pilots. It starts early and ends early. */
    FOREIGN = 4,     /* A burst of noise. */
    DOPPLER = 8,     /* The channels move. */
    CORRELATED = 16, /* At both ends, with a line of sight. */
    PERFECT = 32,
    LMMSE = 64,
    OFFSET = 128,
    CODED = 256,
    THINNED = 512, /* Frames so long and slow that thinning is tried. */
};

static const struct {
    ssk_scheme scheme;
    unsigned with;
    size_t size;
    double snr_db;
} cases[] = {
    {SSK_SCHEME_SSK, 0, 4, -4},
    {SSK_SCHEME_SSK, INTERFERER | DOPPLER | CORRELATED, 4, 3},
    {SSK_SCHEME_SSK, STRANGER | FOREIGN, 2, -3},
    {SSK_SCHEME_SSK, INTERFERER | CODED | CORRELATED, 4, -2},
    {SSK_SCHEME_SSK, DOPPLER | PERFECT | INTERFERER, 4, -5},
    {SSK_SCHEME_SSK, DOPPLER | LMMSE | STRANGER | CORRELATED, 2, -1},
    {SSK_SCHEME_TOSD, INTERFERER | DOPPLER, 4, -4},
    {SSK_SCHEME_QAM, INTERFERER | CORRELATED | DOPPLER, 16, 8},
    {SSK_SCHEME_QAM, OFFSET | PERFECT | STRANGER, 4, -5},
    {SSK_SCHEME_QAM, INTERFERER | OFFSET, 2, -7},
    {SSK_SCHEME_QAM, CODED | DOPPLER | LMMSE | INTERFERER, 16, -5},
    {SSK_SCHEME_ALAMOUTI, INTERFERER | DOPPLER | CORRELATED, 4, 0},
    {SSK_SCHEME_ALAMOUTI, CODED | STRANGER, 4, -7},
    {SSK_SCHEME_SM, INTERFERER | DOPPLER | CORRELATED, 4, 3},
    {SSK_SCHEME_GSSK, STRANGER, 5, 0},
    {SSK_SCHEME_QSM, CODED | LMMSE | CORRELATED, 4, -1},
    {SSK_SCHEME_VBLAST, INTERFERER | FOREIGN, 2, -3},
    {SSK_SCHEME_SSK, THINNED | INTERFERER | DOPPLER, 4, 0},
    {SSK_SCHEME_SSK, THINNED | LMMSE | DOPPLER, 2, -1},
    {SSK_SCHEME_QAM, THINNED | STRANGER | OFFSET, 4, -1},
    {SSK_SCHEME_ALAMOUTI, THINNED | DOPPLER | CORRELATED, 4, 1},
};

typedef struct scene {
    ssk_link_config config;
    ssk_format formats[2];
    ssk_signal others[3];
    ssk_reception reception;
} scene;

static void add_signals(scene *made, unsigned with)
{
    const ssk_signal frame = made->reception.frame;
    ssk_signal *other = made->others;
    if (with & INTERFERER) {
        *other = frame;
        other->sender = 1;
        other->start = 3.4;
        other++->snr_lin /= 3;
    }
    if (with & STRANGER) {
        *other = frame;
        other->format = &made->formats[1];
        other->sender = 2;
        other->start = -7;
        other++->snr_lin /= 2;
    }
    if (with & FOREIGN) {
        *other++ = (ssk_signal){.snr_lin = 1, .start = 20.5, .length = 50};
    }
    made->reception.interferers = made->others;
    made->reception.interferer_count = (size_t)(other - made->others);
}

static scene *scene_of(int index)
{
    const unsigned with = cases[index].with;
    scene *made = test_keep(calloc(1, sizeof *made));
    made->formats[0] =
        format_of(cases[index].scheme, cases[index].size, with & PERFECT ? SSK_PERFECT : 2);
    made->formats[0].order = cases[index].scheme == SSK_SCHEME_GSSK ? 2 : cases[index].size;
    made->formats[0].block_symbols = 48;
    made->formats[0].pilot_ratio = 2;
    made->formats[0].code = with & CODED ? SSK_CODE_CONV : SSK_CODE_NONE;
    made->formats[1] = format_of(SSK_SCHEME_SM, 8, 1);
    made->formats[1].block_symbols = 10;
    made->formats[1].pilot_sequence = SSK_PILOTS_RANDOM;
    made->config = ssk_link_defaults();
    made->config.nr = 16;
    made->config.estimator = with & LMMSE ? SSK_ESTIMATOR_LMMSE : SSK_ESTIMATOR_LS;
    made->config.frequency_offset = with & OFFSET ? 5e-4 : 0;
    if (with & CORRELATED) {
        made->config.fading.model = SSK_FADING_RICIAN;
        made->config.fading.rice_k = 0.5;
        made->config.fading.rho_tx = 0.5;
        made->config.fading.rho_rx = 0.7;
    }
    made->reception.frame = (ssk_signal){.format = made->formats,
                                         .bytes = 24,
                                         .snr_lin = ssk_db_to_lin(cases[index].snr_db),
                                         .motion = {.continuous = with & DOPPLER, .doppler = 4e-4}};
    if (with & THINNED) {
        made->formats[0].block_symbols = SSK_ONE_BLOCK;
        made->config.frequency_offset /= 50;
        made->reception.frame.motion.doppler /= 50;
        made->reception.frame.bytes = 200;
    }
    add_signals(made, with);
    return made;
}

static ssk_link *link_at(const scene *signals, ssk_fidelity fidelity)
{
    ssk_link_config config = signals->config;
    config.fidelity = fidelity;
    ssk_link *link = open_link(config);
    link->chain.demodulator.estimation_error.wanted = true;
    return link;
}

static double wrong_bits(ssk_link *link, scene *signals, uint64_t packet)
{
    ssk_outcome outcome;
    signals->reception.seed.seed = packet;
    ck_ok(ssk_link_receive(link, &signals->reception, &outcome, &test_error));
    return (double)outcome.bit_errors;
}

/* Both meet the same channels, so the packets are compared in pairs. The standard error is at most
 * 4 % of the count, and mostly 1 %. */
START_TEST(the_small_array_makes_the_errors_of_the_large_one)
{
    scene *signals = scene_of(_i);
    ssk_link *block = link_at(signals, SSK_FIDELITY_BLOCK);
    ssk_link *symbol = link_at(signals, SSK_FIDELITY_SYMBOL);
    double total = 0;
    double difference = 0;
    double squares = 0;
    for (uint64_t packet = 0; packet < 4000; packet++) {
        const double expected = wrong_bits(symbol, signals, packet);
        const double more = wrong_bits(block, signals, packet) - expected;
        ck_that(ssk_chain_projects(&block->chain));
        total += expected;
        difference += more;
        squares += more * more;
    }
    ck_near(difference, 0, 4 * sqrt(squares));
    ck_that(sqrt(squares) < 0.04 * total);
    ssk_link_destroy(block);
    ssk_link_destroy(symbol);
}
END_TEST

/* Without noise, only the interferers and the motion spoil the estimate, and they are the same. */
START_TEST(the_drawn_estimate_has_the_contamination_of_the_pilots)
{
    scene *signals = scene_of(_i / 2);
    signals->config.estimator = SSK_ESTIMATOR_LS;
    signals->formats[0].pilots = _i % 4 ? 3 : 20;
    signals->formats[0].code = SSK_CODE_NONE;
    signals->formats[0].pilot_sequence = _i % 2 ? SSK_PILOTS_RANDOM : SSK_PILOTS_SHARED;
    signals->config.nr = _i % 3 ? 16 : 3;
    signals->reception.frame.snr_lin = 1e12;
    add_signals(signals, INTERFERER | STRANGER);
    ssk_link *links[] = {link_at(signals, SSK_FIDELITY_BLOCK),
                         link_at(signals, SSK_FIDELITY_SYMBOL)};
    for (uint64_t packet = 0; packet < 10; packet++) {
        wrong_bits(links[0], signals, packet);
        wrong_bits(links[1], signals, packet);
        ck_near(links[0]->chain.demodulator.estimation_error.sum /
                    links[1]->chain.demodulator.estimation_error.sum,
                1, 1e-4);
    }
    ssk_link_destroy(links[0]);
    ssk_link_destroy(links[1]);
}
END_TEST

/* A link keeps its stages ready for the last array, which must not show in a result. */
START_TEST(a_frame_does_not_depend_on_those_before)
{
    scene *scenes[] = {scene_of(0), scene_of(2), scene_of(12), scene_of(13), scene_of(4)};
    scenes[3]->formats[0].block_symbols = SSK_ONE_BLOCK;
    scenes[3]->reception.frame.motion.continuous = false;
    ssk_link *used = link_at(scenes[0], SSK_FIDELITY_BLOCK);
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    for (uint64_t packet = 0; packet < 600; packet++) {
        scene *signals = scenes[packet / 12 % SSK_COUNT(scenes)];
        signals->reception.frame.bytes = 1 + ssk_stream_below(&stream, 300);
        signals->reception.interferer_count = signals == scenes[1] ? packet % 3 : 0;
        signals->reception.frame.snr_lin = packet % 2 ? 0.2 : 2;
        ssk_link *fresh = link_at(scenes[0], SSK_FIDELITY_BLOCK);
        ck_that(wrong_bits(used, signals, packet) == wrong_bits(fresh, signals, packet));
        ck_that(ssk_chain_projects(&used->chain) == ssk_chain_projects(&fresh->chain));
        ssk_link_destroy(fresh);
    }
    ssk_link_destroy(used);
}
END_TEST

START_TEST(threads_and_instruction_sets_change_nothing)
{
    ssk_measure_config config = link_of(scene_of(_i)->formats[0], 20, cases[_i].snr_db, 24, 300);
    config.has_interferer = true;
    config.sir_db = 5;
    config.interferer_offset = 1.3;
    config.motion = (ssk_motion){.continuous = _i % 2, .doppler = 4e-4};
    expect_same_counts_everywhere(config, SSK_FIDELITY_BLOCK);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, coordinates_keep_every_product_with_the_estimate, 0, 60);
    add_long_loop(tests, the_small_array_makes_the_errors_of_the_large_one, SSK_COUNT(cases), 4);
    tcase_add_loop_test(tests, the_drawn_estimate_has_the_contamination_of_the_pilots, 0,
                        2 * SSK_COUNT(cases));
    tcase_add_test(tests, a_frame_does_not_depend_on_those_before);
    tcase_add_loop_test(tests, threads_and_instruction_sets_change_nothing, 0, SSK_COUNT(cases));
}
