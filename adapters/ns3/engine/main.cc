/* The program behind `ssksim run --engine ns3`. */
#include "guard.h"
#include "raw_flows.h"
#include "tcp_flows.h"
#include "udp_flows.h"

#include <ssk/models/source.h>
#include <ssk/scenarios/ns3_limits.h>

#include <algorithm>

using namespace ns3;

namespace
{

constexpr size_t LARGEST_IP_BYTES = 65535;
static_assert(SSK_NS3_MAX_UDP_BYTES + UDP_IP_BYTES == LARGEST_IP_BYTES);
static_assert(SSK_NS3_MAX_TCP_BYTES + TCP_IP_BYTES == LARGEST_IP_BYTES);
/* What every IPv4 host must accept. It holds the routing protocols' usual messages. */
constexpr size_t COMMON_MTU = 576;

size_t HeaderBytes(const ssk_ns3_settings &settings)
{
    return settings.transport == SSK_NS3_TCP ? TCP_IP_BYTES : UDP_IP_BYTES;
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
    /* ssk_scenario_review has refused what ns-3 cannot honour. */
    const ssk_engine engine{nullptr, Run};
    return ssk_engine_main(argc, argv, &engine);
}
