/* A user's own scheme: the word with the label i is row i of a table, which has a column for each
 * antenna. All rows are scaled alike, to unit mean energy. */
#include "mapper/scheme.h"

#include <ssk/core/map.h>
#include <ssk/core/stream.h>

#include <string.h>

static const ssk_complex *row_at(const ssk_matrices *table, size_t row)
{
    return table->values + row * table->columns;
}

static bool is_zero(ssk_complex value)
{
    return value.re == 0 && value.im == 0;
}

static ssk_status check(const ssk_format *format, ssk_error *error)
{
    const ssk_matrices *table = &format->codebook;
    if (!table->values) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the scheme codebook needs a codebook: a table with a row for each word, "
                        "and a column for each antenna");
    }
    if (table->count != 1) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a codebook must be one table of words by antennas, not %zu tables",
                        table->count);
    }
    if (table->rows < 2 || table->rows > SSK_MAX_WORDS || (table->rows & (table->rows - 1))) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the codebook has %zu rows, but their count must be a power of two from 2 "
                        "to %d",
                        table->rows, SSK_MAX_WORDS);
    }
    if (table->columns < 1 || table->columns > SSK_MAX_NT) {
        return SSK_FAIL(error, SSK_INVALID,
                        "the codebook has %zu columns, but may have 1 to %d: one for each antenna",
                        table->columns, SSK_MAX_NT);
    }
    return SSK_OK;
}

static uint64_t hash_of_row(const ssk_matrices *table, size_t row)
{
    uint64_t hash = 0;
    for (size_t t = 0; t < table->columns; t++) {
        /* Adding 0 turns -0 into 0. */
        const double parts[2] = {row_at(table, row)[t].re + 0.0, row_at(table, row)[t].im + 0.0};
        uint64_t bits[2];
        memcpy(bits, parts, sizeof bits);
        hash = ssk_hash_mix(ssk_hash_mix(hash, bits[0]), bits[1]);
    }
    return hash;
}

static bool rows_are_equal(const ssk_matrices *table, size_t a, size_t b)
{
    for (size_t t = 0; t < table->columns; t++) {
        if (row_at(table, a)[t].re != row_at(table, b)[t].re ||
            row_at(table, a)[t].im != row_at(table, b)[t].im) {
            return false;
        }
    }
    return true;
}

/* `earlier` maps the hashes of the rows before to their numbers, from 1. */
static ssk_status check_row(const ssk_matrices *table, size_t row, ssk_map *earlier,
                            ssk_error *error)
{
    for (size_t t = 0; t < table->columns; t++) {
        if (!isfinite(row_at(table, row)[t].re) || !isfinite(row_at(table, row)[t].im)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "row %zu of the codebook holds a number that is not finite", row + 1);
        }
    }
    uint64_t hash = hash_of_row(table, row);
    for (size_t other = 0; (other = ssk_map_get(earlier, hash)) != 0; hash++) {
        if (rows_are_equal(table, other - 1, row)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "rows %zu and %zu of the codebook are equal (counted from 1), so no "
                            "receiver could tell them apart",
                            other, row + 1);
        }
    }
    return ssk_map_set(earlier, hash, row + 1, error);
}

static ssk_status check_words(const ssk_format *format, ssk_error *error)
{
    ssk_map earlier = {0};
    ssk_status status = SSK_OK;
    for (size_t row = 0; row < format->codebook.rows && status == SSK_OK; row++) {
        status = check_row(&format->codebook, row, &earlier, error);
    }
    ssk_map_free(&earlier);
    return status;
}

static void describe(const ssk_format *format, ssk_scheme_params *scheme)
{
    const ssk_matrices *table = &format->codebook;
    ssk_describe_vector(scheme, table->columns, ssk_bits_for(table->rows), table->columns);
    scheme->needs_distinct_channels = table->columns > 1;
}

/* Finds the most antennas that a row uses, and the rows' root mean energy. The energy is summed
 * relative to the largest part of any entry, so that it neither overflows nor underflows. */
static void survey(const ssk_format *format, ssk_scheme_params *scheme)
{
    const ssk_matrices *table = &format->codebook;
    const size_t entries = table->rows * table->columns;
    double largest = 0;
    for (size_t i = 0; i < entries; i++) {
        largest = fmax(largest, fmax(fabs(table->values[i].re), fabs(table->values[i].im)));
    }
    double energy = 0;
    scheme->terms = 1;
    for (size_t row = 0; row < table->rows; row++) {
        size_t used = 0;
        for (size_t t = 0; t < table->columns; t++) {
            const ssk_complex value = row_at(table, row)[t];
            used += !is_zero(value);
            energy += ssk_norm(CMPLX(value.re / largest, value.im / largest));
        }
        scheme->terms = SSK_MAX(scheme->terms, used);
    }
    scheme->scale = largest * sqrt(energy / (double)table->rows);
}

static void encode(const ssk_format *format, const ssk_scheme_params *scheme, uint32_t word,
                   ssk_precise_term *terms)
{
    const ssk_complex *row = row_at(&format->codebook, word);
    for (uint32_t t = 0; t < scheme->antennas; t++) {
        if (!is_zero(row[t])) {
            *terms++ = (ssk_precise_term){
                .antenna = t, .value = CMPLX(row[t].re / scheme->scale, row[t].im / scheme->scale)};
        }
    }
}

const ssk_scheme_ops ssk_scheme_codebook = {
    .describe = describe,
    .encode = encode,
    .check = check,
    .check_words = check_words,
    .survey = survey,
};
