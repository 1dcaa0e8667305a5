/* Flow control towards a queue disc: the device's queue is stopped while the radio's is full.
 *
 * ns-3's address helpers put an FqCoDel on every device that has a NetDeviceQueueInterface. That
 * would change the results of scripts that asked for no queue disc. So a device gets its interface
 * only as the simulation starts, unless the script asks sooner. */
#ifndef SSK_NS3_FLOW_CONTROL_H
#define SSK_NS3_FLOW_CONTROL_H

#include <ssk/ns3/net_device.h>

#include <ns3/net-device-queue-interface.h>

namespace ns3
{

class SskFlowControl
{
  public:
    /* A queue disc looks for the interface when the node's traffic control layer starts, so the
     * node must start its devices before that. */
    static void InitializeDevicesFirst(const Node &node);

    explicit SskFlowControl(SskNetDevice &device);

    /* As the simulation starts. */
    void Start();
    void Enqueue(size_t bytes);
    void StopIfFull();
    void Dequeue(size_t bytes);

  private:
    bool IsFull() const;

    SskNetDevice &m_device;
    Ptr<NetDeviceQueue> m_queue;
    /* Without one, packets go on to the radio, whose drops show in its traces. */
    bool m_hasQueueDisc = false;
};

} // namespace ns3
#endif
