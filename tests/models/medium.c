/* The medium tells radios of signals only when they ask. A host that tells every radio of every
 * signal at once must get the very same results. */
#include "models/networks.h"

#define NODES 60

typedef struct eager eager;

typedef struct station {
    eager *all;
    size_t node;
    ssk_radio *radio;
    int64_t timer_ns;
} station;

struct eager {
    ssk_plan *plan;
    ssk_workload *workload;
    station stations[NODES];
    int64_t now_ns;
};

static void set_timer(void *context, int64_t time_ns)
{
    ((station *)context)->timer_ns = time_ns;
}

static void transmit(void *context, const ssk_frame *frame)
{
    const station *port = context;
    ssk_workload_transmit(port->all->workload, port->node, frame);
    ck_ok(ssk_plan_note_frame(port->all->plan, port->node, frame, &test_error));
    for (size_t to = 0; to < NODES; to++) {
        ssk_arrival arrival;
        if (to != port->node &&
            (ssk_plan_arrival(port->all->plan, port->node, to, frame, &arrival) ||
             frame->to == ssk_plan_address(port->all->plan, to))) {
            ck_ok(ssk_radio_hear(port->all->stations[to].radio, port->all->now_ns, &arrival,
                                 &test_error));
        }
    }
}

static void judge(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin)
{
    const station *port = context;
    ssk_workload_judge(port->all->workload, port->node, port->all->now_ns, frame, verdict,
                       sinr_lin);
}

static void deliver(void *context, const ssk_frame *frame, double sinr_lin)
{
    (void)sinr_lin;
    const station *port = context;
    ssk_workload_deliver(port->all->workload, port->node, port->all->now_ns, frame);
}

static void depart(void *context, const ssk_packet *packet, ssk_departure departure)
{
    const station *port = context;
    ssk_workload_depart(port->all->workload, port->node, port->all->now_ns, packet, departure);
}

static ssk_status background(void *context, const ssk_frame *frame, double known_frames,
                             double *background_lin, ssk_error *error)
{
    const station *port = context;
    return ssk_plan_background(port->all->plan, port->node, port->all->now_ns, frame, known_frames,
                               background_lin, error);
}

static ssk_status send(void *context, size_t node, const ssk_packet *packet, ssk_error *error)
{
    const eager *all = context;
    return ssk_radio_send(all->stations[node].radio, all->now_ns, packet, error);
}

/* Runs the first thing that is due, and returns false when the time is up. */
static bool step(eager *all, const ssk_network *network)
{
    size_t first = 0;
    all->now_ns = SSK_NEVER_NS;
    for (size_t i = 0; i < NODES + network->flow_count; i++) {
        const int64_t due_ns =
            i < NODES ? all->stations[i].timer_ns : ssk_workload_due_ns(all->workload, i - NODES);
        first = due_ns < all->now_ns ? i : first;
        all->now_ns = SSK_MIN(all->now_ns, due_ns);
    }
    if (all->now_ns <= network->duration_ns && first < NODES) {
        ck_ok(ssk_radio_wake(all->stations[first].radio, all->now_ns, &test_error));
    } else if (all->now_ns <= network->duration_ns) {
        ssk_workload_offer(all->workload, first - NODES, all->now_ns);
    }
    return all->now_ns <= network->duration_ns;
}

static const ssk_figures *simulate_eagerly(const testbed *bed)
{
    eager all = {.plan = plan_of(bed)};
    ck_ok(ssk_workload_create(all.plan, &(ssk_workload_host){.context = &all, .send = send},
                              &all.workload, &test_error));
    for (size_t i = 0; i < NODES; i++) {
        ssk_radio_setup setup = ssk_plan_radio(all.plan, i);
        all.stations[i] = (station){&all, i, NULL, SSK_NEVER_NS};
        setup.host = (ssk_radio_host){.context = &all.stations[i],
                                      .set_timer = set_timer,
                                      .transmit = transmit,
                                      .judge = judge,
                                      .deliver = deliver,
                                      .depart = depart,
                                      .background = background};
        ck_ok(ssk_radio_create(&setup, &all.stations[i].radio, &test_error));
    }
    while (step(&all, &bed->network)) {
    }
    ssk_results results = {0};
    ck_ok(ssk_workload_finish(all.workload, &results, &test_error));
    for (size_t i = 0; i < NODES; i++) {
        ssk_radio_destroy(all.stations[i].radio);
    }
    ssk_workload_destroy(all.workload);
    ssk_plan_destroy(all.plan);
    free(results.links);
    free(results.profile);
    free(results.delays);
    return test_keep(results.rows);
}

START_TEST(asking_late_changes_nothing)
{
    const int variant = _i / 4;
    testbed *bed = testbed_of(NODES, _i % 4, 2, 1);
    const ssk_mobility walk = {.model = SSK_MOBILITY_RANDOM_WAYPOINT,
                               .width_m = 2000,
                               .height_m = 150,
                               .min_speed = 20,
                               .max_speed = 60};
    const ssk_placement strip = {
        .pattern = SSK_PATTERN_RANDOM, .width_m = variant == 0 ? 600 : 2000, .height_m = 150};
    bed->network.path_loss.model = SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.path_loss.shadowing_db = variant == 1 ? 3 : 0;
    bed->network.floor_snr_db = -8;
    bed->network.doppler_hz = variant == 2 ? SSK_DOPPLER_AUTO : SSK_NO_DOPPLER;
    bed->radios->capture = variant != 2;
    bed->radios[1].tx_power_dbm = 3;
    for (size_t i = 0; i < NODES; i++) {
        bed->nodes[i].position = ssk_place(&strip, 0, 1, 1, bed->nodes[i - i % 2].name);
        bed->nodes[i].position.y += 25 * (double)(i % 2);
        bed->nodes[i].radio = i % 3 == 0;
        bed->nodes[i].mobility = variant == 2 && i % 5 == 0 ? &walk : NULL;
        add_flow(bed, i, i % 11 ? i ^ 1 : SSK_EVERYONE,
                 i % 13 ? SSK_TRAFFIC_POISSON : SSK_TRAFFIC_SATURATED, 60)
            ->traffic.bytes = 20 + 7 * i;
    }
    const ssk_figures *lazy = simulate(bed);
    const ssk_figures *told = simulate_eagerly(bed);
    ck_that(lazy->of[SSK_DELIVERED] > 200);
    for (size_t row = 0; row < 1 + 2 * NODES; row++) {
        ck_that(same_figures(&lazy[row], &told[row]));
    }
}
END_TEST

/* All nodes sense each other, so the medium counts their idle slots together. With the short slot,
 * the delays make many gaps count for more at some nodes than at others. Some nodes come and go,
 * and most are addressees too. */
START_TEST(a_shared_count_of_idle_slots_changes_nothing)
{
    testbed *bed = testbed_of(NODES, SSK_MAC_CSMA, _i == 1 ? 0 : 5, 0.25);
    const ssk_time_span gaps[] = {{0.05, 0.0501}, {0.1, 0.11}, {0.2, 0.20001}};
    const ssk_mobility flicker = {.model = _i == 2 ? SSK_MOBILITY_VELOCITY : SSK_MOBILITY_STATIC,
                                  .velocity = {20, 0, 0},
                                  .absences = gaps,
                                  .absence_count = SSK_COUNT(gaps)};
    const ssk_placement disc = {.pattern = SSK_PATTERN_RANDOM, .radius_m = _i == 3 ? 400 : 70};
    bed->network.path_loss.model = _i == 3 ? SSK_PATH_LOSS_FIXED : SSK_PATH_LOSS_LOG_DISTANCE;
    bed->network.mac.turnaround_ns = _i % 3 ? 1300 : 10 * MICROSECOND;
    bed->network.mac.backoff_min = _i == 1 ? 64 : 16;
    for (size_t i = 0; i < NODES; i++) {
        bed->nodes[i].position = ssk_place(&disc, 0, 1, 1, bed->nodes[i].name);
        bed->nodes[i].mobility = i % 4 == 0 ? &flicker : NULL;
        add_flow(bed, i, i % 11 ? i / 2 : SSK_EVERYONE,
                 i % 3 ? SSK_TRAFFIC_POISSON : SSK_TRAFFIC_SATURATED, 100)
            ->traffic.bytes = 1 + i % 23;
    }
    const ssk_figures *together = simulate(bed);
    const ssk_figures *alone = simulate_eagerly(bed);
    ck_that(together->of[SSK_FRAMES] > 1000);
    for (size_t row = 0; row < 1 + 2 * NODES; row++) {
        ck_that(same_figures(&together[row], &alone[row]));
    }
}
END_TEST

/* Signals reach the listener in the reverse of the order in which it is told of them, each a symbol
 * or more after the one before. The first to arrive keeps the lock, since none is stronger. */
START_TEST(in_a_crowd_the_first_frame_to_arrive_takes_the_lock)
{
    testbed *bed = testbed_of(NODES, SSK_MAC_ALOHA, 0, 0.5);
    bed->network.path_loss.model = SSK_PATH_LOSS_FIXED;
    bed->network.path_loss.snr_db = 30;
    for (size_t i = 1; i < NODES; i++) {
        bed->nodes[i].position = (ssk_point){400 * (double)(NODES - i), 0, 0};
        ssk_flow *flow = add_flow(bed, i, 0, SSK_TRAFFIC_PERIODIC, 1);
        flow->traffic.phase_ns = 0;
    }
    bed->nodes[0].position = (ssk_point){0, 0, 0};
    const ssk_figures *rows = simulate(bed);
    for (size_t flow = 0; flow < NODES - 1; flow++) {
        const bool is_nearest = flow == NODES - 2;
        ck_that(rows[1 + flow].of[SSK_FRAMES] == 1);
        ck_that(rows[1 + flow].of[SSK_LOST_BUSY] == !is_nearest);
        ck_that(rows[1 + flow].of[SSK_LOST_INTERFERENCE] == is_nearest);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, in_a_crowd_the_first_frame_to_arrive_takes_the_lock);
    tcase_add_loop_test(tests, a_shared_count_of_idle_slots_changes_nothing, 0, 4);
    add_long_loop(tests, asking_late_changes_nothing, 12, 5);
}
