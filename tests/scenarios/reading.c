#include "scenarios/studies.h"

#include <ssk/scenarios/keys.h>

#include <ssk/core/quantity.h>
#include <ssk/core/units.h>
#include <ssk/models/radio_queries.h>

#include <sys/resource.h>

START_TEST(the_defaults_are_the_librarys)
{
    const loaded parsed = load(SMALLEST);
    const ssk_network *network = &parsed.scenario->network;
    const ssk_radio_config *radio = network->radios;
    const ssk_radio_config expected = ssk_radio_defaults();
    const ssk_mac_config mac = ssk_mac_defaults();
    ck_that(ssk_format_equal(&radio->format, &expected.format) && radio->format.nt == 4 &&
            radio->format.pilots == 3);
    ck_that(radio->format.block_symbols == 256 && radio->nr == 2 && radio->symbol_rate_hz == 1e6 &&
            radio->frequency_hz == 2.4e9);
    ck_that(radio->noise_figure_db == 7 && ssk_radio_equal(radio, &expected) &&
            radio->sense_snr_db == 0 && radio->capture);
    ck_that(network->mac.type == SSK_MAC_CSMA && network->mac.retries == mac.retries &&
            network->mac.turnaround_ns == 10000);
    ck_that(network->mac.header_bytes == 8 && network->mac.ack_bytes == 4 &&
            network->mac.backoff_max == 1024 && network->mac.queue == 64);
    ck_that(network->path_loss.exponent == 3 && network->doppler_hz == SSK_DOPPLER_FROM_SPEED);
    ck_near(network->path_loss.reference_loss_db, 40.052, 1e-3);
    ck_near(network->ambient_speed, ssk_network_defaults().ambient_speed, 1e-12);
    ck_that(network->floor_snr_db == ssk_network_defaults().floor_snr_db &&
            network->flows->traffic.stop_ns == SSK_NEVER_NS);
    unload(parsed);
}
END_TEST

static const char *const spellings[][2] = {
    {"radio: {frequency: 5800000000}", "radio: {frequency: 5.8e9}"},
    {"radio: {frequency: 5800000000}", "radio: {frequency: 5.8 GHz}"},
    {"radio: {symbol_rate: 250000}", "radio: {symbol_rate: 250_000}"},
    {"radio: {symbol_rate: 250000}", "radio: {symbol_rate: \"250\u00a0khz\"}"},
    {"radio: {pilot_ratio: 0.0001}", "radio: {pilot_ratio: 1e-4}"},
    {"radio: {pilot_ratio: 10}", "radio: {pilot_ratio: 10dB}"},
    {"radio: {tx_power: 20}", "radio: {tx_power: 100mW}"},
    {"radio: {tx_power: -3}", "radio: {tx_power: \u22123 dBm}"},
    {"radio: {scheme: tosd, capture: false}", "radio: {scheme: TOSD-SSK, capture: No}"},
    {"warmup: 0.01", "warmup: 10 ms"},
    {"mac: {turnaround: 0.000005}", "mac: {turnaround: 5us}"},
    {"mac: {turnaround: 0.000005}", "mac: {turnaround: 5\u00b5s}"},
    {"mac: {header: 1500}", "mac: {header: 1.5kB}"},
    {"mac: {type: slotted-aloha}", "mac: Slotted_ALOHA"},
    {"channel: {fading: {model: rician, rice_k: 2}}",
     "x-k: &k {model: Rayleigh, rice_k: 2}\nchannel: {fading: {<<: *k, model: Rician}}"},
    {"radio: {nt: 8, nr: 8}", "---\nradio: {nt: &n 8, nr: *n}"},
};

START_TEST(every_spelling_gives_the_clean_scenario)
{
    const char *clean = digest_of(load(text_of("%s\n" SMALLEST, spellings[_i][0])));
    ck_assert_str_eq(digest_of(load(text_of("%s\n" SMALLEST, spellings[_i][1]))), clean);
    ck_assert_str_ne(digest_of(load(SMALLEST)), clean);
}
END_TEST

START_TEST(numbers_round_as_the_c_library_does)
{
    ssk_stream stream = ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0});
    size_t wrong = 0;
    for (int i = 0; i < 100000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*fe%d", i % 19, 20 * ssk_stream_uniform(&stream) - 10,
                 i % 71 - 35);
        double value = 0;
        wrong += !ssk_number_scan(text, '.', &value) || value != strtod(text, NULL);
    }
    ck_that(wrong == 0);
}
END_TEST

START_TEST(json_and_odd_names_are_read)
{
    const loaded parsed = load(
        "{\n\t\"duration\":1,\n\t\"nodes\":[{\"name\":\"no\"},{\"name\":1},{\"name\":"
        "\"\u4f20\u611f\u5668\",\"count\":2}],\n"
        "\t\"flows\":[{\"from\":\"\u4f20\u611f\u5668\",\"to\":\"1\"},{\"from\":1,\"to\":\"no\"}]}");
    const ssk_network *network = &parsed.scenario->network;
    ck_assert_str_eq(network->nodes[3].name, "\u4f20\u611f\u56681");
    ck_that(network->flow_count == 3 && network->flows[1].from == 3 && network->flows[1].to == 1 &&
            network->flows[2].to == 0);
    ck_assert_str_eq(
        digest_of(load(
            "duration: 1\nnodes: [{name: no}, {name: 1}, {name: \u4f20\u611f\u5668, count: 2}]\n"
            "flows: [{from: \u4f20\u611f\u5668, to: 1}, {from: 1, to: no}]")),
        digest_of(parsed));
}
END_TEST

START_TEST(every_encoding_gives_the_clean_scenario)
{
    const char *text = "duration: 50\u00b5s\nnodes: [{name: caf\u00e9}, {name: \u20ac}]\nflows: "
                       "[{from: caf\u00e9, to: \u20ac}]\n";
    const char *const encodings[] = {"UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32BE"};
    ck_assert_str_eq(digest_of(load_file(recoded("s.yaml", text, encodings[_i], _i > 0))),
                     digest_of(load(text)));
}
END_TEST

START_TEST(a_message_lists_every_known_key)
{
    const char *faults = faults_of(SMALLEST "radio: {qqqqqq: 1}");
    for (const ssk_setting *key = ssk_radio_settings; key->name; key++) {
        ck_contains(faults, text_of(key[1].name ? " %s," : " %s\n", key->name));
    }
}
END_TEST

START_TEST(too_many_pilot_choices_name_their_key)
{
    /* Each mode keeps its own 3 pilots, and gets 1, 2, 4, 8 and 16. */
    const char *modes = shell_ok("seq -s, -f '{name: m%%g, pilots: 3}' 12");
    ck_contains(
        faults_of(text_of(SMALLEST "pilots_per_link: 16\nradio: {modes: [%s]}", modes)),
        "s.yaml:4:1: pilots_per_link: up to 16 pilots for each of 12 modes make 72 choices");
}
END_TEST

static const char *const refusals[][2] = {
    {"radio:\n  nt: 4\n  pilot: 3\n" SMALLEST,
     "s.yaml:3:3: radio.pilot: unknown key; did you mean \"pilots\"?"},
    {"pilots: 3\n" SMALLEST, "did you mean \"radio.pilots\"?"},
    {"seed: 1\nseed: 2\n" SMALLEST, "s.yaml:2:1: seed: duplicate key; the first is on line 1"},
    {"seed: 1\nseed:\n" SMALLEST, "seed: duplicate key"},
    {"radio:\n\tnt: 4\n" SMALLEST, "s.yaml:2:1: a tab is used for indentation"},
    {"warmup: 5m\n" SMALLEST, "warmup: wrong unit \"m\""},
    {"radio: {tx_power: 3dB}\n" SMALLEST, "wrong unit \"dB\""},
    {"radio: {symbol_rate: 1mHz}\n" SMALLEST, "ambiguous unit"},
    {"mac: {header: 8b}\n" SMALLEST, "ambiguous unit"},
    {"warmup: 0,5\n" SMALLEST, "has a comma"},
    {"radio: {pilot_ratio: 1,5}\n" SMALLEST, "a comma ends the value"},
    {"duration: 1\nnodes: [{name: a, position: [1,5, 2]}]\n", "decimal mark"},
    {SMALLEST "---\n" SMALLEST, "s.yaml:4:1: a second document"},
    {"duration: 1\nnodes: [{name: sink}, {name: b}]\nflows: [{from: b, to: snik}]",
     "flows.0.to: unknown node \"snik\"; did you mean \"sink\"?"},
    {"channel: {path_loss: {model: fixed, snr: 3, em_n0: 6}}\n" SMALLEST,
     "give snr or em_n0, not both"},
    {"channel: {path_loss: fixed}\n" SMALLEST, "this key or em_n0 is required for fixed"},
    {"radio: {nt: 3}\n" SMALLEST, "radio.nt: must be a power of two from 2 to 1024, not 3"},
    {"radio: {nr: 257}\n" SMALLEST, "from 1 to 256"},
    {"radio: {pilots: 0}\n" SMALLEST, "or perfect"},
    {"radio: {pilots: [1, 2]}\n" SMALLEST, "under `sweep`"},
    {"radio: {noise_figure: .nan}\n" SMALLEST, "finite number"},
    {"radio: {scheme: tosd, pulse: half-sine}\n" SMALLEST,
     "radio.pulse: TOSD-SSK on 4 antennas needs"},
    {"warmup: 1s\n" SMALLEST, "shorter than the duration"},
    {"version: 2\n" SMALLEST, "version: must be"},
    {TWO_NODES, "duration: this key is required"},
    {"", "the file is empty"},
    {"duration: 1\nnodes: [{name: a, count: 2}, {name: a1}]\nflows: [{from: a0, to: a1}]",
     "\"a1\" is given twice"},
    {"duration: 1\nnodes: [{name: a}, {name: b, radio: {frequency: 1GHz}}]\nflows: [{from: a, to: "
     "b}]",
     "share one frequency"},
    {"duration: 1\nnodes: [{name: a}, {name: b}]\nflows: [{from: a, to: a}]",
     "cannot send to itself"},
    {"duration: 1\nnodes: [{name: a}, {name: b}]\nflows: [{from: a, to: b, start: 2, stop: 1}]",
     "stop after it starts"},
    {"duration: 1\nnodes: [{name: a, file: gone.csv}]\nflows: [{from: a0, to: a1}]",
     "nodes.0.file: gone.csv: cannot open"},
    {SMALLEST "sweep: {radio.pilot: [1]}", "sweep.radio.pilot: unknown key"},
    {SMALLEST "sweep:\n  radio.order: [2,\n    5]", "s.yaml:6:5: radio.order: must be"},
    {SMALLEST "sweep: {seed: 0..30..2}", "is not a range; write FIRST..LAST by STEP"},
    {SMALLEST "sweep: {seed: 1...5}", "is not a range"},
    {SMALLEST "sweep: {seed: '1..5:2'}", "is not a range"},
    {SMALLEST "sweep: {seed: 5..1}", "never reaches its end"},
    {SMALLEST "sweep: {seed: 1..5 by}", "expected a finite number"},
    {SMALLEST "sweep: {flows.1.rate: [1]}", "no entry with the name or index \"1\""},
    {SMALLEST "sweep: {seed: [1]}\ncases: [{name: x, seed: 2}]", "a key that is swept"},
    {SMALLEST "cases: [{seed: 2}]", "needs a name"},
    {"x-a: &a [*a]\n" SMALLEST, "no finished anchor"},
    {"name: !!python/object:x y\n" SMALLEST, "tag is not understood"},
};

START_TEST(bad_input_names_its_place_and_cause)
{
    ck_contains(faults_of(refusals[_i][0]), refusals[_i][1]);
}
END_TEST

START_TEST(all_faults_are_listed_at_once)
{
    const char *faults = faults_of("duration: x\nradio: {nr: 0, colour: red}\nnodes: [{name: a}, "
                                   "{name: b}]\nflows: [{from: c, to: b, size: 0}]");
    const char *const keys[] = {"1:1: duration", "2:9: radio.nr", "2:16: radio.colour",
                                "4:10: flows.0.from", "4:26: flows.0.size"};
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        ck_contains(faults, keys[i]);
    }
}
END_TEST

static const char *bomb(void)
{
    const char *text = "x-0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
    for (int i = 1; i < 20; i++) {
        text = text_of("%sx-%d: &a%d [*a%d, *a%d, *a%d, *a%d]\n", text, i, i, i - 1, i - 1, i - 1,
                       i - 1);
    }
    return text;
}

START_TEST(limits_refuse_before_memory_is_taken)
{
    char *nested = memset(test_keep(calloc(1000001, 1)), '[', 1000000);
    const char *const cases[][2] = {
        {nested, "limit of 32 levels"},
        {bomb(), "limit of 2000000 values"},
        {"duration: 1\nnodes: [{name: a, count: 900000}, {name: b, count: 900000}]\n",
         "limit of 1000000"},
        {"duration: 1\nnodes: [{name: a, count: 1e12}]\n", "from 1 to 1000000"},
        {"duration: 1\nnodes: [{name: a}, {name: b}]\nflows: [{from: a, to: b, size: 1e10}]",
         "flows.0.size: must be"},
        {"duration: 1\nnodes: [{name: a}, {name: b}]\nflows: [{from: a, to: b, rate: 1e12}]",
         "flows.0.rate: must be"},
        {SMALLEST "sweep: {seed: '1:1000', radio.pilots: '1:1000'}", "limit of 100000"},
        {SMALLEST "replications: 1000\nsweep: {seed: '1:2000'}", "limit of 1000000"},
    };
    ck_contains(faults_of(cases[_i][0]), cases[_i][1]);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    ck_that(usage.ru_maxrss < 256L * 1024);
}
END_TEST

START_TEST(a_sweep_crosses_its_keys_and_the_cases)
{
    const loaded parsed =
        load("duration: 1\nnodes: [{name: a, radio: &r {nr: 4}}, {name: b, radio: "
             "*r}]\nflows: [{name: up, from: a, to: b}]\n"
             "sweep:\n  nodes.b.radio.nr: 1:3\n  flows.up.rate: [1/ms, 5]\n"
             "cases: [{name: SSK}, {name: QAM, radio: {scheme: qam, order: 16}}]");
    const char *unit = NULL;
    ck_that(ssk_study_points(parsed.study) == 12 && ssk_study_axes(parsed.study) == 3);
    ck_assert_str_eq(ssk_study_axis(parsed.study, 2, &unit), "flows.up.rate");
    ck_assert_str_eq(text_of("%s %s %s", ssk_study_value(parsed.study, 8, 0),
                             ssk_study_value(parsed.study, 8, 1),
                             ssk_study_value(parsed.study, 8, 2)),
                     "QAM 2 1000");
    ssk_scenario *point = NULL;
    ck_ok(ssk_study_scenario(parsed.study, 8, NULL, 0, &point, &test_error));
    const ssk_network *network = &point->network;
    ck_that(network->radios[network->nodes[0].radio].nr == 4 &&
            network->radios[network->nodes[1].radio].nr == 2);
    ck_that(network->radios->format.order == 16 && network->flows->traffic.rate_hz == 1000);
    ssk_scenario_destroy(point);
    ck_ok(ssk_study_scenario(parsed.study, 8, &(ssk_override){"*.radio.nr", "7", "test"}, 1, &point,
                             &test_error));
    ck_that(point->network.radio_count == 1 && point->network.radios->nr == 7);
    ssk_scenario_destroy(point);
    unload(parsed);
}
END_TEST

/* A range, and its values in the base unit. */
static const char *const ranges[][2] = {
    {"radio.pilots: 1..3", "1 2 3"},
    {"radio.pilots: 1..6 by 2", "1 3 5"},
    {"radio.pilots: 1 .. 5by2", "1 3 5"},
    {"radio.pilots: 1:2:5", "1 3 5"},
    {"radio.tx_power: 3dBm..-3dBm by -3dB", "3 0 -3"},
    {"warmup: 0..0.3 by 0.1", "0 0.1 0.2 0.3"},
    {"flows.0.size: 8bytes..24 bytes by 8 bytes", "8 16 24"},
};

START_TEST(a_range_lists_its_values)
{
    const loaded parsed = load(text_of(SMALLEST "sweep:\n  %s\n", ranges[_i][0]));
    const char *values = ssk_study_value(parsed.study, 0, 0);
    for (size_t i = 1; i < ssk_study_points(parsed.study); i++) {
        values = text_of("%s %s", values, ssk_study_value(parsed.study, i, 0));
    }
    ck_assert_str_eq(values, ranges[_i][1]);
    unload(parsed);
}
END_TEST

START_TEST(layouts_place_their_groups)
{
    const loaded parsed =
        load("duration: 1\nflows: [{from: r, to: l}]\nnodes:\n"
             "- {name: r, count: 4, position: [1, 2], layout: {type: ring, radius: 10}}\n"
             "- {name: l, count: 4, layout: {type: line, spacing: 1km}}\n"
             "- {name: g, count: 9, layout: {type: grid, spacing: 5}}\n"
             "- {name: d, count: 4000, layout: {type: random, radius: 2}}\n");
    const ssk_node *nodes = parsed.scenario->network.nodes;
    ck_that(nodes[1].position.x == 1 && nodes[1].position.y == 12 && nodes[7].position.x == 3000);
    ck_that(nodes[13].position.x == 10 && nodes[13].position.y == 5 &&
            parsed.scenario->network.flows[3].to == 7);
    double inner = 0;
    for (size_t i = 17; i < 4017; i++) {
        inner += hypot(nodes[i].position.x, nodes[i].position.y) < 1;
    }
    ck_share(inner / 4000, 0.25, 4000);
    unload(parsed);
}
END_TEST

START_TEST(single_keys_can_be_set_from_text)
{
    ssk_network network = ssk_network_defaults();
    ssk_radio_config radio = ssk_radio_defaults();
    ck_ok(ssk_scenario_set(&network, &radio, "mac.backoff.min", "32", &test_error));
    ck_ok(ssk_scenario_set(&network, &radio, "channel.path_loss.em_n0", "13 dB", &test_error));
    ck_that(network.mac.backoff_min == 32);
    ck_near(network.path_loss.snr_db, 9.9897, 1e-4);
    ck_refused(ssk_scenario_set(&network, &radio, "radio.pilot", "1", &test_error), "did you mean");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_defaults_are_the_librarys);
    tcase_add_loop_test(tests, every_spelling_gives_the_clean_scenario, 0, SSK_COUNT(spellings));
    tcase_add_test(tests, numbers_round_as_the_c_library_does);
    tcase_add_test(tests, json_and_odd_names_are_read);
    tcase_add_loop_test(tests, every_encoding_gives_the_clean_scenario, 0, 5);
    tcase_add_test(tests, a_message_lists_every_known_key);
    tcase_add_test(tests, too_many_pilot_choices_name_their_key);
    tcase_add_loop_test(tests, bad_input_names_its_place_and_cause, 0, SSK_COUNT(refusals));
    tcase_add_test(tests, all_faults_are_listed_at_once);
    tcase_add_loop_test(tests, limits_refuse_before_memory_is_taken, 0, 8);
    tcase_add_test(tests, a_sweep_crosses_its_keys_and_the_cases);
    tcase_add_loop_test(tests, a_range_lists_its_values, 0, SSK_COUNT(ranges));
    tcase_add_test(tests, layouts_place_their_groups);
    tcase_add_test(tests, single_keys_can_be_set_from_text);
}
