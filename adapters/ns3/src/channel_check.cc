#include "channel_check.h"

#include <ssk/models/radio_queries.h>

#include <ns3/jakes-propagation-loss-model.h>
#include <ns3/single-model-spectrum-channel.h>
#include <ns3/spectrum-phy.h>
#include <ns3/trace-fading-loss-model.h>

#include <iostream>

namespace ns3
{
namespace
{

/* ns-3 shows neither a channel's receivers nor, before 3.41, the next of a chain of spectrum loss
 * models. C++ lets an explicit instantiation name a private member. If ns-3 renames one, this fails
 * to compile. */
using SpectrumLoss = SpectrumPropagationLossModel;
using SingleModel = SingleModelSpectrumChannel;
const SingleModel::PhyList &ReceiversOf(const SingleModel &channel);
Ptr<SpectrumLoss> NextOf(const SpectrumLoss &loss);

template <SingleModel::PhyList SingleModel::*receivers, Ptr<SpectrumLoss> SpectrumLoss::*next>
struct Access {
    friend const SingleModel::PhyList &ReceiversOf(const SingleModel &channel)
    {
        return channel.*receivers;
    }
    friend Ptr<SpectrumLoss> NextOf(const SpectrumLoss &loss)
    {
        return loss.*next;
    }
};

template struct Access<&SingleModel::m_phyList, &SpectrumLoss::m_next>;

/* Null if the channel has none of ns-3's models of small-scale fading. */
Ptr<Object> FindFadingModel(SpectrumChannel &channel)
{
    for (auto loss = channel.GetPropagationLossModel(); loss; loss = loss->GetNext()) {
        if (DynamicCast<NakagamiPropagationLossModel>(loss) ||
            DynamicCast<JakesPropagationLossModel>(loss)) {
            return loss;
        }
    }
    for (auto loss = channel.GetSpectrumPropagationLossModel(); loss; loss = NextOf(*loss)) {
        if (DynamicCast<TraceFadingLossModel>(loss)) {
            return loss;
        }
    }
    return nullptr;
}

/* Such a channel converts no spectrum, so each receiver would read others' bands as its own. */
bool MixesSpectra(const SpectrumChannel &channel)
{
    const auto *single = dynamic_cast<const SingleModel *>(&channel);
    if (!single) {
        return false;
    }
    Ptr<const SpectrumModel> first;
    for (const Ptr<SpectrumPhy> &receiver : ReceiversOf(*single)) {
        const Ptr<const SpectrumModel> bands = receiver->GetRxSpectrumModel();
        if (first && bands && bands->GetUid() != first->GetUid()) {
            return true;
        }
        first = first ? first : bands;
    }
    return false;
}

} // namespace

void SskWarnOfHiddenAntennas(const ssk_fading &fading, const ssk_radio_config &sender)
{
    static bool hasWarned = false;
    for (size_t mode = 0; !hasWarned && mode < ssk_radio_format_count(&sender); mode++) {
        hasWarned = ssk_fading_hides_antennas(&fading, ssk_radio_format_at(&sender, mode));
        if (hasWarned) {
            std::cerr << (fading.model == SSK_FADING_NONE
                              ? "warning: with a Fading of none and no Channels, all antennas have "
                                "the same channel, and SSK and SM cannot tell them apart\n"
                              : "warning: all antennas have the same line of sight, which is SSK's "
                                "worst case; set DepartureAngle or LosPhases\n");
        }
    }
}

void SskChannelCheck::NoteOwnFading()
{
    m_hasOwnFading = true;
    m_passed = {};
}

ssk_status SskChannelCheck::FailForMixedSpectra(ssk_error *error)
{
    return SSK_FAIL(error, SSK_INVALID,
                    "a SingleModelSpectrumChannel cannot carry SSK radios beside Wi-Fi or anything "
                    "else with other bands; use an SskChannel or a MultiModelSpectrumChannel");
}

ssk_status SskChannelCheck::Run(SpectrumChannel &channel, ssk_error *error)
{
    const auto arrayLoss = channel.GetPhasedArraySpectrumPropagationLossModel();
    const decltype(m_passed) present{PeekPointer(channel.GetPropagationLossModel()),
                                     PeekPointer(channel.GetSpectrumPropagationLossModel()),
                                     PeekPointer(arrayLoss), channel.GetNDevices()};
    if (present == m_passed) {
        return SSK_OK;
    }
    if (arrayLoss) {
        return SSK_FAIL(error, SSK_INVALID,
                        "%s needs a phased array at each end, and SSK radios simulate their own "
                        "antennas and fading; give the channel a mean path loss only, such as a "
                        "ThreeGppPropagationLossModel",
                        arrayLoss->GetInstanceTypeId().GetName().c_str());
    }
    const Ptr<Object> fading = m_hasOwnFading ? FindFadingModel(channel) : nullptr;
    if (fading) {
        return SSK_FAIL(
            error, SSK_INVALID,
            "%s would fade a signal that the SSK radios fade already; take it off the "
            "channel, and choose the law by their attribute Fading. Or set Fading to none on all "
            "of them, but SSK and SM then need Channels that tell the antennas apart",
            fading->GetInstanceTypeId().GetName().c_str());
    }
    if (MixesSpectra(channel)) {
        return FailForMixedSpectra(error);
    }
    m_passed = present;
    return SSK_OK;
}

} // namespace ns3
