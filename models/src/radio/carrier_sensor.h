/* A host that knows all signals can spare a radio the logging of those that it only senses, and
 * can count down its backoff. The callbacks get the context of the radio's host. */
#ifndef SSK_RADIO_CARRIER_SENSOR_H
#define SSK_RADIO_CARRIER_SENSOR_H

#include "mac/cca.h"

typedef struct ssk_carrier_sensor {
    /* Adds the signals that last beyond `since_ns`, but for unicast frames to this radio. */
    ssk_status (*sense)(void *context, int64_t since_ns, ssk_sensed_signals *sensed,
                        ssk_error *error);
    /* May be NULL. The radio has so many `slots` left, and means to sense again at `due_ns`, which
     * the host may bring forward. If the radio `is_frozen` by others' frames, the host may make
     * that SSK_NEVER_NS instead. It then counts, and calls ssk_radio_resume_backoff before the end.
     */
    ssk_status (*defer)(void *context, int64_t slots, bool is_frozen, int64_t *due_ns,
                        ssk_error *error);
    ssk_sensed_signals *work_space; /* Which radios on one thread may share. */
} ssk_carrier_sensor;

/* The sensor must outlive the radio. */
void ssk_radio_use_sensor(ssk_radio *radio, const ssk_carrier_sensor *sensor);

/* Gives back a count, as it stands in the idle time after `from_ns`. The radio senses at `due_ns`.
 * Nothing happens if it has dropped that packet. */
void ssk_radio_resume_backoff(ssk_radio *radio, int64_t from_ns, int64_t slots, int64_t due_ns);

#endif
