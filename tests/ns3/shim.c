#include "support/test.h"

#include <ssk/core/units.h>
#include <ssk/ns3/shim.h>

#define SECOND_NS INT64_C(1000000000)

static ssk_ns3 *create(const ssk_ns3_config *config)
{
    ssk_ns3 *simulation = NULL;
    ck_ok(ssk_ns3_create(config, &simulation, &test_error));
    return simulation;
}

static void add_station(ssk_ns3 *simulation, double x, const ssk_radio_config *radio)
{
    size_t node = 0;
    ck_ok(ssk_ns3_add_node(simulation, (ssk_point){x, 0, 0}, &node, &test_error));
    ck_ok(ssk_ns3_add_radio(simulation, node, radio, &test_error));
}

static ssk_ns3_statistics read_flow(ssk_ns3 *simulation, size_t flow)
{
    ssk_ns3_statistics statistics;
    ck_ok(ssk_ns3_read_flow(simulation, flow, &statistics, &test_error));
    return statistics;
}

/* The second reference row, over 1 km of free space. A frame is 4 pilots and 512 data symbols. */
static ssk_ns3_statistics run_reference_link(uint64_t seed)
{
    ssk_ns3_config config = ssk_ns3_defaults();
    config.seed.seed = seed;
    config.doppler_hz = SSK_NO_DOPPLER;
    config.mac.type = SSK_MAC_ALOHA;
    config.mac.retries = config.mac.header_bytes = 0;
    ssk_ns3 *simulation = create(&config);
    const ssk_ns3_attribute frequency = {"Frequency", 2.4e9};
    ck_ok(
        ssk_ns3_set_loss(simulation, "ns3::FriisPropagationLossModel", &frequency, 1, &test_error));
    ssk_radio_config radio = ssk_radio_defaults();
    radio.format.pilots = 1;
    radio.format.block_symbols = 512;
    radio.tx_power_dbm = 20 - 10 * log10(2) + 10 * log10(1.380649e-23 * 290 * 1e9) + 7 +
                         20 * log10(4 * SSK_PI * 1000 * 2.4e9 / 299792458);
    add_station(simulation, 0, &radio);
    add_station(simulation, 1000, &radio);
    ssk_traffic traffic = ssk_traffic_defaults();
    traffic.model = SSK_TRAFFIC_SATURATED;
    traffic.stop_ns = 25000 * INT64_C(516000);
    ck_ok(ssk_ns3_add_flow(simulation, 0, 1, &traffic, NULL, &test_error));
    ck_ok(ssk_ns3_run(simulation, 20 * SECOND_NS, &test_error));
    const ssk_ns3_statistics statistics = read_flow(simulation, 0);
    ssk_ns3_destroy(simulation);
    return statistics;
}

START_TEST(a_link_delivers_the_reference_share_and_repeats)
{
    const table rows = REFERENCE("packets.csv");
    const double per = table_number(&rows, 1, "per");
    const ssk_ns3_statistics first = run_reference_link(1);
    ck_that(first.offered == 25000 && first.frames == 25000);
    ck_that(first.delivered_bytes == 128 * first.delivered);
    ck_near(1 - (double)first.delivered / 25000, per,
            4 * hypot(standard_error(per, 25000), table_number(&rows, 1, "per_stderr")));
    ck_near(first.delay_mean_s, 516e-6 + 1000 / 299792458.0, 1e-9);
    ck_that(run_reference_link(1).delivered == first.delivered);
    ck_that(run_reference_link(2).delivered != first.delivered);
}
END_TEST

static void leave(ssk_ns3 *simulation, void *context)
{
    *(int64_t *)context = ssk_ns3_now_ns(simulation);
    ck_ok(ssk_ns3_move(simulation, 1, (ssk_point){900, 0, 0}, (ssk_point){0, 2, 0}, &test_error));
    ck_refused(ssk_ns3_run(simulation, 9 * SECOND_NS, &test_error), "a callback cannot");
    ssk_ns3_stop(simulation);
}

START_TEST(a_callback_steers_the_run)
{
    const ssk_ns3_config config = ssk_ns3_defaults();
    const ssk_radio_config radio = ssk_radio_defaults();
    ssk_ns3 *simulation = create(&config);
    for (int x = 0; x < 3; x++) {
        add_station(simulation, x, &radio);
    }
    ssk_traffic traffic = ssk_traffic_defaults();
    traffic.model = SSK_TRAFFIC_PERIODIC;
    traffic.phase_ns = 1000000;
    ck_ok(ssk_ns3_add_flow(simulation, 0, 1, &traffic, NULL, &test_error));
    ck_ok(ssk_ns3_add_flow(simulation, 0, SSK_EVERYONE, &traffic, NULL, &test_error));
    int64_t left_ns = 0;
    ck_ok(ssk_ns3_schedule(simulation, 2 * SECOND_NS, leave, &left_ns, &test_error));
    ck_ok(ssk_ns3_run(simulation, 3 * SECOND_NS, &test_error));
    ck_that(left_ns == 2 * SECOND_NS && ssk_ns3_now_ns(simulation) == left_ns);
    ck_ok(ssk_ns3_run(simulation, 5 * SECOND_NS, &test_error));

    const ssk_ns3_statistics unicast = read_flow(simulation, 0);
    ck_that(unicast.offered == 50 && unicast.delivered == 20 && unicast.gave_up == 30);
    ck_that(unicast.frames == 20 + 30 * 4 && read_flow(simulation, 1).delivered == 20 + 50);
    ssk_point at;
    ck_ok(ssk_ns3_position(simulation, 1, &at, &test_error));
    ck_near(at.y, 6, 1e-9);
    ck_refused(ssk_ns3_schedule(simulation, SECOND_NS, leave, NULL, &test_error), "in the past");
    ck_refused(ssk_ns3_add_node(simulation, at, NULL, &test_error), "before the first run");
    ssk_ns3_destroy(simulation);
}
END_TEST

START_TEST(bad_calls_are_refused)
{
    const ssk_ns3_config config = ssk_ns3_defaults();
    ssk_radio_config radio = ssk_radio_defaults();
    ssk_traffic traffic = ssk_traffic_defaults();
    ssk_ns3 *simulation = create(&config);
    ssk_ns3 *second = NULL;
    ck_refused(ssk_ns3_create(&config, &second, &test_error), "one simulation at a time");
    const ssk_ns3_attribute unknown = {"Exponant", 2};
    ck_refused(ssk_ns3_set_loss(simulation, "ns3::Node", NULL, 0, &test_error), "no Propagation");
    ck_refused(ssk_ns3_set_loss(simulation, "ns3::LogDistancePropagationLossModel", &unknown, 1,
                                &test_error),
               "Exponant");
    ck_refused(ssk_ns3_add_node(simulation, (ssk_point){NAN, 0, 0}, NULL, &test_error), "position");
    ck_refused(ssk_ns3_add_radio(simulation, 0, &radio, &test_error), "no node 0");
    add_station(simulation, 0, &radio);
    add_station(simulation, 1, &radio);
    ck_refused(ssk_ns3_add_radio(simulation, 0, &radio, &test_error), "already has");
    ck_refused(ssk_ns3_add_flow(simulation, 0, 0, &traffic, NULL, &test_error), "two different");
    traffic.bytes = 1501;
    ck_refused(ssk_ns3_add_flow(simulation, 0, 1, &traffic, NULL, &test_error), "max_payload");
    ssk_ns3_statistics statistics;
    ck_refused(ssk_ns3_read_flow(simulation, 0, &statistics, &test_error), "no flow 0");
    ssk_ns3_destroy(simulation);
}
END_TEST

START_TEST(a_fault_inside_ns3_comes_back_as_an_error)
{
    const ssk_ns3_config config = ssk_ns3_defaults();
    const ssk_radio_config radio = ssk_radio_defaults();
    ssk_ns3 *simulation = create(&config);
    ck_ok(ssk_ns3_set_loss(simulation, "ns3::JakesPropagationLossModel", NULL, 0, &test_error));
    add_station(simulation, 0, &radio);
    ck_refused(ssk_ns3_run(simulation, 9 * SECOND_NS, &test_error), "fade already");
    ck_refused(ssk_ns3_run(simulation, 10 * SECOND_NS, &test_error), "fade already");
    ssk_ns3_destroy(simulation);
}
END_TEST

/* Over 2 km the loss is 139 dB, so the SNR is -32 dB at first and then 58 dB. */
START_TEST(a_radio_changes_between_two_runs)
{
    const ssk_ns3_config config = ssk_ns3_defaults();
    ssk_traffic traffic = ssk_traffic_defaults();
    traffic.model = SSK_TRAFFIC_PERIODIC;
    ssk_radio_config radio = ssk_radio_defaults();
    ssk_ns3 *simulation = create(&config);
    add_station(simulation, 0, &radio);
    add_station(simulation, 2000, &radio);
    ck_ok(ssk_ns3_add_flow(simulation, 0, 1, &traffic, NULL, &test_error));
    ck_ok(ssk_ns3_run(simulation, 5 * SECOND_NS, &test_error));
    ssk_ns3_statistics weak;
    ck_ok(ssk_ns3_read_flow(simulation, 0, &weak, &test_error));

    radio.tx_power_dbm = 90;
    radio.format.pilots = 20;
    ck_ok(ssk_ns3_change_radio(simulation, 0, &radio, &test_error));
    ck_ok(ssk_ns3_change_radio(simulation, 1, &radio, &test_error));
    ck_refused(ssk_ns3_change_radio(simulation, 2, &radio, &test_error), "no node 2");
    radio.nr = 4;
    ck_refused(ssk_ns3_change_radio(simulation, 1, &radio, &test_error), "only the power");
    ck_ok(ssk_ns3_run(simulation, 10 * SECOND_NS, &test_error));
    ssk_ns3_statistics strong;
    ck_ok(ssk_ns3_read_flow(simulation, 0, &strong, &test_error));
    ck_that(weak.delivered == 0 && strong.delivered >= 49);
    ck_that(strong.frames - weak.frames <= strong.delivered + 1);
    ssk_ns3_destroy(simulation);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_link_delivers_the_reference_share_and_repeats);
    tcase_add_test(tests, a_callback_steers_the_run);
    tcase_add_test(tests, a_radio_changes_between_two_runs);
    tcase_add_test(tests, bad_calls_are_refused);
    tcase_add_test(tests, a_fault_inside_ns3_comes_back_as_an_error);
}
