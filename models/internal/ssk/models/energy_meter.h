/* The energy that one node's radio draws, by the model of energy.h. It counts from the network's
 * warm-up to its duration. */
#ifndef SSK_MODELS_ENERGY_METER_H
#define SSK_MODELS_ENERGY_METER_H

#include <ssk/models/plan.h>
#include <ssk/models/results.h>

SSK_BEGIN_DECLS

/* Zeroed, it has seen nothing. */
typedef struct ssk_energy_meter {
    int64_t sending_ns;
    double chain_ns;           /* The same, times the RF chains. */
    int64_t absent_sending_ns; /* The part in which a node of a plan had left already. */
    double radiated_j;
    int64_t queued_ns; /* With a packet in its queue, up to `queued_since_ns` if it has one now. */
    int64_t queued_since_ns;
    size_t queue_length;
    /* The last frame, which the sums hold in full from its start. */
    int64_t frame_end_ns;
    size_t frame_rf_chains;
    double frame_j_per_ns;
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

/* A packet is given to the radio, and leaves it. A radio that sleeps is awake in between. */
void ssk_energy_meter_enqueue(ssk_energy_meter *meter, int64_t now_ns);
void ssk_energy_meter_dequeue(ssk_energy_meter *meter, const ssk_network *network, int64_t now_ns);

/* What the radio has drawn until `now_ns`, which is not before any earlier call's time. Of the
 * counted time, it was on for `on_ns`, which includes the rest of a frame that it finished after it
 * was switched off. A radio that must listen never sleeps. */
ssk_consumption ssk_energy_meter_read_at(const ssk_energy_meter *meter, const ssk_network *network,
                                         const ssk_radio_config *radio, int64_t now_ns,
                                         int64_t on_ns, bool must_listen);

/* For each frame that the node sends. If it leaves meanwhile, its radio stays on to finish it. */
void ssk_energy_meter_note_leaving(ssk_energy_meter *meter, const ssk_plan *plan, size_t node,
                                   const ssk_frame *frame);

/* What a plan's node has drawn, at the end of the run. */
ssk_consumption ssk_energy_meter_read(const ssk_energy_meter *meter, const ssk_plan *plan,
                                      size_t node);

/* Sets the figures of consumed energy. Their `bits` are set. */
void ssk_consumption_report(const ssk_consumption *consumption, ssk_figures *figures);

SSK_END_DECLS
#endif
