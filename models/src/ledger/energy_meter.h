/* The energy that one node's radio draws after the warm-up, by the model of energy.h. */
#ifndef SSK_LEDGER_ENERGY_METER_H
#define SSK_LEDGER_ENERGY_METER_H

#include <ssk/models/plan.h>
#include <ssk/models/results.h>

/* Zeroed, it has seen nothing. */
typedef struct ssk_energy_meter {
    int64_t sending_ns;
    double chain_ns; /* The same, times the RF chains. */
    double radiated_j;
    int64_t queued_ns; /* With a packet in its queue, up to `queued_since_ns` if it has one now. */
    int64_t queued_since_ns;
    size_t queue_length;
} ssk_energy_meter;

typedef struct ssk_consumption {
    double total_j;
    double amplifier_j;
    double tx_chains_j;
    double listening_j;
} ssk_consumption;

/* A frame that reaches over the end of the warm-up, or of the run, counts in part. */
void ssk_energy_meter_send(ssk_energy_meter *meter, const ssk_network *network,
                           const ssk_frame *frame, size_t rf_chains, double radiated_j);

void ssk_energy_meter_enqueue(ssk_energy_meter *meter, int64_t now_ns);
void ssk_energy_meter_dequeue(ssk_energy_meter *meter, const ssk_network *network, int64_t now_ns);

/* At the end of the run. */
ssk_consumption ssk_energy_meter_read(const ssk_energy_meter *meter, const ssk_plan *plan,
                                      size_t node);

/* Sets the figures of consumed energy. Their `bits` are set. */
void ssk_consumption_report(const ssk_consumption *consumption, ssk_figures *figures);

#endif
