/* Input files, from the program's start to its results. */
#include "app/runs.h"

#define CASES "'" SOURCE_DIR "/tests/cases'"
#define NO_LOSS "channel: {path_loss: {model: fixed, snr: 90dB}}\n"

/* Ten packets a second each way, at 0.02, 0.12... and 0.07, 0.17... */
static table exchange_with_van(const char *duration)
{
    write_file("s.yaml",
               NO_LOSS "nodes: [{name: n, mobility: {model: sumo, file: fcd.xml}}]\nflows:\n"
                       "- {from: bus, to: van, traffic: periodic, phase: 20ms}\n"
                       "- {from: van, to: bus, traffic: periodic, phase: 70ms}\n");
    shell_ok("ssksim run s.yaml --set duration=%s --out out", duration);
    return table_read("out/flows.csv");
}

static void expect_flow(const table *flows, size_t row, double offered, double delivered)
{
    ck_near(table_number(flows, row, "offered"), offered, 0);
    ck_near(table_number(flows, row, "delivered"), delivered, 0);
}

START_TEST(a_vehicle_neither_sends_nor_hears_while_it_is_away)
{
    shell_ok("cat %s/fcd.xml > fcd.xml", CASES);
    table flows = exchange_with_van("1s");
    expect_flow(&flows, 0, 10, 0);
    expect_flow(&flows, 1, 0, 0);
    flows = exchange_with_van("4s");
    expect_flow(&flows, 0, 40, 30);
    expect_flow(&flows, 1, 30, 30);
    /* Without its sample at 2 s, the van is there from 1 s to 2 s. */
    shell_ok("sed -i '/id=\"van\" x=\"10/d' fcd.xml");
    flows = exchange_with_van("4s");
    expect_flow(&flows, 0, 40, 10);
    expect_flow(&flows, 1, 10, 10);
}
END_TEST

START_TEST(an_infinite_loss_cuts_only_its_own_direction)
{
    write_file("l.csv", "from,to,loss\n0,1,30\n1,0,inf\n0,2,\n");
    write_file("s.yaml",
               "duration: 1s\nchannel: {path_loss: {model: table, file: l.csv, shadowing: 3dB}}\n"
               "mac: {type: tdma, retries: 0}\nnodes: [{name: n, count: 3}]\nflows:\n"
               "- {from: n0, to: n1, traffic: periodic, phase: 0s}\n"
               "- {from: n1, to: n0, traffic: periodic, phase: 0s}\n"
               "- {from: n2, to: n0, traffic: periodic, phase: 0s}\n");
    shell_ok("ssksim run s.yaml --out out");
    const table flows = table_read("out/flows.csv");
    expect_flow(&flows, 0, 10, 10);
    expect_flow(&flows, 1, 10, 0);
    expect_flow(&flows, 2, 10, 0);
}
END_TEST

START_TEST(a_saved_scenario_finds_its_array_again)
{
    shell_ok("cat %s/workspace.mat > h.mat", CASES);
    write_file("s.yaml", "duration: 0.1s\nradio: {nr: 2, nt: 4}\nchannel:\n  fading:\n    model: "
                         "samples\n    channels: h.mat:H\n" STAR);
    shell_ok("ssksim run s.yaml --out out && ssksim run out/scenario.yaml --out again");
    ck_assert_str_eq(results_in("again"), results_in("out"));
}
END_TEST

START_TEST(libmatio_prints_nothing_and_leaves_nothing)
{
    shell_ok("mkdir tmp; head -c 3000 %s/channels-v7.3.mat > h.mat", CASES);
    const shell_result result =
        shell("TMPDIR=tmp ssksim link --fading samples --channels h.mat --snr 5");
    ck_that(result.status == 2 && !*result.out);
    ck_contains(result.err, "h.mat: the MAT-file is damaged or cut off\n");
    ck_that(!strchr(result.err, '\n')[1]);
    shell_ok("rmdir tmp");
}
END_TEST

START_TEST(link_commands_take_the_keys_that_their_refusals_name)
{
    write_file("rows.csv", "1,2,0.1,0.3\n0,0,0,0\n");
    write_file("columns.csv", "# M\xe4rz\nh11,h21,h12,h22\n1,0.1,2,0.3\n0,0,0,0\n");
    const char *abep =
        "ssksim abep --nt 2 --nr 2 --snr 10 --format csv --fading samples --channels";
    const char *options = "columns.csv";
    static const char *const needed[][2] = {
        {"--encoding", "windows-1252"}, {"--axes", "n,nt,nr"}, {"--normalize", "false"}};
    for (size_t i = 0; i < SSK_COUNT(needed); i++) {
        const shell_result result = shell("%s %s", abep, options);
        ck_that(result.status == 2);
        ck_contains(result.err, needed[i][0]);
        options = text_of("%s %s %s", options, needed[i][0], needed[i][1]);
    }
    ck_assert_str_eq(shell_ok("%s %s", abep, options),
                     shell_ok("%s rows.csv --normalize false", abep));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, link_commands_take_the_keys_that_their_refusals_name);
    tcase_add_test(tests, a_vehicle_neither_sends_nor_hears_while_it_is_away);
    tcase_add_test(tests, an_infinite_loss_cuts_only_its_own_direction);
    tcase_add_test(tests, a_saved_scenario_finds_its_array_again);
    tcase_add_test(tests, libmatio_prints_nothing_and_leaves_nothing);
}
