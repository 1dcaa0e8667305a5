/* The arrival processes of packets. */
#include <ssk/models/source.h>

#include "rules.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/network.h>
#include <ssk/phy/setting_table.h>

/* On-off traffic draws every on period, so it cannot wait for very many to pass. */
#define MAX_ON_PERIODS_OF_PHASE 1e7
#define PAYLOAD_RULE "a payload must have at least 1 byte, and with its header at most 16 MiB"

const char *const ssk_traffic_names[] = {"poisson", "periodic", "saturated",
                                         "on-off",  "trace",    NULL};

#define ROW(type, ...) SSK_TABLE_ROW(ssk_traffic, __VA_ARGS__)
/* clang-format off */
static const ssk_setting settings[] = {
    SSK_TRAFFIC_MODEL_SETTINGS(ROW) SSK_TRAFFIC_SETTINGS(ROW) {0}};
/* clang-format on */

ssk_traffic ssk_traffic_defaults(void)
{
    ssk_traffic traffic = {0};
    ssk_settings_reset(settings, &traffic);
    return traffic;
}

static ssk_status check_trace(const ssk_traffic *traffic, ssk_error *error)
{
    const ssk_offer *trace = traffic->trace;
    for (size_t i = 0; i < traffic->trace_count; i++) {
        if (trace[i].time_ns < (i ? trace[i - 1].time_ns : 0) || trace[i].time_ns > SSK_NEVER_NS) {
            return SSK_FAIL(error, SSK_INVALID, "packet %zu of the trace is out of order in time",
                            i + 1);
        }
        if (trace[i].bytes > SSK_MAX_BYTES) {
            return SSK_FAIL(error, SSK_INVALID, "packet %zu of the trace: " PAYLOAD_RULE, i + 1);
        }
        if (i >= SSK_MAX_BURST && trace[i].time_ns == trace[i - SSK_MAX_BURST].time_ns) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the trace has more than %d packets at one instant, %.9g s",
                            SSK_MAX_BURST, ssk_ns_to_seconds(trace[i].time_ns));
        }
    }
    return SSK_OK;
}

/* All but the packets of a trace. */
static ssk_status check_settings(const ssk_traffic *traffic, ssk_error *error)
{
    SSK_TRY(ssk_settings_check(settings, "flows.", traffic, error));
    const bool on_off = traffic->model == SSK_TRAFFIC_ON_OFF;
    const ssk_rule rules[] = {
        {traffic->stop_ns > traffic->start_ns, "a flow must stop after it starts"},
        {!on_off || ssk_ns_to_seconds(traffic->on_ns) * traffic->rate_hz >= 1e-3,
         "on-off traffic needs a packet in 1000 on periods; raise `rate` or `on`"},
        {!on_off || (double)traffic->phase_ns <= MAX_ON_PERIODS_OF_PHASE * (double)traffic->on_ns,
         "the phase of an on-off flow must be at most 1e7 on periods; use `start` instead"},
        {traffic->model != SSK_TRAFFIC_TRACE || traffic->trace || traffic->trace_count == 0,
         "a flow's trace counts packets, but lists none"},
    };
    return ssk_check_rules(rules, SSK_COUNT(rules), error);
}

ssk_status ssk_traffic_check(const ssk_traffic *traffic, ssk_error *error)
{
    SSK_TRY(check_settings(traffic, error));
    return traffic->model == SSK_TRAFFIC_TRACE ? check_trace(traffic, error) : SSK_OK;
}

static size_t trace_length(const ssk_traffic *traffic)
{
    return traffic->model == SSK_TRAFFIC_TRACE && traffic->trace ? traffic->trace_count : 0;
}

size_t ssk_traffic_largest_bytes(const ssk_traffic *traffic)
{
    size_t largest = 0;
    for (size_t i = 0; i < trace_length(traffic); i++) {
        largest =
            SSK_MAX(largest, traffic->trace[i].bytes ? traffic->trace[i].bytes : traffic->bytes);
    }
    return largest ? largest : traffic->bytes;
}

static double on_share(const ssk_traffic *traffic)
{
    return (double)traffic->on_ns / ((double)traffic->on_ns + (double)traffic->off_ns);
}

double ssk_traffic_mean_rate_hz(const ssk_traffic *traffic)
{
    const size_t count = trace_length(traffic);
    switch (traffic->model) {
    case SSK_TRAFFIC_SATURATED:
        return INFINITY;
    case SSK_TRAFFIC_ON_OFF:
        return traffic->rate_hz * on_share(traffic);
    case SSK_TRAFFIC_TRACE:
        return count ? (double)count / (((double)traffic->trace[count - 1].time_ns + 1) / 1e9) : 0;
    default:
        return traffic->rate_hz;
    }
}

static double exponential_period_s(ssk_source *source, int64_t mean_ns)
{
    return ssk_ns_to_seconds(mean_ns) * ssk_stream_exponential(&source->stream);
}

ssk_source ssk_source_open(const ssk_traffic *traffic, ssk_stream stream)
{
    ssk_source source = {.traffic = traffic, .stream = stream, .on_until_s = INFINITY};
    if (traffic->model != SSK_TRAFFIC_POISSON) {
        source.clock_s = traffic->phase_ns >= 0
                             ? ssk_ns_to_seconds(traffic->phase_ns)
                             : ssk_stream_uniform(&source.stream) / traffic->rate_hz;
    }
    if (traffic->model == SSK_TRAFFIC_ON_OFF) {
        /* It starts in its steady state. */
        const bool on = ssk_stream_uniform(&source.stream) < on_share(traffic);
        source.on_until_s = on ? exponential_period_s(&source, traffic->on_ns) : 0;
    }
    return source;
}

/* Packets are periodic on a clock that stands still during the off periods, if there are any. */
static double next_periodic_s(ssk_source *source, uint64_t index)
{
    const double clock_s = source->clock_s + (double)index / source->traffic->rate_hz;
    while (source->traffic->model == SSK_TRAFFIC_ON_OFF && clock_s >= source->on_until_s) {
        source->paused_s += exponential_period_s(source, source->traffic->off_ns);
        source->on_until_s += exponential_period_s(source, source->traffic->on_ns);
    }
    return clock_s + source->paused_s;
}

void ssk_source_limit(ssk_source *source, ssk_presence presence)
{
    const ssk_traffic *traffic = source->traffic;
    source->presence = presence;
    if (presence.count > 0 && presence.absences->from_ns < 0) {
        source->from_ns = presence.absences->until_ns;
        source->presence = (ssk_presence){presence.absences + 1, presence.count - 1};
    }
    if (source->from_ns == SSK_NEVER_NS || source->from_ns <= traffic->start_ns) {
        return;
    }
    /* Skips ahead at once. Poisson and on-off traffic are stationary, so they may start late. */
    const double wait_s = ssk_ns_to_seconds(source->from_ns - traffic->start_ns);
    if (traffic->model == SSK_TRAFFIC_POISSON) {
        source->clock_s = wait_s;
    } else if (traffic->model == SSK_TRAFFIC_ON_OFF) {
        source->paused_s = wait_s;
    } else if (traffic->model == SSK_TRAFFIC_PERIODIC) {
        source->made = (uint64_t)fmax(0, (wait_s - source->clock_s) * traffic->rate_hz - 1);
    }
}

static int64_t return_ns(const ssk_presence *presence, uint64_t absence)
{
    return absence < presence->count ? presence->absences[absence].until_ns : SSK_NEVER_NS;
}

/* The next packet, whatever the limits. */
static ssk_offer generate(ssk_source *source)
{
    const ssk_traffic *traffic = source->traffic;
    const uint64_t index = source->made++;
    ssk_offer offer = {SSK_NEVER_NS, 0};
    if (traffic->model == SSK_TRAFFIC_POISSON) {
        /* The gaps of a Poisson process are exponential, with the mean 1 / rate. */
        source->clock_s += ssk_stream_exponential(&source->stream) / traffic->rate_hz;
        offer.time_ns = ssk_seconds_to_ns(source->clock_s);
    } else if (traffic->model == SSK_TRAFFIC_SATURATED) {
        const int64_t present_ns = index == 0 ? SSK_MAX(source->from_ns, traffic->start_ns)
                                              : return_ns(&source->presence, index - 1);
        offer.time_ns = present_ns == SSK_NEVER_NS ? SSK_NEVER_NS : present_ns - traffic->start_ns;
    } else if (traffic->model == SSK_TRAFFIC_TRACE) {
        offer = index < traffic->trace_count ? traffic->trace[index] : offer;
    } else {
        offer.time_ns = ssk_seconds_to_ns(next_periodic_s(source, index));
    }
    offer.time_ns = SSK_MIN(offer.time_ns, SSK_NEVER_NS) + traffic->start_ns;
    return (ssk_offer){offer.time_ns < traffic->stop_ns ? offer.time_ns : SSK_NEVER_NS,
                       offer.bytes ? offer.bytes : traffic->bytes};
}

ssk_offer ssk_source_next(ssk_source *source)
{
    while (source->from_ns != SSK_NEVER_NS) {
        const ssk_offer offer = generate(source);
        const ssk_absence *ahead = ssk_absence_ahead(&source->presence, offer.time_ns);
        const bool is_absent = ahead && ahead->from_ns <= offer.time_ns;
        if (is_absent && ahead->until_ns == SSK_NEVER_NS) {
            break;
        }
        if (!is_absent && offer.time_ns >= SSK_MAX(source->from_ns, source->traffic->start_ns)) {
            return offer;
        }
    }
    return (ssk_offer){SSK_NEVER_NS, 0};
}
