#include "files/matrix/array.h"

#include <ssk/core/array.h>

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

size_t ssk_array_size(const ssk_array *array)
{
    size_t size = 1;
    for (size_t axis = 0; axis < array->rank; axis++) {
        size *= array->shape[axis];
    }
    return size;
}

void ssk_array_add_to_digest(const ssk_array *array, ssk_digest *digest)
{
    ssk_digest_add(digest, &array->from_matlab, sizeof array->from_matlab);
    ssk_digest_add(digest, array->shape, array->rank * sizeof *array->shape);
    ssk_digest_add(digest, array->values, ssk_array_size(array) * sizeof *array->values);
}

ssk_status ssk_array_add_axis(ssk_array *array, size_t length, ssk_error *error)
{
    if (array->rank == SSK_MAX_AXES || length < 1 ||
        length > SSK_MAX_CELLS / ssk_array_size(array)) {
        return ssk_fail_at(array->name, 0, error,
                           "the array must have 1 to %d values, and at most %d axes", SSK_MAX_CELLS,
                           SSK_MAX_AXES);
    }
    array->shape[array->rank++] = length;
    return SSK_OK;
}

static double number_at(const unsigned char *bytes, const ssk_number_format *format)
{
    const uint64_t bits = ssk_unsigned_at(bytes, format->size, format->big_endian);
    if (format->is_integer) {
        const uint64_t all_ones = UINT64_MAX >> (64 - 8 * SSK_MAX(format->size, 1));
        const bool negative = format->is_signed && bits > all_ones / 2;
        return negative ? -(double)(all_ones - bits) - 1 : (double)bits;
    }
    const uint32_t low_bits = (uint32_t)bits;
    float as_float = 0;
    double as_double = 0;
    memcpy(&as_float, &low_bits, sizeof as_float);
    memcpy(&as_double, &bits, sizeof as_double);
    return format->size == sizeof as_float ? as_float : as_double;
}

/* Where the value at this row-major index is stored if the first axis runs fastest. */
static size_t column_major_index(const ssk_array *array, size_t index)
{
    size_t stored = 0;
    for (size_t axis = array->rank; axis-- > 0; index /= array->shape[axis]) {
        stored = stored * array->shape[axis] + index % array->shape[axis];
    }
    return stored;
}

static ssk_status refuse_value(const ssk_array *array, size_t index, ssk_error *error)
{
    char place[SSK_MAX_AXES * 12] = "";
    size_t below = ssk_array_size(array);
    for (size_t axis = 0; axis < array->rank; axis++) {
        below /= array->shape[axis];
        snprintf(place + strlen(place), sizeof place - strlen(place), "%s%zu", axis ? ", " : "",
                 index / below % array->shape[axis]);
    }
    return ssk_fail_at(array->name, 0, error,
                       "the value at [%s] is NaN or infinite (indices count from 0)", place);
}

ssk_status ssk_array_load(const ssk_stored_values *stored, ssk_arena *arena, ssk_array *array,
                          ssk_error *error)
{
    const size_t size = ssk_array_size(array);
    SSK_TRY(SSK_TAKE(arena, array->values, size, error));
    for (size_t i = 0; i < size; i++) {
        const size_t offset =
            (stored->column_major ? column_major_index(array, i) : i) * stored->stride;
        ssk_complex *value = &array->values[i];
        value->re = number_at(stored->real + offset, &stored->format);
        value->im = stored->imaginary ? number_at(stored->imaginary + offset, &stored->format) : 0;
        if (!isfinite(value->re) || !isfinite(value->im)) {
            return refuse_value(array, i, error);
        }
    }
    return SSK_OK;
}

bool ssk_array_choice_offer(ssk_array_choice *choice, const char *name, size_t length)
{
    char shown[SSK_ARRAY_NAME_SIZE];
    snprintf(shown, sizeof shown, "%.*s", (int)SSK_MIN(length, sizeof shown - 1), name);
    if (choice->names.count == 0) {
        memcpy(choice->first, shown, sizeof shown);
    }
    ssk_name_list_add(&choice->names, ", ", shown);
    const bool matches = !choice->wanted || (strlen(choice->wanted) == length &&
                                             memcmp(choice->wanted, name, length) == 0);
    choice->matches += matches;
    return matches && choice->matches == 1;
}

ssk_status ssk_array_choice_check(const ssk_array_choice *choice, const char *file_name,
                                  ssk_error *error)
{
    if (choice->matches == 1) {
        return SSK_OK;
    }
    if (choice->matches > 1) {
        const char *slash = strrchr(file_name, '/');
        return ssk_fail_at(
            file_name, 0, error,
            "the file holds several arrays (%s); name one after a colon, as in %s:%s",
            choice->names.text, slash ? slash + 1 : file_name, choice->first);
    }
    if (choice->wanted && choice->names.count > 0) {
        return ssk_fail_at(file_name, 0, error,
                           "no array of numbers is called \"%.60s\"; the file holds %s",
                           choice->wanted, choice->names.text);
    }
    return ssk_fail_at(file_name, 0, error, "the file holds no full array of numbers");
}

ssk_status ssk_library_load(const char *soname, const char *const *names, void *functions,
                            const char *file_name, ssk_error *error)
{
    void *library = dlopen(soname, RTLD_NOW | RTLD_LOCAL);
    for (size_t i = 0; names[i]; i++) {
        void *address = library ? dlsym(library, names[i]) : NULL;
        if (!address) {
            const char *cause = dlerror();
            return SSK_FAIL(error, SSK_FAILED, "%s: this file needs %s, which cannot be loaded: %s",
                            file_name, soname, cause ? cause : names[i]);
        }
        memcpy((char *)functions + i * sizeof address, (const void *)&address, sizeof address);
    }
    return SSK_OK;
}
