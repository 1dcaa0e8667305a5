/* IPv4 on a world's devices: addresses, neighbours and routes. */
#ifndef SSK_NS3_INTERNET_H
#define SSK_NS3_INTERNET_H

#include "world.h"

#include <ns3/aodv-helper.h>
#include <ns3/arp-cache.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-interface.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/ipv4-static-routing-helper.h>
#include <ns3/olsr-helper.h>
#include <ns3/uinteger.h>

#include <map>
#include <set>

namespace ns3
{

class Internet
{
  public:
    explicit Internet(World &world) : m_world(world), m_hops(world.devices.size())
    {
    }

    static Ipv4Address AddressOf(size_t node)
    {
        return Ipv4Address(uint32_t(0x0a000001 + node));
    }

    Ptr<Ipv4L3Protocol> IpOf(size_t node) const
    {
        return m_world.devices[node]->GetNode()->GetObject<Ipv4L3Protocol>();
    }

    void Install()
    {
        const ssk_ns3_routing routing = m_world.job.scenario->ns3.routing;
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        if (routing == SSK_NS3_AODV) {
            AodvHelper aodv;
            /* A scenario's broadcast goes one hop. */
            aodv.Set("EnableBroadcast", BooleanValue(false));
            stack.SetRoutingHelper(aodv);
        } else if (routing == SSK_NS3_OLSR) {
            stack.SetRoutingHelper(OlsrHelper());
        } else {
            stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
        }
        for (size_t node = 0; node < m_world.devices.size(); node++) {
            if (const Ptr<SskNetDevice> &device = m_world.devices[node]) {
                stack.Install(device->GetNode());
                const Ptr<Ipv4L3Protocol> ip = IpOf(node);
                ip->SetAttribute("DefaultTtl", UintegerValue(255));
                ip->AddInterface(device);
                ip->AddAddress(RADIO, {AddressOf(node), Ipv4Mask("255.0.0.0")});
                ip->SetUp(RADIO);
                if (routing == SSK_NS3_STATIC) {
                    WriteRoutes(node);
                }
            }
        }
        if (routing == SSK_NS3_STATIC) {
            FollowPlan();
        }
    }

    /* No ARP goes on the air: three lost requests would silence a neighbour for 100 s. A next hop
     * is one that the plan names, or one that the routing protocol has heard from. */
    void Introduce(size_t node, size_t neighbour) const
    {
        const Ptr<ArpCache> cache = IpOf(node)->GetInterface(RADIO)->GetArpCache();
        if (!cache->Lookup(AddressOf(neighbour))) {
            ArpCache::Entry *entry = cache->Add(AddressOf(neighbour));
            entry->SetMacAddress(m_world.devices[neighbour]->GetAddress());
            entry->MarkPermanent();
        }
    }

  private:
    using Pair = std::pair<size_t, size_t>;
    /* The interface after the loopback. */
    static constexpr uint32_t RADIO = 1;

    /* This also removes the route that takes every address to be one hop away. */
    void WriteRoutes(size_t node) const
    {
        const auto table = DynamicCast<Ipv4StaticRouting>(IpOf(node)->GetRoutingProtocol());
        while (table->GetNRoutes() > 0) {
            table->RemoveRoute(0);
        }
        for (const auto &[destination, next] : m_hops[node]) {
            if (next != SSK_NO_NODE) {
                table->AddHostRouteTo(AddressOf(destination), AddressOf(next), RADIO);
                Introduce(node, next);
            }
        }
    }

    /* The flow's nodes in order from `start`. It ends with SSK_NO_NODE where there is no route. */
    std::vector<size_t> FindPath(size_t flow, size_t start) const
    {
        const ssk_flow &own = m_world.network->flows[flow];
        std::vector<size_t> path{start};
        while (path.back() != own.to && path.back() != SSK_NO_NODE) {
            size_t next = SSK_NO_NODE;
            ssk_error error;
            m_world.Note(ssk_plan_next_hop(m_world.plan, flow, path.back(), path.size() - 1,
                                           NowNs(), &next, &error),
                         error);
            path.push_back(next);
        }
        return path;
    }

    void FollowPlan()
    {
        const ssk_network &network = *m_world.network;
        std::set<Pair> routed;
        std::set<size_t> changed;
        /* A path that meets an earlier one to the same destination follows that one. */
        const auto lay = [&](const std::vector<size_t> &path, size_t destination) {
            for (size_t i = 0; i + 1 < path.size() && routed.emplace(path[i], destination).second;
                 i++) {
                m_hops[path[i]][destination] = path[i + 1];
                changed.insert(path[i]);
            }
        };
        std::vector<std::vector<size_t>> paths;
        for (size_t flow = 0; flow < network.flow_count; flow++) {
            const ssk_flow &own = network.flows[flow];
            if (own.to == SSK_EVERYONE) {
                continue;
            }
            lay(paths.emplace_back(FindPath(flow, own.from)), own.to);
            /* Packets may still be on their way to the relays of an earlier path. */
            if (network.routing != SSK_ROUTING_DIRECT && !own.via) {
                std::set<size_t> &relays = m_relays[flow];
                relays.insert(paths.back().begin(), paths.back().end() - 1);
                for (const size_t relay : std::set<size_t>(relays)) {
                    const std::vector<size_t> path = FindPath(flow, relay);
                    relays.insert(path.begin(), path.end() - 1);
                    lay(path, own.to);
                }
            }
        }
        for (const std::vector<size_t> &path : paths) {
            if (m_world.job.scenario->ns3.transport == SSK_NS3_TCP && path.back() != SSK_NO_NODE) {
                lay({path.rbegin(), path.rend()}, path.front());
            }
        }
        for (const size_t node : changed) {
            WriteRoutes(node);
        }
        if (ssk_plan_moves(m_world.plan) && network.routing != SSK_ROUTING_DIRECT) {
            Simulator::Schedule(FromNs(network.route_update_ns), &Internet::FollowPlan, this);
        }
    }

    World &m_world;
    std::vector<std::map<size_t, size_t>> m_hops; /* By node and destination. */
    std::map<size_t, std::set<size_t>> m_relays;  /* By flow, all that it has had. */
};

} // namespace ns3
#endif
