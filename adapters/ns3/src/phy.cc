#include <ssk/ns3/phy.h>

#include "clock.h"
#include "device_registry.h"
#include "doppler.h"
#include "odometer.h"

#include <ssk/core/units.h>
#include <ssk/ns3/channel.h>

#include <ns3/antenna-model.h>
#include <ns3/node.h>
#include <ns3/single-model-spectrum-channel.h>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SskPhy);

Ptr<SpectrumSignalParameters> SskSignal::Copy() const
{
    return Create<SskSignal>(*this);
}

TypeId SskPhy::GetTypeId()
{
    static const TypeId type = TypeId("ns3::SskPhy").SetParent<SpectrumPhy>().SetGroupName("Ssk");
    return type;
}

SskPhy::SskPhy() : m_odometer(std::make_unique<SskOdometer>())
{
}

SskPhy::~SskPhy() = default;

void SskPhy::DoDispose()
{
    if (m_channel) {
        ForgetLinks();
    }
    m_channel = nullptr;
    SetMobility(nullptr);
    m_device = nullptr;
    m_antenna = nullptr;
    m_densities.clear();
    m_frameLog = nullptr;
    m_path = {};
    SpectrumPhy::DoDispose();
}

void SskPhy::SetDevice(Ptr<NetDevice> device)
{
    m_device = DynamicCast<SskNetDevice>(device);
    NS_ABORT_MSG_IF(!m_device, "an SskPhy needs an SskNetDevice");
}

Ptr<NetDevice> SskPhy::GetDevice() const
{
    return m_device;
}

void SskPhy::SetMobility(Ptr<MobilityModel> mobility)
{
    const auto watcher = MakeCallback(&SskPhy::OnCourseChange, this);
    if (m_mobility) {
        m_mobility->TraceDisconnectWithoutContext("CourseChange", watcher);
    }
    m_mobility = mobility;
    if (m_mobility) {
        m_mobility->TraceConnectWithoutContext("CourseChange", watcher);
        OnCourseChange(m_mobility);
    }
    ForgetLinks();
}

Ptr<MobilityModel> SskPhy::GetMobility() const
{
    if (m_mobility || !m_device || !m_device->GetNode()) {
        return m_mobility;
    }
    return m_device->GetNode()->GetObject<MobilityModel>();
}

void SskPhy::SetChannel(Ptr<SpectrumChannel> channel)
{
    NS_ABORT_MSG_IF(m_channel || !m_device, "an SskPhy joins one channel, through its device");
    m_channel = channel;
    m_device->m_registry = SskDeviceRegistry::Of(channel);
    m_device->m_registry->Add(m_device);
    UpdateSpectrumModel();
}

Ptr<SpectrumChannel> SskPhy::GetChannel() const
{
    return m_channel;
}

void SskPhy::SetAntenna(const Ptr<AntennaModel> &antenna)
{
    m_antenna = antenna;
    ForgetLinks();
}

Ptr<Object> SskPhy::GetAntenna() const
{
    return m_antenna;
}

Ptr<const SpectrumModel> SskPhy::GetRxSpectrumModel() const
{
    return m_bands;
}

void SskPhy::SetPath(Path path)
{
    m_path = std::move(path);
    ForgetLinks();
}

void SskPhy::ForgetLinks() const
{
    if (const auto channel = DynamicCast<SskChannel>(m_channel)) {
        channel->Forget();
    }
}

void SskPhy::ReportBadLoss(const SskPhy &receiver, double lossDb) const
{
    ssk_error error;
    ssk_error_set(&error, SSK_INVALID,
                  "the loss model gives %g dB from node %u to node %u; check its attributes, and "
                  "whether it needs antennas above z = 0",
                  lossDb, m_device->GetNode()->GetId(), receiver.m_device->GetNode()->GetId());
    m_device->Check(error.status, error);
}

/* A channel groups its receivers by spectrum model, and Frequency or SymbolRate may have changed.
 */
void SskPhy::UpdateSpectrumModel()
{
    const ssk_radio_config &radio = m_device->GetSettings().radio;
    const bool valid = ssk_radio_check(&radio, nullptr) == SSK_OK;
    const auto bands = m_device->m_registry->GetSpectrumModel(valid ? radio : ssk_radio_defaults());
    if (bands != m_bands) {
        if (m_bands) {
            m_channel->RemoveRx(this);
        }
        m_bands = bands;
        m_channel->AddRx(this);
    }
}

ssk_status SskPhy::Start(ssk_radio_setup &setup, double floorSnrDb, ssk_error *error)
{
    const SskSettings &settings = m_device->GetSettings();
    const ssk_radio_config &radio = settings.radio;
    /* Without one, ns-3 would apply no loss at all. */
    if (!GetMobility()) {
        return SSK_FAIL(error, SSK_INVALID, "its node has no MobilityModel");
    }
    m_address = setup.address;
    m_dopplerAtRestHz = SskDopplerAtRestHz(settings);
    m_background = m_device->m_registry->GetBackground();
    m_backgroundNumber = m_background->AddReceiver();
    /* A further loss of every signal is the same as so much more noise. */
    m_noiseW = ssk_db_to_lin(ssk_radio_noise_dbm(&radio) - 30) *
               m_device->m_registry->GetDefaultLoss().GetExtraLossLin(radio.frequency_hz);
    /* Lowered as a plan's is, so that rounding leaves the last word to the radio. */
    const double lockDb = ssk_radio_lock_snr_db(&radio, true);
    const double floorDb = std::min({floorSnrDb, lockDb, radio.sense_snr_db});
    m_floorW = m_noiseW * ssk_db_to_lin(floorDb - 1e-6);
    m_lockW = m_noiseW * ssk_db_to_lin(lockDb - 1e-6);
    if (!m_path.getBackground && !ssk_mac_properties_of(&setup.mac).takes_turns) {
        setup.background_below_lin = m_floorW / m_noiseW;
    }
    m_densities.resize(ssk_radio_format_count(&radio));
    UpdateSpectrumModel();
    SetMobility(GetMobility());
    return SSK_OK;
}

ssk_status SskPhy::UpdateDensity(const ssk_frame &frame, ssk_error *error)
{
    const ssk_format &format = *frame.format;
    const auto key = std::make_tuple(format.scheme, format.nt, format.pulse, frame.tx_power_dbm);
    Density &density = m_densities.at(frame.mode);
    if (!density.value || density.schemeNtPulseAndDbm != key) {
        Ptr<const SpectrumValue> unitSpectrum;
        SSK_TRY(m_device->m_registry->GetUnitSpectrum(m_device->GetSettings().radio, format,
                                                      &unitSpectrum, error));
        const double powerW = ssk_db_to_lin(frame.tx_power_dbm - 30);
        density = {key, Create<SpectrumValue>(*unitSpectrum * powerW), powerW};
    }
    m_powerW = density.powerW;
    return SSK_OK;
}

ssk_status SskPhy::Transmit(const ssk_frame &frame, const Ptr<const SskPayload> &payload,
                            ssk_error *error)
{
    SSK_TRY(UpdateDensity(frame, error));
    const auto signal = Create<SskSignal>();
    signal->psd = m_densities[frame.mode].value;
    signal->duration = FromNs(frame.airtime_ns);
    signal->txPhy = this;
    signal->txAntenna = m_antenna;
    signal->frame = frame;
    signal->payload = payload;
    if (!m_path.getBackground) {
        signal->loadNs =
            m_background->NoteFrame(frame, ssk_radio_get_setup(m_device->m_radio)->mac);
    }
    m_channel->StartTx(signal);
    return SSK_OK;
}

void SskPhy::StartRx(Ptr<SpectrumSignalParameters> signal)
{
    if (!m_device || !m_device->IsReady()) {
        return;
    }
    /* Every other channel has converted the signal to this radio's bands. */
    if (signal->psd->GetSpectrumModelUid() != m_bands->GetUid() &&
        DynamicCast<SingleModelSpectrumChannel>(m_channel)) {
        ssk_error error;
        m_device->Check(SskChannelCheck::FailForMixedSpectra(&error), error);
        return;
    }
    const auto *frame = dynamic_cast<const SskSignal *>(PeekPointer(signal));
    const auto *sender = dynamic_cast<const SskPhy *>(PeekPointer(signal->txPhy));
    if (frame && sender && sender->m_device && sender->m_bands == m_bands) {
        const double powerW = Integral(*signal->psd);
        CountIfWeak(*frame, powerW);
        Receive(*frame, *sender, powerW, NowNs());
    } else {
        ReceiveForeign(*signal);
    }
}

void SskPhy::Receive(const SskSignal &signal, const SskPhy &sender, double powerW, int64_t startNs)
{
    if (powerW < m_floorW && signal.frame.to != m_address) {
        return;
    }
    if (signal.frame.wants_ack && signal.frame.to == m_address) {
        sender.m_device->AllowForDelay(startNs - signal.frame.sent_ns);
    }
    m_device->Hear(GetArrival(signal, &sender, powerW, startNs), signal.payload);
}

void SskPhy::ReceiveLate(const SskSignal &signal, double powerW, int64_t startNs) const
{
    m_device->HearLate(GetArrival(signal, nullptr, powerW, startNs));
}

void SskPhy::CountIfWeak(const SskSignal &signal, double powerW) const
{
    if (powerW < m_floorW) {
        m_background->Add(m_backgroundNumber, signal.frame.sent_ns, powerW, signal.loadNs);
    }
}

ssk_status SskPhy::GetBackground(const ssk_frame *frame, double knownFrames, double *backgroundLin,
                                 ssk_error *error) const
{
    if (m_path.getBackground) {
        return m_path.getBackground(frame, knownFrames, backgroundLin, error);
    }
    *backgroundLin = m_background->GetPowerW(m_backgroundNumber, NowNs()) / m_noiseW;
    return SSK_OK;
}

/* The radio takes a foreign signal as flat pieces, and weights each with its pulses' spectrum. */
void SskPhy::ReceiveForeign(const SpectrumSignalParameters &signal)
{
    const double carrierHz = m_device->GetSettings().radio.frequency_hz;
    ssk_arrival piece{};
    piece.frame.airtime_ns = signal.duration.GetNanoSeconds();
    piece.start_ns = NowNs();
    piece.doppler_hz = SSK_NO_DOPPLER;
    auto band = signal.psd->ConstBandsBegin();
    auto value = signal.psd->ConstValuesBegin();
    while (band != signal.psd->ConstBandsEnd() && piece.frame.airtime_ns > 0) {
        const double density = *value;
        const double lowHz = band->fl;
        double highHz = 0;
        do {
            highHz = band->fh;
            ++band, ++value;
        } while (band != signal.psd->ConstBandsEnd() && band->fl == highHz &&
                 std::abs(*value - density) <= 1e-9 * density);
        if (density > 0) {
            piece.snr_lin = density * (highHz - lowHz) / m_noiseW;
            piece.band_low_hz = lowHz - carrierHz;
            piece.band_high_hz = highHz - carrierHz;
            m_device->Hear(piece, nullptr);
        }
    }
}

} // namespace ns3
