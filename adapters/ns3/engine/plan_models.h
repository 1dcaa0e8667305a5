/* A plan's positions, path losses and propagation delays as ns-3 models, so that ns-3's channel
 * gives each radio the signals that the built-in engine would. */
#ifndef SSK_NS3_PLAN_MODELS_H
#define SSK_NS3_PLAN_MODELS_H

#include <ssk/models/plan.h>
#include <ssk/ns3/phy.h>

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

/* Newer channels apply no loss between nodes at one position, and a scenario's nodes may share one.
 * So each lies a nanometre above the one before. The plan, which gives the loss, knows nothing of
 * that. */
inline Vector PositionOf(size_t node, const ssk_point &point)
{
    return {point.x, point.y, point.z + 1e-9 * double(node)};
}

class PlanMobility : public MobilityModel
{
  public:
    PlanMobility(const ssk_plan *plan, size_t node);

    /* Newer releases of ns-3 require this. */
    Ptr<MobilityModel> Copy() const;

  private:
    Vector DoGetPosition() const override;
    Vector DoGetVelocity() const override;
    void DoSetPosition(const Vector &position) override;

    const ssk_plan *m_plan;
    size_t m_node;
};

/* ns-3 names the ends of a path by their mobility models, and the plan by their numbers. */
struct PlanPaths {
    size_t NodeOf(const Ptr<MobilityModel> &mobility) const;
    /* How a frame that is sent now arrives. Returns false if it is too weak to count. */
    bool GetArrival(size_t from, size_t to, ssk_arrival *arrival) const;

    const ssk_plan *plan = nullptr;
    std::unordered_map<const MobilityModel *, size_t> nodes;
};

/* The Doppler shifts, lines of sight and background of the frames that reach a node. */
SskPhy::Path PlanPathTo(ssk_plan *plan, size_t node);

class PlanLoss : public PropagationLossModel
{
  public:
    explicit PlanLoss(const PlanPaths *paths);

  private:
    double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> sender,
                         Ptr<MobilityModel> receiver) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    const PlanPaths *m_paths;
};

class PlanDelay : public PropagationDelayModel
{
  public:
    explicit PlanDelay(const PlanPaths *paths);

    Time GetDelay(Ptr<MobilityModel> sender, Ptr<MobilityModel> receiver) const override;

  private:
    int64_t DoAssignStreams(int64_t stream) override;

    const PlanPaths *m_paths;
};

} // namespace ns3
#endif
