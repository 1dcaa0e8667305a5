/* What UDP and TCP flows share: their sources, the books of their frames, and FlowMonitor. */
#ifndef SSK_NS3_IP_FLOWS_H
#define SSK_NS3_IP_FLOWS_H

#include "internet.h"

#include <ssk/models/ledger.h>

#include <ns3/flow-monitor-helper.h>
#include <ns3/inet-socket-address.h>

namespace ns3
{

class IpFlows : public Flows
{
  public:
    explicit IpFlows(World &world) : m_world(world), m_internet(world)
    {
    }
    ~IpFlows() override
    {
        ssk_ledger_destroy(m_ledger);
    }

  protected:
    static constexpr uint16_t PORT = 9; /* Discard: tshark looks for no protocol behind it. */

    /* A frame's tag is its flow plus 1, and then a number of the transport's choice. */
    static uint64_t TagOf(size_t flow, uint32_t number)
    {
        return uint64_t(flow + 1) << 32 | number;
    }
    static size_t FlowOf(uint64_t tag)
    {
        return tag >> 32 ? size_t(tag >> 32) - 1 : SSK_NO_FLOW;
    }

    virtual ssk_status OpenSockets(ssk_error *error) = 0;
    virtual void MakePacket(size_t flow, size_t bytes) = 0;
    /* Gives a fate to every packet that has none. */
    virtual void SettleAll() = 0;

    const ssk_flow &At(size_t flow) const
    {
        return m_world.network->flows[flow];
    }
    bool IsSaturated(size_t flow) const
    {
        return At(flow).traffic.model == SSK_TRAFFIC_SATURATED;
    }
    bool IsRunning(size_t flow) const
    {
        return NowNs() < std::min(At(flow).traffic.stop_ns, m_world.network->duration_ns);
    }
    /* A saturated source that is left without a route tries again at the next route update. */
    void TryLater(size_t flow)
    {
        const int64_t periodNs = m_world.network->route_update_ns;
        m_world.ScheduleOffer(flow, NowNs() - NowNs() % periodNs + periodNs);
    }
    void CountDelivery(size_t flow, int64_t createdNs, size_t bytes)
    {
        ssk_error error;
        m_world.Note(ssk_ledger_deliver(m_ledger, flow, createdNs, NowNs(), bytes, &error), error);
    }
    ssk_status Bind(Socket &socket, size_t flow, ssk_error *error) const
    {
        return socket.Bind() == 0
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "ns3.transport: \"%s\" has no port left",
                              m_world.network->nodes[At(flow).from].name);
    }

    void Deliver(size_t node, const ssk_frame &frame) override
    {
        if (m_world.job.scenario->ns3.routing != SSK_NS3_STATIC) {
            m_internet.Introduce(node, ssk_plan_node(m_world.plan, frame.from));
        }
    }

    World &m_world;
    Internet m_internet;
    ssk_ledger *m_ledger = nullptr;

  private:
    struct Feed {
        ssk_source source;
        size_t bytes;
    };
    static constexpr uint64_t POLLS_PER_REPORT = 256;

    ssk_status Start(ssk_error *error) override
    {
        SSK_TRY(ssk_ledger_create(m_world.plan, &m_ledger, error));
        m_internet.Install();
        if (m_world.job.scenario->ns3.flow_monitor) {
            m_monitor.InstallAll();
        }
        SSK_TRY(OpenSockets(error));
        for (size_t flow = 0; flow < m_world.network->flow_count; flow++) {
            m_feeds.push_back({ssk_plan_source(m_world.plan, flow), 0});
            ScheduleNext(flow);
        }
        return SSK_OK;
    }

    void ScheduleNext(size_t flow)
    {
        const ssk_offer next = ssk_source_next(&m_feeds[flow].source);
        m_feeds[flow].bytes = next.bytes;
        m_world.ScheduleOffer(flow, next.time_ns);
    }

    void Offer(size_t flow) override
    {
        MakePacket(flow, m_feeds[flow].bytes);
        ScheduleNext(flow);
    }

    void Transmit(size_t node, const ssk_frame &frame) override
    {
        ssk_ledger_transmit(m_ledger, FlowOf(frame.tag), node, &frame);
    }

    void Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict, double sinrLin) override
    {
        const size_t sender = ssk_plan_node(m_world.plan, frame.from);
        if (verdict == SSK_VERDICT_RECEIVED) {
            ssk_ledger_receive(m_ledger, FlowOf(frame.tag), sender, &frame);
        }
        const ssk_observer &observer = m_world.job.observer;
        if (observer.record) {
            const ssk_frame_record record{NowNs(), sender, node, &frame, verdict, sinrLin};
            ssk_error error;
            m_world.Note(observer.record(observer.context, &record, &error), error);
        }
    }

    ssk_status Poll(ssk_error *error) override
    {
        const double done = double(NowNs()) / double(m_world.network->duration_ns);
        return m_polls++ % POLLS_PER_REPORT
                   ? SSK_OK
                   : ssk_progress_report(&m_world.job.observer.progress, done, error);
    }

    ssk_status Finish(ssk_results *results, ssk_error *error) override
    {
        if (m_world.job.scenario->ns3.flow_monitor) {
            SSK_TRY(WriteMonitor(error));
        }
        SettleAll();
        return ssk_ledger_close(m_ledger, results, error);
    }

    ssk_status WriteMonitor(ssk_error *error)
    {
        const std::string xml = m_monitor.SerializeToXmlString(0, true, true);
        ssk_output output{};
        SSK_TRY(ssk_output_open(&output, m_world.job.output_prefix, "-flowmon.xml", error));
        fprintf(output.stream, "<?xml version=\"1.0\" ?>\n%s", xml.c_str());
        const ssk_status status = ssk_output_commit(&output, error);
        ssk_output_discard(&output);
        return status;
    }

    std::vector<Feed> m_feeds;
    FlowMonitorHelper m_monitor;
    uint64_t m_polls = 0;
};

} // namespace ns3
#endif
