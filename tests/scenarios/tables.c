/* Tables as spreadsheets, pandas, NumPy and MATLAB save them. */
#include "scenarios/readers.h"
#include "scenarios/studies.h"

static ssk_arena arena;

static ssk_status read_positions(const char *text, ssk_node_file *positions)
{
    const ssk_file file = file_of("p.csv", text);
    return positions_in(&file, NULL, &arena, positions, &test_error);
}

/* Each with its last row. */
static const struct {
    const char *text;
    const char *id;
    ssk_point point;
} clear[] = {
    {"1.000e+00 2.150e+01 2.300e+01\n2.000e+00 2.450e+01 2.000e+01\n", "2", {24.5, 20, 0}},
    {"id,x,y\n1.0,0,0\n7.0,3,4\n", "7", {3, 4, 0}},
    {"id,x,y\n2.1,0,0\n2.0,3,4\n", "2.0", {3, 4, 0}},
    {"3 21 23.5\n10 24 20\n14 19 9\n", "14", {19, 9, 0}},
    {"3 10 20\n1 30 40\n4 5 60\n2 7 8\n", "2", {7, 8, 0}},
    {"sink 0 0\n1 10 20\n2 30 5\n", "2", {30, 5, 0}},
    {"0,0,0\n10,0,0\n20,0,0\n", NULL, {20, 0, 0}},
    {"50 10 2\n20 30 3\n90 50 2\n", NULL, {90, 50, 2}},
    {"0 0 1\n1 0 1\n0 1 1\n1 1 1\n", NULL, {1, 1, 1}},
    {",index,id,x,y\n0,5,12,1.0,2.0\n", "12", {1, 2, 0}},
    {"Site A\n\tx\ty\n0\t1.5\t2.5\n", "0", {1.5, 2.5, 0}},
    {"x;y\n0.250;7\n1.234;2\n", NULL, {1.234, 2, 0}},
    {"x;y\n1,234;2\n", NULL, {1.234, 2, 0}},
    {"Positions in km\nx (km),y (km)\n1,2\n", NULL, {1000, 2000, 0}},
    {"```csv\nx,y\n1,2\n```\n", NULL, {1, 2, 0}},
    {"x (m),y (m)\n5 m,6km\n", NULL, {5, 6000, 0}},
    {"x_km_pos,y_kilometers\n1,2\n", NULL, {1000, 2000, 0}},
    {"x in cm,y (centimetres)\n100,200\n", NULL, {1, 2, 0}},
    {"x,y,z_error\n1,2,3\n", NULL, {1, 2, 0}},
    {"# x (km),y (km),z\n1,2,3\n", NULL, {1000, 2000, 3}},
    {"\"X\n(cm)\",\"Y\n(cm)\"\n100,200\n", NULL, {1, 2, 0}},
    {"id,x,y,note\na,1,2,\"was at\n7,8\"\n", "a", {1, 2, 0}},
    {"id,x,y,note\na,1,2,19\" rack; left\n", "a", {1, 2, 0}},
    {"id,x\u00a0(km),y\u00a0(km)\na\u00a0,1\u00a0,\u00a02\n", "a", {1000, 2000, 0}},
    {"id,x,y,note\na,1,2,by the door; left\n", "a", {1, 2, 0}},
    {"id,x,y\nb,3,4\n\"#1\",5,6\n", "#1", {5, 6, 0}},
    {"x.km,y.km\n1,2\n", NULL, {1000, 2000, 0}},
    {"\xef\xbb\xbf\xef\xbb\xbf"
     "1,2\n\xef\xbb\xbf"
     "3,4\n",
     NULL,
     {3, 4, 0}},
};

START_TEST(what_can_be_told_apart_is_read)
{
    ssk_node_file read;
    ck_ok(read_positions(clear[_i].text, &read));
    const ssk_point at = read.points[read.count - 1];
    ck_that(at.x == clear[_i].point.x && at.y == clear[_i].point.y && at.z == clear[_i].point.z);
    ck_assert_pstr_eq(read.ids ? read.ids[read.count - 1] : NULL, clear[_i].id);
}
END_TEST

static const char *const unclear[][2] = {
    {"5 10 20\n2 30 40\n9 5 60\n", "3 columns are ambiguous"},
    {"0 1.5 2\n12 3.5 2\n30 8.5 2\n", "3 columns are ambiguous"},
    {"1 5 9\n2 7 3\n2 1 8\n3 4 4\n4 9 1\n", "3 columns are ambiguous"},
    {"1.5 2 3 20\n2.5 4 3 20\n", "4 column"},
    {"x,y\n\"1,234\",5\n980,7\n", "p.csv:2: \"1,234\" is ambiguous"},
    {"x;y\n980;7\n1.234;5\n", "p.csv:3: \"1.234\" is ambiguous"},
    {"0,1\n1.5,2.0\n3.0,4.0\n", "only numbers the columns"},
    {",0,1\n0,1,2\n1,3,4\n", "only numbers the columns"},
    {"x;y\n1;2\n#NV;3\n", "not \"#NV\""},
    {"x,y\n1,2\n#DIV/0!,3\n", "not \"#DIV/0!\""},
    {"NaN NaN\n1 2\n", "p.csv:1:"},
    {"Nord Ost\n1 2\n", "does not name the columns x, y"},
    {"Site A\nx\ty\tz\tfloor\n1\t2\t\t5\n", "expected a number for z"},
    {"x,y\n1,2\nx,y\n3,4\n", "p.csv:3: this header follows the numbers on line 2"},
    {"x_px,y_px\n1,2\n", "has a unit that is not m"},
    {"Positions in km\n1,2\n", "speaks of km"},
    {"# layout [cm]\nx,y\n1,2\n", "speaks of cm"},
    {"id,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "p.csv:4: the row \"Total\" seems to sum up"},
    {"x;y\n1\u00a0230,5;2\n", "without a separator"},
    {"x,y\nm,m\n1,2\n", "a header has one row"},
    {"# Positions in km\n# x y\n1 2\n", "p.csv:1: this line speaks of km"},
    {"x,y\n# in km\n1,2\n", "p.csv:2: this line speaks of km"},
    {"Units: cm\nx,y\n1,2\n", "speaks of cm"},
    {"Positions In Miles\n1,2\n", "speaks of Miles"},
    {"x_\u00b5m,y_\u00b5m\n1,2\n", "has a unit that is not m"},
    {"x (km),y\n1,2\n", "only one of x and y is in km"},
    {"x_velocity,y_velocity\n1,2\n", "does not name the columns x, y"},
    {"x,y\n1,\"2\n3,4\n", "p.csv:2: a quote opens here"},
    {"id,x,y\n\"a,1,2\n\"b\",3,4\n", "p.csv:2: a quote opens here"},
    {"id,x,y\n\"a\nb\",1,2\nc,3,four\n", "p.csv:4: expected a number for y"},
    {"sink,5\na,1,2\nb,3,4\n", "p.csv:1: this row lacks a cell"},
    {"id,x,y\n\xc3\xa9,1,2\n\xfc,3,4\n", "p.csv:3: this is not UTF-8 text"},
    {"id,x,y\n\xf3\xe7\xe5\xeb,1,2\n", "the key `encoding`"},
    {"# nothing\n", "only comments"},
};

START_TEST(what_cannot_is_refused)
{
    ssk_node_file read;
    ck_refused(read_positions(unclear[_i][0], &read), unclear[_i][1]);
}
END_TEST

static const char *const unclear_traces[][2] = {
    {"0,5\n1,25\n", "is the comma a decimal mark?"},
    {"time ms\n5\n", "one word"},
    {"Zeit (ms)\n5\n", "does not name the columns time"},
    {"time (s)\n5m\n", "wrong unit \"m\""},
    {"time,size_Mb\n1,2\n", "has a unit that is not B"},
    {"Sizes in bits\ntime,size\n1,8\n", "speaks of bits"},
    {"time_delta,size\n1,5\n2,5\n", "does not name the columns time"},
    {"time\tsize\n1\t2.000\n", "\"2.000\" is ambiguous"},
    {"Zeit in ms\n5\n", "speaks of ms"},
    {"time;Umfang\n0,5;100\n", "\"Umfang\" is not understood"},
};

START_TEST(a_trace_loses_no_unit_and_no_size)
{
    const ssk_file file = file_of("t.csv", unclear_traces[_i][0]);
    ssk_traffic traffic = ssk_traffic_defaults();
    ck_refused(offers_in(&file, &arena, &traffic, &test_error), unclear_traces[_i][1]);
}
END_TEST

START_TEST(renamed_columns_keep_their_units)
{
    const char *const texts[] = {"x (km),y (km)\n1,2\n", "Nord_km,Ost_km\n1,2\n",
                                 "Nord,Ost,Einheit\n1,2,km\n"};
    const ssk_file file = file_of("p.csv", texts[_i]);
    ssk_node_file read;
    ck_ok(positions_in(&file, _i < 2 ? "y x" : "y x rest", &arena, &read, &test_error));
    ck_that(read.points->x == 2000 && read.points->y == 1000);
}
END_TEST

START_TEST(a_unit_may_be_spelt_out)
{
    const char *const texts[] = {"time_millis\n5\n", "Time (milliseconds)\n5\n", "Time_Ms\n5\n"};
    const ssk_file file = file_of("t.csv", texts[_i]);
    ssk_traffic traffic = ssk_traffic_defaults();
    ck_ok(offers_in(&file, &arena, &traffic, &test_error));
    ck_that(traffic.trace->time_ns == 5000000);
}
END_TEST

START_TEST(a_loss_needs_both_names)
{
    const ssk_file file = file_of("l.csv", "a,,20\n");
    ssk_loss_table losses;
    ck_refused(losses_in(&file, &arena, &losses, &test_error), "l.csv:1: a node's name is empty");
}
END_TEST

START_TEST(a_column_that_is_left_out_is_named)
{
    write_file("p.csv", "x,y,hauteur\n0,0,1\n5,0,2\n");
    const loaded study =
        load("duration: 1\nnodes: [{name: n, file: p.csv}]\nflows: [{from: n0, to: n1}]");
    ck_contains(joined(ssk_study_notes(study.study)), "\"hauteur\" of p.csv is left out");
    unload(study);
}
END_TEST

START_TEST(flows_share_one_copy_of_a_trace)
{
    write_file("t.csv", "time,size\n0.5,10\n2,20\n");
    const loaded study = load("duration: 1\nnodes: [{name: a}, {name: b}]\nflows:\n"
                              "- {from: a, to: b, traffic: trace, file: t.csv}\n"
                              "- {from: b, to: a, traffic: trace, file: t.csv, start: 1s}\n");
    const ssk_flow *flows = study.scenario->network.flows;
    ck_that(flows[0].traffic.trace == flows[1].traffic.trace && flows[1].traffic.trace_count == 2);
    ck_that(flows[1].traffic.trace[1].time_ns == 2000000000 &&
            flows[1].traffic.trace[1].bytes == 20);
    unload(study);
}
END_TEST

START_TEST(empty_cells_count_towards_the_limit)
{
    const size_t size = SSK_MAX_CELLS + 100;
    char *text = test_keep(calloc(size + 1, 1));
    memset(text, ',', size);
    for (size_t i = 0; i < size; i += size / 4) {
        text[i] = '\n';
        text[i + 1] = '1';
    }
    ssk_node_file read;
    ck_refused(read_positions(text, &read), "the cells are more than the limit");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_can_be_told_apart_is_read, 0, SSK_COUNT(clear));
    tcase_add_loop_test(tests, what_cannot_is_refused, 0, SSK_COUNT(unclear));
    tcase_add_loop_test(tests, a_trace_loses_no_unit_and_no_size, 0, SSK_COUNT(unclear_traces));
    tcase_add_loop_test(tests, renamed_columns_keep_their_units, 0, 3);
    tcase_add_loop_test(tests, a_unit_may_be_spelt_out, 0, 3);
    tcase_add_test(tests, a_loss_needs_both_names);
    tcase_add_test(tests, a_column_that_is_left_out_is_named);
    tcase_add_test(tests, flows_share_one_copy_of_a_trace);
    tcase_add_test(tests, empty_cells_count_towards_the_limit);
}
