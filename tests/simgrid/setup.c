/* Radios from the platform's properties and from the C interface. */
#include "fixture.h"

#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>

/* clang-format off */
#define PAIR(common, sensor, gateway, link)                                                        \
    ZONE(common HOST("sensor", sensor) HOST("gateway", gateway) LINK("air", link)                  \
         ROUTE("sensor", "gateway", "air"))
#define NEAR PROP("position", HOP " 0")
#define ORIGIN PROP("position", " 0 0 0 ")
#define AIR PROP("air", "true")
#define WITH_ZONE(properties) PAIR(properties, NEAR, ORIGIN, AIR)
#define WITH_HOST(properties) PAIR("", properties, ORIGIN, AIR)
#define WITH_LINK(properties) PAIR("", NEAR, ORIGIN, properties)

static const char tuned[] = PAIR(
    PROP("channel.path_loss.model", "fixed") PROP("channel.path_loss.snr", "80 dB")
    PROP("mac.type", "ALOHA") PROP("mac.turnaround", "5us") PROP("mac.header", "4B")
    PROP("payload", "0.1kB") PROP("radio.symbol_rate", "2MHz") PROP("radio.pilots", "perfect")
    "<prop id='theirs' value='1'/>",
    NEAR PROP("radio.nt", "16") PROP("radio.pilots", "1"), ORIGIN, AIR);

static const struct {
    const char *zone;
    const char *words;
} faults[] = {
    {WITH_ZONE(PROP("radio.pilot", "3")), "zone \"field\": ssk/radio.pilot: unknown key"},
    {WITH_ZONE(PROP("radio.code_rate", "1/3")), "ssk/radio.code_rate: "},
    {WITH_ZONE(PROP("radio.fidelity", "miesm") PROP("radio.code", "ldpc") PROP("radio.code_iterations", "5")), "code_iterations of 20 only"},
    {WITH_ZONE(PROP("mac.turnaround", "5dB")), "ssk/mac.turnaround: "},
    {WITH_ZONE(PROP("sede", "3")), "ssk/sede: unknown property"},
    {WITH_ZONE(PROP("seed", "-1")), "ssk/seed: "},
    {WITH_ZONE(PROP("payload", "1.5")), "ssk/payload: "},
    {WITH_ZONE(PROP("payload", "0")), "ssk/payload: "},
    {WITH_ZONE(PROP("mac.retries", "0")), "air links need mac.retries"},
    {WITH_ZONE(PROP("channel.path_loss.model", "fixed") PROP("channel.path_loss.snr", "9")
               PROP("channel.path_loss.em_n0", "9")), "not both"},
    {WITH_ZONE(PROP("channel.path_loss.snr", "9")), "snr is not used by the model log-distance"},
    {WITH_ZONE(PROP("channel.path_loss.model", "fixed")), "snr is required by the model fixed"},
    {WITH_ZONE(PROP("channel.fading.rice_k", "3")), "rice_k is not used by the model rayleigh"},
    {WITH_HOST(PROP("position", "1 1e12")), "position within"},
    {"<zone id='world' routing='Full'>" WITH_ZONE(PROP("seed", "1")) "</zone>", "outermost zone"},
    {WITH_HOST(PROP("position", "1")), "host \"sensor\": ssk/position: \"1\" is not two or three"},
    {WITH_HOST(PROP("position", "1,5 2")), "is not two or three"},
    {WITH_HOST(PROP("position", "1 2 3 4")), "is not two or three"},
    {WITH_HOST(PROP("position", "1 2 nan")), "is not two or three"},
    {WITH_HOST(PROP("position", "1 2 3km")), "is not two or three"},
    {WITH_HOST(PROP("radio.nt", "2")), "\"sensor\" has no radio: it needs an ssk/position"},
    {WITH_HOST(NEAR PROP("mac.type", "tdma")), "a host takes position, orientation, speed and radio.*"},
    {WITH_HOST(NEAR PROP("orientation", "400")), "ssk/orientation: must be from -360"},
    {WITH_HOST(PROP("orientation", "90deg")), "it needs an ssk/position"},
    {WITH_HOST(NEAR PROP("radio.frequency", "5GHz")), "share one frequency"},
    {WITH_LINK(PROP("air", "1")), "link \"air\": ssk/air: \"1\" is neither true nor false"},
    {WITH_LINK(PROP("via", "gateway")), "a link takes air and gateway"},
    {WITH_LINK(PROP("gateway", "gate")), "there is no host \"gate\""},
    {ZONE(STATION("sensor", "0 0") "<router id='hub'/>" LINK("air", PROP("gateway", "hub"))),
     "link \"air\": ssk/gateway: \"hub\" is a router, but only a host can have a radio"},
    {WITH_LINK(PROP("gateway", "field")), "\"field\" is a zone"},
    {WITH_LINK(PROP("air", "false") PROP("gateway", "gateway")), "only an air link"},
    {PAIR("", NEAR, "", PROP("gateway", "gateway")), "the gateway of \"air\", has no radio"},
    {PAIR("", "", "", AIR), "no host has a radio"},
};
/* clang-format on */

/* The sensor sends 4 bits a symbol after 16 pilots, and the gateway 2 bits after none. */
START_TEST(properties_set_the_radios_and_the_mac)
{
    message msg = {"sensor", "gateway", .bytes = 200};
    load(tuned, "");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    post(&msg);
    simgrid_run();
    const double data_s = (16 + 104 * 2) / 2e6;
    check_delivered(&msg, 2 * data_s + 5e-6 + 4 * 4 / 2e6 + 3 * HOP_S);
}
END_TEST

typedef struct seeded {
    const char *zone;
    uint64_t seed;
    message sent;
} seeded;

static void run_seeded(void *data)
{
    seeded *run = data;
    ssk_simgrid_config config = clean_config();
    config.network.mac.type = SSK_MAC_CSMA;
    config.seed.seed = run->seed;
    run->sent = (message){"sensor", "gateway", .bytes = 1000000};
    load(run->zone, "");
    enable(config);
    post(&run->sent);
    simgrid_run();
}

START_TEST(the_platform_overrides_the_configuration)
{
    seeded runs[] = {{WITH_ZONE(PROP("seed", "5")), .seed = 1},
                     {WITH_ZONE(""), .seed = 5},
                     {WITH_ZONE(""), .seed = 1}};
    for (size_t i = 0; i < SSK_COUNT(runs); i++) {
        run_in_child(run_seeded, &runs[i], sizeof runs[i]);
    }
    ck_that(runs[0].sent.get_s == runs[1].sent.get_s && runs[0].sent.get_s != runs[2].sent.get_s);
}
END_TEST

START_TEST(resends_can_be_switched_off)
{
    message msg = {"sensor", "gateway", .bytes = 1};
    load(PAIR(PROP("resends", "0"), PROP("position", "1e4 0"), ORIGIN, AIR), "");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    post(&msg);
    simgrid_run();
    ck_that(msg.get_result == SG_ERROR_NETWORK && counters_of("sensor").frames == 4);
}
END_TEST

START_TEST(a_bad_property_is_refused_by_name)
{
    load(faults[_i].zone, "");
    ck_refused(ssk_simgrid_enable(NULL, &test_error), faults[_i].words);
}
END_TEST

static ssk_simgrid_station stations[2];
static ssk_simgrid_air air;

static ssk_simgrid_config load_bare_pair(void)
{
    load(PAIR("", "", "", ""), "");
    stations[0] = (ssk_simgrid_station){sg_host_by_name("sensor"), .position.x = 29.9792458};
    stations[1] = (ssk_simgrid_station){.host = sg_host_by_name("gateway")};
    air.link = sg_link_by_name("air");
    ssk_simgrid_config config = clean_config();
    config.stations = stations;
    config.station_count = SSK_COUNT(stations);
    config.air = &air;
    config.air_count = 1;
    return config;
}

START_TEST(the_interface_does_without_properties)
{
    message msg = {"sensor", "gateway", .bytes = 3000};
    const ssk_simgrid_config config = load_bare_pair();
    ssk_radio_config slow = config.radio;
    slow.format.preamble_symbols = 100;
    stations[0].radio = &slow;
    enable(config);
    post(&msg);
    simgrid_run();
    check_delivered(&msg, hop_s(3000) + 2 * 100e-6);
}
END_TEST

/* Pilots have 4 times the energy of data symbols. A radio of 1 mW mean power spends 1 mW times its
 * airtime, and one whose data symbols have 1 mW spends 3 mW more during its pilots. */
START_TEST(a_fixed_mean_power_is_a_setting_of_each_station)
{
    ssk_simgrid_config config = load_bare_pair();
    config.radio.format.pilot_ratio = 4;
    ssk_radio_config fixed = config.radio;
    fixed.fixed_mean_power = true;
    stations[0].radio = &fixed;
    enable(config);
    message msg = {"sensor", "gateway", .bytes = 100};
    post(&msg);
    simgrid_run();
    ck_near(counters_of("sensor").energy_j, 1e-3 * frame_s(108), 1e-15);
    ck_near(counters_of("gateway").energy_j, 1e-3 * frame_s(4) + 3e-3 * 12e-6, 1e-15);
}
END_TEST

static const ssk_mobility outwards = {.model = SSK_MOBILITY_VELOCITY, .velocity.x = 29.9792458};

static void run_moving(void *data)
{
    ssk_simgrid_config config = load_bare_pair();
    stations[0].mobility = &outwards;
    config.network.duration_ns = 10000000000;
    enable(config);
    post(data);
    simgrid_run();
}

START_TEST(a_station_moves_for_the_given_duration)
{
    message late = {"sensor", "gateway", .bytes = 1, .start_s = 11};
    ck_contains(stderr_of_dying_child(run_moving, &late), "outlasted network.duration_ns");
    message msg = {"sensor", "gateway", .bytes = 1, .start_s = 9};
    run_moving(&msg);
    check_delivered(&msg, 9 + frame_s(9) + 10 * HOP_S);
}
END_TEST

START_TEST(a_bad_configuration_is_refused_and_leaves_no_trace)
{
    ssk_simgrid_counters counters;
    ck_refused(ssk_simgrid_enable(NULL, &test_error), "after loading the platform");
    ssk_simgrid_config config = load_bare_pair();
    stations[0].mobility = &outwards;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "\"sensor\" moves");
    stations[0] = stations[1];
    ck_refused(ssk_simgrid_enable(&config, &test_error), "\"gateway\" is given a position twice");
    stations[0].host = NULL;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "a station has no host");
    stations[0].host = sg_host_by_name("sensor");
    config.radio.format.nt = 3;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "the radio of \"sensor\": nt");
    ck_refused(ssk_simgrid_count(stations[0].host, &counters, &test_error), "enable first");
    config.radio.format.nt = 2;
    enable(config);
    ck_refused(ssk_simgrid_enable(&config, &test_error), "already enabled");
}
END_TEST

/* The default radio and MAC give up on a peer after 16 times 4 attempts. */
START_TEST(a_zeroed_configuration_has_the_defaults_and_a_partial_one_is_refused)
{
    message msg = {"w0", "gateway", .bytes = 1500};
    static ssk_simgrid_config partial = {.network.mac.retries = 7};
    static ssk_simgrid_config partial_radio = {.radio.tx_power_dbm = 10};
    static ssk_simgrid_config zeroed;
    if (_i % 2) {
        zeroed.network = ssk_network_defaults();
    }
    if (_i >= 2) {
        zeroed.radio = ssk_radio_defaults();
    }
    load(crowd_platform(1, 1000, ""), "");
    ck_refused(ssk_simgrid_enable(&partial, &test_error), "start from ssk_simgrid_defaults()");
    ck_refused(ssk_simgrid_enable(&partial_radio, &test_error), "radio is set only in part");
    ck_ok(ssk_simgrid_enable(&zeroed, &test_error));
    post(&msg);
    simgrid_run();
    ck_near(counters_of("w0").energy_j, 16 * 4 * 0.001 * frame_s(1508), 1e-12);
}
END_TEST

typedef struct seeded_run {
    ssk_simgrid_config config;
    double end_s;
} seeded_run;

static void time_a_message(void *data)
{
    seeded_run *run = data;
    message msg = {"w0", "gateway", .bytes = 30000};
    load(crowd_platform(1, 10, ""), "");
    enable(run->config);
    post(&msg);
    simgrid_run();
    run->end_s = msg.get_s;
}

/* The backoffs of 20 frames show the seed. */
START_TEST(a_seed_of_zero_is_zero_only_after_the_defaults)
{
    seeded_run runs[] = {{.config = ssk_simgrid_defaults()},
                         {.config = {.network = ssk_network_defaults()}},
                         {.config = ssk_simgrid_defaults()}};
    runs[2].config.seed.seed = 0;
    for (size_t i = 0; i < SSK_COUNT(runs); i++) {
        run_in_child(time_a_message, &runs[i], sizeof *runs);
    }
    ck_that(runs[1].end_s == runs[0].end_s && runs[2].end_s != runs[0].end_s);
}
END_TEST

START_TEST(resends_of_zero_are_none_after_the_defaults)
{
    message msg = {"w0", "gateway", .bytes = 1500};
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.resends = 0;
    load(crowd_platform(1, 1000, ""), "");
    enable(config);
    post(&msg);
    simgrid_run();
    ck_that(counters_of("w0").frames == 4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_zeroed_configuration_has_the_defaults_and_a_partial_one_is_refused,
                        0, 4);
    tcase_add_test(tests, properties_set_the_radios_and_the_mac);
    tcase_add_test(tests, the_platform_overrides_the_configuration);
    tcase_add_test(tests, resends_can_be_switched_off);
    tcase_add_loop_test(tests, a_bad_property_is_refused_by_name, 0, SSK_COUNT(faults));
    tcase_add_test(tests, the_interface_does_without_properties);
    tcase_add_test(tests, a_fixed_mean_power_is_a_setting_of_each_station);
    tcase_add_test(tests, a_station_moves_for_the_given_duration);
    tcase_add_test(tests, a_bad_configuration_is_refused_and_leaves_no_trace);
    tcase_add_test(tests, a_seed_of_zero_is_zero_only_after_the_defaults);
    tcase_add_test(tests, resends_of_zero_are_none_after_the_defaults);
}
