/* A communication of the kernel's own between two hosts, which can be paused without ending. It
 * shares its links like any other, and pays their latency once, at its start. Change it only from a
 * driver's `advance`. */
#ifndef SSK_SIMGRID_WIRE_H
#define SSK_SIMGRID_WIRE_H

#include <ssk/core/error.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

typedef struct ssk_sg_wire ssk_sg_wire;

typedef enum ssk_sg_wire_state {
    SSK_SG_WIRE_IN_LATENCY,
    SSK_SG_WIRE_FLOWING,
    SSK_SG_WIRE_PAUSED,
    SSK_SG_WIRE_DONE,
    SSK_SG_WIRE_FAILED,
} ssk_sg_wire_state;

/* Both hosts must be on. */
ssk_sg_wire *ssk_sg_wire_start(const_sg_host_t from, const_sg_host_t to, uint64_t bytes);
/* Cancels it, unless it is done or has failed, and frees it. */
void ssk_sg_wire_end(ssk_sg_wire *wire);

ssk_sg_wire_state ssk_sg_wire_get_state(const ssk_sg_wire *wire);

/* The bytes that have arrived, to the nearest nanosecond. */
double ssk_sg_wire_passed(const ssk_sg_wire *wire);
/* In bytes per second. After a change it is 0 until SimGrid looks for its next event. */
double ssk_sg_wire_rate(const ssk_sg_wire *wire);

/* A flowing wire stops at `passed` bytes, which is short of its end, and leaves its links to
 * others. */
void ssk_sg_wire_pause(ssk_sg_wire *wire, double passed);
void ssk_sg_wire_resume(ssk_sg_wire *wire);

/* Call this when its latency is over, so that SimGrid's plugins count no load during that. */
void ssk_sg_wire_update_accounts(const ssk_sg_wire *wire);

SSK_END_DECLS
#endif
