/* How long a variant's queues need to forget that they began empty.
 *
 * That is four times B, the mean busy period of its slowest queue (see ssk_figures). Its first
 * runs, the scouts, have no warm-up. If they show a B under 1 % of the duration they stand, and
 * nothing was spent. Else B is measured on runs that are at least 16 B long: on the scouts if they
 * are, and else on probes, which grow until they are or until their budget is spent. Every decision
 * rests on finished runs alone, so threads change none, and a store that holds them repeats it. */
#include "runs/runs.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <stdlib.h>
#include <string.h>

/* In busy periods: the warm-up, and the length of a run that can measure them. */
#define WARMUP_PERIODS 4
#define MEASURING_PERIODS 16
/* A probe aims higher, as a longer run meets longer periods. Where the budget ends, less will do.
 */
#define AIMED_PERIODS 20
#define FEWEST_PERIODS 8
/* A lookout is one probe, which goes ahead of the others where the queues have been busy all along.
 * It has this share of the longest length that the budget allows them. */
#define LOOKOUT_LENGTH 0.25
/* Whatever three other probes show, the B of all four is at least this share of one's. */
#define LEAST_POOLED_SHARE (2.0 / 3)
/* Of all a variant's probes together, unless its own runs send more. */
#define PROBE_FRAMES 1e6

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

bool probes_outlast_busy_periods(const campaign_variant *variant)
{
    double sum_s = 0;
    for (size_t run = 0; run < variant->replications; run++) {
        sum_s += fmax(variant->runs[run].figures.busy_period_s, 0);
    }
    return MEASURING_PERIODS * sum_s / (double)variant->replications <=
           ssk_ns_to_seconds(variant->timing.duration_ns);
}

/* Some runs of one length. None are wanted if that is 0. */
typedef struct probe_plan {
    size_t runs;
    double length_s;
} probe_plan;

/* The variant's next probes, or none once it has what it needs or can get no further. */
static probe_plan weigh(campaign_variant *variant, evidence last)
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
        const bool looks_out = periods < 2 && next_s > LOOKOUT_LENGTH * longest_s;
        timing->planned_s = next_s;
        timing->hopeless_period_s = longest_s / FEWEST_PERIODS / LEAST_POOLED_SHARE;
        return looks_out ? (probe_plan){1, LOOKOUT_LENGTH * longest_s}
                         : (probe_plan){PROBES, next_s};
    }
    const int64_t warmup_ns = rounded_ns(WARMUP_PERIODS * last.busy_period_s);
    variant->steady = periods >= FEWEST_PERIODS &&
                      ssk_ns_to_seconds(warmup_ns + timing->duration_ns) < SSK_MAX_DURATION_S;
    timing->needed_ns = variant->steady ? warmup_ns : 0;
    return (probe_plan){0};
}

/* A lookout gives up for the others if they could not outgrow its B. Else they go on as planned, as
 * far as the rest of the budget allows. */
static probe_plan weigh_lookout(campaign_variant *variant, evidence seen)
{
    const run_timing *timing = &variant->timing;
    const double longest_s = timing->probe_frames / PROBES * seen.length_s / fmax(seen.frames, 1);
    variant->steady = seen.busy_period_s <= timing->hopeless_period_s && longest_s > 0;
    return (probe_plan){PROBES, variant->steady ? fmin(timing->planned_s, longest_s) : 0};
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

/* Each is a variant of its own. */
typedef struct probe_list {
    campaign_variant *items;
    size_t count;
    size_t capacity;
} probe_list;

static void follow_plan(campaign_variant *probe, probe_plan plan)
{
    probe->replications = plan.runs;
    probe->timing.duration_ns = SSK_MAX(ssk_seconds_to_ns(plan.length_s), 1);
    variant_start_anew(probe);
}

static ssk_status read_scouts(campaign_variant *variant, probe_list *probes, ssk_error *error)
{
    run_timing *timing = &variant->timing;
    bool is_called_for = false;
    for (size_t i = 0; i < timing->scouts; i++) {
        is_called_for |= scout_calls_for_warmup(variant, &variant->runs[i]);
    }
    if (!is_called_for) {
        return SSK_OK;
    }
    const evidence scouted = evidence_of(variant, timing->scouts);
    timing->probe_frames =
        fmax(PROBE_FRAMES, (double)variant->replications * scouted.frames / scouted.runs);
    const probe_plan plan = weigh(variant, scouted);
    if (plan.length_s > 0) {
        SSK_TRY(SSK_RESERVE(probes->items, probes->capacity, probes->count + 1, error));
        campaign_variant *probe = &probes->items[probes->count++];
        *probe = (campaign_variant){.point = variant->point,
                                    .overrides = variant->overrides,
                                    .override_count = variant->override_count,
                                    .timing = {.is_probe = true,
                                               .probed = variant,
                                               .needs_ns3 = timing->needs_ns3,
                                               .draws_all_noise = timing->draws_all_noise}};
        memcpy(probe->timing.plain_key, timing->plain_key, sizeof timing->plain_key);
        choose_streams(variant, probe->timing.probe_replications);
        follow_plan(probe, plan);
    }
    return SSK_OK;
}

static ssk_status run_probes(ssk_campaign *campaign, probe_list *probes, ssk_error *error)
{
    while (probes->count > 0) {
        SSK_TRY(round_run(campaign, probes->items, probes->count, error));
        size_t kept = 0;
        for (size_t i = 0; i < probes->count; i++) {
            campaign_variant *probe = &probes->items[i];
            const evidence found = evidence_of(probe, probe->replications);
            probe->timing.probed->timing.probe_frames -= found.frames;
            const probe_plan plan =
                (probe->replications == 1 ? weigh_lookout : weigh)(probe->timing.probed, found);
            if (plan.length_s > 0) {
                follow_plan(probe, plan);
                probes->items[kept++] = *probe;
            } else {
                free(probe->runs);
            }
        }
        probes->count = kept;
    }
    return SSK_OK;
}

ssk_status probes_measure(ssk_campaign *campaign, ssk_error *error)
{
    campaign_record *record = &campaign->record;
    probe_list probes = {0};
    ssk_status status = SSK_OK;
    for (size_t i = 0; i < record->count && status == SSK_OK; i++) {
        status = read_scouts(&record->variants[i], &probes, error);
    }
    status = status == SSK_OK ? run_probes(campaign, &probes, error) : status;
    for (size_t i = 0; i < probes.count; i++) {
        free(probes.items[i].runs);
    }
    free(probes.items);
    return status;
}
