/* A campaign from start to end: its study is read and checked, its variants are run, it is recorded
 * in the store, and its findings are made from that record. */
#include "pooling/pooling.h"
#include "runs/runs.h"
#include "store/json.h"
#include "studies/studies.h"

#include <ssk/core/array.h>
#include <ssk/core/quantity.h>

#include <stdlib.h>
#include <string.h>

/* Where runs are to be paired, and the scenario leaves their number open. */
#define PAIRED_REPLICATIONS "10"

static const struct study_steps {
    const char *name;
    double tolerance; /* By default. */
    size_t (*overrides)(const ssk_campaign_config *config, ssk_override *overrides);
    ssk_status (*add_variants)(ssk_campaign *campaign, ssk_error *error);
    ssk_status (*run)(ssk_campaign *campaign, ssk_error *error);
    void (*find)(ssk_findings *findings);
} studies[] = {
    {"run", 0, NULL, run_add_variants, replications_run, run_findings},
    {"compare", 0.05, compare_overrides, compare_add_variants, replications_run, compare_findings},
    {"pilots", 0.01, pilots_overrides, pilots_add_variants, pilots_search, pilots_findings},
};

static bool is_zero_or_within(double value, double least, double most)
{
    return value == 0 || (value >= least && value <= most);
}

static ssk_status check_config(const ssk_campaign_config *config, ssk_error *error)
{
    if ((unsigned)config->type >= SSK_COUNT(studies) || !config->path) {
        return SSK_FAIL(error, SSK_INVALID, "a campaign needs a type and a scenario's path");
    }
    if (!is_zero_or_within(config->tolerance, SSK_LEAST_TOLERANCE, SSK_MOST_TOLERANCE)) {
        return SSK_FAIL(error, SSK_INVALID, "--tolerance must be from %g to %g",
                        SSK_LEAST_TOLERANCE, SSK_MOST_TOLERANCE);
    }
    if (!is_zero_or_within(config->max_pilot_ratio, 1, SSK_MOST_PILOT_RATIO)) {
        return SSK_FAIL(error, SSK_INVALID, "--max-pilot-ratio must be from 1 to %g",
                        SSK_MOST_PILOT_RATIO);
    }
    return config->folder ? store_check_folder(config->folder, error) : SSK_OK;
}

static ssk_status read_study(ssk_campaign *campaign, ssk_error *error)
{
    const ssk_campaign_config *config = &campaign->config;
    const struct study_steps *steps = &studies[config->type];
    size_t count = config->override_count;
    ssk_override *overrides =
        ssk_arena_take(&campaign->arena, count + MOST_STUDY_OVERRIDES + 1, sizeof *overrides);
    SSK_TRY(overrides ? SSK_OK : SSK_FAIL_MEMORY(error));
    for (size_t i = 0; i < count; i++) {
        overrides[i] = config->overrides[i];
    }
    count += steps->overrides ? steps->overrides(config, overrides + count) : 0;
    ssk_file file = {config->path, config->text, config->text ? strlen(config->text) : 0};
    if (!config->text) {
        ssk_file read;
        SSK_TRY(ssk_file_read(file.name, SSK_MAX_SCENARIO_BYTES, &read, error));
        file = (ssk_file){config->path, ssk_arena_copy(&campaign->arena, read.bytes, read.size),
                          read.size};
        ssk_file_free(&read);
        SSK_TRY(file.bytes ? SSK_OK : SSK_FAIL_MEMORY(error));
    }
    ssk_messages *faults = &campaign->findings.faults;
    ssk_status status = ssk_study_read(&file, overrides, count, &campaign->study, faults);
    if (status == SSK_OK && config->type != SSK_CAMPAIGN_RUN &&
        !ssk_study_has(campaign->study, "replications")) {
        overrides[count++] = (ssk_override){"replications", PAIRED_REPLICATIONS, steps->name};
        ssk_study_destroy(campaign->study);
        status = ssk_study_read(&file, overrides, count, &campaign->study, faults);
    }
    campaign->request = (ssk_request){
        .file = file, .of_study = {overrides, count}, .engine = (int)campaign->engine};
    return status == SSK_OK
               ? SSK_OK
               : SSK_FAIL(error, status, "%s", faults->count ? faults->lines[0] : "out of memory");
}

/* Keeps the study's text in the record's arena, with its paths as in ssk_study_write. */
static ssk_status write_scenario(ssk_campaign *campaign, const char *folder, const char **kept,
                                 ssk_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    const ssk_status status =
        stream ? ssk_study_write(campaign->study, folder, stream, error) : SSK_FAIL_MEMORY(error);
    *kept = stream && fclose(stream) == 0 && text
                ? ssk_arena_copy(&campaign->record.arena, text, size)
                : NULL;
    free(text);
    return *kept ? status : SSK_FAIL_MEMORY(error);
}

static ssk_status prepare(ssk_campaign *campaign, ssk_error *error)
{
    const ssk_campaign_config *config = &campaign->config;
    SSK_TRY(check_config(config, error));
    int engine = ENGINE_BUILTIN;
    if (config->engine) {
        SSK_TRY(blame_option(
            "engine", ssk_choice_parse(config->engine, engine_names, &engine, error), error));
    }
    campaign->engine = (engine_id)engine;
    SSK_TRY(engine_digest(campaign->engine, &campaign->programs, error));
    SSK_TRY(read_study(campaign, error));
    campaign->findings.study = campaign->study;

    const struct study_steps *steps = &studies[config->type];
    campaign_record *record = &campaign->record;
    *record = (campaign_record){.type = config->type,
                                .command = config->command ? config->command : "",
                                .engine = engine_names[engine],
                                .version = SSK_VERSION,
                                .objective = SSK_GOODPUT_BPS,
                                .tolerance =
                                    config->tolerance > 0 ? config->tolerance : steps->tolerance};
    record->axis_count = record->point_axes = ssk_study_axes(campaign->study);
    for (size_t i = 0; i < record->axis_count; i++) {
        record->axes[i] = ssk_study_axis(campaign->study, i, &record->units[i]);
    }
    SSK_TRY(write_scenario(campaign, NULL, &record->scenario, error));
    SSK_TRY(steps->add_variants(campaign, error));
    SSK_TRY(variants_review(campaign, error));
    const size_t runs = replications_settle(record, false);
    campaign->is_ready = runs <= SSK_MAX_RUNS;
    return campaign->is_ready
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID, "%zu runs are more than the limit of %d", runs,
                          SSK_MAX_RUNS);
}

ssk_status ssk_campaign_create(const ssk_campaign_config *config, ssk_campaign **campaign,
                               ssk_error *error)
{
    *campaign = calloc(1, sizeof **campaign);
    if (!*campaign) {
        return SSK_FAIL_MEMORY(error);
    }
    (*campaign)->config = *config;
    (*campaign)->findings.record = &(*campaign)->record;
    return prepare(*campaign, error ? error : &(ssk_error){0});
}

void ssk_campaign_destroy(ssk_campaign *campaign)
{
    if (!campaign) {
        return;
    }
    for (size_t i = 0; i < SSK_MAX_JOBS; i++) {
        ssk_server_stop(&campaign->servers[i]);
    }
    store_close(&campaign->store);
    record_free(&campaign->record);
    ssk_table_free(&campaign->findings.summary);
    ssk_table_free(&campaign->findings.timing);
    ssk_messages_free(&campaign->findings.answer);
    ssk_messages_free(&campaign->findings.remarks);
    ssk_messages_free(&campaign->findings.faults);
    ssk_messages_free(&campaign->warnings);
    ssk_study_destroy(campaign->study);
    ssk_arena_free(&campaign->arena);
    free(campaign);
}

static ssk_status add_to_store(ssk_campaign *campaign, size_t *number, ssk_error *error)
{
    const campaign_record *record = &campaign->record;
    for (const campaign_variant *variant = record->variants;
         variant < record->variants + record->count; variant++) {
        if (variant == record->variants || strcmp(variant->topology, variant[-1].topology) != 0) {
            ssk_scenario *scenario = NULL;
            SSK_TRY(ssk_study_scenario(campaign->study, variant->point, variant->overrides,
                                       variant->override_count, &scenario, error));
            const ssk_status status =
                store_add_topology(&campaign->store, variant->topology, &scenario->network, error);
            ssk_scenario_destroy(scenario);
            SSK_TRY(status);
        }
    }
    return store_add_campaign(&campaign->store, record, number, error);
}

/* The record is then read back, so that its findings are those that the store alone will give. */
static ssk_status record_campaign(ssk_campaign *campaign, ssk_error *error)
{
    campaign_record *record = &campaign->record;
    warmup_judge_timelines(record);
    record->settings = settings_text(&campaign->settings, &record->arena);
    SSK_TRY(record->settings ? SSK_OK : SSK_FAIL_MEMORY(error));
    SSK_TRY(write_scenario(campaign, campaign->config.folder, &record->saved_scenario, error));
    size_t number = 0;
    SSK_TRY(database_begin(&campaign->store.database, true, error));
    SSK_TRY(database_end(&campaign->store.database, add_to_store(campaign, &number, error), error));

    campaign_record stored = {0};
    const ssk_status status = store_read_campaign(&campaign->store, number, &stored, error);
    ssk_findings *findings = &campaign->findings;
    for (size_t i = 0; status == SSK_OK && i < record->count; i++) {
        campaign_variant *variant = &record->variants[i];
        findings->imprecise_rows +=
            variant->role == VARIANT_ROW && !variant_is_precise(record, variant);
        for (size_t run = 0; run < variant->replications; run++) {
            findings->runs_computed += variant->runs[run].origin == RUN_COMPUTED;
            findings->runs_reused += variant->runs[run].origin == RUN_REUSED;
        }
        stored.variants[i].runs = variant->runs;
        variant->runs = NULL;
    }
    record_free(record);
    *record = stored;
    return status;
}

static ssk_status make_findings(ssk_campaign *campaign, ssk_error *error)
{
    campaign_record *record = &campaign->record;
    for (campaign_variant *variant = record->variants; variant < record->variants + record->count;
         variant++) {
        if (variant_has_row(variant)) {
            variant->figures = ssk_arena_take(&record->arena, SSK_FIGURE_COUNT, sizeof(estimate));
            SSK_TRY(variant->figures ? SSK_OK : SSK_FAIL_MEMORY(error));
            runs_estimate_all(variant_runs(variant), false, variant->figures);
            SSK_TRY(database_begin(&campaign->store.database, false, error));
            SSK_TRY(database_end(&campaign->store.database,
                                 percentiles_of_network(&campaign->store, variant, error), error));
        }
    }
    ssk_findings *findings = &campaign->findings;
    studies[record->type].find(findings);
    SSK_TRY(add_diagnostics(findings, error));
    timing_table_fill(record, &findings->timing);
    return findings->answer.out_of_memory || findings->remarks.out_of_memory ||
                   findings->summary.arena.failed || findings->timing.arena.failed
               ? SSK_FAIL_MEMORY(error)
               : SSK_OK;
}

ssk_status ssk_campaign_run(ssk_campaign *campaign, const char *trace_folder, ssk_error *error)
{
    const ssk_campaign_config *config = &campaign->config;
    if (!campaign->is_ready) {
        return SSK_FAIL(error, SSK_INVALID, "a campaign runs once, after it was created");
    }
    campaign->is_ready = false;
    campaign->trace_folder = trace_folder ? trace_folder : config->folder;
    if (!campaign->trace_folder && record_writes_traces(&campaign->record)) {
        return SSK_FAIL(error, SSK_INVALID, "the scenario's traces need a folder");
    }
    SSK_TRY(store_open(&campaign->store, config->folder, true, &config->watcher, error));
    SSK_TRY(studies[config->type].run(campaign, error ? error : &(ssk_error){0}));
    SSK_TRY(record_campaign(campaign, error));
    return make_findings(campaign, error);
}

ssk_status ssk_campaign_load(const char *folder, size_t number, ssk_watcher watcher,
                             ssk_campaign **campaign, ssk_error *error)
{
    ssk_campaign *loaded = *campaign = calloc(1, sizeof *loaded);
    if (!loaded) {
        return SSK_FAIL_MEMORY(error);
    }
    loaded->config.watcher = watcher;
    loaded->findings.record = &loaded->record;
    SSK_TRY(store_open(&loaded->store, folder, false, &loaded->config.watcher, error));
    SSK_TRY(store_read_campaign(&loaded->store, number, &loaded->record, error));
    for (size_t i = 0; i < loaded->record.count; i++) {
        SSK_TRY(database_begin(&loaded->store.database, false, error));
        SSK_TRY(database_end(&loaded->store.database,
                             store_read_runs(&loaded->store, &loaded->record.variants[i], error),
                             error));
    }
    return make_findings(loaded, error);
}

const ssk_findings *ssk_campaign_findings(const ssk_campaign *campaign)
{
    return &campaign->findings;
}

ssk_status ssk_campaign_details(const ssk_campaign *campaign, ssk_details *details,
                                ssk_error *error)
{
    return campaign->findings.summary.closed
               ? detail_tables_fill(&campaign->record, details, error)
               : SSK_FAIL(error, SSK_INVALID, "the campaign has not run");
}

void campaign_share_runs(ssk_campaign *campaign, remote_workers remote)
{
    campaign->remote = remote;
}
