// SPDX-License-Identifier: GPL-2.0-only

#include "variable-text.h"

#include "ns3/random-variable-stream.h"
#include "ns3/stochastic-words.h"
#include "ns3/string.h"

#include <sstream>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

std::vector<std::string>
ListAttributes(TypeId type)
{
    std::vector<std::string> names;
    for (; type != Object::GetTypeId(); type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            names.push_back(type.GetAttribute(i).name);
        }
    }
    return names;
}

/// @return whether ns-3 would read all of the text as a number; it aborts if some is left over
template <typename Number>
bool
IsNumber(const std::string& text)
{
    std::istringstream stream(text);
    Number number{};
    return stream >> number && stream.eof();
}

void
CheckSetting(TypeId type, const std::string& setting)
{
    const size_t equals = setting.find('=');
    if (equals == std::string::npos)
    {
        throw std::invalid_argument("'" + setting + "' must be written NAME=VALUE");
    }
    const std::string name = setting.substr(0, equals);
    const std::string value = setting.substr(equals + 1);
    TypeId::AttributeInformation attribute;
    if (!type.LookupAttributeByName(name, &attribute))
    {
        throw std::invalid_argument(type.GetName() + " has no attribute '" + name + "'; it has " +
                                    JoinWords(ListAttributes(type)));
    }
    const std::string kind = attribute.checker->GetValueTypeName();
    if (kind == "ns3::PointerValue")
    {
        return; // reading it would make an object
    }
    // The module's own checkers name the cause, and read "inf" too.
    const bool isOwn = type.GetGroupName() == "Stochastic" && name != "Stream";
    const bool isWhole = kind == "ns3::UintegerValue" || kind == "ns3::IntegerValue";
    const bool isReadable =
        isOwn || (kind == "ns3::DoubleValue" ? IsNumber<double>(value)
                                             : !isWhole || IsNumber<int64_t>(value));
    if (!isReadable || !attribute.checker->CreateValidValue(StringValue(value)))
    {
        throw std::invalid_argument(name + " cannot be '" + value + "'");
    }
}

} // namespace

void
CheckVariableText(const std::string& text)
{
    const size_t bracket = text.find('[');
    const bool isClosed =
        text.find(']') == (bracket == std::string::npos ? bracket : text.size() - 1);
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(text.substr(0, bracket), &type) || !type.HasConstructor() ||
        !type.IsChildOf(RandomVariableStream::GetTypeId()) || !isClosed ||
        text.find_first_of(" \t\n") != std::string::npos)
    {
        throw std::invalid_argument(
            "must be a random variable, such as "
            "ns3::InverseExponentialRandomVariable[Mean=2], without spaces");
    }
    if (bracket != std::string::npos)
    {
        std::istringstream settings(text.substr(bracket + 1, text.size() - bracket - 2));
        for (std::string setting; std::getline(settings, setting, '|');)
        {
            CheckSetting(type, setting);
        }
    }
}

} // namespace ns3::stochastic
