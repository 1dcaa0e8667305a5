#include <ssk/ns3/energy_model.h>

#include "clock.h"

#include <ssk/core/units.h>
#include <ssk/models/network.h>

namespace ns3
{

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

/* A source looks at its level only now and then, and must not be drawn on below 0. So it is made to
 * look just before that. */
void SskEnergyModel::WatchForEmptySource()
{
    m_emptySource.Cancel();
    const double seconds = m_powerW > 0 ? m_source->GetRemainingEnergy() / m_powerW : INFINITY;
    if (!(seconds < SSK_MAX_DURATION_S)) {
        return;
    }
    const Time delay = Seconds(seconds) - NanoSeconds(1);
    if (delay > NanoSeconds(2)) {
        m_emptySource = Simulator::Schedule(delay, &SskEnergyModel::Update, this);
    } else {
        HandleEnergyDepletion();
    }
}

void SskEnergyModel::OnFrame(Ptr<const Packet>, const ssk_frame &frame)
{
    if (!m_device) {
        return;
    }
    const ssk_radio_config &radio = m_device->GetSettings().radio;
    const ssk_power power = ssk_power_or_defaults(&radio.power);
    const ssk_layout layout = ssk_format_layout(frame.format, frame.bytes);
    const double radiatedW = ssk_db_to_lin(radio.tx_power_dbm - 30) / (1 + frame.excess) *
                             layout.energy / double(layout.symbols);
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
    m_switchedOff = m_device->IsLinkUp();
    Simulator::ScheduleNow(&SskNetDevice::SetOn, m_device, false);
}

void SskEnergyModel::HandleEnergyRecharged()
{
    if (m_drained && m_switchedOff && m_device) {
        Simulator::ScheduleNow(&SskNetDevice::SetOn, m_device, true);
    }
    m_drained = false;
}

void SskEnergyModel::HandleEnergyChanged()
{
}

} // namespace ns3
