/* SSK losses for any device that takes an ErrorModel. A packet is corrupt if a frame of its size
 * has a wrong bit at the attribute Snr. There is no interference, and the device keeps its own
 * timing, so pilots cost nothing here. It knows no speeds, so the channel changes as between nodes
 * at rest: by AmbientSpeed, unless Doppler gives the shift. */
#ifndef SSK_NS3_ERROR_MODEL_H
#define SSK_NS3_ERROR_MODEL_H

#include <ssk/ns3/settings.h>

#include <ns3/error-model.h>

#include <optional>

namespace ns3
{

class SskErrorModel : public ErrorModel, public SskConfigurable
{
  public:
    static TypeId GetTypeId();
    SskErrorModel();
    ~SskErrorModel() override;

    /* Returns 1. */
    int64_t AssignStreams(int64_t stream);

  private:
    bool DoCorrupt(Ptr<Packet> packet) override;
    void DoReset() override;
    ssk_status ChangeSettings(const SskSettings &settings, ssk_error *error) override;
    ssk_status Start(ssk_error *error);
    ssk_status Receive(size_t bytes, ssk_outcome *outcome, ssk_error *error);

    double m_snrDb = 0;
    Ptr<UniformRandomVariable> m_random; /* It draws the key of the link's own streams. */
    std::optional<uint64_t> m_key;
    uint64_t m_packets = 0;
    ssk_link *m_link = nullptr;
};

} // namespace ns3
#endif
