#include <ssk/ns3/energy_model.h>

#include "clock.h"
#include "frame_power.h"

#include <ssk/core/units.h>
#include <ssk/models/network.h>
#include <ssk/phy/format_queries.h>

#include <ns3/double.h>

namespace ns3
{
namespace
{

/* BasicEnergySource rounds what it takes at each update to whole nanojoules, and asserts that so
 * much is left. Rounding to the nearest can at most double an amount. So if the radios draw less
 * than half of what is left before they look again, no number of updates can overdraw it. */
constexpr double SHARE_BETWEEN_LOOKS = 0.4;
/* That share of less than this for each radio could round to nothing, time after time. */
constexpr double RESERVE_J = 4e-9;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SskEnergyModel);

TypeId SskEnergyModel::GetTypeId()
{
    static const TypeId type =
        TypeId("ns3::SskEnergyModel")
            .SetParent<sskenergy::Model>()
            .SetGroupName("Ssk")
            .AddTraceSource("TotalEnergyConsumption", "Of the device so far, in J",
                            MakeTraceSourceAccessor(&SskEnergyModel::m_consumedJ),
                            "ns3::TracedValueCallback::Double");
    return type;
}

Ptr<SskEnergyModel> SskEnergyModel::Install(const Ptr<SskNetDevice> &device,
                                            const Ptr<sskenergy::Source> &source)
{
    NS_ABORT_MSG_IF(!device || !source, "an SskEnergyModel needs an SskNetDevice and a source");
    Ptr<SskEnergyModel> model = CreateObject<SskEnergyModel>();
    model->m_device = device;
    model->m_since = Simulator::Now();
    model->SetEnergySource(source);
    source->AppendDeviceEnergyModel(model);
    device->TraceConnectWithoutContext("PhyTx", MakeCallback(&SskEnergyModel::OnFrame, model));
    device->TraceConnectWithoutContext("StateChange", MakeCallback(&SskEnergyModel::Update, model));
    /* Until then, the device's attributes may still change. */
    Simulator::ScheduleNow(&SskEnergyModel::Update, model);
    /* The device and the source hold the model in turn, and ns-3 disposes of no such model. */
    Simulator::ScheduleDestroy([model] {
        model->m_device = nullptr;
        model->m_source = nullptr;
    });
    return model;
}

void SskEnergyModel::DoDispose()
{
    m_frameEnd.Cancel();
    m_emptySource.Cancel();
    m_device = nullptr;
    m_source = nullptr;
    sskenergy::Model::DoDispose();
}

void SskEnergyModel::SetEnergySource(Ptr<sskenergy::Source> source)
{
    m_source = source;
}

double SskEnergyModel::GetTotalEnergyConsumption() const
{
    return m_consumedJ + m_powerW * (Simulator::Now() - m_since).GetSeconds();
}

double SskEnergyModel::DoGetCurrentA() const
{
    return m_source ? m_powerW / m_source->GetSupplyVoltage() : 0;
}

/* A radio that is switched off still finishes its frame, unless the source is drained. */
double SskEnergyModel::GetPowerW() const
{
    const ssk_radio_config &radio = m_device->GetSettings().radio;
    const ssk_power power = ssk_power_or_defaults(&radio.power);
    if (!m_drained && Simulator::Now() < m_sendingUntil) {
        return power.base_w + m_sendingW;
    }
    if (m_drained || !m_device->IsLinkUp()) {
        return 0;
    }
    if (power.sleep_w != SSK_NO_SLEEP && m_device->GetQueueLength() == 0) {
        return power.sleep_w;
    }
    return power.base_w + power.rx_chain_w * double(radio.nr);
}

/* The source first takes the time so far at the old current, and may find itself drained. */
void SskEnergyModel::Update()
{
    if (!m_device) {
        return;
    }
    m_source->UpdateEnergySource();
    m_consumedJ = GetTotalEnergyConsumption();
    m_since = Simulator::Now();
    m_powerW = GetPowerW();
    WatchForEmptySource();
}

std::vector<Ptr<SskEnergyModel>> SskEnergyModel::GetModelsOfSource() const
{
    std::vector<Ptr<SskEnergyModel>> models;
    const auto found = m_source->FindDeviceEnergyModels(GetTypeId());
    for (auto model = found.Begin(); model != found.End(); ++model) {
        models.push_back(DynamicCast<SskEnergyModel>(*model));
    }
    return models;
}

/* A source looks at its level only now and then, and must not be drawn on below 0. So it is made to
 * look ever more often as it runs out, and its radios stop together just before that. */
void SskEnergyModel::WatchForEmptySource()
{
    const double remainingJ = m_source->GetRemainingEnergy();
    const std::vector<Ptr<SskEnergyModel>> models = GetModelsOfSource();
    double totalW = 0;
    for (const Ptr<SskEnergyModel> &model : models) {
        totalW += model->m_powerW;
    }
    const double seconds = totalW > 0 ? SHARE_BETWEEN_LOOKS * remainingJ / totalW : INFINITY;
    if (!(seconds < SSK_MAX_DURATION_S)) {
        return;
    }
    const Time delay = FromNs(int64_t(std::max(seconds, 0.0) * 1e9));
    if (remainingJ < RESERVE_J * double(models.size()) || delay.IsZero()) {
        for (const Ptr<SskEnergyModel> &model : models) {
            model->m_foundEmpty = true;
            model->HandleEnergyDepletion();
        }
    } else if (m_emptySource.IsExpired() || delay < Simulator::GetDelayLeft(m_emptySource)) {
        m_emptySource.Cancel();
        m_emptySource = Simulator::Schedule(delay, &SskEnergyModel::Update, this);
    }
}

void SskEnergyModel::OnFrame(Ptr<const Packet>, const ssk_frame &frame)
{
    if (!m_device) {
        return;
    }
    const ssk_radio_config &radio = m_device->GetSettings().radio;
    const ssk_power power = ssk_power_or_defaults(&radio.power);
    const double radiatedW =
        ssk_db_to_lin(frame.tx_power_dbm - 30) * SskMeanPowerOverTxPower(frame);
    m_sendingW = power.tx_chain_w * double(ssk_format_rf_chains(frame.format)) +
                 radiatedW / power.amplifier_efficiency;
    m_sendingUntil = Simulator::Now() + FromNs(frame.airtime_ns);
    m_frameEnd = Simulator::Schedule(FromNs(frame.airtime_ns), &SskEnergyModel::Update, this);
    Update();
}

void SskEnergyModel::ChangeState(int)
{
    Update();
}

/* This may come from inside one of the radio's callbacks, so the switch has an event of its own. */
void SskEnergyModel::HandleEnergyDepletion()
{
    if (m_drained || !m_device) {
        return;
    }
    m_consumedJ = GetTotalEnergyConsumption();
    m_since = Simulator::Now();
    m_powerW = 0;
    m_drained = true;
    Simulator::ScheduleNow(&SskNetDevice::SetPowered, m_device, false);
}

void SskEnergyModel::HandleEnergyRecharged()
{
    if (m_drained && m_device) {
        Simulator::ScheduleNow(&SskNetDevice::SetPowered, m_device, true);
    }
    m_drained = m_foundEmpty = false;
}

/* This comes from inside the source's update, and reading the source starts another. */
void SskEnergyModel::HandleEnergyChanged()
{
    if (m_foundEmpty) {
        Simulator::ScheduleNow(&SskEnergyModel::LookForRecharge, this);
    }
}

void SskEnergyModel::LookForRecharge()
{
    DoubleValue threshold;
    if (m_foundEmpty && m_source &&
        m_source->GetAttributeFailSafe("BasicEnergyHighBatteryThreshold", threshold) &&
        m_source->GetEnergyFraction() > threshold.Get()) {
        HandleEnergyRecharged();
    }
}

} // namespace ns3
