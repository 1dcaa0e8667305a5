#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const headers[] = {NULL, "id x y", "y_km x z", "lat lon"};
    const ssk_file file = input_of(data, size);
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        ssk_arena arena = {0};
        ssk_error error;
        ssk_node_file read;
        if (accepted(positions_in(&file, headers[i], &arena, &read, &error), &error)) {
            require(read.count > 0);
            for (size_t k = 0; k < read.count; k++) {
                require(is_on_the_map(read.points[k]) && (!read.ids || *read.ids[k]));
            }
        }
        ssk_arena_free(&arena);
    }
    return 0;
}
