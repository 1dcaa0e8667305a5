/* What a frame's channel takes from the motion of its two ends: Doppler, and the line of sight. */
#include <ssk/ns3/phy.h>

#include "clock.h"
#include "doppler.h"
#include "odometer.h"

#include <ssk/core/units.h>
#include <ssk/models/doppler.h>
#include <ssk/models/geometry.h>
#include <ssk/ns3/net_device.h>

#include <ns3/constant-position-mobility-model.h>
#include <ns3/constant-velocity-mobility-model.h>

namespace ns3
{
namespace
{

ssk_point ToPoint(const Vector &vector)
{
    return {vector.x, vector.y, vector.z};
}

} // namespace

void SskPhy::OnCourseChange(Ptr<const MobilityModel> mobility)
{
    const double speed = mobility->GetVelocity().GetLength();
    m_odometer->ChangeCourse(ssk_ns_to_seconds(NowNs()), speed);
    /* Only these two models promise to tell before the node moves. */
    const bool wasStill = m_still;
    m_still = DynamicCast<const ConstantPositionMobilityModel>(mobility) ||
              (DynamicCast<const ConstantVelocityMobilityModel>(mobility) && speed == 0);
    if (m_still || wasStill) {
        ForgetLinks();
    }
}

/* A model may change its speed without a course change. */
const SskOdometer &SskPhy::ReadOdometer() const
{
    if (!m_still) {
        const double speed = m_mobility->GetVelocity().GetLength();
        m_odometer->Observe(ssk_ns_to_seconds(NowNs()), speed);
    }
    return *m_odometer;
}

/* If not, an arrival needs nothing of its sender but the frame. */
bool SskPhy::DependsOnMotion() const
{
    const SskSettings &settings = m_device->GetSettings();
    const bool followsSpeeds = settings.dopplerHz == SSK_DOPPLER_FROM_SPEED;
    return !m_path.setMotion && ((followsSpeeds && m_odometer->HasMoved()) ||
                                 ssk_line_of_sight_matters(&settings.fading, followsSpeeds));
}

/* The fading process follows each end's speed, and its phase the distances; see doppler.h. */
void SskPhy::SetDoppler(const SskPhy &sender, ssk_arrival &arrival) const
{
    const SskSettings &settings = m_device->GetSettings();
    if (settings.dopplerHz != SSK_DOPPLER_FROM_SPEED) {
        return;
    }
    const SskOdometer &from = sender.ReadOdometer();
    const SskOdometer &to = ReadOdometer();
    if (!from.HasMoved() && !to.HasMoved()) {
        return;
    }
    const double timeS = ssk_ns_to_seconds(arrival.start_ns);
    const ssk_ends addedM = m_odometer->GetAddedM(from, settings.ambientSpeed, timeS);
    ssk_arrival_set_speeds(
        &arrival, ssk_fading_speeds({from.GetSpeed(), to.GetSpeed()}, settings.ambientSpeed),
        {from.GetTravelledM(timeS) + addedM.sender, to.GetTravelledM(timeS) + addedM.receiver},
        settings.radio.frequency_hz);
    ssk_error error;
    m_device->Check(SskCheckShift(settings, arrival.doppler_hz, &error), error);
}

void SskPhy::SetLineOfSight(const SskPhy &sender, ssk_arrival &arrival) const
{
    const SskSettings &settings = m_device->GetSettings();
    const bool turns = settings.dopplerHz == SSK_DOPPLER_FROM_SPEED;
    if (!ssk_line_of_sight_matters(&settings.fading, turns)) {
        return;
    }
    const auto poseOf = [](const SskPhy &phy) {
        ssk_array_pose pose{};
        pose.position = ToPoint(phy.m_mobility->GetPosition());
        pose.velocity = ToPoint(phy.m_mobility->GetVelocity());
        pose.orientation_deg = phy.m_device->GetSettings().orientationDeg;
        return pose;
    };
    const ssk_array_pose from = poseOf(sender);
    const ssk_array_pose to = poseOf(*this);
    arrival.line_of_sight = ssk_line_of_sight_between(&from, &to, &settings.radio, turns);
}

ssk_arrival SskPhy::GetArrival(const SskSignal &signal, const SskPhy *sender, double powerW,
                               int64_t startNs) const
{
    ssk_arrival arrival{};
    ssk_arrival_set_doppler(&arrival, m_dopplerAtRestHz);
    arrival.frame = signal.frame;
    arrival.start_ns = startNs;
    arrival.snr_lin = powerW / m_noiseW;
    if (m_path.setMotion) {
        m_path.setMotion(arrival);
    } else if (sender) {
        SetDoppler(*sender, arrival);
        SetLineOfSight(*sender, arrival);
    }
    return arrival;
}

} // namespace ns3
