#include "pcap_capture.h"

#include <ns3/trace-helper.h>

namespace ns3
{

namespace
{

/* A node's name may hold a slash, which a file's name cannot. */
std::string EscapeFileName(const std::string &name)
{
    std::string escaped;
    for (const char letter : name) {
        if (letter == '/') {
            escaped += "%2F";
        } else if (letter == '%') {
            escaped += "%25";
        } else {
            escaped += letter;
        }
    }
    return escaped;
}

} // namespace

PcapCapture::~PcapCapture()
{
    ssk_output_discard(&m_output);
}

ssk_status PcapCapture::Open(const char *prefix, const std::string &nodeName,
                             const Ptr<NetDevice> &device, ssk_error *error)
{
    const std::string suffix = "-" + EscapeFileName(nodeName) + ".pcap";
    /* Creating the file ourselves first shows that ns-3 will be able to open it. */
    SSK_TRY(ssk_output_open(&m_output, prefix, suffix.c_str(), error));
    SSK_TRY(ssk_output_close(&m_output, error));
    PcapHelper pcap;
    m_file = pcap.CreateFile(m_output.temporary, std::ios::out, PcapHelper::DLT_EN10MB);
    pcap.HookDefaultSink(device, "Sniffer", m_file);
    return SSK_OK;
}

ssk_status PcapCapture::Commit(ssk_error *error)
{
    m_file->Close();
    if (m_file->Fail()) {
        return SSK_FAIL(error, SSK_FAILED, "cannot write %s in full", m_output.path);
    }
    return ssk_output_commit(&m_output, error);
}

} // namespace ns3
