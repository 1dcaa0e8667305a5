/* Installs SSK radios on nodes, and traces them. */
#ifndef SSK_NS3_HELPER_H
#define SSK_NS3_HELPER_H

#include <ssk/ns3/net_device.h>

#include <ns3/spectrum-channel.h>
#include <ns3/trace-helper.h>

namespace ns3
{

class SskHelper : public PcapHelperForDevice, public AsciiTraceHelperForDevice
{
  public:
    SskHelper();

    /* An attribute of the SskNetDevices that are installed from now on. */
    void Set(const std::string &name, const AttributeValue &value);

    /* Any SpectrumChannel, with its own loss and delay models. */
    void SetChannel(const Ptr<SpectrumChannel> &channel);
    /* Unless one was set, this is CreateChannel with a scenario's default loss: free space up to 1
     * m, and then the exponent 3. Its ReferenceLoss follows the radios' Frequency, unless a script
     * sets it. */
    Ptr<SpectrumChannel> GetChannel();
    /* An SskChannel with this loss, on which signals travel at the speed of light. */
    static Ptr<SpectrumChannel> CreateChannel(const Ptr<PropagationLossModel> &loss);

    /* Each node needs a mobility model by the time that the simulation starts. */
    NetDeviceContainer Install(const NodeContainer &nodes);

    /* Returns the number of streams used: one for each SSK device. */
    static int64_t AssignStreams(const NetDeviceContainer &devices, int64_t stream);

  private:
    void EnablePcapInternal(std::string prefix, Ptr<NetDevice> device, bool promiscuous,
                            bool explicitFilename) override;
    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream, std::string prefix,
                             Ptr<NetDevice> device, bool explicitFilename) override;

    ObjectFactory m_devices;
    Ptr<SpectrumChannel> m_channel;
};

} // namespace ns3
#endif
