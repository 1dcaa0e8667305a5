/* The line of sight that follows from where nodes are and how they move. */
#include "models/networks.h"

#include <ssk/models/plan.h>

#define WAVELENGTH_M (299792458 / 2.4e9)

static testbed *rician_link(ssk_point receiver)
{
    testbed *bed = testbed_of(2, SSK_MAC_TDMA, 0, 1);
    bed->network.fading.model = SSK_FADING_RICIAN;
    bed->network.fading.angles = SSK_ANGLES_GEOMETRY;
    bed->nodes[1].position = receiver;
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 100);
    return bed;
}

static ssk_line_of_sight sight_at(const testbed *bed, int64_t time_ns)
{
    ssk_plan *plan = plan_of(bed);
    const ssk_frame frame = {.to = ssk_plan_address(plan, 1), .sent_ns = time_ns};
    ssk_arrival arrival;
    ssk_plan_arrival(plan, 0, 1, &frame, &arrival);
    ssk_plan_destroy(plan);
    return arrival.line_of_sight;
}

/* The receiver lies 50 degrees from the x axis, and 60 degrees above the ground in the second case.
 */
START_TEST(angles_count_from_each_broadside)
{
    const double bearing = 50 * M_PI / 180;
    testbed *bed =
        rician_link((ssk_point){10 * cos(bearing), 10 * sin(bearing), _i ? 10 * sqrt(3) : 0});
    bed->nodes[0].orientation_deg = 20;
    bed->nodes[1].orientation_deg = -85;
    const ssk_line_of_sight sight = sight_at(bed, 0);
    ck_near(sight.departure_sin, 0.5 * (_i ? 0.5 : 1), 1e-6);
    ck_near(sight.arrival_sin, -M_SQRT1_2 * (_i ? 0.5 : 1), 1e-6);
    ck_that(sight.cycles == 0 && sight.doppler == 0);
}
END_TEST

/* After half a second the receiver is at (30, 40), and moves along x at 20 m/s: away at 12 m/s. */
START_TEST(it_turns_at_the_radial_speed)
{
    const ssk_mobility mobility = {.model = SSK_MOBILITY_VELOCITY, .velocity = {20, 0, 0}};
    testbed *bed = rician_link((ssk_point){20, 40, 0});
    bed->nodes[1].mobility = &mobility;
    bed->network.doppler_hz = SSK_DOPPLER_FROM_SPEED;
    const ssk_line_of_sight sight = sight_at(bed, SECOND / 2);
    ck_near(sight.doppler * 1e6, -12 / WAVELENGTH_M, 1e-3);
    ck_near(remainder(sight.cycles + 50 / WAVELENGTH_M, 1), 0, 1e-4);
}
END_TEST

/* SSK cannot tell its antennas apart along the sender's broadside, where the receiver lies. The
 * relay lies 45 degrees off both broadsides. Turned by 90 degrees, the sender needs no relay. */
START_TEST(routes_know_each_links_own_angles)
{
    testbed *bed = rician_link((ssk_point){20, 0, 0});
    bed->network.node_count = 3;
    bed->nodes[2].position = (ssk_point){10, 10, 0};
    bed->nodes[0].orientation_deg = _i ? 90 : 0;
    bed->radios[0].format.nt = 2;
    bed->network.fading.rice_k = 1e4;
    bed->network.path_loss.snr_db = 20;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    ssk_plan *plan = plan_of(bed);
    size_t next = SSK_NO_NODE;
    ck_ok(ssk_plan_next_hop(plan, 0, 0, 0, 0, &next, &test_error));
    ck_that(next == (_i ? 1 : 2));
    ssk_plan_destroy(plan);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, angles_count_from_each_broadside, 0, 2);
    tcase_add_test(tests, it_turns_at_the_radial_speed);
    tcase_add_loop_test(tests, routes_know_each_links_own_angles, 0, 2);
}
