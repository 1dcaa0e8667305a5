/* When a key of `radio` has no effect at one node. */
#include "unused/rules.h"

#include <ssk/models/path_gain.h>

#include <math.h>

/* The bandwidth that is reported counts the pulses of every radio, even of a silent one. */
static const char *silent_with_one_pulse(const ssk_key_scope *scope)
{
    if (!(scope->roles & SSK_NODE_TRANSMITS) &&
        ssk_format_layout(&scope->radio->format, 1).pulses == 1) {
        return "the node never transmits";
    }
    return NULL;
}

/* Without a code, one wrong symbol loses the frame, however many of its bits are wrong. Only in a
 * last symbol with padding does it matter which bits those are. */
static const char *mapping_unused(const ssk_key_scope *scope)
{
    const ssk_format *format = &scope->radio->format;
    if (format->order <= (format->constellation == SSK_CONSTELLATION_PSK ? 2 : 4)) {
        return format->order == 4 ? "Gray and natural mapping of QAM are the same up to order 4"
                                  : "Gray and natural mapping are the same for two points";
    }
    const bool padded = 8 % ssk_format_layout(format, 1).bits_per_symbol != 0;
    if (format->code == SSK_CODE_NONE && !scope->usage->uses_abep && !padded) {
        return "any wrong symbol loses the frame; only a code or the fidelity abep goes by bit "
               "errors";
    }
    return NULL;
}

static const char *constellation_unused(const ssk_key_scope *scope)
{
    return scope->radio->format.order == 2 ? "two points are BPSK in either constellation" : NULL;
}

static const char *code_rate_unused(const ssk_key_scope *scope)
{
    if (scope->radio->format.code == SSK_CODE_NONE) {
        return "code is none";
    }
    if ((scope->roles & SSK_NODE_TRANSMITS) && !(scope->roles & SSK_NODE_SENDS_DATA)) {
        return "the node sends only acknowledgements, which use conv at 1/2";
    }
    return NULL;
}

static const char *without_ldpc(const ssk_key_scope *scope)
{
    if (scope->radio->format.code == SSK_CODE_CONV) {
        return "code is conv";
    }
    return code_rate_unused(scope);
}

static const char *without_pilots(const ssk_key_scope *scope)
{
    const ssk_format *format = &scope->radio->format;
    if (ssk_format_pilots_sent(format) == 0 && !scope->usage->varied.pilots) {
        return format->pilots == SSK_PERFECT ? "pilots is perfect" : "pilots is none";
    }
    return NULL;
}

static const char *ideal_estimate_unused(const ssk_key_scope *scope)
{
    return scope->radio->format.pilots == SSK_PERFECT ? without_pilots(scope) : NULL;
}

static const char *estimator_unused(const ssk_key_scope *scope)
{
    if (!scope->usage->estimates_channels && !scope->usage->varied.pilots) {
        return "no sender's channel is estimated from pilots";
    }
    return NULL;
}

/* Without pilots to spoil, it only turns our signal against the interferers'. */
static const char *frequency_offset_unused(const ssk_key_scope *scope)
{
    const bool draws = scope->radio->fidelity != SSK_FIDELITY_ABEP || scope->usage->varied.fidelity;
    return draws ? NULL : estimator_unused(scope);
}

/* A block has two meanings: the spacing of pilots, and the coherence of block fading. */
static const char *block_symbols_unused(const ssk_key_scope *scope)
{
    const ssk_network *network = scope->usage->network;
    const bool block_fading = scope->usage->draws_channels &&
                              network->doppler_hz == SSK_NO_DOPPLER &&
                              network->fading.model != SSK_FADING_NONE;
    if (without_pilots(scope) && !block_fading) {
        return scope->radio->format.pilots == SSK_PERFECT
                   ? "pilots is perfect, and no channel is drawn for each block"
                   : "pilots is none, and no channel is drawn for each block";
    }
    return NULL;
}

static const char *fixed_mean_power_unused(const ssk_key_scope *scope)
{
    if (scope->radio->format.pilot_ratio == 1 && !scope->usage->varied.pilot_ratio) {
        return "pilot_ratio is 1, so pilots and data have the same power";
    }
    return without_pilots(scope);
}

static bool has_free_space_reference(const ssk_network *network)
{
    ssk_path_loss free_space = network->path_loss;
    free_space.reference_loss_db = SSK_FREE_SPACE_LOSS;
    return network->path_loss.reference_loss_db ==
           ssk_reference_loss_db(&free_space, network->radios->frequency_hz);
}

/* The wavelength enters Friis's formula, and the Doppler shift f_D = v f / c. */
static const char *frequency_unused(const ssk_key_scope *scope)
{
    const ssk_usage *usage = scope->usage;
    const ssk_path_loss_model loss = usage->network->path_loss.model;
    const bool sets_doppler = usage->network->doppler_hz == SSK_DOPPLER_FROM_SPEED &&
                              (usage->moves || usage->network->ambient_speed > 0) &&
                              usage->draws_channels;
    if (sets_doppler) {
        return NULL;
    }
    if (loss == SSK_PATH_LOSS_LOG_DISTANCE && !has_free_space_reference(usage->network)) {
        return "log-distance loss takes reference_loss in its place, and no Doppler shift follows "
               "from a speed";
    }
    if (loss == SSK_PATH_LOSS_FIXED || loss == SSK_PATH_LOSS_TABLE) {
        return "the path loss is given, and no Doppler shift follows from a speed";
    }
    return NULL;
}

static const char *noise_figure_unused(const ssk_key_scope *scope)
{
    if (scope->usage->network->path_loss.model == SSK_PATH_LOSS_FIXED) {
        return "the path loss model `fixed` gives the SNR itself";
    }
    return NULL;
}

/* Beside being the threshold of carrier sense (CCA), a low sense_snr makes a receiver count signals
 * that it would else leave out. Under shadowing it does so as soon as it is below lock_snr. The
 * default counts too, as taking the key out must change nothing. */
static const char *sense_snr_unused(const ssk_key_scope *scope)
{
    const ssk_usage *usage = scope->usage;
    const ssk_network *network = usage->network;
    const double sense_db = fmin(scope->radio->sense_snr_db, ssk_radio_defaults().sense_snr_db);
    double weakest_db = ssk_radio_lock_snr_db(scope->radio, true);
    if (network->path_loss.shadowing_db == 0) {
        weakest_db = fmin(weakest_db, network->floor_snr_db);
    }
    if (sense_db < weakest_db && usage->transmitters > 1) {
        return NULL;
    }
    if (!ssk_mac_properties_of(&network->mac).senses) {
        return "only csma senses the carrier";
    }
    if (usage->data_senders < 2) {
        return "only one node contends for the medium";
    }
    if (!(scope->roles & SSK_NODE_SENDS_DATA)) {
        return "the node sends no data";
    }
    return NULL;
}

static const char *capture_unused(const ssk_key_scope *scope)
{
    if (!ssk_signals_can_overlap(scope->usage)) {
        return "no two signals can meet at a receiver";
    }
    return NULL;
}

static const char *interference_unused(const ssk_key_scope *scope)
{
    if (!ssk_fidelity_reads_interference(scope->radio->fidelity) &&
        !scope->usage->varied.fidelity) {
        return "only the fidelities miesm, block and symbol have this choice";
    }
    return capture_unused(scope);
}

/* In noise alone, any sequence of one magnitude gives the same estimate. */
static const char *pilot_sequence_unused(const ssk_key_scope *scope)
{
    const ssk_usage *usage = scope->usage;
    if (without_pilots(scope)) {
        return without_pilots(scope);
    }
    if (usage->samples_waveforms) {
        return NULL;
    }
    return usage->adds_frames_exactly ? capture_unused(scope)
                                      : "every receiver takes other frames for noise";
}

static const char *samples_per_symbol_unused(const ssk_key_scope *scope)
{
    if (scope->radio->fidelity != SSK_FIDELITY_WAVEFORM && !scope->usage->varied.fidelity) {
        return "only the fidelity waveform takes samples";
    }
    return NULL;
}

static const char *adaptation_unused(const ssk_key_scope *scope)
{
    if (scope->radio->mode_count < 2) {
        return "the radio has no modes to choose from";
    }
    if (!(scope->roles & SSK_NODE_SENDS_DATA)) {
        return "the node sends no data";
    }
    if (!scope->usage->unicast && !scope->usage->ip) {
        return "broadcasts use the first mode";
    }
    if (scope->radio->adaptation == SSK_ADAPTATION_MINSTREL && !scope->usage->acknowledged) {
        return "minstrel learns from acknowledgements, and mac.retries is 0; so the first mode "
               "stays";
    }
    return NULL;
}

/* Each receive antenna also draws power. */
static const char *nr_unused(const ssk_key_scope *scope)
{
    const bool draws_power = scope->radio->power.rx_chain_w > 0;
    return (scope->roles & SSK_NODE_RECEIVES) || draws_power ? NULL : "the node never receives";
}

static const char *sleep_unused(const ssk_key_scope *scope)
{
    return scope->roles & SSK_NODE_IS_SENT_TO ? "a flow ends at the node or passes through it"
                                              : NULL;
}

const ssk_unused_rule ssk_radio_rules[] = {
    {"scheme", silent_with_one_pulse, 0},
    {"nt", silent_with_one_pulse, 0},
    {"nr", nr_unused, 0},
    {"active", NULL, SSK_NODE_TRANSMITS},
    {"constellation", constellation_unused, SSK_NODE_TRANSMITS},
    {"codebook", NULL, SSK_NODE_TRANSMITS},
    {"order", NULL, SSK_NODE_TRANSMITS},
    {"mapping", mapping_unused, SSK_NODE_TRANSMITS},
    {"code", NULL, SSK_NODE_TRANSMITS},
    {"code_rate", code_rate_unused, SSK_NODE_TRANSMITS},
    {"code_length", without_ldpc, SSK_NODE_TRANSMITS},
    {"code_iterations", without_ldpc, SSK_NODE_TRANSMITS},
    {"pilots", NULL, SSK_NODE_TRANSMITS},
    {"pilot_ratio", without_pilots, SSK_NODE_TRANSMITS},
    {"pilot_sequence", pilot_sequence_unused, SSK_NODE_TRANSMITS},
    {"estimator", estimator_unused, SSK_NODE_RECEIVES},
    {"frequency_offset", frequency_offset_unused, SSK_NODE_RECEIVES},
    {"ideal_estimate", ideal_estimate_unused, SSK_NODE_TRANSMITS},
    {"block_symbols", block_symbols_unused, SSK_NODE_TRANSMITS},
    {"preamble_symbols", NULL, SSK_NODE_TRANSMITS},
    {"frequency", frequency_unused, 0},
    {"tx_power", NULL, SSK_NODE_TRANSMITS},
    {"fixed_mean_power", fixed_mean_power_unused, SSK_NODE_TRANSMITS},
    {"noise_figure", noise_figure_unused, SSK_NODE_RECEIVES},
    {"lock_snr", NULL, SSK_NODE_RECEIVES},
    {"sense_snr", sense_snr_unused, 0},
    {"capture", capture_unused, SSK_NODE_RECEIVES},
    {"fidelity", NULL, SSK_NODE_RECEIVES},
    {"interference", interference_unused, SSK_NODE_RECEIVES},
    {"adaptation", adaptation_unused, 0},
    {"tx_chain", NULL, SSK_NODE_TRANSMITS},
    {"amplifier_efficiency", NULL, SSK_NODE_TRANSMITS},
    {"sleep", sleep_unused, 0},
    {"modes", NULL, SSK_NODE_TRANSMITS},
    {"samples_per_symbol", samples_per_symbol_unused, SSK_NODE_RECEIVES},
    {0},
};
