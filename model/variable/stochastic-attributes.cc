// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-attributes.h"

#include "../support/ns3-internals/fail-safe-call.h"
#include "inverse-random-variable.h"
#include "value-checkers.h"
#include "variable-text.h"

#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/pointer.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-integer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cstdlib>
#include <iostream>

namespace ns3::stochastic
{
namespace
{

template <typename Value>
const Value*
As(const AttributeValue& value)
{
    return dynamic_cast<const Value*>(&value);
}

bool
IsWholeNumber(const AttributeValue& value)
{
    return As<UintegerValue>(value) || As<IntegerValue>(value);
}

/// @return what @p action returns. Bad input makes that false, and is passed to @p refuse unless
/// ns-3's caller has asked for a quiet false.
template <typename Action>
bool
Attempt(Action action, void (*refuse)(const std::string&))
{
    try
    {
        const ThrowOnBadInput errorsEndHere;
        return action();
    }
    catch (const std::invalid_argument& error)
    {
        if (!IsInFailSafeCall())
        {
            refuse(error.what());
        }
        return false;
    }
}

/// Where the caller is unknown, a checker names the cause and leaves the rest to ns-3. A setter
/// must not do so, since ns-3 ignores its false during construction.
void
RefuseInChecker(const std::string& message)
{
    if (CanSeeFailSafeCalls())
    {
        ReportBadInput(message);
    }
    std::cerr << "error: " << ToOneLine(message) << std::endl;
}

/// A value that is read from a string by a given function.
template <typename Value>
class ParsedValue : public Value
{
  public:
    using Parser = std::function<Value(const std::string&)>;

    explicit ParsedValue(Parser parser)
        : m_parser(std::move(parser))
    {
    }

    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> /* checker */) override
    {
        return Attempt(
            [&] {
                this->Set(m_parser(text).Get());
                return true;
            },
            RefuseInChecker);
    }

  private:
    Parser m_parser;
};

/// A stock checker with its own Check() and, optionally, its own Create().
template <typename Base>
class CustomChecker : public Base
{
  public:
    using Test = std::function<bool(const AttributeValue&)>;
    using Maker = std::function<Ptr<AttributeValue>()>;

    CustomChecker(const Ptr<const AttributeChecker>& stock, Test test, Maker maker)
        : m_stock(stock),
          m_test(std::move(test)),
          m_maker(std::move(maker))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        return Attempt([&] { return m_test(value); }, RefuseInChecker);
    }

    Ptr<AttributeValue> Create() const override
    {
        return m_maker ? m_maker() : m_stock->Create();
    }

    std::string GetValueTypeName() const override
    {
        return m_stock->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return m_stock->HasUnderlyingTypeInformation();
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_stock->GetUnderlyingTypeInformation();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return m_stock->Copy(source, destination);
    }

  private:
    Ptr<const AttributeChecker> m_stock;
    Test m_test;
    Maker m_maker;
};

/// Config paths and ConfigStore descend only through a PointerChecker.
class VariableChecker : public CustomChecker<PointerChecker>
{
  public:
    using CustomChecker::CustomChecker;

    TypeId GetPointeeTypeId() const override
    {
        return RandomVariableStream::GetTypeId();
    }
};

/// ns-3 reads a string that Check() has refused once more, into this.
class CheckedVariableValue : public PointerValue
{
  public:
    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        const auto read = [&] {
            CheckVariableText(text);
            return PointerValue::DeserializeFromString(text, checker);
        };
        return Attempt(read, RefuseInChecker);
    }
};

/// A stock accessor that converts a value before it is set.
class ConvertingAccessor : public AttributeAccessor
{
  public:
    using Converter = std::function<Ptr<AttributeValue>(const AttributeValue&)>;

    ConvertingAccessor(const Ptr<const AttributeAccessor>& stock, Converter convert)
        : m_stock(stock),
          m_convert(std::move(convert))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        return Attempt([&] { return m_stock->Set(object, *m_convert(value)); }, ReportBadInput);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        return m_stock->Get(object, value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    Ptr<const AttributeAccessor> m_stock;
    Converter m_convert;
};

class NumberTextAccessor : public ConvertingAccessor
{
  public:
    using ConvertingAccessor::ConvertingAccessor;

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        StringValue text;
        if (!IsWholeNumber(value) || !ConvertingAccessor::Get(object, text))
        {
            return ConvertingAccessor::Get(object, value);
        }
        try
        {
            const uint64_t max = As<IntegerValue>(value) ? INT64_MAX : UINT64_MAX;
            return value.DeserializeFromString(ToString(ParseInteger("", text.Get(), 0, max)),
                                               nullptr);
        }
        catch (const std::invalid_argument&)
        {
            return false;
        }
    }
};

/// @return the variable that @p text describes, for the attribute @p name
Ptr<RandomVariableStream>
CreateVariable(const std::string& name, const std::string& text)
{
    PointerValue pointer;
    try
    {
        CheckVariableText(text);
        pointer.DeserializeFromString(text, nullptr);
        if (const auto inverse = pointer.Get<InverseRandomVariable>())
        {
            inverse->GetMoment(0); // which refuses an empty interval
        }
    }
    catch (const std::invalid_argument& error)
    {
        ReportBadInput(name + "=" + text + ": " + error.what());
    }
    return pointer.Get<RandomVariableStream>();
}

Ptr<const AttributeChecker>
MakeRuledTextChecker(const TextRule& rule, bool takesNumbers)
{
    const auto check = [rule, takesNumbers](const AttributeValue& value) {
        const bool suits = As<StringValue>(value) || (takesNumbers && IsWholeNumber(value));
        if (suits)
        {
            rule(value.SerializeToString(nullptr));
        }
        return suits;
    };
    const auto parse = [rule](const std::string& text) {
        rule(text);
        return StringValue(text);
    };
    return Create<CustomChecker<AttributeChecker>>(MakeStringChecker(), check, [parse] {
        return Create<ParsedValue<StringValue>>(parse);
    });
}

} // namespace

Ptr<const AttributeAccessor>
MakeRefusingAccessor(Ptr<const AttributeAccessor> accessor)
{
    return Create<ConvertingAccessor>(accessor,
                                      [](const AttributeValue& value) { return value.Copy(); });
}

Ptr<const AttributeChecker>
MakeRealChecker(const std::string& name)
{
    return MakeRealChecker(name, [](const char*, double value) { return value; });
}

Ptr<const AttributeChecker>
MakeRealChecker(const std::string& name, RealRule rule)
{
    const auto parse = [name, rule](const std::string& text) {
        char* end = nullptr;
        const double value = std::strtod(text.c_str(), &end);
        if (text.empty() || end != text.c_str() + text.size())
        {
            ReportBadInput(name + "=" + text + ": must be a number");
        }
        return DoubleValue(rule(name.c_str(), value));
    };
    const auto check = [name, rule](const AttributeValue& value) {
        const auto* real = As<DoubleValue>(value);
        if (real)
        {
            rule(name.c_str(), real->Get());
        }
        return real != nullptr;
    };
    return Create<CustomChecker<AttributeChecker>>(MakeDoubleChecker<double>(), check, [parse] {
        return Create<ParsedValue<DoubleValue>>(parse);
    });
}

Ptr<const AttributeChecker>
MakeCountChecker(const std::string& name, uint32_t min)
{
    const auto parse = [name, min](const std::string& text) {
        return ReportingBadInput([&] {
            return UintegerValue(static_cast<uint32_t>(ParseInteger(name, text, min, UINT32_MAX)));
        });
    };
    const auto check = [parse](const AttributeValue& value) {
        const auto* count = As<UintegerValue>(value);
        if (count)
        {
            parse(std::to_string(static_cast<int64_t>(count->Get())));
        }
        return count != nullptr;
    };
    return Create<CustomChecker<AttributeChecker>>(
        MakeUintegerChecker<uint32_t>(min),
        check,
        [parse] { return Create<ParsedValue<UintegerValue>>(parse); });
}

Ptr<const AttributeChecker>
MakeTextChecker(TextRule rule)
{
    return MakeRuledTextChecker(rule, false);
}

Ptr<const AttributeChecker>
MakeNumberTextChecker(TextRule rule)
{
    return MakeRuledTextChecker(rule, true);
}

Ptr<const AttributeChecker>
MakeNumberTextChecker()
{
    return MakeNumberTextChecker([](const std::string&) {});
}

Ptr<const AttributeAccessor>
MakeNumberTextAccessor(Ptr<const AttributeAccessor> text)
{
    return Create<NumberTextAccessor>(text, [](const AttributeValue& value) {
        return IsWholeNumber(value) ? StringValue(value.SerializeToString(nullptr)).Copy()
                                    : value.Copy();
    });
}

Ptr<const AttributeChecker>
MakeVariableChecker()
{
    const auto stock = MakePointerChecker<RandomVariableStream>();
    return Create<VariableChecker>(
        stock,
        [stock](const AttributeValue& value) {
            const auto* text = As<StringValue>(value);
            // Any other caller hears of a bad text from the accessor, which knows the attribute.
            if (text && IsInFailSafeCall())
            {
                CheckVariableText(text->Get());
            }
            return text || stock->Check(value);
        },
        [] { return Create<CheckedVariableValue>(); });
}

Ptr<const AttributeAccessor>
MakeVariableAccessor(const std::string& name, Ptr<const AttributeAccessor> pointer)
{
    return Create<ConvertingAccessor>(pointer, [name](const AttributeValue& value) {
        const auto* text = As<StringValue>(value);
        const auto variable = text ? CreateVariable(name, text->Get())
                                   : As<PointerValue>(value)->Get<RandomVariableStream>();
        if (!variable)
        {
            ReportBadInput(name + "=" + (text ? text->Get() : "null") +
                           ": must be a random variable, such as "
                           "ns3::InverseExponentialRandomVariable[Mean=2]");
        }
        return PointerValue(variable).Copy();
    });
}

} // namespace ns3::stochastic
