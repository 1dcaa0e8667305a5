/* The linker's --wrap sends the library's calls here. */
#include "fence.h"
#include "files/input.h"
#include "fuzz.h"

#include <ssk/core/array.h>
#include <ssk/scenarios/study.h>

#include <limits.h>
#include <unistd.h>

ssk_status __real_ssk_input_open(const char *path, const char *encoding, ssk_input *input,
                                 ssk_error *error);
ssk_status __wrap_ssk_input_open(const char *path, const char *encoding, ssk_input *input,
                                 ssk_error *error);
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_realloc(void *memory, size_t size);

static const char *const files[][2] = {
    {"p.csv", "id,x,y\n1,0,0\n4,10,5\ndoor,3,3\n"},
    {"t.csv", "time,size\n0.1,10\n0.2,20\n"},
    {"l.csv", "a,b,70\n"},
    {"h.csv", "1,1j\n-1,0.5\n"},
    {"c.csv", "1,0\n-1,0\n0,1j\n0,-1j\n"},
    {"m.tcl", "$node_(0) set X_ 1\n$ns_ at 1 \"$node_(2) setdest 5 5 1\"\n"},
    {"m.txt", "0 1 2 10 11 2\n0 5 5\n"}};
static char folder[PATH_MAX];
static char paths[SSK_COUNT(files)][PATH_MAX + 16];
static char scenario_path[PATH_MAX + 16];
static size_t refusals;
static _Thread_local size_t ration = SIZE_MAX;

ssk_status __wrap_ssk_input_open(const char *path, const char *encoding, ssk_input *input,
                                 ssk_error *error)
{
    for (size_t i = 0; i < SSK_COUNT(files); i++) {
        if (strcmp(path, paths[i]) == 0) {
            return __real_ssk_input_open(path, encoding, input, error);
        }
    }
    refusals++;
    *input = (ssk_input){0};
    return SSK_FAIL(error, SSK_INVALID, "this file is beyond the fence");
}

void fence_ration(size_t bytes)
{
    ration = bytes;
}

static bool draw(size_t bytes)
{
    const bool enough = bytes <= ration;
    ration -= enough ? bytes : 0;
    return enough;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return draw(count * size) ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *memory, size_t size)
{
    return draw(size) ? __real_realloc(memory, size) : NULL;
}

static void remove_folder(void)
{
    for (size_t i = 0; i < SSK_COUNT(files); i++) {
        unlink(paths[i]);
    }
    rmdir(folder);
}

/* Calls within a shared library are not wrapped, and the fuzzer must then not start. */
static void check_fence(void)
{
    static const char text[] = "nodes: [{name: a, file: unlisted.csv}]";
    const ssk_file file = {scenario_path, text, sizeof text - 1};
    ssk_messages faults = {0};
    ssk_study *study = NULL;
    require(ssk_study_read(&file, NULL, 0, &study, &faults) == SSK_INVALID && refusals == 1);
    ssk_messages_free(&faults);
}

const char *fence_scenario_path(void)
{
    if (*scenario_path) {
        return scenario_path;
    }
    char pattern[] = P_tmpdir "/ssk-fuzz-XXXXXX";
    require(mkdtemp(pattern) && realpath(pattern, folder) && atexit(remove_folder) == 0);
    for (size_t i = 0; i < SSK_COUNT(files); i++) {
        snprintf(paths[i], sizeof paths[i], "%s/%s", folder, files[i][0]);
        FILE *file = fopen(paths[i], "w");
        require(file && fputs(files[i][1], file) >= 0 && fclose(file) == 0);
    }
    snprintf(scenario_path, sizeof scenario_path, "%s/s.yaml", folder);
    check_fence();
    return scenario_path;
}
