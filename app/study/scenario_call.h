/* What the commands that take a scenario share. */
#ifndef APP_SCENARIO_CALL_H
#define APP_SCENARIO_CALL_H

#include "cli/command.h"

#include <ssk/campaign/findings.h>

/* --engine and --set; --out and --plot; and --fidelity for the commands that take one. */
extern const cli_option scenario_options[];
extern const cli_option output_options[];
extern const cli_option fidelity_options[];

/* Shows a campaign's messages and progress, and stops it on Ctrl-C. */
extern const ssk_watcher console_watcher;

/* Sets the members of the config that all types of campaign have, but for its folder. */
ssk_status scenario_call_read(invocation *call, ssk_campaign_config *config, ssk_error *error);

/* Lists the scenario's faults in place of the error's message, and destroys the campaign. */
ssk_status scenario_call_end(ssk_campaign *campaign, ssk_status status, ssk_error *error);

#endif
