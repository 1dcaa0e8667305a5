/* The files that single runs write, in the folder traces/: frames, pcap and FlowMonitor's XML.
 * They are gathered in a staging folder inside it. Only when the campaign has finished do they take
 * the place of the last one's, so the traces always belong to the tables beside them. */
#ifndef APP_TRACES_H
#define APP_TRACES_H

#include <ssk/engine/output.h>
#include <ssk/scenarios/study_text.h>

#include <dirent.h>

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

#endif
