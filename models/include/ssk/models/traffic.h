/* When a flow makes its packets. */
#ifndef SSK_MODELS_TRAFFIC_H
#define SSK_MODELS_TRAFFIC_H

#include <ssk/core/error.h>
#include <ssk/core/stream.h>
#include <ssk/models/presence.h>

SSK_BEGIN_DECLS

/* Packets per second, so that few share a nanosecond. */
#define SSK_MAX_RATE 1e9
/* Packets of one trace at one instant. */
#define SSK_MAX_BURST 100000
#define SSK_RANDOM_PHASE (-1)

typedef enum ssk_traffic_model {
    SSK_TRAFFIC_POISSON,
    SSK_TRAFFIC_PERIODIC,
    SSK_TRAFFIC_SATURATED, /* A packet at the start, and one whenever the last leaves the MAC. */
    SSK_TRAFFIC_ON_OFF,    /* Periodic, on a clock that runs during exponential on periods only. */
    SSK_TRAFFIC_TRACE,
} ssk_traffic_model;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_traffic_names[];

typedef struct ssk_offer {
    int64_t time_ns;
    size_t bytes; /* In a trace, 0 stands for the traffic's own size. */
} ssk_offer;

typedef struct ssk_traffic {
    ssk_traffic_model model;
    double rate_hz;
    size_t bytes;
    int64_t start_ns;
    int64_t stop_ns;
    int64_t phase_ns; /* From the start to the first periodic packet, or SSK_RANDOM_PHASE. */
    int64_t on_ns;    /* Means. */
    int64_t off_ns;
    const ssk_offer *trace; /* The caller's, in order of time, which counts from the start. */
    size_t trace_count;
} ssk_traffic;

/* Poisson, with 10 packets of 128 bytes a second, for ever. */
ssk_traffic ssk_traffic_defaults(void);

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

/* Traffic whose settings ssk_traffic_check refuses makes no packets. */
ssk_source ssk_source_open(const ssk_traffic *traffic, ssk_stream stream);

/* Before the first packet: leaves out those that fall in the node's absences. A saturated source
 * makes a packet as each absence ends. */
void ssk_source_limit(ssk_source *source, ssk_presence presence);

/* The next packet, whose time is SSK_NEVER_NS when there are no more. */
ssk_offer ssk_source_next(ssk_source *source);

SSK_END_DECLS
#endif
