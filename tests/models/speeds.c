/* How a link's channel follows its two ends' speeds. */
#include "models/networks.h"

#define WAVELENGTH_M (SSK_LIGHT_M_PER_S / 2.4e9)
#define AMBIENT (3 / 3.6)
#define LEGS 400

static testbed *default_channel(size_t nodes, double seconds)
{
    testbed *bed = testbed_of(nodes, SSK_MAC_ALOHA, 0, seconds);
    bed->network.doppler_hz = ssk_network_defaults().doppler_hz;
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 1);
    return bed;
}

/* Each leg takes a second, and every fifth is a pause. */
static const ssk_mobility *stroll(double speeds[LEGS], uint64_t seed)
{
    ssk_waypoint *trace = test_keep(calloc(LEGS + 1, sizeof *trace));
    ssk_stream stream = ssk_stream_open((ssk_seed){seed, 0}, (ssk_key){0});
    for (size_t i = 0; i < LEGS; i++) {
        speeds[i] = (i + seed) % 5 ? 1.5 * ssk_stream_uniform(&stream) : 0;
        trace[i + 1] = (ssk_waypoint){(double)i + 1, {trace[i].point.x + speeds[i], 0, 0}};
    }
    ssk_mobility *mobility = test_keep(malloc(sizeof *mobility));
    *mobility =
        (ssk_mobility){.model = SSK_MOBILITY_TRACE, .trace = trace, .trace_count = LEGS + 1};
    return mobility;
}

static ssk_arrival arrival_at(const ssk_plan *plan, double time_s)
{
    ssk_arrival arrival;
    ck_that(
        ssk_plan_arrival(plan, 0, 1, &(ssk_frame){.sent_ns = ssk_seconds_to_ns(time_s)}, &arrival));
    return arrival;
}

/* The faster end is at least as fast as the surroundings, and the cycles are the shifts' integrals,
 * in whatever order they are asked for. */
START_TEST(the_shifts_follow_both_ends_and_the_surroundings)
{
    double speeds[2][LEGS] = {{0}};
    testbed *bed = default_channel(2, LEGS);
    bed->nodes[0].mobility = _i & 1 ? stroll(speeds[0], 1) : NULL;
    bed->nodes[1].mobility = _i & 2 ? stroll(speeds[1], 2) : NULL;
    ssk_plan *plan = plan_of(bed);
    double cycles = 0;
    double receiver_cycles = 0;
    for (size_t leg = 0; leg < LEGS; leg++) {
        const double slower = fmin(speeds[0][leg], speeds[1][leg]);
        const double faster = fmax(fmax(speeds[0][leg], speeds[1][leg]), AMBIENT);
        const double shift_hz = (slower + faster) / WAVELENGTH_M;
        const double receiver_hz =
            (speeds[1][leg] > speeds[0][leg] ? faster : slower) / WAVELENGTH_M;
        if (leg % 7 == 0) {
            arrival_at(plan, (double)(leg * 37 % LEGS));
        }
        const ssk_arrival arrival = arrival_at(plan, (double)leg + 0.5);
        ck_near(arrival.doppler_hz, shift_hz, 1e-9);
        ck_near(arrival.receiver_doppler_hz, receiver_hz, 1e-9);
        ck_near(ssk_plan_doppler_hz(plan, 0, 1, arrival.start_ns), shift_hz, 1e-9);
        ck_near(arrival.doppler_cycles, cycles + shift_hz / 2, 1e-4);
        ck_near(arrival.receiver_doppler_cycles, receiver_cycles + receiver_hz / 2, 1e-4);
        cycles += shift_hz;
        receiver_cycles += receiver_hz;
    }
    ssk_plan_destroy(plan);
}
END_TEST

START_TEST(only_fading_with_a_doppler_spectrum_follows_the_speed)
{
    testbed *bed = default_channel(2, 1);
    bed->network.fading.model = (ssk_fading_model)_i;
    ssk_plan *plan = plan_of(bed);
    ck_near(ssk_plan_doppler_hz(plan, 0, 1, 0),
            _i <= SSK_FADING_RICIAN ? AMBIENT / WAVELENGTH_M : SSK_NO_DOPPLER, 1e-9);
    ssk_plan_destroy(plan);
}
END_TEST

/* At 10,000 symbols a second the limit is 500 Hz, which 62.46 m/s reach. */
START_TEST(the_limit_holds_for_each_link)
{
    const ssk_waypoint early[] = {{0, {0, 0, 0}}, {1, {60, 0, 0}}};
    const ssk_waypoint late[] = {{2, {0, 0, 0}}, {3, {60, 0, 0}}};
    const ssk_mobility cars[] = {{.model = SSK_MOBILITY_TRACE, .trace = early, .trace_count = 2},
                                 {.model = SSK_MOBILITY_TRACE, .trace = late, .trace_count = 2},
                                 {.model = SSK_MOBILITY_VELOCITY, .velocity = {3, 0, 0}}};
    testbed *bed = default_channel(3, 4);
    bed->radios[0].symbol_rate_hz = bed->radios[1].symbol_rate_hz = 1e4;
    bed->nodes[0].mobility = &cars[0];
    bed->nodes[1].mobility = &cars[1];
    bed->nodes[2].mobility = &cars[2];
    ck_that(simulate(bed)->of[SSK_OFFERED] == 4);

    ssk_plan *plan = NULL;
    bed->flows->to = 2;
    ck_refused(ssk_plan_create(&bed->network, (ssk_seed){1, 0}, NULL, &plan, &test_error),
               "\"n0\" and \"n2\"");
    ck_contains(test_error.message, "doppler: none");
    bed->network.ambient_speed = 63;
    ck_refused(ssk_plan_create(&bed->network, (ssk_seed){1, 0}, NULL, &plan, &test_error),
               "ambient_speed");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_shifts_follow_both_ends_and_the_surroundings, 1, 4);
    tcase_add_loop_test(tests, only_fading_with_a_doppler_spectrum_follows_the_speed, 0, 4);
    tcase_add_test(tests, the_limit_holds_for_each_link);
}
