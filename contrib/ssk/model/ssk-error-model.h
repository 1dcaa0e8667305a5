/* SskErrorModel, under the name that ns-3 gives a module's headers. */
#ifndef SSK_MODULE_ERROR_MODEL_H
#define SSK_MODULE_ERROR_MODEL_H

#include <ssk/ns3/error_model.h>

#endif
