/* Each packet of a flow as one UDP datagram, followed through the network to its fate. */
#ifndef SSK_NS3_UDP_FLOWS_H
#define SSK_NS3_UDP_FLOWS_H

#include "ip_flows.h"
#include "stamp.h"

#include <ns3/udp-socket-factory.h>

#include <utility>

namespace ns3
{

class UdpFlows : public IpFlows
{
  public:
    using IpFlows::IpFlows;

  private:
    /* A packet with a receiver that has no fate yet. */
    struct Parcel {
        int64_t createdNs;
        size_t unsettled;
        bool paces; /* A saturated source waits for it, and it has not yet reached a radio. */
        size_t holders = 0;    /* The radios that have it in their queue. */
        int64_t leftNs = -1;   /* When it last left one. */
        bool inRouter = false; /* A relay has received it, and not passed it to its radio. */
    };

    ssk_status OpenSockets(ssk_error *error) override
    {
        for (size_t node = 0; node < m_world.devices.size(); node++) {
            if (m_world.devices[node]) {
                const Ptr<Socket> sink = CreateSocket(node);
                sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
                sink->SetRecvCallback(MakeCallback(&UdpFlows::Receive, this));
                m_internet.IpOf(node)->TraceConnectWithoutContext(
                    "Drop", MakeCallback(&UdpFlows::DropInRouter, this));
            }
        }
        for (size_t flow = 0; flow < m_world.network->flow_count; flow++) {
            m_sockets.push_back(CreateSocket(At(flow).from));
            m_sockets.back()->SetAllowBroadcast(true);
            SSK_TRY(Bind(*m_sockets.back(), flow, error));
        }
        return SSK_OK;
    }

    Ptr<Socket> CreateSocket(size_t node) const
    {
        return Socket::CreateSocket(m_world.devices[node]->GetNode(),
                                    UdpSocketFactory::GetTypeId());
    }

    static uint64_t StampOf(const Packet &packet)
    {
        SskStamp stamp;
        packet.PeekPacketTag(stamp);
        return stamp.value;
    }

    Parcel *Find(uint64_t tag)
    {
        const auto found = m_parcels.find(tag);
        return found == m_parcels.end() ? nullptr : &found->second;
    }

    void MakePacket(size_t flow, size_t bytes) override
    {
        const uint64_t tag = TagOf(flow, m_made++);
        const size_t receivers = ssk_ledger_receivers(m_ledger, flow);
        m_parcels.emplace(tag, Parcel{NowNs(), receivers, IsSaturated(flow)});
        ssk_ledger_count(m_ledger, flow, NowNs(), SSK_OFFERED, receivers);

        const auto packet = Create<Packet>(uint32_t(bytes));
        packet->AddPacketTag(SskStamp(tag));
        const size_t to = At(flow).to;
        const InetSocketAddress address(
            to == SSK_EVERYONE ? Ipv4Address::GetBroadcast() : Internet::AddressOf(to), PORT);
        if (m_sockets[flow]->SendTo(packet, 0, address) < 0) {
            DropForRoute(tag);
        }
    }

    void Settle(uint64_t tag, ssk_figure fate)
    {
        if (const Parcel *parcel = Find(tag)) {
            ssk_ledger_count(m_ledger, FlowOf(tag), parcel->createdNs, fate, parcel->unsettled);
            m_parcels.erase(tag);
        }
    }

    void DropForRoute(uint64_t tag)
    {
        if (const Parcel *parcel = Find(tag); parcel && parcel->paces) {
            TryLater(FlowOf(tag));
        }
        Settle(tag, SSK_DROPPED_ROUTE);
    }

    void DropInRouter(const Ipv4Header &, Ptr<const Packet> packet, Ipv4L3Protocol::DropReason,
                      Ptr<Ipv4>, uint32_t)
    {
        const uint64_t tag = StampOf(*packet);
        if (Find(tag) && At(FlowOf(tag)).to != SSK_EVERYONE) {
            DropForRoute(tag);
        }
    }

    void Receive(Ptr<Socket> socket)
    {
        while (const Ptr<Packet> packet = socket->Recv()) {
            const uint64_t tag = StampOf(*packet);
            if (Parcel *parcel = Find(tag)) {
                CountDelivery(FlowOf(tag), parcel->createdNs, packet->GetSize());
                if (--parcel->unsettled == 0) {
                    m_parcels.erase(tag);
                }
            }
        }
    }

    void Tag(const Packet &packet, ssk_packet &request) override
    {
        request.tag = StampOf(packet);
        if (Parcel *parcel = Find(request.tag)) {
            request.reserved = std::exchange(parcel->paces, false);
            parcel->holders++;
            parcel->inRouter = false;
        }
    }

    void Deliver(size_t node, const ssk_frame &frame) override
    {
        IpFlows::Deliver(node, frame);
        if (Parcel *parcel = Find(frame.tag)) {
            parcel->inRouter = frame.to != SSK_BROADCAST;
        }
    }

    void Depart(size_t, const ssk_packet &packet, ssk_departure departure) override
    {
        if (departure == SSK_DEPARTURE_QUEUE_FULL) {
            Settle(packet.tag, SSK_DROPPED_QUEUE);
        } else if (Parcel *parcel = Find(packet.tag)) {
            parcel->holders--;
            parcel->leftNs = NowNs();
        }
        const size_t flow = FlowOf(packet.tag);
        if (packet.reserved && IsRunning(flow)) {
            MakePacket(flow, At(flow).traffic.bytes);
        }
    }

    /* Relays forward at once, so a packet that stayed in one was dropped without a word. A packet
     * that no radio has seen is waiting for a route. */
    void SettleAll() override
    {
        const int64_t heardByNs =
            m_world.network->duration_ns - ssk_plan_longest_delay_ns(m_world.plan);
        for (const auto &[tag, parcel] : m_parcels) {
            const bool lost =
                parcel.holders == 0 && parcel.leftNs >= 0 && parcel.leftNs <= heardByNs;
            const ssk_figure fate =
                parcel.inRouter ? SSK_DROPPED_ROUTE : (lost ? SSK_DROPPED_LINK : SSK_IN_FLIGHT);
            ssk_ledger_count(m_ledger, FlowOf(tag), parcel.createdNs, fate, parcel.unsettled);
        }
    }

    std::vector<Ptr<Socket>> m_sockets;
    std::unordered_map<uint64_t, Parcel> m_parcels;
    uint32_t m_made = 0;
};

} // namespace ns3
#endif
