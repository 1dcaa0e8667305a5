#include <ssk/models/energy_meter.h>

#include "plan/state.h"

#include <ssk/core/units.h>

/* The part of a span that lies between the warm-up and the end. */
static int64_t counted_ns(const ssk_network *network, int64_t from_ns, int64_t to_ns)
{
    return SSK_MAX(0, SSK_MIN(to_ns, network->duration_ns) - SSK_MAX(from_ns, network->warmup_ns));
}

void ssk_energy_meter_send(ssk_energy_meter *meter, const ssk_network *network,
                           const ssk_frame *frame, size_t rf_chains, double radiated_j)
{
    const int64_t ns = counted_ns(network, frame->sent_ns, frame->sent_ns + frame->airtime_ns);
    if (ns > 0) {
        meter->sending_ns += ns;
        meter->chain_ns += (double)rf_chains * (double)ns;
        meter->radiated_j += radiated_j * ((double)ns / (double)frame->airtime_ns);
        meter->frame_end_ns = frame->sent_ns + frame->airtime_ns;
        meter->frame_rf_chains = rf_chains;
        meter->frame_j_per_ns = radiated_j / (double)frame->airtime_ns;
    }
}

void ssk_energy_meter_enqueue(ssk_energy_meter *meter, int64_t now_ns)
{
    if (meter->queue_length++ == 0) {
        meter->queued_since_ns = SSK_MAX(now_ns, meter->queued_since_ns);
    }
}

/* A radio that goes off drops its queue at once, but stays awake to finish its frame. */
void ssk_energy_meter_dequeue(ssk_energy_meter *meter, const ssk_network *network, int64_t now_ns)
{
    if (meter->queue_length > 0 && --meter->queue_length == 0) {
        const int64_t awake_until_ns = SSK_MAX(now_ns, meter->frame_end_ns);
        meter->queued_ns += counted_ns(network, meter->queued_since_ns, awake_until_ns);
        meter->queued_since_ns = awake_until_ns;
    }
}

ssk_consumption ssk_energy_meter_read_at(const ssk_energy_meter *meter, const ssk_network *network,
                                         const ssk_radio_config *radio, int64_t now_ns,
                                         int64_t on_ns, bool must_listen)
{
    const ssk_power power = ssk_power_or_defaults(&radio->power);
    const int64_t unsent_ns = counted_ns(network, now_ns, meter->frame_end_ns);
    const int64_t sending_ns = meter->sending_ns - unsent_ns;
    const double chain_ns = meter->chain_ns - (double)meter->frame_rf_chains * (double)unsent_ns;
    const double radiated_j = meter->radiated_j - meter->frame_j_per_ns * (double)unsent_ns;
    int64_t awake_ns = on_ns;
    if (power.sleep_w != SSK_NO_SLEEP && !must_listen) {
        awake_ns = meter->queued_ns - counted_ns(network, now_ns, meter->queued_since_ns);
        if (meter->queue_length > 0) {
            awake_ns += counted_ns(network, meter->queued_since_ns, now_ns);
        }
    }
    awake_ns = SSK_MAX(awake_ns, sending_ns);
    const double asleep_s = ssk_ns_to_seconds(SSK_MAX(0, on_ns - awake_ns));
    const double listening_s = ssk_ns_to_seconds(awake_ns - sending_ns);
    ssk_consumption used = {.amplifier_j = radiated_j / power.amplifier_efficiency,
                            .tx_chains_j = power.tx_chain_w * chain_ns / 1e9,
                            .listening_j = power.rx_chain_w * (double)radio->nr * listening_s};
    used.total_j = used.amplifier_j + used.tx_chains_j + used.listening_j +
                   power.base_w * ssk_ns_to_seconds(awake_ns) + power.sleep_w * asleep_s;
    return used;
}

void ssk_energy_meter_note_leaving(ssk_energy_meter *meter, const ssk_plan *plan, size_t node,
                                   const ssk_frame *frame)
{
    const int64_t end_ns = frame->sent_ns + frame->airtime_ns;
    const ssk_absence *ahead = ssk_absence_ahead(&plan->nodes[node].presence, frame->sent_ns);
    if (ahead && ahead->from_ns < end_ns) {
        const int64_t from_ns = SSK_MAX(frame->sent_ns, plan->network.warmup_ns);
        const int64_t to_ns = SSK_MIN(end_ns, plan->network.duration_ns);
        meter->absent_sending_ns += counted_ns(&plan->network, from_ns, to_ns) -
                                    ssk_plan_present_ns(plan, node, from_ns, to_ns);
    }
}

ssk_consumption ssk_energy_meter_read(const ssk_energy_meter *meter, const ssk_plan *plan,
                                      size_t node)
{
    const ssk_network *network = &plan->network;
    const ssk_node_state *state = &plan->nodes[node];
    const int64_t present_ns =
        ssk_plan_present_ns(plan, node, network->warmup_ns, network->duration_ns);
    return ssk_energy_meter_read_at(meter, network, &network->radios[state->radio],
                                    network->duration_ns, present_ns + meter->absent_sending_ns,
                                    state->must_listen);
}

void ssk_consumption_report(const ssk_consumption *consumption, ssk_figures *figures)
{
    const double total_j = consumption->total_j > 0 ? consumption->total_j : NAN;
    figures->of[SSK_CONSUMED_ENERGY_J] = consumption->total_j;
    figures->of[SSK_CONSUMED_ENERGY_PER_BIT_J] =
        figures->bits > 0 ? consumption->total_j / figures->bits : NAN;
    figures->of[SSK_AMPLIFIER_ENERGY_SHARE] = consumption->amplifier_j / total_j;
    figures->of[SSK_TX_CHAIN_ENERGY_SHARE] = consumption->tx_chains_j / total_j;
    figures->of[SSK_LISTENING_ENERGY_SHARE] = consumption->listening_j / total_j;
}
