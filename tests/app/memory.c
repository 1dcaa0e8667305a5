/* Whichever allocation fails, a command gives its usual results or ends with status 1.
 * SSK_TEST_TRIALS sets how many allocations of each command are tried. */
#include "app/runs.h"

#include <stdio.h>

#define TRIALS 40
#define WITH_FAILING_MALLOC                                                                        \
    "FAIL_ALLOCATION=%zu%s LD_PRELOAD='" FAILING_MALLOC_LIBRARY "' ssksim %s --format csv"

static const char *const commands[] = {
    "run s.yaml --jobs 1 --out out",
    "link --scheme ssk,tosd --nt 2 --pilots 2 --snr 5 --bytes 4 --packets 20 --jobs 1",
    "pilots s.yaml --jobs 1 --out out --set replications=2 --pilots 1,2",
    "report out",
    ("link --code conv,ldpc --fidelity abep,miesm,block,waveform --fading none --scheme qam "
     "--snr=-3 --bytes 4 --packets 5 --jobs 1"),
    "run s.yaml --jobs 1 --out out --set trace=true --plot p.svg",
};
static const char *const files[] = {"out/summary.csv", "out/flows.csv", "out/nodes.csv",
                                    "out/scenario.yaml", "out/report.html"};

static void write_inputs(void)
{
    write_file("p.csv", "id;x;y\nn\xe9;10,5;0\nm;0;20\n");
    write_file("s.yaml", "duration: 5ms\nencoding: windows-1252\n"
                         "nodes: [{name: sink, radio: &r {nr: 1}}, {name: s, file: p.csv}]\n"
                         "flows: [{from: s, to: sink, rate: 900/s, size: 8B}]\n"
                         "cases: [{name: one, radio: *r, nodes.s.file: p.csv}]\n");
}

/* The report holds timings, so only its end can be compared. */
static const char *content_of(size_t file)
{
    const char *text = file_exists(files[file]) ? read_file(files[file]) : NULL;
    const char *end = text ? strstr(text, "</html>") : NULL;
    return end ? end : text;
}

static void expect_files(const char *const *expected, bool all, const char *trial)
{
    for (size_t i = 0; i < SSK_COUNT(files); i++) {
        const char *text = content_of(i);
        test_expect(text ? expected[i] && strcmp(text, expected[i]) == 0 : !(all && expected[i]),
                    __FILE__, __LINE__, "%s is wrong or missing after %s", files[i], trial);
        remove(files[i]);
    }
}

START_TEST(a_failed_allocation_gives_an_error_or_the_same_results)
{
    const char *command = commands[_i];
    const bool reports = strncmp(command, "report", 6) == 0;
    write_inputs();
    if (reports) {
        shell_ok("ssksim %s", commands[0]);
    }
    const shell_result clean = shell(WITH_FAILING_MALLOC, (size_t)0, "", command);
    test_expect(clean.status == 0, __FILE__, __LINE__, "%s", clean.err);
    ck_contains(clean.err, "allocations: ");
    const size_t count = strtoul(strrchr(clean.err, ' '), NULL, 10);
    const char *expected[SSK_COUNT(files)];
    for (size_t i = 0; i < SSK_COUNT(files); i++) {
        expected[i] = content_of(i);
    }
    const char *wanted = getenv("SSK_TEST_TRIALS");
    const size_t trials = SSK_MIN(wanted ? strtoul(wanted, NULL, 10) : TRIALS, 2 * count);
    size_t failures = 0;
    for (size_t i = 0; i < trials; i++) {
        if (!reports) {
            remove("out/runs.sqlite");
        }
        const char *trial =
            text_of(WITH_FAILING_MALLOC, 1 + i * count / trials, i % 2 ? "+" : "", command);
        const shell_result result = shell("%s", trial);
        /* glibc's iconv_open reports a converter that it had no memory to load as unknown. */
        const int failure_status = strstr(result.err, "unknown encoding") ? 2 : 1;
        test_expect(result.status == 0 ? strcmp(result.out, clean.out) == 0
                                       : result.status == failure_status && *result.err,
                    __FILE__, __LINE__, "%s ended with %d: %s", trial, result.status, result.err);
        expect_files(expected, result.status == 0, trial);
        failures += result.status != 0;
    }
    ck_that(failures > trials / 4);
}
END_TEST

/* The buffer for the store's longest string grows many times. Each size fails once here. */
START_TEST(a_stored_text_loses_no_character)
{
    write_inputs();
    shell_ok("ssksim %s --set name=%0*d", commands[0], 3000, 7);
    shell_ok("ssksim report out");
    const char *expected = read_file("out/report.html");
    size_t failures = 0;
    for (size_t size = 512; size <= 4096; size *= 2) {
        for (int nth = 1; nth <= 2; nth++) {
            const shell_result result = shell("FAIL_ONLY_SIZE=%zu " WITH_FAILING_MALLOC, size,
                                              (size_t)nth, "", "report out");
            ck_that(result.status <= 1 && strcmp(read_file("out/report.html"), expected) == 0);
            failures += result.status;
        }
    }
    ck_that(failures >= 4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failed_allocation_gives_an_error_or_the_same_results, 0,
                        SSK_COUNT(commands));
    tcase_add_test(tests, a_stored_text_loses_no_character);
}
