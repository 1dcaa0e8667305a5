/* The zones, hosts and links of the platform with their properties, for the adapter's C++ files. */
#ifndef SSK_SIMGRID_ELEMENTS_H
#define SSK_SIMGRID_ELEMENTS_H

#include "platform.h"
#include "versions.h"

#include <string>
#include <unordered_map>
#include <vector>

namespace ssk_sg
{

using Properties = std::unordered_map<std::string, std::string>;

struct PlatformElement {
    ssk_sg_element description;   /* Without its properties. */
    const Properties *properties; /* SimGrid's own, which stay in place as long as the element. */
};

/* Zones, then hosts in the order of their names, then links. */
std::vector<PlatformElement> list_elements();
PlatformElement element_of(s4u::Host *host);

inline bool has_prefix(const std::string &key)
{
    return key.compare(0, sizeof SSK_SG_PREFIX - 1, SSK_SG_PREFIX) == 0;
}

/* Those with our prefix, sorted by key. They point into the map. */
std::vector<ssk_sg_property> list_prefixed(const Properties &properties);

} // namespace ssk_sg
#endif
