/* Frames that would take too much memory are refused before any is taken. */
#include "phy/links.h"

#include <string.h>
#include <sys/resource.h>

static long peak_megabytes(void)
{
    struct rusage usage;
    ck_that(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_maxrss / 1024;
}

static ssk_matrices unequal_powers(size_t nr, size_t nt)
{
    ssk_complex *values = test_keep(calloc(nr * nt, sizeof *values));
    for (size_t i = 0; i < nr * nt; i++) {
        values[i].re = (double)(1 + i);
    }
    return (ssk_matrices){values, 1, nr, nt};
}

START_TEST(each_way_to_need_too_much_is_refused_with_its_cause)
{
    static const char *const causes[] = {"decoding",
                                         "decoding",
                                         "estimates of its blocks",
                                         "burst of pilots",
                                         "data-aided",
                                         "lmmse keeps",
                                         "interferers",
                                         "interferers",
                                         "interferers",
                                         "samples",
                                         "paths under this Doppler"};
    ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 4, 3), 2, 20, 16000000, 1);
    switch (_i) {
    case 0:
    case 1:
        config.format.code = _i ? SSK_CODE_LDPC : SSK_CODE_CONV;
        config.link.fidelity = _i ? SSK_FIDELITY_ABEP : SSK_FIDELITY_BLOCK;
        break;
    case 2:
        config = link_of(format_of(SSK_SCHEME_SSK, 64, 1), 64, 20, 100000, 1);
        config.format.code = SSK_CODE_CONV;
        config.format.block_symbols = 1;
        break;
    case 3:
        config = link_of(format_of(SSK_SCHEME_SSK, 256, 100000), 64, 20, 1, 1);
        break;
    case 4:
        config.link.estimator = SSK_ESTIMATOR_DATA_AIDED;
        break;
    case 5:
        config.link.estimator = SSK_ESTIMATOR_LMMSE;
        config.format.block_symbols = 8;
        config.motion.continuous = true;
        break;
    case 6:
    case 7:
        config.has_interferer = true;
        config.link.interference = _i == 6 ? SSK_INTERFERENCE_EXACT : SSK_INTERFERENCE_GAUSSIAN;
        config.format.block_symbols = 2;
        break;
    case 8:
        config.has_interferer = true;
        config.motion = (ssk_motion){.continuous = true, .doppler = 0.01};
        break;
    case 9:
        config.link.fidelity = SSK_FIDELITY_WAVEFORM;
        config.link.samples_per_symbol = 1;
        break;
    default:
        config = link_of(format_of(SSK_SCHEME_SSK, 64, 4), 32, 20, 1, 1);
        config.link.estimator = SSK_ESTIMATOR_LMMSE;
        config.link.fading.rho_rx = 0.5;
        config.link.fading.path_powers = unequal_powers(32, 64);
        config.motion = (ssk_motion){.continuous = true, .doppler = 0.04};
    }
    const long before = peak_megabytes();
    ssk_measurement result;
    ck_that(ssk_measure(&config, &result, &test_error) == SSK_INVALID);
    ck_contains(test_error.message, "above the limit of 1 GiB");
    ck_contains(test_error.message, causes[_i]);
    ck_that(peak_megabytes() - before < 400);
}
END_TEST

/* The size that the message allows is the last that passes. This frame's memory is never touched.
 */
START_TEST(the_refusal_gives_the_largest_size)
{
    ssk_format format = format_of(SSK_SCHEME_SSK, 4, 3);
    ssk_link_config config = ssk_link_defaults();
    config.fidelity = SSK_FIDELITY_WAVEFORM;
    ssk_link *link = open_link(config);
    ck_that(ssk_link_prepare(link, &format, 16000000, &test_error) == SSK_INVALID);
    const size_t most = strtoul(strstr(test_error.message, "up to ") + strlen("up to "), NULL, 10);
    ck_ok(ssk_link_prepare(link, &format, most, &test_error));
    ck_that(ssk_link_prepare(link, &format, most + 1, &test_error) == SSK_INVALID);
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_way_to_need_too_much_is_refused_with_its_cause, 0, 11);
    tcase_add_test(tests, the_refusal_gives_the_largest_size);
}
