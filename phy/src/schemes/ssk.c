/* Space shift keying: one antenna sends the common pulse, and its index is the data. */
#include "analysis/event.h"
#include "four.h"
#include "schemes/keyed.h"

#include <float.h>
#include <math.h>

static void shape_of(const ssk_format *format, ssk_shape *shape)
{
    ssk_keyed_shape(format, shape);
    shape->moment = SSK_MOMENT_DIFFERENCE;
    shape->clearance_cost = 8 + format->nt * (format->nt < 8 ? 8 : 16);
}

static uint32_t decide(const ssk_shape *shape, const float *estimate, const float *outputs)
{
    uint32_t best = 0;
    float least = INFINITY;
    for (uint32_t t = 0; t < shape->antennas; t++) {
        float distance = 0;
        for (size_t row = 0; row < shape->rows; row++) {
            const float gap = outputs[row] - estimate[row * shape->antennas + t];
            distance += gap * gap;
        }
        best = distance < least ? t : best;
        least = distance < least ? distance : least;
    }
    return best;
}

/* The boundary between q and t lies halfway between their estimates. An estimate's error moves the
 * true point towards it by its part along the line between them. */
static float clearance(const ssk_shape *shape, const float *channel, const float *estimate)
{
    const size_t nt = shape->antennas;
    const ssk_four places = {0, 1, 2, 3};
    ssk_four least = places + INFINITY; /* Squared, and negative past a boundary. */
    for (size_t q = 1; q < nt && (q < 4 || ssk_least_of_four(least) > 0); q++) {
        for (size_t t = 0; t < q; t += 4) {
            ssk_four length = {0};
            ssk_four drift_q = {0};
            ssk_four drift_t = {0};
            for (size_t at = 0; at < shape->rows * nt; at += nt) {
                const ssk_four others = ssk_load_four(estimate + at + t);
                const ssk_four line = others - estimate[at + q];
                length += line * line;
                drift_q += line * (channel[at + q] - estimate[at + q]);
                drift_t -= line * (ssk_load_four(channel + at + t) - others);
            }
            const ssk_four gap = length / 2 - ssk_choose_four(drift_q > drift_t, drift_q, drift_t);
            const ssk_four squared = gap * ssk_choose_four(gap > 0, gap, -gap) / (length + FLT_MIN);
            least = ssk_choose_four((squared < least) & (places < (float)(q - t)), squared, least);
        }
    }
    return sqrtf(SSK_MAX(ssk_least_of_four(least), 0));
}

/* With estimates g, q loses to t when Re (g_q - g_t)* (2y - g_q - g_t) < 0. */
static ssk_status analyse(const ssk_shape *shape, double noise, double mismatch,
                          ssk_analysis *analysis, ssk_error *error)
{
    const ssk_branch branch = {.sign = 1,
                               .mismatch = 2 * mismatch,
                               .noise = 4 * noise + 2 * mismatch,
                               .level = 1,
                               .energy = 1};
    const ssk_error_event event = {.moment = shape->moment, .branches = {branch}};
    return ssk_analysis_add_pairs(analysis, &event, error);
}

const ssk_scheme_ops ssk_scheme_ssk = {
    .kernel = SSK_KERNEL_SSK,
    .shape = shape_of,
    .encode = ssk_keyed_encode,
    .decide = decide,
    .rival = ssk_keyed_rival,
    .blame = ssk_keyed_blame,
    .clearance = clearance,
    .analyse = analyse,
};
