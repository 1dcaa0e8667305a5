/* Pure and slotted ALOHA. A first attempt goes at once; a retry backs off. */
#include "mac/contention.h"

static uint64_t retry_window(const ssk_contention *contention)
{
    return ssk_contention_window(contention->mac, contention->attempt - 1);
}

static int64_t begin_pure(ssk_contention *contention)
{
    const uint64_t span_ns =
        contention->attempt ? retry_window(contention) * (uint64_t)contention->mac->slot_ns : 1;
    return contention->from_ns + (int64_t)ssk_contention_draw(contention, span_ns);
}

static int64_t confirm_pure(ssk_contention *contention, int64_t now_ns, int64_t free_ns)
{
    (void)contention, (void)now_ns;
    return free_ns;
}

static int64_t confirm_slotted(ssk_contention *contention, int64_t now_ns, int64_t free_ns)
{
    (void)now_ns;
    return ssk_next_slot_start(free_ns, contention->mac->slot_ns, 0);
}

static int64_t begin_slotted(ssk_contention *contention)
{
    const uint64_t slots =
        ssk_contention_draw(contention, contention->attempt ? retry_window(contention) : 1);
    return confirm_slotted(contention, contention->from_ns, contention->from_ns) +
           (int64_t)slots * contention->mac->slot_ns;
}

static double mean_pure_ns(const ssk_mac_config *mac, size_t attempt, double exchange_ns)
{
    const double window = attempt ? (double)ssk_contention_window(mac, attempt - 1) : 0;
    return window / 2 * (double)mac->slot_ns + exchange_ns;
}

static double mean_slotted_ns(const ssk_mac_config *mac, size_t attempt, double exchange_ns)
{
    (void)exchange_ns;
    const double window = attempt ? (double)ssk_contention_window(mac, attempt - 1) : 1;
    return (window + 1) / 2 * (double)mac->slot_ns;
}

const ssk_mac_protocol ssk_mac_aloha = {
    .begin = begin_pure, .confirm = confirm_pure, .mean_attempt_ns = mean_pure_ns};

const ssk_mac_protocol ssk_mac_slotted_aloha = {.properties = {.slotted = true},
                                                .begin = begin_slotted,
                                                .confirm = confirm_slotted,
                                                .mean_attempt_ns = mean_slotted_ns};
