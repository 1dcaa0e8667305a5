#include "ip_stack.h"

#include "clock.h"

#include <ssk/models/plan_queries.h>
#include <ssk/ns3/net_device.h>
#include <ssk/scenarios/ns3_limits.h>

#include <ns3/aodv-helper.h>
#include <ns3/arp-cache.h>
#include <ns3/boolean.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-interface.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/ipv4-static-routing-helper.h>
#include <ns3/olsr-helper.h>
#include <ns3/uinteger.h>

namespace ns3
{

namespace
{

/* Interface 0 is the loopback. */
constexpr uint32_t RADIO_INTERFACE = 1;

} // namespace

/* What one pass over the flows has done so far. */
struct IpStack::RouteUpdate {
    std::set<std::pair<size_t, size_t>> routed; /* Pairs of a node and a destination. */
    std::set<size_t> changedNodes;
    std::vector<std::pair<Path, size_t>> deadEnds; /* With their destinations. */
};

IpStack::IpStack(Simulation &simulation)
    : m_simulation(simulation), m_nextHops(simulation.devices.size())
{
}

Ipv4Address IpStack::AddressOf(size_t node)
{
    return Ipv4Address(uint32_t(0x0a000001 + node));
}

Ptr<Ipv4L3Protocol> IpStack::IpOf(size_t node) const
{
    return m_simulation.devices[node]->GetNode()->GetObject<Ipv4L3Protocol>();
}

void IpStack::Install()
{
    const ssk_ns3_routing routing = m_simulation.job.scenario->ns3.routing;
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
    for (size_t node = 0; node < m_simulation.devices.size(); node++) {
        const Ptr<SskNetDevice> &device = m_simulation.devices[node];
        if (!device) {
            continue;
        }
        stack.Install(device->GetNode());
        const Ptr<Ipv4L3Protocol> ip = IpOf(node);
        ip->SetAttribute("DefaultTtl", UintegerValue(SSK_NS3_MAX_HOPS));
        ip->AddInterface(device);
        ip->AddAddress(RADIO_INTERFACE, {AddressOf(node), Ipv4Mask("255.0.0.0")});
        ip->SetUp(RADIO_INTERFACE);
        if (routing == SSK_NS3_STATIC) {
            WriteRoutingTable(node);
        }
    }
    if (routing == SSK_NS3_STATIC) {
        UpdateStaticRoutes();
    }
}

void IpStack::AddArpEntry(size_t node, size_t neighbour) const
{
    const Ptr<ArpCache> cache = IpOf(node)->GetInterface(RADIO_INTERFACE)->GetArpCache();
    if (!cache->Lookup(AddressOf(neighbour))) {
        ArpCache::Entry *entry = cache->Add(AddressOf(neighbour));
        entry->SetMacAddress(m_simulation.devices[neighbour]->GetAddress());
        entry->MarkPermanent();
    }
}

/* This also removes ns-3's route to the subnet, which takes every address to be one hop away. */
void IpStack::WriteRoutingTable(size_t node) const
{
    const auto table = DynamicCast<Ipv4StaticRouting>(IpOf(node)->GetRoutingProtocol());
    while (table->GetNRoutes() > 0) {
        table->RemoveRoute(0);
    }
    for (const auto &[destination, next] : m_nextHops[node]) {
        if (next != SSK_NO_NODE) {
            table->AddHostRouteTo(AddressOf(destination), AddressOf(next), RADIO_INTERFACE);
            AddArpEntry(node, next);
        }
    }
}

/* The flow's nodes in order from `start`. It ends with SSK_NO_NODE where there is no route. */
IpStack::Path IpStack::FindPath(size_t flow, size_t start) const
{
    const size_t destination = m_simulation.network->flows[flow].to;
    Path path{start};
    while (path.back() != destination && path.back() != SSK_NO_NODE) {
        size_t next = SSK_NO_NODE;
        ssk_error error;
        const ssk_status status = ssk_plan_next_hop(m_simulation.plan, flow, path.back(),
                                                    path.size() - 1, NowNs(), &next, &error);
        m_simulation.StopOnFailure(status, error);
        path.push_back(next);
    }
    return path;
}

/* IPv4 has one next hop for each destination, so a path that meets an earlier one to the same
 * destination follows that one from there. */
void IpStack::SetNextHops(const Path &path, size_t destination, RouteUpdate &update)
{
    for (size_t i = 0; i + 1 < path.size(); i++) {
        const bool isNew = update.routed.emplace(path[i], destination).second;
        if (!isNew) {
            return;
        }
        m_nextHops[path[i]][destination] = path[i + 1];
        update.changedNodes.insert(path[i]);
    }
}

/* Of two flows to one destination, only the one with the shorter frames may have a route. The other
 * must not take that away, so dead ends wait until all complete paths are set. */
void IpStack::AddPath(const Path &path, size_t destination, RouteUpdate &update)
{
    if (path.back() == SSK_NO_NODE) {
        update.deadEnds.emplace_back(path, destination);
    } else {
        SetNextHops(path, destination, update);
    }
}

/* Packets may still be on their way to the relays of an earlier path, so those keep a route. */
void IpStack::AddPathsFromRelays(size_t flow, const Path &path, RouteUpdate &update)
{
    std::set<size_t> &relays = m_relays[flow];
    relays.insert(path.begin(), path.end() - 1);
    const std::set<size_t> relaysSoFar = relays;
    for (const size_t relay : relaysSoFar) {
        const Path onward = FindPath(flow, relay);
        relays.insert(onward.begin(), onward.end() - 1);
        AddPath(onward, m_simulation.network->flows[flow].to, update);
    }
}

/* Copies the plan's routes into the routing tables, and again whenever they may change. */
void IpStack::UpdateStaticRoutes()
{
    const ssk_network &network = *m_simulation.network;
    RouteUpdate update;
    std::vector<Path> paths;
    for (size_t flow = 0; flow < network.flow_count; flow++) {
        const ssk_flow &description = network.flows[flow];
        if (description.to == SSK_EVERYONE) {
            continue;
        }
        const Path &path = paths.emplace_back(FindPath(flow, description.from));
        AddPath(path, description.to, update);
        if (network.routing != SSK_ROUTING_DIRECT && !description.via) {
            AddPathsFromRelays(flow, path, update);
        }
    }
    for (const auto &[path, destination] : update.deadEnds) {
        SetNextHops(path, destination, update);
    }
    /* TCP's acknowledgements go back along the same path. */
    for (const Path &path : paths) {
        if (m_simulation.job.scenario->ns3.transport == SSK_NS3_TCP && path.back() != SSK_NO_NODE) {
            AddPath({path.rbegin(), path.rend()}, path.front(), update);
        }
    }
    for (const size_t node : update.changedNodes) {
        WriteRoutingTable(node);
    }
    const int64_t nextNs = ssk_plan_next_route_update_ns(m_simulation.plan, NowNs());
    if (nextNs <= network.duration_ns && network.routing != SSK_ROUTING_DIRECT) {
        Simulator::Schedule(FromNs(nextNs - NowNs()), &IpStack::UpdateStaticRoutes, this);
    }
}

} // namespace ns3
