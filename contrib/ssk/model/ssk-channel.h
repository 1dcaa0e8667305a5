/* SskChannel, under the name that ns-3 gives a module's headers. */
#ifndef SSK_MODULE_CHANNEL_H
#define SSK_MODULE_CHANNEL_H

#include <ssk/ns3/channel.h>

#endif
