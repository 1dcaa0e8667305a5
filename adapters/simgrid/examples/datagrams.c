/* A small protocol over lossy datagrams. The gateway broadcasts a poll, collects the sensors'
 * answers for a while, and passes their number over the wire to a server, which computes on them.
 *
 *     datagrams sensors.xml */
#include <ssk/simgrid/datagram.h>
#include <ssk/simgrid/plugin.h>

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/mailbox.h>

#include <stdio.h>
#include <stdlib.h>

#define POLLS 100
#define QUIET_S 0.05
#define ANSWER_FLOPS 1e6

typedef struct answer {
    int poll;
    float samples[50];
} answer;

static void require(ssk_status status, const ssk_error *error)
{
    if (status != SSK_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
}

static void sensor(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    sg_actor_daemonize(sg_actor_self());
    for (;;) {
        answer reply = {0};
        ssk_simgrid_datagram poll;
        ssk_error error;
        require(
            ssk_simgrid_receive(&reply.poll, sizeof reply.poll, SSK_SIMGRID_FOREVER, &poll, &error),
            &error);
        require(ssk_simgrid_send(poll.from, &reply, sizeof reply, NULL, &error), &error);
    }
}

static void gateway(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    static long counts[POLLS];
    for (int poll = 0; poll < POLLS; poll++) {
        answer heard = {0};
        ssk_simgrid_datagram datagram;
        ssk_error error;
        sg_actor_sleep_until(poll);
        require(ssk_simgrid_broadcast(&poll, sizeof poll, NULL, &error), &error);
        do {
            require(ssk_simgrid_receive(&heard, sizeof heard, QUIET_S, &datagram, &error), &error);
            counts[poll] += datagram.from && heard.poll == poll;
        } while (datagram.from);
        sg_mailbox_put(sg_mailbox_by_name("server"), &counts[poll],
                       counts[poll] * (long)sizeof heard);
    }
}

static void server(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    long answers = 0;
    for (int poll = 0; poll < POLLS; poll++) {
        const long *count = sg_mailbox_get(sg_mailbox_by_name("server"));
        sg_actor_execute(ANSWER_FLOPS * (double)*count);
        answers += *count;
    }
    printf("%ld answers to %d polls\n", answers, POLLS);
}

static sg_host_t host_named(const char *name)
{
    sg_host_t host = sg_host_by_name(name);
    if (!host) {
        fprintf(stderr, "the platform has no host \"%s\"\n", name);
        exit(EXIT_FAILURE);
    }
    return host;
}

int main(int argc, char **argv)
{
    static const char *const sensors[] = {"sensor0", "sensor1", "sensor2"};
    simgrid_init(&argc, argv);
    if (argc != 2) {
        fprintf(stderr, "usage: %s PLATFORM\n", argv[0]);
        return 2;
    }
    simgrid_load_platform(argv[1]);
    ssk_error error;
    require(ssk_simgrid_enable(NULL, &error), &error);

    for (size_t i = 0; i < 3; i++) {
        sg_actor_create("sensor", host_named(sensors[i]), sensor, 0, NULL);
    }
    sg_actor_create("gateway", host_named("gateway"), gateway, 0, NULL);
    sg_actor_create("server", host_named("server"), server, 0, NULL);
    simgrid_run();

    for (size_t i = 0; i < 3; i++) {
        ssk_simgrid_counters sent;
        require(ssk_simgrid_count(host_named(sensors[i]), &sent, &error), &error);
        printf("%s: %llu of %llu frames arrived, in %.3g J\n", sensors[i],
               (unsigned long long)sent.frames_received, (unsigned long long)sent.frames,
               sent.energy_j);
    }
    return 0;
}
