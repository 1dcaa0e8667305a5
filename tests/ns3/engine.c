/* `ssksim run --engine ns3`, mostly against the built-in engine. */
#include "support/adaptive_network.h"
#include "support/coded_network.h"
#include "support/periodic_link.h"
#include "support/test.h"

#define CHAIN                                                                                      \
    "radio: {lock_snr: 15dB}\n"                                                                    \
    "nodes: [{name: n, count: 5, layout: {type: line, spacing: 35m}}]\n"

/* Between them they use every part of a network's description. */
static const char *const scenarios[] = {
    /* No contention. */
    "mac: {type: tdma, retries: 0}\n"
    "channel: {path_loss: {model: fixed, snr: 14dB}}\n"
    "nodes: [{name: sink}, {name: s, count: 3, layout: {type: ring, radius: 30m}}, {name: idle}]\n"
    "flows: [{from: s, to: sink, rate: 100/s}]\n",

    /* Hidden nodes, full queues, unequal radios and a broadcast. */
    "mac: {queue: 4}\n"
    "radio: {sense_snr: 18dB}\n"
    "channel: {path_loss: {shadowing: 4dB}, fading: {model: rician, rice_k: 2, doppler: 30Hz}}\n"
    "nodes:\n"
    "  - {name: sink, radio: {nr: 4, scheme: qam, order: 4, tx_power: 3dBm, noise_figure: 5dB}}\n"
    "  - {name: s, count: 8, layout: {type: random, radius: 60m}}\n"
    "  - {name: far, position: [3000, 0]}\n"
    "flows:\n"
    "  - {from: s, to: sink, rate: 90/s}\n"
    "  - {from: far, to: sink}\n"
    "  - {from: sink, to: broadcast, traffic: on-off, start: 1s, stop: 3s, size: 20B}\n",

    /* Routes and Doppler that follow moving nodes. */
    "routing: shortest-path\n"
    "route_update: 200ms\n"
    "radio: {lock_snr: 15dB}\n"
    "channel: {fading: {doppler: speed}}\n"
    "nodes:\n"
    "  - {name: a, position: [0, 20]}\n"
    "  - {name: b, position: [110, 20], mobility: {model: velocity, velocity: [-3, 1]}}\n"
    "  - name: r\n"
    "    count: 5\n"
    "    layout: {type: random, width: 110m, height: 40m}\n"
    "    mobility: {model: random-waypoint, width: 110m, height: 40m, min_speed: 5, max_speed: "
    "30}\n"
    "flows: [{from: a, to: b, traffic: saturated}, {from: b, to: a}]\n",

    /* Exact and Gaussian interference, on lines of sight that point and turn. */
    "mac: {type: aloha, retries: 1}\n"
    "radio: {pilot_sequence: random, lock_snr: 22dB}\n"
    "channel: {fading: {model: rician, rice_k: 8, angles: geometry, doppler: speed}}\n"
    "nodes:\n"
    "  - {name: a, orientation: 40}\n"
    "  - {name: b, position: [0, 20], mobility: {model: velocity, velocity: [2, -1]}}\n"
    "  - {name: c, position: [35, 0], orientation: -100, radio: {scheme: tosd}}\n"
    "  - {name: d, position: [30, 20], radio: {interference: gaussian}}\n"
    "flows: [{from: a, to: b, rate: 400/s}, {from: c, to: d, rate: 400/s}]\n",

    /* A receiver and a scheme of its own at each node. */
    "mac: {type: aloha, retries: 1}\n"
    "channel: {path_loss: {model: fixed, snr: 19dB}, fading: {doppler: 300Hz}}\n"
    "nodes:\n"
    "  - {name: a, radio: {scheme: gsm, nt: 5, estimator: lmmse, block_symbols: 32}}\n"
    "  - {name: b, radio: {scheme: tosd, pilots: none, estimator: data-aided}}\n"
    "  - {name: c, radio: {scheme: sm, constellation: psk, frequency_offset: -150Hz}}\n"
    "  - {name: d, radio: {scheme: codebook, codebook: [[1, 0], [0, 1j], [-1, 1], [1j, -1]]}}\n"
    "flows: [{from: a, to: b, rate: 200/s}, {from: c, to: d, rate: 200/s}, {from: d, to: a}]\n",

    /* Flows that start at one instant, an explicit route, and a table with a missing link. */
    "mac: {type: slotted-aloha, backoff: {min: 2, max: 8}}\n"
    "radio: {capture: false, fidelity: symbol}\n"
    "channel: {path_loss: {model: table, file: losses.csv}}\n"
    "nodes: [{name: a}, {name: b}, {name: c}, {name: d}]\n"
    "flows:\n"
    "  - {from: a, to: c, via: [b], traffic: periodic, phase: 0s, rate: 100/s}\n"
    "  - {from: a, to: b, traffic: periodic, phase: 0s, rate: 50/s, size: 40B}\n"
    "  - {from: c, to: d, rate: 20/s}\n",

    /* Equal frames that arrive at one instant, from flows in another order than their nodes. */
    "mac: {type: slotted-aloha, retries: 0}\n"
    "nodes: [{name: sink}, {name: a, position: [10, 0]}, {name: b, position: [-10, 0]},\n"
    "        {name: c, position: [0, 10]}, {name: d, position: [0, -10]}]\n"
    "flows: [{from: c, to: sink, rate: 500/s}, {from: b, to: sink, rate: 500/s},\n"
    "        {from: a, to: sink, rate: 500/s}, {from: d, to: a, rate: 200/s}]\n",

    /* Most senders lie under most receivers' floors. */
    "radio: {pilot_ratio: 2}\n"
    "nodes: [{name: a, count: 12, layout: {type: line, spacing: 400m}},\n"
    "        {name: b, count: 12, layout: {type: line, spacing: 406m}}]\n"
    "flows: [{from: a, to: b, rate: 50/s}]\n",

    /* Both codes, with acknowledgements that differ from the data in theirs. */
    CODED_NETWORK,

    ADAPTIVE_NETWORK,

    /* Interferers as sampled waveforms. */
    "mac: {type: aloha}\n"
    "radio: {fidelity: waveform, scheme: tosd, symbol_rate: 10kHz, tx_power: -25dBm}\n"
    "channel: {path_loss: {model: two-ray}, interference_floor: none}\n"
    "nodes: [{name: sink}, {name: s, count: 3, layout: {type: ring, radius: 300m}}]\n"
    "flows: [{from: s, to: sink, rate: 15/s, size: 8B}]\n",
};

static void write_scenario(const char *body)
{
    write_file("losses.csv", "from,to,loss\na,b,88\nb,c,90\na,c,110\n");
    write_file("s.yaml", text_of("duration: 4s\nwarmup: 500ms\n%s", body));
}

static table run(const char *options)
{
    return table_parse(
        shell_ok("ssksim run s.yaml --engine ns3 --format csv --out ns3 %s", options));
}

static void expect_same_results_as(const char *folder)
{
    shell_ok("for f in summary flows nodes; do diff %s/$f.csv ns3/$f.csv >&2 || exit 1; done",
             folder);
    shell_ok("test ! -e ns3/modes.csv || diff %s/modes.csv ns3/modes.csv >&2", folder);
}

static table read_trace(const char *folder)
{
    return table_parse(shell_ok("cat %s/traces/*-frames.csv", folder));
}

START_TEST(a_seed_loses_the_same_frames_as_on_the_builtin_engine)
{
    write_scenario(scenarios[_i]);
    shell_ok("ssksim run s.yaml --set trace=true --out builtin");
    const table summary = run("--set trace=true");
    const double lost = table_number(&summary, 0, "frame_error_rate");
    ck_that(table_number(&summary, 0, "frames") > 100 && lost > 0.02 && lost < 0.98);
    expect_same_results_as("builtin");

    const table builtin = read_trace("builtin");
    const table ns3 = read_trace("ns3");
    ck_that(builtin.rows > 100 && ns3.rows == builtin.rows && ns3.columns == builtin.columns);
    for (size_t row = 0; row < builtin.rows; row++) {
        for (size_t column = 0; column < builtin.columns; column++) {
            const char *name = builtin.cells[column];
            /* ns-3 takes losses in decibels, which can change the last digit printed. */
            if (!table_is(&ns3, row, name, table_text(&builtin, row, name))) {
                ck_that(strcmp(name, "sinr_db") == 0);
                ck_near(table_number(&ns3, row, name), table_number(&builtin, row, name), 2e-8);
            }
        }
    }
}
END_TEST

START_TEST(udp_only_adds_its_headers)
{
    write_scenario(scenarios[_i]);
    shell_ok("ssksim run s.yaml --set mac.header=36B --out builtin");
    run("--set ns3.transport=udp");
    expect_same_results_as("builtin");
}
END_TEST

/* `van` is in a SUMO trace from 10 s until 20 s. Only then is there a route from `a` to `b`, which
 * are too far apart to lock on to each other. */
static void write_visit(const char *rest)
{
    const char *const ends = "<vehicle id='a' x='0' y='0'/><vehicle id='b' x='70' y='0'/>";
    write_file("fcd.xml",
               text_of("<fcd-export><timestep time='0'>%s</timestep>"
                       "<timestep time='10'>%s<vehicle id='van' x='35' y='0'/></timestep>"
                       "<timestep time='20'>%s</timestep></fcd-export>\n",
                       ends, ends, ends));
    write_file("s.yaml", text_of("duration: 30s\ntrace: true\nradio: {lock_snr: 15dB}\n"
                                 "nodes: [{name: n, mobility: {model: sumo, file: fcd.xml}}]\n%s",
                                 rest));
}

/* The routes change between two of the periodic updates. */
START_TEST(nodes_come_and_go_as_on_the_builtin_engine)
{
    write_visit("routing: shortest-path\nroute_update: 7s\n"
                "flows:\n"
                "  - {from: a, to: b, traffic: saturated, size: 1000B}\n"
                "  - {from: van, to: a, traffic: saturated}\n"
                "  - {from: b, to: van, rate: 50/s}\n"
                "  - {from: a, to: broadcast, rate: 50/s}\n");
    shell_ok("ssksim run s.yaml --set mac.header=%dB --out builtin", _i ? 36 : 8);
    const table summary = run(_i ? "--set ns3.transport=udp" : "");
    ck_that(table_number(&summary, 0, "delivered") > 1000);
    expect_same_results_as("builtin");
}
END_TEST

/* TCP, AODV and OLSR send frames that no flow has asked for. */
START_TEST(an_absent_node_neither_sends_nor_hears)
{
    const char *const stacks[] = {"transport: raw", "transport: udp", "transport: tcp",
                                  "routing: aodv", "routing: olsr"};
    write_visit(text_of("ns3: {%s}\nflows: [{from: van, to: a, traffic: periodic}, "
                        "{from: b, to: van}]\n",
                        stacks[_i]));
    run("");
    const table flows = table_read("ns3/flows.csv");
    ck_near(table_number(&flows, 0, "offered"), 10 * 10, 0);

    const table frames = read_trace("ns3");
    size_t sent = 0;
    size_t heard = 0;
    for (size_t row = 0; row < frames.rows; row++) {
        const double end_s = table_number(&frames, row, "time_s");
        if (table_is(&frames, row, "from", "van")) {
            /* A frame that has begun is finished, which takes less than a millisecond. */
            ck_that(end_s > 10 && end_s < 20.001);
            sent++;
        }
        if (table_is(&frames, row, "to", "van") && !table_is(&frames, row, "outcome", "lost")) {
            ck_that(end_s >= 10 && end_s < 20);
            heard++;
        }
    }
    ck_that(sent > 20 && heard > 20);
}
END_TEST

START_TEST(tcp_delivers_what_the_links_lose)
{
    write_scenario(CHAIN "mac: {retries: 0}\n"
                         "flows: [{from: n0, to: n3, via: [n1, n2], rate: 20/s, stop: 20s}]\n");
    /* TCP's timeouts start at a second and double, so its backlog takes minutes to clear. */
    const table udp = run("--set duration=600s --set ns3.transport=udp");
    const table tcp = run("--set duration=600s --set ns3.transport=tcp");
    const double offered = table_number(&udp, 0, "offered");
    ck_that(offered > 300 && table_number(&udp, 0, "dropped_link") > 0);
    ck_that(table_number(&tcp, 0, "offered") == offered);
    ck_that(table_number(&tcp, 0, "delivered") == offered);
}
END_TEST

START_TEST(tcp_fills_a_link_and_accounts_for_a_broken_one)
{
    write_scenario("ns3: {transport: tcp}\nchannel: {fading: {doppler: none}}\n"
                   "nodes: [{name: a}, {name: b, mobility: {model: velocity, velocity: [5, 0]}}]\n"
                   "flows: [{from: a, to: b, traffic: saturated, size: 1000B}]\n");
    const table near = run("--set duration=2s");
    /* The radio's data symbols carry 2 Mb/s. */
    ck_that(table_number(&near, 0, "goodput_bps") > 1e6);
    ck_that(table_number(&near, 0, "goodput_bps") < 2e6);
    const table gone = run("--set duration=600s");
    ck_that(table_number(&gone, 0, "dropped_link") >= 128);
}
END_TEST

/* tshark and FlowMonitor count the delivered packets without the ledger. */
START_TEST(a_routing_protocol_finds_four_hops)
{
    const char *protocol = _i ? "olsr" : "aodv";
    write_scenario(CHAIN "flows: [{from: n0, to: n4, start: 20s}]\n");
    const char *options = text_of("--set duration=40s --set ns3.routing=%s --set ns3.pcap=true "
                                  "--set ns3.flow_monitor=true",
                                  protocol);
    const table summary = run(options);
    const double delivered = table_number(&summary, 0, "delivered");
    ck_that(delivered > 100 && table_number(&summary, 0, "frame_error_rate") > 0.01);
    const char *seen = shell_ok("tshark -n -r $(find ns3 -name '*n4.pcap') -T fields -e ip.id "
                                "-Y 'udp.dstport == 9 && ip.ttl == 252' | sort -u | wc -l");
    ck_near(strtod(seen, NULL), delivered, 0);
    ck_contains(shell_ok("grep -h 'Flow flowId' $(find ns3 -name '*flowmon.xml') | grep rxPackets"),
                text_of("rxPackets=\"%.0f\"", delivered));

    shell_ok("mv ns3 first");
    run(options);
    expect_same_results_as("first");
}
END_TEST

START_TEST(packets_without_a_route_are_counted)
{
    const char *const options[] = {"--set ns3.routing=aodv", "--set ns3.routing=olsr",
                                   "--set ns3.routing=olsr --set ns3.transport=tcp",
                                   "--set routing=shortest-path --set ns3.transport=udp"};
    write_scenario("nodes: [{name: a}, {name: b, position: [5000, 0]}]\n"
                   "flows: [{from: a, to: b, traffic: periodic, start: 1s, stop: 3s}]\n");
    const table summary = run(text_of("--set duration=100s %s", options[_i]));
    ck_near(table_number(&summary, 0, "offered"), 20, 0);
    ck_near(table_number(&summary, 0, "dropped_route"), 20, 0);
}
END_TEST

/* At 14 dB no frame of 20000 bytes arrives, so the plan has a route for the second flow only. */
START_TEST(a_flow_without_a_route_takes_none_from_another)
{
    write_scenario(
        "routing: shortest-path\n"
        "channel: {path_loss: {model: fixed, snr: 14dB}, fading: {doppler: none}}\n"
        "nodes: [{name: a}, {name: b}]\n"
        "flows: [{from: a, to: b, size: 20000B, rate: 1/s}, {from: a, to: b, size: 8B}]\n");
    run("--set ns3.transport=udp");
    const table flows = table_read("ns3/flows.csv");
    ck_that(table_number(&flows, 0, "delivered") == 0);
    ck_that(table_number(&flows, 1, "dropped_route") == 0 &&
            table_number(&flows, 1, "delivered") > 0);
}
END_TEST

START_TEST(the_example_scenario_runs)
{
    shell_ok("cp " SOURCE_DIR "/scenarios/aodv-chain.yaml s.yaml");
    const table summary = run("--set replications=1");
    ck_that(summary.rows == 3 && table_number(&summary, 1, "delivery_ratio") > 0.5);
}
END_TEST

START_TEST(consumed_energy_is_the_sum_by_hand)
{
    expect_energy_by_hand("--engine ns3", _i, 40);
    /* UDP and IPv4 add 28 bytes. */
    expect_energy_by_hand("--engine ns3 --set ns3.transport=udp", _i, 12);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, consumed_energy_is_the_sum_by_hand, 0, 2);
    add_long_loop(tests, a_seed_loses_the_same_frames_as_on_the_builtin_engine,
                  SSK_COUNT(scenarios), 2);
    add_long_loop(tests, udp_only_adds_its_headers, 3, 2);
    tcase_add_loop_test(tests, nodes_come_and_go_as_on_the_builtin_engine, 0, 2);
    tcase_add_loop_test(tests, an_absent_node_neither_sends_nor_hears, 0, 5);
    tcase_add_test(tests, tcp_delivers_what_the_links_lose);
    tcase_add_test(tests, tcp_fills_a_link_and_accounts_for_a_broken_one);
    tcase_add_loop_test(tests, a_routing_protocol_finds_four_hops, 0, 2);
    tcase_add_loop_test(tests, packets_without_a_route_are_counted, 0, 4);
    tcase_add_test(tests, a_flow_without_a_route_takes_none_from_another);
    tcase_add_test(tests, the_example_scenario_runs);
}
