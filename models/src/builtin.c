/* The built-in engine: one event queue, which drives the medium's radios and the workload's flows.
 */
#include <ssk/models/builtin.h>

#include <ssk/core/event_queue.h>
#include <ssk/core/units.h>
#include <ssk/models/medium.h>

#include <stdlib.h>

/* An event's `kind`, which orders those of one instant, is its node, or this plus its flow. */
#define FIRST_FLOW SSK_MAX_NODES

typedef struct engine {
    ssk_plan *plan;
    ssk_medium *medium;
    ssk_workload *workload;
    ssk_event_queue events;
    int64_t now_ns;
    int64_t duration_ns;
    int64_t *timers_ns; /* A node's event at any other time is stale. */
    ssk_status status;
} engine;

static void schedule(engine *run, size_t owner, int64_t time_ns)
{
    const ssk_event event = {.time_ns = time_ns, .kind = (uint32_t)owner};
    if (time_ns <= run->duration_ns && ssk_event_queue_push(&run->events, event, NULL) != SSK_OK) {
        run->status = SSK_NO_MEMORY;
    }
}

static void set_timer(void *context, size_t node, int64_t time_ns)
{
    engine *run = context;
    run->timers_ns[node] = time_ns;
    schedule(run, node, time_ns);
}

static void transmit(void *context, size_t node, const ssk_frame *frame)
{
    ssk_workload_transmit(((engine *)context)->workload, node, frame);
}

static void judge(void *context, size_t node, const ssk_frame *frame, ssk_verdict verdict,
                  double sinr_lin)
{
    const engine *run = context;
    ssk_workload_judge(run->workload, node, run->now_ns, frame, verdict, sinr_lin);
}

static void deliver(void *context, size_t node, const ssk_frame *frame, double sinr_lin)
{
    (void)sinr_lin;
    const engine *run = context;
    ssk_workload_deliver(run->workload, node, run->now_ns, frame);
}

static void depart(void *context, size_t node, const ssk_packet *packet, ssk_departure departure)
{
    const engine *run = context;
    ssk_workload_depart(run->workload, node, run->now_ns, packet, departure);
}

static ssk_status send(void *context, size_t node, const ssk_packet *packet, ssk_error *error)
{
    const engine *run = context;
    return ssk_medium_send(run->medium, node, run->now_ns, packet, error);
}

static ssk_status run_events(engine *run, size_t flows, ssk_error *error)
{
    for (size_t flow = 0; flow < flows; flow++) {
        schedule(run, FIRST_FLOW + flow, ssk_workload_due_ns(run->workload, flow));
    }
    ssk_event event;
    while (run->status == SSK_OK && ssk_event_queue_pop(&run->events, &event)) {
        run->now_ns = event.time_ns;
        if (event.kind >= FIRST_FLOW) {
            ssk_workload_offer(run->workload, event.kind - FIRST_FLOW, run->now_ns);
            schedule(run, event.kind, ssk_workload_due_ns(run->workload, event.kind - FIRST_FLOW));
        } else if (run->timers_ns[event.kind] == run->now_ns) {
            SSK_TRY(ssk_medium_wake(run->medium, event.kind, run->now_ns, error));
        }
        SSK_TRY(ssk_workload_poll(run->workload, run->now_ns, error));
    }
    return run->status == SSK_OK ? SSK_OK : SSK_FAIL_MEMORY(error);
}

static ssk_status simulate(engine *run, const ssk_observer *observer, ssk_results *results,
                           ssk_error *error)
{
    const ssk_network *network = ssk_plan_network(run->plan);
    const ssk_medium_host radios = {.context = run,
                                    .set_timer = set_timer,
                                    .transmit = transmit,
                                    .judge = judge,
                                    .deliver = deliver,
                                    .depart = depart,
                                    .omits_sinr_without_lock = !observer->record};
    const ssk_workload_host flows = {.context = run, .send = send, .observer = *observer};
    run->timers_ns = calloc(network->node_count, sizeof *run->timers_ns);
    if (!run->timers_ns) {
        return SSK_FAIL_MEMORY(error);
    }
    SSK_TRY(ssk_medium_create(run->plan, &radios, &run->medium, error));
    SSK_TRY(ssk_workload_create(run->plan, &flows, &run->workload, error));
    SSK_TRY(run_events(run, network->flow_count, error));
    /* The results can then take the radios' memory. */
    ssk_medium_destroy(run->medium);
    run->medium = NULL;
    return ssk_workload_finish(run->workload, results, error);
}

ssk_status ssk_builtin_run(const ssk_network *network, ssk_seed seed, const ssk_observer *observer,
                           ssk_results *results, ssk_error *error)
{
    engine run = {.duration_ns = network->duration_ns};
    const ssk_observer nobody = {.record = NULL};
    observer = observer ? observer : &nobody;
    SSK_TRY(ssk_plan_create_watched(network, seed, &observer->setup_progress, &observer->progress,
                                    &run.plan, error));
    const ssk_status status = simulate(&run, observer, results, error);
    ssk_workload_destroy(run.workload);
    ssk_medium_destroy(run.medium);
    ssk_plan_destroy(run.plan);
    ssk_event_queue_free(&run.events);
    free(run.timers_ns);
    return status;
}
