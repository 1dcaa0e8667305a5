/* What is left of a message, and the load of its links, follow its frames. */
#include "fixture.h"

#include <simgrid/plugins/load.h>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <simgrid/version.h>

namespace s4u = simgrid::s4u;

namespace
{

constexpr size_t bytes = 150000;

s4u::CommPtr send(const char *from, const char *to)
{
    return s4u::Comm::sendto_async(s4u::Host::by_name(from), s4u::Host::by_name(to), bytes);
}

void run_as_actor(const std::function<void()> &code)
{
    bool has_run = false;
    s4u::Actor::init("observer", s4u::Host::by_name("other"))->start([&] {
        code();
        has_run = true;
    });
    s4u::Engine::get_instance()->run();
    ck_that(has_run);
}

double load_of(const char *link)
{
#if SIMGRID_VERSION >= 33400
    return s4u::Link::by_name(link)->get_load();
#else
    return s4u::Link::by_name(link)->get_usage();
#endif
}

} // namespace

/* Asked 5 ms after a frame has crossed the radio, and so also the wire. */
START_TEST(the_remaining_bytes_are_those_that_have_not_arrived)
{
    static const char *const ends[][2] = {
        {"sensor", "gateway"}, {"sensor", "server"}, {"server", "sensor"}};
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(clean_config());
    run_as_actor([_i] {
        const s4u::CommPtr comm = send(ends[_i][0], ends[_i][1]);
        s4u::this_actor::sleep_until(1e-3);
        ck_near(comm->get_remaining(), bytes, 0);
        for (size_t arrived = 1500; arrived < bytes; arrived += 15000) {
            s4u::this_actor::sleep_until((_i == 2 ? wire_s(1500) : 0) + hop_s(arrived) + 5e-3);
            ck_near(comm->get_remaining(), static_cast<double>(bytes - arrived), 0);
        }
        comm->wait();
        ck_near(comm->get_remaining(), 0, 0);
    });
}
END_TEST

/* The radio is done after 0.64 s. */
START_TEST(they_go_on_falling_while_a_slow_wire_works)
{
    load(STAR_PLATFORM, PLAIN_WIRES);
    s4u::Link::by_name("wire")->set_bandwidth(1e5);
    enable(clean_config());
    run_as_actor([] {
        const s4u::CommPtr comm = send("sensor", "server");
        s4u::this_actor::sleep_until(1);
        ck_near(comm->get_remaining(), bytes - 1e5 * (1 - hop_s(1500) - 2e-3), 1);
        comm->wait();
    });
}
END_TEST

/* The link's own bandwidth is no limit, and changing it does no harm. */
START_TEST(an_air_link_is_loaded_while_a_frame_is_on_the_air)
{
    load(STAR_PLATFORM, _i ? PLAIN_WIRES : "");
    s4u::Link *air = s4u::Link::by_name("air");
    air->set_bandwidth(1000);
    enable(clean_config());
    run_as_actor([air] {
        const s4u::CommPtr comm = send("sensor", "gateway");
        s4u::this_actor::sleep_until(3 * exchange_s() + 1e-3);
        ck_near(load_of("air"), 1500 / frame_s(1508), 1e-6);
        air->set_bandwidth(1e9)->set_latency(1e-3);
        s4u::this_actor::sleep_for(1e-3);
        ck_near(load_of("air"), 1500 / frame_s(1508), 1e-6);
        s4u::this_actor::sleep_until(4 * exchange_s() - 20e-6);
        ck_near(load_of("air"), 0, 1e-6);
        comm->wait();
        ck_near(s4u::Engine::get_clock(), hop_s(bytes), 1e-9);
    });
    ck_that(load_of("air") == 0 && air->get_bandwidth() == 1e9);
}
END_TEST

/* The air carries a frame as often as it is sent, and the wire once. */
START_TEST(the_load_plugin_sums_the_frames)
{
    ssk_simgrid_config config = clean_config();
    config.network.path_loss.snr_db = 20;
    load(STAR_PLATFORM, PLAIN_WIRES " --cfg=plugin:link_load");
    enable(config);
    run_as_actor([_i] {
        sg_link_load_track(s4u::Link::by_name("air"));
        sg_link_load_track(s4u::Link::by_name("wire"));
        (_i ? send("server", "sensor") : send("sensor", "server"))->wait();
    });
    const auto frames = static_cast<double>(counters_of(_i ? "gateway" : "sensor").frames);
    ck_that(frames > 100);
    ck_near(sg_link_get_cum_load(s4u::Link::by_name("air")), 1500 * frames, 1e-3);
    ck_near(sg_link_get_cum_load(s4u::Link::by_name("wire")), bytes, 0.1);
}
END_TEST

START_TEST(a_suspended_message_leaves_its_wire_alone)
{
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(clean_config());
    run_as_actor([] {
        const s4u::CommPtr comm = send("server", "sensor");
        s4u::this_actor::sleep_until(0.05);
        ck_near(load_of("wire"), 1e6, 1e-3);
        comm->suspend();
        s4u::this_actor::sleep_until(0.06);
        ck_near(load_of("wire"), 0, 1e-6);
        s4u::this_actor::sleep_until(1);
        comm->resume();
        comm->wait();
        const double sent = 1500 * ceil((0.05 - wire_s(1500)) / exchange_s());
        ck_near(s4u::Engine::get_clock(), 1 + hop_s(bytes - static_cast<size_t>(sent)), 1e-9);
    });
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_remaining_bytes_are_those_that_have_not_arrived, 0, 3);
    tcase_add_test(tests, they_go_on_falling_while_a_slow_wire_works);
    tcase_add_loop_test(tests, an_air_link_is_loaded_while_a_frame_is_on_the_air, 0, 2);
    tcase_add_loop_test(tests, the_load_plugin_sums_the_frames, 0, 2);
    tcase_add_test(tests, a_suspended_message_leaves_its_wire_alone);
}
