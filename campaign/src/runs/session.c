#include "runs/session.h"

#include "cli/console.h"
#include "runs/warmup.h"

#include <ssk/core/array.h>
#include <ssk/engine/output.h>
#include <ssk/models/plan_queries.h>
#include <ssk/phy/pulse.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Fewer give too rough a variance to judge a precision by. */
#define MIN_RUNS_FOR_PRECISION 5

const cli_option scenario_options[] = {
    {.name = "engine", .value = "NAME", .help = "builtin (default), ns3 or simgrid"},
    {.name = "set",
     .value = "KEY=VALUE",
     .help = "Change a key, such as radio.pilots=3 or flows.0.rate=5/s; may be repeated",
     .repeats = true},
    {0},
};

const cli_option output_options[] = {
    {.name = "out",
     .value = "DIR",
     .help = "For the result files and the store (default out/ and the file's stem)"},
    {.name = "plot",
     .value = "FILE",
     .help = "Draw the report's first chart as .svg, .pdf or .png too, through gnuplot"},
    {0},
};

const cli_option fidelity_options[] = {
    {.name = "fidelity",
     .value = "NAME",
     .help = "abep, miesm, block, symbol or waveform, for every node (default: the scenario's)"},
    {0},
};

static ssk_status gather_overrides(campaign_session *session, ssk_override *overrides,
                                   size_t *count, ssk_error *error)
{
    invocation *call = session->call;
    for (const argument *given = call->arguments; given < call->arguments + call->count; given++) {
        const char *name = given->option->name;
        const char *equals = strchr(given->value, '=');
        if (strcmp(name, "set") == 0) {
            if (!equals || equals == given->value) {
                return SSK_FAIL(error, SSK_INVALID,
                                "--set needs KEY=VALUE, such as radio.pilots=3, not \"%.200s\"",
                                given->value);
            }
            const char *key =
                ssk_arena_copy(&call->arena, given->value, (size_t)(equals - given->value));
            overrides[(*count)++] = (ssk_override){key, equals + 1, "--set"};
        } else if (strcmp(name, "seed") == 0) {
            overrides[(*count)++] = (ssk_override){"seed", given->value, "--seed"};
        } else if (given->option == fidelity_options) {
            overrides[(*count)++] = (ssk_override){"*.radio.fidelity", given->value, "--fidelity"};
        }
    }
    return call->arena.failed ? SSK_FAIL_MEMORY(error) : SSK_OK;
}

static ssk_status read_study(campaign_session *session, const ssk_file *file,
                             const ssk_override *overrides, size_t count, ssk_error *error)
{
    ssk_messages faults = {0};
    ssk_study_destroy(session->study);
    const ssk_status status = ssk_study_read(file, overrides, count, &session->study, &faults);
    console_list("", &faults);
    ssk_messages_free(&faults);
    return status == SSK_OK ? SSK_OK : SSK_FAIL(error, status, "%s", "");
}

/* --out, or else out/ and the stem of the scenario's file. */
static ssk_status choose_folder(campaign_session *session, ssk_error *error)
{
    const char *path = session->call->operand;
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(name, '.');
    const size_t length =
        dot && (size_t)(dot - name) > strspn(name, ".") ? (size_t)(dot - name) : strlen(name);
    session->folder = argument_text(session->call, "out");
    if (session->folder && !*session->folder) {
        return SSK_FAIL(error, SSK_INVALID, "--out needs a folder");
    }
    session->folder = session->folder
                          ? session->folder
                          : ssk_arena_print(&session->call->arena, "out/%.*s", (int)length, name);
    return session->folder ? SSK_OK : SSK_FAIL_MEMORY(error);
}

ssk_status session_write_scenario(campaign_session *session, const char *folder, const char **kept,
                                  ssk_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    const ssk_status status =
        stream ? ssk_study_write(session->study, folder, stream, error) : SSK_FAIL_MEMORY(error);
    *kept = stream && fclose(stream) == 0 && text
                ? ssk_arena_copy(&session->record.arena, text, size)
                : NULL;
    free(text);
    return *kept ? status : SSK_FAIL_MEMORY(error);
}

static ssk_status start_record(campaign_session *session, ssk_error *error)
{
    campaign_record *record = &session->record;
    SSK_TRY(session_write_scenario(session, NULL, &record->scenario, error));
    record->command = call_text(session->call);
    record->engine = engine_names[session->engine];
    record->version = SSK_VERSION;
    record->objective = SSK_GOODPUT_BPS;
    record->axis_count = record->point_axes = ssk_study_axes(session->study);
    for (size_t i = 0; i < record->axis_count; i++) {
        record->axes[i] = ssk_study_axis(session->study, i, &record->units[i]);
    }
    return record->command ? SSK_OK : SSK_FAIL_MEMORY(error);
}

ssk_status session_open(invocation *call, campaign_type type, const ssk_override *more,
                        size_t count, campaign_session *session, ssk_error *error)
{
    *session = (campaign_session){.call = call, .record.type = type};
    ssk_override *overrides =
        ssk_arena_take(&call->arena, call->count + count + 1, sizeof *overrides);
    size_t total = 0;
    ssk_file file;
    SSK_TRY(overrides ? gather_overrides(session, overrides, &total, error)
                      : SSK_FAIL_MEMORY(error));
    for (size_t i = 0; i < count; i++) {
        overrides[total++] = more[i];
    }
    SSK_TRY(argument_read(
        call, &(ssk_setting){.name = "engine", .type = SSK_SETTING_CHOICE, .choices = engine_names},
        &session->engine, error));
    SSK_TRY(engine_digest(session->engine, &session->programs, error));
    SSK_TRY(choose_folder(session, error));
    SSK_TRY(ssk_file_read(call->operand, SSK_MAX_SCENARIO_BYTES, &file, error));
    ssk_status status = read_study(session, &file, overrides, total, error);
    if (status == SSK_OK && type != CAMPAIGN_RUN &&
        !ssk_study_has(session->study, "replications")) {
        overrides[total++] = (ssk_override){"replications", "10", call->command->name};
        status = read_study(session, &file, overrides, total, error);
    }
    ssk_file_free(&file);
    return status == SSK_OK ? start_record(session, error) : status;
}

void session_close(campaign_session *session)
{
    traces_discard(&session->traces);
    store_close(session->store);
    record_free(&session->record);
    ssk_messages_free(&session->warnings);
    ssk_study_destroy(session->study);
}

void session_add_axis(campaign_session *session, const char *name)
{
    session->record.units[session->record.axis_count] = "";
    session->record.axes[session->record.axis_count++] = name;
}

ssk_status session_add(campaign_session *session, size_t point, variant_role role,
                       const ssk_override *overrides, size_t count, ssk_error *error)
{
    campaign_record *record = &session->record;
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
        labels[i] = i < record->point_axes ? ssk_study_value(session->study, point, i)
                                           : copy[i - record->point_axes].value;
    }
    size_t at = record->count++;
    for (; at > 0 && record->variants[at - 1].point > point; at--) {
        record->variants[at] = record->variants[at - 1];
    }
    record->variants[at] = (campaign_variant){
        .point = point, .role = role, .labels = labels, .overrides = copy, .override_count = count};
    return SSK_OK;
}

ssk_status session_add_points(campaign_session *session, ssk_error *error)
{
    for (size_t point = 0; point < ssk_study_points(session->study); point++) {
        SSK_TRY(session_add(session, point, VARIANT_ROW, NULL, 0, error));
    }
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
static void describe(const campaign_session *session, const ssk_scenario *scenario,
                     campaign_variant *variant)
{
    ssk_digest digest = ssk_scenario_digest(scenario);
    ssk_digest_add(&digest, &session->programs, sizeof session->programs);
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
static ssk_status ask_engine(const campaign_session *session, const ssk_scenario *scenario,
                             ssk_messages *faults, ssk_error *error)
{
    const ssk_request request = {.job = {.scenario = scenario, .output_prefix = ""},
                                 .engine = (int)session->engine,
                                 .check_only = true};
    ssk_results none = {0};
    const ssk_status status = engine_serve(&request, &none, &(double){0}, error);
    char *colon = status == SSK_INVALID ? strstr(error->message, ": ") : NULL;
    if (colon && strchr(error->message, ' ') == colon + 1) {
        *colon = '\0';
        ssk_scenario_remark(scenario, error->message, colon + 2, faults);
    } else if (status != SSK_OK) {
        ssk_messages_add(faults, "%s: %s", session->call->operand, error->message);
    }
    return status;
}

static ssk_status review_variant(campaign_session *session, campaign_variant *variant,
                                 bandwidth_cache *known, ssk_messages *faults, ssk_error *error)
{
    ssk_scenario *scenario = NULL;
    ssk_status status = ssk_study_scenario(session->study, variant->point, variant->overrides,
                                           variant->override_count, &scenario, error);
    if (status != SSK_OK) {
        ssk_messages_add(faults, "%s", error->message);
        return status;
    }
    status = ssk_scenario_review(scenario, session->record.type != CAMPAIGN_COMPARE,
                                 &(ssk_progress){progress_route_search, NULL}, faults,
                                 &session->warnings);
    /* What a command changes in a point is nothing that an engine refuses. */
    if (status == SSK_OK &&
        (variant == session->record.variants || variant[-1].point != variant->point)) {
        status = ask_engine(session, scenario, faults, error);
    }
    if (status == SSK_OK) {
        describe(session, scenario, variant);
        variant->redraws_layout = ssk_network_redraws_layout(&scenario->network);
        if (variant->role == VARIANT_ROW) {
            settings_note(&session->settings, scenario);
        }
        session->record.has_modes |= ssk_network_has_modes(&scenario->network);
        session->record.title = session->record.title
                                    ? session->record.title
                                    : ssk_arena_print(&session->record.arena, "%s", scenario->name);
        status = session->record.title
                     ? find_bandwidth(&scenario->network, known, &variant->bandwidth_hz, error)
                     : SSK_FAIL_MEMORY(error);
    }
    ssk_scenario_destroy(scenario);
    return status;
}

ssk_status session_review(campaign_session *session, ssk_error *error)
{
    ssk_messages faults = {0};
    bandwidth_cache known = {0};
    ssk_status status = SSK_OK;
    const size_t warned = session->warnings.count;
    const bool first = !session->record.title;
    progress_begin("checking");
    /* It goes on after bad input, to list the faults of all points at once. */
    for (size_t i = 0;
         i < session->record.count && !faults.more && (status == SSK_OK || status == SSK_INVALID);
         i++) {
        campaign_variant *variant = &session->record.variants[i];
        const bool reviewed = *variant->key;
        const ssk_status result =
            reviewed ? SSK_OK : review_variant(session, variant, &known, &faults, error);
        status = result == SSK_OK ? status : result;
        if (!progress_update((double)(i + 1) / (double)session->record.count)) {
            status = SSK_FAIL(error, SSK_INTERRUPTED, "interrupted");
        }
    }
    progress_end();
    if (status == SSK_NO_MEMORY || faults.arena.failed) {
        status = SSK_FAIL_MEMORY(error);
    } else if (faults.count) {
        console_list("", &faults);
        ssk_error_set(error, status, "%s", "");
    } else if (first) {
        console_list("note: ", ssk_study_notes(session->study));
    }
    for (size_t i = warned; status == SSK_OK && i < session->warnings.count; i++) {
        console_say("warning: %s", session->warnings.lines[i]);
    }
    ssk_messages_free(&faults);
    return status;
}
