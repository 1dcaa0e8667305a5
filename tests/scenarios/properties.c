/* What must hold for any valid scenario, on random ones. */
#include "scenarios/studies.h"

#include <ssk/models/builtin.h>

static ssk_stream stream;

static const char *pick(const char *const *choices, size_t count)
{
    return choices[ssk_stream_below(&stream, count)];
}

#define PICK(...)                                                                                  \
    pick((const char *const[]){__VA_ARGS__},                                                       \
         sizeof((const char *const[]){__VA_ARGS__}) / sizeof(char *))

static const char *random_radio(void)
{
    const char *scheme =
        PICK("ssk, nt: 2", "ssk, nt: 16", "tosd, nt: 4", "qam, order: 8", "alamouti, order: 4");
    const char *pilots = PICK("1", "4, pilot_ratio: 3", "perfect", "2, ideal_estimate: true");
    const char *frame = PICK("block_symbols: 16", "block_symbols: frame", "preamble_symbols: 9");
    const char *receiver =
        PICK("nr: 1", "nr: 3, capture: false", "lock_snr: 8dB", "fixed_mean_power: true");
    return text_of("{scheme: %s, pilots: %s, %s, %s, fidelity: %s}", scheme, pilots, frame,
                   receiver, PICK("abep", "block", "block", "symbol", "waveform"));
}

static const char *random_flow(void)
{
    const char *ends = PICK("g, to: hub", "hub, to: g", "g0, to: broadcast",
                            "g1, to: g2, via: [hub, g0]", "g2, to: g0");
    const char *traffic = PICK("poisson, rate: 2000/s", "periodic, rate: 300/s", "saturated",
                               "on-off, rate: 1/ms, on: 3ms, off: 5ms", "trace, file: trace.csv");
    const char *times = PICK("start: 0s", "start: 10ms, stop: 30ms");
    return text_of("- {from: %s, traffic: %s, %s, size: %s}\n", ends, traffic, times,
                   PICK("1B", "37B", "200B"));
}

static const char *random_scenario(void)
{
    const char *text = text_of("duration: 50ms\nwarmup: %s\n", PICK("0s", "20ms"));
    text = text_of("%sradio: %s\n", text, random_radio());
    text = text_of("%srouting: %s\n", text, PICK("direct", "shortest-path\nroute_update: 10ms"));
    text = text_of("%smac: {type: %s, ", text,
                   PICK("aloha", "slotted-aloha", "csma", "csma, slot: 1us", "tdma"));
    text = text_of("%s%s}\n", text,
                   PICK("retries: 0", "queue: 1",
                        "retries: 9, turnaround: 0s, backoff: {min: 1, max: 2}", "header: 0B"));
    text = text_of("%schannel:\n  path_loss: %s\n", text,
                   PICK("friis", "two-ray", "{shadowing: 8dB}", "{model: fixed, em_n0: 18dB}",
                        "{exponent: 3.5}"));
    text =
        text_of("%s  fading: %s\n", text,
                PICK("rayleigh", "{model: rician, rice_k: 4, rho_tx: 0.3}",
                     "{model: nakagami, nakagami_m: 2}", "{doppler: 300Hz}", "{doppler: speed}"));
    text = text_of("%snodes:\n- {name: hub, radio: %s}\n", text, random_radio());
    text = text_of("%s- {name: g, count: 4, layout: %s, ", text,
                   PICK("{type: ring, radius: 30m}", "{type: random, width: 90m}",
                        "{type: line, spacing: 25m}"));
    text = text_of(
        "%smobility: %s}\nflows:\n", text,
        PICK("static", "{model: velocity, velocity: [90, 5]}",
             "{model: random-waypoint, width: 9, height: 9, min_speed: 50, max_speed: 99}"));
    for (uint64_t count = 1 + ssk_stream_below(&stream, 3); count > 0; count--) {
        text = text_of("%s%s", text, random_flow());
    }
    return text;
}

static ssk_status watch_clock(void *context, const ssk_frame_record *record, ssk_error *error)
{
    (void)error;
    int64_t *now_ns = context;
    ck_that(record->time_ns >= *now_ns &&
            record->time_ns >= record->frame->sent_ns + record->frame->airtime_ns);
    *now_ns = record->time_ns;
    return SSK_OK;
}

static ssk_results run(const ssk_scenario *scenario)
{
    int64_t now_ns = 0;
    ssk_results results = {0};
    ck_ok(ssk_builtin_run(&scenario->network, (ssk_seed){scenario->seed, 0},
                          &(ssk_observer){.record = watch_clock, .context = &now_ns}, &results,
                          &test_error));
    free(results.links);
    free(results.profile);
    free(results.delays);
    test_keep(results.rows);
    return results;
}

static void check_scenario(const char *text)
{
    const loaded parsed = load(text);
    const ssk_results first = run(parsed.scenario);
    for (size_t row = 0; row < ssk_results_rows(&first); row++) {
        const double *of = first.rows[row].of;
        ck_that(of[SSK_OFFERED] == of[SSK_DELIVERED] + of[SSK_DROPPED_QUEUE] +
                                       of[SSK_DROPPED_LINK] + of[SSK_DROPPED_ROUTE] +
                                       of[SSK_IN_FLIGHT]);
        ck_that(!(of[SSK_DELIVERY_RATIO] > 1 || of[SSK_FRAME_ERROR_RATE] < 0 ||
                  of[SSK_FRAME_ERROR_RATE] > 1 || of[SSK_DELAY_MEAN_S] <= 0));
    }
    shell_ok("mkdir -p elsewhere");
    FILE *file = fopen("filled.yaml", "w");
    ck_ok(ssk_study_write(parsed.study, "elsewhere", file, &test_error));
    fclose(file);
    const loaded filled = load_file(file_of("elsewhere/filled.yaml", read_file("filled.yaml")));
    const size_t size = ssk_results_rows(&first) * sizeof *first.rows;
    ck_that(memcmp((char *)run(parsed.scenario).rows, (char *)first.rows, size) == 0);
    ck_that(memcmp((char *)run(filled.scenario).rows, (char *)first.rows, size) == 0);
    ck_assert_str_eq(digest_of(filled), digest_of(parsed));
}

START_TEST(packets_are_conserved_and_runs_repeat)
{
    write_file("trace.csv", "time (ms),size\n0,10\n0,300\n4,1\n4.001,77\n19,20\n");
    for (uint64_t i = 0; i < 12; i++) {
        stream = ssk_stream_open((ssk_seed){_i, i}, (ssk_key){0});
        check_scenario(random_scenario());
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop(tests, packets_are_conserved_and_runs_repeat, 10, 4);
}
