#include "wire.h"

#include "accounts.h"
#include "actions.h"

using ssk_sg::Action;
namespace s4u = simgrid::s4u;

struct ssk_sg_wire {
    s4u::CommPtr comm;
    Action *action = nullptr; /* We hold a reference. Null if a link was off at the start. */
    std::vector<s4u::Link *> links;
    bool paused = false;
    /* The action's, while it is paused. */
    double bound = 0;
    double user_bound = 0;
    double penalty = 0;
};

ssk_sg_wire *ssk_sg_wire_start(const_sg_host_t from, const_sg_host_t to, uint64_t bytes)
{
    auto *wire = new ssk_sg_wire;
    wire->action = ssk_sg::start_own_comm(const_cast<s4u::Host *>(from),
                                          const_cast<s4u::Host *>(to), bytes, wire->comm);
    if (wire->action) {
        wire->action->ref();
        from->route_to(to, wire->links, nullptr);
    }
    return wire;
}

void ssk_sg_wire_end(ssk_sg_wire *wire)
{
    const ssk_sg_wire_state state = ssk_sg_wire_get_state(wire);
    if (state != SSK_SG_WIRE_DONE && state != SSK_SG_WIRE_FAILED) {
        wire->comm->cancel();
    } else if (!wire->action && wire->comm->get_state() == s4u::Activity::State::STARTED) {
        wire->comm->complete(s4u::Activity::State::FAILED);
    }
    ssk_sg::keep_for_this_step(wire->comm);
    if (wire->action) {
        wire->action->unref();
    }
    delete wire;
}

ssk_sg_wire_state ssk_sg_wire_get_state(const ssk_sg_wire *wire)
{
    const Action::State state = wire->action ? wire->action->get_state() : Action::State::FAILED;
    if (state != Action::State::STARTED) {
        return state == Action::State::FINISHED ? SSK_SG_WIRE_DONE : SSK_SG_WIRE_FAILED;
    }
    /* A route without links is all latency. */
    if (wire->action->get_type() == simgrid::kernel::resource::ActionHeap::Type::latency ||
        wire->links.empty()) {
        return SSK_SG_WIRE_IN_LATENCY;
    }
    return wire->paused ? SSK_SG_WIRE_PAUSED : SSK_SG_WIRE_FLOWING;
}

/* The kernel brings an action up to date only when its rate changes. */
double ssk_sg_wire_passed(const ssk_sg_wire *wire)
{
    const Action &action = *wire->action;
    const double since_s = s4u::Engine::get_clock() - action.get_last_update() + 0.5e-9;
    return action.get_cost() - action.get_remains_no_update() + action.get_last_value() * since_s;
}

double ssk_sg_wire_rate(const ssk_sg_wire *wire)
{
    return wire->action->get_last_value();
}

/* The kernel's own suspension would forget the flow's weight, which follows its round trip. So a
 * bound stops the flow instead, and a penalty of 0 keeps the kernel from setting its end. */
void ssk_sg_wire_pause(ssk_sg_wire *wire, double passed)
{
    Action &action = *wire->action;
    ssk_sg_wire_update_accounts(wire);
    wire->paused = true;
    wire->bound = action.get_bound();
    wire->user_bound = action.get_user_bound();
    wire->penalty = action.get_sharing_penalty();
    action.set_remains(action.get_cost() - passed);
    action.set_last_value(0);
    action.set_user_bound(ssk_sg::negligible_rate);
    action.set_bound(ssk_sg::negligible_rate);
    action.set_sharing_penalty_no_update(0);
    action.get_model()->get_action_heap().remove(&action);
}

void ssk_sg_wire_resume(ssk_sg_wire *wire)
{
    Action &action = *wire->action;
    ssk_sg_wire_update_accounts(wire);
    wire->paused = false;
    action.set_last_update();
    action.set_sharing_penalty_no_update(wire->penalty);
    action.set_user_bound(wire->user_bound);
    action.set_bound(wire->bound);
}

void ssk_sg_wire_update_accounts(const ssk_sg_wire *wire)
{
    for (const s4u::Link *link : wire->links) {
        ssk_sg_update_link_accounts(link);
    }
}
