/* A sensor drives away from its gateway and back, and uploads a report every two seconds. It
 * raises its power with the distance, and sends more pilots, more often, while it moves.
 *
 *     rover sensors.xml [--fixed-radio] */
#include <ssk/simgrid/plugin.h>
#include <ssk/simgrid/steering.h>

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/mailbox.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REPORTS 11
#define REPORT_BYTES 20000
#define PERIOD_S 2.0
#define SPEED 20.0 /* Metres per second. */

static const ssk_point home = {10, 0, 0};
static const ssk_point turning_point = {210, 0, 0};

static bool adapts = true;
static ssk_error error;

static void require(ssk_status status)
{
    if (status != SSK_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static void driver(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    const double way_s = (turning_point.x - home.x) / SPEED;
    if (adapts) {
        require(ssk_simgrid_set_pilots(sg_host_self(), 4, &error));
        require(ssk_simgrid_set(sg_host_self(), "ssk/radio.block_symbols", "128", &error));
    }
    require(ssk_simgrid_move(sg_host_self(), turning_point, SPEED, &error));
    sg_actor_sleep_for(way_s);
    require(ssk_simgrid_move(sg_host_self(), home, SPEED, &error));
}

static void reporter(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    static char report;
    printf("time_s,distance_m,tx_power_dbm,frames,delivered,consumed_energy_j\n");
    for (int i = 0; i < REPORTS; i++) {
        sg_actor_sleep_until(i * PERIOD_S);
        const double start_s = simgrid_get_clock();
        ssk_point here;
        require(ssk_simgrid_locate(sg_host_self(), &here, &error));
        /* The default loss rises by 30 dB a decade. */
        const double tx_power_dbm = adapts ? round(30 * log10(here.x) - 45) : 0;
        require(ssk_simgrid_set_tx_power(sg_host_self(), tx_power_dbm, &error));
        /* The acknowledgements have the same way to go. */
        require(ssk_simgrid_set_tx_power(sg_host_by_name("gateway"), tx_power_dbm, &error));

        ssk_simgrid_counters before;
        ssk_simgrid_counters after;
        require(ssk_simgrid_count(sg_host_self(), &before, &error));
        const sg_error_t result =
            sg_comm_wait(sg_mailbox_put_async(sg_mailbox_by_name("server"), &report, REPORT_BYTES));
        require(ssk_simgrid_count(sg_host_self(), &after, &error));
        printf("%.1f,%.0f,%.0f,%llu,%d,%.3f\n", start_s, here.x, tx_power_dbm,
               (unsigned long long)(after.frames - before.frames), result == SG_OK,
               after.consumed_energy_j);
    }
}

static void server(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    for (int i = 0; i < REPORTS; i++) {
        void *report = NULL;
        sg_comm_wait(sg_mailbox_get_async(sg_mailbox_by_name("server"), &report));
    }
}

int main(int argc, char **argv)
{
    simgrid_init(&argc, argv);
    adapts = argc == 2;
    if (!adapts && (argc != 3 || strcmp(argv[2], "--fixed-radio") != 0)) {
        fprintf(stderr, "usage: %s PLATFORM [--fixed-radio]\n", argv[0]);
        return 2;
    }
    simgrid_load_platform(argv[1]);
    require(ssk_simgrid_enable(NULL, &error));
    sg_host_t rover = sg_host_by_name("sensor0");
    if (!rover || !sg_host_by_name("gateway") || !sg_host_by_name("server")) {
        fprintf(stderr, "the platform needs the hosts \"sensor0\", \"gateway\" and \"server\"\n");
        return 2;
    }
    sg_actor_create("driver", rover, driver, 0, NULL);
    sg_actor_create("reporter", rover, reporter, 0, NULL);
    sg_actor_create("server", sg_host_by_name("server"), server, 0, NULL);
    simgrid_run();
    return 0;
}
