#include "odometer.h"

#include <ssk/models/doppler.h>

#include <algorithm>
#include <cmath>

namespace ns3
{
namespace
{

/* A link of so few legs is summed anew each time, and takes no memory. */
constexpr size_t FEW_LEGS = 8;
/* A gradual change of speed begins a new leg when it has come to this many m/s. */
constexpr double SPEED_STEP = 0.01;

} // namespace

void SskOdometer::ChangeCourse(double nowS, double speed)
{
    m_travelledM = GetTravelledM(nowS);
    m_timeS = nowS;
    m_speed = speed;
    if (speed != m_legs.back().speed) {
        m_legs.push_back({nowS, speed});
    }
}

/* The mean of the two speeds is exact for a steady acceleration along the course. */
void SskOdometer::Observe(double nowS, double speed)
{
    if (speed == m_speed) {
        return;
    }
    m_travelledM += (m_speed + speed) / 2 * (nowS - m_timeS);
    m_timeS = nowS;
    m_speed = speed;
    if (std::abs(speed - m_legs.back().speed) >= SPEED_STEP) {
        m_legs.push_back({nowS, speed});
    }
}

bool SskOdometer::HasMoved() const
{
    return m_legs.size() > 1 || m_speed > 0;
}

double SskOdometer::GetSpeed() const
{
    return m_speed;
}

double SskOdometer::GetTravelledM(double timeS) const
{
    return m_travelledM + m_speed * (timeS - m_timeS);
}

double SskOdometer::GetEndS(size_t leg) const
{
    return leg + 1 < m_legs.size() ? m_legs[leg + 1].fromS : INFINITY;
}

ssk_ends SskOdometer::GetAddedM(const SskOdometer &sender, double ambientSpeed, double timeS)
{
    LinkSum fresh;
    LinkSum &sum = m_legs.size() + sender.m_legs.size() > FEW_LEGS ? m_sums[&sender] : fresh;
    for (;;) {
        const Leg &ofSender = sender.m_legs[sum.senderLeg];
        const Leg &ofReceiver = m_legs[sum.receiverLeg];
        const double senderEndS = sender.GetEndS(sum.senderLeg);
        const double receiverEndS = GetEndS(sum.receiverLeg);
        const double endS = std::min(senderEndS, receiverEndS);
        const double spanS =
            (std::isinf(endS) ? timeS : endS) - std::max(ofSender.fromS, ofReceiver.fromS);
        const ssk_ends raised = ssk_fading_speeds({ofSender.speed, ofReceiver.speed}, ambientSpeed);
        const ssk_ends addedM{sum.addedM.sender + (raised.sender - ofSender.speed) * spanS,
                              sum.addedM.receiver + (raised.receiver - ofReceiver.speed) * spanS};
        if (std::isinf(endS)) {
            return addedM;
        }
        sum = {sum.senderLeg + (senderEndS == endS), sum.receiverLeg + (receiverEndS == endS),
               addedM};
    }
}

} // namespace ns3
