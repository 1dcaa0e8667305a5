#include "raw_flows.h"

#include "clock.h"

#include <ssk/ns3/net_device.h>

namespace ns3
{

RawFlows::RawFlows(Simulation &simulation) : m_simulation(simulation)
{
}

RawFlows::~RawFlows()
{
    ssk_workload_destroy(m_workload);
}

ssk_status RawFlows::Send(void *context, size_t node, const ssk_packet *packet, ssk_error *)
{
    auto &flows = *static_cast<RawFlows *>(context);
    const auto &devices = flows.m_simulation.devices;
    const size_t to = ssk_plan_node(flows.m_simulation.plan, packet->to);
    const Address address =
        to == SSK_EVERYONE ? devices[node]->GetBroadcast() : devices[to]->GetAddress();
    flows.m_sending = *packet;
    devices[node]->Send(Create<Packet>(uint32_t(packet->bytes)), address,
                        SskNetDevice::RAW_PROTOCOL);
    return SSK_OK;
}

ssk_status RawFlows::Start(ssk_error *error)
{
    ssk_workload_host host{};
    host.context = this;
    host.send = Send;
    host.observer = m_simulation.job.observer;
    SSK_TRY(ssk_workload_create(m_simulation.plan, &host, &m_workload, error));
    for (size_t flow = 0; flow < m_simulation.network->flow_count; flow++) {
        m_simulation.ScheduleOffer(flow, ssk_workload_due_ns(m_workload, flow));
    }
    return SSK_OK;
}

void RawFlows::Offer(size_t flow)
{
    ssk_workload_offer(m_workload, flow, NowNs());
    m_simulation.ScheduleOffer(flow, ssk_workload_due_ns(m_workload, flow));
}

void RawFlows::Tag(const Packet &, ssk_packet &request)
{
    request.tag = m_sending.tag;
    request.reserved = m_sending.reserved;
}

void RawFlows::Transmit(size_t node, const ssk_frame &frame)
{
    ssk_workload_transmit(m_workload, node, &frame);
}

void RawFlows::Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict, double sinrLin)
{
    ssk_workload_judge(m_workload, node, NowNs(), &frame, verdict, sinrLin);
}

void RawFlows::Deliver(size_t node, const ssk_frame &frame)
{
    ssk_workload_deliver(m_workload, node, NowNs(), &frame);
}

void RawFlows::Depart(size_t node, const ssk_packet &packet, ssk_departure departure)
{
    ssk_workload_depart(m_workload, node, NowNs(), &packet, departure);
}

ssk_status RawFlows::Poll(ssk_error *error)
{
    return ssk_workload_poll(m_workload, NowNs(), error);
}

ssk_status RawFlows::Finish(ssk_results *results, ssk_error *error)
{
    return ssk_workload_finish(m_workload, results, error);
}

} // namespace ns3
