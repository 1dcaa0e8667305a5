#include "scenarios/readers.h"
#include "scenarios/studies.h"

#include <ssk/models/course.h>
#include <ssk/models/source.h>

static ssk_arena arena;

static ssk_status read_positions(const char *text, ssk_node_file *positions)
{
    const ssk_file file = file_of("p.csv", text);
    return positions_in(&file, NULL, &arena, positions, &test_error);
}

static void expect_positions(const ssk_node_file *positions)
{
    const double expected[3][2] = {{1.5, 2}, {-30, 4.25}, {500, 0}};
    ck_that(positions->count == 3);
    for (size_t i = 0; i < 3; i++) {
        ck_that(positions->points[i].x == expected[i][0] &&
                positions->points[i].y == expected[i][1]);
    }
}

static const char *const tables[] = {
    "x,y\n1.5,2\n-30,4.25\n500,0\n",
    "1.5, 2\n-30, 4.25\n500, 0",
    "X (m);Y (m)\n1,5;2\n-30;4,25\n500;0\n",
    "sep=;\n1,5;2;\n-30;4,25;\n500;0;\n;;\n",
    "x_location\ty_location\n1.5\t2\n\n-30\t4.25\n500\t0\n",
    "1.5\t\t2\n-30\t4.25\n500\t\t0\n",
    "  1.5   2\n  -30   4.25  # by the door\n  500   0\n",
    "1,5 2\n-30 4,25\n500 0,0\n",
    "Lab testbed, second floor\n\nnode id,x,y,room\n1,1.5,2,a\n2,-30,4.25,b\n7,500,0,\n",
    "Sensor positions 2024\nid X (m) Y (m)\n1 1.5 2\n2 -30 4.25\n7 500 0\n",
    "Positions\n1.5,2\n-30,4.25\n500,0\n",
    "1 1.5 2\n2 -30 4.25\n7 500 0\n",
    "3,1.5,2,0\n10,-30,4.25,0\n70,500,0,0\n",
    "\"x\",\"y\"\n\"1,5\",\"2\"\n\"-30\",\"4,25\"\n\"500\",\"0\"\n",
    "# measured\n# y x\n2 1.5\n// moved\n4.25 -30\n0 500\n",
    ",y_cm,x [km]\n0,200,0.0015\n1,425,-0.03\n2,0,.5\n",
    "door,1.5,2\n\"a, b\",-30,4.25\n\u00e9,500,0\n",
    "1.5,2,7\n-30,4.25,7\n500,0,7\n",
};

START_TEST(every_table_gives_the_same_positions)
{
    ssk_node_file positions;
    ck_ok(read_positions(tables[_i], &positions));
    expect_positions(&positions);
    const ssk_file wide = recoded("p.csv", tables[_i], _i % 2 ? "UTF-16LE" : "UTF-8", true);
    ck_ok(positions_in(&wide, NULL, &arena, &positions, &test_error));
    expect_positions(&positions);
}
END_TEST

static const char *const bad_tables[][2] = {
    {"x,y\n1,2\n3,four\n", "p.csv:3: expected a number for y"},
    {"1.o,2\n3,4\n", "p.csv:1:"},
    {"l,2\n3,4\n", "p.csv:1: expected a number"},
    {"x,y\n1,5,2,5\n", "is a comma also the decimal mark?"},
    {"x,y\n1,2\n3\n", "p.csv:3: this row fills only 1 cells"},
    {"x;y\n1.234,5;2\n", "ambiguous"},
    {"x;y\n1.5;2\n1,234;2\n", "ambiguous"},
    {"0,0,0\n1,0,0\n2,0,0\n", "3 columns are ambiguous"},
    {"lat,lon\n148.1,11.5\n", "latitude"},
    {"a,b\n1,2\n", "does not name the columns x, y"},
    {"x (furlong),y\n1,2\n", "unit"},
    {"x_old,x_new,y\n1,2,3\n", "two columns"},
    {"x,y\n", "no row of numbers"},
    {"x,y\n1,nan\n", "expected a number"},
    {"PK\x03\x04", "zip archive"},
};

START_TEST(an_unclear_table_is_refused)
{
    ssk_node_file positions;
    ck_refused(read_positions(bad_tables[_i][0], &positions), bad_tables[_i][1]);
}
END_TEST

START_TEST(a_scenario_finds_its_files_beside_it)
{
    shell_ok("mkdir site");
    write_file("site/lab.txt", "0 0 1\n10 0 2\n20 0 3\n");
    write_file("site/ids.csv", "id,x,y,z\n4,1,2,3\ndoor,0,0,0\n");
    write_file("site/loss.csv", "tx;rx;path loss (dB)\nlab0;door;71,5\n");
    const ssk_file file =
        file_of("site/s.yaml", "duration: 1\nchannel: {path_loss: {model: table, file: "
                               "loss.csv}}\nflows: [{from: lab, to: m4}]\n"
                               "nodes: [{name: lab, file: lab.txt, columns: [x, y, z]}, {name: m, "
                               "file: ids.csv, position: [100, 0]}]");
    const loaded study = load_file(file);
    const ssk_network *network = &study.scenario->network;
    ck_that(network->node_count == 5 && network->nodes[2].position.z == 3 &&
            network->nodes[3].position.x == 101);
    ck_that(network->path_loss.table->to == 4 && network->path_loss.table->loss_db == 71.5);
    const char *before = digest_of(study);
    write_file("site/lab.txt", "0 0 1\n10 0 2\n20 0 4\n");
    ck_assert_str_ne(digest_of(load_file(file)), before);
}
END_TEST

static ssk_point place_at(const ssk_mobility *mobility, double time_s)
{
    ssk_course course;
    ck_ok(ssk_course_init(&course, mobility, (ssk_point){0, 0, 0}, 1000, (ssk_stream){{0}},
                          SIZE_MAX, &test_error));
    const ssk_point point = ssk_course_at(&course, time_s).point;
    ssk_course_free(&course);
    return point;
}

#define ck_at(mobility, time_s, x_, y_)                                                            \
    ck_near(hypot(place_at(mobility, time_s).x - (x_), place_at(mobility, time_s).y - (y_)), 0,    \
            1e-9)

START_TEST(an_ns2_trace_moves_at_its_speeds)
{
    const ssk_file file =
        file_of("m.tcl", "# two nodes\n$ns_ at 2.0 \"$node_(1) setdest 40 50 5\"\n$node_(1) set X_ "
                         "10\n$node_(1) set Y_ 10.0\n"
                         "set god_ [God instance]\n$god_ set-dist 0 1 1\n$ns_ at 7 \"$node_(1) "
                         "setdest 25 0 10\"\n$ns_ at "
                         "20 \"$node_(1) set X_ 99\"\n$node_(0) set Z_ 3");
    ssk_node_file movements;
    ck_ok(movements_in(&file, ssk_parse_ns2, &arena, &movements, &test_error));
    ck_that(movements.count == 2 && place_at(movements.nodes, 5).z == 3);
    ck_at(&movements.nodes[1], 1, 10, 10);
    ck_at(&movements.nodes[1], 3, 13, 14);
    ck_at(&movements.nodes[1], 8, 25, 20);
    ck_at(&movements.nodes[1], 19, 25, 0);
    ck_at(&movements.nodes[1], 21, 99, 0);
    const ssk_file bad =
        file_of("m.tcl", "$node_(0) set X_ 1\n$ns_ at 1 \"$node_(0) setdest 1 2\"\n");
    ck_refused(movements_in(&bad, ssk_parse_ns2, &arena, &movements, &test_error), "m.tcl:2:");
    const ssk_file joined_orders = file_of("m.tcl", "$god_ set-dist 0 1 1; $node_(1) set X_ 5\n");
    ck_refused(movements_in(&joined_orders, ssk_parse_ns2, &arena, &movements, &test_error),
               "m.tcl:1:");
}
END_TEST

START_TEST(bonnmotion_files_are_read_packed_or_not)
{
    write_file("m.movements", _i ? "#3D\n0.0 1 2 0 10.0 11 2 0 20 11 22 9\n0.0 5 5 0\n"
                                 : "0.0 1 2 10.0 11 2 20 11 22\n0.0 5 5\n");
    shell_ok("gzip m.movements");
    const loaded study = load("duration: 30\nnodes: [{name: n, mobility: {model: bonnmotion, file: "
                              "m.movements.gz}}]\nflows: [{from: n0, to: n1}]");
    ck_at(study.scenario->network.nodes[0].mobility, 15, 11, 12);
    ck_at(study.scenario->network.nodes[1].mobility, 15, 5, 5);
    unload(study);
    ssk_node_file movements;
    const ssk_file bad = file_of("m", "0 1 2 5 3 4 2 1 1\n");
    ck_refused(movements_in(&bad, ssk_parse_bonnmotion, &arena, &movements, &test_error),
               "in order of time");
    const ssk_file either = file_of("m", "0 1 2 0 10 11 12 0 20 21 22 0\n");
    ck_refused(movements_in(&either, ssk_parse_bonnmotion, &arena, &movements, &test_error), "#3D");
}
END_TEST

static ssk_file npy_of(const char *header, const void *data, size_t size)
{
    char *bytes = test_keep(calloc(128 + size, 1));
    memcpy(bytes, "\x93NUMPY\x01\x00\x76", 10);
    snprintf(bytes + 10, 119, "%-117s\n", header);
    memcpy(bytes + 128, data, size);
    return (ssk_file){"h.npy", bytes, 128 + size};
}

START_TEST(matrices_come_from_tables_and_arrays)
{
    const double by_rows[] = {1, 2, 0, -0.5, 3, 0, -4, 0.25};
    const float by_columns[] = {1, 2, 3, 0, 0, -0.5F, -4, 0.25F};
    const ssk_file files[] = {
        file_of("h.csv", "1+2j,-0.5j\n3,-4+2.5e-1j\n"),
        file_of("h.csv", " (1.0e+00+2.0e+00j)  (0-5e-1j)\n (3+0j)  (-4+.25j)\n"),
        file_of("h.csv", "h1;h2\n1 + 2i;-0,5i\n3;-4+0,25i"),
        file_of("h.csv", "\" (1+2j)\",\" (0-0.5j)\"\n\" (3+0j)\",\" (-4+0.25j)\"\n"),
        file_of("h.csv", "1.0 + 2.0im\t0.0 - 0.5im\n3.0 + 0.0im\t-4.0 + 0.25im\n"),
        file_of("h.csv", "re1,im1,re2,im2\nV,V,V,V\n1,2,0,-0.5\n3,0,-4,0.25\n"),
        file_of("h.csv", "1+2j,0\u22120.5j\n3,\u22124+0.25j\n"),
        file_of("h.csv", "re1,im1,re2,im2\n1,2,0,-0.5\n3,0,-4,0.25\n"),
        npy_of("{'descr': '<c16', 'fortran_order': False, 'shape': (2, 2), }", by_rows,
               sizeof by_rows),
        npy_of("{'descr': '<c8', 'fortran_order': True, 'shape': (1, 2, 2), }", by_columns,
               sizeof by_columns),
    };
    ssk_matrices matrices;
    ck_ok(matrices_in(&files[_i], NULL, NULL, &arena, &matrices, &test_error));
    ck_assert(matrices.count == 1 && matrices.rows == 2 && matrices.columns == 2);
    for (size_t i = 0; i < 4; i++) {
        ck_that(matrices.values[i].re == by_rows[2 * i] &&
                matrices.values[i].im == by_rows[2 * i + 1]);
    }
}
END_TEST

START_TEST(bad_matrices_name_their_cause)
{
    const double data[4] = {0};
    const ssk_file files[] = {
        npy_of("{'descr': '<f8', 'fortran_order': False, 'shape': (5,), }", data, sizeof data),
        npy_of("{'descr': '|O', 'fortran_order': False, 'shape': (4,), }", data, sizeof data),
        npy_of("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2, 2, 2), }",
               (const double[16]){0}, 4 * sizeof data),
        npy_of("{'descr': '<f8', 'fortran_order': False, 'shape': (4294967296, 4294967296), }",
               data, sizeof data),
        file_of("h.csv", "1,2\n3\n"),
        file_of("h.csv", "re1,re2,im1,im2\n1,2,3,4\n"),
        npy_of("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), }",
               (const double[]){0, 0, NAN, 0}, sizeof data),
        file_of("h.csv", "0,1\n(1+2j),3j\n"),
        {"h.mat", "MATLAB 5.0 MAT-file\0\1IM", 23},
    };
    const char *const causes[] = {"needs 40 bytes", "plain real or complex",
                                  "(N, nr, nt)",    "values",
                                  "h.csv:2:",       "alternate",
                                  "[1, 0] is NaN",  "numbers the columns",
                                  "MAT-file"};
    ssk_matrices matrices;
    ck_refused(matrices_in(&files[_i], NULL, NULL, &arena, &matrices, &test_error), causes[_i]);
}
END_TEST

static const char *const unclear_matrices[][2] = {
    {",h1,h2\n0,1+2j,3j\n1,1,2\n", "seems to label the rows"},
    {"index,h1\n0,1+2j\n1,2\n", "seems to label the rows"},
    {"nan,nan\n1,2\n", "not \"nan\""},
    {"#N/A,#N/A\n1,2\n", "not \"#N/A\""},
    {"1,(0.5)\n", "not \"(0.5)\""},
    {"[0.5+1.5j],[1.5j]\n1,2\n", "not \"[0.5+1.5j]\""},
    {"abs,phase\n1,2\n", "not magnitude and phase"},
    {"p1 (dB),p2 (dB)\n1,2\n", "not in dB"},
    {"re1,im1,re2,im2\n1,2,3,\n", "has 3 values, but the header has 4"},
};

START_TEST(a_table_of_other_values_is_no_matrix)
{
    const ssk_file file = file_of("h.csv", unclear_matrices[_i][0]);
    ssk_matrices matrices;
    ck_refused(matrices_in(&file, NULL, NULL, &arena, &matrices, &test_error),
               unclear_matrices[_i][1]);
}
END_TEST

START_TEST(files_past_their_limits_are_refused)
{
    ssk_file file;
    ssk_traffic traffic = ssk_traffic_defaults();
    shell_ok("truncate -s 10G huge; head -c 2000000 /dev/zero | gzip > packed; yes 1.5 | head -n "
             "100001 > burst");
    ck_refused(ssk_file_read("huge", SSK_MAX_SCENARIO_BYTES, &file, &test_error),
               "limit of 16 MiB");
    ck_refused(ssk_file_read("packed", 1 << 20, &file, &test_error), "limit of 1 MiB");
    ck_refused(ssk_file_read(".", 1 << 20, &file, &test_error), "directory");
    ck_ok(ssk_file_read("burst", 1 << 20, &file, &test_error));
    ck_ok(offers_in(&file, &arena, &traffic, &test_error));
    ssk_file_free(&file);
    traffic.model = SSK_TRAFFIC_TRACE;
    ck_refused(ssk_traffic_check(&traffic, &test_error), "at one instant");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_table_gives_the_same_positions, 0, SSK_COUNT(tables));
    tcase_add_loop_test(tests, an_unclear_table_is_refused, 0, SSK_COUNT(bad_tables));
    tcase_add_test(tests, a_scenario_finds_its_files_beside_it);
    tcase_add_test(tests, an_ns2_trace_moves_at_its_speeds);
    tcase_add_loop_test(tests, bonnmotion_files_are_read_packed_or_not, 0, 2);
    tcase_add_loop_test(tests, matrices_come_from_tables_and_arrays, 0, 10);
    tcase_add_loop_test(tests, a_table_of_other_values_is_no_matrix, 0,
                        SSK_COUNT(unclear_matrices));
    tcase_add_loop_test(tests, bad_matrices_name_their_cause, 0, 9);
    tcase_add_test(tests, files_past_their_limits_are_refused);
}
