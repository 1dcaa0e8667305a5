#include "radio/mode_selector.h"

#include "radio/acknowledgement.h"
#include "radio/modes.h"

#include <ssk/models/radio_queries.h>

#include <stdlib.h>

void ssk_mode_selector_free(ssk_mode_selector *selector)
{
    if (selector->minstrel) {
        ssk_minstrel_free(selector->minstrel);
    }
    free(selector->minstrel);
    while (selector->ack_formats) {
        ssk_kept_format *next = selector->ack_formats->next;
        free(selector->ack_formats);
        selector->ack_formats = next;
    }
}

static void set_mode(const ssk_radio_config *radio, ssk_frame *frame, size_t mode,
                     const ssk_format *format, size_t bytes)
{
    if (frame->format != format || frame->mode != mode || frame->bytes != bytes) {
        frame->format = format;
        frame->mode = (uint16_t)mode;
        frame->mode_key = ssk_mode_key(radio, mode);
        ssk_frame_set_size(frame, radio, bytes);
    }
}

void ssk_mode_selector_use(ssk_mode_selector *selector, const ssk_radio_setup *setup)
{
    selector->setup = setup;
    if (selector->minstrel) {
        selector->minstrel->setup = setup;
        selector->minstrel->bytes = 0; /* The next packet's airtimes are worked out anew. */
    }
}

void ssk_mode_refresh(const ssk_mode_selector *selector, ssk_frame *data)
{
    const ssk_radio_config *radio = &selector->setup->radio;
    set_mode(radio, data, data->mode, ssk_radio_format_at(radio, data->mode), data->bytes);
}

static bool learns_from(const ssk_radio_config *radio, const ssk_frame *data)
{
    return radio->adaptation == SSK_ADAPTATION_MINSTREL && radio->mode_count > 1 && data->wants_ack;
}

static ssk_status ask_minstrel(ssk_mode_selector *selector, int64_t now_ns, uint64_t to,
                               size_t bytes, size_t *mode, ssk_error *error)
{
    if (!selector->minstrel) {
        selector->minstrel = calloc(1, sizeof *selector->minstrel);
    }
    if (!selector->minstrel) {
        return SSK_FAIL_MEMORY(error);
    }
    selector->minstrel->setup = selector->setup;
    SSK_TRY(ssk_minstrel_begin(selector->minstrel, now_ns, to, bytes, error));
    *mode = selector->minstrel->mode;
    return SSK_OK;
}

ssk_status ssk_mode_select_first(ssk_mode_selector *selector, int64_t now_ns, ssk_frame *data,
                                 size_t bytes, ssk_error *error)
{
    const ssk_radio_config *radio = &selector->setup->radio;
    const ssk_radio_host *host = &selector->setup->host;
    size_t mode = 0;
    if (learns_from(radio, data)) {
        SSK_TRY(ask_minstrel(selector, now_ns, data->to, bytes, &mode, error));
    } else if (radio->adaptation == SSK_ADAPTATION_IDEAL && radio->mode_count > 1 &&
               data->to != SSK_BROADCAST) {
        SSK_TRY(host->choose_mode(host->context, data->to, bytes, &mode, error));
    }
    if (mode >= ssk_radio_format_count(radio)) {
        return SSK_FAIL(error, SSK_INVALID, "the host chose mode %zu, but the radio has only %zu",
                        mode, radio->mode_count);
    }
    set_mode(radio, data, mode, ssk_radio_format_at(radio, mode), bytes);
    return SSK_OK;
}

void ssk_mode_end_attempt(ssk_mode_selector *selector, int64_t now_ns, ssk_frame *data,
                          bool acknowledged)
{
    const ssk_radio_config *radio = &selector->setup->radio;
    if (learns_from(radio, data)) {
        ssk_minstrel_record(selector->minstrel, now_ns, acknowledged);
        const size_t mode = selector->minstrel->mode;
        set_mode(radio, data, mode, ssk_radio_format_at(radio, mode), data->bytes);
    }
}

static ssk_status keep_ack_format(ssk_mode_selector *selector, const ssk_format *format,
                                  const ssk_format **kept, ssk_error *error)
{
    ssk_kept_format **place = &selector->ack_formats;
    while (*place && !ssk_format_equal(&(*place)->format, format)) {
        place = &(*place)->next;
    }
    if (!*place) {
        *place = malloc(sizeof **place);
        if (!*place) {
            return SSK_FAIL_MEMORY(error);
        }
        **place = (ssk_kept_format){.format = *format};
    }
    *kept = &(*place)->format;
    return SSK_OK;
}

ssk_status ssk_mode_select_ack(ssk_mode_selector *selector, ssk_frame *ack, const ssk_frame *data,
                               ssk_error *error)
{
    const ssk_radio_config *radio = &selector->setup->radio;
    const size_t mode = ssk_mode_for_ack(radio, data->mode_key);
    const ssk_format *format = ssk_radio_format_at(radio, mode);
    if (format->code != SSK_CODE_NONE || !ssk_format_equal(format, data->format)) {
        const ssk_format robust = ssk_ack_format(format, data->format);
        SSK_TRY(keep_ack_format(selector, &robust, &format, error));
        ack->format = NULL; /* A kept format outlasts a change of fixed_mean_power. */
    }
    set_mode(radio, ack, mode, format, selector->setup->mac.ack_bytes);
    return SSK_OK;
}
