/* Every key changes some result, and none does where a note says that it is not used. A key that
 * is not noted may still have no effect: the notes cover only what the rows of the table say.
 *
 * Each key of the table is given two values, in each of many variants of one small and busy
 * network, and both are simulated. A new key fails here until it has a row in `keys`, and a
 * new model until it has one in `variants`. */
#include "scenarios/studies.h"

#include <ssk/models/builtin.h>
#include <ssk/scenarios/keys.h>

/* A key, two values that should give different results, and any changes that it takes to bring
 * the difference out. Without values, the key does not bear on a run of the built-in engine, and
 * the comment says where it does. */
static const char *const keys[][4] = {
    {"version"},      /* It has one value. */
    {"name"},         /* The report. */
    {"replications"}, /* The campaign, as are the next three. */
    {"precision"},
    {"max_replications"},
    {"trace"},
    {"redraw_layout"}, /* Replications after the first. */
    {"ns3.transport"}, /* ns-3, as are the next three; other engines refuse them. */
    {"ns3.routing"},
    {"ns3.flow_monitor"},
    {"ns3.pcap"},
    {"nodes.name"}, /* Others refer to these two. */
    {"flows.name"},
    {"encoding"}, /* The names in files; see saved_tables.c. */

    {"seed", "1", "2"},
    {"duration", "10ms", "12ms"},
    {"warmup", "0ms", "5ms"},
    {"routing", "direct", "shortest-path", "radio.lock_snr=18.2dB"},
    {"route_update", "1ms", "1s"},

    {"radio.scheme", "ssk", "qam"},
    {"radio.nt", "2", "4"},
    {"radio.nr", "1", "2"},
    {"radio.active", "1", "2"},
    {"radio.constellation", "qam", "psk", "radio.order=16"},
    {"radio.codebook", "[[1, 0], [0, 1]]", "[[1, 0], [0, 1], [-1, 0], [0, -1]]"},
    {"radio.order", "4", "16"},
    {"radio.mapping", "gray", "natural"},
    {"radio.code", "none", "conv"},
    {"radio.code_rate", "1/2", "5/6"},
    {"radio.code_length", "648", "1296"},
    {"radio.code_iterations", "1", "20", "radio.noise_figure=22dB"},
    {"radio.pulse", "prolate", "hermite"},
    {"radio.pilots", "1", "2"},
    {"radio.pilot_ratio", "0.01", "2"},
    {"radio.estimator", "ls", "data-aided"},
    {"radio.detector"}, /* Only a program can give it a second value. */
    {"radio.frequency_offset", "0Hz", "2kHz"},
    {"radio.adaptation", "none", "ideal"},
    {"radio.modes", "[{name: a, pilots: 1}]", "[{name: a, pilots: 2}]"},
    {"radio.power.base", "1mW", "2mW"},
    {"radio.power.tx_chain", "1mW", "2mW"},
    {"radio.power.rx_chain", "1mW", "2mW"},
    {"radio.power.amplifier_efficiency", "10%", "20%"},
    {"radio.power.sleep", "none", "1mW"},
    {"pilots_per_link", "none", "8", "radio.pilot_ratio=0.01"},
    {"radio.pilot_sequence", "shared", "random", "radio.sense_snr=90dB; duration=100ms"},
    {"radio.ideal_estimate", "false", "true", "radio.noise_figure=12dB"},
    {"radio.block_symbols", "2", "frame"},
    {"radio.preamble_symbols", "0", "9"},
    {"radio.symbol_rate", "1MHz", "2MHz"},
    {"radio.frequency", "2GHz", "40GHz"},
    {"radio.tx_power", "0dBm", "3dBm"},
    {"radio.fixed_mean_power", "false", "true"},
    {"radio.noise_figure", "7dB", "27dB"},
    {"radio.lock_snr", "-5dB", "90dB"},
    {"radio.sense_snr", "0dB", "90dB"},
    {"radio.capture", "false", "true", "nodes.g.position=[-19, 10]"},
    {"radio.fidelity", "abep", "symbol"},
    {"radio.interference", "exact", "gaussian", "radio.sense_snr=90dB; duration=100ms"},
    {"radio.samples_per_symbol", "8", "16"},

    {"channel.interference_floor", "none", "90dB",
     "radio={lock_snr: 26dB, sense_snr: 90dB}; channel.path_loss.snr=30dB; nodes.g.position=[0, "
     "10]"},
    {"channel.path_loss.model", "log-distance", "friis"},
    {"channel.path_loss.exponent", "2", "4"},
    {"channel.path_loss.reference_loss", "30dB", "50dB"},
    {"channel.path_loss.reference_distance", "1m", "5m"},
    {"channel.path_loss.snr", "5dB", "25dB"},
    {"channel.path_loss.em_n0", "5dB", "25dB"},
    {"channel.path_loss.antenna_height", "1cm", "2m"},
    {"channel.path_loss.file", "losses.csv", "other-losses.csv"},
    {"channel.path_loss.group", "g", "relay",
     "nodes.relay.count=4; channel.path_loss.file=numbers.csv"},
    {"channel.path_loss.shadowing", "0dB", "10dB"},
    {"channel.fading.model", "rayleigh", "none"},
    {"channel.fading.rice_k", "0.1", "1000"},
    {"channel.fading.nakagami_m", "0.5", "9"},
    {"channel.fading.rho_tx", "0.1", "0.99"},
    {"channel.fading.rho_rx", "0.1", "1"},
    {"channel.fading.tx_correlation", "[[1, 0], [0, 1]]", "[[1, 1], [1, 1]]"},
    {"channel.fading.rx_correlation", "[[1, 0], [0, 1]]", "[[1, 1], [1, 1]]"},
    {"channel.fading.path_powers", "[[1, 1], [1, 1]]", "[[1, 0], [0, 0]]"},
    {"channel.fading.los_phases", "[[0, 0], [0, 0]]", "[[0, 180], [0, 180]]"},
    {"channel.fading.angles", "fixed", "geometry"},
    {"channel.fading.departure_angle", "1", "80"},
    {"channel.fading.arrival_angle", "1", "80"},
    {"channel.fading.antenna_spacing", "0.01", "0.5"},
    {"channel.fading.channels", "[[1, 1], [1, 1]]", "[[1, -1], [1, -1]]"},
    {"channel.fading.axes"}, /* Channels that differ from their transposes; see arrays.c. */
    {"channel.fading.normalize", "false", "true"},
    {"channel.fading.doppler", "0Hz", "20kHz"},
    {"channel.fading.ambient_speed", "0m/s", "900m/s"},

    {"mac.type", "aloha", "csma"},
    {"mac.retries", "0", "2"},
    {"mac.header", "0B", "4B"},
    {"mac.ack", "1B", "4B"},
    {"mac.turnaround", "5us", "20us"},
    {"mac.slot", "300us", "400us"},
    {"mac.backoff.min", "1", "4"},
    {"mac.backoff.max", "2", "64"},
    {"mac.queue", "1", "64"},

    {"nodes.position", "[0, 0]", "[-20, 0]"},
    {"nodes.orientation", "-20", "70"},
    {"nodes.count", "4", "3"},
    {"nodes.file", "positions.csv", "other-positions.csv"},
    {"nodes.columns", "[x, y]", "[y, x]"},
    {"nodes.coordinates", "lon-lat", "lat-lon", "nodes.g.file=degrees.csv"},
    {"nodes.layout.type", "grid", "line"},
    {"nodes.layout.radius", "10m", "40m"},
    {"nodes.layout.spacing", "10m", "20m"},
    {"nodes.layout.row_spacing", "10m", "30m"},
    {"nodes.layout.columns", "2", "3"},
    {"nodes.layout.width", "10m", "50m"},
    {"nodes.layout.height", "10m", "50m"},
    {"nodes.mobility.model", "static", "velocity"},
    {"nodes.mobility.velocity", "[0, 1]", "[0, 2000]"},
    {"nodes.mobility.width", "5m", "90m"},
    {"nodes.mobility.height", "5m", "90m"},
    {"nodes.mobility.corner", "[0, 0]", "[-50, -50]"},
    {"nodes.mobility.min_speed", "1000", "8000"},
    {"nodes.mobility.max_speed", "8000", "20000"},
    {"nodes.mobility.pause", "0s", "5ms"},
    {"nodes.mobility.file", "ns2.txt", "other-ns2.txt"},
    {"nodes.mobility.repeat"}, /* Runs that outlast their trace; see movement.c. */

    {"flows.traffic", "poisson", "periodic"},
    {"flows.from", "g", "g1"},
    {"flows.to", "hub", "g1"},
    {"flows.via", "[]", "[relay]"},
    {"flows.rate", "500/s", "4000/s"},
    {"flows.size", "4B", "8B"},
    {"flows.start", "0ms", "3ms"},
    {"flows.stop", "3ms", "never"},
    {"flows.phase", "0ms", "3ms"},
    {"flows.on", "1ms", "9ms"},
    {"flows.off", "1ms", "9ms"},
    {"flows.file", "times.csv", "other-times.csv"},
    {"flows.time_origin", "auto", "first-packet", "flows.up.file=late-times.csv"},
};

/* The keys of `nodes` are set in the group `g`, and those of `flows` in its flow. */
#define NETWORK                                                                                    \
    "duration: 20ms\n"                                                                             \
    "radio: {nt: 2, pilots: 1, pilot_ratio: 0.5, block_symbols: 32}\n"                             \
    "channel: {fading: {doppler: none}}\n"                                                         \
    "mac: {header: 0B, ack: 2B, turnaround: 2us, backoff: {min: 2}, queue: 4}\n"                   \
    "nodes: [{name: hub, position: [-20, 10]}, {name: relay, position: [-5, 5]}, {name: g, %s}]\n" \
    "flows: [{name: up, from: g, to: hub, rate: 4000/s, size: 8B}]\n"

#define GRID "count: 4, position: [20, 0], layout: {type: grid, spacing: 15m}"
#define FAST GRID ", mobility: {model: velocity, velocity: [0, 1000]}"

typedef struct variant {
    const char *changes; /* As for --set, with "; " between them. */
    const char *group;   /* The keys of `g`; GRID if NULL. */
    const char *node;    /* If not NULL, only the radio keys are tried, as this node's own. */
    const char *only; /* If not NULL, only the keys that start with this are tried, to save time. */
} variant;

#define RICIAN "channel.fading={model: rician, rice_k: 4"
#define ON_OFF "flows.up.traffic=on-off; flows.up.on=3ms; flows.up.off="

static const variant variants[] = {
    {.changes =
         "radio.scheme=ssk; radio.code=none; radio.fidelity=block; channel.path_loss=log-distance; "
         "channel.fading=rayleigh; mac=csma; routing=direct; flows.up.traffic=poisson",
     .group = GRID ", mobility: {model: static, velocity: [0, 1000]}"},

    {.changes = "radio.scheme=tosd"},
    {.changes = "radio.scheme=qam"},
    {.only = "radio.", .changes = "radio={scheme: qam, order: 16}"},
    {.only = "radio.", .changes = "radio={scheme: qam, order: 16, fidelity: abep}"},
    {.only = "radio.", .changes = "radio={scheme: alamouti, order: 16, fidelity: symbol}"},
    {.only = "channel.fading.", .changes = "radio.nr=1; " RICIAN ", departure_angle: 60}"},
    {.only = "channel.fading.", .changes = "radio.scheme=qam; " RICIAN "}"},
    {.only = "radio.", .changes = "radio.scheme=sm"},
    {.only = "radio.", .changes = "radio={scheme: gssk, nt: 5}"},
    {.only = "radio.active", .changes = "radio.scheme=gsm"},
    {.only = "radio.order", .changes = "radio.scheme=qsm"},
    {.only = "radio.nt", .changes = "radio={scheme: vblast, order: 2}"},
    {.only = "radio.code", .changes = "radio={scheme: codebook, codebook: [[1, 1], [1, -1]]}"},
    {.only = "radio.", .changes = "radio={scheme: tosd, pilots: none}"},
    {.only = "radio.adaptation",
     .changes = "radio={adaptation: minstrel, modes: [{name: a, pilots: 64}, {name: b}]}"},
    {.only = "radio.", .changes = "radio.pilot_ratio=1"},
    {.changes = "radio.pilots=perfect"},
    {.changes = "radio={pilots: perfect, fidelity: abep}; mac={type: tdma, retries: 0}"},
    {.changes = "radio.fidelity=abep"},
    {.only = "channel.fading.", .changes = "radio={fidelity: abep, scheme: tosd}; " RICIAN "}"},
    {.changes = "radio.fidelity=symbol"},
    {.changes = "radio.fidelity=waveform"},
    {.only = "radio.", .changes = "radio.interference=gaussian"},
    {.only = "radio.", .changes = "radio={code: conv, scheme: qam, order: 16}"},
    {.only = "radio.", .changes = "radio={code: conv, fidelity: miesm, tx_power: -4dBm}"},
    {.only = "radio.code", .changes = "radio.code=ldpc"},
    /* In these two the hub only acknowledges, and does so as robustly as the data are sent. */
    {.only = "radio.code", .changes = "radio.code=ldpc", .node = "hub"},
    {.only = "radio.", .changes = "radio.scheme=qam; nodes.g.radio.scheme=ssk"},
    {.only = "radio.",
     .changes = "nodes.g.radio={nr: 2, pilots: 1}; nodes.hub.radio={nr: 2, pilots: 1}"},

    {.changes = "channel.path_loss=friis; radio={tx_power: -14dBm, pilot_ratio: 0.1}"},
    {.changes = "channel.path_loss=two-ray; radio={tx_power: -14dBm, pilot_ratio: 0.1}"},
    {.changes = "channel.path_loss={model: fixed, snr: 18dB}; radio.pilot_ratio=0.1"},
    {.changes = "channel.path_loss={model: table, file: losses.csv}"},
    {.changes = "channel.path_loss.shadowing=3dB"},

    /* SSK sees only the differences of H's columns, from which this line of sight cancels. */
    {.only = "channel.fading.", .changes = RICIAN "}"},
    {.changes = RICIAN ", departure_angle: 60}"},
    {.changes = RICIAN ", angles: geometry}"},
    {.only = "channel.fading.", .changes = RICIAN ", los_phases: [[0, 90], [0, 180]]}"},
    {.only = "channel.fading.", .changes = "channel.fading={model: rician, rice_k: 0}"},
    {.changes = "channel.fading={model: nakagami, nakagami_m: 1}"},
    {.changes =
         "channel.fading={model: none, channels: [[0.1, 0], [0, 0.1]]}; radio.tx_power=-6dBm"},
    {.changes = "channel.fading={model: samples, channels: [[[0.1, 0], [0, 0.1]], [[0.1, 0.1], "
                "[0.1, 0.07]]]}"},
    {.only = "channel.fading.", .changes = "channel.fading.path_powers=[[0.1, 0.1], [0.1, 0.1]]"},
    {.changes = "channel.fading.doppler=2kHz"},
    {.only = "channel.fading.", .changes = "channel.fading.doppler=auto"},
    {.only = "radio.frequency", .changes = "channel.path_loss.reference_loss=40dB"},
    {.only = "radio.frequency",
     .changes = "channel={path_loss: {reference_loss: 40dB}, fading: {doppler: speed}}"},
    {.changes = "channel.fading.doppler=speed",
     .group = GRID ", mobility: {model: velocity, velocity: [0, 100]}"},

    {.changes = "mac=aloha"},
    {.changes = "mac={type: aloha, retries: 0}"},
    {.only = "mac.", .changes = "mac={type: aloha, retries: 1}"},
    {.changes = "mac=slotted-aloha"},
    {.changes = "mac={type: slotted-aloha, retries: 0}"},
    {.changes = "mac=tdma"},
    {.changes = "mac={type: tdma, retries: 0}"},
    {.changes = "mac.retries=0"},
    {.changes = "mac.retries=0", .node = "hub"},
    {.changes = "mac.retries=0", .node = "g"},
    {.changes = "mac.retries=0", .node = "relay"},
    /* The hub sends only acknowledgements, whose pilots hardly ever meet another frame, and which
     * take no more antennas than the data. */
    {.changes = "mac.retries=3", .node = "hub"},

    {.changes = "routing=shortest-path; radio={tx_power: -4dBm, lock_snr: 10dB}"},
    {.changes = "routing=shortest-path; radio={tx_power: -4dBm, lock_snr: 12.5dB}",
     .group = FAST,
     .only = "rout"},
    {.changes = "flows.up.via=[relay]"},
    {.changes = "flows.up.to=broadcast"},
    {.changes = "flows.up.from=g3"},
    {.changes = "flows.up.traffic=periodic"},
    {.changes = "flows.up.traffic=saturated"},
    {.changes = ON_OFF "1ms"},
    {.only = "flows.", .changes = ON_OFF "0ms"},
    {.changes = "flows.up.traffic=trace; flows.up.file=times.csv"},
    {.only = "flows.", .changes = "flows.up.traffic=trace; flows.up.file=sizes.csv"},

    {.only = "nodes.", .group = "count: 4, position: [20, 0], layout: {type: ring, radius: 20m}"},
    {.only = "nodes.", .group = "count: 4, position: [10, 0], layout: {type: line, spacing: 10m}"},
    {.only = "nodes.",
     .group = "count: 4, position: [10, 0], layout: {type: grid, spacing: 10m, columns: 4}"},
    {.only = "nodes.", .group = "count: 4, position: [10, 0], layout: {type: random, width: 40m}"},
    {.only = "nodes.", .group = "file: positions.csv"},
    {.only = "nodes.", .group = FAST},
    {.only = "nodes.",
     .group = GRID ", mobility: {model: random-waypoint, width: 40m, height: 40m, min_speed: 7000, "
                   "max_speed: 9000}"},
    {.only = "nodes.", .group = "mobility: {model: ns2, file: ns2.txt}"},
    {.only = "nodes.", .group = "mobility: {model: bonnmotion, file: bonnmotion.txt}"},
    {.only = "nodes.", .group = "mobility: {model: cooja, file: cooja.txt}"},
    {.only = "nodes.", .group = "mobility: {model: sumo, file: fcd.xml}"},
};

/* The keys that choose a model. Each of their choices must be among the variants. */
static const char *const model_keys[] = {
    "radio.scheme",
    "radio.code",
    "radio.fidelity",
    "channel.path_loss.model",
    "channel.fading.model",
    "mac.type",
    "routing",
    "flows.traffic",
    "nodes.layout.type",
    "nodes.mobility.model",
};

static void write_losses(const char *path, int loss_db)
{
    const char *const names[] = {"hub", "relay", "g0", "g1", "g2", "g3"};
    const char *text = "from,to,loss\n";
    for (int i = 0; i < 6; i++) {
        for (int k = 0; k < i; k++) {
            text = text_of("%s%s,%s,%d\n", text, names[i], names[k], loss_db + 7 * i);
        }
    }
    write_file(path, text);
}

static void write_times(const char *path, const char *header, int period_us, const char *size)
{
    const char *text = header;
    for (int time_us = 0; time_us < 20000; time_us += period_us) {
        text = text_of("%s\n%dus%s", text, time_us, size);
    }
    write_file(path, text);
}

static void write_ns2(const char *path, int spacing_m)
{
    const char *text = "";
    for (int i = 0; i < 4; i++) {
        text = text_of("%s$node_(%d) set X_ %d\n$node_(%d) set Y_ 0\n", text, i,
                       spacing_m * (i + 1), i);
    }
    write_file(path, text_of("%s$ns_ at 0 \"$node_(0) setdest 10 50 100\"\n", text));
}

static void write_inputs(void)
{
    write_losses("losses.csv", 66);
    write_losses("other-losses.csv", 55);
    write_times("times.csv", "time", 250, "");
    write_times("other-times.csv", "time", 900, "");
    write_times("sizes.csv", "time,size", 250, ",8");
    write_ns2("ns2.txt", 10);
    write_ns2("other-ns2.txt", 5);
    write_file("positions.csv", "20 0\n35 0\n20 15\n35 15\n");
    write_file("other-positions.csv", "10 0\n15 0\n10 5\n15 5\n");
    write_file("degrees.csv", "0 0\n0.0006 0\n0 0.0001\n0.0006 0.0001\n");
    write_file("numbers.csv", "0,hub,70\n1,hub,70\n");
    write_file("late-times.csv", "1ms\n15ms\n20.5ms\n");
    write_file("cooja.txt", "0 0 20 0\n1 0 35 0\n0 1 20 50\n");
    write_file("fcd.xml", "<fcd-export><timestep time='0'><vehicle id='0' x='20' y='0'/>"
                          "<vehicle id='1' x='35' y='0'/></timestep></fcd-export>");
    write_file("bonnmotion.txt", "0 20 0 1 20 50\n0 35 0\n0 20 15\n0 35 15\n");
}

static const char *changes_of(const variant *context)
{
    return context->changes ? context->changes : "";
}

static const char *group_of(const variant *context)
{
    return context->group ? context->group : GRID;
}

/* The key as a study spells it, or NULL if the variant does not try it. */
static const char *full_name(const char *key, const variant *context)
{
    if (context->only && strncmp(key, context->only, strlen(context->only)) != 0) {
        return NULL;
    }
    if (context->node) {
        return strncmp(key, "radio.", 6) == 0 ? text_of("nodes.%s.%s", context->node, key) : NULL;
    }
    if (strncmp(key, "nodes.", 6) == 0) {
        return text_of("nodes.g.%s", key + 6);
    }
    return strncmp(key, "flows.", 6) == 0 ? text_of("flows.up.%s", key + 6) : key;
}

/* The variant with the changes in `also` and then the key, or NULL if that is refused. */
static ssk_study *read_variant(const variant *context, const char *also, const char *key,
                               const char *value)
{
    ssk_override overrides[16];
    size_t count = 0;
    for (char *rest = text_of("%s;%s", changes_of(context), also ? also : ""); rest;) {
        char *change = strsep(&rest, ";");
        const char *name = strsep(&change, "=");
        if (change) {
            overrides[count++] = (ssk_override){name + (*name == ' '), change, "variant"};
        }
    }
    overrides[count++] = (ssk_override){key, value, "tried"};
    const ssk_file file = file_of("s.yaml", text_of(NETWORK, group_of(context)));
    ssk_messages faults = {0};
    ssk_study *study = NULL;
    ck_that(ssk_study_read(&file, overrides, count, &study, &faults) == SSK_OK || faults.count);
    ssk_messages_free(&faults);
    return study;
}

/* A digest of all that a run reports, or NULL if it is refused. */
static const char *simulate(const ssk_study *study)
{
    ssk_scenario *scenario = NULL;
    ssk_results results = {0};
    ck_ok(ssk_study_scenario(study, 0, NULL, 0, &scenario, &test_error));
    const ssk_network *network = &scenario->network;
    const ssk_status status =
        ssk_builtin_run(network, (ssk_seed){scenario->seed, 0}, NULL, &results, &test_error);
    ck_that(status == SSK_OK || status == SSK_INVALID);
    ssk_digest digest = {0};
    for (size_t i = 0; status == SSK_OK && i < ssk_results_rows(&results); i++) {
        ssk_digest_add(&digest, results.rows[i].of, sizeof results.rows[i].of);
    }
    /* The pulses stand for the bandwidth, which takes long to work out. */
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_format *format = &network->radios[network->nodes[i].radio].format;
        const size_t pulses[] = {format->pulse, ssk_format_layout(format, 1).pulses};
        ssk_digest_add(&digest, pulses, sizeof pulses);
    }
    ssk_results_free(&results);
    ssk_scenario_destroy(scenario);
    char text[SSK_DIGEST_TEXT_SIZE];
    ssk_digest_text(&digest, text);
    return status == SSK_OK ? text_of("%s", text) : NULL;
}

typedef struct outcome {
    const char *results; /* NULL if the value is refused, or was not simulated. */
    bool noted;
} outcome;

static outcome try_value(const variant *context, const char *also, const char *key,
                         const char *value, bool only_if_noted)
{
    ssk_study *study = read_variant(context, also, key, value);
    outcome tried = {0};
    if (study) {
        const ssk_messages *notes = ssk_study_notes(study);
        for (size_t i = 0; i < notes->count; i++) {
            tried.noted |= strstr(notes->lines[i], "tried: ") == notes->lines[i] &&
                           strstr(notes->lines[i], ": not used");
        }
        tried.results = tried.noted || !only_if_noted ? simulate(study) : NULL;
    }
    ssk_study_destroy(study);
    return tried;
}

START_TEST(a_key_changes_a_result_unless_it_is_noted)
{
    const char *const *row = keys[_i];
    const char *wrong = "";
    bool ever_changes = false;
    write_inputs();
    for (size_t i = 0; row[1] && i < SSK_COUNT(variants); i++) {
        const variant *context = &variants[i];
        const char *key = full_name(row[0], context);
        /* Once the key has shown its effect, only a note is left to be tested. */
        const outcome first =
            key ? try_value(context, row[3], key, row[1], ever_changes) : (outcome){0};
        const outcome second =
            first.results ? try_value(context, row[3], key, row[2], ever_changes) : (outcome){0};
        if (!second.results) {
            continue;
        }
        const bool changes = strcmp(first.results, second.results) != 0;
        const bool noted = first.noted && second.noted;
        ever_changes |= changes;
        if (changes && noted) {
            wrong = text_of("%s\n%s has an effect and a note in variant %zu: %.40s", wrong, key, i,
                            changes_of(context));
        }
    }
    test_expect(!*wrong, __FILE__, __LINE__, "%s", wrong);
    test_expect(ever_changes || !row[1], __FILE__, __LINE__,
                "%s changes nothing in any variant; add one that uses it", row[0]);
}
END_TEST

START_TEST(every_variant_runs)
{
    write_inputs();
    for (size_t i = 0; i < SSK_COUNT(variants); i++) {
        test_expect(try_value(&variants[i], NULL, "seed", "1", false).results != NULL, __FILE__,
                    __LINE__, "variant %zu is refused: %s", i, changes_of(&variants[i]));
    }
}
END_TEST

static bool is_among_variants(const char *choice)
{
    bool found = false;
    for (const variant *context = variants; context < variants + SSK_COUNT(variants); context++) {
        found |= strstr(changes_of(context), choice) || strstr(group_of(context), choice);
    }
    return found;
}

static void check_covered(const ssk_setting *setting, const char *name)
{
    bool has_row = false;
    for (size_t i = 0; i < SSK_COUNT(keys); i++) {
        has_row |= strcmp(keys[i][0], name) == 0;
    }
    test_expect(has_row, __FILE__, __LINE__, "%s needs a row in `keys`", name);
    for (size_t i = 0; i < SSK_COUNT(model_keys); i++) {
        for (size_t k = 0; strcmp(model_keys[i], name) == 0 && setting->choices[k]; k++) {
            test_expect(is_among_variants(setting->choices[k]), __FILE__, __LINE__,
                        "%s: %s needs a row in `variants`", name, setting->choices[k]);
        }
    }
}

static void check_section(const ssk_setting *section, const char *prefix)
{
    for (const ssk_setting *setting = section; setting->name; setting++) {
        const char *name = text_of("%s%s", prefix, setting->name);
        if (!setting->section && setting->type != SSK_SETTING_STUDY) {
            check_covered(setting, name);
        } else if (setting->section && !setting->partial) {
            check_section(setting->section, text_of("%s.", name));
        }
    }
}

START_TEST(every_key_and_model_is_tried)
{
    check_section(ssk_top_keys, "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_key_and_model_is_tried);
    tcase_add_test(tests, every_variant_runs);
    add_long_loop(tests, a_key_changes_a_result_unless_it_is_noted, SSK_COUNT(keys), 8);
}
