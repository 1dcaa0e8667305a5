/* A link with fewer antennas than the fading's matrices describe uses the first ones. */
#include "phy/links.h"

/* The same whatever the size of the matrix. */
static ssk_complex entry(bool correlation, size_t index, size_t row, size_t column)
{
    if (correlation) {
        return (ssk_complex){exp(-0.4 * fabs((double)(row * row) - (double)(column * column))), 0};
    }
    return (ssk_complex){0.3 + (double)((5 * row + 3 * column + index) % 7) / 4, 0};
}

static ssk_matrices matrices_of(bool correlation, size_t count, size_t rows, size_t columns,
                                double scale)
{
    ssk_complex *values = test_keep(calloc(count * rows * columns, sizeof *values));
    for (size_t i = 0; i < count * rows * columns; i++) {
        values[i] = entry(correlation, i / columns / rows, i / columns % rows, i % columns);
        values[i].re *= scale;
    }
    return (ssk_matrices){values, count, rows, columns};
}

static ssk_fading fading_of(int kind, size_t nr, size_t nt)
{
    ssk_fading fading = ssk_fading_defaults();
    fading.normalize = false;
    if (kind == 0) {
        fading.tx_correlation = matrices_of(true, 1, nt, nt, 1);
    } else if (kind == 1) {
        fading.rx_correlation = matrices_of(true, 1, nr, nr, 1);
    } else if (kind == 2) {
        fading.path_powers = matrices_of(false, 1, nr, nt, 1);
    } else if (kind == 3) {
        fading.model = SSK_FADING_RICIAN;
        fading.los_phases_deg = matrices_of(false, 1, nr, nt, 100);
    } else {
        fading.model = kind == 4 ? SSK_FADING_NONE : SSK_FADING_SAMPLES;
        fading.channels = matrices_of(false, kind == 4 ? 1 : 2, nr, nt, 1);
    }
    if (kind == 6) {
        fading.channels = (ssk_matrices){fading.channels.values, 1, 2, nr * nt};
    }
    return fading;
}

START_TEST(the_result_is_that_of_the_matrices_cut_to_size)
{
    ssk_measure_config cut = link_of(format_of(SSK_SCHEME_SSK, 2, 2), 2, 5, 8, 300);
    cut.link.estimator = SSK_ESTIMATOR_LMMSE;
    cut.link.fading = fading_of(_i, 2, 2);
    ssk_measure_config whole = cut;
    whole.link.fading = fading_of(_i, 3, 4);
    ck_that(check_fading(&whole.link.fading, 2, 2, &test_error) == SSK_INVALID);
    whole.link.fading.most_nr = 3;
    whole.link.fading.most_nt = 8;
    const uint64_t errors = measure(cut, SSK_FIDELITY_BLOCK).bit_errors;
    ck_that(errors > 100 && measure(whole, SSK_FIDELITY_BLOCK).bit_errors == errors);
    ck_that(abep_of(cut.format, 2, &whole.link.fading, 5).value ==
            abep_of(cut.format, 2, &cut.link.fading, 5).value);
    ck_that(_i == 1 || check_fading(&whole.link.fading, 2, 8, &test_error) == SSK_INVALID);
}
END_TEST

/* The first path has 0.2 of the mean power, in every mode. */
START_TEST(powers_are_normalised_over_all_antennas)
{
    static const ssk_complex powers[] = {{1, 0}, {9, 0}};
    ssk_fading fading = ssk_fading_defaults();
    fading.path_powers = (ssk_matrices){powers, 1, 1, 2};
    fading.most_nt = 2;
    ck_near(abep_of(format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT), 1, &fading, 10).value,
            (1 - sqrt(2.0 / 3)) / 2, 1e-8);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_result_is_that_of_the_matrices_cut_to_size, 0, 7);
    tcase_add_test(tests, powers_are_normalised_over_all_antennas);
}
