/* The files that single runs write, in the folder traces/: frames, pcap and FlowMonitor's XML.
 * They are gathered in a staging folder inside it. Only when the campaign has finished do they take
 * the place of the last one's, so the traces always belong to the tables beside them. */
#include "study/study.h"

#include "cli/console.h"
#include "output/overwrite.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAGING_STEM "staging"

/* Such as row3-run1-frames.csv. Under `pilots`, a hash stands for row3. */
static bool is_trace_name(const char *name)
{
    const char *run = strstr(name, "-run");
    const size_t length = run ? (size_t)(run - name) : 0;
    const bool by_row =
        length > 3 && strncmp(name, "row", 3) == 0 && strspn(name + 3, "0123456789") == length - 3;
    const bool by_hash =
        length == SSK_DIGEST_TEXT_SIZE - 1 && strspn(name, "0123456789abcdef") == length;
    if (!run || !(by_row || by_hash)) {
        return false;
    }
    const char *end = run + strlen("-run") + strspn(run + strlen("-run"), "0123456789");
    return strcmp(end, "-frames.csv") == 0 || strcmp(end, "-flowmon.xml") == 0 ||
           fnmatch("-*.pcap", end, 0) == 0;
}

typedef ssk_status entry_visitor(void *context, const char *path, ssk_error *error);

/* Of a folder that need not exist. */
static ssk_status visit_entries(const char *folder, entry_visitor *visit, void *context,
                                ssk_error *error)
{
    DIR *entries = opendir(folder);
    if (!entries) {
        return errno == ENOENT || errno == ENOTDIR
                   ? SSK_OK
                   : SSK_FAIL(error, SSK_FAILED, "cannot open %.300s: %s", folder, strerror(errno));
    }
    ssk_status status = SSK_OK;
    for (const struct dirent *entry = NULL; status == SSK_OK && (entry = readdir(entries));) {
        char path[SSK_PATH_SIZE];
        status = ssk_path_print(path, error, "%s/%s", folder, entry->d_name);
        status = status == SSK_OK ? visit(context, path, error) : status;
    }
    closedir(entries);
    return status;
}

static ssk_status refuse_input(void *study, const char *path, ssk_error *error)
{
    return is_trace_name(file_name_of(path)) && ssk_study_reads(study, path)
               ? overwrite_check(path, true, study, "--out", error)
               : SSK_OK;
}

ssk_status traces_check(const char *results, const ssk_study *study, ssk_error *error)
{
    char traces[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(traces, error, "%s/" TRACE_FOLDER, results));
    return visit_entries(traces, refuse_input, (void *)study, error);
}

static ssk_status make_staging(const char *results, trace_staging *staging, ssk_error *error)
{
    char traces[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(traces, error, "%s/" TRACE_FOLDER, results));
    /* If this fails, so does the next, and for the same cause. */
    const int cause = mkdir(traces, 0777) == 0 || errno == EEXIST ? 0 : errno;
    for (int attempt = 0;; attempt++) {
        SSK_TRY(ssk_path_print(staging->path, error, "%s/" STAGING_STEM SSK_TEMPORARY_FORMAT,
                               traces, (long)getpid(), attempt));
        if (mkdir(staging->path, 0777) == 0) {
            break;
        }
        if (errno != EEXIST) {
            return SSK_FAIL(error, SSK_FAILED, "cannot write to the folder %.300s: %s", traces,
                            strerror(cause ? cause : errno));
        }
    }
    staging->folder = opendir(staging->path);
    if (!staging->folder) {
        return SSK_FAIL(error, SSK_FAILED, "cannot open %.300s: %s", staging->path,
                        strerror(errno));
    }
    flock(dirfd(staging->folder), LOCK_EX | LOCK_NB);
    return SSK_OK;
}

ssk_status traces_begin(const char *results, trace_staging *staging, ssk_error *error)
{
    DIR *lock = NULL;
    ssk_status status = result_folder_lock(results, &lock, error);
    status = status == SSK_OK ? make_staging(results, staging, error) : status;
    if (lock) {
        closedir(lock);
    }
    return status;
}

/* Release 0.1 left these among the traces when it was killed. */
static bool is_temporary_trace(const char *name)
{
    char stem[sizeof((struct dirent *)NULL)->d_name];
    snprintf(stem, sizeof stem, "%.*s", (int)ssk_temporary_stem(name), name);
    return is_trace_name(stem);
}

static void remove_staging(const char *path, DIR *folder)
{
    rewinddir(folder);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (is_trace_name(entry->d_name) || is_temporary_trace(entry->d_name)) {
            unlinkat(dirfd(folder), entry->d_name, 0);
        }
    }
    rmdir(path);
}

void traces_discard(trace_staging *staging)
{
    if (staging->folder) {
        remove_staging(staging->path, staging->folder);
        closedir(staging->folder);
        staging->folder = NULL;
    }
}

/* A staging folder whose lock is free belongs to a campaign that was killed. */
static void remove_if_abandoned(const char *path)
{
    struct stat file;
    DIR *folder = lstat(path, &file) == 0 && S_ISDIR(file.st_mode) ? opendir(path) : NULL;
    if (folder) {
        if (flock(dirfd(folder), LOCK_EX | LOCK_NB) == 0) {
            remove_staging(path, folder);
        }
        closedir(folder);
    }
}

typedef struct trace_folder {
    char path[SSK_PATH_SIZE];
    file_manifest manifest;
    size_t kept; /* Earlier traces that may hold the user's changes. */
} trace_folder;

static ssk_status clear_entry(void *context, const char *path, ssk_error *error)
{
    trace_folder *traces = context;
    const char *name = file_name_of(path);
    if (ssk_temporary_stem(name) == strlen(STAGING_STEM) &&
        strncmp(name, STAGING_STEM, strlen(STAGING_STEM)) == 0) {
        remove_if_abandoned(path);
    } else if (is_temporary_trace(name)) {
        unlink(path);
    } else if (is_trace_name(name)) {
        ssk_digest content;
        char new_path[SSK_PATH_SIZE];
        if (!file_digest(path, &content) || !manifest_lists(&traces->manifest, path, &content)) {
            traces->kept++;
            return overwrite_keep(path, new_path, error);
        }
        if (unlink(path) != 0) {
            return SSK_FAIL(error, SSK_FAILED, "cannot remove the old trace %.300s: %s", path,
                            strerror(errno));
        }
    }
    return SSK_OK;
}

static ssk_status move_in(void *context, const char *from, ssk_error *error)
{
    const trace_folder *traces = context;
    char to[SSK_PATH_SIZE];
    ssk_digest content;
    if (!is_trace_name(file_name_of(from))) {
        return SSK_OK;
    }
    SSK_TRY(ssk_path_print(to, error, "%s/%s", traces->path, file_name_of(from)));
    if (file_digest(from, &content)) {
        manifest_add(&traces->manifest, to, &content);
    }
    return rename(from, to) == 0
               ? SSK_OK
               : SSK_FAIL(error, SSK_FAILED, "cannot write %.400s: %s", to, strerror(errno));
}

static ssk_status replace_traces(trace_folder *traces, const trace_staging *staging,
                                 ssk_error *error)
{
    char inside[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(inside, error, "%s/", traces->path));
    SSK_TRY(manifest_read(inside, &traces->manifest, error));
    SSK_TRY(visit_entries(traces->path, clear_entry, traces, error));
    manifest_remove(&traces->manifest);
    if (traces->kept > 0) {
        console_say(
            "note: %zu earlier trace(s) in %s may hold changes of yours, so each is kept as "
            "NAME.kept-N",
            traces->kept, traces->path);
    }
    return staging->folder ? visit_entries(staging->path, move_in, traces, error) : SSK_OK;
}

ssk_status traces_publish(const char *results, trace_staging *staging, ssk_error *error)
{
    trace_folder traces = {0};
    SSK_TRY(ssk_path_print(traces.path, error, "%s/" TRACE_FOLDER, results));
    const ssk_status status = replace_traces(&traces, staging, error);
    if (traces.manifest.lines.count > 0) {
        /* The folder was ours. This removes it only if it is empty now. */
        rmdir(traces.path);
    }
    manifest_free(&traces.manifest);
    return status;
}
