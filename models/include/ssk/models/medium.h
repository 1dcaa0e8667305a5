/* The radios of a plan, and the air between them. A host needs only a clock with one timer a node.
 *
 * A frame is handed to its addressees as it is sent. Other radios learn of it when they next sense
 * or receive, and only if it still matters then. To work out what a radio is locked on to, the
 * medium looks back to the last gap between frames, but no further than 64 of the longest. */
#ifndef SSK_MODELS_MEDIUM_H
#define SSK_MODELS_MEDIUM_H

#include <ssk/models/plan.h>

SSK_BEGIN_DECLS

/* As in ssk_radio_host, with the node that it concerns. All but the first may be NULL. */
typedef struct ssk_medium_host {
    void *context;
    void (*set_timer)(void *context, size_t node, int64_t time_ns);
    void (*transmit)(void *context, size_t node, const ssk_frame *frame);
    void (*judge)(void *context, size_t node, const ssk_frame *frame, ssk_verdict verdict,
                  double sinr_lin);
    void (*deliver)(void *context, size_t node, const ssk_frame *frame, double sinr_lin);
    void (*depart)(void *context, size_t node, const ssk_packet *packet, ssk_departure departure);
    bool omits_sinr_without_lock; /* As in ssk_radio_setup. */
} ssk_medium_host;

typedef struct ssk_medium ssk_medium;

/* The plan is the caller's, and must outlive the medium. */
ssk_status ssk_medium_create(ssk_plan *plan, const ssk_medium_host *host, ssk_medium **medium,
                             ssk_error *error);
/* Takes NULL too. */
void ssk_medium_destroy(ssk_medium *medium);

/* As ssk_radio_send, for a node that a flow uses, or any node of an open network. In all calls,
 * time must not run backwards across nodes either. Callbacks may send. After a failure inside the
 * medium, every further call fails in the same way. */
ssk_status ssk_medium_send(ssk_medium *medium, size_t node, int64_t now_ns,
                           const ssk_packet *packet, ssk_error *error);
/* Call this when the node's timer is due. */
ssk_status ssk_medium_wake(ssk_medium *medium, size_t node, int64_t now_ns, ssk_error *error);
/* Switches the node's radio on or off, as ssk_radio_switch. */
ssk_status ssk_medium_switch(ssk_medium *medium, size_t node, int64_t now_ns, bool on,
                             ssk_error *error);

/* These two steer a node of an open network, from outside the callbacks. What they refuse changes
 * nothing. They alter the plan, which then serves no other medium. Timeouts grow as they must,
 * unless the MAC gave one; slots stay as they are.
 *
 * The node leaves its course now, goes straight to the destination at the speed, in metres per
 * second, and stays there. With a speed of 0 it jumps, which gives no Doppler shift. */
ssk_status ssk_medium_move(ssk_medium *medium, size_t node, int64_t now_ns, ssk_point destination,
                           double speed, ssk_error *error);
/* As ssk_radio_change: another power or format, from the node's next frame on. */
ssk_status ssk_medium_change(ssk_medium *medium, size_t node, int64_t now_ns,
                             const ssk_radio_config *config, ssk_error *error);
/* The node's config as it is now, valid until its next change. NULL if there is no such node. */
const ssk_radio_config *ssk_medium_radio(const ssk_medium *medium, size_t node);

SSK_END_DECLS
#endif
