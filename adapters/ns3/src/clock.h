/* Between ns-3's time and the C library's. */
#ifndef SSK_NS3_CLOCK_H
#define SSK_NS3_CLOCK_H

#include <ns3/simulator.h>

namespace ns3
{

inline int64_t NowNs()
{
    return Simulator::Now().GetNanoSeconds();
}

inline Time FromNs(int64_t ns)
{
    return NanoSeconds(uint64_t(ns));
}

} // namespace ns3
#endif
