#include "output/manifest.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HEADING                                                                                    \
    "# The files that ssksim wrote here, and may replace as long as they are unchanged.\n"
#define LINE_SIZE (SSK_DIGEST_TEXT_SIZE + NAME_MAX + 2)
/* Files are digested in blocks of this size, so it cannot change. */
#define BLOCK_SIZE 65536

const char *file_name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Opens neither a link nor a device or pipe. Returns -1, with errno set, if it fails. */
static int open_regular(const char *path, int mode)
{
    struct stat file;
    if (lstat(path, &file) == 0 && !S_ISREG(file.st_mode)) {
        errno = EINVAL;
        return -1;
    }
    return open(path, mode | O_NOFOLLOW | O_CLOEXEC, 0666);
}

/* Fewer than `size` bytes come only at the end. Returns -1 if it fails. */
static ssize_t read_block(int file, char *block, size_t size)
{
    size_t done = 0;
    while (done < size) {
        const ssize_t count = read(file, block + done, size - done);
        if (count <= 0) {
            return count < 0 ? -1 : (ssize_t)done;
        }
        done += (size_t)count;
    }
    return (ssize_t)done;
}

bool file_digest(const char *path, ssk_digest *content)
{
    const int file = open_regular(path, O_RDONLY);
    if (file < 0) {
        return false;
    }
    char block[BLOCK_SIZE];
    ssize_t count = 0;
    *content = (ssk_digest){0};
    while ((count = read_block(file, block, sizeof block)) > 0) {
        ssk_digest_add(content, block, (size_t)count);
    }
    close(file);
    return count == 0;
}

bool file_has_signature(const char *path, const char *signature)
{
    const int file = open_regular(path, O_RDONLY);
    if (file < 0) {
        return false;
    }
    char start[BLOCK_SIZE] = "";
    const bool found = read_block(file, start, sizeof start - 1) > 0 && strstr(start, signature);
    close(file);
    return found;
}

static void format_line(const char *file, const ssk_digest *content, char line[LINE_SIZE])
{
    char digest[SSK_DIGEST_TEXT_SIZE];
    ssk_digest_text(content, digest);
    const int length = snprintf(line, LINE_SIZE, "%s %.*s\n", digest, NAME_MAX, file_name_of(file));
    for (int i = 0; i < length - 1; i++) {
        if (line[i] == '\n') {
            line[i] = '?';
        }
    }
}

static uint64_t hash_of_line(const char *line)
{
    ssk_digest digest = {0};
    ssk_digest_add_text(&digest, line);
    return digest.state[0];
}

ssk_status manifest_read(const char *file, file_manifest *manifest, ssk_error *error)
{
    *manifest = (file_manifest){0};
    SSK_TRY(ssk_path_print(manifest->path, error, "%.*s" MANIFEST_NAME,
                           (int)(file_name_of(file) - file), file));
    const int descriptor = open_regular(manifest->path, O_RDONLY);
    if (descriptor < 0) {
        manifest->foreign = errno != ENOENT;
        return SSK_OK;
    }
    FILE *stream = fdopen(descriptor, "r");
    if (!stream) {
        close(descriptor);
        return SSK_FAIL_MEMORY(error);
    }
    char line[LINE_SIZE];
    manifest->foreign = fgets(line, sizeof line, stream) && strcmp(line, HEADING) != 0;
    ssk_status status = SSK_OK;
    while (!manifest->foreign && status == SSK_OK && fgets(line, sizeof line, stream)) {
        status = ssk_map_set(&manifest->lines, hash_of_line(line), 1, error);
    }
    fclose(stream);
    return status;
}

void manifest_free(file_manifest *manifest)
{
    ssk_map_free(&manifest->lines);
}

bool manifest_lists(const file_manifest *manifest, const char *file, const ssk_digest *content)
{
    char line[LINE_SIZE];
    format_line(file, content, line);
    return ssk_map_get(&manifest->lines, hash_of_line(line)) != 0;
}

void manifest_add(const file_manifest *manifest, const char *file, const ssk_digest *content)
{
    const int descriptor =
        manifest->foreign ? -1 : open_regular(manifest->path, O_WRONLY | O_APPEND | O_CREAT);
    if (descriptor < 0) {
        return;
    }
    /* One write, so that the lines of two programs do not mix. */
    char text[sizeof HEADING + LINE_SIZE] = "";
    const off_t size = lseek(descriptor, 0, SEEK_END);
    format_line(file, content, size == 0 ? stpcpy(text, HEADING) : text);
    if (write(descriptor, text, strlen(text)) != (ssize_t)strlen(text) && size == 0) {
        /* A part of the heading would make the file look foreign for good. */
        unlink(manifest->path);
    }
    close(descriptor);
}

void manifest_remove(const file_manifest *manifest)
{
    if (!manifest->foreign) {
        unlink(manifest->path);
    }
}
