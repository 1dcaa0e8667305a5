/* A message over one radio hop. A frame that the MAC gives up on goes back to it, until the link
 * itself has lost it too often. Attempts that other signals spoilt say nothing of the link. */
#include "leg.h"

#include "state.h"

#include <ssk/core/array.h>

/* A frame that contention alone has spoilt so often is jammed, and its sender would never stop. */
#define MOST_CONTENDED_ATTEMPTS 10000

static size_t frame_bytes(const ssk_sg_plugin *plugin, const ssk_sg_leg_state *leg)
{
    return (size_t)SSK_MIN(leg->bytes - leg->radio.acknowledged,
                           plugin->setup.config.network.mac.max_payload_bytes);
}

uint64_t ssk_sg_radio_leg_awaits(const ssk_sg_plugin *plugin, const ssk_sg_leg_state *leg)
{
    if (leg->radio.is_in_mac || leg->failed || leg->passed == leg->bytes) {
        return 0;
    }
    return leg->radio.acknowledged + frame_bytes(plugin, leg);
}

void ssk_sg_radio_leg_send(ssk_sg_plugin *plugin, ssk_sg_leg_state *leg, uint64_t new_tag)
{
    ssk_sg_radio_leg *radio = &leg->radio;
    radio->tag = radio->tag ? radio->tag : new_tag;
    radio->is_in_mac = true;
    const ssk_packet packet = {
        .to = ssk_plan_address(plugin->plan, ssk_sg_node(&plugin->setup, leg->route.to)),
        .bytes = frame_bytes(plugin, leg),
        .tag = radio->tag,
        .reserved = true,
        .earlier_attempts = (uint16_t)SSK_MIN(radio->attempts, UINT16_MAX)};
    ssk_sg_send(plugin, ssk_sg_node(&plugin->setup, leg->route.from), &packet);
}

static bool is_lost_to_other_signals(const ssk_frame *frame, ssk_verdict verdict)
{
    switch (verdict) {
    case SSK_VERDICT_BIT_ERRORS:
        return frame->overlapped;
    case SSK_VERDICT_BUSY:
    case SSK_VERDICT_CAPTURED:
    case SSK_VERDICT_COLLISION:
    case SSK_VERDICT_TRANSMITTING:
        return true;
    default:
        return false;
    }
}

/* An attempt loses either its data frame or its acknowledgement, so it counts once at most. */
void ssk_sg_radio_leg_judge(ssk_sg_leg_state *leg, const ssk_frame *frame, ssk_verdict verdict)
{
    leg->radio.contended += is_lost_to_other_signals(frame, verdict);
}

/* A frame whose acknowledgement is lost may arrive twice. The last one needs no acknowledgement. */
void ssk_sg_radio_leg_deliver(const ssk_sg_plugin *plugin, ssk_sg_leg_state *leg)
{
    leg->passed = leg->radio.acknowledged + frame_bytes(plugin, leg);
}

void ssk_sg_radio_leg_depart(const ssk_sg_plugin *plugin, ssk_sg_leg_state *leg,
                             ssk_departure departure)
{
    const ssk_simgrid_config *config = &plugin->setup.config;
    ssk_sg_radio_leg *radio = &leg->radio;
    if (departure == SSK_DEPARTURE_ACKNOWLEDGED || leg->passed == leg->bytes) {
        *radio = (ssk_sg_radio_leg){.acknowledged = leg->passed};
        return;
    }
    const size_t attempts_per_send = config->network.mac.retries + 1;
    radio->is_in_mac = false;
    radio->attempts += attempts_per_send;
    const size_t lost_by_link = radio->attempts - SSK_MIN(radio->contended, radio->attempts);
    leg->failed = departure != SSK_DEPARTURE_GAVE_UP ||
                  lost_by_link / attempts_per_send > config->resends ||
                  radio->contended >= MOST_CONTENDED_ATTEMPTS;
}
