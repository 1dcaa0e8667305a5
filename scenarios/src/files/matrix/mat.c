/* MATLAB's MAT-files of the versions 4 to 7.3, through libmatio. */
#include "files/matrix/array.h"

#include <limits.h>
#include <matio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Of structs and cells within each other. */
#define MAX_NESTING 8

#define MATIO_FUNCTIONS(X)                                                                         \
    X(Mat_LogClose)                                                                                \
    X(Mat_Open)                                                                                    \
    X(Mat_Close)                                                                                   \
    X(Mat_Rewind)                                                                                  \
    X(Mat_VarReadNextInfo) X(Mat_VarReadDataAll) X(Mat_VarGetNumberOfFields) X(Mat_VarFree)

typedef struct matio_api {
    MATIO_FUNCTIONS(SSK_FUNCTION_POINTER)
} matio_api;

/* libmatio opens only a path. So for bytes in memory it gets a copy, whose name is gone again on
 * return. */
static ssk_status open_copy(const matio_api *matio, const ssk_file *file, mat_t **mat,
                            ssk_error *error)
{
    char path[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : P_tmpdir;
    snprintf(path, sizeof path, "%s/ssk-mat-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    const bool written =
        descriptor >= 0 && write(descriptor, file->bytes, file->size) == (ssize_t)file->size;
    if (descriptor >= 0) {
        close(descriptor);
        *mat = written ? matio->Mat_Open(path, MAT_ACC_RDONLY) : NULL;
        unlink(path);
    }
    return written ? SSK_OK
                   : SSK_FAIL(
                         error, SSK_FAILED,
                         "%s: cannot make a temporary copy in %s (TMPDIR); is it full, or missing?",
                         file->name, folder);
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

/* The search for the wanted array. */
typedef struct array_search {
    const matio_api *matio;
    ssk_array_choice choice;
    size_t nesting;  /* How far to look into structs and cells. */
    matvar_t *found; /* This may lie within */
    matvar_t *owner; /* the variable that is to be freed, */
    size_t index;    /* which has this place in the file. */
} array_search;

/* Offers the arrays in a value by MATLAB's names for them: meas.H, runs(2).H or cells{3}. */
static void offer_arrays(array_search *search, matvar_t *value, const char *name, size_t nesting)
{
    ssk_number_format format;
    if (number_format_of(value, &format)) {
        if (ssk_array_choice_offer(&search->choice, name, strlen(name))) {
            search->found = value;
        }
        return;
    }
    const bool is_cell = value->class_type == MAT_C_CELL;
    if (nesting == 0 || !value->data || !(is_cell || value->class_type == MAT_C_STRUCT)) {
        return;
    }
    /* A struct holds the fields of its first element, then those of its second, and so on. */
    matvar_t **parts = value->data;
    const size_t count = value->nbytes / sizeof(matvar_t *);
    const size_t fields = is_cell ? 1 : search->matio->Mat_VarGetNumberOfFields(value);
    for (size_t i = 0; fields > 0 && i < count; i++) {
        char inner[SSK_ARRAY_NAME_SIZE];
        if (!parts[i] || !(is_cell || parts[i]->name)) {
            continue;
        }
        const int length =
            is_cell ? snprintf(inner, sizeof inner, "%s{%zu}", name, i + 1)
            : count == fields
                ? snprintf(inner, sizeof inner, "%s.%s", name, parts[i]->name)
                : snprintf(inner, sizeof inner, "%s(%zu).%s", name, i / fields + 1, parts[i]->name);
        if (length < (int)sizeof inner) {
            offer_arrays(search, parts[i], inner, nesting - 1);
        }
    }
}

/* Reads only the variables' headers. Returns how many it met. */
static size_t search_file(array_search *search, mat_t *mat)
{
    const matio_api *matio = search->matio;
    size_t count = 0;
    while (!(search->choice.wanted && search->found)) {
        matvar_t *next = matio->Mat_VarReadNextInfo(mat);
        if (!next) {
            break;
        }
        if (next->name && *next->name) {
            offer_arrays(search, next, next->name, search->nesting);
        }
        if (search->found && !search->owner) {
            search->owner = next;
            search->index = count;
        } else {
            matio->Mat_VarFree(next);
        }
        count++;
    }
    return count;
}

static ssk_status read_values(const array_search *search, mat_t *mat, const ssk_file *file,
                              ssk_arena *arena, ssk_array *array, ssk_error *error)
{
    matvar_t *variable = search->found;
    ssk_stored_values stored = {.column_major = true};
    number_format_of(variable, &stored.format);
    stored.stride = stored.format.size;
    for (int axis = 0; axis < variable->rank; axis++) {
        SSK_TRY(ssk_array_add_axis(array, variable->dims[axis], error));
    }
    SSK_TRY(ssk_mat_check(file, search->index, error));
    if (search->matio->Mat_VarReadDataAll(mat, variable) != 0 || !variable->data ||
        variable->nbytes != ssk_array_size(array) * stored.stride) {
        return ssk_mat_refuse_damage(file->name, error);
    }
    const mat_complex_split_t *parts = variable->data;
    stored.real = variable->isComplex ? parts->Re : variable->data;
    stored.imaginary = variable->isComplex ? parts->Im : NULL;
    return ssk_array_load(&stored, arena, array, error);
}

/* Unless an array is named, those in structs and cells count only if there is no other. */
static ssk_status read_variable(const matio_api *matio, mat_t *mat, const ssk_file *file,
                                const char *wanted, ssk_arena *arena, ssk_array *array,
                                ssk_error *error)
{
    array_search search = {
        .matio = matio, .choice.wanted = wanted, .nesting = wanted ? MAX_NESTING : 0};
    /* libmatio opens a file that HDF5 refuses, and then finds it empty. */
    if (search_file(&search, mat) == 0) {
        return ssk_mat_refuse_damage(file->name, error);
    }
    if (!wanted && !search.found && matio->Mat_Rewind(mat) == 0) {
        search.nesting = MAX_NESTING;
        search_file(&search, mat);
    }
    ssk_status status = ssk_array_choice_check(&search.choice, file->name, error);
    if (search.found) {
        status = status == SSK_OK ? read_values(&search, mat, file, arena, array, error) : status;
        matio->Mat_VarFree(search.owner);
    }
    return status;
}

ssk_status ssk_read_mat(const ssk_file *file, bool is_on_disk, const char *variable,
                        ssk_arena *arena, ssk_array *array, ssk_error *error)
{
    static const char *const names[] = {MATIO_FUNCTIONS(SSK_FUNCTION_NAME) NULL};
    matio_api matio;
    mat_t *mat = NULL;
    SSK_TRY(ssk_mat_check(file, SIZE_MAX, error));
    SSK_TRY(ssk_library_load(SSK_matio_SONAME, names, &matio, file->name, error));
    /* libmatio is silent unless it is given a log. HDF5 prints its errors until this is called. */
    if (ssk_mat_is_hdf5(file)) {
        matio.Mat_LogClose();
    }
    if (is_on_disk) {
        mat = matio.Mat_Open(file->name, MAT_ACC_RDONLY);
    } else {
        SSK_TRY(open_copy(&matio, file, &mat, error));
    }
    if (!mat) {
        return ssk_mat_refuse_damage(file->name, error);
    }
    const ssk_status status = read_variable(&matio, mat, file, variable, arena, array, error);
    matio.Mat_Close(mat);
    return status;
}
