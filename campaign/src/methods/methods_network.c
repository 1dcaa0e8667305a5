/* The phrases of the methods that describe the network, its traffic and its channel. */
#include "methods/methods_topics.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

#include <math.h>

static const char *as_time(int64_t time_ns, char *buffer)
{
    return with_unit(ssk_ns_to_seconds(time_ns), "s", buffer);
}

static void note_path_loss(shared_settings *settings, const ssk_path_loss *loss)
{
    if (loss->model == SSK_PATH_LOSS_LOG_DISTANCE) {
        topic_say(settings, PATH_LOSS, "log-distance path loss (exponent %g, and %.5g dB at %g m)",
                  loss->exponent, loss->reference_loss_db, loss->reference_distance_m);
    } else if (loss->model == SSK_PATH_LOSS_FIXED) {
        topic_say(settings, PATH_LOSS, "a mean Es/N0 of %.4g dB per receive antenna on every link",
                  loss->snr_db);
    } else if (loss->model == SSK_PATH_LOSS_TABLE) {
        topic_say(settings, PATH_LOSS, "path losses from a table");
    } else {
        topic_say(settings, PATH_LOSS, "%s path loss",
                  loss->model == SSK_PATH_LOSS_FRIIS ? "free-space" : "two-ray");
    }
}

static void note_line_of_sight(shared_settings *settings, const ssk_fading *fading)
{
    if (fading->model != SSK_FADING_RICIAN) {
        topic_omit(settings, ANGLES);
    } else if (fading->angles == SSK_ANGLES_GEOMETRY) {
        topic_say(settings, ANGLES, "a line of sight whose angles follow the nodes' positions");
    } else if (fading->los_phases_deg.values) {
        topic_say(settings, ANGLES, "a line of sight with given phases");
    } else {
        topic_say(
            settings, ANGLES,
            "a line of sight that leaves at %g and arrives at %g degrees from broadside on every "
            "link",
            fading->departure_deg, fading->arrival_deg);
    }
}

static void note_fading(shared_settings *settings, const ssk_fading *fading)
{
    note_line_of_sight(settings, fading);
    if (fading->model == SSK_FADING_RICIAN) {
        topic_say(settings, FADING, "flat Rician fading with K = %g", fading->rice_k);
    } else if (fading->model == SSK_FADING_NAKAGAMI) {
        topic_say(settings, FADING, "flat Nakagami fading with m = %g", fading->nakagami_m);
    } else if (fading->model == SSK_FADING_RAYLEIGH) {
        topic_say(settings, FADING, "flat Rayleigh fading");
    } else {
        topic_say(settings, FADING,
                  fading->model == SSK_FADING_NONE ? "no fading" : "fading from given samples");
    }
    if (fading->tx_correlation.values || fading->rx_correlation.values) {
        topic_say(settings, CORRELATION, "given correlations between the antennas");
    } else if (fading->rho_tx != 0 || fading->rho_rx != 0) {
        topic_say(settings, CORRELATION,
                  "correlations of %g and %g between neighbouring transmit and receive antennas",
                  fading->rho_tx, fading->rho_rx);
    } else {
        topic_omit(settings, CORRELATION);
    }
}

static void note_sources(shared_settings *settings, const ssk_traffic *traffic)
{
    char times[2][ROUNDED_SIZE];
    if (traffic->model == SSK_TRAFFIC_SATURATED || traffic->model == SSK_TRAFFIC_TRACE) {
        topic_say(settings, TRAFFIC,
                  traffic->model == SSK_TRAFFIC_TRACE ? "traffic from traces"
                                                      : "saturated sources");
    } else if (traffic->model == SSK_TRAFFIC_ON_OFF) {
        topic_say(
            settings, TRAFFIC,
            "on-off sources of %g packets a second while on (on for %s and off for %s on average)",
            traffic->rate_hz, as_time(traffic->on_ns, times[0]),
            as_time(traffic->off_ns, times[1]));
    } else {
        topic_say(settings, TRAFFIC, "%s sources of %g packets a second",
                  traffic->model == SSK_TRAFFIC_POISSON ? "Poisson"
                                                        : ssk_traffic_names[traffic->model],
                  traffic->rate_hz);
    }
}

static void note_traffic(shared_settings *settings, const ssk_traffic *traffic, int64_t duration_ns)
{
    char times[2][ROUNDED_SIZE];
    note_sources(settings, traffic);
    topic_say_if(settings, ACTIVE_TIME, traffic->start_ns > 0 || traffic->stop_ns < duration_ns,
                 "traffic only from %s to %s", as_time(traffic->start_ns, times[0]),
                 as_time(SSK_MIN(traffic->stop_ns, duration_ns), times[1]));
    topic_say_if(settings, PAYLOAD, traffic->model != SSK_TRAFFIC_TRACE, "payloads of %zu bytes",
                 traffic->bytes);
}

/* A broadcast takes one hop and one attempt, whatever the MAC and the routing are set to. */
static void note_delivery(shared_settings *settings, const ssk_scenario *scenario,
                          const ssk_flow *flow, bool has_relays)
{
    static const char *const transports[] = {"", " under UDP", " under TCP"};
    static const char *const protocols[] = {NULL, "routing by AODV", "routing by OLSR"};
    const ssk_network *network = &scenario->network;
    const bool is_broadcast = flow->to == SSK_EVERYONE;
    if (network->mac.retries == 0 || is_broadcast) {
        topic_say(settings, RETRIES, "no acknowledgements");
    } else {
        topic_say(settings, RETRIES, "up to %zu attempts per hop", network->mac.retries + 1);
    }
    const char *routing = has_relays ? "fixed routes" : "single hops";
    if (scenario->ns3.routing && !is_broadcast) {
        routing = protocols[scenario->ns3.routing];
    } else if (network->routing == SSK_ROUTING_SHORTEST_PATH && !flow->via && !is_broadcast) {
        routing = "routes with the fewest expected transmissions";
    }
    topic_say(settings, ROUTING, "%s%s", routing, transports[scenario->ns3.transport]);
}

static void note_network(shared_settings *settings, const ssk_scenario *scenario)
{
    static const char *const macs[] = {"ALOHA", "slotted ALOHA", "CSMA/CA", "TDMA"};
    const ssk_network *network = &scenario->network;
    size_t moving = 0;
    bool has_relays = false;
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_mobility *mobility = network->nodes[i].mobility;
        moving += mobility && mobility->model != SSK_MOBILITY_STATIC;
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        has_relays |= network->flows[i].via_count > 0;
    }
    topic_say(settings, NODES, "%zu nodes, %zu flow%s", network->node_count, network->flow_count,
              plural(network->flow_count));
    for (size_t i = 0; i < network->flow_count; i++) {
        note_traffic(settings, &network->flows[i].traffic, network->duration_ns);
        note_delivery(settings, scenario, &network->flows[i], has_relays);
    }
    topic_say_if(settings, LAYOUT, ssk_network_redraws_layout(network),
                 "random positions that are drawn anew for each run");
    topic_say(settings, MAC, "%s", macs[network->mac.type]);
    topic_say_if(settings, MOTION, moving > 0, "%zu of its nodes in motion", moving);
}

ssk_status settings_note(shared_settings *settings, const ssk_scenario *scenario, ssk_error *error)
{
    const ssk_network *network = &scenario->network;
    char times[2][ROUNDED_SIZE];
    note_network(settings, scenario);
    for (size_t i = 0; i < network->radio_count; i++) {
        topics_note_radio(settings, &network->radios[i], network);
    }
    note_path_loss(settings, &network->path_loss);
    note_fading(settings, &network->fading);
    topic_say_if(
        settings, FLOOR,
        isfinite(network->floor_snr_db) && network->path_loss.model != SSK_PATH_LOSS_FIXED,
        "signals that are too weak to lock on to or sense and lie under %g dB mean SNR added "
        "to the noise by their mean sum",
        network->floor_snr_db);
    as_time(network->duration_ns, times[0]);
    if (network->warmup_ns > 0) {
        topic_say(settings, DURATION, "a length of %s (with a warm-up of %s)", times[0],
                  as_time(network->warmup_ns, times[1]));
    } else {
        topic_say(settings, DURATION, "a length of %s", times[0]);
    }
    return topics_note_tables(settings, scenario, error);
}
