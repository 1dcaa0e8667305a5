/* Timeouts, retry windows and the ledger's figures, against arithmetic. */
#include "models/networks.h"

#include <ssk/models/ledger.h>

/* Nothing arrives, so each packet takes three frames and three timeouts. A timeout is the
 * turnaround, an acknowledgement of 20 symbols and the round trip of 60 us. The two retries wait
 * uniformly for up to 1 and 2 slots, and a slot is a frame and a timeout. */
START_TEST(a_lost_packet_takes_its_timeouts_and_windows)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 2, 20);
    bed->network.path_loss.snr_db = -10;
    bed->network.mac.backoff_min = 1;
    bed->nodes[1].position.x = SSK_LIGHT_M_PER_S * 29.9999e-6;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double slot_s = FRAME_S + (10 + 20 + 60) * 1e-6;
    const double packets = simulate(bed)->of[SSK_OFFERED];
    ck_near(20 / packets, 4.5 * slot_s, 4 * slot_s * sqrt((1.0 + 4) / 12 / packets));

    /* With a window of one slot, slotted ALOHA retries at once, which leaves nothing to chance. */
    bed->network.mac.type = SSK_MAC_SLOTTED_ALOHA;
    bed->network.mac.backoff_max = 1;
    ck_near(simulate(bed)->of[SSK_FRAMES], 20 / slot_s, 1);
    ssk_plan *plan = plan_of(bed);
    ck_that(ssk_plan_network(plan)->mac.ack_timeout_ns == 90 * MICROSECOND);
    ssk_plan_destroy(plan);
}
END_TEST

static ssk_figures close_ledger(ssk_ledger *ledger, ssk_plan *plan)
{
    ssk_results results = {0};
    ck_ok(ssk_ledger_close(ledger, &results, &test_error));
    const ssk_figures network = results.rows[0];
    ssk_results_free(&results);
    ssk_ledger_destroy(ledger);
    ssk_plan_destroy(plan);
    return network;
}

/* Of 130 packets, 100 arrive after 1 to 100 us, 25 are lost and 5 are still under way. One flow
 * gets 25 of the deliveries, and the other 75. */
START_TEST(the_figures_of_packets_follow_their_definitions)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 2);
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 1);
    add_flow(bed, 1, 0, SSK_TRAFFIC_POISSON, 1);
    ssk_plan *plan = plan_of(bed);
    ssk_ledger *ledger = NULL;
    ck_ok(ssk_ledger_create(plan, &ledger, &test_error));
    for (int64_t i = 1; i <= 100; i++) {
        ssk_ledger_count(ledger, i > 25, 0, SSK_OFFERED, 1);
        ck_ok(ssk_ledger_deliver(ledger, i > 25, 0, i * MICROSECOND, 10, &test_error));
    }
    ssk_ledger_count(ledger, 0, 0, SSK_OFFERED, 30);
    ssk_ledger_count(ledger, 0, 0, SSK_DROPPED_LINK, 25);
    ssk_ledger_count(ledger, 0, 0, SSK_IN_FLIGHT, 5);
    const ssk_figures all = close_ledger(ledger, plan);
    ck_that(all.of[SSK_DELIVERY_RATIO] == 0.8 && all.of[SSK_GOODPUT_BPS] == 4000);
    ck_near(all.of[SSK_DELAY_MEAN_S], 50.5e-6, 1e-15);
    ck_near(all.of[SSK_DELAY_P95_S], 95e-6, 0.0005 * 95e-6);
    ck_near(all.of[SSK_FAIRNESS], 100.0 * 100 / (2 * (25 * 25 + 75 * 75)), 1e-15);
}
END_TEST

/* One radio sends 128 bytes in its own format (4 + 512 symbols), and in 16-QAM with 3 pilots of
 * twice the energy (3 + 256 symbols). A last frame is still on the air at the end, and does not
 * count. */
START_TEST(a_frame_costs_what_its_own_format_does)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 1);
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 1);
    ssk_plan *plan = plan_of(bed);
    ssk_ledger *ledger = NULL;
    ck_ok(ssk_ledger_create(plan, &ledger, &test_error));
    ssk_format format = bed->radios->format;
    ssk_frame frame = {.format = &format, .bytes = 128, .airtime_ns = 2};
    ssk_ledger_transmit(ledger, 0, 0, &frame);
    format = (ssk_format){.scheme = SSK_SCHEME_QAM, .order = 16, .pilots = 3, .pilot_ratio = 2};
    ssk_ledger_transmit(ledger, 0, 0, &frame);
    frame.sent_ns = SECOND - 1;
    ssk_ledger_transmit(ledger, 0, 0, &frame);
    const ssk_figures all = close_ledger(ledger, plan);
    ck_that(all.of[SSK_FRAMES] == 2 && all.symbols == 516 + 259);
    ck_near(all.of[SSK_PILOT_AIRTIME_SHARE], 7.0 / (516 + 259), 1e-15);
    ck_near(all.energy_j, 1e-3 * (516 + 262) * 1e-6, 1e-18);
}
END_TEST

/* All five packets are made during the warm-up, and the fate of two is settled there. */
START_TEST(after_a_warmup_packets_count_when_their_fate_is_settled)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 2);
    bed->network.warmup_ns = SECOND;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 1);
    ssk_plan *plan = plan_of(bed);
    ssk_ledger *ledger = NULL;
    ck_ok(ssk_ledger_create(plan, &ledger, &test_error));
    ssk_ledger_count(ledger, 0, 0, SSK_OFFERED, 5);
    ssk_ledger_count(ledger, 0, SECOND / 2, SSK_DROPPED_QUEUE, 1);
    ck_ok(ssk_ledger_deliver(ledger, 0, 0, SECOND / 2, 10, &test_error));
    ssk_ledger_count(ledger, 0, SECOND + 1, SSK_DROPPED_LINK, 1);
    ck_ok(ssk_ledger_deliver(ledger, 0, 0, 3 * SECOND / 2, 10, &test_error));
    ssk_ledger_count(ledger, 0, 2 * SECOND, SSK_IN_FLIGHT, 1);
    const ssk_figures all = close_ledger(ledger, plan);
    ck_that(all.of[SSK_OFFERED] == 3 && all.of[SSK_DROPPED_QUEUE] == 0);
    ck_that(all.of[SSK_DELIVERY_RATIO] == 0.5 && all.of[SSK_DELAY_MEAN_S] == 1.5);
}
END_TEST

/* Each character is a second, at whose start a packet comes or goes. A queue of 3 refuses an `x`.
 */
static const struct {
    const char *events;
    double busy_period_s;
} queues[] = {
    {"+-..++--..", (1.0 + 9) / (1 + 3)},
    {"+-......+.", (1.0 + 4) / (1 + 2)},
    {"+.++.x---.", 5},                       /* The filling, */
    {"+++x-+-+-+-+-+-+-+", 5},               /* or the turnover, */
    {"+++x-+--+--+-", (16.0 + 1) / (4 + 1)}, /* and no other until it has emptied. */
};

START_TEST(busy_periods_count_by_their_length)
{
    const char *events = queues[_i].events;
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, (double)strlen(events));
    bed->network.mac.queue = 3;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 1);
    ssk_plan *plan = plan_of(bed);
    ssk_ledger *ledger = NULL;
    ck_ok(ssk_ledger_create(plan, &ledger, &test_error));
    for (int64_t i = 0; events[i]; i++) {
        if (strchr("+x", events[i])) {
            ssk_ledger_enqueue(ledger, 0, i * SECOND);
        }
        if (strchr("-x", events[i])) {
            ssk_ledger_dequeue(ledger, 0, i * SECOND);
        }
    }
    ck_near(close_ledger(ledger, plan).busy_period_s, queues[_i].busy_period_s, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_lost_packet_takes_its_timeouts_and_windows);
    tcase_add_test(tests, the_figures_of_packets_follow_their_definitions);
    tcase_add_test(tests, a_frame_costs_what_its_own_format_does);
    tcase_add_test(tests, after_a_warmup_packets_count_when_their_fate_is_settled);
    tcase_add_loop_test(tests, busy_periods_count_by_their_length, 0, SSK_COUNT(queues));
}
