#ifndef SSK_NS3_FORMAT_ATTRIBUTES_H
#define SSK_NS3_FORMAT_ATTRIBUTES_H

#include <set>
#include <string>

namespace ns3
{

/* Whether an attribute is a member of ssk_format. A mode takes these, and a run may change them. */
inline bool SskIsOfFormat(const std::string &attribute)
{
    static const std::set<std::string> names = {
        "Scheme",         "Nt",           "Active",         "Constellation", "Order",
        "Mapping",        "Codebook",     "Code",           "CodeRate",      "CodeLength",
        "CodeIterations", "Pulse",        "Pilots",         "PilotRatio",    "PilotSequence",
        "IdealEstimate",  "BlockSymbols", "PreambleSymbols"};
    return names.count(attribute) > 0;
}

} // namespace ns3
#endif
