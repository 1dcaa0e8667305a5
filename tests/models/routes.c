/* Shortest paths judge a link on the channel that its frames will meet. */
#include "models/networks.h"

enum {
    SOURCE,
    RELAY,
    SINK
};

static size_t first_hop(const testbed *bed, size_t flow, double seconds)
{
    ssk_plan *plan = plan_of(bed);
    size_t next = 0;
    ck_ok(ssk_plan_next_hop(plan, flow, SOURCE, 0, ssk_seconds_to_ns(seconds), &next, &test_error));
    ssk_plan_destroy(plan);
    return next;
}

/* Three vehicles in a row. At 35.355 m/s each, their links have the RMS Doppler spread of one end
 * at 50 m/s, whose shift is 400.277 Hz. */
static testbed *convoy(const ssk_mobility *mobility)
{
    testbed *bed = testbed_of(3, SSK_MAC_CSMA, 3, 20);
    bed->radios[0] = ssk_radio_defaults();
    bed->radios[0].format.scheme = SSK_SCHEME_QAM;
    bed->network.mac.header_bytes = 8;
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    bed->network.doppler_hz = SSK_DOPPLER_FROM_SPEED;
    for (size_t i = 0; i < 3; i++) {
        bed->nodes[i].position.x = (double[]){0, 30, 80}[i];
        bed->nodes[i].mobility = mobility;
    }
    add_flow(bed, SOURCE, SINK, SSK_TRAFFIC_POISSON, 20);
    return bed;
}

START_TEST(a_convoy_relays_as_it_does_with_the_shift_in_hertz)
{
    const ssk_mobility drive = {.model = SSK_MOBILITY_VELOCITY, .velocity = {35.355, 0, 0}};
    testbed *bed = convoy(&drive);
    ck_that(first_hop(bed, 0, 0) == RELAY);
    ck_that(simulate(bed)->of[SSK_DELIVERY_RATIO] > 0.99);
    bed->network.doppler_hz = 400.277;
    ck_that(first_hop(bed, 0, 0) == RELAY);
    ck_that(first_hop(convoy(NULL), 0, 0) == SINK);
}
END_TEST

/* The vehicles are at rest at the route update of 0 s, and at speed for nearly all the time until
 * the next. They stop at 2 s. */
START_TEST(routes_go_by_the_speed_until_the_next_update)
{
    testbed *bed = convoy(NULL);
    ssk_waypoint legs[3][2];
    ssk_mobility traces[3];
    for (size_t i = 0; i < 3; i++) {
        const double x = bed->nodes[i].position.x;
        legs[i][0] = (ssk_waypoint){0.01, {x, 0, 0}};
        legs[i][1] = (ssk_waypoint){2.01, {x + 70.71, 0, 0}};
        traces[i] = (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = legs[i], .trace_count = 2};
        bed->nodes[i].mobility = &traces[i];
    }
    ck_that(first_hop(bed, 0, 0.5) == RELAY && first_hop(bed, 0, 2.5) == SINK);
}
END_TEST

/* The way over the relay is free of errors, and so costs 2. The direct link is BPSK with perfect
 * CSI and no fading, on one antenna, so a frame of n bits arrives with the chance (1 - Q(sqrt(2
 * SNR)))^n. It is taken if that chance, times the acknowledgement's, is above 1/2. */
static testbed *triangle(size_t retries, double forward_db, double reverse_db)
{
    testbed *bed = testbed_of(3, SSK_MAC_CSMA, retries, 1);
    ssk_pair_loss *pairs = test_keep(calloc(4, sizeof *pairs));
    pairs[0] = (ssk_pair_loss){SOURCE, RELAY, 40};
    pairs[1] = (ssk_pair_loss){RELAY, SINK, 40};
    pairs[2] = (ssk_pair_loss){SOURCE, SINK, -NOISE_DBM - forward_db};
    pairs[3] = (ssk_pair_loss){SINK, SOURCE, -NOISE_DBM - reverse_db};
    bed->network.path_loss = (ssk_path_loss){
        .model = SSK_PATH_LOSS_TABLE, .reference_distance_m = 1, .table = pairs, .table_count = 4};
    bed->network.fading.model = SSK_FADING_NONE;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    bed->radios[0].nr = 1;
    bed->radios[0].format = (ssk_format){.scheme = SSK_SCHEME_QAM, .order = 2, .pilot_ratio = 1};
    bed->radios[1] = bed->radios[0];
    add_flow(bed, SOURCE, SINK, SSK_TRAFFIC_POISSON, 1);
    return bed;
}

/* The SNR at which half of the frames of so many bytes arrive, by bisection. */
static double break_even_db(size_t bytes)
{
    double low = -20;
    double high = 20;
    while (high - low > 1e-6) {
        const double middle = (low + high) / 2;
        const double ber = erfc(sqrt(ssk_db_to_lin(middle))) / 2;
        *(pow(1 - ber, 8.0 * (double)bytes) < 0.5 ? &low : &high) = middle;
    }
    return low;
}

/* Each test below runs 0.7 dB to either side of where the route should change. The chance is then
 * more than four standard errors of the plan's probes away from 1/2. */
#define OFFSET_DB (_i ? 0.7 : -0.7)
#define EXPECTED_HOP (size_t)(_i ? SINK : RELAY)

START_TEST(the_header_counts)
{
    testbed *bed = triangle(0, break_even_db(128) + OFFSET_DB, -100);
    bed->flows[0].traffic.bytes = 8;
    bed->network.mac.header_bytes = 120;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP);
}
END_TEST

START_TEST(each_flow_is_routed_for_its_own_size)
{
    testbed *bed = triangle(0, break_even_db(16) + OFFSET_DB, -100);
    bed->flows[0].traffic.bytes = 16;
    add_flow(bed, SOURCE, SINK, SSK_TRAFFIC_POISSON, 1)->traffic.bytes = 1500;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP && first_hop(bed, 1, 0) == RELAY);
}
END_TEST

START_TEST(the_acknowledgement_meets_the_reverse_link)
{
    testbed *bed = triangle(3, 40, break_even_db(32) + OFFSET_DB);
    bed->network.mac.ack_bytes = 32;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP);
}
END_TEST

/* Four antennas gain 6.02 dB, and a noise figure of 10 dB loses 3. The sink's own format, which
 * would need 20 dB more, plays no part. */
START_TEST(a_frame_meets_its_receivers_radio)
{
    testbed *bed = triangle(0, break_even_db(128) - 6.02 + 3 + OFFSET_DB, -100);
    bed->nodes[SINK].radio = 1;
    bed->radios[1].nr = 4;
    bed->radios[1].noise_figure_db = 10;
    bed->radios[1].format.order = 256;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP);
}
END_TEST

/* One pilot takes as much energy as 1026 data symbols, so the frame of 1025 symbols has the energy
 * of 2050, and the data lose 3.01 dB. */
START_TEST(a_fixed_mean_power_leaves_less_for_the_data)
{
    testbed *bed = triangle(0, break_even_db(128) + 3.01 + OFFSET_DB, -100);
    bed->radios[0].format.pilots = 1;
    bed->radios[0].format.pilot_ratio = 1026;
    bed->radios[0].fixed_mean_power = true;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP);
}
END_TEST

START_TEST(a_link_below_lock_snr_is_none)
{
    testbed *bed = triangle(0, 30 + OFFSET_DB, -100);
    bed->nodes[SINK].radio = 1;
    bed->radios[1].lock_snr_db = 30;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP);
}
END_TEST

/* The turnaround and the acknowledgement take 42 us, and the direct link's round trip 20 us. If the
 * timeout is shorter than that, the source sends each packet four times. */
START_TEST(an_acknowledgement_must_beat_the_timeout)
{
    testbed *bed = triangle(3, 40, 40);
    bed->nodes[RELAY].position.x = 1500;
    bed->nodes[SINK].position.x = 2997.92458;
    bed->network.mac.ack_timeout_ns = 62 * MICROSECOND - !_i;
    ck_that(first_hop(bed, 0, 0) == EXPECTED_HOP);
    bed->network.routing = SSK_ROUTING_DIRECT;
    bed->flows[0].traffic.model = SSK_TRAFFIC_PERIODIC;
    bed->flows[0].traffic.phase_ns = 0;
    ck_that(simulate(bed)->of[SSK_FRAMES] == (_i ? 1 : 4));
}
END_TEST

/* The way over nodes 1 and 2 has three clean hops. That over node 3 has two, of which each carries
 * half the frames: it costs 4. Once those are clean too, it costs 2. */
START_TEST(costs_add_up_along_a_route)
{
    const double lossy_db = -NOISE_DBM - (_i ? 40 : break_even_db(128));
    const ssk_pair_loss pairs[] = {
        {0, 1, 40}, {1, 2, 40}, {2, 4, 40}, {0, 3, lossy_db}, {3, 4, lossy_db}};
    testbed *bed = triangle(0, 0, 0);
    bed->network.node_count = 5;
    bed->network.path_loss.table = pairs;
    bed->network.path_loss.table_count = SSK_COUNT(pairs);
    bed->flows[0].to = 4;
    ck_that(first_hop(bed, 0, 0) == (_i ? 3 : 1));
}
END_TEST

/* A flow alone is searched for from its destination, and one of many from its source. The grid has
 * many routes of equal cost, unless it is shadowed. Nothing reaches the last node. */
START_TEST(a_busy_source_takes_the_routes_that_its_flows_would_take_alone)
{
    enum {
        SIDE = 6,
        NODES = SIDE * SIDE
    };
    testbed *bed = testbed_of(NODES, SSK_MAC_CSMA, 3, 1);
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.path_loss.shadowing_db = _i ? 6 : 0;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    for (size_t i = 1; i < NODES; i++) {
        const size_t row = i / SIDE;
        bed->nodes[i].position = (ssk_point){35.0 * (double)(i % SIDE), 35.0 * (double)row, 0};
        add_flow(bed, SOURCE, i, SSK_TRAFFIC_POISSON, 1);
    }
    bed->nodes[NODES - 1].position.x = 1e5;
    ssk_plan *together = plan_of(bed);
    size_t most_hops = 0;
    for (size_t flow = 0; flow < NODES - 1; flow++) {
        testbed lone = *bed;
        lone.network.flows = &bed->flows[flow];
        lone.network.flow_count = 1;
        ssk_plan *alone = plan_of(&lone);
        size_t node = SOURCE;
        for (size_t hops = 0; node != flow + 1 && node != SSK_NO_NODE; hops++) {
            size_t expected = 0;
            ck_ok(ssk_plan_next_hop(alone, 0, node, hops, 0, &expected, &test_error));
            ck_ok(ssk_plan_next_hop(together, flow, node, hops, 0, &node, &test_error));
            ck_that(node == expected);
            most_hops = SSK_MAX(most_hops, hops + 1);
        }
        ck_that((node == SSK_NO_NODE) == (flow == NODES - 2));
        ssk_plan_destroy(alone);
    }
    ck_that(most_hops >= 3);
    ssk_plan_destroy(together);
}
END_TEST

/* Three rows of four nodes. The middle row is loud enough to reach the first, 500 m away, but hears
 * nothing of it. The last is alone. The loop turns the order in which the rows are searched. */
START_TEST(flows_between_islands_have_a_route_only_along_a_one_way_link)
{
    enum {
        QUIET,
        LOUD,
        ALONE,
        ROWS,
        EACH = 4,
        NODES = ROWS * EACH
    };
    testbed *bed = testbed_of(NODES, SSK_MAC_CSMA, 0, 1);
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    bed->radios[1].tx_power_dbm = 30;
    size_t rows[NODES];
    for (size_t i = 0; i < NODES; i++) {
        rows[i] = (i / EACH + (size_t)_i) % ROWS;
        bed->nodes[i].position =
            (ssk_point){40.0 * (double)(i % EACH), (double[]){0, 500, 1e5}[rows[i]], 0};
        bed->nodes[i].radio = rows[i] == LOUD;
        for (size_t other = 0; other < i; other++) {
            add_flow(bed, i, other, SSK_TRAFFIC_POISSON, 1);
            add_flow(bed, other, i, SSK_TRAFFIC_POISSON, 1);
        }
    }
    ssk_plan *plan = plan_of(bed);
    for (size_t flow = 0; flow < bed->network.flow_count; flow++) {
        const size_t from = rows[bed->flows[flow].from];
        const size_t to = rows[bed->flows[flow].to];
        size_t next = 0;
        ck_ok(ssk_plan_next_hop(plan, flow, bed->flows[flow].from, 0, 0, &next, &test_error));
        ck_that((next != SSK_NO_NODE) == (from == to || (from == LOUD && to == QUIET)));
    }
    ssk_plan_destroy(plan);
}
END_TEST

/* The links of a random graph are one-way and free of errors, so a route's cost is its number of
 * hops. Floyd and Warshall's algorithm gives the fewest between all pairs. */
START_TEST(routes_between_all_pairs_have_the_fewest_hops)
{
    enum {
        NODES = 16,
        NONE = 99
    };
    ssk_pair_loss pairs[NODES * NODES];
    size_t fewest[NODES][NODES];
    testbed *bed = triangle(0, 0, 0);
    bed->network.node_count = NODES;
    bed->network.flow_count = 0;
    bed->network.path_loss.table = pairs;
    bed->network.path_loss.table_count = SSK_COUNT(pairs);
    for (size_t i = 0; i < SSK_COUNT(pairs); i++) {
        const bool is_link = ssk_hash_mix((uint64_t)_i, i) % 8 == 0;
        pairs[i] = (ssk_pair_loss){i / NODES, i % NODES, is_link ? 40 : 300};
        fewest[i / NODES][i % NODES] = is_link ? 1 : NONE;
        if (i / NODES != i % NODES) {
            add_flow(bed, i / NODES, i % NODES, SSK_TRAFFIC_POISSON, 1);
        }
    }
    for (size_t via = 0; via < NODES; via++) {
        for (size_t i = 0; i < SSK_COUNT(pairs); i++) {
            size_t *known = &fewest[i / NODES][i % NODES];
            *known = SSK_MIN(*known, fewest[i / NODES][via] + fewest[via][i % NODES]);
        }
    }
    ssk_plan *plan = plan_of(bed);
    size_t most_hops = 0;
    for (size_t flow = 0; flow < bed->network.flow_count; flow++) {
        const ssk_flow *ends = &bed->flows[flow];
        size_t node = ends->from;
        size_t hops = 0;
        for (; node != ends->to && node != SSK_NO_NODE && hops < NONE; hops++) {
            ck_ok(ssk_plan_next_hop(plan, flow, node, hops, 0, &node, &test_error));
        }
        ck_that((node == SSK_NO_NODE ? NONE : hops) == fewest[ends->from][ends->to]);
        most_hops = SSK_MAX(most_hops, hops);
    }
    ck_that(most_hops >= 4);
    ssk_plan_destroy(plan);
}
END_TEST

/* Two plans of one moving mesh are asked for every flow's next hop from every node, in opposite
 * orders. So they search from other ends, and keep other links. */
START_TEST(no_route_depends_on_what_was_asked_before)
{
    enum {
        NODES = 24,
        FLOWS = 2 * (NODES - 1),
        QUESTIONS = NODES * FLOWS
    };
    const ssk_mobility walk = {.model = SSK_MOBILITY_RANDOM_WAYPOINT,
                               .width_m = 300,
                               .height_m = 100,
                               .min_speed = 8,
                               .max_speed = 10};
    testbed *bed = testbed_of(NODES, SSK_MAC_CSMA, 3, 10);
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    bed->network.doppler_hz = SSK_DOPPLER_FROM_SPEED;
    for (size_t i = 1; i < NODES; i++) {
        bed->nodes[i].position.x = 12.0 * (double)i;
        bed->nodes[i].mobility = &walk;
        add_flow(bed, SOURCE, i, SSK_TRAFFIC_POISSON, 1);
        add_flow(bed, i, (i + NODES / 2) % NODES, SSK_TRAFFIC_POISSON, 1);
    }
    ssk_plan *plans[] = {plan_of(bed), plan_of(bed)};
    size_t relayed = 0;
    for (int64_t time_ns = 0; time_ns < 10 * SECOND; time_ns += 4 * SECOND) {
        size_t hops[2][QUESTIONS];
        for (size_t i = 0; i < (size_t)2 * QUESTIONS; i++) {
            const size_t asked = i % 2 ? i / 2 : QUESTIONS - 1 - i / 2;
            ck_ok(ssk_plan_next_hop(plans[i % 2], asked % FLOWS, asked / FLOWS, 0, time_ns,
                                    &hops[i % 2][asked], &test_error));
        }
        for (size_t i = 0; i < QUESTIONS; i++) {
            ck_that(hops[0][i] == hops[1][i]);
            relayed += hops[0][i] < NODES && hops[0][i] != bed->flows[i % FLOWS].to;
        }
    }
    ck_that(relayed > QUESTIONS);
    ssk_plan_destroy(plans[0]);
    ssk_plan_destroy(plans[1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, routes_between_all_pairs_have_the_fewest_hops, 0, 4);
    tcase_add_test(tests, no_route_depends_on_what_was_asked_before);
    tcase_add_test(tests, a_convoy_relays_as_it_does_with_the_shift_in_hertz);
    tcase_add_test(tests, routes_go_by_the_speed_until_the_next_update);
    tcase_add_loop_test(tests, the_header_counts, 0, 2);
    tcase_add_loop_test(tests, each_flow_is_routed_for_its_own_size, 0, 2);
    tcase_add_loop_test(tests, the_acknowledgement_meets_the_reverse_link, 0, 2);
    tcase_add_loop_test(tests, a_frame_meets_its_receivers_radio, 0, 2);
    tcase_add_loop_test(tests, a_fixed_mean_power_leaves_less_for_the_data, 0, 2);
    tcase_add_loop_test(tests, a_link_below_lock_snr_is_none, 0, 2);
    tcase_add_loop_test(tests, an_acknowledgement_must_beat_the_timeout, 0, 2);
    tcase_add_loop_test(tests, flows_between_islands_have_a_route_only_along_a_one_way_link, 0, 3);
    tcase_add_loop_test(tests, costs_add_up_along_a_route, 0, 2);
    tcase_add_loop_test(tests, a_busy_source_takes_the_routes_that_its_flows_would_take_alone, 0,
                        2);
}
