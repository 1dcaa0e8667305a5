/* When a flow makes its packets. */
#ifndef SSK_MODELS_TRAFFIC_H
#define SSK_MODELS_TRAFFIC_H

#include <ssk/core/api.h>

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

SSK_END_DECLS
#endif
