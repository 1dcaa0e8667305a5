/* How far a node has travelled, and when it was slower than the ambient speed. A link's fading
 * follows the integrals of the speeds that ssk_fading_speeds gives, and needs both. */
#ifndef SSK_NS3_ODOMETER_H
#define SSK_NS3_ODOMETER_H

#include <ssk/models/doppler.h>

#include <unordered_map>
#include <vector>

namespace ns3
{

class SskOdometer
{
  public:
    /* The node has this speed now, and has had its last until now; */
    void ChangeCourse(double nowS, double speed);
    /* or it has come to this speed gradually, without a change of course. */
    void Observe(double nowS, double speed);

    bool HasMoved() const;
    double GetSpeed() const;
    double GetTravelledM(double timeS) const;
    /* What the ambient speed has added to the distances of a link that ends here, up to a time that
     * is not before either end's last change. That speed must be the same in each call. */
    ssk_ends GetAddedM(const SskOdometer &sender, double ambientSpeed, double timeS);

  private:
    /* Each lasts until the next begins. */
    struct Leg {
        double fromS;
        double speed;
    };
    /* The sum over a link's legs before these two. */
    struct LinkSum {
        size_t senderLeg = 0;
        size_t receiverLeg = 0;
        ssk_ends addedM{};
    };

    double GetEndS(size_t leg) const;

    std::vector<Leg> m_legs{{0, 0}};
    double m_speed = 0; /* These two are of m_timeS. */
    double m_travelledM = 0;
    double m_timeS = 0;
    std::unordered_map<const SskOdometer *, LinkSum> m_sums;
};

} // namespace ns3
#endif
