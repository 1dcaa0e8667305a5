/* A sensor with two modes reports to a sink until its battery is empty. */
#include <ssk/ns3/energy_model.h>
#include <ssk/ns3/helper.h>

#include <ns3/basic-energy-source.h>
#include <ns3/command-line.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/double.h>
#include <ns3/string.h>

#include <iostream>

using namespace ns3;
using namespace ns3::energy;

namespace
{

void Report(const Ptr<SskNetDevice> &sensor, const Address &sink)
{
    if (sensor->Send(Create<Packet>(100), sink, SskNetDevice::RAW_PROTOCOL)) {
        Simulator::Schedule(MilliSeconds(100), Report, sensor, sink);
    } else {
        Simulator::Stop();
    }
}

void Count(size_t *packets, Ptr<const Packet>, const ssk_frame &, double)
{
    ++*packets;
}

} // namespace

int main(int argc, char **argv)
{
    double distanceM = 40;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("distance", "From the sensor to the sink, in metres", distanceM);
    commandLine.Parse(argc, argv);

    NodeContainer nodes(2);
    for (uint32_t i = 0; i < 2; i++) {
        const auto position = CreateObject<ConstantPositionMobilityModel>();
        position->SetPosition({i * distanceM, 0, 0});
        nodes.Get(i)->AggregateObject(position);
    }
    SskHelper ssk;
    ssk.Set("Modes", StringValue("slow: Code=conv Pilots=4 | fast: Scheme=sm Order=4"));
    ssk.Set("Adaptation", StringValue("minstrel"));
    const NetDeviceContainer devices = ssk.Install(nodes);

    const auto sensor = DynamicCast<SskNetDevice>(devices.Get(0));
    sensor->SetAttribute("SleepPower", DoubleValue(10e-6));
    const auto battery = CreateObject<BasicEnergySource>();
    battery->SetNode(nodes.Get(0));
    battery->SetInitialEnergy(0.1);
    nodes.Get(0)->AggregateObject(battery);
    SskEnergyModel::Install(sensor, battery);

    size_t packets = 0;
    devices.Get(1)->TraceConnectWithoutContext("MacRx", MakeBoundCallback(Count, &packets));
    Simulator::ScheduleNow(Report, sensor, devices.Get(1)->GetAddress());
    Simulator::Run();
    std::cout << packets << " packets arrived in " << Simulator::Now().GetSeconds() << " s\n";
    Simulator::Destroy();
}
