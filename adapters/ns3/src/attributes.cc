/* The attributes, made from the C library's tables of settings. */
#include <ssk/ns3/settings.h>

#include "attribute_checkers.h"
#include "clock.h"
#include "format_attributes.h"

#include <ssk/models/setting_tables.h>

#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/nstime.h>
#include <ns3/object-base.h>
#include <ns3/string.h>
#include <ns3/uinteger.h>

#include <complex>
#include <functional>
#include <locale>
#include <sstream>

namespace ns3
{
namespace
{

using ssk_checkers::CheckNumber;
using ssk_checkers::CheckText;

/* The checker has already seen any value that reaches `set`. */
struct Field : AttributeAccessor {
    bool Set(ObjectBase *object, const AttributeValue &value) const override
    {
        auto &owner = dynamic_cast<SskConfigurable &>(*object);
        SskSettings settings = owner.GetSettings();
        set(settings, value);
        return owner.ApplyAttribute(name, settings);
    }
    bool Get(const ObjectBase *object, AttributeValue &value) const override
    {
        SskSettings settings = dynamic_cast<const SskConfigurable &>(*object).GetSettings();
        return get(settings, value);
    }
    bool HasGetter() const override
    {
        return true;
    }
    bool HasSetter() const override
    {
        return true;
    }

    std::string name;
    std::function<void(SskSettings &, const AttributeValue &)> set;
    std::function<bool(SskSettings &, AttributeValue &)> get;
};

bool IsAmong(const char *const *names, const std::string &name)
{
    while (*names && name != *names) {
        names++;
    }
    return *names != nullptr;
}

/* Rows end at semicolons. An entry is a number, or (re,im). */
bool ParseMatrix(const std::string &text, std::vector<ssk_complex> &values, size_t &rows)
{
    std::istringstream lines(text);
    size_t columns = 0;
    rows = 0;
    for (std::string line; std::getline(lines, line, ';');) {
        std::istringstream entries(line);
        entries.imbue(std::locale::classic());
        for (std::complex<double> entry; !entries.eof() && !(entries >> std::ws).eof();) {
            if (!(entries >> entry)) {
                return false;
            }
            values.push_back({entry.real(), entry.imag()});
        }
        columns = rows++ ? columns : values.size();
        if (columns == 0 || values.size() != rows * columns) {
            return false;
        }
    }
    return true;
}

std::string PrintMatrix(const ssk_matrices &matrix)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(17);
    const size_t width = matrix.count > 1 ? matrix.rows * matrix.columns : matrix.columns;
    for (size_t i = 0; matrix.values && i < matrix.count * matrix.rows * matrix.columns; i++) {
        text << (i == 0 ? "" : (i % width ? " " : "; "))
             << std::complex<double>(matrix.values[i].re, matrix.values[i].im);
    }
    return text.str();
}

/* The row's own, or else its key in camel case: PilotRatio for pilot_ratio. */
std::string AttributeName(const ssk_setting &row)
{
    if (row.attribute) {
        return row.attribute;
    }
    std::string name;
    std::istringstream words(row.name);
    for (std::string word; std::getline(words, word, '_');) {
        name += char(std::toupper(word[0], std::locale::classic())) + word.substr(1);
    }
    return name;
}

/* The row's help, with its unit, the numbers of its words, and the choices that it is for. */
std::string Help(const ssk_setting *section, const ssk_setting &row)
{
    std::ostringstream help;
    help.imbue(std::locale::classic());
    help.precision(10);
    help << row.help;
    if (row.type != SSK_SETTING_TIME && *ssk_unit_symbol(row.unit)) {
        help << "; in " << ssk_unit_symbol(row.unit);
    }
    for (const ssk_word &word : row.words) {
        if (word.word) {
            help << "; " << word.word << " is " << word.value;
        }
    }
    const char *joint = "; for ";
    const char *const *choices = ssk_setting_chooser(section, &row)->choices;
    for (unsigned i = 0; row.only && choices[i]; i++) {
        if (row.only & ONLY(i)) {
            help << joint << choices[i];
            joint = ", ";
        }
    }
    return help.str();
}

/* SskErrorModel has the settings of a link between two radios, but none about other frames or the
 * nodes' positions. A device has all. */
bool IsOfErrorModel(const ssk_setting &row)
{
    const std::string name = row.name;
    return SskIsOfFormat(AttributeName(row)) || row.shared ||
           (row.scope != SSK_SCOPE_NETWORK && name != "interference");
}

/* Adds attributes by the rows of the settings. Ranges are the C library's to check. */
struct Table {
    using Place = std::function<void *(SskSettings &)>;

    template <typename Value, typename Read, typename Write>
    void Declare(const std::string &name, const std::string &help,
                 const Ptr<const AttributeChecker> &checker, Read read, Write write)
    {
        const auto field = Create<Field>();
        field->name = name;
        field->set = [write](SskSettings &settings, const AttributeValue &value) {
            write(settings, dynamic_cast<const Value &>(value).Get());
        };
        field->get = [read](SskSettings &settings, AttributeValue &value) {
            auto *typed = dynamic_cast<Value *>(&value);
            if (typed) {
                typed->Set(read(settings));
            }
            return typed != nullptr;
        };
        type.AddAttribute(name, help, Value(read(defaults)), field, checker);
    }

    template <typename Value, typename T>
    void AddPlain(const std::string &name, const std::string &help, const Place &place,
                  const Ptr<const AttributeChecker> &checker)
    {
        Declare<Value>(
            name, help, checker,
            [place](SskSettings &settings) { return *static_cast<T *>(place(settings)); },
            [place](SskSettings &settings, const T &value) {
                *static_cast<T *>(place(settings)) = value;
            });
    }

    void AddTime(const std::string &name, const std::string &help, const Place &place)
    {
        Declare<TimeValue>(
            name, help, MakeTimeChecker(),
            [place](SskSettings &settings) {
                return FromNs(*static_cast<int64_t *>(place(settings)));
            },
            [place](SskSettings &settings, const Time &time) {
                *static_cast<int64_t *>(place(settings)) = time.GetNanoSeconds();
            });
    }

    void AddMatrix(const std::string &name, const std::string &help, const Place &place)
    {
        const auto accepts = [](const std::string &text) {
            std::vector<ssk_complex> values;
            size_t rows = 0;
            return ParseMatrix(text, values, rows);
        };
        Declare<StringValue>(
            name, help, CheckText("a matrix, such as 1 (0,0.5); (0,-0.5) 1", accepts),
            [place](SskSettings &settings) {
                return PrintMatrix(*static_cast<ssk_matrices *>(place(settings)));
            },
            [place](SskSettings &settings, const std::string &text) {
                const auto values = std::make_shared<std::vector<ssk_complex>>();
                auto &matrix = *static_cast<ssk_matrices *>(place(settings));
                size_t rows = 0;
                matrix = {};
                if (ParseMatrix(text, *values, rows) && rows > 0) {
                    matrix = {values->data(), 1, rows, values->size() / rows};
                    settings.matrices.push_back(values);
                }
            });
    }

    void AddChoice(const std::string &name, const std::string &help, const Place &place,
                   ssk_setting row)
    {
        std::string form;
        for (const char *const *choice = row.choices; *choice; choice++) {
            form += (form.empty() ? "" : "|") + std::string(*choice);
        }
        row.offset = 0;
        Declare<StringValue>(
            name, help + ": " + form,
            CheckText(form, [row](const std::string &text) { return IsAmong(row.choices, text); }),
            [=](SskSettings &settings) {
                const char *choice = ssk_setting_choice(&row, place(settings));
                return choice ? choice : "custom";
            },
            [=](SskSettings &settings, const std::string &text) {
                ssk_setting_parse(&row, text.c_str(), place(settings), nullptr);
            });
    }

    /* `place` gives the row's own member. */
    void AddRow(const ssk_setting *section, const ssk_setting &row, const Place &place)
    {
        const std::string name = AttributeName(row);
        const std::string help = Help(section, row);
        if (row.type == SSK_SETTING_NUMBER) {
            AddPlain<DoubleValue, double>(
                name, help, place, CheckNumber<DoubleValue>(row, MakeDoubleChecker<double>()));
        } else if (row.type == SSK_SETTING_COUNT) {
            AddPlain<UintegerValue, size_t>(
                name, help, place,
                CheckNumber<UintegerValue>(row, MakeUintegerChecker<uint32_t>()));
        } else if (row.type == SSK_SETTING_FLAG) {
            AddPlain<BooleanValue, bool>(name, help, place, MakeBooleanChecker());
        } else if (row.type == SSK_SETTING_TIME) {
            AddTime(name, help, place);
        } else if (row.type == SSK_SETTING_MATRIX) {
            AddMatrix(name, help, place);
        } else if (row.type == SSK_SETTING_CHOICE) {
            AddChoice(name, help, place, row);
        }
    }

    /* `owner` gives the section's struct. Without `wanted`, all rows are added. */
    void AddSection(const ssk_setting *section, const Place &owner,
                    const std::function<bool(const ssk_setting &)> &wanted = nullptr)
    {
        for (const ssk_setting *row = section; row->name; row++) {
            const Place place = [owner, row](SskSettings &settings) {
                return static_cast<char *>(owner(settings)) + row->offset;
            };
            if (wanted && !wanted(*row)) {
                continue;
            }
            if (row->type == SSK_SETTING_SECTION) {
                AddSection(row->section, place);
            } else {
                AddRow(section, *row, place);
            }
        }
    }

    TypeId type;
    SskSettings defaults = {};
};

const ssk_setting *ChannelSettings()
{
    return ssk_setting_find(ssk_network_settings, "channel")->section;
}

} // namespace

/* clang-format off */
#define AT(field) ([](SskSettings &settings) -> void * { return &settings.field; })
/* clang-format on */

bool SskIsOfFormat(const std::string &attribute)
{
    const ssk_setting *row = ssk_format_settings;
    while (row->name && AttributeName(*row) != attribute) {
        row++;
    }
    return row->name != nullptr;
}

TypeId SskConfigurable::AddLinkAttributes(TypeId type)
{
    Table table{type};
    table.AddSection(ssk_radio_settings, AT(radio), IsOfErrorModel);
    table.AddSection(ssk_fading_settings, AT(fading), IsOfErrorModel);
    const ssk_setting *fading = ssk_setting_find(ChannelSettings(), "fading")->section;
    table.AddRow(fading, *ssk_setting_find(fading, "doppler"), AT(dopplerHz));
    table.AddRow(fading, *ssk_setting_find(fading, "ambient_speed"), AT(ambientSpeed));
    return table.type;
}

TypeId SskConfigurable::AddRadioAttributes(TypeId type)
{
    Table table{type};
    table.AddSection(ssk_radio_settings, AT(radio), std::not_fn(IsOfErrorModel));
    table.AddSection(ssk_fading_settings, AT(fading), std::not_fn(IsOfErrorModel));
    table.AddSection(ssk_mac_settings, AT(mac));
    table.AddSection(ssk_planned_mac_settings, AT(mac));
    table.AddRow(ChannelSettings(), *ssk_setting_find(ChannelSettings(), "interference_floor"),
                 AT(floorSnrDb));
    table.AddPlain<StringValue, std::string>(
        "Modes", "Such as slow: Code=conv Pilots=4 | fast: Scheme=sm Order=16", AT(modes),
        MakeStringChecker());
    table.AddPlain<DoubleValue, double>("Orientation",
                                        "Of the array's broadside from the x axis, in degrees",
                                        AT(orientationDeg), MakeDoubleChecker<double>());
    return table.type;
}

} // namespace ns3
