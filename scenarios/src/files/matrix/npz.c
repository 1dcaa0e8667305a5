/* NumPy's .npz format, which is a zip archive of .npy files, through libzip. */
#include "files/matrix/array.h"
#include "files/text.h"

#include <zip.h>

#define ZIP_FUNCTIONS(X)                                                                           \
    X(zip_source_buffer_create)                                                                    \
    X(zip_source_free)                                                                             \
    X(zip_open_from_source)                                                                        \
    X(zip_discard) X(zip_stat_index) X(zip_fopen_index) X(zip_fread) X(zip_fclose)

typedef struct zip_api {
    ZIP_FUNCTIONS(SSK_FUNCTION_POINTER)
} zip_api;

static ssk_status refuse_damage(const char *name, ssk_error *error)
{
    return ssk_fail_at(name, 0, error,
                       "the zip archive is damaged or cut off, or was not saved by numpy.savez");
}

static ssk_status find_member(const zip_api *zip, zip_t *archive, const char *name,
                              const char *variable, zip_stat_t *member, ssk_error *error)
{
    ssk_array_choice choice = {.wanted = variable};
    zip_stat_t next;
    for (zip_uint64_t i = 0; zip->zip_stat_index(archive, i, ZIP_FL_ENC_RAW, &next) == 0; i++) {
        const char *ending = strrchr(next.name, '.');
        if (ending && ending > next.name && strcmp(ending, ".npy") == 0 &&
            ssk_array_choice_offer(&choice, next.name, (size_t)(ending - next.name))) {
            *member = next;
        }
    }
    if (choice.names.count == 0) {
        return ssk_fail_at(name, 0, error,
                           "this is a workbook or a zip archive that holds no .npy array; save it "
                           "as CSV or .npy");
    }
    return ssk_array_choice_check(&choice, name, error);
}

static ssk_status unpack_member(const zip_api *zip, zip_t *archive, const char *variable,
                                ssk_arena *arena, ssk_file *npy, ssk_error *error)
{
    zip_stat_t member = {0};
    SSK_TRY(find_member(zip, archive, npy->name, variable, &member, error));
    if (member.size > SSK_MAX_UNPACKED_BYTES) {
        return ssk_fail_at(npy->name, 0, error, "the array is larger than the limit of %zu MiB",
                           SSK_MAX_UNPACKED_BYTES >> 20);
    }
    char *bytes = NULL;
    SSK_TRY(SSK_TAKE(arena, bytes, member.size + 1, error));
    zip_file_t *stream = zip->zip_fopen_index(archive, member.index, 0);
    if (!stream) {
        return refuse_damage(npy->name, error);
    }
    /* libzip tests the checksum when a read finds the end. */
    const bool intact = zip->zip_fread(stream, bytes, member.size) == (zip_int64_t)member.size &&
                        zip->zip_fread(stream, bytes + member.size, 1) == 0;
    zip->zip_fclose(stream);
    *npy = (ssk_file){npy->name, bytes, member.size};
    return intact && SSK_FILE_STARTS_WITH(npy, "\x93NUMPY") ? SSK_OK
                                                            : refuse_damage(npy->name, error);
}

ssk_status ssk_read_npz(const ssk_file *file, const char *variable, ssk_arena *arena,
                        ssk_array *array, ssk_error *error)
{
    static const char *const names[] = {ZIP_FUNCTIONS(SSK_FUNCTION_NAME) NULL};
    zip_api zip;
    SSK_TRY(ssk_library_load(SSK_zip_SONAME, names, &zip, file->name, error));
    zip_source_t *source = zip.zip_source_buffer_create(file->bytes, file->size, 0, NULL);
    zip_t *archive = source ? zip.zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!archive) {
        zip.zip_source_free(source);
        return source ? refuse_damage(file->name, error) : SSK_FAIL_MEMORY(error);
    }
    ssk_file npy = {.name = file->name};
    const ssk_status status = unpack_member(&zip, archive, variable, arena, &npy, error);
    zip.zip_discard(archive);
    return status == SSK_OK ? ssk_read_npy(&npy, arena, array, error) : status;
}
