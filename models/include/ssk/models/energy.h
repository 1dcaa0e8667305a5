/* The power that a radio draws. The defaults are assumptions, and no chip's data.
 *
 *     sending:    base + tx_chain * RF chains + radiated power / amplifier_efficiency
 *     listening:  base + rx_chain * receive antennas
 *     asleep:     sleep */
#ifndef SSK_MODELS_ENERGY_H
#define SSK_MODELS_ENERGY_H

#include <ssk/core/error.h>
#include <ssk/core/settings.h>

SSK_BEGIN_DECLS

/* As sleep_w: the radio never sleeps. */
#define SSK_NO_SLEEP (-1.0)

/* clang-format off */
#define SSK_POWER_SETTINGS(ROW) \
    ROW(double, base_w, "base", "50mW", "Drawn whenever the radio is awake", RANGE(WATT, 0, 1e6), \
        .attribute = "BasePower") \
    ROW(double, tx_chain_w, "tx_chain", "48mW", "For each RF chain, while it sends", \
        RANGE(WATT, 0, 1e6), .needs = SSK_NEEDS_TRANSMITTER, .attribute = "TxChainPower") \
    ROW(double, rx_chain_w, "rx_chain", "62mW", "For each receive antenna, while it does not", \
        RANGE(WATT, 0, 1e6), .attribute = "RxChainPower") \
    ROW(double, amplifier_efficiency, "amplifier_efficiency", "35%", "Radiated over drawn power", \
        RANGE(SHARE, 1e-6, 1), .needs = SSK_NEEDS_TRANSMITTER) \
    ROW(double, sleep_w, "sleep", "none", \
        "All that it draws with an empty queue, if no flow ends at it or passes through", \
        RANGE(WATT, 0, 1e6), .words = {{"none", SSK_NO_SLEEP}}, .needs = SSK_NEEDS_IDLE_TIME, \
        .attribute = "SleepPower")
/* clang-format on */

/* Start from the defaults. One whose amplifier_efficiency is 0, as in a zeroed config, stands for
 * them. */
typedef struct ssk_power {
    SSK_POWER_SETTINGS(SSK_MEMBER)
} ssk_power;

/* The defaults of the rows above. */
ssk_power ssk_power_defaults(void);

/* The power itself, or the defaults if it is zeroed. */
ssk_power ssk_power_or_defaults(const ssk_power *power);

SSK_END_DECLS
#endif
