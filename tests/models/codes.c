/* What a code changes above the PHY: airtime, energy, slots, timeouts and routes. */
#include "models/networks.h"

/* 1024 bits fit one LDPC codeword of 1296 bits at 5/6, which adds 216 of parity. At 2 bits a symbol
 * that is 620 data symbols in two blocks, with 4 pilots each. */
#define DATA_SYMBOLS 628
/* 32 bits and 6 of tail, at 1/2, and 4 pilots. */
#define ACK_SYMBOLS 42

static testbed *coded_bed(size_t nodes, ssk_mac_type mac)
{
    testbed *bed = testbed_of(nodes, mac, 3, 1);
    for (size_t i = 0; i < SSK_COUNT(bed->radios); i++) {
        bed->radios[i].format.code = SSK_CODE_LDPC;
        bed->radios[i].format.code_rate = SSK_CODE_RATE_5_6;
    }
    return bed;
}

START_TEST(acknowledgements_use_conv_at_one_half_in_airtime_slots_and_energy)
{
    testbed *bed = coded_bed(2, SSK_MAC_TDMA);
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 100);
    ck_that(ssk_radio_airtime_ns(bed->radios, 128) == DATA_SYMBOLS * MICROSECOND);
    ck_that(ssk_radio_ack_airtime_between_ns(bed->radios, bed->radios, 4) ==
            ACK_SYMBOLS * MICROSECOND);

    ssk_plan *plan = plan_of(bed);
    const ssk_mac_config *mac = &ssk_plan_network(plan)->mac;
    ck_that(mac->ack_timeout_ns == mac->turnaround_ns + ACK_SYMBOLS * MICROSECOND);
    ck_that(mac->slot_ns == mac->ack_timeout_ns + DATA_SYMBOLS * MICROSECOND);
    ssk_plan_destroy(plan);

    /* Every acknowledgement comes in time. A symbol of 1 us at 1 mW takes 1 nJ. */
    const double *all = simulate(bed)->of;
    ck_that(all[SSK_DELIVERED] >= 99 && all[SSK_FRAMES] <= all[SSK_DELIVERED] + 1);
    ck_near(all[SSK_ENERGY_PER_BIT_J] / 1e-9 * 1024, DATA_SYMBOLS + ACK_SYMBOLS,
            DATA_SYMBOLS * (all[SSK_FRAMES] / all[SSK_DELIVERED] - 1) + 1e-6);
}
END_TEST

START_TEST(an_uncoded_radio_sends_uncoded_acknowledgements)
{
    const ssk_radio_config radio = ssk_radio_defaults();
    ck_that(ssk_radio_ack_airtime_between_ns(&radio, &radio, 4) == ssk_radio_airtime_ns(&radio, 4));
}
END_TEST

/* The ends hear each other at 12 dB, and the relay at 21 dB. Without a code, two hops need fewer
 * transmissions than one; with a code, one hop loses under a tenth of its frames. */
START_TEST(a_code_lets_a_route_skip_its_relay)
{
    testbed *bed = testbed_of(3, SSK_MAC_CSMA, 3, 1);
    bed->network.path_loss = ssk_network_defaults().path_loss;
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    const double distance_m = pow(10, (-NOISE_DBM - 40 - 12) / 30);
    bed->nodes[1].position.x = distance_m / 2;
    bed->nodes[2].position.x = distance_m;
    add_flow(bed, 0, 2, SSK_TRAFFIC_PERIODIC, 10);
    for (ssk_code code = SSK_CODE_NONE; code <= SSK_CODE_LDPC; code++) {
        bed->radios[0].format.code = code;
        ssk_plan *plan = plan_of(bed);
        size_t next = 0;
        ck_ok(ssk_plan_next_hop(plan, 0, 0, 0, 0, &next, &test_error));
        ck_that(next == (code == SSK_CODE_NONE ? 1 : 2));
        ssk_plan_destroy(plan);
    }
}
END_TEST

START_TEST(miesm_is_refused_before_the_run_where_it_lacks_a_senders_curves)
{
    testbed *bed = coded_bed(2, SSK_MAC_CSMA);
    add_flow(bed, 0, 1, SSK_TRAFFIC_PERIODIC, 100);
    bed->radios[0].format.code = SSK_CODE_LDPC;
    bed->radios[0].format.code_iterations = 5;
    bed->radios[1].fidelity = SSK_FIDELITY_MIESM;
    bed->nodes[1].radio = 1;
    ssk_plan *plan = NULL;
    ck_refused(ssk_plan_create(&bed->network, (ssk_seed){1, 0}, NULL, &plan, &test_error),
               "code_iterations of 20 only");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, acknowledgements_use_conv_at_one_half_in_airtime_slots_and_energy);
    tcase_add_test(tests, an_uncoded_radio_sends_uncoded_acknowledgements);
    tcase_add_test(tests, a_code_lets_a_route_skip_its_relay);
    tcase_add_test(tests, miesm_is_refused_before_the_run_where_it_lacks_a_senders_curves);
}
