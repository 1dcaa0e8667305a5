/* Detectors and estimators as a program outside the library would write them. */
#ifndef TEST_CUSTOM_STAGES_H
#define TEST_CUSTOM_STAGES_H

#include <ssk/phy/custom.h>

#include <math.h>

/* |y - h_hat x|^2, for the x of a label. */
static inline float plain_distance(const ssk_detector_input *input, size_t word, size_t label)
{
    const size_t filters = input->span * input->pulses;
    float distance = 0;
    for (size_t filter = 0; filter < filters; filter++) {
        const ssk_sample *x = input->codebook + (label * filters + filter) * input->nt;
        for (size_t r = 0; r < input->nr; r++) {
            const ssk_sample *h = input->h_hat + (word * input->nr + r) * input->nt;
            ssk_sample rest = input->y[(word * filters + filter) * input->nr + r];
            for (size_t t = 0; t < input->nt; t++) {
                rest.re -= h[t].re * x[t].re - h[t].im * x[t].im;
                rest.im -= h[t].re * x[t].im + h[t].im * x[t].re;
            }
            distance += rest.re * rest.re + rest.im * rest.im;
        }
    }
    return distance;
}

/* Max-log likelihood ratios, times the float that the context points to, if any. */
static inline ssk_status plain_ml(void *context, const ssk_detector_input *input, float *soft,
                                  ssk_error *error)
{
    (void)error;
    const float scale = (context ? *(const float *)context : 1) / (float)input->noise;
    for (size_t word = 0; word < input->words; word++) {
        float least[16][2];
        for (size_t bit = 0; bit < 16; bit++) {
            least[bit][0] = least[bit][1] = INFINITY;
        }
        for (size_t label = 0; label < (size_t)1 << input->bits; label++) {
            const float distance = plain_distance(input, word, label);
            for (size_t bit = 0; bit < input->bits; bit++) {
                float *so_far = &least[bit][label >> bit & 1];
                *so_far = distance < *so_far ? distance : *so_far;
            }
        }
        for (size_t bit = input->bits; bit-- > 0;) {
            *soft++ = scale * (least[bit][1] - least[bit][0]);
        }
    }
    return SSK_OK;
}

/* The mean of each block's pilots, or of as many of them as the context says. */
static inline ssk_status plain_ls(void *context, const ssk_estimator_input *input,
                                  ssk_sample *h_hat, ssk_error *error)
{
    (void)error;
    const size_t paths = input->nr * input->nt;
    const size_t used = context ? *(const size_t *)context : input->pilots;
    const double scale = 1 / (sqrt(input->format->pilot_ratio) * (double)used);
    for (size_t block = 0; block < input->blocks; block++) {
        for (size_t path = 0; path < paths; path++) {
            ssk_complex sum = {0, 0};
            for (size_t p = 0; p < used; p++) {
                sum.re += input->y[(block * input->pilots + p) * paths + path].re;
                sum.im += input->y[(block * input->pilots + p) * paths + path].im;
            }
            *h_hat++ = (ssk_sample){(float)(scale * sum.re), (float)(scale * sum.im)};
        }
    }
    return SSK_OK;
}

#endif
