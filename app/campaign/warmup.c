#include "campaign/warmup.h"

#include "campaign/round.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/ledger.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* As a share of the duration. */
#define NEGLIGIBLE_BUSY_PERIOD 0.01
/* In busy periods: the warm-up, and the length of a run that can measure them. */
#define WARMUP_PERIODS 4
#define MEASURING_PERIODS 16
/* A probe aims higher, as a longer run meets longer periods. Where the budget ends, less will do.
 */
#define AIMED_PERIODS 20
#define FEWEST_PERIODS 8
/* Of all a variant's probes together, unless its own runs send more. */
#define PROBE_FRAMES 1e6
/* Where links differ between runs, one run does not speak for the others. */
#define MOST_SCOUTS 16
/* The factor by which one candidate's warm-up may lengthen the runs of a typical other. */
#define MOST_SHARED_COST 3

/* A warm-up would shift such events, or use them up. A TCP connection has a start of its own. */
static bool has_timeline(const ssk_scenario *scenario)
{
    const ssk_network *network = &scenario->network;
    bool any = scenario->ns3.transport == SSK_NS3_TCP;
    for (size_t i = 0; i < network->node_count; i++) {
        const ssk_mobility *mobility = network->nodes[i].mobility;
        any |= mobility && (mobility->model != SSK_MOBILITY_STATIC || mobility->absence_count > 0 ||
                            mobility->present_from_s > 0 || mobility->present_until_s > 0);
    }
    const ssk_traffic usual = ssk_traffic_defaults();
    for (size_t i = 0; i < network->flow_count; i++) {
        const ssk_traffic *traffic = &network->flows[i].traffic;
        any |= traffic->model == SSK_TRAFFIC_TRACE || traffic->start_ns != usual.start_ns ||
               traffic->stop_ns < usual.stop_ns;
    }
    return any;
}

void warmup_describe(const ssk_scenario *scenario, campaign_variant *variant)
{
    const ssk_network *network = &scenario->network;
    run_timing *timing = &variant->timing;
    variant->warmup_s = ssk_ns_to_seconds(network->warmup_ns);
    variant->steady = true;
    variant->has_auto_warmup = scenario->auto_warmup && !has_timeline(scenario);
    *timing = (run_timing){.duration_ns = network->duration_ns,
                           .links_differ = ssk_links_differ_between_runs(network),
                           .needs_ns3 = scenario->ns3.transport != SSK_NS3_RAW};
    memcpy(timing->plain_key, variant->key, sizeof variant->key);
    if (variant->has_auto_warmup && variant_has_row(variant)) {
        timing->scouts = timing->links_differ ? SSK_MIN(variant->replications, MOST_SCOUTS) : 1;
    }
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_fidelity fidelity = network->radios[i].fidelity;
        timing->draws_all_noise |=
            fidelity == SSK_FIDELITY_SYMBOL || fidelity == SSK_FIDELITY_WAVEFORM;
    }
}

bool warmup_is_called_for(const campaign_variant *variant, const run_summary *scout)
{
    return scout->figures.busy_period_s >=
           NEGLIGIBLE_BUSY_PERIOD * ssk_ns_to_seconds(variant->timing.duration_ns);
}

ssk_status warmup_scenario(const campaign_session *session, const campaign_variant *variant,
                           ssk_scenario **scenario, ssk_error *error)
{
    const run_timing *timing = &variant->timing;
    ssk_override keys[MAX_RECORD_AXES + 8];
    size_t count = 0;
    for (; count < variant->override_count; count++) {
        keys[count] = variant->overrides[count];
    }
    char duration[32];
    char warmup[32];
    snprintf(duration, sizeof duration, "%" PRId64 "ns", timing->warmup_ns + timing->duration_ns);
    snprintf(warmup, sizeof warmup, "%" PRId64 "ns", timing->warmup_ns);
    if (timing->is_probe || timing->warmup_ns > 0) {
        keys[count++] = (ssk_override){"duration", duration, "warmup"};
        keys[count++] = (ssk_override){"warmup", warmup, "warmup"};
    }
    if (timing->is_probe) {
        keys[count++] = (ssk_override){"trace", "false", "warmup"};
    }
    if (timing->is_probe && session->engine == ENGINE_NS3) {
        keys[count++] = (ssk_override){"ns3.pcap", "false", "warmup"};
        keys[count++] = (ssk_override){"ns3.flow_monitor", "false", "warmup"};
    }
    /* It follows the same law, and is far quicker. */
    if (timing->is_probe && timing->draws_all_noise) {
        keys[count++] = (ssk_override){"*.radio.fidelity", "block", "warmup"};
    }
    return ssk_study_scenario(session->study, variant->point, keys, count, scenario, error);
}

/* Gives a variant the key of its present timing, and no runs. */
static void start_anew(campaign_variant *variant)
{
    const run_timing *timing = &variant->timing;
    const int64_t times[] = {timing->duration_ns, timing->warmup_ns, timing->is_probe};
    ssk_digest digest = {0};
    ssk_digest_add_text(&digest, timing->plain_key);
    ssk_digest_add(&digest, times, sizeof times);
    ssk_digest_text(&digest, variant->key);
    for (size_t i = 0; i < variant->run_capacity; i++) {
        variant->runs[i].origin = RUN_MISSING;
    }
}

/* What some runs of one length have shown. */
typedef struct evidence {
    double runs;
    double length_s;
    double frames;        /* Of all together. */
    double busy_period_s; /* sum(B^2) / sum(B), which leans to the longest as B itself does. */
} evidence;

static evidence evidence_of(const campaign_variant *variant, size_t runs)
{
    evidence found = {(double)runs, ssk_ns_to_seconds(variant->timing.duration_ns), 0, 0};
    double sum_s = 0;
    for (size_t i = 0; i < runs; i++) {
        const ssk_figures *run = &variant->runs[i].figures;
        found.frames += run->of[SSK_FRAMES];
        found.busy_period_s += run->busy_period_s * run->busy_period_s;
        sum_s += run->busy_period_s;
    }
    found.busy_period_s = sum_s > 0 ? found.busy_period_s / sum_s : 0;
    return found;
}

/* Up, to two digits. */
static int64_t rounded_ns(double seconds)
{
    const double unit_ns = pow(10, fmax(floor(log10(seconds * 1e9)) - 1, 0));
    return (int64_t)(ceil(seconds * 1e9 / unit_ns) * unit_ns);
}

/* The length of the variant's next probes, or 0 once it has what it needs or can get no further. */
static double weigh(campaign_variant *variant, evidence last)
{
    run_timing *timing = &variant->timing;
    const double periods = last.length_s / last.busy_period_s;
    const double frames_per_s = fmax(last.frames, 1) / last.runs / last.length_s;
    const double longest_s = fmin(timing->probe_frames / PROBES / frames_per_s,
                                  SSK_MAX_DURATION_S - ssk_ns_to_seconds(timing->duration_ns));
    const double next_s = fmin(AIMED_PERIODS * last.busy_period_s, longest_s);
    const bool is_measured =
        periods >= MEASURING_PERIODS && periods * last.runs >= MEASURING_PERIODS * PROBES;
    /* Probes that are hardly longer than the last would only repeat them. */
    if (!is_measured && next_s >= FEWEST_PERIODS * last.busy_period_s &&
        next_s * PROBES > 1.2 * last.length_s * fmin(last.runs, PROBES)) {
        return next_s;
    }
    const int64_t warmup_ns = rounded_ns(WARMUP_PERIODS * last.busy_period_s);
    variant->steady = periods >= FEWEST_PERIODS &&
                      ssk_ns_to_seconds(warmup_ns + timing->duration_ns) < SSK_MAX_DURATION_S;
    timing->needed_ns = variant->steady ? warmup_ns : 0;
    return 0;
}

/* Probes have streams of their own. But where links differ between runs, only a run's own draws
 * tell what it needs, so the probes go on with the scouts that had the longest busy periods. */
static void choose_streams(const campaign_variant *variant, size_t *replications)
{
    const size_t scouts = variant->timing.links_differ ? variant->timing.scouts : 0;
    for (size_t i = 0; i < PROBES; i++) {
        replications[i] = SSK_MAX_RUNS + i;
    }
    for (size_t i = 0; i < scouts; i++) {
        const double period_s = variant->runs[i].figures.busy_period_s;
        size_t rank = 0;
        for (size_t other = 0; other < scouts; other++) {
            const double other_s = variant->runs[other].figures.busy_period_s;
            rank += other_s > period_s || (other_s == period_s && other < i);
        }
        if (rank < PROBES) {
            replications[rank] = i;
        }
    }
}

/* Each is a variant of its own, with PROBES runs. */
typedef struct probe_list {
    campaign_variant *items;
    size_t count;
    size_t capacity;
} probe_list;

static void set_length(campaign_variant *probe, double length_s)
{
    probe->timing.duration_ns = SSK_MAX(ssk_seconds_to_ns(length_s), 1);
    start_anew(probe);
}

static ssk_status read_scouts(campaign_variant *variant, probe_list *probes, ssk_error *error)
{
    run_timing *timing = &variant->timing;
    bool is_called_for = false;
    for (size_t i = 0; i < timing->scouts; i++) {
        is_called_for |= warmup_is_called_for(variant, &variant->runs[i]);
    }
    if (!is_called_for) {
        return SSK_OK;
    }
    const evidence scouted = evidence_of(variant, timing->scouts);
    timing->probe_frames =
        fmax(PROBE_FRAMES, (double)variant->replications * scouted.frames / scouted.runs);
    const double length_s = weigh(variant, scouted);
    if (length_s > 0) {
        SSK_TRY(SSK_RESERVE(probes->items, probes->capacity, probes->count + 1, error));
        campaign_variant *probe = &probes->items[probes->count++];
        *probe = (campaign_variant){.point = variant->point,
                                    .replications = PROBES,
                                    .overrides = variant->overrides,
                                    .override_count = variant->override_count,
                                    .timing = {.is_probe = true,
                                               .probed = variant,
                                               .needs_ns3 = timing->needs_ns3,
                                               .draws_all_noise = timing->draws_all_noise}};
        memcpy(probe->timing.plain_key, timing->plain_key, sizeof timing->plain_key);
        choose_streams(variant, probe->timing.probe_replications);
        set_length(probe, length_s);
    }
    return SSK_OK;
}

static ssk_status run_probes(campaign_session *session, probe_list *probes, ssk_error *error)
{
    while (probes->count > 0) {
        SSK_TRY(round_run(session, probes->items, probes->count, error));
        size_t kept = 0;
        for (size_t i = 0; i < probes->count; i++) {
            campaign_variant *probe = &probes->items[i];
            const evidence found = evidence_of(probe, PROBES);
            probe->timing.probed->timing.probe_frames -= found.frames;
            const double length_s = weigh(probe->timing.probed, found);
            if (length_s > 0) {
                set_length(probe, length_s);
                probes->items[kept++] = *probe;
            } else {
                free(probe->runs);
            }
        }
        probes->count = kept;
    }
    return SSK_OK;
}

/* A search meets candidates near overload, which need a hundred times the others' warm-up, and
 * mostly lose. Such a one is out of line with most of the candidates. */
static bool is_out_of_line(const campaign_variant *variant, const campaign_variant *first,
                           const campaign_variant *end)
{
    const double length_ns = (double)(variant->timing.needed_ns + variant->timing.duration_ns);
    ptrdiff_t far_shorter = 0;
    for (const campaign_variant *other = first; other < end; other++) {
        far_shorter += length_ns > MOST_SHARED_COST * (double)(other->timing.needed_ns +
                                                               other->timing.duration_ns);
    }
    return 2 * far_shorter > end - first;
}

/* A point's first variants settle it. Raising it for a late one would throw all their runs away. */
static int64_t common_warmup_ns(campaign_type type, const campaign_variant *first,
                                const campaign_variant *end)
{
    int64_t longest_ns = 0;
    for (const campaign_variant *variant = first; variant < end; variant++) {
        if (variant->timing.is_decided) {
            return variant->timing.common_ns;
        }
        if (variant->timing.needed_ns > longest_ns &&
            !(type == CAMPAIGN_PILOTS && is_out_of_line(variant, first, end))) {
            longest_ns = variant->timing.needed_ns;
        }
    }
    return longest_ns;
}

/* Returns whether runs are now missing. */
static bool assign_warmups(campaign_session *session, campaign_variant *first,
                           const campaign_variant *end)
{
    const int64_t common_ns = common_warmup_ns(session->record.type, first, end);
    bool unfinished = false;
    for (campaign_variant *variant = first; variant < end; variant++) {
        run_timing *timing = &variant->timing;
        const int64_t warmup_ns = SSK_MAX(common_ns, timing->needed_ns);
        unfinished |= timing->is_deferred || warmup_ns != timing->warmup_ns;
        if (warmup_ns != timing->warmup_ns) {
            /* Only a search names its traces by the key. The others are written over. */
            if (session->record.type == CAMPAIGN_PILOTS) {
                traces_withdraw(&session->traces, variant->key);
            }
            timing->warmup_ns = warmup_ns;
            variant->warmup_s = ssk_ns_to_seconds(warmup_ns);
            start_anew(variant);
        }
        timing->common_ns = common_ns;
        timing->is_decided = true;
        timing->is_deferred = false;
        timing->scouts = 0;
    }
    return unfinished;
}

ssk_status warmup_settle(campaign_session *session, bool *unfinished, ssk_error *error)
{
    campaign_record *record = &session->record;
    probe_list probes = {0};
    ssk_status status = SSK_OK;
    for (size_t i = 0; i < record->count && status == SSK_OK; i++) {
        status = read_scouts(&record->variants[i], &probes, error);
    }
    status = status == SSK_OK ? run_probes(session, &probes, error) : status;
    for (size_t i = 0; i < probes.count; i++) {
        free(probes.items[i].runs);
    }
    free(probes.items);
    SSK_TRY(status);
    *unfinished = false;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        end = record_point_end(record, first);
        *unfinished |= assign_warmups(session, &record->variants[first], record->variants + end);
    }
    return SSK_OK;
}
