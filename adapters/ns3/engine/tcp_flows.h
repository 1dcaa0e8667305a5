/* Each flow as a TCP connection. A packet is a stretch of its byte stream, and is delivered when
 * the receiver reads its last byte. */
#ifndef SSK_NS3_TCP_FLOWS_H
#define SSK_NS3_TCP_FLOWS_H

#include "ip_flows.h"

#include <ns3/tcp-l4-protocol.h>
#include <ns3/tcp-socket-factory.h>

namespace ns3
{

/* IPv4, and TCP with all its options. */
constexpr size_t TCP_IP_BYTES = 80;

class TcpFlows : public IpFlows
{
  public:
    using IpFlows::IpFlows;

  private:
    struct Message {
        int64_t createdNs;
        size_t bytes;
    };

    struct Connection {
        void Receive(Ptr<Socket> sink)
        {
            while (const Ptr<Packet> data = sink->Recv()) {
                if (data->GetSize() == 0) {
                    break;
                }
                partBytes += data->GetSize();
            }
            for (; !messages.empty() && messages.front().bytes <= partBytes; messages.pop_front()) {
                partBytes -= messages.front().bytes;
                owner->CountDelivery(flow, messages.front().createdNs, messages.front().bytes);
            }
        }

        /* TCP has given up. The flow's next packet opens a new connection. */
        void Break(Ptr<Socket>)
        {
            Settle(SSK_DROPPED_LINK);
            if (owner->m_current[flow] == this) {
                owner->m_current[flow] = nullptr;
                if (owner->IsSaturated(flow)) {
                    owner->TryLater(flow);
                }
            }
        }

        void Settle(ssk_figure fate)
        {
            for (; !messages.empty(); messages.pop_front()) {
                ssk_ledger_count(owner->m_ledger, flow, messages.front().createdNs, fate, 1);
            }
        }

        void Write(size_t bytes)
        {
            const bool fits = socket->GetTxAvailable() >= bytes;
            ssk_ledger_count(owner->m_ledger, flow, NowNs(), SSK_OFFERED, 1);
            if (fits && socket->Send(Create<Packet>(uint32_t(bytes))) >= 0) {
                messages.push_back({NowNs(), bytes});
            } else {
                ssk_ledger_count(owner->m_ledger, flow, NowNs(),
                                 fits ? SSK_DROPPED_LINK : SSK_DROPPED_QUEUE, 1);
            }
        }

        void Fill(Ptr<Socket>, uint32_t)
        {
            const size_t bytes = owner->At(flow).traffic.bytes;
            if (owner->IsRunning(flow) && owner->m_current[flow] == this) {
                for (size_t room = socket->GetTxAvailable(); room >= bytes; room -= bytes) {
                    Write(bytes);
                }
            }
        }

        TcpFlows *owner;
        size_t flow;
        Ptr<Socket> socket;
        std::deque<Message> messages;
        size_t partBytes;
    };

    static uint64_t KeyOf(Ipv4Address address, uint16_t port)
    {
        return uint64_t(address.Get()) << 16 | port;
    }

    Ptr<Socket> CreateSocket(size_t node) const
    {
        const Ptr<SskNetDevice> &device = m_world.devices[node];
        Ptr<Socket> socket = Socket::CreateSocket(device->GetNode(), TcpSocketFactory::GetTypeId());
        socket->SetAttribute("SegmentSize", UintegerValue(device->GetMtu() - TCP_IP_BYTES));
        return socket;
    }

    ssk_status OpenSockets(ssk_error *) override
    {
        std::set<size_t> listening;
        for (size_t flow = 0; flow < m_world.network->flow_count; flow++) {
            if (listening.insert(At(flow).to).second) {
                const Ptr<Socket> sink = CreateSocket(At(flow).to);
                sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
                sink->Listen();
                sink->SetAcceptCallback({}, MakeCallback(&TcpFlows::Accept, this));
            }
        }
        m_current.resize(m_world.network->flow_count);
        return SSK_OK;
    }

    void Accept(Ptr<Socket> sink, const Address &from)
    {
        const InetSocketAddress peer = InetSocketAddress::ConvertFrom(from);
        sink->SetRecvCallback(MakeCallback(&Connection::Receive,
                                           m_bySource.at(KeyOf(peer.GetIpv4(), peer.GetPort()))));
    }

    bool HasRoute(size_t flow) const
    {
        Ipv4Header header;
        header.SetDestination(Internet::AddressOf(At(flow).to));
        Socket::SocketErrno cause{};
        const auto routing = m_internet.IpOf(At(flow).from)->GetRoutingProtocol();
        return PeekPointer(routing->RouteOutput(nullptr, header, nullptr, cause)) != nullptr;
    }

    ssk_status Connect(size_t flow, ssk_error *error)
    {
        const Ptr<Socket> socket = CreateSocket(At(flow).from);
        SSK_TRY(Bind(*socket, flow, error));
        Connection *made = &m_connections.emplace_back(Connection{this, flow, socket, {}, 0});
        Address own;
        socket->GetSockName(own);
        const uint16_t port = InetSocketAddress::ConvertFrom(own).GetPort();
        m_bySource[KeyOf(Internet::AddressOf(At(flow).from), port)] = m_current[flow] = made;
        socket->SetConnectCallback({}, MakeCallback(&Connection::Break, made));
        socket->SetCloseCallbacks(MakeCallback(&Connection::Break, made),
                                  MakeCallback(&Connection::Break, made));
        if (IsSaturated(flow)) {
            socket->SetSendCallback(MakeCallback(&Connection::Fill, made));
        }
        socket->Connect(InetSocketAddress(Internet::AddressOf(At(flow).to), PORT));
        return SSK_OK;
    }

    void MakePacket(size_t flow, size_t bytes) override
    {
        if (!m_current[flow] && HasRoute(flow)) {
            ssk_error error;
            m_world.Note(Connect(flow, &error), error);
        }
        if (m_current[flow]) {
            m_current[flow]->Write(bytes);
            return;
        }
        ssk_ledger_count(m_ledger, flow, NowNs(), SSK_OFFERED, 1);
        ssk_ledger_count(m_ledger, flow, NowNs(), SSK_DROPPED_ROUTE, 1);
        if (IsSaturated(flow)) {
            TryLater(flow);
        }
    }

    /* Segments of both directions belong to the flow. */
    void Tag(const Packet &packet, ssk_packet &request) override
    {
        request.tag = 0;
        const Ptr<Packet> copy = packet.Copy();
        Ipv4Header ip;
        uint8_t ports[4];
        copy->RemoveHeader(ip);
        if (ip.GetProtocol() == TcpL4Protocol::PROT_NUMBER && copy->CopyData(ports, 4) == 4) {
            const auto source = uint16_t(ports[0] << 8 | ports[1]);
            const auto destination = uint16_t(ports[2] << 8 | ports[3]);
            const auto found =
                m_bySource.find(source == PORT ? KeyOf(ip.GetDestination(), destination)
                                               : KeyOf(ip.GetSource(), source));
            request.tag = found == m_bySource.end() ? 0 : TagOf(found->second->flow, 0);
        }
    }

    void Depart(size_t, const ssk_packet &, ssk_departure) override
    {
    }

    void SettleAll() override
    {
        for (Connection &connection : m_connections) {
            connection.Settle(SSK_IN_FLIGHT);
        }
    }

    std::deque<Connection> m_connections;
    std::vector<Connection *> m_current;
    std::unordered_map<uint64_t, Connection *> m_bySource;
};

} // namespace ns3
#endif
