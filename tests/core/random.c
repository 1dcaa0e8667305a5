#include "support/test.h"

#include <ssk/core/gaussian.h>
#include <ssk/core/normal.h>

#define DRAWS 4000000

static ssk_stream stream_for(uint64_t item)
{
    return ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = item});
}

START_TEST(every_part_of_a_name_changes_the_stream)
{
    uint64_t first[8];
    for (size_t i = 0; i < 8; i++) {
        ssk_stream stream = ssk_stream_open((ssk_seed){i == 1, i == 2},
                                            (ssk_key){i == 3, i == 4, i == 5, i == 6, i == 7});
        first[i] = ssk_stream_next(&stream);
        for (size_t k = 0; k < i; k++) {
            ck_that(first[k] != first[i]);
        }
    }
}
END_TEST

START_TEST(bulk_normals_have_the_normal_tails)
{
    ssk_stream stream = stream_for(0);
    ssk_bulk bulk;
    ssk_simd simd = SSK_SIMD_SCALAR;
    ck_ok(ssk_simd_select(&simd, &test_error));
    ssk_bulk_seed(&bulk, &stream, simd);
    float *values = test_keep(malloc(DRAWS * sizeof *values));
    ssk_bulk_normals(&bulk, values, DRAWS);
    const double thresholds[] = {-3.5, -1, 0, 0.5, 2, 4};
    for (size_t k = 0; k < SSK_COUNT(thresholds); k++) {
        double above = 0;
        for (size_t i = 0; i < DRAWS; i++) {
            above += values[i] > thresholds[k];
        }
        ck_share(above / DRAWS, erfc(thresholds[k] / M_SQRT2) / 2, DRAWS);
    }
    /* 16 apart, two values share a radius. */
    for (size_t lag = 1; lag <= 32; lag *= 2) {
        double product = 0;
        for (size_t i = lag; i < DRAWS; i++) {
            product += values[i] * values[i - lag];
        }
        ck_near(product / DRAWS, 0, 4 / sqrt(DRAWS));
    }
}
END_TEST

/* A channel is the very first draw of freshly seeded generators, under a key next to the last one.
 * So those draws must be independent across the lanes and across keys, in value and in power. */
START_TEST(first_draws_are_independent)
{
    enum {
        KEYS = 200000,
        WIDTH = 32
    };
    static double products[2][WIDTH][2 * WIDTH];
    float values[2 * WIDTH] = {0};
    double faded = 0;
    for (uint64_t item = 0; item < KEYS; item++) {
        ssk_stream stream = stream_for(item);
        memcpy(values + WIDTH, values, WIDTH * sizeof *values);
        ssk_stream_normals(&stream, SSK_SIMD_SCALAR, values, WIDTH);
        double energy = 0;
        for (size_t a = 0; a < WIDTH; a++) {
            energy += a < 4 ? values[a] * values[a] : 0;
            for (size_t b = a + 1; b < SSK_COUNT(values); b++) {
                products[0][a][b] += values[a] * values[b];
                products[1][a][b] += (values[a] * values[a] - 1) * (values[b] * values[b] - 1) / 2;
            }
        }
        faded += energy < 0.2;
    }
    /* Of 3040 sums, one passes 5 standard errors in one trial of 600. */
    for (size_t i = 0; i < sizeof products / sizeof(double); i++) {
        ck_near(products[i % 2][i / 2 % WIDTH][i / 2 / WIDTH] / sqrt(KEYS), 0, 5);
    }
    ck_share(faded / KEYS, 1 - 1.1 * exp(-0.1), KEYS);
}
END_TEST

START_TEST(normals_are_box_muller_of_their_bits)
{
    enum {
        COUNT = 1 << 20
    };
    ssk_stream stream = stream_for(3);
    ssk_bulk bulk;
    ssk_bulk_seed(&bulk, &stream, SSK_SIMD_SCALAR);
    ssk_bulk twin = bulk;
    uint32_t *words = test_keep(malloc(COUNT * sizeof *words));
    float *values = test_keep(malloc(COUNT * sizeof *values));
    ssk_bulk_words(&twin, UINT32_MAX, words, COUNT);
    ssk_bulk_normals(&bulk, values, COUNT);
    for (size_t i = 0; i < COUNT; i += i % 16 == 15 ? 17 : 1) {
        const uint32_t second = words[i + 16];
        const double squared = -2 * log(((words[i] >> 1) * 256.0 + (second & 255) + 0.5) * 0x1p-39);
        const double angle = M_PI * ((second >> 8 & 0x7fffff) * 0x1p-23 - 0.5);
        ck_near(pow(values[i], 2) + pow(values[i + 16], 2), squared, 2e-7 + 2e-6 * squared);
        ck_near(atan2f(values[i + 16], second >> 31 ? -values[i] : values[i]), angle,
                squared > 2e-7 ? 1e-6 : 4);
    }
}
END_TEST

START_TEST(every_kernel_draws_the_same_bits_at_every_length)
{
    for (size_t count = 1; count <= 600; count += 7) {
        uint32_t bits[3][1400] = {{0}};
        for (ssk_simd simd = SSK_SIMD_SCALAR; simd <= SSK_SIMD_AVX512 && ssk_simd_available(simd);
             simd++) {
            float values[1400] = {0};
            ssk_stream stream = stream_for(count);
            ssk_bulk bulk;
            ssk_stream_normals(&stream, simd, values, count);
            ssk_bulk_seed(&bulk, &stream, simd);
            ssk_bulk_normals(&bulk, values + 700, count / 32 * 32);
            memcpy(bits[simd], values, sizeof values);
            ck_that(memcmp(bits[simd], bits[0], sizeof bits[0]) == 0);
        }
    }
}
END_TEST

/* Beyond a, the mean is the density at a over the tail. */
START_TEST(a_truncated_normal_has_the_mills_mean)
{
    const double threshold = (double[]){0, 1.5, 8}[_i];
    const double tail = erfc(threshold / M_SQRT2) / 2;
    const double mean = exp(-threshold * threshold / 2) / sqrt(2 * M_PI) / tail;
    ssk_stream stream = stream_for(1);
    double sum = 0;
    for (int i = 0; i < 200000; i++) {
        sum += ssk_gaussian_draw_beyond(&stream, threshold);
    }
    ck_near(sum / 200000, mean, 4 * sqrt((1 + threshold * mean - mean * mean) / 200000));
}
END_TEST

START_TEST(skips_are_geometric)
{
    ssk_stream stream = stream_for(2);
    double none = 0;
    double at_once = 0;
    for (int i = 0; i < 400000; i++) {
        const size_t skipped = ssk_stream_skip(&stream, 0.01, 50);
        none += skipped == 50;
        at_once += skipped == 0;
    }
    ck_share(none / 400000, pow(0.99, 50), 400000);
    ck_share(at_once / 400000, 0.01, 400000);
    ck_that(ssk_stream_skip(&stream, 0, 9) == 9 && ssk_stream_skip(&stream, 1, 9) == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_part_of_a_name_changes_the_stream);
    tcase_add_test(tests, bulk_normals_have_the_normal_tails);
    tcase_add_test(tests, first_draws_are_independent);
    tcase_add_test(tests, normals_are_box_muller_of_their_bits);
    tcase_add_test(tests, every_kernel_draws_the_same_bits_at_every_length);
    tcase_add_loop_test(tests, a_truncated_normal_has_the_mills_mean, 0, 3);
    tcase_add_test(tests, skips_are_geometric);
}
