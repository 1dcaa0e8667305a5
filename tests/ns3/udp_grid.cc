#include "udp_grid.h"

#include <ssk/models/path_gain.h>

#include <ns3/constant-position-mobility-model.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/ipv4-static-routing-helper.h>
#include <ns3/neighbor-cache-helper.h>
#include <ns3/net-device-queue-interface.h>
#include <ns3/simulator.h>
#include <ns3/traffic-control-helper.h>
#include <ns3/udp-socket-factory.h>

namespace ns3
{

constexpr uint16_t PORT = 5000;

UdpGrid::UdpGrid(int argc, char **argv)
    : network(bench_grid(argc, argv)), m_start(bench_processor_seconds())
{
    nodes.Create(uint32_t(network.node_count));
    for (uint32_t i = 0; i < nodes.GetN(); i++) {
        const ssk_point at = network.nodes[i].position;
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition({at.x, at.y, at.z});
        nodes.Get(i)->AggregateObject(mobility);
    }
}

Ptr<PropagationLossModel> UdpGrid::CreateLoss() const
{
    const auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetPathLossExponent(network.path_loss.exponent);
    loss->SetReference(
        1, ssk_reference_loss_db(&network.path_loss, ssk_radio_defaults().frequency_hz));
    return loss;
}

void UdpGrid::Run(const NetDeviceContainer &devices)
{
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    stack.Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    for (auto device = devices.Begin(); device != devices.End(); ++device) {
        if ((*device)->GetObject<NetDeviceQueueInterface>()) {
            TrafficControlHelper().Uninstall(*device);
        }
    }
    const auto phase = CreateObject<UniformRandomVariable>();
    phase->SetStream(0);
    for (const ssk_flow *flow = network.flows; flow < network.flows + network.flow_count; flow++) {
        const auto from = uint32_t(flow->from);
        const auto to = uint32_t(flow->to);
        const auto cache =
            nodes.Get(from)->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
        ArpCache::Entry *neighbour = cache->Add(interfaces.GetAddress(to));
        neighbour->SetMacAddress(devices.Get(to)->GetAddress());
        neighbour->MarkPermanent();

        const auto sink = Socket::CreateSocket(nodes.Get(to), UdpSocketFactory::GetTypeId());
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        sink->SetRecvCallback(MakeCallback(&UdpGrid::Receive, this));
        const auto source = Socket::CreateSocket(nodes.Get(from), UdpSocketFactory::GetTypeId());
        source->Connect(InetSocketAddress(interfaces.GetAddress(to), PORT));
        Simulator::ScheduleWithContext(from, Seconds(phase->GetValue() / flow->traffic.rate_hz),
                                       &UdpGrid::Send, this, source, &flow->traffic);
    }
    Simulator::Stop(NanoSeconds(uint64_t(network.duration_ns)));
    Simulator::Run();
    bench_report(m_start, m_delivered, m_offered);
    Simulator::Destroy();
}

void UdpGrid::Send(const Ptr<Socket> &socket, const ssk_traffic *traffic)
{
    m_offered++;
    socket->Send(Create<Packet>(uint32_t(traffic->bytes)));
    Simulator::Schedule(Seconds(1 / traffic->rate_hz), &UdpGrid::Send, this, socket, traffic);
}

void UdpGrid::Receive(Ptr<Socket> socket)
{
    while (socket->Recv()) {
        m_delivered++;
    }
}

} // namespace ns3
