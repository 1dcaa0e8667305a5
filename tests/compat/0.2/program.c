/* A program of release 0.2. It prints a few values that the frame format fixes. */
#include <ssk/models/builtin.h>
#include <ssk/phy/measure.h>

#include <stdio.h>

static ssk_format coded_format(void)
{
    ssk_format format = ssk_format_defaults();
    format.scheme = SSK_SCHEME_SM;
    format.order = 4;
    format.constellation = SSK_CONSTELLATION_PSK;
    format.code = SSK_CODE_CONV;
    format.code_rate = SSK_CODE_RATE_1_2;
    format.pilot_sequence = SSK_PILOTS_RANDOM;
    return format;
}

static ssk_status use_phy(ssk_error *error)
{
    ssk_measure_config config = ssk_measure_defaults();
    config.format = coded_format();
    config.link.estimator = SSK_ESTIMATOR_DATA_AIDED;
    config.link.interference = SSK_INTERFERENCE_EXACT;
    config.snr_db = 60;
    config.has_interferer = true;
    config.sir_db = -30;
    config.packets = 100;
    ssk_measurement measured;
    SSK_TRY(ssk_measure(&config, &measured, error));
    printf("%zu coded bits, %.0f %% lost\n", ssk_format_layout(&config.format, 128).coded_bits,
           100 * measured.per.value);
    return SSK_OK;
}

static ssk_status use_network(ssk_error *error)
{
    const ssk_mode modes[] = {{"slow", ssk_format_defaults()}, {"fast", coded_format()}};
    ssk_radio_config radio = ssk_radio_defaults();
    radio.modes = modes;
    radio.mode_count = 2;
    radio.adaptation = SSK_ADAPTATION_NONE;
    const ssk_node nodes[] = {{.name = "a"}, {.name = "b", .position = {1, 0, 0}}};
    ssk_flow flow = {.from = 0, .to = 1, .traffic = ssk_traffic_defaults()};
    flow.traffic.model = SSK_TRAFFIC_PERIODIC;
    flow.traffic.phase_ns = 0;
    ssk_network network = ssk_network_defaults();
    network.duration_ns = 1000000000;
    network.radios = &radio;
    network.radio_count = 1;
    network.nodes = nodes;
    network.node_count = 2;
    network.flows = &flow;
    network.flow_count = 1;
    ssk_results results;
    SSK_TRY(ssk_builtin_run(&network, (ssk_seed){1, 0}, NULL, &results, error));
    printf("%.0f frames in %s, %.0f lost to noise, %.0f bits first\n", results.links->frames,
           results.links->mode, results.rows->of[SSK_LOST_NOISE], results.profile->bits[0]);
    ssk_results_free(&results);
    return SSK_OK;
}

int main(void)
{
    ssk_error error;
    if (use_phy(&error) != SSK_OK || use_network(&error) != SSK_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return 0;
}
