/* Small networks, built through the C API. */
#ifndef TEST_NETWORKS_H
#define TEST_NETWORKS_H

#include "support/test.h"

#include <ssk/core/units.h>
#include <ssk/models/builtin.h>
#include <ssk/models/plan_queries.h>

#define MAX_TEST_NODES 256
#define SECOND INT64_C(1000000000)
#define MICROSECOND INT64_C(1000)

/* SSK 4 x 2 with one pilot at an Em/N0 of 20 dB loses this share of 128-byte packets: see
 * reference/packets.csv. Its standard error is small beside those of these tests. */
#define LOSSY_SNR_DB 16.98970004
#define LOSSY_PER 0.144795
/* Of such a frame: 4 pilots and 512 data symbols. */
#define FRAME_S 516e-6
/* kT at 290 K is -173.975 dBm/Hz, and 7 dB of noise figure over 1 MHz make this. */
#define NOISE_DBM (-106.9752)

typedef struct testbed {
    ssk_network network;
    ssk_radio_config radios[2];
    ssk_node nodes[MAX_TEST_NODES];
    ssk_flow flows[MAX_TEST_NODES];
} testbed;

/* All nodes stand at one place and hear each other without errors. Frames have no header, and
 * meet block fading, in which their fates are independent. */
static inline testbed *testbed_of(size_t nodes, ssk_mac_type mac, size_t retries, double seconds)
{
    testbed *bed = test_keep(calloc(1, sizeof *bed));
    bed->radios[0] = ssk_radio_defaults();
    bed->radios[0].format.pilots = 1;
    bed->radios[0].format.block_symbols = 512;
    bed->radios[1] = bed->radios[0];
    for (size_t i = 0; i < MAX_TEST_NODES; i++) {
        bed->nodes[i].name = text_of("n%zu", i);
    }
    ssk_network *network = &bed->network;
    *network = ssk_network_defaults();
    network->duration_ns = ssk_seconds_to_ns(seconds);
    network->radios = bed->radios;
    network->radio_count = 2;
    network->nodes = bed->nodes;
    network->node_count = nodes;
    network->flows = bed->flows;
    network->path_loss.model = SSK_PATH_LOSS_FIXED;
    network->path_loss.snr_db = 90;
    network->path_loss.reference_loss_db = 40;
    network->doppler_hz = SSK_NO_DOPPLER;
    network->mac.type = mac;
    network->mac.retries = retries;
    network->mac.header_bytes = 0;
    return bed;
}

static inline ssk_flow *add_flow(testbed *bed, size_t from, size_t to, ssk_traffic_model model,
                                 double rate_hz)
{
    ssk_flow *flow = &bed->flows[bed->network.flow_count++];
    *flow = (ssk_flow){.from = from, .to = to, .traffic = ssk_traffic_defaults()};
    flow->traffic.model = model;
    flow->traffic.rate_hz = rate_hz;
    return flow;
}

static inline const ssk_figures *observe(const testbed *bed, const ssk_observer *observer)
{
    ssk_results results = {0};
    ck_ok(ssk_builtin_run(&bed->network, (ssk_seed){1, 0}, observer, &results, &test_error));
    const double *all = results.rows->of;
    ck_that(all[SSK_OFFERED] == all[SSK_DELIVERED] + all[SSK_DROPPED_QUEUE] +
                                    all[SSK_DROPPED_LINK] + all[SSK_DROPPED_ROUTE] +
                                    all[SSK_IN_FLIGHT]);
    free(results.links);
    free(results.profile);
    free(results.delays);
    return test_keep(results.rows);
}

/* The rows of the results. */
static inline const ssk_figures *simulate(const testbed *bed)
{
    return observe(bed, NULL);
}

static inline ssk_plan *plan_of(const testbed *bed)
{
    ssk_plan *plan = NULL;
    ck_ok(ssk_plan_create(&bed->network, (ssk_seed){1, 0}, NULL, &plan, &test_error));
    return plan;
}

static inline bool same_figures(const ssk_figures *a, const ssk_figures *b)
{
    for (size_t i = 0; i < SSK_FIGURE_COUNT; i++) {
        if (a->of[i] != b->of[i] && !(isnan(a->of[i]) && isnan(b->of[i]))) {
            return false;
        }
    }
    return true;
}

#endif
