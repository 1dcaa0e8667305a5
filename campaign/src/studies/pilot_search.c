/* The command pilots. It tries a coarse grid, and closes in on the best number of pilots and on
 * the least that is good enough. Then it adds replications until that choice is clear. */
#include "studies/findings.h"
#include "studies/pilot_choice.h"
#include "studies/pilot_grid.h"

#include <ssk/core/array.h>

#include <string.h>

#define MAX_PILOTS 1024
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
static ssk_status add_candidate(pilot_search *search, campaign_variant model, size_t pilots,
                                ssk_error *error)
{
    campaign_record *record = &search->session.record;
    ssk_override changes[DIMENSIONS];
    memcpy(changes, model.overrides, search->axes * sizeof *changes);
    changes->value = ssk_arena_print(&record->arena, "%zu", pilots);
    SSK_TRY(changes->value ? session_add(&search->session, model.point, VARIANT_ROW, changes,
                                         search->axes, error)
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
    return SSK_MAX(pilots, neighbour) - SSK_MIN(pilots, neighbour) > 1 ? (pilots + neighbour) / 2
                                                                       : 0;
}

/* Halves the gaps on both sides of the point's best, and the one below its recommended candidate.
 */
static ssk_status refine_point(pilot_search *search, size_t first, ssk_error *error)
{
    const campaign_record *record = &search->session.record;
    const pilot_choice choice = pilot_choice_of(record, first);
    const bool shares_gap =
        choice.recommended == choice.best || choice.recommended == choice.best + 1;
    const campaign_variant models[] = {*choice.best, *choice.best, *choice.recommended};
    const size_t pilots[] = {pilots_beside(record, choice.best, false),
                             pilots_beside(record, choice.best, true),
                             shares_gap ? 0 : pilots_beside(record, choice.recommended, false)};
    for (size_t i = 0; i < SSK_COUNT(pilots); i++) {
        SSK_TRY(pilots[i] > 0 ? add_candidate(search, models[i], pilots[i], error) : SSK_OK);
    }
    return SSK_OK;
}

/* A point's candidates keep the same number of replications, so that they stay paired, and their
 * rows can be compared. Only one that clearly loses, and whose runs need a long warm-up of their
 * own, gets no more. One run has no interval to be in doubt about. */
static bool add_replications(pilot_search *search, size_t first)
{
    campaign_record *record = &search->session.record;
    const pilot_choice choice = pilot_choice_of(record, first);
    const size_t replications = choice.best->replications;
    const size_t budget =
        search->budget ? search->budget : BUDGET_FACTOR * choice.best->asked_replications;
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
static ssk_status extend(pilot_search *search, bool *extended, ssk_error *error)
{
    const campaign_record *record = &search->session.record;
    *extended = false;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const size_t before = record->count;
        if (!argument_text(search->session.call, "pilots")) {
            SSK_TRY(refine_point(search, first, error));
        }
        *extended |= record->count > before || add_replications(search, first);
    }
    return SSK_OK;
}

/* The links choose among up to twice the best common Np, and at least 16. Where every frame takes a
 * slot, more pilots than the common ones would lengthen the slots of all. */
static ssk_status add_per_link(pilot_search *search, const campaign_variant *best, ssk_error *error)
{
    campaign_session *session = &search->session;
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(session->study, best->point, best->overrides, search->axes,
                               &scenario, error));
    const ssk_mac_config mac = scenario->network.mac;
    ssk_scenario_destroy(scenario);
    const ssk_mac_properties protocol = ssk_mac_properties_of(&mac);
    const bool slotted = protocol.slotted || (mac.slot_ns > 0 && !protocol.senses);
    const size_t common = SSK_MAX(pilots_of(&session->record, best), 1);
    const size_t most = slotted ? common : SSK_MAX(2 * common, 16);
    ssk_override changes[DIMENSIONS + 1];
    memcpy(changes, best->overrides, search->axes * sizeof *changes);
    changes[search->axes] = (ssk_override){
        "pilots_per_link",
        ssk_arena_print(&session->record.arena, "%zu", SSK_MIN(most, MAX_PILOTS)), "--per-link"};
    SSK_TRY(changes[search->axes].value ? SSK_OK : SSK_FAIL_MEMORY(error));
    SSK_TRY(session_add(session, best->point, VARIANT_PER_LINK, changes, search->axes + 1, error));
    campaign_variant *added = session->record.variants + session->record.count - 1;
    while (added->point != best->point) {
        added--;
    }
    added->labels[session->record.point_axes] = "per-link";
    return SSK_OK;
}

/* The best candidate again with an ideal estimate, and with no pilots at all. These split its loss
 * into that to estimation error and that to airtime. */
static ssk_status add_baselines(pilot_search *search, ssk_error *error)
{
    const campaign_record *record = &search->session.record;
    for (size_t first = 0; first < record->count; first = record_point_end(record, first)) {
        const campaign_variant best = *pilot_choice_of(record, first).best;
        if (argument_text(search->session.call, "per-link")) {
            SSK_TRY(add_per_link(search, &best, error));
        }
        ssk_override changes[DIMENSIONS + 1];
        memcpy(changes, best.overrides, search->axes * sizeof *changes);
        changes[search->axes] = (ssk_override){"*.radio.ideal_estimate", "true", ORIGIN};
        SSK_TRY(session_add(&search->session, best.point, VARIANT_IDEAL, changes, search->axes + 1,
                            error));
        changes->value = "perfect";
        SSK_TRY(session_add(&search->session, best.point, VARIANT_PERFECT, changes, search->axes,
                            error));
    }
    return SSK_OK;
}

static ssk_status run_search(pilot_search *search, ssk_error *error)
{
    campaign_record *record = &search->session.record;
    for (bool extended = true; extended;) {
        SSK_TRY(session_run(&search->session, error));
        SSK_TRY(extend(search, &extended, error));
    }
    /* The candidates are settled, and more runs might unseat the best. */
    search->session.settled = true;
    record->candidates_have_modes = record->has_modes;
    SSK_TRY(add_baselines(search, error));
    SSK_TRY(session_run(&search->session, error));
    return publish_session(&search->session, error);
}

static ssk_status run(invocation *call, ssk_error *error)
{
    pilot_search search = {0};
    ssk_status status = pilot_search_open(call, &search, error);
    status = status == SSK_OK ? run_search(&search, error) : status;
    session_close(&search.session);
    return status;
}

const cli_command pilots_command = {
    .name = "pilots",
    .operand = "FILE",
    .summary = "Find the pilot settings that serve the whole network best",
    .notes = "Each candidate holds for every node and mode. `recommended` marks the one with the "
             "least pilot airtime among those within the tolerance of the best. `tied` marks those "
             "that cannot be told from the "
             "best, and `loss` is the share "
             "lost against perfect knowledge. A scenario that does not give `replications` is run "
             "10 times. They are doubled, up to the budget, while the recommendation is in doubt. "
             "The files are those of `ssksim run`.",
    .examples = "ssksim pilots star.yaml\n"
                "ssksim pilots star.yaml --objective energy --max-pilot-ratio 4\n",
    .options = {scenario_options, pilot_options, fidelity_options, output_options,
                simulation_options, format_options},
    .run = run,
    .distributed = true,
};
