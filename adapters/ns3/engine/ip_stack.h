/* IPv4 on a simulation's devices: addresses, ARP entries and routes. */
#ifndef SSK_NS3_IP_STACK_H
#define SSK_NS3_IP_STACK_H

#include "simulation.h"

#include <ns3/ipv4-address.h>

#include <map>
#include <set>

namespace ns3
{

class Ipv4L3Protocol;

class IpStack
{
  public:
    explicit IpStack(Simulation &simulation);

    /* 10.0.0.1 plus the node's number. */
    static Ipv4Address AddressOf(size_t node);
    Ptr<Ipv4L3Protocol> IpOf(size_t node) const;

    /* Gives each node with a radio an IPv4 stack, and the routing that ns3.routing names. */
    void Install();

    /* No ARP request goes on the air, since three lost ones would silence a neighbour for 100 s.
     * A node gets a permanent entry for each next hop that the plan names, or for each neighbour
     * that it has received a packet from. */
    void AddArpEntry(size_t node, size_t neighbour) const;

  private:
    using Path = std::vector<size_t>;
    struct RouteUpdate;

    Path FindPath(size_t flow, size_t start) const;
    void SetNextHops(const Path &path, size_t destination, RouteUpdate &update);
    void AddPath(const Path &path, size_t destination, RouteUpdate &update);
    void AddPathsFromRelays(size_t flow, const Path &path, RouteUpdate &update);
    void UpdateStaticRoutes();
    void WriteRoutingTable(size_t node) const;

    Simulation &m_simulation;
    std::vector<std::map<size_t, size_t>> m_nextHops; /* By node and destination. */
    std::map<size_t, std::set<size_t>> m_relays;      /* By flow, all that it has ever had. */
};

} // namespace ns3
#endif
