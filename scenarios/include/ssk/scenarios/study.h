/* A scenario file, with the points that its sweep and cases make of it. */
#ifndef SSK_SCENARIOS_STUDY_H
#define SSK_SCENARIOS_STUDY_H

#include <ssk/core/arena.h>
#include <ssk/core/digest.h>
#include <ssk/core/parallel.h>
#include <ssk/scenarios/files.h>
#include <ssk/scenarios/scenario.h>

#include <stdio.h>

SSK_BEGIN_DECLS

#define SSK_MAX_POINTS 100000
#define SSK_MAX_RUNS 1000000
#define SSK_MAX_MESSAGES 50

/* Distinct lines such as `star.yaml:12:3: radio.pilot: unknown key`. Zeroed, there are none. */
typedef struct ssk_messages {
    const char *lines[SSK_MAX_MESSAGES];
    size_t count;
    bool more; /* Some had no room. */
    ssk_arena arena;
} ssk_messages;

void ssk_messages_add(ssk_messages *messages, const char *format, ...) SSK_PRINTF(2, 3);
void ssk_messages_free(ssk_messages *messages);

/* A dotted key and its value in YAML. It takes that key out of the sweep and the cases. A key such
 * as "*.radio.pilots" holds for every node, even one with a value of its own. */
typedef struct ssk_override {
    const char *key;
    const char *value;  /* NULL leaves the key's own, and says that the caller will vary it. */
    const char *origin; /* For messages, such as "--set". */
} ssk_override;

typedef struct ssk_study ssk_study;

/* Reads the study and its files, and checks the keys of every point. If it fails, `faults` says
 * why. Here and below, a list of messages may be NULL. */
ssk_status ssk_study_read(const ssk_file *file, const ssk_override *overrides, size_t count,
                          ssk_study **study, ssk_messages *faults);

/* The same, for a study that may name the detectors and estimators of a registry. That may be NULL.
 * Its lists must outlive the study. */
ssk_status ssk_study_read_with(const ssk_file *file, const ssk_override *overrides, size_t count,
                               const ssk_registry *registry, ssk_study **study,
                               ssk_messages *faults);

void ssk_study_destroy(ssk_study *study);

/* What was read but has no effect at any point, or had to be guessed. */
const ssk_messages *ssk_study_notes(const ssk_study *study);

/* Whether the study's file gives a key of the top level, and whether it has read the file at a
 * path. */
bool ssk_study_has(const ssk_study *study, const char *key);
bool ssk_study_reads(const ssk_study *study, const char *path);

size_t ssk_study_points(const ssk_study *study);

/* The axes are `case` if there are cases, and then the swept keys. The last one varies fastest. A
 * value is a number in its base unit where it can be, and `unit` gets that unit's symbol. An axis
 * or a point that does not exist gives NULL. */
size_t ssk_study_axes(const ssk_study *study);
const char *ssk_study_axis(const ssk_study *study, size_t axis, const char **unit);
const char *ssk_study_value(const ssk_study *study, size_t point, size_t axis);

/* With every default filled in. Its files' paths lead from the folder, which must exist: read again
 * from there, it gives the same results. With NULL they stay as they were given. */
ssk_status ssk_study_write(const ssk_study *study, const char *folder, FILE *stream,
                           ssk_error *error);
/* Writes such a text, which was meant for `path`, again for another folder. It reads no file. */
ssk_status ssk_study_rewrite(const char *text, const char *path, const char *folder, FILE *stream,
                             ssk_error *error);

/* Builds one point, on any thread. The overrides come on top of the point's own values. The
 * scenario must not outlive the study. */
ssk_status ssk_study_scenario(const ssk_study *study, size_t point, const ssk_override *overrides,
                              size_t count, ssk_scenario **scenario, ssk_error *error);

/* These take a scenario that ssk_study_scenario made. One made by hand has no text: it cannot be
 * written, its digest is zero, and its messages have no line. */
void ssk_scenario_destroy(ssk_scenario *scenario);
ssk_status ssk_scenario_write(const ssk_scenario *scenario, FILE *stream, ssk_error *error);
/* Of all that a run's result depends on, the content of its files included. */
ssk_digest ssk_scenario_digest(const ssk_scenario *scenario);
/* Adds a message, placed at a dotted key or at the nearest section that was written. */
void ssk_scenario_remark(const ssk_scenario *scenario, const char *key, const char *cause,
                         ssk_messages *messages);

/* Plans the network. Adds a fault if it cannot run, and warnings where it is surely not what was
 * meant. `judge_fidelity` adds one where the fidelity is likely to mislead. `progress`, which
 * may be NULL, is told of the search for routes and can stop it. That gives SSK_INTERRUPTED, and no
 * fault. */
ssk_status ssk_scenario_review(const ssk_scenario *scenario, bool judge_fidelity,
                               const ssk_progress *progress, ssk_messages *faults,
                               ssk_messages *warnings);

SSK_END_DECLS
#endif
