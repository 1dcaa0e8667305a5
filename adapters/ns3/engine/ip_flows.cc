#include "ip_flows.h"

#include "clock.h"

#include <ssk/engine/output.h>
#include <ssk/models/plan_queries.h>

#include <ns3/flow-monitor-helper.h>
#include <ns3/socket.h>

namespace ns3
{

IpFlows::IpFlows(Simulation &simulation) : m_simulation(simulation), m_stack(simulation)
{
}

IpFlows::~IpFlows()
{
    ssk_ledger_destroy(m_ledger);
}

uint64_t IpFlows::TagOf(size_t flow, uint32_t number)
{
    return uint64_t(flow + 1) << 32 | number;
}

size_t IpFlows::FlowOf(uint64_t tag)
{
    const size_t upperHalf = tag >> 32;
    return upperHalf == 0 ? SSK_NO_FLOW : upperHalf - 1;
}

const ssk_flow &IpFlows::GetFlow(size_t flow) const
{
    return m_simulation.network->flows[flow];
}

bool IpFlows::IsSaturated(size_t flow) const
{
    return GetFlow(flow).traffic.model == SSK_TRAFFIC_SATURATED;
}

bool IpFlows::IsRunning(size_t flow) const
{
    return NowNs() < std::min(GetFlow(flow).traffic.stop_ns, m_simulation.network->duration_ns) &&
           ssk_plan_is_present(m_simulation.plan, GetFlow(flow).from, NowNs());
}

void IpFlows::RetryAtNextRouteUpdate(size_t flow)
{
    const int64_t periodNs = m_simulation.network->route_update_ns;
    /* Where nothing moves the plan has no updates, but a routing protocol may yet find a route. */
    const int64_t nextPeriodNs = NowNs() - NowNs() % periodNs + periodNs;
    m_simulation.ScheduleOffer(
        flow, std::min(nextPeriodNs, ssk_plan_next_route_update_ns(m_simulation.plan, NowNs())));
}

void IpFlows::CountDelivery(size_t flow, int64_t createdNs, size_t bytes)
{
    ssk_error error;
    const ssk_status status = ssk_ledger_deliver(m_ledger, flow, createdNs, NowNs(), bytes, &error);
    m_simulation.StopOnFailure(status, error);
}

ssk_status IpFlows::Bind(Socket &socket, size_t flow, ssk_error *error) const
{
    if (socket.Bind() != 0) {
        return SSK_FAIL(error, SSK_INVALID, "ns3.transport: \"%s\" has no port left",
                        m_simulation.network->nodes[GetFlow(flow).from].name);
    }
    return SSK_OK;
}

ssk_status IpFlows::Start(ssk_error *error)
{
    SSK_TRY(ssk_ledger_create(m_simulation.plan, &m_ledger, error));
    m_stack.Install();
    if (m_simulation.job.scenario->ns3.flow_monitor) {
        m_flowMonitor = std::make_unique<FlowMonitorHelper>();
        m_flowMonitor->InstallAll();
    }
    SSK_TRY(OpenSockets(error));
    for (size_t flow = 0; flow < m_simulation.network->flow_count; flow++) {
        m_sources.push_back({ssk_plan_source(m_simulation.plan, flow), 0});
        ScheduleNextPacket(flow);
    }
    return SSK_OK;
}

void IpFlows::ScheduleNextPacket(size_t flow)
{
    const ssk_offer next = ssk_source_next(&m_sources[flow].source);
    m_sources[flow].nextBytes = next.bytes;
    m_simulation.ScheduleOffer(flow, next.time_ns);
}

void IpFlows::Offer(size_t flow)
{
    if (IsRunning(flow)) {
        SendPacket(flow, m_sources[flow].nextBytes);
    }
    ScheduleNextPacket(flow);
}

void IpFlows::QueueChanged(size_t node, bool entered)
{
    (entered ? ssk_ledger_enqueue : ssk_ledger_dequeue)(m_ledger, node, NowNs());
}

void IpFlows::Transmit(size_t node, const ssk_frame &frame)
{
    ssk_ledger_transmit(m_ledger, FlowOf(frame.tag), node, &frame);
}

void IpFlows::Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict, double sinrLin)
{
    const size_t sender = ssk_plan_node(m_simulation.plan, frame.from);
    ssk_ledger_judge(m_ledger, FlowOf(frame.tag), sender, &frame, verdict);
    const ssk_observer &observer = m_simulation.job.observer;
    if (observer.record) {
        const ssk_frame_record record{NowNs(), sender, node, &frame, verdict, sinrLin};
        ssk_error error;
        m_simulation.StopOnFailure(observer.record(observer.context, &record, &error), error);
    }
}

/* AODV and OLSR may choose any neighbour that they have heard from as a next hop. */
void IpFlows::Deliver(size_t node, const ssk_frame &frame)
{
    if (m_simulation.job.scenario->ns3.routing != SSK_NS3_STATIC) {
        m_stack.AddArpEntry(node, ssk_plan_node(m_simulation.plan, frame.from));
    }
}

ssk_status IpFlows::Poll(ssk_error *error)
{
    const double done = double(NowNs()) / double(m_simulation.network->duration_ns);
    return ssk_progress_poll(&m_pacer, &m_simulation.job.observer.progress, done, error);
}

ssk_status IpFlows::Finish(ssk_results *results, ssk_error *error)
{
    if (m_flowMonitor) {
        SSK_TRY(WriteFlowMonitor(error));
    }
    CountRemainingPackets();
    return ssk_ledger_close(m_ledger, results, error);
}

ssk_status IpFlows::WriteFlowMonitor(ssk_error *error)
{
    const std::string xml = m_flowMonitor->SerializeToXmlString(0, true, true);
    ssk_output output{};
    SSK_TRY(ssk_output_open(&output, m_simulation.job.output_prefix, "-flowmon.xml", error));
    fprintf(output.stream, "<?xml version=\"1.0\" ?>\n%s", xml.c_str());
    const ssk_status status = ssk_output_commit(&output, error);
    ssk_output_discard(&output);
    return status;
}

} // namespace ns3
