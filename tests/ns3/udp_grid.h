/* What the benchmark's two ns-3 contestants share: the grid's nodes and loss, and its flows over
 * UDP and IPv4. Only the devices differ. */
#ifndef UDP_GRID_H
#define UDP_GRID_H

#include "grid.h"

#include <ns3/net-device-container.h>
#include <ns3/node-container.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/socket.h>

namespace ns3
{

class UdpGrid
{
  public:
    /* Starts the clock. */
    UdpGrid(int argc, char **argv);
    Ptr<PropagationLossModel> CreateLoss() const;
    /* Runs and reports. Neighbours are known beforehand, and no queue lies above the devices'. */
    void Run(const NetDeviceContainer &devices);

    const ssk_network network;
    NodeContainer nodes;

  private:
    void Send(const Ptr<Socket> &socket, const ssk_traffic *traffic);
    void Receive(Ptr<Socket> socket);

    double m_start;
    double m_offered = 0;
    double m_delivered = 0;
};

} // namespace ns3
#endif
