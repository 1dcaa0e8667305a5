#include "steps.h"

#include "property_watch.h"
#include "steer.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#define STATIONS_PER_QUIET_STEP 8

void ssk_sg_run_radios(ssk_sg_plugin *plugin, int64_t until_ns)
{
    for (;;) {
        size_t node = 0;
        ssk_error error;
        ssk_sg_require(ssk_sg_clock_run(&plugin->clock, until_ns, &node, &error), &error);
        if (node == SSK_SG_NO_ALARM) {
            return;
        }
        ssk_sg_air_load_end(plugin, node);
    }
}

static int64_t next_ns(void *context)
{
    ssk_sg_plugin *plugin = context;
    if (!plugin->has_started) {
        ssk_error error;
        ssk_sg_require(ssk_sg_energy_open_accounts(plugin, &error), &error);
        plugin->has_started = true;
    }
    ssk_sg_look_around(plugin->actors_may_have_run ? SSK_SG_STATIONS_PER_LOOK : 1);
    const int64_t radios_ns = ssk_sg_clock_next_ns(&plugin->clock);
    const int64_t transfers_ns = ssk_sg_transfers_due_ns(plugin);
    const int64_t first_ns = SSK_MIN(radios_ns, transfers_ns);
    if (first_ns == SSK_NEVER_NS) {
        /* The simulation may end here. */
        ssk_sg_energy_report(plugin);
    }
    return first_ns;
}

static void advance(void *context, int64_t now_ns)
{
    ssk_sg_run_radios(context, now_ns);
    ssk_sg_transfers_advance(context);
}

/* Work that grows with the platform is done when actors may run, and otherwise only now and then.
 * Most steps concern the radios alone. */
static void end_step(void *context, bool simgrid_has_acted)
{
    ssk_sg_plugin *plugin = context;
    const bool actors_may_run = simgrid_has_acted || plugin->has_woken_actors;
    plugin->actors_may_have_run = actors_may_run;
    plugin->has_woken_actors = false;
    if (actors_may_run || ++plugin->quiet_steps * STATIONS_PER_QUIET_STEP >=
                              plugin->setup.config.network.node_count) {
        plugin->quiet_steps = 0;
        ssk_sg_energy_report(plugin);
    }
}

/* The main program runs next, and may act as an actor does. */
static void pause_run(void)
{
    ssk_sg_enabled_plugin()->actors_may_have_run = true;
    ssk_sg_energy_report(ssk_sg_enabled_plugin());
}

void ssk_sg_join_steps(ssk_sg_plugin *plugin)
{
    plugin->actors_may_have_run = true;
    ssk_sg_drive((ssk_sg_driver){plugin, next_ns, advance, end_step});
    ssk_sg_watch_properties(plugin->setup.hosts, plugin->setup.config.network.node_count,
                            ssk_sg_steer_by_properties, pause_run);
}
