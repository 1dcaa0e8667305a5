/* Single coded frames: from bytes to samples and back, and through a link. */
#include "phy/links.h"

#define SAMPLES_PER_SYMBOL 4

static ssk_format coded_format(int index)
{
    static const size_t sizes[] = {8, 2, 64, 16};
    ssk_format format = format_of(index % 4, sizes[index % 4], 2);
    format.block_symbols = 100;
    format.code = index < 4 ? SSK_CODE_CONV : SSK_CODE_LDPC;
    format.code_rate = (index + index / 4) % 4;
    format.code_length = index < 4 ? SSK_CODE_LENGTH_AUTO : index % 4;
    return format;
}

static ssk_samples samples_for(size_t antennas, size_t length)
{
    ssk_sample *values = calloc(antennas * length, sizeof *values);
    if (!values) {
        abort();
    }
    return (ssk_samples){values, antennas, length};
}

/* One receive antenna, at which antenna t arrives turned by t radians. */
static ssk_samples pass_through_channel(ssk_samples sent)
{
    const ssk_samples received = samples_for(1, sent.length);
    for (size_t t = 0; t < sent.antennas; t++) {
        const ssk_sample h = {cosf((float)t), sinf((float)t)};
        for (size_t i = 0; i < sent.length; i++) {
            const ssk_sample x = sent.values[t * sent.length + i];
            received.values[i].re += h.re * x.re - h.im * x.im;
            received.values[i].im += h.re * x.im + h.im * x.re;
        }
    }
    return received;
}

START_TEST(any_frame_comes_back_whole_without_noise)
{
    static const size_t sizes[] = {1,  2,   3,   5,   40,  41,  67,   68,    81,
                                   82, 121, 122, 202, 203, 999, 1500, 65536, 7};
    static uint8_t data[65536];
    static uint8_t decoded[65536];
    const ssk_format format = coded_format(_i);
    ssk_transmitter *transmitter = NULL;
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_transmitter_create(&format, SAMPLES_PER_SYMBOL, &transmitter, &test_error));
    ck_ok(ssk_receiver_create(&format, SAMPLES_PER_SYMBOL, 1, &receiver, &test_error));
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){.item = (uint64_t)_i});
    for (size_t i = 0; i < SSK_COUNT(sizes); i++) {
        /* The longest frame takes seconds, so one format of each code sends it. */
        if (sizes[i] == sizeof data && _i % 4 != 3) {
            continue;
        }
        for (size_t byte = 0; byte < sizes[i]; byte++) {
            data[byte] = (uint8_t)ssk_stream_next(&stream);
        }
        const ssk_layout layout = ssk_format_layout(&format, sizes[i]);
        const ssk_samples sent = samples_for(layout.antennas, layout.symbols * SAMPLES_PER_SYMBOL);
        ssk_transmitter_select_pilots(transmitter, (ssk_seed){1, 0}, 3, i);
        ssk_receiver_select_pilots(receiver, (ssk_seed){1, 0}, 3, i);
        ck_ok(ssk_transmitter_send(transmitter, data, sizes[i], sent, &test_error));
        const ssk_samples received = pass_through_channel(sent);
        ck_ok(ssk_receiver_decode(receiver, received, NULL, decoded, sizes[i], &test_error));
        ck_that(memcmp(data, decoded, sizes[i]) == 0);
        free(sent.values);
        free(received.values);
    }
    ssk_transmitter_destroy(transmitter);
    ssk_receiver_destroy(receiver);
}
END_TEST

START_TEST(the_scrambler_spreads_a_frame_of_zeros_over_all_antennas)
{
    static const uint8_t zeros[1500];
    ssk_format format = coded_format(0);
    format.pilots = SSK_PERFECT;
    const ssk_layout layout = ssk_format_layout(&format, sizeof zeros);
    const ssk_samples sent = samples_for(layout.antennas, layout.symbols);
    test_keep(sent.values);
    ssk_transmitter *transmitter = NULL;
    ck_ok(ssk_transmitter_create(&format, 1, &transmitter, &test_error));
    ck_ok(ssk_transmitter_send(transmitter, zeros, sizeof zeros, sent, &test_error));
    ssk_transmitter_destroy(transmitter);
    for (size_t t = 0; t < sent.antennas; t++) {
        double used = 0;
        for (size_t i = 0; i < sent.length; i++) {
            used += sent.values[t * sent.length + i].re != 0;
        }
        ck_share(used / (double)sent.length, 1.0 / 8, (double)sent.length);
    }
}
END_TEST

static size_t ones_in(const uint8_t *bytes, size_t count)
{
    size_t ones = 0;
    for (size_t i = 0; i < count; i++) {
        ones += (size_t)__builtin_popcount(bytes[i]);
    }
    return ones;
}

/* One link serves frames of changing formats and sizes, as in a network. */
START_TEST(a_link_marks_the_wrong_bits_and_may_stop_at_the_first)
{
    ssk_link_config config = ssk_link_defaults();
    config.fidelity = _i;
    ssk_link *link = open_link(config);
    size_t lost = 0;
    for (uint64_t id = 0; id < 160; id++) {
        const ssk_format format = coded_format((int)(id % 8));
        uint8_t wrong_bits[200];
        ssk_reception reception = {
            .frame = {.format = &format, .bytes = 1 + id * 37 % 200, .snr_lin = 12, .id = id},
            .wrong_bits = wrong_bits};
        ssk_outcome whole;
        ssk_outcome first;
        ck_ok(ssk_link_receive(link, &reception, &whole, &test_error));
        ck_that(ones_in(wrong_bits, reception.frame.bytes) == whole.bit_errors);
        ssk_link *fresh = open_link(config);
        reception.first_error_only = true;
        ck_ok(ssk_link_receive(fresh, &reception, &first, &test_error));
        ssk_link_destroy(fresh);
        ck_that((first.bit_errors > 0) == (whole.bit_errors > 0));
        lost += whole.bit_errors > 0;

        reception.frame.snr_lin = 1e9;
        ck_ok(ssk_link_receive(link, &reception, &whole, &test_error));
        ck_that(whole.bit_errors == 0);
        reception.frame.snr_lin = 0;
        reception.frame.bytes = 200;
        ck_ok(ssk_link_receive(link, &reception, &whole, &test_error));
        ck_that(whole.bit_errors > 0);
    }
    ck_that(lost > 20 && lost < 140);
    ssk_link_destroy(link);
}
END_TEST

/* What the public receiver decodes of noisy samples, less the link's errors, is the data. */
START_TEST(the_public_receiver_decodes_the_samples_of_a_link)
{
    const ssk_format format = coded_format(_i);
    ssk_link_config config = ssk_link_defaults();
    config.fidelity = SSK_FIDELITY_WAVEFORM;
    config.samples_per_symbol = SAMPLES_PER_SYMBOL;
    ssk_link *link = open_link(config);
    ssk_receiver *receiver = NULL;
    ck_ok(ssk_receiver_create(&format, SAMPLES_PER_SYMBOL, config.nr, &receiver, &test_error));
    size_t agreeing = 0;
    for (uint64_t id = 0; id < 40; id++) {
        uint8_t decoded[2][50];
        ssk_outcome outcome;
        ssk_receiver_select_pilots(receiver, (ssk_seed){7, 0}, 9, id);
        for (int noisy = 0; noisy < 2; noisy++) {
            const double snr_lin = noisy ? pow(1.15, (double)id) / 2 : 1e9;
            const ssk_reception reception = {
                .seed = {7, 0},
                .frame = {
                    .format = &format, .bytes = 50, .snr_lin = snr_lin, .sender = 9, .id = id}};
            ck_ok(ssk_link_receive(link, &reception, &outcome, &test_error));
            ck_ok(ssk_receiver_decode(receiver, ssk_link_samples(link), NULL, decoded[noisy], 50,
                                      &test_error));
        }
        agreeing += (memcmp(decoded[0], decoded[1], 50) == 0) == (outcome.bit_errors == 0);
    }
    /* The two round differently, which may tip a frame. */
    ck_that(agreeing >= 39);
    ssk_receiver_destroy(receiver);
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, any_frame_comes_back_whole_without_noise, 8, 4);
    tcase_add_test(tests, the_scrambler_spreads_a_frame_of_zeros_over_all_antennas);
    tcase_add_loop_test(tests, a_link_marks_the_wrong_bits_and_may_stop_at_the_first, 0,
                        SSK_FIDELITY_MIESM + 1);
    tcase_add_loop_test(tests, the_public_receiver_decodes_the_samples_of_a_link, 0, 8);
}
