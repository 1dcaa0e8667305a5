/* Traces that jump, have gaps, repeat, or are long. */
#include "scenarios/inputs.h"

#include <ssk/models/course.h>

#define FCD(steps) "<fcd-export>\n" steps "</fcd-export>\n"
#define STEP(time, nodes) "<timestep time=\"" time "\">" nodes "</timestep>\n"
#define CAR(x, y, speed) "<vehicle id=\"car\" x=\"" x "\" y=\"" y "\" speed=\"" speed "\"/>"
#define GEO "<metadata><output><fcd-output.geo value=\"true\"/></output></metadata>"

static const char *moving(const char *keys, const char *trace)
{
    if (trace) {
        write_file("m", trace);
    }
    return text_of("duration: 100s\nflows: [{from: n, to: base}]\n"
                   "nodes: [{name: n, mobility: {file: m, model: %s}}, {name: base}]",
                   keys);
}

static ssk_fix fix_at(const ssk_node *node, double time_s)
{
    ssk_course course;
    ck_ok(ssk_course_init(&course, node->mobility, node->position, 100, (ssk_stream){{0}}, SIZE_MAX,
                          &test_error));
    const ssk_fix fix = ssk_course_at(&course, time_s);
    ssk_course_free(&course);
    return fix;
}

static double speed_at(const ssk_node *node, double time_s)
{
    return distance_between(fix_at(node, time_s).velocity, (ssk_point){0, 0, 0});
}

/* Each with the speed at 0.05 s. */
static const struct {
    const char *trace;
    double speed;
} steps[] = {
    {FCD(STEP("0", CAR("10", "0", "0")) STEP("0.1", CAR("410", "0", "13"))), 0},
    {FCD(STEP("0", CAR("10", "0", "13")) STEP("0.1", CAR("18", "0", "13"))), 13},
    /* A change of lanes. */
    {FCD(STEP("0", CAR("10", "0", "13")) STEP("0.1", CAR("11.3", "3.2", "13"))), 13},
    {FCD(GEO STEP("0", CAR("9", "0", "0")) STEP("0.1", CAR("9.001", "0", "13"))), 0},
    /* No jumps: from one red light to the next, and a trace without speeds. */
    {FCD(STEP("0", CAR("0", "0", "0")) STEP("20", CAR("200", "0", "0"))), 10},
    {FCD(STEP("0", CAR("0", "0", "")) STEP("0.1", CAR("8", "0", ""))), 80},
};

START_TEST(a_jump_is_no_speed)
{
    ck_near(speed_at(network_of(moving("sumo", steps[_i].trace))->nodes, 0.05), steps[_i].speed,
            1e-9);
}
END_TEST

START_TEST(a_vehicle_is_absent_while_it_is_missing)
{
    const ssk_node *car =
        network_of(moving("sumo", FCD(STEP("0", CAR("0", "0", "9")) STEP("1", "") STEP("2", "")
                                          STEP("3", CAR("500", "0", "9")))))
            ->nodes;
    ck_that(car->mobility->absence_count == 1);
    ck_that(car->mobility->absences->from_s == 1 && car->mobility->absences->until_s == 3);
    ck_near(fix_at(car, 2.5).point.x, 9, 1e-9);
    ck_that(speed_at(car, 2.5) == 0 && fix_at(car, 3).point.x == 500);
}
END_TEST

#define TURNED(x, y, angle)                                                                        \
    "<vehicle id=\"car\" x=\"" x "\" y=\"" y "\" speed=\"10\" angle=\"" angle "\"/>"
#define GONE STEP("2", "") STEP("3", "")

/* Each with the velocity at 1.5 s, in the step after a sighting that no other follows. */
static const struct {
    const char *trace;
    double east;
    double north;
} last_steps[] = {
    {FCD(STEP("0", CAR("0", "0", "5")) STEP("1", CAR("3", "4", "10")) GONE), 6, 8},
    {FCD(STEP("0", CAR("0", "0", "5")) STEP("1", CAR("3", "4", "0")) GONE), 0, 0},
    {FCD(STEP("0", CAR("0", "0", "")) STEP("1", CAR("3", "4", "")) GONE), 3, 4},
    {FCD(STEP("0", TURNED("0", "0", "0")) STEP("1", TURNED("0", "9", "270")) GONE), -10, 0},
    {FCD(STEP("1", TURNED("0", "0", "180")) GONE STEP("4", TURNED("90", "0", "0"))), 0, -10},
    {FCD(STEP("1", CAR("0", "0", "30")) STEP("2", "") STEP("3", CAR("60", "0", "30"))), 30, 0},
    {FCD(STEP("1", CAR("0", "0", "")) STEP("2", "") STEP("3", CAR("60", "0", ""))), 30, 0},
    {FCD(STEP("1", TURNED("999999996", "0", "90")) GONE), 4, 0}, /* To the edge of the map. */
    {FCD(GEO STEP("1", TURNED("9", "60", "90")) GONE), 10, 0},
    {FCD(GEO STEP("0", CAR("-179.9999", "0", "11")) STEP("1", CAR("180", "0", "11")) GONE), -11, 0},
};

START_TEST(a_vehicle_moves_on_through_its_last_step)
{
    const ssk_point velocity =
        fix_at(network_of(moving("sumo", last_steps[_i].trace))->nodes, 1.5).velocity;
    /* Degrees count on a sphere, which is within 1 %. */
    const double tolerance = strstr(last_steps[_i].trace, GEO) ? 0.1 : 1e-9;
    ck_near(velocity.x, last_steps[_i].east, tolerance);
    ck_near(velocity.y, last_steps[_i].north, tolerance);
}
END_TEST

START_TEST(a_last_step_does_not_hide_degrees)
{
    ck_contains(faults_of(moving("sumo", FCD(STEP("0", CAR("13.3", "52.5", "11"))
                                                 STEP("1", CAR("13.3", "52.5001", "11")) GONE))),
                "look like degrees");
}
END_TEST

START_TEST(the_metadata_can_say_degrees)
{
    const ssk_node *car = network_of(moving("sumo", FCD(GEO STEP("0", CAR("9", "0", "11"))
                                                            STEP("10", CAR("9.001", "0", "11")))))
                              ->nodes;
    /* A degree along the equator has 111,319.49 m. */
    ck_near(speed_at(car, 5), 11.131949, 1e-5);
}
END_TEST

START_TEST(a_table_can_be_in_degrees)
{
    const char *text =
        moving("cooja", "run,node,time_s,latitude,lon_W\n7,1,0,0,9\n7,1,10,0,9.001\n");
    ck_near(fix_at(network_of(text)->nodes, 5).velocity.x, -11.131949, 1e-5);
    ck_contains(notes_for(text), "the column \"run\" of m is left out");
    const char *faults = faults_of(moving("cooja", "run,node,time,a,b\n7,1,0,48,9\n"));
    ck_that(strstr(faults, "does not name the columns") && !strchr(faults, '#'));
    ck_contains(faults_of(moving("cooja", "# run,node,time,a,b\n7,1,0,48,9\n")),
                "this comment looks like a header");
    unload(load(moving("cooja", "# node movement over time\n0 0 48 9\n")));
}
END_TEST

/* The period is the file's last time, 10 s, for every node. */
START_TEST(cooja_repeats_unless_it_is_told_not_to)
{
    static const char trace[] = "0 0 0 0\n1 2 50 0\n1 4 70 0\n0 10 100 0\n";
    const ssk_node *nodes = network_of(moving("cooja", trace))->nodes;
    ck_near(fix_at(&nodes[0], 93).point.x, 30, 1e-9);
    ck_near(fix_at(&nodes[0], 93).travelled_m, 930, 1e-9);
    ck_that(fix_at(&nodes[1], 1).point.x == 50 && fix_at(&nodes[1], 41).point.x == 70);
    ck_near(fix_at(&nodes[1], 43).point.x, 60, 1e-9);
    ck_that(fix_at(network_of(moving("cooja, repeat: false", trace))->nodes, 93).point.x == 100);
    ck_contains(faults_of(moving("cooja", "0 0 0 0\n0 1e-6 0 0\n")), "`repeat: false`");
}
END_TEST

START_TEST(other_traces_repeat_if_they_are_told_to)
{
    ck_that(fix_at(network_of(moving("bonnmotion", "0 0 0 10 100 0"))->nodes, 93).point.x == 100);
    ck_near(fix_at(network_of(moving("bonnmotion, repeat: true", NULL))->nodes, 93).point.x, 30,
            1e-9);
    const ssk_mobility *car =
        network_of(moving("sumo, repeat: true", FCD(STEP("0", "") STEP("10", CAR("0", "0", "0"))
                                                        STEP("20", "") STEP("40", ""))))
            ->nodes->mobility;
    ck_that(car->present_from_s == 10 && car->present_until_s == 0 && car->absence_count == 3);
    for (size_t i = 0; i < 3; i++) {
        ck_that(car->absences[i].from_s == 20 + 40 * i && car->absences[i].until_s == 50 + 40 * i);
    }
}
END_TEST

/* The start, a line to pad with, and the end. Each file is longer than any that is read whole. */
static const char *const long_traces[][4] = {
    {"sumo", "<fcd-export>", " ", STEP("0", CAR("7", "0", "0")) "</fcd-export>"},
    {"ns2", "", "#", "$node_(0) set X_ 7"},
    {"bonnmotion", "", "#", "0 7 0"},
};

START_TEST(a_long_trace_is_read_as_a_stream)
{
    shell_ok("(echo '%s'; yes '%s%999s' | head -n 68000; echo '%s') | gzip -1 > m",
             long_traces[_i][1], long_traces[_i][2], "", long_traces[_i][3]);
    ck_that(network_of(moving(long_traces[_i][0], NULL))->nodes->position.x == 7);
}
END_TEST

START_TEST(all_points_of_a_sweep_share_one_reading)
{
    const loaded study =
        load(text_of("%s\nsweep: {seed: [1, 2]}", moving("bonnmotion", "0 0 0 10 100 0")));
    ssk_scenario *second = NULL;
    ck_ok(ssk_study_scenario(study.study, 1, NULL, 0, &second, &test_error));
    ck_that(second->network.nodes->mobility->trace ==
            study.scenario->network.nodes->mobility->trace);
    ssk_scenario_destroy(second);
    unload(study);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_jump_is_no_speed, 0, SSK_COUNT(steps));
    tcase_add_test(tests, a_vehicle_is_absent_while_it_is_missing);
    tcase_add_loop_test(tests, a_vehicle_moves_on_through_its_last_step, 0, SSK_COUNT(last_steps));
    tcase_add_test(tests, a_last_step_does_not_hide_degrees);
    tcase_add_test(tests, the_metadata_can_say_degrees);
    tcase_add_test(tests, a_table_can_be_in_degrees);
    tcase_add_test(tests, cooja_repeats_unless_it_is_told_not_to);
    tcase_add_test(tests, other_traces_repeat_if_they_are_told_to);
    tcase_add_loop_test(tests, a_long_trace_is_read_as_a_stream, 0, SSK_COUNT(long_traces));
    tcase_add_test(tests, all_points_of_a_sweep_share_one_reading);
}
