/* Tables that say more than their numbers: row labels, comments, units, directions, code pages. */
#include "scenarios/inputs.h"
#include "scenarios/readers.h"

/* A degree along the equator, and one of latitude there, on the WGS 84 ellipsoid. */
#define EAST_M_PER_DEGREE 111319.49
#define NORTH_M_PER_DEGREE 110574.28

static const char *positions(const char *lines, const char *more)
{
    write_file("p.csv", lines);
    return text_of("duration: 1\nflows: [{from: n, to: broadcast}]\n"
                   "nodes: [{name: n, file: p.csv}]\n%s",
                   more);
}

/* As "name:x,y" for each. */
static const char *nodes_of(const char *scenario)
{
    const ssk_network *network = network_of(scenario);
    const char *text = "";
    for (const ssk_node *node = network->nodes; node < network->nodes + network->node_count;
         node++) {
        text = text_of("%s%s%s:%g,%g", text, *text ? " " : "", node->name, node->position.x,
                       node->position.y);
    }
    return text;
}

static const char *const clear[][2] = {
    {"\"\",\"x\",\"y\"\n\"1\",10,0\n\"2\",200,0\n", "n1:10,0 n2:200,0"},
    {"\"x\" \"y\"\n\"1\" 10 0\n\"2\" 200 0\n", "n1:10,0 n2:200,0"},
    {",x,y\nroof,10,0\ngate,200,0\n", "roof:10,0 gate:200,0"},
    {",Unnamed: 0,x,y\n0,roof,10,0\n1,gate,200,0\n", "roof:10,0 gate:200,0"},
    {",id,x,y\n0,7,10,0\n1,9,200,0\n", "n7:10,0 n9:200,0"},
    {",x,y\n,10,0\n,200,0\n", "n0:10,0 n1:200,0"},
    {"Row,x,y\npump,10,0\ndoor,20,5\n", "pump:10,0 door:20,5"},
    {",Row,x,y\n0,pump,10,0\n1,door,20,5\n", "pump:10,0 door:20,5"},
    {"Row,Tree,x,y\nA,1,10,0\nA,2,20,5\n", "n0:10,0 n1:20,5"},
    {"#,x,y\n1,10,0\n2,200,0\n", "n1:10,0 n2:200,0"},
    {"#\ty\tx\n1\t0\t10\n2\t0\t200\n", "n1:10,0 n2:200,0"},
    {"\"#\";\"x\";\"y\"\n\"1\";\"10\";\"0\"\n\"2\";\"200\";\"0\"\n", "n1:10,0 n2:200,0"},
    {"y,x,#\n0,10,1\n0,200,2\n", "n1:10,0 n2:200,0"},
    {"Hall B\n#,x,y\n1,10,0\n2,200,0\n", "n1:10,0 n2:200,0"},

    {"name,x,y\n\"#A\",10,0\n# old,5,5\nPump #B,20,0\n", "#A:10,0 Pump #B:20,0"},
    {"id,x,y\n1,10,0\n#2,5,5\n3,20,0\n", "n1:10,0 n3:20,0"},
    {"x,y\n10,0\n#5,5\n#moved\n20,0\n", "n0:10,0 n1:20,0"},

    {"# y,x\n# Surveyed in spring\n30,5\n12,40\n", "n0:5,30 n1:40,12"},
    {"Hall B, 2024\n% y x\n%\n30 5\n12 40\n", "n0:5,30 n1:40,12"},
    {"# Columns: y, x\n30,5\n12,40\n", "n0:5,30 n1:40,12"},
    {"\"# y\",\"x\"\n30,5\n12,40\n", "n0:5,30 n1:40,12"},
    {"# x y\n1 30 5\n2 12 40\n", "n1:30,5 n2:12,40"},

    {"id,x,y,unit\na,0.1,0,km\nb,30,5,cm\nc,7,0,m\n", "a:100,0 b:0.3,0.05 c:7,0"},
    {"x;x_unit;y;y_unit\n0,1;km;50;cm\n1;m;1;m\n", "n0:100,0.5 n1:1,1"},
    {"x,y,temperature,temperature_unit\n1,2,20,C\n3,4,21,C\n", "n0:1,2 n1:3,4"},
    {"x,y,rainfall,rainfall_unit\n10,2,21.5,mm\n", "n0:10,2"},
    {"x,y,rainfall,position_unit\n10,2,21.5,km\n", "n0:10000,2000"},
    {"x,y,distance,distance_unit\n10,2,1.5,km\n", "n0:10,2"},
    {"x,y,x_error,x_error_unit\n10,2,5,cm\n", "n0:10,2"},
    {"x (m),y (m),range,unit\n10,2,1.5,km\n", "n0:10,2"},
    {"x,y,range,unit\n10,2,150,m\n", "n0:10,2"},
    {",id,x,y,unit,heat,heat_unit,mass (kg)\n0,a,10,2,km,20,C,3\n", "a:10000,2000"},
    {"x (west),y (north)\n10,2\n30,4\n", "n0:-10,2 n1:-30,4"},
};

START_TEST(positions_are_those_that_the_file_means)
{
    ck_assert_str_eq(nodes_of(positions(clear[_i][0], "")), clear[_i][1]);
}
END_TEST

static const char *const unclear[][2] = {
    {"name,x,y\r\nGate,10,0\r\n#3 Pump,20,0\r\nDoor,30,0\r\n", "p.csv:3: \"#3 Pump\" could be"},
    {"id,x,y\n1,10,0\n#3 Pump,20,0\n4,30,0\n", "p.csv:3: \"#3 Pump\" could be"},
    {"%5 tank;1;2\nGate;10;0\n", "p.csv:1: \"%5 tank\" could be"},
    {"name,x,y\n#1,10,0\n#2,20,0\n", "p.csv:2: \"#1\" could be"},
    {"# y x\n1 30 5\n2 12 40\n", "p.csv:1: this comment looks like a header"},
    {"# x_km y_km\n1 30 5\n2 12 40\n", "p.csv:1: this comment looks like a header"},
    {"x,y,unit\n1,2,furlong\n", "p.csv:2: \"furlong\" in the column \"unit\""},
    {"x,y,unit\n1,2,km\n3,4,\n", "p.csv:3: \"\" in the column \"unit\""},
    {"x (m),y (m),unit\n1,2,km\n", "p.csv:2: this row's unit is km, but the header says m"},
    {"id,x,y,rainfall,unit\na,10,0,21.5,mm\n",
     "p.csv:2: \"mm\" in the column \"unit\" could be the unit of \"rainfall\" or of \"x\"; rename "
     "that column to rainfall_unit or position_unit"},
    {"x,y,unit,range\n1,2,m,\n3,4,km,2\n", "p.csv:3: \"km\" in the column \"unit\" could be"},
    {"x,y,range,distance_unit\n1,2,3,km\n", "range_unit or position_unit"},
    {"x,y,battery,unit\n1,2,3,furlong\n", "battery_unit or position_unit"},
    {"lat,lon,alt,depth,unit\n48,9,100,3,ft\n", "\"depth\" or of \"alt\""},
    {",x,y\n0,10,0\n1,20,5\n0,30,0\n", "p.csv:4: the id \"0\" in column 1 is also on line 2"},
    {"x,y,name\n1,2,door\n3,4,door\n", "`columns: [unused, x, y]`"},
    {"name,x,y\nn,1,2\n", "given twice, once by an id in "},
    {"x,x_unit,y\n1,km,2\n", "only one of x and y is in km"},
    {"lat,lon_W\n48,-9\n", "p.csv:2: \"-9\" is negative, and is also said to be west"},
    {"lat (W),lon\n48,9\n", "has a unit that is not deg"},
    {"lat,lon,heading\n48,9,W\n", "may give the hemisphere"},
};

START_TEST(positions_that_could_mean_two_things_are_refused)
{
    ck_contains(faults_of(positions(unclear[_i][0], "")), unclear[_i][1]);
}
END_TEST

START_TEST(columns_can_leave_out_an_index_that_repeats)
{
    write_file("p.csv", ",x,y\n0,10,0\n1,20,5\n0,30,0\n");
    ck_assert_str_eq(nodes_of("duration: 1\nflows: [{from: n, to: broadcast}]\n"
                              "nodes: [{name: n, file: p.csv, columns: [unused, x, y]}]"),
                     "n0:10,0 n1:20,5 n2:30,0");
}
END_TEST

/* In each, the second node is 0.001 degrees west and south of the first. */
static const char *const directions[] = {
    "latitude (N),longitude (E)\n0,0\n-0.001,-0.001\n",
    "lat_S,lon_W\n0,9\n0.001,9.001\n",
    "Lat (\u00b0S);Lon [degrees_west]\n0;9\n0,001;9,001\n",
    "lat (+N/-S),lon (west negative)\n0,-9\n-0.001,-9.001\n",
    "lat,lon\n0.0005N,0.0005E\n0.0005 S,0.0005\u00b0 W\n",
    "lat,lon\nN0.0005,E0.0005\nS0.0005,W 0.0005\n",
    "lat,N/S,lon,lon_ref\n0.0005,N,0.0005,E\n0.0005,S,0.0005,W\n",
};

START_TEST(west_and_south_count_as_negative)
{
    const ssk_node *nodes = network_of(positions(directions[_i], ""))->nodes;
    ck_near(nodes[1].position.x - nodes[0].position.x, -0.001 * EAST_M_PER_DEGREE, 1e-3);
    ck_near(nodes[1].position.y - nodes[0].position.y, -0.001 * NORTH_M_PER_DEGREE, 1e-3);
}
END_TEST

static const char *sending(const char *lines)
{
    write_file("t.csv", lines);
    return "duration: 9\nnodes: [{name: a}, {name: b}]\n"
           "flows: [{from: a, to: b, traffic: trace, file: t.csv}]";
}

static const char *const traces[] = {
    "time,unit,size\n250,ms,1000\n",
    "time,time_unit,size,size_unit\n250,ms,1,kB\n",
    "time,size,response_time,response_time_unit\n0.25,1000,3,ms\n",
    "seq,time,unit,size\n1,250,ms,1000\n",
    "# size time_ms\n# captured in May\n1000 250\n",
    "\"time\" \"size\"\n\"1\" 0.25 1000\n",
};

START_TEST(a_traffic_trace_is_read_alike)
{
    const ssk_offer *offer = network_of(sending(traces[_i]))->flows->traffic.trace;
    ck_that(offer->time_ns == 250000000 && offer->bytes == 1000);
}
END_TEST

static const char *losing(const char *lines)
{
    write_file("l.csv", lines);
    return SMALLEST "channel: {path_loss: {model: table, file: l.csv}}";
}

START_TEST(a_loss_table_is_read_alike)
{
    const ssk_pair_loss *pair =
        network_of(losing("# to,from,loss\n# measured twice\na,b,70\n"))->path_loss.table;
    ck_that(pair->from == 1 && pair->to == 0 && pair->loss_db == 70);
    ck_contains(faults_of(losing("from,to,loss,unit\na,b,70,%\n")), "\"%\" in the column");
    ck_contains(faults_of(losing("from,to,loss\na,b,70\n#2,a,60\n")), "l.csv:3: \"#2\" could be");
    ck_contains(faults_of(losing("# from,to,prr\n# in May\na,b,70\n")), "a share of packets");
}
END_TEST

START_TEST(a_matrix_is_read_alike)
{
    ssk_arena arena = {0};
    ssk_matrices read;
    const ssk_file paired = file_of("h.csv", "# re,im\n# measured in May\n1,2\n");
    const ssk_file plain = file_of("h.csv", "# measured simulation\n1,2\n");
    const ssk_file labelled = file_of("h.csv", "\"h1\" \"h2\"\n\"1\" 0.5 2\n");
    ck_ok(matrices_in(&paired, NULL, NULL, &arena, &read, &test_error));
    ck_that(read.columns == 1 && read.values->im == 2);
    ck_ok(matrices_in(&plain, NULL, NULL, &arena, &read, &test_error));
    ck_that(read.columns == 2);
    ck_refused(matrices_in(&labelled, NULL, NULL, &arena, &read, &test_error), "label the rows");
    ssk_arena_free(&arena);
}
END_TEST

/* The bytes are those of the code pages' published tables. */
static const char *const code_pages[][3] = {
    {"windows-1252", "Gr\xf6\xdf\xe9", "Gr\u00f6\u00df\u00e9"},
    {"cp1250", "\xa3\xf3\x64\x9f", "\u0141\u00f3d\u017a"},
    {"shift_jis", "\x89\xef\x8b\x63\x8e\xba", "\u4f1a\u8b70\u5ba4"},
};

START_TEST(a_code_page_must_be_named)
{
    const char *lines = text_of("id,x,y\n%s,1,2\nb,3,4\n", code_pages[_i][1]);
    const char *faults = faults_of(positions(lines, ""));
    ck_contains(faults, "p.csv:2: this is not UTF-8 text");
    ck_contains(faults, "`encoding: windows-1252`");
    const char *key = text_of("encoding: %s", code_pages[_i][0]);
    ck_assert_str_eq(network_of(positions(lines, key))->nodes->name, code_pages[_i][2]);
    const char *marked = text_of("\xef\xbb\xbfid,x,y\n%s,1,2\nb,3,4\n", code_pages[_i][2]);
    ck_assert_str_eq(network_of(positions(marked, key))->nodes->name, code_pages[_i][2]);
}
END_TEST

START_TEST(the_encoding_serves_every_data_file)
{
    static const char *const files[][2] = {
        {"1,0\n0,1\n", SMALLEST "radio: {scheme: codebook, codebook: data}"},
        {"a,b,70\n", SMALLEST "channel: {path_loss: {model: table, file: data}}"},
        {"0.5\n", "duration: 1\nnodes: [{name: a}, {name: b}]\n"
                  "flows: [{from: a, to: b, traffic: trace, file: data}]"},
        {"$node_(0) set X_ 1\n", "duration: 1\nflows: [{from: a, to: n}]\nnodes: [{name: a}, "
                                 "{name: n, mobility: {model: ns2, file: data}}]"}};
    write_file("data", text_of("# M\xe4rz\n%s", files[_i][0]));
    ck_contains(faults_of(files[_i][1]), "data:1: this is not UTF-8 text");
    unload(load(text_of("%s\nencoding: windows-1252", files[_i][1])));
    ck_contains(faults_of(text_of("%s\nencoding: ansi-7", files[_i][1])),
                "encoding: unknown encoding \"ansi-7\"");
}
END_TEST

/* The text is decoded in pieces, whose ends fall at every place of these lines in turn. */
START_TEST(no_character_or_line_end_is_lost_between_pieces)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16BE", "UTF-32LE"};
    const char *text = shell_ok("yes '\u20acab\U0001f4e1' | head -n 70000");
    const ssk_file file = recoded("long", text, encodings[_i], true);
    ssk_arena arena = {0};
    char *decoded = NULL;
    ck_ok(ssk_file_text(&file, &arena, &decoded, &test_error));
    ck_that(strcmp(decoded, text) == 0);
    ssk_arena_free(&arena);
}
END_TEST

START_TEST(no_reader_takes_a_unit_that_may_be_another_columns)
{
    ck_contains(faults_of(sending("time,size,latency,unit\n1,100,3,ms\n")),
                "latency_unit or time_unit");
    ck_contains(faults_of(sending("time,size,buffer,unit\n1,100,3,kB\n")),
                "buffer_unit or size_unit");
    ck_contains(faults_of(losing("from,to,loss,sent,unit\na,b,70,9,%\n")),
                "sent_unit or loss_unit");
    write_file("m.csv", "node,time,x,y,range,unit\n0,0,10,0,2,km\n");
    ck_contains(faults_of("nodes: [{name: n, mobility: {model: cooja, file: m.csv}}]"),
                "range_unit or position_unit");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, columns_can_leave_out_an_index_that_repeats);
    tcase_add_test(tests, no_reader_takes_a_unit_that_may_be_another_columns);
    tcase_add_loop_test(tests, positions_are_those_that_the_file_means, 0, SSK_COUNT(clear));
    tcase_add_loop_test(tests, positions_that_could_mean_two_things_are_refused, 0,
                        SSK_COUNT(unclear));
    tcase_add_loop_test(tests, west_and_south_count_as_negative, 0, SSK_COUNT(directions));
    tcase_add_loop_test(tests, a_traffic_trace_is_read_alike, 0, SSK_COUNT(traces));
    tcase_add_test(tests, a_loss_table_is_read_alike);
    tcase_add_test(tests, a_matrix_is_read_alike);
    tcase_add_loop_test(tests, a_code_page_must_be_named, 0, SSK_COUNT(code_pages));
    tcase_add_loop_test(tests, the_encoding_serves_every_data_file, 0, 4);
    tcase_add_loop_test(tests, no_character_or_line_end_is_lost_between_pieces, 0, 3);
}
