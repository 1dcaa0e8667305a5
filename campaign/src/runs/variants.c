/* The variants of a campaign: how a study adds them, and how they get their runs. */
#include "runs/runs.h"

#include "store/json.h"

#include <ssk/core/array.h>
#include <ssk/models/plan_queries.h>
#include <ssk/phy/pulse.h>

#include <string.h>

/* Fewer give too rough a variance to judge a precision by. */
#define MIN_RUNS_FOR_PRECISION 5

void variants_add_axis(ssk_campaign *campaign, const char *name)
{
    campaign->record.units[campaign->record.axis_count] = "";
    campaign->record.axes[campaign->record.axis_count++] = name;
}

ssk_status variants_add(ssk_campaign *campaign, size_t point, variant_role role,
                        const ssk_override *overrides, size_t count, const char *label,
                        ssk_error *error)
{
    campaign_record *record = &campaign->record;
    const char **labels = ssk_arena_take(&record->arena, record->axis_count, sizeof *labels);
    ssk_override *copy = ssk_arena_take(&record->arena, count, sizeof *copy);
    if (record->count == SSK_MAX_RUNS) {
        return SSK_FAIL(error, SSK_INVALID, "the campaign has more than the limit of %d runs",
                        SSK_MAX_RUNS);
    }
    SSK_TRY(labels && copy
                ? SSK_RESERVE(record->variants, record->capacity, record->count + 1, error)
                : SSK_FAIL_MEMORY(error));
    for (size_t i = 0; i < count; i++) {
        copy[i] = overrides[i];
    }
    for (size_t i = 0; i < record->axis_count; i++) {
        labels[i] = i < record->point_axes ? ssk_study_value(campaign->study, point, i)
                                           : copy[i - record->point_axes].value;
    }
    if (label) {
        labels[record->point_axes] = label;
    }
    size_t at = record->count++;
    for (; at > 0 && record->variants[at - 1].point > point; at--) {
        record->variants[at] = record->variants[at - 1];
    }
    record->variants[at] = (campaign_variant){
        .point = point, .role = role, .labels = labels, .overrides = copy, .override_count = count};
    return SSK_OK;
}

/* The last set of pulses, which neighbouring variants mostly share, and its bandwidth in symbol
 * rates. */
typedef struct bandwidth_cache {
    ssk_pulse family;
    size_t pulses;
    double width;
} bandwidth_cache;

/* Of the widest radio. */
static ssk_status find_bandwidth(const ssk_network *network, bandwidth_cache *known,
                                 double *bandwidth_hz, ssk_error *error)
{
    *bandwidth_hz = 0;
    for (const ssk_radio_config *radio = network->radios;
         radio < network->radios + network->radio_count; radio++) {
        for (size_t mode = 0; mode < ssk_radio_format_count(radio); mode++) {
            const ssk_format *format = ssk_radio_format_at(radio, mode);
            const size_t pulses = ssk_format_layout(format, 1).pulses;
            if (known->pulses != pulses || known->family != format->pulse) {
                SSK_TRY(ssk_format_bandwidth(format, &known->width, error));
                known->family = format->pulse;
                known->pulses = pulses;
            }
            *bandwidth_hz = SSK_MAX(*bandwidth_hz, known->width * radio->symbol_rate_hz);
        }
    }
    return SSK_OK;
}

/* What the variant needs to know of its scenario: its keys in the store, and how often to run. */
static void describe(const ssk_campaign *campaign, const ssk_scenario *scenario,
                     campaign_variant *variant)
{
    ssk_digest digest = ssk_scenario_digest(scenario);
    ssk_digest_add(&digest, &campaign->programs, sizeof campaign->programs);
    ssk_digest_text(&digest, variant->key);
    topology_key(&scenario->network, variant->topology);
    variant->precision = scenario->precision;
    variant->max_replications = scenario->max_replications;
    variant->replications = variant->asked_replications = scenario->replications;
    if (scenario->precision > 0) {
        variant->min_replications = MIN_RUNS_FOR_PRECISION;
        variant->replications = SSK_MIN(SSK_MAX(variant->replications, variant->min_replications),
                                        variant->max_replications);
    }
    variant->writes_traces =
        scenario->trace_frames || scenario->ns3.pcap || scenario->ns3.flow_monitor;
    warmup_describe(scenario, variant);
}

/* Whether the engine can honour the scenario. Its refusal starts with the key at fault. */
static ssk_status ask_engine(ssk_campaign *campaign, const campaign_variant *variant,
                             const ssk_scenario *scenario, ssk_messages *faults, ssk_error *error)
{
    ssk_request request = campaign->request;
    request.job = (ssk_job){.scenario = scenario, .output_prefix = ""};
    request.point = variant->point;
    request.of_point = (ssk_overrides){variant->overrides, variant->override_count};
    request.check_only = true;
    ssk_results none = {0};
    const ssk_status status = engine_serve(campaign->servers, &request, &none, &(double){0}, error);
    char *colon = status == SSK_INVALID ? strstr(error->message, ": ") : NULL;
    if (colon && strchr(error->message, ' ') == colon + 1) {
        *colon = '\0';
        ssk_scenario_remark(scenario, faults, error->message, "%s", colon + 2);
    } else if (status != SSK_OK) {
        ssk_messages_add(faults, "%s: %s", campaign->config.path, error->message);
    }
    return status;
}

static bool report_route_search(void *watcher, double done)
{
    return watcher_progress(watcher, NAN, done);
}

static ssk_status review_variant(ssk_campaign *campaign, campaign_variant *variant,
                                 bandwidth_cache *known, ssk_messages *faults, ssk_error *error)
{
    ssk_scenario *scenario = NULL;
    ssk_status status = ssk_study_scenario(campaign->study, variant->point, variant->overrides,
                                           variant->override_count, &scenario, error);
    if (status != SSK_OK) {
        ssk_messages_add(faults, "%s", error->message);
        return status;
    }
    status = ssk_scenario_review(scenario, campaign->record.type != SSK_CAMPAIGN_COMPARE,
                                 &(ssk_progress){report_route_search, &campaign->config.watcher},
                                 faults, &campaign->warnings);
    /* What a command changes in a point is nothing that an engine refuses. */
    if (status == SSK_OK &&
        (variant == campaign->record.variants || variant[-1].point != variant->point)) {
        status = ask_engine(campaign, variant, scenario, faults, error);
    }
    if (status == SSK_OK && variant->role == VARIANT_ROW) {
        status = settings_note(&campaign->settings, scenario, error);
    }
    if (status == SSK_OK) {
        describe(campaign, scenario, variant);
        variant->redraws_layout = ssk_network_redraws_layout(&scenario->network);
        campaign->record.has_modes |= ssk_network_has_modes(&scenario->network);
        campaign->record.title =
            campaign->record.title ? campaign->record.title
                                   : ssk_arena_print(&campaign->record.arena, "%s", scenario->name);
        status = campaign->record.title
                     ? find_bandwidth(&scenario->network, known, &variant->bandwidth_hz, error)
                     : SSK_FAIL_MEMORY(error);
    }
    ssk_scenario_destroy(scenario);
    return status;
}

static void say_all(const ssk_watcher *watcher, const char *prefix, const ssk_messages *messages,
                    size_t first)
{
    for (size_t i = first; i < messages->count; i++) {
        watcher_say(watcher, "%s: %s", prefix, messages->lines[i]);
    }
}

ssk_status variants_review(ssk_campaign *campaign, ssk_error *error)
{
    const ssk_watcher *watcher = &campaign->config.watcher;
    campaign_record *record = &campaign->record;
    ssk_messages *faults = &campaign->findings.faults;
    bandwidth_cache known = {0};
    ssk_status status = SSK_OK;
    const size_t warned = campaign->warnings.count;
    const bool first = !record->title;
    watcher_stage(watcher, "checking");
    /* It goes on after bad input, to list the faults of all points at once. */
    for (size_t i = 0;
         i < record->count && !faults->more && (status == SSK_OK || status == SSK_INVALID); i++) {
        campaign_variant *variant = &record->variants[i];
        const bool reviewed = *variant->key;
        const ssk_status result =
            reviewed ? SSK_OK : review_variant(campaign, variant, &known, faults, error);
        status = result == SSK_OK ? status : result;
        if (!watcher_progress(watcher, (double)(i + 1) / (double)record->count, NAN)) {
            status = SSK_FAIL(error, SSK_INTERRUPTED, "interrupted");
        }
    }
    watcher_stage(watcher, NULL);
    if (status == SSK_NO_MEMORY || faults->out_of_memory) {
        ssk_messages_free(faults);
        return SSK_FAIL_MEMORY(error);
    }
    if (status != SSK_OK) {
        return faults->count ? SSK_FAIL(error, status, "%s", faults->lines[0]) : status;
    }
    const ssk_messages *notes = ssk_study_notes(campaign->study);
    say_all(watcher, "note", notes, first ? 0 : notes->count);
    if (first && notes->more) {
        watcher_say(watcher, "note: and more");
    }
    say_all(watcher, "warning", &campaign->warnings, warned);
    return SSK_OK;
}
