/* From an array to a list of matrices: which of its axes is which.
 *
 * An order of axes is a text with a letter for each: r for the receive antennas, t for the transmit
 * antennas, and n for any axis that counts the matrices. NumPy's order is "nrt". */
#include "files/matrix/array.h"

#include <ssk/core/units.h>
#include <ssk/core/word_list.h>

#include <stdio.h>
#include <string.h>

#define MAX_NAMED_AXES 8
#define AXES_TEXT_SIZE (SSK_MAX_AXES * 12)

/* The value with the flat index i has the index (i / stride) mod length along this axis. */
typedef struct antenna_axis {
    size_t length;
    size_t stride;
} antenna_axis;

typedef struct array_reading {
    const char *order;
    antenna_axis rx;
    antenna_axis tx;
} array_reading;

/* Whether the rest of an order describes the axes from this one on. Axes of length 1 may be surplus
 * or missing, as MATLAB drops the last ones. An antenna count of 0 fits any length. */
static bool match_axes(const ssk_array *array, size_t axis, const char *order,
                       const ssk_matrix_query *query, array_reading *reading)
{
    const size_t axes_left = array->rank - axis;
    const size_t names_left = strlen(order);
    const size_t wanted = *order == 'r' ? query->nr : *order == 't' ? query->nt : 0;
    if (axes_left > 0 && names_left > 0 && (wanted == 0 || array->shape[axis] == wanted) &&
        match_axes(array, axis + 1, order + 1, query, reading)) {
        antenna_axis found = {array->shape[axis], 1};
        for (size_t later = axis + 1; found.length > 1 && later < array->rank; later++) {
            found.stride *= array->shape[later];
        }
        reading->rx = *order == 'r' ? found : reading->rx;
        reading->tx = *order == 't' ? found : reading->tx;
        return true;
    }
    if (axes_left > names_left) {
        return array->shape[axis] == 1 && match_axes(array, axis + 1, order, query, reading);
    }
    if (names_left > axes_left) {
        return wanted <= 1 && match_axes(array, axis, order + 1, query, reading);
    }
    return axes_left == 0;
}

static bool fits(const ssk_array *array, const char *order, const ssk_matrix_query *query,
                 array_reading *reading)
{
    *reading = (array_reading){order, {1, 1}, {1, 1}};
    return match_axes(array, 0, order, query, reading);
}

/* Keeps up to two orders that fit and give different matrices, and returns their number. */
static size_t find_readings(const ssk_array *array, const char *const *orders,
                            const ssk_matrix_query *query, array_reading readings[2])
{
    size_t count = 0;
    for (; *orders && count < 2; orders++) {
        if (fits(array, *orders, query, &readings[count])) {
            count += count == 0 || readings[1].rx.stride != readings[0].rx.stride ||
                     readings[1].tx.stride != readings[0].tx.stride;
        }
    }
    return count;
}

static const char *shape_text(const ssk_array *array, char *text)
{
    char *end = text;
    *end = '\0';
    for (size_t axis = 0; axis < array->rank; axis++) {
        end += snprintf(end, 12, "%s%zu", axis ? " x " : "", array->shape[axis]);
    }
    return text;
}

static const char *order_text(const char *order, char *text)
{
    char *end = text;
    for (const char *at = order; *at; at++) {
        end = stpcpy(end, at > order ? ", " : "[");
        end = stpcpy(end, *at == 'r' ? "nr" : *at == 't' ? "nt" : "n");
    }
    stpcpy(end, "]");
    return text;
}

static ssk_status parse_order(const char *names, const ssk_matrix_query *query, char *order,
                              ssk_error *error)
{
    size_t count = 0;
    bool valid = true;
    for (ssk_token name = {names, 0}; valid && ssk_next_word(&name, " ,[]\"");) {
        const char letter = (char)(name.length == 1                               ? 'n'
                                   : ssk_word_rank("nr", name.start, name.length) ? 'r'
                                                                                  : 't');
        valid = ssk_word_rank("n nr nt", name.start, name.length) && count < MAX_NAMED_AXES &&
                (letter == 'n' || !memchr(order, letter, count));
        order[valid ? count++ : 0] = letter;
    }
    order[count] = '\0';
    if (!valid || count == 0 || (query->nr != 1 && !strchr(order, 'r')) ||
        (query->nt != 1 && !strchr(order, 't'))) {
        return SSK_FAIL_KEY(
            error, "channel.fading.axes",
            "`axes` must name nr and nt once each, and n for the other axes, up to %d "
            "in all: for example [n, nt, nr]",
            MAX_NAMED_AXES);
    }
    return SSK_OK;
}

static ssk_status refuse_shape(const ssk_array *array, const ssk_matrix_query *query,
                               const char *advice, ssk_error *error)
{
    char shape[AXES_TEXT_SIZE];
    return SSK_FAIL_KEY(error, "channel.fading.axes",
                        "%s has the shape %s, but nr x nt is %zu x %zu; %s", array->name,
                        shape_text(array, shape), query->nr, query->nt, advice);
}

static bool has_row_for_each_matrix(const ssk_array *array, const ssk_matrix_query *query)
{
    return query->nr > 0 && query->nt > 0 && array->rank > 0 && array->rank <= 2 &&
           array->shape[array->rank - 1] == query->nr * query->nt;
}

static ssk_status read_as_stated(const ssk_array *array, const ssk_matrix_query *query,
                                 array_reading *reading, ssk_error *error)
{
    char order[MAX_NAMED_AXES + 1];
    SSK_TRY(parse_order(query->axes, query, order, error));
    const bool fitted = fits(array, order, query, reading);
    reading->order = NULL;
    if (fitted) {
        return SSK_OK;
    }
    const bool by_columns = strcmp(order, "ntr") == 0;
    if (has_row_for_each_matrix(array, query) && (by_columns || strcmp(order, "nrt") == 0)) {
        reading->rx = (antenna_axis){query->nr, by_columns ? 1 : query->nt};
        reading->tx = (antenna_axis){query->nt, by_columns ? query->nr : 1};
        return SSK_OK;
    }
    return refuse_shape(array, query, "that does not fit `axes`", error);
}

static const char *const all_orders[] = {"nrt", "rtn", "ntr", "trn", NULL};

/* NumPy and YAML put N first. MATLAB's users put it last; SciPy's put it first; and MATLAB's own
 * channel objects give N x taps x Nt x Nr. Other orders count only where none of the usual fits. */
static ssk_status read_from_shape(const ssk_array *array, ssk_matrix_query *query, ssk_arena *arena,
                                  array_reading *reading, ssk_error *error)
{
    static const char *const numpy_orders[] = {"nrt", NULL};
    static const char *const matlab_orders[] = {"rtn", "nrt", "ntr", NULL};
    array_reading readings[2];
    char texts[3][AXES_TEXT_SIZE];
    const size_t usual =
        find_readings(array, array->from_matlab ? matlab_orders : numpy_orders, query, readings);
    const size_t count = usual ? usual : find_readings(array, all_orders, query, readings);
    if (count == 0) {
        return refuse_shape(array, query,
                            "check nr and nt, or name each axis with `axes`, as in [n, n, nr, nt]",
                            error);
    }
    if (count > 1) {
        return SSK_FAIL_KEY(
            error, "channel.fading.axes",
            "%s has the shape %s, which fits the antennas in two orders; say `axes: "
            "%s` or `axes: %s`%s",
            array->name, shape_text(array, texts[2]), order_text(readings[0].order, texts[0]),
            order_text(readings[1].order, texts[1]),
            array->from_matlab && strcmp(readings[1].order, "ntr") == 0
                ? ", as for the path gains of MATLAB's channel objects"
                : "");
    }
    *reading = readings[0];
    const bool transposed = strstr(reading->order, "tr") && query->nr > 1 && query->nt > 1;
    if (!usual || transposed) {
        query->note = ssk_arena_print(
            arena, "%s has the shape %s, and is read with `axes: %s`, as only that fits nr and nt",
            array->name, shape_text(array, texts[2]), order_text(reading->order, texts[0]));
    }
    return arena->failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

/* An array of up to two axes is one matrix, or has a row for each. It stays as it is. */
static ssk_status check_flat(const ssk_array *array, const ssk_matrix_query *query,
                             ssk_error *error)
{
    array_reading readings[2];
    char texts[2][AXES_TEXT_SIZE];
    const bool has_rows = has_row_for_each_matrix(array, query);
    if (has_rows && array->header_runs_down && query->nr > 1 && query->nt > 1) {
        return SSK_FAIL_KEY(
            error, "channel.fading.axes",
            "%s: the header runs down the columns of H, as h11, h21; say `axes: [n, "
            "nt, nr]`, or `axes: [n, nr, nt]` if its first index is the transmitter's",
            array->name);
    }
    if (query->nr == 0 || has_rows || fits(array, "rt", query, readings) ||
        find_readings(array, all_orders, query, readings) == 0) {
        return SSK_OK;
    }
    snprintf(texts[0], sizeof texts[0], "if it is meant so, say `axes: %.40s`",
             order_text(readings->order, texts[1]));
    return refuse_shape(array, query, texts[0], error);
}

/* Without antennas to go by, the format's own order holds. */
static ssk_status read_by_format(const ssk_array *array, array_reading *reading, ssk_error *error)
{
    ssk_array trimmed = *array;
    while (!array->from_matlab && trimmed.rank > 3 && trimmed.shape[0] == 1) {
        memmove(trimmed.shape, trimmed.shape + 1, --trimmed.rank * sizeof *trimmed.shape);
    }
    if (!fits(&trimmed, array->from_matlab ? "rtn" : "nrt", &(ssk_matrix_query){0}, reading)) {
        return ssk_fail_at(array->name, 0, error,
                           "the array has more than three axes that are longer than 1, but its "
                           "shape must be %s",
                           array->from_matlab ? "nr x nt x N" : "(N, nr, nt)");
    }
    return SSK_OK;
}

static size_t index_along(antenna_axis axis, size_t flat_index)
{
    return axis.stride > 0 ? flat_index / axis.stride % axis.length : 0;
}

static ssk_status arrange(const ssk_array *array, antenna_axis rx, antenna_axis tx,
                          ssk_arena *arena, ssk_matrices *matrices, ssk_error *error)
{
    const size_t size = ssk_array_size(array);
    *matrices = (ssk_matrices){array->values, size / (rx.length * tx.length), rx.length, tx.length};
    if (tx.stride == 1 && (rx.length == 1 || rx.stride == tx.length)) {
        return SSK_OK;
    }
    ssk_complex *values = NULL;
    SSK_TRY(SSK_TAKE(arena, values, size, error));
    /* Each matrix starts where both antennas' indices are 0, and these places come in order. */
    ssk_complex *next = values;
    for (size_t start = 0; start < size; start++) {
        if (index_along(rx, start) > 0 || index_along(tx, start) > 0) {
            continue;
        }
        for (size_t r = 0; r < rx.length; r++) {
            for (size_t t = 0; t < tx.length; t++) {
                *next++ = array->values[start + r * rx.stride + t * tx.stride];
            }
        }
    }
    matrices->values = values;
    return SSK_OK;
}

static ssk_status read_matrices(const ssk_array *array, ssk_matrix_query *query, ssk_arena *arena,
                                ssk_matrices *matrices, ssk_error *error)
{
    array_reading reading;
    query->note = NULL;
    if (query->axes) {
        SSK_TRY(read_as_stated(array, query, &reading, error));
    } else if (array->rank <= 2) {
        const size_t columns = array->rank > 0 ? array->shape[array->rank - 1] : 1;
        *matrices = (ssk_matrices){array->values, 1, ssk_array_size(array) / columns, columns};
        return check_flat(array, query, error);
    } else if (query->nr == 0 || query->nt == 0) {
        SSK_TRY(read_by_format(array, &reading, error));
    } else {
        SSK_TRY(read_from_shape(array, query, arena, &reading, error));
    }
    return arrange(array, reading.rx, reading.tx, arena, matrices, error);
}

static ssk_status refuse_zero_channels(const char *name, const ssk_matrices *channels,
                                       const ssk_matrix_query *query, ssk_error *error)
{
    const size_t paths = query->nr * query->nt;
    const bool fits = channels->columns == paths ||
                      (channels->rows == query->nr && channels->columns == query->nt);
    if (!query->refuse_zero_channels || paths == 0 || !fits) {
        return SSK_OK;
    }
    const size_t count = channels->count * channels->rows * channels->columns / paths;
    size_t zeros = 0;
    for (const ssk_complex *h = channels->values; h < channels->values + count * paths;
         h += paths) {
        size_t path = 0;
        while (path < paths && h[path].re == 0 && h[path].im == 0) {
            path++;
        }
        zeros += path == paths;
    }
    if (zeros == 0 || zeros == count) {
        return SSK_OK;
    }
    return SSK_FAIL_KEY(
        error, "channel.fading.normalize",
        "%s: %zu of its %zu channels are all zero, so scaling to unit mean power would "
        "lift the others by %.2g dB; remove them, or say `normalize: false` to take "
        "the values as they are, or `normalize: true` to scale them all the same",
        name, zeros, count, ssk_lin_to_db((double)count / (double)(count - zeros)));
}

ssk_status ssk_array_to_matrices(const ssk_array *array, ssk_matrix_query *query, ssk_arena *arena,
                                 ssk_matrices *matrices, ssk_error *error)
{
    SSK_TRY(read_matrices(array, query, arena, matrices, error));
    return refuse_zero_channels(array->name, matrices, query, error);
}
