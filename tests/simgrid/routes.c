/* Messages over wires, gateways and relays. */
#include "fixture.h"

#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>

#define BYTES 100000
#define FRAME 1500

/* A relay sends on only when its acknowledgement is out. */
static double relay_s(void)
{
    return 10e-6 + frame_s(4);
}

static void run_one(const char *zone, message *msg)
{
    load(zone, PLAIN_WIRES);
    enable(clean_config());
    post(msg);
    simgrid_run();
}

START_TEST(radio_and_wire_overlap_both_ways)
{
    message msg = {_i ? "server" : "sensor", _i ? "sensor" : "server", .bytes = BYTES};
    run_one(STAR_PLATFORM, &msg);
    check_delivered(&msg, _i ? download_s(BYTES) : upload_s(BYTES));
}
END_TEST

START_TEST(two_stations_talk_through_their_gateway)
{
    message msg = {"sensor", "other", .bytes = FRAME};
    run_one(STAR_PLATFORM, &msg);
    check_delivered(&msg, 2 * hop_s(FRAME) + relay_s());
    ck_that(counters_of("gateway").frames == counters_of("sensor").frames);
}
END_TEST

/* clang-format off */
static const char bridge[] = ZONE(
    HOST("west", "") STATION("a", "-" HOP " 0") STATION("b", "0 0") STATION("c", HOP " 0")
    HOST("east", "")
    LINK("w", "") LINK("air-a", PROP("gateway", "a")) LINK("air-b", PROP("gateway", "b"))
    LINK("air-c", PROP("gateway", "c")) LINK("e", "")
    ROUTE("west", "a", "w")
    "<route src='a' dst='c'>"
    "<link_ctn id='air-a'/><link_ctn id='air-b'/><link_ctn id='air-c'/></route>"
    ROUTE("c", "east", "e"));

static const char duplex[] = ZONE(
    STATION("sensor", HOP " 0") STATION("gateway", "0 0")
    "<link id='air' sharing_policy='SPLITDUPLEX' bandwidth='1TBps' latency='0ms'>"
    PROP("air", "true") "</link>"
    "<route src='sensor' dst='gateway'><link_ctn id='air' direction='UP'/></route>");
/* clang-format on */

START_TEST(a_relayed_bridge_joins_two_wires)
{
    message msg = {_i ? "east" : "west", _i ? "west" : "east", .bytes = FRAME};
    run_one(bridge, &msg);
    check_delivered(&msg, 2 * wire_s(FRAME) + 2 * hop_s(FRAME) + relay_s());
}
END_TEST

START_TEST(a_split_duplex_link_without_latency_can_be_air)
{
    message msg = {"sensor", "gateway", .bytes = BYTES};
    run_one(duplex, &msg);
    check_delivered(&msg, hop_s(BYTES));
}
END_TEST

typedef struct wired_trial {
    const char *options;
    bool radios;
    message sent[3];
} wired_trial;

static void run_wired(void *data)
{
    wired_trial *run = data;
    message radio = {"sensor", "server", .bytes = 10000000};
    load(STAR_PLATFORM, run->options);
    if (run->radios) {
        /* Its first frame takes 6 s. */
        ssk_simgrid_config config = clean_config();
        config.radio.symbol_rate_hz = 1e3;
        radio.timeout_s = 5;
        enable(config);
        post(&radio);
    }
    for (size_t i = 0; i < SSK_COUNT(run->sent); i++) {
        post(&run->sent[i]);
    }
    simgrid_run();
}

/* Meanwhile a message whose route holds the wire has its first frame in the air. */
START_TEST(wired_routes_are_untouched)
{
    wired_trial without = {.options = _i ? PLAIN_WIRES : "",
                           .sent = {{"gateway", "server", .bytes = 1000000},
                                    {"server", "gateway", .bytes = 300000, .start_s = 0.1},
                                    {"sensor", "sensor", .bytes = 1000000}}};
    wired_trial with = without;
    with.radios = true;
    run_in_child(run_wired, &without, sizeof without);
    run_in_child(run_wired, &with, sizeof with);
    for (size_t i = 0; i < SSK_COUNT(with.sent); i++) {
        check_delivered(&with.sent[i], without.sent[i].get_s);
    }
}
END_TEST

/* Half of the wire is still more than the radio brings. */
START_TEST(the_wired_leg_shares_its_link)
{
    message radio = {"sensor", "server", .bytes = BYTES};
    message wired = {"gateway", "server", .bytes = 10 * BYTES};
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(clean_config());
    post(&radio);
    post(&wired);
    simgrid_run();
    check_delivered(&radio, hop_s(BYTES) + wire_s(2 * 1000));
    check_delivered(&wired, wire_s(11 * BYTES));
}
END_TEST

/* The wire is free again as soon as the message has timed out. */
START_TEST(a_timeout_cancels_the_wired_leg)
{
    message first = {"server", "sensor", .bytes = 10000000, .timeout_s = 1};
    message second = {"server", "gateway", .bytes = BYTES, .start_s = 1};
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(clean_config());
    post(&first);
    post(&second);
    simgrid_run();
    ck_that(first.put_result == SG_ERROR_TIMEOUT);
    ck_near((double)counters_of("gateway").frames, ceil((1 - wire_s(FRAME)) / exchange_s()), 0);
    check_delivered(&second, 1 + wire_s(BYTES));
}
END_TEST

/* The gateway goes off while the message is on the wire, or while it sends the message on. */
START_TEST(a_message_fails_with_its_gateway)
{
    const double off_s = _i ? 0.2 : 0.05;
    message lost = {"server", "sensor", .bytes = BYTES};
    message later = {"server", "sensor", .bytes = BYTES, .start_s = 2};
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(clean_config());
    post(&lost);
    post(&later);
    switch_host("gateway", off_s, false);
    switch_host("gateway", 1, true);
    simgrid_run();
    check_failed(&lost, off_s);
    check_delivered(&later, 2 + download_s(BYTES));
}
END_TEST

START_TEST(a_gateway_that_is_off_from_the_start_answers_nothing)
{
    message up = {"sensor", "server", .bytes = BYTES};
    message down = {"server", "sensor", .bytes = BYTES};
    load(STAR_PLATFORM, "");
    sg_host_turn_off(sg_host_by_name("gateway"));
    enable(clean_config());
    post(&up);
    post(&down);
    simgrid_run();
    check_failed(&down, 0);
    ck_that(up.get_result == SG_ERROR_NETWORK && counters_of("sensor").frames == 16 * 4);
}
END_TEST

/* clang-format off */
START_TEST(a_state_profile_switches_the_radio)
{
    message lost = {"sensor", "server", .bytes = BYTES};
    message later = {"sensor", "server", .bytes = BYTES, .start_s = 100};
    write_file("state", "0.1 0\n99 1\n");
    load(ZONE(STATION("sensor", HOP " 0") STATION("other", "0 1") HOST("server", "")
              "<host id='gateway' speed='1Gf' state_file='state'>" PROP("position", "0 0") "</host>"
              LINK("air", PROP("gateway", "gateway")) LINK("wire", "") STAR_ROUTES), PLAIN_WIRES);
    enable(clean_config());
    post(&lost);
    post(&later);
    simgrid_run();
    ck_that(lost.get_result == SG_ERROR_NETWORK);
    check_delivered(&later, 100 + upload_s(BYTES));
}
END_TEST

static const struct {
    const char *zone;
    const char *words;
} faults[] = {
    {ZONE(STAR_HOSTS LINK("air", PROP("air", "true")) LINK("wire", "") STAR_ROUTES),
     "from \"sensor\" to \"server\", the air link \"air\" meets a wire, and so needs an ssk/gateway"},
    {ZONE(STAR_HOSTS LINK("air", PROP("air", "true")) ROUTE("sensor", "server", "air")),
     "\"server\" has no radio"},
    {ZONE(STAR_HOSTS LINK("air", PROP("gateway", "sensor")) LINK("wire", "") STAR_ROUTES),
     "is entered and left at \"sensor\""},
    {ZONE(STAR_HOSTS LINK("air", PROP("gateway", "other")) LINK("wire", "") STAR_ROUTES),
     "by wire from \"other\" to \"server\", but their own route has an air link"},
};
/* clang-format on */

static void run_faulty(void *zone)
{
    message msg = {"sensor", "server", .bytes = 1};
    run_one(zone, &msg);
}

START_TEST(a_route_that_makes_no_sense_ends_the_run)
{
    ck_contains(stderr_of_dying_child(run_faulty, text_of("%s", faults[_i].zone)),
                faults[_i].words);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, radio_and_wire_overlap_both_ways, 0, 2);
    tcase_add_test(tests, two_stations_talk_through_their_gateway);
    tcase_add_loop_test(tests, a_relayed_bridge_joins_two_wires, 0, 2);
    tcase_add_test(tests, a_split_duplex_link_without_latency_can_be_air);
    tcase_add_loop_test(tests, wired_routes_are_untouched, 0, 2);
    tcase_add_test(tests, the_wired_leg_shares_its_link);
    tcase_add_test(tests, a_timeout_cancels_the_wired_leg);
    tcase_add_loop_test(tests, a_message_fails_with_its_gateway, 0, 2);
    tcase_add_test(tests, a_gateway_that_is_off_from_the_start_answers_nothing);
    tcase_add_test(tests, a_state_profile_switches_the_radio);
    tcase_add_loop_test(tests, a_route_that_makes_no_sense_ends_the_run, 0, SSK_COUNT(faults));
}
