/* ns-3's path loss models, chosen by name for the C interface. Several of them abort or crash on
 * settings that ns-3's own attribute checkers let through, so those are refused here. */
#ifndef SSK_NS3_SHIM_LOSS_H
#define SSK_NS3_SHIM_LOSS_H

#include <ssk/ns3/shim.h>

#include <ns3/propagation-loss-model.h>

namespace ns3
{

ssk_status SskCreateLoss(const char *type, const ssk_ns3_attribute *attributes, size_t count,
                         Ptr<PropagationLossModel> *loss, ssk_error *error);

/* Whether the model can take an antenna at this height. A null model is the default, which can. */
ssk_status SskCheckAntennaHeight(const Ptr<PropagationLossModel> &loss, double heightM,
                                 ssk_error *error);

} // namespace ns3
#endif
