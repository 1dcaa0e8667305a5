/* Codewords as BPSK in additive white Gaussian noise: y = (1 - 2 c) + n. The SNR is the Es/N0 of a
 * coded bit, so n has the variance 1 / (2 SNR), and the LLR is 4 SNR y. */
#ifndef TEST_AWGN_H
#define TEST_AWGN_H

#include "code/code.h"

#include <ssk/core/normal.h>

#include <stdlib.h>
#include <string.h>

static inline double awgn_deviation(double snr_db)
{
    return sqrt(0.5 * pow(10, -snr_db / 10));
}

/* What gives y the mean magnitude that the decoders ask for. */
static inline float awgn_soft_scale(double snr_db)
{
    const double sigma = awgn_deviation(snr_db);
    const double mean =
        sigma * sqrt(2 / M_PI) * exp(-0.5 / (sigma * sigma)) + erf(M_SQRT1_2 / sigma);
    return (float)(SSK_SOFT_MEAN / mean);
}

/* I = 1 - log2 E (1 + exp(-LLR / (1 + rho)))^rho / rho for a 0, by the trapezoidal rule. */
static inline double awgn_information(double snr_db, double rho)
{
    const double sigma = awgn_deviation(snr_db);
    const double step = 0.01;
    double loss = 0;
    for (int i = -1000; i <= 1000; i++) {
        const double n = i * step;
        const double llr = 2 * (1 + sigma * n) / (sigma * sigma);
        loss += step * exp(-n * n / 2) / sqrt(2 * M_PI) * expm1(rho * log1p(exp(-llr / (1 + rho))));
    }
    return 1 - log1p(loss) / (M_LN2 * rho);
}

/* Sets `y` from the coded bits. */
static inline void awgn_receive(ssk_stream *stream, ssk_simd simd, double snr_db,
                                const uint8_t *coded, size_t count, float *y)
{
    const float sigma = (float)awgn_deviation(snr_db);
    ssk_stream_normals(stream, simd, y, count);
    for (size_t i = 0; i < count; i++) {
        y[i] = (float)(1 - 2 * coded[i]) + sigma * y[i];
    }
}

static inline void awgn_quantise(double snr_db, const float *y, size_t count, ssk_soft *soft)
{
    const float scale = awgn_soft_scale(snr_db);
    for (size_t i = 0; i < count; i++) {
        soft[i] = ssk_soft_quantise(scale * y[i]);
    }
}

typedef struct awgn_count {
    size_t frames;
    size_t errors;
} awgn_count;

/* Sends a frame of random bits through fresh noise until either count of `limit` is reached. It
 * sends none if it cannot get memory or a kernel. */
static inline awgn_count awgn_simulate(const ssk_code_layout *layout, double snr_db,
                                       awgn_count limit, ssk_stream *stream)
{
    const size_t k = layout->info_bits;
    const size_t n = layout->coded_bits;
    float *y = (float *)calloc(1, n * (sizeof(float) + sizeof(ssk_soft) + 1) + 2 * k);
    ssk_decoder decoder;
    memset(&decoder, 0, sizeof decoder);
    ssk_simd simd = SSK_SIMD_SCALAR;
    awgn_count count = {0, 0};
    if (y && ssk_simd_select(&simd, NULL) == SSK_OK &&
        ssk_decoder_prepare(&decoder, layout, simd, NULL) == SSK_OK) {
        ssk_soft *soft = (ssk_soft *)(y + n);
        uint8_t *info = (uint8_t *)(soft + n);
        uint8_t *decoded = info + k;
        uint8_t *coded = decoded + k;
        for (size_t i = 0; i < k; i++) {
            info[i] = (uint8_t)(ssk_stream_next(stream) >> 63);
        }
        ssk_code_encode(layout, info, coded);
        for (; count.frames < limit.frames && count.errors < limit.errors; count.frames++) {
            awgn_receive(stream, simd, snr_db, coded, n, y);
            awgn_quantise(snr_db, y, n, soft);
            ssk_decode_frame(&decoder, soft, decoded);
            count.errors += memcmp(decoded, info, k) != 0;
        }
    }
    ssk_decoder_free(&decoder);
    free(y);
    return count;
}

#endif
