/* Time division: each sender owns one slot of a repeating round. */
#include "radio/access.h"

static int64_t confirm(ssk_contention *wait, int64_t now_ns, int64_t free_ns)
{
    (void)now_ns;
    const ssk_mac_config *mac = wait->mac;
    return ssk_access_boundary(free_ns, (int64_t)mac->tdma_slots * mac->slot_ns,
                               (int64_t)mac->tdma_slot * mac->slot_ns);
}

static int64_t begin(ssk_contention *wait)
{
    return confirm(wait, wait->from_ns, wait->from_ns);
}

const ssk_access ssk_access_tdma = {false, begin, confirm};
