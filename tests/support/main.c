#include "support/test.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

ssk_error test_error;

static void **kept;
static size_t kept_count;
static size_t kept_capacity;
static char folder[] = BUILD_DIR "/tests/scratch-XXXXXX";

void test_expect(bool holds, const char *file, int line, const char *format, ...)
{
    if (!holds) {
        char message[1800];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(message, sizeof message, format, arguments);
        va_end(arguments);
        ck_abort_msg("%s:%d: %s", file, line, message);
    }
}

void test_status(ssk_status status, ssk_status expected, const char *words, const char *file,
                 int line)
{
    test_expect(status == expected && strstr(test_error.message, words), file, line,
                "status %d, not %d with \"%s\": %s", status, expected, words, test_error.message);
}

void test_near(double value, double expected, double tolerance, const char *what, const char *file,
               int line)
{
    test_expect(fabs(value - expected) <= tolerance, file, line,
                "%s is %.12g, not %.12g within %.3g", what, value, expected, tolerance);
}

void test_contains(const char *text, const char *words, const char *file, int line)
{
    test_expect(strstr(text, words) != NULL, file, line, "no \"%s\" in: %s", words, text);
}

void *test_keep(void *memory)
{
    ck_that(memory != NULL);
    ck_ok(SSK_RESERVE(kept, kept_capacity, kept_count + 1, &test_error));
    kept[kept_count++] = memory;
    return memory;
}

int index_of(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++) {
        if (strcmp(names[i], name) == 0) {
            return i;
        }
    }
    ck_abort_msg("unknown name %s", name);
}

void add_long_loop(TCase *tests, const TTest *test, int count, int stride)
{
#ifndef SANITIZED
    stride = SSK_MIN(stride, 1);
#endif
    for (int i = 0; i < count; i += stride) {
        tcase_add_loop_test(tests, test, i, i + 1);
    }
}

static void enter_folder(void)
{
    ck_that(mkdtemp(folder) && chdir(folder) == 0);
}

/* A test that fails leaves its folder, to be looked into. */
static void leave_folder(void)
{
    shell_ok("rm -rf '%s'", folder);
    while (kept_count > 0) {
        free(kept[--kept_count]);
    }
    free(kept);
}

int main(int argc, char **argv)
{
    (void)argc;
    const char *name = strrchr(argv[0], '/');
    Suite *suite = suite_create(name ? name + 1 : argv[0]);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 600);
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_set_fork_status(runner, CK_FORK);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
