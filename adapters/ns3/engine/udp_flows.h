/* ns3.transport: udp. Each packet of a flow is one UDP datagram, which is followed through the
 * network until it is delivered or dropped. */
#ifndef SSK_NS3_UDP_FLOWS_H
#define SSK_NS3_UDP_FLOWS_H

#include "ip_flows.h"

#include <unordered_map>

namespace ns3
{

/* The headers of IPv4 and UDP. */
constexpr size_t UDP_IP_BYTES = 28;

class UdpFlows : public IpFlows
{
  public:
    explicit UdpFlows(Simulation &simulation);
    ~UdpFlows() override;

  private:
    /* A packet that is not yet counted as delivered or dropped at all of its receivers. */
    struct PendingPacket {
        int64_t createdNs;
        size_t receiversLeft;
        /* It has not yet reached a radio, and its saturated source sends the next one when it
         * leaves that radio's MAC. */
        bool triggersNext;
        size_t queueCount = 0;        /* Of the radios that hold it. */
        int64_t lastDepartureNs = -1; /* From a radio's MAC. */
        int64_t lastArrivalNs = -1;   /* At a radio. */
        bool inRouter = false;        /* A relay has received it, and not passed it to its radio. */
    };

    ssk_status OpenSockets(ssk_error *error) override;
    void SendPacket(size_t flow, size_t bytes) override;
    void CountRemainingPackets() override;
    void Tag(const Packet &packet, ssk_packet &request) override;
    void Deliver(size_t node, const ssk_frame &frame) override;
    void Depart(size_t node, const ssk_packet &packet, ssk_departure departure) override;

    Ptr<Socket> CreateSocket(size_t node) const;
    void WatchIpDrops(size_t node);
    /* Null for a packet that is already counted, or is a routing protocol's. */
    PendingPacket *FindPending(uint64_t tag);
    void Receive(size_t node, Socket &sink);
    void CountDrop(uint64_t tag, ssk_figure cause);
    void CountRouteDrop(uint64_t tag);

    std::vector<Ptr<Socket>> m_sockets;                    /* By flow. */
    std::unordered_map<uint64_t, PendingPacket> m_pending; /* By tag. */
    uint32_t m_packetCount = 0;
};

} // namespace ns3
#endif
