/* A host changes a running radio's power and format. Airtimes are worked out by hand: SSK on 4
 * antennas carries 2 bits in a symbol of 1 us, and each frame here is one block with 4 Np pilots.
 */
#include "models/networks.h"

#include <ssk/models/reception_check.h>

#define MOST_FRAMES 16
#define BYTES 64
#define DATA_NS(pilots) ((4 * BYTES + 4 * (pilots)) * MICROSECOND)
#define ACK_NS(pilots) ((4 * 4 + 4 * (pilots)) * MICROSECOND)

typedef struct pair pair;

typedef struct station {
    pair *pair;
    ssk_radio_setup setup;
    ssk_radio *radio;
    int64_t timer_ns;
    ssk_frame sent[MOST_FRAMES];
    size_t sent_count;
    ssk_departure departure;
} station;

/* Two radios with no distance between them. The first sends to the second. */
struct pair {
    station stations[2];
    bool is_cut;
};

static void set_timer(void *context, int64_t time_ns)
{
    ((station *)context)->timer_ns = time_ns;
}

static void transmit(void *context, const ssk_frame *frame)
{
    station *sender = context;
    ck_assert_uint_lt(sender->sent_count, MOST_FRAMES);
    sender->sent[sender->sent_count++] = *frame;
    const ssk_arrival arrival = {
        .frame = *frame, .start_ns = frame->sent_ns, .snr_lin = 1e9, .doppler_hz = SSK_NO_DOPPLER};
    if (!sender->pair->is_cut) {
        ck_ok(ssk_radio_hear(sender->pair->stations[frame->to].radio, frame->sent_ns, &arrival,
                             &test_error));
    }
}

static void depart(void *context, const ssk_packet *packet, ssk_departure departure)
{
    (void)packet;
    ((station *)context)->departure = departure;
}

static pair *pair_of(ssk_mac_type mac, const ssk_radio_config *config)
{
    pair *made = test_keep(calloc(1, sizeof *made));
    const ssk_fading fading = ssk_fading_defaults();
    const ssk_link_config link = ssk_radio_link(config, &fading);
    for (size_t i = 0; i < 2; i++) {
        station *end = &made->stations[i];
        *end = (station){.pair = made, .timer_ns = SSK_NEVER_NS};
        end->setup = (ssk_radio_setup){.radio = *config,
                                       .mac = ssk_mac_defaults(),
                                       .host = {.context = end,
                                                .set_timer = set_timer,
                                                .transmit = transmit,
                                                .depart = depart},
                                       .address = i};
        end->setup.mac.type = mac;
        end->setup.mac.header_bytes = 0;
        end->setup.mac.max_payload_bytes = BYTES;
        ck_ok(ssk_link_create(&link, &end->setup.link, &test_error));
        ck_ok(ssk_radio_create(&end->setup, &end->radio, &test_error));
    }
    return made;
}

static void run_until(pair *both, int64_t time_ns)
{
    for (;;) {
        station *next = &both->stations[both->stations[1].timer_ns < both->stations[0].timer_ns];
        if (next->timer_ns >= time_ns) {
            return;
        }
        ck_ok(ssk_radio_wake(next->radio, next->timer_ns, &test_error));
    }
}

static void send(pair *both, int64_t time_ns)
{
    run_until(both, time_ns);
    ck_ok(ssk_radio_send(both->stations[0].radio, time_ns, &(ssk_packet){.to = 1, .bytes = BYTES},
                         &test_error));
}

static void destroy(pair *both)
{
    for (size_t i = 0; i < 2; i++) {
        ssk_radio_destroy(both->stations[i].radio);
        ssk_link_destroy(both->stations[i].setup.link);
    }
}

static ssk_radio_config config_of(size_t pilots, double tx_power_dbm)
{
    ssk_radio_config config = ssk_radio_defaults();
    config.format.pilots = pilots;
    config.tx_power_dbm = tx_power_dbm;
    return config;
}

static ssk_status change(station *end, size_t pilots, double tx_power_dbm)
{
    const ssk_radio_config config = config_of(pilots, tx_power_dbm);
    return ssk_radio_change(end->radio, &config, &test_error);
}

static void expect_frame(const ssk_frame *frame, size_t pilots, double tx_power_dbm)
{
    ck_assert_uint_eq(frame->format->pilots, pilots);
    ck_assert_int_eq(frame->airtime_ns, frame->ack ? ACK_NS(pilots) : DATA_NS(pilots));
    ck_assert_double_eq(frame->tx_power_dbm, tx_power_dbm);
}

START_TEST(a_change_holds_from_the_next_attempt)
{
    const ssk_radio_config config = config_of(3, 1);
    pair *both = pair_of(SSK_MAC_ALOHA, &config);
    station *sender = &both->stations[0];
    both->is_cut = true;
    send(both, 0);
    ck_ok(change(sender, 10, 7));
    while (sender->sent_count < 2) {
        run_until(both, sender->timer_ns + 1);
    }
    ck_ok(change(sender, 1, -4));
    ck_ok(change(sender, 10, 8));
    run_until(both, SSK_NEVER_NS);
    ck_assert_uint_eq(sender->sent_count, 4);
    expect_frame(&sender->sent[0], 3, 1);
    expect_frame(&sender->sent[1], 10, 7);
    expect_frame(&sender->sent[2], 10, 8);
    /* Going back to a format takes no new memory. */
    ck_assert_ptr_eq(sender->sent[1].format, sender->sent[2].format);
    destroy(both);
}
END_TEST

START_TEST(a_wait_grows_with_the_neighbours_acknowledgement)
{
    const bool is_told = _i;
    const ssk_radio_config config = config_of(3, 0);
    pair *both = pair_of(SSK_MAC_ALOHA, &config);
    station *sender = &both->stations[0];
    send(both, 0);
    ck_ok(change(&both->stations[1], 5000, 2));
    if (is_told) {
        ck_ok(ssk_radio_set_timeout(sender->radio, 10 * MICROSECOND + ACK_NS(5000), &test_error));
        /* This is too late for the wait that has begun. */
        ck_ok(ssk_radio_set_timeout(sender->radio, 1, &test_error));
    }
    run_until(both, SSK_NEVER_NS);
    expect_frame(&both->stations[1].sent[0], 5000, 2);
    ck_assert_int_eq(sender->sent_count == 1, is_told);
    ck_assert_int_eq(sender->departure == SSK_DEPARTURE_ACKNOWLEDGED, is_told);
    destroy(both);
}
END_TEST

START_TEST(radios_that_change_alike_need_no_new_timeout)
{
    const ssk_radio_config config = config_of(3, 0);
    pair *both = pair_of(SSK_MAC_CSMA, &config);
    ck_ok(change(&both->stations[0], 50, 0));
    ck_ok(change(&both->stations[1], 50, 0));
    send(both, 0);
    run_until(both, SECOND);
    ck_ok(change(&both->stations[0], 1, 0));
    send(both, SECOND);
    run_until(both, SSK_NEVER_NS);
    ck_assert_uint_eq(both->stations[0].sent_count, 2);
    expect_frame(&both->stations[0].sent[1], 1, 0);
    expect_frame(&both->stations[1].sent[1], 50, 0);
    destroy(both);
}
END_TEST

START_TEST(coded_modes_and_their_acknowledgements_change)
{
    ssk_mode modes[] = {{"slow", ssk_format_defaults()}, {"fast", ssk_format_defaults()}};
    modes[0].format.code = SSK_CODE_LDPC;
    ssk_radio_config config = config_of(3, 0);
    config.modes = modes;
    config.mode_count = 2;
    config.adaptation = SSK_ADAPTATION_NONE;
    pair *both = pair_of(SSK_MAC_CSMA, &config);
    const size_t pilots[] = {2, 1, 2};
    for (size_t i = 0; i < 3; i++) {
        send(both, (int64_t)i * SECOND);
        run_until(both, (int64_t)(i + 1) * SECOND);
        ssk_mode changed[] = {modes[0], modes[1]};
        changed[0].format.pilots = pilots[i];
        config.modes = changed;
        ck_ok(ssk_radio_change(both->stations[0].radio, &config, &test_error));
        ck_ok(ssk_radio_change(both->stations[1].radio, &config, &test_error));
        changed[1].name = "other";
        ck_refused(ssk_radio_change(both->stations[0].radio, &config, &test_error), "names");
    }
    send(both, 3 * SECOND);
    run_until(both, SSK_NEVER_NS);
    for (size_t end = 0; end < 2; end++) {
        ck_assert_uint_eq(both->stations[end].sent_count, 4);
        for (size_t i = 0; i < 4; i++) {
            ck_assert_uint_eq(both->stations[end].sent[i].format->pilots, i ? pilots[i - 1] : 3);
        }
    }
    destroy(both);
}
END_TEST

START_TEST(a_refused_change_leaves_the_radio_as_it_was)
{
    ssk_radio_config config = config_of(3, 0);
    pair *both = pair_of(SSK_MAC_TDMA, &config);
    station *sender = &both->stations[0];
    ck_refused(change(sender, 4, 5), "cannot hold the longest frame");
    ck_refused(change(sender, 3, NAN), "tx_power");
    ck_refused(change(sender, SSK_MAX_PILOTS + 1, 0), "pilots");
    config.nr = 4;
    ck_refused(ssk_radio_change(sender->radio, &config, &test_error), "only the power");
    ck_refused(ssk_radio_set_timeout(sender->radio, -1, &test_error), "timeout");
    send(both, 0);
    ck_ok(change(sender, 1, 0));
    ck_ok(change(sender, 3, 9));
    send(both, SECOND);
    run_until(both, SSK_NEVER_NS);
    expect_frame(&sender->sent[0], 3, 0);
    expect_frame(&sender->sent[1], 3, 9);
    destroy(both);
}
END_TEST

/* SM on 4 antennas answers SSK's 2 bits in a symbol from 2 of them. */
START_TEST(a_link_may_take_a_radios_data_but_not_its_acknowledgements)
{
    static const ssk_complex identity[16] = {
        [0] = {1, 0}, [5] = {1, 0}, [10] = {1, 0}, [15] = {1, 0}};
    const ssk_radio_config ssk = ssk_radio_defaults();
    ssk_radio_config sm = ssk;
    sm.format.scheme = SSK_SCHEME_SM;
    ssk_fading fading = ssk_fading_defaults();
    fading.tx_correlation = (ssk_matrices){.values = identity, .count = 1, .rows = 4, .columns = 4};
    const ssk_link_config config = ssk_radio_link(&ssk, &fading);
    ssk_link *link = NULL;
    ck_ok(ssk_link_create(&config, &link, &test_error));
    ck_ok(ssk_link_check_data(link, ssk.estimator, SSK_NO_DOPPLER, &sm, BYTES, &test_error));
    ck_ok(ssk_link_check_acks(link, &sm, &ssk, 4, &test_error));
    ck_refused(ssk_link_check_acks(link, &ssk, &sm, 4, &test_error), "an acknowledgement");
    ssk_link_destroy(link);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_change_holds_from_the_next_attempt);
    tcase_add_loop_test(tests, a_wait_grows_with_the_neighbours_acknowledgement, 0, 2);
    tcase_add_test(tests, radios_that_change_alike_need_no_new_timeout);
    tcase_add_test(tests, coded_modes_and_their_acknowledgements_change);
    tcase_add_test(tests, a_refused_change_leaves_the_radio_as_it_was);
    tcase_add_test(tests, a_link_may_take_a_radios_data_but_not_its_acknowledgements);
}
