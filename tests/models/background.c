/* The mean sum of the signals under the floor, against a plain sum over all senders. */
#include "models/networks.h"

#define MILLISECOND (1000 * MICROSECOND)
#define SENDERS 3000

static ssk_plan *crowd(testbed *bed, double width_m, double height_m)
{
    ssk_node *nodes = test_keep(calloc(SENDERS + 1, sizeof *nodes));
    const ssk_placement area = {
        .pattern = SSK_PATTERN_RANDOM, .width_m = width_m, .height_m = height_m};
    for (size_t i = 0; i <= SENDERS; i++) {
        nodes[i] = (ssk_node){.name = text_of("n%zu", i), .radio = i % 2};
        nodes[i].position = ssk_place(&area, 0, 1, 1, nodes[i].name);
    }
    bed->network.nodes = nodes;
    bed->network.node_count = SENDERS + 1;
    bed->network.open = true;
    bed->network.mac.max_payload_bytes = 16;
    return plan_of(bed);
}

/* In each millisecond, node i sends for 10 + i % 40 microseconds. */
static double duty_cycle_of(size_t node)
{
    return (double)(10 + node % 40) / 1000;
}

static void send_rounds(ssk_plan *plan, int64_t first, int64_t end)
{
    for (int64_t time_ns = first * MILLISECOND; time_ns < end * MILLISECOND;
         time_ns += MILLISECOND) {
        for (size_t node = 0; node < SENDERS; node++) {
            const ssk_frame frame = {.sent_ns = time_ns,
                                     .airtime_ns = llround(duty_cycle_of(node) * MILLISECOND)};
            ck_ok(ssk_plan_note_frame(plan, node, &frame, &test_error));
        }
    }
}

typedef struct plain_sums {
    double weak_lin;
    double known_frames;
} plain_sums;

static plain_sums sum_plainly(const ssk_plan *plan, size_t node)
{
    plain_sums sums = {0, 0};
    for (size_t from = 0; from < SENDERS; from++) {
        ssk_arrival arrival;
        if (from == node ||
            ssk_plan_arrival(plan, from, node, &(ssk_frame){.to = SSK_BROADCAST}, &arrival)) {
            sums.known_frames += duty_cycle_of(from);
        } else {
            sums.weak_lin += duty_cycle_of(from) * ssk_plan_snr_lin(plan, from, node, 0);
        }
    }
    return sums;
}

/* Under shadowing a
 * cell stands for the mean over its pairs' draws, so one receiver is less exact than the mean of
 * many. */
START_TEST(cells_give_the_sum_over_all_senders)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 10);
    ssk_path_loss *loss = &bed->network.path_loss;
    loss->model = _i == 4 ? SSK_PATH_LOSS_TWO_RAY : SSK_PATH_LOSS_LOG_DISTANCE;
    loss->shadowing_db = _i == 3 ? 6 : 0;
    bed->radios[1].tx_power_dbm = _i == 2 ? 10 : 0;
    ssk_plan *plan = crowd(bed, _i == 1 ? 20000 : _i == 4 ? 15000 : 5000, _i == 1 ? 10 : 5000);
    /* The frame that is asked about lasts for the whole of the last round. */
    send_rounds(plan, 0, 20);
    const ssk_frame frame = {.from = ssk_plan_address(plan, SENDERS),
                             .sent_ns = 20 * MILLISECOND,
                             .airtime_ns = MILLISECOND};
    ck_ok(ssk_plan_note_frame(plan, SENDERS, &frame, &test_error));
    send_rounds(plan, 20, 21);
    double sums[2] = {0, 0};
    for (size_t node = 0; node < 40; node++) {
        const plain_sums plain = sum_plainly(plan, node);
        const double expected = plain.weak_lin;
        double background = NAN;
        ck_ok(ssk_plan_background(plan, node, 21 * MILLISECOND, &frame, plain.known_frames,
                                  &background, &test_error));
        ck_that(expected > 0.01);
        ck_near(background, expected, (_i == 3 ? 0.15 : 0.05) * expected);
        sums[0] += background;
        sums[1] += expected;
    }
    ck_near(sums[0], sums[1], 0.025 * sums[1]);
    ssk_plan_destroy(plan);
}
END_TEST

static ssk_status keep_sinr(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)error;
    if (record->from == 0) {
        *(double *)context = record->sinr_lin;
    }
    return SSK_OK;
}

/* Node 2 sends all the time, and reaches node 1 at an SNR of -21 dB. A matched filter collects 2/3
 * of that, for rectangular pulses. */
START_TEST(a_weak_sender_counts_once_and_only_while_frames_can_meet)
{
    const ssk_pair_loss pairs[] = {
        {0, 1, -NOISE_DBM - 20}, {2, 3, -NOISE_DBM - 20}, {1, 2, -NOISE_DBM + 21}};
    testbed *bed = testbed_of(4, _i == 2 ? SSK_MAC_TDMA : SSK_MAC_ALOHA, 0, 1);
    bed->radios->format.pulse = SSK_PULSE_RECTANGULAR;
    bed->network.path_loss = (ssk_path_loss){
        .model = SSK_PATH_LOSS_TABLE, .reference_distance_m = 1, .table = pairs, .table_count = 3};
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 100);
    add_flow(bed, 2, _i == 1 ? 1 : 3, SSK_TRAFFIC_SATURATED, 1);
    double sinr_lin = 0;
    observe(bed, &(ssk_observer){.record = keep_sinr, .context = &sinr_lin});
    const double interference = _i == 2 ? 0 : 2.0 / 3 * ssk_db_to_lin(-21);
    ck_near(sinr_lin, 100 / (1 + interference), 0.02);
}
END_TEST

/* Fifty senders at -21 dB each send for half a millisecond, once a second: together with the frame,
 * or never so. Their mean over time is the same, and next to nothing. */
START_TEST(weak_senders_count_when_they_are_on_the_air)
{
    testbed *bed = testbed_of(102, SSK_MAC_ALOHA, 0, 3.9);
    bed->radios->format.pulse = SSK_PULSE_RECTANGULAR;
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    const double far_m = pow(10, (-NOISE_DBM + 21 - 40) / 30);
    bed->nodes[0].position.x = pow(10, (-NOISE_DBM - 20 - 40) / 30);
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 1)->traffic.phase_ns = _i ? SECOND / 2 : 0;
    for (size_t i = 2; i < 102; i += 2) {
        bed->nodes[i].position = (ssk_point){far_m * cos((double)i), far_m * sin((double)i), 0};
        bed->nodes[i + 1].position = bed->nodes[i].position;
        add_flow(bed, i, i + 1, SSK_TRAFFIC_PERIODIC, 1)->traffic.phase_ns = 0;
    }
    double sinr_lin = 0;
    observe(bed, &(ssk_observer){.record = keep_sinr, .context = &sinr_lin});
    ck_near(sinr_lin, 100 / (1 + (_i ? 0 : 50 * 2.0 / 3 * ssk_db_to_lin(-21))), 0.5);
}
END_TEST

/* The neighbour's data arrive at under 1 % of the noise, and its pilots at a hundred times that. */
START_TEST(a_frame_with_strong_pilots_is_above_the_floor)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 1);
    bed->network.path_loss.snr_db = -21;
    bed->radios->format.pilot_ratio = _i ? 100 : 1;
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 1);
    ssk_plan *plan = plan_of(bed);
    ssk_arrival arrival;
    ck_that(ssk_plan_arrival(plan, 0, 1, &(ssk_frame){.to = SSK_BROADCAST}, &arrival) == _i);
    ssk_plan_destroy(plan);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, cells_give_the_sum_over_all_senders, 5, 2);
    tcase_add_loop_test(tests, a_weak_sender_counts_once_and_only_while_frames_can_meet, 0, 3);
    tcase_add_loop_test(tests, weak_senders_count_when_they_are_on_the_air, 0, 2);
    tcase_add_loop_test(tests, a_frame_with_strong_pilots_is_above_the_floor, 0, 2);
}
