/* Which of a study's keys get the note "not used". Whether such a note is true of the simulator is
 * the matter of key_effects.c. */
#include "scenarios/studies.h"

#include <glob.h>
#include <stdio.h>

#define FLOW_WITH(keys)                                                                            \
    "duration: 1s\nnodes: [{name: a}, {name: b, position: [10, 0]}]\n"                             \
    "flows: [{from: a, to: b, " keys "}]\n"

#define BLIND_TO_FREQUENCY "channel: {path_loss: {reference_loss: 40dB}, fading: {doppler: none}}\n"

/* A scenario, and all of its notes. */
static const char *const studies[][2] = {
    {"radio: {frequency: 5GHz}\n" SMALLEST, ""},
    {"radio: {frequency: 5GHz}\n" BLIND_TO_FREQUENCY SMALLEST,
     "s.yaml:1:9: radio.frequency: not used, as the path loss or its reference_loss is "
     "given, and no Doppler shift follows from a speed\n"},
    {"radio: {nt: 8, order: 16, scheme: qam}\nchannel: {path_loss: {model: friis, exponent: 2}}\n"
     "sweep: {radio.scheme: [qam, ssk]}\n" SMALLEST,
     "s.yaml:2:37: channel.path_loss.exponent: not used, as model is friis\n"},
    {"cases: [{name: a}, {name: b, radio.order: 16}]\n" SMALLEST,
     "s.yaml:1:30: radio.order: not used, as scheme is ssk\n"},
    {"cases: [{name: a, radio.order: 16}, {name: b}]\n" SMALLEST,
     "s.yaml:1:19: radio.order: not used, as scheme is ssk\n"},
    {"radio: {order: 16}\ncases: [{name: a}, {name: b, radio.scheme: qam}, {name: c}]\n" SMALLEST,
     ""},
    {"sweep: {route_update: [1, 2]}\n" SMALLEST,
     "s.yaml:1:9: route_update: not used, as no flow is routed by shortest-path\n"},
    {"max_replications: 9\n" SMALLEST,
     "s.yaml:1:1: max_replications: not used, as no precision is given\n"},
    {"max_replications: 9\nprecision: 5%\n" SMALLEST, ""},
    {"mac: {type: tdma, backoff: {min: 4}}\n" SMALLEST,
     "s.yaml:1:29: mac.backoff.min: not used, as type is tdma\n"},
    {"mac: {type: aloha, retries: 0, ack: 2B, backoff: {min: 4}}\n" SMALLEST,
     "s.yaml:1:32: mac.ack: not used, as no frame is acknowledged\n"
     "s.yaml:1:51: mac.backoff.min: not used, as ALOHA backs off only before a retry, and no frame "
     "is acknowledged\n"},
    {"radio: {code: conv, code_rate: 3/4, code_length: 648}\n" SMALLEST,
     "s.yaml:1:37: radio.code_length: not used, as code is conv\n"},
    {"radio: {noise_figure: 3dB, estimator: lmmse, pilots: perfect}\n"
     "channel: {path_loss: {model: fixed, snr: 9dB}}\n" SMALLEST,
     "s.yaml:1:9: radio.noise_figure: not used, as the path loss model `fixed` gives the SNR "
     "itself\n"
     "s.yaml:1:28: radio.estimator: not used, as no sender's channel is estimated from pilots\n"},
    {"radio: {adaptation: minstrel, modes: [{name: a}, {name: b}]}\nmac: {retries: 0}\n" SMALLEST,
     "s.yaml:1:9: radio.adaptation: not used, as minstrel learns from acknowledgements, and there "
     "are none; so the first mode stays\n"},
    {"radio: {fidelity: abep}\nchannel: {fading: {doppler: 50Hz}}\n" SMALLEST,
     "s.yaml:2:20: channel.fading.doppler: not used, as fidelity is abep\n"},
    {"mac: {retries: 0}\nsweep: {nodes.b.radio.pilots: [1, 2]}\n" FLOW_WITH("size: 9"),
     "s.yaml:2:9: nodes.1.radio.pilots: not used, as the node never transmits\n"},
    {"mac: {type: aloha, backoff: {min: 4}}\nsweep: {mac.retries: [0, 1]}\n" SMALLEST, ""},
    {"radio: {scheme: qam, modes: [{name: a, nt: 2}, {name: b, scheme: sm, nt: 2}]}\n" SMALLEST,
     "s.yaml:1:40: radio.modes.0.nt: not used, as scheme is qam\n"},
    /* TCP answers, and AODV speaks from every node. */
    {"mac: {retries: 0, queue: 9}\nsweep: {nodes.b.radio.pilots: [1, 2]}\n"
     "ns3: {transport: tcp}\n" FLOW_WITH("traffic: saturated"),
     ""},
    /* A group too large for the first pass over the points. */
    {"radio: {order: 16}\nsweep: {seed: [1, 2]}\nduration: 1\nflows: [{from: n0, to: n1}]\n"
     "nodes: [{name: n, count: 20000, layout: {type: line, spacing: 1}}]",
     "s.yaml:1:9: radio.order: not used, as scheme is ssk\n"},
};

static const char *notes_of(loaded parsed)
{
    const char *notes = joined(ssk_study_notes(parsed.study));
    unload(parsed);
    return notes;
}

START_TEST(a_key_that_no_point_uses_is_noted)
{
    ck_assert_str_eq(notes_of(load(studies[_i][0])), studies[_i][1]);
}
END_TEST

START_TEST(a_key_is_used_if_the_command_varies_what_it_needs)
{
    const ssk_file file = file_of(
        "s.yaml", "radio: {samples_per_symbol: 8, pilots: perfect, pilot_ratio: 2}\n" SMALLEST);
    const ssk_override varied[] = {{"radio.fidelity", NULL, "compare"},
                                   {"radio.pilots", NULL, "pilots"}};
    for (size_t count = 0; count <= SSK_COUNT(varied); count++) {
        ssk_messages faults = {0};
        ssk_study *study = NULL;
        ck_that(ssk_study_read(&file, varied, count, &study, &faults) == SSK_OK);
        ck_that(ssk_study_notes(study)->count == SSK_COUNT(varied) - count);
        ssk_study_destroy(study);
    }
}
END_TEST

START_TEST(the_defaults_in_a_written_scenario_get_no_note)
{
    const loaded parsed = load("radio: {frequency: 5GHz}\nmac: tdma\n" BLIND_TO_FREQUENCY SMALLEST);
    FILE *stream = fopen("written.yaml", "w");
    ck_ok(ssk_study_write(parsed.study, NULL, stream, &test_error));
    ck_that(fclose(stream) == 0);
    unload(parsed);
    const char *notes = notes_of(load(read_file("written.yaml")));
    ck_contains(notes, "radio.frequency: not used");
    ck_assert_str_eq(strchr(notes, '\n'), "\n");
}
END_TEST

START_TEST(no_shipped_scenario_gets_a_note)
{
    glob_t found;
    ck_that(glob(SOURCE_DIR "/scenarios/*.yaml", 0, NULL, &found) == 0);
    ck_that(glob(SOURCE_DIR "/results/source/*.yaml", GLOB_APPEND, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        ck_assert_str_eq(notes_of(load_file(file_of(path, read_file(path)))), "");
    }
    globfree(&found);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_key_that_no_point_uses_is_noted, 0, SSK_COUNT(studies));
    tcase_add_test(tests, a_key_is_used_if_the_command_varies_what_it_needs);
    tcase_add_test(tests, the_defaults_in_a_written_scenario_get_no_note);
    tcase_add_test(tests, no_shipped_scenario_gets_a_note);
}
