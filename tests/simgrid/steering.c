/* An actor moves a station, and changes its power and pilots. */
#include "fixture.h"

#include <ssk/simgrid/datagram.h>
#include <ssk/simgrid/steering.h>

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#define HERE sg_host_self()

/* At 0 dBm: the first metre loses 40.052 dB, and the noise is -106.975 dBm. */
static double snr_db_at(double distance_m)
{
    return 66.923 - 30 * log10(distance_m);
}

static void send_byte(const char *to)
{
    ssk_departure departure;
    ck_ok(to ? ssk_simgrid_send(sg_host_by_name(to), "", 1, &departure, &test_error)
             : ssk_simgrid_broadcast("", 1, &departure, &test_error));
}

typedef struct heard {
    size_t count;
    double sinr_db[8];
} heard;

static void listen_to_all(void *data)
{
    heard *got = data;
    ssk_simgrid_datagram datagram;
    char byte = 0;
    while (ssk_simgrid_receive(&byte, 1, 20, &datagram, &test_error) == SSK_OK && datagram.from) {
        got->sinr_db[got->count++] = datagram.sinr_db;
    }
}

/* With 32 antennas the gateway loses no frame down to an SNR of a few decibels. */
static heard hear(const char *zone, void (*sender)(void *data), void *data)
{
    heard got = {0};
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.radio.nr = 32;
    load(zone, "");
    enable(config);
    spawn("w0", sender, data);
    spawn("gateway", listen_to_all, &got);
    simgrid_run();
    return got;
}

static void set(const char *property, const char *value, bool by_function)
{
    if (by_function) {
        ck_ok(ssk_simgrid_set(HERE, property, value, &test_error));
    } else {
        sg_host_set_property_value(HERE, property, value);
    }
}

static void set_properties_between_frames(void *by_function)
{
    send_byte("gateway");
    set("ssk/position", "100 0", by_function);
    send_byte("gateway");
    set("ssk/radio.tx_power", "10dBm", by_function);
    send_byte("gateway");
    ck_ok(ssk_simgrid_move(HERE, (ssk_point){0, 0.5, 1e-3}, 0, &test_error));
    ck_ok(ssk_simgrid_set_tx_power(HERE, -2.5, &test_error));
    ck_assert_str_eq(sg_host_get_property_value(HERE, "ssk/position"), "0 0.5 0.001");
    /* The values from before the two calls are changes again. */
    set("ssk/position", "100 0", by_function);
    set("ssk/radio.tx_power", "10dBm", by_function);
    send_byte("gateway");
}

/* The larger platform has more stations than are looked at in one turn. */
START_TEST(a_property_holds_from_the_next_frame)
{
    const heard got = hear(crowd_platform(_i / 2 ? 600 : 1, 10, ""), set_properties_between_frames,
                           _i % 2 ? &_i : NULL);
    ck_that(got.count == 4);
    ck_near(got.sinr_db[0], snr_db_at(10), 1e-3);
    ck_near(got.sinr_db[1], snr_db_at(100), 1e-3);
    ck_near(got.sinr_db[2], snr_db_at(100) + 10, 1e-3);
    ck_near(got.sinr_db[3], snr_db_at(100) + 10, 1e-3);
}
END_TEST

static void drive(void *by_function)
{
    sg_actor_sleep_until(1);
    if (by_function) {
        ck_ok(ssk_simgrid_move(HERE, (ssk_point){50, 0, 0}, 10, &test_error));
    } else {
        set("ssk/speed", "36km/h", false);
        set("ssk/position", "50 0", false);
    }
    for (int time_s = 2; time_s <= 6; time_s += 2) {
        ssk_point place;
        sg_actor_sleep_until(time_s);
        ck_ok(ssk_simgrid_locate(HERE, &place, &test_error));
        ck_near(place.x, fmin(10 * time_s, 50), 1e-9);
        send_byte("gateway");
    }
}

START_TEST(a_station_travels_at_its_speed_and_stays_at_its_destination)
{
    const heard got = hear(crowd_platform(1, 10, ""), drive, _i ? &_i : NULL);
    ck_that(got.count == 3);
    for (size_t i = 0; i < 3; i++) {
        ck_near(got.sinr_db[i], snr_db_at(fmin(20.0 * (double)(i + 1), 50)), 0.01);
    }
}
END_TEST

static void call_from_afar(void *data)
{
    (void)data;
    send_byte(NULL);
    ck_ok(ssk_simgrid_set_tx_power(HERE, 70, &test_error));
    send_byte(NULL);
    ck_ok(ssk_simgrid_set_tx_power(HERE, 0, &test_error));
    ck_ok(ssk_simgrid_move(HERE, (ssk_point){10, 0, 0}, 0, &test_error));
    send_byte(NULL);
}

/* At first nothing reaches further than 800 m. */
START_TEST(a_broadcast_reaches_as_far_as_the_new_power_and_place_allow)
{
    const heard got = hear(crowd_platform(1, 1e4, ""), call_from_afar, NULL);
    ck_that(got.count == 2);
    ck_near(got.sinr_db[0], snr_db_at(1e4) + 70, 1e-3);
    ck_near(got.sinr_db[1], snr_db_at(10), 1e-3);
}
END_TEST

static void interfere(void *data)
{
    static const char noise[1500];
    ck_ok(ssk_simgrid_set_tx_power(HERE, 60, &test_error));
    ck_ok(ssk_simgrid_send(sg_host_by_name(data), noise, sizeof noise, NULL, &test_error));
    sg_actor_sleep_until(1e-3);
    ck_ok(ssk_simgrid_set_tx_power(HERE, 90, &test_error));
}

static void send_later(void *data)
{
    (void)data;
    sg_actor_sleep_until(2e-3);
    send_byte("gateway");
}

/* The interferer is far beyond what its first power reached. Its frame keeps the power that it
 * began with, and arrives 33 whole symbols later than a near one. */
START_TEST(a_frame_on_the_air_keeps_its_power_and_interferes_with_it)
{
    heard got = {0};
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.radio.nr = 32;
    config.network.mac.type = SSK_MAC_ALOHA;
    config.network.mac.retries = 0;
    load(ZONE(STATION("w0", HOP " 0") STATION("gateway", "0 0") STATION("x", "9923.1304 0")
                  STATION("y", "1e6 0")),
         "");
    enable(config);
    spawn("x", interfere, text_of("y"));
    spawn("w0", send_later, NULL);
    spawn("gateway", listen_to_all, &got);
    simgrid_run();
    ck_that(got.count == 1);
    const double inr_lin = pow(10, (snr_db_at(9923.1304) + 60) / 10);
    ck_near(got.sinr_db[0], snr_db_at(29.9792458) - 10 * log10(1 + inr_lin), 1e-3);
    ck_near(counters_of("x").energy_j, 1e3 * frame_s(1508), 1e-9);
}
END_TEST

static void change_in_the_second_frame(void *data)
{
    (void)data;
    sg_actor_sleep_until(exchange_s() + 1e-3);
    ck_ok(ssk_simgrid_set_pilots(sg_host_by_name("sensor"), 30, &test_error));
    ck_ok(ssk_simgrid_set_tx_power(sg_host_by_name("sensor"), 10, &test_error));
    ssk_radio_config radio;
    ck_ok(ssk_simgrid_get_radio(sg_host_by_name("sensor"), &radio, &test_error));
    ck_that(radio.format.pilots == 30 && radio.tx_power_dbm == 10);
}

/* A frame has 24 blocks, and each now 4 times 27 pilots more. So has the acknowledgement, for which
 * the sender must wait that much longer. */
START_TEST(more_pilots_lengthen_the_next_frames_and_their_timeouts)
{
    const double longer_s = frame_s(1508) + 24 * 108e-6;
    message msg = {"sensor", "gateway", .bytes = 15000};
    load(STAR_PLATFORM, "");
    enable(clean_config());
    post(&msg);
    spawn("server", change_in_the_second_frame, NULL);
    simgrid_run();
    check_delivered(&msg, hop_s(15000) + 8 * 24 * 108e-6 + 7 * 108e-6);
    ck_that(counters_of("sensor").frames == 10);
    ck_near(counters_of("sensor").energy_j, 0.001 * 2 * frame_s(1508) + 0.01 * 8 * longer_s, 1e-12);
}
END_TEST

/* 30 km takes 100 us each way, which is more than the whole timeout was. */
START_TEST(the_timeout_follows_a_station_that_goes_far_away)
{
    message msg = {"sensor", "gateway", .bytes = 15000};
    load(STAR_PLATFORM, "");
    enable(clean_config());
    ck_ok(
        ssk_simgrid_move(sg_host_by_name("sensor"), (ssk_point){29979.2458, 0, 0}, 0, &test_error));
    post(&msg);
    simgrid_run();
    check_delivered(&msg, hop_s(15000) + 19 * (100e-6 - HOP_S));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_property_holds_from_the_next_frame, 0, 4);
    tcase_add_loop_test(tests, a_station_travels_at_its_speed_and_stays_at_its_destination, 0, 2);
    tcase_add_test(tests, a_broadcast_reaches_as_far_as_the_new_power_and_place_allow);
    tcase_add_test(tests, a_frame_on_the_air_keeps_its_power_and_interferes_with_it);
    tcase_add_test(tests, more_pilots_lengthen_the_next_frames_and_their_timeouts);
    tcase_add_test(tests, the_timeout_follows_a_station_that_goes_far_away);
}
