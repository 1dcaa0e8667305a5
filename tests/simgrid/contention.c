/* A message fails only where its link does. */
#include "fixture.h"

#include <ssk/simgrid/datagram.h>

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#define WORKERS 100
#define FRAMES 10

typedef struct crowd {
    const char *properties;
    double round_s;
} crowd;

static void run_crowd(void *data)
{
    crowd *run = data;
    static message sent[WORKERS];
    load(crowd_platform(WORKERS, 20, run->properties), "");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    for (size_t i = 0; i < WORKERS; i++) {
        sent[i] = (message){text_of("w%zu", i), "server", .bytes = (size_t)1500 * FRAMES};
        post(&sent[i]);
    }
    simgrid_run();
    for (size_t i = 0; i < WORKERS; i++) {
        ck_that(sent[i].put_result == SG_OK && sent[i].get_result == SG_OK);
    }
    run->round_s = simgrid_get_clock();
}

/* Bianchi's model of 802.11 (IEEE JSAC 18(3), 2000, equations 7 and 9), with W = 16 and m = 6: each
 * of n stations sends in a slot with the chance tau, and meets another with the chance p. Returns
 * the frames on the air, counting those that collide as one, for each that arrives. */
static double exchanges_per_success(double n)
{
    double p = 0.5;
    double tau = 0;
    for (int i = 0; i < 1000; i++) {
        double doublings = 0;
        for (int stage = 0; stage < 6; stage++) {
            doublings += pow(2 * p, stage);
        }
        tau = 2 / (1 + 16 + p * 16 * doublings);
        p += 0.05 * (1 - pow(1 - tau, n - 1) - p);
    }
    return (1 - pow(1 - tau, n)) / (n * tau * pow(1 - tau, n - 1));
}

/* The backoff goes on growing while a frame goes back to the MAC. So the round is no longer than if
 * all contended to its end, and the MAC never gave up. */
START_TEST(a_crowd_uploads_at_the_rate_of_its_mac)
{
    crowd run = {.properties = ""};
    run_crowd(&run);
    const double alone_s = WORKERS * FRAMES * exchange_s();
    ck_that(run.round_s > alone_s && run.round_s < 1.2 * exchanges_per_success(WORKERS) * alone_s);
}
END_TEST

START_TEST(no_mac_and_no_setting_lets_contention_fail_a_message)
{
    crowd runs[] = {{.properties = PROP("mac.type", "aloha")},
                    {.properties = PROP("mac.type", "slotted-aloha")},
                    {.properties = PROP("mac.retries", "1") PROP("resends", "1")},
                    {.properties = PROP("radio.capture", "false")}};
    run_crowd(&runs[_i]);
}
END_TEST

/* It gets as many attempts as if it were alone, and more for those that met another's frame. */
START_TEST(a_bad_link_still_fails_in_a_crowd)
{
    message sent[] = {{"w0", "server", .bytes = 3000},
                      {"w1", "server", .bytes = 3000000},
                      {"w2", "server", .bytes = 3000000}};
    load(crowd_platform(3, 20, ""), "");
    sg_host_set_property_value(sg_host_by_name("w0"), "ssk/radio.tx_power", "-27dBm");
    ck_ok(ssk_simgrid_enable(NULL, &test_error));
    for (size_t i = 0; i < SSK_COUNT(sent); i++) {
        post(&sent[i]);
    }
    simgrid_run();
    ck_that(sent[0].put_result == SG_ERROR_NETWORK);
    ck_that(sent[1].put_result == SG_OK && sent[2].put_result == SG_OK);
    ck_that(counters_of("w0").frames >= 16 * 4 && counters_of("w0").frames_received == 0);
}
END_TEST

static void jam(void *data)
{
    (void)data;
    static const char noise[1500];
    sg_actor_daemonize(sg_actor_self());
    for (ssk_departure departure;;) {
        ck_ok(ssk_simgrid_broadcast(noise, sizeof noise, &departure, &test_error));
    }
}

/* The gateway never stops sending, and so never hears. */
START_TEST(a_jammed_message_ends)
{
    message msg = {"sensor", "gateway", .bytes = 100};
    ssk_simgrid_config config = clean_config();
    config.network.mac.backoff_min = config.network.mac.backoff_max = 1;
    load(STAR_PLATFORM, "");
    enable(config);
    spawn("gateway", jam, NULL);
    post(&msg);
    simgrid_run();
    ck_that(msg.put_result == SG_ERROR_NETWORK && counters_of("sensor").frames == 10000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_crowd_uploads_at_the_rate_of_its_mac);
    tcase_add_loop_test(tests, no_mac_and_no_setting_lets_contention_fail_a_message, 0, 4);
    tcase_add_test(tests, a_bad_link_still_fails_in_a_crowd);
    tcase_add_test(tests, a_jammed_message_ends);
}
