/* The arguments of the calls that a host makes, out of range. */
#include "models/extremes.h"
#include "models/networks.h"

#include <ssk/models/medium.h>

/* Of the testbed's two nodes and one flow. */
static const size_t unknown[] = {2, (size_t)1 << 32, SIZE_MAX - 2};
static const int64_t bad_times_ns[] = {-1, INT64_MIN, INT64_MAX};

static testbed *pair(void)
{
    testbed *bed = testbed_of(2, SSK_MAC_CSMA, 3, 1);
    const ssk_mobility drive = {.model = SSK_MOBILITY_VELOCITY, .velocity = {1, 0, 0}};
    bed->nodes[0].mobility = memcpy(test_keep(malloc(sizeof drive)), &drive, sizeof drive);
    bed->network.routing = SSK_ROUTING_SHORTEST_PATH;
    add_flow(bed, 0, 1, SSK_TRAFFIC_SATURATED, 1);
    return bed;
}

START_TEST(plain_functions_answer_nan_or_an_error)
{
    const ssk_point origin = {0, 0, 0};
    ck_that(ssk_radio_airtime_ns(pair()->radios, SIZE_MAX) == SSK_NEVER_NS);
    ck_that(isnan(ssk_figures_quotient(&(ssk_figures){.bits = 0}, SSK_FIGURE_COUNT).part));
    ssk_results results;
    ck_refused(ssk_results_init(&results, SIZE_MAX, 0, &test_error), "at most");
    ck_refused(ssk_results_init(&results, 0, SIZE_MAX, &test_error), "at most");

    const ssk_mobility walk = {
        .model = SSK_MOBILITY_RANDOM_WAYPOINT, .width_m = 1, .min_speed = 1, .max_speed = 1};
    ssk_course course;
    ck_refused(ssk_course_init(&course, &walk, origin, 1e300,
                               ssk_stream_open((ssk_seed){1, 0}, (ssk_key){0}), 100, &test_error),
               "waypoints");
    ssk_course_free(&course);
}
END_TEST

/* What a host gives to one radio. */
typedef struct radio_input {
    ssk_radio_setup setup;
    ssk_mac_extremes longest;
    ssk_format format;
    ssk_arrival arrival;
    ssk_packet packet;
    int64_t now_ns;
} radio_input;

#define INPUT(name, type, refused) MEMBER(radio_input, name, type, refused)

static const member radio_members[] = {
    INPUT(setup.link, POINTER, ZERO),
    INPUT(setup.host.set_timer, POINTER, ZERO),
    INPUT(setup.host.transmit, POINTER, ZERO),
    INPUT(setup.address, COUNT, NEGATIVE),
    INPUT(setup.radio.nr, COUNT, ZERO | WILD | LARGE),
    INPUT(setup.mac.type, CHOICE, WILD),
    INPUT(setup.mac.slot_ns, TIME, WILD),
    INPUT(longest.symbol_ns, TIME, WILD),
    INPUT(longest.frame_ns, TIME, WILD | LARGE),
    INPUT(longest.ack_ns, TIME, WILD | LARGE),
    INPUT(longest.hop_ns, TIME, WILD),
    INPUT(format.scheme, CHOICE, WILD),
    INPUT(format.nt, COUNT, ZERO | WILD | LARGE),
    INPUT(arrival.frame.format, POINTER, 0),
    INPUT(arrival.frame.from, COUNT, 0),
    INPUT(arrival.frame.sequence, COUNT, 0),
    INPUT(arrival.frame.bytes, CHOICE, ZERO | NEGATIVE),
    INPUT(arrival.frame.sent_ns, TIME, 0),
    INPUT(arrival.frame.airtime_ns, TIME, ZERO | WILD),
    INPUT(arrival.frame.excess, REAL, NEGATIVE | NOT_FINITE),
    INPUT(arrival.start_ns, TIME, WILD),
    INPUT(arrival.snr_lin, REAL, NEGATIVE | NOT_FINITE),
    INPUT(arrival.doppler_hz, REAL, VAST | LARGE | NOT_FINITE),
    INPUT(arrival.doppler_cycles, REAL, VAST | NOT_FINITE),
    INPUT(arrival.band_low_hz, REAL, NOT_FINITE),
    INPUT(arrival.band_high_hz, REAL, NOT_FINITE),
    INPUT(packet.to, COUNT, 0),
    INPUT(packet.bytes, COUNT, ZERO | WILD | LARGE),
    INPUT(now_ns, TIME, WILD),
};

static void keep_timer(void *context, int64_t time_ns)
{
    *(int64_t *)context = time_ns;
}

static void ignore_frame(void *context, const ssk_frame *frame)
{
    (void)context, (void)frame;
}

static ssk_status use_radio(ssk_radio *radio, const radio_input *input, const int64_t *timer_ns)
{
    SSK_TRY(ssk_radio_switch(radio, input->now_ns, true, &test_error));
    SSK_TRY(ssk_radio_hear(radio, input->now_ns, &input->arrival, &test_error));
    SSK_TRY(ssk_radio_send(radio, input->now_ns, &input->packet, &test_error));
    while (*timer_ns < SSK_NEVER_NS) {
        SSK_TRY(ssk_radio_wake(radio, *timer_ns, &test_error));
    }
    return SSK_OK;
}

START_TEST(a_radio_refuses_or_copes)
{
    ssk_plan *plan = plan_of(pair());
    for (size_t extreme = 0; extreme < EXTREMES; extreme++) {
        int64_t timer_ns = SSK_NEVER_NS;
        radio_input input = {.setup = ssk_plan_radio(plan, 0),
                             .longest = {1, 1, 1, 1},
                             .format = ssk_format_defaults(),
                             .arrival = {.frame = {.format = &input.format,
                                                   .from = 1,
                                                   .to = ssk_plan_address(plan, 0),
                                                   .sequence = 1,
                                                   .wants_ack = true,
                                                   .bytes = 8,
                                                   .airtime_ns = 44000},
                                         .snr_lin = 1e4,
                                         .doppler_hz = 1},
                             .packet = {.to = 1, .bytes = 8}};
        input.setup.host = (ssk_radio_host){
            .context = &timer_ns, .set_timer = keep_timer, .transmit = ignore_frame};
        if (!set_extreme(&input, &radio_members[_i], extreme)) {
            break;
        }
        ssk_radio *radio = NULL;
        ssk_mac_config mac = ssk_mac_defaults();
        ssk_status status = ssk_mac_complete(&mac, &input.longest, &test_error);
        status = status == SSK_OK ? ssk_radio_create(&input.setup, &radio, &test_error) : status;
        status = status == SSK_OK ? use_radio(radio, &input, &timer_ns) : status;
        expect_verdict(&radio_members[_i], extreme, status);
        ssk_radio_destroy(radio);
    }
    ssk_plan_destroy(plan);
}
END_TEST

static void ignore_timer(void *context, size_t node, int64_t time_ns)
{
    (void)context, (void)node, (void)time_ns;
}

START_TEST(a_medium_refuses_and_goes_on)
{
    ssk_plan *plan = plan_of(pair());
    ssk_medium *medium = NULL;
    const ssk_packet packet = {.to = 12345, .bytes = 1};
    ck_refused(ssk_medium_create(plan, &(ssk_medium_host){0}, &medium, &test_error), "set_timer");
    ck_ok(ssk_medium_create(plan, &(ssk_medium_host){.set_timer = ignore_timer}, &medium,
                            &test_error));
    ck_refused(ssk_medium_send(medium, unknown[_i], 0, &packet, &test_error), "node");
    ck_refused(ssk_medium_switch(medium, unknown[_i], 0, false, &test_error), "node");
    ck_refused(ssk_medium_wake(medium, 0, bad_times_ns[_i], &test_error), "clock");
    ck_ok(ssk_medium_send(medium, 0, 0, &packet, &test_error));
    ssk_medium_destroy(medium);
    ssk_plan_destroy(plan);
}
END_TEST

/* What a host tells a workload of one packet. */
typedef struct packet_report {
    size_t flow;
    size_t sender;
    size_t receiver;
    int64_t created_ns;
    int64_t now_ns;
    ssk_format format;
    ssk_frame frame;
    ssk_packet packet;
    ssk_verdict verdict;
    ssk_departure departure;
} packet_report;

#define REPORT(name, type, refused) MEMBER(packet_report, name, type, refused)

static const member report_members[] = {
    REPORT(flow, COUNT, TINY | WILD | LARGE),
    REPORT(sender, COUNT, WILD | LARGE),
    REPORT(created_ns, TIME, WILD),
    REPORT(now_ns, TIME, NEGATIVE),
    REPORT(frame.format, POINTER, 0),
    REPORT(frame.sent_ns, TIME, WILD),
    REPORT(receiver, COUNT, WILD | LARGE),
    REPORT(frame.from, COUNT, ZERO | WILD | LARGE),
    REPORT(frame.tag, COUNT, TINY | WILD | LARGE),
    REPORT(packet.tag, COUNT, TINY | WILD | LARGE),
    REPORT(verdict, CHOICE, WILD),
    REPORT(departure, CHOICE, WILD),
};

static ssk_status accept_packet(void *context, size_t node, const ssk_packet *packet,
                                ssk_error *error)
{
    (void)context, (void)node, (void)packet, (void)error;
    return SSK_OK;
}

static ssk_status use_workload(ssk_plan *plan, const packet_report *report, ssk_results *results)
{
    ssk_workload *workload = NULL;
    ck_refused(ssk_workload_create(plan, &(ssk_workload_host){0}, &workload, &test_error), "send");
    ck_ok(ssk_workload_create(plan, &(ssk_workload_host){.send = accept_packet}, &workload,
                              &test_error));
    ck_that(ssk_workload_due_ns(workload, report->flow) == (report->flow ? SSK_NEVER_NS : 0));
    ssk_workload_offer(workload, report->flow, report->created_ns);
    ssk_workload_transmit(workload, report->sender, &report->frame);
    ssk_workload_judge(workload, report->receiver, report->now_ns, &report->frame, report->verdict,
                       1);
    ssk_workload_deliver(workload, report->receiver, report->now_ns, &report->frame);
    ssk_workload_depart(workload, report->sender, report->now_ns, &report->packet,
                        report->departure);
    const ssk_status status = ssk_workload_finish(workload, results, &test_error);
    ssk_workload_destroy(workload);
    return status;
}

START_TEST(a_workload_refuses_or_copes)
{
    const member *field = &report_members[_i];
    ssk_plan *plan = plan_of(pair());
    for (size_t extreme = 0; extreme < EXTREMES; extreme++) {
        packet_report report = {
            .receiver = 1,
            .now_ns = 1000,
            .format = ssk_format_defaults(),
            .frame = {.format = &report.format, .from = ssk_plan_address(plan, 0), .bytes = 8}};
        ssk_results results = {0};
        if (!set_extreme(&report, field, extreme)) {
            break;
        }
        expect_verdict(field, extreme, use_workload(plan, &report, &results));
        ssk_results_free(&results);
    }
    ssk_plan_destroy(plan);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, plain_functions_answer_nan_or_an_error);
    tcase_add_loop_test(tests, a_radio_refuses_or_copes, 0, SSK_COUNT(radio_members));
    tcase_add_loop_test(tests, a_medium_refuses_and_goes_on, 0, SSK_COUNT(unknown));
    tcase_add_loop_test(tests, a_workload_refuses_or_copes, 0, SSK_COUNT(report_members));
}
