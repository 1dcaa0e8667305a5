/* One radio: its lock, its carrier sense, and what it hands to its link. */
#include "models/networks.h"

#define ADDRESS 100
#define FRAME_NS (516 * MICROSECOND)

typedef struct host {
    ssk_radio_setup setup;
    ssk_radio *radio;
    int64_t timer_ns;
    int64_t sent_ns;
    int verdicts[4]; /* By sender. */
    double sinr_lin;
} host;

static void set_timer(void *context, int64_t time_ns)
{
    ((host *)context)->timer_ns = time_ns;
}

static void transmit(void *context, const ssk_frame *frame)
{
    ((host *)context)->sent_ns = frame->sent_ns;
}

static void judge(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin)
{
    ((host *)context)->verdicts[frame->from] = verdict;
    ((host *)context)->sinr_lin = sinr_lin;
}

/* With 256 antennas and rectangular pulses, it decodes what it locks on to, unless another
 * signal is stronger. */
static host *prepare_host(ssk_mac_type mac, bool capture)
{
    host *rig = test_keep(calloc(1, sizeof *rig));
    rig->timer_ns = SSK_NEVER_NS;
    rig->setup = (ssk_radio_setup){
        .radio = *testbed_of(2, mac, 0, 1)->radios, .mac = ssk_mac_defaults(), .address = ADDRESS};
    rig->setup.radio.nr = 256;
    rig->setup.radio.lock_snr_db = -5;
    rig->setup.radio.format.pulse = SSK_PULSE_RECTANGULAR;
    rig->setup.radio.capture = capture;
    rig->setup.mac.type = mac;
    rig->setup.mac.retries = rig->setup.mac.header_bytes = 0;
    rig->setup.mac.backoff_min = 1;
    rig->setup.host = (ssk_radio_host){
        .context = rig, .set_timer = set_timer, .transmit = transmit, .judge = judge};
    return rig;
}

/* Makes the radio, once a test has changed its setup. */
static host *start(host *rig)
{
    const ssk_fading fading = ssk_fading_defaults();
    const ssk_link_config link = ssk_radio_link(&rig->setup.radio, &fading);
    ck_ok(ssk_link_create(&link, &rig->setup.link, &test_error));
    ck_ok(ssk_radio_create(&rig->setup, &rig->radio, &test_error));
    return rig;
}

static host *host_of(ssk_mac_type mac, bool capture)
{
    return start(prepare_host(mac, capture));
}

static void run_until(host *rig, int64_t time_ns)
{
    while (rig->timer_ns < time_ns) {
        ck_ok(ssk_radio_wake(rig->radio, rig->timer_ns, &test_error));
    }
}

static ssk_arrival arrival_of(const host *rig, uint64_t from, uint64_t to, int64_t start_ns,
                              double snr_db)
{
    return (ssk_arrival){.frame = {.format = &rig->setup.radio.format,
                                   .from = from,
                                   .to = to,
                                   .sequence = 1,
                                   .bytes = 128,
                                   .airtime_ns = FRAME_NS},
                         .start_ns = start_ns,
                         .snr_lin = ssk_db_to_lin(snr_db),
                         .doppler_hz = SSK_NO_DOPPLER};
}

static void hear_arrival(host *rig, ssk_arrival arrival)
{
    run_until(rig, arrival.start_ns);
    ck_ok(ssk_radio_hear(rig->radio, arrival.start_ns, &arrival, &test_error));
}

static void hear(host *rig, uint64_t from, uint64_t to, int64_t start_ns, double snr_db)
{
    hear_arrival(rig, arrival_of(rig, from, to, start_ns, snr_db));
}

static void send(host *rig, int64_t time_ns)
{
    run_until(rig, time_ns);
    ck_ok(ssk_radio_send(rig->radio, time_ns, &(ssk_packet){.to = 1, .bytes = 128}, &test_error));
}

static void finish(host *rig)
{
    run_until(rig, SSK_NEVER_NS);
    ssk_radio_destroy(rig->radio);
    ssk_link_destroy(rig->setup.link);
}

START_TEST(the_lock_follows_its_rules)
{
    const struct {
        int64_t later_ns;
        double first_db;
        double second_db;
        bool capture;
        int verdicts[2];
    } cases[] = {
        {50000, 30, 25, true, {SSK_VERDICT_RECEIVED, SSK_VERDICT_BUSY}},
        {50000, 20, 30, true, {SSK_VERDICT_CAPTURED, SSK_VERDICT_RECEIVED}},
        {FRAME_NS - 1, 20, 29.9, true, {SSK_VERDICT_RECEIVED, SSK_VERDICT_BUSY}},
        {999, 20, 21, true, {SSK_VERDICT_CAPTURED, SSK_VERDICT_RECEIVED}},
        {1000, 20, 21, true, {SSK_VERDICT_RECEIVED, SSK_VERDICT_BUSY}},
        {50000, -5.1, 3, true, {SSK_VERDICT_TOO_WEAK, SSK_VERDICT_RECEIVED}},
        {FRAME_NS - 1, 60, 0, false, {SSK_VERDICT_COLLISION, SSK_VERDICT_COLLISION}},
        {FRAME_NS, 60, 20, false, {SSK_VERDICT_RECEIVED, SSK_VERDICT_RECEIVED}},
    };
    host *rig = host_of(SSK_MAC_ALOHA, cases[_i].capture);
    hear(rig, 1, ADDRESS, 0, cases[_i].first_db);
    hear(rig, 2, ADDRESS, cases[_i].later_ns, cases[_i].second_db);
    finish(rig);
    /* Holding the lock is what counts here. A stronger interferer may still spoil the bits. */
    const bool outshone = cases[_i].second_db > cases[_i].first_db;
    if (outshone && rig->verdicts[1] == SSK_VERDICT_BIT_ERRORS) {
        rig->verdicts[1] = SSK_VERDICT_RECEIVED;
    }
    ck_that(rig->verdicts[1] == cases[_i].verdicts[0] && rig->verdicts[2] == cases[_i].verdicts[1]);
}
END_TEST

START_TEST(a_frame_for_another_holds_the_lock_and_interferes)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    hear(rig, 1, 3, 0, 20);
    hear(rig, 2, ADDRESS, FRAME_NS / 2, 20);
    finish(rig);
    ck_that(rig->verdicts[2] == SSK_VERDICT_BUSY);
    ck_near(rig->sinr_lin, 100 / (1 + 100 * 0.5), 1e-4);
}
END_TEST

START_TEST(a_radio_cannot_hear_while_it_sends)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    hear(rig, 1, ADDRESS, 0, 30);
    send(rig, FRAME_NS - 1);
    hear(rig, 2, ADDRESS, 2 * FRAME_NS - 2, 0);
    hear(rig, 3, ADDRESS, 2 * FRAME_NS - 1, 30);
    finish(rig);
    ck_that(rig->verdicts[1] == SSK_VERDICT_TRANSMITTING &&
            rig->verdicts[2] == SSK_VERDICT_TRANSMITTING);
    ck_that(rig->verdicts[3] == SSK_VERDICT_RECEIVED);
}
END_TEST

/* Two signals of -2 dB are busy together, and neither is alone. The gap and the turnaround take 60
 * us. */
START_TEST(carrier_sense_sums_the_powers)
{
    host *rig = host_of(SSK_MAC_CSMA, true);
    hear(rig, 1, 3, 0, -2);
    send(rig, 1000);
    if (_i) {
        hear(rig, 2, 3, 40 * MICROSECOND, -2);
    }
    finish(rig);
    ck_that(rig->sent_ns == (_i ? FRAME_NS : 1000) + 60 * MICROSECOND);
}
END_TEST

START_TEST(lock_snr_is_a_sharp_threshold)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    hear(rig, 1, ADDRESS, 0, -5.001);
    hear(rig, 2, ADDRESS, FRAME_NS, -5);
    finish(rig);
    ck_that(rig->verdicts[1] == SSK_VERDICT_TOO_WEAK && rig->verdicts[2] != SSK_VERDICT_TOO_WEAK);
}
END_TEST

/* 256 antennas gain 24.08 dB. The frame for another radio would take the lock at -5 dB. */
START_TEST(auto_lock_snr_counts_the_arrays_gain_for_its_own_frames)
{
    host *rig = prepare_host(SSK_MAC_ALOHA, true);
    rig->setup.radio.lock_snr_db = SSK_LOCK_SNR_AUTO;
    hear(start(rig), 1, ADDRESS, 0, -29.1);
    hear(rig, 0, 3, FRAME_NS, _i ? -4.99 : -5.01);
    hear(rig, 2, _i ? ADDRESS : SSK_BROADCAST, FRAME_NS + 50000, -29.05);
    finish(rig);
    ck_that(rig->verdicts[1] == SSK_VERDICT_TOO_WEAK);
    ck_that(rig->verdicts[2] == (_i ? SSK_VERDICT_BUSY : SSK_VERDICT_BIT_ERRORS));
}
END_TEST

START_TEST(a_stronger_frame_wins_until_the_preamble_is_over)
{
    host *rig = prepare_host(SSK_MAC_ALOHA, true);
    rig->setup.radio.format.preamble_symbols = 20;
    hear(start(rig), 1, 3, 0, 20);
    hear(rig, 2, ADDRESS, 20 * MICROSECOND - _i, 21);
    finish(rig);
    ck_that((rig->verdicts[2] == SSK_VERDICT_BUSY) == !_i);
}
END_TEST

START_TEST(equal_frames_win_equally_often)
{
    host *rig = prepare_host(SSK_MAC_ALOHA, true);
    rig->setup.radio.nr = 1;
    start(rig);
    double first_wins = 0;
    for (int round = 0; round < 1000; round++) {
        for (uint64_t from = 1; from <= 2; from++) {
            ssk_arrival arrival = arrival_of(rig, from, ADDRESS, round * SECOND, 20);
            arrival.frame.sequence += round;
            hear_arrival(rig, arrival);
        }
        run_until(rig, (round + 1) * SECOND);
        first_wins += rig->verdicts[2] == SSK_VERDICT_BUSY;
    }
    finish(rig);
    ck_share(first_wins / 1000, 0.5, 1000);
}
END_TEST

/* It is no collision, even without capture. The interferer's data have half its mean power. Of
 * that, rectangular pulses pass f^2 + (1 - f)^2 at an offset of f symbols: 2/3, here and on
 * average. */
START_TEST(a_signal_below_lock_snr_only_interferes)
{
    host *rig = host_of(SSK_MAC_ALOHA, false);
    ssk_arrival weak = arrival_of(rig, 2, 3, 129211, -10);
    weak.frame.excess = 1;
    hear(rig, 1, ADDRESS, 0, 20);
    hear_arrival(rig, weak);
    finish(rig);
    ck_that(rig->verdicts[1] == SSK_VERDICT_RECEIVED);
    ck_near(rig->sinr_lin, 100 / (1 + 0.05 * 2 / 3 * (516 - 129.211) / 516), 0.01);
}
END_TEST

static ssk_arrival foreign_signal(double snr_lin, double half_width_hz, int64_t airtime_ns)
{
    return (ssk_arrival){.frame.airtime_ns = airtime_ns,
                         .snr_lin = snr_lin,
                         .doppler_hz = SSK_NO_DOPPLER,
                         .band_low_hz = -half_width_hz,
                         .band_high_hz = half_width_hz};
}

/* A signal twice as wide as the symbol rate has half its power as its density. The main lobe of a
 * rectangular pulse, which it covers, holds (2 / pi) Si(2 pi) = 0.90282 of the pulse's energy. */
START_TEST(a_foreign_signal_counts_by_its_band_and_length)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    hear_arrival(rig, foreign_signal(8, 1e6, FRAME_NS / 4));
    hear(rig, 1, ADDRESS, 0, 20);
    finish(rig);
    ck_near(rig->sinr_lin, 100 / (1 + 8.0 / 2 * 0.90282 / 4), 0.02);
}
END_TEST

/* A quarter of this signal lies in the band, which puts it right at sense_snr, or just below. */
START_TEST(carrier_sense_goes_by_the_power_in_the_band)
{
    host *rig = host_of(SSK_MAC_CSMA, true);
    hear_arrival(rig, foreign_signal(_i ? 4 : 3.999, 2e6, FRAME_NS));
    send(rig, 0);
    finish(rig);
    ck_that(rig->sent_ns == (_i ? FRAME_NS : 0) + 60 * MICROSECOND);
}
END_TEST

/* The count starts at 50 us, in slots of 20 us. A frame that comes in its fourth slot finds three
 * counted. After the frame come the 50 us again, and then only the slots that were left. */
START_TEST(a_backoff_freezes_while_the_medium_is_busy)
{
    int64_t sent_ns[2];
    for (int busy = 0; busy < 2; busy++) {
        host *rig = prepare_host(SSK_MAC_CSMA, true);
        rig->setup.mac.backoff_min = rig->setup.mac.backoff_max = SSK_MAX_BACKOFF;
        send(start(rig), 0);
        if (busy) {
            hear(rig, 1, 3, 115 * MICROSECOND, 20);
        }
        finish(rig);
        sent_ns[busy] = rig->sent_ns;
    }
    ck_that(sent_ns[1] - sent_ns[0] == FRAME_NS + (115 - 3 * 20) * MICROSECOND);
}
END_TEST

/* It decides to send at 50 us, and is on the air at 60 us. The frame is too weak to be sensed. */
START_TEST(a_radio_is_deaf_while_it_turns_round)
{
    host *rig = host_of(SSK_MAC_CSMA, true);
    hear(rig, 1, ADDRESS, 0, -1);
    send(rig, FRAME_NS - 55 * MICROSECOND);
    finish(rig);
    ck_that(rig->verdicts[1] == SSK_VERDICT_TRANSMITTING);
}
END_TEST

START_TEST(a_host_that_misses_a_timer_is_told)
{
    host *rig = host_of(SSK_MAC_CSMA, true);
    send(rig, 1000);
    ck_refused(ssk_radio_wake(rig->radio, 999, &test_error), "backwards");
    ck_refused(ssk_radio_wake(rig->radio, SECOND, &test_error), "timer");
    ck_refused(ssk_radio_send(rig->radio, 1000, &(ssk_packet){.bytes = 1501}, &test_error),
               "1 to 1500 bytes");
    finish(rig);
}
END_TEST

/* Three frames start together, reported in one of their six orders. A crowd of weak frames between
 * them makes the log sort its entries, where it would else shift them. */
static host *judge_simultaneous_frames(int order, bool is_crowded)
{
    static const uint64_t senders[6][3] = {{1, 2, 3}, {1, 3, 2}, {2, 1, 3},
                                           {2, 3, 1}, {3, 1, 2}, {3, 2, 1}};
    static const double snr_db[] = {0, 20, 40, 10};
    host *rig = host_of(SSK_MAC_ALOHA, true);
    for (size_t i = 0; i < 3; i++) {
        hear(rig, senders[order][i], ADDRESS, 1000, snr_db[senders[order][i]]);
        for (uint64_t other = 0; is_crowded && other < 10; other++) {
            hear(rig, 10 + 10 * i + other, 9, 1000, -30);
        }
    }
    finish(rig);
    return rig;
}

START_TEST(the_order_of_reports_within_an_instant_does_not_matter)
{
    const host *first = judge_simultaneous_frames(0, _i);
    ck_that(first->verdicts[2] == SSK_VERDICT_RECEIVED);
    for (int order = 1; order < 6; order++) {
        const host *other = judge_simultaneous_frames(order, _i);
        ck_assert_mem_eq(other->verdicts, first->verdicts, sizeof first->verdicts);
        ck_that(other->sinr_lin == first->sinr_lin);
    }
}
END_TEST

START_TEST(frames_that_start_with_its_own_find_a_radio_transmitting)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    if (_i) {
        send(rig, 1000);
    }
    hear(rig, 1, ADDRESS, 1000, 20);
    hear(rig, 2, ADDRESS, 1000, 40);
    if (!_i) {
        send(rig, 1000);
    }
    finish(rig);
    ck_that(rig->verdicts[1] == SSK_VERDICT_TRANSMITTING &&
            rig->verdicts[2] == SSK_VERDICT_TRANSMITTING);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_lock_follows_its_rules, 0, 8);
    tcase_add_test(tests, a_frame_for_another_holds_the_lock_and_interferes);
    tcase_add_test(tests, a_radio_cannot_hear_while_it_sends);
    tcase_add_loop_test(tests, carrier_sense_sums_the_powers, 0, 2);
    tcase_add_test(tests, lock_snr_is_a_sharp_threshold);
    tcase_add_loop_test(tests, auto_lock_snr_counts_the_arrays_gain_for_its_own_frames, 0, 2);
    tcase_add_loop_test(tests, a_stronger_frame_wins_until_the_preamble_is_over, 0, 2);
    tcase_add_test(tests, equal_frames_win_equally_often);
    tcase_add_test(tests, a_signal_below_lock_snr_only_interferes);
    tcase_add_test(tests, a_foreign_signal_counts_by_its_band_and_length);
    tcase_add_loop_test(tests, carrier_sense_goes_by_the_power_in_the_band, 0, 2);
    tcase_add_test(tests, a_backoff_freezes_while_the_medium_is_busy);
    tcase_add_test(tests, a_radio_is_deaf_while_it_turns_round);
    tcase_add_test(tests, a_host_that_misses_a_timer_is_told);
    tcase_add_loop_test(tests, the_order_of_reports_within_an_instant_does_not_matter, 0, 2);
    tcase_add_loop_test(tests, frames_that_start_with_its_own_find_a_radio_transmitting, 0, 2);
}
