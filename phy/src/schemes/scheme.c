#include "schemes/scheme.h"

#include <string.h>

static const ssk_scheme_ops *const schemes[] = {&ssk_scheme_ssk, &ssk_scheme_tosd, &ssk_scheme_qam,
                                                &ssk_scheme_alamouti};

const char *const ssk_scheme_names[] = {"ssk", "tosd", "qam", "alamouti", NULL};

bool ssk_scheme_has_order(ssk_scheme scheme)
{
    return schemes[scheme]->has_order;
}

ssk_shape ssk_shape_of(const ssk_format *format, size_t nr)
{
    ssk_shape shape = {.ops = schemes[format->scheme], .rows = 2 * nr};
    shape.ops->shape(format, &shape);
    shape.outputs = shape.span * shape.pulses * shape.rows;
    return shape;
}

uint32_t ssk_word_of(const ssk_shape *shape, uint32_t label)
{
    /* Each pass settles one more bit of every axis, from the top. */
    uint32_t word = label;
    while (ssk_label_of(shape, word) != label) {
        word = label ^ ((word >> 1) & shape->gray_mask);
    }
    return word;
}

void ssk_word_outputs(const ssk_shape *shape, uint32_t word, const float *channel,
                      const float *slope, float offset, float *outputs)
{
    ssk_term terms[SSK_MAX_TERMS];
    const size_t count = shape->ops->encode(shape, word, terms);
    memset(outputs, 0, shape->outputs * sizeof *outputs);
    for (const ssk_term *term = terms; term < terms + count; term++) {
        float *out = outputs + (term->symbol * shape->pulses + term->pulse) * shape->rows;
        const float time = offset + (float)term->symbol;
        for (size_t row = 0; row < shape->rows; row += 2) {
            const size_t re_at = row * shape->antennas + term->antenna;
            const size_t im_at = re_at + shape->antennas;
            const float re = channel[re_at] + (slope ? time * slope[re_at] : 0);
            const float im = channel[im_at] + (slope ? time * slope[im_at] : 0);
            out[row] += re * term->re - im * term->im;
            out[row + 1] += re * term->im + im * term->re;
        }
    }
}
