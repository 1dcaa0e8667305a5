/* Tables of complex numbers, and .npy arrays. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ssk_file file = input_of(data, size);
    ssk_arena arena = {0};
    ssk_error error;
    ssk_matrices read;
    if (accepted(ssk_read_matrices(&file, &arena, &read, &error), &error)) {
        const size_t count = read.count * read.rows * read.columns;
        require(count > 0 && count <= size);
        for (size_t i = 0; i < count; i++) {
            require(isfinite(read.values[i].re) && isfinite(read.values[i].im));
        }
    }
    ssk_arena_free(&arena);
    return 0;
}
