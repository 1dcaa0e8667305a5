/* A sensor drives away from its sink, and adapts its pilots to the SINR of its acknowledgements.
 * Near the sink one pilot for each antenna will do; far from it, a good estimate is worth its
 * airtime. Try --pilots=1 or --pilots=16, which keep that number throughout. */
#include <ssk/ns3/helper.h>

#include <ns3/command-line.h>
#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/mobility-helper.h>
#include <ns3/simulator.h>
#include <ns3/uinteger.h>

#include <cmath>
#include <cstdio>

using namespace ns3;

namespace
{

constexpr uint32_t PACKET_BYTES = 32;
constexpr double DURATION_S = 40;

struct Sensor {
    /* The sensor always has a packet to send. */
    void Send() const
    {
        device->Send(Create<Packet>(PACKET_BYTES), sink, SskNetDevice::RAW_PROTOCOL);
    }
    void OnDeparture(Ptr<const Packet>, const ssk_packet &, ssk_departure departure)
    {
        acknowledged += departure == SSK_DEPARTURE_ACKNOWLEDGED;
        Simulator::ScheduleNow(&Sensor::Send, this);
    }
    /* The link is the same both ways, so an acknowledgement tells how the data arrive. */
    void OnAcknowledgement(Ptr<const Packet>, const ssk_frame &, double sinrLin)
    {
        const double sinrDb = 10 * std::log10(sinrLin);
        const uint64_t best = sinrDb > 20 ? 1 : (sinrDb > 13 ? 3 : 8);
        if (adapts && best != pilots) {
            pilots = best;
            device->SetAttribute("Pilots", UintegerValue(pilots));
            std::printf("%4.1f s: %4.1f dB, %u pilots\n", Simulator::Now().GetSeconds(), sinrDb,
                        unsigned(pilots));
        }
    }

    Ptr<NetDevice> device;
    Address sink;
    bool adapts = true;
    uint64_t pilots = 0;
    uint64_t acknowledged = 0;
};

} // namespace

int main(int argc, char **argv)
{
    uint32_t fixedPilots = 0;
    CommandLine command;
    command.AddValue("pilots", "For each antenna and block; 0 adapts them", fixedPilots);
    command.Parse(argc, argv);

    const NodeContainer nodes(2);
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.Install(nodes);
    const auto car = nodes.Get(0)->GetObject<ConstantVelocityMobilityModel>();
    car->SetPosition({10, 0, 0});
    car->SetVelocity({2, 0, 0});
    const NetDeviceContainer devices = SskHelper().Install(nodes);

    Sensor sensor{devices.Get(0), devices.Get(1)->GetAddress(), fixedPilots == 0};
    if (!sensor.adapts) {
        sensor.device->SetAttribute("Pilots", UintegerValue(fixedPilots));
    }
    sensor.device->TraceConnectWithoutContext("MacTxDone",
                                              MakeCallback(&Sensor::OnDeparture, &sensor));
    sensor.device->TraceConnectWithoutContext("PhyRx",
                                              MakeCallback(&Sensor::OnAcknowledgement, &sensor));
    Simulator::ScheduleNow(&Sensor::Send, &sensor);

    Simulator::Stop(Seconds(DURATION_S));
    Simulator::Run();
    std::printf("goodput %.1f kb/s\n",
                8.0 * PACKET_BYTES * double(sensor.acknowledged) / DURATION_S / 1e3);
    Simulator::Destroy();
    return 0;
}
