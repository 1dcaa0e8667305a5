/* Mailbox messages over one hop. */
#include "site.h"

#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#define MEGABYTE 1000000
#define MEGABYTE_FRAMES 667

typedef struct trial {
    ssk_simgrid_config config;
    bool plain; /* Without the plugin. */
    message sent;
    ssk_simgrid_counters counters;
} trial;

static trial megabyte(void)
{
    return (trial){.config = clean_config(), .sent = {"sensor", "gateway", .bytes = MEGABYTE}};
}

static void attempt(void *data)
{
    trial *own = data;
    load(SITE, PLAIN_WIRES);
    if (!own->plain) {
        enable(own->config);
    }
    post(&own->sent);
    simgrid_run();
    if (!own->plain) {
        own->counters = counters_of("sensor");
    }
}

static const size_t sizes[] = {1, 1500, 1501, MEGABYTE};

START_TEST(a_message_takes_its_frames_pilots_and_acknowledgements)
{
    trial own = megabyte();
    own.sent.bytes = sizes[_i];
    attempt(&own);
    check_delivered(&own.sent, hop_s(sizes[_i]));
    ck_that(own.counters.frames == ssk_divide_up(sizes[_i], 1500));
}
END_TEST

START_TEST(the_counters_add_up)
{
    trial own = megabyte();
    own.config.radio.tx_power_dbm = 10;
    own.config.radio.format.pilot_ratio = 2;
    attempt(&own);
    const double airtime_s = 666 * frame_s(1508) + frame_s(1008);
    const double pilot_s = (666 * 24 + 16) * 12e-6;
    ck_that(own.counters.frames_received == MEGABYTE_FRAMES && own.counters.acks == 0);
    ck_near(own.counters.airtime_s, airtime_s, 1e-9);
    ck_near(own.counters.pilot_s, pilot_s, 1e-9);
    ck_near(own.counters.energy_j, 0.01 * (airtime_s + pilot_s), 1e-11);
    ck_that(counters_of("gateway").acks == MEGABYTE_FRAMES && counters_of("gateway").frames == 0);
    ssk_simgrid_counters none;
    ck_refused(ssk_simgrid_count(sg_host_by_name("server"), &none, &test_error), "has no radio");
}
END_TEST

/* Each frame waits two turnarounds, two slots, and 0 to 15 further slots of 20 us. */
START_TEST(carrier_sense_adds_its_backoff)
{
    trial own = megabyte();
    own.config.network.mac.type = SSK_MAC_CSMA;
    attempt(&own);
    ck_that(own.sent.get_result == SG_OK);
    ck_near(own.sent.get_s, hop_s(MEGABYTE) + MEGABYTE_FRAMES * (20e-6 + 9.5 * 20e-6),
            4 * 20e-6 * sqrt(MEGABYTE_FRAMES * (16 * 16 - 1) / 12.0));
}
END_TEST

START_TEST(the_same_actors_run_without_the_plugin)
{
    trial own = megabyte();
    own.plain = true;
    attempt(&own);
    check_delivered(&own.sent, wire_s(MEGABYTE));
}
END_TEST

START_TEST(a_message_takes_longer_as_the_snr_falls)
{
    double before_s = hop_s(MEGABYTE);
    for (int snr_db = 26; snr_db >= 20; snr_db -= 3) {
        trial own = megabyte();
        own.config.network.path_loss.snr_db = snr_db;
        apart(attempt, &own, sizeof own);
        ck_that(own.sent.get_result == SG_OK && own.sent.get_s > 1.01 * before_s);
        before_s = own.sent.get_s;
    }
}
END_TEST

/* With acknowledgements as long as the data, an exchange succeeds with (1 - PER)^2, and a MAC with
 * one retry often gives up. So this counts the resends too. */
START_TEST(frames_are_sent_until_they_are_acknowledged)
{
    const table packets = REFERENCE("packets.csv");
    const size_t row = 1;
    const double frames = 20000;
    trial own = megabyte();
    configure_row(&packets, row, &own.config.radio, &own.config.network);
    own.config.network.mac.retries = 1;
    own.config.network.mac.ack_bytes = 128;
    own.sent.bytes = (size_t)frames * 128;
    attempt(&own);
    ck_that(own.sent.get_result == SG_OK);
    const double sent = (double)own.counters.frames;
    check_row(&packets, row, sent - (double)own.counters.frames_received, sent);
    const double success = pow(1 - table_number(&packets, row, "per"), 2);
    ck_near(
        frames / sent, success,
        4 * hypot(standard_error(success, sent), 2 * table_number(&packets, row, "per_stderr")));
}
END_TEST

START_TEST(every_fidelity_carries_a_message)
{
    trial own = megabyte();
    own.config.radio.fidelity = (ssk_fidelity)_i;
    own.sent.bytes = 4000;
    attempt(&own);
    check_delivered(&own.sent, hop_s(4000));
}
END_TEST

START_TEST(one_seed_gives_one_result)
{
    trial runs[3];
    for (size_t i = 0; i < SSK_COUNT(runs); i++) {
        runs[i] = megabyte();
        runs[i].config.network.path_loss.snr_db = 22;
        runs[i].config.seed.seed = 1 + i / 2;
        apart(attempt, &runs[i], sizeof runs[i]);
    }
    ck_that(runs[0].sent.get_s == runs[1].sent.get_s && runs[0].sent.get_s != runs[2].sent.get_s);
}
END_TEST

/* Each try takes a round of three slots, of which the sensor has the last. */
START_TEST(an_unreachable_peer_fails_the_message)
{
    trial own = megabyte();
    own.config.network.path_loss.snr_db = -10;
    own.config.network.mac.type = SSK_MAC_TDMA;
    own.config.network.mac.slot_ns = 10000000;
    own.config.network.mac.ack_timeout_ns = 50000;
    own.config.resends = 2;
    attempt(&own);
    ck_that(own.counters.frames == 3 * 4 && own.counters.frames_received == 0);
    check_failed(&own.sent, 0.02 + (3 * 4 - 1) * 0.03 + frame_s(1508) + 50e-6);
}
END_TEST

START_TEST(a_timeout_stops_the_frames)
{
    trial own = megabyte();
    own.sent.timeout_s = 1;
    attempt(&own);
    ck_that(own.sent.put_result == SG_ERROR_TIMEOUT && own.sent.get_result != SG_OK);
    ck_near(own.sent.put_s, 1, 1e-9);
    ck_near((double)own.counters.frames, ceil(1 / (hop_s(3000) - hop_s(1500))), 0);
}
END_TEST

START_TEST(a_host_that_is_switched_off_fails_the_message)
{
    message first = {"sensor", "gateway", .bytes = MEGABYTE};
    load(SITE, "");
    enable(clean_config());
    post(&first);
    switch_host(_i ? "gateway" : "sensor", 1, false);
    simgrid_run();
    ck_that((_i ? first.put_result : first.get_result) == SG_ERROR_NETWORK);
    ck_near(_i ? first.put_s : first.get_s, 1, 1e-9);
    ck_that(simgrid_get_clock() < 2);
}
END_TEST

/* The longer message yields one turn for each frame of the shorter. The queue limits neither. */
START_TEST(messages_from_one_host_take_turns)
{
    message longer = {"sensor", "gateway", .bytes = 15000};
    message shorter = {"sensor", "gateway", .bytes = 3000, .start_s = 1e-3};
    ssk_simgrid_config config = clean_config();
    config.network.mac.queue = 1;
    load(SITE, "");
    enable(config);
    post(&longer);
    post(&shorter);
    simgrid_run();
    check_delivered(&shorter, hop_s(6000));
    check_delivered(&longer, hop_s(18000));
}
END_TEST

/* The gateway takes one frame at a time, and carrier sense wastes few. */
START_TEST(two_senders_share_the_air)
{
    message sent[] = {{"sensor", "gateway", .bytes = MEGABYTE},
                      {"other", "gateway", .bytes = MEGABYTE}};
    ssk_simgrid_config config = clean_config();
    config.network.mac.type = SSK_MAC_CSMA;
    load(SITE, "");
    enable(config);
    post(&sent[0]);
    post(&sent[1]);
    simgrid_run();
    ck_that(sent[0].get_result == SG_OK && sent[1].get_result == SG_OK);
    ck_that(simgrid_get_clock() > 2 * hop_s(MEGABYTE) &&
            simgrid_get_clock() < 2.3 * hop_s(MEGABYTE));
    ck_that(counters_of("sensor").frames > MEGABYTE_FRAMES);
}
END_TEST

/* In this round of three slots the sensor has the last, as its name does. */
START_TEST(tdma_sends_one_frame_a_round)
{
    trial own = megabyte();
    own.config.network.mac.type = SSK_MAC_TDMA;
    own.config.network.mac.slot_ns = 10000000;
    own.sent.bytes = 15000;
    attempt(&own);
    check_delivered(&own.sent, 0.02 + 9 * 0.03 + hop_s(1500));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_message_takes_its_frames_pilots_and_acknowledgements, 0,
                        SSK_COUNT(sizes));
    tcase_add_test(tests, the_counters_add_up);
    tcase_add_test(tests, carrier_sense_adds_its_backoff);
    tcase_add_test(tests, the_same_actors_run_without_the_plugin);
    tcase_add_test(tests, a_message_takes_longer_as_the_snr_falls);
    tcase_add_test(tests, frames_are_sent_until_they_are_acknowledged);
    tcase_add_loop_test(tests, every_fidelity_carries_a_message, 0, SSK_FIDELITY_WAVEFORM + 1);
    tcase_add_test(tests, one_seed_gives_one_result);
    tcase_add_test(tests, an_unreachable_peer_fails_the_message);
    tcase_add_test(tests, a_timeout_stops_the_frames);
    tcase_add_loop_test(tests, a_host_that_is_switched_off_fails_the_message, 0, 2);
    tcase_add_test(tests, messages_from_one_host_take_turns);
    tcase_add_test(tests, two_senders_share_the_air);
    tcase_add_test(tests, tdma_sends_one_frame_a_round);
}
