/* The checks of a MAT-file that libmatio leaves out: it passes over a variable that is cut off or
 * fails its checksum, and allocates whatever size a header claims. The layouts are those of
 * MathWorks' "MAT-File Format". */
#include "files/matrix/array.h"

#include <ssk/core/array.h>

#include <matio.h>

/* From version 5 on, the header ends with a version and a byte-order mark. */
#define HEADER_SIZE 128
#define TAG_SIZE 8
#define FLAGS_SIZE 8
/* Enough of a packed array to hold the three tags of its header. */
#define START_SIZE 512
/* Of structs and cells within each other, which libmatio reads by recursion. */
#define MAX_NESTING 100

/* In version 4, each matrix starts with these five integers. Its name and its values follow. */
enum {
    V4_TYPE,
    V4_ROWS,
    V4_COLUMNS,
    V4_IS_COMPLEX,
    V4_NAME_SIZE,
    V4_FIELDS
};
#define V4_HEADER_SIZE ((size_t)4 * V4_FIELDS)
#define V4_MAX_NAME_SIZE 256

static uint64_t integer_at(const ssk_file *file, size_t offset, bool big_endian)
{
    return ssk_unsigned_at((const unsigned char *)file->bytes + offset, 4, big_endian);
}

ssk_status ssk_mat_refuse_damage(const char *name, ssk_error *error)
{
    return ssk_fail_at(name, 0, error, "the MAT-file is damaged or cut off");
}

/* The bytes that the matrix at this offset claims, or 0 if there is no such header. The type's four
 * decimal digits are the byte order, 0, the format of the numbers, and full, text or sparse. */
static double v4_matrix_size(const ssk_file *file, size_t offset)
{
    static const double number_sizes[] = {8, 4, 4, 2, 2, 1};
    if (file->size - offset < V4_HEADER_SIZE) {
        return 0;
    }
    const bool big_endian = integer_at(file, offset, false) >= 1000;
    uint64_t field[V4_FIELDS];
    for (size_t i = 0; i < V4_FIELDS; i++) {
        field[i] = integer_at(file, offset + 4 * i, big_endian);
    }
    const uint64_t number_format = field[V4_TYPE] / 10 % 100;
    if (field[V4_TYPE] / 1000 != big_endian || number_format >= SSK_COUNT(number_sizes) ||
        field[V4_TYPE] % 10 > 2 || field[V4_IS_COMPLEX] > 1 || field[V4_NAME_SIZE] < 2 ||
        field[V4_NAME_SIZE] > V4_MAX_NAME_SIZE) {
        return 0;
    }
    return (double)(V4_HEADER_SIZE + field[V4_NAME_SIZE]) +
           (double)(field[V4_ROWS] * field[V4_COLUMNS]) * (double)(1 + field[V4_IS_COMPLEX]) *
               number_sizes[number_format];
}

bool ssk_file_is_mat4(const ssk_file *file)
{
    return v4_matrix_size(file, 0) > 0;
}

static ssk_status check_v4(const ssk_file *file, ssk_error *error)
{
    for (size_t at = 0; at < file->size;) {
        const double size = v4_matrix_size(file, at);
        if (size == 0 || size > (double)(file->size - at)) {
            return ssk_mat_refuse_damage(file->name, error);
        }
        at += (size_t)size;
    }
    return SSK_OK;
}

static bool is_big_endian(const ssk_file *file)
{
    return file->bytes[HEADER_SIZE - 2] == 'M';
}

bool ssk_mat_is_hdf5(const ssk_file *file)
{
    return file->size >= HEADER_SIZE && !ssk_file_is_mat4(file) &&
           ssk_unsigned_at((const unsigned char *)file->bytes + HEADER_SIZE - 4, 2,
                           is_big_endian(file)) == MAT_FT_MAT73;
}

/* For the start of a packed array. It begins with its flags, its dimensions and its name. libmatio
 * allocates whatever size the last two tags claim, and does not look at the first. One of up to 4
 * bytes has its size in the upper half of the type, and no more. Of the array's `size` bytes, so
 * many are `at_hand`. */
static bool array_header_fits(const unsigned char *bytes, size_t at_hand, size_t size,
                              bool big_endian)
{
    size_t at = TAG_SIZE + FLAGS_SIZE;
    for (int part = 0; part < 2 && at + TAG_SIZE <= at_hand; part++) {
        const bool is_small = ssk_unsigned_at(bytes + at, 4, big_endian) >> 16 != 0;
        const size_t length = is_small ? 0 : ssk_unsigned_at(bytes + at + 4, 4, big_endian);
        if (length > size - at - TAG_SIZE) {
            return false;
        }
        at += TAG_SIZE + ssk_divide_up(length, TAG_SIZE) * TAG_SIZE;
    }
    return true;
}

/* From version 5 to 7, each variable is an element: a tag of its type and size, and its data. */
typedef struct element {
    uint64_t type;
    const unsigned char *data;
    size_t size;
} element;

/* Takes the next element off the data of an array. Returns false if it does not fit. */
static bool take_part(element *array, bool big_endian, element *part)
{
    if (array->size < TAG_SIZE) {
        return false;
    }
    const uint64_t type = ssk_unsigned_at(array->data, 4, big_endian);
    const bool is_small = type >> 16 != 0;
    *part = is_small ? (element){type & 0xffff, array->data + 4, type >> 16}
                     : (element){type, array->data + TAG_SIZE,
                                 ssk_unsigned_at(array->data + 4, 4, big_endian)};
    if (part->size > (is_small ? 4 : array->size - TAG_SIZE)) {
        return false;
    }
    const size_t padded = is_small ? 0 : ssk_divide_up(part->size, TAG_SIZE) * TAG_SIZE;
    const size_t taken = SSK_MIN(TAG_SIZE + padded, array->size);
    array->data += taken;
    array->size -= taken;
    return true;
}

/* An array's flags, dimensions and name are followed by its values: for a cell, arrays; and for a
 * struct, the length of a field's name, those names, and arrays. */
static bool array_fits(element array, bool big_endian, size_t nesting)
{
    element flags;
    element dimensions;
    element part;
    if (array.size == 0) {
        return true;
    }
    if (nesting > MAX_NESTING || !take_part(&array, big_endian, &flags) ||
        flags.size != FLAGS_SIZE || !take_part(&array, big_endian, &dimensions) ||
        !take_part(&array, big_endian, &part)) {
        return false;
    }
    const uint64_t kind = ssk_unsigned_at(flags.data, 4, big_endian) & 0xff;
    if (kind != MAT_C_CELL && kind != MAT_C_STRUCT && kind != MAT_C_FUNCTION) {
        return true;
    }
    double members = 1;
    for (size_t at = 0; at + 4 <= dimensions.size; at += 4) {
        members *= (double)ssk_unsigned_at(dimensions.data + at, 4, big_endian);
    }
    if (kind == MAT_C_STRUCT) {
        element names;
        if (!take_part(&array, big_endian, &part) || part.size != 4 ||
            !take_part(&array, big_endian, &names)) {
            return false;
        }
        members *= (double)ssk_divide_up(names.size, ssk_unsigned_at(part.data, 4, big_endian));
    }
    if (!(members <= (double)array.size)) {
        return false;
    }
    for (size_t left = (size_t)members; left > 0; left--) {
        if (!take_part(&array, big_endian, &part) || part.type != MAT_T_MATRIX ||
            !array_fits(part, big_endian, nesting + 1)) {
            return false;
        }
    }
    return true;
}

/* A compressed element holds another. `size` gets the size that this one claims, with its tag. */
static ssk_status check_packed_header(const ssk_file *file, element packed, size_t *size,
                                      ssk_error *error)
{
    unsigned char start[START_SIZE];
    uLongf unpacked = sizeof start;
    const int result = uncompress(start, &unpacked, packed.data, packed.size);
    if (result == Z_MEM_ERROR) {
        return SSK_FAIL_MEMORY(error);
    }
    if (result == Z_DATA_ERROR || unpacked < TAG_SIZE) {
        return ssk_mat_refuse_damage(file->name, error);
    }
    *size = TAG_SIZE + ssk_unsigned_at(start + 4, 4, is_big_endian(file));
    /* DEFLATE packs at most 1032 bytes into one. */
    const bool is_possible = result == Z_OK ? *size <= unpacked : *size / 1032 <= packed.size;
    const size_t at_hand = SSK_MIN(unpacked, *size);
    return is_possible && array_header_fits(start + TAG_SIZE, at_hand - TAG_SIZE, *size - TAG_SIZE,
                                            is_big_endian(file))
               ? SSK_OK
               : ssk_mat_refuse_damage(file->name, error);
}

/* Unpacks an element, of which zlib then tests the checksum. */
static ssk_status check_packed_data(const ssk_file *file, element variable, size_t size,
                                    ssk_error *error)
{
    z_stream stream = {.next_in = (Bytef *)variable.data, .avail_in = (uInt)variable.size};
    int result = inflateInit(&stream);
    while (result == Z_OK && stream.total_out <= size) {
        Bytef discarded[16384];
        stream.next_out = discarded;
        stream.avail_out = sizeof discarded;
        result = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (result == Z_MEM_ERROR) {
        return SSK_FAIL_MEMORY(error);
    }
    return result == Z_STREAM_END && stream.total_out == size
               ? SSK_OK
               : ssk_mat_refuse_damage(file->name, error);
}

ssk_status ssk_mat_check(const ssk_file *file, size_t unpacked, ssk_error *error)
{
    if (ssk_file_is_mat4(file)) {
        return check_v4(file, error);
    }
    size_t at = ssk_mat_is_hdf5(file) ? file->size : HEADER_SIZE;
    for (size_t index = 0; at + TAG_SIZE <= file->size; index++) {
        const element next = {integer_at(file, at, is_big_endian(file)),
                              (const unsigned char *)file->bytes + at + TAG_SIZE,
                              integer_at(file, at + 4, is_big_endian(file))};
        size_t size = 0;
        at += TAG_SIZE + next.size;
        if (at <= file->size && next.type == MAT_T_COMPRESSED) {
            SSK_TRY(check_packed_header(file, next, &size, error));
            SSK_TRY(index == unpacked ? check_packed_data(file, next, size, error) : SSK_OK);
        } else if (at > file->size || next.type != MAT_T_MATRIX ||
                   !array_fits(next, is_big_endian(file), 0)) {
            return ssk_mat_refuse_damage(file->name, error);
        }
    }
    return at == file->size ? SSK_OK : ssk_mat_refuse_damage(file->name, error);
}
