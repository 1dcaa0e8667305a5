/* Positions in degrees, heights and ids. */
#include "scenarios/inputs.h"

/* On the WGS 84 ellipsoid, as tables give them: a degree along the equator, and one of latitude at
 * the equator and at a pole. */
#define EQUATOR_M_PER_DEGREE 111319.49
#define MERIDIAN_M_PER_DEGREE_AT_EQUATOR 110574.28
#define MERIDIAN_M_PER_DEGREE_AT_POLE 111693.98

static const char *scenario_of(const char *keys)
{
    return text_of("duration: 1\nflows: [{from: n, to: broadcast}]\nnodes: [{name: n, %s}]", keys);
}

START_TEST(latitude_and_longitude_become_metres)
{
    const char *text = scenario_of("file: " CASE("lat-lng.csv"));
    const ssk_node *nodes = network_of(text)->nodes;
    const ssk_point north = nodes[0].position;
    const ssk_point south = nodes[1].position;
    const ssk_point east = nodes[2].position;
    ck_near(distance_between(north, (ssk_point){south.x, south.y + 100, 0}), 0, 0.2);
    ck_near(distance_between(east, (ssk_point){south.x + 100, south.y, 0}), 0, 0.2);
    ck_near(hypot(north.x + south.x + east.x, north.y + south.y + east.y), 0, 0.01);
    ck_contains(notes_for(text), "of latitude 52.100300, longitude 4.300487");
}
END_TEST

/* Two nodes, and how far the second is east and north of the first. */
static const struct {
    const char *table;
    const char *keys;
    double east_m;
    double north_m;
} pairs[] = {
    {"lat,lon\n0,179.999\n0,-179.999\n", "", 0.002 * EQUATOR_M_PER_DEGREE, 0},
    {"lat,lon\n0,359.999\n0,0.001\n", "", 0.002 * EQUATOR_M_PER_DEGREE, 0},
    {"Longitude (\u00b0);Latitude (degrees)\n-70;-0,005\n-70;0,005\n", "", 0,
     0.01 * MERIDIAN_M_PER_DEGREE_AT_EQUATOR},
    {"# gps_lat gps_long\n89.99 10\n90 10\n", "", 0, 0.01 * MERIDIAN_M_PER_DEGREE_AT_POLE},
    {"x,y\n9,0\n9.01,0\n", "coordinates: lon-lat", 0.01 * EQUATOR_M_PER_DEGREE, 0},
    {"0 9\n0 9.01\n", "coordinates: lat-lon", 0.01 * EQUATOR_M_PER_DEGREE, 0},
    {"1 0 9\n2 0 9.01\n", "columns: [id, lat, lon]", 0.01 * EQUATOR_M_PER_DEGREE, 0},
    {"x_lon,y_lat\n9,0\n9.01,0\n", "", 0.01 * EQUATOR_M_PER_DEGREE, 0},
    {"x,y,lat,lon\n0,0,0,9\n3,4,0,9.01\n", "", 3, 4},
    {"x,y,lat,lon\n0,0,0,9\n3,4,0,9.01\n", "coordinates: lat-lon", 0.01 * EQUATOR_M_PER_DEGREE, 0},
    {"x,y\n4.3,52.1\n4.31,52.1\n", "coordinates: metres", 0.01, 0},
    {"x (m),y (m)\n4.3,52.1\n4.31,52.1\n", "", 0.01, 0},
};

START_TEST(offsets_are_those_on_the_globe)
{
    write_file("p.csv", pairs[_i].table);
    const ssk_node *nodes =
        network_of(scenario_of(text_of("file: p.csv, %s", pairs[_i].keys)))->nodes;
    ck_near(nodes[1].position.x - nodes[0].position.x, pairs[_i].east_m, 1e-3);
    ck_near(nodes[1].position.y - nodes[0].position.y, pairs[_i].north_m, 1e-3);
}
END_TEST

START_TEST(nodes_may_surround_a_pole)
{
    write_file("p.csv",
               "lat,lon,alt\n-89.99,0,2835\n-89.99,90,2835\n-89.99,180,2835\n-89.99,-90,2835\n");
    const ssk_node *nodes = network_of(scenario_of("file: p.csv"))->nodes;
    const double radius_m = 0.01 * MERIDIAN_M_PER_DEGREE_AT_POLE;
    ck_near(distance_between(nodes[0].position, nodes[2].position), 2 * radius_m, 1e-3);
    ck_near(distance_between(nodes[0].position, nodes[3].position), sqrt(2) * radius_m, 1e-3);
    ck_that(nodes->position.z == 2835);
}
END_TEST

START_TEST(all_files_in_degrees_share_one_map)
{
    write_file("gateway.csv", "lat,lon\n0,9\n");
    write_file("car.dat", "0 0 9.01 0\n0 5 9.02 0\n");
    const ssk_node *nodes =
        network_of(
            "duration: 1\nflows: [{from: car, to: g}]\nnodes:\n- {name: g, file: gateway.csv}\n"
            "- {name: car, coordinates: lon-lat, mobility: {model: cooja, file: car.dat}}")
            ->nodes;
    ck_near(nodes[1].position.x - nodes[0].position.x, 0.01 * EQUATOR_M_PER_DEGREE, 1e-3);
    ck_near(nodes[1].mobility->trace[1].point.x - nodes[0].position.x, 0.02 * EQUATOR_M_PER_DEGREE,
            1e-3);
}
END_TEST

static const char *const refused[][3] = {
    {"", "file: " CASE("degrees-as-xy.csv"),
     "look like degrees, and as metres all nodes lie within 3 mm; say `coordinates"},
    {"1 48.1 11.5\n2 48.11 11.52\n", "file: p.csv, columns: [id, x, y]", "look like degrees"},
    {"0 -122.4 37.7 9 -122.41 37.71\n", "mobility: {model: bonnmotion, file: p.csv}",
     "look like degrees"},
    {"x,y\n13.30,52.50\n13.45,52.52\n", "file: p.csv", "look like degrees"},
    {"x,y\n8.5417,47.3769\n7.4474,46.948\n", "file: p.csv", "look like degrees"},
    {"x (deg),y (deg)\n9,0\n", "file: p.csv", "set `coordinates`"},
    {"lat,lon\n-122.4,37.7\n", "file: p.csv", "are the two swapped"},
    {"lat,lon\n52,4\n52,4.1\n0,0\n", "file: p.csv", "latitude 0, longitude 0 is"},
    {"lat,lon\n52,4\n", "file: p.csv, coordinates: metres", "but `coordinates` is metres"},
    {"", "count: 2, coordinates: lon-lat", "always in metres"},
    {"x,y,height,elevation\n0,0,2,600\n", "file: p.csv", "two columns could be"},
    {"$node_(0) set X_ 1\n", "coordinates: lon-lat, mobility: {model: ns2, file: p.csv}",
     "cannot be in degrees"},
};

START_TEST(degrees_are_never_taken_for_metres)
{
    write_file("p.csv", refused[_i][0]);
    ck_contains(faults_of(scenario_of(refused[_i][1])), refused[_i][2]);
}
END_TEST

START_TEST(a_region_in_degrees_gets_a_note_and_a_desk_gets_none)
{
    write_file("p.csv", "x,y\n8.5,47.4\n7.4,46.9\n");
    ck_contains(notes_for(scenario_of("file: p.csv")), "may be degrees");
    write_file("p.csv", "x,y\n0.01,0.02\n0.06,0.05\n");
    ck_assert_str_eq(notes_for(scenario_of("file: p.csv")), "");
}
END_TEST

START_TEST(z_is_the_height_beside_an_elevation)
{
    const char *text = scenario_of("file: " CASE("z-and-elevation.csv"));
    const ssk_node *nodes = network_of(text)->nodes;
    ck_that(nodes[0].position.z == 1.5 && nodes[2].position.z == 6);
    ck_contains(notes_for(text), "the column \"elevation\" is left out");
    nodes = network_of(scenario_of("columns: [x, y, mast, z], file: " CASE("z-and-elevation.csv")))
                ->nodes;
    ck_that(nodes[2].position.z == 611);
}
END_TEST

START_TEST(ids_that_were_saved_as_floats_are_whole)
{
    const ssk_node *nodes = network_of(scenario_of("file: " CASE("float-ids.csv")))->nodes;
    ck_assert_str_eq(text_of("%s %s %s", nodes[0].name, nodes[1].name, nodes[2].name), "-1 n1 n2");
}
END_TEST

static const char *const other_formats[][2] = {
    {"[{\"id\": 1, \"x\": 0, \"y\": 0}]", "this is JSON"},
    {"{\n  \"type\": \"FeatureCollection\"\n}\n", "this is JSON"},
    {"[[0, 0], [3, 4]]\n", "this is JSON"},
    {"[0.1, 0.25]\n", "this is JSON"},
    {"{\"node_count\": 2}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\n", "this is a k7"},
    {"\xd4\xc3\xb2\xa1\x02", "(pcap); for a traffic trace, convert it to CSV with `tshark"},
    {"<?xml version=\"1.0\"?>\n<fcd-export/>\n", "model: sumo"},
    {"<?xml version=\"1.0\"?>\n<kml/>\n", "this is XML"},
};

START_TEST(another_format_is_named_by_every_reader)
{
    static const char *const scenarios[] = {
        "nodes: [{name: n, file: data}]",
        "nodes: [{name: n, mobility: {model: ns2, file: data}}]",
        "nodes: [{name: n, mobility: {model: bonnmotion, file: data}}]",
        "nodes: [{name: n, mobility: {model: cooja, file: data}}]",
        "flows: [{from: a, to: b, traffic: trace, file: data}]",
        "channel: {fading: {channels: data}}",
        (SMALLEST "channel: {path_loss: {model: table, file: data}}")};
    write_file("data", other_formats[_i][0]);
    for (size_t i = 0; i < SSK_COUNT(scenarios); i++) {
        ck_contains(faults_of(scenarios[i]), other_formats[_i][1]);
    }
}
END_TEST

START_TEST(a_title_in_brackets_is_no_json)
{
    write_file("p.csv", "[2024] survey of the hall\nx,y\n0,0\n3,4\n");
    ck_that(network_of(scenario_of("file: p.csv"))->nodes[1].position.y == 4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, latitude_and_longitude_become_metres);
    tcase_add_loop_test(tests, offsets_are_those_on_the_globe, 0, SSK_COUNT(pairs));
    tcase_add_test(tests, nodes_may_surround_a_pole);
    tcase_add_test(tests, all_files_in_degrees_share_one_map);
    tcase_add_loop_test(tests, degrees_are_never_taken_for_metres, 0, SSK_COUNT(refused));
    tcase_add_test(tests, a_region_in_degrees_gets_a_note_and_a_desk_gets_none);
    tcase_add_test(tests, z_is_the_height_beside_an_elevation);
    tcase_add_test(tests, ids_that_were_saved_as_floats_are_whole);
    tcase_add_loop_test(tests, another_format_is_named_by_every_reader, 0,
                        SSK_COUNT(other_formats));
    tcase_add_test(tests, a_title_in_brackets_is_no_json);
}
