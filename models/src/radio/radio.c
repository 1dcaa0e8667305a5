/* The radio's state machine: the queue, attempts and acknowledgements. */
#include "fifo.h"
#include "mac/protocols.h"
#include "radio/carrier_sensor.h"
#include "radio/changes.h"
#include "radio/config.h"
#include "radio/mode_selector.h"
#include "radio/signal_log.h"
#include "stream_purpose.h"

#include <ssk/core/map.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* A log of fewer signals is not worth clearing out. */
#define LEAST_PRUNED 8

/* Of the packet at the head of the queue. Each phase but the first ends at `due_ns`. */
typedef enum phase {
    IDLE,
    CONTENDING, /* It waits for the MAC protocol's leave. */
    TURNING,    /* The radio turns round from receiving to sending. */
    SENT,       /* It is on the air, or waits for its acknowledgement. */
} phase;

struct ssk_radio {
    ssk_radio_setup setup; /* As it began. The mode selector's has the host's changes. */
    ssk_signal_log signals;
    const ssk_mac_protocol *protocol;
    const ssk_carrier_sensor *sensor; /* NULL, or it stands in for the log in sensing. */
    ssk_sensed_signals sensed;        /* Without one. */
    bool switched_off;
    bool has_own_timeout; /* The setup left it to the radio. */
    bool advancing;       /* Inside `advance`, which a callback must not enter again. */
    int64_t now_ns;
    int64_t timer_ns;
    int64_t free_ns; /* When the transmitter is done. */
    size_t prune_at; /* The length of the log at which to clear it out. */

    phase phase;
    int64_t due_ns;
    ssk_frame data;
    ssk_contention contention;
    ssk_fifo queue;

    ssk_mode_selector modes;
    ssk_frame ack;              /* Waiting to go at its sent_ns, unless that is SSK_NEVER_NS. */
    ssk_map last_delivered;     /* From each sender, the last sequence number delivered, plus 1. */
    ssk_changed_setup *changes; /* The latest, or NULL. */
};

ssk_status ssk_radio_create(const ssk_radio_setup *setup, ssk_radio **radio, ssk_error *error)
{
    *radio = NULL;
    ssk_radio_setup complete = *setup;
    SSK_TRY(ssk_radio_complete_setup(&complete, error));
    ssk_radio *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->setup = complete;
    ssk_signal_log_init(&made->signals, &made->setup);
    made->protocol = ssk_mac_protocol_of(&setup->mac);
    made->has_own_timeout = setup->mac.ack_timeout_ns == 0;
    made->prune_at = LEAST_PRUNED;
    made->timer_ns = made->due_ns = SSK_NEVER_NS;
    made->data = (ssk_frame){.from = setup->address};
    made->ack = (ssk_frame){.from = setup->address, .ack = true, .sent_ns = SSK_NEVER_NS};
    made->modes.setup = &made->setup;
    made->contention = (ssk_contention){.mac = &made->setup.mac, .seed = &made->setup.seed};
    *radio = made;
    return SSK_OK;
}

void ssk_radio_destroy(ssk_radio *radio)
{
    if (radio) {
        ssk_signal_log_free(&radio->signals);
        ssk_map_free(&radio->last_delivered);
        ssk_mode_selector_free(&radio->modes);
        ssk_changes_free(&radio->changes);
        free(radio->sensed.items);
        free(radio->queue.items);
        free(radio);
    }
}

void ssk_radio_use_sensor(ssk_radio *radio, const ssk_carrier_sensor *sensor)
{
    radio->sensor = sensor;
}

size_t ssk_radio_queue_length(const ssk_radio *radio)
{
    return radio->queue.count;
}

static bool is_off(const ssk_radio *radio)
{
    return radio->switched_off || !ssk_is_present(&radio->setup.presence, radio->now_ns);
}

static bool host_counts_backoff(const ssk_radio *radio)
{
    return radio->phase == CONTENDING && radio->due_ns == SSK_NEVER_NS;
}

/* Signals that were over by this time can affect neither a reception nor the backoff. */
static int64_t needed_since_ns(const ssk_radio *radio)
{
    int64_t since_ns = SSK_MIN(radio->now_ns, radio->signals.first_start_ns);
    if (radio->phase == CONTENDING && radio->protocol->properties.senses) {
        const ssk_contention *wait = &radio->contention;
        const int64_t sensed_ns = host_counts_backoff(radio)
                                      ? radio->now_ns - ssk_backoff_ns(wait->mac, wait->slots)
                                      : wait->from_ns;
        since_ns = SSK_MIN(since_ns, sensed_ns);
    }
    return since_ns;
}

/* Asks the host for the signals that it has not reported yet, and brings the lock up to now. */
static void catch_up(ssk_radio *radio)
{
    if (radio->setup.host.catch_up) {
        const int64_t receiving_ns = SSK_MIN(radio->now_ns, radio->signals.first_start_ns);
        radio->setup.host.catch_up(radio->setup.host.context,
                                   radio->sensor ? receiving_ns : needed_since_ns(radio));
    }
    ssk_lock_update(&radio->signals, radio->now_ns);
    ssk_signal_log_forget(&radio->signals, needed_since_ns(radio));
    radio->prune_at = 2 * radio->signals.count + LEAST_PRUNED;
}

static void shrink_log(ssk_radio *radio)
{
    if (radio->signals.capacity > SSK_SMALL_LOG) {
        ssk_signal_log_forget(&radio->signals, needed_since_ns(radio));
        ssk_signal_log_trim(&radio->signals);
    }
}

static void report_departure(const ssk_radio *radio, const ssk_packet *packet,
                             ssk_departure departure)
{
    if (radio->setup.host.depart) {
        radio->setup.host.depart(radio->setup.host.context, packet, departure);
    }
}

static void finish_packet(ssk_radio *radio, ssk_departure departure)
{
    const ssk_packet packet = *(ssk_packet *)ssk_fifo_at(&radio->queue, 0, sizeof packet);
    ssk_fifo_drop(&radio->queue);
    radio->phase = IDLE;
    radio->due_ns = SSK_NEVER_NS;
    report_departure(radio, &packet, departure);
}

static ssk_status defer_to_host(ssk_radio *radio, ssk_error *error)
{
    if (!radio->sensor || !radio->sensor->defer) {
        return SSK_OK;
    }
    const bool is_frozen =
        radio->contention.from_ns > radio->now_ns && radio->free_ns <= radio->now_ns;
    return radio->sensor->defer(radio->setup.host.context, radio->contention.slots, is_frozen,
                                &radio->due_ns, error);
}

static ssk_status begin_attempt(ssk_radio *radio, uint16_t attempt, ssk_error *error)
{
    radio->contention.key =
        (ssk_key){SSK_PURPOSE_BACKOFF, radio->setup.address, 0, radio->data.sequence, attempt};
    radio->data.attempt = attempt;
    const ssk_packet *packet = ssk_fifo_at(&radio->queue, 0, sizeof *packet);
    radio->contention.attempt = (size_t)packet->earlier_attempts + attempt;
    radio->contention.from_ns = radio->now_ns;
    radio->phase = CONTENDING;
    radio->due_ns = radio->protocol->begin(&radio->contention);
    return defer_to_host(radio, error);
}

static ssk_status begin_packet(ssk_radio *radio, ssk_error *error)
{
    const ssk_packet *packet = ssk_fifo_at(&radio->queue, 0, sizeof *packet);
    ssk_frame *data = &radio->data;
    data->to = packet->to;
    data->tag = packet->tag;
    data->sequence++;
    data->wants_ack = radio->setup.mac.retries > 0 && packet->to != SSK_BROADCAST;
    SSK_TRY(ssk_mode_select_first(&radio->modes, radio->now_ns, data,
                                  radio->setup.mac.header_bytes + packet->bytes, error));
    return begin_attempt(radio, 0, error);
}

/* From now until the frame's end the radio hears nothing. */
static ssk_status reserve_transmitter(ssk_radio *radio, ssk_frame *frame, int64_t lead_ns,
                                      ssk_error *error)
{
    frame->sent_ns = radio->now_ns + lead_ns;
    frame->tx_power_dbm = radio->modes.setup->radio.tx_power_dbm;
    radio->free_ns = frame->sent_ns + frame->airtime_ns;
    return ssk_signal_log_add_own_transmission(&radio->signals, radio->now_ns, radio->free_ns,
                                               error);
}

/* Gives the contention all signals since its wait began. */
static ssk_status sense_carrier(ssk_radio *radio, ssk_error *error)
{
    const ssk_signal_log *log = &radio->signals;
    const int64_t since_ns = radio->contention.from_ns;
    ssk_sensed_signals *sensed = radio->sensor ? radio->sensor->work_space : &radio->sensed;
    ssk_cca_clear(sensed, log->sense_lin);
    radio->contention.signals = sensed;
    for (size_t i = 0; i < log->count && log->most_end_ns > since_ns; i++) {
        const ssk_logged_signal *signal = &log->entries[i];
        const bool is_sensors = radio->sensor && signal->arrival.frame.format &&
                                signal->arrival.frame.to != radio->setup.address;
        if (signal->end_ns > since_ns && !is_sensors) {
            SSK_TRY(ssk_cca_add(
                sensed,
                (ssk_sensed_signal){signal->arrival.start_ns, signal->end_ns, signal->sensed_lin},
                error));
        }
    }
    if (!radio->sensor) {
        return SSK_OK;
    }
    return radio->sensor->sense(radio->setup.host.context, since_ns, sensed, error);
}

/* The wait should be over. The protocol confirms that, or names a later time. */
static ssk_status contend(ssk_radio *radio, ssk_error *error)
{
    const bool senses = radio->protocol->properties.senses;
    const bool senses_by_log = senses && !radio->sensor;
    if (senses_by_log || radio->signals.count >= radio->prune_at) {
        catch_up(radio);
    }
    if (senses) {
        SSK_TRY(sense_carrier(radio, error));
    }
    radio->due_ns = radio->protocol->confirm(&radio->contention, radio->now_ns,
                                             SSK_MAX(radio->now_ns, radio->free_ns));
    if (radio->due_ns <= radio->now_ns) {
        if (radio->changes) {
            ssk_mode_refresh(&radio->modes, &radio->data);
        }
        SSK_TRY(reserve_transmitter(radio, &radio->data,
                                    senses ? radio->setup.mac.turnaround_ns : 0, error));
        radio->phase = TURNING;
        radio->due_ns = radio->data.sent_ns;
    } else {
        SSK_TRY(defer_to_host(radio, error));
    }
    if (senses) {
        shrink_log(radio);
    }
    return SSK_OK;
}

static ssk_status end_phase(ssk_radio *radio, ssk_error *error)
{
    const ssk_frame *data = &radio->data;
    if (radio->phase == CONTENDING) {
        return contend(radio, error);
    }
    if (radio->phase == TURNING) {
        radio->phase = SENT;
        radio->due_ns = radio->free_ns + ssk_mode_timeout_ns(&radio->modes, data);
        radio->setup.host.transmit(radio->setup.host.context, data);
        return SSK_OK;
    }
    ssk_mode_end_attempt(&radio->modes, radio->now_ns, &radio->data, false);
    if (data->wants_ack && data->attempt < radio->setup.mac.retries) {
        return begin_attempt(radio, (uint16_t)(data->attempt + 1), error);
    }
    finish_packet(radio, data->wants_ack ? SSK_DEPARTURE_GAVE_UP : SSK_DEPARTURE_SENT);
    return SSK_OK;
}

/* Acknowledges a data frame, and delivers its packet unless it is a duplicate. */
static ssk_status accept_data(ssk_radio *radio, const ssk_frame *frame, double sinr_lin,
                              ssk_error *error)
{
    if (frame->wants_ack) {
        SSK_TRY(ssk_mode_select_ack(&radio->modes, &radio->ack, frame, error));
        radio->ack.to = frame->from;
        radio->ack.sequence = frame->sequence;
        radio->ack.tag = frame->tag;
        radio->ack.attempt = frame->attempt;
        SSK_TRY(reserve_transmitter(radio, &radio->ack, radio->setup.mac.turnaround_ns, error));
        if (ssk_map_get(&radio->last_delivered, frame->from) == frame->sequence + 1) {
            return SSK_OK;
        }
        SSK_TRY(ssk_map_set(&radio->last_delivered, frame->from, frame->sequence + 1, error));
    }
    if (radio->setup.host.deliver) {
        radio->setup.host.deliver(radio->setup.host.context, frame, sinr_lin);
    }
    return SSK_OK;
}

static ssk_status end_reception(ssk_radio *radio, ssk_error *error)
{
    ssk_frame frame;
    ssk_verdict verdict = SSK_VERDICT_OFF;
    double sinr_lin = 0;
    catch_up(radio);
    SSK_TRY(ssk_decode_next_frame(&radio->signals, &frame, &verdict, &sinr_lin, error));
    shrink_log(radio);
    verdict = is_off(radio) ? SSK_VERDICT_OFF : verdict;
    if (radio->setup.host.judge) {
        radio->setup.host.judge(radio->setup.host.context, &frame, verdict, sinr_lin);
    }
    if (verdict != SSK_VERDICT_RECEIVED) {
        return SSK_OK;
    }
    if (!frame.ack) {
        return accept_data(radio, &frame, sinr_lin, error);
    }
    if (radio->phase == SENT && frame.from == radio->data.to &&
        frame.sequence == radio->data.sequence) {
        ssk_mode_end_attempt(&radio->modes, radio->now_ns, &radio->data, true);
        finish_packet(radio, SSK_DEPARTURE_ACKNOWLEDGED);
    }
    return SSK_OK;
}

static void set_timer(ssk_radio *radio)
{
    int64_t mac_ns = SSK_MIN(radio->due_ns, radio->ack.sent_ns);
    const ssk_absence *ahead = ssk_absence_ahead(&radio->setup.presence, radio->now_ns);
    if (radio->queue.count > 0 && ahead && ahead->from_ns > radio->now_ns) {
        mac_ns = SSK_MIN(mac_ns, ahead->from_ns);
    }
    const int64_t next_ns = SSK_MIN(mac_ns, radio->signals.next_end_ns);
    if (next_ns != radio->timer_ns && !radio->advancing) {
        radio->timer_ns = next_ns;
        radio->setup.host.set_timer(radio->setup.host.context, next_ns);
    }
}

void ssk_radio_resume_backoff(ssk_radio *radio, int64_t from_ns, int64_t slots, int64_t due_ns)
{
    if (host_counts_backoff(radio)) {
        radio->contention.from_ns = from_ns;
        radio->contention.slots = slots;
        radio->due_ns = due_ns;
        set_timer(radio);
    }
}

static void send_ack(ssk_radio *radio)
{
    const ssk_frame ack = radio->ack;
    radio->ack.sent_ns = SSK_NEVER_NS;
    if (!is_off(radio)) {
        radio->setup.host.transmit(radio->setup.host.context, &ack);
    }
}

/* Does all that is due, in an order that is the same for every host. */
static ssk_status advance(ssk_radio *radio, ssk_error *error)
{
    if (radio->advancing) {
        return SSK_OK;
    }
    radio->advancing = true;
    ssk_status status = SSK_OK;
    while (status == SSK_OK) {
        if (radio->signals.next_end_ns <= radio->now_ns) {
            status = end_reception(radio, error);
            if (status == SSK_OK && radio->setup.host.poll) {
                status = radio->setup.host.poll(radio->setup.host.context, error);
            }
        } else if (radio->ack.sent_ns <= radio->now_ns) {
            send_ack(radio);
        } else if (radio->queue.count > 0 && radio->phase != SENT && is_off(radio)) {
            /* The node has left. A packet that is on the air stays until its frame is over. */
            finish_packet(radio, SSK_DEPARTURE_OFF);
        } else if (radio->phase == IDLE && radio->queue.count > 0) {
            status = begin_packet(radio, error);
        } else if (radio->due_ns <= radio->now_ns) {
            status = end_phase(radio, error);
        } else {
            break;
        }
    }
    radio->advancing = false;
    set_timer(radio);
    return status;
}

static ssk_status set_time(ssk_radio *radio, int64_t now_ns, ssk_error *error)
{
    if (now_ns < radio->now_ns || now_ns > radio->timer_ns || now_ns >= SSK_NEVER_NS) {
        return SSK_FAIL(error, SSK_INVALID, "the host's clock %s",
                        now_ns < radio->now_ns ? "ran backwards" : "passed the radio's timer");
    }
    radio->now_ns = now_ns;
    return SSK_OK;
}

ssk_status ssk_radio_wake(ssk_radio *radio, int64_t now_ns, ssk_error *error)
{
    SSK_TRY(set_time(radio, now_ns, error));
    return advance(radio, error);
}

ssk_status ssk_radio_send(ssk_radio *radio, int64_t now_ns, const ssk_packet *packet,
                          ssk_error *error)
{
    const ssk_mac_config *mac = &radio->setup.mac;
    if (packet->bytes < 1 || packet->bytes > mac->max_payload_bytes) {
        return SSK_FAIL(error, SSK_INVALID, "a packet must have 1 to %zu bytes, not %zu",
                        mac->max_payload_bytes, packet->bytes);
    }
    SSK_TRY(ssk_radio_wake(radio, now_ns, error));
    if (is_off(radio) || (radio->queue.count >= mac->queue && !packet->reserved)) {
        report_departure(radio, packet,
                         is_off(radio) ? SSK_DEPARTURE_OFF : SSK_DEPARTURE_QUEUE_FULL);
        return SSK_OK;
    }
    SSK_TRY(ssk_fifo_push(&radio->queue, packet, sizeof *packet, error));
    return advance(radio, error);
}

ssk_status ssk_radio_hear(ssk_radio *radio, int64_t now_ns, const ssk_arrival *arrival,
                          ssk_error *error)
{
    SSK_TRY(set_time(radio, now_ns, error));
    SSK_TRY(ssk_signal_log_add(&radio->signals, arrival, error));
    if (!radio->setup.host.catch_up && radio->signals.count >= radio->prune_at) {
        catch_up(radio);
    }
    set_timer(radio);
    return SSK_OK;
}

ssk_status ssk_radio_catch_up(ssk_radio *radio, int64_t now_ns, ssk_error *error)
{
    SSK_TRY(set_time(radio, now_ns, error));
    catch_up(radio);
    return SSK_OK;
}

ssk_status ssk_radio_switch(ssk_radio *radio, int64_t now_ns, bool on, ssk_error *error)
{
    SSK_TRY(ssk_radio_wake(radio, now_ns, error));
    if (radio->switched_off != on) {
        return SSK_OK;
    }
    catch_up(radio);
    ssk_signal_log_abort_receptions(&radio->signals, now_ns);
    radio->switched_off = !on;
    radio->ack.sent_ns = SSK_NEVER_NS;
    while (radio->switched_off && radio->queue.count > 0) {
        finish_packet(radio, SSK_DEPARTURE_OFF);
    }
    return advance(radio, error);
}

const ssk_radio_setup *ssk_radio_get_setup(const ssk_radio *radio)
{
    return radio->modes.setup;
}

static void use_timeout(ssk_radio *radio, int64_t timeout_ns)
{
    ssk_radio_setup *setup = radio->changes ? &radio->changes->setup : &radio->setup;
    setup->mac.ack_timeout_ns = timeout_ns;
    setup->mode_timeouts_ns = NULL;
    const ssk_frame *data = &radio->data;
    if (radio->phase == SENT && data->wants_ack) {
        radio->due_ns = SSK_MAX(radio->due_ns, data->sent_ns + data->airtime_ns + timeout_ns);
        set_timer(radio);
    }
}

ssk_status ssk_radio_set_timeout(ssk_radio *radio, int64_t timeout_ns, ssk_error *error)
{
    ssk_mac_config mac = radio->setup.mac;
    mac.ack_timeout_ns = timeout_ns;
    SSK_TRY(ssk_mac_check(&mac, error));
    if (timeout_ns == 0) {
        return SSK_FAIL(error, SSK_INVALID, "a timeout must be longer than 0 s");
    }
    radio->has_own_timeout = false;
    use_timeout(radio, timeout_ns);
    return SSK_OK;
}

ssk_status ssk_radio_change(ssk_radio *radio, const ssk_radio_config *config, ssk_error *error)
{
    SSK_TRY(ssk_changes_apply(&radio->changes, &radio->modes, config, error));
    if (!radio->has_own_timeout || radio->setup.mac.retries == 0) {
        return SSK_OK;
    }
    const ssk_radio_setup *setup = radio->modes.setup;
    const ssk_mac_extremes longest = ssk_radio_extremes(&setup->radio, &setup->mac);
    ssk_mac_config mac = setup->mac;
    mac.slot_ns = mac.ack_timeout_ns = 0;
    SSK_TRY(ssk_mac_complete(&mac, &longest, error));
    /* It does not shrink, as the neighbours' acknowledgements may be as long as they were. */
    use_timeout(radio, SSK_MAX(mac.ack_timeout_ns, setup->mac.ack_timeout_ns));
    return SSK_OK;
}
