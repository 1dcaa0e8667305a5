/* A program of release 0.1. It prints a few values that theory fixes. */
#include <ssk/core/units.h>
#include <ssk/models/builtin.h>
#include <ssk/phy/analysis.h>
#include <ssk/phy/measure.h>
#include <ssk/phy/pulse.h>
#include <ssk/scenarios/study.h>

#include <stdio.h>
#include <string.h>

static ssk_status use_phy(ssk_error *error)
{
    ssk_measure_config config = ssk_measure_defaults();
    config.format.scheme = SSK_SCHEME_QAM;
    config.format.order = 2;
    config.format.pilots = SSK_PERFECT;
    config.format.pulse = SSK_PULSE_RECTANGULAR;
    config.link.nr = 1;
    config.snr_db = 0;
    config.packets = 20000;
    ssk_measurement measured;
    double bandwidth = 0;
    SSK_TRY(ssk_measure(&config, &measured, error));
    SSK_TRY(ssk_format_bandwidth(&config.format, &bandwidth, error));

    ssk_analysis *analysis = NULL;
    ssk_abep abep = {0};
    SSK_TRY(ssk_analysis_create(&config.format, 1, &config.link.fading, &analysis, error));
    const ssk_status status = ssk_analysis_abep(analysis, 0, &abep, error);
    ssk_analysis_destroy(analysis);
    printf("abep %.6f, ber %.1f, bandwidth %.1f\n", abep.value, measured.ber.value, bandwidth);
    return status;
}

static ssk_status run(const ssk_network *network, ssk_error *error)
{
    ssk_results results;
    SSK_TRY(ssk_builtin_run(network, (ssk_seed){1, 0}, NULL, &results, error));
    printf("delivered %.0f\n", results.rows[0].of[SSK_DELIVERED]);
    ssk_results_free(&results);
    return SSK_OK;
}

static ssk_status use_models(ssk_error *error)
{
    const ssk_radio_config radio = ssk_radio_defaults();
    const ssk_node nodes[] = {{.name = "a"}, {.name = "b", .position = {1, 0, 0}}};
    ssk_flow flow = {.from = 0, .to = 1, .traffic = ssk_traffic_defaults()};
    flow.traffic.model = SSK_TRAFFIC_PERIODIC;
    flow.traffic.phase_ns = 0;
    ssk_network network = ssk_network_defaults();
    network.duration_ns = ssk_seconds_to_ns(3);
    network.radios = &radio;
    network.radio_count = 1;
    network.nodes = nodes;
    network.node_count = 2;
    network.flows = &flow;
    network.flow_count = 1;
    return run(&network, error);
}

static ssk_status use_scenarios(ssk_error *error)
{
    const char *text = "{duration: 2s, nodes: [{name: a}, {name: b}], flows: [{from: a, to: b, "
                       "traffic: periodic, phase: 0s}]}";
    const ssk_file file = {.name = "text", .bytes = text, .size = strlen(text)};
    ssk_messages faults = {.count = 0};
    ssk_study *study = NULL;
    ssk_scenario *scenario = NULL;
    ssk_status status = ssk_study_read(&file, NULL, 0, &study, &faults);
    status = status == SSK_OK ? ssk_study_scenario(study, 0, NULL, 0, &scenario, error) : status;
    status = status == SSK_OK ? run(&scenario->network, error) : status;
    ssk_scenario_destroy(scenario);
    ssk_study_destroy(study);
    ssk_messages_free(&faults);
    return status;
}

int main(void)
{
    ssk_error error = {.status = SSK_OK};
    if (use_phy(&error) != SSK_OK || use_models(&error) != SSK_OK ||
        use_scenarios(&error) != SSK_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return 0;
}
