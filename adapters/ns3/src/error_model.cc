#include <ssk/ns3/error_model.h>
#include <ssk/phy/link_checks.h>

#include "channel_check.h"
#include "doppler.h"

#include <ssk/models/reception_check.h>

#include <ssk/core/units.h>

#include <ns3/abort.h>
#include <ns3/double.h>
#include <ns3/packet.h>
#include <ns3/simulator.h>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(SskErrorModel);

TypeId SskErrorModel::GetTypeId()
{
    static const TypeId type = AddLinkAttributes(
        TypeId("ns3::SskErrorModel")
            .SetParent<ErrorModel>()
            .SetGroupName("Ssk")
            .AddConstructor<SskErrorModel>()
            .AddAttribute("Snr", "Mean Es/N0 at one receive antenna, in dB. It may change any time",
                          DoubleValue(20), MakeDoubleAccessor(&SskErrorModel::m_snrDb),
                          MakeDoubleChecker<double>(-300, 300)));
    return type;
}

SskErrorModel::SskErrorModel() : m_random(CreateObject<UniformRandomVariable>())
{
}

SskErrorModel::~SskErrorModel()
{
    ssk_link_destroy(m_link);
}

int64_t SskErrorModel::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    DoReset();
    return 1;
}

void SskErrorModel::DoReset()
{
    m_key.reset();
    m_packets = 0;
}

ssk_status SskErrorModel::ChangeSettings(const SskSettings &settings, ssk_error *error)
{
    SSK_TRY(ssk_radio_check(&settings.radio, error));
    SSK_TRY(ssk_fidelity_check(settings.radio.fidelity, &settings.radio.format, error));
    if (m_link) {
        SSK_TRY(ssk_link_check_data(m_link, m_settings.radio.estimator,
                                    SskDopplerAtRestHz(m_settings), &settings.radio, 1, error));
    }
    m_settings = settings;
    SskWarnOfHiddenAntennas(m_settings.fading, m_settings.radio);
    return SSK_OK;
}

ssk_status SskErrorModel::Start(ssk_error *error)
{
    SSK_TRY(ssk_radio_check(&m_settings.radio, error));
    SSK_TRY(SskCompleteDoppler(m_settings, error));
    m_inUse = true;
    SskWarnOfHiddenAntennas(m_settings.fading, m_settings.radio);
    const ssk_link_config config = ssk_radio_link(&m_settings.radio, &m_settings.fading);
    return ssk_link_create(&config, &m_link, error);
}

ssk_status SskErrorModel::Receive(size_t bytes, ssk_outcome *outcome, ssk_error *error)
{
    if (!m_link) {
        SSK_TRY(Start(error));
    }
    if (!m_key) {
        const auto high = uint64_t(m_random->GetValue(0, 0x1p32));
        m_key = high << 32 | uint64_t(m_random->GetValue(0, 0x1p32));
    }
    ssk_reception reception{};
    reception.seed.seed = *m_key;
    reception.receiver = 1;
    reception.first_error_only = true;
    reception.frame.format = &m_settings.radio.format;
    reception.frame.bytes = bytes;
    reception.frame.snr_lin = ssk_db_to_lin(m_snrDb);
    reception.frame.id = m_packets++;
    const double dopplerHz = SskDopplerAtRestHz(m_settings);
    if (dopplerHz >= 0) {
        reception.frame.motion.continuous = true;
        reception.frame.motion.doppler = dopplerHz / m_settings.radio.symbol_rate_hz;
        reception.frame.motion.cycles = dopplerHz * Simulator::Now().GetSeconds();
    }
    return ssk_link_receive(m_link, &reception, outcome, error);
}

bool SskErrorModel::DoCorrupt(Ptr<Packet> packet)
{
    ssk_outcome outcome{};
    ssk_error error;
    if (IsEnabled() && packet->GetSize() > 0 &&
        Receive(packet->GetSize(), &outcome, &error) != SSK_OK) {
        NS_FATAL_ERROR("SskErrorModel: " << error.message);
    }
    return outcome.bit_errors > 0;
}

} // namespace ns3
