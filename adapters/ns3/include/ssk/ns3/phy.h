/* Connects a radio to a SpectrumChannel. It puts frames on the channel with the spectrum of their
 * pulses, and reports every signal to its device. A signal from anything but an SSK radio of the
 * same frequency and symbol rate is noise, band by band. */
#ifndef SSK_NS3_PHY_H
#define SSK_NS3_PHY_H

#include <ssk/ns3/settings.h>

#include <ns3/mac48-address.h>
#include <ns3/packet.h>
#include <ns3/spectrum-phy.h>
#include <ns3/spectrum-signal-parameters.h>

#include <functional>
#include <memory>

namespace ns3
{

class SskFrameLog;
class SskNetDevice;

/* What a data frame carries. The addresses and the protocol stand for the MAC header's bytes. */
struct SskPayload : SimpleRefCount<SskPayload> {
    Ptr<const Packet> packet;
    Mac48Address from;
    Mac48Address to;
    uint16_t protocol = 0;
    uint64_t tag = 0;
    bool refused = false;
};

struct SskSignal : SpectrumSignalParameters {
    Ptr<SpectrumSignalParameters> Copy() const override;

    ssk_frame frame{};
    Ptr<const SskPayload> payload; /* Null in an acknowledgement. */
};

class SskPhy : public SpectrumPhy
{
  public:
    static TypeId GetTypeId();
    SskPhy();
    ~SskPhy() override;

    /* An SskNetDevice. */
    void SetDevice(Ptr<NetDevice> device) override;
    Ptr<NetDevice> GetDevice() const override;
    /* Unless one is set, the node's own mobility model serves. */
    void SetMobility(Ptr<MobilityModel> mobility) override;
    Ptr<MobilityModel> GetMobility() const override;
    void SetChannel(Ptr<SpectrumChannel> channel) override;
    Ptr<SpectrumChannel> GetChannel() const;
    /* The pattern that all of the radio's antennas share. Without one they are isotropic. */
    void SetAntenna(const Ptr<AntennaModel> &antenna);
    Ptr<Object> GetAntenna() const override;
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;
    void StartRx(Ptr<SpectrumSignalParameters> signal) override;

    /* Doppler from speed and the line of sight need the node's position and velocity, and the
     * distance that it has travelled. They follow from the mobility model's course changes, unless
     * this gives them for any time. */
    void SetOdometer(std::function<ssk_fix(int64_t timeNs)> odometer);

  private:
    friend class SskChannel;
    friend class SskFrameLog;
    friend class SskNetDevice;
    friend class SskDeviceRegistry;

    void DoDispose() override;
    ssk_status Start(uint64_t address, ssk_error *error);
    void UpdateSpectrumModel();
    void Transmit(const ssk_frame &frame, const Ptr<const SskPayload> &payload);
    void Receive(const SskSignal &signal, const SskPhy &sender, double powerW, int64_t startNs);
    /* From the channel's log, while the radio catches up. */
    void ReceiveLate(const SskSignal &signal, double powerW, int64_t startNs) const;
    ssk_arrival GetArrival(const SskSignal &signal, const SskPhy &sender, double powerW,
                           int64_t startNs) const;
    bool DependsOnMotion() const;
    void ReceiveForeign(const SpectrumSignalParameters &signal);
    void SetDoppler(const SskPhy &sender, ssk_arrival &arrival) const;
    void SetLineOfSight(const SskPhy &sender, ssk_arrival &arrival) const;
    ssk_fix GetFix(int64_t timeNs) const;
    void OnCourseChange(Ptr<const MobilityModel> mobility);
    void ForgetLinks() const;
    void ReportBadLoss(const SskPhy &receiver, double lossDb) const;

    Ptr<SskNetDevice> m_device;
    Ptr<MobilityModel> m_mobility;
    Ptr<SpectrumChannel> m_channel;
    Ptr<AntennaModel> m_antenna;
    Ptr<const SpectrumModel> m_bands;
    std::vector<Ptr<SpectrumValue>> m_densities; /* For each mode. */
    uint64_t m_address = 0;
    double m_powerW = 0;
    double m_noiseW = 0;
    double m_floorW = 0;
    double m_lockW = 0;

    /* On an SskChannel: its log, this radio's number, and the logged frames that it knows of. */
    std::shared_ptr<SskFrameLog> m_frameLog;
    uint32_t m_number = 0;
    uint64_t m_framesKnown = 0;

    bool m_still = false;
    std::function<ssk_fix(int64_t)> m_odometer;
    ssk_fix m_fix{};     /* At the last course change, */
    int64_t m_fixNs = 0; /* which was then. */
};

} // namespace ns3
#endif
