/* SimGrid's plugins take no contribution from outside, and have no installed headers. The classes
 * below declare their first members, which are the same from 3.32 to 4.1. */
#include "accounts.h"

#include "versions.h"

#include <simgrid/plugins/energy.h>
#include <simgrid/plugins/load.h>
#include <simgrid/s4u/Link.hpp>

namespace simgrid::plugin
{

class LinkEnergy
{
  public:
    static xbt::Extension<s4u::Link, LinkEnergy> EXTENSION_ID;
    const s4u::Link *link;
    bool has_read_wattage;
    double idle_w;
    double busy_w;
    double total_j;
};

class HostEnergy
{
  public:
    static xbt::Extension<s4u::Host, HostEnergy> EXTENSION_ID;
    const s4u::Host *host;
    std::vector<double> wattages;
    bool has_wattages;
    int pstate;
    int pstate_when_off;
    double off_w;
    double total_j;
};

class LinkLoad
{
  public:
    static xbt::Extension<s4u::Link, LinkLoad> EXTENSION_ID;
    const s4u::Link *link;
    bool is_tracked;
};

} // namespace simgrid::plugin

using simgrid::plugin::HostEnergy;
using simgrid::plugin::LinkEnergy;
using simgrid::plugin::LinkLoad;

namespace
{

/* Whether the plugin's own function reports what is written to `total_j`. */
bool is_total(double &total_j, const std::function<double()> &read_j)
{
    if (read_j() != total_j) {
        return false;
    }
    const double before_j = total_j;
    total_j = before_j + 1;
    const bool is_seen = read_j() == total_j;
    total_j = before_j;
    return is_seen;
}

ssk_status refuse(const char *plugin, ssk_error *error)
{
    return SSK_FAIL(error, SSK_FAILED,
                    "SimGrid %d.%d's plugin %s keeps its sums in a way that ssksim does not know, "
                    "so it cannot count the radios; run without it, and use ssk_simgrid_count",
                    SIMGRID_VERSION_MAJOR, SIMGRID_VERSION_MINOR, plugin);
}

} // namespace

bool ssk_sg_counts_energy_of_hosts(void)
{
    return HostEnergy::EXTENSION_ID.valid();
}

ssk_status ssk_sg_take_link_account(const_sg_link_t link, ssk_sg_energy_account *account,
                                    ssk_error *error)
{
    account->total_j = nullptr;
    auto *energy = link->extension<LinkEnergy>();
    if (!energy) {
        return SSK_OK;
    }
    if (energy->link != link ||
        !is_total(energy->total_j, [link] { return sg_link_get_consumed_energy(link); })) {
        return refuse("link_energy", error);
    }
    energy->has_read_wattage = true;
    energy->idle_w = energy->busy_w = 0;
    account->total_j = &energy->total_j;
    return SSK_OK;
}

ssk_status ssk_sg_find_host_account(const_sg_host_t host, ssk_sg_energy_account *account,
                                    ssk_error *error)
{
    account->total_j = nullptr;
    auto *energy = host->extension<HostEnergy>();
    if (!energy) {
        return SSK_OK;
    }
    /* The plugin refuses to be asked about a host without wattages, but has it in its totals. */
    if (energy->host != host || energy->pstate_when_off != -1 ||
        (energy->has_wattages &&
         !is_total(energy->total_j, [host] { return sg_host_get_consumed_energy(host); }))) {
        return refuse("host_energy", error);
    }
    account->total_j = &energy->total_j;
    return SSK_OK;
}

void ssk_sg_update_link_accounts(const_sg_link_t link)
{
    if (link->extension<LinkEnergy>()) {
        sg_link_get_consumed_energy(link);
    }
    const auto *load = link->extension<LinkLoad>();
    if (load && load->link == link && load->is_tracked) {
        sg_link_get_cum_load(link);
    }
}
