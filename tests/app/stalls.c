/* Locks, Ctrl-C and helper processes: the program never waits or fails in silence. */
#include "app/runs.h"

#include <errno.h>
#include <time.h>

#define SCENARIO "duration: 10ms\nwarmup: 0s\nreplications: 2\n" STAR
#define WITH_MOCK "cp " BUILD_DIR "/ssksim .; cp " MOCK_ENGINE " ssksim-simgrid"
/* A shell function that waits for a command to succeed, but not for ever. */
#define AWAIT "await() { for i in $(seq 1000); do \"$@\" && return; sleep 0.1; done; exit 99; }; "
/* Holds a read lock on the store until descriptor 3 is closed. */
#define READER                                                                                     \
    "mkfifo sql; sqlite3 o/runs.sqlite < sql & exec 3> sql; "                                      \
    "echo \"BEGIN; SELECT writefile('locked', count(*)) FROM runs;\" >&3; await test -e locked; "

static double now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

START_TEST(campaigns_share_a_store_without_file_locks)
{
    write_file("s.yaml", SCENARIO);
    const char *expected = shell_ok("ssksim run s.yaml --out plain");
    const char *without = text_of(
        "export ASAN_OPTIONS=verify_asan_link_order=0 LOCK_ERRNO=%d LD_PRELOAD=" NO_LOCKS_LIBRARY,
        _i ? ENOSYS : ENOLCK);
    const shell_result result = shell("%s; timeout 60 ssksim run s.yaml --out o", without);
    ck_contains(result.err, "has no locks");
    ck_assert_str_eq(result.out, expected);
    shell_ok("%s; ssksim run s.yaml --out o --seed 2 --set replications=99 & ssksim run s.yaml "
             "--out o --seed 3 --set replications=99 && wait $!",
             without);
    ck_assert_str_eq(shell_ok("%s; ssksim report o --campaign 1", without), expected);
    ck_assert_str_eq(shell_ok("sqlite3 o/runs.sqlite 'SELECT count(*) FROM runs'"), "200\n");
    /* What a program leaves that is killed during a commit. */
    shell_ok(AWAIT "%s; mkdir o/runs.sqlite.lock; ssksim report o 2> said & "
                   "await grep -q 'remove the folder o/runs.sqlite.lock' said; rmdir "
                   "o/runs.sqlite.lock; wait $!",
             without);
}
END_TEST

/* All traces are written while the reader is still there, so the runs did not wait for it. */
START_TEST(a_reader_is_named_and_holds_up_no_run)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("ssksim run s.yaml --out o");
    shell_ok(AWAIT READER
             "ssksim run s.yaml --out o --jobs 1 --set replications=40 --set duration=2s --set "
             "trace=true 2> said 3>&- & "
             "await grep -q 'waiting for o/runs.sqlite' said; "
             "await sh -c 'test -e o/traces/*/row1-run40-frames.csv'; exec 3>&-; wait $!");
    ck_assert_str_eq(shell_ok("sqlite3 o/runs.sqlite 'SELECT count(*) FROM runs'"), "42\n");
}
END_TEST

/* The table is larger than a pipe, whose reader takes one byte and then pauses, as a pager does. */
START_TEST(report_holds_no_lock_while_it_prints)
{
    write_file("s.yaml", SCENARIO);
    shell_ok("ssksim run s.yaml --out o --set 'sweep.seed=1..400'");
    const shell_result result =
        shell(AWAIT "(ssksim report o --format json; touch printed) | (head -c 1 > first; await "
                    "test -e done) & "
                    "await test -s first; timeout 60 ssksim run s.yaml --out o --seed 999 && test "
                    "! -e printed; s=$?; touch done; wait; exit $s");
    ck_that(result.status == 0 && !strstr(result.err, "waiting"));
}
END_TEST

START_TEST(a_wait_for_the_folder_is_announced)
{
    write_file("s.yaml", SCENARIO);
    shell_ok(AWAIT "mkdir o; exec 3< o; flock 3; ssksim run s.yaml --out o 2> said 3>&- & "
                   "await grep -q 'waiting for o,' said; exec 3>&-; wait $!");
}
END_TEST

/* How to prepare, the command, and what shows that it is at work. */
static const char *const long_work[][3] = {
    {"", "ssksim run s.yaml --set duration=1e6s", "-e out/s/runs.sqlite"},
    {"", "ssksim check routes.yaml", "1"},
    {"", "ssksim pilots routes.yaml", "1"},
    {"", "ssksim link --snr 9 --fidelity symbol --nt 256 --nr 256 --bytes 16000000 --packets 9",
     "1"},
    {"",
     "ssksim required --fading rician --rice-k 1..9999 --nt 64 --departure-angle 30 --rho-tx 0.5",
     "1"},
    {"", "ssksim pulses --nt 256 --duration 1..9999", "1"},
    {"mkfifo pipe; exec 4<> pipe;", "ssksim abep --snr 0..30by0.001 --format json > pipe", "1"},
    {WITH_MOCK "; export MOCK=deaf;", "./ssksim run s.yaml --engine simgrid", "-e started"},
    {"ssksim run s.yaml --out o;" READER, "ssksim run s.yaml --out o --seed 2 2> said", "-s said"},
};

START_TEST(the_first_interrupt_ends_any_work_within_a_second)
{
    write_file("s.yaml", SCENARIO);
    write_file("routes.yaml",
               "duration: 1e4s\nrouting: shortest-path\n"
               "nodes: [{name: n, count: 40000, layout: {type: grid, spacing: 20m}}]\n"
               "flows: [{from: n0, to: n}]\n");
    const shell_result result =
        shell(AWAIT "%s %s & await test %s; sleep 1; date +%%s.%%N > sent; kill -INT $!; wait $!",
              long_work[_i][0], long_work[_i][1], long_work[_i][2]);
    const double waited_s = now_s() - strtod(read_file("sent"), NULL);
    test_expect(result.status == 130 && waited_s < 1, __FILE__, __LINE__,
                "status %d after %.2f s: %s", result.status, waited_s, result.err);
}
END_TEST

/* `script` gives the program a terminal. */
START_TEST(a_route_search_shows_its_progress)
{
    write_file("s.yaml", SCENARIO);
    ck_contains(shell_ok(WITH_MOCK "; MOCK=routes script -qec './ssksim run s.yaml --engine "
                                   "simgrid' /dev/null < /dev/null"),
                "route search 50.0 %");
}
END_TEST

/* The other run would go on for minutes. A parent may leave SIGCHLD ignored. */
START_TEST(a_killed_helper_is_reported_at_once)
{
    write_file("s.yaml", SCENARIO);
    shell_ok(WITH_MOCK);
    expect_failure(
        1, "ssksim-simgrid was killed by signal 9",
        text_of("MOCK=killed timeout 60 env %s ./ssksim run s.yaml --engine simgrid --jobs 2",
                _i ? "--ignore-signal=CHLD" : ""));
}
END_TEST

START_TEST(a_helper_starts_once_and_gives_each_run_a_process)
{
    write_file("s.yaml", SCENARIO);
    shell_ok(WITH_MOCK
             "; MOCK=named ./ssksim run s.yaml --engine simgrid --jobs 1 --set replications=5");
    ck_assert_str_eq(shell_ok("for i in 1 2; do cut -d' ' -f$i processes | sort -u | wc -l; done"),
                     "5\n1\n");
}
END_TEST

START_TEST(a_helper_reads_a_file_once_for_all_points)
{
    write_file("p.csv", "id,x,y\na,10,0\nb,0,20\n");
    write_file("s.yaml", "duration: 10ms\nsweep: {radio.pilots: 1..3}\n"
                         "nodes: [{name: sink}, {name: s, file: p.csv}]\n"
                         "flows: [{from: s, to: sink, rate: 500/s}]\n");
    shell_ok(WITH_MOCK "; ./ssksim run s.yaml --out here; "
                       "MOCK=removes ./ssksim run s.yaml --engine simgrid --jobs 1 --out there");
    ck_that(!file_exists("p.csv"));
    ck_assert_str_eq(results_in("there"), results_in("here"));
}
END_TEST

/* A process that has ended, but that no one has reaped, has no command line. */
START_TEST(no_helper_outlives_a_killed_program)
{
    write_file("s.yaml", SCENARIO);
    shell_ok(AWAIT WITH_MOCK "; MOCK=deaf ./ssksim run s.yaml --engine simgrid --jobs 1 & "
                             "await test -e started; kill -KILL $!; "
                             "gone() { ! grep -qs serve /proc/$1/cmdline; }; "
                             "read -r run server < processes; await gone $run; await gone $server");
}
END_TEST

/* By the wall clock the speed-up is 1, and in CPU time 8, less a little for the program's start. */
START_TEST(the_speed_up_is_that_of_the_helpers_cpu_time)
{
    write_file("s.yaml", SCENARIO);
    shell_ok(
        WITH_MOCK
        "; MOCK=timed ./ssksim compare s.yaml --engine simgrid --fidelity block,symbol --out o");
    const table timing = table_read("o/timing.csv");
    ck_that(table_number(&timing, 0, "seconds") > 0.8);
    ck_near(table_number(&timing, 1, "cpu_seconds"), 0.85, 0.05);
    ck_that(table_number(&timing, 0, "speed_up") > 4 && table_number(&timing, 0, "speed_up") < 8.1);
}
END_TEST

/* Eight threads on one core take eight times as long by the wall clock. The shell's `times` tells
 * the CPU time of the whole program. */
START_TEST(cpu_time_leaves_out_waiting_for_a_core)
{
    write_file("s.yaml", SCENARIO);
    const char *used = shell_ok(
        "core=$(taskset -pc $$ | grep -o '[0-9]*$'); taskset -c $core ssksim run s.yaml --jobs 8 "
        "--set replications=8 --set duration=1s --fidelity waveform --out o >&2; "
        "times > used; tail -n 1 used | awk -F '[ms ]+' '{print 60 * ($1 + $3) + $2 + $4}'");
    const table timing = table_read("o/timing.csv");
    const double total_s = strtod(used, NULL);
    ck_that(table_number(&timing, 0, "cpu_seconds") < total_s + 0.03 &&
            table_number(&timing, 0, "cpu_seconds") > total_s / 2);
    ck_that(table_number(&timing, 0, "seconds") > 2 * total_s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, campaigns_share_a_store_without_file_locks, 0, 2);
    tcase_add_test(tests, a_reader_is_named_and_holds_up_no_run);
    tcase_add_test(tests, report_holds_no_lock_while_it_prints);
    tcase_add_test(tests, a_wait_for_the_folder_is_announced);
    tcase_add_loop_test(tests, the_first_interrupt_ends_any_work_within_a_second, 0,
                        SSK_COUNT(long_work));
    tcase_add_test(tests, a_route_search_shows_its_progress);
    tcase_add_loop_test(tests, a_killed_helper_is_reported_at_once, 0, 2);
    tcase_add_test(tests, a_helper_starts_once_and_gives_each_run_a_process);
    tcase_add_test(tests, a_helper_reads_a_file_once_for_all_points);
    tcase_add_test(tests, no_helper_outlives_a_killed_program);
    tcase_add_test(tests, the_speed_up_is_that_of_the_helpers_cpu_time);
    tcase_add_test(tests, cpu_time_leaves_out_waiting_for_a_core);
}
