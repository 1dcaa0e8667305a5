/* Every member of a network's description, out of range. A plan is refused with a reason, or else
 * it runs; and a setting that its own check approves is no reason for a crash or a stall. */
#include "models/extremes.h"
#include "models/networks.h"

typedef struct description {
    ssk_network network;
    ssk_radio_config radio;
    ssk_node nodes[3];
    ssk_flow flows[2];
    ssk_mobility mobility;
    ssk_waypoint waypoints[2];
    ssk_offer offers[2];
    ssk_pair_loss losses[2];
    size_t via;
} description;

/* Which models the description uses. Between them, they read every member. */
typedef struct variant {
    ssk_mac_type mac;
    ssk_path_loss_model path_loss;
    ssk_traffic_model traffic;
    ssk_mobility_model mobility;
    ssk_fidelity fidelity;
} variant;

static const variant variants[] = {
    {SSK_MAC_CSMA, SSK_PATH_LOSS_LOG_DISTANCE, SSK_TRAFFIC_ON_OFF, SSK_MOBILITY_RANDOM_WAYPOINT,
     SSK_FIDELITY_BLOCK},
    {SSK_MAC_TDMA, SSK_PATH_LOSS_TABLE, SSK_TRAFFIC_TRACE, SSK_MOBILITY_TRACE, SSK_FIDELITY_SYMBOL},
    {SSK_MAC_ALOHA, SSK_PATH_LOSS_TWO_RAY, SSK_TRAFFIC_PERIODIC, SSK_MOBILITY_VELOCITY,
     SSK_FIDELITY_WAVEFORM},
    {SSK_MAC_SLOTTED_ALOHA, SSK_PATH_LOSS_FIXED, SSK_TRAFFIC_POISSON, SSK_MOBILITY_STATIC,
     SSK_FIDELITY_ABEP},
};

/* Node 0 moves, and sends to node 2. Node 2 answers by way of node 1. */
static void describe(description *all, const variant *models)
{
    *all = (description){.network = ssk_network_defaults(),
                         .radio = ssk_radio_defaults(),
                         .nodes = {{.name = "a", .mobility = &all->mobility},
                                   {.name = "b", .position = {10, 0, 0}},
                                   {.name = "c", .position = {20, 0, 0}}},
                         .flows = {{.from = 0, .to = 2, .traffic = ssk_traffic_defaults()},
                                   {.from = 2,
                                    .to = 0,
                                    .traffic = ssk_traffic_defaults(),
                                    .via = &all->via,
                                    .via_count = 1}},
                         .mobility = {.model = models->mobility,
                                      .velocity = {1, 0, 0},
                                      .width_m = 10,
                                      .height_m = 10,
                                      .min_speed = 1,
                                      .max_speed = 2,
                                      .pause_s = 1e4,
                                      .trace = all->waypoints,
                                      .trace_count = 2},
                         .waypoints = {{0, {0, 0, 0}}, {1, {1, 0, 0}}},
                         .offers = {{0, 4}, {SECOND / 100, 4}},
                         .losses = {{0, 1, 60}, {1, 2, 60}},
                         .via = 1};
    all->radio.fidelity = models->fidelity;
    ssk_traffic *traffic = &all->flows[0].traffic;
    traffic->model = models->traffic;
    traffic->rate_hz = all->flows[1].traffic.rate_hz = 100;
    traffic->bytes = all->flows[1].traffic.bytes = 4;
    traffic->trace = all->offers;
    traffic->trace_count = 2;
    ssk_network *network = &all->network;
    network->duration_ns = SECOND / 20;
    network->radios = &all->radio;
    network->radio_count = 1;
    network->nodes = all->nodes;
    network->node_count = 3;
    network->flows = all->flows;
    network->flow_count = 2;
    network->path_loss.model = models->path_loss;
    network->path_loss.table = all->losses;
    network->path_loss.table_count = 2;
    network->mac.type = models->mac;
    /* Measuring links under Doppler takes too long to do it a thousand times. */
    const bool doppler = models->mobility == SSK_MOBILITY_RANDOM_WAYPOINT;
    network->routing = doppler ? SSK_ROUTING_DIRECT : SSK_ROUTING_SHORTEST_PATH;
    network->doppler_hz = doppler ? SSK_DOPPLER_FROM_SPEED : SSK_NO_DOPPLER;
}

#define SETTING(name, type, refused) MEMBER(description, name, type, refused)

/* The last column is what every variant must refuse. */
static const member common[] = {
    SETTING(network.duration_ns, TIME, ZERO | WILD),
    SETTING(network.warmup_ns, TIME, WILD | LARGE),
    SETTING(network.radios, POINTER, ZERO),
    SETTING(network.radio_count, COUNT, ZERO | WILD | LARGE),
    SETTING(network.nodes, POINTER, ZERO),
    SETTING(network.node_count, COUNT, ZERO | TINY | WILD | LARGE),
    SETTING(network.flows, POINTER, ZERO),
    SETTING(network.flow_count, COUNT, WILD | LARGE),
    SETTING(network.doppler_hz, REAL, WILD | LARGE),
    SETTING(network.floor_snr_db, REAL, NOT_A_NUMBER),
    SETTING(network.routing, CHOICE, WILD),
    SETTING(network.route_update_ns, TIME, ZERO | NEGATIVE),
    SETTING(network.fading.model, CHOICE, WILD),
    SETTING(network.path_loss.model, CHOICE, WILD),
    SETTING(network.path_loss.exponent, REAL, WILD),
    SETTING(network.path_loss.reference_loss_db, REAL, VAST | NOT_FINITE),
    SETTING(network.path_loss.reference_distance_m, REAL, ZERO | WILD),
    SETTING(network.path_loss.snr_db, REAL, VAST | NOT_FINITE),
    SETTING(network.path_loss.antenna_height_m, REAL, VAST | NOT_FINITE),
    SETTING(network.path_loss.shadowing_db, REAL, WILD),
    SETTING(network.mac.type, CHOICE, WILD),
    SETTING(network.mac.retries, COUNT, WILD | LARGE),
    SETTING(network.mac.header_bytes, COUNT, WILD | LARGE),
    SETTING(network.mac.ack_bytes, COUNT, ZERO | WILD | LARGE),
    SETTING(network.mac.turnaround_ns, TIME, WILD | LARGE),
    SETTING(network.mac.backoff_min, COUNT, ZERO | WILD | LARGE),
    SETTING(network.mac.backoff_max, COUNT, ZERO | WILD | LARGE),
    SETTING(network.mac.queue, COUNT, ZERO | WILD | LARGE),
    SETTING(network.mac.slot_ns, TIME, WILD),
    SETTING(network.mac.ack_timeout_ns, TIME, WILD),
    SETTING(network.mac.max_payload_bytes, COUNT, ZERO | WILD | LARGE),
    SETTING(network.mac.max_delay_ns, TIME, WILD),
    SETTING(network.mac.tdma_slots, COUNT, ZERO | WILD | LARGE),
    SETTING(network.mac.tdma_slot, COUNT, WILD | LARGE),
    SETTING(radio.format.scheme, CHOICE, WILD),
    SETTING(radio.format.pulse, CHOICE, WILD),
    SETTING(radio.format.nt, COUNT, ZERO | TINY | WILD | LARGE),
    SETTING(radio.format.pilots, COUNT, WILD | LARGE),
    SETTING(radio.format.pilot_ratio, REAL, ZERO | WILD),
    SETTING(radio.format.block_symbols, COUNT, 0),
    SETTING(radio.format.preamble_symbols, COUNT, WILD | LARGE),
    SETTING(radio.nr, COUNT, ZERO | WILD | LARGE),
    SETTING(radio.fidelity, CHOICE, WILD),
    SETTING(radio.samples_per_symbol, COUNT, WILD | LARGE),
    SETTING(radio.symbol_rate_hz, REAL, ZERO | TINY | WILD),
    SETTING(radio.frequency_hz, REAL, ZERO | TINY | WILD),
    SETTING(radio.tx_power_dbm, REAL, VAST | NOT_FINITE),
    SETTING(radio.noise_figure_db, REAL, WILD),
    SETTING(radio.lock_snr_db, REAL, VAST | NOT_FINITE),
    SETTING(radio.sense_snr_db, REAL, VAST | NOT_FINITE),
    SETTING(nodes[0].name, POINTER, ZERO),
    SETTING(nodes[1].position.x, REAL, VAST | NOT_FINITE),
    SETTING(nodes[0].position.z, REAL, VAST | NOT_FINITE),
    SETTING(nodes[0].radio, COUNT, TINY | WILD | LARGE),
    SETTING(flows[0].from, COUNT, WILD | LARGE),
    SETTING(flows[0].to, COUNT, ZERO | WILD | LARGE),
    SETTING(flows[1].via, POINTER, ZERO),
    SETTING(flows[0].via_count, COUNT, TINY | WILD | LARGE),
    SETTING(via, COUNT, ZERO | WILD | LARGE),
    SETTING(flows[0].traffic.model, CHOICE, WILD),
    SETTING(flows[0].traffic.rate_hz, REAL, ZERO | WILD),
    SETTING(flows[0].traffic.bytes, COUNT, ZERO | WILD | LARGE),
    SETTING(flows[0].traffic.start_ns, TIME, WILD),
    SETTING(flows[0].traffic.stop_ns, TIME, ZERO | WILD),
    SETTING(flows[0].traffic.phase_ns, TIME, NEGATIVE),
    SETTING(mobility.model, CHOICE, WILD),
    SETTING(mobility.present_from_s, REAL, NEGATIVE | NOT_A_NUMBER | MINUS_INFINITY),
    SETTING(mobility.present_until_s, REAL, NEGATIVE | NOT_A_NUMBER | MINUS_INFINITY),
};

/* Members that only one variant reads. The others must ignore or refuse them. */
static const struct {
    size_t variant;
    member field;
} particular[] = {
    {0, SETTING(flows[0].traffic.on_ns, TIME, ZERO | TINY | NEGATIVE)},
    {0, SETTING(flows[0].traffic.off_ns, TIME, NEGATIVE)},
    {0, SETTING(mobility.corner.x, REAL, VAST | NOT_FINITE)},
    {0, SETTING(mobility.width_m, REAL, WILD)},
    {0, SETTING(mobility.height_m, REAL, WILD)},
    {0, SETTING(mobility.min_speed, REAL, ZERO | WILD)},
    {0, SETTING(mobility.max_speed, REAL, ZERO | WILD)},
    {0, SETTING(mobility.pause_s, REAL, NEGATIVE | NOT_FINITE)},
    {1, SETTING(network.path_loss.table, POINTER, ZERO)},
    {1, SETTING(losses[0].from, COUNT, WILD | LARGE)},
    {1, SETTING(losses[0].loss_db, REAL, NEGATIVE | NOT_A_NUMBER | MINUS_INFINITY)},
    {1, SETTING(flows[0].traffic.trace, POINTER, ZERO)},
    {1, SETTING(offers[1].time_ns, TIME, WILD)},
    {1, SETTING(offers[1].bytes, COUNT, WILD | LARGE)},
    {1, SETTING(mobility.trace, POINTER, ZERO)},
    {1, SETTING(waypoints[1].time_s, REAL, NEGATIVE | NOT_FINITE)},
    {1, SETTING(waypoints[1].point.x, REAL, VAST | NOT_FINITE)},
    {2, SETTING(mobility.velocity.x, REAL, VAST | NOT_FINITE)},
};

/* Some valid settings make for a very long run. */
static bool stop_soon(void *context, double done)
{
    ck_that(done >= 0 && done <= 1);
    return done == 0 || ++*(int *)context < 4;
}

static void try_extremes(const variant *models, const member *field)
{
    description all;
    for (size_t extreme = 0; extreme < EXTREMES; extreme++) {
        describe(&all, models);
        if (!set_extreme(&all, field, extreme)) {
            return;
        }
        ssk_plan *plan = NULL;
        test_error.message[0] = '\0';
        ssk_status status =
            ssk_plan_create(&all.network, (ssk_seed){1, 0}, NULL, &plan, &test_error);
        expect_verdict(field, extreme, status);
        if (status == SSK_OK) {
            ssk_plan_destroy(plan);
            int reports = 0;
            ssk_results results = {0};
            status = ssk_builtin_run(&all.network, (ssk_seed){1, 0},
                                     &(ssk_observer){.progress = {stop_soon, &reports}}, &results,
                                     &test_error);
            test_expect(status == SSK_OK || status == SSK_INTERRUPTED, __FILE__, __LINE__,
                        "%s at extreme %zu was approved, but: %s", field->name, extreme,
                        test_error.message);
            ssk_results_free(&results);
        }
    }
}

START_TEST(the_variants_deliver_as_they_are)
{
    description all;
    describe(&all, &variants[_i]);
    ssk_results results = {0};
    ck_ok(ssk_builtin_run(&all.network, (ssk_seed){1, 0}, NULL, &results, &test_error));
    ck_that(results.rows[0].of[SSK_DELIVERED] > 0);
    ssk_results_free(&results);
}
END_TEST

START_TEST(a_plan_is_refused_or_runs)
{
    for (size_t i = 0; i < SSK_COUNT(variants); i++) {
        try_extremes(&variants[i], &common[_i]);
    }
}
END_TEST

START_TEST(a_member_of_one_model_is_checked_there)
{
    for (size_t i = 0; i < SSK_COUNT(variants); i++) {
        member field = particular[_i].field;
        field.refused = i == particular[_i].variant ? field.refused : 0;
        try_extremes(&variants[i], &field);
    }
}
END_TEST

/* The checks of the parts refuse on their own. */
static void try_parts(const variant *models, const member *field)
{
    description all;
    for (size_t extreme = 0; extreme < EXTREMES; extreme++) {
        describe(&all, models);
        if (!set_extreme(&all, field, extreme)) {
            return;
        }
        const ssk_traffic *traffic = &all.flows[0].traffic;
        if (strstr(field->name, "radio.")) {
            expect_verdict(field, extreme, ssk_radio_check(&all.radio, &test_error));
            ck_that(ssk_radio_airtime_ns(&all.radio, 100) >= 0);
        } else if (strstr(field->name, "mac.")) {
            expect_verdict(
                field, extreme,
                ssk_mac_complete(&all.network.mac, &(ssk_mac_extremes){1, 1, 1, 1}, &test_error));
        } else if (strstr(field->name, "traffic.") || strstr(field->name, "offers")) {
            expect_verdict(field, extreme, ssk_traffic_check(traffic, &test_error));
        }
    }
}

START_TEST(each_part_is_checked_on_its_own)
{
    for (size_t i = 0; i < SSK_COUNT(variants) * SSK_COUNT(common); i++) {
        try_parts(&variants[i % SSK_COUNT(variants)], &common[i / SSK_COUNT(variants)]);
    }
    for (size_t i = 0; i < SSK_COUNT(particular); i++) {
        try_parts(&variants[particular[i].variant], &particular[i].field);
    }
}
END_TEST

/* Each of these settings is in range alone. */
START_TEST(settings_that_cannot_run_together_are_refused)
{
    description all;
    ssk_plan *plan = NULL;
    describe(&all, &variants[2]);
    all.radio.format.scheme = SSK_SCHEME_TOSD;
    all.radio.samples_per_symbol = 2;
    ck_refused(ssk_radio_check(&all.radio, &test_error), "samples a symbol");
    ck_assert_str_eq(test_error.key, "radio.samples_per_symbol");

    describe(&all, &variants[0]);
    all.network.mac.type = SSK_MAC_TDMA;
    all.network.mac.slot_ns = 1000; /* One symbol. */
    ck_refused(ssk_plan_create(&all.network, (ssk_seed){1, 0}, NULL, &plan, &test_error), "slot");
    ck_assert_str_eq(test_error.key, "mac.slot");

    describe(&all, &variants[3]);
    all.radio.symbol_rate_hz = 1e9;
    all.network.doppler_hz = 1e7;
    all.network.duration_ns = 1000000000 * SECOND;
    ck_refused(ssk_plan_create(&all.network, (ssk_seed){1, 0}, NULL, &plan, &test_error), "cycles");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_variants_deliver_as_they_are, 0, SSK_COUNT(variants));
    tcase_add_loop_test(tests, a_plan_is_refused_or_runs, 0, SSK_COUNT(common));
    tcase_add_loop_test(tests, a_member_of_one_model_is_checked_there, 0, SSK_COUNT(particular));
    tcase_add_test(tests, each_part_is_checked_on_its_own);
    tcase_add_test(tests, settings_that_cannot_run_together_are_refused);
}
