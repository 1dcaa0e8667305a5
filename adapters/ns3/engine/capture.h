/* One node's pcap file. ns-3 aborts on a file that it cannot open and passes over a failed write,
 * so both are checked here. */
#ifndef SSK_NS3_CAPTURE_H
#define SSK_NS3_CAPTURE_H

#include <ssk/engine/output.h>

#include <ns3/trace-helper.h>

namespace ns3
{

class Capture
{
  public:
    Capture() = default;
    Capture(const Capture &) = delete;
    Capture &operator=(const Capture &) = delete;
    ~Capture()
    {
        ssk_output_discard(&m_output);
    }

    ssk_status Open(const char *prefix, const std::string &node, const Ptr<NetDevice> &device,
                    ssk_error *error)
    {
        std::string end = "-";
        for (const char letter : node) {
            end += letter == '/' ? "%2F" : (letter == '%' ? "%25" : std::string(1, letter));
        }
        SSK_TRY(ssk_output_open(&m_output, prefix, (end + ".pcap").c_str(), error));
        SSK_TRY(ssk_output_close(&m_output, error));
        PcapHelper pcap;
        m_file = pcap.CreateFile(m_output.draft, std::ios::out, PcapHelper::DLT_EN10MB);
        pcap.HookDefaultSink(device, "Sniffer", m_file);
        return SSK_OK;
    }

    ssk_status Commit(ssk_error *error)
    {
        m_file->Close();
        return m_file->Fail()
                   ? SSK_FAIL(error, SSK_FAILED, "cannot write %s in full", m_output.path)
                   : ssk_output_commit(&m_output, error);
    }

  private:
    ssk_output m_output{};
    Ptr<PcapFileWrapper> m_file;
};

} // namespace ns3
#endif
