/* The only file that relies on how SimGrid works inside. tests/simgrid/kernel.cc pins each of its
 * assumptions; pass those before allowing another version. */
#include "kernel.h"

#include <ssk/core/units.h>

#include <simgrid/kernel/resource/NetworkModelIntf.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/simix.hpp>
#include <simgrid/version.h>
#include <xbt/config.hpp>

static_assert(SIMGRID_VERSION_MAJOR == 3 && SIMGRID_VERSION_MINOR == 32,
              "the adapter relies on the internals of SimGrid 3.32");

namespace s4u = simgrid::s4u;
using simgrid::kernel::resource::Action;
using simgrid::kernel::resource::Model;

struct ssk_sg_parked {
    Action *action; /* We hold a reference. Null once everyone else has let go. */
};

struct ssk_sg_wire {
    s4u::CommPtr comm;
};

namespace
{

/* No parked communication gets anywhere with this latency factor, or at this many bytes a second.
 */
constexpr double huge_latency_factor = 1e30;
constexpr double negligible_rate = 1e-30;

/* SimGrid's loop takes the driver for one more resource model, which costs less than a timer. */
class DriverModel final : public Model
{
  public:
    explicit DriverModel(ssk_sg_driver driver) : Model("ssk"), driver_(driver)
    {
    }

    double next_occurring_event(double now) override
    {
        cancelled.clear();
        target_ns_ = driver_.next_ns(driver_.context);
        if (target_ns_ == SSK_NEVER_NS) {
            return -1;
        }
        wait_s_ = target_ns_ <= now_ns_ ? 0 : std::max(0.0, ssk_ns_to_seconds(target_ns_) - now);
        return wait_s_;
    }

    void update_actions_state(double now, double delta) override
    {
        now_ns_ = std::max(now_ns_, ssk_seconds_to_ns(now));
        /* After some weeks a double no longer holds nanoseconds, and may fall short of the target.
         */
        if (target_ns_ != SSK_NEVER_NS && delta >= wait_s_) {
            now_ns_ = std::max(now_ns_, target_ns_);
        }
        driver_.advance(driver_.context, now_ns_);
    }

    std::vector<s4u::CommPtr> cancelled; /* The kernel still reports to these, later in the step. */

  private:
    ssk_sg_driver driver_;
    int64_t now_ns_ = 0;
    int64_t target_ns_ = SSK_NEVER_NS;
    double wait_s_ = 0;
};

DriverModel *driver_model;

/* The latency callback runs when a communication's action exists, but has no share of any link yet.
 * One whose route is already broken is not among the started ones. */
Action *action_being_created(Model *network)
{
    Action::StateSet *started = network->get_started_action_set();
    return started->empty() || started->back().get_variable() ? nullptr : &started->back();
}

/* An endless latency keeps an action out of the sharing of links. But a route may have none, and
 * resuming an action or changing a link overrides it; the penalty and the bound hold then. */
ssk_sg_parked *park(Action *action)
{
    action->ref();
    action->set_sharing_penalty_no_update(0);
    action->set_user_bound(negligible_rate);
    /* With nothing left to send it would count as done. */
    action->set_remains(std::max(1.0, action->get_cost()));
    return new ssk_sg_parked{action};
}

Model *model_of(const simgrid::kernel::resource::NetworkModelIntf *network)
{
    for (Model *model : s4u::Engine::get_instance()->get_all_models()) {
        if (dynamic_cast<simgrid::kernel::resource::NetworkModelIntf *>(model) == network) {
            return model;
        }
    }
    return nullptr;
}

} // namespace

void ssk_sg_in_kernel(void (*code)(void *context), void *context)
{
    simgrid::kernel::actor::simcall_answered([code, context] { code(context); });
}

void ssk_sg_drive(ssk_sg_driver driver)
{
    auto model = std::make_shared<DriverModel>(driver);
    driver_model = model.get();
    s4u::Engine::get_instance()->add_model(std::move(model));
}

ssk_status ssk_sg_intercept(ssk_sg_interceptor interceptor, ssk_error *error)
{
    const auto &name = simgrid::config::get_value<std::string>("network/model");
    if (name != "LV08" && name != "CM02") {
        return SSK_FAIL(error, SSK_INVALID, "air links need network/model LV08 or CM02, not %s",
                        name.c_str());
    }
    auto *hooks = s4u::Engine::get_instance()->get_netzone_root()->get_network_model();
    Model *network = model_of(hooks);
    if (!network || !network->is_update_lazy()) {
        return SSK_FAIL(error, SSK_INVALID,
                        "air links need network/optim:Lazy, and a host/model other than ptask_L07");
    }
    if (!simgrid::config::is_default("network/latency-factor")) {
        return SSK_FAIL(error, SSK_INVALID,
                        "air links cannot be combined with a network/latency-factor; "
                        "network/model:CM02 has the factor 1");
    }
    const double default_factor = simgrid::config::get_value<double>("network/latency-factor");
    hooks->set_lat_factor_cb([=](double bytes, const s4u::Host *from, const s4u::Host *to,
                                 const std::vector<s4u::Link *> &links, const auto &) {
        const ssk_sg_path path = {from, to, links.data(), links.size()};
        Action *action = interceptor.wants(&path) ? action_being_created(network) : nullptr;
        if (!action) {
            return default_factor;
        }
        interceptor.take(park(action), &path, bytes);
        return huge_latency_factor;
    });
    return SSK_OK;
}

ssk_sg_state ssk_sg_parked_state(ssk_sg_parked *parked)
{
    /* A timeout drops the action without cancelling it, and only the count of references tells. */
    if (parked->action && parked->action->unref()) {
        parked->action = nullptr;
    }
    if (!parked->action) {
        return SSK_SG_ABANDONED;
    }
    parked->action->ref();
    if (parked->action->get_state() != Action::State::STARTED) {
        return SSK_SG_ABANDONED;
    }
    return parked->action->is_suspended() ? SSK_SG_SUSPENDED : SSK_SG_RUNNING;
}

void ssk_sg_parked_end(ssk_sg_parked *parked, bool delivered)
{
    if (ssk_sg_parked_state(parked) != SSK_SG_ABANDONED) {
        parked->action->finish(delivered ? Action::State::FINISHED : Action::State::FAILED);
    }
    if (parked->action) {
        parked->action->unref();
    }
    delete parked;
}

ssk_sg_wire *ssk_sg_wire_start(const_sg_host_t from, const_sg_host_t to, uint64_t bytes)
{
    return new ssk_sg_wire{
        s4u::Comm::sendto_async(const_cast<s4u::Host *>(from), const_cast<s4u::Host *>(to), bytes)};
}

ssk_sg_outcome ssk_sg_wire_outcome(const ssk_sg_wire *wire)
{
    switch (wire->comm->get_state()) {
    case s4u::Activity::State::STARTED:
        return SSK_SG_PENDING;
    case s4u::Activity::State::FINISHED:
        return SSK_SG_DONE;
    default:
        return SSK_SG_FAILED;
    }
}

void ssk_sg_wire_end(ssk_sg_wire *wire)
{
    if (ssk_sg_wire_outcome(wire) == SSK_SG_PENDING) {
        wire->comm->cancel();
        driver_model->cancelled.push_back(wire->comm);
    }
    delete wire;
}
