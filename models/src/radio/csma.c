/* Carrier sense with collision avoidance. The backoff counts idle slots, and stands still while the
 * medium is busy. A signal can only delay the count, so it is enough to look back when it should
 * end. */
#include "radio/access.h"

/* Longer than the gap before an acknowledgement, so that none is cut off. */
static int64_t counting_from(const ssk_contention *wait)
{
    return wait->from_ns + wait->mac->turnaround_ns + 2 * wait->mac->slot_ns;
}

static int64_t end_of_count(const ssk_contention *wait)
{
    return counting_from(wait) + wait->slots * wait->mac->slot_ns;
}

static int64_t begin(ssk_contention *wait)
{
    wait->slots =
        (int64_t)ssk_stream_below(&wait->stream, ssk_access_window(wait->mac, wait->attempt));
    return end_of_count(wait);
}

static int64_t confirm(ssk_contention *wait, int64_t now_ns, int64_t free_ns)
{
    for (;;) {
        const int64_t busy_ns = ssk_listener_next(wait->listener, wait->from_ns, true);
        /* The radio's own acknowledgement counts from its very start; other signals only once
         * heard. */
        if (busy_ns > now_ns || (busy_ns == now_ns && free_ns == now_ns)) {
            return end_of_count(wait);
        }
        const int64_t counted = SSK_MAX(0, busy_ns - counting_from(wait)) / wait->mac->slot_ns;
        wait->slots -= SSK_MIN(counted, wait->slots);
        wait->from_ns = ssk_listener_next(wait->listener, busy_ns, false);
    }
}

const ssk_access ssk_access_csma = {true, begin, confirm};
