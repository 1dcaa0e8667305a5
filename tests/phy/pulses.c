#include "phy/links.h"

#include <ssk/phy/pulse.h>

static ssk_pulses *pulses_of(ssk_pulse family, size_t count)
{
    ssk_pulses *pulses = NULL;
    ck_ok(ssk_pulses_create(family, count, &pulses, &test_error));
    return pulses;
}

START_TEST(the_papers_table_one)
{
    const table rows = REFERENCE("table1.csv");
    ck_that(rows.rows == 36);
    for (size_t i = 0; i < rows.rows; i++) {
        ssk_pulses *pulses = pulses_of(index_of(ssk_pulse_names, table_text(&rows, i, "pulse")), 1);
        const double level = table_number(&rows, i, "level");
        const double khz = table_is(&rows, i, "criterion", "density_db")
                               ? ssk_pulses_density_bandwidth(pulses, 0, level)
                               : ssk_pulses_power_bandwidth(pulses, 0, level / 100);
        if (table_is(&rows, i, "computed_khz", ">100")) {
            ck_that(khz > 100);
        } else {
            ck_near(khz, table_number(&rows, i, "computed_khz"), 0.02);
        }
        ssk_pulses_destroy(pulses);
    }
}
END_TEST

/* By plain sums over the pulses in time. */
START_TEST(sets_are_orthonormal_and_have_their_spectra)
{
    enum {
        POINTS = 20000
    };
    const size_t count = (size_t[]){1, 1, 1, 1, 4, 12}[_i];
    const double span = _i == SSK_PULSE_HERMITE ? 2 : 1;
    ssk_pulses *pulses = pulses_of(_i % 5, count);
    for (size_t a = 0; a < count; a++) {
        const double frequency = 0.3 + 0.45 * (double)a;
        double sums[14] = {0};
        for (int i = 0; i < POINTS; i++) {
            const double time = span * ((i + 0.5) / POINTS - 0.5);
            const double value = ssk_pulses_value(pulses, a, time) * span / POINTS;
            for (size_t b = 0; b <= a; b++) {
                sums[b] += value * ssk_pulses_value(pulses, b, time);
            }
            sums[12] += value * cos(2 * M_PI * frequency * time);
            sums[13] += value * sin(2 * M_PI * frequency * time);
        }
        for (size_t b = 0; b <= a; b++) {
            ck_near(sums[b], a == b, 1e-6);
        }
        ck_near(ssk_pulses_density(pulses, a, frequency), sums[12] * sums[12] + sums[13] * sums[13],
                1e-6);
    }
    ck_near(ssk_pulses_share(pulses, -1e9, 1e9), 1, 1e-8);
    ssk_pulses_destroy(pulses);
}
END_TEST

/* The square of a triangle has the area 2/3. */
START_TEST(rectangular_pulses_overlap_by_two_thirds)
{
    ssk_pulses *pulses = pulses_of(SSK_PULSE_RECTANGULAR, 1);
    ck_near(ssk_pulses_overlap(pulses, pulses), 2.0 / 3, 1e-6);
    ssk_pulses_destroy(pulses);
}
END_TEST

/* SciPy's dpss(8, 2, 2), as the two pilots of TOSD-SSK. */
START_TEST(prolate_samples_are_slepians_sequences)
{
    const double expected[2][4] = {{0.04986699, 0.19047208, 0.39530206, 0.55224085},
                                   {0.17263019, 0.41946338, 0.49384873, 0.22441641}};
    const ssk_format format = format_of(SSK_SCHEME_TOSD, 2, 1);
    ssk_sample values[2 * 80];
    ssk_transmitter *transmitter = NULL;
    ck_ok(ssk_transmitter_create(&format, 8, &transmitter, &test_error));
    ck_ok(ssk_transmitter_send(transmitter, (uint8_t[]){0}, 1, (ssk_samples){values, 2, 80},
                               &test_error));
    for (size_t i = 0; i < 4; i++) {
        ck_near(values[i].re, expected[0][i], 1e-6);
        ck_near(values[88 + i].re, expected[1][i], 1e-6);
    }
    ssk_transmitter_destroy(transmitter);
}
END_TEST

START_TEST(pulses_that_cannot_be_orthogonal_are_refused)
{
    ssk_format format = format_of(SSK_SCHEME_TOSD, 4, 1);
    ssk_transmitter *transmitter = NULL;
    ck_refused(ssk_transmitter_create(&format, 3, &transmitter, &test_error), "at least 4 samples");
    format.pulse = SSK_PULSE_HALF_SINE;
    ck_refused(ssk_format_check(&format, &test_error), "family has only 1");
    format.pulse = SSK_PULSE_HERMITE;
    ck_refused(ssk_transmitter_create(&format, 8, &transmitter, &test_error), "not orthogonal");
    format.nt = 8;
    ck_refused(ssk_format_check(&format, &test_error), "family has only 4");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_papers_table_one);
    tcase_add_loop_test(tests, sets_are_orthonormal_and_have_their_spectra, 0, 6);
    tcase_add_test(tests, rectangular_pulses_overlap_by_two_thirds);
    tcase_add_test(tests, prolate_samples_are_slepians_sequences);
    tcase_add_test(tests, pulses_that_cannot_be_orthogonal_are_refused);
}
