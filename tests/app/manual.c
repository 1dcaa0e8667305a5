/* The manual and the examples are current, and work as they stand. */
#include "app/runs.h"

#include <ctype.h>
#include <glob.h>

static glob_t files_like(const char *pattern)
{
    glob_t found;
    ck_that(glob(text_of(SOURCE_DIR "/%s", pattern), GLOB_BRACE, NULL, &found) == 0);
    return found;
}

/* The next fenced block of a language, or NULL. */
static const char *next_block(const char **at, const char *language)
{
    const char *fence = text_of("\n```%s\n", language);
    const char *start = strstr(*at, fence);
    if (!start) {
        return NULL;
    }
    start += strlen(fence);
    *at = strstr(start, "```");
    return text_of("%.*s", (int)(*at - start), start);
}

START_TEST(the_references_are_those_of_the_tables)
{
    shell_ok("ssksim manual keys | diff - " SOURCE_DIR "/docs/keys.md >&2");
    shell_ok("ssksim schema | diff - " SOURCE_DIR "/docs/scenario.schema.json >&2");
}
END_TEST

/* tests/package runs the pages of the library and the adapters. */
static const char *const pages[] = {"README.md", "docs/start.md", "docs/link.md",
                                    "docs/results.md"};

START_TEST(the_pages_commands_run)
{
    const char *at = read_file(text_of(SOURCE_DIR "/%s", pages[_i]));
    size_t count = 0;
    shell_ok("ln -s " SOURCE_DIR "/scenarios scenarios; ln -s " BUILD_DIR " build");
    const char *scenario = next_block(&(const char *){at}, "yaml");
    if (strstr(pages[_i], "start")) {
        write_file("mixed.yaml", scenario);
    }
    for (const char *block = next_block(&at, "sh"); block; block = next_block(&at, "sh"), count++) {
        shell_ok("set -e; %s", block);
    }
    ck_that(count > 0);
}
END_TEST

START_TEST(the_readme_shows_what_its_example_gives)
{
    const char *at = read_file(SOURCE_DIR "/README.md");
    ck_contains(shell_ok("ssksim run " SOURCE_DIR "/scenarios/sensor-star.yaml"),
                next_block(&at, "text"));
}
END_TEST

START_TEST(the_helps_examples_run)
{
    shell_ok("ssksim new star.yaml; sed -i 's/^duration: .*/duration: 20ms/' star.yaml");
    const char *commands[] = {"new",  "check",    "run",  "compare", "pilots", "report",
                              "abep", "required", "link", "pulses",  "schema", "manual"};
    for (size_t i = 0; i < SSK_COUNT(commands); i++) {
        const char *help = shell_ok("ssksim %s --help", commands[i]);
        ck_contains(help, "Examples:\n  ssksim");
        shell_ok("set -e; %s", strstr(help, "Examples:\n") + strlen("Examples:\n"));
    }
}
END_TEST

START_TEST(every_example_is_valid_also_to_the_schema)
{
    const char *at = read_file(SOURCE_DIR "/docs/scenarios.md");
    write_file("page.yaml", next_block(&at, "yaml"));
    at = read_file(SOURCE_DIR "/docs/network.md");
    const char *network = next_block(&at, "yaml");
    write_file("modes.yaml", text_of("%s%s", network, next_block(&at, "yaml")));
    shell_ok("ssksim run page.yaml; ssksim new starter.yaml; cp " SOURCE_DIR
             "/scenarios/*.yaml " SOURCE_DIR "/results/source/*.yaml .");
    ck_assert_str_eq(shell("for f in *.yaml; do grep -q '^ns3:' $f || ssksim check $f || echo $f "
                           ">&2; done 2>&1 >/dev/null | grep -v '^note:'")
                         .out,
                     "");
    const char *validate =
        "/usr/bin/python3 -c 'import json, sys, jsonschema, yaml\n"
        "for name in sys.argv[2:]: jsonschema.validate(yaml.safe_load(open(name)), "
        "json.load(open(sys.argv[1])))' " SOURCE_DIR "/docs/scenario.schema.json";
    shell_ok("%s *.yaml out/page/scenario.yaml", validate);
    ck_contains(shell("sed s/pilots:/pilot:/ starter.yaml > bad; %s bad", validate).err,
                "'pilot' was unexpected");
}
END_TEST

/* GitHub makes a heading's anchor of its letters, digits, dashes and underscores, in lower case and
 * with a dash for each space. */
static bool has_anchor(const char *page, const char *anchor)
{
    for (const char *at = strstr(page, "\n##"); at; at = strstr(at, "\n##")) {
        const char *slug = "";
        for (at = strchr(at, ' ') + 1; *at != '\n'; at++) {
            const int letter = *at == ' ' ? '-' : tolower((unsigned char)*at);
            if (isalnum(letter) || letter == '-' || letter == '_') {
                slug = text_of("%s%c", slug, letter);
            }
        }
        if (strcmp(slug, anchor) == 0) {
            return true;
        }
    }
    return false;
}

START_TEST(every_link_leads_to_a_file_and_a_heading)
{
    glob_t found = files_like("{.,docs,results,results/*,tests/*}/*.md");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        for (const char *at = strstr(read_file(path), "]("); at; at = strstr(at + 2, "](")) {
            const char *link = text_of("%.*s", (int)strcspn(at + 2, ")"), at + 2);
            const int length = (int)strcspn(link, "#");
            const int folder = (int)(strrchr(path, '/') - path);
            const char *file = length ? text_of("%.*s/%.*s", folder, path, length, link) : path;
            const bool resolves = file_exists(file) &&
                                  (!link[length] || has_anchor(read_file(file), link + length + 1));
            test_expect(resolves || strstr(link, "://"), __FILE__, __LINE__, "%s: %s leads nowhere",
                        path, link);
        }
    }
    globfree(&found);
}
END_TEST

START_TEST(every_page_that_the_source_names_exists)
{
    shell_ok("cd " SOURCE_DIR " && for page in $(grep -rhoI 'docs/[a-z0-9-]*[.]md' core phy models "
             "scenarios campaign adapters app cmake scripts examples contrib tests | sort -u); "
             "do ls $page || exit 1; done");
}
END_TEST

/* A figure that a page rounds from what one of its commands gives. */
static const struct {
    const char *page;
    const char *command; /* Enough to find its line. */
    size_t row;
    const char *column;
    double unit;
    const char *before; /* The words before the figure. */
} quoted[] = {
    {"start", "ssksim run star.yaml", 0, "goodput_bps", 1e6, "payload bits, is about "},
    {"link", "ssksim link --snr 30", 0, "per", 0.01, "| 0 | "},
    {"link", "ssksim link --pilots 2", 0, "per", 0.01, "Here `ls` loses "},
    {"link", "ssksim link --pilots 2", 1, "per", 0.01, "of the packets and `lmmse` "},
    {"link", "ssksim link --nt 2 --nr 1", 0, "per", 0.01, "independent errors would lose "},
    {"link", "ssksim link --nt 2 --nr 1", 1, "per", 0.01, "This link loses "},
};

START_TEST(a_quoted_figure_comes_out_again)
{
    const char *path = text_of(SOURCE_DIR "/docs/%s.md", quoted[_i].page);
    const char *page = on_one_line(path);
    ck_contains(page, quoted[_i].command);
    ck_contains(page, quoted[_i].before);
    const char *line = strstr(read_file(path), quoted[_i].command);
    const table fresh = csv("ssksim new star.yaml >&2; %.*s --seed 11 --format csv",
                            (int)strcspn(line, "\n"), line);
    const char *column = quoted[_i].column;
    const double value = table_number(&fresh, quoted[_i].row, column);
    const double high = table_number(&fresh, quoted[_i].row, text_of("%s_high", column));

    /* The page's figure has the same standard error, and is rounded to its last digit. */
    const char *figure = strstr(page, quoted[_i].before) + strlen(quoted[_i].before);
    const size_t decimals = strspn(figure + strspn(figure, "0123456789"), ".0123456789");
    const double rounding = 0.5 * pow(0.1, decimals ? (double)decimals - 1 : 0);
    ck_near(value / quoted[_i].unit, strtod(figure, NULL),
            rounding + 4 * sqrt(2) * (high - value) / 1.96 / quoted[_i].unit);
}
END_TEST

START_TEST(bash_completes_commands_options_and_choices)
{
    shell_ok("ssksim manual completion > completion");
    const char *const cases[][2] = {
        {"pil", "pilots\n"}, {"link --prec", "--precision\n"}, {"abep --scheme al", "alamouti\n"}};
    ck_assert_str_eq(shell_ok("bash -c '. ./completion; COMP_WORDS=(ssksim %s); COMP_CWORD=%d; "
                              "_ssksim; echo \"${COMPREPLY[@]}\"'",
                              cases[_i][0], _i + 1),
                     cases[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_references_are_those_of_the_tables);
    tcase_add_loop_test(tests, the_pages_commands_run, 0, SSK_COUNT(pages));
    tcase_add_test(tests, the_readme_shows_what_its_example_gives);
    tcase_add_test(tests, the_helps_examples_run);
    tcase_add_test(tests, every_example_is_valid_also_to_the_schema);
    tcase_add_test(tests, every_link_leads_to_a_file_and_a_heading);
    tcase_add_test(tests, every_page_that_the_source_names_exists);
    add_long_loop(tests, a_quoted_figure_comes_out_again, SSK_COUNT(quoted), 3);
    tcase_add_loop_test(tests, bash_completes_commands_options_and_choices, 0, 3);
}
