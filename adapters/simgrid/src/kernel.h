/* What the adapter needs of SimGrid's kernel. None of it is part of SimGrid's public interface. */
#ifndef SSK_SIMGRID_KERNEL_H
#define SSK_SIMGRID_KERNEL_H

#include <ssk/core/error.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

/* Runs code in the kernel, between the steps of actors, and on the kernel's stack. */
void ssk_sg_in_kernel(void (*code)(void *context), void *context);

/* A source of events. SimGrid asks before each step of its clock, when no actor can run. */
typedef struct ssk_sg_driver {
    void *context;
    /* A time gone by means at once, and SSK_NEVER_NS means nothing. */
    int64_t (*next_ns)(void *context);
    /* After every step, whoever asked for it. */
    void (*advance)(void *context, int64_t now_ns);
    /* After `advance`, unless it is NULL. Actors may run next if the driver has woken one, or if
     * anything has happened in SimGrid, such as the end of a sleep or of a communication. */
    void (*end_step)(void *context, bool simgrid_has_acted);
} ssk_sg_driver;

void ssk_sg_drive(ssk_sg_driver driver);

/* A communication that SimGrid has started, but that makes no progress until we end it. */
typedef struct ssk_sg_parked ssk_sg_parked;

typedef struct ssk_sg_path {
    const_sg_host_t from;
    const_sg_host_t to;
    const sg_link_t *links;
    size_t link_count;
} ssk_sg_path;

typedef struct ssk_sg_interceptor {
    bool (*wants)(const ssk_sg_path *path);
    /* Called within a step of the clock, so the communication must be left alone for now. */
    void (*take)(ssk_sg_parked *parked, const ssk_sg_path *path, double bytes);
} ssk_sg_interceptor;

/* Fails where other communications could not stay as they are. */
ssk_status ssk_sg_intercept(ssk_sg_interceptor interceptor, ssk_error *error);

typedef enum ssk_sg_state {
    SSK_SG_RUNNING,
    SSK_SG_SUSPENDED,
    SSK_SG_ABANDONED, /* Cancelled, timed out, or failed with a host or a link. */
} ssk_sg_state;

ssk_sg_state ssk_sg_parked_state(ssk_sg_parked *parked);

/* Ends the communication unless it is abandoned, and frees it. Only from a driver's `advance`. */
void ssk_sg_parked_end(ssk_sg_parked *parked, bool delivered);

/* What get_remaining reports of a communication that is not abandoned. */
void ssk_sg_parked_set_remaining(ssk_sg_parked *parked, double bytes);

SSK_END_DECLS
#endif
