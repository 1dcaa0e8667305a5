/* Warnings of traces that play no part in the run. */
#ifndef SSK_LATE_TRACES_H
#define SSK_LATE_TRACES_H

#include <ssk/scenarios/study.h>

void ssk_warn_of_late_traces(const ssk_scenario *scenario, ssk_messages *warnings);

#endif
