/* One message on one leg of its route. A leg passes on whatever has reached its start, so all legs
 * of a message work at once. */
#ifndef SSK_SIMGRID_LEG_H
#define SSK_SIMGRID_LEG_H

#include "route.h"
#include "wire.h"

#include <ssk/core/event_queue.h>
#include <ssk/models/frame.h>

struct ssk_sg_plugin;

/* It has one frame in the MAC at a time, so messages from one host take turns. */
typedef struct ssk_sg_radio_leg {
    uint64_t acknowledged; /* Bytes. The present frame starts there. */
    uint64_t tag;          /* Of the present frame, or 0 before it is first sent. */
    bool is_in_mac;
    size_t attempts;  /* At the present frame, */
    size_t contended; /* and those of them that other signals spoilt. */
} ssk_sg_radio_leg;

/* Bytes are offered as they reach its start, and released to the wire one latency later. */
typedef struct ssk_sg_wired_leg {
    ssk_sg_wire *wire; /* NULL before the start and after the end. */
    bool has_started;
    bool knows_latency;
    int64_t started_ns;
    int64_t latency_ns;
    uint64_t offered;
    uint64_t released;
    ssk_event_queue offers; /* Those not yet released: when `offered` rose to each `detail`. */
} ssk_sg_wired_leg;

/* Zeroed but for its route and size, it has not begun. */
typedef struct ssk_sg_leg_state {
    ssk_sg_leg route;
    uint64_t bytes;  /* Of the whole message. */
    uint64_t passed; /* Those that have reached its end. */
    bool failed;
    ssk_sg_radio_leg radio;
    ssk_sg_wired_leg wired;
} ssk_sg_leg_state;

/* radio_leg.c. The bytes that must have reached its start for its next frame, or 0 while it needs
 * none. */
uint64_t ssk_sg_radio_leg_awaits(const struct ssk_sg_plugin *plugin, const ssk_sg_leg_state *leg);
/* A new frame gets `new_tag`. One that goes again keeps its own. */
void ssk_sg_radio_leg_send(struct ssk_sg_plugin *plugin, ssk_sg_leg_state *leg, uint64_t new_tag);
/* The radios' reports on its present frame. */
void ssk_sg_radio_leg_judge(ssk_sg_leg_state *leg, const ssk_frame *frame, ssk_verdict verdict);
void ssk_sg_radio_leg_deliver(const struct ssk_sg_plugin *plugin, ssk_sg_leg_state *leg);
void ssk_sg_radio_leg_depart(const struct ssk_sg_plugin *plugin, ssk_sg_leg_state *leg,
                             ssk_departure departure);

/* wired_leg.c. `arrived` bytes have reached its start. Unless the message is running, it pauses. */
void ssk_sg_wired_leg_advance(struct ssk_sg_plugin *plugin, ssk_sg_leg_state *leg, uint64_t arrived,
                              bool is_running);
/* Whether it may change without more bytes reaching its start. */
bool ssk_sg_wired_leg_is_busy(const ssk_sg_leg_state *leg);
/* When it must next be advanced, if the next leg awaits so many bytes. */
int64_t ssk_sg_wired_leg_due_ns(const ssk_sg_leg_state *leg, uint64_t awaited, int64_t now_ns);
void ssk_sg_wired_leg_end(ssk_sg_leg_state *leg);

#endif
