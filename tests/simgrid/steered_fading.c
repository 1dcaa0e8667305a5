/* The fading of a station that an actor moves. */
#include "fixture.h"

#include <ssk/simgrid/datagram.h>
#include <ssk/simgrid/steering.h>

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#define HERE sg_host_self()

#define SPACED_FRAMES 3000

/* Frames half a second apart meet independent channels. */
static void send_spaced_frames(void *bytes)
{
    static const char data[256];
    for (int i = 0; i < SPACED_FRAMES; i++) {
        sg_actor_sleep_for(0.5);
        ck_ok(ssk_simgrid_send(sg_host_by_name("gateway"), data, *(size_t *)bytes, NULL,
                               &test_error));
    }
}

START_TEST(the_channel_follows_the_speeds_of_both_ends)
{
    const table speeds = REFERENCE("speeds.csv");
    const size_t row = (size_t)_i;
    size_t bytes = (size_t)table_number(&speeds, row, "bytes");
    ssk_simgrid_config config = clean_config();
    config.radio.frequency_hz = table_number(&speeds, row, "frequency_hz");
    config.network.path_loss.snr_db = table_number(&speeds, row, "snr");
    config.network.mac.header_bytes = config.network.mac.retries = 0;
    load(ZONE(STAR_HOSTS), "");
    enable(config);
    static const char *const ends[][2] = {{"sensor", "sender_speed"},
                                          {"gateway", "receiver_speed"}};
    for (size_t i = 0; i < 2; i++) {
        ck_ok(ssk_simgrid_move(sg_host_by_name(ends[i][0]), (ssk_point){1e5, (double)i, 0},
                               table_number(&speeds, row, ends[i][1]), &test_error));
    }
    spawn("sensor", send_spaced_frames, &bytes);
    simgrid_run();
    const double expected = table_number(&speeds, row, "frame_error_rate");
    ck_near(
        1 - (double)counters_of("sensor").frames_received / SPACED_FRAMES, expected,
        4 * hypot(standard_error(expected, SPACED_FRAMES), table_number(&speeds, row, "stderr")));
}
END_TEST

/* At rest, a crawl below the ambient speed, a jump, and fast legs. All numbers are exact in binary.
 */
static const ssk_waypoint course[] = {
    {0, {40, 0, 0}},  {2, {40, 0, 0}},  {4, {41, 0, 0}},  {4, {48, 0, 0}},    {6, {56, 0, 0}},
    {8, {55, 0, 0}},  {10, {55, 0, 0}}, {12, {39, 0, 0}}, {14, {39.5, 0, 0}}, {16, {39.5, 0, 0}},
    {18, {40, 0, 0}}, {20, {48, 0, 0}}, {22, {48, 0, 0}}};

/* Each leg aims twice as far as it gets, and is cut short by the next. */
static void follow_the_course(void *data)
{
    (void)data;
    for (const ssk_waypoint *leg = course; leg + 1 < course + SSK_COUNT(course); leg++) {
        const double way_m = leg[1].point.x - leg->point.x;
        const double time_s = leg[1].time_s - leg->time_s;
        sg_actor_sleep_until(leg->time_s);
        ck_ok(ssk_simgrid_move(HERE, (ssk_point){leg->point.x + (time_s > 0 ? 2 : 1) * way_m, 0, 0},
                               time_s > 0 ? fabs(way_m) / time_s : 0, &test_error));
    }
}

typedef struct journey {
    bool steered;
    uint64_t received[22]; /* By the end of each second. */
} journey;

static void send_on_the_way(void *data)
{
    static const char bytes[200];
    for (int i = 0; i < 2200; i++) {
        sg_actor_sleep_until(0.005 + 0.01 * i);
        ck_ok(ssk_simgrid_send(sg_host_by_name("b"), bytes, sizeof bytes, NULL, &test_error));
        ((journey *)data)->received[i / 100] = counters_of("a").frames_received;
    }
}

static void run_journey(void *data)
{
    const journey *run = data;
    load(ZONE(HOST("a", "") STATION("b", "0 0")), "");
    const ssk_mobility trace = {
        .model = SSK_MOBILITY_TRACE, .trace = course, .trace_count = SSK_COUNT(course)};
    const ssk_simgrid_station station = {sg_host_by_name("a"), course->point,
                                         .mobility = run->steered ? NULL : &trace};
    ssk_simgrid_config config = ssk_simgrid_defaults();
    config.stations = &station;
    config.station_count = 1;
    config.network.duration_ns = run->steered ? 1 : 30000000000;
    config.network.mac.retries = 0;
    enable(config);
    spawn("a", send_on_the_way, data);
    if (run->steered) {
        spawn("a", follow_the_course, NULL);
    }
    simgrid_run();
}

START_TEST(a_steered_station_meets_the_fades_of_one_that_follows_a_trace)
{
    journey runs[] = {{.steered = false}, {.steered = true}};
    run_in_child(run_journey, &runs[0], sizeof runs[0]);
    run_in_child(run_journey, &runs[1], sizeof runs[1]);
    for (size_t second = 0; second < SSK_COUNT(runs->received); second++) {
        ck_near((double)runs[1].received[second], (double)runs[0].received[second], 0);
    }
    ck_that(runs[0].received[21] > 1000 && runs[0].received[21] < 2000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_channel_follows_the_speeds_of_both_ends, 0, 3);
    tcase_add_test(tests, a_steered_station_meets_the_fades_of_one_that_follows_a_trace);
}
