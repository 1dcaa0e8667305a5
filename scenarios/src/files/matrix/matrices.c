/* From a file of any format to an array. */
#include "files/matrix/array.h"
#include "files/text.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

/* `is_on_disk` says that the file's name leads to these very bytes. */
static ssk_status read_array(const ssk_input *input, const ssk_file *file, bool is_on_disk,
                             ssk_arena *arena, ssk_array *array, ssk_error *error)
{
    const char *variable = input->hints.variable;
    *array = (ssk_array){.name = file->name};
    if (ssk_file_is_mat(file) || ssk_file_is_mat4(file)) {
        array->from_matlab = true;
        return ssk_read_mat(file, is_on_disk, variable, arena, array, error);
    }
    if (SSK_FILE_STARTS_WITH(file, "PK\3\4")) {
        return ssk_read_npz(file, variable, arena, array, error);
    }
    if (variable) {
        return ssk_fail_at(file->name, 0, error,
                           "this is no .npz or binary MAT-file, so it has no array \"%.60s\"; in "
                           "Octave, write it with `save -v7`",
                           variable);
    }
    if (SSK_FILE_STARTS_WITH(file, "\x93NUMPY")) {
        return ssk_read_npy(file, arena, array, error);
    }
    ssk_input text = ssk_input_of(file, input->encoding);
    return ssk_read_matrix_table(&text, arena, array, error);
}

ssk_status ssk_parse_array(ssk_input *input, ssk_arena *arena, void *content, ssk_error *error)
{
    ssk_file file = {input->name, NULL, input->stored_bytes};
    /* Of a mapped file, only the pages that are looked at are read. */
    const bool is_mapped = input->stream && !input->is_packed && input->stored_bytes > 0;
    if (is_mapped) {
        file.bytes = mmap(NULL, file.size, PROT_READ, MAP_PRIVATE, fileno(input->stream), 0);
        if (file.bytes == MAP_FAILED) {
            return SSK_FAIL(error, SSK_FAILED, "%s: cannot read: %s", file.name, strerror(errno));
        }
    } else {
        SSK_TRY(ssk_input_read_all(input, SSK_MAX_UNPACKED_BYTES, &file, error));
    }
    const ssk_status status = read_array(input, &file, is_mapped, arena, content, error);
    if (is_mapped) {
        munmap((void *)file.bytes, file.size);
    } else {
        ssk_file_free(&file);
    }
    SSK_TRY(status);
    ssk_array_add_to_digest(content, &input->digest);
    return SSK_OK;
}

const char *ssk_path_split(ssk_arena *arena, const char *path, const char **variable)
{
    static const char *const endings[] = {".mat:", ".npz:", ".mat.gz:", ".MAT:"};
    const char *colon = path ? strrchr(path, ':') : NULL;
    for (size_t i = 0; colon && !strchr(colon, '/') && i < sizeof endings / sizeof *endings; i++) {
        const size_t length = strlen(endings[i]);
        if ((size_t)(colon + 1 - path) >= length &&
            memcmp(colon + 1 - length, endings[i], length) == 0) {
            *variable = colon + 1;
            return ssk_arena_copy(arena, path, (size_t)(colon - path));
        }
    }
    *variable = NULL;
    return path;
}
