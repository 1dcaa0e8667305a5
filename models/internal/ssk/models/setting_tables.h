/* The tables of the settings of radios and networks. */
#ifndef SSK_MODELS_SETTING_TABLES_H
#define SSK_MODELS_SETTING_TABLES_H

#include <ssk/phy/setting_table.h>

SSK_BEGIN_DECLS

/* For ssk_radio_config, whose format comes first; ssk_mode; and ssk_power. */
extern const ssk_setting ssk_radio_settings[];
extern const ssk_setting ssk_mode_settings[];
extern const ssk_setting ssk_power_settings[];

/* Both for ssk_mac_config: what a scenario gives, and what its plan works out. */
extern const ssk_setting ssk_mac_settings[];
extern const ssk_setting ssk_planned_mac_settings[];

/* For ssk_network, in sections as in a scenario. The MAC and the radios are not part of it. */
extern const ssk_setting ssk_network_settings[];

SSK_END_DECLS
#endif
