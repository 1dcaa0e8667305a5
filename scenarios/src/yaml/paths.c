/* How a written scenario names its files. */
#include "yaml/paths.h"

#include <ssk/scenarios/matrices.h>

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Both are full paths without links, so each ".." leads where the text says. */
static const char *relative_path(ssk_arena *arena, const char *folder, const char *file)
{
    const char *base = ssk_arena_print(arena, "%s%s", folder, folder[1] ? "/" : "");
    size_t shared = 0;
    for (size_t i = 0; base && base[i] && base[i] == file[i]; i++) {
        shared = base[i] == '/' ? i + 1 : shared;
    }
    const char *path = base ? file + shared : NULL;
    for (size_t i = shared; path && base[i]; i++) {
        path = base[i] == '/' ? ssk_arena_print(arena, "../%s", path) : path;
    }
    return path;
}

const char *ssk_path_to_write(ssk_arena *arena, const ssk_value *value, ssk_path_style style)
{
    if (!style.in_full && !style.folder) {
        return value->text;
    }
    const char *variable = NULL;
    const char *path = ssk_path_split(arena, ssk_value_path(arena, value), &variable);
    char file[PATH_MAX];
    char folder[PATH_MAX];
    if (!path || !realpath(path, file) || (style.folder && !realpath(style.folder, folder))) {
        arena->failed |= errno == ENOMEM;
        return value->text;
    }
    path = style.folder ? relative_path(arena, folder, file) : file;
    path =
        path ? ssk_arena_print(arena, "%s%s%s", path, variable ? ":" : "", variable ? variable : "")
             : NULL;
    return path ? path : value->text;
}
