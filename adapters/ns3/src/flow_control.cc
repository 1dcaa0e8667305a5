#include "flow_control.h"

#include <ns3/node.h>
#include <ns3/queue-disc.h>
#include <ns3/simulator.h>
#include <ns3/traffic-control-layer.h>

namespace ns3
{

/* Aggregated objects start in the order of how often each has been looked up. Before a run, the
 * traffic control layer is looked up a few times for each device. */
void SskFlowControl::InitializeDevicesFirst(const Node &node)
{
    constexpr int LOOKUPS = 256;
    for (int i = 0; i < LOOKUPS; i++) {
        node.GetObject<Node>(Node::GetTypeId());
    }
}

SskFlowControl::SskFlowControl(SskNetDevice &device) : m_device(device)
{
    /* A script may have aggregated one itself. */
    if (!device.GetObject<NetDeviceQueueInterface>()) {
        device.AggregateObject(CreateObject<NetDeviceQueueInterface>());
    }
    m_queue = device.GetObject<NetDeviceQueueInterface>()->GetTxQueue(0);
}

void SskFlowControl::Start()
{
    const Ptr<Node> node = m_device.GetNode();
    const Ptr<TrafficControlLayer> layer = node ? node->GetObject<TrafficControlLayer>() : nullptr;
    const Ptr<QueueDisc> disc = layer ? layer->GetRootQueueDiscOnDevice(&m_device) : nullptr;
    m_hasQueueDisc = disc != nullptr;
    NS_ABORT_MSG_IF(
        disc && layer->IsInitialized() && !disc->GetNetDeviceQueueInterface(),
        "the queue disc of node "
            << node->GetId()
            << " started before its SSK device; call EnableFlowControl() on the device");
}

bool SskFlowControl::IsFull() const
{
    return m_device.GetQueueLength() >= m_device.GetSettings().mac.queue;
}

void SskFlowControl::Enqueue(size_t bytes)
{
    m_queue->NotifyQueuedBytes(uint32_t(bytes));
}

void SskFlowControl::StopIfFull()
{
    if (m_hasQueueDisc && IsFull()) {
        m_queue->Stop();
    }
}

/* The queue disc sends as soon as it is woken, so that waits until the radio's call is over. */
void SskFlowControl::Dequeue(size_t bytes)
{
    if (!m_hasQueueDisc) {
        return;
    }
    const Ptr<SskNetDevice> device = &m_device;
    Simulator::ScheduleWithContext(
        device->GetNode()->GetId(), Time(0), [device, queue = m_queue, bytes] {
            queue->NotifyTransmittedBytes(uint32_t(bytes));
            if (device->GetQueueLength() < device->GetSettings().mac.queue) {
                queue->Wake();
            }
        });
}

} // namespace ns3
