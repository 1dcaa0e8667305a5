/* The results of a finished campaign, as files and on the terminal. */
#ifndef APP_PUBLISH_H
#define APP_PUBLISH_H

#include "cli/command.h"
#include "study/traces.h"

#include <ssk/campaign/findings.h>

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
