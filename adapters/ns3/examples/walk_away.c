/* ns-3 from C: a sensor walks away from its sink, and a callback reports every five seconds. */
#include <ssk/ns3/shim.h>

#include <inttypes.h>
#include <stdio.h>

#define SECOND_NS INT64_C(1000000000)

enum {
    SINK,
    SENSOR
};

static void report(ssk_ns3 *simulation, void *context)
{
    ssk_point at;
    ssk_ns3_statistics flow;
    if (ssk_ns3_position(simulation, SENSOR, &at, NULL) == SSK_OK &&
        ssk_ns3_read_flow(simulation, *(size_t *)context, &flow, NULL) == SSK_OK) {
        printf("%3.0f m: %" PRIu64 " of %" PRIu64 " delivered\n", at.x, flow.delivered,
               flow.offered);
    }
}

static ssk_status simulate(ssk_ns3 *simulation, ssk_error *error)
{
    const ssk_radio_config radio = ssk_radio_defaults();
    for (size_t node = SINK; node <= SENSOR; node++) {
        SSK_TRY(ssk_ns3_add_node(simulation, (ssk_point){0, 0, 0}, NULL, error));
        SSK_TRY(ssk_ns3_add_radio(simulation, node, &radio, error));
    }
    SSK_TRY(ssk_ns3_move(simulation, SENSOR, (ssk_point){10, 0, 0}, (ssk_point){2, 0, 0}, error));

    ssk_traffic traffic = ssk_traffic_defaults();
    traffic.model = SSK_TRAFFIC_PERIODIC;
    size_t flow = 0;
    SSK_TRY(ssk_ns3_add_flow(simulation, SENSOR, SINK, &traffic, &flow, error));
    for (int64_t second = 5; second <= 40; second += 5) {
        SSK_TRY(ssk_ns3_schedule(simulation, second * SECOND_NS, report, &flow, error));
    }
    return ssk_ns3_run(simulation, 40 * SECOND_NS, error);
}

int main(void)
{
    const ssk_ns3_config config = ssk_ns3_defaults();
    ssk_ns3 *simulation = NULL;
    ssk_error error;
    const bool done = ssk_ns3_create(&config, &simulation, &error) == SSK_OK &&
                      simulate(simulation, &error) == SSK_OK;
    if (!done) {
        fprintf(stderr, "%s\n", error.message);
    }
    ssk_ns3_destroy(simulation);
    return done ? 0 : 1;
}
