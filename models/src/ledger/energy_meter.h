/* The energy that a node of a plan has drawn in a whole run, and its figures. */
#ifndef SSK_LEDGER_ENERGY_METER_H
#define SSK_LEDGER_ENERGY_METER_H

#include <ssk/models/energy_meter.h>
#include <ssk/models/plan.h>
#include <ssk/models/results.h>

/* For each frame that the node sends. If it leaves meanwhile, its radio stays on to finish it. */
void ssk_energy_meter_note_leaving(ssk_energy_meter *meter, const ssk_plan *plan, size_t node,
                                   const ssk_frame *frame);

/* At the end of the run. */
ssk_consumption ssk_energy_meter_read(const ssk_energy_meter *meter, const ssk_plan *plan,
                                      size_t node);

/* Sets the figures of consumed energy. Their `bits` are set. */
void ssk_consumption_report(const ssk_consumption *consumption, ssk_figures *figures);

#endif
