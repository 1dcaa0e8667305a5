/* Arguments out of range get an error or NaN, and never a crash or a stall. */
#include "support/test.h"

#include <ssk/core/arena.h>
#include <ssk/core/digest.h>
#include <ssk/core/histogram.h>
#include <ssk/core/map.h>
#include <ssk/core/parallel.h>
#include <ssk/core/statistics.h>
#include <ssk/core/units.h>

#include <stdatomic.h>

START_TEST(an_arena_refuses_what_it_cannot_hold)
{
    ssk_arena arenas[4] = {{0}};
    const void *const results[] = {
        ssk_arena_take(&arenas[0], SIZE_MAX, 1), ssk_arena_take(&arenas[1], SIZE_MAX / 4, 16),
        ssk_arena_copy(&arenas[2], "a", SIZE_MAX), ssk_arena_copy(&arenas[3], NULL, 1)};
    for (size_t i = 0; i < SSK_COUNT(results); i++) {
        ck_that(!results[i] && arenas[i].failed);
    }
    ck_that(ssk_arena_take(arenas, SIZE_MAX, 0) &&
            strcmp(ssk_arena_copy(arenas, NULL, 0), "") == 0);
    ssk_arena_free(arenas);
}
END_TEST

START_TEST(arrays_and_maps_grow_side_by_side_in_an_arena)
{
    ssk_arena arena = {0};
    ssk_map places = {.arena = &arena};
    size_t *arrays[2] = {NULL, NULL};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < 10000; i++) {
        ck_ok(SSK_APPEND(&arena, arrays[i % 2], counts[i % 2], i, &test_error));
        ck_ok(ssk_map_set(&places, i, counts[i % 2], &test_error));
    }
    for (size_t i = 0; i < 10000; i++) {
        ck_that(arrays[i % 2][i / 2] == i && ssk_map_get(&places, i) == i / 2 + 1);
    }
    ssk_arena_free(&arena);
}
END_TEST

START_TEST(containers_refuse_what_they_cannot_hold)
{
    char *items = NULL;
    size_t capacity = 0;
    ck_refused(ssk_array_grow(&items, &capacity, 1, 0, &test_error), "size");
    ck_that(ssk_array_grow(&items, &capacity, SIZE_MAX, 1, NULL) == SSK_NO_MEMORY);
    ck_that(ssk_array_grow(&items, &capacity, 2, SIZE_MAX, NULL) == SSK_NO_MEMORY);
    ck_that(!items && capacity == 0);

    ssk_map map = {0};
    ck_refused(ssk_map_set(&map, 1, 0, &test_error), "value 0");
    ck_that(map.count == 0 && ssk_map_get(&map, UINT64_MAX) == 0);
    ck_ok(ssk_map_add(&map, 1, UINT64_MAX, &test_error));
    ck_refused(ssk_map_add(&map, 1, 1, &test_error), "value 0");
    ck_that(map.count == 1 && ssk_map_get(&map, 1) == UINT64_MAX);
    ssk_map_free(&map);

    ssk_histogram histogram = {0};
    ck_ok(ssk_histogram_add(&histogram, 0, &test_error));
    ck_ok(ssk_histogram_add(&histogram, UINT64_MAX, &test_error));
    ck_refused(ssk_histogram_merge(&histogram, &histogram, &test_error), "itself");
    ck_that(ssk_histogram_quantile(&histogram, 0) == 0);
    ck_near(ssk_histogram_quantile(&histogram, 1), 0x1p64, 0.0005 * 0x1p64);
    const double shares[] = {-0.1, 1.1, NAN, INFINITY};
    for (size_t i = 0; i < SSK_COUNT(shares); i++) {
        ck_that(isnan(ssk_histogram_quantile(&histogram, shares[i])));
    }
    ssk_histogram_free(&histogram);
}
END_TEST

START_TEST(arithmetic_saturates)
{
    ck_that(ssk_divide_up(7, 0) == 0 && ssk_divide_up(0, 7) == 0);
    ck_that(ssk_divide_up(SIZE_MAX, 2) == SIZE_MAX / 2 + 1);
    ck_that(ssk_seconds_to_ns(NAN) == SSK_NEVER_NS && ssk_seconds_to_ns(1e300) == SSK_NEVER_NS);
    ck_that(ssk_seconds_to_ns(-INFINITY) == -SSK_NEVER_NS);
}
END_TEST

START_TEST(a_digest_takes_null_as_empty)
{
    ssk_digest digests[3] = {{{0}}};
    ssk_digest_add_text(&digests[0], "");
    ssk_digest_add_text(&digests[1], NULL);
    ssk_digest_add(&digests[2], NULL, 5);
    ck_that(memcmp(&digests[0], &digests[1], 2 * sizeof *digests) == 0);
}
END_TEST

/* Every combination of these values, in all four places. */
START_TEST(an_interval_is_nan_or_holds_its_value)
{
    const double values[] = {0, 1e-300, 0.5, 1, 1e9, 1e19, 1e300, -1, NAN, INFINITY};
    const size_t count = SSK_COUNT(values);
    for (size_t i = 0; i < count * count * count * count; i++) {
        const ssk_fractions sample = {values[i % count], values[i / count % count],
                                      values[i / count / count % count]};
        const double unseen = values[i / count / count / count];
        const ssk_interval interval = ssk_interval_of_fractions(sample, unseen);
        const bool senseless =
            fmin(fmin(sample.count, sample.sum), unseen) < 0 ||
            !isfinite(sample.count + sample.sum + sample.sum_of_squares + unseen);
        ck_that(isnan(interval.value) ||
                (!senseless && interval.low <= interval.value && interval.value <= interval.high));
    }
}
END_TEST

/* For so many observations the interval is the normal one, p +- 1.96 sqrt(p (1 - p) / n). */
START_TEST(a_huge_sample_has_the_normal_interval)
{
    const ssk_interval interval = ssk_interval_of_fractions((ssk_fractions){1e16, 5e15, 5e15}, 1);
    ck_near(interval.high - 0.5, 1.959964 * 0.5e-8, 1e-12);
    ck_near(0.5 - interval.low, 1.959964 * 0.5e-8, 1e-12);
    ck_near(ssk_mean_half_width(&(ssk_mean){1000000001, 0, 1000000001e9, 0}), 1.959964, 1e-5);
    ck_that(isnan(ssk_mean_half_width(&(ssk_mean){SIZE_MAX, 0, NAN, 0})));
    ck_that(isnan(ssk_mean_half_width(&(ssk_mean){2, 0, -1, 0})));
}
END_TEST

static ssk_status fail_from_the_third(void *context, size_t worker, size_t index, ssk_error *error)
{
    ck_that(worker < SSK_MAX_JOBS);
    ++*(atomic_size_t *)context;
    return index < 2 ? SSK_OK : SSK_FAIL(error, SSK_INVALID, "task %zu.", index);
}

START_TEST(any_number_of_tasks_stops_at_a_failure)
{
    const size_t jobs = (size_t[]){0, 1, 3, SIZE_MAX}[_i];
    atomic_size_t started = 0;
    ck_refused(ssk_parallel_for(jobs, SIZE_MAX, fail_from_the_third, &started, &test_error),
               "task 2.");
    ck_that(started <= 2 + SSK_MAX(1, SSK_MIN(jobs, SSK_MAX_JOBS)));
    ck_refused(ssk_parallel_for(jobs, 1, NULL, NULL, &test_error), "no task");
    ck_ok(ssk_parallel_for(jobs, 0, NULL, NULL, &test_error));
    ck_ok(ssk_progress_report(NULL, NAN, &test_error));
    ck_ok(ssk_progress_poll(&(ssk_pacer){0, 0}, NULL, NAN, &test_error));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_arena_refuses_what_it_cannot_hold);
    tcase_add_test(tests, arrays_and_maps_grow_side_by_side_in_an_arena);
    tcase_add_test(tests, containers_refuse_what_they_cannot_hold);
    tcase_add_test(tests, arithmetic_saturates);
    tcase_add_test(tests, a_digest_takes_null_as_empty);
    tcase_add_test(tests, an_interval_is_nan_or_holds_its_value);
    tcase_add_test(tests, a_huge_sample_has_the_normal_interval);
    tcase_add_loop_test(tests, any_number_of_tasks_stops_at_a_failure, 0, 4);
}
