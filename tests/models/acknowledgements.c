/* An acknowledgement is as robust as the frame that it answers. */
#include "models/networks.h"

typedef struct acks {
    ssk_format format;
    size_t count;
} acks;

static ssk_status keep_ack(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)error;
    acks *seen = context;
    if (record->frame->ack) {
        ck_that(record->verdict == SSK_VERDICT_RECEIVED);
        seen->format = *record->frame->format;
        seen->count++;
    }
    return SSK_OK;
}

/* Node 0 sends in the first format, to node 1 with the second. Each answer must come in time, and
 * fit its slot: no frame is sent twice. */
static ssk_format answer_to(ssk_format data, ssk_format own, ssk_mac_type mac)
{
    testbed *bed = testbed_of(2, mac, 3, 1);
    bed->radios[0].format = data;
    bed->radios[1].format = own;
    bed->nodes[1].radio = 1;
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 20)->traffic.phase_ns = 0;
    acks seen = {.count = 0};
    const double *all = observe(bed, &(ssk_observer){.record = keep_ack, .context = &seen})->of;
    ck_that(all[SSK_FRAMES] == 20 && seen.count == 20);
    return seen.format;
}

static ssk_format format_of(ssk_scheme scheme, size_t nt, size_t order)
{
    ssk_format format = ssk_format_defaults();
    format.scheme = scheme;
    format.nt = nt;
    format.order = order;
    return format;
}

START_TEST(it_takes_the_datas_code_pilots_and_blocks)
{
    ssk_format data = ssk_format_defaults();
    data.code = SSK_CODE_LDPC;
    data.code_rate = SSK_CODE_RATE_5_6;
    data.pilots = 16;
    data.block_symbols = 8;
    const ssk_format ack = answer_to(data, ssk_format_defaults(), _i);
    ck_that(ack.code == SSK_CODE_CONV && ack.code_rate == SSK_CODE_RATE_1_2);
    ck_that(ack.pilots == 16 && ack.block_symbols == 8);
}
END_TEST

START_TEST(a_symbol_carries_no_more_bits_than_the_datas)
{
    const ssk_format bpsk = format_of(SSK_SCHEME_QAM, 4, 2);
    const ssk_format two_bits = ssk_format_defaults();
    ck_that(answer_to(two_bits, format_of(SSK_SCHEME_QAM, 4, 256), SSK_MAC_CSMA).order == 4);
    ck_that(answer_to(bpsk, format_of(SSK_SCHEME_SSK, 64, 4), SSK_MAC_CSMA).nt == 2);
    const ssk_format sm = answer_to(two_bits, format_of(SSK_SCHEME_SM, 8, 64), SSK_MAC_TDMA);
    ck_that(sm.scheme == SSK_SCHEME_SM && ssk_format_layout(&sm, 1).bits_per_symbol == 2);
}
END_TEST

START_TEST(every_scheme_with_sizes_comes_down_to_one_bit)
{
    static const ssk_scheme schemes[] = {SSK_SCHEME_GSSK,   SSK_SCHEME_GSM, SSK_SCHEME_QSM,
                                         SSK_SCHEME_VBLAST, SSK_SCHEME_SM,  SSK_SCHEME_ALAMOUTI};
    ssk_format own = format_of(schemes[_i], _i < 2 ? 6 : 4, 4);
    own.active = 3;
    const ssk_format ack = answer_to(format_of(SSK_SCHEME_QAM, 4, 2), own, SSK_MAC_CSMA);
    ck_that(ssk_format_layout(&ack, 1).bits_per_symbol == 1);
}
END_TEST

START_TEST(a_more_robust_radio_keeps_its_own_format)
{
    ssk_format own = format_of(SSK_SCHEME_QAM, 4, 2);
    own.pilots = 9;
    const ssk_format ack = answer_to(format_of(SSK_SCHEME_SM, 4, 16), own, SSK_MAC_CSMA);
    ck_that(ssk_format_equal(&ack, &own));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_takes_the_datas_code_pilots_and_blocks, 0, 4);
    tcase_add_test(tests, a_symbol_carries_no_more_bits_than_the_datas);
    tcase_add_loop_test(tests, every_scheme_with_sizes_comes_down_to_one_bit, 0, 6);
    tcase_add_test(tests, a_more_robust_radio_keeps_its_own_format);
}
