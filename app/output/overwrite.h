/* Writing a file without losing one that is there already. What happens to that depends on what it
 * is:
 *
 *   written by ssksim, and unchanged since       It is replaced.
 *   like ssksim's, but edited or from 0.1        It is kept as NAME.kept-N, with a note.
 *   anything else, or an input of the scenario   The command is refused before its work. */
#ifndef APP_OVERWRITE_H
#define APP_OVERWRITE_H

#include "output/manifest.h"

#include <ssk/scenarios/study_text.h>

/* Before the work. `looks_ours` comes from file_has_signature, `study` may be NULL, and `option` is
 * the one that chooses another path. It writes nothing. */
ssk_status overwrite_check(const char *path, bool looks_ours, const ssk_study *study,
                           const char *option, ssk_error *error);

/* Also before the work: makes a temporary file for the path, and removes it again. */
ssk_status overwrite_try(const char *path, const char *option, ssk_error *error);

/* In place of ssk_output_commit. Whatever has taken the name since the check is kept too. */
ssk_status overwrite_commit(ssk_output *output, ssk_error *error);

/* Removes a file only if ssksim wrote it, and it is unchanged since. */
ssk_status overwrite_remove(const char *path, ssk_error *error);

/* Renames a file to PATH.kept-N, with the lowest N that is free. `kept` has SSK_PATH_SIZE bytes. */
ssk_status overwrite_keep(const char *path, char *kept, ssk_error *error);

#endif
