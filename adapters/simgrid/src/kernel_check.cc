/* The start-up self-check. It starts a communication in a copy of the process, so that neither the
 * simulation nor its callbacks and traces see it. */
#include "actions.h"
#include "link_load.h"

#include <simgrid/s4u/Comm.hpp>

#include <cerrno>
#include <fcntl.h>
#include <stdexcept>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ssk_sg
{
namespace
{

constexpr int WORKS = 0;
constexpr int DIFFERS = 42;
/* The platform has no route, or cannot be used yet. */
constexpr int UNDECIDED = 43;

/* A zone that lacks the route either throws or gives no links. */
bool has_route(const s4u::Host *from, const s4u::Host *to)
{
    std::vector<s4u::Link *> links;
    try {
        from->route_to(to, links, nullptr);
    } catch (const std::invalid_argument &) {
        return false;
    }
    return !links.empty();
}

/* Two different hosts, since many zones have no route from a host to itself. */
Ends find_connected_hosts()
{
    const std::vector<s4u::Host *> hosts = s4u::Engine::get_instance()->get_all_hosts();
    for (s4u::Host *from : hosts) {
        for (s4u::Host *to : hosts) {
            if (from != to && has_route(from, to)) {
                return {from, to};
            }
        }
    }
    _exit(UNDECIDED);
}

bool shows_a_load(Model &network, Ends ends)
{
    constexpr double bytes_per_s = 4321;
    std::vector<s4u::Link *> links;
    ends.from->route_to(ends.to, links, nullptr);
    if (links[0]->get_sharing_policy() == s4u::Link::SharingPolicy::WIFI) {
        return true;
    }
    ssk_sg_link_load *load = nullptr;
    ssk_sg_set_link_load(links[0], bytes_per_s, &load);
    network.next_occurring_event(s4u::Engine::get_clock());
    return load_of(*links[0]) > bytes_per_s / 2;
}

[[noreturn]] void try_a_communication(Model &network)
{
    constexpr uint64_t bytes = 1234;
    const Ends asked = find_connected_hosts();
    const Action::StateSet &started = *network.get_started_action_set();
    const size_t before = started.size();
    const s4u::CommPtr comm = s4u::Comm::sendto_async(asked.from, asked.to, bytes);
    if (!comm || started.size() == before) {
        _exit(UNDECIDED);
    }
    Action &action = network.get_started_action_set()->back();
    const Ends ends = ends_of(action);
    const bool is_as_assumed = started.size() == before + 1 && action.get_cost() == bytes &&
                               action.get_finish_time() == -1 && ends.from == asked.from &&
                               ends.to == asked.to;
    if (!is_as_assumed) {
        _exit(DIFFERS);
    }
    hold(action);
    const bool has_event = action.get_type() != simgrid::kernel::resource::ActionHeap::Type::unset;
    const bool is_held = !has_event && action.get_state() == Action::State::STARTED;
    _exit(is_held && shows_a_load(network, asked) ? WORKS : DIFFERS);
}

/* The copy must leave no output and no core file, whatever SimGrid does in it. */
[[noreturn]] void run_copy(Model &network)
{
    const rlimit none = {0, 0};
    setrlimit(RLIMIT_CORE, &none);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    alarm(10);
    try {
        try_a_communication(network);
    } catch (...) {
        _exit(UNDECIDED);
    }
}

} // namespace

ssk_status check_kernel(Model &network, ssk_error *error)
{
    int major = 0;
    int minor = 0;
    int patch = 0;
    sg_version_get(&major, &minor, &patch);
    if (major != SIMGRID_VERSION_MAJOR || minor != SIMGRID_VERSION_MINOR) {
        return SSK_FAIL(error, SSK_FAILED,
                        "ssksim was built for SimGrid %d.%d, but runs with %d.%d; build it again",
                        SIMGRID_VERSION_MAJOR, SIMGRID_VERSION_MINOR, major, minor);
    }
    int status = 0;
    simgrid::kernel::actor::simcall_answered([&network, &status] {
        const pid_t copy = fork();
        if (copy == 0) {
            run_copy(network);
        }
        while (copy > 0 && waitpid(copy, &status, 0) < 0 && errno == EINTR) {
        }
    });
    if (WIFEXITED(status) && WEXITSTATUS(status) == DIFFERS) {
        return SSK_FAIL(
            error, SSK_FAILED,
            "SimGrid %d.%d holds its communications in a way that ssksim does not know, "
            "so air links cannot work with it; datagrams and scenarios can",
            major, minor);
    }
    return SSK_OK;
}

} // namespace ssk_sg
