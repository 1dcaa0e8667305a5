/* One node's pcap file. ns-3 aborts on a file that it cannot open and ignores a failed write, so
 * both are checked here. */
#ifndef SSK_NS3_PCAP_CAPTURE_H
#define SSK_NS3_PCAP_CAPTURE_H

#include <ssk/engine/output.h>

#include <ns3/net-device.h>
#include <ns3/pcap-file-wrapper.h>

namespace ns3
{

class PcapCapture
{
  public:
    PcapCapture() = default;
    PcapCapture(const PcapCapture &) = delete;
    PcapCapture &operator=(const PcapCapture &) = delete;
    /* Removes a file that was not committed. */
    ~PcapCapture();

    /* Starts to record the device's frames for the file PREFIX-NODE.pcap. */
    ssk_status Open(const char *prefix, const std::string &nodeName, const Ptr<NetDevice> &device,
                    ssk_error *error);
    /* Gives the finished file its name. */
    ssk_status Commit(ssk_error *error);

  private:
    ssk_output m_output{};
    Ptr<PcapFileWrapper> m_file;
};

} // namespace ns3
#endif
