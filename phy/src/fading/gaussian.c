/* Rayleigh and Rician fading: a fixed line of sight, plus Kronecker-correlated scatter. */
#include "fading/channel.h"
#include "fading/matrices.h"

#include <ssk/core/array.h>
#include <ssk/core/normal.h>
#include <ssk/core/units.h>

#include <stdlib.h>

#define DEGREE (SSK_PI / 180)

static ssk_status check_line_of_sight(const ssk_channel *channel, ssk_error *error)
{
    const ssk_fading *fading = &channel->fading;
    if (!(fading->rice_k >= 0 && fading->rice_k <= 1e9)) {
        return SSK_FAIL(error, SSK_INVALID, "rice_k must be from 0 to 1e9, not %g", fading->rice_k);
    }
    if (!isfinite(fading->departure_deg + fading->arrival_deg + fading->spacing)) {
        return SSK_FAIL(error, SSK_INVALID, "the array angles and the spacing must be finite");
    }
    if (!fading->los_phases_deg.values) {
        return SSK_OK;
    }
    if (fading->departure_deg != 0 || fading->arrival_deg != 0) {
        return SSK_FAIL(error, SSK_INVALID, "give los_phases or the array angles, not both");
    }
    return ssk_matrix_check_real(&fading->los_phases_deg, "los_phases", channel->nr, channel->nt,
                                 error);
}

static ssk_status add_line_of_sight(ssk_channel *channel, ssk_error *error)
{
    const ssk_fading *fading = &channel->fading;
    SSK_TRY(check_line_of_sight(channel, error));
    channel->mean = calloc(channel->nr * channel->nt, sizeof *channel->mean);
    if (!channel->mean) {
        return SSK_FAIL_MEMORY(error);
    }
    channel->scale = sqrt(1 / (fading->rice_k + 1));
    const double direct = sqrt(fading->rice_k) * channel->scale;
    const double rx_step = 2 * SSK_PI * fading->spacing * sin(fading->arrival_deg * DEGREE);
    const double tx_step = 2 * SSK_PI * fading->spacing * sin(fading->departure_deg * DEGREE);
    for (size_t r = 0; r < channel->nr; r++) {
        for (size_t t = 0; t < channel->nt; t++) {
            const size_t path = r * channel->nt + t;
            const double phase = fading->los_phases_deg.values
                                     ? fading->los_phases_deg.values[path].re * DEGREE
                                     : (double)r * rx_step + (double)t * tx_step;
            channel->mean[path] =
                direct * ssk_channel_amplitude(channel, r, t) * CMPLX(cos(phase), sin(phase));
        }
    }
    return SSK_OK;
}

static ssk_status prepare(ssk_channel *channel, ssk_error *error)
{
    const ssk_fading *fading = &channel->fading;
    SSK_TRY(ssk_correlation_init(&channel->tx, "tx", channel->nt, fading->rho_tx,
                                 &fading->tx_correlation, error));
    SSK_TRY(ssk_correlation_init(&channel->rx, "rx", channel->nr, fading->rho_rx,
                                 &fading->rx_correlation, error));
    if (ssk_correlation_present(&channel->rx)) {
        SSK_TRY(ssk_correlation_decompose(&channel->rx, error));
    }
    if (fading->tx_correlation.values || fading->los_phases_deg.values) {
        channel->pairs = SSK_PAIRS_DISTINCT;
    } else if (fading->rho_tx != 0 || fading->departure_deg != 0) {
        channel->pairs = SSK_MAX(channel->pairs, SSK_PAIRS_BY_OFFSET);
    }
    return fading->model == SSK_FADING_RICIAN ? add_line_of_sight(channel, error) : SSK_OK;
}

static void colour(ssk_channel *channel, float *h)
{
    const size_t nt = channel->nt;
    const float deviation = (float)(channel->scale * M_SQRT1_2);
    for (size_t i = 0; i < 2 * channel->nr * nt; i++) {
        h[i] *= deviation;
    }
    for (size_t r = 0; r < channel->nr && ssk_correlation_present(&channel->tx); r++) {
        ssk_correlation_apply(&channel->tx, h + 2 * r * nt, h + (2 * r + 1) * nt, 1);
    }
    for (size_t t = 0; t < nt && ssk_correlation_present(&channel->rx); t++) {
        ssk_correlation_apply(&channel->rx, h + t, h + nt + t, 2 * nt);
    }
    for (size_t r = 0; r < channel->nr && (channel->amplitudes || channel->mean); r++) {
        for (size_t t = 0; t < nt; t++) {
            const double complex scatter = CMPLX(h[2 * r * nt + t], h[(2 * r + 1) * nt + t]);
            ssk_channel_store(channel, h, r, t,
                              ssk_channel_amplitude(channel, r, t) * scatter +
                                  (channel->mean ? channel->mean[r * nt + t] : 0));
        }
    }
}

static void draw(ssk_channel *channel, ssk_stream *stream, float *h)
{
    ssk_stream_normals(stream, channel->simd, h, 2 * channel->nr * channel->nt);
    colour(channel, h);
}

const ssk_family ssk_family_gaussian = {
    .prepare = prepare,
    .draw = draw,
    .colour = colour,
    .select = ssk_gaussian_select,
    .log_moment = ssk_gaussian_log_moment,
};
