/* Oracles that share their measurements. */
#ifndef SSK_MODE_ORACLE_H
#define SSK_MODE_ORACLE_H

#include "link_cache.h"

#include <ssk/models/adaptation.h>

/* The radios and the fading of its queries must then last as long as the cache does. */
void ssk_mode_oracle_use_cache(ssk_mode_oracle *oracle, ssk_link_cache *cache);

#endif
