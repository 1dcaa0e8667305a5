/* The energy that the radios draw, in the counters and in SimGrid's plugins. */
#include "fixture.h"

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>
#include <simgrid/plugins/energy.h>

/* The default radio: 50 mW, one RF chain of 48 mW, 1 mW at an efficiency of 35 %; and two receive
 * chains of 62 mW. */
#define SENDING_W (0.050 + 0.048 + 0.001 / 0.35)
#define LISTENING_W (0.050 + 2 * 0.062)

#define FRAMES 100
#define BYTES ((size_t)1500 * FRAMES)
#define END_S 2.0

#define WATTAGE "<prop id='wattage_per_state' value='3:3:5'/>"
#define POWERED(name, position) HOST(name, WATTAGE PROP("position", position))
#define POWERED_STAR                                                                               \
    POWERED("sensor", HOP " 0")                                                                    \
    POWERED("other", "0 " HOP)                                                                     \
    POWERED("gateway", "0 0")                                                                      \
    HOST("server", WATTAGE)                                                                        \
    LINK("air", "<prop id='wattage_range' value='100:200'/>" PROP("gateway", "gateway"))           \
    LINK("wire", "<prop id='wattage_range' value='1:11'/>") STAR_ROUTES

static double drawn_j(double on_s, double sending_s)
{
    return SENDING_W * sending_s + LISTENING_W * (on_s - sending_s);
}

static double sensor_j(void)
{
    return drawn_j(END_S, FRAMES * frame_s(1508));
}

static double all_radios_j(void)
{
    return sensor_j() + drawn_j(END_S, FRAMES * frame_s(4)) + drawn_j(END_S, 0);
}

static void wait_for_the_end(void *data)
{
    (void)data;
    sg_actor_sleep_until(END_S);
}

static void upload(const char *zone, const char *options)
{
    static message msg = {"sensor", "server", .bytes = BYTES};
    load(zone, text_of(PLAIN_WIRES " %s", options));
    enable(clean_config());
    post(&msg);
    spawn("server", wait_for_the_end, NULL);
}

static double link_j(const char *name)
{
    return sg_link_get_consumed_energy(sg_link_by_name(name));
}

static double host_j(const char *name)
{
    return sg_host_get_consumed_energy(sg_host_by_name(name));
}

START_TEST(a_radio_draws_power_while_it_sends_and_while_it_listens)
{
    upload(STAR_PLATFORM, "");
    simgrid_run();
    ck_near(counters_of("sensor").consumed_energy_j, sensor_j(), 1e-12);
    ck_near(counters_of("gateway").consumed_energy_j, drawn_j(END_S, FRAMES * frame_s(4)), 1e-12);
    ck_near(counters_of("other").consumed_energy_j, drawn_j(END_S, 0), 1e-12);
    ck_near(counters_of("sensor").energy_j, 0.001 * FRAMES * frame_s(1508), 1e-12);
}
END_TEST

/* At the defaults a frame waits 230 us on average for the medium, and 38 us for its
 * acknowledgement. The wire's latency counts 13.01 times. A retry would add 0.7 mJ. */
START_TEST(a_megabyte_costs_a_hundred_times_what_it_radiates)
{
    message msg = {"w0", "server", .bytes = 1000000};
    load(crowd_platform(1, 10, ""), "");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    post(&msg);
    simgrid_run();
    const double sending_s = 666 * frame_s(1508) + frame_s(1008);
    ck_near(counters_of("w0").energy_j, 0.001 * sending_s, 2e-5);
    ck_near(counters_of("w0").consumed_energy_j,
            drawn_j(sending_s + 667 * 268e-6 + 13.01e-3, sending_s), 2e-3);
}
END_TEST

/* Only the sensor sleeps: `other` is sent a message, and the gateway is one. */
START_TEST(the_power_properties_hold_and_a_radio_sleeps_unless_it_must_listen)
{
    message down = {"server", "other", .bytes = 1, .start_s = 1.5};
    upload(ZONE(PROP("radio.power.base", "1W") PROP("radio.power.tx_chain", "2W")
                    PROP("radio.power.rx_chain", "4W") PROP("radio.power.sleep", "0.25W")
                        PROP("radio.power.amplifier_efficiency", "0.001") POWERED_STAR),
           "");
    post(&down);
    simgrid_run();
    const double sending_s = FRAMES * frame_s(1508);
    const double awake_s = FRAMES * exchange_s();
    ck_near(counters_of("sensor").consumed_energy_j,
            4 * sending_s + 9 * (awake_s - sending_s) + 0.25 * (END_S - awake_s), 1e-9);
    ck_near(counters_of("other").consumed_energy_j, 9 * END_S - 5 * frame_s(4), 1e-9);
}
END_TEST

START_TEST(a_radio_draws_nothing_while_its_host_is_off)
{
    upload(STAR_PLATFORM, "");
    switch_host("other", 0.5, false);
    switch_host("other", 1.25, true);
    simgrid_run();
    ck_near(counters_of("other").consumed_energy_j, drawn_j(END_S - 0.75, 0), 1e-12);
}
END_TEST

/* The wire draws 1 W, and 10 W more while it carries its megabyte a second. */
START_TEST(the_link_plugin_counts_the_radios_in_place_of_an_idle_wire)
{
    upload(ZONE(POWERED_STAR),
           _i ? "--cfg=plugin:link_energy --cfg=plugin:host_energy" : "--cfg=plugin:link_energy");
    simgrid_run();
    ck_near(link_j("air"), all_radios_j(), 1e-9);
    ck_near(link_j("wire"), END_S + 10 * BYTES / 1e6, 1e-6);
    ck_that(!_i || fabs(host_j("sensor") - 3 * END_S) < 1e-9);
}
END_TEST

START_TEST(the_host_plugin_counts_them_if_it_is_alone_or_is_asked_to)
{
    upload(_i ? ZONE(PROP("energy", "host") POWERED_STAR) : ZONE(POWERED_STAR),
           _i ? "--cfg=plugin:link_energy --cfg=plugin:host_energy" : "--cfg=plugin:host_energy");
    simgrid_run();
    ck_near(host_j("sensor"), 3 * END_S + sensor_j(), 1e-9);
    ck_near(host_j("server"), 3 * END_S, 1e-9);
    ck_that(!_i || link_j("air") == 0);
}
END_TEST

START_TEST(asking_for_a_plugin_that_is_not_there_is_refused)
{
    load(_i ? ZONE(PROP("energy", "host") POWERED_STAR) : ZONE(PROP("energy", "cpu") POWERED_STAR),
         "");
    ck_refused(ssk_simgrid_enable(NULL, &test_error),
               _i ? "host_energy is not active" : "neither auto nor host");
}
END_TEST

static void read_within_the_first_frame(void *workers)
{
    sg_actor_sleep_until(2e-3);
    ck_near(counters_of("w0").consumed_energy_j, SENDING_W * 2e-3, 1e-12);
    ck_near(link_j("air"), (SENDING_W + *(int *)workers * LISTENING_W) * 2e-3, 1e-12);
    *(int *)workers = 0;
}

/* On a large platform the plugins are brought up to date only when an actor may look. */
START_TEST(an_actor_reads_the_energy_of_that_instant)
{
    int workers = 200;
    message msg = {"w0", "server", .bytes = 3000};
    load(crowd_platform((size_t)workers, 20, ""), "--cfg=plugin:link_energy");
    enable(clean_config());
    post(&msg);
    spawn("server", read_within_the_first_frame, &workers);
    simgrid_run();
    ck_that(workers == 0);
    const double sending_s = 2 * (frame_s(1508) + frame_s(4));
    /* The radios' clock has whole nanoseconds, and the wire's has not. */
    ck_near(link_j("air"), drawn_j(201 * simgrid_get_clock(), sending_s), drawn_j(201e-9, 0));
}
END_TEST

/* clang-format off */
START_TEST(a_station_counts_on_the_air_link_that_it_uses)
{
    message msg = {"other", "gateway", .bytes = 1, .start_s = 1};
    load(ZONE(STAR_HOSTS LINK("first", PROP("air", "true")) LINK("second", PROP("air", "true"))
              ROUTE("sensor", "gateway", "first") ROUTE("other", "gateway", "second")),
         "--cfg=plugin:link_energy");
    /* clang-format on */
    enable(clean_config());
    post(&msg);
    spawn("server", wait_for_the_end, NULL);
    simgrid_run();
    ck_near(link_j("first"), drawn_j(END_S, 0), 1e-9);
    ck_near(link_j("second"), drawn_j(2 * END_S, frame_s(9) + frame_s(4)), 1e-9);
}
END_TEST

#define FRAME_START_S 1.0
#define CUT_S 1.002

static void watch_the_energy(void *sleeps)
{
    const double idle_w = *(bool *)sleeps ? 0.001 : LISTENING_W;
    for (int step = 1; step <= 40; step++) {
        const double since_start_s = 0.25e-3 * step;
        sg_actor_sleep_until(FRAME_START_S + since_start_s);
        ck_near(counters_of("sensor").consumed_energy_j,
                idle_w * FRAME_START_S + SENDING_W * fmin(since_start_s, frame_s(1508)), 1e-9);
    }
}

/* The host is switched off, or the station leaves, a third of the way through a frame. */
START_TEST(a_frame_that_is_finished_after_the_end_costs_what_any_does)
{
    static bool sleeps;
    sleeps = _i == 1;
    const bool leaves = _i == 2;
    message msg = {"sensor", "gateway", .bytes = 1500, .start_s = FRAME_START_S, .timeout_s = 1};
    load(ZONE(HOST("sensor", "") STATION("other", "0 " HOP) STATION("gateway", "0 0") HOST(
             "server", "") LINK("air", PROP("gateway", "gateway")) LINK("wire", "") STAR_ROUTES),
         "");
    const ssk_mobility until_the_cut = {.present_until_s = CUT_S};
    const ssk_simgrid_station sensor = {.host = sg_host_by_name("sensor"),
                                        .position = {10, 0, 0},
                                        .mobility = leaves ? &until_the_cut : NULL};
    ssk_simgrid_config config = clean_config();
    config.radio.power.sleep_w = sleeps ? 0.001 : SSK_NO_SLEEP;
    config.network.duration_ns = INT64_C(10000000000);
    config.stations = &sensor;
    config.station_count = 1;
    enable(config);
    post(&msg);
    if (!leaves) {
        switch_host("sensor", CUT_S, false);
    }
    spawn("server", watch_the_energy, &sleeps);
    simgrid_run();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_radio_draws_power_while_it_sends_and_while_it_listens);
    tcase_add_test(tests, a_megabyte_costs_a_hundred_times_what_it_radiates);
    tcase_add_test(tests, the_power_properties_hold_and_a_radio_sleeps_unless_it_must_listen);
    tcase_add_test(tests, a_radio_draws_nothing_while_its_host_is_off);
    tcase_add_loop_test(tests, the_link_plugin_counts_the_radios_in_place_of_an_idle_wire, 0, 2);
    tcase_add_loop_test(tests, the_host_plugin_counts_them_if_it_is_alone_or_is_asked_to, 0, 2);
    tcase_add_loop_test(tests, asking_for_a_plugin_that_is_not_there_is_refused, 0, 2);
    tcase_add_test(tests, an_actor_reads_the_energy_of_that_instant);
    tcase_add_test(tests, a_station_counts_on_the_air_link_that_it_uses);
    tcase_add_loop_test(tests, a_frame_that_is_finished_after_the_end_costs_what_any_does, 0, 3);
}
