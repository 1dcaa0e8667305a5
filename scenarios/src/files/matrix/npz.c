/* NumPy's .npz format: a zip archive of .npy files, stored or deflated. The archive ends with a
 * directory of its members; the offsets here are those of PKWARE's APPNOTE.TXT. */
#include "files/inflate.h"
#include "files/matrix/array.h"
#include "files/other_formats.h"
#include "files/text.h"

#include <string.h>
#include <zlib.h>

/* The sizes of the records, without their names and extra fields. */
#define END_RECORD 22
#define DIRECTORY_ENTRY 46
#define LOCAL_HEADER 30
#define STORED 0
#define DEFLATED 8

typedef struct zip_member {
    size_t method;
    size_t crc;
    size_t packed_size;
    size_t size;
    size_t header_offset;
} zip_member;

static size_t field(const ssk_file *file, size_t offset, size_t size)
{
    return ssk_unsigned_at((const unsigned char *)file->bytes + offset, size, false);
}

static bool has_record(const ssk_file *file, size_t offset, size_t size, const char *signature)
{
    return offset + size <= file->size && memcmp(file->bytes + offset, signature, 4) == 0;
}

static ssk_status refuse_damage(const ssk_file *file, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID, "%s: the zip archive is damaged or cut off", file->name);
}

static ssk_status find_member(const ssk_file *file, const char *variable, zip_member *member,
                              ssk_error *error)
{
    /* From here on, an archive keeps its offsets in the fields of ZIP64. */
    if (file->size > INT32_MAX) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the archive is larger than the limit of 2 GiB",
                        file->name);
    }
    /* A comment may follow the end record. */
    size_t end = file->size;
    while (end > 0 && !has_record(file, end, END_RECORD, "PK\5\6")) {
        end--;
    }
    if (end == 0) {
        return refuse_damage(file, error);
    }
    ssk_array_choice choice = {.wanted = variable};
    size_t at = field(file, end + 16, 4);
    for (size_t left = field(file, end + 10, 2); left > 0; left--) {
        if (!has_record(file, at, DIRECTORY_ENTRY, "PK\1\2") ||
            at + DIRECTORY_ENTRY + field(file, at + 28, 2) > file->size) {
            return refuse_damage(file, error);
        }
        const char *name = file->bytes + at + DIRECTORY_ENTRY;
        const size_t length = field(file, at + 28, 2);
        if (length > 4 && memcmp(name + length - 4, ".npy", 4) == 0 &&
            ssk_array_choice_offer(&choice, name, length - 4)) {
            *member = (zip_member){.method = field(file, at + 10, 2),
                                   .crc = field(file, at + 16, 4),
                                   .packed_size = field(file, at + 20, 4),
                                   .size = field(file, at + 24, 4),
                                   .header_offset = field(file, at + 42, 4)};
        }
        at += DIRECTORY_ENTRY + length + field(file, at + 30, 2) + field(file, at + 32, 2);
    }
    if (choice.names.count == 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: this is a workbook or a zip archive that holds no .npy array; save it "
                        "as CSV or .npy",
                        file->name);
    }
    return ssk_array_choice_check(&choice, file->name, error);
}

static ssk_status unpack_member(const ssk_file *file, const zip_member *member, ssk_arena *arena,
                                ssk_file *unpacked, ssk_error *error)
{
    const size_t header = member->header_offset;
    if (member->size > SSK_MAX_UNPACKED_BYTES) {
        return SSK_FAIL(error, SSK_INVALID, "%s: the array is larger than the limit of %zu MiB",
                        file->name, SSK_MAX_UNPACKED_BYTES >> 20);
    }
    if (!has_record(file, header, LOCAL_HEADER, "PK\3\4")) {
        return refuse_damage(file, error);
    }
    const size_t start =
        header + LOCAL_HEADER + field(file, header + 26, 2) + field(file, header + 28, 2);
    if (start + member->packed_size > file->size) {
        return refuse_damage(file, error);
    }
    *unpacked = (ssk_file){file->name, file->bytes + start, member->packed_size};
    if (member->method == DEFLATED) {
        ssk_inflation progress = {.in = (const unsigned char *)unpacked->bytes,
                                  .in_left = unpacked->size,
                                  .out = ssk_arena_take(arena, member->size + 1, 1),
                                  .out_limit = member->size};
        SSK_TRY(progress.out ? ssk_inflate(file->name, SSK_DEFLATE_RAW, &progress, error)
                             : SSK_FAIL_MEMORY(error));
        *unpacked = (ssk_file){file->name, (const char *)progress.out, progress.out_size};
    } else if (member->method != STORED) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: the array is neither stored nor deflated; save it with numpy.savez",
                        file->name);
    }
    const bool intact = unpacked->size == member->size &&
                        crc32_z(0, (const Bytef *)unpacked->bytes, unpacked->size) == member->crc &&
                        SSK_FILE_STARTS_WITH(unpacked, "\x93NUMPY");
    return intact ? SSK_OK : refuse_damage(file, error);
}

ssk_status ssk_read_npz(const ssk_file *file, const char *variable, ssk_arena *arena,
                        ssk_array *array, ssk_error *error)
{
    zip_member member = {0};
    ssk_file unpacked = {0};
    SSK_TRY(find_member(file, variable, &member, error));
    SSK_TRY(unpack_member(file, &member, arena, &unpacked, error));
    return ssk_read_npy(&unpacked, arena, array, error);
}
