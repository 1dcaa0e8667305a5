/* A list of channels, each as likely as the others. A channel without fading is a list of one. */
#include "channel/fading_law.h"
#include "channel/matrices.h"

#include <ssk/core/array.h>

static ssk_status count_channels(ssk_fading_law *law, ssk_error *error)
{
    const ssk_matrices *list = &law->fading.channels;
    const size_t nr = ssk_fading_law_described_nr(law);
    const size_t nt = ssk_fading_law_described_nt(law, list->columns);
    const size_t nt_in_a_row = ssk_fading_law_described_nt(law, list->columns / nr);
    if (list->rows == nr && list->columns == nt) {
        law->sample_count = list->count;
        law->sample_columns = nt;
    } else if (list->count == 1 && list->columns == nr * nt_in_a_row) {
        law->sample_count = list->rows;
        law->sample_columns = nt_in_a_row;
    } else if (list->count == 1) {
        return SSK_FAIL(error, SSK_INVALID,
                        "channels has the shape %zu x %zu, but nr x nt is %zu x %zu: give that "
                        "matrix, or a row of %zu complex values for each channel",
                        list->rows, list->columns, nr, nt, nr * nt);
    } else {
        return SSK_FAIL(error, SSK_INVALID,
                        "channels has the shape %zu x %zu x %zu, but nr x nt is %zu x %zu",
                        list->count, list->rows, list->columns, nr, nt);
    }
    if (law->fading.model == SSK_FADING_NONE && law->sample_count != 1) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the fading none takes one channel, not %zu; for several, choose samples",
                        law->sample_count);
    }
    return ssk_matrices_check_finite(list, "channels", error);
}

static ssk_status prepare(ssk_fading_law *law, ssk_error *error)
{
    const ssk_complex *values = law->fading.channels.values;
    law->sample_count = 1;
    if (!values) {
        return law->fading.model == SSK_FADING_NONE
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID, "the fading samples needs channels");
    }
    SSK_TRY(count_channels(law, error));
    const size_t count = law->sample_count * ssk_fading_law_described_nr(law) * law->sample_columns;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += ssk_norm(ssk_from_public(values[i]));
    }
    if (total == 0) {
        return SSK_FAIL(error, SSK_INVALID, "channels holds no power: every value is 0");
    }
    law->scale = law->fading.normalize ? sqrt((double)count / total) : 1;
    law->pairs = SSK_PAIRS_DISTINCT;
    return SSK_OK;
}

double complex ssk_samples_path(const ssk_fading_law *law, size_t sample, size_t r, size_t t)
{
    const ssk_complex *values = law->fading.channels.values;
    const size_t at = (sample * ssk_fading_law_described_nr(law) + r) * law->sample_columns + t;
    return values ? law->scale * ssk_from_public(values[at]) : 1;
}

static void draw(ssk_fading_law *law, ssk_stream *stream, float *h)
{
    const size_t sample = ssk_stream_below(stream, law->sample_count);
    for (size_t r = 0; r < law->nr; r++) {
        for (size_t t = 0; t < law->nt; t++) {
            ssk_fading_law_store(law, h, r, t, ssk_samples_path(law, sample, r, t));
        }
    }
}

/* Keeps the moment's two squared norms for each sample, as the parts of one complex value. */
static ssk_status select_pair(ssk_fading_mgf *mgf, ssk_error *error)
{
    const ssk_fading_law *law = mgf->law;
    SSK_TRY(SSK_RESERVE(mgf->values, mgf->capacity, law->sample_count, error));
    for (size_t sample = 0; sample < law->sample_count; sample++) {
        mgf->values[sample] = 0;
        for (size_t r = 0; r < law->nr; r++) {
            const double complex q = ssk_samples_path(law, sample, r, mgf->q);
            const double complex t = ssk_samples_path(law, sample, r, mgf->t);
            mgf->values[sample] +=
                CMPLX(ssk_norm(mgf->moment == SSK_MOMENT_DIFFERENCE ? q - t : q), ssk_norm(t));
        }
    }
    return SSK_OK;
}

/* The logarithm of the mean over the samples, with the largest exponent taken out. */
static double complex log_moment(ssk_fading_mgf *mgf, const double complex *at)
{
    const size_t count = mgf->law->sample_count;
    double largest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double size = creal(at[0] * creal(mgf->values[i]) + at[1] * cimag(mgf->values[i]));
        largest = size > largest ? size : largest;
    }
    double complex sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double complex exponent =
            at[0] * creal(mgf->values[i]) + at[1] * cimag(mgf->values[i]) - largest;
        sum += creal(exponent) > -50 ? cexp(exponent) : 0;
    }
    return largest + ssk_log(sum / (double)count);
}

const ssk_fading_family ssk_fading_family_samples = {
    .prepare = prepare,
    .draw = draw,
    .select = select_pair,
    .log_moment = log_moment,
};
