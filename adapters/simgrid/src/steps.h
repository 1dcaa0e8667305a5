/* What the plugin does before and after each step of SimGrid's clock. */
#ifndef SSK_SIMGRID_STEPS_H
#define SSK_SIMGRID_STEPS_H

#include "state.h"

/* Once, for the enabled plugin. */
void ssk_sg_join_steps(ssk_sg_plugin *plugin);

/* Does all that the radios have to do until then. */
void ssk_sg_run_radios(ssk_sg_plugin *plugin, int64_t until_ns);

#endif
