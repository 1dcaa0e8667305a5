/* What each of the needs in the table of settings means. tests/scenarios/key_effects.c holds them
 * to what the simulator does: a key whose need is not met changes no result. */
#include <ssk/scenarios/usage.h>

#include <ssk/core/array.h>
#include <ssk/models/path_gain.h>
#include <ssk/models/radio_queries.h>

#include <math.h>

typedef struct need_test {
    ssk_need need;
    bool is_met;
    const char *reason; /* If it is not, to follow "not used, as". */
} need_test;

static const char *first_reason(const need_test *tests, size_t count, unsigned needs)
{
    for (const need_test *test = tests; test < tests + count; test++) {
        if ((needs & test->need) && !test->is_met) {
            return test->reason;
        }
    }
    return NULL;
}

/* Beside being the threshold of carrier sense, a low sense_snr makes a receiver count signals that
 * it would else leave out. The default counts too, as taking the key out must change nothing. */
static bool sense_snr_matters(const ssk_network *network, const ssk_radio_config *radio)
{
    const double sense_db = fmin(radio->sense_snr_db, ssk_radio_defaults().sense_snr_db);
    return ssk_mac_properties_of(&network->mac).senses ||
           sense_db < ssk_radio_lock_snr_db(radio, true);
}

const char *ssk_unmet_radio_need(const ssk_usage *usage, const ssk_radio_config *radio,
                                 unsigned roles, unsigned needs)
{
    const ssk_format *format = &radio->format;
    const bool transmits = roles & SSK_NODE_TRANSMITS;
    const need_test tests[] = {
        {SSK_NEEDS_PILOTS, ssk_format_pilots_sent(format) > 0 || usage->varied.pilots,
         format->pilots == SSK_PERFECT ? "pilots is perfect" : "pilots is none"},
        {SSK_NEEDS_MODES, radio->mode_count > 1, "the radio has no modes to choose from"},
        {SSK_NEEDS_TRANSMITTER | SSK_NEEDS_PILOTS, transmits, "the node never transmits"},
        /* The bandwidth that is reported counts the pulses of every radio, even of a silent one. */
        {SSK_NEEDS_SIGNAL, transmits || ssk_format_layout(format, 1).pulses > 1,
         "the node never transmits"},
        {SSK_NEEDS_DATA, roles & SSK_NODE_SENDS_DATA, "the node sends no data"},
        {SSK_NEEDS_RECEIVER, roles & SSK_NODE_RECEIVES, "the node never receives"},
        {SSK_NEEDS_IDLE_TIME, !(roles & SSK_NODE_IS_SENT_TO),
         "a flow ends at the node or passes through it"},
        {SSK_NEEDS_FEEDBACK, radio->adaptation != SSK_ADAPTATION_MINSTREL || usage->acknowledged,
         "minstrel learns from acknowledgements, and there are none; so the first mode stays"},
        {SSK_NEEDS_CARRIER_SENSE,
         !(needs & SSK_NEEDS_CARRIER_SENSE) || sense_snr_matters(usage->network, radio),
         "the MAC does not sense the carrier"},
    };
    const char *reason = first_reason(tests, SSK_COUNT(tests), needs);
    return reason ? reason : ssk_unmet_need(usage, NULL, needs);
}

/* The wavelength enters Friis's formula, and the Doppler shift f_D = v f / c. */
static bool wavelength_matters(const ssk_usage *usage)
{
    const ssk_network *network = usage->network;
    ssk_path_loss loss = network->path_loss;
    if (network->doppler_hz == SSK_DOPPLER_FROM_SPEED && usage->draws_channels &&
        (usage->moves || network->ambient_speed > 0)) {
        return true;
    }
    if (loss.model == SSK_PATH_LOSS_LOG_DISTANCE) {
        loss.reference_loss_db = SSK_FREE_SPACE_LOSS;
        return network->path_loss.reference_loss_db ==
               ssk_reference_loss_db(&loss, network->radios->frequency_hz);
    }
    return loss.model != SSK_PATH_LOSS_FIXED && loss.model != SSK_PATH_LOSS_TABLE;
}

static bool has_unsized_packets(const ssk_traffic *traffic)
{
    bool any = !traffic || traffic->model != SSK_TRAFFIC_TRACE;
    for (size_t i = 0; !any && i < traffic->trace_count; i++) {
        any = traffic->trace[i].bytes == 0;
    }
    return any;
}

const char *ssk_unmet_need(const ssk_usage *usage, const ssk_traffic *traffic, unsigned needs)
{
    const ssk_network *network = usage->network;
    const ssk_fading *fading = &network->fading;
    const need_test tests[] = {
        {SSK_NEEDS_ESTIMATES, usage->estimates_channels || usage->varied.pilots,
         "no sender's channel is estimated from pilots"},
        {SSK_NEEDS_LINK_BUDGET, network->path_loss.model != SSK_PATH_LOSS_FIXED,
         "the path loss model `fixed` gives the SNR itself"},
        {SSK_NEEDS_WAVELENGTH, wavelength_matters(usage),
         "the path loss or its reference_loss is given, and no Doppler shift follows from a speed"},
        {SSK_NEEDS_SPEEDS, network->doppler_hz == SSK_DOPPLER_FROM_SPEED,
         "doppler does not follow the speed"},
        {SSK_NEEDS_DRAWN_CHANNELS, usage->draws_channels, "fidelity is abep"},
        {SSK_NEEDS_GEOMETRY, fading->angles == SSK_ANGLES_GEOMETRY,
         "only rician fading with angles: geometry takes angles from the nodes"},
        {SSK_NEEDS_GIVEN_POWERS, fading->channels.values || fading->path_powers.values,
         "there are no channels or path_powers to scale"},
        {SSK_NEEDS_UNICAST, usage->unicast, "every flow is a broadcast"},
        {SSK_NEEDS_ACKS, usage->acknowledged, "no frame is acknowledged"},
        {SSK_NEEDS_BACKOFF, usage->acknowledged || ssk_mac_properties_of(&network->mac).senses,
         "ALOHA backs off only before a retry, and no frame is acknowledged"},
        {SSK_NEEDS_ROUTING, usage->ip || usage->routed,
         "every flow is a broadcast, or has its route in `via`"},
        {SSK_NEEDS_MOVING_ROUTES, usage->ip || (usage->shortest_paths && usage->moves),
         usage->shortest_paths ? "no node moves" : "no flow is routed by shortest-path"},
        {SSK_NEEDS_RANDOM_LAYOUT, usage->has_random_layout, "no layout is random"},
        {SSK_NEEDS_PRECISION, usage->scenario->precision > 0, "no precision is given"},
        {SSK_NEEDS_UNSIZED_PACKETS, has_unsized_packets(traffic),
         "the trace gives every packet's size"},
    };
    return first_reason(tests, SSK_COUNT(tests), needs);
}
