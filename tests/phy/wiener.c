/* The Wiener filter in its eigenbases, against the textbook's E[h y*] E[y y*]^-1 y over all paths
 * and pilots at once. */
#include "phy/links.h"

#include "cholesky.h"
#include "estimator/wiener.h"
#include "product.h"

#include <ssk/core/gaussian.h>

#include <string.h>

enum {
    NR = 3,
    NT = 3,
    PATHS = NR * NT,
    SIZE = 2 * PATHS,
    PILOTS = 2,
    PERIOD = 16,
    PREAMBLE = 3,
    BLOCKS = 5,
    SAMPLES = 6,
    LAWS = 12,
    MOST = PATHS * PILOTS * BLOCKS
};

static const ssk_complex turning[PATHS] = {{1, 0},       {0.3, 0.4}, {-0.2, 0.1},
                                           {0.3, -0.4},  {1, 0},     {0.1, -0.5},
                                           {-0.2, -0.1}, {0.1, 0.5}, {1, 0}};
static const ssk_complex powers[PATHS] = {{1, 0},   {0.2, 0}, {3, 0}, {0.5, 0}, {0, 0},
                                          {1.5, 0}, {0.1, 0}, {2, 0}, {0.7, 0}};

static double normal(ssk_stream *stream)
{
    return ssk_gaussian_draw(stream);
}

/* Each way in which paths fall into groups. */
static ssk_fading fading_of(int law)
{
    static ssk_complex samples[SAMPLES * PATHS];
    const ssk_matrices correlation = {turning, 1, 3, 3};
    ssk_fading fading = ssk_fading_defaults();
    fading.normalize = false;
    fading.rho_tx = (double[LAWS]){0, 0.5, 0, -0.8, 0, 1, 0, 0.6, 0, 0.6, 0.5}[law];
    fading.rho_rx = (double[LAWS]){0, 0, 0.7, 0.9, 0, 0, 0, 0, -0.5, 0.5, 1}[law];
    if (law == 4) {
        fading.tx_correlation = correlation;
    }
    if (law == 4 || law == 5) {
        fading.rx_correlation = correlation;
    }
    if (law >= 6 && law <= 9) {
        fading.path_powers = (ssk_matrices){powers, 1, NR, NT};
    }
    if (law % 2 == 0 && law != 6) {
        fading.model = SSK_FADING_RICIAN;
        fading.rice_k = 2;
        fading.departure_deg = 25;
        fading.arrival_deg = -40;
    }
    if (law == 11) {
        ssk_stream stream = ssk_stream_open((ssk_seed){2, 0}, (ssk_key){0});
        for (size_t i = 0; i < SSK_COUNT(samples); i++) {
            samples[i].re = normal(&stream);
            samples[i].im = normal(&stream);
        }
        fading.model = SSK_FADING_SAMPLES;
        fading.channels = (ssk_matrices){samples, SAMPLES, NR, NT};
    }
    return fading;
}

static double complex value_of(ssk_complex value)
{
    return value.re + I * value.im;
}

static double complex end_correlation(const ssk_matrices *given, double rho, int i, int j)
{
    return given->values ? value_of(given->values[3 * i + j]) : pow(rho, abs(i - j));
}

typedef struct place {
    int path; /* r NT + t */
    double symbol;
} place;

typedef struct model {
    ssk_fading fading;
    ssk_wiener_span span;
    double sight_doppler;
    double noise;
} model;

/* E[h_a conj h_b], from the settings as the manual defines them. */
static double complex moment(const model *of, place a, place b)
{
    const ssk_fading *fading = &of->fading;
    const double lag = 2 * M_PI * (a.symbol - b.symbol);
    const double in_time = j0(lag * (of->span.doppler - of->span.receiver_doppler)) *
                           j0(lag * of->span.receiver_doppler);
    double complex sum = 0;
    if (fading->model == SSK_FADING_SAMPLES) {
        for (const ssk_complex *h = fading->channels.values;
             h < fading->channels.values + SAMPLES * PATHS; h += PATHS) {
            sum += value_of(h[a.path]) * conj(value_of(h[b.path])) / SAMPLES;
        }
        return sum * in_time;
    }
    const double k = fading->model == SSK_FADING_RICIAN ? fading->rice_k : 0;
    const int rows_apart = a.path / NT - b.path / NT;
    const double phase =
        M_PI * (rows_apart * sin(fading->arrival_deg * M_PI / 180) +
                (a.path % NT - b.path % NT) * sin(fading->departure_deg * M_PI / 180));
    sum = end_correlation(&fading->rx_correlation, fading->rho_rx, a.path / NT, b.path / NT) *
              end_correlation(&fading->tx_correlation, fading->rho_tx, a.path % NT, b.path % NT) *
              in_time +
          k * cexp(I * (phase + lag * of->sight_doppler));
    return sum / (k + 1) *
           (fading->path_powers.values ? sqrt(powers[a.path].re * powers[b.path].re) : 1);
}

static size_t real_part_of(int path)
{
    return path / NT * 2 * NT + path % NT;
}

/* The pilots within the span. */
typedef struct textbook {
    size_t count;
    place places[MOST];
    double complex lower[MOST * MOST]; /* Cholesky's factor L of E[y y*]. */
    double complex whitened[MOST];     /* L^-1 y */
} textbook;

static void solve_textbook(const model *of, const float *y, textbook *book)
{
    book->count = 0;
    for (int pilot = 0; pilot < BLOCKS * PILOTS; pilot++) {
        for (int path = 0; path < PATHS; path++) {
            const size_t symbol =
                PREAMBLE + pilot / PILOTS * PERIOD + path % NT * PILOTS + pilot % PILOTS;
            const float *value = y + pilot * SIZE + real_part_of(path);
            if (symbol >= of->span.from && symbol < of->span.to) {
                book->places[book->count] = (place){path, (double)symbol};
                book->whitened[book->count++] = value[0] + I * value[NT];
            }
        }
    }
    const size_t n = book->count;
    for (size_t i = 0; i < n * n; i++) {
        book->lower[i] =
            moment(of, book->places[i / n], book->places[i % n]) + (i / n == i % n ? of->noise : 0);
    }
    ssk_cholesky(book->lower, n, n);
    ssk_solve_lower(book->lower, n, book->whitened);
}

/* Holds an estimate against the textbook's, and returns that one's error, summed over the paths. */
static double check_estimate(const model *of, const textbook *book, double symbol,
                             const float *h_hat)
{
    double error = 0;
    for (int path = 0; path < PATHS; path++) {
        const place at = {path, symbol};
        double complex weights[MOST];
        for (size_t i = 0; i < book->count; i++) {
            weights[i] = moment(of, book->places[i], at);
        }
        ssk_solve_lower(book->lower, book->count, weights);
        double complex expected = 0;
        error += creal(moment(of, at, at));
        for (size_t i = 0; i < book->count; i++) {
            expected += conj(weights[i]) * book->whitened[i];
            error -= ssk_norm(weights[i]);
        }
        const float *value = h_hat + real_part_of(path);
        ck_near(cabs(value[0] + I * value[NT] - expected), 0, 1e-5 * (1 + cabs(expected)));
    }
    return error;
}

/* A frozen channel, a whole frame, and a window that cuts two bursts. The filter is linear, so any
 * pilots will do. */
START_TEST(the_filter_is_the_textbooks)
{
    const int motion = _i / LAWS;
    ssk_fading_law law = {0};
    ssk_path_groups groups = {0};
    model of = {fading_of(_i % LAWS),
                {&law, &groups, PILOTS, PREAMBLE, PERIOD, motion == 2 ? 22 : 0,
                 motion == 2 ? 70 : 83, motion * 0.004, motion == 2 ? 0.003 : 0, 83},
                -0.002 * motion,
                0};
    ck_ok(ssk_fading_law_init(&law, &of.fading, NR, NT, &test_error));
    ck_ok(ssk_path_groups_init(&groups, &law, &test_error));
    float y[BLOCKS * PILOTS * SIZE];
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    ssk_stream_normals(&stream, SSK_SIMD_SCALAR, y, SSK_COUNT(y));

    ssk_wiener_windows windows = {0};
    ssk_wiener wiener = {.sight_doppler = of.sight_doppler};
    const ssk_wiener_window *window = NULL;
    ck_ok(ssk_wiener_windows_find(&windows, &of.span, &window, &test_error));
    ck_ok(ssk_wiener_reserve(&wiener, window, &test_error));
    for (int snr_db = 0; snr_db <= 30; snr_db += 30) {
        static textbook book;
        wiener.noise = of.noise = ssk_db_to_lin(-snr_db);
        solve_textbook(&of, y, &book);
        ssk_wiener_open(&wiener, &of.span, window);
        ssk_wiener_filter(&wiener, (ssk_wiener_pilots){y, SIZE, 1});
        const double information = of.noise + wiener.sight_energy;
        ssk_wiener_solve(&wiener, wiener.sight_sum / information);
        float h_hats[SSK_CORNERS_AT_ONCE * SIZE];
        ssk_wiener_estimate(&wiener, (ssk_even_times){25, 13, SSK_CORNERS_AT_ONCE}, h_hats);
        for (size_t i = 0; i < SSK_CORNERS_AT_ONCE; i++) {
            const double symbol = 25 + 13 * (double)i;
            const double error = check_estimate(&of, &book, symbol, h_hats + i * SIZE);
            ck_near(of.noise * ssk_wiener_error(&wiener, information, symbol), error, 1e-6 * error);
        }
        if (motion == 0) {
            ssk_wiener_steady_estimate(&wiener, wiener.sight_sum / information, h_hats);
            check_estimate(&of, &book, 0, h_hats);
        }
    }
    ssk_wiener_free(&wiener);
    ssk_wiener_windows_clear(&windows);
    ssk_fading_law_free(&law);
}
END_TEST

/* In block fading, in the slow channel of nodes at rest with 1024 paths, and in a fast one. */
START_TEST(correlated_arrays_keep_to_their_theory)
{
    const int motion = _i / 3;
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_SSK, motion == 1 ? 16 : 8, 2), motion == 1 ? 64 : 6,
                40 * (_i % 3), 64, motion == 1 ? 40 : 400);
    config.format.block_symbols = 32;
    config.link.estimator = SSK_ESTIMATOR_LMMSE;
    config.link.fading.rho_tx = 0.5;
    config.link.fading.rho_rx = 0.7;
    config.motion = (ssk_motion){.continuous = motion > 0, .doppler = motion == 2 ? 2e-3 : 6.7e-6};
    const ssk_measurement result = measure(config, SSK_FIDELITY_BLOCK);
    /* Each packet has an independent error on every path, of which a third count fully. The
     * channel's segments add up to 1 %. */
    const double errors = (double)(config.packets * config.format.nt * config.link.nr) / 3;
    ck_near(result.mse / result.mse_theory, 1, 4 / sqrt(errors) + 0.01);
    config.packets = 8;
    config.snr_db = -5;
    expect_same_counts_everywhere(config, SSK_FIDELITY_BLOCK);
}
END_TEST

/* A receiver keeps the windows that it has met. Frames of other sizes and speeds come between. */
START_TEST(a_frame_does_not_depend_on_those_before)
{
    ssk_link_config config = ssk_link_defaults();
    config.estimator = SSK_ESTIMATOR_LMMSE;
    config.fading = fading_of(10);
    ssk_format format = format_of(SSK_SCHEME_SSK, 2, 1);
    format.block_symbols = 14;
    ssk_link *busy = open_link(config);
    for (uint64_t id = 0; id < 36; id++) {
        const ssk_motion motion = {.continuous = id % 4 > 0, .doppler = 0.015 * (double)(id % 4)};
        const ssk_reception reception = {.frame = {.format = &format,
                                                   .bytes = 20 + 30 * (id % 3),
                                                   .snr_lin = id % 5 ? 3 : 1e4,
                                                   .id = id,
                                                   .motion = motion}};
        ssk_link *fresh = open_link(config);
        ssk_outcome outcomes[2];
        ck_ok(ssk_link_receive(busy, &reception, &outcomes[0], &test_error));
        ck_ok(ssk_link_receive(fresh, &reception, &outcomes[1], &test_error));
        ck_that(outcomes[0].bit_errors == outcomes[1].bit_errors);
        ssk_link_destroy(fresh);
    }
    ssk_link_destroy(busy);
}
END_TEST

/* At every width, with partial tiles, and tall enough to go by panels. Nothing else is written. */
START_TEST(a_product_is_the_plain_sum)
{
    enum {
        STEP = 150
    };
    static double left[STEP * STEP];
    static float left_floats[STEP * STEP];
    static double right[STEP * STEP];
    static double result[STEP * STEP];
    ssk_stream stream = ssk_stream_open((ssk_seed){3, 0}, (ssk_key){0});
    for (size_t i = 0; i < SSK_COUNT(left); i++) {
        left[i] = left_floats[i] = (float)normal(&stream);
        right[i] = normal(&stream);
    }
    static const size_t shapes[][3] = {{1, 1, 1},  {5, 0, 3},     {7, 9, 13},
                                       {4, 3, 24}, {35, 140, 41}, {2, 70, 99}};
    const size_t *shape = shapes[_i / 2];
    const ssk_left_factor factor = _i % 2 ? (ssk_left_factor){NULL, 1, STEP, left_floats}
                                          : (ssk_left_factor){left, STEP, 1, NULL};
    for (ssk_simd simd = 0; simd <= SSK_SIMD_AVX512 && ssk_simd_available(simd); simd++) {
        memcpy(result, right, sizeof result);
        ssk_multiply(
            simd, &(ssk_product){shape[0], shape[1], shape[2], factor, right, STEP, result, STEP});
        for (size_t i = 0; i < SSK_COUNT(result); i++) {
            const bool inside = i / STEP < shape[0] && i % STEP < shape[2];
            double sum = inside ? 0 : right[i];
            for (size_t k = 0; inside && k < shape[1]; k++) {
                sum += left[i / STEP * factor.row_step + k * factor.column_step] *
                       right[k * STEP + i % STEP];
            }
            ck_that(result[i] == sum);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_filter_is_the_textbooks, 0, 3 * LAWS);
    add_long_loop(tests, correlated_arrays_keep_to_their_theory, 9, 4);
    tcase_add_test(tests, a_frame_does_not_depend_on_those_before);
    tcase_add_loop_test(tests, a_product_is_the_plain_sum, 0, 12);
}
