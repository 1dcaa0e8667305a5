/* SimGrid takes a link's load from its bandwidth-sharing problem, where the link is a constraint
 * and each flow a variable. So the load is one more variable, on that constraint alone. */
#include "link_load.h"

#include "accounts.h"
#include "actions.h"

#include <simgrid/s4u/Link.hpp>

#include <array>

/* The class has no installed header. These functions are the same from 3.32 to 4.1. */
class simgrid::kernel::lmm::System
{
  public:
    Variable *variable_new(resource::Action *action, double penalty, double bound,
                           size_t constraints);
    void expand(Constraint *constraint, Variable *variable, double weight, bool force_creation);
    void update_constraint_bound(Constraint *constraint, double bound);
};

namespace lmm = simgrid::kernel::lmm;
using ssk_sg::Action;
using ssk_sg::Model;

/* Every variable belongs to an action. This one never runs, and so makes no event. */
struct ssk_sg_link_load final : public Action {
    explicit ssk_sg_link_load(Model &network) : Action(&network, 0, false)
    {
        Action::set_state(State::IGNORED);
        set_suspend_state(SuspendStates::SUSPENDED);
        communication_members.fill(1);
    }

    void update_remains_lazy(double /*now*/) override
    {
    }

    /* A link whose bandwidth or latency is set takes its actions for communications, and writes to
     * the members that those have here. One is a latency, which must stay above 0. */
    std::array<double, 32> communication_members{};
};

namespace
{

/* In a resource, the constraint follows the pointer to its model. Null if there is no such one. */
lmm::Constraint *constraint_of(const ssk_sg::s4u::Link &link, const Model &network)
{
    std::array<void *, 16> words{};
    std::memcpy(words.data(), link.get_impl(), sizeof words);
    for (size_t i = 1; i < words.size(); i++) {
        if (words[i - 1] == &network) {
            return static_cast<lmm::Constraint *>(words[i]);
        }
    }
    return nullptr;
}

} // namespace

void ssk_sg_set_link_load(const_sg_link_t link, double bytes_per_s, ssk_sg_link_load **load)
{
    static Model *const network = ssk_sg::find_network_model();
    if (link->get_sharing_policy() == ssk_sg::s4u::Link::SharingPolicy::WIFI) {
        return;
    }
    ssk_sg_update_link_accounts(link);
    delete *load;
    *load = nullptr;
    lmm::Constraint *constraint = constraint_of(*link, *network);
    if (constraint && bytes_per_s > 0) {
        lmm::System *system = network->get_maxmin_system();
        *load = new ssk_sg_link_load(*network);
        (*load)->set_user_bound(bytes_per_s);
        (*load)->set_variable(system->variable_new(*load, 1, bytes_per_s, 1));
        system->expand(constraint, (*load)->get_variable(), 1, false);
        system->update_constraint_bound(constraint, bytes_per_s);
    }
}
