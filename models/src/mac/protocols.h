/* The protocols of SSK_MAC_LIST. */
#ifndef SSK_MAC_PROTOCOLS_H
#define SSK_MAC_PROTOCOLS_H

#include "mac/contention.h"

/* For a type that exists. */
const ssk_mac_protocol *ssk_mac_protocol_of(const ssk_mac_config *mac);

#endif
