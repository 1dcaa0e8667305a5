/* A file in memory, from which a scenario can be read. */
#ifndef SSK_SCENARIOS_FILES_H
#define SSK_SCENARIOS_FILES_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

#define SSK_MAX_SCENARIO_BYTES ((size_t)16 << 20)

typedef struct ssk_file {
    const char *name; /* For messages. The paths in a scenario are relative to its folder. */
    const char *bytes;
    size_t size;
} ssk_file;

/* Reads the file at `path`, and unpacks it if it is a gzip file. Its name is `path` itself, and a
 * zero follows its bytes. It fails for more than `most` bytes, and for anything else behind the
 * gzip data, and then leaves the file empty. */
ssk_status ssk_file_read(const char *path, size_t most, ssk_file *file, ssk_error *error);

/* Frees the bytes that ssk_file_read gave. */
void ssk_file_free(ssk_file *file);

SSK_END_DECLS
#endif
