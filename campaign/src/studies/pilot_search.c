/* The search for pilots. It tries a coarse grid, and closes in on the best number of pilots and on
 * the least that is good enough. Then it adds replications until that choice is clear. */
#include "studies/pilot_choice.h"
#include "studies/studies.h"

#include <ssk/core/array.h>
#include <ssk/models/radio_queries.h>

#include <string.h>

#define MAX_PILOTS 1024
/* The search resolves the number of pilots to one, or to one part in so many. */
#define RESOLUTION 8
/* The default budget, in multiples of the scenario's replications. */
#define BUDGET_FACTOR 8

/* Whether they differ in their pilots at most. */
static bool alike(const campaign_variant *a, const campaign_variant *b)
{
    bool same = a->point == b->point;
    for (size_t i = 1; same && i < a->override_count; i++) {
        same = strcmp(a->overrides[i].value, b->overrides[i].value) == 0;
    }
    return same;
}

/* Adds the settings of `model` with other pilots, and then moves it to its place among its like. */
static ssk_status add_candidate(ssk_campaign *campaign, campaign_variant model, size_t pilots,
                                ssk_error *error)
{
    campaign_record *record = &campaign->record;
    ssk_override changes[PILOT_DIMENSIONS];
    memcpy(changes, model.overrides, model.override_count * sizeof *changes);
    changes->value = ssk_arena_print(&record->arena, "%zu", pilots);
    SSK_TRY(changes->value ? variants_add(campaign, model.point, VARIANT_ROW, changes,
                                          model.override_count, NULL, error)
                           : SSK_FAIL_MEMORY(error));
    size_t at = record->count - 1;
    while (record->variants[at].point != model.point) {
        at--;
    }
    const campaign_variant added = record->variants[at];
    for (; !alike(&record->variants[at - 1], &added) ||
           pilots_of(record, &record->variants[at - 1]) > pilots;
         at--) {
        record->variants[at] = record->variants[at - 1];
    }
    record->variants[at] = added;
    return SSK_OK;
}

/* The number of pilots to try halfway to a candidate's neighbour below, or above; or 0. Beyond the
 * last candidate it is twice as many. */
static size_t pilots_beside(const campaign_record *record, const campaign_variant *candidate,
                            bool above)
{
    const size_t pilots = pilots_of(record, candidate);
    size_t neighbour = above ? SSK_MIN(3 * pilots, 2 * MAX_PILOTS - pilots) : pilots;
    if (above && candidate + 1 < record->variants + record->count &&
        alike(candidate + 1, candidate)) {
        neighbour = pilots_of(record, candidate + 1);
    } else if (!above && candidate > record->variants && alike(candidate - 1, candidate)) {
        neighbour = pilots_of(record, candidate - 1);
    }
    const size_t fewer = SSK_MIN(pilots, neighbour);
    const size_t gap = SSK_MAX(pilots, neighbour) - fewer;
    return gap > SSK_MAX(fewer / RESOLUTION, 1) ? fewer + gap / 2 : 0;
}

/* Halves the gaps on both sides of the point's best, and the one below its recommended candidate.
 */
static ssk_status refine_point(ssk_campaign *campaign, size_t first, ssk_error *error)
{
    const campaign_record *record = &campaign->record;
    const pilot_choice choice = pilot_choice_of(record, first);
    const bool shares_gap =
        choice.recommended == choice.best || choice.recommended == choice.best + 1;
    const campaign_variant models[] = {*choice.best, *choice.best, *choice.recommended};
    const size_t pilots[] = {pilots_beside(record, choice.best, false),
                             pilots_beside(record, choice.best, true),
                             shares_gap ? 0 : pilots_beside(record, choice.recommended, false)};
    for (size_t i = 0; i < SSK_COUNT(pilots); i++) {
        SSK_TRY(pilots[i] > 0 ? add_candidate(campaign, models[i], pilots[i], error) : SSK_OK);
    }
    return SSK_OK;
}

/* A point's candidates keep the same number of replications, so that they stay paired, and their
 * rows can be compared. Only one that clearly loses, and whose runs need a long warm-up of their
 * own, gets no more. One run has no interval to be in doubt about. */
static bool add_replications(ssk_campaign *campaign, size_t first)
{
    campaign_record *record = &campaign->record;
    const pilot_choice choice = pilot_choice_of(record, first);
    const size_t replications = choice.best->replications;
    const size_t budget = campaign->config.budget ? campaign->config.budget
                                                  : BUDGET_FACTOR * choice.best->asked_replications;
    if (replications >= budget || choice_is_settled(&choice)) {
        return false;
    }
    for (campaign_variant *candidate = &record->variants[first]; candidate < choice.end;
         candidate++) {
        const run_timing *timing = &candidate->timing;
        candidate->is_out |=
            timing->warmup_ns > timing->common_ns + timing->duration_ns &&
            estimate_low(loss_in(record->objective, candidate, choice.best)) > choice.margin;
    }
    for (campaign_variant *candidate = &record->variants[first]; candidate < choice.end;
         candidate++) {
        if (!candidate->is_out) {
            candidate->replications = SSK_MIN(2 * replications, SSK_MIN(budget, SSK_MAX_RUNS));
        }
    }
    return true;
}

/* Gives each point new candidates, or once it has enough of those, more replications. */
static ssk_status extend(ssk_campaign *campaign, bool *extended, ssk_error *error)
{
    const campaign_record *record = &campaign->record;
    *extended = false;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const size_t before = record->count;
        if (campaign->config.pilots.count == 0) {
            SSK_TRY(refine_point(campaign, first, error));
        }
        *extended |= record->count > before || add_replications(campaign, first);
    }
    return SSK_OK;
}

/* The links choose among up to twice the best common Np, and at least 16. Where every frame takes a
 * slot, more pilots than the common ones would lengthen the slots of all. */
static ssk_status add_per_link(ssk_campaign *campaign, const campaign_variant *best,
                               ssk_error *error)
{
    const size_t axes = best->override_count;
    ssk_scenario *scenario = NULL;
    SSK_TRY(
        ssk_study_scenario(campaign->study, best->point, best->overrides, axes, &scenario, error));
    const ssk_mac_config mac = scenario->network.mac;
    ssk_scenario_destroy(scenario);
    const ssk_mac_properties protocol = ssk_mac_properties_of(&mac);
    const bool slotted = protocol.slotted || (mac.slot_ns > 0 && !protocol.senses);
    const size_t common = SSK_MAX(pilots_of(&campaign->record, best), 1);
    const size_t most = slotted ? common : SSK_MAX(2 * common, 16);
    ssk_override changes[PILOT_DIMENSIONS + 1];
    memcpy(changes, best->overrides, axes * sizeof *changes);
    changes[axes] = (ssk_override){
        "pilots_per_link",
        ssk_arena_print(&campaign->record.arena, "%zu", SSK_MIN(most, MAX_PILOTS)), "--per-link"};
    SSK_TRY(changes[axes].value ? SSK_OK : SSK_FAIL_MEMORY(error));
    return variants_add(campaign, best->point, VARIANT_PER_LINK, changes, axes + 1, "per-link",
                        error);
}

/* The best candidate again with an ideal estimate, and with no pilots at all. These split its loss
 * into that to estimation error and that to airtime. */
static ssk_status add_baselines(ssk_campaign *campaign, ssk_error *error)
{
    const campaign_record *record = &campaign->record;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const campaign_variant best = *pilot_choice_of(record, first).best;
        const size_t axes = best.override_count;
        if (campaign->config.per_link) {
            SSK_TRY(add_per_link(campaign, &best, error));
        }
        ssk_override changes[PILOT_DIMENSIONS + 1];
        memcpy(changes, best.overrides, axes * sizeof *changes);
        changes[axes] = (ssk_override){"*.radio.ideal_estimate", "true", "pilots"};
        SSK_TRY(variants_add(campaign, best.point, VARIANT_IDEAL, changes, axes + 1, NULL, error));
        changes->value = "perfect";
        SSK_TRY(variants_add(campaign, best.point, VARIANT_PERFECT, changes, axes, NULL, error));
    }
    return SSK_OK;
}

ssk_status pilots_search(ssk_campaign *campaign, ssk_error *error)
{
    campaign_record *record = &campaign->record;
    for (bool extended = true; extended;) {
        SSK_TRY(replications_run(campaign, error));
        SSK_TRY(extend(campaign, &extended, error));
    }
    /* The candidates are settled, and more runs might unseat the best. */
    campaign->settled = true;
    record->candidates_have_modes = record->has_modes;
    SSK_TRY(add_baselines(campaign, error));
    return replications_run(campaign, error);
}
