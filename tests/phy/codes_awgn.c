/* The decoders' error rates in AWGN, and the curves that the miesm fidelity reads. */
#include "code/awgn_curves.h"
#include "code/convolutional.h"
#include "phy/awgn.h"
#include "phy/codes.h"

static double error_rate(const ssk_code_layout *layout, double snr_db, awgn_count limit, int seed)
{
    ssk_stream stream = stream_of(seed);
    const awgn_count count = awgn_simulate(layout, snr_db, limit, &stream);
    return (double)count.errors / (double)count.frames;
}

/* The reference's codewords are whole, so this makes up the bits that whole bytes leave over. */
START_TEST(min_sum_is_within_three_tenths_of_a_db_of_sum_product)
{
    const table reference = REFERENCE("ldpc-awgn.csv");
    ck_assert_uint_eq(reference.rows, 11);
    const int length = index_of(ssk_code_length_names, table_text(&reference, _i, "code_length"));
    const int rate = index_of(ssk_code_rate_names, table_text(&reference, _i, "code_rate"));
    ssk_code_layout layout =
        code_layout(4 * length + rate, (size_t)table_number(&reference, _i, "bytes"));
    const size_t shortened = ssk_codeword_at(&layout, 0).shortened;
    ck_that(layout.codewords == 1 && shortened < 8);
    layout.info_bits += shortened;
    layout.coded_bits += shortened;

    const double snr_db = table_number(&reference, _i, "snr");
    const double per = table_number(&reference, _i, "per");
    const awgn_count limit = {(size_t)(60 / per), 60};
    ck_assert_double_lt(error_rate(&layout, snr_db + 0.3, limit, _i), per);
    /* Nor can it be much better. */
    ck_assert_double_gt(error_rate(&layout, snr_db - 0.1, limit, _i), per);
}
END_TEST

/* Whether Viterbi's algorithm in floating point loses the all-zero codeword. It does if a path that
 * has left state 0 ever comes back with a better metric. */
static bool floating_point_fails(const ssk_code_layout *layout, const float *y)
{
    const ssk_puncturing *puncturing = ssk_puncturing_of(layout->rate);
    float sign_a[128];
    float sign_b[128];
    for (unsigned branch = 0; branch < 128; branch++) {
        sign_a[branch] = ssk_conv_output_a(branch) ? -1 : 1;
        sign_b[branch] = ssk_conv_output_b(branch) ? -1 : 1;
    }
    float metrics[SSK_CONV_STATES];
    for (size_t state = 0; state < SSK_CONV_STATES; state++) {
        metrics[state] = state == 0 ? 0 : -INFINITY;
    }
    for (size_t t = 0; t < layout->info_bits + 6; t++) {
        const bool *kept = &puncturing->kept[2 * (t % puncturing->steps)];
        const float a = kept[0] ? *y++ : 0;
        const float b = kept[1] ? *y++ : 0;
        float paths[128];
        for (size_t branch = 0; branch < 128; branch++) {
            paths[branch] = metrics[branch / 2] + sign_a[branch] * a + sign_b[branch] * b;
        }
        if (paths[64] > paths[0]) {
            return true;
        }
        for (size_t state = 0; state < SSK_CONV_STATES; state++) {
            metrics[state] = SSK_MAX(paths[state], paths[state + 64]);
        }
    }
    return false;
}

/* All meet the same noise. Our errors must lie between those of floating point at 0.05 dB less and
 * at 0.05 dB more. */
START_TEST(quantising_costs_viterbi_under_a_twentieth_of_a_db)
{
    static const double snrs_db[] = {-1, 0.6, 1.6, 2.6};
    const ssk_code_layout layout = code_layout(_i, 32);
    const uint8_t zeros[600] = {0};
    ssk_decoder decoder = {0};
    ssk_simd simd = SSK_SIMD_SCALAR;
    ck_ok(ssk_simd_select(&simd, &test_error));
    ck_ok(ssk_decoder_prepare(&decoder, &layout, simd, &test_error));
    int ours = 0;
    int with_less = 0;
    int with_more = 0;
    for (int frame = 0; frame < 3000; frame++) {
        ssk_stream noise[] = {stream_of(frame), stream_of(frame), stream_of(frame)};
        float y[600];
        ssk_soft soft[600];
        uint8_t decoded[256];
        awgn_receive(&noise[0], simd, snrs_db[_i], zeros, layout.coded_bits, y);
        awgn_quantise(snrs_db[_i], y, layout.coded_bits, soft);
        ssk_decode_frame(&decoder, soft, decoded);
        ours += memcmp(decoded, zeros, sizeof decoded) != 0;
        awgn_receive(&noise[1], simd, snrs_db[_i] - 0.05, zeros, layout.coded_bits, y);
        with_less += floating_point_fails(&layout, y);
        awgn_receive(&noise[2], simd, snrs_db[_i] + 0.05, zeros, layout.coded_bits, y);
        with_more += floating_point_fails(&layout, y);
    }
    ck_assert_int_lt(ours, with_less);
    ck_assert_int_gt(ours, with_more);
    ssk_decoder_free(&decoder);
}
END_TEST

/* Each bit meets Rayleigh fading of its own, with the power g, and its soft value is
 * g + sqrt(g) n. At rate 5/6 the deepest fades decide, so they must keep their resolution. */
START_TEST(quantising_keeps_the_values_of_deep_fades)
{
    const ssk_code_layout layout = code_layout(3, 8);
    ssk_decoder decoder = {0};
    ssk_simd simd = SSK_SIMD_SCALAR;
    ck_ok(ssk_simd_select(&simd, &test_error));
    ck_ok(ssk_decoder_prepare(&decoder, &layout, simd, &test_error));
    ssk_stream stream = stream_of(0);
    const double deviation = awgn_deviation(11);
    int ours = 0;
    int floating_point = 0;
    for (int frame = 0; frame < 150000; frame++) {
        float y[84];
        ssk_soft soft[SSK_COUNT(y)];
        uint8_t decoded[64];
        ssk_stream_normals(&stream, simd, y, SSK_COUNT(y));
        for (size_t i = 0; i < SSK_COUNT(y); i++) {
            const double power = ssk_stream_exponential(&stream);
            y[i] = (float)(power + sqrt(power) * deviation * y[i]);
            soft[i] = ssk_soft_quantise(SSK_SOFT_MEAN * y[i]);
        }
        ssk_decode_frame(&decoder, soft, decoded);
        ours += memchr(decoded, 1, sizeof decoded) != NULL;
        floating_point += floating_point_fails(&layout, y);
    }
    /* With a diversity of 4, 0.1 dB is 10 % of the errors. */
    ck_assert_int_gt(floating_point, 100);
    ck_near((double)ours / floating_point, 1, 0.1);
    ssk_decoder_free(&decoder);
}
END_TEST

/* The Shannon limit of BPSK at rate 1/2 is an Eb/N0 of 0.187 dB. At a low SNR, I = SNR / ln 2. The
 * cutoff rate is 1 - log2(1 + exp(-SNR)). */
START_TEST(the_mutual_information_of_bpsk_is_the_textbooks)
{
    ck_near(awgn_information(0.187 - 10 * log10(2), 1e-9), 0.5, 1e-4);
    ck_near(awgn_information(-40, 1e-9), 1e-4 / M_LN2, 1e-7);
    ck_near(awgn_information(0, 1), 1 - log2(1 + exp(-1)), 1e-9);
}
END_TEST

/* The lengths lie between those of the table, or beyond them. */
START_TEST(the_curves_predict_fresh_simulations)
{
    static const size_t lengths[] = {5, 29, 100, 300, 1500};
    const size_t bytes = lengths[_i % SSK_COUNT(lengths)];
    const ssk_code_layout layout = code_layout(_i % CODES, bytes);
    const double per = bytes < 300 && _i % 2 ? 0.02 : 0.3;
    ssk_frame_curve curve = {0};
    ssk_frame_curve_select(&curve, &layout);
    const double needed = ssk_frame_curve_information(&curve, per);
    double snr_db = 10;
    for (int halving = 0; halving < 16; halving++) {
        const double step_db = ldexp(16, -halving);
        snr_db += awgn_information(snr_db, ssk_awgn_rho(layout.code)) < needed ? step_db : -step_db;
    }
    /* Four standard errors of the simulation and of the table, which rests on 400 errors. */
    const double measured = error_rate(&layout, snr_db, (awgn_count){100000, 200}, _i);
    ck_near(log(measured / per), 0, 4 * sqrt((1 - per) * (1.0 / 200 + 1.0 / 400)));
}
END_TEST

START_TEST(a_curve_falls_steadily_from_one_to_zero)
{
    for (size_t bytes = 1; bytes <= SSK_MAX_BYTES; bytes += 1 + bytes / 3) {
        const ssk_code_layout layout = code_layout(_i, bytes);
        ssk_frame_curve curve = {0};
        ssk_frame_curve_select(&curve, &layout);
        double before = ssk_frame_curve_information(&curve, 0);
        ck_that(before == 1);
        for (int step = -60; step <= 0; step++) {
            const double information = ssk_frame_curve_information(&curve, 0.98 * exp(step / 4.0));
            ck_that(information > 0 && information < before);
            before = information;
        }
        ck_that(ssk_frame_curve_information(&curve, 1) == 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, min_sum_is_within_three_tenths_of_a_db_of_sum_product, 11, 11);
    add_long_loop(tests, quantising_costs_viterbi_under_a_twentieth_of_a_db, 4, 4);
    tcase_add_test(tests, quantising_keeps_the_values_of_deep_fades);
    tcase_add_test(tests, the_mutual_information_of_bpsk_is_the_textbooks);
    add_long_loop(tests, the_curves_predict_fresh_simulations, 2 * CODES + 4, 12);
    tcase_add_loop_test(tests, a_curve_falls_steadily_from_one_to_zero, 0, CODES);
}
