/* The attribute Modes: modes between bars, each a name, a colon, and attributes of the format. */
#include <ssk/ns3/error_model.h>
#include <ssk/ns3/settings.h>

#include <ns3/string.h>

#include <deque>
#include <set>
#include <sstream>

namespace ns3
{
namespace
{

bool IsOfFormat(const std::string &attribute)
{
    static const std::set<std::string> names = {
        "Scheme",         "Nt",           "Active",         "Constellation", "Order",
        "Mapping",        "Codebook",     "Code",           "CodeRate",      "CodeLength",
        "CodeIterations", "Pulse",        "Pilots",         "PilotRatio",    "PilotSequence",
        "IdealEstimate",  "BlockSymbols", "PreambleSymbols"};
    return names.count(attribute) > 0;
}

std::string Trimmed(const std::string &text)
{
    const size_t first = text.find_first_not_of(" \t\n");
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

/* A word without an equals sign goes on with the value before it, as a matrix's entries do. */
std::vector<std::string> SplitAssignments(const std::string &text)
{
    std::vector<std::string> assignments;
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        if (assignments.empty() || word.find('=') != std::string::npos) {
            assignments.push_back(word);
        } else {
            assignments.back() += " " + word;
        }
    }
    return assignments;
}

/* An error model has the attributes of a format, and so serves to read them. */
ssk_status Apply(const std::string &name, const std::string &text, SskSettings &settings,
                 ssk_error *error)
{
    const Ptr<SskErrorModel> reader = CreateObject<SskErrorModel>();
    reader->SetSettings(settings);
    for (const std::string &assignment : SplitAssignments(text)) {
        const size_t equals = assignment.find('=');
        const std::string attribute = assignment.substr(0, equals);
        if (equals == std::string::npos || !IsOfFormat(attribute) ||
            !reader->SetAttributeFailSafe(attribute, StringValue(assignment.substr(equals + 1)))) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the mode \"%.40s\" cannot have \"%.100s\"; it takes attributes of the "
                            "format, such as Pilots=4",
                            name.c_str(), assignment.c_str());
        }
    }
    settings = reader->GetSettings();
    return SSK_OK;
}

} // namespace

struct SskConfigurable::ModeList {
    std::vector<ssk_mode> modes;
    std::deque<std::string> names;
    std::deque<SskSettings> settings; /* They own the modes' codebooks. */
};

ssk_status SskConfigurable::ResolveModes(ssk_error *error)
{
    if (m_modes || Trimmed(m_settings.modes).empty()) {
        return SSK_OK;
    }
    const auto list = std::make_shared<ModeList>();
    std::istringstream items(m_settings.modes);
    for (std::string item; std::getline(items, item, '|');) {
        const size_t colon = item.find(':');
        if (colon == std::string::npos) {
            return SSK_FAIL(error, SSK_INVALID,
                            "each of Modes starts with its name and a colon, unlike \"%.100s\"",
                            Trimmed(item).c_str());
        }
        const std::string &name = list->names.emplace_back(Trimmed(item.substr(0, colon)));
        SskSettings &settings = list->settings.emplace_back(m_settings);
        SSK_TRY(Apply(name, item.substr(colon + 1), settings, error));
        list->modes.push_back({name.c_str(), settings.radio.format});
    }
    m_modes = list;
    m_settings.radio.modes = list->modes.data();
    m_settings.radio.mode_count = list->modes.size();
    return SSK_OK;
}

} // namespace ns3
