/* What a reader sees: the report in a real browser, and the texts of a plot. */
#include "app/runs.h"

#define BROWSER "timeout 120 /usr/bin/python3 " SOURCE_DIR "/tests/app/browser.py"

START_TEST(a_reader_chooses_points_saves_and_prints)
{
    write_file("s.yaml",
               "name: \"" HOSTILE "\"\nduration: 0.1s\nreplications: 3\n"
               "nodes: [{name: '=sink'}, {name: \"</metadata></script>\", position: [40, 0]}]\n"
               "flows: [{from: '=sink', to: \"</metadata></script>\", rate: 500/s}]\n"
               "sweep: {radio.pilots: [1, 3]}\n");
    shell_ok("ssksim run s.yaml --out o; mv o/report.html first.html; ssksim report o; cmp "
             "first.html o/report.html");
    const char *seen = shell_ok(BROWSER " use o/report.html");
    const char *const parts[] = {text_of("title: %s\n", HOSTILE),
                                 "planted: 0\n",
                                 "first row: pilots 1\n",
                                 "chosen row: pilots 3\n",
                                 "after Back: pilots 3 shows pilots 3\n",
                                 "marker: Pilots 1: ",
                                 " kb/s\ncurve: Time (ms): ",
                                 "node: =sink: ",
                                 "without scripts: 0 controls, 4 sections\n",
                                 "other requests: []\n",
                                 "errors: []\n"};
    for (size_t i = 0; i < SSK_COUNT(parts); i++) {
        ck_contains(seen, parts[i]);
    }
    const table summary = table_read("o/summary.csv");
    const table saved = table_read("goodput.csv");
    ck_near(1000 * table_number(&saved, 1, "Goodput (kb/s)"),
            table_number(&summary, 1, "goodput_bps"), 0.1);
    ck_contains(read_file("nodes-and-links.csv"), "\"'=sink\",\"</metadata></script>\"");
    ck_contains(shell_ok("/usr/bin/python3 -c 'import xml.etree.ElementTree as tree; "
                         "print(tree.parse(\"goodput.svg\").find(\"{*}metadata\").text)'"),
                read_file("goodput.csv"));
    ck_that(strncmp(read_file("print.pdf"), "%PDF", 4) == 0);
}
END_TEST

#define LONG_START "a name that goes on for longer than any picture has room, "
#define LONG_END ", and that has as long an end as it has a start, or longer"

/* Three names each. They differ at the end, in the middle, and in places that lie far apart. */
static const char *const long_names[][3] = {
    {"SSK 4x2 conv 1/2", "SSK 4x2 conv 3/4", "SSK 4x2 LDPC 3/4"},
    {LONG_START "one" LONG_END, LONG_START "two" LONG_END, LONG_START "six" LONG_END},
    {"A " LONG_START "one", "B " LONG_START "one", "A " LONG_START "two"},
    {"x A" LONG_END " one" LONG_END, "x B" LONG_END " one" LONG_END,
     "x A" LONG_END " two" LONG_END},
};

static void write_long_names(const char *const *names)
{
    write_file(
        "s.yaml",
        text_of("duration: 0.1s\nreplications: 2\nnodes: [{name: gateway}, {name: "
                "&sensor temperature-sensor-on-the-second-floor-, count: 12,\n"
                "  layout: {type: ring, radius: 30m}}]\n"
                "flows: [{from: *sensor, to: gateway, rate: 60/s}]\n"
                "cases: [{name: '%s'}, {name: '%s', radio.nr: 3}, {name: '%s', radio.nr: 4}]\n",
                names[0], names[1], names[2]));
}

START_TEST(long_names_can_be_told_apart_on_axes_bars_maps_and_lanes)
{
    write_long_names(long_names[_i]);
    const char *seen = shell_ok("ssksim run s.yaml --out o >&2; " BROWSER " read o/report.html");
    ck_contains(seen, "repeated: []\ncovered: []\n");
    ck_contains(strstr(seen, "Nodes and links:"), "floor-11|");
    ck_contains(strstr(seen, "Timeline of frames:"), "floor-");
    if (_i == 0) {
        ck_contains(seen, "Goodput (kb/s): |SSK 4x2 conv 1/2|SSK 4x2 conv 3/4|SSK 4x2 LDPC 3/4|");
    }
}
END_TEST

/* Slots come every 10 ms for packets that come every 5 ms, so half are still on the way. */
START_TEST(the_delivery_ratio_and_the_share_delivered_have_names_of_their_own)
{
    write_file("s.yaml",
               "duration: 100ms\nwarmup: 0s\nchannel: {path_loss: {model: fixed, snr: 70dB}}\n"
               "mac: {type: tdma, slot: 10ms, retries: 0}\nnodes: [{name: a}, {name: b}]\n"
               "flows: [{from: a, to: b, traffic: periodic, rate: 200/s, phase: 0s}]\n"
               "sweep: {radio.pilots: [1, 2]}\n");
    const char *seen = shell_ok("ssksim run s.yaml --out o >&2; " BROWSER " read o/report.html");
    ck_contains(seen, "|Delivery ratio|100 %|Delivered 50.0 %|Still on the way 50.0 %|");
    ck_contains(read_file("o/report.html"), "leaves out the packets that are still on the way");
}
END_TEST

/* With so wide a tolerance the fewest pilots are recommended, although more are better. */
START_TEST(the_page_of_pilots_stresses_the_recommended_row)
{
    write_file("s.yaml", "duration: 1s\nreplications: 4\nchannel: {path_loss: {model: fixed, snr: "
                         "15dB}, fading: {doppler: none}}\nnodes: [{name: a}, {name: b}]\n"
                         "flows: [{from: a, to: b, traffic: saturated}]\n");
    const table rows =
        csv("ssksim pilots s.yaml --pilots 1,4 --tolerance 50%% --out o --format csv");
    ck_that(table_is(&rows, 0, "recommended", "1") && table_is(&rows, 1, "best", "1"));
    ck_contains(shell_ok(BROWSER " read o/report.html"), "bold rows: 1\nfirst row: pilots 1\n");
    ck_contains(strstr(read_file("o/report.html"), " r=\"6\""), "<title>Pilots 1: ");
}
END_TEST

/* Between bars, in the order of the file. The parser refuses what is not well formed. */
static const char *texts_of_plot(void)
{
    return shell_ok("/usr/bin/python3 -c 'import xml.etree.ElementTree as tree; print(\"\", "
                    "*(\"\".join(text.itertext()).strip() for text in "
                    "tree.parse(\"p.svg\").findall(\".//{*}text\")), \"\", sep=\"|\")'");
}

static const char *const awkward_names[] = {"a&b]]>", "&#xZZ; &#x41; &amp;", "<![CDATA[ ]]]>",
                                            "</text><a>", "50% \\U+0041 `id`"};

START_TEST(a_plot_is_valid_svg_and_keeps_any_name_as_text)
{
    const char *name = awkward_names[_i];
    write_file("s.yaml", text_of("name: 'T%s'\nduration: 10ms\n" STAR
                                 "cases: [{name: 'C%s'}, {name: \"b\\uFFFF\", radio.nr: 3}]\n",
                                 name, name));
    shell_ok("ssksim run s.yaml --plot p.svg");
    ck_contains(texts_of_plot(), text_of("|T%s|", name));
    ck_contains(texts_of_plot(), text_of("|C%s|", name));
    /* The cases are now the curves, and the script that is left draws the same. */
    shell_ok("ssksim run s.yaml --set 'sweep={radio.pilots: [1, 2]}' --plot p.svg; gnuplot p.gp");
    ck_contains(texts_of_plot(), text_of("|C%s|", name));
}
END_TEST

START_TEST(long_names_can_be_told_apart_in_a_plot)
{
    write_long_names(long_names[1]);
    shell_ok("ssksim run s.yaml --plot p.svg %s", _i ? "--set 'sweep={radio.pilots: [1, 2]}'" : "");
    const char *texts = texts_of_plot();
    ck_that(strstr(texts, " on") && strstr(texts, " tw") && strstr(texts, " si"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_plot_is_valid_svg_and_keeps_any_name_as_text, 0,
                        SSK_COUNT(awkward_names));
    tcase_add_loop_test(tests, long_names_can_be_told_apart_in_a_plot, 0, 2);
    /* Ubuntu has no package for it. CI makes sure that it is there. */
    if (file_exists("/usr/bin/chromium")) {
        tcase_add_test(tests, a_reader_chooses_points_saves_and_prints);
        tcase_add_loop_test(tests, long_names_can_be_told_apart_on_axes_bars_maps_and_lanes, 0,
                            SSK_COUNT(long_names));
        tcase_add_test(tests, the_delivery_ratio_and_the_share_delivered_have_names_of_their_own);
        tcase_add_test(tests, the_page_of_pilots_stresses_the_recommended_row);
    }
}
