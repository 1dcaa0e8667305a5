#include "fixture.h"

#include <simgrid/actor.h>
#include <simgrid/comm.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/mailbox.h>

#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Sums of doubles, on a clock of whole nanoseconds. */
#define EXACT_S 1e-9

void load(const char *zone, const char *options)
{
    char *words[16];
    int count = 0;
    char *rest = text_of("test --log=root.thresh:warning " CONTEXTS " %s", options);
    while ((words[count] = strtok_r(rest, " ", &rest))) {
        count++;
    }
    simgrid_init(&count, words);
    write_file("platform.xml",
               text_of("<?xml version='1.0'?>\n"
                       "<!DOCTYPE platform SYSTEM 'https://simgrid.org/simgrid.dtd'>\n"
                       "<platform version='4.1'>%s</platform>\n",
                       zone));
    simgrid_load_platform("platform.xml");
}

ssk_simgrid_config clean_config(void)
{
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.network.mac.type = SSK_MAC_ALOHA;
    config.network.path_loss.model = SSK_PATH_LOSS_FIXED;
    config.network.path_loss.snr_db = 80;
    return config;
}

void enable(ssk_simgrid_config config)
{
    ck_ok(ssk_simgrid_enable(&config, &test_error));
}

/* Four antennas carry 2 bits a microsecond, and each takes 3 pilots for every 256 symbols. */
double frame_s(size_t bytes)
{
    return (double)(4 * bytes + 12 * ssk_divide_up(4 * bytes, 256)) * 1e-6;
}

/* A header has 8 bytes, and an acknowledgement 4 after a turnaround of 10 us. */
double hop_s(size_t bytes)
{
    const size_t acknowledged = (bytes - 1) / 1500;
    return (double)acknowledged * (frame_s(1508) + HOP_S + 10e-6 + frame_s(4) + HOP_S) +
           frame_s(bytes - 1500 * acknowledged + 8) + HOP_S;
}

double exchange_s(void)
{
    return hop_s(3000) - hop_s(1500);
}

double upload_s(size_t bytes)
{
    return hop_s(bytes) + wire_s((double)((bytes - 1) % 1500 + 1));
}

double download_s(size_t bytes)
{
    return wire_s((double)SSK_MIN(bytes, 1500)) + hop_s(bytes);
}

char *crowd_platform(size_t workers, double radius_m, const char *properties)
{
    const char *hosts = STATION("gateway", "0 0") HOST("server", "");
    const char *routes = ROUTE("gateway", "server", "fibre");
    for (size_t i = 0; i < workers; i++) {
        const double angle = 2 * M_PI * (double)i / (double)workers;
        hosts = text_of("%s" STATION("w%zu", "%.3f %.3f"), hosts, i, radius_m * cos(angle),
                        radius_m * sin(angle));
        routes = text_of("%s" ROUTE("w%zu", "gateway", "air"), routes, i);
    }
    const char *air = LINK("air", PROP("gateway", "gateway"));
    return text_of(ZONE("%s%s%s<link id='fibre' bandwidth='1Gbps' latency='1ms'/>%s"), properties,
                   hosts, air, routes);
}

void configure_row(const table *packets, size_t row, ssk_radio_config *radio, ssk_network *network)
{
    radio->format.scheme =
        (ssk_scheme)index_of(ssk_scheme_names, table_text(packets, row, "scheme"));
    radio->format.nt = (size_t)table_number(packets, row, "nt");
    radio->format.pilots = table_is(packets, row, "pilots", "perfect")
                               ? SSK_PERFECT
                               : (size_t)table_number(packets, row, "pilots");
    radio->format.block_symbols = (size_t)table_number(packets, row, "block_symbols");
    radio->nr = (size_t)table_number(packets, row, "nr");
    network->path_loss.model = SSK_PATH_LOSS_FIXED;
    network->path_loss.snr_db = table_number(packets, row, "em_n0_db") - 10 * log10(2);
    network->doppler_hz = SSK_NO_DOPPLER;
    network->mac.type = SSK_MAC_ALOHA;
    network->mac.header_bytes = 0;
    network->mac.retries = 0;
    network->mac.max_payload_bytes = (size_t)table_number(packets, row, "bytes");
}

void check_row(const table *packets, size_t row, double lost, double packet_count)
{
    const double per = table_number(packets, row, "per");
    ck_near(lost / packet_count, per,
            4 * hypot(standard_error(per, packet_count), table_number(packets, row, "per_stderr")));
}

ssk_simgrid_counters counters_of(const char *host)
{
    ssk_simgrid_counters counters;
    ck_ok(ssk_simgrid_count(sg_host_by_name(host), &counters, &test_error));
    return counters;
}

typedef struct actor_task {
    void (*code)(void *data);
    void *data;
} actor_task;

static void run_task(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    const actor_task *task = sg_actor_self_get_data();
    task->code(task->data);
}

void spawn(const char *host, void (*code)(void *data), void *data)
{
    actor_task *task = test_keep(malloc(sizeof *task));
    *task = (actor_task){code, data};
    sg_actor_t actor = sg_actor_init(host, sg_host_by_name(host));
    sg_actor_set_data(actor, task);
    sg_actor_start(actor, run_task, 0, NULL);
}

static sg_mailbox_t mailbox_of(const message *msg)
{
    return sg_mailbox_by_name(text_of("%p", (const void *)msg));
}

static void put(void *data)
{
    message *msg = data;
    sg_actor_sleep_until(msg->start_s);
    sg_comm_t comm = sg_mailbox_put_async(mailbox_of(msg), msg, (long)msg->bytes);
    msg->put_result = (int)sg_comm_wait_for(comm, msg->timeout_s > 0 ? msg->timeout_s : -1);
    msg->put_s = simgrid_get_clock();
}

static void get(void *data)
{
    message *msg = data;
    void *payload = NULL;
    msg->get_result = (int)sg_comm_wait(sg_mailbox_get_async(mailbox_of(msg), &payload));
    msg->get_s = simgrid_get_clock();
    ck_that(payload == (msg->get_result == SG_OK ? msg : NULL));
}

void post(message *msg)
{
    msg->put_result = msg->get_result = -1;
    spawn(msg->from, put, msg);
    spawn(msg->to, get, msg);
}

static void check_ends(const message *msg, int result, double time_s)
{
    ck_near(msg->put_result, result, 0);
    ck_near(msg->get_result, result, 0);
    ck_near(msg->put_s, time_s, EXACT_S);
    ck_near(msg->get_s, time_s, EXACT_S);
}

void check_delivered(const message *msg, double time_s)
{
    check_ends(msg, SG_OK, time_s);
}

void check_failed(const message *msg, double time_s)
{
    check_ends(msg, SG_ERROR_NETWORK, time_s);
}

typedef struct host_switch {
    sg_host_t host;
    double time_s;
    bool on;
} host_switch;

static void switch_at_time(void *data)
{
    const host_switch *change = data;
    sg_actor_sleep_until(change->time_s);
    (change->on ? sg_host_turn_on : sg_host_turn_off)(change->host);
}

void switch_host(const char *host, double time_s, bool on)
{
    host_switch *change = test_keep(malloc(sizeof *change));
    *change = (host_switch){sg_host_by_name(host), time_s, on};
    spawn(strcmp(host, "other") == 0 ? "server" : "other", switch_at_time, change);
}

static int status_of(pid_t child)
{
    int status = 0;
    ck_that(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

void run_in_child(void (*code)(void *data), void *data, size_t size)
{
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    ck_that(shared != MAP_FAILED);
    memcpy(shared, data, size);
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        code(shared);
        exit(EXIT_SUCCESS);
    }
    ck_that(status_of(child) == 0);
    memcpy(data, shared, size);
    munmap(shared, size);
}

char *stderr_of_dying_child(void (*code)(void *data), void *data)
{
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        if (freopen("words", "w", stderr)) {
            setvbuf(stderr, NULL, _IONBF, 0);
            code(data);
        }
        _exit(EXIT_SUCCESS);
    }
    ck_that(status_of(child) != 0);
    return read_file("words");
}
