/* Pure and slotted ALOHA. A first attempt goes at once; a retry backs off. */
#include "radio/access.h"

static uint64_t window_of(const ssk_contention *wait)
{
    return ssk_access_window(wait->mac, wait->attempt - 1);
}

static int64_t begin_pure(ssk_contention *wait)
{
    const uint64_t span = wait->attempt ? window_of(wait) * (uint64_t)wait->mac->slot_ns : 1;
    return wait->from_ns + (int64_t)ssk_stream_below(&wait->stream, span);
}

static int64_t confirm_pure(ssk_contention *wait, int64_t now_ns, int64_t free_ns)
{
    (void)wait, (void)now_ns;
    return free_ns;
}

static int64_t confirm_slotted(ssk_contention *wait, int64_t now_ns, int64_t free_ns)
{
    (void)now_ns;
    return ssk_access_boundary(free_ns, wait->mac->slot_ns, 0);
}

static int64_t begin_slotted(ssk_contention *wait)
{
    const uint64_t slots = ssk_stream_below(&wait->stream, wait->attempt ? window_of(wait) : 1);
    return confirm_slotted(wait, wait->from_ns, wait->from_ns) +
           (int64_t)slots * wait->mac->slot_ns;
}

const ssk_access ssk_access_aloha = {false, begin_pure, confirm_pure};
const ssk_access ssk_access_slotted_aloha = {false, begin_slotted, confirm_slotted};
