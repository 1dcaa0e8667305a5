/* The codes themselves: their definitions, their distances, and how frames fit into them. */
#include "phy/codes.h"

#include "code/convolutional.h"

static const char *const puncturings[] = {"11", "1110", "111001", "1110011001"};

/* An output is the input convolved with its generator, whose top bit taps the newest input. */
START_TEST(the_convolutional_encoder_follows_its_generators_and_puncturing)
{
    static const unsigned generators[] = {0133, 0171};
    ssk_stream stream = stream_of(_i);
    for (size_t bytes = 1; bytes <= 31; bytes++) {
        const coded_frame frame = random_frame(code_layout(_i, bytes), &stream);
        size_t sent = 0;
        for (size_t output = 0; output < 2 * (8 * bytes + 6); output++) {
            const size_t t = output / 2;
            unsigned bit = 0;
            for (size_t delay = 0; delay <= 6 && delay <= t; delay++) {
                const unsigned input = t - delay < 8 * bytes ? frame.info[t - delay] : 0;
                bit ^= input & generators[output % 2] >> (6 - delay);
            }
            if (puncturings[_i][output % strlen(puncturings[_i])] == '1') {
                ck_that(sent < frame.layout.coded_bits && frame.coded[sent++] == bit);
            }
        }
        ck_assert_uint_eq(sent, frame.layout.coded_bits);
        free_frame(&frame);
    }
}
END_TEST

/* The least weight of a path that leaves state 0 at step `start` and comes back. It goes on until
 * every path that is still away is heavier, which also shows that the code is not catastrophic. */
static int lightest_error_event(ssk_code_rate rate, size_t start)
{
    const ssk_puncturing *puncturing = ssk_puncturing_of(rate);
    const int none = 1000;
    int weights[SSK_CONV_STATES];
    for (unsigned state = 0; state < SSK_CONV_STATES; state++) {
        weights[state] = state == 0 ? 0 : none;
    }
    int lightest = none;
    for (size_t t = start; t < 1000; t++) {
        const bool *kept = &puncturing->kept[2 * (t % puncturing->steps)];
        int next[SSK_CONV_STATES];
        int lightest_away = none;
        for (unsigned state = 0; state < SSK_CONV_STATES; state++) {
            next[state] = none;
            for (unsigned branch = state; branch < 128; branch += 64) {
                const int weight = weights[branch >> 1] + (kept[0] && ssk_conv_output_a(branch)) +
                                   (kept[1] && ssk_conv_output_b(branch));
                next[state] = branch == 0 ? none : SSK_MIN(next[state], weight);
            }
            lightest_away = state == 0 ? none : SSK_MIN(lightest_away, next[state]);
        }
        lightest = SSK_MIN(lightest, next[0]);
        if (lightest_away > lightest) {
            return lightest;
        }
        memcpy(weights, next, sizeof weights);
    }
    return 0;
}

START_TEST(the_free_distances_are_10_6_5_and_4)
{
    static const int expected[] = {10, 6, 5, 4};
    int distance = 1000;
    for (size_t start = 0; start < strlen(puncturings[_i]) / 2; start++) {
        const int weight = lightest_error_event((ssk_code_rate)_i, start);
        distance = SSK_MIN(distance, weight);
    }
    ck_assert_int_eq(distance, expected[_i]);
}
END_TEST

/* Holds a whole codeword against the reference's matrix, and returns the number of checks. */
static size_t check_parity(const table *matrices, const ssk_code_layout *layout,
                           const uint8_t *bits, size_t z)
{
    size_t checks = 0;
    for (size_t row = 0; row < matrices->rows; row++) {
        if (!table_is(matrices, row, "length", ssk_code_length_names[layout->length]) ||
            !table_is(matrices, row, "rate", ssk_code_rate_names[layout->rate])) {
            continue;
        }
        uint8_t syndrome[81] = {0};
        char *text = (char *)table_text(matrices, row, "shifts");
        for (size_t column = 0; column < 24; column++) {
            const long shift = strtol(text, &text, 10);
            for (size_t i = 0; i < z && shift >= 0; i++) {
                syndrome[i] ^= bits[column * z + (i + shift) % z];
            }
        }
        ck_that(memchr(syndrome, 1, z) == NULL);
        checks += z;
    }
    return checks;
}

START_TEST(every_ldpc_codeword_satisfies_the_standards_parity_checks)
{
    const table matrices = REFERENCE("ldpc-matrices.csv");
    const size_t length = 648 * (size_t)(_i / 4);
    ssk_stream stream = stream_of(_i);
    for (size_t bytes = 1; bytes < 2000; bytes += 1 + bytes / 8) {
        const coded_frame frame = random_frame(code_layout(_i, bytes), &stream);
        for (size_t index = 0; index < frame.layout.codewords; index++) {
            const ssk_codeword word = ssk_codeword_at(&frame.layout, index);
            const uint8_t *sent = frame.coded + word.first_coded;
            const size_t parity_bits = word.coded_bits - word.info_bits;
            ck_that(word.coded_bits + word.shortened == length);
            ck_that(memcmp(sent, frame.info + word.first_info, word.info_bits) == 0);
            uint8_t bits[1944] = {0};
            memcpy(bits, sent, word.info_bits);
            memcpy(bits + length - parity_bits, sent + word.info_bits, parity_bits);
            ck_that(check_parity(&matrices, &frame.layout, bits, length / 24) == parity_bits);
        }
        free_frame(&frame);
    }
}
END_TEST

START_TEST(as_few_codewords_as_hold_a_frame_share_it_evenly)
{
    const ssk_format format = code_format(_i);
    const size_t capacity =
        (size_t)lround(648 * format.code_length * ssk_code_nominal_rate(&format));
    for (size_t bytes = 1; bytes <= SSK_MAX_BYTES;
         bytes += 1 + bytes / 500 + bytes / 70000 * bytes) {
        const ssk_code_layout layout = ssk_code_fit(&format, bytes);
        ck_that((layout.codewords - 1) * capacity < 8 * bytes);
        const size_t most = ssk_codeword_at(&layout, 0).info_bits;
        size_t info_bits = 0;
        size_t coded_bits = 0;
        for (size_t index = 0; index < layout.codewords; index++) {
            const ssk_codeword word = ssk_codeword_at(&layout, index);
            ck_that(word.first_info == info_bits && word.first_coded == coded_bits);
            ck_that(most <= capacity && word.info_bits + word.shortened == capacity);
            ck_that(word.info_bits == most || word.info_bits + 1 == most);
            info_bits += word.info_bits;
            coded_bits += word.coded_bits;
        }
        ck_that(info_bits == 8 * bytes && coded_bits == layout.coded_bits);
    }
}
END_TEST

/* At rate 1/2 the three lengths hold 324, 648 and 972 bits, and add as many. */
START_TEST(the_automatic_length_sends_the_fewest_bits_and_is_the_longest_of_equals)
{
    static const struct {
        size_t bytes;
        ssk_code_length length;
        size_t codewords;
        size_t coded_bits;
    } cases[] = {
        {1, SSK_CODE_LENGTH_648, 1, 8 + 324},        {40, SSK_CODE_LENGTH_648, 1, 320 + 324},
        {41, SSK_CODE_LENGTH_1296, 1, 328 + 648},    {82, SSK_CODE_LENGTH_1944, 1, 656 + 972},
        {128, SSK_CODE_LENGTH_1296, 2, 1024 + 1296}, {200, SSK_CODE_LENGTH_648, 5, 1600 + 1620},
        {243, SSK_CODE_LENGTH_1944, 2, 1944 + 1944},
    };
    const ssk_format format = {.code = SSK_CODE_LDPC};
    for (size_t i = 0; i < SSK_COUNT(cases); i++) {
        const ssk_code_layout layout = ssk_code_fit(&format, cases[i].bytes);
        ck_assert_int_eq(layout.length, cases[i].length);
        ck_assert_uint_eq(layout.codewords, cases[i].codewords);
        ck_assert_uint_eq(layout.coded_bits, cases[i].coded_bits);
    }
}
END_TEST

START_TEST(a_format_with_an_unknown_code_is_refused)
{
    ssk_format format = code_format(4);
    ck_ok(ssk_format_check(&format, &test_error));
    format.code_iterations = SSK_MAX_CODE_ITERATIONS + 1;
    ck_refused(ssk_format_check(&format, &test_error), "code_iterations");
    format.code_length = (ssk_code_length)648;
    ck_refused(ssk_format_check(&format, &test_error), "code_length");
    format.code_rate = (ssk_code_rate)4;
    ck_refused(ssk_format_check(&format, &test_error), "code_rate");
    format.code = (ssk_code)3;
    ck_refused(ssk_format_check(&format, &test_error), "unknown code");
}
END_TEST

START_TEST(quantising_keeps_the_sign_and_never_gives_zero)
{
    static const float llrs[] = {0, 1e-30F, 1.4F, 1.6F, 510.4F, 511.6F, 1e30F, INFINITY};
    static const int expected[] = {1, 1, 1, 2, 510, 511, 511, 511};
    for (size_t i = 0; i < SSK_COUNT(llrs); i++) {
        ck_that(ssk_soft_quantise(llrs[i]) == expected[i]);
        ck_that(ssk_soft_quantise(-llrs[i]) == -expected[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_convolutional_encoder_follows_its_generators_and_puncturing, 0,
                        4);
    tcase_add_loop_test(tests, the_free_distances_are_10_6_5_and_4, 0, 4);
    tcase_add_loop_test(tests, every_ldpc_codeword_satisfies_the_standards_parity_checks, 4, CODES);
    tcase_add_loop_test(tests, as_few_codewords_as_hold_a_frame_share_it_evenly, 4, CODES);
    tcase_add_test(tests, the_automatic_length_sends_the_fewest_bits_and_is_the_longest_of_equals);
    tcase_add_test(tests, a_format_with_an_unknown_code_is_refused);
    tcase_add_test(tests, quantising_keeps_the_sign_and_never_gives_zero);
}
