/* Tables of path loss. */
#include "scenarios/inputs.h"

#define THREE "{name: n, count: 3}"

static const char *scenario_of(const char *nodes, const char *keys)
{
    return text_of("duration: 1\nflows: [{from: n, to: broadcast}]\nnodes: [%s]\n"
                   "channel: {path_loss: {model: table, %s}}",
                   nodes, keys);
}

/* The table as "from>to:loss" for each row. */
static const char *rows_of(const char *nodes, const char *keys)
{
    const ssk_network *network = network_of(scenario_of(nodes, keys));
    const char *text = "";
    for (size_t i = 0; i < network->path_loss.table_count; i++) {
        const ssk_pair_loss *row = &network->path_loss.table[i];
        text = text_of("%s%s%s>%s:%g", text, i ? " " : "", network->nodes[row->from].name,
                       network->nodes[row->to].name, row->loss_db);
    }
    return text;
}

START_TEST(the_cases_give_their_answers)
{
    ck_contains(faults_of(scenario_of(THREE, "file: " CASE("packet-loss.csv"))),
                "a share of packets, not dB");
    ck_contains(faults_of(scenario_of(THREE, "file: " CASE("loss-percent.csv"))),
                "a share of packets, not dB");
    ck_assert_str_eq(rows_of(THREE, "file: " CASE("loss-inf.csv")), "n0>n1:77 n1>n2:87 n0>n2:inf");
    ck_assert_str_eq(rows_of("{name: sink}, " THREE, "file: " CASE("numeric-ids.csv")),
                     "n0>n1:77 n1>n2:87");
    ck_contains(notes_for(scenario_of(THREE, "file: " CASE("numeric-ids.csv"))), "0 is \"n0\"");
}
END_TEST

START_TEST(a_number_in_two_groups_needs_the_key)
{
    const char *two = THREE ", {name: m, count: 3}";
    ck_contains(faults_of(scenario_of(two, "file: " CASE("numeric-ids.csv"))),
                ":2: 0 could be \"n0\" or \"m0\"; write the names, or say `group: m`");
    ck_assert_str_eq(rows_of(two, "group: m, file: " CASE("numeric-ids.csv")), "m0>m1:77 m1>m2:87");
    ck_contains(faults_of(scenario_of(two, "group: m0, file: " CASE("numeric-ids.csv"))),
                "no group");
}
END_TEST

START_TEST(numbers_are_the_ids_of_a_table_of_positions)
{
    write_file("l.csv", "-1.0e+00 2.0e+00 7.7e+01\n1.0e+00 0.0e+00 8.0e+01\n");
    ck_assert_str_eq(
        rows_of("{name: g, count: 1}, {name: n, file: " CASE("float-ids.csv") "}", "file: l.csv"),
        "-1>n2:77 n1>g0:80");
}
END_TEST

static const char *const readable[][2] = {
    {"from,to,loss\nn0,n2,\nn0,n1,77\nn2,n1,\n", "n0>n2:inf n0>n1:77 n2>n1:inf"},
    {"n0,n2,\nn0,n1,77\nn1,n0,Inf\n", "n0>n2:inf n0>n1:77 n1>n0:inf"},
    {"n0 n2 inf\nn0 n1 77\n", "n0>n2:inf n0>n1:77"},
    {"Site A;;\nloss;from;to\n;n0;n2\n77,5;n0;n1\n", "n0>n2:inf n0>n1:77.5"},
    {"# from\tto\tloss\nn0\tn1\t77\nn0\tn2\t\n", "n0>n1:77 n0>n2:inf"},
    {"from,to,packet_loss,path_loss\nn0,n1,0.1,77\n", "n0>n1:77"},
    {"from,to,sent,loss_dB\nn0,n1,100,77\n", "n0>n1:77"},
    {"PRR was 0.9\nfrom,to,loss_dB\nn0,n1,0.5\n", "n0>n1:0.5"},
};

START_TEST(a_table_gives_its_losses)
{
    write_file("l.csv", readable[_i][0]);
    ck_assert_str_eq(rows_of(THREE, "file: l.csv"), readable[_i][1]);
}
END_TEST

static const char *const refused[][2] = {
    {"from,to,loss\nn0,n1,0.12\nn1,n2,1\n", "shares of packets or linear gains"},
    {"n0 n1 0.98\nn1 n2 0.5\nn0 n2 inf\n", "shares of packets or linear gains"},
    {"src,dst,PRR\nn0,n1,98\n", "\"PRR\" is a share of packets"},
    {"# src dst pdr\nn0 n1 98\n", "\"pdr\" is a share of packets"},
    {"from,to,loss%\nn0,n1,40\n", "is a share of packets"},
    {"from,to,Loss (%)\nn0,n1,40\n", "is a share of packets"},
    {"from,to,frame loss\nn0,n1,40\n", "is a share of packets"},
    {"Packet loss, measured in May\nfrom,to,loss\nn0,n1,40\n",
     "l.csv:1: this line speaks of a share"},
    {"from,to,loss,path_loss_db\nn0,n1,40,77\n", "beside \"path_loss_db\", the column \"loss\""},
    {"from,to,attenuation_db,loss\nn0,n1,77,40\n", "\"loss\" may count packets"},
    {"from,to,sent,received,loss\nn0,n1,100,60,40\n", "\"loss\" may count packets"},
    {"from,to,loss_perc\nn0,n1,40\n", "is a share of packets"},
    {"from,to,ping_loss\nn0,n1,40\n", "is a share of packets"},
    {"from,to,rssi\nn0,n1,40\n", "\"rssi\" does not name a path loss"},
    {"from,to,loss\nn0,n1,40%\n", "wrong unit"},
    {"# src dst snr\nn0 n1 25\n", "\"snr\" does not name a path loss"},
    {"from,to,loss\nn0,n1,77\nn0,n2\n", "l.csv:3: this row fills only 2 cells"},
    {"from,to,loss\nn0,n1,\nn0,n2,\n", "no pair has a link"},
    {"from,to,loss\nn0,n1,-inf\n", "expected a number"},
    {"from,to,loss\n1,2,70\n2,3,70\n", "l.csv:3: unknown node \"3\""},
    {"from,to,loss\n0,1,70\nn0,n1,70\n", "this pair is on line 2 too"},
};

START_TEST(another_quantity_is_refused)
{
    write_file("l.csv", refused[_i][0]);
    ck_contains(faults_of(scenario_of(THREE, "file: l.csv")), refused[_i][1]);
}
END_TEST

START_TEST(a_loss_that_could_be_a_percentage_gets_a_note)
{
    write_file("l.csv", "n0,n1,40\nn1,n2,12\n");
    ck_contains(notes_for(scenario_of(THREE, "file: l.csv")),
                "l.csv:2: 12 is read as a path loss in dB");
    write_file("l.csv", "n0,n1,40\nn1,n2,12 dB\n");
    ck_assert_str_eq(notes_for(scenario_of(THREE, "file: l.csv")), "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_cases_give_their_answers);
    tcase_add_test(tests, a_number_in_two_groups_needs_the_key);
    tcase_add_test(tests, numbers_are_the_ids_of_a_table_of_positions);
    tcase_add_loop_test(tests, a_table_gives_its_losses, 0, SSK_COUNT(readable));
    tcase_add_loop_test(tests, another_quantity_is_refused, 0, SSK_COUNT(refused));
    tcase_add_test(tests, a_loss_that_could_be_a_percentage_gets_a_note);
}
