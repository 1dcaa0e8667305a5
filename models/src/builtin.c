/* The built-in engine: one clock, which drives the medium's radios and the workload's flows. */
#include <ssk/models/builtin.h>

#include "plan/link_cache.h"
#include "timers.h"

#include <ssk/core/parallel.h>
#include <ssk/models/medium.h>

#include <stdlib.h>

/* Work that may take long reports to the watcher itself. */
#define EVENTS_PER_REPORT 256

struct ssk_builtin_series {
    const ssk_network *network;
    ssk_link_cache links;
};

typedef struct engine {
    ssk_plan *plan;
    ssk_medium *medium;
    ssk_workload *workload;
    ssk_timers timers; /* The nodes', and then the flows'. That is their order in one instant. */
    int64_t now_ns;
} engine;

static void set_timer(void *context, size_t node, int64_t time_ns)
{
    ssk_timers_set(&((engine *)context)->timers, node, time_ns);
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

static void set_flow_timer(engine *run, const ssk_network *network, size_t flow)
{
    ssk_timers_set(&run->timers, network->node_count + flow,
                   ssk_workload_due_ns(run->workload, flow));
}

/* A radio that is woken does all that is due, and so always sets its timer anew. */
static ssk_status run_events(engine *run, const ssk_network *network, const ssk_progress *progress,
                             ssk_error *error)
{
    for (size_t flow = 0; flow < network->flow_count; flow++) {
        set_flow_timer(run, network, flow);
    }
    for (size_t events = 0;; events++) {
        const ssk_timer due = ssk_timers_first(&run->timers);
        if (due.time_ns > network->duration_ns) {
            return SSK_OK;
        }
        run->now_ns = due.time_ns;
        if (due.owner < network->node_count) {
            SSK_TRY(ssk_medium_wake(run->medium, due.owner, run->now_ns, error));
        } else {
            ssk_workload_offer(run->workload, due.owner - network->node_count, run->now_ns);
            set_flow_timer(run, network, due.owner - network->node_count);
        }
        if (ssk_workload_has_failed(run->workload)) {
            return ssk_workload_poll(run->workload, run->now_ns, error);
        }
        if (events % EVENTS_PER_REPORT == 0) {
            const double done = (double)run->now_ns / (double)network->duration_ns;
            SSK_TRY(ssk_progress_report(progress, done, error));
        }
    }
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
    SSK_TRY(ssk_timers_init(&run->timers, network->node_count + network->flow_count, error));
    SSK_TRY(ssk_medium_create(run->plan, &radios, &run->medium, error));
    SSK_TRY(ssk_workload_create(run->plan, &flows, &run->workload, error));
    SSK_TRY(run_events(run, network, &observer->progress, error));
    /* The results can then take the radios' memory. */
    ssk_medium_destroy(run->medium);
    run->medium = NULL;
    ssk_timers_free(&run->timers);
    return ssk_workload_finish(run->workload, results, error);
}

static ssk_status plan_and_simulate(const ssk_network *network, ssk_seed seed,
                                    ssk_link_cache *links, const ssk_observer *observer,
                                    ssk_results *results, ssk_error *error)
{
    engine run = {.plan = NULL};
    const ssk_observer nobody = {.record = NULL};
    observer = observer ? observer : &nobody;
    const ssk_plan_options options = {observer->setup_progress, observer->progress, links};
    SSK_TRY(ssk_plan_create(network, seed, &options, &run.plan, error));
    const ssk_status status = simulate(&run, observer, results, error);
    ssk_workload_destroy(run.workload);
    ssk_medium_destroy(run.medium);
    ssk_plan_destroy(run.plan);
    ssk_timers_free(&run.timers);
    return status;
}

ssk_status ssk_builtin_run(const ssk_network *network, ssk_seed seed, const ssk_observer *observer,
                           ssk_results *results, ssk_error *error)
{
    return plan_and_simulate(network, seed, NULL, observer, results, error);
}

ssk_status ssk_builtin_series_create(const ssk_network *network, ssk_builtin_series **series,
                                     ssk_error *error)
{
    *series = calloc(1, sizeof **series);
    if (!*series) {
        return SSK_FAIL_MEMORY(error);
    }
    (*series)->network = network;
    return SSK_OK;
}

ssk_status ssk_builtin_series_run(ssk_builtin_series *series, ssk_seed seed,
                                  const ssk_observer *observer, ssk_results *results,
                                  ssk_error *error)
{
    return plan_and_simulate(series->network, seed, &series->links, observer, results, error);
}

void ssk_builtin_series_destroy(ssk_builtin_series *series)
{
    if (series) {
        ssk_link_cache_free(&series->links);
        free(series);
    }
}
