/* The program behind `ssksim run --engine ns3`. */
#include "guard.h"
#include "raw_flows.h"
#include "tcp_flows.h"
#include "udp_flows.h"

#include <algorithm>
#include <map>

using namespace ns3;

namespace
{

constexpr size_t LARGEST_IP_BYTES = 65535;
/* What every IPv4 host must accept. It holds the routing protocols' usual messages. */
constexpr size_t COMMON_MTU = 576;

size_t HeaderBytes(const ssk_ns3_settings &settings)
{
    return settings.transport == SSK_NS3_TCP ? TCP_IP_BYTES : UDP_IP_BYTES;
}

/* IPv4 forwards by destination alone, so the flows to one node must agree on each hop. */
ssk_status CheckRoutes(const ssk_network &network, ssk_error *error)
{
    std::map<std::pair<size_t, size_t>, size_t> hops; /* The next one, by node and destination. */
    std::map<size_t, bool> planned; /* By destination: whether shortest-path finds its routes. */
    for (const ssk_flow *flow = network.flows; flow < network.flows + network.flow_count; flow++) {
        if (flow->to == SSK_EVERYONE) {
            continue;
        }
        const bool isPlanned = network.routing == SSK_ROUTING_SHORTEST_PATH && !flow->via;
        bool agrees = planned.emplace(flow->to, isPlanned).first->second == isPlanned;
        for (size_t i = 0, node = flow->from; !isPlanned && i <= flow->via_count; i++) {
            const size_t next = i < flow->via_count ? flow->via[i] : flow->to;
            agrees &= hops.emplace(std::make_pair(node, flow->to), next).first->second == next;
            node = next;
        }
        if (!agrees) {
            return SSK_FAIL(
                error, SSK_INVALID,
                "via: the flows to \"%s\" may leave one node by different hops, but IPv4 "
                "forwards by destination alone; use ns3.transport: raw",
                network.nodes[flow->to].name);
        }
    }
    return SSK_OK;
}

ssk_status CheckIpFlow(const ssk_flow &flow, const ssk_ns3_settings &settings, ssk_error *error)
{
    const size_t most = LARGEST_IP_BYTES - HeaderBytes(settings);
    if (ssk_traffic_largest_bytes(&flow.traffic) > most) {
        return SSK_FAIL(error, SSK_INVALID, "size: this ns3.transport carries at most %zu bytes",
                        most);
    }
    if (flow.to == SSK_EVERYONE && settings.transport == SSK_NS3_TCP) {
        return SSK_FAIL(error, SSK_INVALID, "ns3.transport: tcp cannot carry a broadcast flow");
    }
    if (flow.via && settings.routing != SSK_NS3_STATIC) {
        return SSK_FAIL(error, SSK_INVALID, "via: ns3.routing finds the routes, so give none");
    }
    return SSK_OK;
}

/* Refuses, before any run, what ns-3 cannot honour. */
ssk_status Check(const ssk_scenario *scenario, ssk_error *error)
{
    const ssk_ns3_settings &settings = scenario->ns3;
    const ssk_network &network = scenario->network;
    if (settings.transport == SSK_NS3_RAW) {
        if (settings.flow_monitor) {
            return SSK_FAIL(error, SSK_INVALID, "ns3.flow_monitor needs ns3.transport: udp or tcp");
        }
        if (settings.routing != SSK_NS3_STATIC) {
            return SSK_FAIL(error, SSK_INVALID, "ns3.routing needs ns3.transport: udp or tcp");
        }
        return SSK_OK;
    }
    if (settings.routing != SSK_NS3_STATIC && network.routing != SSK_ROUTING_DIRECT) {
        return SSK_FAIL(error, SSK_INVALID,
                        "routing: ns3.routing finds the routes, so leave it out");
    }
    for (size_t flow = 0; flow < network.flow_count; flow++) {
        SSK_TRY(CheckIpFlow(network.flows[flow], settings, error));
    }
    return SskGuard(error, [&] { return CheckRoutes(network, error); });
}

ssk_status Simulate(const ssk_job &job, ssk_results *results, ssk_error *error)
{
    const ssk_ns3_settings &settings = job.scenario->ns3;
    ssk_network network = job.scenario->network;
    size_t ipBytes = 0;
    if (settings.transport == SSK_NS3_TCP || settings.routing != SSK_NS3_STATIC) {
        /* Any node may have to send, and not only the flows' packets. */
        network.open = true;
        network.mac.max_payload_bytes = COMMON_MTU;
        for (size_t flow = 0; flow < network.flow_count; flow++) {
            const size_t bytes = ssk_traffic_largest_bytes(&network.flows[flow].traffic);
            network.mac.max_payload_bytes =
                std::max(network.mac.max_payload_bytes, bytes + HeaderBytes(settings));
        }
    } else if (settings.transport == SSK_NS3_UDP) {
        /* The plan must time its slots and judge its links by the frames as they will be. */
        ipBytes = UDP_IP_BYTES;
        network.mac.header_bytes += ipBytes;
    }
    Simulation simulation(job);
    SSK_TRY(simulation.Build(network, ipBytes, error));
    switch (settings.transport) {
    case SSK_NS3_UDP:
        return simulation.Run(std::make_unique<UdpFlows>(simulation), results, error);
    case SSK_NS3_TCP:
        return simulation.Run(std::make_unique<TcpFlows>(simulation), results, error);
    default:
        return simulation.Run(std::make_unique<RawFlows>(simulation), results, error);
    }
}

ssk_status Run(const ssk_job *job, ssk_results *results, ssk_error *error)
{
    return SskGuard(error, [&] { return Simulate(*job, results, error); });
}

} // namespace

int main(int argc, char **argv)
{
    const ssk_engine engine{Check, Run};
    return ssk_engine_main(argc, argv, &engine);
}
