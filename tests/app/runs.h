/* Scenarios for the program. */
#ifndef TEST_RUNS_H
#define TEST_RUNS_H

#include "support/test.h"

#define csv(...) table_parse(shell_ok(__VA_ARGS__))

/* Loses 0.144795 of its packets: see reference/packets.csv. */
#define LOSSY_LINK                                                                                 \
    "radio: {pilots: 1, block_symbols: frame}\n"                                                   \
    "channel: {path_loss: {model: fixed, em_n0: 20dB}}\n"                                          \
    "mac: {type: tdma, retries: 0, header: 0B}\n"                                                  \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: saturated}]\n"

#define STAR                                                                                       \
    "nodes: [{name: sink}, {name: s, count: 5, layout: {type: ring, radius: 40m}}]\n"              \
    "flows: [{from: s, to: sink, rate: 200/s}]\n"

/* The three tables of a folder, as one text. */
static inline const char *results_in(const char *folder)
{
    return shell_ok("cd '%s' && cat summary.csv flows.csv nodes.csv", folder);
}

#endif
