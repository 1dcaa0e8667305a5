#include "output/overwrite.h"

#include "cli/console.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static ssk_status refuse(const char *path, const char *reason, const char *option, ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID,
                    "this would replace your file %.300s, %s; move it away, or choose another %s",
                    path, reason, option);
}

/* Whether the path is a regular file that ssksim wrote, and is unchanged since. */
static ssk_status find_if_ours(const char *path, bool *is_ours, ssk_error *error)
{
    file_manifest manifest;
    ssk_digest content;
    const ssk_status status = manifest_read(path, &manifest, error);
    *is_ours = file_digest(path, &content) && manifest_lists(&manifest, path, &content);
    manifest_free(&manifest);
    return status;
}

ssk_status overwrite_check(const char *path, bool looks_ours, const ssk_study *study,
                           const char *option, ssk_error *error)
{
    struct stat file;
    if (lstat(path, &file) != 0) {
        return errno == ENOENT ? SSK_OK
                               : SSK_FAIL(error, SSK_INVALID, "%s: cannot write %.300s: %s", option,
                                          path, strerror(errno));
    }
    if (S_ISLNK(file.st_mode)) {
        return refuse(path, "which is a symbolic link", option, error);
    }
    if (!S_ISREG(file.st_mode)) {
        return refuse(path,
                      S_ISDIR(file.st_mode) ? "which is a folder" : "which is a pipe or device",
                      option, error);
    }
    if (study && ssk_study_reads(study, path)) {
        return refuse(path, "which the scenario reads", option, error);
    }
    SSK_TRY(looks_ours ? SSK_OK : find_if_ours(path, &looks_ours, error));
    return looks_ours ? SSK_OK : refuse(path, "which ssksim did not write", option, error);
}

ssk_status overwrite_try(const char *path, const char *option, ssk_error *error)
{
    ssk_output trial = {0};
    ssk_error cause;
    const ssk_status status = ssk_output_open(&trial, path, "", &cause);
    const bool out_of_memory = errno == ENOMEM;
    ssk_output_discard(&trial);
    if (status == SSK_OK) {
        return SSK_OK;
    }
    return out_of_memory ? SSK_FAIL_MEMORY(error)
                         : SSK_FAIL(error, SSK_INVALID, "%s: %.480s", option, cause.message);
}

ssk_status overwrite_keep(const char *path, char *kept, ssk_error *error)
{
    struct stat taken;
    int number = 0;
    do {
        SSK_TRY(ssk_path_print(kept, error, "%s.kept-%d", path, ++number));
    } while (lstat(kept, &taken) == 0);
    return rename(path, kept) == 0
               ? SSK_OK
               : SSK_FAIL(error, SSK_FAILED, "cannot move %.300s out of the way: %s", path,
                          strerror(errno));
}

/* Nothing is lost either if the old file is the same as the new. */
static ssk_status make_way(const file_manifest *manifest, const char *path,
                           const ssk_digest *new_content, ssk_error *error)
{
    struct stat file;
    ssk_digest content;
    if (lstat(path, &file) != 0) {
        return SSK_OK;
    }
    if (S_ISDIR(file.st_mode)) {
        return SSK_FAIL(error, SSK_INVALID, "cannot write %.400s: it is a folder", path);
    }
    if (file_digest(path, &content) && (manifest_lists(manifest, path, &content) ||
                                        memcmp(&content, new_content, sizeof content) == 0)) {
        return SSK_OK;
    }
    char kept[SSK_PATH_SIZE];
    SSK_TRY(overwrite_keep(path, kept, error));
    console_say("note: %s may hold changes of yours, so it is kept as %s", path,
                file_name_of(kept));
    return SSK_OK;
}

ssk_status overwrite_commit(ssk_output *output, ssk_error *error)
{
    ssk_digest content;
    SSK_TRY(ssk_output_close(output, error));
    if (!file_digest(output->temporary, &content)) {
        return SSK_FAIL(error, SSK_FAILED, "cannot write %.400s: %s", output->path,
                        strerror(errno));
    }
    file_manifest manifest;
    ssk_status status = manifest_read(output->path, &manifest, error);
    status = status == SSK_OK ? make_way(&manifest, output->path, &content, error) : status;
    /* It is listed first, so that a kill in between leaves no file of ours unlisted. */
    if (status == SSK_OK && !manifest_lists(&manifest, output->path, &content)) {
        manifest_add(&manifest, output->path, &content);
    }
    manifest_free(&manifest);
    return status == SSK_OK ? ssk_output_commit(output, error) : status;
}

ssk_status overwrite_remove(const char *path, ssk_error *error)
{
    bool is_ours = false;
    SSK_TRY(find_if_ours(path, &is_ours, error));
    return !is_ours || remove(path) == 0
               ? SSK_OK
               : SSK_FAIL(error, SSK_FAILED, "cannot remove %.400s: %s", path, strerror(errno));
}
