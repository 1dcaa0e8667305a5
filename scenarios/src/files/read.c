/* A whole file in memory. */
#include "files/input.h"

#include <string.h>

ssk_status ssk_file_read(const char *path, size_t most, ssk_arena *arena, ssk_file *file,
                         ssk_error *error)
{
    const char *name = ssk_arena_copy(arena, path, strlen(path));
    if (!name) {
        return SSK_FAIL_MEMORY(error);
    }
    ssk_input input;
    ssk_status status = ssk_input_open(name, NULL, &input, error);
    if (status == SSK_OK) {
        status = ssk_input_read_all(&input, most, arena, file, error);
    }
    ssk_input_close(&input);
    return status;
}
