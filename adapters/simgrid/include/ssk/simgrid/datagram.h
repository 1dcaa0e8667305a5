/* Lossy datagrams of one frame and one hop, between actors on hosts with radios. They need no
 * route, and share each radio's queue with mailbox messages. A datagram arrives whole and once, or
 * not at all. Only actors may call these functions. */
#ifndef SSK_SIMGRID_DATAGRAM_H
#define SSK_SIMGRID_DATAGRAM_H

#include <ssk/models/frame.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

/* As a timeout. */
#define SSK_SIMGRID_FOREVER (-1.0)

/* Copies 1 to mac.max_payload_bytes into the radio's queue; a loss is no error. With `departure`
 * NULL this returns at once. Otherwise it waits until the datagram leaves the MAC, and says why. */
ssk_status ssk_simgrid_send(const_sg_host_t to, const void *data, size_t bytes,
                            ssk_departure *departure, ssk_error *error);

/* The same, to whoever hears it, and without acknowledgements. */
ssk_status ssk_simgrid_broadcast(const void *data, size_t bytes, ssk_departure *departure,
                                 ssk_error *error);

typedef struct ssk_simgrid_datagram {
    sg_host_t from; /* NULL if none came in time. */
    size_t bytes;
    bool broadcast;
    double arrived_s;
    double sinr_db;
} ssk_simgrid_datagram;

/* Takes the oldest datagram that this host has received, waiting up to `timeout_s` for one. One
 * that is larger than `capacity` is an error, and stays. A host keeps all that it receives, until
 * it is taken or the host is switched off. */
ssk_status ssk_simgrid_receive(void *data, size_t capacity, double timeout_s,
                               ssk_simgrid_datagram *datagram, ssk_error *error);

SSK_END_DECLS
#endif
