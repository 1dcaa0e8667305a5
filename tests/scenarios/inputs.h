/* Scenarios with input files. */
#ifndef TEST_INPUTS_H
#define TEST_INPUTS_H

#include "scenarios/studies.h"

#define CASE(name) "'" SOURCE_DIR "/tests/cases/" name "'"

/* These last until the test ends. */
static inline const loaded *keep_loaded(const char *text)
{
    static loaded kept[8];
    static size_t count;
    ck_that(count < SSK_COUNT(kept));
    kept[count] = load(text);
    return &kept[count++];
}

static inline const ssk_network *network_of(const char *text)
{
    return &keep_loaded(text)->scenario->network;
}

static inline const char *notes_for(const char *text)
{
    const loaded study = load(text);
    const char *notes = joined(ssk_study_notes(study.study));
    unload(study);
    return notes;
}

static inline const char *warnings_for(const char *text)
{
    const loaded study = load(text);
    ssk_messages faults = {0};
    ssk_messages warnings = {0};
    ck_that(ssk_scenario_review(study.scenario, true, NULL, &faults, &warnings) == SSK_OK);
    const char *lines = joined(&warnings);
    ssk_messages_free(&warnings);
    unload(study);
    return lines;
}

static inline double distance_between(ssk_point a, ssk_point b)
{
    return hypot(hypot(a.x - b.x, a.y - b.y), a.z - b.z);
}

#endif
