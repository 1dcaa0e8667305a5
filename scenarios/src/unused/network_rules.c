/* When a key outside `radio` has no effect. */
#include "unused/rules.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#define NO_ACKNOWLEDGEMENTS "no frame is acknowledged"

static const char *max_replications_unused(const ssk_key_scope *scope)
{
    return scope->usage->scenario->precision > 0 ? NULL : "no precision is given";
}

static const char *redraw_layout_unused(const ssk_key_scope *scope)
{
    return scope->usage->has_random_layout ? NULL : "no layout is random";
}

/* Routing */

static const char *routing_unused(const ssk_key_scope *scope)
{
    if (!scope->usage->routed && !scope->usage->ip) {
        return "every flow is a broadcast, or has its route in `via`";
    }
    return NULL;
}

static const char *route_update_unused(const ssk_key_scope *scope)
{
    if (scope->usage->ip) {
        return NULL;
    }
    if (!scope->usage->shortest_paths) {
        return "no flow is routed by shortest-path";
    }
    return scope->usage->moves ? NULL : "no node moves";
}

/* The channel */

bool ssk_signals_can_overlap(const ssk_usage *usage)
{
    /* An automatic slot has a guard time for the longest propagation delay. */
    const ssk_mac_config *mac = &usage->network->mac;
    const bool guarded_tdma = ssk_mac_properties_of(mac).takes_turns && mac->slot_ns == 0;
    return usage->transmitters > 1 && usage->active_nodes > 2 && !guarded_tdma;
}

static bool all_signals_are_counted(const ssk_network *network)
{
    bool counted =
        network->path_loss.model == SSK_PATH_LOSS_FIXED && network->path_loss.shadowing_db == 0;
    for (size_t i = 0; counted && i < network->radio_count; i++) {
        const ssk_radio_config *radio = &network->radios[i];
        counted = network->path_loss.snr_db >=
                  fmin(ssk_radio_lock_snr_db(radio, true), radio->sense_snr_db);
    }
    return counted;
}

/* The floor also sets the radios' range, for which the timeout of an acknowledgement allows. */
static const char *interference_floor_unused(const ssk_key_scope *scope)
{
    const ssk_network *network = scope->usage->network;
    const ssk_path_loss_model loss = network->path_loss.model;
    const bool has_range = loss != SSK_PATH_LOSS_FIXED && loss != SSK_PATH_LOSS_TABLE;
    if (all_signals_are_counted(network)) {
        return "every signal has the same SNR, which reaches lock_snr or sense_snr";
    }
    if (ssk_signals_can_overlap(scope->usage) || (has_range && scope->usage->acknowledged)) {
        return NULL;
    }
    return "no two signals can meet at a receiver";
}

static const char *one_tx_antenna(const ssk_key_scope *scope)
{
    return scope->usage->several_tx_antennas ? NULL : "every transmitter has one antenna";
}

static const char *one_rx_antenna(const ssk_key_scope *scope)
{
    return scope->usage->several_rx_antennas ? NULL : "every receiver has one antenna";
}

static const char *no_line_of_sight(const ssk_key_scope *scope)
{
    return scope->usage->network->fading.rice_k > 0 ? NULL : "rice_k is 0";
}

static const char *no_array_phases(const ssk_key_scope *scope)
{
    const ssk_fading *fading = &scope->usage->network->fading;
    if (fading->los_phases_deg.values) {
        return "los_phases is given";
    }
    return no_line_of_sight(scope);
}

/* Turning the phase of one antenna's paths leaves the law of uncorrelated scatter as it is. So the
 * ABEP stays the same, unless the detector compares the phases of transmit antennas. */
static bool abep_ignores_tx_phases(const ssk_usage *usage)
{
    const ssk_fading *fading = &usage->network->fading;
    const bool correlated = fading->rho_tx != 0 || fading->tx_correlation.values;
    return !usage->draws_channels && !usage->detects_tx_phase && !correlated;
}

static bool abep_ignores_rx_phases(const ssk_usage *usage)
{
    const ssk_fading *fading = &usage->network->fading;
    const bool correlated = fading->rho_rx != 0 || fading->rx_correlation.values;
    return !usage->draws_channels && !correlated;
}

#define ABEP_IGNORES_PHASES "fidelity is abep, and the ABEP does not depend on these phases"

static const char *los_phases_unused(const ssk_key_scope *scope)
{
    if (abep_ignores_tx_phases(scope->usage) && abep_ignores_rx_phases(scope->usage)) {
        return ABEP_IGNORES_PHASES;
    }
    return no_line_of_sight(scope);
}

static const char *departure_angle_unused(const ssk_key_scope *scope)
{
    if (abep_ignores_tx_phases(scope->usage)) {
        return ABEP_IGNORES_PHASES;
    }
    return one_tx_antenna(scope) ? one_tx_antenna(scope) : no_array_phases(scope);
}

static const char *arrival_angle_unused(const ssk_key_scope *scope)
{
    if (abep_ignores_rx_phases(scope->usage)) {
        return ABEP_IGNORES_PHASES;
    }
    return one_rx_antenna(scope) ? one_rx_antenna(scope) : no_array_phases(scope);
}

/* Positions give both angles, so they count if either does. */
static const char *angles_unused(const ssk_key_scope *scope)
{
    return departure_angle_unused(scope) ? arrival_angle_unused(scope) : NULL;
}

static const char *orientation_unused(const ssk_key_scope *scope)
{
    if (scope->usage->network->fading.angles != SSK_ANGLES_GEOMETRY) {
        return "only rician fading with angles: geometry takes angles from the nodes";
    }
    return angles_unused(scope);
}

/* The phase of path (r, t) is 2 pi spacing (r sin(arrival) + t sin(departure)). */
static const char *antenna_spacing_unused(const ssk_key_scope *scope)
{
    const ssk_fading *fading = &scope->usage->network->fading;
    if (fading->angles == SSK_ANGLES_GEOMETRY) {
        return angles_unused(scope);
    }
    if ((fading->departure_deg != 0 && !departure_angle_unused(scope)) ||
        (fading->arrival_deg != 0 && !arrival_angle_unused(scope))) {
        return NULL;
    }
    return "it only scales the phases from departure_angle and arrival_angle, and there are none";
}

static const char *axes_unused(const ssk_key_scope *scope)
{
    return scope->usage->network->fading.channels.values ? NULL : "there are no channels";
}

static const char *normalize_unused(const ssk_key_scope *scope)
{
    const ssk_fading *fading = &scope->usage->network->fading;
    if (!fading->channels.values && !fading->path_powers.values) {
        return "there are no channels or path_powers to scale";
    }
    return NULL;
}

static const char *doppler_unused(const ssk_key_scope *scope)
{
    return scope->usage->draws_channels ? NULL : "fidelity is abep";
}

static const char *ambient_speed_unused(const ssk_key_scope *scope)
{
    if (scope->usage->network->doppler_hz != SSK_DOPPLER_FROM_SPEED) {
        return "doppler does not follow the speed";
    }
    return doppler_unused(scope);
}

/* The MAC */

static const char *retries_unused(const ssk_key_scope *scope)
{
    return scope->usage->unicast ? NULL : "every flow is a broadcast";
}

static const char *ack_unused(const ssk_key_scope *scope)
{
    return scope->usage->acknowledged ? NULL : NO_ACKNOWLEDGEMENTS;
}

static const char *turnaround_unused(const ssk_key_scope *scope)
{
    if (!ssk_mac_properties_of(&scope->usage->network->mac).senses && !scope->usage->acknowledged) {
        return NO_ACKNOWLEDGEMENTS ", and no carrier is sensed";
    }
    return NULL;
}

static const char *backoff_unused(const ssk_key_scope *scope)
{
    const ssk_mac_properties mac = ssk_mac_properties_of(&scope->usage->network->mac);
    if (!mac.senses && !mac.takes_turns && !scope->usage->acknowledged) {
        return "ALOHA backs off only before a retry, and " NO_ACKNOWLEDGEMENTS;
    }
    return NULL;
}

/* Pure ALOHA has slots only as the unit of its backoff. */
static const char *slot_unused(const ssk_key_scope *scope)
{
    return ssk_mac_properties_of(&scope->usage->network->mac).slotted ? NULL
                                                                      : backoff_unused(scope);
}

/* CSMA doubles its window on each retry; ALOHA's first retry has the smallest one. The default
 * counts too, as taking the key out must change nothing. */
static const char *backoff_max_unused(const ssk_key_scope *scope)
{
    const ssk_mac_config *mac = &scope->usage->network->mac;
    size_t doublings = 0;
    if (scope->usage->acknowledged) {
        doublings = ssk_mac_properties_of(mac).senses ? mac->retries : mac->retries - 1;
    }
    const uint64_t widest = (uint64_t)mac->backoff_min << SSK_MIN(doublings, 32);
    if (doublings == 0 || (widest < mac->backoff_max && widest <= ssk_mac_defaults().backoff_max)) {
        return "there are too few retries for the window to double up to it";
    }
    return NULL;
}

static const char *queue_unused(const ssk_key_scope *scope)
{
    return scope->usage->queued ? NULL : "every flow is saturated, and makes one hop";
}

/* Entries of `nodes` and `flows` */

static const char *spacing_unused(const ssk_key_scope *scope)
{
    return scope->node_count > 1 ? NULL : "the group has one node";
}

static const char *row_spacing_unused(const ssk_key_scope *scope)
{
    const bool one_row = scope->nodes[scope->node_count - 1].position.y == scope->nodes->position.y;
    return one_row ? "the grid has one row" : NULL;
}

static const char *size_unused(const ssk_key_scope *scope)
{
    const ssk_traffic *traffic = scope->traffic;
    if (traffic->model != SSK_TRAFFIC_TRACE) {
        return NULL;
    }
    for (size_t i = 0; i < traffic->trace_count; i++) {
        if (traffic->trace[i].bytes == 0) {
            return NULL;
        }
    }
    return "the trace gives every packet's size";
}

static const char *stop_unused(const ssk_key_scope *scope)
{
    const int64_t stop_ns = scope->traffic->stop_ns;
    if (stop_ns != SSK_NEVER_NS && stop_ns > scope->usage->network->duration_ns) {
        return "the run ends before it";
    }
    return NULL;
}

static const char *on_unused(const ssk_key_scope *scope)
{
    return scope->traffic->off_ns > 0 ? NULL : "off is 0";
}

static const char *pilots_per_link_unused(const ssk_key_scope *scope)
{
    if (!scope->usage->unicast && !scope->usage->ip) {
        return "a broadcast has no link of its own";
    }
    const ssk_network *network = scope->usage->network;
    for (size_t i = 0; i < network->radio_count; i++) {
        if (ssk_format_pilots_sent(&network->radios[i].format) > 0 ||
            network->radios[i].mode_count > 1) {
            return NULL;
        }
    }
    return "no radio has pilots to choose from";
}

const ssk_unused_rule ssk_network_rules[] = {
    {"max_replications", max_replications_unused, 0},
    {"routing", routing_unused, 0},
    {"route_update", route_update_unused, 0},
    {"channel.interference_floor", interference_floor_unused, 0},
    {"channel.fading.rho_tx", one_tx_antenna, 0},
    {"channel.fading.rho_rx", one_rx_antenna, 0},
    {"channel.fading.tx_correlation", one_tx_antenna, 0},
    {"channel.fading.rx_correlation", one_rx_antenna, 0},
    {"channel.fading.los_phases", los_phases_unused, 0},
    {"channel.fading.angles", angles_unused, 0},
    {"channel.fading.departure_angle", departure_angle_unused, 0},
    {"channel.fading.arrival_angle", arrival_angle_unused, 0},
    {"channel.fading.antenna_spacing", antenna_spacing_unused, 0},
    {"channel.fading.axes", axes_unused, 0},
    {"channel.fading.normalize", normalize_unused, 0},
    {"channel.fading.doppler", doppler_unused, 0},
    {"channel.fading.ambient_speed", ambient_speed_unused, 0},
    {"redraw_layout", redraw_layout_unused, 0},
    {"pilots_per_link", pilots_per_link_unused, 0},
    {"mac.retries", retries_unused, 0},
    {"mac.ack", ack_unused, 0},
    {"mac.turnaround", turnaround_unused, 0},
    {"mac.slot", slot_unused, 0},
    {"mac.backoff.min", backoff_unused, 0},
    {"mac.backoff.max", backoff_max_unused, 0},
    {"mac.queue", queue_unused, 0},
    {"nodes.orientation", orientation_unused, 0},
    {"nodes.layout.spacing", spacing_unused, 0},
    {"nodes.layout.row_spacing", row_spacing_unused, 0},
    {"flows.size", size_unused, 0},
    {"flows.stop", stop_unused, 0},
    {"flows.on", on_unused, 0},
    {0},
};
