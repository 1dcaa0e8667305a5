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

/* The bits of member `index` of a symbol's terms, which are counted through. */
static uint32_t member_of(const ssk_codebook *codebook, uint32_t entry, size_t index)
{
    uint32_t bits = 0;
    const char *terms = (const char *)(codebook->terms + entry * codebook->scheme.terms);
    memcpy(&bits, terms + index * sizeof bits, sizeof bits);
    return bits;
}

/* Finds the lowest and the highest bit of an entry that each member depends on. */
static void size_tables(ssk_codebook *codebook, uint32_t entries, size_t count)
{
    ssk_member_table *tables = codebook->members;
    for (size_t index = 0; index < count; index++) {
        tables[index] = (ssk_member_table){.size = 1, .shift = SSK_MAX_WORD_BITS + 1};
    }
    for (uint32_t entry = 1; entry < entries; entry++) {
        const uint32_t lowest_bit = (uint32_t)__builtin_ctz(entry);
        const uint32_t top = 1U << (31 - __builtin_clz(entry));
        for (size_t index = 0; index < count; index++) {
            const uint32_t member = member_of(codebook, entry, index);
            if (lowest_bit < tables[index].shift &&
                member != member_of(codebook, entry - 1, index)) {
                tables[index].shift = lowest_bit;
            }
            if (tables[index].size <= top && member != member_of(codebook, entry - top, index)) {
                tables[index].size = 2 * top;
            }
        }
    }
    for (size_t index = 0; index < count; index++) {
        tables[index].size = SSK_MAX(tables[index].size >> tables[index].shift, 1);
    }
}

/* The tables' values lie behind them, in the same memory. */
static ssk_status tabulate_members(ssk_codebook *codebook, ssk_error *error)
{
    const uint32_t entries = ssk_word_count(&codebook->scheme) * (uint32_t)codebook->scheme.span;
    const size_t count = SSK_TERM_MEMBERS * codebook->scheme.terms;
    size_t capacity = 0;
    size_t values = SSK_PADDING;
    SSK_TRY(SSK_RESERVE(codebook->members, capacity, count, error));
    size_tables(codebook, entries, count);
    for (size_t index = 0; index < count; index++) {
        values += codebook->members[index].size;
    }
    const size_t room = ssk_divide_up(values * sizeof(float), sizeof *codebook->members);
    SSK_TRY(SSK_RESERVE(codebook->members, capacity, count + room, error));
    float *value = (float *)(codebook->members + count);
    for (size_t index = 0; index < count; index++) {
        ssk_member_table *table = &codebook->members[index];
        table->values = value;
        for (uint32_t i = 0; i < table->size; i++) {
            const uint32_t bits =
                member_of(codebook, SSK_MIN(i << table->shift, entries - 1), index);
            memcpy(value++, &bits, sizeof bits);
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
        for (size_t at = 0; at < word_terms; at += scheme->terms) {
            codebook->symbol_peak =
                fmaxf(codebook->symbol_peak, summed_magnitudes(terms + at, scheme->terms));
        }
    }
    if (scheme->peak == 0) {
        scheme->peak = peak;
    }
    if (scheme->orthogonal_axes > 0) {
        SSK_TRY(ssk_word_tree_create(format, scheme, &codebook->tree, error));
    }
    return tabulate_members(codebook, error);
}

void ssk_codebook_free(ssk_codebook *codebook)
{
    free(codebook->precise_terms);
    free(codebook->terms);
    free(codebook->members);
    ssk_word_tree_destroy(codebook->tree);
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
