/* A gateway passes a message on as its frames arrive. */
#include "fixture.h"

#include <simgrid/comm.h>
#include <simgrid/engine.h>

#define FRAMES 100
#define BYTES ((size_t)1500 * FRAMES)

static void load_with_wire(double bytes_per_s, const char *latency, const char *options)
{
    const char *air = LINK("air", PROP("gateway", "gateway"));
    load(text_of(
             ZONE(STAR_HOSTS "%s<link id='wire' bandwidth='%.17gBps' latency='%s'/>" STAR_ROUTES),
             air, bytes_per_s, latency),
         options);
    enable(clean_config());
}

/* Two stages in tandem: the faster adds its time for one frame to the slower's for all. A latency
 * of 50 ms holds eight frames. */
START_TEST(the_slower_of_radio_and_wire_sets_the_pace)
{
    const double wire_over_radio[] = {0.5, 1, 3, 1000};
    const double frame_on_wire_s = exchange_s() / wire_over_radio[_i % 4];
    const bool up = _i / 4 % 2;
    const double latency_s = _i / 8 ? 50e-3 : 0;
    message msg = {up ? "sensor" : "server", up ? "server" : "sensor", .bytes = BYTES};
    load_with_wire(1500 / frame_on_wire_s, _i / 8 ? "50ms" : "0ms",
                   PLAIN_WIRES " --cfg=network/TCP-gamma:1e12");
    post(&msg);
    simgrid_run();
    const double expected_s = hop_s(1500) + latency_s + frame_on_wire_s +
                              (FRAMES - 1) * fmax(exchange_s(), frame_on_wire_s);
    ck_that(msg.get_result == SG_OK);
    ck_near(msg.get_s, expected_s, 2e-9);
}
END_TEST

/* SimGrid's default model takes 13.01 times the latency and 97 % of the bandwidth, of which the
 * flow's own acknowledgements take 5 %. */
START_TEST(the_default_model_delays_each_frame_as_a_message)
{
    message msg = {"sensor", "server", .bytes = BYTES};
    load_with_wire(1e6, "2ms", "");
    post(&msg);
    simgrid_run();
    ck_near(msg.get_s, hop_s(BYTES) + 13.01 * 2e-3 + 1500 * 1.05 / 0.97e6, 2e-9);
}
END_TEST

/* Under the default model a flow's share follows its round trip. The radio's message has the wire
 * to itself for 0.2 s, and pauses after each frame. Then it gets half, which is less than the radio
 * brings. */
START_TEST(a_wire_that_has_paused_keeps_its_share)
{
    const double rate = 0.97 * 3e5 / 1.05;
    message radio = {"sensor", "server", .bytes = BYTES};
    message wired = {"gateway", "server", .bytes = 5 * BYTES, .start_s = 0.2};
    load_with_wire(3e5, "2ms", "");
    post(&radio);
    post(&wired);
    simgrid_run();
    const double left_bytes = BYTES - 1500 * (0.2 - hop_s(1500)) / exchange_s();
    ck_near(radio.get_s, 0.2 + 13.01 * 2e-3 + left_bytes / (rate / 2), 1500 / (rate / 2));
}
END_TEST

/* Under TDMA the sensor's slot is the last of a round and the gateway's the first, so each frame
 * goes on at once. Storing the message would take twice as many rounds. */
START_TEST(a_relay_passes_each_frame_on_in_its_next_slot)
{
    message msg = {"sensor", "other", .bytes = BYTES};
    ssk_simgrid_config config = clean_config();
    config.network.mac.type = SSK_MAC_TDMA;
    config.network.mac.slot_ns = 10000000;
    load(STAR_PLATFORM, "");
    enable(config);
    post(&msg);
    simgrid_run();
    check_delivered(&msg, FRAMES * 0.03 + hop_s(1500));
}
END_TEST

/* It is back within a microsecond, and holds frames for the wire, for the radio from the wire, or
 * for the radio from the radio. */
START_TEST(a_gateway_that_is_switched_off_loses_what_it_held)
{
    static const char *const ends[][2] = {
        {"sensor", "server"}, {"server", "sensor"}, {"sensor", "other"}};
    message lost = {ends[_i][0], ends[_i][1], .bytes = BYTES};
    message later = {ends[_i][0], ends[_i][1], .bytes = BYTES, .start_s = 5};
    load_with_wire(_i == 0 ? 1e5 : 1e9, "2ms", PLAIN_WIRES);
    post(&lost);
    post(&later);
    switch_host("gateway", 0.3, false);
    switch_host("gateway", 0.300001, true);
    simgrid_run();
    ck_that(lost.put_result == SG_ERROR_NETWORK);
    ck_near(lost.put_s, 0.3, 1e-9);
    ck_that(later.put_result == SG_OK);
}
END_TEST

/* The first frame is lost, and goes again. */
START_TEST(a_gateway_that_held_nothing_loses_nothing)
{
    message msg = {"sensor", "server", .bytes = BYTES};
    load_with_wire(1e6, "2ms", PLAIN_WIRES);
    post(&msg);
    switch_host("gateway", 1e-3, false);
    switch_host("gateway", 2e-3, true);
    simgrid_run();
    ck_that(msg.get_result == SG_OK && counters_of("sensor").frames == FRAMES + 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_slower_of_radio_and_wire_sets_the_pace, 0, 16);
    tcase_add_test(tests, the_default_model_delays_each_frame_as_a_message);
    tcase_add_test(tests, a_wire_that_has_paused_keeps_its_share);
    tcase_add_test(tests, a_relay_passes_each_frame_on_in_its_next_slot);
    tcase_add_loop_test(tests, a_gateway_that_is_switched_off_loses_what_it_held, 0, 3);
    tcase_add_test(tests, a_gateway_that_held_nothing_loses_nothing);
}
