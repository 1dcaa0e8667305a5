/* What the decoders promise for any soft values: see phy/src/code/code.h. */
#include "phy/codes.h"

/* The ranges of the soft values' magnitudes: all ties, many ties, all saturated, and anything. */
static const int magnitudes[][2] = {
    {1, 1}, {1, 3}, {SSK_SOFT_MAX, SSK_SOFT_MAX}, {1, SSK_SOFT_MAX}};
#define RANGES SSK_COUNT(magnitudes)

/* In place of an instruction set: the plain decoder. */
#define PLAIN (-1)

/* Each sign is wrong with a probability. */
static void receive(const coded_frame *frame, size_t range, double wrong, ssk_stream *stream)
{
    const int least = magnitudes[range][0];
    const int choices = magnitudes[range][1] - least + 1;
    for (size_t i = 0; i < frame->layout.coded_bits; i++) {
        const uint64_t random = ssk_stream_next(stream);
        const int magnitude = least + (int)((random & 0xffff) * choices >> 16);
        const bool flipped = (double)(random >> 32) < wrong * 0x1p32;
        frame->soft[i] = (ssk_soft)(frame->coded[i] != flipped ? -magnitude : magnitude);
    }
}

/* About the share of wrong signs at which a code fails. */
static double breaking_point(const ssk_code_layout *layout)
{
    return 0.13 * pow(1 - (double)layout->info_bits / (double)layout->coded_bits, 1.3);
}

static ssk_simd widest(void)
{
    ssk_simd simd = SSK_SIMD_SCALAR;
    ck_ok(ssk_simd_select(&simd, &test_error));
    return simd;
}

static void decode(const coded_frame *frame, int simd, uint8_t *decoded)
{
    ssk_decoder decoder = {.plain = simd == PLAIN};
    ck_ok(ssk_decoder_prepare(&decoder, &frame->layout, (ssk_simd)SSK_MAX(simd, 0), &test_error));
    ssk_decode_frame(&decoder, frame->soft, decoded);
    ssk_decoder_free(&decoder);
}

static bool comes_back_whole(const coded_frame *frame, int simd)
{
    decode(frame, simd, frame->decoded);
    return memcmp(frame->decoded, frame->info, frame->layout.info_bits) == 0;
}

/* The codes after the first CODES have the automatic length. */
START_TEST(a_frame_whose_signs_are_right_comes_back_whole)
{
    ssk_format format = code_format(_i);
    if (_i >= CODES) {
        format.code = SSK_CODE_LDPC;
        format.code_length = SSK_CODE_LENGTH_AUTO;
    }
    ssk_stream stream = stream_of(_i);
    for (size_t size = 1; size < 3 * 65536; size = size < 420 ? size + 1 : 3 * size + 1) {
        const coded_frame frame =
            random_frame(ssk_code_fit(&format, SSK_MIN(size, 65536)), &stream);
        receive(&frame, (size + _i) % RANGES, 0, &stream);
        ck_that(comes_back_whole(&frame, widest()));
        free_frame(&frame);
    }
}
END_TEST

START_TEST(every_kernel_gives_the_plain_decoders_bits)
{
    ssk_stream stream = stream_of(_i);
    size_t frames = 0;
    size_t lost = 0;
    for (size_t bytes = 1; bytes < (_i < 4 ? 2000 : 300); bytes += 1 + bytes / (_i < 4 ? 12 : 5)) {
        const coded_frame frame = random_frame(code_layout(_i, bytes), &stream);
        const double wrong =
            frames % 7 == 6 ? 0.5 : (double)(frames % 7) * 0.3 * breaking_point(&frame.layout);
        receive(&frame, frames++ % RANGES, wrong, &stream);
        lost += !comes_back_whole(&frame, PLAIN);
        for (int simd = SSK_SIMD_SCALAR; simd <= SSK_SIMD_AVX512; simd++) {
            if (ssk_simd_available((ssk_simd)simd)) {
                decode(&frame, simd, frame.info);
                ck_that(memcmp(frame.info, frame.decoded, frame.layout.info_bits) == 0);
            }
        }
        free_frame(&frame);
    }
    ck_that(lost > 2 && lost + 2 < frames);
}
END_TEST

START_TEST(a_decoder_makes_the_same_errors_on_any_codeword)
{
    ssk_stream stream = stream_of(_i);
    size_t errors = 0;
    for (size_t bytes = 1; bytes < 250; bytes += 3) {
        const coded_frame frame = random_frame(code_layout(_i, bytes), &stream);
        receive(&frame, bytes % RANGES, 1.2 * breaking_point(&frame.layout), &stream);
        decode(&frame, widest(), frame.decoded);
        for (size_t i = 0; i < frame.layout.coded_bits; i++) {
            frame.soft[i] = (ssk_soft)(frame.coded[i] ? -frame.soft[i] : frame.soft[i]);
        }
        uint8_t from_zeros[8 * 250];
        decode(&frame, widest(), from_zeros);
        for (size_t i = 0; i < frame.layout.info_bits; i++) {
            ck_that(from_zeros[i] == (frame.decoded[i] ^ frame.info[i]));
            errors += from_zeros[i];
        }
        free_frame(&frame);
    }
    ck_that(errors > 100);
}
END_TEST

/* Of the soft values with the codeword of some information. It overwrites the frame's codeword. */
static long correlation(const coded_frame *frame, const uint8_t *info)
{
    ssk_code_encode(&frame->layout, info, frame->coded);
    long sum = 0;
    for (size_t i = 0; i < frame->layout.coded_bits; i++) {
        sum += frame->coded[i] ? -frame->soft[i] : frame->soft[i];
    }
    return sum;
}

START_TEST(viterbi_finds_the_best_of_all_codewords)
{
    ssk_stream stream = stream_of(_i);
    for (size_t trial = 0; trial < 400; trial++) {
        const coded_frame frame = random_frame(code_layout(_i, trial < 4 ? 2 : 1), &stream);
        receive(&frame, trial % RANGES, 0.3, &stream);
        decode(&frame, widest(), frame.decoded);
        long best = -100000;
        for (unsigned message = 0; message < 1U << frame.layout.info_bits; message++) {
            for (size_t i = 0; i < frame.layout.info_bits; i++) {
                frame.info[i] = message >> i & 1;
            }
            const long candidate = correlation(&frame, frame.info);
            best = SSK_MAX(best, candidate);
        }
        ck_that(correlation(&frame, frame.decoded) == best);
        free_frame(&frame);
    }
}
END_TEST

START_TEST(one_wrong_sign_among_saturated_values_is_corrected)
{
    ssk_stream stream = stream_of(_i);
    for (size_t bytes = 1; bytes < 3000; bytes *= 3) {
        const coded_frame frame = random_frame(code_layout(_i, bytes), &stream);
        receive(&frame, 2, 0, &stream);
        ssk_soft *wrong = &frame.soft[ssk_stream_below(&stream, frame.layout.coded_bits)];
        *wrong = (ssk_soft)(-*wrong);
        ck_that(comes_back_whole(&frame, widest()));
        free_frame(&frame);
    }
}
END_TEST

START_TEST(a_codeword_is_decoded_alone)
{
    ssk_stream stream = stream_of(0);
    const coded_frame frame = random_frame(code_layout(4, 200), &stream);
    receive(&frame, 2, 0.01, &stream);
    const ssk_codeword word = ssk_codeword_at(&frame.layout, 2);
    for (size_t i = 0; i < frame.layout.coded_bits; i++) {
        if (i - word.first_coded >= word.coded_bits) {
            frame.soft[i] = -SSK_SOFT_MAX;
        }
    }
    memset(frame.decoded, 9, frame.layout.info_bits);
    ssk_decoder decoder = {0};
    ck_ok(ssk_decoder_prepare(&decoder, &frame.layout, widest(), &test_error));
    ssk_decode_codeword(&decoder, 2, frame.soft, frame.decoded);
    for (size_t i = 0; i < frame.layout.info_bits; i++) {
        ck_that(frame.decoded[i] == (i - word.first_info < word.info_bits ? frame.info[i] : 9));
    }
    ssk_decoder_free(&decoder);
    free_frame(&frame);
}
END_TEST

START_TEST(too_few_iterations_lose_a_frame)
{
    ssk_stream stream = stream_of(0);
    ssk_format format = code_format(12);
    coded_frame frame = random_frame(ssk_code_fit(&format, 1000), &stream);
    receive(&frame, 2, 0.05, &stream);
    ck_that(comes_back_whole(&frame, widest()));
    format.code_iterations = 1;
    frame.layout = ssk_code_fit(&format, 1000);
    ck_that(!comes_back_whole(&frame, widest()));
    free_frame(&frame);
}
END_TEST

/* Viterbi keeps a word for each bit, and min-sum one codeword's state. */
START_TEST(a_decoder_grows_with_the_frame_and_serves_any_code_after_another)
{
    ssk_stream stream = stream_of(0);
    ssk_decoder decoder = {0};
    for (size_t bytes = 1; bytes <= 4096; bytes *= 8) {
        const uint64_t *memory = NULL;
        for (int i = 0; i < 2 * CODES; i++) {
            const coded_frame frame = random_frame(code_layout(5 * i % CODES, bytes), &stream);
            receive(&frame, 2, 0, &stream);
            frame.soft[0] = (ssk_soft)-frame.soft[0];
            ck_ok(ssk_decoder_prepare(&decoder, &frame.layout, widest(), &test_error));
            ssk_decode_frame(&decoder, frame.soft, frame.decoded);
            ck_that(memcmp(frame.decoded, frame.info, 8 * bytes) == 0);
            ck_that(i < CODES || decoder.memory == memory);
            memory = decoder.memory;
            free_frame(&frame);
        }
        ck_that(decoder.capacity <= 2 * 8 * bytes + 8192);
    }
    ssk_decoder_free(&decoder);
}
END_TEST
/* The all-zero codeword, with from no wrong signs to more than the code can take. */
START_TEST(the_quick_proof_never_contradicts_the_viterbi_decoder)
{
    const ssk_format format = {.code = SSK_CODE_CONV, .code_rate = (ssk_code_rate)_i};
    ssk_stream stream = stream_of(_i);
    size_t decodable = 0;
    size_t proven = 0;
    const size_t trials = 1200;
    for (size_t trial = 0; trial < trials; trial++) {
        const coded_frame frame = random_frame(ssk_code_fit(&format, 1 + trial % 61), &stream);
        memset(frame.info, 0, frame.layout.info_bits);
        memset(frame.coded, 0, frame.layout.coded_bits);
        receive(&frame, trial % RANGES, breaking_point(&frame.layout) * (double)(trial % 13) / 6,
                &stream);
        const bool decodes = comes_back_whole(&frame, PLAIN);
        for (size_t simd = 0; simd <= widest(); simd++) {
            ssk_decoder decoder = {0};
            ck_ok(ssk_decoder_prepare(&decoder, &frame.layout, (ssk_simd)simd, &test_error));
            const bool proof = ssk_decoder_keeps_zeros(&decoder, frame.soft);
            ck_that(decodes || !proof);
            decodable += decodes;
            proven += proof;
            ssk_decoder_free(&decoder);
        }
        free_frame(&frame);
    }
    ck_that(decodable < 0.9 * (double)(trials * (widest() + 1)) &&
            proven > 0.8 * (double)decodable);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_quick_proof_never_contradicts_the_viterbi_decoder, 0, 4);
    add_long_loop(tests, a_frame_whose_signs_are_right_comes_back_whole, CODES + 4, 5);
    tcase_add_loop_test(tests, every_kernel_gives_the_plain_decoders_bits, 0, CODES);
    add_long_loop(tests, a_decoder_makes_the_same_errors_on_any_codeword, CODES, 5);
    tcase_add_loop_test(tests, viterbi_finds_the_best_of_all_codewords, 0, 4);
    tcase_add_loop_test(tests, one_wrong_sign_among_saturated_values_is_corrected, 0, CODES);
    tcase_add_test(tests, a_codeword_is_decoded_alone);
    tcase_add_test(tests, too_few_iterations_lose_a_frame);
    tcase_add_test(tests, a_decoder_grows_with_the_frame_and_serves_any_code_after_another);
}
