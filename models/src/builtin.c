/* The built-in engine: one clock, which drives the medium's radios and the workload's flows. */
#include <ssk/models/builtin.h>

#include "link_cache.h"

#include <ssk/core/array.h>
#include <ssk/core/parallel.h>
#include <ssk/core/units.h>
#include <ssk/models/medium.h>

#include <stdlib.h>

/* Work that may take long reports to the watcher itself. */
#define EVENTS_PER_REPORT 256

struct ssk_builtin_series {
    const ssk_network *network;
    ssk_link_cache links;
};

typedef struct timer {
    int64_t time_ns; /* SSK_NEVER_NS if it is not set. */
    size_t owner;    /* The nodes, and then the flows. That is their order in one instant. */
} timer;

typedef struct engine {
    ssk_plan *plan;
    ssk_medium *medium;
    ssk_workload *workload;
    /* A tournament tree (Knuth, vol. 3, 5.4.1): place 1 is the root, the children of place i are 2i
     * and 2i + 1, and each holds the earlier of its children. A timer that is set anew leaves no
     * stale event behind, as it would in a heap. */
    timer *timers;
    size_t first_leaf; /* The place of owner 0. */
    int64_t now_ns;
} engine;

static ssk_status make_timers(engine *run, size_t owners, ssk_error *error)
{
    for (run->first_leaf = 1; run->first_leaf < owners;) {
        run->first_leaf *= 2;
    }
    run->timers = calloc(2 * run->first_leaf, sizeof *run->timers);
    for (size_t place = 1; run->timers && place < 2 * run->first_leaf; place++) {
        run->timers[place].time_ns = SSK_NEVER_NS;
    }
    return run->timers ? SSK_OK : SSK_FAIL_MEMORY(error);
}

/* Replays the owner's matches, up to the root. Who wins one is a toss-up, so the winner is chosen
 * by a mask, which costs no mispredicted branch. */
static void set_timer(void *context, size_t owner, int64_t time_ns)
{
    const engine *run = context;
    timer *places = run->timers;
    for (size_t place = run->first_leaf + owner; place > 1; place /= 2) {
        places[place] = (timer){time_ns, owner};
        const timer *sibling = &places[place ^ 1];
        /* The left one of a pair, whose place is even, wins a tie. */
        const bool sibling_wins = sibling->time_ns < time_ns + (int64_t)(place % 2);
        owner ^= (owner ^ sibling->owner) & -(size_t)sibling_wins;
        time_ns = SSK_MIN(time_ns, sibling->time_ns);
    }
    places[1] = (timer){time_ns, owner};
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
    set_timer(run, network->node_count + flow, ssk_workload_due_ns(run->workload, flow));
}

/* A radio that is woken does all that is due, and so always sets its timer anew. */
static ssk_status run_events(engine *run, const ssk_network *network, const ssk_progress *progress,
                             ssk_error *error)
{
    for (size_t flow = 0; flow < network->flow_count; flow++) {
        set_flow_timer(run, network, flow);
    }
    for (size_t events = 0;; events++) {
        const timer due = run->timers[1];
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
    SSK_TRY(make_timers(run, network->node_count + network->flow_count, error));
    SSK_TRY(ssk_medium_create(run->plan, &radios, &run->medium, error));
    SSK_TRY(ssk_workload_create(run->plan, &flows, &run->workload, error));
    SSK_TRY(run_events(run, network, &observer->progress, error));
    /* The results can then take the radios' memory. */
    ssk_medium_destroy(run->medium);
    run->medium = NULL;
    free(run->timers);
    run->timers = NULL;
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
    free(run.timers);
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
