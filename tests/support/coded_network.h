/* A network with both codes, on which every engine must give the built-in one's results. It has
 * contention, routes, Doppler, acknowledgements, and a receiver that uses miesm. */
#ifndef TEST_CODED_NETWORK_H
#define TEST_CODED_NETWORK_H

#define CODED_NETWORK                                                                              \
    "routing: shortest-path\n"                                                                     \
    "radio: {code: ldpc, code_rate: 3/4, code_length: 648, sense_snr: 15dB}\n"                     \
    "channel: {fading: {doppler: 100Hz}}\n"                                                        \
    "nodes:\n"                                                                                     \
    "  - {name: sink}\n"                                                                           \
    "  - {name: s, count: 3, layout: {type: ring, radius: 60m}}\n"                                 \
    "  - {name: far, position: [125, 0], radio: {code: conv, code_rate: 5/6, fidelity: miesm}}\n"  \
    "flows: [{from: s, to: sink, rate: 60/s}, {from: far, to: sink, rate: 40/s, size: 40B}]\n"

#endif
