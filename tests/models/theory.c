/* Networks against queueing and access theory. */
#include "models/networks.h"

START_TEST(retries_deliver_one_less_the_power_of_the_per)
{
    const size_t retries = _i % 3;
    testbed *bed = testbed_of(2, _i / 3, retries, 400);
    bed->network.path_loss.snr_db = LOSSY_SNR_DB;
    bed->network.mac.backoff_min = 2;
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 100);
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_OFFERED] == 40000 && all[SSK_DROPPED_QUEUE] == 0);
    ck_share(all[SSK_DELIVERY_RATIO], 1 - pow(LOSSY_PER, (double)retries + 1), 40000);
    ck_share(all[SSK_FRAME_ERROR_RATE], LOSSY_PER, all[SSK_FRAMES]);
}
END_TEST

/* Each of n senders meets the load of the n - 1 others. */
START_TEST(aloha_follows_the_textbook)
{
    const size_t senders = 200;
    const bool slotted = _i % 2;
    const double load = (double[]){0.25, 0.5, 1, 2}[_i / 2];
    testbed *bed = testbed_of(senders + 1, slotted ? SSK_MAC_SLOTTED_ALOHA : SSK_MAC_ALOHA, 0,
                              60000 * FRAME_S);
    bed->radios->capture = false;
    for (size_t i = 1; i <= senders; i++) {
        add_flow(bed, i, 0, SSK_TRAFFIC_POISSON, load / FRAME_S / (double)senders);
    }
    const double throughput = simulate(bed)->of[SSK_DELIVERED] / 60000;
    const double share = load / (double)senders;
    const double finite =
        load * pow((1 - share) * (slotted ? 1 : exp(-share)), (double)senders - 1);
    const double textbook = load * exp(slotted ? -load : -2 * load);
    ck_share(throughput, finite, 60000);
    ck_near(finite, textbook, 0.005 * textbook + 1e-3);
}
END_TEST

START_TEST(tdma_goodput_is_airtime_arithmetic)
{
    testbed *bed = testbed_of(5, SSK_MAC_TDMA, _i, 20);
    bed->radios->format = (ssk_format){
        .nt = 8, .pilots = 5, .pilot_ratio = 2, .block_symbols = 100, .preamble_symbols = 7};
    bed->radios->tx_power_dbm = 10;
    bed->network.mac.header_bytes = 8;
    bed->nodes[1].position.x = 2997.92458;
    for (size_t i = 1; i <= 3; i++) {
        add_flow(bed, i, 0, SSK_TRAFFIC_SATURATED, 1);
    }
    /* 1088 bits are 363 symbols in 4 blocks, and an acknowledgement is 11 symbols in one. The way
     * takes 10 us. */
    const double pilots = 4 * 40 + (_i ? 40 : 0);
    const double symbols = pilots + 7 + 363 + (_i ? 7 + 11 : 0);
    const double slot_s = (symbols + (_i ? 10 : 0) + 20) * 1e-6;
    const double *all = simulate(bed)->of;
    ck_near(all[SSK_GOODPUT_BPS], 1024 / slot_s, 1024 / 20.0 + 3);
    ck_near(all[SSK_PILOT_AIRTIME_SHARE], pilots / symbols, 1e-5);
    ck_near(all[SSK_ENERGY_PER_BIT_J], 0.01 * (symbols + pilots) * 1e-6 / 1024, 1e-12);
    ck_near(all[SSK_FAIRNESS], 1, 1e-6);
    ck_that(all[SSK_FRAME_ERROR_RATE] == 0);
}
END_TEST

START_TEST(a_queue_has_the_delay_of_m_d_1)
{
    const double load = _i ? 0.7 : 0.3;
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 200);
    bed->network.mac.queue = 10000;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, load / FRAME_S);
    const double *all = simulate(bed)->of;
    /* The mean wait over n packets has the variance of about service^2 load / ((1 - load)^4 n). */
    const double error = FRAME_S * sqrt(load / pow(1 - load, 4) / all[SSK_DELIVERED]);
    ck_near(all[SSK_DELAY_MEAN_S], FRAME_S * (1 + load / (2 * (1 - load))), 4 * error);
}
END_TEST

/* Erlang's loss formula holds for any service time. */
START_TEST(a_queue_of_one_loses_what_erlang_says)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 20);
    bed->network.mac.queue = 1;
    add_flow(bed, 0, 1, SSK_TRAFFIC_POISSON, 3 / FRAME_S);
    const double *all = simulate(bed)->of;
    ck_share(all[SSK_DROPPED_QUEUE] / all[SSK_OFFERED], 0.75, all[SSK_OFFERED]);
}
END_TEST

/* Alone, a packet takes a gap, 7.5 slots, a turnaround, its frame, another turnaround and the
 * acknowledgement. */
START_TEST(csma_alone_spends_its_mean_backoff)
{
    testbed *bed = testbed_of(2, SSK_MAC_CSMA, 3, 20);
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double *all = simulate(bed)->of;
    ck_near(all[SSK_DELAY_MEAN_S], (50 + 7.5 * 20 + 10) * 1e-6 + FRAME_S,
            4 * 20e-6 * sqrt(255.0 / 12 / all[SSK_DELIVERED]));
    ck_near(20 / all[SSK_DELIVERED], all[SSK_DELAY_MEAN_S] + 30e-6, 5e-8);
}
END_TEST

/* Two senders collide when the fresh draw of one meets the other's counter. For ten, Bianchi's
 * fixed point gives 0.384 with these windows; it is an approximation, good to a few points. */
START_TEST(csma_collides_as_predicted)
{
    const size_t senders = _i ? 10 : 2;
    testbed *bed = testbed_of(senders + 1, SSK_MAC_CSMA, 100, 30);
    bed->radios->capture = false;
    bed->network.mac.backoff_max = _i ? 1024 : 16;
    for (size_t i = 1; i <= senders; i++) {
        add_flow(bed, i, 0, SSK_TRAFFIC_SATURATED, 1);
    }
    const double *all = simulate(bed)->of;
    ck_near(all[SSK_FRAME_ERROR_RATE], _i ? 0.384 : 2.0 / 17,
            _i ? 0.025 : 4 * M_SQRT2 * standard_error(2.0 / 17, all[SSK_FRAMES]));
}
END_TEST

START_TEST(a_chain_delivers_the_product_of_its_links)
{
    const size_t relays[] = {1, 2, 3, 4};
    testbed *bed = testbed_of(6, SSK_MAC_CSMA, 0, 300);
    bed->network.path_loss.snr_db = LOSSY_SNR_DB;
    ssk_flow *flow = add_flow(bed, 0, 5, SSK_TRAFFIC_PERIODIC, 100);
    flow->via = relays;
    flow->via_count = _i;
    ck_share(simulate(bed)->of[SSK_DELIVERY_RATIO], pow(1 - LOSSY_PER, _i + 1), 30000);
}
END_TEST

START_TEST(a_broadcast_has_a_fate_at_every_other_node)
{
    testbed *bed = testbed_of(5, SSK_MAC_CSMA, 3, 100);
    bed->network.path_loss.snr_db = LOSSY_SNR_DB;
    add_flow(bed, 2, SSK_EVERYONE, SSK_TRAFFIC_PERIODIC, 100)->traffic.phase_ns = 0;
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_OFFERED] == 40000 && all[SSK_FRAMES] == 10000);
    ck_share(all[SSK_DELIVERY_RATIO], 1 - LOSSY_PER, 40000);
    ck_near(all[SSK_FRAME_ERROR_RATE], 1 - all[SSK_DELIVERY_RATIO], 1e-12);
}
END_TEST

/* The sender is deaf, so it sends every packet four times, and gives up on all. */
START_TEST(duplicates_count_once_and_delivery_needs_no_acknowledgement)
{
    testbed *bed = testbed_of(2, SSK_MAC_CSMA, 3, 10);
    bed->radios[1].lock_snr_db = 200;
    bed->nodes[0].radio = 1;
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 10)->traffic.phase_ns = 0;
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_DELIVERED] == 100 && all[SSK_FRAMES] == 400 && all[SSK_GOODPUT_BPS] == 10240);
}
END_TEST

START_TEST(a_link_that_loses_everything_ends)
{
    testbed *bed = testbed_of(2, _i, 2, 1);
    bed->network.path_loss.snr_db = _i % 2 ? -4 : -100;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_DELIVERED] == 0 && all[SSK_DROPPED_LINK] > 20 &&
            all[SSK_FRAME_ERROR_RATE] == 1);
    ck_that(isnan(all[SSK_DELAY_MEAN_S]) && isnan(all[SSK_ENERGY_PER_BIT_J]) &&
            isnan(all[SSK_FAIRNESS]));
}
END_TEST

START_TEST(flows_start_stop_and_warm_up)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 10);
    ssk_traffic *traffic = &add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 100)->traffic;
    traffic->start_ns = 2 * SECOND;
    traffic->stop_ns = 7 * SECOND;
    traffic->phase_ns = 0;
    ck_that(simulate(bed)->of[SSK_OFFERED] == 500);
    bed->network.warmup_ns = 6 * SECOND;
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_OFFERED] == 100 && all[SSK_FRAMES] == 100 &&
            all[SSK_GOODPUT_BPS] == 100 * 1024 / 4.0);
    ck_near(all[SSK_DELAY_P95_S], FRAME_S, 1e-12);
}
END_TEST

START_TEST(on_off_and_traced_traffic_have_their_loads)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 1000);
    ssk_traffic *traffic = &add_flow(bed, 0, 1, SSK_TRAFFIC_ON_OFF, 200)->traffic;
    traffic->on_ns = SECOND / 50;
    traffic->off_ns = 3 * SECOND / 50;
    /* The share of time on has the variance 2 on^2 off^2 / ((on + off)^3 duration). */
    ck_near(simulate(bed)->of[SSK_OFFERED] / 200000, 0.25,
            4 * sqrt(2 * pow(0.02 * 0.06, 2) / pow(0.08, 3) / 1000));

    const ssk_offer offers[] = {{0, 10}, {0, 0}, {SECOND, 1000}, {2000 * SECOND, 1}};
    traffic->model = SSK_TRAFFIC_TRACE;
    traffic->trace = offers;
    traffic->trace_count = 4;
    ck_near(simulate(bed)->of[SSK_GOODPUT_BPS], 8 * (10 + 128 + 1000) / 1000.0, 1e-12);
}
END_TEST

/* With a ratio of 4 and a mean of 0 dBm, data symbols have 516/528 of that. */
START_TEST(stronger_pilots_take_their_power_from_the_data)
{
    testbed *bed = testbed_of(2, SSK_MAC_ALOHA, 0, 5);
    bed->radios->format.pilot_ratio = 4;
    bed->radios->fixed_mean_power = true;
    bed->network.path_loss.snr_db = 15;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    const double *mean = simulate(bed)->of;
    bed->radios->fixed_mean_power = false;
    bed->radios->tx_power_dbm = ssk_lin_to_db(516.0 / 528);
    bed->network.path_loss.snr_db += bed->radios->tx_power_dbm;
    const double *data = simulate(bed)->of;
    ck_that(mean[SSK_DELIVERED] == data[SSK_DELIVERED]);
    ck_near(mean[SSK_ENERGY_PER_BIT_J] / data[SSK_ENERGY_PER_BIT_J], 1, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, retries_deliver_one_less_the_power_of_the_per, 12, 5);
    add_long_loop(tests, aloha_follows_the_textbook, 8, 3);
    tcase_add_loop_test(tests, tdma_goodput_is_airtime_arithmetic, 0, 2);
    add_long_loop(tests, a_queue_has_the_delay_of_m_d_1, 2, 2);
    tcase_add_test(tests, a_queue_of_one_loses_what_erlang_says);
    tcase_add_test(tests, csma_alone_spends_its_mean_backoff);
    add_long_loop(tests, csma_collides_as_predicted, 2, 2);
    tcase_add_loop_test(tests, a_chain_delivers_the_product_of_its_links, 1, 5);
    tcase_add_test(tests, a_broadcast_has_a_fate_at_every_other_node);
    tcase_add_test(tests, duplicates_count_once_and_delivery_needs_no_acknowledgement);
    tcase_add_loop_test(tests, a_link_that_loses_everything_ends, 0, 4);
    tcase_add_test(tests, flows_start_stop_and_warm_up);
    tcase_add_test(tests, on_off_and_traced_traffic_have_their_loads);
    tcase_add_test(tests, stronger_pilots_take_their_power_from_the_data);
}
