/* `ssksim check --engine ns3` refuses what a run could not honour, at its line and key. */
#include "support/test.h"

#define CHAIN "nodes: [{name: n, count: 5, layout: {type: line, spacing: 35m}}]\n"

static void expect_refusal(const char *place, const char *cause)
{
    for (size_t i = 0; i < 2; i++) {
        const shell_result result = shell("ssksim %s s.yaml --engine ns3", i ? "run" : "check");
        ck_contains(result.err, place);
        ck_contains(result.err, cause);
        ck_that(result.status == 2);
    }
}

START_TEST(settings_that_contradict_each_other)
{
    const char *const faults[][4] = {
        {"{transport: raw, routing: aodv}", "{from: n0, to: n1}", ":2:23: ns3.routing", "udp"},
        {"{flow_monitor: true}", "{from: n0, to: n1}", ":2:7: ns3.flow_monitor", "udp"},
        {"{routing: aodv}\nrouting: shortest-path", "{from: n0, to: n1}", ":3:1: routing",
         "ns3.routing finds"},
        {"{routing: olsr}", "{from: n0, to: n2, via: [n1]}", "flows.0.via", "ns3.routing finds"},
        {"{transport: tcp}", "{from: n0, to: broadcast}", "flows.0.to", "broadcast"},
        {"{transport: udp}", "{from: n0, to: n2, via: [n1]}, {from: n0, to: n2}", "flows.1.via",
         "by destination alone"},
    };
    for (size_t i = 0; i < SSK_COUNT(faults); i++) {
        write_file("s.yaml", text_of(CHAIN "ns3: %s\nflows: [%s]\nduration: 1s\n", faults[i][0],
                                     faults[i][1]));
        expect_refusal(faults[i][2], faults[i][3]);
    }
}
END_TEST

/* The first entry makes four flows. */
START_TEST(a_packet_above_ipv4s_size)
{
    const size_t most = _i ? 65535 - 20 - 60 : 65535 - 20 - 8;
    for (size_t bytes = most; bytes <= most + 1; bytes++) {
        write_file("s.yaml",
                   text_of(CHAIN "ns3: {transport: %s}\nduration: 1s\nwarmup: 0s\nflows:\n"
                                 "  - {from: n, to: n0}\n"
                                 "  - {from: n0, to: n1, size: %zu}\n",
                           _i ? "tcp" : "udp", bytes));
        if (bytes == most) {
            shell_ok("ssksim run s.yaml --engine ns3");
        }
    }
    expect_refusal("s.yaml:7:24: flows.1.size", text_of("at most %zu bytes", most));
}
END_TEST

/* Only neighbours can lock on to each other. */
static void write_line(size_t hops)
{
    write_file("s.yaml",
               text_of("duration: 1s\nwarmup: 0s\nns3: {transport: udp}\nrouting: shortest-path\n"
                       "radio: {scheme: qam, lock_snr: 20dB}\nchannel: {fading: none}\n"
                       "nodes: [{name: n, count: %zu, layout: {type: line, spacing: 25m}}]\n"
                       "flows: [{from: n0, to: n%zu, traffic: periodic, rate: 1/s, phase: 0s, "
                       "size: 8B}]\n",
                       hops + 1, hops));
}

START_TEST(a_route_that_outlasts_the_time_to_live)
{
    write_line(255);
    const table summary = table_parse(shell_ok("ssksim run s.yaml --engine ns3 --format csv"));
    ck_near(table_number(&summary, 0, "delivery_ratio"), 1, 0);
    write_line(256);
    expect_refusal("s.yaml:8:20: flows.0.to", "has 256 hops");
    shell_ok("ssksim check s.yaml --engine ns3 --set ns3.transport=raw");
}
END_TEST

START_TEST(more_flows_than_ports)
{
    for (size_t flows = 16384; flows <= 16385; flows++) {
        write_file("s.yaml", text_of("duration: 1ms\nns3: {transport: %s}\n"
                                     "channel: {path_loss: {model: fixed, snr: 20dB}}\n"
                                     "nodes: [{name: hub}, {name: n, count: %zu}]\n"
                                     "flows: [{from: hub, to: n}]\n",
                                     _i ? "tcp" : "udp", flows));
        if (flows == 16384) {
            shell_ok("ssksim check s.yaml --engine ns3");
        }
    }
    expect_refusal("s.yaml:5:10: flows.0.from", "16384 ports");
}
END_TEST

/* A slash takes three bytes of a file's name. */
START_TEST(a_name_too_long_for_a_pcap_file)
{
    for (int digits = 177; digits <= 178; digits++) {
        const char *name = text_of("/%0*d", digits, 7);
        write_file("s.yaml", text_of("duration: 1s\nns3: {pcap: true}\nnodes:\n"
                                     "  - {name: a}\n  - {name: \"%s\", position: [3, 0]}\n"
                                     "flows: [{from: a, to: \"%s\"}]\n",
                                     name, name));
        if (digits == 177) {
            shell_ok("ssksim run s.yaml --engine ns3 --out o && test -s o/traces/*07.pcap");
        }
    }
    expect_refusal("s.yaml:5:6: nodes.1.name", "takes 181");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, settings_that_contradict_each_other);
    tcase_add_loop_test(tests, a_packet_above_ipv4s_size, 0, 2);
    tcase_add_test(tests, a_route_that_outlasts_the_time_to_live);
    tcase_add_loop_test(tests, more_flows_than_ports, 0, 2);
    tcase_add_test(tests, a_name_too_long_for_a_pcap_file);
}
