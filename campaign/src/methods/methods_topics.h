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

/* Unless it holds, there is nothing to mention. That too differs from any phrase. */
SSK_PRINTF(4, 5)
void topic_say_if(shared_settings *settings, topic about, bool holds, const char *format, ...);
#define topic_say(settings, about, ...) topic_say_if(settings, about, true, __VA_ARGS__)
#define topic_omit(settings, about) topic_say_if(settings, about, false, "none")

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
