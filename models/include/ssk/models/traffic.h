/* When a flow makes its packets. */
#ifndef SSK_MODELS_TRAFFIC_H
#define SSK_MODELS_TRAFFIC_H

#include <ssk/core/api.h>
#include <ssk/core/settings.h>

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

/* The settings of ssk_traffic; <ssk/core/settings.h> says how to read a row. */
/* clang-format off */
#define SSK_TRAFFIC_MODEL_SETTINGS(ROW) \
    ROW(ssk_traffic_model, model, "traffic", "poisson", "When packets are made", \
        .choices = ssk_traffic_names)

#define SSK_TRAFFIC_SETTINGS(ROW) \
    ROW(double, rate_hz, "rate", "10/s", "Packets of each source, while it is on", \
        RANGE(PER_SECOND, 1e-9, SSK_MAX_RATE), \
        .only = ONLY(SSK_TRAFFIC_POISSON) | ONLY(SSK_TRAFFIC_PERIODIC) | ONLY(SSK_TRAFFIC_ON_OFF)) \
    ROW(size_t, bytes, "size", "128B", "Payload, unless a trace gives it", \
        RANGE(BYTE, 1, 16000000), .needs = SSK_NEEDS_UNSIZED_PACKETS) \
    ROW(int64_t, start_ns, "start", "0s", "No packet is made before this", \
        RANGE(SECOND, 0, SSK_MAX_DURATION_S)) \
    ROW(int64_t, stop_ns, "stop", "never", "Nor from this on", \
        RANGE(SECOND, 0, SSK_MAX_DURATION_S), .words = {{"never", (double)SSK_NEVER_NS}}) \
    ROW(int64_t, phase_ns, "phase", "random", \
        "From start to the first packet; random is within one period", \
        RANGE(SECOND, 0, SSK_MAX_DURATION_S), .words = {{"random", SSK_RANDOM_PHASE}}, \
        .only = ONLY(SSK_TRAFFIC_PERIODIC) | ONLY(SSK_TRAFFIC_ON_OFF)) \
    ROW(int64_t, on_ns, "on", "1s", "Mean of the exponential on periods", \
        RANGE(SECOND, 0, SSK_MAX_DURATION_S), .only = ONLY(SSK_TRAFFIC_ON_OFF)) \
    ROW(int64_t, off_ns, "off", "1s", "Mean of the exponential off periods", \
        RANGE(SECOND, 0, SSK_MAX_DURATION_S), .only = ONLY(SSK_TRAFFIC_ON_OFF))
/* clang-format on */

typedef struct ssk_traffic {
    SSK_TRAFFIC_MODEL_SETTINGS(SSK_MEMBER)
    SSK_TRAFFIC_SETTINGS(SSK_MEMBER)
    const ssk_offer *trace; /* The caller's, in order of time, which counts from the start. */
    size_t trace_count;
} ssk_traffic;

/* Poisson, with 10 packets of 128 bytes a second, for ever. */
ssk_traffic ssk_traffic_defaults(void);

SSK_END_DECLS
#endif
