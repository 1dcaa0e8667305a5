/* A measurement's packets, before or without making it. */
#ifndef SSK_PHY_MEASURE_PACKETS_H
#define SSK_PHY_MEASURE_PACKETS_H

#include <ssk/phy/measure.h>

SSK_BEGIN_DECLS

/* Whether the measurement could be made, and with which sampling. */
ssk_status ssk_measure_check(const ssk_measure_config *config, ssk_sampling *sampling,
                             ssk_error *error);

/* The reception that stands for one packet of the measurement. It points into the config, and lists
 * no interferer. */
ssk_reception ssk_measure_packet(const ssk_measure_config *config, uint64_t packet);

/* The interferer that this packet meets, if the config has one. */
ssk_signal ssk_measure_interferer(const ssk_measure_config *config, uint64_t packet);

SSK_END_DECLS
#endif
