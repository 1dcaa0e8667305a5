/* ns-3's AODV listens only to Wi-Fi devices, and has no public way in. So this makes the call that
 * its Wi-Fi hook makes, on its private list of neighbours. C++ lets an explicit instantiation name
 * a private member. If ns-3 renames it, this fails to compile. */
#include "aodv_feedback.h"

#ifdef SSK_NS3_WITHOUT_AODV

void ns3::SskTellAodvOfFailedLink(const Ptr<Node> &, Mac48Address)
{
}

#else

#include <ns3/aodv-routing-protocol.h>
#include <ns3/arp-cache.h>
#include <ns3/ipv4-interface.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/simulator.h>
#include <ns3/wifi-mac-header.h>

namespace ns3
{
namespace
{

aodv::Neighbors &NeighboursOf(aodv::RoutingProtocol &protocol);

template <aodv::Neighbors aodv::RoutingProtocol::*member> struct Access {
    friend aodv::Neighbors &NeighboursOf(aodv::RoutingProtocol &protocol)
    {
        return protocol.*member;
    }
};

template struct Access<&aodv::RoutingProtocol::m_nb>;

void CloseLink(const Ptr<aodv::RoutingProtocol> &protocol, Mac48Address neighbour)
{
    aodv::Neighbors &neighbours = NeighboursOf(*protocol);
    WifiMacHeader header;
    header.SetAddr1(neighbour);
    neighbours.GetTxErrorCallback()(header);

    /* That finds no neighbour whose ARP entry NeighborCacheHelper made. */
    const Ptr<Ipv4L3Protocol> ip = protocol->GetObject<Ipv4L3Protocol>();
    for (uint32_t i = 0; i < ip->GetNInterfaces(); i++) {
        const Ptr<ArpCache> cache = ip->GetInterface(i)->GetArpCache();
        if (!cache) {
            continue;
        }
        for (const ArpCache::Entry *entry : cache->LookupInverse(neighbour)) {
            if (neighbours.IsNeighbor(entry->GetIpv4Address())) {
                neighbours.GetCallback()(entry->GetIpv4Address());
            }
        }
    }
}

} // namespace

/* AODV answers with packets of its own, so this waits until the radio's call is over. */
void SskTellAodvOfFailedLink(const Ptr<Node> &node, Mac48Address neighbour)
{
    if (const Ptr<aodv::RoutingProtocol> protocol = node->GetObject<aodv::RoutingProtocol>()) {
        Simulator::ScheduleWithContext(node->GetId(), Time(0),
                                       [protocol, neighbour] { CloseLink(protocol, neighbour); });
    }
}

} // namespace ns3

#endif
