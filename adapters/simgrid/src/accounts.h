/* The sums that SimGrid's plugins keep: the energy of links and of hosts, and the load of links.
 * Where a plugin is not active, these functions do nothing. Call them only in the kernel. */
#ifndef SSK_SIMGRID_ACCOUNTS_H
#define SSK_SIMGRID_ACCOUNTS_H

#include <ssk/core/error.h>

#include <simgrid/forward.h>

SSK_BEGIN_DECLS

/* A joule that is added here shows in sg_link_get_consumed_energy or sg_host_get_consumed_energy,
 * and in the totals that the plugins log. */
typedef struct ssk_sg_energy_account {
    double *total_j; /* NULL if no plugin follows the link or host. */
} ssk_sg_energy_account;

bool ssk_sg_counts_energy_of_hosts(void);

/* The plugins make their sums anew when the simulation starts, so call these two after that. From
 * then on the link draws nothing of its own, whatever its wattage_range. Both fail if this SimGrid
 * keeps its sums in another way. */
ssk_status ssk_sg_take_link_account(const_sg_link_t link, ssk_sg_energy_account *account,
                                    ssk_error *error);
ssk_status ssk_sg_find_host_account(const_sg_host_t host, ssk_sg_energy_account *account,
                                    ssk_error *error);

/* The plugins multiply a link's present load by the time since they last looked at it. So they must
 * look before each change that SimGrid does not tell them of. */
void ssk_sg_update_link_accounts(const_sg_link_t link);

SSK_END_DECLS
#endif
