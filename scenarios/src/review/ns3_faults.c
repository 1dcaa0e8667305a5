/* What a scenario's section `ns3` asks for, and ns-3 cannot do. */
#include "review/parts.h"

#include <ssk/core/map.h>
#include <ssk/models/source.h>
#include <ssk/scenarios/ns3_limits.h>

typedef struct search {
    const ssk_scenario *scenario;
    ssk_plan *plan;
    ssk_map flows_from;       /* Their number, by source. */
    ssk_map next_hops;        /* From a node and a destination to the next hop, plus 1. */
    ssk_map shortest_path_to; /* By destination: 2 if shortest-path finds its routes, and else 1. */
    char key[SSK_KEY_SIZE];
} search;

static const char *flow_key(search *at, size_t flow, const char *key)
{
    return ssk_key_of_member(at->scenario, "flows", flow, key, at->key);
}

static ssk_status check_section(const ssk_scenario *scenario, ssk_error *error)
{
    const ssk_ns3_settings *ns3 = &scenario->ns3;
    if (ns3->transport == SSK_NS3_RAW && (ns3->flow_monitor || ns3->routing != SSK_NS3_STATIC)) {
        return SSK_FAIL_KEY(error, ns3->flow_monitor ? "ns3.flow_monitor" : "ns3.routing",
                            "it needs ns3.transport: udp or tcp");
    }
    if (ns3->routing != SSK_NS3_STATIC && scenario->network.routing != SSK_ROUTING_DIRECT) {
        return SSK_FAIL_KEY(error, "routing", "ns3.routing finds the routes, so leave it out");
    }
    return SSK_OK;
}

/* In a file's name, a slash or a percent sign takes three bytes. */
static size_t escaped_length(const char *name)
{
    size_t length = 0;
    for (; *name; name++) {
        length += *name == '/' || *name == '%' ? 3 : 1;
    }
    return length;
}

static ssk_status check_pcap_names(search *at, ssk_error *error)
{
    const ssk_ns3_settings *ns3 = &at->scenario->ns3;
    const ssk_network *network = &at->scenario->network;
    const bool all_have_radios = ns3->transport == SSK_NS3_TCP || ns3->routing != SSK_NS3_STATIC;
    for (size_t node = 0; ns3->pcap && node < network->node_count; node++) {
        const size_t length = escaped_length(network->nodes[node].name);
        if (length > SSK_NS3_MAX_PCAP_NAME_BYTES &&
            (all_have_radios || ssk_plan_is_active(at->plan, node))) {
            return SSK_FAIL_KEY(
                error, ssk_key_of_member(at->scenario, "nodes", node, "name", at->key),
                "under ns3.pcap a node's name goes into a file's name, where it may take %d "
                "bytes, and this one takes %zu",
                SSK_NS3_MAX_PCAP_NAME_BYTES, length);
        }
    }
    return SSK_OK;
}

static ssk_status check_flow(search *at, size_t index, ssk_error *error)
{
    const ssk_network *network = &at->scenario->network;
    const ssk_flow *flow = &network->flows[index];
    const bool is_tcp = at->scenario->ns3.transport == SSK_NS3_TCP;
    const size_t most_bytes = is_tcp ? SSK_NS3_MAX_TCP_BYTES : SSK_NS3_MAX_UDP_BYTES;
    const size_t bytes = ssk_traffic_largest_bytes(&flow->traffic);
    if (bytes > most_bytes) {
        return SSK_FAIL_KEY(
            error, flow_key(at, index, flow->traffic.model == SSK_TRAFFIC_TRACE ? "file" : "size"),
            "a packet of ns3.transport: %s carries at most %zu bytes, not %zu",
            is_tcp ? "tcp" : "udp", most_bytes, bytes);
    }
    if (flow->to == SSK_EVERYONE && is_tcp) {
        return SSK_FAIL_KEY(error, flow_key(at, index, "to"),
                            "ns3.transport: tcp cannot carry a broadcast flow");
    }
    if (flow->via && at->scenario->ns3.routing != SSK_NS3_STATIC) {
        return SSK_FAIL_KEY(error, flow_key(at, index, "via"),
                            "ns3.routing finds the routes, so give none");
    }
    const uint64_t flows_from = ssk_map_get(&at->flows_from, flow->from) + 1;
    if (flows_from > SSK_NS3_MAX_FLOWS_PER_SOURCE) {
        return SSK_FAIL_KEY(
            error, flow_key(at, index, "from"),
            "each flow takes one of its source's %d ports, and \"%.60s\" has none left; use "
            "ns3.transport: raw",
            SSK_NS3_MAX_FLOWS_PER_SOURCE, network->nodes[flow->from].name);
    }
    return ssk_map_set(&at->flows_from, flow->from, flows_from, error);
}

/* Keeps the first value of a key, and clears `agrees` at any other. */
static ssk_status agree(ssk_map *map, uint64_t key, uint64_t value, bool *agrees, ssk_error *error)
{
    const uint64_t known = ssk_map_get(map, key);
    *agrees = *agrees && (known == 0 || known == value);
    return known == 0 ? ssk_map_set(map, key, value, error) : SSK_OK;
}

/* IPv4 forwards by destination alone, so the flows to one node must agree on each hop. */
static ssk_status check_next_hops(search *at, size_t index, ssk_error *error)
{
    const ssk_network *network = &at->scenario->network;
    const ssk_flow *flow = &network->flows[index];
    const bool is_shortest = network->routing == SSK_ROUTING_SHORTEST_PATH && !flow->via;
    bool agrees = true;
    SSK_TRY(agree(&at->shortest_path_to, flow->to, is_shortest ? 2 : 1, &agrees, error));
    for (size_t i = 0, node = flow->from; !is_shortest && i <= flow->via_count; i++) {
        const size_t next = i < flow->via_count ? flow->via[i] : flow->to;
        const uint64_t pair = (uint64_t)node * network->node_count + flow->to;
        SSK_TRY(agree(&at->next_hops, pair, next + 1, &agrees, error));
        node = next;
    }
    if (!agrees) {
        return SSK_FAIL_KEY(
            error, flow_key(at, index, "via"),
            "the flows to \"%.60s\" may leave one node by different hops, but IPv4 forwards "
            "by destination alone; use ns3.transport: raw",
            network->nodes[flow->to].name);
    }
    return SSK_OK;
}

/* Of the route at the start. A shortest path visits no node twice. */
static ssk_status check_hop_count(search *at, size_t index, ssk_error *error)
{
    const ssk_network *network = &at->scenario->network;
    const ssk_flow *flow = &network->flows[index];
    if (!flow->via && network->node_count <= SSK_NS3_MAX_HOPS + 1) {
        return SSK_OK;
    }
    size_t hops = 0;
    size_t node = flow->from;
    for (; node != flow->to && node != SSK_NO_NODE; hops++) {
        SSK_TRY(ssk_plan_next_hop(at->plan, index, node, hops, 0, &node, error));
    }
    if (node == flow->to && hops > SSK_NS3_MAX_HOPS) {
        return SSK_FAIL_KEY(
            error, flow_key(at, index, flow->via ? "via" : "to"),
            "the route from \"%.60s\" to \"%.60s\" has %zu hops, but IPv4 drops a packet "
            "after %d; use ns3.transport: raw",
            network->nodes[flow->from].name, network->nodes[flow->to].name, hops, SSK_NS3_MAX_HOPS);
    }
    return SSK_OK;
}

ssk_status ssk_check_for_ns3(const ssk_review *review, ssk_error *error)
{
    const ssk_network *network = review->network;
    const ssk_map empty = {.arena = review->scratch};
    search at = {review->scenario, review->plan, empty, empty, empty, ""};
    SSK_TRY(check_section(review->scenario, error));
    SSK_TRY(check_pcap_names(&at, error));
    for (size_t flow = 0; at.scenario->ns3.transport != SSK_NS3_RAW && flow < network->flow_count;
         flow++) {
        SSK_TRY(check_flow(&at, flow, error));
        if (network->flows[flow].to != SSK_EVERYONE) {
            SSK_TRY(check_next_hops(&at, flow, error));
            SSK_TRY(check_hop_count(&at, flow, error));
        }
    }
    return SSK_OK;
}
