/* `block` cannot be told from `waveform`, on random networks and on the shipped scenarios.
 *
 * Both meet the same channels and traffic, so their differences are taken run by run. The suite
 * runs a few of the networks. With SSK_TEST_ALL set, it runs all 50 and the shipped scenarios, and
 * prints what it finds. */
#include "scenarios/studies.h"

#include <ssk/core/statistics.h>
#include <ssk/models/builtin.h>
#include <ssk/models/metrics.h>

#include <stdio.h>

#define NETWORKS 50
#define QUICK_NETWORKS 4
#define RUNS 16

/* Those that the built-in engine runs, each with a duration that `waveform` can afford. */
static const char *const shipped[][2] = {
    {"abep-misleads", "2s"},         {"coded-link", "0.1s"}, {"grid-100", "2s"},
    {"hidden-terminals", "1s"},      {"interference", "1s"}, {"moving-nodes", "2s"},
    {"pilot-contamination", "0.5s"}, {"sensor-star", "2s"},  {"single-link", "0.5s"},
};

#define ONE_OF(stream, ...)                                                                        \
    ((const char *[]){                                                                             \
        __VA_ARGS__}[ssk_stream_below(stream, SSK_COUNT(((const char *[]){__VA_ARGS__})))])

static const char *random_radio(ssk_stream *stream)
{
    const char *scheme = ONE_OF(stream, "ssk, nt: 4", "ssk, nt: 8, pulse: half-sine", "tosd, nt: 2",
                                "tosd, nt: 4, pulse: hermite", "qam, order: 4, pulse: rectangular",
                                "qam, order: 16", "alamouti, order: 4, pulse: raised-cosine");
    const char *nr = ONE_OF(stream, "1", "2", "2");
    const char *pilots = ONE_OF(stream, "1", "2", "4", "perfect");
    const char *ratio = ONE_OF(stream, "1", "1", "0.5", "3");
    const char *sequence = ONE_OF(stream, "shared", "shared", "random");
    const char *block = ONE_OF(stream, "24", "64", "frame");
    const char *preamble = ONE_OF(stream, "0", "5");
    return text_of("{scheme: %s, nr: %s, pilots: %s, pilot_ratio: %s, pilot_sequence: %s, "
                   "block_symbols: %s, preamble_symbols: %s}",
                   scheme, nr, pilots, ratio, sequence, block, preamble);
}

/* Three links side by side, which sense only their nearest neighbours. Every fourth has TDMA. */
static const char *random_network(int index)
{
    ssk_stream stream = ssk_stream_open((ssk_seed){14, 0}, (ssk_key){.item = (uint64_t)index});
    const char *const macs[] = {"slotted-aloha", "aloha", "csma", "tdma"};
    const char *fading =
        ONE_OF(&stream, "model: rayleigh", "model: rayleigh, rho_rx: 0.5, doppler: 400Hz",
               "model: nakagami, nakagami_m: 2", "model: rician, rice_k: 3, angles: geometry",
               "model: rician, rice_k: 6, departure_angle: 25, doppler: 900Hz");
    const char *retries = ONE_OF(&stream, "0", "2");
    const char *nodes = "";
    const char *flows = "";
    for (int link = 0; link < 3; link++) {
        const double x = 45 * link + 20 * ssk_stream_uniform(&stream);
        const double length = (index % 4 == 3 ? 45 : 20) + 15 * ssk_stream_uniform(&stream);
        const double orientation = 360 * ssk_stream_uniform(&stream);
        const char *sender = random_radio(&stream);
        const char *receiver = random_radio(&stream);
        const char *size = ONE_OF(&stream, "12B", "30B", "90B");
        nodes = text_of("%s  - {name: s%d, position: [%f, 0], orientation: %f, radio: %s}\n"
                        "  - {name: r%d, position: [%f, %f], radio: %s}\n",
                        nodes, link, x, orientation, sender, link, x + 5, length, receiver);
        flows = text_of("%s  - {from: s%d, to: r%d, rate: 4000/s, size: %s}\n", flows, link, link,
                        size);
    }
    return text_of(
        "duration: 0.1s\nradio: {lock_snr: 16dB, sense_snr: 15dB}\nchannel: {fading: {%s}}\n"
        "mac: {type: %s, retries: %s, header: 2B}\nnodes:\n%sflows:\n%s",
        fading, macs[index % 4], retries, nodes, flows);
}

static ssk_figures run_at(const ssk_network *given, ssk_fidelity fidelity, uint64_t run)
{
    ssk_radio_config radios[8];
    ssk_network network = *given;
    ck_that(network.radio_count <= SSK_COUNT(radios));
    for (size_t i = 0; i < network.radio_count; i++) {
        radios[i] = given->radios[i];
        radios[i].fidelity = fidelity;
    }
    network.radios = radios;
    ssk_results results;
    ck_ok(ssk_builtin_run(&network, (ssk_seed){1, run}, NULL, &results, &test_error));
    const ssk_figures figures = results.rows[0];
    ssk_results_free(&results);
    return figures;
}

/* The mean difference lies within 4 standard errors plus 2 % of the figure. Runs are added, by the
 * spread of the differences alone, until 4 standard errors are under a tenth of the figure. A rate
 * below 1 % counts as 1 % there, or it would take hours of `waveform`. */
static void expect_agreement(const char *name, const ssk_network *network)
{
    const ssk_figure judged[] = {SSK_FRAME_ERROR_RATE, SSK_GOODPUT_BPS};
    ssk_mean figures[2] = {{0}, {0}};
    ssk_mean differences[2] = {{0}, {0}};
    double errors[2] = {0, 0};
    double squares[2] = {0, 0};
    uint64_t runs = 0;
    while (runs < RUNS || 40 * errors[0] > fmax(figures[0].mean, 0.01) ||
           40 * errors[1] > figures[1].mean) {
        test_expect(runs < 100 * RUNS, __FILE__, __LINE__, "%s stays too noisy", name);
        const ssk_figures block = run_at(network, SSK_FIDELITY_BLOCK, runs);
        const ssk_figures waveform = run_at(network, SSK_FIDELITY_WAVEFORM, runs);
        const double count = (double)++runs;
        for (size_t i = 0; i < 2; i++) {
            const double difference = block.of[judged[i]] - waveform.of[judged[i]];
            ssk_mean_add(&figures[i], waveform.of[judged[i]]);
            ssk_mean_add(&differences[i], difference);
            squares[i] += difference * difference;
            errors[i] = sqrt(fmax(0, squares[i] / count - pow(differences[i].mean, 2)) /
                             fmax(count - 1, 1));
        }
    }
    for (size_t i = 0; i < 2; i++) {
        if (getenv("SSK_TEST_ALL")) {
            printf("%-24s %-16s %4d runs %10.4g %+6.2f %% +- %.2f %%\n", name,
                   ssk_metrics[judged[i]].name, (int)runs, figures[i].mean,
                   100 * differences[i].mean / figures[i].mean, 100 * errors[i] / figures[i].mean);
            fflush(stdout);
        }
        ck_near(differences[i].mean, 0, 4 * errors[i] + 0.02 * figures[i].mean);
    }
}

START_TEST(on_a_random_network)
{
    const loaded parsed = load(random_network(_i));
    expect_agreement(text_of("network %d", _i), &parsed.scenario->network);
    unload(parsed);
}
END_TEST

START_TEST(on_every_point_of_a_shipped_scenario)
{
    const loaded parsed = load(read_file(text_of(SOURCE_DIR "/scenarios/%s.yaml", shipped[_i][0])));
    const ssk_override duration = {"duration", shipped[_i][1], "the test"};
    for (size_t point = 0; point < ssk_study_points(parsed.study); point++) {
        ssk_scenario *scenario = NULL;
        ck_ok(ssk_study_scenario(parsed.study, point, &duration, 1, &scenario, &test_error));
        expect_agreement(text_of("%s %zu", shipped[_i][0], point), &scenario->network);
        ssk_scenario_destroy(scenario);
    }
    unload(parsed);
}
END_TEST

void add_tests(TCase *tests)
{
    if (getenv("SSK_TEST_ALL")) {
        tcase_set_timeout(tests, 3600);
        tcase_add_loop_test(tests, on_a_random_network, 0, NETWORKS);
        tcase_add_loop_test(tests, on_every_point_of_a_shipped_scenario, 0, SSK_COUNT(shipped));
    } else {
        add_long_loop(tests, on_a_random_network, QUICK_NETWORKS, QUICK_NETWORKS);
    }
}
