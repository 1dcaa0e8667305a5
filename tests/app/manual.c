/* The manual and the examples are current, and work as they stand. */
#include "app/runs.h"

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
    shell_ok("ssksim manual commands | diff - " SOURCE_DIR "/docs/commands.md >&2");
    shell_ok("ssksim schema | diff - " SOURCE_DIR "/docs/scenario.schema.json >&2");
}
END_TEST

/* The adapters' pages are run by their own suites. */
static const char *const pages[] = {"README.md", "docs/tutorial.md", "docs/fidelities.md",
                                    "docs/codes.md"};

START_TEST(the_pages_commands_run)
{
    const char *at = read_file(text_of(SOURCE_DIR "/%s", pages[_i]));
    size_t count = 0;
    shell_ok("ln -s " SOURCE_DIR "/scenarios scenarios; ln -s " BUILD_DIR " build");
    const char *scenario = next_block(&(const char *){at}, "yaml");
    if (strstr(pages[_i], "tutorial")) {
        write_file("mixed.yaml", scenario);
    }
    for (const char *block = next_block(&at, "sh"); block; block = next_block(&at, "sh"), count++) {
        shell_ok("set -e; %s", block);
    }
    ck_that(count > 0);
}
END_TEST

START_TEST(the_readme_shows_what_the_examples_are_and_give)
{
    const char *readme = read_file(SOURCE_DIR "/README.md");
    const char *at = readme;
    ck_contains(shell_ok("ssksim run " SOURCE_DIR "/scenarios/sensor-star.yaml"),
                next_block(&at, "text"));
    ck_contains(readme, read_file(SOURCE_DIR "/examples/link.c"));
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

START_TEST(every_link_leads_to_a_file)
{
    glob_t found = files_like("{README.md,docs/*.md,results/studies/*.md}");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        for (const char *at = strstr(read_file(path), "]("); at; at = strstr(at + 2, "](")) {
            const char *target = text_of("%.*s/%.*s", (int)(strrchr(path, '/') - path), path,
                                         (int)strcspn(at + 2, ")#"), at + 2);
            test_expect(strstr(target, "://") || file_exists(target), __FILE__, __LINE__,
                        "%s does not exist", target);
        }
    }
    globfree(&found);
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
    tcase_add_test(tests, the_readme_shows_what_the_examples_are_and_give);
    tcase_add_test(tests, the_helps_examples_run);
    tcase_add_test(tests, every_example_is_valid_also_to_the_schema);
    tcase_add_test(tests, every_link_leads_to_a_file);
    tcase_add_loop_test(tests, bash_completes_commands_options_and_choices, 0, 3);
}
