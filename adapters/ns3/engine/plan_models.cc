#include "plan_models.h"

#include "clock.h"

#include <ssk/core/units.h>
#include <ssk/models/geometry.h>
#include <ssk/models/plan_queries.h>

namespace ns3
{

PlanMobility::PlanMobility(const ssk_plan *plan, size_t node) : m_plan(plan), m_node(node)
{
}

Ptr<MobilityModel> PlanMobility::Copy() const
{
    return CreateObject<PlanMobility>(m_plan, m_node);
}

Vector PlanMobility::DoGetPosition() const
{
    return PositionOf(m_node, ssk_plan_fix(m_plan, m_node, NowNs()).point);
}

Vector PlanMobility::DoGetVelocity() const
{
    return ToVector(ssk_plan_fix(m_plan, m_node, NowNs()).velocity);
}

void PlanMobility::DoSetPosition(const Vector &)
{
    NS_FATAL_ERROR("the scenario moves this node");
}

size_t PlanPaths::NodeOf(const Ptr<MobilityModel> &mobility) const
{
    return nodes.at(PeekPointer(mobility));
}

bool PlanPaths::GetArrival(size_t from, size_t to, ssk_arrival *arrival) const
{
    ssk_frame frame{};
    frame.to = ssk_plan_address(plan, to);
    frame.sent_ns = NowNs();
    return ssk_plan_arrival(plan, from, to, &frame, arrival);
}

SskPhy::Path PlanPathTo(ssk_plan *plan, size_t node)
{
    SskPhy::Path path;
    path.getBackground = [plan, node](const ssk_frame *frame, double knownFrames,
                                      double *backgroundLin, ssk_error *error) {
        return ssk_plan_background(plan, node, NowNs(), frame, knownFrames, backgroundLin, error);
    };
    const ssk_network &network = *ssk_plan_network(plan);
    const bool followsSpeeds = network.doppler_hz == SSK_DOPPLER_FROM_SPEED;
    if ((followsSpeeds && ssk_plan_moves(plan)) ||
        ssk_line_of_sight_matters(&network.fading, followsSpeeds)) {
        path.setMotion = [plan, node](ssk_arrival &arrival) {
            /* The plan fills in any arrival at a frame's addressee, however weak. */
            ssk_frame frame = arrival.frame;
            frame.to = ssk_plan_address(plan, node);
            ssk_arrival planned;
            ssk_plan_arrival(plan, ssk_plan_node(plan, frame.from), node, &frame, &planned);
            planned.frame = arrival.frame;
            planned.start_ns = arrival.start_ns;
            planned.snr_lin = arrival.snr_lin;
            arrival = planned;
        };
    }
    return path;
}

PlanLoss::PlanLoss(const PlanPaths *paths) : m_paths(paths)
{
}

/* The plan gives the mean SNR for the sender's configured power. In decibels,
 *
 *     received power = SNR + noise power,    path gain = received power - configured power,
 *
 * and ns-3 asks for `txPowerDbm` plus that gain. */
double PlanLoss::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> sender,
                               Ptr<MobilityModel> receiver) const
{
    const size_t from = m_paths->NodeOf(sender);
    const size_t to = m_paths->NodeOf(receiver);
    ssk_arrival arrival;
    /* The plan may put a signal that does not count right at the interference floor. */
    const double belowFloorDb = m_paths->GetArrival(from, to, &arrival) ? 0 : 1e-11;
    /* With an infinite loss ns-3 would not hand the frame to its addressee, who must report it as
     * lost. This finite loss leaves no power either. */
    const double snrDb = std::max(ssk_lin_to_db(arrival.snr_lin), -1e6);
    const ssk_network &network = *ssk_plan_network(m_paths->plan);
    const double receivedDbm =
        snrDb - belowFloorDb + ssk_radio_noise_dbm(&network.radios[network.nodes[to].radio]);
    return txPowerDbm + receivedDbm - network.radios[network.nodes[from].radio].tx_power_dbm;
}

int64_t PlanLoss::DoAssignStreams(int64_t)
{
    return 0;
}

PlanDelay::PlanDelay(const PlanPaths *paths) : m_paths(paths)
{
}

Time PlanDelay::GetDelay(Ptr<MobilityModel> sender, Ptr<MobilityModel> receiver) const
{
    ssk_arrival arrival;
    m_paths->GetArrival(m_paths->NodeOf(sender), m_paths->NodeOf(receiver), &arrival);
    return FromNs(arrival.start_ns - arrival.frame.sent_ns);
}

int64_t PlanDelay::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
