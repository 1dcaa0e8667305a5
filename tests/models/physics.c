/* What becomes of a signal between two radios: its power, its delay and its Doppler shift. */
#include "models/networks.h"

#include <ssk/core/statistics.h>
#include <ssk/models/path_gain.h>

static ssk_arrival arrival_at(const testbed *bed, ssk_frame frame)
{
    ssk_plan *plan = plan_of(bed);
    ssk_arrival arrival;
    frame.to = ssk_plan_address(plan, 1);
    ssk_plan_arrival(plan, 0, 1, &frame, &arrival);
    ssk_plan_destroy(plan);
    return arrival;
}

static testbed *one_link(double rate_hz, double seconds)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, seconds);
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, rate_hz)->traffic.phase_ns = 0;
    return bed;
}

/* 60 dB at 10 m, and 35 dB a decade. A quarter of the symbol rate has 6.02 dB less noise. */
START_TEST(a_budget_takes_the_senders_power_and_the_receivers_noise)
{
    testbed *bed = one_link(1, 1);
    bed->network.path_loss =
        (ssk_path_loss){.exponent = 3.5, .reference_loss_db = 60, .reference_distance_m = 10};
    bed->radios[0].symbol_rate_hz = bed->radios[1].symbol_rate_hz = 250e3;
    bed->radios[0].tx_power_dbm = 13;
    bed->radios[1].noise_figure_db = 9;
    bed->nodes[1] = (ssk_node){.name = "far", .position = {0, _i ? 100 : 5, 0}, .radio = 1};
    ck_near(ssk_lin_to_db(arrival_at(bed, (ssk_frame){0}).snr_lin),
            13 - (_i ? 95 : 60) - (NOISE_DBM + 2 - 6.0206), 1e-4);
}
END_TEST

START_TEST(two_ray_loss_goes_by_the_heights_of_both_antennas)
{
    const ssk_path_loss loss = {.model = SSK_PATH_LOSS_TWO_RAY, .antenna_height_m = 1.5};
    const ssk_path_gain path = ssk_path_gain_of(&loss, 2.4e9);
    const double gain = ssk_path_gain_lin(&path, (ssk_point){0, 0, 8.5}, (ssk_point){1e4, 0, 0.5});
    ck_near(gain / (10 * 10 * 2 * 2 / 1e16), 1, 1e-5);
}
END_TEST

/* Otherwise signals above the interference floor would be left out. */
START_TEST(the_range_is_where_the_gain_falls_to_the_given_one)
{
    ssk_path_loss loss = ssk_path_loss_defaults();
    loss.model =
        (int[]){SSK_PATH_LOSS_LOG_DISTANCE, SSK_PATH_LOSS_FRIIS, SSK_PATH_LOSS_TWO_RAY}[_i];
    loss.reference_distance_m = 3;
    const ssk_path_gain path = ssk_path_gain_of(&loss, 2.4e9);
    for (int loss_db = 60; loss_db <= 180; loss_db += 40) {
        const double range_m = ssk_path_range_m(&path, 4, ssk_db_to_lin(-loss_db));
        const double gain =
            ssk_path_gain_lin(&path, (ssk_point){0, 0, 4}, (ssk_point){range_m, 0, 4});
        ck_near(ssk_lin_to_db(gain), -loss_db, 1e-9);
    }
}
END_TEST

START_TEST(each_replication_draws_its_own_shadowing)
{
    testbed *bed = one_link(1, 1);
    bed->network.path_loss.shadowing_db = 6;
    ssk_mean snr_db = {0};
    for (uint64_t replication = 0; replication < 200; replication++) {
        ssk_plan *plan = NULL;
        ck_ok(ssk_plan_create(&bed->network, (ssk_seed){1, replication}, NULL, &plan, &test_error));
        ssk_mean_add(&snr_db, ssk_lin_to_db(ssk_plan_snr_lin(plan, 0, 1, 0)));
        ssk_plan_destroy(plan);
    }
    ck_near(sqrt(snr_db.squares / 199), 6, 4 * 6 / sqrt(2 * 199));
}
END_TEST

/* At a quarter of the symbol rate, the frame takes four times as long, and four times the energy.
 */
START_TEST(a_packet_takes_its_airtime_and_the_time_of_flight)
{
    testbed *bed = one_link(10, 1);
    bed->radios[0].symbol_rate_hz = bed->radios[1].symbol_rate_hz = 250e3;
    bed->nodes[1].position.y = SSK_LIGHT_M_PER_S * 30e-6;
    const double *all = simulate(bed)->of;
    ck_near(all[SSK_DELAY_MEAN_S], 4 * FRAME_S + 30e-6, 1e-9);
    ck_near(all[SSK_ENERGY_PER_BIT_J], 1e-3 * 4 * FRAME_S / 1024, 1e-15);
}
END_TEST

/* The ends move at 30 and 70 wavelengths a second. */
START_TEST(the_doppler_shift_and_its_cycles_count_both_ends)
{
    const double wavelength_m = SSK_LIGHT_M_PER_S / 2.4e9;
    const ssk_mobility drives[] = {
        {.model = SSK_MOBILITY_VELOCITY, .velocity = {30 * wavelength_m, 0, 0}},
        {.model = SSK_MOBILITY_VELOCITY, .velocity = {0, 0, 70 * wavelength_m}}};
    testbed *bed = one_link(1, 3);
    bed->nodes[0].mobility = &drives[0];
    bed->nodes[1].mobility = &drives[1];
    bed->network.doppler_hz = SSK_DOPPLER_FROM_SPEED;
    const ssk_arrival arrival = arrival_at(bed, (ssk_frame){.sent_ns = 2 * SECOND});
    ck_near(arrival.doppler_hz, 100, 1e-9);
    ck_near(arrival.doppler_cycles, 200, 1e-4);
    ck_near(arrival.receiver_doppler_hz, 70, 1e-9);
    ck_near(arrival.receiver_doppler_cycles, 140, 1e-4);
}
END_TEST

/* BPSK on one antenna, with one byte in a frame. */
static testbed *one_bpsk_link(size_t pilots, double snr_db, double rate_hz, double seconds)
{
    testbed *bed = one_link(rate_hz, seconds);
    bed->radios->nr = 1;
    bed->radios->format =
        (ssk_format){.scheme = SSK_SCHEME_QAM, .order = 2, .pilots = pilots, .pilot_ratio = 1};
    bed->network.path_loss.snr_db = snr_db;
    bed->flows->traffic.bytes = 1;
    return bed;
}

/* The frames of one run lie many cycles apart, so they meet Rayleigh's law. With perfect CSI and a
 * power gain x, a byte arrives with the chance (1 - Q(sqrt(2 x SNR)))^8, and x is exponential. */
START_TEST(a_moving_channel_goes_through_all_its_states)
{
    testbed *bed = one_bpsk_link(SSK_PERFECT, 5, 10, 400);
    bed->network.doppler_hz = 100;
    double arrives = 0;
    for (int step = 0; step < 20000; step++) {
        const double x = (step + 0.5) * 1e-3;
        arrives += pow(1 - erfc(sqrt(x * ssk_db_to_lin(5))) / 2, 8) * exp(-x) * 1e-3;
    }
    ck_share(simulate(bed)->of[SSK_DELIVERY_RATIO], arrives, 4000);
}
END_TEST

/* Without noise, a bit n symbols after the pilot is wrong if the channel has turned by over 90
 * degrees. That has the chance (1 - J0(2 pi f n)) / 2. The frame is lost if that happens at any n
 * up to 8: for so short a lag, nearly always only if it does at 8. */
START_TEST(an_estimate_ages_at_the_doppler_shift)
{
    testbed *bed = one_bpsk_link(1, 90, 100, 200);
    bed->network.doppler_hz = 8000;
    ck_share(simulate(bed)->of[SSK_FRAME_ERROR_RATE], (1 - j0(2 * M_PI * 0.008 * 8)) / 2, 20000);
}
END_TEST

/* Frozen, a link keeps its channel for the run, and nearly
 * all are then either good or bad. With a new channel for each frame, each would lose LOSSY_PER. */
START_TEST(a_doppler_of_zero_freezes_each_link)
{
    testbed *bed = testbed_of(101, SSK_MAC_TDMA, 0, 100 * 100 * FRAME_S);
    bed->network.path_loss.snr_db = LOSSY_SNR_DB;
    bed->network.doppler_hz = 0;
    for (size_t i = 1; i <= 100; i++) {
        add_flow(bed, i, 0, SSK_TRAFFIC_SATURATED, 1);
    }
    const ssk_figures *rows = simulate(bed);
    size_t flawless = 0;
    for (size_t i = 1; i <= 100; i++) {
        flawless += rows[i].of[SSK_FRAME_ERROR_RATE] == 0;
    }
    /* By chance, a link would be flawless once in five million. */
    ck_that(flawless >= 10);
}
END_TEST

/* Whole exponents are worked out by products, and the others by a logarithm. */
START_TEST(the_loss_grows_by_the_exponent_in_bels_a_decade)
{
    ssk_path_loss loss = ssk_path_loss_defaults();
    loss.exponent = 0.5 * _i;
    loss.reference_loss_db = 47;
    loss.reference_distance_m = 3;
    const ssk_path_gain path = ssk_path_gain_of(&loss, 2.4e9);
    const ssk_point origin = {0, 0, 0};
    ck_near(ssk_lin_to_db(ssk_path_gain_lin(&path, origin, (ssk_point){180, 240, 0})),
            -47 - 20 * loss.exponent, 1e-9);
    ck_near(ssk_lin_to_db(ssk_path_gain_lin(&path, origin, origin)), -47, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_loss_grows_by_the_exponent_in_bels_a_decade, 0, 19);
    tcase_add_loop_test(tests, a_budget_takes_the_senders_power_and_the_receivers_noise, 0, 2);
    tcase_add_test(tests, two_ray_loss_goes_by_the_heights_of_both_antennas);
    tcase_add_loop_test(tests, the_range_is_where_the_gain_falls_to_the_given_one, 0, 3);
    tcase_add_test(tests, each_replication_draws_its_own_shadowing);
    tcase_add_test(tests, a_packet_takes_its_airtime_and_the_time_of_flight);
    tcase_add_test(tests, the_doppler_shift_and_its_cycles_count_both_ends);
    tcase_add_test(tests, a_moving_channel_goes_through_all_its_states);
    tcase_add_test(tests, an_estimate_ages_at_the_doppler_shift);
    tcase_add_test(tests, a_doppler_of_zero_freezes_each_link);
}
