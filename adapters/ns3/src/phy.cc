#include <ssk/ns3/phy.h>

#include "clock.h"
#include "device_registry.h"
#include "doppler.h"

#include <ssk/core/units.h>
#include <ssk/models/geometry.h>
#include <ssk/ns3/channel.h>

#include <ns3/antenna-model.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/constant-velocity-mobility-model.h>
#include <ns3/node.h>

namespace ns3
{
namespace
{

double Speed(const ssk_fix &fix)
{
    return std::sqrt(ssk_squared_distance(fix.velocity, {0, 0, 0}));
}

} // namespace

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

SskPhy::SskPhy() = default;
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

void SskPhy::SetOdometer(std::function<ssk_fix(int64_t)> odometer)
{
    m_odometer = std::move(odometer);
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

ssk_status SskPhy::Start(uint64_t address, ssk_error *error)
{
    const SskSettings &settings = m_device->GetSettings();
    const ssk_radio_config &radio = settings.radio;
    /* Without one, ns-3 would apply no loss at all. */
    if (!GetMobility()) {
        return SSK_FAIL(error, SSK_INVALID, "its node has no MobilityModel");
    }
    m_address = address;
    m_powerW = ssk_db_to_lin(radio.tx_power_dbm - 30);
    m_noiseW = ssk_db_to_lin(ssk_radio_noise_dbm(&radio) - 30);
    /* Lowered as a plan's is, so that rounding leaves the last word to the radio. */
    const double lockDb = ssk_radio_lock_snr_db(&radio, true);
    const double floorDb = std::min({settings.floorSnrDb, lockDb, radio.sense_snr_db});
    m_floorW = m_noiseW * ssk_db_to_lin(floorDb - 1e-6);
    m_lockW = m_noiseW * ssk_db_to_lin(lockDb - 1e-6);
    Ptr<const SpectrumValue> previous;
    for (size_t mode = 0; mode < ssk_radio_format_count(&radio); mode++) {
        Ptr<const SpectrumValue> unitSpectrum;
        SSK_TRY(m_device->m_registry->GetUnitSpectrum(radio, *ssk_radio_format_at(&radio, mode),
                                                      &unitSpectrum, error));
        m_densities.push_back(unitSpectrum == previous
                                  ? m_densities.back()
                                  : Create<SpectrumValue>(*unitSpectrum * m_powerW));
        previous = unitSpectrum;
    }
    UpdateSpectrumModel();
    SetMobility(GetMobility());
    return SSK_OK;
}

void SskPhy::OnCourseChange(Ptr<const MobilityModel> mobility)
{
    const Vector velocity = mobility->GetVelocity();
    const int64_t nowNs = NowNs();
    m_fix.travelled_m += Speed(m_fix) * ssk_ns_to_seconds(nowNs - m_fixNs);
    m_fix.velocity = {velocity.x, velocity.y, velocity.z};
    m_fixNs = nowNs;
    /* Only these two models promise to tell before the node moves. */
    const bool wasStill = m_still;
    m_still = DynamicCast<const ConstantPositionMobilityModel>(mobility) ||
              (DynamicCast<const ConstantVelocityMobilityModel>(mobility) && Speed(m_fix) == 0);
    if (m_still || wasStill) {
        ForgetLinks();
    }
}

ssk_fix SskPhy::GetFix(int64_t timeNs) const
{
    if (m_odometer) {
        return m_odometer(timeNs);
    }
    /* A model may change its speed without a course change. The mean of the two ends is exact for
     * a steady acceleration along the course. */
    const Vector position = m_mobility->GetPosition();
    const Vector velocity = m_mobility->GetVelocity();
    ssk_fix fix{{position.x, position.y, position.z},
                {velocity.x, velocity.y, velocity.z},
                m_fix.travelled_m};
    fix.travelled_m += (Speed(m_fix) + Speed(fix)) / 2 * ssk_ns_to_seconds(timeNs - m_fixNs);
    return fix;
}

/* The maximum Doppler shift, and its integral over time, which is the phase of the fading process.
 * From the nodes' speeds v and the distances s that they have travelled, at the wavelength lambda:
 *
 *     f_D = (v_tx + v_rx) / lambda,    cycles = (s_tx + s_rx) / lambda. */
void SskPhy::SetDoppler(const SskPhy &sender, ssk_arrival &arrival) const
{
    const SskSettings &settings = m_device->GetSettings();
    arrival.doppler_hz = settings.dopplerHz;
    if (settings.dopplerHz > 0) {
        arrival.doppler_cycles = settings.dopplerHz * ssk_ns_to_seconds(arrival.start_ns);
    } else if (settings.dopplerHz == SSK_DOPPLER_FROM_SPEED) {
        const ssk_fix a = sender.GetFix(arrival.start_ns);
        const ssk_fix b = GetFix(arrival.start_ns);
        const double perMetre = settings.radio.frequency_hz / SSK_LIGHT_M_PER_S;
        arrival.doppler_hz = perMetre * (Speed(a) + Speed(b));
        arrival.doppler_cycles = perMetre * (a.travelled_m + b.travelled_m);
        ssk_error error;
        m_device->Check(SskCheckDoppler(settings, arrival.doppler_hz, &error), error);
    }
}

void SskPhy::SetLineOfSight(const SskPhy &sender, ssk_arrival &arrival) const
{
    const SskSettings &settings = m_device->GetSettings();
    const bool turns = settings.dopplerHz == SSK_DOPPLER_FROM_SPEED;
    if (!ssk_line_of_sight_matters(&settings.fading, turns)) {
        return;
    }
    const auto poseOf = [&arrival](const SskPhy &phy) {
        const ssk_fix fix = phy.GetFix(arrival.start_ns);
        return ssk_array_pose{
            fix.point, fix.velocity, phy.m_device->GetSettings().orientationDeg, {}};
    };
    const ssk_array_pose from = poseOf(sender);
    const ssk_array_pose to = poseOf(*this);
    arrival.line_of_sight = ssk_line_of_sight_between(&from, &to, &settings.radio, turns);
}

void SskPhy::Transmit(const ssk_frame &frame, const Ptr<const SskPayload> &payload)
{
    const auto signal = Create<SskSignal>();
    signal->psd = m_densities.at(frame.mode);
    signal->duration = FromNs(frame.airtime_ns);
    signal->txPhy = this;
    signal->txAntenna = m_antenna;
    signal->frame = frame;
    signal->payload = payload;
    m_channel->StartTx(signal);
}

void SskPhy::StartRx(Ptr<SpectrumSignalParameters> signal)
{
    if (!m_device || !m_device->IsReady()) {
        return;
    }
    const auto *frame = dynamic_cast<const SskSignal *>(PeekPointer(signal));
    const auto *sender = dynamic_cast<const SskPhy *>(PeekPointer(signal->txPhy));
    if (frame && sender && sender->m_device && sender->m_bands == m_bands) {
        Receive(*frame, *sender, Integral(*signal->psd), NowNs());
    } else {
        ReceiveForeign(*signal);
    }
}

void SskPhy::Receive(const SskSignal &signal, const SskPhy &sender, double powerW, int64_t startNs)
{
    if (powerW < m_floorW && signal.frame.to != m_address) {
        return;
    }
    m_device->Hear(GetArrival(signal, sender, powerW, startNs), signal.payload);
}

void SskPhy::ReceiveLate(const SskSignal &signal, double powerW, int64_t startNs) const
{
    m_device->HearLate(GetArrival(signal, *this, powerW, startNs));
}

/* If not, an arrival needs nothing of its sender but the frame. */
bool SskPhy::DependsOnMotion() const
{
    const SskSettings &settings = m_device->GetSettings();
    return settings.dopplerHz == SSK_DOPPLER_FROM_SPEED ||
           ssk_line_of_sight_matters(&settings.fading, false);
}

ssk_arrival SskPhy::GetArrival(const SskSignal &signal, const SskPhy &sender, double powerW,
                               int64_t startNs) const
{
    ssk_arrival arrival{};
    arrival.frame = signal.frame;
    arrival.start_ns = startNs;
    arrival.snr_lin = powerW / m_noiseW;
    SetDoppler(sender, arrival);
    SetLineOfSight(sender, arrival);
    return arrival;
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
