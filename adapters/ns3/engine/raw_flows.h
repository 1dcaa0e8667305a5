/* Packets straight to the devices. The workload makes and forwards them, as on the other engines.
 */
#ifndef SSK_NS3_RAW_FLOWS_H
#define SSK_NS3_RAW_FLOWS_H

#include "world.h"

namespace ns3
{

class RawFlows : public Flows
{
  public:
    explicit RawFlows(World &world) : m_world(world)
    {
    }
    ~RawFlows() override
    {
        ssk_workload_destroy(m_workload);
    }

  private:
    static ssk_status Send(void *context, size_t node, const ssk_packet *packet, ssk_error *)
    {
        auto &self = *static_cast<RawFlows *>(context);
        const auto &devices = self.m_world.devices;
        const size_t to = ssk_plan_node(self.m_world.plan, packet->to);
        self.m_sending = *packet;
        devices[node]->Send(Create<Packet>(uint32_t(packet->bytes)),
                            to == SSK_EVERYONE ? devices[node]->GetBroadcast()
                                               : devices[to]->GetAddress(),
                            SskNetDevice::RAW_PROTOCOL);
        return SSK_OK;
    }

    ssk_status Start(ssk_error *error) override
    {
        ssk_workload_host host{};
        host.context = this;
        host.send = Send;
        host.observer = m_world.job.observer;
        SSK_TRY(ssk_workload_create(m_world.plan, &host, &m_workload, error));
        for (size_t flow = 0; flow < m_world.network->flow_count; flow++) {
            m_world.ScheduleOffer(flow, ssk_workload_due_ns(m_workload, flow));
        }
        return SSK_OK;
    }
    void Offer(size_t flow) override
    {
        ssk_workload_offer(m_workload, flow, NowNs());
        m_world.ScheduleOffer(flow, ssk_workload_due_ns(m_workload, flow));
    }
    void Tag(const Packet &, ssk_packet &request) override
    {
        request.tag = m_sending.tag;
        request.reserved = m_sending.reserved;
    }
    void Transmit(size_t node, const ssk_frame &frame) override
    {
        ssk_workload_transmit(m_workload, node, &frame);
    }
    void Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict, double sinrLin) override
    {
        ssk_workload_judge(m_workload, node, NowNs(), &frame, verdict, sinrLin);
    }
    void Deliver(size_t node, const ssk_frame &frame) override
    {
        ssk_workload_deliver(m_workload, node, NowNs(), &frame);
    }
    void Depart(size_t node, const ssk_packet &packet, ssk_departure departure) override
    {
        ssk_workload_depart(m_workload, node, NowNs(), &packet, departure);
    }
    ssk_status Poll(ssk_error *error) override
    {
        return ssk_workload_poll(m_workload, NowNs(), error);
    }
    ssk_status Finish(ssk_results *results, ssk_error *error) override
    {
        return ssk_workload_finish(m_workload, results, error);
    }

    World &m_world;
    ssk_workload *m_workload = nullptr;
    ssk_packet m_sending{};
};

} // namespace ns3
#endif
