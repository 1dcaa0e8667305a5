/* A study as text: what its file says, how it is saved, and where a message about it belongs. */
#ifndef SSK_SCENARIOS_STUDY_TEXT_H
#define SSK_SCENARIOS_STUDY_TEXT_H

#include <ssk/core/digest.h>
#include <ssk/scenarios/study.h>

#include <stdio.h>

SSK_BEGIN_DECLS

void ssk_messages_add(ssk_messages *messages, const char *format, ...) SSK_PRINTF(2, 3);

/* Whether the study's file gives a key of the top level, and whether it has read the file at a
 * path. */
bool ssk_study_has(const ssk_study *study, const char *key);
bool ssk_study_reads(const ssk_study *study, const char *path);

/* With every default filled in. Its files' paths lead from the folder, which must exist: read again
 * from there, it gives the same results. With NULL they stay as they were given. */
ssk_status ssk_study_write(const ssk_study *study, const char *folder, FILE *stream,
                           ssk_error *error);
/* Writes such a text, which was meant for `path`, again for another folder. It reads no file. */
ssk_status ssk_study_rewrite(const char *text, const char *path, const char *folder, FILE *stream,
                             ssk_error *error);

/* Of all that a run's result depends on, the content of its files included. It takes a scenario
 * that ssk_study_scenario made. */
ssk_digest ssk_scenario_digest(const ssk_scenario *scenario);

/* Adds a message, placed at a dotted key or at the nearest section that was written. For a scenario
 * that was made by hand, it has no line. */
void ssk_scenario_remark(const ssk_scenario *scenario, ssk_messages *messages, const char *key,
                         const char *format, ...) SSK_PRINTF(4, 5);
/* A key of the entry that made a node or a flow, such as "flows.2.size". `list` is "nodes" or
 * "flows", and is all there is to say if no entry did. `room` has SSK_KEY_SIZE bytes. */
const char *ssk_key_of_member(const ssk_scenario *scenario, const char *list, size_t member,
                              const char *key, char *room);

SSK_END_DECLS
#endif
