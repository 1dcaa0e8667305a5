/* SskNetDevice, under the name that ns-3 gives a module's headers. */
#ifndef SSK_MODULE_NET_DEVICE_H
#define SSK_MODULE_NET_DEVICE_H

#include <ssk/ns3/net_device.h>

#endif
