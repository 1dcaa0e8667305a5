/* A list of channels, each as likely as the others. A channel without fading is a list of one. */
#include "fading/channel.h"
#include "fading/matrices.h"

#include <ssk/core/array.h>

static ssk_status count_channels(ssk_channel *channel, ssk_error *error)
{
    const ssk_matrices *list = &channel->fading.channels;
    const size_t paths = channel->nr * channel->nt;
    if (list->rows == channel->nr && list->columns == channel->nt) {
        channel->sample_count = list->count;
    } else if (list->count == 1 && list->columns == paths) {
        channel->sample_count = list->rows;
    } else if (list->count == 1) {
        return SSK_FAIL(error, SSK_INVALID,
                        "channels has the shape %zu x %zu, but nr x nt is %zu x %zu: give that "
                        "matrix, or a row of %zu complex values for each channel",
                        list->rows, list->columns, channel->nr, channel->nt, paths);
    } else {
        return SSK_FAIL(error, SSK_INVALID,
                        "channels has the shape %zu x %zu x %zu, but nr x nt is %zu x %zu",
                        list->count, list->rows, list->columns, channel->nr, channel->nt);
    }
    if (channel->fading.model == SSK_FADING_NONE && channel->sample_count != 1) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the fading none takes one channel, not %zu; for several, choose samples",
                        channel->sample_count);
    }
    return ssk_matrices_check_finite(list, "channels", error);
}

static ssk_status prepare(ssk_channel *channel, ssk_error *error)
{
    const ssk_complex *values = channel->fading.channels.values;
    channel->sample_count = 1;
    if (!values) {
        return channel->fading.model == SSK_FADING_NONE
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "the fading samples needs channels");
    }
    SSK_TRY(count_channels(channel, error));
    const size_t count = channel->sample_count * channel->nr * channel->nt;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += ssk_norm(ssk_from_public(values[i]));
    }
    if (total == 0) {
        return SSK_FAIL(error, SSK_INVALID, "channels holds no power: every value is 0");
    }
    channel->scale = channel->fading.normalize ? sqrt((double)count / total) : 1;
    channel->pairs = SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

static double complex path_of(const ssk_channel *channel, size_t sample, size_t r, size_t t)
{
    const ssk_complex *values = channel->fading.channels.values;
    const size_t at = (sample * channel->nr + r) * channel->nt + t;
    return values ? channel->scale * ssk_from_public(values[at]) : 1;
}

static void draw(ssk_channel *channel, ssk_stream *stream, float *h)
{
    const size_t sample = ssk_stream_below(stream, channel->sample_count);
    for (size_t r = 0; r < channel->nr; r++) {
        for (size_t t = 0; t < channel->nt; t++) {
            ssk_channel_store(channel, h, r, t, path_of(channel, sample, r, t));
        }
    }
}

/* Keeps the moment's two squared norms for each sample, as the parts of one complex value. */
static ssk_status select_pair(ssk_law *law, ssk_error *error)
{
    const ssk_channel *channel = law->channel;
    SSK_TRY(SSK_RESERVE(law->values, law->capacity, channel->sample_count, error));
    for (size_t sample = 0; sample < channel->sample_count; sample++) {
        law->values[sample] = 0;
        for (size_t r = 0; r < channel->nr; r++) {
            const double complex q = path_of(channel, sample, r, law->q);
            const double complex t = path_of(channel, sample, r, law->t);
            law->values[sample] +=
                CMPLX(ssk_norm(law->moment == SSK_MOMENT_DIFFERENCE ? q - t : q), ssk_norm(t));
        }
    }
    return SSK_OK;
}

static double complex log_moment(ssk_law *law, const double complex *at)
{
    const size_t count = law->channel->sample_count;
    double largest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double size = creal(at[0] * creal(law->values[i]) + at[1] * cimag(law->values[i]));
        largest = size > largest ? size : largest;
    }
    double complex sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double complex exponent =
            at[0] * creal(law->values[i]) + at[1] * cimag(law->values[i]) - largest;
        sum += creal(exponent) > -50 ? cexp(exponent) : 0;
    }
    return largest + ssk_log(sum / (double)count);
}

const ssk_family ssk_family_samples = {
    .prepare = prepare,
    .draw = draw,
    .select = select_pair,
    .log_moment = log_moment,
};
