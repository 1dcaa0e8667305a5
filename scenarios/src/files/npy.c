/* NumPy's .npy format: a magic string, a version, a Python dictionary, and the values. */
#include "files/sheet.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct array {
    bool big_endian;
    bool fortran;
    char kind;    /* f, c, i or u. */
    size_t width; /* Of one real number. */
    size_t shape[3];
    size_t count;
    const unsigned char *data;
} array;

static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static ssk_status read_shape(const char *name, const char *at, array *own, ssk_error *error)
{
    own->shape[0] = own->shape[1] = own->shape[2] = own->count = 1;
    size_t dimensions = 0;
    for (at += strspn(at, "( "); *at >= '0' && *at <= '9'; at += strspn(at, "L, ")) {
        char *end = NULL;
        const size_t size = strtoull(at, &end, 10);
        if (++dimensions > 3 || size < 1 || size > SSK_MAX_CELLS / own->count) {
            return SSK_FAIL(error, SSK_INVALID,
                            "%s: the array's shape must be (N, nr, nt) or have fewer dimensions, "
                            "with 1 to %d values",
                            name, SSK_MAX_CELLS);
        }
        memmove(own->shape, own->shape + 1, 2 * sizeof *own->shape);
        own->shape[2] = size;
        own->count *= size;
        at = end;
    }
    return *at == ')' ? SSK_OK
                      : SSK_FAIL(error, SSK_INVALID, "%s: the .npy header has no shape", name);
}

static ssk_status read_header(const ssk_file *file, ssk_arena *arena, array *own, ssk_error *error)
{
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    const size_t start = file->size > 6 && bytes[6] == 1 ? 10 : 12;
    size_t length = 0;
    for (size_t i = start; i-- > 8 && file->size >= start;) {
        length = length << 8 | bytes[i];
    }
    if (file->size < start + length) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the .npy header is cut off", file->name);
    }
    const char *header = ssk_arena_copy(arena, file->bytes + start, length);
    if (!header) {
        return SSK_FAIL_MEMORY(error);
    }
    const char *type = value_of(header, "descr");
    const size_t size = strlen(type) > 2 ? strtoul(type + 2, NULL, 10) : 0;
    own->kind = type[size > 0];
    own->width = own->kind == 'c' ? size / 2 : size;
    const bool integer = own->kind == 'i' || own->kind == 'u';
    const bool known = own->width == 4 || own->width == 8 || (integer && (size == 1 || size == 2));
    if (!known || !(integer || own->kind == 'f' || own->kind == 'c')) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%s: the array must hold plain real or complex numbers; save it as complex128",
            file->name);
    }
    own->big_endian = *type == '>';
    own->fortran = *value_of(header, "fortran_order") == 'T';
    own->data = bytes + start + length;
    SSK_TRY(read_shape(file->name, value_of(header, "shape"), own, error));
    if (file->size - start - length != own->count * size) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: the array's shape needs %zu bytes of data, but the file has %zu",
                        file->name, own->count * size, file->size - start - length);
    }
    return SSK_OK;
}

static double number_at(const array *own, size_t index)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < own->width; i++) {
        bits =
            bits << 8 | own->data[index * own->width + (own->big_endian ? i : own->width - 1 - i)];
    }
    if (own->kind == 'i' || own->kind == 'u') {
        const uint64_t all = UINT64_MAX >> (64 - 8 * SSK_MAX(own->width, 1));
        return own->kind == 'i' && bits > all / 2 ? -(double)(all - bits) - 1 : (double)bits;
    }
    const uint32_t half = (uint32_t)bits;
    float single = 0;
    double full = 0;
    memcpy(&single, &half, sizeof single);
    memcpy(&full, &bits, sizeof full);
    return own->width == 4 ? single : full;
}

ssk_status ssk_read_npy(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                        ssk_error *error)
{
    array own = {0};
    SSK_TRY(read_header(file, arena, &own, error));
    ssk_complex *values = ssk_arena_take(arena, own.count, sizeof *values);
    if (!values) {
        return SSK_FAIL_MEMORY(error);
    }
    const size_t *shape = own.shape;
    for (size_t i = 0; i < own.count; i++) {
        const size_t turned = i / shape[2] / shape[1] +
                              shape[0] * (i / shape[2] % shape[1] + shape[1] * (i % shape[2]));
        const size_t at = own.fortran ? turned : i;
        values[i] = own.kind == 'c'
                        ? (ssk_complex){number_at(&own, 2 * at), number_at(&own, 2 * at + 1)}
                        : (ssk_complex){number_at(&own, at), 0};
        if (!isfinite(values[i].re) || !isfinite(values[i].im)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "%s: the value at [%zu, %zu, %zu] is NaN or infinite", file->name,
                            i / shape[2] / shape[1], i / shape[2] % shape[1], i % shape[2]);
        }
    }
    *matrices = (ssk_matrices){values, shape[0], shape[1], shape[2]};
    return SSK_OK;
}
