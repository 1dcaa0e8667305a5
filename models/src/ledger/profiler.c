#include "ledger/profiler.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/plan_queries.h>

#include <stdlib.h>

void ssk_profiler_init(ssk_profiler *profiler, const ssk_plan *plan)
{
    const ssk_network *network = ssk_plan_network(plan);
    *profiler = (ssk_profiler){
        .plan = plan,
        .profile = {.duration_ns = network->duration_ns, .warmup_ns = network->warmup_ns},
        .periods_per_ns = SSK_PROFILE_PERIODS / (double)network->duration_ns,
        .restart_ns = network->warmup_ns + (network->duration_ns - network->warmup_ns) / 2};
}

static double pilot_airtime_s(const ssk_frame *frame, const ssk_layout *layout)
{
    return ssk_ns_to_seconds(frame->airtime_ns) * (double)layout->pilots / (double)layout->symbols;
}

/* The listener hears what it could lock on to, and what disturbs it more than the noise does. */
static bool concerns_listener(const ssk_profiler *profiler, size_t from, size_t to, int64_t time_ns)
{
    const ssk_network *network = ssk_plan_network(profiler->plan);
    const size_t listener = profiler->profile.listener;
    const double lock_snr_db = network->radios[network->nodes[listener].radio].lock_snr_db;
    const double audible_lin = ssk_db_to_lin(fmin(lock_snr_db, 0));
    return from == listener || to == listener ||
           ssk_plan_snr_lin(profiler->plan, from, listener, time_ns) >= audible_lin;
}

static uint32_t clipped(size_t count)
{
    return (uint32_t)SSK_MIN(count, UINT32_MAX);
}

static void list_frame(ssk_profiler *profiler, size_t node, const ssk_frame *frame,
                       const ssk_layout *layout)
{
    ssk_run_profile *profile = &profiler->profile;
    const size_t to = ssk_plan_node(profiler->plan, frame->to);
    const bool has_addressee = to < ssk_plan_network(profiler->plan)->node_count;
    if (profile->frame_count == 0) {
        profile->listener = (uint32_t)(has_addressee ? to : node);
    }
    if (concerns_listener(profiler, node, to, frame->sent_ns)) {
        profile->frames[profile->frame_count++] =
            (ssk_profile_frame){.sent_ns = frame->sent_ns,
                                .airtime_ns = frame->airtime_ns,
                                .from = (uint32_t)node,
                                .to = has_addressee ? (uint32_t)to : SSK_LINK_BROADCAST,
                                .symbols = clipped(layout->symbols),
                                .preamble = clipped(layout->preamble),
                                .block_pilots = clipped(layout->block_pilots),
                                .block_data = clipped(layout->block_data),
                                .is_ack = frame->ack,
                                .verdict = SSK_PROFILE_NO_VERDICT};
    }
}

void ssk_profiler_transmit(ssk_profiler *profiler, size_t node, const ssk_frame *frame,
                           const ssk_layout *layout)
{
    ssk_run_profile *profile = &profiler->profile;
    const double pilots_s = pilot_airtime_s(frame, layout);
    profile->airtime_s[SSK_AIRTIME_PILOTS] += pilots_s;
    profile->airtime_s[frame->ack ? SSK_AIRTIME_ACKS : SSK_AIRTIME_DATA] +=
        ssk_ns_to_seconds(frame->airtime_ns) - pilots_s;
    if (frame->sent_ns >= profiler->restart_ns && !frame->ack) {
        profiler->restart_ns = SSK_NEVER_NS;
        profile->frame_count = 0;
    }
    if (profile->frame_count < SSK_PROFILE_FRAMES) {
        list_frame(profiler, node, frame, layout);
    }
}

void ssk_profiler_lose(ssk_profiler *profiler, const ssk_frame *frame, const ssk_layout *layout)
{
    const double data_s = ssk_ns_to_seconds(frame->airtime_ns) - pilot_airtime_s(frame, layout);
    profiler->profile.airtime_s[SSK_AIRTIME_DATA] -= data_s;
    profiler->profile.airtime_s[SSK_AIRTIME_LOST_DATA] += data_s;
}

void ssk_profiler_judge(ssk_profiler *profiler, size_t node, const ssk_frame *frame,
                        ssk_verdict verdict)
{
    ssk_run_profile *profile = &profiler->profile;
    if (profile->frame_count == 0 || frame->to == SSK_BROADCAST ||
        frame->sent_ns > profile->frames[profile->frame_count - 1].sent_ns) {
        return;
    }
    for (size_t i = profile->frame_count;
         i-- > 0 && profile->frames[i].sent_ns >= frame->sent_ns;) {
        ssk_profile_frame *listed = &profile->frames[i];
        if (listed->sent_ns == frame->sent_ns && listed->from == node) {
            listed->verdict = (uint8_t)verdict;
            listed->overlapped = frame->overlapped;
        }
    }
}

ssk_status ssk_profiler_close(const ssk_profiler *profiler, const ssk_histogram *delays,
                              ssk_results *results, ssk_error *error)
{
    results->profile = malloc(sizeof *results->profile);
    if (!results->profile) {
        return SSK_FAIL_MEMORY(error);
    }
    *results->profile = profiler->profile;
    double counts[SSK_PROFILE_DELAY_BINS] = {0};
    for (size_t i = 0; i < delays->buckets.capacity; i++) {
        const ssk_map_entry *bucket = &delays->buckets.slots[i];
        if (bucket->value > 0) {
            const double delay_us = (double)ssk_histogram_bucket_middle(bucket->key) / 1e3;
            const double bin = SSK_PROFILE_BINS_PER_OCTAVE * log2(SSK_MAX(delay_us, 1));
            counts[(size_t)SSK_MIN(bin, SSK_PROFILE_DELAY_BINS - 1)] += (double)bucket->value;
        }
    }
    for (size_t i = 0; i < SSK_PROFILE_DELAY_BINS; i++) {
        results->profile->delays[i] = (float)counts[i];
    }
    return SSK_OK;
}
