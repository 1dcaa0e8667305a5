/* Makes the packets of one flow. */
#ifndef SSK_MODELS_SOURCE_H
#define SSK_MODELS_SOURCE_H

#include <ssk/core/error.h>
#include <ssk/core/stream.h>
#include <ssk/models/presence.h>
#include <ssk/models/traffic.h>

SSK_BEGIN_DECLS

ssk_status ssk_traffic_check(const ssk_traffic *traffic, ssk_error *error);
size_t ssk_traffic_largest_bytes(const ssk_traffic *traffic);
/* Mean packets per second while the flow runs. Infinite if it is saturated. */
double ssk_traffic_mean_rate_hz(const ssk_traffic *traffic);

typedef struct ssk_source {
    const ssk_traffic *traffic;
    ssk_stream stream;
    uint64_t made;
    double clock_s;        /* Poisson: the last packet's time. Periodic: the first one's. */
    double paused_s;       /* On-off: the off time so far, */
    double on_until_s;     /* and where on the periodic clock the next pause falls. */
    int64_t from_ns;       /* When its node first appears. */
    ssk_presence presence; /* From then on. */
} ssk_source;

/* For traffic that ssk_traffic_check accepts. */
ssk_source ssk_source_open(const ssk_traffic *traffic, ssk_stream stream);

/* Before the first packet: leaves out those that fall in the node's absences. A saturated source
 * makes a packet as each absence ends. */
void ssk_source_limit(ssk_source *source, ssk_presence presence);

/* The next packet, whose time is SSK_NEVER_NS when there are no more. */
ssk_offer ssk_source_next(ssk_source *source);

SSK_END_DECLS
#endif
