/* SskEnergyModel, under the name that ns-3 gives a module's headers. */
#ifndef SSK_MODULE_ENERGY_MODEL_H
#define SSK_MODULE_ENERGY_MODEL_H

#include <ssk/ns3/energy_model.h>

#endif
