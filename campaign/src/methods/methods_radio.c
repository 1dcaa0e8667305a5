/* The phrases of the methods that describe a radio. */
#include "methods/methods_topics.h"

#include <ssk/core/array.h>
#include <ssk/models/radio_queries.h>

#include <string.h>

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
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_ORDER)) {
        snprintf(points, sizeof points, " with %zu-%s", format->order,
                 format->constellation == SSK_CONSTELLATION_PSK ? "PSK" : "QAM");
    }
    if (ssk_scheme_reads(format->scheme, SSK_PARAMETER_ACTIVE)) {
        snprintf(active, sizeof active, "%zu of ", ssk_format_active(format));
    }
    topic_say(settings, SCHEME, "%s%s on %s%zu transmit antenna%s",
              (size_t)format->scheme < SSK_COUNT(titles) ? titles[format->scheme]
                                                         : ssk_scheme_names[format->scheme],
              points, active, antennas, plural(antennas));
}

static void note_format(shared_settings *settings, const ssk_format *format)
{
    note_scheme(settings, format);
    if (format->code == SSK_CODE_NONE) {
        topic_say(settings, CODE, "no channel code");
    } else {
        topic_say(settings, CODE, "the %s code of IEEE 802.11 at rate %s",
                  format->code == SSK_CODE_CONV ? "convolutional" : "LDPC",
                  ssk_code_rate_names[format->code_rate]);
    }
    if (format->pilots == SSK_PERFECT || format->pilots == SSK_NO_PILOTS) {
        topic_say(settings, PILOTS,
                  format->pilots == SSK_PERFECT ? "perfect channel knowledge" : "no pilots");
    } else {
        char energy[64] = "";
        if (format->pilot_ratio != 1) {
            snprintf(energy, sizeof energy, " at %g times a data symbol's energy",
                     format->pilot_ratio);
        }
        topic_say(settings, PILOTS, "%zu %s pilot%s per transmit antenna and block%s%s",
                  format->pilots, ssk_pilot_sequence_names[format->pilot_sequence],
                  plural(format->pilots), energy,
                  format->ideal_estimate ? " (with an error-free estimate)" : "");
    }
    if (format->block_symbols == SSK_ONE_BLOCK) {
        topic_say(settings, BLOCKS, "one block per frame");
    } else {
        topic_say(settings, BLOCKS, "blocks of %zu data symbols", format->block_symbols);
    }
}

/* What `abep` leaves out, as it draws no channel. */
static void note_channel_over_time(shared_settings *settings, const ssk_network *network)
{
    if (network->doppler_hz >= 0) {
        topic_say(settings, DOPPLER, "Clarke's Doppler spectrum up to %g Hz", network->doppler_hz);
    } else if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED) {
        topic_say(
            settings, DOPPLER,
            "Doppler spread from the speeds of both ends (Akki and Haber's mobile-to-mobile model, "
            "where the faster end counts as moving at %.4g km/h or more)",
            3.6 * network->ambient_speed);
    } else if (network->fading.model == SSK_FADING_NONE) {
        topic_omit(settings, DOPPLER);
    } else {
        topic_say(settings, DOPPLER, "an independent draw for each block");
    }
}

static void note_reception(shared_settings *settings, const ssk_radio_config *radio)
{
    static const char *const fidelities[] = {
        "independent bit errors at the average bit error probability (abep)",
        "exact symbol errors for each drawn channel and estimate (block)",
        "every matched-filter output simulated (symbol)", "sampled waveforms (waveform)",
        "decoding abstracted by mutual information (miesm)"};
    topic_say(settings, FIDELITY, "%s", fidelities[radio->fidelity]);
    const bool as_noise =
        radio->fidelity == SSK_FIDELITY_ABEP || (radio->interference == SSK_INTERFERENCE_GAUSSIAN &&
                                                 radio->fidelity != SSK_FIDELITY_WAVEFORM);
    topic_say(settings, INTERFERENCE,
              as_noise ? "interference taken for Gaussian noise"
                       : "interference by the other frames' own symbols");
    topic_say_if(settings, CAPTURE, !radio->capture,
                 "no capture (a frame is lost if another of at least %g dB mean SNR overlaps it)",
                 ssk_radio_lock_snr_db(radio, true));
}

/* pilots_per_link turns each mode into copies with names such as "np4" and "fast/np4". */
static bool is_copy_with_pilots(const ssk_mode *mode)
{
    char ending[32];
    const size_t length =
        (size_t)snprintf(ending, sizeof ending, "np%zu", ssk_format_pilots_sent(&mode->format));
    return strlen(mode->name) >= length &&
           strcmp(mode->name + strlen(mode->name) - length, ending) == 0;
}

/* Whether an earlier mode differs from this one in no more than its pilots. */
static bool repeats_earlier_mode(const ssk_radio_config *radio, const ssk_mode *mode)
{
    for (const ssk_mode *earlier = radio->modes; earlier < mode; earlier++) {
        ssk_format format = earlier->format;
        format.pilots = mode->format.pilots;
        if (ssk_format_equal(&format, &mode->format)) {
            return true;
        }
    }
    return false;
}

static void note_adaptation(shared_settings *settings, const ssk_radio_config *radio)
{
    const char *method = ssk_adaptation_names[radio->adaptation];
    size_t modes = 0;
    size_t fewest_pilots = SIZE_MAX;
    size_t most_pilots = 0;
    for (size_t i = 0; ssk_radio_data_format_count(radio) > 1 && i < radio->mode_count; i++) {
        const ssk_mode *mode = &radio->modes[i];
        const size_t pilots = ssk_format_pilots_sent(&mode->format);
        const bool is_copy = pilots > 0 && is_copy_with_pilots(mode);
        modes += !is_copy || !repeats_earlier_mode(radio, mode);
        if (is_copy) {
            fewest_pilots = SSK_MIN(fewest_pilots, pilots);
            most_pilots = SSK_MAX(most_pilots, pilots);
        }
    }
    topic_say_if(settings, ADAPTATION, modes > 1, "%s adaptation among %zu modes", method, modes);
    topic_say_if(settings, PILOT_CHOICE, fewest_pilots < most_pilots,
                 "%zu to %zu pilots per transmit antenna and block (each link's own %s choice)",
                 fewest_pilots, most_pilots, method);
}

void topics_note_radio(shared_settings *settings, const ssk_radio_config *radio,
                       const ssk_network *network)
{
    static const char *const estimators[] = {"least-squares", "Wiener (LMMSE)", "data-aided"};
    char carrier[ROUNDED_SIZE];
    for (size_t mode = 0; mode < ssk_radio_data_format_count(radio); mode++) {
        const ssk_format *format = ssk_radio_format_at(radio, mode);
        note_format(settings, format);
        topic_say_if(settings, ESTIMATOR, ssk_format_estimates(format), "%s channel estimation",
                     estimators[radio->estimator]);
    }
    topic_say(settings, RECEIVE_ANTENNAS, "%zu receive antenna%s", radio->nr, plural(radio->nr));
    note_adaptation(settings, radio);
    const shown_unit rate = unit_for("Hz", radio->symbol_rate_hz);
    topic_say(settings, SYMBOL_RATE, "%.9g %.*ssymbol/s at %s", radio->symbol_rate_hz * rate.factor,
              (int)strcspn(rate.text, "H"), rate.text,
              with_unit(radio->frequency_hz, "Hz", carrier));
    topic_say_if(settings, POWER, network->path_loss.model != SSK_PATH_LOSS_FIXED,
                 "a transmit power of %g dBm with a noise figure of %g dB", radio->tx_power_dbm,
                 radio->noise_figure_db);
    note_reception(settings, radio);
    if (radio->fidelity != SSK_FIDELITY_ABEP) {
        note_channel_over_time(settings, network);
    }
}
