/* The list of the files that ssksim wrote into a folder, which is the hidden file .ssksim-files
 * there. Each line is the digest of a file's content and its name. Lines are only ever appended, so
 * programs that write to one folder need no lock. */
#ifndef APP_MANIFEST_H
#define APP_MANIFEST_H

#include <ssk/core/digest.h>
#include <ssk/core/map.h>
#include <ssk/engine/output.h>

#define MANIFEST_NAME ".ssksim-files"

typedef struct file_manifest {
    char path[SSK_PATH_SIZE];
    ssk_map lines; /* A set of their hashes. */
    bool foreign;  /* Something else has its name, and is left alone. */
} file_manifest;

/* Of the folder that `file` is in. If there is none, it is empty. Free it even if this fails. */
ssk_status manifest_read(const char *file, file_manifest *manifest, ssk_error *error);
void manifest_free(file_manifest *manifest);

/* Whether ssksim wrote this content under this file's name. */
bool manifest_lists(const file_manifest *manifest, const char *file, const ssk_digest *content);
/* It cannot fail: a file that is not listed is merely treated as the user's. */
void manifest_add(const file_manifest *manifest, const char *file, const ssk_digest *content);
void manifest_remove(const file_manifest *manifest);

/* Returns false, with errno set, unless the path is a regular file that can be read. A symbolic
 * link is none. */
bool file_digest(const char *path, ssk_digest *content);

/* Whether a regular file has this text near its start. */
bool file_has_signature(const char *path, const char *signature);

/* The part of a path after its last slash. */
const char *file_name_of(const char *path);

#endif
