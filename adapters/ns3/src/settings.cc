#include <ssk/ns3/settings.h>

#include "clock.h"
#include "format_attributes.h"

#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/nstime.h>
#include <ns3/object-base.h>
#include <ns3/string.h>
#include <ns3/uinteger.h>

#include <complex>
#include <functional>
#include <iostream>
#include <sstream>

namespace ns3
{
namespace
{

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

/* A plain StringValue reads one word, and aborts at a second. */
struct WholeText : StringValue {
    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker>) override
    {
        Set(text);
        return true;
    }
};

/* ns-3 passes over an accessor's refusal while it constructs an object, so bad text must be stopped
 * here. Choices are text because EnumValue differs between releases. */
struct TextChecker : AttributeChecker {
    bool Check(const AttributeValue &value) const override
    {
        const auto *text = dynamic_cast<const StringValue *>(&value);
        return text && accepts(text->Get());
    }
    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }
    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }
    std::string GetUnderlyingTypeInformation() const override
    {
        return form;
    }
    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<WholeText>();
    }
    bool Copy(const AttributeValue &source, AttributeValue &destination) const override
    {
        return MakeStringChecker()->Copy(source, destination);
    }

    std::string form;
    std::function<bool(const std::string &)> accepts;
};

Ptr<const AttributeChecker> CheckText(const std::string &form,
                                      std::function<bool(const std::string &)> accepts)
{
    const auto checker = Create<TextChecker>();
    checker->form = form;
    checker->accepts = std::move(accepts);
    return checker;
}

int IndexOf(const char *const *names, const std::string &name)
{
    for (int i = 0; names[i]; i++) {
        if (name == names[i]) {
            return i;
        }
    }
    return -1;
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

/* A number of pilots. ns-3 makes a checker's own kind of value to parse a text, so that kind also
 * reads the two words. */
class PilotsChecker : public AttributeChecker
{
    struct Value : UintegerValue {
        bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
        {
            if (text == "none" || text == "perfect") {
                Set(text == "none" ? SSK_NO_PILOTS : SSK_PERFECT);
                return true;
            }
            return text.find_first_not_of("0123456789") == std::string::npos &&
                   UintegerValue::DeserializeFromString(text, checker);
        }
    };
    const Ptr<const AttributeChecker> m_number = MakeUintegerChecker<uint32_t>();

  public:
    bool Check(const AttributeValue &value) const override
    {
        return m_number->Check(value);
    }
    std::string GetValueTypeName() const override
    {
        return m_number->GetValueTypeName();
    }
    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }
    std::string GetUnderlyingTypeInformation() const override
    {
        return m_number->GetUnderlyingTypeInformation();
    }
    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<Value>();
    }
    bool Copy(const AttributeValue &from, AttributeValue &to) const override
    {
        return m_number->Copy(from, to);
    }
};

/* Adds attributes by the C types of their fields. Ranges are the C library's to check. */
struct Table {
    template <typename T> using Place = T &(*)(SskSettings &);

    template <typename Value, typename Read, typename Write>
    void Declare(const char *name, const std::string &help,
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
        SskSettings defaults;
        type.AddAttribute(name, help, Value(read(defaults)), field, checker);
    }

    template <typename Value, typename T>
    void Plain(const char *name, const char *help, Place<T> place,
               const Ptr<const AttributeChecker> &checker)
    {
        Declare<Value>(name, help, checker, place,
                       [place](SskSettings &settings, T value) { place(settings) = value; });
    }
    void Add(const char *name, Place<double> place, const char *help)
    {
        Plain<DoubleValue>(name, help, place, MakeDoubleChecker<double>());
    }
    void Add(const char *name, Place<size_t> place, const char *help)
    {
        Plain<UintegerValue>(name, help, place, MakeUintegerChecker<uint32_t>());
    }
    void Add(const char *name, Place<bool> place, const char *help)
    {
        Plain<BooleanValue>(name, help, place, MakeBooleanChecker());
    }
    void Add(const char *name, Place<int64_t> place, const char *help)
    {
        Declare<TimeValue>(
            name, help, MakeTimeChecker(),
            [place](SskSettings &settings) { return FromNs(place(settings)); },
            [place](SskSettings &settings, const Time &time) {
                place(settings) = time.GetNanoSeconds();
            });
    }
    void Add(const char *name, Place<std::string> place, const char *help)
    {
        Plain<StringValue>(name, help, place, MakeStringChecker());
    }
    void AddPilots(const char *name, const char *help)
    {
        Plain<UintegerValue, size_t>(
            name, help,
            [](SskSettings &settings) -> size_t & { return settings.radio.format.pilots; },
            Create<PilotsChecker>());
    }
    void Add(const char *name, Place<ssk_matrices> place, const char *help)
    {
        const auto accepts = [](const std::string &text) {
            std::vector<ssk_complex> values;
            size_t rows = 0;
            return ParseMatrix(text, values, rows);
        };
        Declare<StringValue>(
            name, help, CheckText("a matrix, such as 1 (0,0.5); (0,-0.5) 1", accepts),
            [place](SskSettings &settings) { return PrintMatrix(place(settings)); },
            [place](SskSettings &settings, const std::string &text) {
                const auto values = std::make_shared<std::vector<ssk_complex>>();
                size_t rows = 0;
                place(settings) = {};
                if (ParseMatrix(text, *values, rows) && rows > 0) {
                    place(settings) = {values->data(), 1, rows, values->size() / rows};
                    settings.matrices.push_back(values);
                }
            });
    }
    template <typename T>
    void Add(const char *name, Place<T> place, const char *const *names, const char *help)
    {
        std::string form = names[0];
        size_t count = 1;
        for (; names[count]; count++) {
            form += std::string("|") + names[count];
        }
        Declare<StringValue>(
            name, std::string(help) + ": " + form,
            CheckText(form, [names](const std::string &text) { return IndexOf(names, text) >= 0; }),
            [=](SskSettings &settings) {
                return size_t(place(settings)) < count ? names[place(settings)] : "custom";
            },
            [=](SskSettings &settings, const std::string &text) {
                place(settings) = static_cast<T>(IndexOf(names, text));
            });
    }

    TypeId type;
};

/* A parameter's help, with the schemes that read it. */
std::string HelpWithSchemes(std::string help, ssk_scheme_parameter parameter)
{
    const char *separator = " of ";
    for (int scheme = 0; ssk_scheme_names[scheme]; scheme++) {
        if (ssk_scheme_reads(static_cast<ssk_scheme>(scheme), parameter)) {
            help += std::string(separator) + ssk_scheme_names[scheme];
            separator = ", ";
        }
    }
    return help;
}

} // namespace

/* clang-format off */
#define AT(field) (+[](SskSettings &settings) -> auto & { return settings.field; })
/* clang-format on */

SskSettings::SskSettings() : radio(ssk_radio_defaults())
{
    const ssk_network network = ssk_network_defaults();
    fading = network.fading;
    dopplerHz = network.doppler_hz;
    ambientSpeed = network.ambient_speed;
    floorSnrDb = network.floor_snr_db;
    mac = network.mac;
    mac.tdma_slots = 0;
}

const SskSettings &SskConfigurable::GetSettings() const
{
    return m_settings;
}

bool SskConfigurable::SetSettings(const SskSettings &settings)
{
    if (!m_inUse) {
        m_settings = settings;
    }
    return !m_inUse;
}

bool SskConfigurable::ApplyAttribute(const std::string &name, const SskSettings &settings)
{
    if (!m_inUse) {
        return SetSettings(settings);
    }
    ssk_error cause;
    if (!SskIsOfFormat(name) && name != "Modes" && name != "TxPower" && name != "FixedMeanPower") {
        ssk_error_set(&cause, SSK_INVALID,
                      "only the power and the frames' format can change during a run");
    } else if (ChangeSettings(settings, &cause) == SSK_OK) {
        return true;
    }
    ssk_error error;
    ssk_error_set(&error, cause.status, "%s cannot be set: %.450s", name.c_str(), cause.message);
    ReportRefusal(error);
    return false;
}

void SskConfigurable::ReportRefusal(const ssk_error &error) const
{
    std::cerr << error.message << '\n';
}

TypeId SskConfigurable::AddLinkAttributes(TypeId type)
{
    Table table{type};
    table.Add("Scheme", AT(radio.format.scheme), ssk_scheme_names, "Modulation");
    table.Add("Nt", AT(radio.format.nt),
              HelpWithSchemes("Transmit antennas", SSK_PARAMETER_NT).c_str());
    table.Add("Nr", AT(radio.nr), "Receive antennas");
    table.Add("Order", AT(radio.format.order),
              HelpWithSchemes("Constellation size", SSK_PARAMETER_ORDER).c_str());
    table.Add("Mapping", AT(radio.format.mapping), ssk_mapping_names,
              HelpWithSchemes("Bits to points", SSK_PARAMETER_MAPPING).c_str());
    table.Add("Constellation", AT(radio.format.constellation), ssk_constellation_names,
              HelpWithSchemes("Shape of the constellation", SSK_PARAMETER_CONSTELLATION).c_str());
    table.Add("Active", AT(radio.format.active),
              HelpWithSchemes("Antennas on at once", SSK_PARAMETER_ACTIVE).c_str());
    table.Add("Codebook", AT(radio.format.codebook),
              HelpWithSchemes("A row of Nt values for each word", SSK_PARAMETER_CODEBOOK).c_str());
    table.Add("Code", AT(radio.format.code), ssk_code_names, "Error correction");
    table.Add("CodeRate", AT(radio.format.code_rate), ssk_code_rate_names,
              "Information bits for each coded bit");
    table.Add("CodeLength", AT(radio.format.code_length), ssk_code_length_names,
              "Bits of an ldpc codeword");
    table.Add("CodeIterations", AT(radio.format.code_iterations), "The most that ldpc takes");
    table.Add("Pulse", AT(radio.format.pulse), ssk_pulse_names, "Pulse family");
    table.AddPilots("Pilots",
                    "Per antenna and block; 0 or perfect: perfect knowledge; none, for tosd");
    table.Add("Estimator", AT(radio.estimator), ssk_estimator_names, "Channel estimator");
    table.Add("FrequencyOffset", AT(radio.frequency_offset_hz), "At this receiver, in Hz");
    table.Add("PilotRatio", AT(radio.format.pilot_ratio), "Pilot over data energy, linear");
    table.Add("PilotSequence", AT(radio.format.pilot_sequence), ssk_pilot_sequence_names,
              "The same for all radios, or drawn for each frame");
    table.Add("IdealEstimate", AT(radio.format.ideal_estimate),
              "Pilots are sent, but the channel is known");
    table.Add("BlockSymbols", AT(radio.format.block_symbols), "Data per block; 0: one block");
    table.Add("PreambleSymbols", AT(radio.format.preamble_symbols), "Symbols before the blocks");
    table.Add("Frequency", AT(radio.frequency_hz), "Of the carrier, in Hz");
    table.Add("SymbolRate", AT(radio.symbol_rate_hz), "In Hz");
    table.Add("Fidelity", AT(radio.fidelity), ssk_fidelity_names, "How errors are found");
    table.Add("SamplesPerSymbol", AT(radio.samples_per_symbol), "Of waveform; 0: enough");

    table.Add("Fading", AT(fading.model), ssk_fading_names, "Law of the channel");
    table.Add("RiceK", AT(fading.rice_k), "Line-of-sight over scattered power, linear");
    table.Add("NakagamiM", AT(fading.nakagami_m), "Shape of Nakagami fading");
    table.Add("RhoTx", AT(fading.rho_tx), "Exponential correlation of the transmit antennas");
    table.Add("RhoRx", AT(fading.rho_rx), "Exponential correlation of the receive antennas");
    table.Add("TxCorrelation", AT(fading.tx_correlation), "Nt x Nt matrix, in place of RhoTx");
    table.Add("RxCorrelation", AT(fading.rx_correlation), "Nr x Nr matrix, in place of RhoRx");
    table.Add("PathPowers", AT(fading.path_powers), "Nr x Nt matrix, linear");
    table.Add("LosPhases", AT(fading.los_phases_deg), "Nr x Nt matrix, in degrees");
    table.Add("DepartureAngle", AT(fading.departure_deg), "Of the line of sight, in degrees");
    table.Add("ArrivalAngle", AT(fading.arrival_deg), "Of the line of sight, in degrees");
    table.Add("AntennaSpacing", AT(fading.spacing), "In wavelengths");
    table.Add("Channels", AT(fading.channels), "One row of Nr Nt values for each channel");
    table.Add("Normalize", AT(fading.normalize), "Scale Channels and PathPowers to unit power");
    table.Add("Doppler", AT(dopplerHz),
              "In Hz; -1: a new channel each block; -2: from the speeds; -3: -2 in Rayleigh and "
              "Rician fading, and else -1");
    table.Add("AmbientSpeed", AT(ambientSpeed),
              "The least that a link's faster end counts as, in m/s");
    return table.type;
}

TypeId SskConfigurable::AddRadioAttributes(TypeId type)
{
    Table table{type};
    table.Add("TxPower", AT(radio.tx_power_dbm), "Of a data symbol, in dBm");
    table.Add("Interference", AT(radio.interference), ssk_interference_names,
              "How miesm, block and symbol take other frames");
    table.Add("Modes", AT(modes), "Such as slow: Code=conv Pilots=4 | fast: Scheme=sm Order=16");
    table.Add("Adaptation", AT(radio.adaptation), ssk_adaptation_names, "How a mode is chosen");
    table.Add("BasePower", AT(radio.power.base_w), "Drawn while awake, in W");
    table.Add("TxChainPower", AT(radio.power.tx_chain_w), "For each RF chain while sending, in W");
    table.Add("RxChainPower", AT(radio.power.rx_chain_w),
              "For each receive antenna while not, in W");
    table.Add("AmplifierEfficiency", AT(radio.power.amplifier_efficiency),
              "Radiated over drawn power");
    table.Add("SleepPower", AT(radio.power.sleep_w),
              "All that it draws with an empty queue, in W; -1: it stays awake");
    table.Add("Angles", AT(fading.angles), ssk_angles_names, "Where a line of sight points");
    table.Add("Orientation", AT(orientationDeg),
              "Of the array's broadside from the x axis, in degrees");
    table.Add("NoiseFigure", AT(radio.noise_figure_db), "In dB");
    table.Add("FixedMeanPower", AT(radio.fixed_mean_power),
              "TxPower is each frame's mean, pilots included");
    table.Add("LockSnr", AT(radio.lock_snr_db),
              "Weakest frame that is locked on to, in dB; -1000: -5 dB after combining");
    table.Add("SenseSnr", AT(radio.sense_snr_db), "Summed power of a busy medium, in dB");
    table.Add("FloorSnr", AT(floorSnrDb),
              "Weaker frames count only as noise, by their mean sum; in dB");
    table.Add("Capture", AT(radio.capture), "If false, any overlap destroys a frame");

    table.Add("Mac", AT(mac.type), ssk_mac_names, "Medium access");
    table.Add("Retries", AT(mac.retries), "0: no acknowledgements");
    table.Add("HeaderBytes", AT(mac.header_bytes), "Added to each packet");
    table.Add("AckBytes", AT(mac.ack_bytes), "Size of an acknowledgement");
    table.Add("Turnaround", AT(mac.turnaround_ns), "From receiving to sending");
    table.Add("BackoffMin", AT(mac.backoff_min), "First window, in slots");
    table.Add("BackoffMax", AT(mac.backoff_max), "Largest window, in slots");
    table.Add("QueueSize", AT(mac.queue), "In packets, the one being sent included");
    table.Add("Slot", AT(mac.slot_ns), "0: from the radios on the channel");
    table.Add("AckTimeout", AT(mac.ack_timeout_ns), "0: from the radios on the channel");
    table.Add("Mtu", AT(mac.max_payload_bytes), "Largest packet, in bytes");
    table.Add("MaxDelay", AT(mac.max_delay_ns), "Propagation delay that a slot allows for");
    table.Add("TdmaSlots", AT(mac.tdma_slots), "In a round; 0: one for each radio, in order");
    table.Add("TdmaSlot", AT(mac.tdma_slot), "This radio's, from 0, if TdmaSlots is set");
    return table.type;
}

} // namespace ns3
