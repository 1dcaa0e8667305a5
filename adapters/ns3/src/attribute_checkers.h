/* Checkers for attributes that are given as text. */
#ifndef SSK_NS3_ATTRIBUTE_CHECKERS_H
#define SSK_NS3_ATTRIBUTE_CHECKERS_H

#include <ssk/phy/setting_table.h>

#include <ns3/double.h>
#include <ns3/string.h>

#include <functional>
#include <type_traits>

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

inline Ptr<const AttributeChecker> CheckText(const std::string &form,
                                             std::function<bool(const std::string &)> accepts)
{
    const auto checker = Create<TextChecker>();
    checker->form = form;
    checker->accepts = std::move(accepts);
    return checker;
}

/* A number whose setting may take words too. ns-3 makes a checker's own kind of value to parse a
 * text, so that kind also reads the words. */
template <typename Number> struct NumberChecker : AttributeChecker {
    struct Value : Number {
        bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
        {
            for (const ssk_word &word : dynamic_cast<const NumberChecker &>(*checker).row->words) {
                if (word.word && text == word.word) {
                    this->Set(static_cast<decltype(this->Get())>(word.value));
                    return true;
                }
            }
            const char *digits =
                std::is_same_v<Number, DoubleValue> ? "0123456789+-.eE" : "0123456789";
            return text.find_first_not_of(digits) == std::string::npos &&
                   Number::DeserializeFromString(text, checker);
        }
    };

    bool Check(const AttributeValue &value) const override
    {
        return plain->Check(value);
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
        return plain->GetUnderlyingTypeInformation();
    }
    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<Value>();
    }
    bool Copy(const AttributeValue &from, AttributeValue &to) const override
    {
        return plain->Copy(from, to);
    }

    Ptr<const AttributeChecker> plain;
    const ssk_setting *row = nullptr;
};

template <typename Number>
Ptr<const AttributeChecker> CheckNumber(const ssk_setting &row,
                                        const Ptr<const AttributeChecker> &plain)
{
    if (!row.words[0].word) {
        return plain;
    }
    const auto checker = Create<NumberChecker<Number>>();
    checker->plain = plain;
    checker->row = &row;
    return checker;
}

} // namespace ssk_checkers
} // namespace ns3
#endif
