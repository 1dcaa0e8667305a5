#include "fixture.h"

#include <ssk/simgrid/datagram.h>

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#include <stdio.h>

#define PACKETS 10000

static ssk_departure send_and_wait(const char *to, const void *data, size_t bytes)
{
    ssk_departure departure = SSK_DEPARTURE_OFF;
    ck_ok(ssk_simgrid_send(sg_host_by_name(to), data, bytes, &departure, &test_error));
    return departure;
}

static void send_text(const char *text)
{
    ck_ok(ssk_simgrid_send(sg_host_by_name("gateway"), text, strlen(text) + 1, NULL, &test_error));
}

/* What a host received until a second passed in silence. */
typedef struct inbox {
    double from_s;
    size_t count;
    char text[64];
    ssk_simgrid_datagram last;
} inbox;

static void gather(void *data)
{
    inbox *received = data;
    char room[128];
    ssk_simgrid_datagram datagram;
    sg_actor_sleep_until(received->from_s);
    for (;; received->count++) {
        ck_ok(ssk_simgrid_receive(room, sizeof room, 1, &datagram, &test_error));
        if (!datagram.from) {
            return;
        }
        received->last = datagram;
        const size_t used = strlen(received->text);
        snprintf(received->text + used, sizeof received->text - used, "%.*s", (int)datagram.bytes,
                 room);
    }
}

static void run_with(ssk_simgrid_config config, void (*sender)(void *), inbox *at_gateway)
{
    load(STAR_PLATFORM, "");
    enable(config);
    spawn("sensor", sender, NULL);
    spawn("gateway", gather, at_gateway);
    simgrid_run();
}

static void send_words(void *data)
{
    (void)data;
    char word[] = "one";
    send_text(word);
    memcpy(word, "two", sizeof word);
    send_text(word);
    ck_that(simgrid_get_clock() == 0);
    ck_that(send_and_wait("gateway", "six", 4) == SSK_DEPARTURE_ACKNOWLEDGED);
    ck_near(simgrid_get_clock(), 3 * (hop_s(4) + 10e-6 + frame_s(4) + HOP_S), 1e-9);
}

START_TEST(datagrams_arrive_whole_in_order_and_on_time)
{
    inbox got = {.from_s = _i};
    run_with(clean_config(), send_words, &got);
    ck_assert_str_eq(got.text, "onetwosix");
    ck_that(got.last.from == sg_host_by_name("sensor") && got.last.bytes == 4 &&
            !got.last.broadcast);
    ck_near(got.last.arrived_s, 3 * hop_s(4) + 2 * (10e-6 + frame_s(4) + HOP_S), 1e-9);
    ck_near(got.last.sinr_db, 80, 1e-6);
    ck_near(simgrid_get_clock(), fmax(got.from_s, got.last.arrived_s) + 1, 1e-9);
}
END_TEST

static void send_many(void *data)
{
    (void)data;
    static const char zeros[128];
    for (size_t i = 0; i < PACKETS; i++) {
        ck_ok(ssk_simgrid_send(sg_host_by_name("gateway"), zeros, sizeof zeros, NULL, &test_error));
    }
}

START_TEST(a_link_loses_the_reference_share)
{
    const table packets = REFERENCE("packets.csv");
    ssk_simgrid_config config = ssk_simgrid_defaults();
    configure_row(&packets, 1, &config.radio, &config.network);
    config.network.mac.queue = PACKETS;
    inbox got = {0};
    load(ZONE(STAR_HOSTS), "");
    enable(config);
    spawn("sensor", send_many, NULL);
    spawn("gateway", gather, &got);
    simgrid_run();
    check_row(&packets, 1, (double)(PACKETS - got.count), PACKETS);
}
END_TEST

static void broadcast(void *data)
{
    (void)data;
    ssk_departure departure = SSK_DEPARTURE_OFF;
    ck_ok(ssk_simgrid_broadcast("all", 4, &departure, &test_error));
    ck_that(departure == SSK_DEPARTURE_SENT);
}

/* The first metre loses 40.052 dB at 2.4 GHz. So 10 m give 37 dB and 10 km give -53 dB. */
START_TEST(a_broadcast_reaches_those_in_range)
{
    const char *const hosts[] = {"a", "b", "far", "sender"};
    inbox got[4] = {{0}};
    load(ZONE(STATION("sender", "0 0") STATION("a", "10 0") STATION("b", "0 0 10")
                  STATION("far", "1e4 0")),
         "");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    spawn("sender", broadcast, NULL);
    for (size_t i = 0; i < SSK_COUNT(hosts); i++) {
        spawn(hosts[i], gather, &got[i]);
    }
    simgrid_run();
    for (size_t i = 0; i < 2; i++) {
        ck_that(got[i].count == 1 && got[i].last.broadcast && strcmp(got[i].text, "all") == 0);
        ck_near(got[i].last.sinr_db, 0 - (40.052 + 30) - (-113.975 + 7), 1e-3);
    }
    ck_that(got[2].count == 0 && got[3].count == 0 && counters_of("a").acks == 0);
}
END_TEST

static void overfill(void *data)
{
    (void)data;
    send_text("a");
    send_text("b");
    ck_that(send_and_wait("gateway", "c", 2) == SSK_DEPARTURE_QUEUE_FULL);
    sg_actor_sleep_for(0.1);
    sg_host_turn_off(sg_host_by_name("other"));
    ck_that(send_and_wait("other", "d", 2) == SSK_DEPARTURE_GAVE_UP);
}

START_TEST(a_sender_learns_why_a_datagram_was_lost)
{
    ssk_simgrid_config config = clean_config();
    config.network.mac.queue = 2;
    inbox got = {0};
    run_with(config, overfill, &got);
    ck_assert_str_eq(got.text, "ab");
}
END_TEST

static void wait_for_ever(void *data)
{
    ssk_simgrid_datagram datagram;
    ck_ok(ssk_simgrid_receive(data, 4, SSK_SIMGRID_FOREVER, &datagram, &test_error));
}

START_TEST(actors_on_one_host_each_get_one)
{
    char words[3][4] = {""};
    load(STAR_PLATFORM, "");
    enable(clean_config());
    spawn("sensor", send_words, NULL);
    for (size_t i = 0; i < SSK_COUNT(words); i++) {
        spawn("gateway", wait_for_ever, words[i]);
    }
    simgrid_run();
    const char *all = text_of("%s %s %s", words[0], words[1], words[2]);
    ck_that(strstr(all, "one") && strstr(all, "two") && strstr(all, "six"));
}
END_TEST

static void send_and_die(void *data)
{
    (void)data;
    send_text("one");
    send_text("two");
    send_and_wait("gateway", "six", 4);
    ck_abort_msg("the actor outlived its host");
}

START_TEST(a_sender_that_is_switched_off_finishes_only_its_frame)
{
    inbox got = {0};
    load(STAR_PLATFORM, "");
    enable(clean_config());
    spawn("sensor", send_and_die, NULL);
    spawn("gateway", gather, &got);
    switch_host("sensor", 20e-6, false);
    simgrid_run();
    ck_assert_str_eq(got.text, "one");
}
END_TEST

static void reboot_gateway(void *got)
{
    sg_actor_sleep_until(1);
    sg_host_turn_off(sg_host_by_name("gateway"));
    sg_host_turn_on(sg_host_by_name("gateway"));
    spawn("gateway", gather, got);
    send_text("new");
}

START_TEST(a_host_that_is_switched_off_forgets_what_it_received)
{
    inbox got = {0};
    load(STAR_PLATFORM, "");
    enable(clean_config());
    spawn("sensor", send_words, NULL);
    spawn("other", reboot_gateway, &got);
    simgrid_run();
    ck_assert_str_eq(got.text, "new");
}
END_TEST

static void send_three_words(void *data)
{
    (void)data;
    static const char *const words[] = {"early", "present", "late"};
    for (size_t i = 0; i < SSK_COUNT(words); i++) {
        sg_actor_sleep_until(0.4 * (double)i);
        send_text(words[i]);
    }
}

/* Either the sender or the receiver is present from 0.2 s to 0.6 s. */
START_TEST(an_absent_station_neither_sends_nor_hears)
{
    static const ssk_mobility visit = {.present_from_s = 0.2, .present_until_s = 0.6};
    load(ZONE(HOST("sensor", "") HOST("gateway", "")), "");
    ssk_simgrid_station stations[] = {{.host = sg_host_by_name("sensor")},
                                      {.host = sg_host_by_name("gateway")}};
    stations[_i].mobility = &visit;
    ssk_simgrid_config config = clean_config();
    config.network.mac.retries = 0;
    config.network.duration_ns = 10000000000;
    config.stations = stations;
    config.station_count = SSK_COUNT(stations);
    enable(config);
    inbox got = {0};
    spawn("sensor", send_three_words, NULL);
    spawn("gateway", gather, &got);
    simgrid_run();
    ck_assert_str_eq(got.text, "present");
}
END_TEST

static void misuse(void *data)
{
    (void)data;
    static char room[1501];
    ssk_simgrid_datagram datagram;
    const_sg_host_t gateway = sg_host_by_name("gateway");
    ck_refused(ssk_simgrid_send(gateway, room, 1501, NULL, &test_error),
               "1 to 1500 bytes, not 1501");
    ck_refused(ssk_simgrid_broadcast(room, 0, NULL, &test_error), "1 to 1500 bytes, not 0");
    ck_refused(ssk_simgrid_send(NULL, room, 1, NULL, &test_error), "needs a host");
    ck_refused(ssk_simgrid_send(sg_host_self(), room, 1, NULL, &test_error), "to itself");
    ck_refused(ssk_simgrid_send(sg_host_by_name("server"), room, 1, NULL, &test_error),
               "\"server\" has no radio");
    ck_refused(ssk_simgrid_receive(room, 1, NAN, &datagram, &test_error), "timeout");
    ck_ok(ssk_simgrid_receive(room, 1, 0, &datagram, &test_error));
    ck_that(!datagram.from && simgrid_get_clock() == 0);
    ck_refused(ssk_simgrid_receive(room, 3, 1, &datagram, &test_error), "has 4 bytes");
    ck_ok(ssk_simgrid_receive(room, 4, 0, &datagram, &test_error));
    ck_assert_str_eq(room, "all");
}

START_TEST(misuse_is_refused)
{
    ck_refused(ssk_simgrid_broadcast("a", 1, NULL, &test_error), "only an actor");
    load(STAR_PLATFORM, "");
    enable(clean_config());
    ck_refused(ssk_simgrid_broadcast("a", 1, NULL, &test_error), "only an actor");
    spawn("sensor", misuse, NULL);
    spawn("gateway", broadcast, NULL);
    simgrid_run();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, datagrams_arrive_whole_in_order_and_on_time, 0, 2);
    tcase_add_test(tests, a_link_loses_the_reference_share);
    tcase_add_test(tests, a_broadcast_reaches_those_in_range);
    tcase_add_test(tests, a_sender_learns_why_a_datagram_was_lost);
    tcase_add_test(tests, actors_on_one_host_each_get_one);
    tcase_add_test(tests, a_sender_that_is_switched_off_finishes_only_its_frame);
    tcase_add_test(tests, a_host_that_is_switched_off_forgets_what_it_received);
    tcase_add_loop_test(tests, an_absent_station_neither_sends_nor_hears, 0, 2);
    tcase_add_test(tests, misuse_is_refused);
}
