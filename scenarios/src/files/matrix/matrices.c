/* From a file of any format to a list of matrices: which of an array's axes is which. */
#include "files/matrix/array.h"
#include "files/other_formats.h"

#include <string.h>

/* An array's axes, once those of length 1 are gone or added. */
typedef struct three_axes {
    size_t length[3];
} three_axes;

/* Gives the array three axes, which moves none of its values. Missing ones are put in front. Of
 * more, those of length 1 are dropped: the first ones, or the last ones if `from_the_end`. */
static bool reshape(const ssk_array *array, bool from_the_end, three_axes *axes)
{
    size_t ones = 0;
    for (size_t axis = 0; axis < array->rank; axis++) {
        ones += array->shape[axis] == 1;
    }
    const size_t surplus = array->rank > 3 ? array->rank - 3 : 0;
    const size_t first_dropped = from_the_end && ones >= surplus ? ones - surplus : 0;
    *axes = (three_axes){{1, 1, 1}};
    for (size_t axis = 0, one = 0; axis < array->rank; axis++) {
        const size_t length = array->shape[axis];
        const bool dropped = length == 1 && one >= first_dropped && one < first_dropped + surplus;
        one += length == 1;
        if (!dropped) {
            *axes = (three_axes){{axes->length[1], axes->length[2], length}};
        }
    }
    return ones >= surplus;
}

/* From Nr x Nt x N to N matrices. */
static ssk_status move_last_axis_first(const ssk_array *array, three_axes axes, ssk_arena *arena,
                                       ssk_matrices *matrices, ssk_error *error)
{
    const size_t paths = axes.length[0] * axes.length[1];
    const size_t count = axes.length[2];
    ssk_complex *values = ssk_arena_take(arena, paths * count, sizeof *values);
    if (!values) {
        return SSK_FAIL_MEMORY(error);
    }
    for (size_t path = 0; path < paths; path++) {
        for (size_t n = 0; n < count; n++) {
            values[n * paths + path] = array->values[path * count + n];
        }
    }
    *matrices = (ssk_matrices){values, count, axes.length[0], axes.length[1]};
    return SSK_OK;
}

/* Whether the array can be read with Nr x Nt as two of three axes, from `first` on. */
static bool fits(const ssk_array *array, const ssk_matrix_query *query, size_t first,
                 three_axes *axes)
{
    for (int from_the_end = 0; from_the_end <= 1; from_the_end++) {
        three_axes tried;
        if (reshape(array, from_the_end, &tried) && tried.length[first] == query->nr &&
            tried.length[first + 1] == query->nt) {
            *axes = tried;
            return true;
        }
    }
    return false;
}

/* NumPy keeps channels as N x Nr x Nt, and MATLAB as Nr x Nt x N. A MAT-file may also come from
 * NumPy, so its other order is taken where only that fits the antennas. */
static ssk_status to_matrices(const char *name, const ssk_array *array, bool from_matlab,
                              ssk_matrix_query *query, ssk_arena *arena, ssk_matrices *matrices,
                              ssk_error *error)
{
    three_axes axes;
    three_axes other;
    bool count_is_last = from_matlab && array->rank >= 3;
    if (!reshape(array, count_is_last, &axes)) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: the array has more than three axes that are longer than 1, but its "
                        "shape must be %s",
                        name, from_matlab ? "nr x nt x N" : "(N, nr, nt)");
    }
    if (!count_is_last) {
        fits(array, query, 1, &axes);
    } else if (!fits(array, query, 0, &axes)) {
        count_is_last = !fits(array, query, 1, &axes);
    } else if (fits(array, query, 1, &other) && axes.length[2] > 1 && query->nr * query->nt > 1) {
        query->note = ssk_arena_print(
            arena,
            "%s fits both orders of its axes, and is read as Nr x Nt x N; if N comes first, save "
            "permute(H, [2 3 1])",
            name);
    }
    if (count_is_last) {
        SSK_TRY(move_last_axis_first(array, axes, arena, matrices, error));
    } else {
        *matrices = (ssk_matrices){array->values, axes.length[0], axes.length[1], axes.length[2]};
    }
    return arena->failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

ssk_status ssk_query_matrices(const ssk_file *file, ssk_matrix_query *query, ssk_arena *arena,
                              ssk_matrices *matrices, ssk_error *error)
{
    ssk_array array = {0};
    query->note = NULL;
    if (ssk_file_is_mat(file)) {
        SSK_TRY(ssk_read_mat(file, query->variable, arena, &array, error));
    } else if (SSK_FILE_STARTS_WITH(file, "PK\3\4")) {
        SSK_TRY(ssk_read_npz(file, query->variable, arena, &array, error));
    } else if (query->variable) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s: this is no .npz or binary MAT-file, so it has no array \"%.60s\"; in "
                        "Octave, write it with `save -v7`",
                        file->name, query->variable);
    } else if (SSK_FILE_STARTS_WITH(file, "\x93NUMPY")) {
        SSK_TRY(ssk_read_npy(file, arena, &array, error));
    } else {
        return ssk_read_matrix_table(file, arena, matrices, error);
    }
    return to_matrices(file->name, &array, ssk_file_is_mat(file), query, arena, matrices, error);
}

ssk_status ssk_read_matrices(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                             ssk_error *error)
{
    ssk_matrix_query query = {0};
    return ssk_query_matrices(file, &query, arena, matrices, error);
}

const char *ssk_path_variable(const char *path)
{
    static const char *const endings[] = {".mat:", ".npz:", ".mat.gz:", ".MAT:"};
    const char *colon = strrchr(path, ':');
    for (size_t i = 0; colon && !strchr(colon, '/') && i < sizeof endings / sizeof *endings; i++) {
        const size_t length = strlen(endings[i]);
        if ((size_t)(colon + 1 - path) >= length &&
            memcmp(colon + 1 - length, endings[i], length) == 0) {
            return colon + 1;
        }
    }
    return NULL;
}
