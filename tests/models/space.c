/* Path loss, movement, routes, and who is told of what. */
#include "models/networks.h"

#include <ssk/core/statistics.h>

static double snr_db(const testbed *bed, size_t from, size_t to, double seconds)
{
    ssk_plan *plan = plan_of(bed);
    const double snr = ssk_plan_snr_lin(plan, from, to, ssk_seconds_to_ns(seconds));
    ssk_plan_destroy(plan);
    return ssk_lin_to_db(snr);
}

static testbed *line_of(size_t nodes, double spacing_m, ssk_mac_type mac, size_t retries,
                        double seconds)
{
    testbed *bed = testbed_of(nodes, mac, retries, seconds);
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    for (size_t i = 0; i < nodes; i++) {
        bed->nodes[i].position.x = spacing_m * (double)i;
    }
    return bed;
}

START_TEST(link_budgets_are_the_textbooks)
{
    testbed *bed = line_of(3, 100, SSK_MAC_ALOHA, 0, 1);
    ssk_path_loss *loss = &bed->network.path_loss;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 1);
    bed->nodes[2].position.x = 1000;
    ck_near(snr_db(bed, 0, 1, 0), -100 - NOISE_DBM, 1e-4);
    loss->model = SSK_PATH_LOSS_FRIIS;
    ck_near(snr_db(bed, 0, 1, 0), -80.0520 - NOISE_DBM, 1e-4);
    loss->model = SSK_PATH_LOSS_TWO_RAY;
    ck_near(snr_db(bed, 0, 1, 0), -80.0520 - NOISE_DBM, 1e-4);
    ck_near(snr_db(bed, 0, 2, 0), 20 * log10(1.5 * 1.5) - 120 - NOISE_DBM, 1e-4);

    const ssk_pair_loss pairs[] = {{0, 1, 70}, {1, 2, 80}, {2, 1, 85}};
    *loss = (ssk_path_loss){
        .model = SSK_PATH_LOSS_TABLE, .reference_distance_m = 1, .table = pairs, .table_count = 3};
    ck_near(snr_db(bed, 1, 0, 0), -70 - NOISE_DBM, 1e-4);
    ck_near(snr_db(bed, 1, 2, 0) - snr_db(bed, 2, 1, 0), 5, 1e-9);
    ck_that(snr_db(bed, 0, 2, 0) == -INFINITY);
}
END_TEST

START_TEST(noise_figure_costs_what_power_gains)
{
    testbed *bed = line_of(2, 45, SSK_MAC_CSMA, 2, 2);
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double before_db = snr_db(bed, 0, 1, 0);
    const double *before = simulate(bed)->of;
    bed->radios->noise_figure_db += 10;
    ck_near(snr_db(bed, 0, 1, 0), before_db - 10, 1e-9);
    bed->radios->tx_power_dbm += 10;
    ck_that(before[SSK_FRAME_ERROR_RATE] > 0.05 &&
            simulate(bed)->of[SSK_FRAME_ERROR_RATE] == before[SSK_FRAME_ERROR_RATE]);
}
END_TEST

START_TEST(nodes_may_share_a_place)
{
    testbed *bed = line_of(2, 0, SSK_MAC_CSMA, 3, 1);
    bed->network.path_loss.model =
        (int[]){SSK_PATH_LOSS_LOG_DISTANCE, SSK_PATH_LOSS_FRIIS, SSK_PATH_LOSS_TWO_RAY}[_i];
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 100);
    ck_near(snr_db(bed, 0, 1, 0), (_i ? 0 : -40) - NOISE_DBM, 1e-4);
    ck_that(simulate(bed)->of[SSK_DELIVERY_RATIO] == 1);
}
END_TEST

START_TEST(shadowing_is_normal_and_symmetric)
{
    testbed *bed = testbed_of(200, SSK_MAC_ALOHA, 0, 1);
    bed->network.path_loss.shadowing_db = 6;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 1);
    ssk_plan *plan = plan_of(bed);
    ssk_mean mean = {0};
    for (size_t a = 0; a < 200; a++) {
        for (size_t b = 0; b < a; b++) {
            ssk_mean_add(&mean, ssk_lin_to_db(ssk_plan_snr_lin(plan, a, b, 0)));
            ck_that(ssk_plan_snr_lin(plan, a, b, 0) == ssk_plan_snr_lin(plan, b, a, 0));
        }
    }
    ck_near(mean.mean, 90, 4 * 6 / sqrt(19900));
    ck_near(sqrt(mean.squares / 19900), 6, 4 * 6 / sqrt(2 * 19900));
    ssk_plan_destroy(plan);
}
END_TEST

/* A frame has its sender's format, and meets its receiver's antennas. */
START_TEST(radios_may_differ)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 20);
    bed->network.path_loss.snr_db = LOSSY_SNR_DB;
    bed->radios[0].nr = 16;
    bed->radios[1].format =
        (ssk_format){.scheme = SSK_SCHEME_QAM, .order = 64, .pilots = 50, .pilot_ratio = 1};
    bed->nodes[1].radio = 1;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double *all = simulate(bed)->of;
    ck_share(all[SSK_FRAME_ERROR_RATE], LOSSY_PER, all[SSK_FRAMES]);
    ck_near(all[SSK_PILOT_AIRTIME_SHARE], 4.0 / 516, 1e-12);
}
END_TEST

START_TEST(shortest_paths_weigh_hops_against_losses)
{
    testbed *bed = testbed_of(5, SSK_MAC_CSMA, 3, 5);
    /* The direct link is lossy: worse than two clean hops, or better. The last node is cut off. */
    const ssk_pair_loss pairs[] = {
        {0, 3, _i ? 88 : 99}, {0, 1, 60}, {1, 3, 60}, {0, 2, 60}, {2, 1, 60}};
    bed->network.path_loss = (ssk_path_loss){
        .model = SSK_PATH_LOSS_TABLE, .reference_distance_m = 1, .table = pairs, .table_count = 5};
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    add_flow(bed, 0, 3, SSK_TRAFFIC_PERIODIC, 20);
    add_flow(bed, 0, 4, SSK_TRAFFIC_PERIODIC, 20);
    add_flow(bed, 4, 0, SSK_TRAFFIC_SATURATED, 1);
    const ssk_figures *rows = simulate(bed);
    ck_that(rows[1].of[SSK_DELIVERY_RATIO] == 1 && rows[2].of[SSK_DROPPED_ROUTE] == 100 &&
            rows[3].of[SSK_DROPPED_ROUTE] == 1);
    ck_that((rows[4 + 1].of[SSK_FRAMES] > 0) == !_i && rows[4 + 2].of[SSK_FRAMES] == 0);
}
END_TEST

/* The mover leaves the sink's range, and routes then follow it along the line. Their hops are long
 * and lossy, but with so many retries only a stale route can lose a packet. */
START_TEST(a_node_that_moves_away_needs_routes)
{
    testbed *bed = line_of(12, 30, SSK_MAC_CSMA, 30, 30);
    const ssk_mobility drive = {.model = SSK_MOBILITY_VELOCITY, .velocity = {10, 0, 0}};
    bed->nodes[11] = (ssk_node){.name = "mover", .position = {0, 5, 0}, .mobility = &drive};
    bed->network.warmup_ns = 26 * SECOND;
    add_flow(bed, 11, 0, SSK_TRAFFIC_PERIODIC, 20);
    ck_near(snr_db(bed, 11, 0, 20), -40 - 30 * log10(hypot(200, 5)) - NOISE_DBM, 1e-4);
    ck_that(simulate(bed)->of[SSK_DELIVERED] == 0);
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    ck_that(simulate(bed)->of[SSK_DELIVERY_RATIO] == 1);
}
END_TEST

START_TEST(random_waypoints_keep_their_area_and_speeds)
{
    const ssk_mobility walk = {.model = SSK_MOBILITY_RANDOM_WAYPOINT,
                               .corner = {10, 20, 0},
                               .width_m = 100,
                               .height_m = 50,
                               .min_speed = 1,
                               .max_speed = 3};
    ssk_course course;
    ck_ok(ssk_course_init(&course, &walk, (ssk_point){10, 20, 2}, 1e6,
                          ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0}), SIZE_MAX, &test_error));
    for (int step = 0; step < 10000; step++) {
        const ssk_fix fix = ssk_course_at(&course, 99.7 * step);
        const double speed = hypot(fix.velocity.x, fix.velocity.y);
        ck_that(fix.point.x >= 10 && fix.point.x <= 110 && fix.point.y >= 20 && fix.point.y <= 70 &&
                fix.point.z == 2 && speed >= 1 && speed <= 3);
    }
    /* Slow legs last longer, so the mean over time is the harmonic one. */
    ck_near(ssk_course_at(&course, 1e6).travelled_m / 1e6, 2 / log(3), 0.02);
    ssk_course_free(&course);
}
END_TEST

/* 12.49 m/s at 2.4 GHz is 100 Hz. */
START_TEST(doppler_follows_from_speed)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 2);
    const ssk_mobility drive = {.model = SSK_MOBILITY_VELOCITY,
                                .velocity = {0, SSK_LIGHT_M_PER_S / 2.4e7, 0}};
    bed->nodes[0].mobility = &drive;
    bed->network.path_loss.snr_db = 25;
    bed->network.doppler_hz = SSK_DOPPLER_FROM_SPEED;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double by_speed = simulate(bed)->of[SSK_FRAME_ERROR_RATE];
    bed->network.doppler_hz = 100;
    ck_near(simulate(bed)->of[SSK_FRAME_ERROR_RATE], by_speed, 1e-3);
    bed->network.doppler_hz = SSK_NO_DOPPLER;
    ck_that(simulate(bed)->of[SSK_FRAME_ERROR_RATE] < by_speed / 2);
}
END_TEST

static testbed *crowded_grid(ssk_mac_type mac, double spacing_m, double rate_hz, double seconds)
{
    testbed *bed = line_of(144, 0, mac, 2, seconds);
    const ssk_placement grid = {.pattern = SSK_PATTERN_GRID, .spacing_m = spacing_m};
    for (size_t i = 0; i < 144; i++) {
        bed->nodes[i].position = ssk_place(&grid, i, 144, 1, "");
        if (i % 2) {
            bed->nodes[i].position.x -= spacing_m - 30;
            add_flow(bed, i - 1, i, SSK_TRAFFIC_POISSON, rate_hz);
        }
    }
    return bed;
}

START_TEST(an_idle_node_changes_nothing)
{
    testbed *bed = crowded_grid(_i, 60, 20, 1);
    bed->network.path_loss.shadowing_db = _i % 2 ? 4 : 0;
    const ssk_figures *before = simulate(bed);
    memmove(bed->nodes + 1, bed->nodes, 144 * sizeof *bed->nodes);
    bed->nodes[0] = (ssk_node){.name = "idle", .position = {-5000, 3, 0}, .radio = 1};
    bed->radios[1].tx_power_dbm = 50;
    bed->radios[1].format.pilots = 99;
    bed->network.node_count++;
    for (size_t i = 0; i < 72; i++) {
        bed->flows[i].from++;
        bed->flows[i].to++;
    }
    const ssk_figures *after = simulate(bed);
    /* But for its energy: it listens, at 50 mW and 62 mW for each antenna. */
    const double idle_j =
        (0.050 + 0.062 * (double)bed->network.radios[bed->network.nodes->radio].nr) *
        ssk_ns_to_seconds(bed->network.duration_ns - bed->network.warmup_ns);
    ck_near(after->of[SSK_CONSUMED_ENERGY_J] - before->of[SSK_CONSUMED_ENERGY_J], idle_j, 1e-9);
    for (size_t figure = 0; figure < SSK_CONSUMED_ENERGY_J; figure++) {
        ck_that(before->of[figure] == after->of[figure]);
    }
    for (size_t row = 1; row < 1 + 72 + 144; row++) {
        ck_that(same_figures(&before[row], &after[row + (row > 72)]));
    }
}
END_TEST

/* With the floor at -5 dB, most of the interference is under it. */
START_TEST(signals_under_the_floor_cost_what_they_do_above_it)
{
    testbed *bed = crowded_grid(_i ? SSK_MAC_SLOTTED_ALOHA : SSK_MAC_ALOHA, 200, 150, 6);
    bed->network.mac.retries = 0;
    bed->network.floor_snr_db = -INFINITY;
    const double *exact = simulate(bed)->of;
    for (int floor_db = -20; floor_db <= -5; floor_db += 15) {
        bed->network.floor_snr_db = floor_db;
        ck_share(simulate(bed)->of[SSK_FRAME_ERROR_RATE], exact[SSK_FRAME_ERROR_RATE],
                 exact[SSK_FRAMES]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, link_budgets_are_the_textbooks);
    tcase_add_test(tests, noise_figure_costs_what_power_gains);
    tcase_add_loop_test(tests, nodes_may_share_a_place, 0, 3);
    tcase_add_test(tests, shadowing_is_normal_and_symmetric);
    tcase_add_test(tests, radios_may_differ);
    tcase_add_loop_test(tests, shortest_paths_weigh_hops_against_losses, 0, 2);
    tcase_add_test(tests, a_node_that_moves_away_needs_routes);
    tcase_add_test(tests, random_waypoints_keep_their_area_and_speeds);
    tcase_add_test(tests, doppler_follows_from_speed);
    add_long_loop(tests, an_idle_node_changes_nothing, 4, 3);
    add_long_loop(tests, signals_under_the_floor_cost_what_they_do_above_it, 2, 2);
}
