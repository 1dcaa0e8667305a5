/* One radio, with the test as its host. */
#include "models/networks.h"

#define OWN 100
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

/* With 256 antennas and rectangular pulses, it decodes whatever it locks on to. */
static host *host_of(ssk_mac_type mac, bool capture)
{
    host *rig = test_keep(calloc(1, sizeof *rig));
    const ssk_fading fading = ssk_fading_defaults();
    rig->timer_ns = SSK_NEVER_NS;
    rig->setup = (ssk_radio_setup){
        .radio = *testbed_of(2, mac, 0, 1)->radios, .mac = ssk_mac_defaults(), .address = OWN};
    rig->setup.radio.nr = 256;
    rig->setup.radio.format.pulse = SSK_PULSE_RECTANGULAR;
    rig->setup.radio.capture = capture;
    rig->setup.mac.type = mac;
    rig->setup.mac.retries = rig->setup.mac.header_bytes = 0;
    rig->setup.mac.backoff_min = 1;
    rig->setup.host = (ssk_radio_host){
        .context = rig, .set_timer = set_timer, .transmit = transmit, .judge = judge};
    const ssk_link_config link = ssk_radio_link(&rig->setup.radio, &fading);
    ck_ok(ssk_link_create(&link, &rig->setup.link, &test_error));
    ck_ok(ssk_radio_create(&rig->setup, &rig->radio, &test_error));
    return rig;
}

static void run_until(host *rig, int64_t time_ns)
{
    while (rig->timer_ns < time_ns) {
        ck_ok(ssk_radio_wake(rig->radio, rig->timer_ns, &test_error));
    }
}

static void hear(host *rig, uint64_t from, uint64_t to, int64_t start_ns, double snr_db)
{
    const ssk_arrival arrival = {.frame = {.format = &rig->setup.radio.format,
                                           .from = from,
                                           .to = to,
                                           .sequence = 1,
                                           .bytes = 128,
                                           .airtime_ns = FRAME_NS},
                                 .start_ns = start_ns,
                                 .snr_lin = ssk_db_to_lin(snr_db),
                                 .doppler_hz = SSK_NO_DOPPLER};
    run_until(rig, start_ns);
    ck_ok(ssk_radio_hear(rig->radio, start_ns, &arrival, &test_error));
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
    hear(rig, 1, OWN, 0, cases[_i].first_db);
    hear(rig, 2, OWN, cases[_i].later_ns, cases[_i].second_db);
    finish(rig);
    ck_that(rig->verdicts[1] == cases[_i].verdicts[0] && rig->verdicts[2] == cases[_i].verdicts[1]);
}
END_TEST

START_TEST(a_frame_for_another_holds_the_lock_and_interferes)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    hear(rig, 1, 3, 0, 20);
    hear(rig, 2, OWN, FRAME_NS / 2, 20);
    finish(rig);
    ck_that(rig->verdicts[2] == SSK_VERDICT_BUSY);
    ck_near(rig->sinr_lin, 100 / (1 + 100 * 0.5 * 2 / 3), 1e-4);
}
END_TEST

START_TEST(a_radio_cannot_hear_while_it_sends)
{
    host *rig = host_of(SSK_MAC_ALOHA, true);
    hear(rig, 1, OWN, 0, 30);
    send(rig, FRAME_NS - 1);
    hear(rig, 2, OWN, 2 * FRAME_NS - 2, 0);
    hear(rig, 3, OWN, 2 * FRAME_NS - 1, 30);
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

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_lock_follows_its_rules, 0, 8);
    tcase_add_test(tests, a_frame_for_another_holds_the_lock_and_interferes);
    tcase_add_test(tests, a_radio_cannot_hear_while_it_sends);
    tcase_add_loop_test(tests, carrier_sense_sums_the_powers, 0, 2);
    tcase_add_test(tests, a_host_that_misses_a_timer_is_told);
}
