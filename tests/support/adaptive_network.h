/* A network with modes and sleep, on which every engine must give the built-in one's results. It
 * has both kinds of adaptation, contention, a relay, a moving node and an idle one. */
#ifndef TEST_ADAPTIVE_NETWORK_H
#define TEST_ADAPTIVE_NETWORK_H

#define ADAPTIVE_NETWORK                                                                           \
    "radio:\n"                                                                                     \
    "  adaptation: ideal\n"                                                                        \
    "  power: {sleep: 20uW}\n"                                                                     \
    "  modes:\n"                                                                                   \
    "    - {name: slow, scheme: tosd, code: conv}\n"                                               \
    "    - {name: medium, pilots: 4}\n"                                                            \
    "    - {name: fast, scheme: gsm, order: 4, pilots: 2}\n"                                       \
    "nodes:\n"                                                                                     \
    "  - {name: sink}\n"                                                                           \
    "  - {name: relay, position: [45, 0]}\n"                                                       \
    "  - {name: far, position: [120, 0], radio: {adaptation: minstrel}}\n"                         \
    "  - {name: walker, position: [10, 5], mobility: {model: velocity, velocity: [0, 20]}}\n"      \
    "  - {name: idle, position: [0, 30]}\n"                                                        \
    "flows:\n"                                                                                     \
    "  - {from: far, to: sink, via: [relay], rate: 150/s}\n"                                       \
    "  - {from: walker, to: sink, rate: 200/s}\n"

#endif
