#include "tcp_flows.h"

#include "clock.h"

#include <ssk/ns3/net_device.h>

#include <ns3/inet-socket-address.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/node.h>
#include <ns3/tcp-l4-protocol.h>
#include <ns3/tcp-socket-factory.h>
#include <ns3/uinteger.h>

#include <deque>

namespace ns3
{

namespace
{

uint64_t EndpointKey(Ipv4Address address, uint16_t port)
{
    return uint64_t(address.Get()) << 16 | port;
}

} // namespace

/* Both ends of one connection. */
struct TcpFlows::Connection {
    struct UnreadPacket {
        int64_t createdNs;
        size_t bytes;
    };

    /* The sender appends a packet to the stream, or drops it. */
    void Write(size_t bytes)
    {
        ssk_ledger_count(flows->m_ledger, flow, NowNs(), SSK_OFFERED, 1);
        if (socket->GetTxAvailable() < bytes) {
            ssk_ledger_count(flows->m_ledger, flow, NowNs(), SSK_DROPPED_QUEUE, 1);
        } else if (socket->Send(Create<Packet>(uint32_t(bytes))) < 0) {
            ssk_ledger_count(flows->m_ledger, flow, NowNs(), SSK_DROPPED_LINK, 1);
        } else {
            unread.push_back({NowNs(), bytes});
        }
    }

    /* A saturated source does this whenever its send buffer has room. */
    void FillSendBuffer(Ptr<Socket>, uint32_t)
    {
        const size_t bytes = flows->GetFlow(flow).traffic.bytes;
        if (flows->IsRunning(flow) && flows->m_current[flow] == this) {
            for (size_t room = socket->GetTxAvailable(); room >= bytes; room -= bytes) {
                Write(bytes);
            }
        }
    }

    /* The receiver reads all that has come, and counts the packets that this completes. */
    void Read(Ptr<Socket> sink)
    {
        while (const Ptr<Packet> data = sink->Recv()) {
            if (data->GetSize() == 0) {
                break;
            }
            uncountedBytes += data->GetSize();
        }
        while (!unread.empty() && unread.front().bytes <= uncountedBytes) {
            uncountedBytes -= unread.front().bytes;
            flows->CountDelivery(flow, unread.front().createdNs, unread.front().bytes);
            unread.pop_front();
        }
    }

    /* TCP has given up. The flow's next packet opens a new connection. */
    void Break(Ptr<Socket>)
    {
        CountUnreadAs(SSK_DROPPED_LINK);
        if (flows->m_current[flow] == this) {
            flows->m_current[flow] = nullptr;
            if (flows->IsSaturated(flow)) {
                flows->RetryAtNextRouteUpdate(flow);
            }
        }
    }

    void CountUnreadAs(ssk_figure outcome)
    {
        ssk_ledger_count(flows->m_ledger, flow, NowNs(), outcome, unread.size());
        unread.clear();
    }

    TcpFlows *flows;
    size_t flow;
    Ptr<Socket> socket; /* The sender's. */
    std::deque<UnreadPacket> unread;
    size_t uncountedBytes; /* Read, but not yet a whole packet. */
};

TcpFlows::TcpFlows(Simulation &simulation) : IpFlows(simulation)
{
}

TcpFlows::~TcpFlows() = default;

Ptr<Socket> TcpFlows::CreateSocket(size_t node) const
{
    const Ptr<SskNetDevice> &device = m_simulation.devices[node];
    Ptr<Socket> socket = Socket::CreateSocket(device->GetNode(), TcpSocketFactory::GetTypeId());
    socket->SetAttribute("SegmentSize", UintegerValue(device->GetMtu() - TCP_IP_BYTES));
    return socket;
}

ssk_status TcpFlows::OpenSockets(ssk_error *)
{
    std::set<size_t> listening;
    for (size_t flow = 0; flow < m_simulation.network->flow_count; flow++) {
        if (listening.insert(GetFlow(flow).to).second) {
            const Ptr<Socket> sink = CreateSocket(GetFlow(flow).to);
            sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
            sink->Listen();
            sink->SetAcceptCallback({}, MakeCallback(&TcpFlows::Accept, this));
        }
    }
    m_current.resize(m_simulation.network->flow_count);
    return SSK_OK;
}

void TcpFlows::Accept(Ptr<Socket> sink, const Address &from)
{
    const InetSocketAddress peer = InetSocketAddress::ConvertFrom(from);
    Connection *connection = m_bySource.at(EndpointKey(peer.GetIpv4(), peer.GetPort()));
    sink->SetRecvCallback(MakeCallback(&Connection::Read, connection));
}

bool TcpFlows::HasRoute(size_t flow) const
{
    Ipv4Header header;
    header.SetDestination(IpStack::AddressOf(GetFlow(flow).to));
    Socket::SocketErrno cause{};
    const auto routing = m_stack.IpOf(GetFlow(flow).from)->GetRoutingProtocol();
    return PeekPointer(routing->RouteOutput(nullptr, header, nullptr, cause)) != nullptr;
}

ssk_status TcpFlows::Connect(size_t flow, ssk_error *error)
{
    const Ptr<Socket> socket = CreateSocket(GetFlow(flow).from);
    SSK_TRY(Bind(*socket, flow, error));
    m_connections.push_back(std::make_unique<Connection>(Connection{this, flow, socket, {}, 0}));
    Connection *connection = m_connections.back().get();
    m_current[flow] = connection;

    Address local;
    socket->GetSockName(local);
    const uint16_t port = InetSocketAddress::ConvertFrom(local).GetPort();
    m_bySource[EndpointKey(IpStack::AddressOf(GetFlow(flow).from), port)] = connection;

    const auto onBreak = MakeCallback(&Connection::Break, connection);
    socket->SetConnectCallback({}, onBreak);
    socket->SetCloseCallbacks(onBreak, onBreak);
    if (IsSaturated(flow)) {
        socket->SetSendCallback(MakeCallback(&Connection::FillSendBuffer, connection));
    }
    socket->Connect(InetSocketAddress(IpStack::AddressOf(GetFlow(flow).to), PORT));
    return SSK_OK;
}

void TcpFlows::SendPacket(size_t flow, size_t bytes)
{
    if (!m_current[flow] && HasRoute(flow)) {
        ssk_error error;
        m_simulation.StopOnFailure(Connect(flow, &error), error);
    }
    if (m_current[flow]) {
        m_current[flow]->Write(bytes);
        return;
    }
    ssk_ledger_count(m_ledger, flow, NowNs(), SSK_OFFERED, 1);
    ssk_ledger_count(m_ledger, flow, NowNs(), SSK_DROPPED_ROUTE, 1);
    if (IsSaturated(flow)) {
        RetryAtNextRouteUpdate(flow);
    }
}

/* Finds a segment's flow by the address and port of the connection's source. Segments of both
 * directions belong to the flow. */
void TcpFlows::Tag(const Packet &packet, ssk_packet &request)
{
    request.tag = 0;
    const Ptr<Packet> segment = packet.Copy();
    Ipv4Header ip;
    segment->RemoveHeader(ip);
    uint8_t ports[4];
    if (ip.GetProtocol() != TcpL4Protocol::PROT_NUMBER || segment->CopyData(ports, 4) != 4) {
        return;
    }
    const auto sourcePort = uint16_t(ports[0] << 8 | ports[1]);
    const auto destinationPort = uint16_t(ports[2] << 8 | ports[3]);
    const bool fromSink = sourcePort == PORT;
    const uint64_t key = fromSink ? EndpointKey(ip.GetDestination(), destinationPort)
                                  : EndpointKey(ip.GetSource(), sourcePort);
    if (const auto found = m_bySource.find(key); found != m_bySource.end()) {
        request.tag = TagOf(found->second->flow, 0);
    }
}

/* TCP itself makes up for a segment that a MAC has dropped. */
void TcpFlows::Depart(size_t, const ssk_packet &, ssk_departure)
{
}

void TcpFlows::CountRemainingPackets()
{
    for (const std::unique_ptr<Connection> &connection : m_connections) {
        connection->CountUnreadAs(SSK_IN_FLIGHT);
    }
}

} // namespace ns3
