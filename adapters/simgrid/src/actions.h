/* A communication as SimGrid's kernel holds it: an action of the network model. With
 * link_load.cc and accounts.cc, this is all that the adapter assumes of SimGrid beyond its
 * installed headers. kernel_check.cc tries it at start-up, and tests/simgrid/kernel.cc in detail.
 *
 * SimGrid's one documented hook into a communication's start is the latency-factor callback. A
 * model holds only one, and cannot be asked for it, so that is left to the user's program. */
#ifndef SSK_SIMGRID_ACTIONS_H
#define SSK_SIMGRID_ACTIONS_H

#include "versions.h"

#include <ssk/core/error.h>

#include <simgrid/kernel/resource/Action.hpp>
#include <simgrid/kernel/resource/Model.hpp>
#include <simgrid/s4u/Comm.hpp>

#include <cstring>

namespace ssk_sg
{

using simgrid::kernel::resource::Action;
using simgrid::kernel::resource::Model;

/* The model of LV08 or CM02, or null. */
inline Model *find_network_model()
{
    for (Model *model : s4u::Engine::get_instance()->get_all_models()) {
        if (model->get_name() == "Network_LegrandVelho" || model->get_name() == "Network_CM02") {
            return model;
        }
    }
    return nullptr;
}

struct Ends {
    s4u::Host *from;
    s4u::Host *to;
};

/* The class NetworkAction has no installed header. Its first two members refer to the hosts. */
inline Ends ends_of(const Action &action)
{
    Ends ends{};
    std::memcpy(&ends, reinterpret_cast<const char *>(&action) + sizeof(Action), sizeof ends);
    return ends;
}

/* An action has no field for its observers. But its finish time is -1 until it ends, and nothing
 * reads it before then, so another negative time can serve as a mark. */
enum class Mark {
    PASSED = -2,     /* It has been looked at, and so has every action before it. */
    SEEN_EARLY = -3, /* It has been looked at out of turn. */
};

inline void set_mark(Action &action, Mark mark)
{
    action.set_finish_time(static_cast<int>(mark));
}

inline bool has_mark(const Action &action, Mark mark)
{
    return action.get_finish_time() == static_cast<int>(mark);
}

/* As a bound, since 0 would mean that there is none. */
constexpr double negligible_rate = 1e-30;

/* A penalty of 0 takes an action out of the sharing of links, and cancels the end of its latency.
 * Changing a link can override that, and then the bound holds. */
inline void hold(Action &action)
{
    action.set_user_bound(negligible_rate);
    action.set_bound(negligible_rate);
    action.set_sharing_penalty(0);
    /* With nothing left to send it would count as done. */
    action.set_remains(std::max(1.0, action.get_cost()));
}

/* kernel.cc. Starts a host-to-host communication, and returns its action unless it failed at once.
 */
Action *start_own_comm(s4u::Host *from, s4u::Host *to, uint64_t bytes, s4u::CommPtr &comm);
/* The kernel reports to an ended communication later in the step, so it must last until then. */
void keep_for_this_step(const s4u::CommPtr &comm);

/* Fails if this SimGrid does not work as the above assumes. */
ssk_status check_kernel(Model &network, ssk_error *error);

} // namespace ssk_sg
#endif
