/* No file of the user's is lost, and outputs are checked before the work. */
#include "app/runs.h"

#define SHORT "duration: 10ms\nsweep: {radio.nr: [1, 2]}\n" STAR
/* A command that got as far as its runs would never end. */
#define ENDLESS "timeout 100 ssksim run s.yaml --set duration=1e6s"
#define SIGMF "ssksim link --fidelity waveform --bytes 1 --packets 1 --sigmf x"

/* Each command, another that writes the same files with other content, and one of those files. */
static const char *const writers[][3] = {
    {"ssksim run s.yaml --out .", "--seed 2", "summary.csv"},
    {"ssksim run s.yaml --out .", "--seed 2", "flows.csv"},
    {"ssksim compare s.yaml --fidelity abep,block --out .", "--seed 2", "nodes.csv"},
    {"ssksim pilots s.yaml --pilots 1,2 --out .", "--seed 2", "timing.csv"},
    {"ssksim run s.yaml --out .", "--seed 2", "scenario.yaml"},
    {"ssksim run s.yaml --out .", "--seed 2", "report.html"},
    {"ssksim run s.yaml --plot x.svg", "--set 'sweep.radio.nr=[1, 3]'", "x.dat"},
    {"ssksim abep --snr 0,9 --plot x.svg", "--nr 3", "x.gp"},
    {"ssksim required --pilots 1,2 --plot x.pdf", "--nr 3", "x.pdf"},
    {"ssksim link --snr 0,9 --packets 9 --plot x.png", "--nr 3", "x.png"},
    {"ssksim pulses --plot x.svg", "--nt 2", "x.svg"},
    {SIGMF " --snr 9", "--nr 3", "x.sigmf-data"},
    {SIGMF " --snr 9", "--nr 3", "x.sigmf-meta"},
};

static const char *all_files(void)
{
    return shell_ok("find . | sort; find . -type f -exec cksum {} + | sort");
}

static void expect_nothing_kept(void)
{
    ck_assert_str_eq(shell_ok("find . -name '*.kept-*' -o -name '*.ssksim-draft'"), "");
}

START_TEST(a_file_or_link_of_the_users_is_refused)
{
    const char *name = writers[_i][2];
    const char *const makers[][2] = {{"echo mine >", "did not write"},
                                     {"echo mine > target; ln -s target", "symbolic link"},
                                     {"ln -s nowhere", "symbolic link"},
                                     {"mkdir", "a folder"},
                                     {"mkfifo", "a pipe"}};
    write_file("s.yaml", SHORT);
    for (size_t i = 0; i < SSK_COUNT(makers); i++) {
        shell_ok("rm -rf %s; %s %s", name, makers[i][0], name);
        const char *before = all_files();
        expect_failure(2, makers[i][1], writers[_i][0]);
        ck_assert_str_eq(all_files(), before);
    }
}
END_TEST

START_TEST(our_file_is_replaced_and_an_edited_one_is_kept)
{
    const char *name = writers[_i][2];
    write_file("s.yaml", SHORT);
    shell_ok("%s && cp %s first && %s %s && ! cmp first %s", writers[_i][0], name, writers[_i][0],
             writers[_i][1], name);
    expect_nothing_kept();
    for (int edit = 1; edit <= 2; edit++) {
        shell_ok("echo '# edit %d' >> %s; cp %s edited%d", edit, name, name, edit);
        const shell_result result = shell("%s", writers[_i][0]);
        ck_that(result.status == 0);
        ck_contains(result.err, text_of("kept as %s.kept-%d", name, edit));
    }
    shell_ok("cmp edited1 %s.kept-1 && cmp edited2 %s.kept-2 && ! grep -a '# edit' %s", name, name,
             name);
}
END_TEST

START_TEST(a_plot_cannot_take_the_place_of_the_result_folder)
{
    write_file("s.yaml", SHORT);
    expect_failure(2, "which is a folder", "ssksim run s.yaml --out p.svg --plot p.svg");
    expect_failure(2, "which is a folder", "ssksim run s.yaml --out q.dat --plot q.svg");
    expect_nothing_kept();
}
END_TEST

START_TEST(a_store_in_the_folder_is_no_licence)
{
    write_file("s.yaml", SHORT);
    shell_ok("ssksim run s.yaml --out o; printf 'x,y\\n0,0\\n9,0\\n' > o/nodes.csv");
    const char *before = all_files();
    expect_failure(2, "o/nodes.csv, which ssksim did not write", ENDLESS " --out o");
    expect_failure(2, "o/nodes.csv, which ssksim did not write", "ssksim report o");
    ck_assert_str_eq(all_files(), before);
    shell_ok("rm o/nodes.csv; echo '# mine' >> o/scenario.yaml; ssksim report o");
    ck_contains(read_file("o/scenario.yaml.kept-1"), "# mine");
}
END_TEST

START_TEST(an_input_is_never_replaced)
{
    write_file("x.dat", "1,1j\n");
    expect_failure(
        2, "x.dat",
        "ssksim abep --nt 2 --nr 1 --snr 0,9 --fading samples --channels x.dat --plot x.svg");
    ck_assert_str_eq(read_file("x.dat"), "1,1j\n");
    /* Not even if ssksim wrote it. */
    write_file("s.yaml", SHORT);
    write_file(
        "t.yaml",
        "duration: 10ms\nnodes: [{name: n, file: o/nodes.csv}]\nflows: [{from: s0, to: sink}]\n");
    shell_ok("ssksim run s.yaml --set radio.nr=2 --out o");
    expect_failure(2, "which the scenario reads", "ssksim run t.yaml --out o");
}
END_TEST

/* This gnuplot stands for a user who saves a file while the campaign runs. */
START_TEST(a_file_that_appears_after_the_check_is_kept)
{
    write_file("gnuplot", "#!/bin/sh\necho mine > x.svg; echo picture\n");
    shell_ok("chmod +x gnuplot; PATH=$PWD:$PATH ssksim abep --snr 0,9 --plot x.svg");
    ck_assert_str_eq(shell_ok("cat x.svg.kept-1 x.svg"), "mine\npicture\n");
}
END_TEST

START_TEST(a_plot_is_ours_without_its_script_and_outlives_a_failure)
{
    shell_ok("ssksim abep --snr 0,9 --plot x.svg && rm x.gp x.dat && ssksim abep --snr 0,7 --plot "
             "x.svg");
    const char *picture = read_file("x.svg");
    shell_ok("gnuplot x.gp");
    ck_assert_str_eq(read_file("x.svg"), picture);
    write_file("gnuplot", "#!/bin/sh\necho half; kill -9 $$\n");
    expect_failure(
        1, "gnuplot was killed by signal 9",
        "chmod +x gnuplot; PATH=$PWD:$PATH ssksim abep --snr 0,5 --plot x.svg > /dev/null");
    ck_assert_str_eq(read_file("x.svg"), picture);
    expect_nothing_kept();
}
END_TEST

/* Release 0.1 did not list what it wrote, so any of its files may have been edited. */
START_TEST(a_folder_and_a_plot_of_release_0_1_take_another_run)
{
    write_file("s.yaml", SHORT);
    shell_ok(
        "mkdir o; for f in runs.sqlite summary.csv flows.csv nodes.csv; do cat " RELEASE_0_1
        "/$f > o/$f; done; ssksim abep --snr 0,9 --plot x.svg; rm .ssksim-files; cp x.svg old");
    shell_ok(
        "ssksim run s.yaml --out o --plot x.svg --format csv > printed; cmp printed o/summary.csv");
    shell_ok("cmp o/nodes.csv.kept-1 " RELEASE_0_1 "/nodes.csv && cmp x.svg.kept-1 old");
    shell_ok("rm o/*.kept-1 *.kept-1; ssksim run s.yaml --out o --plot x.svg --seed 2");
    expect_nothing_kept();
}
END_TEST

START_TEST(new_and_the_manifest_follow_no_link)
{
    write_file("target", "mine\n");
    shell_ok("ln -s target .ssksim-files; ln -s target a.yaml; ln -s nowhere b.yaml");
    expect_failure(2, "exists already", "ssksim new a.yaml");
    expect_failure(2, "exists already", "ssksim new b.yaml");
    shell_ok("ssksim abep --snr 0,9 --plot x.svg; mkdir d; cp target d/.ssksim-files; ssksim abep "
             "--snr 0,9 --plot d/x.svg");
    ck_assert_str_eq(shell_ok("cat target d/.ssksim-files"), "mine\nmine\n");
    ck_that(!file_exists("nowhere"));
}
END_TEST

START_TEST(traces_are_those_of_the_last_finished_campaign)
{
    write_file("s.yaml", "trace: true\nreplications: 2\n" SHORT);
    shell_ok("ssksim run s.yaml --out o; cp -r o/traces first");
    shell("timeout -s KILL 1 ssksim run s.yaml --out o --seed 2 --set 'sweep={duration: [9ms, "
          "1e6s]}'");
    shell_ok("for f in first/*; do cmp $f o/traces/${f#first/} || exit; done");
    shell_ok("ssksim run s.yaml --out o --set radio.nr=3");
    ck_assert_str_eq(shell_ok("ls o/traces | xargs"),
                     "row1-run1-frames.csv row1-run2-frames.csv\n");
    shell_ok("ssksim run s.yaml --out o --set trace=false");
    ck_that(!file_exists("o/traces"));

    shell_ok("ssksim run s.yaml --out o; cd o/traces; echo mine >> row2-run1-frames.csv; echo mine "
             "> notes.csv");
    ck_contains(shell("ssksim run s.yaml --out o --set trace=false").err, "1 earlier trace");
    ck_assert_str_eq(shell_ok("ls o/traces | xargs"), "notes.csv row2-run1-frames.csv.kept-1\n");
}
END_TEST

START_TEST(only_our_temporary_files_are_cleared_away)
{
    write_file("s.yaml", SHORT);
    shell_ok("mkdir o; cd o; touch flows.csv.7-0.ssksim-draft flows.csv.7-0.ssksim-draft.saved "
             "flows.csv.ssksim-draft");
    ck_assert_str_eq(shell_ok("ssksim run s.yaml --out o >&2; ls o | grep draft | xargs"),
                     "flows.csv.7-0.ssksim-draft.saved flows.csv.ssksim-draft\n");
}
END_TEST

static const char *const bad_outputs[][2] = {
    {"--out $(printf '%0200d/%0200d/%0200d' 1 2 3)", "path is too long"},
    {"--out $(printf %0300d 1)", "File name too long"},
    {"--out s.yaml", "Not a directory"},
    {"--out shut", "Permission denied"},
    {"--out shut/o", "Permission denied"},
    {"--plot shut/x.svg", "Permission denied"},
    {"--plot missing/x.svg", "No such file or directory"},
    {"--plot s.yaml/x.svg", "Not a directory"},
    {"--plot $(printf %0300d 1).svg", "File name too long"},
    {"--plot x.svg --set radio.nr=2", "needs a sweep"},
};

START_TEST(a_bad_output_is_named_before_the_work)
{
    write_file("s.yaml", SHORT);
    shell_ok("mkdir -m 555 shut");
    obey_permissions();
    const char *before = all_files();
    ck_contains(shell(ENDLESS " %s", bad_outputs[_i][0]).err, bad_outputs[_i][1]);
    ck_assert_str_eq(all_files(), before);
}
END_TEST

START_TEST(a_plot_can_go_into_the_new_result_folder)
{
    write_file("s.yaml", SHORT);
    shell_ok("ssksim run s.yaml --out a/b/ --plot a/b/x.svg; test -s a/b/x.svg");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_file_or_link_of_the_users_is_refused, 0, SSK_COUNT(writers));
    tcase_add_loop_test(tests, our_file_is_replaced_and_an_edited_one_is_kept, 0,
                        SSK_COUNT(writers));
    tcase_add_test(tests, a_plot_cannot_take_the_place_of_the_result_folder);
    tcase_add_test(tests, a_store_in_the_folder_is_no_licence);
    tcase_add_test(tests, an_input_is_never_replaced);
    tcase_add_test(tests, a_file_that_appears_after_the_check_is_kept);
    tcase_add_test(tests, a_plot_is_ours_without_its_script_and_outlives_a_failure);
    tcase_add_test(tests, a_folder_and_a_plot_of_release_0_1_take_another_run);
    tcase_add_test(tests, new_and_the_manifest_follow_no_link);
    tcase_add_test(tests, traces_are_those_of_the_last_finished_campaign);
    tcase_add_test(tests, only_our_temporary_files_are_cleared_away);
    tcase_add_loop_test(tests, a_bad_output_is_named_before_the_work, 0, SSK_COUNT(bad_outputs));
    tcase_add_test(tests, a_plot_can_go_into_the_new_result_folder);
}
