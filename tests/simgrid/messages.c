/* Mailbox messages over one hop. */
#include "fixture.h"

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

static void run_trial(void *data)
{
    trial *run = data;
    load(STAR_PLATFORM, PLAIN_WIRES);
    if (!run->plain) {
        enable(run->config);
    }
    post(&run->sent);
    simgrid_run();
    if (!run->plain) {
        run->counters = counters_of("sensor");
    }
}

static const size_t sizes[] = {1, 1500, 1501, MEGABYTE};

START_TEST(a_message_takes_its_frames_pilots_and_acknowledgements)
{
    trial run = megabyte();
    run.sent.bytes = sizes[_i];
    run_trial(&run);
    check_delivered(&run.sent, hop_s(sizes[_i]));
    ck_that(run.counters.frames == ssk_divide_up(sizes[_i], 1500));
}
END_TEST

START_TEST(the_counters_add_up)
{
    trial run = megabyte();
    run.config.radio.tx_power_dbm = 10;
    run.config.radio.format.pilot_ratio = 2;
    run_trial(&run);
    const double airtime_s = 666 * frame_s(1508) + frame_s(1008);
    const double pilot_s = (666 * 24 + 16) * 12e-6;
    ck_that(run.counters.frames_received == MEGABYTE_FRAMES && run.counters.acks == 0);
    ck_near(run.counters.airtime_s, airtime_s, 1e-9);
    ck_near(run.counters.pilot_s, pilot_s, 1e-9);
    ck_near(run.counters.energy_j, 0.01 * (airtime_s + pilot_s), 1e-11);
    ck_that(counters_of("gateway").acks == MEGABYTE_FRAMES && counters_of("gateway").frames == 0);
    ssk_simgrid_counters none;
    ck_refused(ssk_simgrid_count(sg_host_by_name("server"), &none, &test_error), "has no radio");
}
END_TEST

/* Each frame waits two turnarounds, two slots, and 0 to 15 further slots of 20 us. */
START_TEST(carrier_sense_adds_its_backoff)
{
    trial run = megabyte();
    run.config.network.mac.type = SSK_MAC_CSMA;
    run_trial(&run);
    ck_that(run.sent.get_result == SG_OK);
    ck_near(run.sent.get_s, hop_s(MEGABYTE) + MEGABYTE_FRAMES * (20e-6 + 9.5 * 20e-6),
            4 * 20e-6 * sqrt(MEGABYTE_FRAMES * (16 * 16 - 1) / 12.0));
}
END_TEST

START_TEST(the_same_actors_run_without_the_plugin)
{
    trial run = megabyte();
    run.plain = true;
    run_trial(&run);
    check_delivered(&run.sent, wire_s(MEGABYTE));
}
END_TEST

/* In block fading 3, 13 and 40 % of the frames are lost. A slow channel has too few fades for one
 * message to show each step. */
START_TEST(a_message_takes_longer_as_the_snr_falls)
{
    double before_s = hop_s(MEGABYTE);
    for (int snr_db = 26; snr_db >= 20; snr_db -= 3) {
        trial run = megabyte();
        run.config.network.path_loss.snr_db = snr_db;
        run.config.network.doppler_hz = SSK_NO_DOPPLER;
        run_in_child(run_trial, &run, sizeof run);
        ck_that(run.sent.get_result == SG_OK && run.sent.get_s > 1.01 * before_s);
        before_s = run.sent.get_s;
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
    trial run = megabyte();
    configure_row(&packets, row, &run.config.radio, &run.config.network);
    run.config.network.mac.retries = 1;
    run.config.network.mac.ack_bytes = 128;
    run.sent.bytes = (size_t)frames * 128;
    run_trial(&run);
    ck_that(run.sent.get_result == SG_OK);
    const double sent = (double)run.counters.frames;
    check_row(&packets, row, sent - (double)run.counters.frames_received, sent);
    const double success = pow(1 - table_number(&packets, row, "per"), 2);
    ck_near(
        frames / sent, success,
        4 * hypot(standard_error(success, sent), 2 * table_number(&packets, row, "per_stderr")));
}
END_TEST

START_TEST(every_fidelity_carries_a_message)
{
    trial run = megabyte();
    run.config.radio.fidelity = (ssk_fidelity)_i;
    run.sent.bytes = 4000;
    run_trial(&run);
    check_delivered(&run.sent, hop_s(4000));
}
END_TEST

START_TEST(one_seed_gives_one_result)
{
    trial runs[3];
    for (size_t i = 0; i < SSK_COUNT(runs); i++) {
        runs[i] = megabyte();
        runs[i].config.network.path_loss.snr_db = 22;
        runs[i].config.seed.seed = 1 + i / 2;
        run_in_child(run_trial, &runs[i], sizeof runs[i]);
    }
    ck_that(runs[0].sent.get_s == runs[1].sent.get_s && runs[0].sent.get_s != runs[2].sent.get_s);
}
END_TEST

/* Each try takes a round of three slots, of which the sensor has the last. */
START_TEST(an_unreachable_peer_fails_the_message)
{
    trial run = megabyte();
    run.config.network.path_loss.snr_db = -10;
    run.config.network.mac.type = SSK_MAC_TDMA;
    run.config.network.mac.slot_ns = 10000000;
    run.config.network.mac.ack_timeout_ns = 50000;
    run.config.resends = 2;
    run_trial(&run);
    ck_that(run.counters.frames == 3 * 4 && run.counters.frames_received == 0);
    check_failed(&run.sent, 0.02 + (3 * 4 - 1) * 0.03 + frame_s(1508) + 50e-6);
}
END_TEST

START_TEST(a_timeout_stops_the_frames)
{
    trial run = megabyte();
    run.sent.timeout_s = 1;
    run_trial(&run);
    ck_that(run.sent.put_result == SG_ERROR_TIMEOUT && run.sent.get_result != SG_OK);
    ck_near(run.sent.put_s, 1, 1e-9);
    ck_near((double)run.counters.frames, ceil(1 / (hop_s(3000) - hop_s(1500))), 0);
}
END_TEST

START_TEST(a_host_that_is_switched_off_fails_the_message)
{
    message first = {"sensor", "gateway", .bytes = MEGABYTE};
    load(STAR_PLATFORM, "");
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
    load(STAR_PLATFORM, "");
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
    load(STAR_PLATFORM, "");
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
    trial run = megabyte();
    run.config.network.mac.type = SSK_MAC_TDMA;
    run.config.network.mac.slot_ns = 10000000;
    run.sent.bytes = 15000;
    run_trial(&run);
    check_delivered(&run.sent, 0.02 + 9 * 0.03 + hop_s(1500));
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
