/* The words of a command line, and the columns that text takes on a terminal. */
#include "support/test.h"

#include <string.h>

#define ABEP "ssksim abep --format csv "

static const char *const spellings[] = {"--snr=-5,0 --nr=3", "--nr 3 --snr -5,0",
                                        "--snr -5..0by5 --nr 3 --", "--snr '\u22125,0' --nr 3"};

START_TEST(a_value_may_be_negative_or_joined_to_its_option)
{
    const table rows = table_parse(shell_ok(ABEP "%s", spellings[_i]));
    ck_that(table_number(&rows, 0, "snr_db") == -5 && table_number(&rows, 1, "snr_db") == 0);
    ck_that(table_number(&rows, 0, "nr") == 3);
}
END_TEST

static const char *const mistakes[][2] = {
    {"abep ---nr 2", "unknown option ---nr; did you mean --nr?"},
    {"abep -nr 2", "unknown option -nr; did you mean --nr?"},
    {"abep --schem ssk", "unknown option --schem; did you mean --scheme?"},
    {"abep --schem=ssk", "unknown option --schem; did you mean --scheme?"},
    {"abep --schem", "unknown option --schem; did you mean --scheme?"},
    {"abep --n 2", "unknown option --n;"},
    {"abep --=2", "unknown option --;"},
    {"abep -", "unknown option -;"},
    {"abep --nr", "--nr needs a value"},
    {"abep --nr --nt 2", "--nr needs a value"},
    {"abep --nr 1 --nr=2", "--nr is given twice"},
    {"abep --nr 1 2", "unexpected argument \"2\""},
    {"abep -- --nr", "unexpected argument \"--nr\""},
    {"pilots s.yaml --per-link=1", "--per-link takes no value"},
};

START_TEST(no_word_is_taken_for_another)
{
    const shell_result result = shell("ssksim %s", mistakes[_i][0]);
    ck_that(result.status == 2 && !*result.out);
    ck_contains(result.err, mistakes[_i][1]);
}
END_TEST

START_TEST(a_file_may_stand_among_the_options_or_look_like_one)
{
    shell_ok("ssksim new -- -s.yaml && ssksim check --set duration=1 ./-s.yaml --set seed=2");
}
END_TEST

/* Each name takes four columns: in letters, in two ideographs, and with a combining accent. */
START_TEST(columns_line_up_whatever_their_script)
{
    write_file("s.yaml", "duration: 10ms\nnodes: [{name: a}, {name: b, position: [1, 0]}]\n"
                         "flows: [{from: a, to: b}]\n"
                         "cases: [{name: abcd}, {name: \u4f1a\u8b70}, {name: cafe\u0301}]");
    const char *out = shell_ok("LC_ALL=C ssksim run s.yaml");
    const size_t gap = strspn(strstr(out, "abcd") + 4, " ");
    ck_that(gap > 0 && strspn(strstr(out, "\u8b70") + 3, " ") == gap);
    ck_that(strspn(strstr(out, "\u0301") + 2, " ") == gap);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_value_may_be_negative_or_joined_to_its_option, 0,
                        SSK_COUNT(spellings));
    tcase_add_loop_test(tests, no_word_is_taken_for_another, 0, SSK_COUNT(mistakes));
    tcase_add_test(tests, a_file_may_stand_among_the_options_or_look_like_one);
    tcase_add_test(tests, columns_line_up_whatever_their_script);
}
