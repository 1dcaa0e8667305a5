/* SskHelper, under the name that ns-3 gives a module's headers. */
#ifndef SSK_MODULE_HELPER_H
#define SSK_MODULE_HELPER_H

#include <ssk/ns3/helper.h>

#endif
