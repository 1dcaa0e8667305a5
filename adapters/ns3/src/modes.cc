/* The attribute Modes: modes between bars, each a name, a colon, and attributes of the format. */
#include "format_attributes.h"

#include <ssk/ns3/error_model.h>
#include <ssk/ns3/settings.h>

#include <ns3/string.h>

#include <deque>
#include <sstream>

namespace ns3
{
namespace
{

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
        if (equals == std::string::npos || !SskIsOfFormat(attribute) ||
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

ssk_status SskConfigurable::ReadModes(SskSettings &settings, std::shared_ptr<const ModeList> *list,
                                      ssk_error *error)
{
    if (Trimmed(settings.modes).empty()) {
        return SSK_OK;
    }
    const auto made = std::make_shared<ModeList>();
    std::istringstream items(settings.modes);
    for (std::string item; std::getline(items, item, '|');) {
        const size_t colon = item.find(':');
        if (colon == std::string::npos) {
            return SSK_FAIL(error, SSK_INVALID,
                            "each of Modes starts with its name and a colon, unlike \"%.100s\"",
                            Trimmed(item).c_str());
        }
        const std::string &name = made->names.emplace_back(Trimmed(item.substr(0, colon)));
        SskSettings &ofMode = made->settings.emplace_back(settings);
        SSK_TRY(Apply(name, item.substr(colon + 1), ofMode, error));
        made->modes.push_back({name.c_str(), ofMode.radio.format});
    }
    settings.radio.modes = made->modes.data();
    settings.radio.mode_count = made->modes.size();
    *list = made;
    return SSK_OK;
}

ssk_status SskConfigurable::ResolveModes(ssk_error *error)
{
    return m_modeLists.empty() ? ReadModes(m_settings, &m_modeLists.emplace_back(), error) : SSK_OK;
}

void SskConfigurable::KeepCodebooks(const std::shared_ptr<const ModeList> &list)
{
    for (size_t mode = 0; list && mode < list->modes.size(); mode++) {
        const ssk_complex *codebook = list->modes[mode].format.codebook.values;
        if (codebook && codebook == m_settings.radio.modes[mode].format.codebook.values) {
            m_modeLists.push_back(list);
            return;
        }
    }
}

} // namespace ns3
