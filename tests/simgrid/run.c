/* The engine, against the reference and against the built-in engine. */
#include "fixture.h"

#include <ssk/models/builtin.h>
#include <ssk/simgrid/run.h>

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#define SECOND 1000000000LL
#define NODES 6

static const ssk_seed seed = {7, 3};
static ssk_radio_config radios[2];
static ssk_node nodes[NODES];
static ssk_flow flows[NODES + 1];

/* Sensors on a line, each with a flow to the first node. One has the name of the platform's zone.
 */
static ssk_network line(size_t count)
{
    static const char *const names[NODES] = {"sink", "air", "c", "d", "e", "f"};
    radios[0] = radios[1] = ssk_radio_defaults();
    for (size_t i = 0; i < count; i++) {
        nodes[i] = (ssk_node){.name = names[i], .position.x = 25.0 * (double)i};
        flows[i] = (ssk_flow){.from = i + 1, .to = 0, .traffic = ssk_traffic_defaults()};
        flows[i].traffic.rate_hz = 150;
    }
    ssk_network network = ssk_network_defaults();
    network.duration_ns = SECOND;
    network.radios = radios;
    network.radio_count = 2;
    network.nodes = nodes;
    network.node_count = count;
    network.flows = flows;
    network.flow_count = count - 1;
    return network;
}

static void check_reference(size_t row, ssk_fidelity fidelity, int64_t packet_count)
{
    const table packets = REFERENCE("packets.csv");
    ssk_network network = line(2);
    configure_row(&packets, row, radios, &network);
    radios->fidelity = fidelity;
    flows->traffic.model = SSK_TRAFFIC_SATURATED;
    flows->traffic.bytes = network.mac.max_payload_bytes;
    network.duration_ns = packet_count * ssk_radio_airtime_ns(radios, flows->traffic.bytes) + 1000;
    ssk_results results;
    ck_ok(ssk_simgrid_run(&network, seed, NULL, &results, &test_error));
    const double *of = results.rows->of;
    ck_near(of[SSK_DELIVERED] + of[SSK_DROPPED_LINK], (double)packet_count, 0);
    check_row(&packets, row, of[SSK_DROPPED_LINK], (double)packet_count);
    ssk_results_free(&results);
}

START_TEST(a_link_delivers_the_reference_share)
{
    check_reference((size_t)_i, SSK_FIDELITY_BLOCK, 40000);
}
END_TEST

/* This row has the shortest frames. */
START_TEST(so_it_does_symbol_by_symbol_and_sample_by_sample)
{
    check_reference(4, (ssk_fidelity)_i, 20000);
}
END_TEST

typedef struct trace {
    struct entry {
        int64_t time_ns;
        size_t from;
        size_t to;
        uint64_t sequence;
        ssk_verdict verdict;
        double sinr_lin;
    } * entries;
    size_t count;
    size_t capacity;
    size_t lost;
    size_t checked;
} trace;

static ssk_status keep(void *context, const ssk_frame_record *record, ssk_error *error)
{
    trace *frames = context;
    SSK_TRY(SSK_RESERVE(frames->entries, frames->capacity, frames->count + 1, error));
    frames->entries[frames->count++] =
        (struct entry){record->time_ns,         record->from,    record->to,
                       record->frame->sequence, record->verdict, record->sinr_lin};
    frames->lost += record->verdict != SSK_VERDICT_RECEIVED;
    return SSK_OK;
}

static ssk_status compare(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)error;
    trace *frames = context;
    ck_that(frames->checked < frames->count);
    const struct entry *known = &frames->entries[frames->checked++];
    ck_that(record->time_ns == known->time_ns && record->from == known->from &&
            record->to == known->to && record->frame->sequence == known->sequence &&
            record->verdict == known->verdict && record->sinr_lin == known->sinr_lin);
    const double time_s = (double)record->time_ns / 1e9;
    ck_near(simgrid_get_clock(), time_s, 1e-9 + 1e-15 * time_s);
    return SSK_OK;
}

/* Every frame meets the same fate at the same time, and every figure is the same. */
static void check_against_builtin(const ssk_network *network)
{
    trace frames = {0};
    ssk_results builtin;
    ssk_results simgrid;
    ck_ok(ssk_builtin_run(network, seed, &(ssk_observer){.record = keep, .context = &frames},
                          &builtin, &test_error));
    ck_ok(ssk_simgrid_run(network, seed, &(ssk_observer){.record = compare, .context = &frames},
                          &simgrid, &test_error));
    ck_that(frames.checked == frames.count && frames.lost > 0 && frames.lost < frames.count);
    ck_that(sg_host_count() == network->node_count);
    for (size_t row = 0; row < ssk_results_rows(&builtin); row++) {
        for (size_t figure = 0; figure < SSK_FIGURE_COUNT; figure++) {
            const double expected = builtin.rows[row].of[figure];
            const double found = simgrid.rows[row].of[figure];
            ck_that(found == expected || (isnan(found) && isnan(expected)));
        }
    }
    ssk_results_free(&builtin);
    ssk_results_free(&simgrid);
    free(frames.entries);
}

START_TEST(a_lone_link_loses_the_same_packets_at_every_fidelity)
{
    ssk_network network = line(2);
    nodes[1].position.x = 45;
    radios->fidelity = (ssk_fidelity)_i;
    flows->traffic.bytes = 16;
    check_against_builtin(&network);
}
END_TEST

/* The periodic sources all fire at the same instants. */
START_TEST(so_does_a_contended_network_under_every_mac)
{
    ssk_network network = line(NODES);
    network.mac.type = (ssk_mac_type)_i;
    for (size_t i = 0; i < 3; i++) {
        flows[i].traffic.model = SSK_TRAFFIC_PERIODIC;
        flows[i].traffic.phase_ns = 0;
    }
    check_against_builtin(&network);
}
END_TEST

START_TEST(so_does_a_network_with_everything)
{
    static const ssk_mobility drift = {.model = SSK_MOBILITY_VELOCITY, .velocity = {-8, 5, 0}};
    static const size_t relays[] = {2, 1};
    ssk_network network = line(NODES);
    network.duration_ns = 2 * SECOND;
    network.warmup_ns = SECOND / 2;
    network.routing = SSK_ROUTING_SHORTEST_PATH;
    network.route_update_ns = SECOND / 4;
    network.doppler_hz = SSK_DOPPLER_FROM_SPEED;
    network.path_loss.shadowing_db = 3;
    network.fading.model = SSK_FADING_RICIAN;
    network.fading.angles = SSK_ANGLES_GEOMETRY;
    nodes[1].orientation_deg = 70;
    radios[0].format.pilot_sequence = SSK_PILOTS_RANDOM;
    radios[1].nr = 4;
    radios[1].format.pilots = 1;
    nodes[0].radio = 1;
    nodes[5].mobility = &drift;
    flows[0].traffic.model = SSK_TRAFFIC_SATURATED;
    flows[0].traffic.stop_ns = SECOND;
    flows[2].via = relays;
    flows[2].via_count = SSK_COUNT(relays);
    flows[network.flow_count++] =
        (ssk_flow){.from = 2, .to = SSK_EVERYONE, .traffic = ssk_traffic_defaults()};
    check_against_builtin(&network);
}
END_TEST

static ssk_status check_presence(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)error;
    const int64_t sent_ns = record->frame->sent_ns;
    if (record->from == 1) {
        ck_that(sent_ns >= SECOND / 4 && sent_ns < 3 * SECOND / 4);
        ++*(size_t *)context;
    }
    if (record->to == 1 && record->verdict == SSK_VERDICT_RECEIVED) {
        ck_that(record->time_ns >= SECOND / 4 && record->time_ns < 3 * SECOND / 4);
        ++*((size_t *)context + 1);
    }
    return SSK_OK;
}

/* Node 1 is there for the middle half of the run. It is a source, a relay and a destination. */
static ssk_network line_with_a_visitor(void)
{
    static const ssk_mobility visit = {.present_from_s = 0.25, .present_until_s = 0.75};
    ssk_network network = line(4);
    network.routing = SSK_ROUTING_SHORTEST_PATH;
    nodes[1].mobility = &visit;
    flows[network.flow_count++] = (ssk_flow){.from = 0, .to = 1, .traffic = flows->traffic};
    flows[network.flow_count++] =
        (ssk_flow){.from = 2, .to = SSK_EVERYONE, .traffic = flows->traffic};
    return network;
}

START_TEST(so_does_a_network_whose_nodes_come_and_go)
{
    const ssk_network network = line_with_a_visitor();
    check_against_builtin(&network);
}
END_TEST

START_TEST(an_absent_node_neither_sends_nor_hears)
{
    const ssk_network network = line_with_a_visitor();
    size_t sent_and_heard[2] = {0, 0};
    const ssk_observer observer = {.record = check_presence, .context = sent_and_heard};
    ssk_results results;
    ck_ok(ssk_simgrid_run(&network, seed, &observer, &results, &test_error));
    ck_that(sent_and_heard[0] > 50 && sent_and_heard[1] > 50);
    ssk_results_free(&results);
}
END_TEST

/* By its end SimGrid's clock has steps of 119 ns. */
START_TEST(so_does_the_longest_run)
{
    ssk_network network = line(3);
    network.duration_ns = SECOND * SECOND;
    flows[0].traffic.rate_hz = flows[1].traffic.rate_hz = 2e-7;
    check_against_builtin(&network);
}
END_TEST

static bool until_half(void *context, double done)
{
    (void)context;
    return done < 0.5;
}

static ssk_status refuse(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)context;
    return record->time_ns < SECOND / 2 ? SSK_OK : SSK_FAIL(error, SSK_FAILED, "disk full");
}

START_TEST(an_observer_stops_the_run)
{
    const ssk_network network = line(NODES);
    const ssk_observer observers[] = {{.progress.report = until_half}, {.record = refuse}};
    ssk_results results;
    ck_that(ssk_simgrid_run(&network, seed, &observers[_i], &results, &test_error) ==
            (_i ? SSK_FAILED : SSK_INTERRUPTED));
    ck_that(simgrid_get_clock() >= 0.5 && simgrid_get_clock() < 0.6 && sg_actor_count() == 0);
}
END_TEST

START_TEST(a_bad_network_and_a_second_run_are_refused)
{
    ssk_network network = line(2);
    ssk_results results;
    flows->to = 1;
    ck_refused(ssk_simgrid_run(&network, seed, NULL, &results, &test_error), "itself");
    network.flow_count = 0;
    ck_ok(ssk_simgrid_run(&network, seed, NULL, &results, &test_error));
    ssk_results_free(&results);
    ck_refused(ssk_simgrid_run(&network, seed, NULL, &results, &test_error), "process of its own");
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, a_link_delivers_the_reference_share, 12, 10);
    tcase_add_loop_test(tests, so_it_does_symbol_by_symbol_and_sample_by_sample,
                        SSK_FIDELITY_SYMBOL, SSK_FIDELITY_WAVEFORM + 1);
    tcase_add_loop_test(tests, a_lone_link_loses_the_same_packets_at_every_fidelity, 0,
                        SSK_FIDELITY_WAVEFORM + 1);
    add_long_loop(tests, so_does_a_contended_network_under_every_mac, SSK_MAC_TDMA + 1, 2);
    tcase_add_test(tests, so_does_a_network_with_everything);
    tcase_add_test(tests, so_does_a_network_whose_nodes_come_and_go);
    tcase_add_test(tests, an_absent_node_neither_sends_nor_hears);
    tcase_add_test(tests, so_does_the_longest_run);
    tcase_add_loop_test(tests, an_observer_stops_the_run, 0, 2);
    tcase_add_test(tests, a_bad_network_and_a_second_run_are_refused);
}
