/* What the commands that run or report a campaign share. */
#ifndef APP_STUDY_H
#define APP_STUDY_H

#include "cli/command.h"

#include <ssk/campaign/findings.h>
#include <ssk/engine/output.h>
#include <ssk/scenarios/study_text.h>

#include <dirent.h>

/* --engine and --set; --out and --plot; and --fidelity for the commands that take one. */
extern const cli_option scenario_options[];
extern const cli_option output_options[];
extern const cli_option fidelity_options[];

/* Shows a campaign's messages and progress, and stops it on Ctrl-C. */
extern const ssk_watcher console_watcher;

/* Sets the members of the config that all types of campaign have, but for its folder. */
ssk_status scenario_call_read(invocation *call, ssk_campaign_config *config, ssk_error *error);

/* Lists the scenario's faults in place of the error's message, and destroys the campaign. */
ssk_status scenario_call_end(ssk_campaign *campaign, ssk_status status, ssk_error *error);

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

#define TRACE_FOLDER "traces"

/* Zeroed, there is none. */
typedef struct trace_staging {
    char path[SSK_PATH_SIZE];
    DIR *folder; /* Locked, so that no other campaign takes it for a killed one's. */
} trace_staging;

/* `results` is always the result folder. This refuses one with a trace that the study reads. */
ssk_status traces_check(const char *results, const ssk_study *study, ssk_error *error);

/* Makes the staging folder. */
ssk_status traces_begin(const char *results, trace_staging *staging, ssk_error *error);

/* Clears away the earlier traces, and moves in the staged ones, if any. The caller holds the result
 * folder's lock. */
ssk_status traces_publish(const char *results, trace_staging *staging, ssk_error *error);

/* Removes the staging folder, with what is left in it. */
void traces_discard(trace_staging *staging);

typedef struct publication {
    const char *folder;       /* NULL writes no result files. */
    trace_staging *traces;    /* NULL leaves the folder's traces as they are. */
    const char *store_folder; /* NULL if that is the same folder. */
} publication;

/* Refuses --plot for a campaign that has no axis to draw against. */
ssk_status publish_check_plot(const invocation *call, const ssk_campaign *campaign,
                              ssk_error *error);

ssk_status publish(const invocation *call, const ssk_campaign *campaign, const publication *target,
                   ssk_error *error);

#endif
