/* Tells a node's AODV, if it has one, that a neighbour has not acknowledged a frame. */
#ifndef SSK_NS3_AODV_FEEDBACK_H
#define SSK_NS3_AODV_FEEDBACK_H

#include <ns3/mac48-address.h>
#include <ns3/node.h>

namespace ns3
{

void SskTellAodvOfFailedLink(const Ptr<Node> &node, Mac48Address neighbour);

} // namespace ns3
#endif
