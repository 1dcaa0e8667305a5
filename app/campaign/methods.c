#include "campaign/methods.h"

#include "output/rounding.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* In the order of the text. Each sentence lists the topics from its own first to the next one's. */
typedef enum topic {
    NODES,
    TRAFFIC,
    ACTIVE_TIME,
    PAYLOAD,
    MAC,
    RETRIES,
    ROUTING,
    MOTION,
    SCHEME,
    RECEIVE_ANTENNAS,
    CODE,
    PILOTS,
    BLOCKS,
    ESTIMATOR,
    FREQUENCY_OFFSET,
    ADAPTATION,
    SYMBOL_RATE,
    POWER,
    PATH_LOSS,
    SHADOWING,
    FADING,
    CORRELATION,
    DOPPLER,
    FIDELITY,
    INTERFERENCE,
    CAPTURE,
    DURATION,
    TOPICS
} topic;

_Static_assert(TOPICS == METHOD_TOPICS, "each topic has its phrase");

static const struct {
    topic first;
    const char *start;
} sentences[] = {
    {NODES, "The network has "},
    {SCHEME, "The radios use "},
    {PATH_LOSS, "The channel has "},
    {FIDELITY, "Each run has "},
    {TOPICS, NULL},
};

/* An empty phrase says that there is nothing to mention. */
static SSK_PRINTF(3, 4) void say(shared_settings *settings, topic about, const char *format, ...)
{
    char phrase[METHOD_PHRASE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase, sizeof phrase, format, arguments);
    va_end(arguments);
    if (settings->seen[about]) {
        settings->differs[about] |= strcmp(settings->phrases[about], phrase) != 0;
    }
    settings->seen[about] = true;
    memcpy(settings->phrases[about], phrase, sizeof phrase);
}

static void say_nothing(shared_settings *settings, topic about)
{
    say(settings, about, "%s", "");
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static const char *with_unit(double value, const char *unit, char *buffer)
{
    const shown_unit shown = unit_for(unit, value);
    snprintf(buffer, ROUNDED_SIZE, "%.9g %s", value * shown.factor, shown.text);
    return buffer;
}

static const char *as_time(int64_t time_ns, char *buffer)
{
    return with_unit(ssk_ns_to_seconds(time_ns), "s", buffer);
}

static void note_scheme(shared_settings *settings, const ssk_format *format)
{
    static const char *const titles[] = {"SSK",
                                         "TOSD-SSK",
                                         "a single stream",
                                         "Alamouti's code",
                                         "spatial modulation",
                                         "generalised SSK",
                                         "generalised spatial modulation",
                                         "quadrature spatial modulation",
                                         "V-BLAST",
                                         "a given codebook"};
    const size_t antennas = ssk_format_layout(format, 1).antennas;
    char points[40] = "";
    char active[40] = "";
    if (ssk_scheme_has_order(format->scheme)) {
        snprintf(points, sizeof points, " with %zu-%s", format->order,
                 format->constellation == SSK_CONSTELLATION_PSK ? "PSK" : "QAM");
    }
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_ACTIVE)) {
        snprintf(active, sizeof active, "%zu of ", ssk_format_active(format));
    }
    say(settings, SCHEME, "%s%s on %s%zu transmit antenna%s",
        (size_t)format->scheme < SSK_COUNT(titles) ? titles[format->scheme]
                                                   : ssk_scheme_names[format->scheme],
        points, active, antennas, plural(antennas));
}

static void note_format(shared_settings *settings, const ssk_format *format)
{
    note_scheme(settings, format);
    if (format->code == SSK_CODE_NONE) {
        say(settings, CODE, "no channel code");
    } else {
        say(settings, CODE, "the %s code of IEEE 802.11 at rate %s",
            format->code == SSK_CODE_CONV ? "convolutional" : "LDPC",
            ssk_code_rate_names[format->code_rate]);
    }
    if (format->pilots == SSK_PERFECT || format->pilots == SSK_NO_PILOTS) {
        say(settings, PILOTS,
            format->pilots == SSK_PERFECT ? "perfect channel knowledge" : "no pilots");
    } else {
        char energy[64] = "";
        if (format->pilot_ratio != 1) {
            snprintf(energy, sizeof energy, " at %g times a data symbol's energy",
                     format->pilot_ratio);
        }
        say(settings, PILOTS, "%zu %s pilot%s per transmit antenna and block%s%s", format->pilots,
            ssk_pilot_sequence_names[format->pilot_sequence], plural(format->pilots), energy,
            format->ideal_estimate ? " (with an error-free estimate)" : "");
    }
    if (format->block_symbols == SSK_ONE_BLOCK) {
        say(settings, BLOCKS, "one block per frame");
    } else {
        say(settings, BLOCKS, "blocks of %zu data symbols", format->block_symbols);
    }
}

/* What `abep` leaves out, as it draws no channel. */
static void note_channel_over_time(shared_settings *settings, const ssk_radio_config *radio,
                                   const ssk_network *network)
{
    if (network->doppler_hz >= 0) {
        say(settings, DOPPLER, "Clarke's Doppler spectrum up to %g Hz", network->doppler_hz);
    } else if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED) {
        say(settings, DOPPLER, "Clarke's Doppler spectrum from the nodes' speeds");
    } else if (network->fading.model == SSK_FADING_NONE) {
        say_nothing(settings, DOPPLER);
    } else {
        say(settings, DOPPLER, "an independent draw for each block");
    }
    if (radio->frequency_offset_hz != 0) {
        say(settings, FREQUENCY_OFFSET, "a residual frequency offset of %g Hz",
            radio->frequency_offset_hz);
    } else {
        say_nothing(settings, FREQUENCY_OFFSET);
    }
}

static void note_reception(shared_settings *settings, const ssk_radio_config *radio)
{
    static const char *const fidelities[] = {
        "independent bit errors at the average bit error probability (abep)",
        "exact symbol errors for each drawn channel and estimate (block)",
        "every matched-filter output simulated (symbol)", "sampled waveforms (waveform)",
        "decoding abstracted by mutual information (miesm)"};
    say(settings, FIDELITY, "%s", fidelities[radio->fidelity]);
    const bool as_noise =
        radio->fidelity == SSK_FIDELITY_ABEP || (radio->interference == SSK_INTERFERENCE_GAUSSIAN &&
                                                 radio->fidelity != SSK_FIDELITY_WAVEFORM);
    say(settings, INTERFERENCE,
        as_noise ? "interference taken for Gaussian noise"
                 : "interference by the other frames' own symbols");
    if (radio->capture) {
        say_nothing(settings, CAPTURE);
    } else {
        say(settings, CAPTURE,
            "no capture (a frame is lost if another of at least %g dB mean SNR overlaps it)",
            ssk_radio_lock_snr_db(radio, true));
    }
}

static void note_radio(shared_settings *settings, const ssk_radio_config *radio,
                       const ssk_network *network)
{
    static const char *const estimators[] = {"least-squares", "Wiener (LMMSE)", "data-aided"};
    char carrier[ROUNDED_SIZE];
    for (size_t mode = 0; mode < ssk_radio_data_format_count(radio); mode++) {
        const ssk_format *format = ssk_radio_format_at(radio, mode);
        note_format(settings, format);
        if (ssk_format_estimates(format)) {
            say(settings, ESTIMATOR, "%s channel estimation", estimators[radio->estimator]);
        } else {
            say_nothing(settings, ESTIMATOR);
        }
    }
    say(settings, RECEIVE_ANTENNAS, "%zu receive antenna%s", radio->nr, plural(radio->nr));
    if (radio->adaptation == SSK_ADAPTATION_NONE) {
        say_nothing(settings, ADAPTATION);
    } else {
        say(settings, ADAPTATION, "%s adaptation among %zu modes",
            ssk_adaptation_names[radio->adaptation], radio->mode_count);
    }
    const shown_unit rate = unit_for("Hz", radio->symbol_rate_hz);
    say(settings, SYMBOL_RATE, "%.9g %.*ssymbol/s at %s", radio->symbol_rate_hz * rate.factor,
        (int)strcspn(rate.text, "H"), rate.text, with_unit(radio->frequency_hz, "Hz", carrier));
    if (network->path_loss.model != SSK_PATH_LOSS_FIXED) {
        say(settings, POWER, "a transmit power of %g dBm with a noise figure of %g dB",
            radio->tx_power_dbm, radio->noise_figure_db);
    } else {
        say_nothing(settings, POWER);
    }
    note_reception(settings, radio);
    if (radio->fidelity != SSK_FIDELITY_ABEP) {
        note_channel_over_time(settings, radio, network);
    }
}

static void note_path_loss(shared_settings *settings, const ssk_path_loss *loss)
{
    if (loss->model == SSK_PATH_LOSS_LOG_DISTANCE) {
        say(settings, PATH_LOSS, "log-distance path loss (exponent %g, and %g dB at %g m)",
            loss->exponent, loss->reference_loss_db, loss->reference_distance_m);
    } else if (loss->model == SSK_PATH_LOSS_FIXED) {
        say(settings, PATH_LOSS, "a mean Es/N0 of %.4g dB per receive antenna on every link",
            loss->snr_db);
    } else if (loss->model == SSK_PATH_LOSS_TABLE) {
        say(settings, PATH_LOSS, "path losses from a table");
    } else {
        say(settings, PATH_LOSS, "%s path loss",
            loss->model == SSK_PATH_LOSS_FRIIS ? "free-space" : "two-ray");
    }
    if (loss->shadowing_db > 0) {
        say(settings, SHADOWING, "log-normal shadowing of %g dB", loss->shadowing_db);
    } else {
        say_nothing(settings, SHADOWING);
    }
}

static void note_fading(shared_settings *settings, const ssk_fading *fading)
{
    if (fading->model == SSK_FADING_RICIAN) {
        say(settings, FADING, "flat Rician fading with K = %g", fading->rice_k);
    } else if (fading->model == SSK_FADING_NAKAGAMI) {
        say(settings, FADING, "flat Nakagami fading with m = %g", fading->nakagami_m);
    } else if (fading->model == SSK_FADING_RAYLEIGH) {
        say(settings, FADING, "flat Rayleigh fading");
    } else {
        say(settings, FADING,
            fading->model == SSK_FADING_NONE ? "no fading" : "fading from given samples");
    }
    if (fading->tx_correlation.values || fading->rx_correlation.values) {
        say(settings, CORRELATION, "given correlations between the antennas");
    } else if (fading->rho_tx != 0 || fading->rho_rx != 0) {
        say(settings, CORRELATION,
            "correlations of %g and %g between neighbouring transmit and receive antennas",
            fading->rho_tx, fading->rho_rx);
    } else {
        say_nothing(settings, CORRELATION);
    }
}

static void note_sources(shared_settings *settings, const ssk_traffic *traffic)
{
    char times[2][ROUNDED_SIZE];
    if (traffic->model == SSK_TRAFFIC_SATURATED || traffic->model == SSK_TRAFFIC_TRACE) {
        say(settings, TRAFFIC,
            traffic->model == SSK_TRAFFIC_TRACE ? "traffic from traces" : "saturated sources");
    } else if (traffic->model == SSK_TRAFFIC_ON_OFF) {
        say(settings, TRAFFIC,
            "on-off sources of %g packets a second while on (on for %s and off for %s on average)",
            traffic->rate_hz, as_time(traffic->on_ns, times[0]),
            as_time(traffic->off_ns, times[1]));
    } else {
        say(settings, TRAFFIC, "%s sources of %g packets a second",
            traffic->model == SSK_TRAFFIC_POISSON ? "Poisson" : ssk_traffic_names[traffic->model],
            traffic->rate_hz);
    }
}

static void note_traffic(shared_settings *settings, const ssk_traffic *traffic, int64_t duration_ns)
{
    char times[2][ROUNDED_SIZE];
    note_sources(settings, traffic);
    if (traffic->start_ns > 0 || traffic->stop_ns < duration_ns) {
        say(settings, ACTIVE_TIME, "traffic only from %s to %s",
            as_time(traffic->start_ns, times[0]),
            as_time(SSK_MIN(traffic->stop_ns, duration_ns), times[1]));
    } else {
        say_nothing(settings, ACTIVE_TIME);
    }
    if (traffic->model == SSK_TRAFFIC_TRACE) {
        say_nothing(settings, PAYLOAD);
    } else {
        say(settings, PAYLOAD, "payloads of %zu bytes", traffic->bytes);
    }
}

/* A broadcast takes one hop and one attempt, whatever the MAC and the routing are set to. */
static void note_delivery(shared_settings *settings, const ssk_scenario *scenario,
                          const ssk_flow *flow, bool has_relays)
{
    static const char *const transports[] = {"", " under UDP", " under TCP"};
    static const char *const protocols[] = {NULL, "routing by AODV", "routing by OLSR"};
    const ssk_network *network = &scenario->network;
    const bool is_broadcast = flow->to == SSK_EVERYONE;
    if (network->mac.retries == 0 || is_broadcast) {
        say(settings, RETRIES, "no acknowledgements");
    } else {
        say(settings, RETRIES, "up to %zu attempts per hop", network->mac.retries + 1);
    }
    const char *routing = has_relays ? "fixed routes" : "single hops";
    if (scenario->ns3.routing && !is_broadcast) {
        routing = protocols[scenario->ns3.routing];
    } else if (network->routing == SSK_ROUTING_SHORTEST_PATH && !flow->via && !is_broadcast) {
        routing = "routes with the fewest expected transmissions";
    }
    say(settings, ROUTING, "%s%s", routing, transports[scenario->ns3.transport]);
}

static void note_network(shared_settings *settings, const ssk_scenario *scenario)
{
    static const char *const macs[] = {"ALOHA", "slotted ALOHA", "CSMA/CA", "TDMA"};
    const ssk_network *network = &scenario->network;
    size_t moving = 0;
    bool has_relays = false;
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_mobility *mobility = network->nodes[i].mobility;
        moving += mobility && mobility->model != SSK_MOBILITY_STATIC;
    }
    for (size_t i = 0; i < network->flow_count; i++) {
        has_relays |= network->flows[i].via_count > 0;
    }
    say(settings, NODES, "%zu nodes, %zu flow%s", network->node_count, network->flow_count,
        plural(network->flow_count));
    for (size_t i = 0; i < network->flow_count; i++) {
        note_traffic(settings, &network->flows[i].traffic, network->duration_ns);
        note_delivery(settings, scenario, &network->flows[i], has_relays);
    }
    say(settings, MAC, "%s", macs[network->mac.type]);
    if (moving > 0) {
        say(settings, MOTION, "%zu of its nodes in motion", moving);
    } else {
        say_nothing(settings, MOTION);
    }
}

void settings_note(shared_settings *settings, const ssk_scenario *scenario)
{
    const ssk_network *network = &scenario->network;
    char times[2][ROUNDED_SIZE];
    note_network(settings, scenario);
    for (size_t i = 0; i < network->radio_count; i++) {
        note_radio(settings, &network->radios[i], network);
    }
    note_path_loss(settings, &network->path_loss);
    note_fading(settings, &network->fading);
    as_time(network->duration_ns, times[0]);
    if (network->warmup_ns > 0) {
        say(settings, DURATION, "a length of %s (with a warm-up of %s)", times[0],
            as_time(network->warmup_ns, times[1]));
    } else {
        say(settings, DURATION, "a length of %s", times[0]);
    }
}

static bool is_stated(const shared_settings *settings, size_t about)
{
    return *settings->phrases[about] && !settings->differs[about];
}

const char *settings_text(const shared_settings *settings, ssk_arena *arena)
{
    const char *text = "";
    for (size_t i = 0; sentences[i].start && text; i++) {
        size_t left = 0;
        for (size_t about = sentences[i].first; about < sentences[i + 1].first; about++) {
            left += is_stated(settings, about);
        }
        const char *lead = sentences[i].start;
        for (size_t about = sentences[i].first; about < sentences[i + 1].first && text; about++) {
            if (is_stated(settings, about)) {
                left--;
                text = ssk_arena_print(arena, "%s%s%s%s", text, lead, settings->phrases[about],
                                       left == 0 ? ". " : "");
                lead = left == 1 ? ", and " : ", ";
            }
        }
    }
    return text;
}
