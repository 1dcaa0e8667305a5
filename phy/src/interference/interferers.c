#include "interference/interferers.h"

#include <stdlib.h>

static ssk_status correlate(ssk_interferers *interferers, ssk_prepared_format *filters,
                            ssk_prepared_format *sent, ssk_cross_correlation **correlation,
                            ssk_error *error)
{
    SSK_TRY(ssk_prepared_format_need_pulses(filters, error));
    SSK_TRY(ssk_prepared_format_need_pulses(sent, error));
    return ssk_cross_correlation_find(&interferers->correlations, filters->pulses, sent->pulses,
                                      correlation, error);
}

/* The share that a matched filter collects of noise that is flat over a band. White noise is given
 * by its density, and so counts in full. */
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
    ssk_cross_correlation *correlation = NULL;
    double share = 0;
    if (other->prepared) {
        SSK_TRY(correlate(interferers, wanted->prepared, other->prepared, &correlation, error));
        share = ssk_cross_correlation_share(correlation, ssk_transmission_fraction(other));
    } else {
        SSK_TRY(ssk_prepared_format_need_pulses(wanted->prepared, error));
        share = share_of_foreign(wanted->prepared, other->signal);
    }
    SSK_TRY(SSK_RESERVE(interferers->items, interferers->capacity, interferers->count + 1, error));
    ssk_interferer *added = &interferers->items[interferers->count++];
    added->transmission = *other;
    added->correlation = correlation;
    added->inr_lin = share * other->signal->snr_lin;
    interferers->mean_inr_lin += added->inr_lin * overlap / length;
    return SSK_OK;
}

ssk_status ssk_interferers_background_share(ssk_interferers *interferers,
                                            const ssk_transmission *wanted, double *share,
                                            ssk_error *error)
{
    ssk_cross_correlation *correlation = NULL;
    SSK_TRY(correlate(interferers, wanted->prepared, wanted->prepared, &correlation, error));
    *share = ssk_cross_correlation_mean_share(correlation);
    return SSK_OK;
}

void ssk_interferers_free(ssk_interferers *interferers)
{
    free(interferers->items);
}
