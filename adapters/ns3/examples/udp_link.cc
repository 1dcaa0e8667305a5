/* UDP over one SSK link. Try --distance=60, or --ns3::SskNetDevice::Pilots=1. It leaves a pcap file
 * for each node in the current folder. */
#include <ssk/ns3/helper.h>

#include <ns3/command-line.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/mobility-helper.h>
#include <ns3/string.h>
#include <ns3/udp-client-server-helper.h>
#include <ns3/udp-server.h>
#include <ns3/uinteger.h>

#include <iostream>

using namespace ns3;

int main(int argc, char **argv)
{
    double distance = 30;
    CommandLine command;
    command.AddValue("distance", "Between the nodes, in metres", distance);
    command.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(2);
    MobilityHelper().Install(nodes);
    nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({0, 0, 0});
    nodes.Get(1)->GetObject<MobilityModel>()->SetPosition({distance, 0, 0});

    SskHelper ssk;
    ssk.Set("Scheme", StringValue("tosd"));
    ssk.Set("Nt", UintegerValue(4));
    const NetDeviceContainer devices = ssk.Install(nodes);
    ssk.EnablePcap("udp-link", devices);

    InternetStackHelper().Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const ApplicationContainer server = UdpServerHelper(5000).Install(nodes.Get(1));
    UdpClientHelper client(interfaces.GetAddress(1), 5000);
    client.SetAttribute("MaxPackets", UintegerValue(100));
    client.SetAttribute("Interval", TimeValue(MilliSeconds(50)));
    client.SetAttribute("PacketSize", UintegerValue(128));
    client.Install(nodes.Get(0));

    Simulator::Stop(Seconds(6));
    Simulator::Run();
    std::cout << DynamicCast<UdpServer>(server.Get(0))->GetReceived() << " of 100 arrived\n";
    Simulator::Destroy();
    return 0;
}
