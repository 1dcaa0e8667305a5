/* Joins SimGrid's loop, and takes over the communications that cross an air link. */
#include "kernel.h"

#include "actions.h"

#include <ssk/core/units.h>

#include <simgrid/s4u/Comm.hpp>
#include <xbt/config.hpp>

#include <algorithm>
#include <unordered_set>

namespace s4u = simgrid::s4u;
using ssk_sg::Action;
using ssk_sg::Mark;
using ssk_sg::Model;

struct ssk_sg_parked {
    Action *action; /* We hold a reference. Null once everyone else has let go. */
};

namespace
{

/* Looks at each communication once, before the clock moves on from its start. */
class Interception
{
  public:
    Interception(ssk_sg_interceptor interceptor, Model &network)
        : interceptor_(interceptor), network_(network)
    {
    }

    /* The newest actions are at the end of the started ones. */
    void look_at_new_actions()
    {
        Action::StateSet &started = *network_.get_started_action_set();
        auto action = started.end();
        while (action != started.begin() && !ssk_sg::has_mark(*std::prev(action), Mark::PASSED)) {
            --action;
        }
        for (; action != started.end(); ++action) {
            const bool is_new = !ssk_sg::has_mark(*action, Mark::SEEN_EARLY);
            ssk_sg::set_mark(*action, Mark::PASSED);
            if (is_new) {
                look_at(*action);
            }
        }
    }

    /* Looks at this one alone, although communications that began before it may be unseen. */
    Action *start_own_comm(s4u::Host *from, s4u::Host *to, uint64_t bytes, s4u::CommPtr &comm)
    {
        Action::StateSet &started = *network_.get_started_action_set();
        const size_t before = started.size();
        comm = s4u::Comm::sendto_async(from, to, bytes);
        if (started.size() == before) {
            return nullptr;
        }
        Action &action = started.back();
        ssk_sg::set_mark(action, Mark::SEEN_EARLY);
        look_at(action);
        return &action;
    }

  private:
    /* Virtual machines come and go, so a host may be new. */
    bool is_host(const s4u::Host *host)
    {
        if (hosts_.count(host) == 0) {
            const std::vector<s4u::Host *> all = s4u::Engine::get_instance()->get_all_hosts();
            hosts_.insert(all.begin(), all.end());
        }
        return hosts_.count(host) > 0;
    }

    void look_at(Action &action)
    {
        const ssk_sg::Ends ends = ssk_sg::ends_of(action);
        xbt_assert(is_host(ends.from) && is_host(ends.to),
                   "this SimGrid holds its communications in a way that ssksim does not know");
        links_.clear();
        ends.from->route_to(ends.to, links_, nullptr);
        const ssk_sg_path path = {ends.from, ends.to, links_.data(), links_.size()};
        if (interceptor_.wants(&path)) {
            action.ref();
            ssk_sg::hold(action);
            interceptor_.take(new ssk_sg_parked{&action}, &path, action.get_cost());
        }
    }

    ssk_sg_interceptor interceptor_;
    Model &network_;
    std::unordered_set<const s4u::Host *> hosts_;
    std::vector<s4u::Link *> links_;
};

std::unique_ptr<Interception> interception;

bool has_ended_actions()
{
    const std::vector<Model *> &models = s4u::Engine::get_instance()->get_all_models();
    return std::any_of(models.begin(), models.end(), [](Model *model) {
        return !model->get_finished_action_set()->empty() ||
               !model->get_failed_action_set()->empty();
    });
}

/* SimGrid's loop takes the driver for one more resource model, which costs less than a timer. */
class DriverModel final : public Model
{
  public:
    explicit DriverModel(ssk_sg_driver driver) : Model("ssk"), driver_(driver)
    {
    }

    double next_occurring_event(double now) override
    {
        ended.clear();
        if (interception) {
            interception->look_at_new_actions();
        }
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
        const bool is_our_event = target_ns_ != SSK_NEVER_NS && delta >= wait_s_;
        if (is_our_event) {
            now_ns_ = std::max(now_ns_, target_ns_);
        }
        driver_.advance(driver_.context, now_ns_);
        if (driver_.end_step) {
            driver_.end_step(driver_.context, !is_our_event || has_ended_actions());
        }
    }

    std::vector<s4u::CommPtr> ended;

  private:
    ssk_sg_driver driver_;
    int64_t now_ns_ = 0;
    int64_t target_ns_ = SSK_NEVER_NS;
    double wait_s_ = 0;
};

DriverModel *driver_model;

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
    const std::string name = simgrid::config::get_value<std::string>("network/model");
    if (name != "LV08" && name != "CM02") {
        return SSK_FAIL(error, SSK_INVALID, "air links need network/model LV08 or CM02, not %s",
                        name.c_str());
    }
    Model *network = ssk_sg::find_network_model();
    if (!network || !network->is_update_lazy()) {
        return SSK_FAIL(error, SSK_INVALID,
                        "air links need network/optim:Lazy, and a host/model other than ptask_L07");
    }
    SSK_TRY(ssk_sg::check_kernel(*network, error));
    interception = std::make_unique<Interception>(interceptor, *network);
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

/* With nothing left to send it would count as done. */
void ssk_sg_parked_set_remaining(ssk_sg_parked *parked, double bytes)
{
    parked->action->set_remains(std::max(1.0, bytes));
}

Action *ssk_sg::start_own_comm(s4u::Host *from, s4u::Host *to, uint64_t bytes, s4u::CommPtr &comm)
{
    return interception->start_own_comm(from, to, bytes, comm);
}

void ssk_sg::keep_for_this_step(const s4u::CommPtr &comm)
{
    driver_model->ended.push_back(comm);
}
