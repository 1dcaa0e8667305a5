/* What makes a network's description valid. */
#include "plan/internal.h"

#include "radio/acknowledgement.h"
#include "rules.h"

#include <ssk/core/units.h>
#include <ssk/models/setting_tables.h>

static ssk_status check_lists(const ssk_network *network, ssk_error *error)
{
    const ssk_path_loss *loss = &network->path_loss;
    const ssk_rule rules[] = {
        {network->node_count >= 1 && network->node_count <= SSK_MAX_NODES &&
             network->flow_count <= SSK_MAX_FLOWS,
         "a network has 1 to 1000000 nodes, and at most 2000000 flows"},
        {network->radio_count >= 1 && network->radio_count <= SSK_MAX_RADIOS,
         "a network has 1 to 1024 different radios"},
        {network->radios && network->nodes && (network->flows || network->flow_count == 0),
         "the network counts radios, nodes or flows, but lists none"},
        {loss->model != SSK_PATH_LOSS_TABLE || loss->table_count == 0 || loss->table,
         "the path loss table counts rows, but lists none"},
    };
    return ssk_error_blame(ssk_check_rules(rules, SSK_COUNT(rules), error), "nodes", error);
}

static ssk_status check_settings(const ssk_network *network, ssk_error *error)
{
    SSK_TRY(check_lists(network, error));
    SSK_TRY(ssk_settings_check(ssk_network_settings, "", network, error));
    if (network->warmup_ns < 0 || network->warmup_ns >= network->duration_ns) {
        return SSK_FAIL_KEY(error, "warmup", "warmup must be shorter than duration");
    }
    return ssk_mac_check(&network->mac, error);
}

static ssk_status check_flow(const ssk_network *network, const ssk_flow *flow, ssk_error *error)
{
    const size_t nodes = network->node_count;
    const bool is_broadcast = flow->to == SSK_EVERYONE && nodes >= 2 && !flow->via;
    if (flow->from >= nodes || !(is_broadcast || flow->to < nodes)) {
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

static bool is_random_pattern(const ssk_placement *placement)
{
    const ssk_point at = placement->origin;
    const double size_m =
        fabs(placement->radius_m) + fabs(placement->width_m) + fabs(placement->height_m);
    return placement->pattern == SSK_PATTERN_RANDOM &&
           fabs(at.x) + fabs(at.y) + fabs(at.z) + size_m <= 6 * SSK_MAX_COORDINATE_M;
}

ssk_status ssk_plan_check_node(const ssk_network *network, const ssk_node *node, ssk_error *error)
{
    const ssk_point at = node->position;
    if (node->drawn_from && !is_random_pattern(node->drawn_from)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a node that is placed anew needs a random pattern within %g m",
                        SSK_MAX_COORDINATE_M);
    }
    if (!node->name || node->radio >= network->radio_count ||
        !(fabs(at.x) + fabs(at.y) + fabs(at.z) <= 3 * SSK_MAX_COORDINATE_M)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a node needs a name, a radio and a position within %g m",
                        SSK_MAX_COORDINATE_M);
    }
    if (!isfinite(node->orientation_deg)) {
        return SSK_FAIL(error, SSK_INVALID, "the orientation of the node \"%s\" is not finite",
                        node->name);
    }
    if (network->path_loss.model == SSK_PATH_LOSS_TWO_RAY &&
        at.z + network->path_loss.antenna_height_m <= 0) {
        return SSK_FAIL_KEY(error, "channel.path_loss",
                            "two-ray loss needs the antenna of \"%s\" above the ground",
                            node->name);
    }
    return SSK_OK;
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
        SSK_TRY(ssk_error_blame(ssk_plan_check_node(network, node, error), "nodes", error));
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        SSK_TRY(ssk_plan_poll(plan, error));
        SSK_TRY(ssk_error_blame(check_flow(network, &network->flows[i], error), "flows", error));
    }
    return SSK_OK;
}

ssk_status ssk_plan_check_frame(ssk_plan *plan, const ssk_format *format, size_t bytes,
                                ssk_error *error)
{
    for (size_t to = 0; to < plan->network.radio_count; to++) {
        if (plan->radio_classes[to].is_first_on_link) {
            SSK_TRY(ssk_plan_poll(plan, error));
            SSK_TRY(ssk_link_prepare(plan->radio_classes[to].link, format, bytes, error));
        }
    }
    return SSK_OK;
}

static ssk_status check_acks(ssk_plan *plan, const ssk_radio_config *sender, size_t mode,
                             ssk_error *error)
{
    const ssk_network *network = &plan->network;
    for (size_t to = 0; to < network->radio_count; to++) {
        if (plan->radio_classes[to].acknowledges) {
            const ssk_format format = ssk_ack_format_between(sender, mode, &network->radios[to]);
            SSK_TRY(ssk_plan_check_frame(plan, &format, network->mac.ack_bytes, error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_plan_check_links(ssk_plan *plan, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    for (size_t from = 0; from < network->radio_count; from++) {
        const ssk_radio_class *sender = &plan->radio_classes[from];
        const ssk_radio_config *radio = &network->radios[from];
        for (size_t mode = 0; mode < ssk_radio_format_count(radio); mode++) {
            const ssk_format *format = ssk_radio_format_at(radio, mode);
            if (sender->largest_bytes > 0 && mode < ssk_radio_data_format_count(radio)) {
                SSK_TRY(ssk_plan_check_frame(
                    plan, format, sender->largest_bytes + network->mac.header_bytes, error));
            }
            if (network->mac.retries > 0 && sender->awaits_acks) {
                SSK_TRY(check_acks(plan, radio, mode, error));
            }
        }
    }
    return SSK_OK;
}
