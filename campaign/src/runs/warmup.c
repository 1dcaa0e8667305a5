/* `warmup: auto`: which variants get a warm-up. probes.h finds its length. */
#include "runs/runs.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>
#include <ssk/models/ledger.h>

#include <dirent.h>
#include <string.h>
#include <unistd.h>

/* Where links differ between runs, one run does not speak for the others. */
#define MOST_SCOUTS 16
/* The factor by which one candidate's warm-up may lengthen the runs of a typical other. */
#define MOST_SHARED_COST 3

static bool moves(const ssk_node *node)
{
    const ssk_mobility *mobility = node->mobility;
    return mobility && (mobility->model != SSK_MOBILITY_STATIC || mobility->absence_count > 0 ||
                        mobility->present_from_s > 0 || mobility->present_until_s > 0);
}

/* A node that no packet can be sent from, through or to changes nothing by moving. */
static bool used_node_moves(const ssk_scenario *scenario)
{
    const ssk_network *network = &scenario->network;
    bool uses_all =
        network->routing != SSK_ROUTING_DIRECT || scenario->ns3.routing != SSK_NS3_STATIC;
    bool any = false;
    for (const ssk_flow *flow = network->flows; flow < network->flows + network->flow_count;
         flow++) {
        uses_all |= flow->to == SSK_EVERYONE;
        any |= moves(&network->nodes[flow->from]) ||
               (flow->to != SSK_EVERYONE && moves(&network->nodes[flow->to]));
        for (size_t i = 0; i < flow->via_count; i++) {
            any |= moves(&network->nodes[flow->via[i]]);
        }
    }
    for (size_t i = 0; uses_all && i < network->node_count; i++) {
        any |= moves(&network->nodes[i]);
    }
    return any;
}

/* A warm-up would shift such events, or use them up. A TCP connection has a start of its own. */
static bool has_timeline(const ssk_scenario *scenario)
{
    const ssk_network *network = &scenario->network;
    bool any = scenario->ns3.transport == SSK_NS3_TCP || used_node_moves(scenario);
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
                           .forgoes_warmup = scenario->auto_warmup && !variant->has_auto_warmup,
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

void warmup_judge_timelines(campaign_record *record)
{
    for (campaign_variant *variant = record->variants; variant < record->variants + record->count;
         variant++) {
        if (variant->timing.forgoes_warmup && variant->replications > 0) {
            variant->steady = probes_outlast_busy_periods(variant);
        }
    }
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
static int64_t common_warmup_ns(ssk_campaign_type type, const campaign_variant *first,
                                const campaign_variant *end)
{
    int64_t longest_ns = 0;
    for (const campaign_variant *variant = first; variant < end; variant++) {
        if (variant->timing.is_decided) {
            return variant->timing.common_ns;
        }
        if (variant->timing.needed_ns > longest_ns &&
            !(type == SSK_CAMPAIGN_PILOTS && is_out_of_line(variant, first, end))) {
            longest_ns = variant->timing.needed_ns;
        }
    }
    return longest_ns;
}

/* Only a search names its traces by the key. The others are written over. */
static void withdraw_traces(const ssk_campaign *campaign, const campaign_variant *variant)
{
    DIR *folder = campaign->record.type == SSK_CAMPAIGN_PILOTS && variant->writes_traces
                      ? opendir(campaign->trace_folder)
                      : NULL;
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));) {
        if (strncmp(entry->d_name, variant->key, strlen(variant->key)) == 0) {
            unlinkat(dirfd(folder), entry->d_name, 0);
        }
    }
    if (folder) {
        closedir(folder);
    }
}

/* Returns whether runs are now missing. */
static bool assign_warmups(ssk_campaign *campaign, campaign_variant *first,
                           const campaign_variant *end)
{
    const int64_t common_ns = common_warmup_ns(campaign->record.type, first, end);
    bool unfinished = false;
    for (campaign_variant *variant = first; variant < end; variant++) {
        run_timing *timing = &variant->timing;
        const int64_t warmup_ns = SSK_MAX(common_ns, timing->needed_ns);
        unfinished |= timing->is_deferred || warmup_ns != timing->warmup_ns;
        if (warmup_ns != timing->warmup_ns) {
            withdraw_traces(campaign, variant);
            timing->warmup_ns = warmup_ns;
            variant->warmup_s = ssk_ns_to_seconds(warmup_ns);
            variant_start_anew(variant);
        }
        timing->common_ns = common_ns;
        timing->is_decided = true;
        timing->is_deferred = false;
        timing->scouts = 0;
    }
    return unfinished;
}

ssk_status warmup_settle(ssk_campaign *campaign, bool *unfinished, ssk_error *error)
{
    campaign_record *record = &campaign->record;
    SSK_TRY(probes_measure(campaign, error));
    *unfinished = false;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        end = record_point_end(record, first);
        *unfinished |= assign_warmups(campaign, &record->variants[first], record->variants + end);
    }
    return SSK_OK;
}
