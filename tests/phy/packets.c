/* Packet and bit error rates in independent Rayleigh fading. */
#include "phy/links.h"

#define ROWS 12

static ssk_measure_config reference_link(const table *rows, size_t i, uint64_t packets)
{
    ssk_format format = format_of(index_of(ssk_scheme_names, table_text(rows, i, "scheme")),
                                  (size_t)table_number(rows, i, "nt"), pilots_in(rows, i));
    format.block_symbols = (size_t)table_number(rows, i, "block_symbols");
    return link_of(format, (size_t)table_number(rows, i, "nr"),
                   table_number(rows, i, "em_n0_db") - EM_N0_DB,
                   (size_t)table_number(rows, i, "bytes"), packets);
}

/* The reference's 400,000 packets give the spread of ours. */
static void expect_reference(const table *rows, size_t i, ssk_measurement result)
{
    const double combined = 4 * sqrt(1 + 400000 / (double)result.packets);
    ck_near(result.per.value, table_number(rows, i, "per"),
            combined * table_number(rows, i, "per_stderr"));
    ck_near(result.ber.value, table_number(rows, i, "ber"),
            combined * table_number(rows, i, "ber_stderr"));
}

START_TEST(block_and_symbol_give_the_reference)
{
    const table rows = REFERENCE("packets.csv");
    ck_that(rows.rows == ROWS);
    expect_reference(&rows, _i, measure(reference_link(&rows, _i, 200000), SSK_FIDELITY_BLOCK));
    expect_reference(&rows, _i, measure(reference_link(&rows, _i, 100000), SSK_FIDELITY_SYMBOL));
}
END_TEST

START_TEST(waveform_gives_the_reference_at_any_sampling)
{
    const table rows = REFERENCE("packets.csv");
    ssk_measure_config config = reference_link(&rows, _i, 0);
    for (size_t samples = 1; samples <= 16; samples *= 4) {
        config.link.samples_per_symbol = samples;
        config.packets = samples == 16 ? 10000 : 20000;
        if (samples >= ssk_format_layout(&config.format, 1).pulses) {
            expect_reference(&rows, _i, measure(config, SSK_FIDELITY_WAVEFORM));
        }
    }
}
END_TEST

START_TEST(abep_loses_packets_as_if_bits_were_independent)
{
    const ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_QAM, 2, SSK_PERFECT), 1, 23.3, 32, 200000);
    const double snr = ssk_db_to_lin(23.3);
    const double ber = (1 - sqrt(snr / (1 + snr))) / 2;
    const ssk_measurement result = measure(config, SSK_FIDELITY_ABEP);
    ck_share(result.ber.value, ber, 200000 * 256.0);
    ck_share(result.per.value, 1 - pow(1 - ber, 256), 200000);
}
END_TEST

START_TEST(wrong_bits_are_those_counted_and_never_padding)
{
    /* 24 bits take 5 words of 5 bits. */
    const ssk_measure_config config = link_of(format_of(SSK_SCHEME_SSK, 32, 1), 1, -30, 3, 1);
    ssk_link_config settings = config.link;
    settings.fidelity = _i;
    ssk_link *link = open_link(settings);
    double total = 0;
    for (uint64_t packet = 0; packet < 2000; packet++) {
        uint8_t wrong[4] = {1, 1, 1, 0};
        ssk_reception reception = ssk_measure_packet(&config, packet);
        ssk_outcome outcome = {0};
        reception.wrong_bits = wrong;
        ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
        ck_that(outcome.bit_errors ==
                    (size_t)__builtin_popcount(wrong[0] << 16 | wrong[1] << 8 | wrong[2]) &&
                wrong[3] == 0);
        total += (double)outcome.bit_errors;
    }
    ck_share(total / 48000, 0.5, 48000);
    ssk_link_destroy(link);
}
END_TEST

/* The sizes 5, 18 and 200 share a place among the layouts that a link keeps. */
START_TEST(a_frame_fares_as_on_a_new_link_after_frames_of_other_sizes)
{
    const struct {
        ssk_fidelity fidelity;
        ssk_estimator estimator;
    } links[] = {
        {SSK_FIDELITY_ABEP, SSK_ESTIMATOR_LS},     {SSK_FIDELITY_BLOCK, SSK_ESTIMATOR_LS},
        {SSK_FIDELITY_SYMBOL, SSK_ESTIMATOR_LS},   {SSK_FIDELITY_WAVEFORM, SSK_ESTIMATOR_LS},
        {SSK_FIDELITY_BLOCK, SSK_ESTIMATOR_LMMSE}, {SSK_FIDELITY_BLOCK, SSK_ESTIMATOR_DATA_AIDED}};
    ssk_link_config config = ssk_link_defaults();
    config.fidelity = links[_i].fidelity;
    config.estimator = links[_i].estimator;
    ssk_format format = format_of(SSK_SCHEME_SSK, 4, 1);
    format.block_symbols = 100;
    ssk_link *used = open_link(config);
    const size_t sizes[] = {200, 5, 18, 200, 64, 300, 5};
    for (size_t i = 0; i < SSK_COUNT(sizes); i++) {
        const ssk_reception reception = {
            .frame = {.format = &format, .bytes = sizes[i], .snr_lin = 0.5, .id = i}};
        ssk_link *fresh = open_link(config);
        ssk_outcome expected;
        ssk_outcome outcome;
        ck_ok(ssk_link_receive(fresh, &reception, &expected, &test_error));
        ck_ok(ssk_link_receive(used, &reception, &outcome, &test_error));
        ck_that(expected.bit_errors > 0 && outcome.bit_errors == expected.bit_errors);
        ssk_link_destroy(fresh);
    }
    ssk_link_destroy(used);
}
END_TEST

START_TEST(counting_bits_agrees_with_marking_them)
{
    const ssk_measure_config config = link_of(format_of(_i % 4, _i < 4 ? 8 : 256, 1), 1, 12, 77, 1);
    ssk_link_config settings = config.link;
    settings.fidelity = SSK_FIDELITY_SYMBOL;
    ssk_link *link = open_link(settings);
    size_t total = 0;
    for (uint64_t packet = 0; packet < 40; packet++) {
        uint8_t wrong[77];
        ssk_reception reception = ssk_measure_packet(&config, packet);
        ssk_outcome counted = {0};
        ssk_outcome marked = {0};
        ck_ok(ssk_link_receive(link, &reception, &counted, &test_error));
        reception.wrong_bits = wrong;
        ck_ok(ssk_link_receive(link, &reception, &marked, &test_error));
        ck_that(counted.bit_errors == marked.bit_errors);
        total += marked.bit_errors;
    }
    ck_that(total > 0);
    ssk_link_destroy(link);
}
END_TEST

/* Four antennas whose channels lie on one line make an uneven PAM, whose errors are differences of
 * Q. Short frames are thinned against one bound, and long ones pair by pair. */
START_TEST(antennas_on_a_line_err_as_pam_does)
{
    static const double places[] = {0.3, -1.2, 0.9, -0.35};
    static const size_t order[] = {1, 3, 0, 2};
    const double snr_db = 17.5;
    const double deviation = sqrt(0.5 / ssk_db_to_lin(snr_db));
    double ber = 0;
    ssk_complex values[8];
    for (size_t q = 0; q < 4; q++) {
        values[q] = (ssk_complex){0.5 * places[q], -0.7 * places[q]};
        values[4 + q] = (ssk_complex){0.1 * places[q], 0.5 * places[q]};
        double beyond = 1;
        for (size_t i = 0; i < 4; i++) {
            const double edge = i < 3 ? (places[order[i]] + places[order[i + 1]]) / 2 : INFINITY;
            const double further = erfc((edge - places[q]) / deviation / M_SQRT2) / 2;
            ber += (beyond - further) * __builtin_popcountll(q ^ order[i]) / 8;
            beyond = further;
        }
    }
    const size_t bytes = _i % 2 ? 4000 : 100;
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_SSK, 4, SSK_PERFECT), 2, snr_db, bytes, 40000000 / bytes);
    config.link.fading.model = SSK_FADING_NONE;
    config.link.fading.normalize = false;
    config.link.fading.channels = (ssk_matrices){values, 1, 2, 4};
    const ssk_measurement result =
        measure(config, _i < 2 ? SSK_FIDELITY_BLOCK : SSK_FIDELITY_SYMBOL);
    /* A wrong word has at most two wrong bits. */
    ck_near(result.ber.value, ber, 4 * sqrt(2 * ber / (8 * 40000000.0)));
}
END_TEST

START_TEST(threads_and_kernels_change_nothing)
{
    /* The default radio has a detector of its own. */
    const bool usual = _i == 16;
    ssk_measure_config config =
        link_of(format_of(_i % 4, usual ? 4 : 8, 2), usual ? 2 : 3, 9, 75, 1500);
    config.format.block_symbols = 50;
    config.motion = (ssk_motion){.continuous = _i >= 12 && !usual, .doppler = 1e-3};
    config.precision = _i % 2 ? 0.2 : 0;
    const ssk_fidelity fidelity = _i < 12 ? 1 + _i / 4 : SSK_FIDELITY_BLOCK;
    const ssk_measurement first = measure(config, fidelity);
    ck_that(first.bit_errors > 0);
    for (ssk_simd simd = SSK_SIMD_SCALAR; simd <= SSK_SIMD_AVX512 && ssk_simd_available(simd);
         simd++) {
        setenv("SSK_SIMD", ssk_simd_names[simd], 1);
        config.jobs = simd == SSK_SIMD_SCALAR ? 7 : 2;
        const ssk_measurement again = measure(config, fidelity);
        ck_that(again.packets == first.packets && again.bit_errors == first.bit_errors &&
                again.ber.high == first.ber.high);
    }
}
END_TEST

/* Bit errors bunch so heavily here that an interval for independent bits would cover one time in
 * ten. */
START_TEST(intervals_cover_the_truth)
{
    const uint64_t packets = (uint64_t[]){20, 300, 3000}[_i];
    ssk_measure_config config =
        link_of(format_of(SSK_SCHEME_SSK, 2, 1), 1, 25 - EM_N0_DB, 128, packets);
    const double ber = abep_of(config.format, 1, NULL, config.snr_db).value;
    double covered[2] = {0, 0};
    for (config.seed = 1; config.seed <= 300; config.seed++) {
        const ssk_measurement result = measure(config, SSK_FIDELITY_BLOCK);
        covered[0] += result.per.low <= 0.0857 && 0.0857 <= result.per.high;
        covered[1] += result.ber.low <= ber && ber <= result.ber.high;
    }
    ck_that(fmin(covered[0], covered[1]) / 300 >= 0.95 - 3 * standard_error(0.95, 300));
    ck_that(packets < 3000 || fmax(covered[0], covered[1]) < 300);
}
END_TEST

START_TEST(importance_sampling_reaches_one_in_a_billion)
{
    const struct {
        ssk_scheme scheme;
        size_t nr;
        double snr_db;
    } cases[] = {{SSK_SCHEME_SSK, 1, 150},
                 {SSK_SCHEME_SSK, 4, 32},
                 {SSK_SCHEME_TOSD, 2, 34},
                 {SSK_SCHEME_QAM, 2, 54},
                 {SSK_SCHEME_ALAMOUTI, 1, 57}};
    ssk_measure_config config =
        link_of(format_of(cases[_i].scheme, 2, 2), cases[_i].nr, cases[_i].snr_db, 128, 10000000);
    config.precision = 0.1;
    config.format.block_symbols = _i % 2 ? 512 : SSK_ONE_BLOCK;
    const double exact = abep_of(config.format, config.link.nr, NULL, config.snr_db).value;
    double covered = 0;
    double sum = 0;
    double variance = 0;
    for (config.seed = 1; config.seed <= 12; config.seed++) {
        const ssk_measurement result = measure(config, SSK_FIDELITY_BLOCK);
        ck_that(result.precise && result.sampling == SSK_SAMPLING_IMPORTANCE &&
                result.per.value < 2e-9);
        covered += result.ber.low <= exact && exact <= result.ber.high;
        sum += result.ber.value;
        variance += pow(error_of(result.ber), 2);
    }
    ck_that(covered >= 9);
    ck_near(sum / 12, exact, 4 * sqrt(variance) / 12);
}
END_TEST

START_TEST(importance_sampling_agrees_with_plain_runs)
{
    ssk_measure_config config = link_of(format_of(_i ? SSK_SCHEME_TOSD : SSK_SCHEME_SSK, 4, 3), 2,
                                        _i ? 21 : 32, 64, 4000000);
    const ssk_measurement plain = measure(config, SSK_FIDELITY_BLOCK);
    ck_that(plain.sampling == SSK_SAMPLING_PLAIN && plain.per.value > 3e-5 &&
            plain.per.value < 3e-4);
    config.precision = 0.05;
    ck_agree(measure(config, SSK_FIDELITY_SYMBOL).per, plain.per);
    config.sampling = SSK_SAMPLING_IMPORTANCE;
    config.link.fading.rho_rx = 0.5;
    ssk_measurement result;
    ck_refused(ssk_measure(&config, &result, &test_error), "independent Rayleigh");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, block_and_symbol_give_the_reference, ROWS, 10);
    add_long_loop(tests, waveform_gives_the_reference_at_any_sampling, ROWS, 10);
    tcase_add_test(tests, abep_loses_packets_as_if_bits_were_independent);
    tcase_add_loop_test(tests, wrong_bits_are_those_counted_and_never_padding, 0, 4);
    add_long_loop(tests, threads_and_kernels_change_nothing, 17, 4);
    tcase_add_loop_test(tests, a_frame_fares_as_on_a_new_link_after_frames_of_other_sizes, 0, 6);
    tcase_add_loop_test(tests, counting_bits_agrees_with_marking_them, 0, 8);
    add_long_loop(tests, antennas_on_a_line_err_as_pam_does, 4, 3);
    add_long_loop(tests, intervals_cover_the_truth, 3, 3);
    add_long_loop(tests, importance_sampling_reaches_one_in_a_billion, 5, 3);
    add_long_loop(tests, importance_sampling_agrees_with_plain_runs, 2, 2);
}
