/* The datagrams that one host has sent and received. */
#ifndef SSK_SIMGRID_DATAGRAM_PORT_H
#define SSK_SIMGRID_DATAGRAM_PORT_H

#include <ssk/simgrid/datagram.h>

/* This bit is set in the tags of datagrams, and in no others. */
#define SSK_SG_DATAGRAM_TAG ((uint64_t)1 << 63)

struct ssk_sg_plugin;

typedef struct ssk_sg_datagram_list {
    struct ssk_sg_stored_datagram *first;
    struct ssk_sg_stored_datagram *last;
} ssk_sg_datagram_list;

/* Zeroed, it is empty. */
typedef struct ssk_sg_port {
    ssk_sg_datagram_list sent;
    ssk_sg_datagram_list received;
    uint64_t sent_count;
    sg_sem_t wakeup; /* Wakes the host's actors, which then look whether it concerns them. */
} ssk_sg_port;

/* The radios' reports. */
void ssk_sg_datagram_deliver(struct ssk_sg_plugin *plugin, size_t node, const ssk_frame *frame,
                             double sinr_lin);
void ssk_sg_datagram_depart(struct ssk_sg_plugin *plugin, size_t node, uint64_t tag,
                            ssk_departure departure);

void ssk_sg_port_clear_received(ssk_sg_port *port);

#endif
