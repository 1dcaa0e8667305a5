/* ns3.transport: tcp. Each flow is a TCP connection. A packet is a run of bytes in its stream, and
 * is delivered when the receiver reads the last of them. */
#ifndef SSK_NS3_TCP_FLOWS_H
#define SSK_NS3_TCP_FLOWS_H

#include "ip_flows.h"

#include <unordered_map>

namespace ns3
{

class Address;

/* The headers of IPv4, and of TCP with all its options. */
constexpr size_t TCP_IP_BYTES = 80;

class TcpFlows : public IpFlows
{
  public:
    explicit TcpFlows(Simulation &simulation);
    ~TcpFlows() override;

  private:
    struct Connection;

    ssk_status OpenSockets(ssk_error *error) override;
    void SendPacket(size_t flow, size_t bytes) override;
    void CountRemainingPackets() override;
    void Tag(const Packet &packet, ssk_packet &request) override;
    void Depart(size_t node, const ssk_packet &packet, ssk_departure departure) override;

    Ptr<Socket> CreateSocket(size_t node) const;
    bool HasRoute(size_t flow) const;
    ssk_status Connect(size_t flow, ssk_error *error);
    void Accept(Ptr<Socket> sink, const Address &from);

    std::vector<std::unique_ptr<Connection>> m_connections; /* Broken ones included. */
    std::vector<Connection *> m_current;                    /* By flow. Null while it has none. */
    std::unordered_map<uint64_t, Connection *> m_bySource;  /* By its address and port. */
};

} // namespace ns3
#endif
