/* Every function of the C interface, with each argument and member out of range. */
#include "support/bad_settings.h"

#include <ssk/ns3/shim.h>

#define SECOND_NS INT64_C(1000000000)

static const ssk_point origin = {0, 0, 0};

typedef struct settings {
    ssk_ns3_config config;
    ssk_radio_config radio; /* Of the second node. The first has the default one. */
    ssk_traffic traffic;
    const char *loss; /* NULL: the default. */
    ssk_ns3_attribute loss_attribute;
} settings;

static settings defaults(void)
{
    return (settings){.config = ssk_ns3_defaults(),
                      .radio = ssk_radio_defaults(),
                      .traffic = ssk_traffic_defaults()};
}

static ssk_status add_link(ssk_ns3 *simulation, const settings *given, ssk_error *error)
{
    if (given->loss) {
        const size_t count = given->loss_attribute.name ? 1 : 0;
        SSK_TRY(ssk_ns3_set_loss(simulation, given->loss, &given->loss_attribute, count, error));
    }
    const ssk_radio_config first = ssk_radio_defaults();
    SSK_TRY(ssk_ns3_add_node(simulation, origin, NULL, error));
    SSK_TRY(ssk_ns3_add_node(simulation, (ssk_point){5, 0, 0}, NULL, error));
    SSK_TRY(ssk_ns3_add_radio(simulation, 0, &first, error));
    SSK_TRY(ssk_ns3_add_radio(simulation, 1, &given->radio, error));
    return ssk_ns3_add_flow(simulation, 1, 0, &given->traffic, NULL, error);
}

/* Builds one link and runs it for a second. Returns the first failure. */
static ssk_status simulate(const settings *given, ssk_error *error)
{
    ssk_ns3 *simulation = NULL;
    SSK_TRY(ssk_ns3_create(&given->config, &simulation, error));
    ssk_status status = add_link(simulation, given, error);
    if (status == SSK_OK) {
        status = ssk_ns3_run(simulation, SECOND_NS, error);
    }
    ssk_ns3_destroy(simulation);
    return status;
}

static ssk_ns3 *create_link(void)
{
    const settings given = defaults();
    ssk_ns3 *simulation = NULL;
    ck_ok(ssk_ns3_create(&given.config, &simulation, &test_error));
    ck_ok(add_link(simulation, &given, &test_error));
    return simulation;
}

/* A refused call must leave the simulation as it was. */
static void check_link_works(ssk_ns3 *simulation)
{
    ssk_ns3_statistics flow;
    ck_ok(ssk_ns3_run(simulation, 5 * SECOND_NS, &test_error));
    ck_ok(ssk_ns3_read_flow(simulation, 0, &flow, &test_error));
    ck_that(flow.offered > 20 && flow.delivered == flow.offered);
    ssk_ns3_destroy(simulation);
}

enum {
    RADIO,
    MAC,
    CHANNEL,
    TRAFFIC,
    SEED,
    PARTS
};

static const char *make_bad(settings *given, int part, int index)
{
    ssk_ns3_config *config = &given->config;
    switch (part) {
    case RADIO:
        return make_bad_radio(&given->radio, index);
    case MAC:
        return make_bad_mac(&config->mac, index);
    case CHANNEL:
        return make_bad_channel(&config->fading, &config->doppler_hz, &config->floor_snr_db, index);
    case TRAFFIC:
        return make_bad_traffic(&given->traffic, index);
    default:
        BAD_CASE(config->seed.seed = 0);
        BAD_CASE(config->seed.seed = UINT64_MAX);
        return NULL;
    }
}

START_TEST(a_member_out_of_range_is_refused)
{
    for (int index = 0;; index++) {
        settings given = defaults();
        const char *bad_case = make_bad(&given, _i, index);
        if (!bad_case) {
            ck_ok(simulate(&given, &test_error));
            break;
        }
        ck_case_refused(simulate(&given, &test_error), bad_case);
        ck_that(simulate(&given, NULL) == SSK_INVALID);
    }
}
END_TEST

static void do_nothing(ssk_ns3 *simulation, void *context)
{
    (void)simulation;
    (void)context;
}

START_TEST(a_null_simulation_is_refused)
{
    const settings given = defaults();
    const char *const words = "simulation is NULL";
    ssk_point position;
    ssk_ns3_statistics flow;
    ck_refused(ssk_ns3_create(&given.config, NULL, &test_error), words);
    ck_refused(ssk_ns3_set_loss(NULL, "ns3::FixedRssLossModel", NULL, 0, &test_error), words);
    ck_refused(ssk_ns3_add_node(NULL, origin, NULL, &test_error), words);
    ck_refused(ssk_ns3_add_radio(NULL, 0, &given.radio, &test_error), words);
    ck_refused(ssk_ns3_add_flow(NULL, 0, 1, &given.traffic, NULL, &test_error), words);
    ck_refused(ssk_ns3_move(NULL, 0, origin, origin, &test_error), words);
    ck_refused(ssk_ns3_position(NULL, 0, &position, &test_error), words);
    ck_refused(ssk_ns3_schedule(NULL, 0, do_nothing, NULL, &test_error), words);
    ck_refused(ssk_ns3_run(NULL, 0, &test_error), words);
    ck_refused(ssk_ns3_read_flow(NULL, 0, &flow, &test_error), words);
    ssk_ns3_stop(NULL);
    ssk_ns3_destroy(NULL);
    ck_that(ssk_ns3_now_ns(NULL) == 0);
}
END_TEST

START_TEST(any_other_null_pointer_is_refused)
{
    ssk_ns3 *simulation = NULL;
    ck_refused(ssk_ns3_create(NULL, &simulation, &test_error), "config is NULL");
    simulation = create_link();
    ck_refused(ssk_ns3_add_radio(simulation, 0, NULL, &test_error), "radio is NULL");
    ck_refused(ssk_ns3_add_flow(simulation, 0, 1, NULL, NULL, &test_error), "traffic is NULL");
    ck_refused(ssk_ns3_position(simulation, 0, NULL, &test_error), "position is NULL");
    ck_refused(ssk_ns3_schedule(simulation, 0, NULL, NULL, &test_error), "callback is NULL");
    ck_refused(ssk_ns3_read_flow(simulation, 0, NULL, &test_error), "statistics is NULL");
    check_link_works(simulation);
}
END_TEST

START_TEST(a_number_of_no_node_or_flow_is_refused)
{
    const size_t numbers[] = {2, SSK_NO_NODE};
    const size_t bad = numbers[_i];
    const settings given = defaults();
    ssk_point position;
    ssk_ns3_statistics flow;
    ssk_ns3 *simulation = create_link();
    ck_refused(ssk_ns3_add_radio(simulation, bad, &given.radio, &test_error), "no node");
    ck_refused(ssk_ns3_add_flow(simulation, bad, 0, &given.traffic, NULL, &test_error), "no node");
    ck_refused(ssk_ns3_add_flow(simulation, 0, bad, &given.traffic, NULL, &test_error), "no node");
    ck_refused(ssk_ns3_add_flow(simulation, SSK_EVERYONE, 0, &given.traffic, NULL, &test_error),
               "no node");
    ck_refused(ssk_ns3_move(simulation, bad, origin, origin, &test_error), "no node");
    ck_refused(ssk_ns3_position(simulation, bad, &position, &test_error), "no node");
    ck_refused(ssk_ns3_read_flow(simulation, bad, &flow, &test_error), "no flow");
    ck_ok(ssk_ns3_add_node(simulation, origin, NULL, &test_error));
    ck_refused(ssk_ns3_add_flow(simulation, 0, 2, &given.traffic, NULL, &test_error),
               "with radios");
    check_link_works(simulation);
}
END_TEST

START_TEST(a_point_or_time_out_of_range_is_refused)
{
    const ssk_point points[] = {{NAN, 0, 0}, {0, -INFINITY, 0}, {0, 0, 1e300}};
    ssk_ns3 *simulation = create_link();
    for (size_t i = 0; i < SSK_COUNT(points); i++) {
        ck_refused(ssk_ns3_add_node(simulation, points[i], NULL, &test_error), "position");
        ck_refused(ssk_ns3_move(simulation, 0, points[i], origin, &test_error), "position");
        ck_refused(ssk_ns3_move(simulation, 0, origin, points[i], &test_error), "velocity");
    }
    ck_refused(ssk_ns3_move(simulation, 0, origin, (ssk_point){3e8, 0, 0}, &test_error), "light");
    const int64_t times_ns[] = {-1, INT64_MIN, SSK_NEVER_NS, INT64_MAX};
    for (size_t i = 0; i < SSK_COUNT(times_ns); i++) {
        const char *words = times_ns[i] < 0 ? "in the past" : "never comes";
        ck_refused(ssk_ns3_schedule(simulation, times_ns[i], do_nothing, NULL, &test_error), words);
        ck_refused(ssk_ns3_run(simulation, times_ns[i], &test_error), words);
    }
    check_link_works(simulation);
}
END_TEST

START_TEST(a_bad_loss_model_is_refused)
{
    const char *const friis = "ns3::FriisPropagationLossModel";
    const ssk_ns3_attribute nameless = {NULL, 1};
    const ssk_ns3_attribute not_a_number = {"Frequency", NAN};
    const ssk_ns3_config config = ssk_ns3_defaults();
    ssk_ns3 *simulation = NULL;
    ck_ok(ssk_ns3_create(&config, &simulation, &test_error));
    ck_refused(ssk_ns3_set_loss(simulation, NULL, NULL, 0, &test_error), "type is NULL");
    ck_refused(ssk_ns3_set_loss(simulation, "", NULL, 0, &test_error), "no PropagationLossModel");
    ck_refused(ssk_ns3_set_loss(simulation, "ns3::PropagationLossModel", NULL, 0, &test_error),
               "no PropagationLossModel");
    ck_refused(ssk_ns3_set_loss(simulation, friis, NULL, 1, &test_error), "attributes is NULL");
    ck_refused(ssk_ns3_set_loss(simulation, friis, &nameless, 1, &test_error), "name is NULL");
    ck_refused(ssk_ns3_set_loss(simulation, friis, &not_a_number, 1, &test_error), "Frequency");
    ssk_ns3_destroy(simulation);
}
END_TEST

/* Left to themselves, these models crash, abort, or lose every frame without a word. */
static const struct {
    const char *type;
    ssk_ns3_attribute attribute;
    const char *words;
} unusable_losses[] = {
    {"ns3::NakagamiPropagationLossModel", {"m0", -1e300}, "no attribute \"m0\" that takes"},
    {"ns3::FriisPropagationLossModel", {"Frequency", 0}, "no attribute \"Frequency\" that takes 0"},
    {"ns3::LogDistancePropagationLossModel", {"Exponent", -1e300}, "dB from node 1 to node 0"},
#ifdef NS3_ASSERT_ENABLE
    {"ns3::OkumuraHataPropagationLossModel", {NULL, 0}, "a z above 0"},
#else
    {"ns3::OkumuraHataPropagationLossModel", {NULL, 0}, "nan dB from node 1 to node 0"},
#endif
    {"ns3::ThreeGppRmaPropagationLossModel", {NULL, 0}, "a z above 0"},
    {"ns3::ThreeGppV2vUrbanPropagationLossModel", {NULL, 0}, "needs a ChannelConditionModel"},
};

START_TEST(a_loss_model_that_cannot_work_is_an_error)
{
    settings given = defaults();
    given.loss = unusable_losses[_i].type;
    given.loss_attribute = unusable_losses[_i].attribute;
    ck_refused(simulate(&given, &test_error), unusable_losses[_i].words);
}
END_TEST

static void destroy(ssk_ns3 *simulation, void *context)
{
    (void)context;
    ssk_ns3_destroy(simulation);
}

START_TEST(a_callback_cannot_destroy_the_simulation)
{
    ssk_ns3 *simulation = create_link();
    ck_ok(ssk_ns3_schedule(simulation, SECOND_NS, destroy, NULL, &test_error));
    ck_refused(ssk_ns3_run(simulation, 2 * SECOND_NS, &test_error), "a callback cannot destroy");
    ssk_ns3_destroy(simulation);
    check_link_works(create_link());
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_member_out_of_range_is_refused, 0, PARTS);
    tcase_add_test(tests, a_null_simulation_is_refused);
    tcase_add_test(tests, any_other_null_pointer_is_refused);
    tcase_add_loop_test(tests, a_number_of_no_node_or_flow_is_refused, 0, 2);
    tcase_add_test(tests, a_point_or_time_out_of_range_is_refused);
    tcase_add_test(tests, a_bad_loss_model_is_refused);
    tcase_add_loop_test(tests, a_loss_model_that_cannot_work_is_an_error, 0,
                        SSK_COUNT(unusable_losses));
    tcase_add_test(tests, a_callback_cannot_destroy_the_simulation);
}
