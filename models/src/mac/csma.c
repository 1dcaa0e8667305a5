/* CSMA/CA, after the distributed coordination function of IEEE 802.11. The backoff counts idle
 * slots, and stands still while the medium is busy. A signal can only delay the count, so it is
 * enough to look back when it should end. */
#include "mac/contention.h"

static int64_t backoff_end_ns(const ssk_contention *contention)
{
    return contention->from_ns + ssk_backoff_ns(contention->mac, contention->slots);
}

static int64_t begin(ssk_contention *contention)
{
    contention->slots = (int64_t)ssk_contention_draw(
        contention, ssk_contention_window(contention->mac, contention->attempt));
    return backoff_end_ns(contention);
}

/* Steps through the busy periods since the wait began. Each freezes the count until it is over. */
static int64_t confirm(ssk_contention *contention, int64_t now_ns, int64_t free_ns)
{
    for (;;) {
        const int64_t busy_ns = ssk_cca_next_busy_ns(contention->signals, contention->from_ns);
        /* The radio's own acknowledgement counts from its very start; other signals only once
         * heard. */
        if (busy_ns > now_ns || (busy_ns == now_ns && free_ns == now_ns)) {
            return backoff_end_ns(contention);
        }
        const int64_t counting_ns =
            busy_ns - contention->from_ns - ssk_backoff_ns(contention->mac, 0);
        const int64_t idle_slots = counting_ns > 0 ? counting_ns / contention->mac->slot_ns : 0;
        contention->slots -= SSK_MIN(idle_slots, contention->slots);
        contention->from_ns = ssk_cca_next_idle_ns(contention->signals, busy_ns);
    }
}

/* The gap, the backoff, and the turnaround from sensing to sending. */
static double mean_attempt_ns(const ssk_mac_config *mac, size_t attempt, double exchange_ns)
{
    const double slots = 2 + (double)(ssk_contention_window(mac, attempt) - 1) / 2;
    return 2 * (double)mac->turnaround_ns + slots * (double)mac->slot_ns + exchange_ns;
}

const ssk_mac_protocol ssk_mac_csma = {.properties = {.senses = true},
                                       .begin = begin,
                                       .confirm = confirm,
                                       .mean_attempt_ns = mean_attempt_ns};
