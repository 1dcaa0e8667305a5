/* Messages about one node or flow, at the entry of the scenario's list that made it. */
#ifndef SSK_REVIEW_ENTRIES_H
#define SSK_REVIEW_ENTRIES_H

#include <ssk/scenarios/study_text.h>

/* At the entry's key, or at the entry if that key was not written. */
void ssk_remark_on_node(const ssk_scenario *scenario, size_t node, const char *key,
                        const char *cause, ssk_messages *messages);
void ssk_remark_on_flow(const ssk_scenario *scenario, size_t flow, const char *key,
                        const char *cause, ssk_messages *messages);

#endif
