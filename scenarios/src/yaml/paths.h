#ifndef SSK_YAML_PATHS_H
#define SSK_YAML_PATHS_H

#include "yaml/value.h"

/* The text of a value that names a file, in a style. The name of a variable in the file, as in
 * h.mat:H, is kept. A file that is not there keeps its text, as does any if the arena fails. */
const char *ssk_path_to_write(ssk_arena *arena, const ssk_value *value, ssk_path_style style);

#endif
