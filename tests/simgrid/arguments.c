/* Every function of the plugin, the datagrams and the engine, with each argument and member out of
 * range. */
#include "fixture.h"
#include "support/bad_settings.h"

#include <ssk/simgrid/datagram.h>
#include <ssk/simgrid/run.h>

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/link.h>

#define SECOND_NS INT64_C(1000000000)
#define BARE_PAIR ZONE(HOST("a", "") HOST("b", "") LINK("air", "") ROUTE("a", "b", "air"))

/* What the plugin and the engine both take. */
typedef struct settings {
    ssk_network network;
    ssk_radio_config radio;
    ssk_mobility mobility;
    ssk_point position;
} settings;

static settings defaults(void)
{
    settings made = {.network = ssk_network_defaults(),
                     .radio = ssk_radio_defaults(),
                     .mobility.model = SSK_MOBILITY_VELOCITY,
                     .position.x = 5};
    made.network.duration_ns = SECOND_NS;
    return made;
}

static const char *make_bad_path_loss(ssk_path_loss *loss, int index)
{
    static const ssk_pair_loss to_no_node = {.from = 0, .to = 2, .loss_db = 80};
    BAD_CASE(loss->model = (ssk_path_loss_model)99);
    BAD_CASE(loss->exponent = -1);
    BAD_CASE(loss->reference_distance_m = 0);
    BAD_CASE(loss->reference_loss_db = NAN);
    BAD_CASE(loss->shadowing_db = NAN);
    BAD_CASE(loss->model = SSK_PATH_LOSS_FIXED, loss->snr_db = INFINITY);
    BAD_CASE(loss->model = SSK_PATH_LOSS_TWO_RAY, loss->antenna_height_m = -1);
    BAD_CASE(loss->model = SSK_PATH_LOSS_TABLE, loss->table_count = 1);
    BAD_CASE(loss->model = SSK_PATH_LOSS_TABLE, loss->table_count = 1, loss->table = &to_no_node);
    return NULL;
}

static const char *make_bad_movement(settings *given, int index)
{
    ssk_mobility *mobility = &given->mobility;
    BAD_CASE(given->network.duration_ns = -1);
    BAD_CASE(given->network.duration_ns = INT64_MAX);
    BAD_CASE(given->network.route_update_ns = 0);
    BAD_CASE(given->position.x = NAN);
    BAD_CASE(given->position.z = 1e300);
    BAD_CASE(mobility->model = (ssk_mobility_model)99);
    BAD_CASE(mobility->velocity.y = NAN);
    BAD_CASE(mobility->velocity.y = 1e300);
    BAD_CASE(mobility->model = SSK_MOBILITY_RANDOM_WAYPOINT);
    BAD_CASE(mobility->model = SSK_MOBILITY_TRACE, mobility->trace_count = 1);
    BAD_CASE(mobility->present_from_s = NAN);
    BAD_CASE(mobility->present_from_s = 2, mobility->present_until_s = 1);
    return NULL;
}

enum {
    RADIO,
    MAC,
    CHANNEL,
    PATH_LOSS,
    MOVEMENT,
    PARTS
};

static const char *make_bad(settings *given, int part, int index)
{
    ssk_network *network = &given->network;
    switch (part) {
    case RADIO:
        return make_bad_radio(&given->radio, index);
    case MAC:
        return make_bad_mac(&network->mac, index);
    case CHANNEL:
        return make_bad_channel(&network->fading, &network->doppler_hz, &network->floor_snr_db,
                                index);
    case PATH_LOSS:
        return make_bad_path_loss(&network->path_loss, index);
    default:
        return make_bad_movement(given, index);
    }
}

static ssk_status enable_pair(const settings *given, ssk_error *error)
{
    const ssk_simgrid_station stations[] = {{.host = sg_host_by_name("a"),
                                             .position = given->position,
                                             .radio = &given->radio,
                                             .mobility = &given->mobility},
                                            {.host = sg_host_by_name("b")}};
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.network = given->network;
    config.stations = stations;
    config.station_count = SSK_COUNT(stations);
    return ssk_simgrid_enable(&config, error);
}

static ssk_status run_pair(const settings *given, const ssk_flow *flow, ssk_error *error)
{
    const ssk_radio_config radios[] = {given->radio, ssk_radio_defaults()};
    const ssk_node nodes[] = {
        {.name = "a", .position = given->position, .mobility = &given->mobility},
        {.name = "b", .radio = 1}};
    ssk_network network = given->network;
    network.radios = radios;
    network.nodes = nodes;
    network.radio_count = network.node_count = 2;
    network.flows = flow;
    network.flow_count = 1;
    ssk_results results;
    SSK_TRY(ssk_simgrid_run(&network, (ssk_seed){1, 0}, NULL, &results, error));
    ssk_results_free(&results);
    return SSK_OK;
}

static ssk_flow default_flow(void)
{
    return (ssk_flow){.from = 0, .to = 1, .traffic = ssk_traffic_defaults()};
}

/* Each of these ends with good settings, which shows that no refusal has left anything behind. */
START_TEST(the_plugin_refuses_a_member_out_of_range)
{
    load(BARE_PAIR, "");
    settings given = defaults();
    const char *bad_case = NULL;
    for (int index = 0; (bad_case = make_bad(&given, _i, index)); index++, given = defaults()) {
        ck_case_refused(enable_pair(&given, &test_error), bad_case);
        ck_that(enable_pair(&given, NULL) == SSK_INVALID);
    }
    ck_ok(enable_pair(&given, &test_error));
}
END_TEST

START_TEST(the_engine_refuses_a_member_out_of_range)
{
    const ssk_flow flow = default_flow();
    settings given = defaults();
    const char *bad_case = NULL;
    for (int index = 0; (bad_case = make_bad(&given, _i, index)); index++, given = defaults()) {
        ck_case_refused(run_pair(&given, &flow, &test_error), bad_case);
    }
    ck_ok(run_pair(&given, &flow, NULL));
}
END_TEST

static const char *make_bad_flow(ssk_flow *flow, int index)
{
    static const size_t no_node = 2;
    BAD_CASE(flow->from = 2);
    BAD_CASE(flow->to = SSK_NO_NODE);
    BAD_CASE(flow->via_count = 1);
    BAD_CASE(flow->via_count = 1, flow->via = &no_node);
    return make_bad_traffic(&flow->traffic, index);
}

START_TEST(the_engine_refuses_a_bad_flow_or_a_null_pointer)
{
    const settings given = defaults();
    const ssk_seed seed = {1, 0};
    ssk_results results;
    ck_refused(ssk_simgrid_run(NULL, seed, NULL, &results, &test_error), "network is NULL");
    ck_refused(ssk_simgrid_run(&given.network, seed, NULL, NULL, &test_error), "results is NULL");
    ck_case_refused(run_pair(&given, NULL, &test_error), "flows = NULL");
    ssk_flow flow = default_flow();
    const char *bad_case = NULL;
    for (int index = 0; (bad_case = make_bad_flow(&flow, index)); index++, flow = default_flow()) {
        ck_case_refused(run_pair(&given, &flow, &test_error), bad_case);
    }
    ck_ok(run_pair(&given, &flow, &test_error));
}
END_TEST

START_TEST(bad_lists_of_stations_and_air_links_are_refused)
{
    load(BARE_PAIR, "");
    const ssk_simgrid_station station = {.host = sg_host_by_name("a")};
    ssk_simgrid_air air_link = {.link = NULL};
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.station_count = 1;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "stations is NULL");
    config.stations = &station;
    config.station_count = SIZE_MAX;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "the platform has 2 hosts");
    config.station_count = config.air_count = 1;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "air is NULL");
    config.air = &air_link;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "an air link has no link");
    config.air_count = SIZE_MAX;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "air_count is");
    config.air_count = 1;
    air_link = (ssk_simgrid_air){.link = sg_link_by_name("air"), .gateway = sg_host_by_name("b")};
    ck_refused(ssk_simgrid_enable(&config, &test_error), "the gateway of \"air\", has no radio");
    air_link.gateway = NULL;
    ck_ok(ssk_simgrid_enable(&config, &test_error));

    ssk_simgrid_counters counters;
    ck_refused(ssk_simgrid_count(NULL, &counters, &test_error), "host is NULL");
    ck_refused(ssk_simgrid_count(station.host, NULL, &test_error), "counters is NULL");
}
END_TEST

static void misuse_datagrams(void *data)
{
    (void)data;
    char byte = 0;
    ssk_simgrid_datagram datagram;
    const_sg_host_t gateway = sg_host_by_name("gateway");
    ck_refused(ssk_simgrid_send(gateway, NULL, 1, NULL, &test_error), "data is NULL");
    ck_refused(ssk_simgrid_broadcast(NULL, 1, NULL, &test_error), "data is NULL");
    ck_refused(ssk_simgrid_send(gateway, &byte, 0, NULL, &test_error), "1 to 1500 bytes");
    ck_refused(ssk_simgrid_broadcast(&byte, SIZE_MAX, NULL, &test_error), "1 to 1500 bytes");
    ck_refused(ssk_simgrid_receive(&byte, 1, 0, NULL, &test_error), "datagram is NULL");
    ck_refused(ssk_simgrid_receive(&byte, 1, -2, &datagram, &test_error), "timeout");
    ck_refused(ssk_simgrid_receive(&byte, 1, -INFINITY, &datagram, &test_error), "timeout");
    ck_that(counters_of("sensor").frames == 0);

    /* SimGrid's clock goes on where that of the radios has ended. */
    ck_ok(ssk_simgrid_receive(&byte, 1, 1e300, &datagram, &test_error));
    ck_that(!datagram.from);
    ck_refused(ssk_simgrid_send(gateway, &byte, 1, NULL, &test_error), "cannot send after 2e+09 s");
}

static void use_datagrams_without_a_radio(void *words)
{
    char byte = 0;
    ssk_simgrid_datagram datagram;
    ck_refused(ssk_simgrid_send(sg_host_by_name("gateway"), &byte, 1, NULL, &test_error), words);
    ck_refused(ssk_simgrid_broadcast(&byte, 1, NULL, &test_error), words);
    ck_refused(ssk_simgrid_receive(&byte, 1, 0, &datagram, &test_error), words);
}

START_TEST(bad_datagram_calls_are_refused)
{
    load(STAR_PLATFORM, "");
    enable(clean_config());
    spawn("sensor", misuse_datagrams, NULL);
    spawn("server", use_datagrams_without_a_radio, "\"server\" has no radio");
    simgrid_run();
}
END_TEST

START_TEST(datagrams_need_the_plugin)
{
    load(STAR_PLATFORM, "");
    spawn("sensor", use_datagrams_without_a_radio, "call ssk_simgrid_enable first");
    simgrid_run();
}
END_TEST

static void send_too_late(void *data)
{
    (void)data;
    sg_actor_sleep_until(2);
    ck_refused(ssk_simgrid_broadcast("a", 1, NULL, &test_error), "outlasted network.duration_ns");
}

START_TEST(a_datagram_after_the_end_of_the_movements_is_refused)
{
    settings given = defaults();
    given.mobility.velocity.x = 1;
    load(BARE_PAIR, "");
    ck_ok(enable_pair(&given, &test_error));
    spawn("a", send_too_late, NULL);
    simgrid_run();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_plugin_refuses_a_member_out_of_range, 0, PARTS);
    tcase_add_loop_test(tests, the_engine_refuses_a_member_out_of_range, 0, PARTS);
    tcase_add_test(tests, the_engine_refuses_a_bad_flow_or_a_null_pointer);
    tcase_add_test(tests, bad_lists_of_stations_and_air_links_are_refused);
    tcase_add_test(tests, bad_datagram_calls_are_refused);
    tcase_add_test(tests, datagrams_need_the_plugin);
    tcase_add_test(tests, a_datagram_after_the_end_of_the_movements_is_refused);
}
