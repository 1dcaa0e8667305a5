/* Traces of traffic and of movement. */
#include "scenarios/inputs.h"

#include <inttypes.h>

static const char *sending(const char *keys)
{
    return text_of("duration: 2s\nnodes: [{name: a}, {name: b, position: [10, 0]}]\n"
                   "flows: [{from: a, to: b, traffic: trace, %s}]",
                   keys);
}

static const char *moving(const char *model, const char *file)
{
    return text_of("duration: 2s\nflows: [{from: n, to: broadcast}]\n"
                   "nodes: [{name: n, mobility: {model: %s, file: %s}}]",
                   model, file);
}

/* As "nanoseconds:bytes" for each. */
static const char *packets_of(const ssk_flow *flow)
{
    const char *text = "";
    for (size_t i = 0; i < flow->traffic.trace_count; i++) {
        text = text_of("%s%s%" PRId64 ":%zu", text, i ? " " : "", flow->traffic.trace[i].time_ns,
                       flow->traffic.trace[i].bytes);
    }
    return text;
}

START_TEST(the_traffic_cases_give_their_answers)
{
    const char *epoch = sending("file: " CASE("epoch-times.csv"));
    const char *reordered = sending("file: " CASE("reordered-times.csv"));
    const char *moved = sending("time_origin: first-packet, file: " CASE("late-trace.csv"));
    ck_assert_str_eq(packets_of(network_of(epoch)->flows), "0:40 500000000:60 1250000000:40");
    ck_contains(notes_for(epoch), "stands for 1700000000.250000000 s");
    ck_assert_str_eq(packets_of(network_of(reordered)->flows),
                     "100000000:60 100002000:40 500000000:40");
    ck_contains(notes_for(reordered), "out of order");
    ck_contains(warnings_for(sending("file: " CASE("late-trace.csv"))),
                "flows.0.file: no packet of the trace falls within the run");
    ck_assert_str_eq(packets_of(network_of(moved)->flows), "0:40 1000000000:40");
    ck_assert_str_eq(warnings_for(moved), "");
}
END_TEST

static const char *const epochs[][2] = {
    {"1700000000.999999999\n1700000001.000000002\n", "0:0 3:0"},
    {"time;size\n1700000000,1;5\n1700000000,100001;6\n", "0:5 1000:6"},
    {"time_ms\n1700000000123\n1700000000124.5\n", "0:0 1500000:0"},
    {"time (ns)\n1700000000123456789\n1700000000123456790\n", "0:0 1:0"},
    {"1.70000000025e+09\n1.7000000015e+09\n", "0:0 1250000000:0"},
    {"time,size\n1700000002,1\n1700000001,2\n1700000001,3\n", "0:2 0:3 1000000000:1"},
};

START_TEST(times_since_the_epoch_keep_their_nanoseconds)
{
    write_file("t.csv", epochs[_i][0]);
    ck_assert_str_eq(packets_of(network_of(sending("file: t.csv"))->flows), epochs[_i][1]);
}
END_TEST

START_TEST(traces_since_the_epoch_share_one_clock)
{
    write_file("t.csv", "1700000000.2\n");
    const ssk_flow *flows =
        network_of("duration: 2s\nnodes: [{name: a}, {name: b}]\nflows:\n"
                   "- {from: a, to: b, traffic: trace, file: " CASE(
                       "epoch-times.csv") "}\n"
                                          "- {from: b, to: a, traffic: trace, file: t.csv}\n"
                                          "- {from: b, to: a, traffic: trace, time_origin: "
                                          "first-packet, file: " CASE("epoch-times.csv") "}\n")
            ->flows;
    ck_assert_str_eq(packets_of(&flows[0]), "50000000:40 550000000:60 1300000000:40");
    ck_assert_str_eq(packets_of(&flows[1]), "0:0");
    ck_assert_str_eq(packets_of(&flows[2]), "0:40 500000000:60 1250000000:40");
}
END_TEST

static const char *const bad_times[][2] = {
    {"1700000000123\n", "such as time_ms"},
    {"0\n1700000000\n", "t.csv:2: this time counts from 1970, but that on line 1 does not"},
    {"0.1\n0.5\n0.9\n0.1\n0.5\n1.0\n", "t.csv:4: times must rise"},
    {"0.11\n0.1\n0.09\n0.105\n", "gaps between packets"},
    {"-1\n", "none can be -1 s"},
};

START_TEST(times_that_are_no_trace_are_refused)
{
    write_file("t.csv", bad_times[_i][0]);
    ck_contains(faults_of(sending("file: t.csv")), bad_times[_i][1]);
}
END_TEST

START_TEST(a_trace_is_late_only_if_no_packet_is_counted)
{
    write_file("t.csv", "0.5\n3\n");
    ck_assert_str_eq(warnings_for(sending("file: t.csv")), "");
    ck_contains(warnings_for(sending("file: t.csv, start: 1.5s")), "no packet");
    ck_contains(warnings_for(sending("file: t.csv, stop: 0.5s")), "no packet");
    ck_contains(warnings_for(text_of("%s\nwarmup: 1s", sending("file: t.csv"))), "no packet");
}
END_TEST

static void expect_waypoint(const ssk_node *node, size_t index, double time_s, ssk_point point)
{
    ck_that(index < node->mobility->trace_count);
    ck_near(node->mobility->trace[index].time_s, time_s, 1e-12);
    ck_near(distance_between(node->mobility->trace[index].point, point), 0, 1e-12);
}

START_TEST(an_ns2_destination_may_have_a_height)
{
    /* (2, 3, 6) is 7 m long. The second command comes half way, and keeps the height. */
    write_file("m", "$node_(0) set Z_ 1\n$ns_ at 1 \"$node_(0) setdest 4 6 13 7\"\n"
                    "$ns_ at 2 \"$node_(0) setdest 5 7 1\"\n$node_(1) set X_ 9\n");
    const ssk_node *node = network_of(moving("ns2", "m"))->nodes;
    expect_waypoint(node, 2, 2, (ssk_point){2, 3, 7});
    expect_waypoint(node, 3, 7, (ssk_point){5, 7, 7});
}
END_TEST

START_TEST(cooja_has_a_row_for_each_waypoint)
{
    const ssk_network *network =
        network_of(moving("cooja, repeat: false", CASE("node-time-x-y.dat")));
    ck_that(network->node_count == 2 && network->nodes[1].mobility->trace_count == 3);
    expect_waypoint(&network->nodes[0], 1, 1, (ssk_point){1, 0, 0});
    expect_waypoint(&network->nodes[1], 2, 2, (ssk_point){20, 4, 0});
    ck_contains(faults_of(moving("bonnmotion", CASE("node-time-x-y.dat"))), "`model: cooja`");
    write_file("m", "time_ms,node,y,x,z\n0,3,1,2,3\n500,3,40,50,60\n0,7,0,0,0\n");
    network = network_of(moving("cooja", "m"));
    ck_that(network->node_count == 2 && strcmp(network->nodes[1].name, "n7") == 0);
    expect_waypoint(network->nodes, 1, 0.5, (ssk_point){50, 40, 60});
}
END_TEST

START_TEST(bonnmotion_nodes_may_stand_still)
{
    write_file("m", _i ? "0.0 50 10 2\n0.0 20 30 2\n" : "0.0 5 10\n0.0 20 30\n");
    ck_that(network_of(moving("bonnmotion", "m"))->nodes[1].position.y == 30);
}
END_TEST

#define FCD(steps) "<fcd-export>\n" steps "</fcd-export>\n"
#define STEP(time, nodes) "<timestep time=\"" time "\">" nodes "</timestep>\n"
#define CAR(id, x) "<vehicle id=\"" id "\" x=\"" x "\" y=\"0\"/>"

START_TEST(a_vehicle_is_present_from_its_first_step_to_after_its_last)
{
    write_file(
        "m", FCD(STEP("00:00:00.5", CAR("7", "1") CAR("gap", "0")) STEP(
                 "00:00:01", CAR("7", "2") "<person id=\"7\" x=\"3\" y=\"4\" z=\"5\"/>")
                     STEP("1:01:01:01", CAR("gap", "9") "<container id=\"c\" x=\"0\" y=\"0\"/>")));
    const ssk_network *network = network_of(moving("sumo", "m"));
    const ssk_node *nodes = network->nodes;
    ck_that(network->node_count == 3);
    ck_assert_str_eq(text_of("%s %s %s", nodes[0].name, nodes[1].name, nodes[2].name),
                     "n7 gap person-7");
    ck_that(nodes[0].mobility->present_from_s == 0.5 && nodes[0].mobility->present_until_s == 1.5);
    ck_that(nodes[1].mobility->present_until_s == 0 && nodes[2].mobility->present_from_s == 1);
    expect_waypoint(&nodes[1], 3, 86400 + 3600 + 60 + 1, (ssk_point){9, 0, 0});
    expect_waypoint(&nodes[2], 0, 1, (ssk_point){3, 4, 5});
    ck_that(nodes[1].mobility->absence_count == 1 && nodes[1].mobility->absences->from_s == 1);
}
END_TEST

START_TEST(sumo_says_when_it_writes_degrees)
{
    write_file("m",
               "<!-- <configuration><fcd-output.geo value=\"true\"/></configuration> -->\n" FCD(
                   STEP("0", CAR("a", "9") CAR("b", "9.001"))));
    const ssk_node *nodes = network_of(moving("sumo", "m"))->nodes;
    /* A degree along the equator has 111,319.49 m. */
    ck_near(nodes[1].position.x - nodes[0].position.x, 111.31949, 1e-4);
}
END_TEST

static const char *const bad_movement[][3] = {
    {"bonnmotion", "0 0 5 5\n0 1 6 5\n", "`model: cooja`"},
    {"bonnmotion", "0 0 5 5 1\n1 0 6 5 1\n", "`model: cooja`"},
    {"bonnmotion", "0 5 5\n1 6 5\n", "none of these would move"},
    {"cooja", "0 1 2 10 11 2\n", "a row needs a node, a time, x and y"},
    {"cooja", "0 5 1 1\n0 4 2 2\n", "m:2: the rows are NODE TIME X Y"},
    {"cooja", "0.0 0 5 5\n0.0 1 6 5\n1.0 0 7 5\n1.0 1 8 5\n", "seem to start with the time"},
    {"cooja", "0.5 1.0 1 1\n", "must be whole"},
    {"ns2", "$ns_ at 1 \"$node_(0) setdest 1 2 3 4 5\"\n", "m:1: expected"},
    {"sumo", "<routes/>", "holds <routes>, not the <fcd-export>"},
    {"sumo", "0 0 1 1\n", "m:1: this is not the XML"},
    {"sumo", "<fcd-export>\n" STEP("0", CAR("a", "1")), "the XML is cut off"},
    {"sumo", FCD(STEP("0", "")), "no timestep holds a vehicle"},
    {"sumo", FCD(STEP("1", CAR("a", "1")) STEP("1", "")), "m:3: times must rise"},
    {"sumo", FCD(STEP("soon", "")), "m:2: a timestep needs a time"},
    {"sumo", FCD(STEP("0", CAR("a", "1") CAR("a", "2"))), "twice"},
    {"sumo", FCD(STEP("0", CAR("a", "1,5"))), "for x, not \"1,5\""},
    {"sumo", FCD(STEP("0", "<vehicle id=\"a\" speed=\"1\"/>")), "for x"},
    {"sumo", FCD(STEP("0", CAR("a", "1"))) FCD(""), "m:4: this is not the XML"},
};

START_TEST(a_bad_movement_trace_names_its_cause)
{
    write_file("m", bad_movement[_i][1]);
    ck_contains(faults_of(moving(bad_movement[_i][0], "m")), bad_movement[_i][2]);
}
END_TEST

/* The text before and after the time at which each starts. */
static const char *const starting[][4] = {
    {"ns2", "$node_(1) set X_ 5\n$ns_ at ", " \"$node_(0) setdest 9 9 1\"\n", "moves"},
    {"bonnmotion", "0 5 5\n", " 0 0 4000 9 9\n", "moves"},
    {"cooja", "1 0 5 5\n0 ", " 0 0\n0 4000 9 9\n", "moves"},
    {"sumo", "<fcd-export><timestep time=\"",
     "\">" CAR("a", "0") CAR("b", "9") "</timestep></fcd-export>", "appears"},
};

START_TEST(movement_after_the_run_gets_a_warning)
{
    write_file("m", text_of("%s3600%s", starting[_i][1], starting[_i][2]));
    ck_contains(warnings_for(moving(starting[_i][0], "m")),
                text_of("nodes.0.mobility: the trace starts at 3600 s, but the run ends at 2 s, so "
                        "none of its nodes %s",
                        starting[_i][3]));
    write_file("m", text_of("%s1%s", starting[_i][1], starting[_i][2]));
    ck_that(!strstr(warnings_for(moving(starting[_i][0], "m")), "the trace starts"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_traffic_cases_give_their_answers);
    tcase_add_loop_test(tests, times_since_the_epoch_keep_their_nanoseconds, 0, SSK_COUNT(epochs));
    tcase_add_test(tests, traces_since_the_epoch_share_one_clock);
    tcase_add_loop_test(tests, times_that_are_no_trace_are_refused, 0, SSK_COUNT(bad_times));
    tcase_add_test(tests, a_trace_is_late_only_if_no_packet_is_counted);
    tcase_add_test(tests, an_ns2_destination_may_have_a_height);
    tcase_add_test(tests, cooja_has_a_row_for_each_waypoint);
    tcase_add_loop_test(tests, bonnmotion_nodes_may_stand_still, 0, 2);
    tcase_add_test(tests, a_vehicle_is_present_from_its_first_step_to_after_its_last);
    tcase_add_test(tests, sumo_says_when_it_writes_degrees);
    tcase_add_loop_test(tests, a_bad_movement_trace_names_its_cause, 0, SSK_COUNT(bad_movement));
    tcase_add_loop_test(tests, movement_after_the_run_gets_a_warning, 0, SSK_COUNT(starting));
}
