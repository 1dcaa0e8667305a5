/* Checkers for attributes that are given as text. */
#ifndef SSK_NS3_ATTRIBUTE_CHECKERS_H
#define SSK_NS3_ATTRIBUTE_CHECKERS_H

#include <ssk/phy/setting_table.h>

#include <ns3/string.h>

#include <functional>

namespace ns3
{
namespace ssk_checkers
{

/* A plain StringValue reads one word, and aborts at a second. */
struct WholeText : StringValue {
    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker>) override
    {
        Set(text);
        return true;
    }
};

/* A number that may also be given as one of its setting's words. */
template <typename Number> struct NumberOrWord : Number {
    explicit NumberOrWord(const ssk_setting &setting) : row(&setting)
    {
    }
    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        for (const ssk_word &word : row->words) {
            if (word.word && text == word.word) {
                this->Set(static_cast<decltype(this->Get())>(word.value));
                return true;
            }
        }
        const char *digits = row->type == SSK_SETTING_COUNT ? "0123456789" : "0123456789+-.eE";
        return text.find_first_not_of(digits) == std::string::npos &&
               Number::DeserializeFromString(text, checker);
    }

    const ssk_setting *row;
};

/* As a plain checker, but for the kind of value that ns-3 makes in order to parse a text, and for
 * the texts that it accepts. ns-3 passes over an accessor's refusal while it constructs an object,
 * so bad text must be stopped here. */
struct Checker : AttributeChecker {
    bool Check(const AttributeValue &value) const override
    {
        return plain->Check(value) &&
               (!accepts || accepts(dynamic_cast<const StringValue &>(value).Get()));
    }
    std::string GetValueTypeName() const override
    {
        return plain->GetValueTypeName();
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
        return create();
    }
    bool Copy(const AttributeValue &source, AttributeValue &destination) const override
    {
        return plain->Copy(source, destination);
    }

    Ptr<const AttributeChecker> plain;
    std::string form;
    std::function<Ptr<AttributeValue>()> create;
    std::function<bool(const std::string &)> accepts;
};

/* Choices are text because EnumValue differs between releases. */
inline Ptr<const AttributeChecker> CheckText(const std::string &form,
                                             std::function<bool(const std::string &)> accepts)
{
    const auto checker = Create<Checker>();
    checker->plain = MakeStringChecker();
    checker->form = form;
    checker->create = [] { return Create<WholeText>(); };
    checker->accepts = std::move(accepts);
    return checker;
}

template <typename Number>
Ptr<const AttributeChecker> CheckNumber(const ssk_setting &row,
                                        const Ptr<const AttributeChecker> &plain)
{
    const auto checker = Create<Checker>();
    checker->plain = plain;
    checker->form = plain->GetUnderlyingTypeInformation();
    checker->create = [&row] { return Create<NumberOrWord<Number>>(row); };
    return row.words[0].word ? Ptr<const AttributeChecker>(checker) : plain;
}

} // namespace ssk_checkers
} // namespace ns3
#endif
