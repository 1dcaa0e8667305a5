#include "simulation.h"

#include "clock.h"
#include "pcap_capture.h"
#include "plan_models.h"

#include <ssk/core/stream.h>
#include <ssk/models/plan_queries.h>
#include <ssk/ns3/channel.h>
#include <ssk/ns3/helper.h>

#include <ns3/boolean.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/rng-seed-manager.h>

namespace ns3
{

namespace
{

/* IPv4 does not bring up an interface with a smaller MTU (RFC 791). */
constexpr size_t SMALLEST_MTU = 68;

Ptr<SskChannel> CreateChannel(const PlanPaths &paths)
{
    Ptr<SskChannel> channel = CreateObject<SskChannel>();
    channel->SetAttribute("SteadyModels", BooleanValue(true));
    const double rangeM = std::min(ssk_plan_reach_m(paths.plan) * 1.001, 1e100);
    channel->SetAttribute("MaxRange", DoubleValue(rangeM));
    channel->AddPropagationLossModel(CreateObject<PlanLoss>(&paths));
    channel->SetPropagationDelayModel(CreateObject<PlanDelay>(&paths));
    return channel;
}

/* SskChannel caches the loss between nodes that it knows to stand still. */
Ptr<MobilityModel> CreateMobility(const ssk_plan *plan, size_t node)
{
    const ssk_node &description = ssk_plan_network(plan)->nodes[node];
    if (description.mobility && description.mobility->model != SSK_MOBILITY_STATIC) {
        return CreateObject<PlanMobility>(plan, node);
    }
    Ptr<MobilityModel> still = CreateObject<ConstantPositionMobilityModel>();
    still->SetPosition(PositionOf(node, ssk_plan_fix(plan, node, 0).point));
    return still;
}

} // namespace

/* Passes one device's trace sources on to the flows, with the number of its node. */
struct Simulation::TraceSink {
    void Transmit(Ptr<const Packet>, const ssk_frame &frame) const
    {
        ssk_error error;
        simulation->StopOnFailure(ssk_plan_note_frame(simulation->plan, node, &frame, &error),
                                  error);
        simulation->m_flows->Transmit(node, frame);
        simulation->Poll();
    }
    void Receive(Ptr<const Packet>, const ssk_frame &frame, double sinrLin) const
    {
        simulation->m_flows->Judge(node, frame, SSK_VERDICT_RECEIVED, sinrLin);
        simulation->Poll();
    }
    void Lose(Ptr<const Packet>, const ssk_frame &frame, double sinrLin, ssk_verdict verdict) const
    {
        simulation->m_flows->Judge(node, frame, verdict, sinrLin);
        simulation->Poll();
    }
    void Deliver(Ptr<const Packet>, const ssk_frame &frame, double) const
    {
        simulation->m_flows->Deliver(node, frame);
    }
    void Depart(Ptr<const Packet>, const ssk_packet &packet, ssk_departure departure) const
    {
        simulation->m_flows->QueueChanged(node, false);
        simulation->m_flows->Depart(node, packet, departure);
    }

    Simulation *simulation;
    size_t node;
};

Simulation::Simulation(const ssk_job &jobToRun)
    : job(jobToRun), m_paths(std::make_unique<PlanPaths>()),
      m_agenda([this](size_t owner) { Act(owner); })
{
}

Simulation::~Simulation()
{
    Simulator::Destroy();
    m_flows.reset();
    ssk_plan_destroy(plan);
}

ssk_status Simulation::Build(const ssk_network &description, size_t ipBytes, ssk_error *error)
{
    const ssk_plan_options options{job.observer.setup_progress, job.observer.progress, nullptr};
    SSK_TRY(ssk_plan_create(&description, job.seed, &options, &plan, error));
    network = ssk_plan_network(plan);
    m_paths->plan = plan;
    /* The stop is the first event of the next nanosecond, so that every event up to and including
     * the duration takes place. */
    Simulator::Stop(FromNs(network->duration_ns + 1));
    /* ns-3's seeds are from 1 to a little over 4e9. They serve only its own protocols. */
    RngSeedManager::SetSeed(uint32_t(1 + ssk_hash_mix(0, job.seed.seed) % 4000000000U));
    RngSeedManager::SetRun(job.seed.replication);

    SskHelper helper;
    helper.SetChannel(CreateChannel(*m_paths));
    devices.resize(network->node_count);
    for (size_t node = 0; node < network->node_count; node++) {
        if (!ssk_plan_is_active(plan, node)) {
            continue;
        }
        AddNode(helper, node, ipBytes);
        if (job.scenario->ns3.pcap) {
            PcapCapture &capture = *m_captures.emplace_back(std::make_unique<PcapCapture>());
            SSK_TRY(
                capture.Open(job.output_prefix, network->nodes[node].name, devices[node], error));
        }
    }
    return SSK_OK;
}

void Simulation::AddNode(SskHelper &helper, size_t node, size_t ipBytes)
{
    const auto host = CreateObject<Node>();
    const Ptr<MobilityModel> mobility = CreateMobility(plan, node);
    host->AggregateObject(mobility);
    m_paths->nodes[PeekPointer(mobility)] = node;

    const auto device = DynamicCast<SskNetDevice>(helper.Install(host).Get(0));
    SskSettings settings;
    settings.fading = network->fading;
    settings.dopplerHz = network->doppler_hz;
    settings.ambientSpeed = network->ambient_speed;
    settings.floorSnrDb = network->floor_snr_db;
    settings.orientationDeg = network->nodes[node].orientation_deg;
    device->SetSettings(settings);
    ssk_radio_setup setup = ssk_plan_radio(plan, node);
    setup.omits_sinr_without_lock = !job.observer.record;
    if (ipBytes > 0) {
        setup.mac.header_bytes -= ipBytes;
        setup.mac.max_payload_bytes = std::max(setup.mac.max_payload_bytes + ipBytes, SMALLEST_MTU);
    }
    device->Adopt(setup);
    device->GetPhy()->SetPath(PlanPathTo(plan, node));
    ConnectTraces(*device, node);
    devices[node] = device;
}

void Simulation::ConnectTraces(SskNetDevice &device, size_t node)
{
    device.SetErrorHandler([this](const ssk_error &error) { StopOnFailure(error.status, error); });
    device.SetTagger([this, node](const Packet &packet, ssk_packet &request) {
        m_flows->Tag(packet, request);
        m_flows->QueueChanged(node, true);
    });
    device.SetScheduler([this, node, context = device.GetNode()->GetId()](int64_t timeNs) {
        m_agenda.Add(timeNs, node, context);
    });
    device.SetModeChooser([this, node](uint64_t to, size_t bytes, size_t *mode, ssk_error *error) {
        return ssk_plan_ideal_mode(plan, node, to, bytes, NowNs(), mode, error);
    });
    TraceSink *sink =
        m_traceSinks.emplace_back(std::make_unique<TraceSink>(TraceSink{this, node})).get();
    device.TraceConnectWithoutContext("PhyTx", MakeCallback(&TraceSink::Transmit, sink));
    device.TraceConnectWithoutContext("PhyRx", MakeCallback(&TraceSink::Receive, sink));
    device.TraceConnectWithoutContext("PhyRxDrop", MakeCallback(&TraceSink::Lose, sink));
    device.TraceConnectWithoutContext("MacRx", MakeCallback(&TraceSink::Deliver, sink));
    device.TraceConnectWithoutContext("MacTxDone", MakeCallback(&TraceSink::Depart, sink));
}

ssk_status Simulation::Run(std::unique_ptr<Flows> flows, ssk_results *results, ssk_error *error)
{
    m_flows = std::move(flows);
    SSK_TRY(m_flows->Start(error));
    Simulator::Run();
    if (m_failure.status != SSK_OK) {
        return SSK_FAIL(error, m_failure.status, "%s", m_failure.message);
    }
    for (const std::unique_ptr<PcapCapture> &capture : m_captures) {
        SSK_TRY(capture->Commit(error));
    }
    return m_flows->Finish(results, error);
}

void Simulation::StopOnFailure(ssk_status status, const ssk_error &error)
{
    if (status != SSK_OK && m_failure.status == SSK_OK) {
        m_failure = error;
        Simulator::Stop();
    }
}

void Simulation::ScheduleOffer(size_t flow, int64_t timeNs)
{
    const ssk_flow &description = network->flows[flow];
    if (timeNs < network->duration_ns && timeNs < description.traffic.stop_ns) {
        m_agenda.Add(timeNs, network->node_count + flow,
                     devices[description.from]->GetNode()->GetId());
    }
}

void Simulation::Act(size_t owner)
{
    if (m_failure.status != SSK_OK) {
        return;
    }
    if (owner < network->node_count) {
        devices[owner]->Wake();
    } else {
        m_flows->Offer(owner - network->node_count);
        Poll();
    }
}

void Simulation::Poll()
{
    ssk_error error;
    StopOnFailure(m_flows->Poll(&error), error);
}

} // namespace ns3
