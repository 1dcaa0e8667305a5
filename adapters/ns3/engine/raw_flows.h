/* ns3.transport: raw. Packets go straight to the devices, without IP. The C library's workload
 * makes, forwards and counts them, as on the other engines. */
#ifndef SSK_NS3_RAW_FLOWS_H
#define SSK_NS3_RAW_FLOWS_H

#include "simulation.h"

namespace ns3
{

class RawFlows : public Flows
{
  public:
    explicit RawFlows(Simulation &simulation);
    ~RawFlows() override;

  private:
    ssk_status Start(ssk_error *error) override;
    void Offer(size_t flow) override;
    void Tag(const Packet &packet, ssk_packet &request) override;
    void Transmit(size_t node, const ssk_frame &frame) override;
    void Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict, double sinrLin) override;
    void Deliver(size_t node, const ssk_frame &frame) override;
    void Depart(size_t node, const ssk_packet &packet, ssk_departure departure) override;
    ssk_status Poll(ssk_error *error) override;
    ssk_status Finish(ssk_results *results, ssk_error *error) override;

    /* The callback of ssk_workload_host. */
    static ssk_status Send(void *context, size_t node, const ssk_packet *packet, ssk_error *error);

    Simulation &m_simulation;
    ssk_workload *m_workload = nullptr;
    ssk_packet m_sending{}; /* What Send is handing to a device, which then calls Tag. */
};

} // namespace ns3
#endif
