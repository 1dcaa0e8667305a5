#include "interference/interferers.h"

#include <stdlib.h>
#include <string.h>

/* The share of a frame's power that a matched filter collects, on average over the delay. */
static ssk_status share_of_frame(ssk_interferers *interferers, ssk_prepared_format *filters,
                                 ssk_prepared_format *sent, double *share, ssk_error *error)
{
    const uint64_t key = (uint64_t)filters->number << 32 | sent->number;
    uint64_t bits = ssk_map_get(&interferers->overlaps, key);
    if (bits != 0) {
        memcpy(share, &bits, sizeof bits);
        return SSK_OK;
    }
    SSK_TRY(ssk_prepared_format_need_pulses(sent, error));
    *share = ssk_pulses_overlap(sent->pulses, filters->pulses);
    memcpy(&bits, share, sizeof bits);
    return ssk_map_set(&interferers->overlaps, key, bits, error);
}

/* The same for noise that is flat over a band. White noise is given by its density, and so counts
 * in full. */
static double share_of_foreign(ssk_prepared_format *filters, const ssk_signal *signal)
{
    const double width = signal->band_high - signal->band_low;
    if (width <= 0) {
        return 1;
    }
    return ssk_pulses_share(filters->pulses, signal->band_low, signal->band_high) / width;
}

ssk_status ssk_interferers_add(ssk_interferers *interferers, const ssk_transmission *wanted,
                               const ssk_transmission *other, ssk_error *error)
{
    const double length = (double)wanted->layout.symbols;
    const double overlap =
        SSK_MIN(ssk_transmission_end(other), length) - SSK_MAX(other->signal->start, 0);
    if (overlap <= 0) {
        return SSK_OK;
    }
    SSK_TRY(ssk_prepared_format_need_pulses(wanted->prepared, error));
    double share = 0;
    if (other->prepared) {
        SSK_TRY(share_of_frame(interferers, wanted->prepared, other->prepared, &share, error));
    } else {
        share = share_of_foreign(wanted->prepared, other->signal);
    }
    SSK_TRY(SSK_RESERVE(interferers->items, interferers->capacity, interferers->count + 1, error));
    ssk_interferer *added = &interferers->items[interferers->count++];
    added->transmission = *other;
    added->inr_lin = share * other->signal->snr_lin;
    interferers->mean_inr_lin += added->inr_lin * overlap / length;
    return SSK_OK;
}

void ssk_interferers_free(ssk_interferers *interferers)
{
    free(interferers->items);
    ssk_map_free(&interferers->overlaps);
}
