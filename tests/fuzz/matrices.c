/* Tables of complex numbers, and the arrays of .npy, .npz and .mat files. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ssk_file file = input_of(data, size);
    ssk_arena arena = {0};
    ssk_error error;
    ssk_matrices read;
    ssk_matrix_query query = {
        .nr = 2, .nt = 4, .axes = size % 3 == 0 ? "n,n,nt,nr" : NULL, .refuse_zero_channels = true};
    if (accepted(matrices_in(&file, NULL, &query, &arena, &read, &error), &error)) {
        const size_t count = read.count * read.rows * read.columns;
        require(count > 0 && count <= SSK_MAX_CELLS);
        for (size_t i = 0; i < count; i++) {
            require(isfinite(read.values[i].re) && isfinite(read.values[i].im));
        }
    }
    ssk_arena_free(&arena);
    return 0;
}
