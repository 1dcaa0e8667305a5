#include "support/test.h"

#include <ssk/core/beta.h>
#include <ssk/core/event_queue.h>
#include <ssk/core/histogram.h>
#include <ssk/core/statistics.h>
#include <ssk/core/stream.h>

/* The quantiles in these two tests are SciPy's. */
START_TEST(zeros_and_ones_get_the_clopper_pearson_interval)
{
    const double cases[][4] = {{0, 1000, 0, 0.00368208389687},
                               {3, 50, 0.0125485878353, 0.165481946604},
                               {50, 50, 0.928878263536, 1},
                               {400, 100000, 0.0036182373927, 0.00441095716033}};
    const double *expected = cases[_i];
    const ssk_interval interval =
        ssk_interval_of_fractions((ssk_fractions){expected[1], expected[0], expected[0]}, 1);
    ck_near(interval.low, expected[2], 1e-9 * expected[2]);
    ck_near(interval.high, expected[3], 1e-9 * expected[3]);
}
END_TEST

START_TEST(a_half_width_is_students)
{
    ssk_mean mean = {0};
    ssk_mean_add(&mean, 1);
    ck_that(isnan(ssk_mean_half_width(&mean)));
    ssk_mean_add(&mean, 2);
    ck_near(ssk_mean_half_width(&mean), 12.7062047 * 0.5, 1e-6);
    for (int value = 3; value <= 5; value++) {
        ssk_mean_add(&mean, value);
    }
    ck_near(ssk_mean_half_width(&mean), 2.77644511 * sqrt(2.5 / 5), 1e-7);
}
END_TEST

/* Beta(a, 1) has the distribution function x^a, and Beta(1, b) has 1 - (1 - x)^b. */
START_TEST(beta_quantiles_hold_from_tiny_to_huge_parameters)
{
    for (int exponent = -2; exponent <= 12; exponent++) {
        const double size = 1.7 * pow(10, exponent);
        const double low = pow(0.025, 1 / size);
        const double high = -expm1(log(0.025) / size);
        ck_near(ssk_beta_low(size, 1), low, 1e-9 * low);
        ck_near(ssk_beta_high(1, size), high, 1e-4 * high);
        ck_near(ssk_beta_low(1, size), -expm1(log(0.975) / size), 1e-9 / size);
    }
    /* With both large it is normal, with the variance 1 / (8 a + 4). */
    ck_near(ssk_beta_high(1e7, 1e7), 0.5 + 1.959964 / sqrt(8e7), 1e-10);
    ck_near(ssk_beta_high(1e12, 1e12), 0.5 + 1.959964 / sqrt(8e12), 1e-12);
}
END_TEST

/* The deviations from the mean of 1003 are -3, -2, -1 and 6. */
START_TEST(a_mean_keeps_the_cubes_of_its_deviations)
{
    const double values[] = {1001, 1009, 1000, 1002};
    ssk_mean mean = {0};
    for (size_t i = 0; i < SSK_COUNT(values); i++) {
        ssk_mean_add(&mean, values[i]);
    }
    ck_near(mean.squares, 50, 1e-9);
    ck_near(mean.cubes, 180, 1e-9);
}
END_TEST

/* One bucket has more values than a word can count. */
START_TEST(a_packed_histogram_loses_nothing)
{
    ssk_histogram histogram = {0};
    for (uint64_t i = 0; i < 200000; i++) {
        ck_ok(ssk_histogram_add(&histogram, i < 50000 ? i * i : UINT64_MAX, &test_error));
    }
    const size_t count = ssk_histogram_packed_words(&histogram);
    uint32_t *words = test_keep(calloc(count, sizeof *words));
    ssk_histogram_pack(&histogram, words);
    ck_that(ssk_packed_histogram_words(words, count) == count);
    ck_that(ssk_packed_histogram_words(words, count - 1) == 0);
    ssk_histogram copy = {0};
    ck_ok(ssk_histogram_merge_packed(&copy, words, &test_error));
    for (int percent = 0; percent <= 100; percent++) {
        ck_that(ssk_histogram_quantile(&copy, percent / 100.0) ==
                ssk_histogram_quantile(&histogram, percent / 100.0));
    }
    ssk_histogram_split split = {0};
    ssk_packed_histogram_split(words, 100, &split);
    ck_that(split.below == 10 && split.at == 1 && split.above == 200000 - 11);
    words[count - 1] = UINT32_MAX;
    ck_that(ssk_packed_histogram_words(words, count) == 0);
    ssk_histogram_free(&histogram);
    ssk_histogram_free(&copy);
}
END_TEST

START_TEST(quantiles_are_close_in_bounded_memory)
{
    ssk_histogram histogram = {0};
    ck_that(isnan(ssk_histogram_quantile(&histogram, 0.95)));
    for (uint64_t value = 1; value <= 2000000; value++) {
        ck_ok(ssk_histogram_add(&histogram, 1000 * value, &test_error));
    }
    ck_near(ssk_histogram_quantile(&histogram, 0.95), 1.9e9, 1.9e9 * 0.0005);
    ck_that(histogram.buckets.count <= 1024 * 21);
    ssk_histogram_free(&histogram);
}
END_TEST

START_TEST(events_come_by_time_then_kind_then_insertion)
{
    ssk_event_queue queue = {0};
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    for (uint32_t i = 0; i < 5000; i++) {
        const ssk_event event = {.time_ns = (int64_t)ssk_stream_below(&stream, 40),
                                 .kind = ssk_stream_below(&stream, 5),
                                 .subject = i};
        ck_ok(ssk_event_queue_push(&queue, event, &test_error));
    }
    int64_t last = -1;
    size_t count = 0;
    for (ssk_event event; ssk_event_queue_pop(&queue, &event); count++) {
        const int64_t rank = (event.time_ns * 5 + event.kind) * 5000 + event.subject;
        ck_that(rank > last);
        last = rank;
    }
    ck_that(count == 5000);
    ssk_event_queue_free(&queue);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, zeros_and_ones_get_the_clopper_pearson_interval, 0, 4);
    tcase_add_test(tests, a_half_width_is_students);
    tcase_add_test(tests, beta_quantiles_hold_from_tiny_to_huge_parameters);
    tcase_add_test(tests, a_mean_keeps_the_cubes_of_its_deviations);
    tcase_add_test(tests, a_packed_histogram_loses_nothing);
    tcase_add_test(tests, quantiles_are_close_in_bounded_memory);
    tcase_add_test(tests, events_come_by_time_then_kind_then_insertion);
}
