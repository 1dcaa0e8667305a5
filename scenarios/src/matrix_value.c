/* The value of a key that takes matrices: their rows, or the name of a file. */
#include "files/matrix/array.h"
#include "files/text.h"
#include "reader.h"

#include <math.h>

static ssk_status fill_values(const ssk_value *value, const size_t *shape, size_t rank,
                              ssk_complex **next, ssk_error *error)
{
    if (rank == 0 && value->type == SSK_SCALAR) {
        return ssk_complex_scan(value->text, '.', (*next)++)
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_INVALID,
                              "expected a number such as 0.5 or 0.5-1.2j, not \"%.40s\"",
                              value->text);
    }
    if (rank == 0 || value->type != SSK_SEQUENCE || value->count != *shape) {
        return SSK_FAIL(error, SSK_INVALID,
                        "a matrix is a list of rows of one length, or the name of a file");
    }
    for (size_t i = 0; i < value->count; i++) {
        SSK_TRY(fill_values(value->items[i], shape + 1, rank - 1, next, error));
    }
    return SSK_OK;
}

static ssk_status read_rows(ssk_reader *reader, const ssk_value *value, ssk_array *array)
{
    *array = (ssk_array){.name = "the list"};
    double count = 1;
    for (const ssk_value *at = value; array->rank < 3 && at->type == SSK_SEQUENCE && at->count > 0;
         at = at->items[0]) {
        array->shape[array->rank++] = at->count;
        count *= at->count;
    }
    SSK_TRY(SSK_TAKE(reader->arena, array->values, (size_t)fmin(count, SSK_MAX_VALUES),
                     &reader->error));
    ssk_complex *next = array->values;
    SSK_TRY(fill_values(value, array->shape, array->rank, &next, &reader->error));
    ssk_array_add_to_digest(array, &reader->digest);
    return SSK_OK;
}

static ssk_status read_array(ssk_reader *reader, const ssk_value *value, ssk_array *array)
{
    if (value->type != SSK_SCALAR) {
        return read_rows(reader, value, array);
    }
    ssk_file_hints hints = {0};
    const char *path =
        ssk_path_split(reader->arena, ssk_value_path(reader->arena, value), &hints.variable);
    return ssk_reader_file(reader, path, hints, ssk_parse_array, array, sizeof *array);
}

ssk_status ssk_reader_matrices(ssk_reader *reader, const ssk_value *value, ssk_matrix_query *query,
                               ssk_matrices *matrices)
{
    ssk_array array;
    SSK_TRY(read_array(reader, value, &array));
    return query ? ssk_array_to_matrices(&array, query, reader->arena, matrices, &reader->error)
                 : SSK_OK;
}

ssk_status ssk_matrices_parse(const char *text, ssk_matrix_query *query, ssk_arena *arena,
                              ssk_matrices *matrices, ssk_error *error)
{
    const ssk_value name = {.origin = "", .text = text};
    const ssk_value *value = &name;
    ssk_file_cache file_cache = {0};
    ssk_reader reader = {.arena = arena, .file_cache = &file_cache, .encoding = query->encoding};
    if (*text == '[') {
        SSK_TRY(ssk_yaml_parse(text, "the matrix", false, arena, &value, error));
    }
    SSK_TRY(query->encoding ? ssk_encoding_check(query->encoding, error) : SSK_OK);
    const ssk_status status = ssk_reader_matrices(&reader, value, query, matrices);
    if (status != SSK_OK && error) {
        *error = reader.error;
    }
    return status;
}
