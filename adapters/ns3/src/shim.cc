/* The C interface to ns-3. ns-3 aborts on much that it does not like, so every argument is checked
 * before it gets there. */
#include <ssk/ns3/shim.h>

#include "clock.h"
#include "guard.h"
#include "number_tag.h"
#include "shim_loss.h"

#include <ssk/core/units.h>
#include <ssk/models/source.h>
#include <ssk/ns3/helper.h>

#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/rng-seed-manager.h>

using namespace ns3;

namespace
{

/* ns-3's generator takes no larger one. */
constexpr uint64_t LARGEST_SEED = 4294944442;
constexpr uint64_t PURPOSE_TRAFFIC = 201;

/* ns-3's simulator is global, so there can be only one. */
bool simulationExists = false;

struct Station {
    Ptr<Node> node;
    Ptr<ConstantVelocityMobilityModel> mobility;
    Ptr<SskNetDevice> device;
};

struct Flow {
    Ptr<SskNetDevice> device;
    Address to;
    ssk_traffic traffic;
    ssk_source source;
    ssk_ns3_statistics statistics;
    double delaySumNs;
};

ssk_status CheckNotNull(const void *pointer, const char *name, ssk_error *error)
{
    return pointer ? SSK_OK : SSK_FAIL(error, SSK_INVALID, "%s is NULL", name);
}

/* This and the next are written so that NaN fails. */
ssk_status CheckPosition(ssk_point point, ssk_error *error)
{
    if (std::abs(point.x) + std::abs(point.y) + std::abs(point.z) <= 3 * SSK_MAX_COORDINATE_M) {
        return SSK_OK;
    }
    return SSK_FAIL(error, SSK_INVALID, "a position must lie within %g m of 0",
                    SSK_MAX_COORDINATE_M);
}

ssk_status CheckVelocity(ssk_point velocity, ssk_error *error)
{
    if (std::hypot(velocity.x, velocity.y, velocity.z) < SSK_LIGHT_M_PER_S) {
        return SSK_OK;
    }
    return SSK_FAIL(error, SSK_INVALID, "a velocity must be below the speed of light");
}

ssk_status CheckTime(int64_t timeNs, ssk_error *error)
{
    if (timeNs < NowNs()) {
        return SSK_FAIL(error, SSK_INVALID, "the time %.9g s is in the past",
                        ssk_ns_to_seconds(timeNs));
    }
    if (timeNs >= SSK_NEVER_NS) {
        return SSK_FAIL(error, SSK_INVALID, "the time %.9g s never comes: the clock ends at %.9g s",
                        ssk_ns_to_seconds(timeNs), ssk_ns_to_seconds(SSK_NEVER_NS));
    }
    return SSK_OK;
}

} // namespace

/* A frame's tag is its flow, and a packet's SskNumberTag the time at which it was made. */
struct ssk_ns3 {
    void Fail(const ssk_error &error)
    {
        failure = failure.status == SSK_OK ? error : failure;
        Simulator::Stop();
    }

    ssk_status CheckNode(size_t node, ssk_error *error) const
    {
        return node < stations.size() ? SSK_OK
                                      : SSK_FAIL(error, SSK_INVALID, "there is no node %zu", node);
    }

    ssk_status CheckUnstarted(ssk_error *error) const
    {
        return started ? SSK_FAIL(error, SSK_INVALID, "nodes and radios come before the first run")
                       : SSK_OK;
    }

    ssk_status CheckAntennaHeights(ssk_error *error) const
    {
        for (const Station &station : stations) {
            if (station.device) {
                SSK_TRY(SskCheckAntennaHeight(loss, station.mobility->GetPosition().z, error));
            }
        }
        return SSK_OK;
    }

    void Offer(size_t flow, size_t bytes)
    {
        const auto packet = Create<Packet>(uint32_t(bytes));
        packet->AddPacketTag(SskNumberTag(uint64_t(NowNs())));
        flows[flow].statistics.offered++;
        sendingFlow = flow;
        flows[flow].device->Send(packet, flows[flow].to, SskNetDevice::RAW_PROTOCOL);
    }

    void ScheduleOffer(size_t flow)
    {
        const ssk_offer next = ssk_source_next(&flows[flow].source);
        if (next.time_ns != SSK_NEVER_NS) {
            Simulator::Schedule(FromNs(next.time_ns - NowNs()), [this, flow, next] {
                ScheduleOffer(flow);
                Offer(flow, next.bytes);
            });
        }
    }

    void Transmit(Ptr<const Packet>, const ssk_frame &frame)
    {
        flows[frame.tag].statistics.frames += !frame.ack;
    }

    void Deliver(Ptr<const Packet> packet, const ssk_frame &frame, double)
    {
        Flow &flow = flows[frame.tag];
        flow.statistics.delivered++;
        flow.statistics.delivered_bytes += packet->GetSize();
        flow.delaySumNs += double(NowNs() - int64_t(SskNumberTag::Read(*packet)));
    }

    void Depart(Ptr<const Packet>, const ssk_packet &packet, ssk_departure departure)
    {
        Flow &flow = flows[packet.tag];
        flow.statistics.dropped_queue += departure == SSK_DEPARTURE_QUEUE_FULL;
        flow.statistics.gave_up += departure == SSK_DEPARTURE_GAVE_UP;
        /* A saturated source makes its next packet when the last one leaves the MAC. */
        if (packet.reserved && NowNs() < flow.traffic.stop_ns) {
            Offer(packet.tag, flow.traffic.bytes);
        }
    }

    void Connect(SskNetDevice &device)
    {
        device.SetErrorHandler([this](const ssk_error &error) { Fail(error); });
        device.SetTagger([this](const Packet &, ssk_packet &packet) {
            packet.tag = sendingFlow;
            packet.reserved = flows[sendingFlow].traffic.model == SSK_TRAFFIC_SATURATED;
        });
        device.TraceConnectWithoutContext("PhyTx", MakeCallback(&ssk_ns3::Transmit, this));
        device.TraceConnectWithoutContext("MacRx", MakeCallback(&ssk_ns3::Deliver, this));
        device.TraceConnectWithoutContext("MacTxDone", MakeCallback(&ssk_ns3::Depart, this));
    }

    ssk_ns3_config config{};
    SskHelper helper;
    Ptr<PropagationLossModel> loss; /* Null for the default. */
    std::vector<Station> stations;
    std::deque<Flow> flows; /* A source points at its traffic, so these must not move. */
    size_t sendingFlow = 0;
    bool hasRadios = false;
    bool started = false;
    bool running = false;
    ssk_error failure{};
};

ssk_ns3_config ssk_ns3_defaults(void)
{
    const ssk_network network = ssk_network_defaults();
    return {{1, 0},
            network.mac,
            network.fading,
            network.doppler_hz,
            network.floor_snr_db,
            network.ambient_speed};
}

ssk_status ssk_ns3_create(const ssk_ns3_config *config, ssk_ns3 **simulation, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    *simulation = nullptr;
    SSK_TRY(CheckNotNull(config, "config", error));
    if (simulationExists) {
        return SSK_FAIL(error, SSK_INVALID, "ns-3 runs one simulation at a time");
    }
    if (config->seed.seed < 1 || config->seed.seed > LARGEST_SEED) {
        return SSK_FAIL(error, SSK_INVALID, "ns-3 needs a seed from 1 to %zu",
                        size_t(LARGEST_SEED));
    }
    SSK_TRY(ssk_mac_check(&config->mac, error));
    return SskGuard(error, [&] {
        RngSeedManager::SetSeed(uint32_t(config->seed.seed));
        RngSeedManager::SetRun(config->seed.replication);
        *simulation = new ssk_ns3;
        (*simulation)->config = *config;
        simulationExists = true;
        return SSK_OK;
    });
}

void ssk_ns3_destroy(ssk_ns3 *simulation)
{
    if (!simulation) {
        return;
    }
    if (simulation->running) {
        ssk_error error;
        ssk_error_set(&error, SSK_INVALID, "a callback cannot destroy the simulation");
        simulation->Fail(error);
        return;
    }
    SskGuard(nullptr, [] {
        Simulator::Destroy();
        return SSK_OK;
    });
    delete simulation;
    simulationExists = false;
}

ssk_status ssk_ns3_set_loss(ssk_ns3 *simulation, const char *type,
                            const ssk_ns3_attribute *attributes, size_t count, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(CheckNotNull(type, "type", error));
    if (count > 0) {
        SSK_TRY(CheckNotNull(attributes, "attributes", error));
    }
    if (simulation->hasRadios) {
        return SSK_FAIL(error, SSK_INVALID, "the loss model comes before the first radio");
    }
    return SskGuard(error, [&] {
        SSK_TRY(SskCreateLoss(type, attributes, count, &simulation->loss, error));
        simulation->helper.SetChannel(SskHelper::CreateChannel(simulation->loss));
        return SSK_OK;
    });
}

ssk_status ssk_ns3_add_node(ssk_ns3 *simulation, ssk_point position, size_t *node, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(simulation->CheckUnstarted(error));
    SSK_TRY(CheckPosition(position, error));
    return SskGuard(error, [&] {
        const Station added{
            CreateObject<Node>(), CreateObject<ConstantVelocityMobilityModel>(), {}};
        added.mobility->SetPosition({position.x, position.y, position.z});
        added.node->AggregateObject(added.mobility);
        if (node) {
            *node = simulation->stations.size();
        }
        simulation->stations.push_back(added);
        return SSK_OK;
    });
}

ssk_status ssk_ns3_add_radio(ssk_ns3 *simulation, size_t node, const ssk_radio_config *radio,
                             ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(simulation->CheckUnstarted(error));
    SSK_TRY(simulation->CheckNode(node, error));
    SSK_TRY(CheckNotNull(radio, "radio", error));
    SSK_TRY(ssk_radio_check(radio, error));
    Station &station = simulation->stations[node];
    if (station.device) {
        return SSK_FAIL(error, SSK_INVALID, "node %zu already has a radio", node);
    }
    return SskGuard(error, [&] {
        SskSettings settings;
        settings.radio = *radio;
        settings.mac = simulation->config.mac;
        settings.mac.tdma_slots = settings.mac.tdma_slot = 0;
        settings.fading = simulation->config.fading;
        settings.dopplerHz = simulation->config.doppler_hz;
        settings.ambientSpeed = simulation->config.ambient_speed;
        settings.floorSnrDb = simulation->config.floor_snr_db;
        station.device = DynamicCast<SskNetDevice>(simulation->helper.Install(station.node).Get(0));
        station.device->SetSettings(settings);
        simulation->Connect(*station.device);
        simulation->hasRadios = true;
        return SSK_OK;
    });
}

ssk_status ssk_ns3_add_flow(ssk_ns3 *simulation, size_t from, size_t to, const ssk_traffic *traffic,
                            size_t *flow, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    for (const size_t end : {from, to == SSK_EVERYONE ? from : to}) {
        SSK_TRY(simulation->CheckNode(end, error));
        if (!simulation->stations[end].device || from == to) {
            return SSK_FAIL(error, SSK_INVALID, "a flow needs two different nodes with radios");
        }
    }
    SSK_TRY(CheckNotNull(traffic, "traffic", error));
    SSK_TRY(ssk_traffic_check(traffic, error));
    if (ssk_traffic_largest_bytes(traffic) > simulation->config.mac.max_payload_bytes) {
        return SSK_FAIL(error, SSK_INVALID, "a packet is above mac.max_payload_bytes, which is %zu",
                        simulation->config.mac.max_payload_bytes);
    }
    return SskGuard(error, [&] {
        SSK_TRY(CheckTime(traffic->start_ns, error));
        const size_t index = simulation->flows.size();
        const Ptr<SskNetDevice> &device = simulation->stations[from].device;
        const Address address = to == SSK_EVERYONE ? device->GetBroadcast()
                                                   : simulation->stations[to].device->GetAddress();
        Flow &added = simulation->flows.emplace_back(Flow{device, address, *traffic, {}, {}, 0});
        const ssk_key key{PURPOSE_TRAFFIC, from, to, index, 0};
        added.source =
            ssk_source_open(&added.traffic, ssk_stream_open(simulation->config.seed, key));
        simulation->ScheduleOffer(index);
        if (flow) {
            *flow = index;
        }
        return SSK_OK;
    });
}

ssk_status ssk_ns3_change_radio(ssk_ns3 *simulation, size_t node, const ssk_radio_config *radio,
                                ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(simulation->CheckNode(node, error));
    SSK_TRY(CheckNotNull(radio, "radio", error));
    SSK_TRY(ssk_radio_check(radio, error));
    const Ptr<SskNetDevice> &device = simulation->stations[node].device;
    if (!device) {
        return SSK_FAIL(error, SSK_INVALID, "node %zu has no radio", node);
    }
    return SskGuard(error, [&] { return device->ChangeRadio(*radio, error); });
}

ssk_status ssk_ns3_move(ssk_ns3 *simulation, size_t node, ssk_point position, ssk_point velocity,
                        ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(simulation->CheckNode(node, error));
    SSK_TRY(CheckPosition(position, error));
    SSK_TRY(CheckVelocity(velocity, error));
    return SskGuard(error, [&] {
        if (simulation->running && simulation->stations[node].device) {
            SSK_TRY(SskCheckAntennaHeight(simulation->loss, position.z, error));
        }
        simulation->stations[node].mobility->SetPosition({position.x, position.y, position.z});
        simulation->stations[node].mobility->SetVelocity({velocity.x, velocity.y, velocity.z});
        return SSK_OK;
    });
}

ssk_status ssk_ns3_position(ssk_ns3 *simulation, size_t node, ssk_point *position, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(simulation->CheckNode(node, error));
    SSK_TRY(CheckNotNull(position, "position", error));
    const Vector here = simulation->stations[node].mobility->GetPosition();
    *position = {here.x, here.y, here.z};
    return SSK_OK;
}

ssk_status ssk_ns3_schedule(ssk_ns3 *simulation, int64_t time_ns, ssk_ns3_callback callback,
                            void *context, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    if (!callback) {
        return SSK_FAIL(error, SSK_INVALID, "the callback is NULL");
    }
    return SskGuard(error, [&] {
        SSK_TRY(CheckTime(time_ns, error));
        Simulator::Schedule(FromNs(time_ns - NowNs()), [simulation, callback, context] {
            const auto call = [&] {
                callback(simulation, context);
                return SSK_OK;
            };
            ssk_error thrown;
            if (SskGuard(&thrown, call) != SSK_OK) {
                simulation->Fail(thrown);
            }
        });
        return SSK_OK;
    });
}

ssk_status ssk_ns3_run(ssk_ns3 *simulation, int64_t until_ns, ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    if (simulation->running) {
        return SSK_FAIL(error, SSK_INVALID, "a callback cannot start a run");
    }
    SSK_TRY(SskGuard(error, [&] { return CheckTime(until_ns, error); }));
    SSK_TRY(SskGuard(error, [&] { return simulation->CheckAntennaHeights(error); }));
    ssk_error &failure = simulation->failure;
    if (failure.status == SSK_OK) {
        simulation->started = simulation->running = true;
        SskGuard(&failure, [&] {
            EventId end =
                Simulator::Schedule(FromNs(until_ns - NowNs()), [] { Simulator::Stop(); });
            Simulator::Run();
            Simulator::Remove(end);
            return SSK_OK;
        });
        simulation->running = false;
    }
    return failure.status == SSK_OK ? SSK_OK
                                    : SSK_FAIL(error, failure.status, "%s", failure.message);
}

void ssk_ns3_stop(ssk_ns3 *simulation)
{
    if (simulation && simulation->running) {
        Simulator::Stop();
    }
}

int64_t ssk_ns3_now_ns(const ssk_ns3 *simulation)
{
    return simulation && simulation->started ? NowNs() : 0;
}

ssk_status ssk_ns3_read_flow(ssk_ns3 *simulation, size_t flow, ssk_ns3_statistics *statistics,
                             ssk_error *error)
{
    SSK_TRY(CheckNotNull(simulation, "simulation", error));
    SSK_TRY(CheckNotNull(statistics, "statistics", error));
    if (flow >= simulation->flows.size()) {
        return SSK_FAIL(error, SSK_INVALID, "there is no flow %zu", flow);
    }
    const Flow &counted = simulation->flows[flow];
    *statistics = counted.statistics;
    statistics->delay_mean_s =
        statistics->delivered ? counted.delaySumNs / double(statistics->delivered) / 1e9 : NAN;
    return SSK_OK;
}
