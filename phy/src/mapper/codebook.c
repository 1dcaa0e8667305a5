#include "mapper/codebook.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static float summed_magnitudes(const ssk_term *terms, size_t count)
{
    float sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += sqrtf(terms[i].re * terms[i].re + terms[i].im * terms[i].im);
    }
    return sum;
}

static ssk_status list_by_symbol(ssk_codebook *codebook, ssk_error *error)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    const size_t symbols = ssk_word_count(scheme) * scheme->span;
    codebook->lines = calloc(4 * scheme->terms * (symbols + SSK_PADDING), sizeof *codebook->lines);
    if (!codebook->lines) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t symbol = 0; symbol < symbols; symbol++) {
        const ssk_term *terms = codebook->terms + symbol * scheme->terms;
        codebook->symbol_peak =
            fmaxf(codebook->symbol_peak, summed_magnitudes(terms, scheme->terms));
        for (size_t index = 0; index < scheme->terms; index++) {
            const ssk_term_lines lines = ssk_codebook_lines(codebook, index);
            ssk_term_lines_set(&lines, symbol, terms[index]);
        }
    }
    return SSK_OK;
}

ssk_status ssk_codebook_init(ssk_codebook *codebook, const ssk_format *format, size_t nr,
                             ssk_error *error)
{
    *codebook = (ssk_codebook){.scheme = ssk_scheme_params_of(format, nr)};
    ssk_scheme_params *scheme = &codebook->scheme;
    if (scheme->ops->survey) {
        scheme->ops->survey(format, scheme);
    }
    const size_t word_terms = scheme->span * scheme->terms;
    const size_t all_terms = ssk_word_count(scheme) * word_terms;
    codebook->precise_terms = calloc(all_terms, sizeof *codebook->precise_terms);
    codebook->terms = calloc(all_terms, sizeof *codebook->terms);
    if (!codebook->precise_terms || !codebook->terms) {
        return SSK_FAIL_MEMORY(error);
    }
    float peak = 0;
    codebook->is_real = true;
    for (uint32_t word = 0; word < ssk_word_count(scheme); word++) {
        ssk_term *terms = codebook->terms + word * word_terms;
        ssk_precise_term *precise = codebook->precise_terms + word * word_terms;
        scheme->ops->encode(format, scheme, word, precise);
        for (size_t i = 0; i < word_terms; i++) {
            terms[i] = (ssk_term){precise[i].pulse, precise[i].antenna,
                                  (float)creal(precise[i].value), (float)cimag(precise[i].value)};
            codebook->is_real &= fabsf(terms[i].im) < 1e-12F;
        }
        peak = fmaxf(peak, summed_magnitudes(terms, word_terms));
    }
    if (scheme->peak == 0) {
        scheme->peak = peak;
    }
    return list_by_symbol(codebook, error);
}

void ssk_codebook_free(ssk_codebook *codebook)
{
    free(codebook->precise_terms);
    free(codebook->terms);
    free(codebook->lines);
}

void ssk_codebook_receive(const ssk_codebook *codebook, uint32_t word, const float *h,
                          const float *slope, float offset, float *y)
{
    const ssk_scheme_params *scheme = &codebook->scheme;
    memset(y, 0, scheme->outputs * sizeof *y);
    for (size_t symbol = 0; symbol < scheme->span; symbol++) {
        const ssk_term *terms = ssk_codebook_symbol(codebook, word, symbol);
        for (const ssk_term *x = terms; x < terms + scheme->terms; x++) {
            float *filter = y + (symbol * scheme->pulses + x->pulse) * scheme->rows;
            ssk_term_receive(scheme, x, h, slope, offset + (float)symbol, filter);
        }
    }
}
