/* NumPy's .npy format: a magic string, a version, a Python dictionary, and the values. */
#include "files/matrix/array.h"

#include <stdlib.h>
#include <string.h>

/* What follows a key of the dictionary. */
static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static ssk_status read_shape(const char *at, ssk_array *array, ssk_error *error)
{
    for (at += strspn(at, "( "); *at >= '0' && *at <= '9'; at += strspn(at, "L, ")) {
        char *end = NULL;
        SSK_TRY(ssk_array_add_axis(array, strtoull(at, &end, 10), error));
        at = end;
    }
    return *at == ')' ? SSK_OK : ssk_fail_at(array->name, 0, error, "the .npy header has no shape");
}

/* A type such as "<c16" is a byte order, a letter, and a size in bytes. */
static ssk_status read_type(const char *name, const char *type, ssk_number_format *format,
                            bool *is_complex, ssk_error *error)
{
    const size_t size = strlen(type) > 2 ? strtoul(type + 2, NULL, 10) : 0;
    const char letter = type[size > 0];
    *is_complex = letter == 'c';
    *format = (ssk_number_format){.size = *is_complex ? size / 2 : size,
                                  .is_integer = letter == 'i' || letter == 'u',
                                  .is_signed = letter != 'u',
                                  .big_endian = *type == '>'};
    const bool known_size =
        format->size == 4 || format->size == 8 || (format->is_integer && (size == 1 || size == 2));
    if (!known_size || !(format->is_integer || letter == 'f' || letter == 'c')) {
        return ssk_fail_at(
            name, 0, error,
            "the array must hold plain real or complex numbers; save it as complex128");
    }
    return SSK_OK;
}

ssk_status ssk_read_npy(const ssk_file *file, ssk_arena *arena, ssk_array *array, ssk_error *error)
{
    /* The header's length follows the version: in two bytes for version 1, and else in four. */
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    const size_t start = file->size > 6 && bytes[6] == 1 ? 10 : 12;
    const size_t length = file->size >= start ? ssk_unsigned_at(bytes + 8, start - 8, false) : 0;
    if (file->size < start + length) {
        return ssk_fail_at(file->name, 0, error, "the .npy header is cut off");
    }
    const char *header = ssk_arena_copy(arena, file->bytes + start, length);
    if (!header) {
        return SSK_FAIL_MEMORY(error);
    }
    bool is_complex = false;
    ssk_stored_values stored = {.real = bytes + start + length,
                                .column_major = *value_of(header, "fortran_order") == 'T'};
    SSK_TRY(read_type(file->name, value_of(header, "descr"), &stored.format, &is_complex, error));
    SSK_TRY(read_shape(value_of(header, "shape"), array, error));
    stored.stride = (is_complex ? 2 : 1) * stored.format.size;
    const size_t needed = ssk_array_size(array) * stored.stride;
    if (file->size - start - length != needed) {
        return ssk_fail_at(file->name, 0, error,
                           "the array's shape needs %zu bytes of data, but the file has %zu",
                           needed, file->size - start - length);
    }
    stored.imaginary = is_complex ? stored.real + stored.format.size : NULL;
    return ssk_array_load(&stored, arena, array, error);
}
