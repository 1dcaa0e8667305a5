/* What an SSK device draws from an energy source, by its attributes BasePower, TxChainPower,
 * RxChainPower, AmplifierEfficiency and SleepPower; see ssk/models/energy.h.
 *
 * The device is off from when the source is drained until it is recharged, whatever SetOn says.
 * With a SleepPower, it draws only that while its queue is empty, so give one only to a device that
 * nothing is sent to. */
#ifndef SSK_NS3_ENERGY_MODEL_H
#define SSK_NS3_ENERGY_MODEL_H

#include <ssk/ns3/net_device.h>

#include <ns3/device-energy-model.h>
#include <ns3/energy-source.h>
#include <ns3/event-id.h>
#include <ns3/traced-value.h>

namespace ns3
{

/* From ns-3.42 on, its energy classes lie in this namespace. These lines serve both. */
namespace energy
{
}
namespace sskenergy
{
using namespace ns3;
using namespace ns3::energy;
using Model = DeviceEnergyModel;
using Source = EnergySource;
} // namespace sskenergy

class SskEnergyModel : public sskenergy::Model
{
  public:
    static TypeId GetTypeId();

    /* Makes a model for the device, and adds it to the source. */
    static Ptr<SskEnergyModel> Install(const Ptr<SskNetDevice> &device,
                                       const Ptr<sskenergy::Source> &source);

    void SetEnergySource(Ptr<sskenergy::Source> source) override;
    /* In joules, until now. */
    double GetTotalEnergyConsumption() const override;
    /* The model follows its device, whatever state is given. */
    void ChangeState(int state) override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;
    void HandleEnergyChanged() override;

  private:
    void DoDispose() override;
    double DoGetCurrentA() const override;
    double GetPowerW() const;
    void Update();
    std::vector<Ptr<SskEnergyModel>> GetModelsOfSource() const;
    void WatchForEmptySource();
    void LookForRecharge();
    void OnFrame(Ptr<const Packet> packet, const ssk_frame &frame);

    Ptr<SskNetDevice> m_device;
    Ptr<sskenergy::Source> m_source;
    double m_powerW = 0; /* Since m_since. */
    Time m_since;
    TracedValue<double> m_consumedJ = 0;
    Time m_sendingUntil;
    double m_sendingW = 0;
    bool m_drained = false;
    bool m_foundEmpty = false; /* Before the source did, which so will report no recharge. */
    EventId m_frameEnd;
    EventId m_emptySource;
};

} // namespace ns3
#endif
