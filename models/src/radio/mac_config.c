/* The settings of a MAC, and its slots and timeouts. */
#include <ssk/models/mac.h>

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/radio_queries.h>
#include <ssk/models/setting_tables.h>
#include <ssk/phy/format.h>

/* Keeps every sum of times far from overflow. */
#define LONGEST_NS 1000000000000

#define ROW(type, ...) SSK_TABLE_ROW(ssk_mac_config, __VA_ARGS__)

/* clang-format off */
static const ssk_setting backoff_settings[] = {SSK_BACKOFF_SETTINGS(ROW) {0}};

const ssk_setting ssk_mac_settings[] = {
    SSK_MAC_SETTINGS(ROW)
    {SECTION("backoff", backoff_settings, "Random wait"), .only = ~ONLY(SSK_MAC_TDMA),
     .needs = SSK_NEEDS_BACKOFF},
    SSK_QUEUE_SETTINGS(ROW)
    {0},
};

const ssk_setting ssk_planned_mac_settings[] = {SSK_PLANNED_MAC_SETTINGS(ROW) {0}};
/* clang-format on */

ssk_mac_config ssk_mac_defaults(void)
{
    ssk_mac_config mac = {0};
    ssk_settings_reset(ssk_mac_settings, &mac);
    ssk_settings_reset(ssk_planned_mac_settings, &mac);
    return mac;
}

ssk_status ssk_mac_check(const ssk_mac_config *mac, ssk_error *error)
{
    SSK_TRY(ssk_settings_check(ssk_mac_settings, "mac.", mac, error));
    SSK_TRY(ssk_settings_check(ssk_planned_mac_settings, "mac.", mac, error));
    if (mac->backoff_min > mac->backoff_max) {
        return SSK_FAIL_KEY(error, "mac.backoff", "the backoff's min is above max");
    }
    if (mac->max_payload_bytes + mac->header_bytes > SSK_MAX_BYTES) {
        return SSK_FAIL_KEY(error, "flows", "a payload with its header must have at most 16 MiB");
    }
    if (mac->tdma_slot >= mac->tdma_slots) {
        return SSK_FAIL_KEY(error, "mac.tdma_slot", "TDMA needs a slot below the number of slots");
    }
    return SSK_OK;
}

static bool is_time(int64_t ns)
{
    return ns >= 0 && ns <= LONGEST_NS;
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
        return SSK_FAIL_KEY(
            error, "radio",
            "the longest symbol, frame, acknowledgement and hop must be from 0 to 1000 s");
    }
    const int64_t answer_ns = mac->retries ? mac->turnaround_ns + longest->ack_ns : 0;
    const int64_t exchange_ns = longest->frame_ns + answer_ns;
    const int64_t guarded_exchange_ns = exchange_ns + 2 * mac->max_delay_ns;
    if (guarded_exchange_ns > LONGEST_NS) {
        return SSK_FAIL_KEY(
            error, "radio",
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
        return SSK_FAIL_KEY(error, "mac.slot",
                            "a slot of %.9g us cannot hold the longest frame%s: %.9g us",
                            (double)mac->slot_ns / 1e3, answer_ns ? " and its acknowledgement" : "",
                            (double)exchange_ns / 1e3);
    }
    /* What was filled in must be in range too. */
    return ssk_mac_check(mac, error);
}
