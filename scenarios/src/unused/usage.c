#include <ssk/scenarios/usage.h>

#include "builder/builder.h"

#include <ssk/models/radio_queries.h>

#define SENDS (SSK_NODE_SENDS_DATA | SSK_NODE_TRANSMITS)

static void classify_flows(ssk_usage *usage)
{
    const ssk_network *network = usage->network;
    usage->ip = usage->scenario->ns3.transport != SSK_NS3_RAW;
    usage->unicast = usage->ip;
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_flow *flow = &network->flows[i];
        usage->unicast |= flow->to != SSK_EVERYONE;
        usage->routed |= flow->to != SSK_EVERYONE && !flow->via;
    }
    usage->shortest_paths = usage->routed && network->routing != SSK_ROUTING_DIRECT;
    usage->acknowledged = usage->unicast && network->mac.retries > 0;
}

static void assign_hop_roles(ssk_usage *usage, size_t from, size_t to)
{
    usage->node_roles[from] |= SENDS;
    usage->node_roles[to] |= SSK_NODE_RECEIVES | SSK_NODE_IS_SENT_TO;
    if (usage->acknowledged) {
        usage->node_roles[from] |= SSK_NODE_RECEIVES;
        usage->node_roles[to] |= SSK_NODE_TRANSMITS;
    }
}

static void assign_roles(ssk_usage *usage)
{
    const ssk_network *network = usage->network;
    size_t broadcaster = SSK_NO_NODE;
    bool several_broadcasters = false;
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_flow *flow = &network->flows[i];
        if (flow->to == SSK_EVERYONE) {
            usage->node_roles[flow->from] |= SENDS;
            several_broadcasters |= broadcaster != SSK_NO_NODE && broadcaster != flow->from;
            broadcaster = flow->from;
            continue;
        }
        size_t node = flow->from;
        for (size_t hop = 0; hop < flow->via_count; hop++) {
            assign_hop_roles(usage, node, flow->via[hop]);
            node = flow->via[hop];
        }
        assign_hop_roles(usage, node, flow->to);
    }
    for (size_t node = 0; node < network->node_count; node++) {
        if (usage->ip || usage->shortest_paths) {
            /* Any node may become a relay. */
            usage->node_roles[node] |= SENDS | SSK_NODE_RECEIVES;
        }
        if (several_broadcasters || (broadcaster != SSK_NO_NODE && broadcaster != node)) {
            usage->node_roles[node] |= SSK_NODE_RECEIVES | SSK_NODE_IS_SENT_TO;
        }
    }
}

static void survey_nodes(ssk_usage *usage)
{
    const ssk_network *network = usage->network;
    usage->draws_channels = usage->shortest_paths || usage->varied.fidelity;
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_radio_config *radio = &network->radios[network->nodes[i].radio];
        const unsigned roles = usage->node_roles[i];
        usage->moves |= network->nodes[i].mobility != NULL;
        usage->draws_channels |=
            (roles & SSK_NODE_RECEIVES) && radio->fidelity != SSK_FIDELITY_ABEP;
        for (size_t mode = 0; (roles & SSK_NODE_TRANSMITS) && mode < ssk_radio_format_count(radio);
             mode++) {
            usage->estimates_channels |= ssk_format_estimates(ssk_radio_format_at(radio, mode));
        }
    }
}

bool ssk_usage_find(const ssk_scenario *scenario, ssk_varied_keys varied, ssk_arena *arena,
                    ssk_usage *usage)
{
    *usage = (ssk_usage){.scenario = scenario,
                         .network = &scenario->network,
                         .varied = varied,
                         .node_roles =
                             ssk_arena_take(arena, scenario->network.node_count, sizeof(uint8_t))};
    if (!usage->node_roles) {
        return false;
    }
    usage->has_random_layout =
        scenario->source && ((const ssk_built *)scenario->source)->has_random_layout;
    classify_flows(usage);
    assign_roles(usage);
    survey_nodes(usage);
    return true;
}
