/* What the files that word the methods share: the topics, and how a phrase is given for one. */
#ifndef APP_METHODS_TOPICS_H
#define APP_METHODS_TOPICS_H

#include "methods/methods.h"
#include <ssk/campaign/rounding.h>

#include <stdio.h>

/* In the order of the text. Each sentence lists the topics from its own first to the next one's. */
typedef enum topic {
    NODES,
    LAYOUT,
    TRAFFIC,
    ACTIVE_TIME,
    PAYLOAD,
    MAC,
    RETRIES,
    ROUTING,
    MOTION,
    SCHEME,
    RECEIVE_ANTENNAS,
    CODE,
    PILOTS,
    PILOT_CHOICE,
    BLOCKS,
    ESTIMATOR,
    ADAPTATION,
    SYMBOL_RATE,
    POWER,
    PATH_LOSS,
    FADING,
    ANGLES,
    CORRELATION,
    DOPPLER,
    FIDELITY,
    INTERFERENCE,
    FLOOR,
    CAPTURE,
    DURATION,
    FURTHER_SETTINGS, /* And all that follow: one for each row that methods_table.c states. */
    TOPICS = METHOD_TOPICS
} topic;

/* An empty phrase says that there is nothing to mention, as topic_omit does. */
SSK_PRINTF(3, 4) void topic_say(shared_settings *settings, topic about, const char *format, ...);
void topic_omit(shared_settings *settings, topic about);

/* methods_radio.c */
void topics_note_radio(shared_settings *settings, const ssk_radio_config *radio,
                       const ssk_network *network);

/* methods_table.c */
ssk_status topics_note_tables(shared_settings *settings, const ssk_scenario *scenario,
                              ssk_error *error);

static inline const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static inline const char *with_unit(double value, const char *unit, char *buffer)
{
    const shown_unit shown = unit_for(unit, value);
    snprintf(buffer, ROUNDED_SIZE, "%.9g %s", value * shown.factor, shown.text);
    return buffer;
}

#endif
