/* Time division: each sender owns one slot of a repeating round. */
#include "mac/contention.h"

static int64_t confirm(ssk_contention *contention, int64_t now_ns, int64_t free_ns)
{
    (void)now_ns;
    const ssk_mac_config *mac = contention->mac;
    return ssk_next_slot_start(free_ns, (int64_t)mac->tdma_slots * mac->slot_ns,
                               (int64_t)mac->tdma_slot * mac->slot_ns);
}

static int64_t begin(ssk_contention *contention)
{
    return confirm(contention, contention->from_ns, contention->from_ns);
}

static double mean_attempt_ns(const ssk_mac_config *mac, size_t attempt, double exchange_ns)
{
    (void)attempt, (void)exchange_ns;
    return (double)mac->tdma_slots * (double)mac->slot_ns;
}

const ssk_mac_protocol ssk_mac_tdma = {.properties = {.slotted = true, .takes_turns = true},
                                       .begin = begin,
                                       .confirm = confirm,
                                       .mean_attempt_ns = mean_attempt_ns};
