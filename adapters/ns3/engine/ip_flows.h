/* What UDP and TCP flows share: their traffic sources, the counts of frames, and FlowMonitor. */
#ifndef SSK_NS3_IP_FLOWS_H
#define SSK_NS3_IP_FLOWS_H

#include "ip_stack.h"

#include <ssk/core/parallel.h>
#include <ssk/models/ledger.h>
#include <ssk/models/source.h>

namespace ns3
{

class FlowMonitorHelper;
class Socket;

class IpFlows : public Flows
{
  public:
    explicit IpFlows(Simulation &simulation);
    ~IpFlows() override;

  protected:
    /* That of the discard service, so that tshark looks for no protocol behind it. */
    static constexpr uint16_t PORT = 9;

    /* The upper half of a frame's tag is its flow plus 1, or 0 for a routing protocol's frame. The
     * lower half is a number of the transport's choice. */
    static uint64_t TagOf(size_t flow, uint32_t number);
    static size_t FlowOf(uint64_t tag);

    virtual ssk_status OpenSockets(ssk_error *error) = 0;
    virtual void SendPacket(size_t flow, size_t bytes) = 0;
    /* At the end of the run: counts each packet that is not yet counted as lost or in flight. */
    virtual void CountRemainingPackets() = 0;

    const ssk_flow &GetFlow(size_t flow) const;
    bool IsSaturated(size_t flow) const;
    /* Whether the flow may make a packet now: it is not over, and its source is present. */
    bool IsRunning(size_t flow) const;
    /* For a saturated source that is left without a route. */
    void RetryAtNextRouteUpdate(size_t flow);
    void CountDelivery(size_t flow, int64_t createdNs, size_t bytes);
    /* Gives the socket of a flow's source a free port. */
    ssk_status Bind(Socket &socket, size_t flow, ssk_error *error) const;

    void Deliver(size_t node, const ssk_frame &frame) override;

    Simulation &m_simulation;
    IpStack m_stack;
    ssk_ledger *m_ledger = nullptr;

  private:
    struct TrafficSource {
        ssk_source source;
        size_t nextBytes;
    };

    ssk_status Start(ssk_error *error) override;
    void Offer(size_t flow) override;
    void QueueChanged(size_t node, bool entered) override;
    void Transmit(size_t node, const ssk_frame &frame) override;
    void Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict, double sinrLin) override;
    ssk_status Poll(ssk_error *error) override;
    ssk_status Finish(ssk_results *results, ssk_error *error) override;

    void ScheduleNextPacket(size_t flow);
    ssk_status WriteFlowMonitor(ssk_error *error);

    std::vector<TrafficSource> m_sources; /* By flow. */
    std::unique_ptr<FlowMonitorHelper> m_flowMonitor;
    ssk_pacer m_pacer{};
};

} // namespace ns3
#endif
