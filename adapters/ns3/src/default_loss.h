/* A scenario's default path loss, as ns-3's log-distance model. That model knows no frequency, and
 * a script may set the radios' after it has made the channel. So the loss follows when they start.
 */
#ifndef SSK_NS3_DEFAULT_LOSS_H
#define SSK_NS3_DEFAULT_LOSS_H

#include <ssk/models/network.h>
#include <ssk/models/path_gain.h>

#include <ns3/double.h>
#include <ns3/propagation-loss-model.h>

namespace ns3
{

class SskDefaultLoss
{
  public:
    /* Gives the model the defaults. */
    void Take(const Ptr<LogDistancePropagationLossModel> &model)
    {
        const ssk_path_loss loss = ssk_path_loss_defaults();
        m_model = model;
        m_givenDb = ssk_reference_loss_db(&loss, ssk_radio_defaults().frequency_hz);
        model->SetPathLossExponent(loss.exponent);
        model->SetReference(loss.reference_distance_m, m_givenDb);
    }

    /* Unless a script has set the reference loss, or the channel is not the default one. */
    void Follow(double frequencyHz)
    {
        DoubleValue referenceDb;
        DoubleValue distanceM;
        if (m_model) {
            m_model->GetAttribute("ReferenceLoss", referenceDb);
            m_model->GetAttribute("ReferenceDistance", distanceM);
        }
        if (m_model && referenceDb.Get() == m_givenDb && frequencyHz > 0) {
            ssk_path_loss loss = ssk_path_loss_defaults();
            loss.reference_distance_m = distanceM.Get();
            m_model->SetReference(distanceM.Get(), ssk_reference_loss_db(&loss, frequencyHz));
            m_frequencyHz = frequencyHz;
        }
    }

    /* What a radio at another frequency loses beyond that: (f / f0)^2, by Friis's formula. */
    double GetExtraLossLin(double frequencyHz) const
    {
        return m_frequencyHz > 0 ? std::pow(frequencyHz / m_frequencyHz, 2) : 1;
    }

  private:
    Ptr<LogDistancePropagationLossModel> m_model;
    double m_givenDb = 0;
    double m_frequencyHz = 0; /* That the model follows, or 0. */
};

} // namespace ns3
#endif
