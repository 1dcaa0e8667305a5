/* The folder that --out names: the files that a campaign writes there, and its lock. */
#include "study/study.h"

#include "cli/console.h"
#include "output/overwrite.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define RETRY_US 10000

/* A signature is some text that this file has had in every release. */
static const struct {
    const char *name;
    const char *signature;
} files[RESULT_FILES] = {
    [SUMMARY_FILE] = {"/summary.csv", "dropped_queue"},
    [FLOWS_FILE] = {"/flows.csv", "dropped_queue"},
    [NODES_FILE] = {"/nodes.csv", "dropped_queue"},
    [TIMING_FILE] = {"/timing.csv", "replications,seconds"},
    [SCENARIO_FILE] = {"/scenario.yaml", SCENARIO_HEADING},
    [REPORT_FILE] = {"/report.html", "#answer{background:"},
    [MODES_FILE] = {"/modes.csv", "from,to,mode,frames,frame_error_rate"},
};

const char *result_file_name(result_file file)
{
    return files[file].name;
}

ssk_status result_folder_check(const char *folder, const ssk_study *study, bool has_modes,
                               ssk_error *error)
{
    for (size_t i = 0; i < (has_modes ? RESULT_FILES : MODES_FILE); i++) {
        char path[SSK_PATH_SIZE];
        SSK_TRY(ssk_path_print(path, error, "%s%s", folder, files[i].name));
        SSK_TRY(overwrite_check(path, file_has_signature(path, files[i].signature), study, "--out",
                                error));
    }
    return SSK_OK;
}

ssk_status result_folder_drop_modes(const char *folder, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s%s", folder, files[MODES_FILE].name));
    return overwrite_remove(path, error);
}

ssk_status result_folder_make(const char *folder, ssk_error *error)
{
    char path[SSK_PATH_SIZE];
    SSK_TRY(ssk_path_print(path, error, "%s%s", folder, files[SCENARIO_FILE].name));
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        struct stat existing;
        *slash = '\0';
        const int cause = mkdir(path, 0777) == 0 ? 0 : errno;
        if (cause && (stat(path, &existing) != 0 || !S_ISDIR(existing.st_mode))) {
            return SSK_FAIL(error, SSK_FAILED, "cannot make the folder %.300s: %s", path,
                            cause == EEXIST ? "a file or a broken link has that name"
                                            : strerror(cause));
        }
        *slash = '/';
    }
    return overwrite_try(path, "--out", error) == SSK_OK ? SSK_OK : SSK_FAILED;
}

static void remove_temporary_files(DIR *folder)
{
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        const size_t length = ssk_temporary_stem(entry->d_name);
        for (size_t i = 0; length > 0 && i < RESULT_FILES; i++) {
            const char *name = files[i].name + 1;
            if (strlen(name) == length && strncmp(entry->d_name, name, length) == 0) {
                unlinkat(dirfd(folder), entry->d_name, 0);
            }
        }
    }
}

ssk_status result_folder_lock(const char *folder, DIR **lock, ssk_error *error)
{
    *lock = opendir(folder);
    if (!*lock) {
        return SSK_FAIL(error, SSK_FAILED, "cannot open %.300s: %s", folder, strerror(errno));
    }
    const double start_s = console_seconds();
    bool announced = false;
    while (flock(dirfd(*lock), LOCK_EX | LOCK_NB) != 0) {
        if (errno != EWOULDBLOCK) {
            /* There are no locks here. Each file is still replaced whole. */
            return SSK_OK;
        }
        SSK_TRY(console_check_interrupt(error));
        if (!announced && console_seconds() > start_s + ANNOUNCE_WAIT_S) {
            console_say("waiting for %s, which another program is writing to", folder);
            announced = true;
        }
        usleep(RETRY_US);
    }
    remove_temporary_files(*lock);
    return SSK_OK;
}
