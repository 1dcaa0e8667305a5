/* The command compare. */
#include "study/findings.h"

#include <ssk/core/array.h>

#define DEFAULT_TOLERANCE 0.05
#define MAX_METHOD_KEYS 2

/* A way to simulate a scenario: a name for --fidelity, and the keys that it sets for every node. */
typedef struct simulation_method {
    const char *name;
    ssk_override keys[MAX_METHOD_KEYS];
} simulation_method;

#define RADIO_KEY(key, value)                                                                      \
    {                                                                                              \
        "*.radio." key, value, "--fidelity"                                                        \
    }

/* From the least exact to the most. The last of those that are asked for is the reference. */
static const simulation_method methods[] = {
    {"abep", {RADIO_KEY("fidelity", "abep")}},
    {"block", {RADIO_KEY("fidelity", "block")}},
    {"symbol", {RADIO_KEY("fidelity", "symbol")}},
    {"waveform", {RADIO_KEY("fidelity", "waveform")}},
};
#define METHODS SSK_COUNT(methods)

static const cli_option options[] = {
    {.name = "fidelity",
     .value = "LIST",
     .help = "Two or more; the highest is the reference (default abep,block,waveform)"},
    {.name = "tolerance",
     .value = "SHARE",
     .help =
         "The difference that still counts as agreement, as a share of each figure (default 5%)"},
    {0},
};

static ssk_status read_methods(invocation *call, bool wanted[METHODS], ssk_error *error)
{
    const char *names[METHODS + 1] = {NULL};
    for (size_t i = 0; i < METHODS; i++) {
        names[i] = methods[i].name;
    }
    const ssk_setting setting = {.type = SSK_SETTING_CHOICE, .choices = names};
    const char *text = argument_text(call, "fidelity");
    value_list list;
    size_t distinct = 0;
    SSK_TRY(
        list_parse(call, "fidelity", &setting, text ? text : "abep,block,waveform", &list, error));
    for (size_t i = 0; i < list.count; i++) {
        int index = 0;
        SSK_TRY(ssk_setting_parse(&setting, list.texts[i], &index, error));
        distinct += !wanted[index];
        wanted[index] = true;
    }
    return distinct > 1
               ? SSK_OK
               : SSK_FAIL(error, SSK_INVALID,
                          "--fidelity needs two or more to compare, such as block,waveform");
}

/* Points are added in order, so the new variant is the record's last. */
static ssk_status add_method(campaign_session *session, size_t point,
                             const simulation_method *method, ssk_error *error)
{
    campaign_record *record = &session->record;
    size_t count = 0;
    while (count < MAX_METHOD_KEYS && method->keys[count].key) {
        count++;
    }
    SSK_TRY(session_add(session, point, VARIANT_ROW, method->keys, count, error));
    record->variants[record->count - 1].labels[record->point_axes] = method->name;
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
    for (size_t point = 0; point < ssk_study_points(session->study); point++) {
        for (size_t i = 0; i < METHODS; i++) {
            SSK_TRY(wanted[i] ? add_method(session, point, &methods[i], error) : SSK_OK);
        }
    }
    SSK_TRY(session_run(session, error));
    return publish_session(session, error);
}

static ssk_status run(invocation *call, ssk_error *error)
{
    const ssk_override unswept = {"radio.fidelity", NULL, "compare"};
    campaign_session session;
    ssk_status status = session_open(call, CAMPAIGN_COMPARE, &unswept, 1, &session, error);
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
    .examples = "ssksim compare star.yaml --fidelity abep,block,symbol\n",
    .options = {scenario_options, options, output_options, simulation_options, format_options},
    .run = run,
    .distributed = true,
};
