/* What cannot change during a run is refused with the reason, and never ignored. */
#include "fixture.h"

#include <ssk/simgrid/steering.h>

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/zone.h>

static const struct refusal {
    const char *host; /* NULL for the zone. */
    const char *property;
    const char *value;
    const char *words;
} refusals[] = {
    {"sensor", "ssk/position", "far", "host \"sensor\": ssk/position: \"far\" is not two or three"},
    {"sensor", "ssk/position", "1e30 0", "a position within"},
    {"sensor", "ssk/speed", "-1", "ssk/speed"},
    {"sensor", "ssk/radio.nr", "8", "ssk/radio.nr: only the power and the frames' format"},
    {"sensor", "ssk/radio.power.base", "1W", "only the power and the frames' format"},
    {"sensor", "ssk/radio.frequency", "5GHz", "only the power and the frames' format"},
    {"sensor", "ssk/radio.nt", "3", "ssk/radio.nt"},
    {"sensor", "ssk/colour", "red", "ssk/colour: unknown property"},
    {"server", "ssk/position", "0 5", "has no radio"},
    {NULL, "ssk/mac.retries", "7", "zone \"field\": ssk/mac.retries: only a station's properties"},
};

/* It is the last thing that happens. */
static void set_property(void *data)
{
    const struct refusal *asked = data;
    sg_actor_sleep_until(1);
    if (asked->host) {
        sg_host_set_property_value(sg_host_by_name(asked->host), asked->property, asked->value);
    } else {
        sg_zone_set_property_value(sg_zone_get_by_name("field"), asked->property, asked->value);
    }
}

static void run_with_property(void *data)
{
    load(STAR_PLATFORM, "");
    enable(clean_config());
    spawn("other", set_property, data);
    simgrid_run();
}

START_TEST(a_property_that_cannot_take_effect_ends_the_run)
{
    struct refusal asked = refusals[_i];
    ck_contains(stderr_of_dying_child(run_with_property, &asked), asked.words);
}
END_TEST

START_TEST(the_function_refuses_the_same_and_changes_nothing)
{
    message msg = {"sensor", "gateway", .bytes = 3000};
    load(STAR_PLATFORM, "");
    enable(clean_config());
    for (const struct refusal *asked = refusals; asked->host; asked++) {
        ck_refused(ssk_simgrid_set(sg_host_by_name(asked->host), asked->property, asked->value,
                                   &test_error),
                   asked->words);
    }
    post(&msg);
    simgrid_run();
    check_delivered(&msg, hop_s(3000));
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    const ssk_point there = {5, 0, 0};
    load(STAR_PLATFORM, "");
    sg_host_t sensor = sg_host_by_name("sensor");
    ck_refused(ssk_simgrid_move(sensor, there, 1, &test_error), "ssk_simgrid_enable first");
    enable(clean_config());
    ck_refused(ssk_simgrid_move(NULL, there, 1, &test_error), "host is NULL");
    ck_refused(ssk_simgrid_move(sensor, there, NAN, &test_error), "a speed must be");
    ck_refused(ssk_simgrid_move(sensor, (ssk_point){NAN, 0, 0}, 1, &test_error), "a position");
    ck_refused(ssk_simgrid_move(sensor, there, 7000, &test_error), "`doppler: none`");
    ck_ok(ssk_simgrid_move(sensor, there, 4000, &test_error));
    ck_ok(ssk_simgrid_move(sensor, there, 4000, &test_error));
    ck_refused(ssk_simgrid_move(sg_host_by_name("other"), there, 4000, &test_error), "a doppler");
    ck_refused(ssk_simgrid_set_tx_power(sensor, NAN, &test_error), "ssk/radio.tx_power");
    ck_refused(ssk_simgrid_set_pilots(sensor, 1000000000, &test_error), "ssk/radio.pilots");
    ck_refused(ssk_simgrid_set(sensor, "position", "1 1", &test_error), "does not begin with ssk/");
    ck_refused(ssk_simgrid_set(sensor, "ssk/position", NULL, &test_error), "value is NULL");
    ck_refused(ssk_simgrid_locate(sensor, NULL, &test_error), "position is NULL");
    ck_refused(ssk_simgrid_get_radio(sensor, NULL, &test_error), "radio is NULL");
}
END_TEST

/* A default slot fits the first formats and places, and a given one leaves room. */
START_TEST(slots_cannot_grow)
{
    ssk_simgrid_config config = clean_config();
    config.network.mac.type = SSK_MAC_TDMA;
    config.network.mac.slot_ns = _i ? 10000000 : 0;
    load(STAR_PLATFORM, "");
    enable(config);
    sg_host_t sensor = sg_host_by_name("sensor");
    ck_ok(ssk_simgrid_move(sensor, (ssk_point){10, 0, 0}, 1, &test_error));
    ck_ok(ssk_simgrid_set_pilots(sensor, 2, &test_error));
    if (_i) {
        ck_ok(ssk_simgrid_move(sensor, (ssk_point){500, 0, 0}, 1, &test_error));
        ck_ok(ssk_simgrid_set_pilots(sensor, 6, &test_error));
    } else {
        ck_refused(ssk_simgrid_move(sensor, (ssk_point){500, 0, 0}, 1, &test_error), "mac.slot");
    }
    ck_refused(ssk_simgrid_set_pilots(sensor, _i ? 60 : 6, &test_error), "cannot hold");
}
END_TEST

START_TEST(a_radio_with_modes_changes_its_power_but_no_format)
{
    ssk_simgrid_config config = clean_config();
    const ssk_mode modes[] = {{"only", config.radio.format}};
    config.radio.modes = modes;
    config.radio.mode_count = 1;
    message msg = {"sensor", "gateway", .bytes = 1500};
    load(STAR_PLATFORM, "");
    enable(config);
    sg_host_t sensor = sg_host_by_name("sensor");
    ck_refused(ssk_simgrid_set_pilots(sensor, 6, &test_error), "those of its modes");
    ck_ok(ssk_simgrid_set_tx_power(sensor, 30, &test_error));
    post(&msg);
    simgrid_run();
    ck_near(counters_of("sensor").energy_j, frame_s(1508), 1e-12);
}
END_TEST

START_TEST(a_format_that_the_receivers_cannot_take_is_refused)
{
    ssk_simgrid_config config = clean_config();
    config.radio.estimator = SSK_ESTIMATOR_LMMSE;
    config.network.fading.rho_tx = 0.5;
    message msg = {"sensor", "gateway", .bytes = 3000};
    load(STAR_PLATFORM, "");
    enable(config);
    ck_refused(ssk_simgrid_set(sg_host_by_name("sensor"), "ssk/radio.nt", "1024", &test_error),
               "lmmse");
    post(&msg);
    simgrid_run();
    check_delivered(&msg, hop_s(3000));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_property_that_cannot_take_effect_ends_the_run, 0,
                        SSK_COUNT(refusals));
    tcase_add_test(tests, the_function_refuses_the_same_and_changes_nothing);
    tcase_add_test(tests, bad_arguments_are_refused);
    tcase_add_loop_test(tests, slots_cannot_grow, 0, 2);
    tcase_add_test(tests, a_radio_with_modes_changes_its_power_but_no_format);
    tcase_add_test(tests, a_format_that_the_receivers_cannot_take_is_refused);
}
