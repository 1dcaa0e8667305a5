#include "udp_flows.h"

#include "clock.h"
#include "number_tag.h"

#include <ssk/models/plan_queries.h>
#include <ssk/ns3/net_device.h>

#include <ns3/inet-socket-address.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/node.h>
#include <ns3/udp-socket-factory.h>

#include <utility>

namespace ns3
{

UdpFlows::UdpFlows(Simulation &simulation) : IpFlows(simulation)
{
}

UdpFlows::~UdpFlows() = default;

Ptr<Socket> UdpFlows::CreateSocket(size_t node) const
{
    return Socket::CreateSocket(m_simulation.devices[node]->GetNode(),
                                UdpSocketFactory::GetTypeId());
}

/* A broadcast that one receiver's IPv4 drops may still reach the others. */
void UdpFlows::WatchIpDrops(size_t node)
{
    const auto countDrop = +[](UdpFlows *flows, const Ipv4Header &, Ptr<const Packet> packet,
                               Ipv4L3Protocol::DropReason, Ptr<Ipv4>, uint32_t) {
        const uint64_t tag = SskNumberTag::Read(*packet);
        if (flows->FindPending(tag) && flows->GetFlow(FlowOf(tag)).to != SSK_EVERYONE) {
            flows->CountRouteDrop(tag);
        }
    };
    m_stack.IpOf(node)->TraceConnectWithoutContext("Drop", MakeBoundCallback(countDrop, this));
}

ssk_status UdpFlows::OpenSockets(ssk_error *error)
{
    const auto receive =
        +[](UdpFlows *flows, size_t node, Ptr<Socket> sink) { flows->Receive(node, *sink); };
    for (size_t node = 0; node < m_simulation.devices.size(); node++) {
        if (m_simulation.devices[node]) {
            const Ptr<Socket> sink = CreateSocket(node);
            sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
            sink->SetRecvCallback(MakeBoundCallback(receive, this, node));
            WatchIpDrops(node);
        }
    }
    for (size_t flow = 0; flow < m_simulation.network->flow_count; flow++) {
        m_sockets.push_back(CreateSocket(GetFlow(flow).from));
        m_sockets.back()->SetAllowBroadcast(true);
        SSK_TRY(Bind(*m_sockets.back(), flow, error));
    }
    return SSK_OK;
}

UdpFlows::PendingPacket *UdpFlows::FindPending(uint64_t tag)
{
    const auto found = m_pending.find(tag);
    return found == m_pending.end() ? nullptr : &found->second;
}

void UdpFlows::SendPacket(size_t flow, size_t bytes)
{
    const uint64_t tag = TagOf(flow, m_packetCount++);
    const size_t receivers = ssk_ledger_receivers_at(m_ledger, flow, NowNs());
    m_pending.emplace(tag, PendingPacket{NowNs(), receivers, IsSaturated(flow)});
    ssk_ledger_count(m_ledger, flow, NowNs(), SSK_OFFERED, receivers);

    const auto packet = Create<Packet>(uint32_t(bytes));
    packet->AddPacketTag(SskNumberTag(tag));
    const size_t to = GetFlow(flow).to;
    const Ipv4Address address =
        to == SSK_EVERYONE ? Ipv4Address::GetBroadcast() : IpStack::AddressOf(to);
    if (m_sockets[flow]->SendTo(packet, 0, InetSocketAddress(address, PORT)) < 0) {
        CountRouteDrop(tag);
    }
}

void UdpFlows::CountDrop(uint64_t tag, ssk_figure cause)
{
    if (const PendingPacket *pending = FindPending(tag)) {
        ssk_ledger_count(m_ledger, FlowOf(tag), NowNs(), cause, pending->receiversLeft);
        m_pending.erase(tag);
    }
}

void UdpFlows::CountRouteDrop(uint64_t tag)
{
    const PendingPacket *pending = FindPending(tag);
    if (pending && pending->triggersNext) {
        RetryAtNextRouteUpdate(FlowOf(tag));
    }
    CountDrop(tag, SSK_DROPPED_ROUTE);
}

void UdpFlows::Receive(size_t node, Socket &sink)
{
    while (const Ptr<Packet> packet = sink.Recv()) {
        const uint64_t tag = SskNumberTag::Read(*packet);
        PendingPacket *pending = FindPending(tag);
        if (!pending) {
            continue;
        }
        /* A broadcast is meant only for the nodes that were present when it was made. */
        if (GetFlow(FlowOf(tag)).to == SSK_EVERYONE &&
            !ssk_plan_is_present(m_simulation.plan, node, pending->createdNs)) {
            continue;
        }
        CountDelivery(FlowOf(tag), pending->createdNs, packet->GetSize());
        if (--pending->receiversLeft == 0) {
            m_pending.erase(tag);
        }
    }
}

void UdpFlows::Tag(const Packet &packet, ssk_packet &request)
{
    request.tag = SskNumberTag::Read(packet);
    if (PendingPacket *pending = FindPending(request.tag)) {
        request.reserved = std::exchange(pending->triggersNext, false);
        pending->queueCount++;
        pending->inRouter = false;
    }
}

void UdpFlows::Deliver(size_t node, const ssk_frame &frame)
{
    IpFlows::Deliver(node, frame);
    if (PendingPacket *pending = FindPending(frame.tag)) {
        pending->inRouter = frame.to != SSK_BROADCAST;
        pending->lastArrivalNs = NowNs();
    }
}

void UdpFlows::Depart(size_t, const ssk_packet &packet, ssk_departure departure)
{
    if (departure == SSK_DEPARTURE_QUEUE_FULL) {
        CountDrop(packet.tag, SSK_DROPPED_QUEUE);
    } else if (PendingPacket *pending = FindPending(packet.tag)) {
        pending->queueCount--;
        pending->lastDepartureNs = NowNs();
    }
    const size_t flow = FlowOf(packet.tag);
    if (packet.reserved && IsRunning(flow)) {
        SendPacket(flow, GetFlow(flow).traffic.bytes);
    }
}

void UdpFlows::CountRemainingPackets()
{
    /* A frame that ended by this time has had the time to arrive. */
    const int64_t arrivedByNs =
        m_simulation.network->duration_ns - ssk_plan_longest_delay_ns(m_simulation.plan);
    for (const auto &[tag, pending] : m_pending) {
        /* This covers a packet that no radio has seen, which is waiting for a route. */
        ssk_figure outcome = SSK_IN_FLIGHT;
        if (pending.inRouter) {
            /* Relays forward at once, so this one dropped it without firing a trace source. */
            outcome = SSK_DROPPED_ROUTE;
        } else if (pending.queueCount == 0 && pending.lastDepartureNs >= 0 &&
                   pending.lastDepartureNs <= arrivedByNs) {
            outcome = SSK_DROPPED_LINK;
        }
        const int64_t settledNs =
            pending.inRouter
                ? pending.lastArrivalNs
                : pending.lastDepartureNs + ssk_plan_longest_delay_ns(m_simulation.plan);
        ssk_ledger_count(m_ledger, FlowOf(tag), settledNs, outcome, pending.receiversLeft);
    }
}

} // namespace ns3
