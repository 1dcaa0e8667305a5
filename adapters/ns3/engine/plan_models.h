/* A plan's positions, losses and delays as ns-3 models, so that ns-3's channel gives each radio the
 * signals that the built-in engine would. */
#ifndef SSK_NS3_PLAN_MODELS_H
#define SSK_NS3_PLAN_MODELS_H

#include "clock.h"

#include <ssk/core/units.h>
#include <ssk/models/plan.h>

#include <ns3/mobility-model.h>
#include <ns3/propagation-delay-model.h>
#include <ns3/propagation-loss-model.h>

#include <unordered_map>

namespace ns3
{

inline Vector ToVector(ssk_point point)
{
    return {point.x, point.y, point.z};
}

class PlanMobility : public MobilityModel
{
  public:
    PlanMobility(const ssk_plan *plan, size_t node) : m_plan(plan), m_node(node)
    {
    }

    /* Newer releases of ns-3 require this. */
    Ptr<MobilityModel> Copy() const
    {
        return CreateObject<PlanMobility>(m_plan, m_node);
    }

  private:
    Vector DoGetPosition() const override
    {
        return ToVector(ssk_plan_fix(m_plan, m_node, NowNs()).point);
    }
    Vector DoGetVelocity() const override
    {
        return ToVector(ssk_plan_fix(m_plan, m_node, NowNs()).velocity);
    }
    void DoSetPosition(const Vector &) override
    {
        NS_FATAL_ERROR("the scenario moves this node");
    }

    const ssk_plan *m_plan;
    size_t m_node;
};

/* Asks the plan about the nodes behind two mobility models. */
struct PlanPaths {
    /* Returns false if the signal does not count. */
    bool Trace(size_t from, size_t to, ssk_arrival *arrival) const
    {
        ssk_frame frame{};
        frame.to = ssk_plan_address(plan, to);
        frame.sent_ns = NowNs();
        return ssk_plan_arrival(plan, from, to, &frame, arrival);
    }

    const ssk_plan *plan = nullptr;
    std::unordered_map<const MobilityModel *, size_t> nodes;
};

class PlanLoss : public PropagationLossModel
{
  public:
    explicit PlanLoss(const PlanPaths *paths) : m_paths(paths)
    {
    }

  private:
    double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        const size_t from = m_paths->nodes.at(PeekPointer(a));
        const size_t to = m_paths->nodes.at(PeekPointer(b));
        ssk_arrival arrival;
        /* The plan may put a signal that does not count right at the floor. */
        const double belowFloorDb = m_paths->Trace(from, to, &arrival) ? 0 : 1e-11;
        const ssk_network &network = *ssk_plan_network(m_paths->plan);
        /* An infinite loss would keep the frame from its addressee. This one leaves no power too.
         */
        const double snrDb = std::max(ssk_lin_to_db(arrival.snr_lin), -1e6);
        const double receivedDbm =
            snrDb - belowFloorDb + ssk_radio_noise_dbm(&network.radios[network.nodes[to].radio]);
        return txPowerDbm + receivedDbm - network.radios[network.nodes[from].radio].tx_power_dbm;
    }
    int64_t DoAssignStreams(int64_t) override
    {
        return 0;
    }

    const PlanPaths *m_paths;
};

class PlanDelay : public PropagationDelayModel
{
  public:
    explicit PlanDelay(const PlanPaths *paths) : m_paths(paths)
    {
    }

    Time GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        ssk_arrival arrival;
        m_paths->Trace(m_paths->nodes.at(PeekPointer(a)), m_paths->nodes.at(PeekPointer(b)),
                       &arrival);
        return FromNs(arrival.start_ns - arrival.frame.sent_ns);
    }

  private:
    int64_t DoAssignStreams(int64_t) override
    {
        return 0;
    }

    const PlanPaths *m_paths;
};

} // namespace ns3
#endif
