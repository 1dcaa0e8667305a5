/* The settings that all rows of a campaign share, in words for a paper. */
#ifndef APP_METHODS_H
#define APP_METHODS_H

#include <ssk/core/arena.h>
#include <ssk/scenarios/scenario.h>

/* Several times as many as there are. */
#define METHOD_TOPICS 200
#define METHOD_PHRASE_SIZE 200

/* A phrase for each topic. One that has differed between any two radios, modes, flows or rows is
 * left out. Zeroed, it has seen nothing. */
typedef struct shared_settings {
    char phrases[METHOD_TOPICS][METHOD_PHRASE_SIZE];
    bool seen[METHOD_TOPICS];
    bool differs[METHOD_TOPICS];
} shared_settings;

/* Fails only if memory runs out. */
ssk_status settings_note(shared_settings *settings, const ssk_scenario *scenario, ssk_error *error);

/* Sentences, or NULL without memory. */
const char *settings_text(const shared_settings *settings, ssk_arena *arena);

#endif
