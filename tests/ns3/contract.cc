/* What ns-3's other models expect of a device and a channel. */
#include "ns3/fixture.h"

#include <ssk/ns3/channel.h>

#include <ns3/aodv-helper.h>
#include <ns3/arp-cache.h>
#include <ns3/friis-spectrum-propagation-loss.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/ipv4-interface.h>
#include <ns3/ipv4-l3-protocol.h>
#include <ns3/neighbor-cache-helper.h>
#include <ns3/traffic-control-helper.h>
#include <ns3/traffic-control-layer.h>
#include <ns3/udp-socket-factory.h>

#if SSK_NS3_RELEASE >= 39
#include <ns3/spectrum-transmit-filter.h>
#endif
#if SSK_NS3_RELEASE >= 46
#include <ns3/wraparound-model.h>
#endif

using namespace ns3;

namespace
{

Ipv4InterfaceContainer AssignAddresses(const TestNetwork &network)
{
    Ipv4InterfaceContainer interfaces =
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(network.devices);
    NeighborCacheHelper().PopulateNeighborCache(interfaces);
    return interfaces;
}

/* Datagrams from the first node, which counts those that arrive. */
struct Datagrams {
    Datagrams(const TestNetwork &network, size_t to, Ipv4Address address)
        : source(Socket::CreateSocket(network.nodes.Get(0), UdpSocketFactory::GetTypeId())),
          sink(Socket::CreateSocket(network.nodes.Get(uint32_t(to)), UdpSocketFactory::GetTypeId()))
    {
        sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
        sink->SetRecvCallback(MakeCallback(&Datagrams::Receive, this));
        source->Bind();
        destination = InetSocketAddress(address, 9);
    }
    void Send(double fromS, size_t count, double periodS) const
    {
        for (size_t i = 0; i < count; i++) {
            Simulator::Schedule(Seconds(fromS + double(i) * periodS),
                                [this] { source->SendTo(Create<Packet>(100), 0, destination); });
        }
    }
    void Receive(Ptr<Socket> socket)
    {
        while (socket->Recv()) {
            arrived++;
        }
    }

    Ptr<Socket> source;
    Ptr<Socket> sink;
    Address destination;
    size_t arrived = 0;
};

void CountLoss(size_t *calls, Ptr<const SpectrumPhy>, Ptr<const SpectrumPhy>, double)
{
    ++*calls;
}

/* The verdicts at two receivers, one of which stands where the sender does. */
std::vector<Verdict> RunOn(const Ptr<SpectrumChannel> &channel)
{
    TestNetwork network;
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    network.helper.SetChannel(channel);
    network.Set({{"Retries", "0"}, {"TxPower", "12"}});
    network.Add(0);
    network.Add(0);
    network.Add(70);
    network.Send(0, 1, 50, 100, MilliSeconds(5));
    network.Send(0, 2, 50, 100, MilliSeconds(5));
    TestNetwork::Run(1);
    return network.log;
}

} // namespace

/* A burst of 50 meets a radio with room for 4. */
START_TEST(a_queue_disc_holds_what_the_radio_cannot)
{
    static const char *const discs[] = {"ns3::FqCoDelQueueDisc", "ns3::FqPieQueueDisc",
                                        "ns3::FqCobaltQueueDisc", "ns3::PfifoFastQueueDisc"};
    const bool beforeAddresses = _i % 2 == 0;
    TestNetwork network;
    network.Set({{"QueueSize", "4"}});
    network.Add(0);
    network.Add(1);
    InternetStackHelper().Install(network.nodes);
    TrafficControlHelper control;
    control.SetRootQueueDisc(discs[_i / 2]);
    const QueueDiscContainer early =
        beforeAddresses ? control.Install(network.devices) : QueueDiscContainer();
    Datagrams datagrams(network, 1, AssignAddresses(network).GetAddress(1));
    const Ptr<QueueDisc> disc = (beforeAddresses ? early : control.Install(network.devices)).Get(0);
    datagrams.Send(0.1, 50, 0);
    TestNetwork::Run(0.1001);
    ck_that(disc->GetNPackets() == 46 && network.Device(0)->GetQueueLength() == 4);
    TestNetwork::Run(1);
    ck_that(datagrams.arrived == 50 && network.departures[SSK_DEPARTURE_QUEUE_FULL] == 0);
}
END_TEST

START_TEST(a_script_gets_the_default_queue_disc_only_if_it_asks)
{
    const bool asks = _i == 1;
    TestNetwork network;
    network.Set({{"QueueSize", "4"}});
    network.Add(0);
    network.Add(1);
    if (asks) {
        network.Device(0)->EnableFlowControl();
    }
    InternetStackHelper().Install(network.nodes);
    Datagrams datagrams(network, 1, AssignAddresses(network).GetAddress(1));
    datagrams.Send(0.1, 50, 0);
    TestNetwork::Run(1);
    ck_that(datagrams.arrived == (asks ? 50 : 4));
    ck_that(network.departures[SSK_DEPARTURE_QUEUE_FULL] == (asks ? 0 : 46));
}
END_TEST

START_TEST(every_band_lies_above_0_hz)
{
    const double frequencyHz = _i ? 2.4e9 : 868e6;
    const double symbolRateHz = _i ? 5e6 : 1e6;
    TestNetwork network;
    const auto channel = CreateObject<SskChannel>();
    channel->AddSpectrumPropagationLossModel(CreateObject<FriisSpectrumPropagationLossModel>());
    network.helper.SetChannel(channel);
    network.Set(
        {{"Frequency", std::to_string(frequencyHz)}, {"SymbolRate", std::to_string(symbolRateHz)}});
    network.Add(0);
    network.Add(100);
    network.Send(0, 1, 1, 100, Time(0));
    TestNetwork::Run(1);
    ck_that(network.Device(0)->GetPhy()->GetRxSpectrumModel()->Begin()->fl > 0);
    const double lossDb = 20 * log10(4 * M_PI * 100 * frequencyHz / 3e8);
    ck_near(network.log.at(0).sinrDb, -lossDb - NoiseDbm() - 10 * log10(symbolRateHz / 1e6), 0.05);
}
END_TEST

START_TEST(neither_the_shortcut_nor_a_trace_changes_a_result)
{
    const std::vector<Verdict> expected = RunOn(CreateObject<MultiModelSpectrumChannel>());
    ck_that(expected.size() == 100 && RunOn(CreateObject<SskChannel>()) == expected);
    size_t calls = 0;
    const auto traced = CreateObject<SskChannel>();
    traced->TraceConnectWithoutContext("PathLoss", MakeBoundCallback(CountLoss, &calls));
    ck_that(RunOn(traced) == expected && calls == 200);
}
END_TEST

#if SSK_NS3_RELEASE >= 39
namespace
{

struct FarFilter : SpectrumTransmitFilter {
    bool DoFilter(Ptr<const SpectrumSignalParameters>, Ptr<const SpectrumPhy> receiver) override
    {
        return receiver->GetMobility()->GetPosition().x > 50;
    }
#if SSK_NS3_RELEASE >= 42
    int64_t DoAssignStreams(int64_t) override
    {
        return 0;
    }
#endif
};

} // namespace

START_TEST(a_transmit_filter_is_heeded)
{
    const auto channel = CreateObject<SskChannel>();
    channel->AddSpectrumTransmitFilter(CreateObject<FarFilter>());
    ck_that(RunOn(channel).size() == 50);
}
END_TEST
#endif

#if SSK_NS3_RELEASE >= 46
namespace
{

/* Every sender seems to stand 10 m from its receiver. */
struct Torus : WraparoundModel {
    Vector GetVirtualPosition(const Vector, const Vector receiver) const override
    {
        return {receiver.x - 10, receiver.y, receiver.z};
    }
};

} // namespace

START_TEST(a_wraparound_model_is_heeded)
{
    const auto channel = CreateObject<SskChannel>();
    channel->UnidirectionalAggregateObject(CreateObject<Torus>());
    const std::vector<Verdict> log = RunOn(channel);
    ck_near(log.at(0).sinrDb, log.at(1).sinrDb, 1e-6);
}
END_TEST
#endif

START_TEST(switching_the_radio_keeps_the_arp_entries)
{
    TestNetwork network;
    network.Add(0);
    network.Add(1);
    InternetStackHelper().Install(network.nodes);
    const Ipv4InterfaceContainer interfaces = AssignAddresses(network);
    network.Device(0)->SetOn(false);
    network.Device(0)->SetOn(true);
    const Ptr<ArpCache> cache =
        network.nodes.Get(0)->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
    ck_that(cache->Lookup(interfaces.GetAddress(1)) != nullptr);
}
END_TEST

/* One relay takes over from another at 3 s. From missed hello messages alone, AODV would go on
 * sending to the first for one to two seconds, which is 20 to 40 datagrams. */
START_TEST(aodv_learns_of_a_failed_link_from_the_device)
{
    TestNetwork network;
    network.Set({{"Fading", "none"},
                 {"Scheme", "qam"},
                 {"TxPower", std::to_string(PowerFor(20))},
                 {"LockSnr", "15"}});
    network.Add(0);
    network.Add(100, 10);
    network.Add(100, -10)->SetOn(false);
    network.Add(200);
    InternetStackHelper stack;
    const AodvHelper aodv;
    stack.SetRoutingHelper(aodv);
    stack.Install(network.nodes);
    /* With ARP entries made beforehand, and with ARP on the air. */
    const Ipv4InterfaceContainer interfaces =
        _i == 0 ? AssignAddresses(network)
                : Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(network.devices);
    Datagrams datagrams(network, 3, interfaces.GetAddress(3));
    datagrams.Send(2, 160, 0.05);
    Simulator::Schedule(Seconds(6.01), [&network] {
        network.Device(1)->SetOn(false);
        network.Device(2)->SetOn(true);
    });
    TestNetwork::Run(11);
    ck_assert_int_ge(datagrams.arrived, 157);
    ck_assert_int_lt(datagrams.arrived, 160);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_queue_disc_holds_what_the_radio_cannot, 0, 8);
    tcase_add_loop_test(tests, a_script_gets_the_default_queue_disc_only_if_it_asks, 0, 2);
    tcase_add_loop_test(tests, every_band_lies_above_0_hz, 0, 2);
    tcase_add_test(tests, neither_the_shortcut_nor_a_trace_changes_a_result);
#if SSK_NS3_RELEASE >= 39
    tcase_add_test(tests, a_transmit_filter_is_heeded);
#endif
#if SSK_NS3_RELEASE >= 46
    tcase_add_test(tests, a_wraparound_model_is_heeded);
#endif
    tcase_add_test(tests, switching_the_radio_keeps_the_arp_entries);
    tcase_add_loop_test(tests, aodv_learns_of_a_failed_link_from_the_device, 0, 2);
}
