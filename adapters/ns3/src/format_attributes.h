#ifndef SSK_NS3_FORMAT_ATTRIBUTES_H
#define SSK_NS3_FORMAT_ATTRIBUTES_H

#include <string>

namespace ns3
{

/* Whether an attribute is a member of ssk_format. A mode takes these, and a run may change them. */
bool SskIsOfFormat(const std::string &attribute);

} // namespace ns3
#endif
