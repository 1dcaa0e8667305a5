/* Modes and their choice, and the answer of `pilots`. */
#include "app/runs.h"

#include <string.h>

#define SLOW "{name: slow, code: conv, pilots: 4}"
#define MEDIUM "{name: medium, scheme: sm, code: conv, code_rate: 3/4}"
#define FAST "{name: fast, scheme: sm, order: 16, pilots: 2}"
#define ONE_LINK "nodes: [{name: a}, {name: b}]\nflows: [{from: a, to: b, traffic: saturated}]\n"
#define SCENARIOS SOURCE_DIR "/scenarios/"

START_TEST(adaptation_comes_near_the_best_fixed_mode_at_every_snr)
{
    static const char *const macs[] = {"{type: csma, slot: 20us}", "{type: aloha, slot: 100us}",
                                       "{type: tdma, slot: 1.5ms}"};
    write_file(
        "s.yaml",
        text_of("duration: 3s\nmac: %s\nradio: {modes: [" SLOW ", " MEDIUM ", " FAST "]}\n"
                "channel: {path_loss: {model: fixed, snr: %d}, fading: {doppler: none}}\n" ONE_LINK
                "cases: [{name: ideal, radio.adaptation: ideal}, {name: minstrel, "
                "radio.adaptation: minstrel},\n"
                "  {name: slow, radio.adaptation: none}, {name: medium, radio.modes: [" MEDIUM
                "]}, {name: fast, radio.modes: [" FAST "]}]\n",
                macs[_i % 3], 5 * (_i / 3)));
    const table rows = csv("ssksim run s.yaml --format csv");
    double best = 0;
    for (size_t row = 2; row < rows.rows; row++) {
        best = fmax(best, table_number(&rows, row, "goodput_bps"));
    }
    ck_that(rows.rows == 5 && (best > 0 || _i < 3));
    ck_that(table_number(&rows, 0, "goodput_bps") >= 0.98 * best);
    ck_that(table_number(&rows, 1, "goodput_bps") >= 0.85 * best);
}
END_TEST

/* Fades last for tens of milliseconds here, so a retry meets the channel that has just failed. */
START_TEST(adaptation_comes_near_the_best_fixed_mode_in_slow_fading)
{
    write_file("s.yaml", text_of("duration: 5s\nradio: {modes: [" SLOW ", " MEDIUM ", " FAST "]}\n"
                                 "channel: {path_loss: {model: fixed, snr: %d}}\n" ONE_LINK
                                 "cases: [{name: minstrel, radio.adaptation: minstrel}, {name: "
                                 "slow, radio.adaptation: none},\n"
                                 "  {name: medium, radio.modes: [" MEDIUM
                                 "]}, {name: fast, radio.modes: [" FAST "]}, {name: ideal}]\n",
                                 10 * _i));
    const table rows = csv("ssksim run s.yaml --format csv");
    for (size_t fixed = 1; fixed < 4; fixed++) {
        ck_that(table_number(&rows, 0, "goodput_bps") >
                0.85 * table_number(&rows, fixed, "goodput_bps"));
        ck_that(table_number(&rows, 4, "goodput_bps") >
                0.95 * table_number(&rows, fixed, "goodput_bps"));
    }
}
END_TEST

START_TEST(near_and_far_adaptation_beats_every_fixed_mode)
{
    const table rows =
        csv("ssksim run " SCENARIOS "near-far.yaml --set replications=1 --out o --format csv");
    for (size_t fixed = 2; fixed < 5; fixed++) {
        ck_that(table_number(&rows, 0, "goodput_bps") >
                1.4 * table_number(&rows, fixed, "goodput_bps"));
        ck_that(table_number(&rows, 1, "goodput_bps") >
                1.3 * table_number(&rows, fixed, "goodput_bps"));
    }
    const table modes = table_read("o/modes.csv");
    double frames = 0;
    for (size_t row = 0; row < 4; row++) {
        ck_that(table_is(&modes, row, "case", "ideal") &&
                table_is(&modes, row, "mode", row < 2 ? "fast" : "slow"));
        frames += table_number(&modes, row, "frames");
    }
    ck_that(frames == table_number(&rows, 0, "frames"));
    ck_contains(read_file("o/report.html"), "<td>hub</td><td>far1</td><td>slow</td>");
    const char *first = read_file("o/modes.csv");
    shell_ok("rm o/modes.csv; ssksim report o; ssksim run o/scenario.yaml --out again");
    ck_that(strcmp(read_file("o/modes.csv"), first) == 0 &&
            strcmp(read_file("again/modes.csv"), first) == 0);

    /* A later campaign without modes leaves no stale file. */
    write_file("plain.yaml", "duration: 10ms\n" ONE_LINK);
    shell_ok("ssksim run plain.yaml --out o");
    ck_that(!file_exists("o/modes.csv"));
}
END_TEST

static size_t count_frames(const table *trace, const char *from, const char *kind, const char *mode)
{
    size_t count = 0;
    for (size_t row = 0; row < trace->rows; row++) {
        count += table_is(trace, row, "from", from) && table_is(trace, row, "kind", kind) &&
                 table_is(trace, row, "mode", mode);
    }
    return count;
}

START_TEST(acknowledgements_go_by_name_and_broadcasts_take_the_first_mode)
{
    write_file("s.yaml",
               "duration: 100ms\ntrace: true\nchannel: {path_loss: {model: fixed, snr: 60}}\n"
               "radio: {adaptation: ideal, modes: [" SLOW ", " FAST "]}\n"
               "nodes: [{name: a}, {name: b, radio: {modes: [" MEDIUM ", {name: fast, nt: 8}]}},\n"
               "  {name: c, radio: {modes: [" MEDIUM ", " SLOW "]}}, {name: d}]\n"
               "flows: [{from: a, to: b, rate: 200/s}, {from: a, to: c, rate: 200/s}, {from: d, "
               "to: broadcast, rate: 200/s}]\n");
    const table trace = csv("ssksim run s.yaml --out o >/dev/null; cat o/traces/*.csv");
    ck_that(count_frames(&trace, "a", "data", "fast") > 20 &&
            count_frames(&trace, "a", "data", "slow") == 0);
    ck_that(count_frames(&trace, "b", "ack", "fast") > 8 &&
            count_frames(&trace, "b", "ack", "medium") == 0);
    ck_that(count_frames(&trace, "c", "ack", "medium") > 8 &&
            count_frames(&trace, "c", "ack", "slow") == 0);
    ck_that(count_frames(&trace, "d", "data", "slow") > 20 &&
            count_frames(&trace, "d", "data", "fast") == 0);
}
END_TEST

START_TEST(both_kinds_follow_a_node_that_walks_away)
{
    write_file("s.yaml", text_of("duration: 4s\ntrace: true\nradio: {adaptation: %s, modes: [" SLOW
                                 ", " FAST "]}\n"
                                 "nodes: [{name: a}, {name: b, position: [5, 0], mobility: {model: "
                                 "velocity, velocity: [0, 25]}}]\n"
                                 "flows: [{from: a, to: b, traffic: saturated}]\n",
                                 _i ? "minstrel" : "ideal"));
    shell_ok("ssksim run s.yaml --out o");
    const table early = csv("awk -F, 'NR == 1 || ($1 > 0.1 && $1 < 0.6)' o/traces/*.csv");
    const table late = csv("awk -F, 'NR == 1 || $1 > 3.3' o/traces/*.csv");
    ck_that(count_frames(&early, "a", "data", "fast") >
            20 * count_frames(&early, "a", "data", "slow"));
    /* At most a tenth of the frames probe. */
    ck_that(count_frames(&late, "a", "data", "slow") >=
            9 * count_frames(&late, "a", "data", "fast"));
    ck_that(count_frames(&late, "a", "data", "slow") > 300);
}
END_TEST

/* The van stands 10 m away for 10 s, and is 100 m away 9 s later. Few frames show that. */
START_TEST(minstrel_keeps_up_with_a_van_that_drives_away)
{
    write_file("van.dat", "0 0 10 0\n0 10 10 0\n0 19 100 0\n0 30 100 0\n");
    write_file("s.yaml",
               "duration: 20s\nwarmup: 10s\nreplications: 3\n"
               "radio: {modes: [" SLOW ", " MEDIUM ", " FAST "]}\n"
               "nodes: [{name: hub}, {name: van, mobility: {model: cooja, file: van.dat}}]\n"
               "flows: [{from: hub, to: van, traffic: periodic, rate: 20/s, size: 512B}]\n"
               "sweep: {radio.adaptation: [minstrel, ideal]}\n");
    const table rows = csv("ssksim run s.yaml --set mac.retries=%d --format csv", _i);
    ck_that(table_number(&rows, 1, "delivery_ratio") > 0.8);
    ck_that(table_number(&rows, 0, "delivery_ratio") >
            0.9 * table_number(&rows, 1, "delivery_ratio"));
}
END_TEST

/* A thousand frames succeed in the fast mode. Then the link is silent, and its far end leaves. An
 * average over frames would hold on to the fast mode through all 40 of the later packets. */
START_TEST(minstrel_forgets_by_time_and_retries_down_its_chain)
{
    write_file("b.dat", "0 0 3 0\n0 1 3 0\n0 9 70 0\n0 20 70 0\n");
    write_file("s.yaml",
               "duration: 14s\ntrace: true\nchannel: {fading: {doppler: none}}\n"
               "radio: {adaptation: minstrel, modes: [" SLOW ", " MEDIUM ", " FAST "]}\n"
               "nodes: [{name: a}, {name: b, mobility: {model: cooja, file: b.dat}}]\n"
               "flows: [{from: a, to: b, traffic: saturated, stop: 1s},\n"
               "  {from: a, to: b, traffic: periodic, rate: 10/s, phase: 0s, start: 10s}]\n");
    shell_ok("ssksim run s.yaml --out o");
    const table first = csv("awk -F, 'NR == 1 || ($1 >= 10 && $1 < 10.1)' o/traces/*.csv");
    ck_that(count_frames(&first, "a", "data", "fast") == 2 &&
            count_frames(&first, "a", "data", "medium") == 1);
    /* Of the last 20 packets, only the probes take the fast mode. */
    const table last = csv("awk -F, 'NR == 1 || $1 >= 12' o/traces/*.csv");
    ck_that(count_frames(&last, "a", "data", "fast") <= 4);
}
END_TEST

/* The direct link works only in the slow mode, which takes longer than two fast hops. */
START_TEST(routes_and_slots_respect_the_modes)
{
    write_file("losses.csv", "from,to,loss\na,b,60\nb,c,60\na,c,93\n");
    write_file("s.yaml",
               "duration: 1s\nrouting: shortest-path\nchannel: {path_loss: {model: table, file: "
               "losses.csv}}\n"
               "radio: {adaptation: ideal, modes: [" SLOW ", " FAST "]}\n"
               "nodes: [{name: a}, {name: b}, {name: c}]\nflows: [{from: a, to: c, rate: 50/s}]\n");
    const table relayed = csv("ssksim run s.yaml --out o >/dev/null; cat o/modes.csv");
    ck_that(relayed.rows == 2 && table_is(&relayed, 0, "to", "b") &&
            table_is(&relayed, 1, "mode", "fast"));
    const table slotted =
        csv("ssksim run s.yaml --set mac.type=tdma --out o >/dev/null; cat o/modes.csv");
    ck_that(slotted.rows == 1 && table_is(&slotted, 0, "to", "c") &&
            table_is(&slotted, 0, "mode", "slow"));
    expect_failure(2, "cannot hold the longest frame",
                   "ssksim run s.yaml --set 'mac={type: tdma, slot: 500us}'");
}
END_TEST

START_TEST(bad_modes_are_refused_by_their_cause)
{
    static const char *const cases[][2] = {
        {"modes: [{nt: 8}]", "radio.modes.0.name: this key is required"},
        {"modes: [{name: a}, {name: a}]", "two modes are named \"a\""},
        {"modes: [{name: a}, {name: b, nr: 4}]", "radio.modes.1.nr: unknown key"},
        {"modes: [{name: a, scheme: qsm, order: 2}]", "radio.modes.0: qsm cannot use"},
        {"modes: []", "at least one entry"},
        {"modes: [{name: a-name-that-is-longer-than-31-bytes}]", "1 to 31 bytes"},
        {"fidelity: miesm, modes: [{name: a, code: conv}, {name: b, code: ldpc, code_iterations: "
         "5}]",
         "code_iterations of 20 only"},
        {"power: {base: 3dBm}", "radio.power.base: wrong unit"},
        {"power: {amplifier_efficiency: 0}", "radio.power.amplifier_efficiency"},
    };
    for (size_t i = 0; i < SSK_COUNT(cases); i++) {
        write_file("s.yaml", text_of("duration: 1s\nradio: {%s}\n" ONE_LINK, cases[i][0]));
        expect_failure(2, cases[i][1], "ssksim run s.yaml");
    }
    write_file("s.yaml",
               "duration: 1s\nmac: {retries: 0}\nradio: {adaptation: minstrel, modes: [" SLOW
               ", {name: b, scheme: qam, nt: 8}]}\n" ONE_LINK);
    const char *notes = shell("ssksim check s.yaml").err;
    ck_contains(notes, "minstrel learns from acknowledgements");
    ck_contains(notes, "radio.modes.1.nt");
}
END_TEST

static size_t marked_row(const table *rows, const char *column)
{
    size_t marked = SIZE_MAX;
    for (size_t row = 0; row < rows->rows; row++) {
        if (table_is(rows, row, column, "1")) {
            ck_that(marked == SIZE_MAX);
            marked = row;
        }
    }
    return marked;
}

START_TEST(the_recommendation_does_not_hang_on_the_seed)
{
    const shell_result run =
        shell("ssksim pilots " SCENARIOS
              "sensor-star.yaml --set channel.fading.doppler=none --seed %d --format csv",
              _i);
    const table rows = table_parse(run.out);
    const size_t recommended = marked_row(&rows, "recommended");
    const double best = table_number(&rows, marked_row(&rows, "best"), "goodput_bps");
    ck_that(table_is(&rows, recommended, "radio.pilots", "2"));
    ck_that(table_number(&rows, recommended, "goodput_bps") >= 0.99 * best);
    ck_that(table_number(&rows, recommended - 1, "goodput_bps") < 0.99 * best);
    ck_contains(run.err, "Np from 2 to");
    ck_contains(run.err, "--objective delay");
}
END_TEST

/* At this SNR a pilot more or less changes the fate of some of a run's 50 frames, so the intervals
 * are far wider than the tolerance. */
START_TEST(replications_are_added_while_in_doubt_and_within_the_budget)
{
    write_file("s.yaml", "duration: 30ms\nreplications: 3\nchannel: {path_loss: {model: fixed, "
                         "snr: 14}}\n" ONE_LINK);
    const shell_result doubtful =
        shell("ssksim pilots s.yaml --pilots 3,4,5 --budget 5 --format csv");
    const table rows = table_parse(doubtful.out);
    ck_that(table_number(&rows, 0, "replications") == 5 &&
            table_number(&rows, 2, "replications") == 5);
    ck_contains(doubtful.err, "After 5 replications");
    const table clear =
        csv("ssksim pilots s.yaml --pilots 3,400 --set channel.path_loss.snr=25 --format csv");
    ck_that(table_number(&clear, 0, "replications") == 3);
}
END_TEST

START_TEST(a_link_of_its_own_gets_pilots_of_its_own)
{
    write_file(
        "s.yaml",
        "duration: 1s\nreplications: 24\nradio: {nt: 16, block_symbols: 64}\n"
        "nodes: [{name: hub}, {name: near, position: [8, 0]}, {name: far, position: [42, 0]}]\n"
        "flows: [{from: hub, to: near, traffic: saturated}, {from: hub, to: far, traffic: "
        "saturated}]\n");
    const shell_result run = shell("ssksim pilots s.yaml --per-link --out o --format csv");
    const table rows = table_parse(run.out);
    const size_t last = rows.rows - 1;
    ck_that(table_is(&rows, last, "radio.pilots", "per-link"));
    const double gain = table_number(&rows, last, "goodput_bps") /
                            table_number(&rows, marked_row(&rows, "best"), "goodput_bps") -
                        1;
    ck_near(table_number(&rows, last, "gain"), gain, 1e-8);
    ck_that(gain > table_number(&rows, last, "gain_ci95"));
    const table modes = csv("grep -e ^radio -e ^per-link o/modes.csv");
    ck_that(modes.rows == 2 && table_is(&modes, 0, "mode", "np1") &&
            !table_is(&modes, 1, "mode", "np1"));
}
END_TEST

START_TEST(with_modes_every_mode_gets_the_candidate)
{
    write_file("s.yaml", "duration: 50ms\nreplications: 2\nchannel: {path_loss: {model: fixed, "
                         "snr: 60}}\nmac: {retries: 0}\n"
                         "radio: {adaptation: ideal, modes: [" SLOW ", " FAST "]}\n" ONE_LINK);
    const shell_result run =
        shell("ssksim pilots s.yaml --pilots 1,7 --objective consumed-energy --format csv");
    const table rows = table_parse(run.out);
    ck_contains(run.err, "replaces the pilots of every mode");
    ck_near(table_number(&rows, 1, "pilot_airtime_share"), 28.0 / (28 + 182), 1e-9);
    ck_that(marked_row(&rows, "recommended") == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, adaptation_comes_near_the_best_fixed_mode_at_every_snr, 24, 11);
    tcase_add_loop_test(tests, adaptation_comes_near_the_best_fixed_mode_in_slow_fading, 1, 4);
    tcase_add_test(tests, near_and_far_adaptation_beats_every_fixed_mode);
    tcase_add_test(tests, acknowledgements_go_by_name_and_broadcasts_take_the_first_mode);
    tcase_add_loop_test(tests, both_kinds_follow_a_node_that_walks_away, 0, 2);
    tcase_add_loop_test(tests, minstrel_keeps_up_with_a_van_that_drives_away, 1, 4);
    tcase_add_test(tests, minstrel_forgets_by_time_and_retries_down_its_chain);
    tcase_add_test(tests, routes_and_slots_respect_the_modes);
    tcase_add_test(tests, bad_modes_are_refused_by_their_cause);
    add_long_loop(tests, the_recommendation_does_not_hang_on_the_seed, 4, 4);
    tcase_add_test(tests, replications_are_added_while_in_doubt_and_within_the_budget);
    tcase_add_test(tests, a_link_of_its_own_gets_pilots_of_its_own);
    tcase_add_test(tests, with_modes_every_mode_gets_the_candidate);
}
