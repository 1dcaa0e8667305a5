/* MATLAB's MAT-files of the versions 5 to 7.3, through libmatio.
 *
 * libmatio is loaded only when such a file is met. It brings HDF5, and that some thirty more
 * libraries, which would triple the time that every program takes to start. */
#include "files/inflate.h"
#include "files/matrix/array.h"
#include "files/text.h"

#include <ssk/core/array.h>

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <matio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* See MathWorks' "MAT-File Format". The header ends with a version and a byte-order mark. */
#define HEADER_SIZE 128
#define TAG_SIZE 8
#define FLAGS_SIZE 8
/* Enough of a packed array to hold the three tags of its header. */
#define START_SIZE 512

/* The functions of libmatio that are used. */
typedef struct matio_api {
    __typeof__(Mat_LogClose) *log_close;
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_VarReadNextInfo) *read_next_info;
    __typeof__(Mat_VarReadDataAll) *read_data;
    __typeof__(Mat_VarFree) *free_variable;
} matio_api;

static bool find_function(void *library, const char *name, void *pointer)
{
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

/* The library stays loaded, as HDF5 cleans up only when the program ends. */
static ssk_status load_matio(const char *name, matio_api *matio, ssk_error *error)
{
    void *library = dlopen(SSK_MATIO_SONAME, RTLD_NOW | RTLD_LOCAL);
    if (library && find_function(library, "Mat_LogClose", &matio->log_close) &&
        find_function(library, "Mat_Open", &matio->open) &&
        find_function(library, "Mat_Close", &matio->close) &&
        find_function(library, "Mat_VarReadNextInfo", &matio->read_next_info) &&
        find_function(library, "Mat_VarReadDataAll", &matio->read_data) &&
        find_function(library, "Mat_VarFree", &matio->free_variable)) {
        return SSK_OK;
    }
    const char *cause = dlerror();
    return SSK_FAIL(error, SSK_FAILED, "%s: a MAT-file needs libmatio, which cannot be loaded: %s",
                    name, cause ? cause : SSK_MATIO_SONAME);
}

static ssk_status refuse_damage(const char *name, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID, "%s: the MAT-file is damaged or cut off", name);
}

/* An array begins with its flags, its dimensions and its name. libmatio allocates whatever size the
 * last two tags claim, and does not look at the first. One of up to 4 bytes has its size in the
 * upper half of the type, and no more. Of the array's `size` bytes, so many are `at_hand`. */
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

/* Unpacks a compressed element, to test its checksum and its array's header. */
static ssk_status check_packed(const char *name, bool big_endian, ssk_inflation *progress,
                               ssk_error *error)
{
    unsigned char start[START_SIZE];
    ssk_inflation first = {progress->in, progress->in_left, start, 0, sizeof start};
    const size_t before = progress->out_size;
    SSK_TRY(ssk_inflate(name, SSK_DEFLATE_ZLIB, &first, error));
    SSK_TRY(ssk_inflate(name, SSK_DEFLATE_ZLIB, progress, error));
    const size_t size = progress->out_size - before;
    if (progress->out_size > progress->out_limit) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: unpacked, the file is larger than the limit of %zu MiB", name,
                        SSK_MAX_UNPACKED_BYTES >> 20);
    }
    if (size < TAG_SIZE ||
        !array_header_fits(start + TAG_SIZE, SSK_MIN(size, sizeof start) - TAG_SIZE,
                           size - TAG_SIZE, big_endian)) {
        return refuse_damage(name, error);
    }
    return SSK_OK;
}

/* Before version 7.3, a file is a row of elements, each after a tag of its type and size. libmatio
 * passes over one that is cut off or fails its checksum, so that is checked here. */
static ssk_status check_elements(const ssk_file *file, bool big_endian, ssk_error *error)
{
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    ssk_inflation progress = {.out_limit = SSK_MAX_UNPACKED_BYTES};
    size_t at = HEADER_SIZE;
    while (at + TAG_SIZE <= file->size) {
        const uint64_t type = ssk_unsigned_at(bytes + at, 4, big_endian);
        progress.in = bytes + at + TAG_SIZE;
        progress.in_left = ssk_unsigned_at(bytes + at + 4, 4, big_endian);
        at += TAG_SIZE + progress.in_left;
        if (at > file->size || (type != MAT_T_MATRIX && type != MAT_T_COMPRESSED)) {
            return refuse_damage(file->name, error);
        }
        if (type == MAT_T_COMPRESSED) {
            SSK_TRY(check_packed(file->name, big_endian, &progress, error));
        } else if (!array_header_fits(progress.in, progress.in_left, progress.in_left,
                                      big_endian)) {
            return refuse_damage(file->name, error);
        }
    }
    return at == file->size ? SSK_OK : refuse_damage(file->name, error);
}

/* libmatio opens only a path. The file's own may hold gzip data, or have changed since it was read,
 * so it gets a copy, whose name is gone again on return. */
static ssk_status open_copy(const matio_api *matio, const ssk_file *file, mat_t **mat,
                            ssk_error *error)
{
    char path[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : P_tmpdir;
    snprintf(path, sizeof path, "%s/ssk-mat-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    size_t written = 0;
    for (ssize_t step = 1; descriptor >= 0 && written < file->size && step > 0;) {
        step = write(descriptor, file->bytes + written, file->size - written);
        written += (size_t)SSK_MAX(step, 0);
    }
    const int cause = errno;
    if (descriptor >= 0) {
        close(descriptor);
        *mat = written == file->size ? matio->open(path, MAT_ACC_RDONLY) : NULL;
        unlink(path);
    }
    if (written < file->size) {
        return SSK_FAIL(error, SSK_FAILED, "%s: cannot make a temporary copy in %s (TMPDIR): %s",
                        file->name, folder, strerror(cause));
    }
    return *mat ? SSK_OK : refuse_damage(file->name, error);
}

/* Returns false for text, structs, cells, and logical and sparse arrays. */
static bool number_format_of(const matvar_t *variable, ssk_number_format *format)
{
    const enum matio_classes type = variable->class_type;
    *format = (ssk_number_format){.size = type == MAT_C_DOUBLE ? 8 : 4,
                                  .big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__};
    /* These run int8, uint8, int16, uint16 and so on. */
    if (type >= MAT_C_INT8 && type <= MAT_C_UINT64) {
        format->is_integer = true;
        format->is_signed = (type - MAT_C_INT8) % 2 == 0;
        format->size = (size_t)1 << (type - MAT_C_INT8) / 2;
    }
    return type >= MAT_C_DOUBLE && type <= MAT_C_UINT64 && !variable->isLogical && variable->dims;
}

static ssk_status read_values(const matio_api *matio, mat_t *mat, matvar_t *variable,
                              const char *name, ssk_arena *arena, ssk_array *array,
                              ssk_error *error)
{
    ssk_stored_values stored = {.column_major = true};
    number_format_of(variable, &stored.format);
    stored.stride = stored.format.size;
    for (int axis = 0; axis < variable->rank; axis++) {
        SSK_TRY(ssk_array_add_axis(name, array, variable->dims[axis], error));
    }
    if (matio->read_data(mat, variable) != 0 || !variable->data ||
        variable->nbytes != ssk_array_size(array) * stored.stride) {
        return refuse_damage(name, error);
    }
    const mat_complex_split_t *parts = variable->data;
    stored.real = variable->isComplex ? parts->Re : variable->data;
    stored.imaginary = variable->isComplex ? parts->Im : NULL;
    return ssk_array_load(name, &stored, arena, array, error);
}

static ssk_status read_variable(const matio_api *matio, mat_t *mat, const char *name,
                                const char *wanted, ssk_arena *arena, ssk_array *array,
                                ssk_error *error)
{
    ssk_array_choice choice = {.wanted = wanted};
    matvar_t *chosen = NULL;
    size_t variables = 0;
    for (matvar_t *next = matio->read_next_info(mat); next; next = matio->read_next_info(mat)) {
        ssk_number_format format;
        variables++;
        if (next->name && *next->name && number_format_of(next, &format) &&
            ssk_array_choice_offer(&choice, next->name, strlen(next->name))) {
            chosen = next;
        } else {
            matio->free_variable(next);
        }
    }
    /* libmatio opens a file that HDF5 refuses, and then finds it empty. */
    if (variables == 0) {
        return refuse_damage(name, error);
    }
    ssk_status status = ssk_array_choice_check(&choice, name, error);
    if (chosen) {
        status =
            status == SSK_OK ? read_values(matio, mat, chosen, name, arena, array, error) : status;
        matio->free_variable(chosen);
    }
    return status;
}

ssk_status ssk_read_mat(const ssk_file *file, const char *variable, ssk_arena *arena,
                        ssk_array *array, ssk_error *error)
{
    if (file->size < HEADER_SIZE) {
        return refuse_damage(file->name, error);
    }
    const unsigned char *ending = (const unsigned char *)file->bytes + HEADER_SIZE - 4;
    const bool big_endian = ending[2] == 'M';
    const bool is_hdf5 = ssk_unsigned_at(ending, 2, big_endian) == MAT_FT_MAT73;
    matio_api matio;
    mat_t *mat = NULL;
    SSK_TRY(is_hdf5 ? SSK_OK : check_elements(file, big_endian, error));
    SSK_TRY(load_matio(file->name, &matio, error));
    /* libmatio is silent unless it is given a log. HDF5 prints its errors until this is called. */
    if (is_hdf5) {
        matio.log_close();
    }
    SSK_TRY(open_copy(&matio, file, &mat, error));
    const ssk_status status = read_variable(&matio, mat, file->name, variable, arena, array, error);
    matio.close(mat);
    return status;
}
