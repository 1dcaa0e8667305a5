/* Pins what adapters/simgrid/src/kernel.cc assumes of SimGrid, through the C++ interface. */
#include "fixture.h"

#include <simgrid/Exception.hpp>
#include <simgrid/kernel/resource/Model.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Mailbox.hpp>
#include <simgrid/s4u/NetZone.hpp>

#if __has_include(<simgrid/kernel/resource/NetworkModelIntf.hpp>)
#include <simgrid/kernel/resource/NetworkModelIntf.hpp>
#endif

namespace s4u = simgrid::s4u;
using s4u::this_actor::sleep_until;

namespace
{

constexpr size_t bytes = 150000;
int payload;

void load_and_enable()
{
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(clean_config());
}

s4u::ActorPtr on(const char *host, const std::function<void()> &code)
{
    return s4u::Actor::init(host, s4u::Host::by_name(host))->start(code);
}

template <class Callback> void set_latency_factor(const Callback &callback)
{
    s4u::NetZone *root = s4u::Engine::get_instance()->get_netzone_root();
#if __has_include(<simgrid/kernel/resource/NetworkModelIntf.hpp>)
    root->get_network_model()->set_lat_factor_cb(callback);
#else
    root->set_latency_factor_cb(callback);
#endif
}

s4u::Mailbox *box()
{
    return s4u::Mailbox::by_name("box");
}

double now()
{
    return s4u::Engine::get_clock();
}

void run()
{
    s4u::Engine::get_instance()->run();
}

/* When a message of ours arrived, or when it failed. */
struct Arrival {
    double delivered_s = -1;
    double failed_s = -1;

    void await(const char *host)
    {
        on(host, [this] {
            try {
                ck_that(box()->get<int>() == &payload);
                delivered_s = now();
            } catch (const simgrid::NetworkFailureException &) {
                failed_s = now();
            }
        });
    }
};

double frames()
{
    return static_cast<double>(counters_of("sensor").frames);
}

} // namespace

START_TEST(cancelling_fails_the_peer_and_stops_the_frames)
{
    load_and_enable();
    Arrival arrival;
    arrival.await("gateway");
    on("sensor", [] {
        const s4u::CommPtr comm = box()->put_async(&payload, bytes);
        sleep_until(0.1);
        comm->cancel();
    });
    run();
    ck_near(arrival.failed_s, 0.1, 1e-9);
    ck_near(frames(), ceil(0.1 / exchange_s()), 0);
}
END_TEST

/* The kernel drops the communication of a blocking call without cancelling its action. */
START_TEST(a_blocking_call_times_out)
{
    load_and_enable();
    int timeouts = 0;
    Arrival second;
    const auto expect_timeout = [&timeouts](const std::function<void()> &call) {
        try {
            call();
        } catch (const simgrid::TimeoutException &) {
            ck_near(now(), 0.1, 1e-9);
            timeouts++;
        } catch (const simgrid::NetworkFailureException &) {
            ck_near(now(), 0.1, 1e-9);
        }
    };
    on("sensor", [&] {
        expect_timeout([&] { box()->put(&payload, bytes, _i ? -1 : 0.1); });
        sleep_until(1);
        box()->put(&payload, bytes);
    });
    on("gateway", [&] {
        expect_timeout([&] { box()->get<int>(_i ? 0.1 : -1); });
        second.await("gateway");
    });
    run();
    ck_that(timeouts > 0);
    ck_near(second.delivered_s, 1 + hop_s(bytes), 1e-9);
    ck_near(frames(), ceil(0.1 / exchange_s()) + 100, 0);
}
END_TEST

/* The frame in the MAC goes on, and the next waits. */
START_TEST(a_suspended_message_waits)
{
    load_and_enable();
    Arrival arrival;
    arrival.await("gateway");
    const s4u::ActorPtr sender = on("sensor", [] { box()->put(&payload, bytes); });
    on("server", [&sender] {
        sleep_until(10.5 * exchange_s());
        sender->suspend();
        sleep_until(5);
        sender->resume();
    });
    run();
    ck_near(arrival.delivered_s, 5 + hop_s(bytes - 11 * 1500), 1e-9);
}
END_TEST

/* Any of these would set an action going that was held only by its latency. */
START_TEST(a_parked_message_stays_parked)
{
    load_and_enable();
    Arrival arrival;
    arrival.await("gateway");
    on("sensor", [] {
        const s4u::CommPtr comm = box()->put_async(&payload, bytes);
        sleep_until(0.5 * exchange_s());
        comm->suspend();
        comm->resume();
        s4u::Link::by_name("air")->set_bandwidth(1e12)->set_latency(1e-6);
        sleep_until(0.3);
        ck_that(comm->get_remaining() > 0 && !comm->test());
        comm->wait();
    });
    run();
    ck_near(arrival.delivered_s, hop_s(bytes), 1e-9);
}
END_TEST

/* Changing a link's bandwidth lets every action on it compete, latency or not. The wired message
 * goes between two frames of the other. */
START_TEST(a_parked_message_takes_no_share_of_its_wire)
{
    load(STAR_PLATFORM, PLAIN_WIRES " --cfg=network/weight-S:1");
    enable(clean_config());
    message radio = {"sensor", "server", bytes, 0, 0, 0, 0, 0, 0};
    message wired = {"gateway", "server", 2000, hop_s(45000) + 2e-3, 0, 0, 0, 0, 0};
    post(&radio);
    post(&wired);
    on("other", [] {
        sleep_until(0.1);
        s4u::Link::by_name("wire")->set_bandwidth(1e6);
    });
    run();
    check_delivered(&wired, wired.start_s + wire_s(2000));
    check_delivered(&radio, upload_s(bytes));
}
END_TEST

START_TEST(the_clock_stays_when_a_suspended_message_is_all_that_is_left)
{
    load_and_enable();
    const s4u::CommPtr comm =
        s4u::Comm::sendto_async(s4u::Host::by_name("sensor"), s4u::Host::by_name("gateway"), bytes);
    comm->suspend();
    run();
    ck_that(now() == 0 && frames() == 0);
    comm->resume();
    run();
    ck_that(comm->get_state() == s4u::Activity::State::FINISHED);
    ck_near(comm->get_finish_time(), hop_s(bytes), 1e-9);
}
END_TEST

/* The message is in the air, on the wire, or not yet sent. */
START_TEST(a_broken_link_fails_the_message)
{
    const double times_s[] = {0.5, 0.1 + hop_s(bytes) + 1e-3, 0};
    const double off_s = times_s[_i];
    load_and_enable();
    Arrival arrival;
    arrival.await("server");
    message bystander = {"other", "other", 100000000000, 0, 0, 0, 0, 0, 0};
    post(&bystander);
    on("sensor", [] {
        sleep_until(0.1);
        box()->put_init(&payload, bytes)->detach();
    });
    on("other", [off_s] {
        sleep_until(off_s);
        s4u::Link::by_name("wire")->turn_off();
    });
    run();
    ck_near(arrival.failed_s, fmax(0.1, off_s), 1e-9);
    ck_that(bystander.get_result == 0 && bystander.get_s > 1 && (frames() == 0) == (off_s == 0));
}
END_TEST

/* clang-format off */
START_TEST(a_wifi_link_can_be_air)
{
    load("<zone id='cell' routing='Wifi'><prop id='access_point' value='gateway'/>" STAR_HOSTS
         "<link id='air' sharing_policy='WIFI' bandwidth='54Mbps' latency='0ms'>"
         PROP("gateway", "gateway") "</link></zone>", "");
    /* clang-format on */
    for (const s4u::Host *host : s4u::Engine::get_instance()->get_all_hosts()) {
        s4u::Link::by_name("air")->set_host_wifi_rate(host, 0);
    }
    enable(clean_config());
    Arrival arrival;
    arrival.await("other");
    on("sensor", [] { box()->put(&payload, 1500); });
    run();
    ck_near(arrival.delivered_s, 2 * hop_s(1500) + 10e-6 + frame_s(4), 1e-9);
}
END_TEST

START_TEST(an_empty_message_takes_one_frame)
{
    load_and_enable();
    Arrival arrival;
    arrival.await("server");
    on("sensor", [] { box()->put(&payload, 0); });
    run();
    ck_near(arrival.delivered_s, hop_s(1) + wire_s(1), 1e-9);
}
END_TEST

/* Such a message starts before anyone asks for it, and is done before or after they do. */
START_TEST(a_permanent_receiver_gets_no_message_early)
{
    const double asked_s = _i ? 5 : 1e-6;
    double delivered_s = 0;
    load_and_enable();
    box()->set_receiver(on("gateway", [&] {
        sleep_until(asked_s);
        box()->get<int>();
        delivered_s = now();
        box()->set_receiver(nullptr);
    }));
    on("sensor", [] { box()->put(&payload, 0); });
    run();
    ck_near(delivered_s, fmax(asked_s, hop_s(1)), 1e-9);
}
END_TEST

START_TEST(a_run_can_pause_in_the_middle_of_a_message)
{
    load_and_enable();
    Arrival arrival;
    arrival.await("server");
    on("sensor", [] { box()->put(&payload, bytes); });
    s4u::Engine::get_instance()->run_until(0.1);
    ck_near(frames(), ceil(0.1 / exchange_s()), 0);
    run();
    ck_near(arrival.delivered_s, upload_s(bytes), 1e-9);
}
END_TEST

/* After a year, SimGrid's clock has steps of 4 ns. */
START_TEST(the_radios_go_on_when_the_clock_is_coarse)
{
    load_and_enable();
    Arrival arrival;
    arrival.await("gateway");
    on("sensor", [] {
        sleep_until(3e7);
        box()->put(&payload, bytes);
    });
    run();
    ck_near(arrival.delivered_s, 3e7 + hop_s(bytes), 8e-9);
}
END_TEST

/* The factor comes from a callback set before the plugin, from one set after it, or from an option.
 */
START_TEST(the_users_latency_factor_holds_beside_the_plugin)
{
    load(STAR_PLATFORM, _i == 2 ? PLAIN_WIRES " --cfg=network/latency-factor:3" : PLAIN_WIRES);
    const auto thrice = [](double, const s4u::Host *, const s4u::Host *,
                           const std::vector<s4u::Link *> &,
                           const std::unordered_set<s4u::NetZone *> &) { return 3.0; };
    if (_i == 0) {
        set_latency_factor(thrice);
    }
    enable(clean_config());
    if (_i == 1) {
        set_latency_factor(thrice);
    }
    Arrival arrival;
    arrival.await("server");
    on("sensor", [] { box()->put(&payload, bytes); });
    run();
    ck_near(arrival.delivered_s, hop_s(bytes) + 3 * 2e-3 + 1500 / 1e6, 1e-8);
}
END_TEST

/* This stands for a SimGrid that gives an action its finish time as it starts, where the plugin
 * keeps its marks. The callback runs while the action is made. */
START_TEST(the_self_check_refuses_a_kernel_that_works_otherwise)
{
    load(STAR_PLATFORM, PLAIN_WIRES);
    set_latency_factor([](double, const s4u::Host *, const s4u::Host *,
                          const std::vector<s4u::Link *> &,
                          const std::unordered_set<s4u::NetZone *> &) {
        for (auto *model : s4u::Engine::get_instance()->get_all_models()) {
            for (auto &action : *model->get_started_action_set()) {
                action.set_finish_time(1);
            }
        }
        return 1.0;
    });
    const ssk_simgrid_config config = clean_config();
    ck_that(ssk_simgrid_enable(&config, &test_error) == SSK_FAILED);
    ck_contains(test_error.message, "holds its communications in a way that ssksim does not know");
}
END_TEST

static const struct {
    const char *options;
    const char *words;
} refusals[] = {
    {"--cfg=network/model:SMPI", "network/model LV08 or CM02, not SMPI"},
    {"--cfg=network/optim:Full", "network/optim:Lazy"},
    {"--cfg=host/model:ptask_L07", "other than ptask_L07"},
};

START_TEST(a_network_model_that_we_would_disturb_is_refused)
{
    load(STAR_PLATFORM, refusals[_i].options);
    ck_refused(ssk_simgrid_enable(nullptr, &test_error), refusals[_i].words);
}
END_TEST

/* Only C++ can get hold of the whole of such a link, which no route contains. */
START_TEST(a_whole_split_duplex_link_is_refused_as_an_air_link)
{
    load(ZONE(STAR_HOSTS
              "<link id='air' sharing_policy='SPLITDUPLEX' bandwidth='1MBps' latency='0s'/>"),
         "");
    ssk_simgrid_air air_link{};
    air_link.link = s4u::SplitDuplexLink::by_name("air");
    ssk_simgrid_config config = clean_config();
    config.air = &air_link;
    config.air_count = 1;
    ck_refused(ssk_simgrid_enable(&config, &test_error), "list \"air_UP\" and \"air_DOWN\"");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_whole_split_duplex_link_is_refused_as_an_air_link);
    tcase_add_test(tests, cancelling_fails_the_peer_and_stops_the_frames);
    tcase_add_loop_test(tests, a_blocking_call_times_out, 0, 2);
    tcase_add_test(tests, a_suspended_message_waits);
    tcase_add_test(tests, a_parked_message_stays_parked);
    tcase_add_test(tests, a_parked_message_takes_no_share_of_its_wire);
    tcase_add_test(tests, the_clock_stays_when_a_suspended_message_is_all_that_is_left);
    tcase_add_loop_test(tests, a_broken_link_fails_the_message, 0, 3);
    tcase_add_loop_test(tests, the_users_latency_factor_holds_beside_the_plugin, 0, 3);
    tcase_add_test(tests, the_self_check_refuses_a_kernel_that_works_otherwise);
    tcase_add_test(tests, a_wifi_link_can_be_air);
    tcase_add_test(tests, an_empty_message_takes_one_frame);
    tcase_add_loop_test(tests, a_permanent_receiver_gets_no_message_early, 0, 2);
    tcase_add_test(tests, a_run_can_pause_in_the_middle_of_a_message);
    tcase_add_test(tests, the_radios_go_on_when_the_clock_is_coarse);
    tcase_add_loop_test(tests, a_network_model_that_we_would_disturb_is_refused, 0,
                        SSK_COUNT(refusals));
}
