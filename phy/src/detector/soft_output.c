#include "detector/soft_output.h"

#include "detector/maximum_likelihood.h"
#include "detector/search.h"
#include "frame/frame_key.h"
#include "simd4.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What the geometric mean of the soft values is quantised to. Less would lose the values of deep
 * fades, and more would clip too many at a low SNR. */
#define TYPICAL_QUANTISED ((float)SSK_SOFT_MEAN)

static const ssk_soft_kernels *const kernels[] = {SSK_KERNELS(ssk_soft_steps)};

ssk_status ssk_soft_output_prepare(ssk_soft_output *soft, const ssk_codebook *codebook,
                                   size_t words, size_t batch_words, ssk_simd simd,
                                   ssk_error *error)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    const size_t values = ssk_whole_groups(words * scheme->bits);
    const size_t batch_values = batch_words * scheme->bits;
    const size_t group_outputs = SSK_GROUP * scheme->outputs;
    SSK_TRY(SSK_RESERVE(soft->values, soft->value_capacity, values, error));
    SSK_TRY(SSK_RESERVE(soft->quantised, soft->quantised_capacity, values, error));
    SSK_TRY(SSK_RESERVE(
        soft->memory, soft->capacity,
        SSK_GROUP + group_outputs + batch_values + ssk_search_room(codebook, batch_words), error));
    soft->codebook = codebook;
    soft->simd = simd;
    soft->words = words;
    soft->probe_y = ssk_align_floats(soft->memory);
    soft->batch_soft = soft->probe_y + group_outputs;
    soft->scratch = soft->batch_soft + batch_values;
    return SSK_OK;
}

void ssk_soft_output_free(ssk_soft_output *soft)
{
    free(soft->values);
    free(soft->quantised);
    free(soft->memory);
}

void ssk_soft_output_begin(ssk_soft_output *soft)
{
    soft->is_empty = true;
    soft->probes = soft->log_count = 0;
    soft->log_sum = 0;
}

/* The bits of a float's magnitude serve as its logarithm. They are 0 for a zero. */
static uint32_t logarithm_of(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits & INT32_MAX;
}

static ssk_received_batch batch_of(const ssk_soft_output *soft, const float *h_hat, const float *y,
                                   size_t words)
{
    return (ssk_received_batch){.codebook = soft->codebook,
                                .csi = {.h_hat = h_hat},
                                .words = words,
                                .y = y,
                                .soft = soft->batch_soft,
                                .scratch = soft->scratch};
}

/* Whether the next probe lies before word `end`. The probes are evenly spread over the frame. */
static bool probe_is_due(const ssk_soft_output *soft, size_t end)
{
    return soft->probes < SSK_SCALE_PROBES &&
           (2 * soft->probes + 1) * soft->words < 2 * SSK_SCALE_PROBES * end;
}

/* A probe is a group of fixed words as the receiver expects them, y = h_hat x. The geometric mean
 * of their soft values is typical of the frame's, whatever the codebook, and even where the
 * antennas' channels are nearly alike. */
static void take_probes(ssk_soft_output *soft, const float *h_hat, size_t end)
{
    const ssk_scheme_params *scheme = &soft->codebook->scheme;
    static const float no_noise[2 * SSK_MAX_NR];
    uint32_t words[SSK_GROUP];
    for (uint32_t i = 0; i < SSK_GROUP; i++) {
        words[i] = ssk_word_count(scheme) <= SSK_GROUP ? i & (ssk_word_count(scheme) - 1)
                                                       : ssk_keyed_bits(1, i, scheme->bits);
    }
    memset(soft->probe_y, 0, SSK_GROUP * scheme->outputs * sizeof *soft->probe_y);
    const ssk_batch probe = {.scheme = scheme,
                             .h = h_hat,
                             .deviation = no_noise,
                             .words = SSK_GROUP,
                             .sent = words,
                             .noise = soft->probe_y};
    kernels[soft->simd]->send(&probe, soft->codebook, soft->probe_y);
    const ssk_received_batch batch = batch_of(soft, h_hat, soft->probe_y, SSK_GROUP);
    ssk_search(&batch, soft->simd);

    /* Words that cannot be told apart give 0, and have no say. */
    uint64_t sum = 0;
    uint64_t count = 0;
    for (size_t i = 0; i < SSK_GROUP * scheme->bits; i++) {
        sum += logarithm_of(batch.soft[i]);
        count += logarithm_of(batch.soft[i]) != 0;
    }
    for (; probe_is_due(soft, end); soft->probes++, soft->log_count++) {
        soft->log_sum += count > 0 ? sum / count : logarithm_of(1);
    }
}

void ssk_soft_output_add(ssk_soft_output *soft, const ssk_segment *segment, const float *y,
                         const uint32_t *sent)
{
    const ssk_scheme_params *scheme = &soft->codebook->scheme;
    const size_t first = segment->first_word;
    const size_t words = ssk_segment_words(scheme, segment);
    const ssk_batch_csi csi = ssk_batch_csi_of(scheme, segment);
    ssk_received_batch received = batch_of(soft, csi.h_hat, y, ssk_whole_groups(words));
    received.csi = csi;
    if (probe_is_due(soft, first + words)) {
        take_probes(soft, csi.h_hat, first + words);
    }
    ssk_search(&received, soft->simd);
    kernels[soft->simd]->sign(&received, sent);
    for (size_t bit = 0; bit < scheme->bits; bit++) {
        memcpy(soft->values + bit * soft->words + first, received.soft + bit * received.words,
               words * sizeof *soft->values);
    }
    soft->is_empty = false;
}

void ssk_soft_output_add_values(ssk_soft_output *soft, const ssk_segment *segment,
                                const float *values, const uint32_t *sent)
{
    const ssk_scheme_params *scheme = &soft->codebook->scheme;
    for (size_t i = 0; i < ssk_segment_words(scheme, segment); i++) {
        const uint32_t label = ssk_label_of(scheme, sent[i]);
        for (size_t bit = scheme->bits; bit-- > 0; values++) {
            soft->values[bit * soft->words + segment->first_word + i] =
                label >> bit & 1 ? -*values : *values;
            soft->log_sum += logarithm_of(*values);
            soft->log_count += *values != 0;
        }
    }
    soft->is_empty = false;
}

void ssk_soft_output_flip(ssk_soft_output *soft, size_t position)
{
    if (soft->is_empty) {
        const size_t count = ssk_whole_groups(soft->words * soft->codebook->scheme.bits);
        for (size_t at = 0; at < count; at += 4) {
            ssk_float4_store(soft->values + at, (ssk_float4){1, 1, 1, 1});
        }
        soft->is_empty = false;
    }
    soft->values[position] = -1;
}

void ssk_soft_output_set_word(ssk_soft_output *soft, size_t index, uint32_t sent,
                              const float *h_hat, const float *y)
{
    const ssk_scheme_params *scheme = &soft->codebook->scheme;
    if (probe_is_due(soft, index + 1)) {
        take_probes(soft, h_hat, index + 1);
    }
    float values[SSK_MAX_WORD_BITS];
    if (ssk_word_count(scheme) > SSK_PLAIN_WORDS) {
        const ssk_received_batch copies = batch_of(soft, h_hat, soft->probe_y, SSK_GROUP);
        ssk_copy_to_group(y, scheme->outputs, soft->probe_y);
        ssk_search(&copies, soft->simd);
        for (size_t bit = 0; bit < scheme->bits; bit++) {
            values[bit] = soft->batch_soft[bit * SSK_GROUP];
        }
    } else {
        ssk_ml_soft_values(soft->codebook, h_hat, y, soft->scratch, values);
    }
    const uint32_t label = ssk_label_of(scheme, sent);
    for (size_t bit = 0; bit < scheme->bits; bit++) {
        soft->values[bit * soft->words + index] = label >> bit & 1 ? -values[bit] : values[bit];
    }
}

static size_t first_negative(const float *values, size_t from, size_t to)
{
    for (; from + 8 <= to; from += 8) {
        const ssk_mask4 negative =
            (ssk_float4_load(values + from) < 0) | (ssk_float4_load(values + from + 4) < 0);
        if (negative[0] | negative[1] | negative[2] | negative[3]) {
            break;
        }
    }
    while (from < to && !(values[from] < 0)) {
        from++;
    }
    return from;
}

size_t ssk_soft_output_next_wrong(const ssk_soft_output *soft, size_t from, size_t to)
{
    for (size_t bit = 0; bit < soft->codebook->scheme.bits; bit++) {
        to = first_negative(soft->values + bit * soft->words, from, to);
    }
    return to;
}

float ssk_soft_output_scale(const ssk_soft_output *soft)
{
    const uint32_t mean =
        soft->log_count > 0 ? (uint32_t)(soft->log_sum / soft->log_count) : logarithm_of(1);
    float typical = 0;
    memcpy(&typical, &mean, sizeof typical);
    return fminf(TYPICAL_QUANTISED / typical, FLT_MAX);
}

const ssk_soft *ssk_soft_output_quantise(ssk_soft_output *soft)
{
    kernels[soft->simd]->quantise(soft->values,
                                  ssk_whole_groups(soft->words * soft->codebook->scheme.bits),
                                  ssk_soft_output_scale(soft), soft->quantised);
    return soft->quantised;
}
