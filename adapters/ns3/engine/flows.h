/* The traffic of a run, as the simulation sees it. */
#ifndef SSK_NS3_FLOWS_H
#define SSK_NS3_FLOWS_H

#include <ssk/models/workload.h>

namespace ns3
{

class Packet;

/* Makes the packets of a network's flows, and counts what becomes of them. There is one subclass
 * for each value of ns3.transport. The calls mirror those of workload.h. */
class Flows
{
  public:
    virtual ~Flows() = default;

    /* Before the clock starts. */
    virtual ssk_status Start(ssk_error *error) = 0;
    /* A flow's next packet is due. */
    virtual void Offer(size_t flow) = 0;
    /* A packet is about to enter a radio's queue. Sets the request's `tag` and `reserved`. */
    virtual void Tag(const Packet &packet, ssk_packet &request) = 0;

    /* A packet enters the queue of a node's radio, or leaves it. */
    virtual void QueueChanged(size_t, bool /* entered */)
    {
    }

    /* The callbacks of ssk_radio_host, for the radio of `node`. */
    virtual void Transmit(size_t node, const ssk_frame &frame) = 0;
    virtual void Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict,
                       double sinrLin) = 0;
    virtual void Deliver(size_t node, const ssk_frame &frame) = 0;
    virtual void Depart(size_t node, const ssk_packet &packet, ssk_departure departure) = 0;

    /* Reports the progress now and then. A failure ends the run. */
    virtual ssk_status Poll(ssk_error *error) = 0;
    /* After the clock has stopped. The caller frees the results. */
    virtual ssk_status Finish(ssk_results *results, ssk_error *error) = 0;
};

} // namespace ns3
#endif
