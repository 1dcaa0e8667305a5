#include "grid.h"

#include <ssk/core/units.h>
#include <ssk/models/course.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define NAME_SIZE 24

static ssk_radio_config radio;
static ssk_node *nodes;
static ssk_flow *flows;
static char *names;

static void lay_out(size_t count)
{
    nodes = calloc(count, sizeof *nodes);
    flows = calloc(count / 2, sizeof *flows);
    names = calloc(count, NAME_SIZE);
    if (!nodes || !flows || !names) {
        exit(EXIT_FAILURE);
    }
    /* An even number of columns keeps both ends of every flow in one row. */
    const ssk_placement grid = {.pattern = SSK_PATTERN_GRID,
                                .spacing_m = 40,
                                .columns = 2 * (size_t)ceil(sqrt((double)count) / 2)};
    for (size_t i = 0; i < count; i++) {
        snprintf(names + i * NAME_SIZE, NAME_SIZE, "n%zu", i);
        nodes[i] = (ssk_node){.name = names + i * NAME_SIZE,
                              .position = ssk_place(&grid, i, count, 0, "")};
    }
    for (size_t i = 0; i < count / 2; i++) {
        flows[i] = (ssk_flow){.from = 2 * i, .to = 2 * i + 1, .traffic = ssk_traffic_defaults()};
        flows[i].traffic.model = SSK_TRAFFIC_PERIODIC;
        flows[i].traffic.rate_hz = 20;
        flows[i].traffic.bytes = 512;
    }
}

ssk_network bench_grid(int argc, char **argv)
{
    const size_t count = argc >= 3 ? strtoul(argv[1], NULL, 10) : 0;
    if (count < 2) {
        fprintf(stderr, "usage: %s NODES SECONDS\n", argv[0]);
        exit(EXIT_FAILURE);
    }
    lay_out(count);
    radio = ssk_radio_defaults();
    radio.format.block_symbols = SSK_ONE_BLOCK;
    radio.symbol_rate_hz = 3e6;
    radio.tx_power_dbm = 16;
    radio.lock_snr_db = radio.sense_snr_db = 5;

    ssk_network network = ssk_network_defaults();
    network.duration_ns = ssk_seconds_to_ns(strtod(argv[2], NULL));
    network.radios = &radio;
    network.radio_count = 1;
    network.nodes = nodes;
    network.node_count = count;
    network.flows = flows;
    network.flow_count = count / 2;
    network.path_loss.reference_loss_db = 46.68;
    network.mac.retries = 7;
    return network;
}

double bench_processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void bench_report(double start, double delivered, double offered)
{
    printf("%.6g %.4f\n", delivered / (bench_processor_seconds() - start), delivered / offered);
}

void bench_require(ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
}
