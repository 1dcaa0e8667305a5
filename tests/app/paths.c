/* What a user hands on must not name their folders, and must still run. */
#include "app/runs.h"

static void run_in_a_private_folder(void)
{
    shell_ok("mkdir -p private/project/data");
    write_file("private/project/data/near.csv", "x,y\n20,0\n30,0\n");
    write_file("private/project/data/far.csv", "x,y\n50,0\n60,0\n");
    write_file("private/project/s.yaml",
               "duration: 1s\nnodes: [{name: sink}, {name: s, file: data/near.csv}]\n"
               "flows: [{from: s, to: sink}]\n"
               "cases: [{name: near}, {name: far, nodes.s.file: data/far.csv}]\n");
    shell_ok("cd private/project && ssksim run s.yaml");
}

START_TEST(no_result_file_names_the_users_folders)
{
    run_in_a_private_folder();
    ck_assert_str_eq(shell("grep -rl private private/project/out").out, "");
    ck_contains(read_file("private/project/out/s/report.html"), "file: data/far.csv");
    ck_contains(read_file("private/project/out/s/scenario.yaml"), "file: ../../data/far.csv");
}
END_TEST

START_TEST(the_saved_scenario_runs_after_the_project_has_moved)
{
    run_in_a_private_folder();
    shell_ok("mv private/project moved && ssksim run moved/out/s/scenario.yaml --out again");
    ck_assert_str_eq(results_in("again"), results_in("moved/out/s"));
}
END_TEST

/* The link leads three folders down, so ".." from there is not where the link lies. */
START_TEST(it_runs_from_any_folder_that_report_writes_to)
{
    run_in_a_private_folder();
    shell_ok(
        "mkdir -p a/b/c && ln -s a/b/c link && ssksim report private/project/out/s --out link/r");
    ck_contains(read_file("link/r/scenario.yaml"), " ../../../../private/project/data/near.csv");
    shell_ok("ssksim run link/r/scenario.yaml --out again");
    ck_assert_str_eq(results_in("again"), results_in("link/r"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_result_file_names_the_users_folders);
    tcase_add_test(tests, the_saved_scenario_runs_after_the_project_has_moved);
    tcase_add_test(tests, it_runs_from_any_folder_that_report_writes_to);
}
