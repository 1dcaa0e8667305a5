/* One run of a scenario in ns-3: its nodes, their radios, the channel and the clock. */
#ifndef SSK_NS3_SIMULATION_H
#define SSK_NS3_SIMULATION_H

#include "agenda.h"
#include "flows.h"

#include <ssk/engine/engine.h>

#include <ns3/ptr.h>

#include <memory>
#include <vector>

namespace ns3
{

class PcapCapture;
class SskHelper;
class SskNetDevice;
struct PlanPaths;

class Simulation
{
  public:
    explicit Simulation(const ssk_job &jobToRun);
    Simulation(const Simulation &) = delete;
    Simulation &operator=(const Simulation &) = delete;
    ~Simulation();

    /* Makes the plan, and an ns-3 node for each of its active nodes. `ipBytes` of the description's
     * MAC header stand for IP and UDP headers, which ns-3 adds to each packet itself. */
    ssk_status Build(const ssk_network &description, size_t ipBytes, ssk_error *error);
    /* Runs for the network's duration. The caller frees the results. */
    ssk_status Run(std::unique_ptr<Flows> flows, ssk_results *results, ssk_error *error);

    /* For code that ns-3 calls, which cannot return a status. Run returns the first failure. */
    void StopOnFailure(ssk_status status, const ssk_error &error);
    /* Calls Flows::Offer at that time, unless the flow or the run is over by then. */
    void ScheduleOffer(size_t flow, int64_t timeNs);

    const ssk_job &job;
    ssk_plan *plan = nullptr;
    const ssk_network *network = nullptr;
    std::vector<Ptr<SskNetDevice>> devices; /* By node. Null for an idle one. */

  private:
    struct TraceSink;

    void AddNode(SskHelper &helper, size_t node, size_t ipBytes);
    void ConnectTraces(SskNetDevice &device, size_t node);
    void Act(size_t owner);
    void Poll();

    std::unique_ptr<PlanPaths> m_paths;
    std::vector<std::unique_ptr<TraceSink>> m_traceSinks;
    std::vector<std::unique_ptr<PcapCapture>> m_captures;
    Agenda m_agenda; /* Its owners are the nodes, and then the flows. */
    std::unique_ptr<Flows> m_flows;
    ssk_error m_failure{};
};

} // namespace ns3
#endif
