/* The channels of a frame's blocks, several of which may come from one stream, and its segments. */
#include "phy/links.h"

#include "channel/process.h"
#include "frame/layout.h"

#include <string.h>

enum {
    BLOCKS = 37,
    MOST_VALUES = 2 * 3 * 16
};

static const size_t sizes[][2] = {{1, 2}, {2, 4}, {3, 4}, {2, 8}, {3, 16}}; /* nr and nt */

typedef struct drawn {
    float h[BLOCKS][MOST_VALUES];
    float spare[BLOCKS][MOST_VALUES];
} drawn;

/* Visits the blocks of a frame that has so many, `stride` apart. */
static void draw(const size_t *size, uint64_t id, size_t blocks, size_t stride, bool with_spare,
                 drawn *out)
{
    const ssk_fading rayleigh = ssk_fading_defaults();
    const ssk_reception reception = {.seed = {1, 0}, .frame.id = id};
    const ssk_layout layout = {.blocks = blocks, .block_data = 10, .symbols = 10 * blocks};
    const size_t bytes = 2 * size[0] * size[1] * sizeof(float);
    ssk_channel_process process = {.offers_spare_normals = with_spare};
    ck_ok(ssk_channel_process_init(&process, &rayleigh, size[0], size[1], &test_error));
    ck_ok(ssk_channel_process_follow(&process, &reception, &reception.frame, &layout, &test_error));
    for (size_t i = 0; i < blocks; i++) {
        const size_t block = i * stride % blocks;
        memcpy(out->h[block], ssk_channel_process_seek(&process, 10 * block)->h, bytes);
        if (with_spare) {
            memcpy(out->spare[block], process.spare_normals, bytes);
        }
    }
    ssk_channel_process_free(&process);
}

/* So all fidelities and sweep points meet the same channels. */
START_TEST(a_block_has_one_channel_whatever_else_is_drawn)
{
    static drawn whole;
    static drawn other;
    draw(sizes[_i], 0, BLOCKS, 1, true, &whole);
    for (size_t blocks = 1; blocks <= BLOCKS; blocks++) {
        /* 41 is prime, so this stride visits every block. */
        draw(sizes[_i], 0, blocks, 41, blocks % 2, &other);
        for (size_t at = 0; at < blocks * MOST_VALUES; at++) {
            ck_that(other.h[at / MOST_VALUES][at % MOST_VALUES] ==
                    whole.h[at / MOST_VALUES][at % MOST_VALUES]);
        }
    }
}
END_TEST

/* The sum of n independent standard normals has the variance n. A value that was used twice would
 * add to that. */
START_TEST(channels_and_spare_normals_are_all_independent)
{
    enum {
        FRAMES = 4000
    };
    static drawn frame;
    const size_t values = 2 * sizes[_i][0] * sizes[_i][1];
    double squares = 0;
    for (uint64_t id = 0; id < FRAMES; id++) {
        draw(sizes[_i], id, BLOCKS, 1, true, &frame);
        double sum = 0;
        for (size_t at = 0; at < BLOCKS * values; at++) {
            sum +=
                M_SQRT2 * frame.h[at / values][at % values] + frame.spare[at / values][at % values];
        }
        squares += sum * sum / (double)(values * 2 * BLOCKS);
    }
    ck_near(squares / FRAMES, 1, 4 * sqrt(2.0 / FRAMES));
}
END_TEST

/* E exp(-s |h|^2) = (1 + s / m)^-m weighs deep fades and peaks in turn, and the same law gives its
 * variance. A uniform phase that is independent of the power leaves h and h^2 without a mean. */
START_TEST(nakagami_paths_have_their_law)
{
    enum {
        NR = 7,
        NT = 11,
        BLOCK_COUNT = 5000,
        PATHS = BLOCK_COUNT * NR * NT
    };
    const double m = (double[]){0.5, 1, 2.5, 1000}[_i];
    const double rates[] = {0.2, 2, 20 / m};
    ssk_fading fading = ssk_fading_defaults();
    fading.model = SSK_FADING_NAKAGAMI;
    fading.nakagami_m = m;
    const ssk_reception reception = {.seed = {1, 0}};
    const ssk_layout layout = {.blocks = BLOCK_COUNT, .block_data = 1, .symbols = BLOCK_COUNT};
    ssk_channel_process process = {0};
    ck_ok(ssk_channel_process_init(&process, &fading, NR, NT, &test_error));
    ck_ok(ssk_channel_process_follow(&process, &reception, &reception.frame, &layout, &test_error));
    double means[SSK_COUNT(rates)] = {0};
    double complex moments[2] = {0};
    for (size_t path = 0; path < PATHS; path++) {
        const float *re = ssk_channel_process_seek(&process, path / (NR * NT))->h +
                          path / NT % NR * 2 * NT + path % NT;
        const double complex h = CMPLX(re[0], re[NT]);
        for (size_t i = 0; i < SSK_COUNT(rates); i++) {
            means[i] += exp(-rates[i] * ssk_norm(h)) / PATHS;
        }
        moments[0] += h / PATHS;
        moments[1] += h * h / PATHS;
    }
    for (size_t i = 0; i < SSK_COUNT(rates); i++) {
        const double mean = pow(1 + rates[i] / m, -m);
        ck_near(means[i], mean, 4 * sqrt((pow(1 + 2 * rates[i] / m, -m) - mean * mean) / PATHS));
    }
    ck_near(cabs(moments[0]), 0, 4 / sqrt(PATHS));
    ck_near(cabs(moments[1]), 0, 4 * sqrt((1 + 1 / m) / PATHS));
    ssk_channel_process_free(&process);
}
END_TEST

/* The paths' correlations with two of them, along rows of more than one group of four antennas. */
START_TEST(exponential_correlation_holds_across_an_array)
{
    enum {
        NR = 3,
        NT = 35,
        BLOCK_COUNT = 20000
    };
    ssk_fading fading = ssk_fading_defaults();
    fading.rho_tx = -0.8;
    fading.rho_rx = 0.6;
    const ssk_reception reception = {.seed = {1, 0}};
    const ssk_layout layout = {.blocks = BLOCK_COUNT, .block_data = 1, .symbols = BLOCK_COUNT};
    ssk_channel_process process = {0};
    ck_ok(ssk_channel_process_init(&process, &fading, NR, NT, &test_error));
    ck_ok(ssk_channel_process_follow(&process, &reception, &reception.frame, &layout, &test_error));
    const int antenna = _i ? NT - 3 : 2;
    double sums[NR * NT] = {0};
    for (size_t block = 0; block < BLOCK_COUNT; block++) {
        const float *h = ssk_channel_process_seek(&process, block)->h;
        for (int path = 0; path < NR * NT; path++) {
            const float *other = h + path / NT * 2 * NT + path % NT;
            sums[path] += (h[antenna] * other[0] + h[NT + antenna] * other[NT]) / BLOCK_COUNT;
        }
    }
    for (int path = 0; path < NR * NT; path++) {
        const int receiver = path / NT;
        const double expected = pow(0.6, receiver) * pow(-0.8, abs(path % NT - antenna));
        ck_near(sums[path], expected, 4.5 * sqrt((1 + expected * expected) / 2 / BLOCK_COUNT));
    }
    ssk_channel_process_free(&process);
}
END_TEST

/* A moving channel's corners are read a few at a time, and kept for a while. This signal passes
 * into the next window, and has more segments than are kept. In Rayleigh fading it has many rays.
 */
START_TEST(a_segment_is_the_same_in_any_order_of_visits)
{
    enum {
        SEGMENTS = 211,
        VALUES = 2 * 3 * 7
    };
    static float lines[SEGMENTS][2][VALUES];
    ssk_fading fading = ssk_fading_defaults();
    fading.model = _i ? SSK_FADING_RICIAN : SSK_FADING_RAYLEIGH;
    const ssk_reception reception = {
        .frame = {.motion = {true, 5e-3, 30.1, 2e-3, 7}, .line_of_sight.doppler = 1e-3F}};
    const ssk_layout layout = {.symbols = _i ? 3 * SEGMENTS : 2000};
    for (size_t stride = 1; stride < SEGMENTS; stride += stride < 6 ? 1 : 34) {
        ssk_channel_process process = {0};
        ck_ok(ssk_channel_process_init(&process, &fading, 3, 7, &test_error));
        ck_ok(ssk_channel_process_follow(&process, &reception, &reception.frame, &layout,
                                         &test_error));
        for (size_t visit = 0; visit < SEGMENTS; visit++) {
            const size_t index = visit * stride % SEGMENTS;
            const ssk_channel_segment *segment = ssk_channel_process_seek(&process, 3 * index + 1);
            ck_that(segment->start == 3 * index && segment->end == 3 * index + 3);
            for (size_t i = 0; i < VALUES; i++) {
                ck_that(stride == 1 || (segment->h[i] == lines[index][0][i] &&
                                        segment->slope[i] == lines[index][1][i]));
                lines[index][0][i] = segment->h[i];
                lines[index][1][i] = segment->slope[i];
            }
        }
        ssk_channel_process_free(&process);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, nakagami_paths_have_their_law, 0, 4);
    tcase_add_loop_test(tests, exponential_correlation_holds_across_an_array, 0, 2);
    tcase_add_loop_test(tests, a_segment_is_the_same_in_any_order_of_visits, 0, 2);
    tcase_add_loop_test(tests, a_block_has_one_channel_whatever_else_is_drawn, 0, SSK_COUNT(sizes));
    tcase_add_loop_test(tests, channels_and_spare_normals_are_all_independent, 0, SSK_COUNT(sizes));
}
