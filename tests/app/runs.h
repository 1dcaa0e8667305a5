/* Scenarios for the program. */
#ifndef TEST_RUNS_H
#define TEST_RUNS_H

#include "support/test.h"

#include <linux/capability.h>
#include <sys/prctl.h>

#define csv(...) table_parse(shell_ok(__VA_ARGS__))

/* Loses 0.144795 of its packets, each independently: see reference/packets.csv. */
#define LOSSY_LINK                                                                                 \
    "radio: {pilots: 1, block_symbols: frame}\n"                                                   \
    "channel: {path_loss: {model: fixed, em_n0: 20dB}, fading: {doppler: none}}\n"                 \
    "mac: {type: tdma, retries: 0, header: 0B}\n"                                                  \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: saturated}]\n"

/* Only collisions lose a frame, which lasts 4 us for each byte. */
#define CLEAN_LINKS                                                                                \
    "radio: {nr: 4, pilots: perfect, capture: false}\n"                                            \
    "channel: {path_loss: {model: fixed, snr: 80}, fading: {doppler: none}}\n"

/* Poisson packets for slots of 400 us. This is the slotted M/D/1 queue, whose mean delay at the
 * load r is 1 + 1 / (2 (1 - r)) slots (Bertsekas and Gallager, Data Networks, section 3.5). */
#define LOADED_QUEUE(rate)                                                                         \
    CLEAN_LINKS "mac: {type: tdma, retries: 0, header: 0, queue: 1000000}\n"                       \
                "nodes: [{name: k}, {name: s}]\n"                                                  \
                "flows: [{from: s, to: k, size: 100, rate: " rate "}]\n"
#define QUEUE_DELAY_S(rate) (400e-6 * (1 + 0.5 / (1 - 400e-6 * (rate))))

#define STAR                                                                                       \
    "nodes: [{name: sink}, {name: s, count: 5, layout: {type: ring, radius: 40m}}]\n"              \
    "flows: [{from: s, to: sink, rate: 200/s}]\n"

#define HOSTILE "</title></pre><img src=x id=planted>');DROP TABLE runs;--`touch x`"

/* The three tables of a folder, as one text. */
static inline const char *results_in(const char *folder)
{
    return shell_ok("cd '%s' && cat summary.csv flows.csv nodes.csv", folder);
}

/* A page of the manual, wherever its lines break. */
static inline const char *on_one_line(const char *path)
{
    return shell_ok("tr -s '\\n ' ' ' < '%s'", path);
}

#define RELEASE_0_1 SOURCE_DIR "/tests/compat/0.1"

/* The command must end with this status and these words, and print no result. */
static inline void expect_failure(int status, const char *words, const char *command)
{
    const shell_result result = shell("%s", command);
    test_expect(result.status == status && !*result.out && strstr(result.err, words), __FILE__,
                __LINE__, "`%s` ended with %d, not %d and \"%s\": %s", command, result.status,
                status, words, result.err);
}

/* From now on the commands of this test obey the permissions of files, even if they run as root. */
static inline void obey_permissions(void)
{
    prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
}

#endif
