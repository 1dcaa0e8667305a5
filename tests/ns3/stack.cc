/* ns-3's own protocols, tracing and mobility on SSK devices. */
#include "fixture.h"

#include <ssk/models/course.h>
#include <ssk/ns3/shim.h>
#include <ssk/scenarios/study.h>

#include <ns3/aodv-helper.h>
#include <ns3/boolean.h>
#include <ns3/bulk-send-helper.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/ns2-mobility-helper.h>
#include <ns3/packet-sink-helper.h>
#include <ns3/packet-sink.h>

/* ns-3.38 brought a new ping, and later releases have only that. */
#if __has_include(<ns3/ping-helper.h>)
#include <ns3/ping-helper.h>
using Pinger = ns3::PingHelper;
#else
#include <ns3/v4ping-helper.h>
using Pinger = ns3::V4PingHelper;
#endif

using namespace ns3;

namespace
{

/* Links of 100 m, on which a fifth of the short frames are lost. Nothing is received over 200 m. */
Ipv4InterfaceContainer BuildChain(TestNetwork &network, size_t hops)
{
    network.helper.Set("TxPower", DoubleValue(PowerFor(15)));
    network.Set({{"LockSnr", "10"}, {"Retries", "7"}});
    for (size_t node = 0; node <= hops; node++) {
        network.Add(100 * double(node));
    }
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    if (hops > 1) {
        stack.SetRoutingHelper(AodvHelper());
    }
    stack.Install(network.nodes);
    return Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(network.devices);
}

size_t CountLines(const char *text)
{
    return std::count(text, text + strlen(text), '\n');
}

size_t CountPackets(const char *file, const char *filter)
{
    return CountLines(shell_ok("tshark -n -r %s -Y '%s'", file, filter));
}

} // namespace

START_TEST(ping_crosses_a_lossy_link_and_is_traced)
{
    size_t frames = 0;
    size_t errors = 0;
    {
        TestNetwork network;
        const auto interfaces = BuildChain(network, 1);
        network.helper.EnablePcapAll("ping");
        network.helper.EnableAsciiAll(AsciiTraceHelper().CreateFileStream("ping.tr"));
        Pinger(interfaces.GetAddress(1)).Install(network.nodes.Get(0)).Stop(Seconds(59.5));
        TestNetwork::Run(61);
        frames = network.log.size();
        errors = network.Count(SSK_VERDICT_BIT_ERRORS);
    }
    const char *replies = shell_ok("tshark -n -r ping-0-0.pcap -Y 'icmp.type == 0 || _ws.malformed'"
                                   " -T fields -e ip.src -e icmp.seq | sort -u");
    ck_contains(replies, "10.0.0.2\t59\n");
    ck_that(CountLines(replies) == 60 && errors > 5);
    ck_that(CountLines(shell_ok("grep '^t .*/PhyTx data ' ping.tr")) == frames);
    ck_that(CountLines(shell_ok("grep '^d .* data .* reason=bit-errors' ping.tr")) == errors);
    ck_contains(shell_ok("grep '^r .*/NodeList/1/.*sinr_db=15.0000' ping.tr"), "ns3::Icmpv4Echo");
}
END_TEST

/* Without retries, a few in a hundred segments are lost, and only TCP can send them again. */
START_TEST(tcp_repairs_what_the_link_loses)
{
    TestNetwork network;
    const auto interfaces = BuildChain(network, 1);
    for (size_t node = 0; node < 2; node++) {
        network.Device(node)->SetAttribute("Retries", UintegerValue(0));
        network.Device(node)->SetAttribute("TxPower", DoubleValue(PowerFor(22)));
    }
    const InetSocketAddress address(interfaces.GetAddress(1), 80);
    const auto sink =
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(network.nodes.Get(1));
    BulkSendHelper source("ns3::TcpSocketFactory", address);
    source.SetAttribute("MaxBytes", UintegerValue(300000));
    source.Install(network.nodes.Get(0));
    TestNetwork::Run(100);
    ck_that(DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() == 300000);
    ck_that(network.Count(SSK_VERDICT_BIT_ERRORS) > 10);
}
END_TEST

/* Each relay takes one from the reply's time to live of 64. */
START_TEST(aodv_finds_a_route_of_five_hops)
{
    {
        TestNetwork network;
        const auto interfaces = BuildChain(network, 5);
        network.helper.EnablePcap("aodv.pcap", network.devices.Get(0), false, true);
        Pinger(interfaces.GetAddress(5)).Install(network.nodes.Get(0)).Stop(Seconds(59.5));
        TestNetwork::Run(61);
        ck_that(network.Count(SSK_VERDICT_BIT_ERRORS) > 50);
    }
    ck_that(CountPackets("aodv.pcap", "icmp.type == 0 && ip.src == 10.0.0.6 && ip.ttl == 60") > 30);
}
END_TEST

/* Diagonal legs: one that ends, one cut short by the next, and one that runs past the end. */
START_TEST(an_ns2_trace_gives_the_positions_of_ns3s_helper)
{
    write_file("trace.tcl", "$node_(0) set X_ 10.0\n$node_(0) set Y_ 20.0\n$node_(0) set Z_ 0.0\n"
                            "$ns_ at 1.0 \"$node_(0) setdest 40.0 60.0 10.0\"\n"
                            "$ns_ at 8.0 \"$node_(0) setdest -50.0 130.0 7.0\"\n"
                            "$ns_ at 12.5 \"$node_(0) setdest 300.0 -90.0 3.5\"\n");
    static const char text[] = "duration: 30\nflows: [{from: a, to: b}]\nnodes: [{name: b}, "
                               "{name: a, mobility: {model: ns2, file: trace.tcl}}]";
    const ssk_file file = {"s.yaml", text, sizeof text - 1};
    ssk_messages faults{};
    ssk_study *study = nullptr;
    ssk_scenario *scenario = nullptr;
    ssk_course course{};
    ck_that(ssk_study_read(&file, nullptr, 0, &study, &faults) == SSK_OK);
    ck_ok(ssk_study_scenario(study, 0, nullptr, 0, &scenario, &test_error));
    ck_ok(ssk_course_init(&course, scenario->network.nodes[1].mobility, {0, 0, 0}, 30, {}, 100,
                          &test_error));

    TestNetwork network;
    network.nodes.Create(1);
    Ns2MobilityHelper("trace.tcl").Install();
    for (int step = 1; step <= 80; step++) {
        TestNetwork::Run(0.37);
        const Vector theirs = network.Mobility(0)->GetPosition();
        const ssk_point ours = ssk_course_at(&course, 0.37 * step).point;
        ck_near(ours.x, theirs.x, 1e-6);
        ck_near(ours.y, theirs.y, 1e-6);
    }
    ck_that(network.Mobility(0)->GetPosition().x > 60);
    ssk_course_free(&course);
    ssk_scenario_destroy(scenario);
    ssk_study_destroy(study);
}
END_TEST

START_TEST(no_exception_leaves_the_c_interface)
{
    const ssk_ns3_config config = ssk_ns3_defaults();
    ssk_ns3 *simulation = nullptr;
    ck_ok(ssk_ns3_create(&config, &simulation, &test_error));
    const auto thrower = [](ssk_ns3 *, void *) { throw std::runtime_error("thrown here"); };
    ck_ok(ssk_ns3_schedule(simulation, 1, thrower, nullptr, &test_error));
    ck_that(ssk_ns3_run(simulation, 2, &test_error) == SSK_FAILED);
    ck_contains(test_error.message, "thrown here");
    ssk_ns3_destroy(simulation);
}
END_TEST

START_TEST(the_examples_run)
{
    const char *folder = BUILD_DIR "/adapters/ns3";
    ck_contains(shell_ok("%s/udp_link", folder), "100 of 100 arrived");
    ck_that(file_exists("udp-link-1-0.pcap"));
    const shell_result bad = shell("%s/udp_link --ns3::SskNetDevice::Nr=0", folder);
    ck_that(bad.status != 0);
    ck_contains(bad.err, "nr must be a whole number from 1");
    const char *walk = shell_ok("%s/walk_away", folder);
    ck_contains(walk, " 20 m: 50 of 50 delivered\n");
    ck_that(CountLines(walk) == 8 && !strstr(walk, "400 of 400"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ping_crosses_a_lossy_link_and_is_traced);
    tcase_add_test(tests, tcp_repairs_what_the_link_loses);
    tcase_add_test(tests, aodv_finds_a_route_of_five_hops);
    tcase_add_test(tests, an_ns2_trace_gives_the_positions_of_ns3s_helper);
    tcase_add_test(tests, no_exception_leaves_the_c_interface);
    tcase_add_test(tests, the_examples_run);
}
