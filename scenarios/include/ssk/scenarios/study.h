/* A scenario file, with the points that its sweep and cases make of it. */
#ifndef SSK_SCENARIOS_STUDY_H
#define SSK_SCENARIOS_STUDY_H

#include <ssk/core/run.h>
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
    bool out_of_memory;
} ssk_messages;

/* Frees the lines, and leaves the list empty. */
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

/* The combinations of its cases and swept values; 1 without any. */
size_t ssk_study_points(const ssk_study *study);

/* The axes are `case` if there are cases, and then the swept keys. The last one varies fastest. A
 * value is a number in its base unit where it can be, and `unit` gets that unit's symbol. An axis
 * or a point that does not exist gives NULL. */
size_t ssk_study_axes(const ssk_study *study);
const char *ssk_study_axis(const ssk_study *study, size_t axis, const char **unit);
const char *ssk_study_value(const ssk_study *study, size_t point, size_t axis);

/* Builds one point, on any thread. The overrides come on top of the point's own values. The
 * scenario must not outlive the study. */
ssk_status ssk_study_scenario(const ssk_study *study, size_t point, const ssk_override *overrides,
                              size_t count, ssk_scenario **scenario, ssk_error *error);
void ssk_scenario_destroy(ssk_scenario *scenario);

/* Plans the network. Adds a fault if it cannot run, and warnings where it is surely not what was
 * meant. `judge_fidelity` adds one where the fidelity is likely to mislead. `progress`, which
 * may be NULL, is told of the search for routes and can stop it. That gives SSK_INTERRUPTED, and no
 * fault. */
ssk_status ssk_scenario_review(const ssk_scenario *scenario, bool judge_fidelity,
                               const ssk_progress *progress, ssk_messages *faults,
                               ssk_messages *warnings);

SSK_END_DECLS
#endif
