/* Members of the config structs, each with a value that is out of range. The suites of the adapters
 * put them, one at a time, through every function that takes such a struct. */
#ifndef TEST_BAD_SETTINGS_H
#define TEST_BAD_SETTINGS_H

#include "support/test.h"

#include <ssk/core/units.h>
#include <ssk/models/network.h>

/* Each function below applies its case number `index`, and returns that as text. It returns NULL,
 * and changes nothing, when there are no more. */
#define BAD_CASE(...)                                                                              \
    if (index-- == 0) {                                                                            \
        __VA_ARGS__;                                                                               \
        return #__VA_ARGS__;                                                                       \
    }

#define ck_case_refused(call, bad_case)                                                            \
    do {                                                                                           \
        test_error.message[0] = '\0';                                                              \
        const ssk_status refusal = (call);                                                         \
        test_expect(refusal == SSK_INVALID && test_error.message[0], __FILE__, __LINE__,           \
                    "%s gave the status %d: %s", bad_case, refusal, test_error.message);           \
    } while (0)

static inline const char *make_bad_radio(ssk_radio_config *radio, int index)
{
    ssk_format *format = &radio->format;
    BAD_CASE(format->scheme = (ssk_scheme)99);
    BAD_CASE(format->nt = 0);
    BAD_CASE(format->nt = 3);
    BAD_CASE(format->nt = SIZE_MAX / 2 + 1);
    BAD_CASE(format->scheme = SSK_SCHEME_QAM, format->order = 0);
    BAD_CASE(format->scheme = SSK_SCHEME_QAM, format->order = SIZE_MAX);
    BAD_CASE(format->mapping = (ssk_mapping)99);
    BAD_CASE(format->pulse = (ssk_pulse)99);
    BAD_CASE(format->pilots = SIZE_MAX);
    BAD_CASE(format->pilot_ratio = -1);
    BAD_CASE(format->pilot_ratio = NAN);
    BAD_CASE(format->preamble_symbols = SIZE_MAX);
    BAD_CASE(radio->nr = 0);
    BAD_CASE(radio->nr = SIZE_MAX);
    BAD_CASE(radio->fidelity = (ssk_fidelity)99);
    BAD_CASE(radio->fidelity = SSK_FIDELITY_WAVEFORM, radio->samples_per_symbol = SIZE_MAX);
    BAD_CASE(radio->symbol_rate_hz = 0);
    BAD_CASE(radio->symbol_rate_hz = NAN);
    BAD_CASE(radio->frequency_hz = -1);
    BAD_CASE(radio->frequency_hz = INFINITY);
    BAD_CASE(radio->tx_power_dbm = NAN);
    BAD_CASE(radio->noise_figure_db = -1);
    BAD_CASE(radio->lock_snr_db = NAN);
    BAD_CASE(radio->sense_snr_db = INFINITY);
    return NULL;
}

static inline const char *make_bad_mac(ssk_mac_config *mac, int index)
{
    BAD_CASE(mac->type = (ssk_mac_type)99);
    BAD_CASE(mac->retries = SIZE_MAX);
    BAD_CASE(mac->header_bytes = SIZE_MAX);
    BAD_CASE(mac->ack_bytes = 0);
    BAD_CASE(mac->ack_bytes = SIZE_MAX);
    BAD_CASE(mac->turnaround_ns = -1);
    BAD_CASE(mac->turnaround_ns = INT64_MAX);
    BAD_CASE(mac->backoff_min = 0);
    BAD_CASE(mac->backoff_max = SIZE_MAX);
    BAD_CASE(mac->queue = 0);
    BAD_CASE(mac->queue = SIZE_MAX);
    BAD_CASE(mac->slot_ns = -1);
    BAD_CASE(mac->type = SSK_MAC_TDMA, mac->slot_ns = 1);
    BAD_CASE(mac->ack_timeout_ns = INT64_MAX);
    BAD_CASE(mac->max_payload_bytes = 0);
    BAD_CASE(mac->max_payload_bytes = SIZE_MAX);
    BAD_CASE(mac->max_delay_ns = -1);
    BAD_CASE(mac->tdma_slots = SIZE_MAX);
    BAD_CASE(mac->tdma_slot = SIZE_MAX);
    return NULL;
}

static inline const char *make_bad_channel(ssk_fading *fading, double *doppler_hz,
                                           double *floor_snr_db, int index)
{
    static const ssk_complex one = {1, 0};
    const ssk_matrices too_small = {.values = &one, .count = 1, .rows = 1, .columns = 1};
    BAD_CASE(fading->model = (ssk_fading_model)99);
    BAD_CASE(fading->model = SSK_FADING_RICIAN, fading->rice_k = -1);
    BAD_CASE(fading->model = SSK_FADING_NAKAGAMI, fading->nakagami_m = NAN);
    BAD_CASE(fading->model = SSK_FADING_SAMPLES);
    BAD_CASE(fading->model = SSK_FADING_MGF);
    BAD_CASE(fading->rho_tx = 2);
    BAD_CASE(fading->rho_rx = NAN);
    BAD_CASE(fading->tx_correlation = too_small);
    BAD_CASE(fading->rx_correlation = too_small);
    BAD_CASE(fading->path_powers = too_small);
    BAD_CASE(fading->model = SSK_FADING_RICIAN, fading->los_phases_deg = too_small);
    BAD_CASE(fading->model = SSK_FADING_RICIAN, fading->departure_deg = NAN);
    BAD_CASE(fading->model = SSK_FADING_RICIAN, fading->arrival_deg = INFINITY);
    BAD_CASE(fading->model = SSK_FADING_RICIAN, fading->spacing = NAN);
    BAD_CASE(fading->model = SSK_FADING_SAMPLES, fading->channels = too_small);
    BAD_CASE(*doppler_hz = -7);
    BAD_CASE(*doppler_hz = NAN);
    BAD_CASE(*doppler_hz = INFINITY);
    BAD_CASE(*floor_snr_db = NAN);
    return NULL;
}

static inline const char *make_bad_traffic(ssk_traffic *traffic, int index)
{
    static const ssk_offer early = {.time_ns = -1};
    static const ssk_offer huge = {.bytes = SIZE_MAX};
    BAD_CASE(traffic->model = (ssk_traffic_model)99);
    BAD_CASE(traffic->rate_hz = 0);
    BAD_CASE(traffic->rate_hz = NAN);
    BAD_CASE(traffic->rate_hz = INFINITY);
    BAD_CASE(traffic->bytes = 0);
    BAD_CASE(traffic->bytes = SIZE_MAX);
    BAD_CASE(traffic->start_ns = -1);
    BAD_CASE(traffic->stop_ns = 0);
    BAD_CASE(traffic->stop_ns = INT64_MAX);
    BAD_CASE(traffic->model = SSK_TRAFFIC_PERIODIC, traffic->phase_ns = INT64_MIN);
    BAD_CASE(traffic->model = SSK_TRAFFIC_ON_OFF, traffic->on_ns = 0);
    BAD_CASE(traffic->model = SSK_TRAFFIC_ON_OFF, traffic->off_ns = -1);
    BAD_CASE(traffic->model = SSK_TRAFFIC_TRACE, traffic->trace_count = 1);
    BAD_CASE(traffic->model = SSK_TRAFFIC_TRACE, traffic->trace_count = 1, traffic->trace = &early);
    BAD_CASE(traffic->model = SSK_TRAFFIC_TRACE, traffic->trace_count = 1, traffic->trace = &huge);
    return NULL;
}

#endif
