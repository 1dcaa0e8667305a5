/* The command compare. */
#include "cli/console.h"
#include "studies/findings.h"

#include <ssk/core/array.h>

#include <string.h>

#define DEFAULT_TOLERANCE 0.05

/* A way to simulate a scenario. */
typedef struct simulation_method {
    const char *name; /* In the column `fidelity`. */
    const char *fidelity;
    const char *interference; /* NULL where the fidelity has no such choice. */
} simulation_method;

/* From the least exact to the most. The last of those that are asked for is the reference. */
static const simulation_method methods[] = {
    {"abep", "abep", NULL},
    {"miesm-gaussian", "miesm", "gaussian"},
    {"block-gaussian", "block", "gaussian"},
    {"symbol-gaussian", "symbol", "gaussian"},
    {"miesm", "miesm", "exact"},
    {"block", "block", "exact"},
    {"symbol", "symbol", "exact"},
    {"waveform", "waveform", NULL},
};
#define METHODS SSK_COUNT(methods)

static const cli_option options[] = {
    {.name = "fidelity",
     .value = "LIST",
     .help = "Two or more of abep, miesm, block, symbol and waveform; the last in this order is "
             "the reference. miesm runs only at the points that have a code (default "
             "abep,miesm,block,waveform)"},
    {.name = "interference",
     .value = "LIST",
     .help = "exact, gaussian or both, for miesm, block and symbol; the second is shown as "
             "block-gaussian and so on (default: as the scenario says)"},
    {.name = "tolerance",
     .value = "SHARE",
     .help =
         "The difference that still counts as agreement, as a share of each figure (default 5%)"},
    {0},
};

/* The choices that an option lists, as bits. */
static ssk_status read_choices(invocation *call, const char *option, const char *const *names,
                               const char *fallback, unsigned *chosen, ssk_error *error)
{
    const ssk_setting setting = {.type = SSK_SETTING_CHOICE, .choices = names};
    const char *text = argument_text(call, option);
    value_list list;
    SSK_TRY(list_parse(call, option, &setting, text ? text : fallback, &list, error));
    for (size_t i = 0; i < list.count; i++) {
        int index = 0;
        SSK_TRY(ssk_setting_parse(&setting, list.texts[i], &index, error));
        *chosen |= 1U << index;
    }
    return SSK_OK;
}

static bool is_chosen(const char *name, const char *const *names, unsigned chosen)
{
    int index = 0;
    return ssk_choice_parse(name, names, &index, NULL) == SSK_OK && (chosen >> index & 1);
}

static ssk_status read_methods(invocation *call, bool wanted[METHODS], ssk_error *error)
{
    unsigned fidelities = 0;
    unsigned interferences = 0;
    SSK_TRY(read_choices(call, "fidelity", ssk_fidelity_names, "abep,miesm,block,waveform",
                         &fidelities, error));
    SSK_TRY(
        read_choices(call, "interference", ssk_interference_names, "exact", &interferences, error));
    size_t count = 0;
    bool has_choice = false;
    for (size_t i = 0; i < METHODS; i++) {
        const simulation_method *method = &methods[i];
        wanted[i] = is_chosen(method->fidelity, ssk_fidelity_names, fidelities) &&
                    (!method->interference ||
                     is_chosen(method->interference, ssk_interference_names, interferences));
        count += wanted[i];
        has_choice |= wanted[i] && method->interference;
    }
    if (argument_text(call, "interference") && !has_choice) {
        return SSK_FAIL(error, SSK_INVALID,
                        "--interference needs miesm, block or symbol in --fidelity");
    }
    if (count < 2) {
        return SSK_FAIL(error, SSK_INVALID,
                        "--fidelity needs two or more to compare, such as block,waveform");
    }
    return SSK_OK;
}

/* Points are added in order, so the new variant is the record's last. */
static ssk_status add_method(campaign_session *session, size_t point,
                             const simulation_method *method, ssk_error *error)
{
    campaign_record *record = &session->record;
    const ssk_override keys[] = {{"*.radio.fidelity", method->fidelity, "--fidelity"},
                                 {"*.radio.interference", method->interference, "--interference"}};
    const bool sets_interference =
        method->interference && argument_text(session->call, "interference");
    SSK_TRY(session_add(session, point, VARIANT_ROW, keys, sets_interference ? 2 : 1, error));
    record->variants[record->count - 1].labels[record->point_axes] = method->name;
    return SSK_OK;
}

static bool link_takes(const ssk_link_config *config, const ssk_format *format, ssk_error *cause)
{
    ssk_link *link = NULL;
    const bool takes = ssk_link_create(config, &link, cause) == SSK_OK &&
                       ssk_link_prepare(link, format, 1, cause) == SSK_OK;
    ssk_link_destroy(link);
    return takes;
}

/* Whether a fidelity serves a receiver for every format that `block` does. */
static bool serves_receiver(const ssk_network *network, const ssk_radio_config *receiver,
                            ssk_fidelity fidelity, ssk_error *cause)
{
    const ssk_link_config exact = ssk_radio_link(receiver, &network->fading);
    ssk_link_config approximate = exact;
    approximate.fidelity = fidelity;
    const ssk_format *previous = NULL;
    for (size_t i = 0; i < network->radio_count; i++) {
        const ssk_radio_config *sender = &network->radios[i];
        for (size_t mode = 0; mode < ssk_radio_format_count(sender); mode++) {
            const ssk_format *format = ssk_radio_format_at(sender, mode);
            const bool is_new = !previous || !ssk_format_equal(format, previous);
            if (is_new && !link_takes(&approximate, format, cause) &&
                link_takes(&exact, format, NULL)) {
                return false;
            }
            previous = format;
        }
    }
    return true;
}

/* miesm needs a code, and abep an analysis. `cause` says why one cannot serve a point. */
static ssk_status serves_point(const campaign_session *session, size_t point, ssk_fidelity fidelity,
                               bool *serves, ssk_error *cause, ssk_error *error)
{
    *serves = true;
    if (fidelity != SSK_FIDELITY_MIESM && fidelity != SSK_FIDELITY_ABEP) {
        return SSK_OK;
    }
    ssk_scenario *scenario = NULL;
    const ssk_override any_fidelity = {"*.radio.fidelity", "block", "--fidelity"};
    SSK_TRY(ssk_study_scenario(session->study, point, &any_fidelity, 1, &scenario, error));
    const ssk_network *network = &scenario->network;
    for (size_t i = 0; i < network->radio_count && *serves; i++) {
        size_t alike = 0;
        while (!ssk_radios_receive_alike(&network->radios[alike], &network->radios[i])) {
            alike++;
        }
        *serves = alike < i || serves_receiver(network, &network->radios[i], fidelity, cause);
    }
    ssk_scenario_destroy(scenario);
    return SSK_OK;
}

/* A fidelity that serves no point is an error if the user chose it. */
static ssk_status add_points(campaign_session *session, const bool wanted[METHODS],
                             ssk_error *error)
{
    size_t points_served[METHODS] = {0};
    ssk_error causes[METHODS] = {0};
    const size_t points = ssk_study_points(session->study);
    for (size_t point = 0; point < points; point++) {
        for (size_t i = 0; i < METHODS; i++) {
            int fidelity = 0;
            bool serves = false;
            SSK_TRY(ssk_choice_parse(methods[i].fidelity, ssk_fidelity_names, &fidelity, error));
            if (wanted[i]) {
                SSK_TRY(serves_point(session, point, (ssk_fidelity)fidelity, &serves, &causes[i],
                                     error));
            }
            points_served[i] += serves;
            SSK_TRY(serves ? add_method(session, point, &methods[i], error) : SSK_OK);
        }
    }
    for (size_t i = 0; i < METHODS; i++) {
        if (wanted[i] && points_served[i] == 0 && argument_text(session->call, "fidelity")) {
            return SSK_FAIL(error, SSK_INVALID, "--fidelity: %.400s", causes[i].message);
        }
        if (wanted[i] && points_served[i] < points && strcmp(methods[i].fidelity, "abep") == 0) {
            console_say("note: abep is left out where it cannot serve: %s", causes[i].message);
        }
    }
    return SSK_OK;
}

static ssk_status run_variants(campaign_session *session, ssk_error *error)
{
    bool wanted[METHODS] = {false};
    const ssk_setting tolerance = {
        .name = "tolerance", .unit = SSK_UNIT_SHARE, .least = 1e-6, .most = 0.99};
    session->record.tolerance = DEFAULT_TOLERANCE;
    SSK_TRY(argument_read(session->call, &tolerance, &session->record.tolerance, error));
    SSK_TRY(read_methods(session->call, wanted, error));
    session_add_axis(session, "fidelity");
    SSK_TRY(add_points(session, wanted, error));
    SSK_TRY(session_run(session, error));
    return publish_session(session, error);
}

static ssk_status run(invocation *call, ssk_error *error)
{
    const ssk_override unswept[] = {{"radio.fidelity", NULL, "compare"},
                                    {"radio.interference", NULL, "compare"}};
    const size_t count = argument_text(call, "interference") ? 2 : 1;
    campaign_session session;
    ssk_status status = session_open(call, CAMPAIGN_COMPARE, unswept, count, &session, error);
    status = status == SSK_OK ? run_variants(&session, error) : status;
    session_close(&session);
    return status;
}

const cli_command compare_command = {
    .name = "compare",
    .operand = "FILE",
    .summary = "Run a scenario at several fidelities, and say whether they agree",
    .notes = "All fidelities meet the same channels and traffic, so their differences are taken "
             "run by run. "
             "A scenario that does not give `replications` is run 10 times. The files are those of "
             "`ssksim run`.",
    .examples =
        "ssksim compare star.yaml --fidelity abep,block,symbol\n"
        "ssksim compare star.yaml --fidelity block,waveform --interference gaussian,exact\n",
    .options = {scenario_options, options, output_options, simulation_options, format_options},
    .run = run,
    .distributed = true,
};
