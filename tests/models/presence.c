/* Nodes that appear and leave. */
#include "models/networks.h"

static const ssk_mobility from_2_to_5_s = {.present_from_s = 2, .present_until_s = 5};

static ssk_flow *add_periodic_flow(testbed *bed, size_t from, size_t to, int64_t phase_ns)
{
    ssk_flow *flow = add_flow(bed, from, to, SSK_TRAFFIC_PERIODIC, 100);
    flow->traffic.phase_ns = phase_ns;
    return flow;
}

START_TEST(an_absent_node_makes_no_packets)
{
    static const ssk_offer offers[] = {
        {SECOND, 0}, {2 * SECOND, 0}, {4 * SECOND, 0}, {5 * SECOND, 0}};
    /* In 3 s. On-off traffic is on half the time, with the variance on^2 off^2 2 T / (on + off)^3.
     */
    const double expected[] = {3000, 3000, ceil(3 / FRAME_S), 1500, 2};
    const double tolerance[] = {4 * sqrt(3000), 0, 0, 4 * 1000 * sqrt(0.01 * 3 / 4), 0};
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 10);
    bed->nodes[0].mobility = &from_2_to_5_s;
    ssk_traffic *traffic = &add_flow(bed, 0, 1, _i, 1000)->traffic;
    traffic->on_ns = traffic->off_ns = SECOND / 100;
    traffic->trace = offers;
    traffic->trace_count = SSK_COUNT(offers);
    const double *all = simulate(bed)->of;
    ck_near(all[SSK_OFFERED], expected[_i], tolerance[_i]);
    ck_that(all[SSK_DELIVERED] == all[SSK_FRAMES] && all[SSK_IN_FLIGHT] == 0);
}
END_TEST

/* The frames that are on the air at 2 s and at 5 s are heard only in part. */
START_TEST(an_absent_node_hears_nothing)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 10);
    bed->nodes[1].mobility = &from_2_to_5_s;
    add_periodic_flow(bed, 0, 1, _i ? 9800 * MICROSECOND : 0);
    ck_that(simulate(bed)->of[SSK_DELIVERED] == (_i ? 299 : 300));
}
END_TEST

static ssk_status expect_sender_present(void *context, const ssk_frame_record *record,
                                        ssk_error *error)
{
    (void)error;
    if (record->from == 0) {
        ck_that(record->frame->sent_ns >= 2 * SECOND && record->frame->sent_ns < 5 * SECOND);
        ++*(size_t *)context;
    }
    return SSK_OK;
}

START_TEST(a_node_that_leaves_takes_its_queue_along)
{
    testbed *bed = testbed_of(2, _i, 3, 6);
    bed->nodes[0].mobility = &from_2_to_5_s;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 5000);
    add_flow(bed, 1, 0, SSK_TRAFFIC_POISSON, 100);
    size_t frames = 0;
    const ssk_observer observer = {.record = expect_sender_present, .context = &frames};
    const double *flow = observe(bed, &observer)[1].of;
    ck_that(frames > 1000 && flow[SSK_IN_FLIGHT] == 0 && flow[SSK_DROPPED_LINK] >= 50);
}
END_TEST

START_TEST(an_absent_node_does_not_interfere)
{
    testbed *bed = testbed_of(4, SSK_MAC_ALOHA, 0, 10);
    bed->radios->capture = false;
    bed->nodes[2].mobility = &from_2_to_5_s;
    add_periodic_flow(bed, 0, 1, 1000 * MICROSECOND);
    add_flow(bed, 2, 3, SSK_TRAFFIC_SATURATED, 1);
    ck_that(simulate(bed)[1].of[SSK_DELIVERED] == 700);
}
END_TEST

/* Its times do not fall on the periodic route updates. */
START_TEST(an_absent_node_is_no_relay)
{
    const ssk_mobility relay = {.present_from_s = 2.5, .present_until_s = 4.25};
    const ssk_pair_loss pairs[] = {{0, 1, 40}, {1, 2, 40}};
    testbed *bed = testbed_of(3, SSK_MAC_CSMA, 3, 10);
    bed->network.path_loss = (ssk_path_loss){
        .model = SSK_PATH_LOSS_TABLE, .reference_distance_m = 1, .table = pairs, .table_count = 2};
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    bed->nodes[1].mobility = &relay;
    add_periodic_flow(bed, 0, 2, 0);
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_DELIVERED] == 175 && all[SSK_DROPPED_ROUTE] == 825);
}
END_TEST

/* With the later phase, a packet is made just before the node appears, and sent just after. */
START_TEST(a_broadcast_is_meant_for_those_present)
{
    const ssk_mobility from_2_s = {.present_from_s = 2};
    testbed *bed = testbed_of(3, SSK_MAC_CSMA, 0, 10);
    bed->nodes[2].mobility = &from_2_s;
    add_periodic_flow(bed, 0, SSK_EVERYONE, _i ? 9999 * MICROSECOND : 0);
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_OFFERED] == 1000 + 800);
    ck_that(all[SSK_DELIVERY_RATIO] == 1 && all[SSK_FRAME_ERROR_RATE] == 0);
}
END_TEST

static const ssk_time_span gaps[] = {{2, 3}, {3.5, 6}};
static const ssk_mobility with_gaps = {
    .present_from_s = 1, .present_until_s = 8, .absences = gaps, .absence_count = 2};

/* It is there for 1 + 0.5 + 2 s, and draws 50 mW and twice 62 mW while it listens. */
START_TEST(a_node_is_off_the_air_in_its_gaps)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 10);
    bed->nodes[_i % 2].mobility = &with_gaps;
    add_periodic_flow(bed, 0, _i < 2 ? 1 : SSK_EVERYONE, 0);
    const ssk_figures *rows = simulate(bed);
    ck_that(rows->of[SSK_DELIVERED] == 350 && rows->of[SSK_OFFERED] == (_i == 1 ? 1000 : 350));
    if (_i % 2) {
        ck_near(rows[3].of[SSK_CONSUMED_ENERGY_J], 3.5 * 0.174, 1e-9);
    }
}
END_TEST

START_TEST(a_saturated_source_goes_on_after_a_gap)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 10);
    bed->nodes[0].mobility = &with_gaps;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    ck_that(simulate(bed)->of[SSK_DELIVERED] ==
            ceil(1 / FRAME_S) + ceil(0.5 / FRAME_S) + ceil(2 / FRAME_S));
}
END_TEST

/* It goes 100 us into its 101st frame, at 1 s, for good or for the rest of the run. A frame draws
 * 50 mW, 48 mW and 1 mW at an efficiency of 35 %. */
START_TEST(a_frame_that_is_finished_after_leaving_takes_nothing_from_the_listening)
{
    static const ssk_time_span gap = {1.0001, 5};
    const ssk_mobility goes[] = {{.present_until_s = 1.0001},
                                 {.absences = &gap, .absence_count = 1}};
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 2);
    bed->nodes[0].mobility = &goes[_i];
    add_periodic_flow(bed, 0, 1, 0);
    const double sending_w = 0.050 + 0.048 + 0.001 / 0.35;
    ck_near(simulate(bed)[2].of[SSK_CONSUMED_ENERGY_J],
            101 * FRAME_S * sending_w + (1 - 100 * FRAME_S) * 0.174, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_absent_node_makes_no_packets, 0, 5);
    tcase_add_loop_test(tests, an_absent_node_hears_nothing, 0, 2);
    tcase_add_loop_test(tests, a_node_that_leaves_takes_its_queue_along, 0, 4);
    tcase_add_test(tests, an_absent_node_does_not_interfere);
    tcase_add_test(tests, an_absent_node_is_no_relay);
    tcase_add_loop_test(tests, a_node_is_off_the_air_in_its_gaps, 0, 4);
    tcase_add_test(tests, a_saturated_source_goes_on_after_a_gap);
    tcase_add_loop_test(tests, a_broadcast_is_meant_for_those_present, 0, 2);
    tcase_add_loop_test(
        tests, a_frame_that_is_finished_after_leaving_takes_nothing_from_the_listening, 0, 2);
}
