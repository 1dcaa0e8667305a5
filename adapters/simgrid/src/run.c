/* The SimGrid engine. The C library's workload makes and counts the packets, and its medium carries
 * them; SimGrid supplies the hosts, the actors and the clock. */
#include <ssk/simgrid/run.h>

#include "clock.h"
#include "kernel.h"
#include "platform.h"

#include <ssk/core/units.h>

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/semaphore.h>

#include <stdlib.h>

/* The actor of one node. It waits for the clock's alarm, because SimGrid's own sleep may end a
 * nanosecond early, and in any order within an instant. */
typedef struct source_actor {
    struct engine *run;
    sg_sem_t due;
    size_t flows; /* Those that are not over. */
} source_actor;

typedef struct engine {
    ssk_sg_clock clock; /* First, since it is the context of the medium's callbacks. */
    const ssk_network *network;
    ssk_plan *plan;
    ssk_workload *workload;
    source_actor *sources;
    sg_host_t *hosts;
    size_t due_flow;
    ssk_status status;
    ssk_error *error;
} engine;

static void transmit(void *context, size_t node, const ssk_frame *frame)
{
    ssk_workload_transmit(((engine *)context)->workload, node, frame);
}

static void judge(void *context, size_t node, const ssk_frame *frame, ssk_verdict verdict,
                  double sinr_lin)
{
    const engine *run = context;
    ssk_workload_judge(run->workload, node, run->clock.now_ns, frame, verdict, sinr_lin);
}

static void deliver(void *context, size_t node, const ssk_frame *frame, double sinr_lin)
{
    (void)sinr_lin;
    const engine *run = context;
    ssk_workload_deliver(run->workload, node, run->clock.now_ns, frame);
}

static void depart(void *context, size_t node, const ssk_packet *packet, ssk_departure departure)
{
    const engine *run = context;
    ssk_workload_depart(run->workload, node, run->clock.now_ns, packet, departure);
}

static ssk_status send(void *context, size_t node, const ssk_packet *packet, ssk_error *error)
{
    const engine *run = context;
    return ssk_medium_send(run->clock.medium, node, run->clock.now_ns, packet, error);
}

static source_actor *source_of(const engine *run, size_t flow)
{
    return &run->sources[run->network->flows[flow].from];
}

/* Sets the alarm for the flow's next packet, and returns whether there is one. */
static bool schedule_next_packet(engine *run, size_t flow)
{
    const int64_t due_ns = ssk_workload_due_ns(run->workload, flow);
    ssk_sg_clock_set_alarm(&run->clock, flow, due_ns);
    return due_ns != SSK_NEVER_NS;
}

static void offer(void *context)
{
    source_actor *source = context;
    engine *run = source->run;
    ssk_workload_offer(run->workload, run->due_flow, run->clock.now_ns);
    source->flows -= !schedule_next_packet(run, run->due_flow);
}

static void make_traffic(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    source_actor *source = sg_actor_self_get_data();
    while (source->flows > 0) {
        sg_sem_acquire(source->due);
        if (source->run->status != SSK_OK) {
            return;
        }
        ssk_sg_in_kernel(offer, source);
    }
}

static int64_t next_ns(void *context)
{
    engine *run = context;
    return run->status == SSK_OK ? ssk_sg_clock_next_ns(&run->clock) : SSK_NEVER_NS;
}

/* Stops at a flow's alarm, so that its actor runs before any later event. */
static void advance(void *context, int64_t now_ns)
{
    engine *run = context;
    if (run->status != SSK_OK) {
        return;
    }
    run->status = ssk_sg_clock_run(&run->clock, now_ns, &run->due_flow, run->error);
    if (run->status == SSK_OK) {
        run->status = ssk_workload_poll(run->workload, run->clock.now_ns, run->error);
    }
    if (run->status == SSK_OK && run->due_flow != SSK_SG_NO_ALARM) {
        sg_sem_release(source_of(run, run->due_flow)->due);
    }
    for (size_t i = 0; run->status != SSK_OK && i < run->network->node_count; i++) {
        if (run->sources[i].flows > 0) {
            sg_sem_release(run->sources[i].due);
        }
    }
}

static void run_actors(engine *run)
{
    const ssk_network *network = run->network;
    ssk_sg_make_platform(network->nodes, network->node_count, run->hosts);
    for (size_t flow = 0; flow < network->flow_count; flow++) {
        source_of(run, flow)->flows += schedule_next_packet(run, flow);
    }
    for (size_t node = 0; node < network->node_count; node++) {
        source_actor *source = &run->sources[node];
        if (source->flows > 0) {
            source->run = run;
            source->due = sg_sem_init(0);
            sg_actor_t actor = sg_actor_create("traffic", run->hosts[node], make_traffic, 0, NULL);
            sg_actor_set_data(actor, source);
        }
    }
    ssk_sg_drive((ssk_sg_driver){run, next_ns, advance, NULL});
    simgrid_run();
    for (size_t node = 0; node < network->node_count; node++) {
        if (run->sources[node].due) {
            sg_sem_destroy(run->sources[node].due);
        }
    }
}

static ssk_status simulate(engine *run, const ssk_observer *observer, ssk_results *results,
                           ssk_error *error)
{
    const ssk_medium_host radios = {.transmit = transmit,
                                    .judge = judge,
                                    .deliver = deliver,
                                    .depart = depart,
                                    .omits_sinr_without_lock = !observer->record};
    const ssk_workload_host flows = {.context = run, .send = send, .observer = *observer};
    run->sources = calloc(run->network->node_count, sizeof *run->sources);
    run->hosts = calloc(run->network->node_count, sizeof(sg_host_t));
    if (!run->sources || !run->hosts) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(ssk_sg_clock_init(&run->clock, run->plan, radios, run->network->duration_ns, error));
    SSK_TRY(ssk_workload_create(run->plan, &flows, &run->workload, error));
    run_actors(run);
    SSK_TRY(run->status);
    return ssk_workload_finish(run->workload, results, error);
}

ssk_status ssk_simgrid_run(const ssk_network *network, ssk_seed seed, const ssk_observer *observer,
                           ssk_results *results, ssk_error *error)
{
    if (!network || !results) {
        return SSK_FAIL(error, SSK_INVALID, "%s is NULL", network ? "results" : "network");
    }
    if (ssk_sg_has_engine()) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "SimGrid has already been started, and each run needs a process of its own");
    }
    engine run = {.network = network, .error = error};
    const ssk_observer nobody = {.record = NULL};
    if (!observer) {
        observer = &nobody;
    }
    const ssk_plan_options options = {.setup = observer->setup_progress, .run = observer->progress};
    SSK_TRY(ssk_plan_create(network, seed, &options, &run.plan, error));
    const ssk_status status = simulate(&run, observer, results, error);
    ssk_workload_destroy(run.workload);
    ssk_sg_clock_free(&run.clock);
    ssk_plan_destroy(run.plan);
    free(run.sources);
    free(run.hosts);
    return status;
}
