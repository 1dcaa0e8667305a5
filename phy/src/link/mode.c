#include "link/mode.h"

#include <stdlib.h>

ssk_status ssk_mode_find(ssk_mode **list, const ssk_link_config *config, const ssk_format *format,
                         ssk_mode **mode, ssk_error *error)
{
    size_t number = 0;
    for (; *list; list = &(*list)->next, number++) {
        if (ssk_format_equal(&(*list)->format, format)) {
            *mode = *list;
            return SSK_OK;
        }
    }
    SSK_TRY(ssk_format_check(format, error));
    ssk_mode *made = calloc(1, sizeof *made);
    if (!made) {
        return SSK_FAIL_MEMORY(error);
    }
    made->number = number;
    made->format = *format;
    made->shape = ssk_shape_of(format, config->nr);
    const ssk_status status =
        ssk_track_init(&made->track, &config->fading, config->nr, made->shape.antennas, error);
    if (status != SSK_OK) {
        ssk_mode_free_all(made);
        return status;
    }
    *mode = *list = made;
    return SSK_OK;
}

void ssk_mode_free_all(ssk_mode *list)
{
    while (list) {
        ssk_mode *next = list->next;
        ssk_track_free(&list->track);
        ssk_pulses_destroy(list->pulses);
        ssk_abep_table_free(&list->table);
        free(list->taps);
        free(list->overlaps);
        free(list);
        list = next;
    }
}

ssk_status ssk_mode_need_pulses(ssk_mode *mode, ssk_error *error)
{
    return mode->pulses
               ? SSK_OK
               : ssk_pulses_create(mode->format.pulse, mode->shape.pulses, &mode->pulses, error);
}

ssk_status ssk_mode_coupling(ssk_mode *mode, ssk_mode *sent, const ssk_signal *signal,
                             double *share, ssk_error *error)
{
    SSK_TRY(ssk_mode_need_pulses(mode, error));
    if (!sent) {
        const double width = signal->band_high - signal->band_low;
        *share = width > 0
                     ? ssk_pulses_share(mode->pulses, signal->band_low, signal->band_high) / width
                     : 1;
        return SSK_OK;
    }
    SSK_TRY(SSK_RESERVE(mode->overlaps, mode->overlap_capacity, sent->number + 1, error));
    if (mode->overlaps[sent->number] == 0) {
        SSK_TRY(ssk_mode_need_pulses(sent, error));
        mode->overlaps[sent->number] = ssk_pulses_overlap(sent->pulses, mode->pulses);
    }
    *share = mode->overlaps[sent->number];
    return SSK_OK;
}
