/* A plan's nodes and radios in ns-3, and the run of its clock. */
#ifndef SSK_NS3_WORLD_H
#define SSK_NS3_WORLD_H

#include "capture.h"
#include "plan_models.h"

#include <ssk/engine/engine.h>
#include <ssk/ns3/channel.h>
#include <ssk/ns3/helper.h>

#include <ns3/boolean.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/rng-seed-manager.h>

#include <queue>

namespace ns3
{

/* What makes and takes the packets. The calls mirror those of workload.h. */
class Flows
{
  public:
    virtual ~Flows() = default;
    virtual ssk_status Start(ssk_error *error) = 0;
    virtual void Offer(size_t flow) = 0;
    virtual void Tag(const Packet &packet, ssk_packet &request) = 0;
    virtual void Transmit(size_t node, const ssk_frame &frame) = 0;
    virtual void Judge(size_t node, const ssk_frame &frame, ssk_verdict verdict,
                       double sinrLin) = 0;
    virtual void Deliver(size_t node, const ssk_frame &frame) = 0;
    virtual void Depart(size_t node, const ssk_packet &packet, ssk_departure departure) = 0;
    virtual ssk_status Poll(ssk_error *error) = 0;
    virtual ssk_status Finish(ssk_results *results, ssk_error *error) = 0;
};

class World
{
  public:
    explicit World(const ssk_job &task) : job(task)
    {
    }
    World(const World &) = delete;
    World &operator=(const World &) = delete;
    ~World()
    {
        Simulator::Destroy();
        m_flows.reset();
        ssk_plan_destroy(plan);
    }

    /* Of the header that the plan knows, `ipBytes` are really part of each packet. */
    ssk_status Build(const ssk_network &description, size_t ipBytes, ssk_error *error)
    {
        SSK_TRY(ssk_plan_create(&description, job.seed, &plan, error));
        network = ssk_plan_network(plan);
        m_paths.plan = plan;
        /* The first event of its instant, so that every event up to the duration takes place. */
        Simulator::Stop(FromNs(network->duration_ns + 1));
        RngSeedManager::SetSeed(uint32_t(1 + ssk_hash_mix(0, job.seed.seed) % 4000000000U));
        RngSeedManager::SetRun(job.seed.replication);

        const auto channel = CreateObject<SskChannel>();
        channel->SetAttribute("SteadyModels", BooleanValue(true));
        const double rangeM = std::min(ssk_plan_reach_m(plan) * 1.001, 1e100);
        channel->SetAttribute("MaxRange", DoubleValue(rangeM));
        channel->AddPropagationLossModel(CreateObject<PlanLoss>(&m_paths));
        channel->SetPropagationDelayModel(CreateObject<PlanDelay>(&m_paths));
        m_helper.SetChannel(channel);
        devices.resize(network->node_count);
        for (size_t node = 0; node < network->node_count; node++) {
            if (ssk_plan_is_active(plan, node)) {
                AddNode(node, ipBytes);
            }
            if (devices[node] && job.scenario->ns3.pcap) {
                SSK_TRY(m_captures.emplace_back().Open(job.output_prefix, network->nodes[node].name,
                                                       devices[node], error));
            }
        }
        return SSK_OK;
    }

    ssk_status Run(std::unique_ptr<Flows> flows, ssk_results *results, ssk_error *error)
    {
        m_flows = std::move(flows);
        SSK_TRY(m_flows->Start(error));
        Simulator::Run();
        if (m_failure.status != SSK_OK) {
            return SSK_FAIL(error, m_failure.status, "%s", m_failure.message);
        }
        for (Capture &capture : m_captures) {
            SSK_TRY(capture.Commit(error));
        }
        return m_flows->Finish(results, error);
    }

    /* A failure ends the run. */
    void Note(ssk_status status, const ssk_error &error)
    {
        if (status != SSK_OK && m_failure.status == SSK_OK) {
            m_failure = error;
            Simulator::Stop();
        }
    }

    /* Calls Flows::Offer then. As on the built-in engine, the radios of an instant act first, and
     * then the flows in their order. */
    void ScheduleOffer(size_t flow, int64_t timeNs)
    {
        if (timeNs < network->duration_ns && timeNs < network->flows[flow].traffic.stop_ns) {
            m_offers.emplace(timeNs, flow);
            Simulator::Schedule(FromNs(timeNs - NowNs()),
                                [this] { Simulator::ScheduleNow(&World::OfferNext, this); });
        }
    }

    const ssk_job &job;
    ssk_plan *plan = nullptr;
    const ssk_network *network = nullptr;
    std::vector<Ptr<SskNetDevice>> devices; /* Null for an idle node. */

  private:
    using Offer = std::pair<int64_t, size_t>;
    /* IPv4 leaves an interface with a smaller one down. */
    static constexpr size_t LEAST_MTU = 68;

    void AddNode(size_t node, size_t ipBytes)
    {
        const auto host = CreateObject<Node>();
        const ssk_mobility *course = network->nodes[node].mobility;
        Ptr<MobilityModel> mobility = CreateObject<PlanMobility>(plan, node);
        if (!course || course->model == SSK_MOBILITY_STATIC) {
            mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition(ToVector(network->nodes[node].position));
        }
        host->AggregateObject(mobility);
        m_paths.nodes[PeekPointer(mobility)] = node;

        const auto device = DynamicCast<SskNetDevice>(m_helper.Install(host).Get(0));
        SskSettings settings;
        settings.fading = network->fading;
        settings.dopplerHz = network->doppler_hz;
        settings.floorSnrDb = network->floor_snr_db;
        device->SetSettings(settings);
        ssk_radio_setup setup = ssk_plan_radio(plan, node);
        if (ipBytes > 0) {
            setup.mac.header_bytes -= ipBytes;
            setup.mac.max_payload_bytes =
                std::max(setup.mac.max_payload_bytes + ipBytes, LEAST_MTU);
        }
        device->Adopt(setup);
        device->GetPhy()->SetOdometer(
            [this, node](int64_t timeNs) { return ssk_plan_fix(plan, node, timeNs); });
        Connect(*device, node);
        devices[node] = device;
    }

    void Connect(SskNetDevice &device, size_t node)
    {
        device.SetErrorHandler([this](const ssk_error &error) { Note(error.status, error); });
        device.SetTagger(
            [this](const Packet &packet, ssk_packet &request) { m_flows->Tag(packet, request); });
        Tap *tap = &m_taps.emplace_back(Tap{this, node});
        device.TraceConnectWithoutContext("PhyTx", MakeCallback(&Tap::Transmit, tap));
        device.TraceConnectWithoutContext("PhyRx", MakeCallback(&Tap::Receive, tap));
        device.TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&Tap::Judge, tap));
        device.TraceConnectWithoutContext("MacRx", MakeCallback(&Tap::Deliver, tap));
        device.TraceConnectWithoutContext("MacTxDone", MakeCallback(&Tap::Depart, tap));
    }

    void OfferNext()
    {
        const size_t flow = m_offers.top().second;
        m_offers.pop();
        m_flows->Offer(flow);
        Poll();
    }

    void Poll()
    {
        ssk_error error;
        Note(m_flows->Poll(&error), error);
    }

    /* Passes one device's trace sources on, with its node. */
    struct Tap {
        void Transmit(Ptr<const Packet>, const ssk_frame &frame) const
        {
            world->m_flows->Transmit(node, frame);
            world->Poll();
        }
        void Receive(Ptr<const Packet>, const ssk_frame &frame, double sinrLin) const
        {
            world->m_flows->Judge(node, frame, SSK_VERDICT_RECEIVED, sinrLin);
        }
        void Judge(Ptr<const Packet>, const ssk_frame &frame, double sinrLin,
                   ssk_verdict verdict) const
        {
            world->m_flows->Judge(node, frame, verdict, sinrLin);
        }
        void Deliver(Ptr<const Packet>, const ssk_frame &frame, double) const
        {
            world->m_flows->Deliver(node, frame);
        }
        void Depart(Ptr<const Packet>, const ssk_packet &packet, ssk_departure departure) const
        {
            world->m_flows->Depart(node, packet, departure);
        }

        World *world;
        size_t node;
    };

    SskHelper m_helper;
    PlanPaths m_paths;
    std::deque<Tap> m_taps;
    std::deque<Capture> m_captures;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> m_offers;
    std::unique_ptr<Flows> m_flows;
    ssk_error m_failure{};
};

} // namespace ns3
#endif
