/* report.html. */
#include "app/runs.h"

#define MOST_BYTES 5000000

/* The CSV in the first picture with this title, after `from`. Only its numbers are of interest. */
static table data_of(const char *from, const char *title)
{
    const char *picture = strstr(from, text_of("aria-label=\"%s", title));
    ck_assert_ptr_nonnull(picture);
    const char *start = strstr(picture, "<metadata>") + strlen("<metadata>");
    return table_parse(text_of("%.*s", (int)(strstr(start, "</metadata>") - start), start));
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part)) {
        count++;
    }
    return count;
}

/* Every 10 ms, a frame of 512 data symbols and 24 pilots, and an acknowledgement of 16 and 12. */
#define CLOCKWORK                                                                                  \
    "duration: 1s\nwarmup: 0.2s\nreplications: 2\n"                                                \
    "channel: {path_loss: {model: fixed, snr: 70dB}}\nmac: {type: aloha, header: 0B}\n"            \
    "nodes: [{name: a}, {name: b}]\n"                                                              \
    "flows: [{from: a, to: b, traffic: periodic, rate: 100/s, phase: 1ms}]\n"

START_TEST(the_pictures_hold_what_the_frame_format_gives)
{
    write_file("s.yaml", CLOCKWORK);
    shell_ok("ssksim run s.yaml --out o --engine %s", _i ? "ns3" : "builtin");
    const char *page = read_file("o/report.html");
    const table airtime = data_of(page, "Where the airtime went");
    ck_near(table_number(&airtime, 0, "Data"), 512.0 / 564, 1e-4);
    ck_near(table_number(&airtime, 0, "Pilots"), 36.0 / 564, 1e-4);
    ck_near(table_number(&airtime, 0, "Acknowledgements"), 16.0 / 564, 1e-4);

    const table goodput = data_of(page, "Goodput (kb/s)");
    ck_that(goodput.rows == 50);
    for (size_t row = 0; row < goodput.rows; row++) {
        ck_near(table_number(&goodput, row, "Goodput (kb/s)"), 102.4, 1e-9);
    }
    ck_contains(page, ">warm-up<");

    ck_contains(page, "all lie from 512 to 558.3 \u00b5s");

    const table frames = data_of(page, "Timeline");
    ck_that(table_number(&frames, 0, "Start (ns)") == 601e6 &&
            table_number(&frames, 0, "Airtime (ns)") == 536e3 &&
            table_is(&frames, 0, "Outcome", "received"));
    ck_that(table_number(&frames, 1, "Start (ns)") == 601546e3 &&
            table_is(&frames, 1, "From", "b") && table_is(&frames, 1, "Frame", "ack") &&
            table_is(&frames, 1, "Outcome", "received"));
}
END_TEST

START_TEST(equal_rows_have_no_best_and_no_worst)
{
    write_file("s.yaml", CLOCKWORK "sweep: {radio.pilots: [1, 3]}\n");
    shell_ok("ssksim run s.yaml --out o");
    ck_contains(read_file("o/report.html"), "the same in every row, as at pilots 1: 102 (");
}
END_TEST

/* One link's frames take 536 us, and the other's 1072 us, half as often. The links are 40 m apart,
 * where neither can lock on to the other, but each is far above the noise. */
START_TEST(two_links_show_in_the_delays_and_in_one_timeline)
{
    write_file(
        "s.yaml",
        "duration: 1s\nradio: {tx_power: 20dBm, lock_snr: 60dB}\n"
        "mac: {type: aloha, header: 0B, retries: 0}\n"
        "nodes: [{name: a, position: [0, 0]}, {name: b, position: [1, 0]},\n"
        "        {name: c, position: [40, 0]}, {name: d, position: [41, 0]}]\n"
        "flows: [{from: a, to: b, traffic: periodic, rate: 100/s, phase: 1ms},\n"
        "        {from: c, to: d, traffic: periodic, rate: 50/s, phase: 5ms, size: 256B}]\n");
    shell_ok("ssksim run s.yaml --out o");
    const char *page = read_file("o/report.html");
    const table delays = data_of(page, "Packets within");
    const double shares[] = {0, 200.0 / 3, 200.0 / 3, 100};
    const double delays_us[] = {536, 536, 1072, 1072};
    ck_that(delays.rows == SSK_COUNT(shares));
    for (size_t row = 0; row < delays.rows; row++) {
        ck_near(table_number(&delays, row, "Packets within this delay (%)"), shares[row], 0.01);
        ck_that((table_number(&delays, row, "Delay (\u00b5s)") > delays_us[row]) == row % 2);
    }
    const table frames = data_of(page, "Timeline");
    ck_that(table_is(&frames, 0, "From", "a") && table_is(&frames, 1, "From", "c"));
}
END_TEST

/* Two senders start together, so without capture all their frames collide. */
START_TEST(collisions_show_in_every_picture)
{
    write_file("s.yaml",
               "duration: 1s\nradio: {capture: false}\nmac: {type: aloha, retries: 0}\n"
               "nodes: [{name: sink}, {name: s, count: 2, layout: {type: ring, radius: 9m}}]\n"
               "flows: [{from: s, to: sink, traffic: periodic, rate: 50/s, phase: 0s}]\n");
    shell_ok("ssksim run s.yaml --out o");
    const char *page = read_file("o/report.html");
    const table packets = data_of(page, "What became");
    const table frames = data_of(page, "Why data frames");
    const table airtime = data_of(page, "Where the airtime");
    const table timeline = data_of(page, "Timeline");
    const table map = data_of(page, "Nodes and links");
    ck_that(table_number(&packets, 0, "Lost on a link") == 1 &&
            table_number(&frames, 0, "Interference") == 1);
    ck_near(table_number(&airtime, 0, "Data that was lost"), 544.0 / 580, 1e-4);
    ck_that(table_is(&timeline, 0, "Outcome", "collision") &&
            table_is(&timeline, 1, "Outcome", "collision"));
    ck_that(map.rows == 4);
    for (size_t row = 0; row < map.rows; row++) {
        ck_that(table_number(&map, row, "Share lost") == 1);
    }
}
END_TEST

static const char *methods_in(const char *path)
{
    const char *start = strstr(read_file(path), "id=\"methods\"");
    return text_of("%.*s", (int)(strstr(start, "</ol>") - start), start);
}

START_TEST(the_methods_state_only_what_all_rows_share)
{
    write_file("s.yaml",
               "duration: 20ms\nreplications: 3\nradio: {nr: 3, code: ldpc, code_rate: 3/4}\n"
               "channel: {fading: {model: rician, rice_k: 4}}\n"
               "sweep: {radio.pilots: [2, 5], radio.tx_power: [0, 10]}\n" STAR);
    shell_ok("ssksim run s.yaml --out o");
    const char *methods = methods_in("o/report.html");
    const char *version = shell_ok("ssksim --version | head -n 1 | tr -d '\\n'");
    const char *const parts[] = {version,
                                 "6 nodes, 5 flows",
                                 "SSK on 4 transmit antennas, 3 receive antennas",
                                 "LDPC code of IEEE 802.11 at rate 3/4",
                                 "Rician fading with K = 4",
                                 "the pilots (2 and 5) and the transmit power (0 and 10 dBm)",
                                 "3 independent runs",
                                 "Di Renzo"};
    for (size_t i = 0; i < SSK_COUNT(parts); i++) {
        ck_contains(methods, parts[i]);
    }
    ck_that(!strstr(methods, "per transmit antenna") && !strstr(methods, "a transmit power of"));
    ck_contains(read_file(SOURCE_DIR "/CITATION.cff"),
                text_of("\nversion: %s\n", strchr(version, ' ') + 1));
}
END_TEST

#define PAIR "nodes: [{name: a}, {name: b, position: [9, 0]}, {name: c, position: [4, 4]}]\n"
#define FLOW "flows: [{from: a, to: b}]\n"

static const struct {
    const char *scenario;
    const char *stated;
    const char *not_stated;
} statements[] = {
    {FLOW "sweep: {radio.tx_power: [0, -4, -8, 2, 4, 6, 8, 10, 12, 1]}", "(from -8 to 12 dBm)",
     "a transmit power of"},
    {FLOW "sweep: {radio.pilots: [10, 1, 2, 3, 4, 5, 6, 7, perfect]}",
     "(10, 1, 2, 3, 4, 5, 6, 7, among others)", "least-squares"},
    {FLOW "radio: {fidelity: abep}\nchannel: {fading: {doppler: 500Hz}}", "(abep)", "Doppler"},
    {FLOW "radio: {frequency_offset: 300Hz}", "frequency offset of 300 Hz", "no capture"},
    {FLOW "mac: {header: 20B, turnaround: 5us}", "headers of 20 B, and a turnaround of 5 \u00b5s",
     "queue size"},
    {FLOW "mac: aloha\nradio: {sense_snr: 9dB, preamble_symbols: 7}", "preamble_symbols set to 7",
     "carrier sense"},
    {FLOW "channel: {path_loss: {shadowing: 4dB}}", "log-normal shadowing of 4 dB", "set to"},
    {FLOW "radio: {capture: false}", "no capture", "frequency offset"},
    {FLOW "radio: {adaptation: none, modes: [{name: x, code: conv}, {name: y, scheme: qam}]}",
     "SSK on 4 transmit", "adaptation"},
    {FLOW "radio: {modes: [{name: x, pilots: 1}, {name: y}]}", "ideal adaptation among 2 modes",
     "choice"},
    {FLOW "pilots_per_link: 16",
     "1 to 16 pilots per transmit antenna and block (each link&#39;s own ideal choice)", "modes"},
    {FLOW "pilots_per_link: 4\nradio: {modes: [{name: x, code: conv}, {name: y}]}",
     "adaptation among 2 modes", "3 shared pilots"},
    {FLOW, "faster end counts as moving at 3 km/h or more", "adaptation"},
    {FLOW "channel: {fading: {doppler: none}}", "an independent draw for each block", "km/h"},
    /* Free space loses 20 log10(4 pi 28 GHz / c) dB in the first metre. */
    {FLOW "radio: {frequency: 28GHz}", "and 61.391 dB at 1 m", "line of sight"},
    {FLOW "channel: {fading: {model: rician, rice_k: 2}}", "angles follow the nodes", "broadside"},
    {FLOW "channel: {fading: {model: rician, rice_k: 2, departure_angle: 30}}",
     "leaves at 30 and arrives at 0 degrees", "angles follow"},
    {FLOW, "under -20 dB mean SNR added to the noise", "drawn anew"},
    {FLOW "channel: {interference_floor: none}", "own symbols", "added to the noise"},
    {FLOW "cases: [{name: x}, {name: y, channel.path_loss: {model: fixed, snr: 20dB}}]",
     "single hops", "a transmit power of"},
    {"flows: [{from: a, to: b, traffic: on-off, rate: 100/s, on: 10ms, off: 90ms}]",
     "100 packets a second while on (on for 10 ms and off for 90 ms", "traffic only"},
    {"flows: [{from: a, to: b, start: 5ms}]", "traffic only from 5 ms to 20 ms", "on-off"},
    {"flows: [{from: a, to: broadcast}]", "no acknowledgements", "attempts"},
    {"flows: [{from: a, to: b, via: [c]}]\nrouting: shortest-path", "fixed routes", "fewest"},
};

START_TEST(the_methods_state_what_the_run_used)
{
    write_file("s.yaml", text_of("duration: 20ms\n" PAIR "%s\n", statements[_i].scenario));
    shell_ok("ssksim run s.yaml --out o");
    const char *methods = methods_in("o/report.html");
    ck_contains(methods, statements[_i].stated);
    ck_that(!strstr(methods, statements[_i].not_stated));
}
END_TEST

/* Ten packets come in the first second, and leave in slots 1000 s apart. The last bin of delays
 * starts at 3939 s, by when four of them have arrived. */
START_TEST(the_curve_of_delays_ends_where_its_bins_do)
{
    write_file("s.yaml",
               "duration: 20000s\nradio: {tx_power: 30dBm}\n"
               "mac: {type: tdma, slot: 1000s, retries: 0}\n" PAIR
               "flows: [{from: a, to: b, traffic: periodic, rate: 10/s, phase: 0s, stop: 1s}]\n");
    shell_ok("ssksim run s.yaml --out o");
    const char *page = read_file("o/report.html");
    const table delays = data_of(page, "Packets within");
    ck_near(table_number(&delays, delays.rows - 1, "Packets within this delay (%)"), 40, 0.01);
    ck_contains(page, "The longest lie beyond the curve");
}
END_TEST

START_TEST(a_broadcasts_pictures_are_well_formed_xml_for_any_name)
{
    write_file("s.yaml", "duration: 0.1s\nnodes: [{name: \"a\\uFFFF\"}, {name: \"b\\uFFFE<\"}]\n"
                         "flows: [{from: \"a\\uFFFF\", to: broadcast, rate: 500/s}]\n");
    shell_ok("ssksim run s.yaml --out o");
    ck_contains(read_file("o/report.html"), ">Broadcast<");
    ck_contains(read_file("o/report.html"), "airtime counts as data");
    ck_contains(shell_ok("/usr/bin/python3 -c 'import re, xml.etree.ElementTree as tree; "
                         "page = open(\"o/report.html\", encoding=\"utf-8\").read(); "
                         "print([tree.fromstring(svg).get(\"aria-label\") for svg in "
                         "re.findall(\"<svg.*?</svg>\", page, re.S)])'"),
                "Timeline of frames");
}
END_TEST

#define TEN_QUOTES "\"\"\"\"\"\"\"\"\"\""
#define FIFTY_QUOTES TEN_QUOTES TEN_QUOTES TEN_QUOTES TEN_QUOTES TEN_QUOTES

static const struct {
    const char *scenario;
    size_t least_rows;
} large[] = {
    {"duration: 50ms\nnodes: [{name: a, count: 5000, layout: {type: grid, spacing: 200m}},\n"
     "  {name: b, count: 5000, position: [30, 0], layout: {type: grid, spacing: 200m}}]\n"
     "flows: [{from: a, to: b, rate: 40/s, size: 8B}]\nchannel: {interference_floor: 0dB}\n",
     1},
    {"duration: 50ms\nchannel: {interference_floor: 0dB}\n"
     "nodes: [{name: &a 'a" FIFTY_QUOTES FIFTY_QUOTES
     "', count: 5000, layout: {type: grid, spacing: 200m}},\n"
     "  {name: b, count: 5000, position: [30, 0], layout: {type: grid, spacing: 200m}}]\n"
     "flows: [{from: *a, to: b, rate: 40/s, size: 8B}]\n",
     1},
    {"duration: 30ms\nsweep: {radio.tx_power: 0.1..20 by 0.1}\n" STAR, 200},
    {"duration: 10ms\nsweep: {radio.tx_power: 0.5..20 by 0.5}\n"
     "nodes: [{name: sink}, {name: \"<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<\", count: "
     "500,\n"
     "  layout: {type: ring, radius: 40m}}]\nmac: {type: aloha, retries: 0}\n"
     "flows: [{from: \"<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<\", to: sink, rate: "
     "50/s}]\n",
     2},
};

START_TEST(a_large_campaigns_page_stays_small)
{
    write_file("s.yaml", large[_i].scenario);
    shell_ok("ssksim run s.yaml --out o");
    const char *page = read_file("o/report.html");
    ck_that(strlen(page) < MOST_BYTES &&
            count_of(page, "<details class=\"row\"") >= large[_i].least_rows);
}
END_TEST

START_TEST(a_campaign_of_release_0_2_keeps_its_methods)
{
    shell_ok("ssksim report " SOURCE_DIR "/tests/compat/0.2 --out o");
    const char *methods = methods_in("o/report.html");
    ck_contains(methods, "an independent draw for each block");
    ck_contains(methods, "jackknife's over those runs.");
    ck_that(!strstr(methods, "Hall") && !strstr(methods, "busy periods") &&
            !strstr(methods, "km/h"));
}
END_TEST

/* Without a loss, the delivery ratio's interval lies all below its value. */
START_TEST(a_chart_gives_both_ends_of_an_interval)
{
    write_file("s.yaml", CLOCKWORK "sweep: {radio.pilots: [1, 3]}\n");
    const table summary = csv("ssksim run s.yaml --out o --format csv");
    const char *page = read_file("o/report.html");
    const table ratios = data_of(page, "Delivery ratio");
    const double low = table_number(&ratios, 0, "Lower end of the 95 % interval");
    ck_near(low, 100 * table_number(&summary, 0, "delivery_ratio_low"), 1e-4);
    ck_that(low < 99 && table_number(&ratios, 0, "Upper end") == 100);
    ck_contains(strstr(strstr(page, "aria-label=\"Delivery ratio"), "<title>"),
                " to 100) %</title>");
    ck_contains(methods_in("o/report.html"), "correction for skew");
}
END_TEST

/* The queue has a load of 0.9, and so busy periods that are long against the duration. */
START_TEST(an_automatic_warm_up_is_shaded_and_stated)
{
    write_file("s.yaml",
               "duration: 1s\nreplications: 2\nchannel: {path_loss: {model: fixed, snr: 70dB}}\n"
               "mac: {type: tdma, slot: 1ms, retries: 0}\nnodes: [{name: a}, {name: b}]\n"
               "flows: [{from: a, to: b, rate: 900/s}]\n");
    const table summary = csv("ssksim run s.yaml --out o --format csv");
    const double warmup_s = table_number(&summary, 0, "warmup_s");
    const char *page = read_file("o/report.html");
    const table goodput = data_of(page, "Goodput (");
    ck_that(warmup_s > 0);
    ck_near(table_number(&goodput, 49, "Time (s)"), 0.99 * (warmup_s + 1), 0.01);
    ck_contains(page, ">warm-up<");
    ck_contains(methods_in("o/report.html"), "its queues had a warm-up of ");
    ck_contains(methods_in("o/report.html"), "a length of 1 s.");
}
END_TEST

START_TEST(under_redrawn_layouts_the_map_is_the_first_runs)
{
    write_file("s.yaml",
               "duration: 0.2s\nwarmup: 0s\n"
               "nodes: [{name: sink}, {name: s, count: 4, layout: {type: random, radius: 90m}}]\n"
               "flows: [{from: s, to: sink, rate: 100/s}]\n");
    shell_ok("ssksim run s.yaml --out one; ssksim run s.yaml --set replications=3 --out three; "
             "ssksim run s.yaml --set replications=3 --set redraw_layout=false --out fixed");
    const char *maps[2];
    for (size_t i = 0; i < 2; i++) {
        const char *map =
            strstr(read_file(i ? "three/report.html" : "one/report.html"), "Nodes and links");
        maps[i] = text_of("%.*s", (int)(strstr(map, "</figure>") - map), map);
    }
    ck_assert_str_eq(maps[0], maps[1]);
    ck_contains(maps[1], "Each run has a layout of its own");
    ck_contains(methods_in("three/report.html"), "drawn anew for each run");
    ck_that(!strstr(read_file("fixed/report.html"), "a layout of its own"));
}
END_TEST

/* The data arrive, but the answers are sent 100 dB weaker. Each of 10 packets is tried 4 times. */
START_TEST(lost_acknowledgements_are_told)
{
    write_file("s.yaml", "duration: 1s\nnodes: [{name: a}, {name: b, position: [1, 0], radio: "
                         "{tx_power: -100dBm}}]\n"
                         "flows: [{from: a, to: b, traffic: periodic, rate: 10/s, phase: 0s}]\n");
    shell_ok("ssksim run s.yaml --out o");
    ck_contains(read_file("o/report.html"), "Acknowledgements lost in all runs: 40.");
}
END_TEST

START_TEST(a_store_of_release_0_1_gives_what_it_has)
{
    shell_ok("ssksim report " RELEASE_0_1 " --campaign 1 --out o");
    const char *page = read_file("o/report.html");
    ck_contains(page, "What became of the packets");
    ck_contains(page, "Lines join the ends of flows");
    ck_that(!strstr(page, "aria-label=\"Timeline") && !strstr(page, "Where the airtime") &&
            !strstr(page, "nan"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, two_links_show_in_the_delays_and_in_one_timeline);
    tcase_add_loop_test(tests, the_pictures_hold_what_the_frame_format_gives, 0,
                        file_exists(BUILD_DIR "/ssksim-ns3") ? 2 : 1);
    tcase_add_test(tests, equal_rows_have_no_best_and_no_worst);
    tcase_add_test(tests, collisions_show_in_every_picture);
    tcase_add_test(tests, the_methods_state_only_what_all_rows_share);
    tcase_add_loop_test(tests, the_methods_state_what_the_run_used, 0, SSK_COUNT(statements));
    tcase_add_test(tests, the_curve_of_delays_ends_where_its_bins_do);
    tcase_add_test(tests, a_broadcasts_pictures_are_well_formed_xml_for_any_name);
    tcase_add_loop_test(tests, a_large_campaigns_page_stays_small, 0, SSK_COUNT(large));
    tcase_add_test(tests, a_campaign_of_release_0_2_keeps_its_methods);
    tcase_add_test(tests, a_chart_gives_both_ends_of_an_interval);
    tcase_add_test(tests, an_automatic_warm_up_is_shaded_and_stated);
    tcase_add_test(tests, under_redrawn_layouts_the_map_is_the_first_runs);
    tcase_add_test(tests, lost_acknowledgements_are_told);
    tcase_add_test(tests, a_store_of_release_0_1_gives_what_it_has);
}
