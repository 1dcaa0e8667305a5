#include "shim_loss.h"

#include <ns3/double.h>
#include <ns3/object-factory.h>

#include <cmath>

namespace ns3
{
namespace
{

/* The carrier frequency of any model, and the shapes of Nakagami's. */
bool MustBePositive(const std::string &attribute)
{
    return attribute == "Frequency" || attribute == "m0" || attribute == "m1" || attribute == "m2";
}

/* The 3GPP rural model divides by its breakpoint distance, 2 pi h_tx h_rx / wavelength. The others
 * assert it, where ns-3 is built with assertions. */
bool NeedsHeight(const std::string &type)
{
#ifdef NS3_ASSERT_ENABLE
    if (type == "ns3::OkumuraHataPropagationLossModel" || type.rfind("ns3::ItuR1411", 0) == 0) {
        return true;
    }
#endif
    return type == "ns3::ThreeGppRmaPropagationLossModel";
}

ssk_status SetAttribute(PropagationLossModel &loss, const char *type,
                        const ssk_ns3_attribute &attribute, ssk_error *error)
{
    if (!attribute.name) {
        return SSK_FAIL(error, SSK_INVALID, "an attribute's name is NULL");
    }
    const bool inRange =
        std::isfinite(attribute.value) && (attribute.value > 0 || !MustBePositive(attribute.name));
    if (!inRange || !loss.SetAttributeFailSafe(attribute.name, DoubleValue(attribute.value))) {
        return SSK_FAIL(error, SSK_INVALID, "%s has no attribute \"%s\" that takes %g", type,
                        attribute.name, attribute.value);
    }
    return SSK_OK;
}

} // namespace

ssk_status SskCreateLoss(const char *type, const ssk_ns3_attribute *attributes, size_t count,
                         Ptr<PropagationLossModel> *loss, ssk_error *error)
{
    TypeId found;
    if (!TypeId::LookupByNameFailSafe(type, &found) || !found.HasConstructor() ||
        !found.IsChildOf(PropagationLossModel::GetTypeId())) {
        return SSK_FAIL(error, SSK_INVALID, "ns-3 has no PropagationLossModel \"%s\"", type);
    }
    /* These have no default one, and without it even their destruction crashes. */
    if (found.GetName().rfind("ns3::ThreeGppV2v", 0) == 0) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s needs a ChannelConditionModel, which only a C++ script can give it",
                        type);
    }
    const auto model = ObjectFactory(type).Create<PropagationLossModel>();
    for (size_t i = 0; i < count; i++) {
        SSK_TRY(SetAttribute(*model, type, attributes[i], error));
    }
    /* ns-3's automatic streams would differ in a second simulation. */
    model->AssignStreams(0);
    *loss = model;
    return SSK_OK;
}

ssk_status SskCheckAntennaHeight(const Ptr<PropagationLossModel> &loss, double heightM,
                                 ssk_error *error)
{
    const std::string type = loss ? loss->GetInstanceTypeId().GetName() : "";
    if (heightM <= 0 && NeedsHeight(type)) {
        return SSK_FAIL(error, SSK_INVALID, "%s needs every radio at a z above 0", type.c_str());
    }
    return SSK_OK;
}

} // namespace ns3
