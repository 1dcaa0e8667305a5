/* A SimGrid program has a scenario's physics and defaults, and so its losses and energy. */
#include "fixture.h"

#include <ssk/simgrid/datagram.h>

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#define PERIOD_S 0.002
#define PACKETS 500
#define BYTES 100
#define RUNS 12

/* `a` sends to `b`. Any far senders are under the floor there, and hardly ever stop. */
static const struct link {
    const char *keys[6]; /* Each followed by its value. */
    const char *keys_of_a[2];
    int far_senders;
    bool loses_all;
} links[] = {
    {.keys = {NULL}},
    {.keys = {"channel.fading.ambient_speed", "30m/s"}},
    {.keys = {"radio.frequency", "28GHz"}, .loses_all = true},
    {.keys = {"channel.fading.model", "rician", "channel.fading.rice_k", "3"}},
    /* At -7 dB, where only the array's gain lets it lock on. */
    {.keys = {"radio.nr", "64", "radio.tx_power", "-23dBm", "radio.pilots", "32"}},
    {.keys = {"radio.nr", "1"}, .keys_of_a = {"radio.code", "conv"}},
    {.keys = {"radio.power.sleep", "1mW", "radio.power.base", "1W"}},
    {.keys = {"mac.type", "aloha", "mac.retries", "0"}, .far_senders = 40},
};

static table nodes_of_scenario(const struct link *link)
{
    const char *nodes = "";
    const char *flows = "";
    for (int i = 0; i < link->far_senders; i++) {
        nodes = text_of("%s, {name: x%d, position: [%d, 850]}", nodes, i, i);
        flows = text_of("%s, {from: x%d, to: y, traffic: periodic, rate: 500/s, phase: 0s, "
                        "size: 450B}",
                        flows, i);
    }
    const char *own = link->keys_of_a[0]
                          ? text_of(", radio: {%s: %s}", link->keys_of_a[0] + strlen("radio."),
                                    link->keys_of_a[1])
                          : "";
    write_file("link.yaml",
               text_of("duration: 1s\nwarmup: 0s\nreplications: 1\n"
                       "nodes: [{name: a, position: [40, 30]%s}, {name: b, position: [0, 0]}%s%s]\n"
                       "flows: [{from: a, to: b, traffic: periodic, rate: 500/s, phase: 0s, "
                       "size: %dB}%s]\n",
                       own, nodes, link->far_senders ? ", {name: y, position: [0, 860]}" : "",
                       BYTES, flows));
    const char *options = "";
    for (size_t i = 0; i < SSK_COUNT(link->keys) && link->keys[i]; i += 2) {
        options = text_of("%s --set %s=%s", options, link->keys[i], link->keys[i + 1]);
    }
    shell_ok("ssksim run link.yaml --out scenario %s", options);
    return table_read("scenario/nodes.csv");
}

static void load_link(const struct link *link)
{
    const char *content = "";
    for (size_t i = 0; i < SSK_COUNT(link->keys) && link->keys[i]; i += 2) {
        content = text_of("%s" PROP("%s", "%s"), content, link->keys[i], link->keys[i + 1]);
    }
    const char *own =
        link->keys_of_a[0] ? text_of(PROP("%s", "%s"), link->keys_of_a[0], link->keys_of_a[1]) : "";
    content = text_of("%s" HOST("a", "%s" PROP("position", "40 30")) STATION("b", "0 0") "%s",
                      content, own, link->far_senders ? STATION("y", "0 860") : "");
    for (int i = 0; i < link->far_senders; i++) {
        content = text_of("%s" STATION("x%d", "%d 850"), content, i, i);
    }
    load(text_of(ZONE("%s"), content), "");
}

static void send_periodically(void *to)
{
    static const char data[450];
    const size_t bytes = strcmp(to, "b") == 0 ? BYTES : sizeof data;
    for (int i = 0; i < PACKETS; i++) {
        sg_actor_sleep_until(i * PERIOD_S);
        ck_ok(ssk_simgrid_send(sg_host_by_name(to), data, bytes, NULL, &test_error));
    }
}

static void count_at_the_end(void *counters)
{
    sg_actor_sleep_until(1);
    ((ssk_simgrid_counters *)counters)[0] = counters_of("a");
    ((ssk_simgrid_counters *)counters)[1] = counters_of("b");
}

/* The seed and the names are the same, so the frames are too. The scenario leaves out one that is
 * on the air at its end. */
START_TEST(datagrams_meet_what_a_scenarios_packets_do)
{
    const struct link *link = &links[_i];
    const table nodes = nodes_of_scenario(link);
    ssk_simgrid_counters counters[2];
    load_link(link);
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    spawn("a", send_periodically, text_of("b"));
    for (int i = 0; i < link->far_senders; i++) {
        spawn(text_of("x%d", i), send_periodically, text_of("y"));
    }
    spawn("b", count_at_the_end, counters);
    simgrid_run();
    const double frames = table_number(&nodes, 0, "frames");
    const double loss = table_number(&nodes, 0, "frame_error_rate");
    ck_near((double)counters[0].frames, frames + 0.5, 0.5);
    ck_near((double)counters[0].frames_received, frames * (1 - loss), 1e-2);
    ck_that(loss > 0 && (loss == 1) == link->loses_all);
    for (size_t node = 0; node < 2; node++) {
        const double consumed_j = table_number(&nodes, node, "consumed_energy_j");
        ck_near(counters[node].consumed_energy_j, consumed_j, 1e-5 * consumed_j);
    }
}
END_TEST

typedef struct upload {
    uint64_t replication;
    ssk_simgrid_counters counters;
} upload;

static void count_after_four_seconds(void *run)
{
    sg_actor_sleep_until(4);
    ((upload *)run)->counters = counters_of("w0");
}

static void upload_for_four_seconds(void *data)
{
    upload *run = data;
    message msg = {"w0", "server", .bytes = 1000000000, .timeout_s = 4};
    const ssk_simgrid_config config = {.seed.replication = run->replication};
    load(crowd_platform(1, 40, ""), "");
    enable(config);
    post(&msg);
    spawn("server", count_after_four_seconds, run);
    simgrid_run();
}

/* Within 4 standard errors of the difference, if the other mean is of as many runs. */
static void check_mean(const double values[RUNS], double other_mean)
{
    double mean = 0;
    double variance = 0;
    for (size_t i = 0; i < RUNS; i++) {
        mean += values[i] / RUNS;
    }
    for (size_t i = 0; i < RUNS; i++) {
        variance += (values[i] - mean) * (values[i] - mean) / (RUNS - 1);
    }
    ck_near(mean, other_mean, 4 * sqrt(2 * variance / RUNS));
}

/* The scenario's nodes have other names, and so other channels. Its energy is the runs' sum. */
START_TEST(a_message_loses_and_consumes_what_a_saturated_flow_does)
{
    write_file("link.yaml",
               text_of("duration: 4s\nreplications: %d\n"
                       "nodes: [{name: a, position: [40, 0]}, {name: b, position: [0, 0]}]\n"
                       "flows: [{from: a, to: b, traffic: saturated, size: 1500B}]\n",
                       RUNS));
    shell_ok("ssksim run link.yaml --out scenario --jobs 1");
    const table nodes = table_read("scenario/nodes.csv");
    double losses[RUNS];
    double consumed_j[RUNS];
    for (size_t i = 0; i < RUNS; i++) {
        upload run = {.replication = i};
        run_in_child(upload_for_four_seconds, &run, sizeof run);
        losses[i] = 1 - (double)run.counters.frames_received / (double)run.counters.frames;
        consumed_j[i] = run.counters.consumed_energy_j;
    }
    check_mean(losses, table_number(&nodes, 0, "frame_error_rate"));
    check_mean(consumed_j, table_number(&nodes, 0, "consumed_energy_j") / RUNS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, datagrams_meet_what_a_scenarios_packets_do, 0, SSK_COUNT(links));
    tcase_add_test(tests, a_message_loses_and_consumes_what_a_saturated_flow_does);
}
