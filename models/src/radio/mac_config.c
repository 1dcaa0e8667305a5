/* The settings of a MAC, and its slots and timeouts. */
#include <ssk/models/mac.h>

#include "rules.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/phy/format.h>

/* Keeps every sum of times far from overflow. */
#define LONGEST_NS 1000000000000

ssk_mac_config ssk_mac_defaults(void)
{
    return (ssk_mac_config){.type = SSK_MAC_CSMA,
                            .retries = 3,
                            .header_bytes = 8,
                            .ack_bytes = 4,
                            .turnaround_ns = 10000,
                            .backoff_min = 16,
                            .backoff_max = 1024,
                            .queue = 64,
                            .max_payload_bytes = 1500,
                            .max_delay_ns = 3336,
                            .tdma_slots = 1};
}

static bool is_time(int64_t ns)
{
    return ns >= 0 && ns <= LONGEST_NS;
}

ssk_status ssk_mac_check(const ssk_mac_config *mac, ssk_error *error)
{
    const ssk_rule rules[] = {
        {(unsigned)mac->type < SSK_MAC_TYPE_COUNT, "unknown MAC type"},
        {mac->retries <= SSK_MAX_RETRIES, "retries must be at most 1000"},
        {mac->ack_bytes >= 1 && mac->ack_bytes <= SSK_MAX_BYTES,
         "ack must be from 1 byte to 16 MiB"},
        {mac->max_payload_bytes >= 1 && mac->header_bytes < SSK_MAX_BYTES &&
             mac->max_payload_bytes <= SSK_MAX_BYTES - mac->header_bytes,
         "a payload must have at least 1 byte, and with its header at most 16 MiB"},
        {mac->backoff_min >= 1 && mac->backoff_min <= mac->backoff_max &&
             mac->backoff_max <= SSK_MAX_BACKOFF,
         "backoff needs 1 <= min <= max <= 1048576"},
        {mac->queue >= 1 && mac->queue <= SSK_MAX_QUEUE, "queue must be from 1 to 10000000"},
        {is_time(mac->turnaround_ns) && is_time(mac->slot_ns) && is_time(mac->ack_timeout_ns) &&
             is_time(mac->max_delay_ns),
         "the turnaround, slot, timeout and longest delay must be from 0 to 1000 s"},
        {mac->tdma_slot < mac->tdma_slots && mac->tdma_slots <= SSK_MAX_BACKOFF,
         "TDMA needs a slot below the number of slots, which is at most 1048576"},
    };
    return ssk_check_rules(rules, SSK_COUNT(rules), error);
}

static bool are_valid(const ssk_mac_extremes *longest)
{
    return is_time(longest->symbol_ns) && is_time(longest->hop_ns) && longest->frame_ns >= 0 &&
           longest->frame_ns <= SSK_NEVER_NS && longest->ack_ns >= 0 &&
           longest->ack_ns <= SSK_NEVER_NS;
}

ssk_status ssk_mac_complete(ssk_mac_config *mac, const ssk_mac_extremes *longest, ssk_error *error)
{
    SSK_TRY(ssk_mac_check(mac, error));
    if (!are_valid(longest)) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the longest symbol, frame, acknowledgement and hop must be from 0 to 1000 s");
    }
    const int64_t answer_ns = mac->retries ? mac->turnaround_ns + longest->ack_ns : 0;
    const int64_t exchange_ns = longest->frame_ns + answer_ns;
    const int64_t guarded_exchange_ns = exchange_ns + 2 * mac->max_delay_ns;
    if (guarded_exchange_ns > LONGEST_NS) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "the longest frame and its acknowledgement take %.4g s; the limit is 1000 s",
            ssk_ns_to_seconds(guarded_exchange_ns));
    }
    if (mac->ack_timeout_ns == 0) {
        mac->ack_timeout_ns = answer_ns + 2 * longest->hop_ns;
    }
    const bool slotted = ssk_mac_properties_of(mac).slotted;
    if (mac->slot_ns == 0) {
        const int64_t backoff_slot_ns = SSK_MAX(2 * mac->turnaround_ns, longest->symbol_ns);
        const int64_t slot_ns =
            ssk_mac_properties_of(mac).senses ? backoff_slot_ns : guarded_exchange_ns;
        mac->slot_ns = SSK_MAX(slot_ns, 1);
    } else if (slotted && mac->slot_ns < exchange_ns) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a slot of %.9g us cannot hold the longest frame%s: %.9g us",
                        (double)mac->slot_ns / 1e3, answer_ns ? " and its acknowledgement" : "",
                        (double)exchange_ns / 1e3);
    }
    /* What was filled in must be in range too. */
    return ssk_mac_check(mac, error);
}
