/* A periodic link that loses nothing, and its consumed energy by hand. Every engine must give that.
 */
#ifndef TEST_PERIODIC_LINK_H
#define TEST_PERIODIC_LINK_H

#include "support/test.h"

/* GSM(4,2) with QPSK carries 6 bits a symbol on two chains. So a frame of 120 bytes has 12 pilots
 * and 160 symbols, and an acknowledgement 12 and 6. After the warm-up there are 100 of each, at 10
 * mW. Under ALOHA the sender is awake until the acknowledgement has ended. */
static inline void expect_energy_by_hand(const char *options, bool sleeps, int header_bytes)
{
    write_file(
        "periodic.yaml",
        text_of(
            "duration: 1.1s\nwarmup: 100ms\n"
            "radio: {scheme: gsm, nr: 3, tx_power: 10dBm, power: {base: 40mW, sleep: %s}}\n"
            "channel: {path_loss: {model: fixed, snr: 80dB}}\n"
            "mac: {type: aloha, header: %dB}\n"
            "nodes: [{name: a}, {name: b}]\n"
            "flows: [{from: a, to: b, traffic: periodic, rate: 100/s, phase: 1ms, size: 80B}]\n",
            sleeps ? "1mW" : "none", header_bytes));
    const table summary =
        table_parse(shell_ok("ssksim run periodic.yaml --out energy --format csv %s", options));
    const table nodes = table_read("energy/nodes.csv");
    const double sending_s[2] = {100 * 172e-6, 100 * 18e-6};
    const double awake_s[2] = {sleeps ? 100 * (172e-6 + 10e-6 + 18e-6) : 1, 1};
    double total_j = 0;
    for (size_t node = 0; node < 2; node++) {
        const double joules = 0.040 * awake_s[node] + 0.001 * (1 - awake_s[node]) +
                              (2 * 0.048 + 0.010 / 0.35) * sending_s[node] +
                              3 * 0.062 * (awake_s[node] - sending_s[node]);
        ck_near(table_number(&nodes, node, "consumed_energy_j"), joules, 1e-9 * joules);
        total_j += joules;
    }
    const double per_bit_j = total_j / (100 * 8 * 80);
    ck_near(table_number(&summary, 0, "consumed_energy_per_bit_j"), per_bit_j, 1e-9 * per_bit_j);
    ck_near(table_number(&summary, 0, "amplifier_energy_share"), 0.010 / 0.35 * 0.019 / total_j,
            1e-9);
    ck_near(table_number(&summary, 0, "tx_chain_energy_share"), 2 * 0.048 * 0.019 / total_j, 1e-9);
}

#endif
