/* The folder that --out names: the files that a campaign writes there, and its lock. */
#ifndef APP_RESULT_FOLDER_H
#define APP_RESULT_FOLDER_H

#include <ssk/scenarios/study_text.h>

#include <dirent.h>

/* The first line of the scenario.yaml that a campaign writes. */
#define SCENARIO_HEADING                                                                           \
    "# Written by ssksim, with every default filled in. A later run replaces this file.\n"

typedef enum result_file {
    SUMMARY_FILE,
    FLOWS_FILE,
    NODES_FILE,
    TIMING_FILE,
    SCENARIO_FILE,
    REPORT_FILE,
    MODES_FILE, /* Only where a radio has modes. */
    RESULT_FILES
} result_file;

/* With a slash in front. */
const char *result_file_name(result_file file);

/* Refuses a folder where the results would replace the user's files, and writes nothing. `study`
 * may be NULL. */
ssk_status result_folder_check(const char *folder, const ssk_study *study, bool has_modes,
                               ssk_error *error);

/* Removes the modes.csv of an earlier campaign, unless the user has changed it. */
ssk_status result_folder_drop_modes(const char *folder, ssk_error *error);

/* Makes it, with any missing parents, and tries that it can be written to. */
ssk_status result_folder_make(const char *folder, ssk_error *error);

/* Holds the folder against other campaigns until closedir(*lock), and removes the temporary files
 * of any that was killed. Where the file system has no locks, it only opens the folder. */
ssk_status result_folder_lock(const char *folder, DIR **lock, ssk_error *error);

#endif
