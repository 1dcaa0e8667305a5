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
#include <tuple>

namespace ns3
{

class SskBackground;
class SskFrameLog;
class SskNetDevice;
class SskOdometer;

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
    double loadNs = 0; /* For how long it adds to the noise where it is under the floor. */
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

    /* For a host that knows the paths better than ns-3's models do. Either may be null. */
    struct Path {
        /* Sets the Doppler shift and line of sight of an arrival that has its frame. */
        std::function<void(ssk_arrival &)> setMotion;
        /* As `background` in ssk_radio_host. */
        std::function<ssk_status(const ssk_frame *frame, double knownFrames, double *backgroundLin,
                                 ssk_error *)>
            getBackground;
    };
    void SetPath(Path path);

  private:
    friend class SskChannel;
    friend class SskFrameLog;
    friend class SskNetDevice;
    friend class SskDeviceRegistry;

    /* The power spectral density of a mode's last frame, and all that it depends on. */
    struct Density {
        std::tuple<ssk_scheme, size_t, ssk_pulse, double> schemeNtPulseAndDbm;
        Ptr<SpectrumValue> value;
        double powerW = 0;
    };

    void DoDispose() override;
    /* Also fills in the setup's background_below_lin. */
    ssk_status Start(ssk_radio_setup &setup, double floorSnrDb, ssk_error *error);
    void UpdateSpectrumModel();
    ssk_status UpdateDensity(const ssk_frame &frame, ssk_error *error);
    ssk_status Transmit(const ssk_frame &frame, const Ptr<const SskPayload> &payload,
                        ssk_error *error);
    void Receive(const SskSignal &signal, const SskPhy &sender, double powerW, int64_t startNs);
    /* From the channel's log, while the radio catches up. */
    void ReceiveLate(const SskSignal &signal, double powerW, int64_t startNs) const;
    /* Without a sender, both ends have always been at rest. */
    ssk_arrival GetArrival(const SskSignal &signal, const SskPhy *sender, double powerW,
                           int64_t startNs) const;
    /* Adds a frame to the noise, if it is under the floor. */
    void CountIfWeak(const SskSignal &signal, double powerW) const;
    ssk_status GetBackground(const ssk_frame *frame, double knownFrames, double *backgroundLin,
                             ssk_error *error) const;
    bool DependsOnMotion() const;
    void ReceiveForeign(const SpectrumSignalParameters &signal);
    void SetDoppler(const SskPhy &sender, ssk_arrival &arrival) const;
    void SetLineOfSight(const SskPhy &sender, ssk_arrival &arrival) const;
    const SskOdometer &ReadOdometer() const;
    void OnCourseChange(Ptr<const MobilityModel> mobility);
    void ForgetLinks() const;
    void ReportBadLoss(const SskPhy &receiver, double lossDb) const;

    Ptr<SskNetDevice> m_device;
    Ptr<MobilityModel> m_mobility;
    Ptr<SpectrumChannel> m_channel;
    Ptr<AntennaModel> m_antenna;
    Ptr<const SpectrumModel> m_bands;
    std::vector<Density> m_densities; /* For each mode. Empty until the radio starts. */
    uint64_t m_address = 0;
    double m_powerW = 0; /* Of the last frame. */
    double m_noiseW = 0;
    double m_floorW = 0;
    double m_lockW = 0;

    /* On an SskChannel: its log, this radio's number, and the logged frames that it knows of. */
    std::shared_ptr<SskFrameLog> m_frameLog;
    uint32_t m_number = 0;
    uint64_t m_framesKnown = 0;

    std::shared_ptr<SskBackground> m_background;
    size_t m_backgroundNumber = 0;

    bool m_still = false;
    double m_dopplerAtRestHz = 0;
    std::unique_ptr<SskOdometer> m_odometer;
    Path m_path;
};

} // namespace ns3
#endif
