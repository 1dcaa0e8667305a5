/* A campaign from start to end: its outputs are checked, it runs in rounds until every point has
 * the replications that it needs, and it is recorded in the store. */
#include "cli/console.h"
#include "output/gnuplot.h"
#include "output/manifest.h"
#include "runs/round.h"
#include "runs/warmup.h"
#include "study/result_folder.h"

#include <ssk/core/array.h>

#include <math.h>
#include <string.h>

/* How many runs the precision seems to need. A half-width falls as 1 / sqrt(n), so n runs with the
 * half-width w call for n (w / wanted)^2. That is a rough guess, so n is doubled at most. */
static size_t runs_wanted(const campaign_record *record, const campaign_variant *variant)
{
    if (variant_is_precise(record, variant)) {
        return variant->replications;
    }
    const estimate known = variant_estimate(variant, record->objective);
    const double excess = estimate_larger_side(known) / (variant->precision * fabs(known.value));
    const double factor = excess > 1 ? fmin(excess * excess, 2) : 2;
    const size_t wanted = (size_t)ceil((double)variant->replications * factor);
    return SSK_MAX(SSK_MIN(wanted, variant->max_replications), variant->replications);
}

/* Gives the variants of each point, but for those that are out, the same number of replications:
 * the most that any has, or with `for_precision` wants. Returns the total. */
static size_t settle_replications(campaign_record *record, bool for_precision)
{
    size_t total = 0;
    for (size_t first = 0, end = 0; first < record->count; first = end) {
        size_t most = 0;
        end = record_point_end(record, first);
        for (size_t i = first; i < end; i++) {
            const campaign_variant *variant = &record->variants[i];
            const size_t wanted =
                for_precision ? runs_wanted(record, variant) : variant->replications;
            most = SSK_MAX(most, wanted);
        }
        for (size_t i = first; i < end; i++) {
            campaign_variant *variant = &record->variants[i];
            variant->replications = variant->is_out ? variant->replications : most;
            total += variant->replications;
        }
    }
    return total;
}

static bool is_in_folder(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    while (length > 0 && folder[length - 1] == '/') {
        length--;
    }
    return file_name_of(path) == path + length + 1 && strncmp(path, folder, length) == 0;
}

/* All that could keep the results from being written is found here, before the first run. */
static ssk_status open_outputs(campaign_session *session, ssk_error *error)
{
    const char *plot = argument_text(session->call, "plot");
    if (plot) {
        SSK_TRY(record_check_plot(&session->record, error));
        SSK_TRY(gnuplot_check_name(plot, error));
    }
    SSK_TRY(store_check_folder(session->folder, error));
    SSK_TRY(result_folder_check(session->folder, session->study, session->record.has_modes, error));
    SSK_TRY(traces_check(session->folder, session->study, error));
    /* The folder comes last, so that bad input writes nothing; unless the plot needs it. */
    if (plot && is_in_folder(plot, session->folder)) {
        SSK_TRY(result_folder_make(session->folder, error));
    }
    SSK_TRY(plot ? gnuplot_check(plot, session->study, error) : SSK_OK);
    SSK_TRY(result_folder_make(session->folder, error));
    /* One of the plot's files may have the name of the folder that was just made. */
    SSK_TRY(plot ? gnuplot_check(plot, session->study, error) : SSK_OK);
    return store_open(session->folder, true, &session->store, error);
}

/* A warm-up that turns out to be needed takes a second round. */
static ssk_status complete_runs(campaign_session *session, ssk_error *error)
{
    warmup_defer_newcomers(&session->record);
    for (bool unfinished = true; unfinished;) {
        SSK_TRY(round_run(session, session->record.variants, session->record.count, error));
        SSK_TRY(warmup_settle(session, &unfinished, error));
    }
    return SSK_OK;
}

ssk_status session_run(campaign_session *session, ssk_error *error)
{
    SSK_TRY(session_review(session, error));
    size_t total = settle_replications(&session->record, false);
    if (!session->store) {
        if (total > SSK_MAX_RUNS) {
            return SSK_FAIL(error, SSK_INVALID, "%zu runs are more than the limit of %d", total,
                            SSK_MAX_RUNS);
        }
        SSK_TRY(open_outputs(session, error));
    }
    for (size_t before = 0; total > before;
         total = settle_replications(&session->record, !session->settled)) {
        before = total;
        const ssk_status status = complete_runs(session, error);
        /* Bad input can by now only be a damaged store, whose message says how to go on. */
        if (status != SSK_OK && status != SSK_INVALID) {
            console_say("%zu finished runs are kept in %s; the same command goes on from there",
                        session->stored_runs, session->folder);
        }
        SSK_TRY(status);
    }
    return SSK_OK;
}

static ssk_status add_topology(campaign_session *session, const campaign_variant *variant,
                               ssk_error *error)
{
    ssk_scenario *scenario = NULL;
    SSK_TRY(ssk_study_scenario(session->study, variant->point, variant->overrides,
                               variant->override_count, &scenario, error));
    const ssk_status status =
        store_add_topology(session->store, variant->topology, &scenario->network, error);
    ssk_scenario_destroy(scenario);
    return status;
}

static ssk_status add_campaign(campaign_session *session, size_t *number, ssk_error *error)
{
    const campaign_variant *variants = session->record.variants;
    for (size_t i = 0; i < session->record.count; i++) {
        if (i == 0 || strcmp(variants[i].topology, variants[i - 1].topology) != 0) {
            SSK_TRY(add_topology(session, &variants[i], error));
        }
    }
    return store_add_campaign(session->store, &session->record, number, error);
}

ssk_status session_record(campaign_session *session, size_t *number, ssk_error *error)
{
    warmup_judge_timelines(&session->record);
    session->record.settings = settings_text(&session->settings, &session->record.arena);
    if (!session->record.settings) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(
        session_write_scenario(session, session->folder, &session->record.saved_scenario, error));
    SSK_TRY(store_begin(session->store, error));
    return store_end(session->store, add_campaign(session, number, error), error);
}
