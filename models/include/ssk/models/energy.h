/* The power that a radio draws. The defaults are assumptions, and no chip's data.
 *
 *     sending:    base + tx_chain * RF chains + radiated power / amplifier_efficiency
 *     listening:  base + rx_chain * receive antennas
 *     asleep:     sleep */
#ifndef SSK_MODELS_ENERGY_H
#define SSK_MODELS_ENERGY_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

/* As sleep_w: the radio never sleeps. */
#define SSK_NO_SLEEP (-1.0)

/* Start from the defaults. One whose amplifier_efficiency is 0, as in a zeroed config, stands for
 * them. */
typedef struct ssk_power {
    double base_w;
    double tx_chain_w;
    double rx_chain_w;
    double amplifier_efficiency;
    /* All that it draws while its queue is empty, if no flow ends at it or passes through it. */
    double sleep_w;
} ssk_power;

/* 50 mW, 48 mW, 62 mW, 35 %, and no sleep. */
static inline ssk_power ssk_power_defaults(void)
{
    const ssk_power power = {0.050, 0.048, 0.062, 0.35, SSK_NO_SLEEP};
    return power;
}

/* The power itself, or the defaults if it is zeroed. */
static inline ssk_power ssk_power_or_defaults(const ssk_power *power)
{
    return power->amplifier_efficiency == 0 ? ssk_power_defaults() : *power;
}

SSK_END_DECLS
#endif
