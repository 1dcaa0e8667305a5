/* What makes a network's description valid. */
#include "plan/state.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

const char *const ssk_routing_names[] = {"direct", "shortest-path", NULL};

ssk_network ssk_network_defaults(void)
{
    return (ssk_network){.path_loss = ssk_path_loss_defaults(),
                         .fading = ssk_fading_defaults(),
                         .doppler_hz = SSK_NO_DOPPLER,
                         .floor_snr_db = -20,
                         .mac = ssk_mac_defaults(),
                         .route_update_ns = 1000000000};
}

static ssk_status check_settings(const ssk_network *network, ssk_error *error)
{
    const ssk_path_loss *loss = &network->path_loss;
    const struct {
        bool holds;
        const char *fault;
    } rules[] = {
        {network->duration_ns > 0 && ssk_ns_to_seconds(network->duration_ns) <= SSK_MAX_DURATION_S,
         "duration must be above 0, and at most 1e9 s"},
        {network->warmup_ns >= 0 && network->warmup_ns < network->duration_ns,
         "warmup must be shorter than duration"},
        {network->node_count >= 1 && network->node_count <= SSK_MAX_NODES &&
             network->flow_count <= SSK_MAX_FLOWS,
         "a network has 1 to 1000000 nodes, and at most 2000000 flows"},
        {network->radio_count >= 1 && network->radio_count <= SSK_MAX_RADIOS,
         "a network has 1 to 1024 different radios"},
        {(unsigned)network->routing <= SSK_ROUTING_SHORTEST_PATH && network->route_update_ns > 0,
         "routing needs a known kind, and an update period above 0"},
        {(unsigned)loss->model <= SSK_PATH_LOSS_TABLE && loss->exponent >= 0 &&
             loss->reference_distance_m > 0 && loss->shadowing_db >= 0 &&
             loss->shadowing_db <= 50 && fabs(loss->snr_db) <= 300 &&
             fabs(loss->reference_loss_db) <= 1000 &&
             isfinite(loss->exponent + loss->antenna_height_m),
         "a setting of the path loss is out of range"},
        {!isnan(network->floor_snr_db), "the interference floor is not a number"},
        {network->doppler_hz >= 0 || network->doppler_hz == SSK_NO_DOPPLER ||
             network->doppler_hz == SSK_DOPPLER_FROM_SPEED,
         "doppler cannot be negative"},
    };
    for (size_t i = 0; i < SSK_COUNT(rules); i++) {
        if (!rules[i].holds) {
            return SSK_FAIL(error, SSK_INVALID, "%s", rules[i].fault);
        }
    }
    return ssk_mac_check(&network->mac, error);
}

static ssk_status check_flow(const ssk_network *network, const ssk_flow *flow, ssk_error *error)
{
    const size_t nodes = network->node_count;
    if (flow->from >= nodes ||
        (flow->to == SSK_EVERYONE ? nodes < 2 || flow->via : flow->to >= nodes)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a flow needs two of the network's nodes, and a broadcast takes no route");
    }
    if (flow->via_count > 0 && !flow->via) {
        return SSK_FAIL(error, SSK_INVALID, "a flow counts relays, but lists none");
    }
    size_t before = flow->from;
    for (size_t i = 0; i <= flow->via_count; i++) {
        const size_t next = i < flow->via_count ? flow->via[i] : flow->to;
        if (i < flow->via_count && (next >= nodes || next == flow->to || next == flow->from)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "a relay of the flow from \"%s\" is one of its ends, or no node",
                            network->nodes[flow->from].name);
        }
        if (next == before) {
            return SSK_FAIL(error, SSK_INVALID, "\"%s\" cannot send to itself",
                            network->nodes[next].name);
        }
        before = next;
    }
    return ssk_traffic_check(&flow->traffic, error);
}

ssk_status ssk_plan_check_network(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    SSK_TRY(check_settings(network, error));
    for (const ssk_radio_config *radio = network->radios;
         radio < network->radios + network->radio_count; radio++) {
        SSK_TRY(ssk_radio_check(radio, error));
        if (radio->symbol_rate_hz != network->radios->symbol_rate_hz ||
            radio->frequency_hz != network->radios->frequency_hz) {
            return SSK_FAIL(error, SSK_INVALID,
                            "all nodes must share one frequency and symbol rate");
        }
    }
    for (const ssk_node *node = network->nodes; node < network->nodes + network->node_count;
         node++) {
        const ssk_point at = node->position;
        if (!node->name || node->radio >= network->radio_count ||
            !(fabs(at.x) + fabs(at.y) + fabs(at.z) <= 3 * SSK_MAX_COORDINATE_M)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "a node needs a name, a radio and a position within %g m",
                            SSK_MAX_COORDINATE_M);
        }
        if (network->path_loss.model == SSK_PATH_LOSS_TWO_RAY &&
            at.z + network->path_loss.antenna_height_m <= 0) {
            return SSK_FAIL(error, SSK_INVALID,
                            "two-ray loss needs the antenna of \"%s\" above the ground",
                            node->name);
        }
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(check_flow(network, &network->flows[i], error));
    }
    return SSK_OK;
}

static ssk_status check_doppler(const ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    if (network->doppler_hz == SSK_NO_DOPPLER) {
        return SSK_OK;
    }
    const double highest =
        network->doppler_hz >= 0
            ? network->doppler_hz
            : 2 * plan->top_speed * network->radios->frequency_hz / SSK_LIGHT_M_PER_S;
    if (highest / network->radios->symbol_rate_hz > SSK_MAX_DOPPLER) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "a doppler of %.4g Hz is above %g of the symbol rate, so the channel would change "
            "within a symbol",
            highest, SSK_MAX_DOPPLER);
    }
    return ssk_fading_check_doppler(&network->fading, error);
}

ssk_status ssk_plan_check_links(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    SSK_TRY(check_doppler(plan, error));
    for (size_t from = 0; from < network->radio_count; from++) {
        const ssk_kind *sender = &plan->kinds[from];
        const size_t data =
            sender->largest_bytes ? sender->largest_bytes + network->mac.header_bytes : 0;
        const size_t bytes = SSK_MAX(
            data, network->mac.retries && sender->acknowledges ? network->mac.ack_bytes : 0);
        for (size_t to = 0; to < network->radio_count && bytes > 0; to++) {
            if (plan->kinds[to].owns_link) {
                SSK_TRY(ssk_plan_poll(plan, error));
                SSK_TRY(ssk_link_prepare(plan->kinds[to].link, &network->radios[from].format, bytes,
                                         error));
            }
        }
    }
    return SSK_OK;
}
