// SPDX-License-Identifier: GPL-2.0-only

// The part for --set and --vary: attributes' defaults before main(), and Config paths when a
// simulation begins.

#include "object-paths.h"
#include "part.h"
#include "request.h"

#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <optional>

namespace ns3::probe
{
namespace
{

using Attribute = TypeId::AttributeInformation;

std::optional<size_t>
FindOwnAttribute(TypeId type, const std::string& name)
{
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        if (type.GetAttribute(i).name == name)
        {
            return i;
        }
    }
    return std::nullopt;
}

std::optional<Attribute>
FindAttribute(const Object& object, const std::string& name)
{
    for (const TypeId& type : ListLineage(object.GetInstanceTypeId()))
    {
        if (const auto index = FindOwnAttribute(type, name))
        {
            return type.GetAttribute(*index);
        }
    }
    return std::nullopt;
}

/// @return null if the attribute cannot be read
Ptr<AttributeValue>
ReadAttribute(const Object& object, const Attribute& attribute)
{
    const Ptr<AttributeValue> value = attribute.checker->Create();
    const bool wasRead =
        attribute.accessor->HasGetter() && attribute.accessor->Get(&object, *value);
    return wasRead ? value : nullptr;
}

/// Calls @p set between two records, since ns-3 ends the program on many values that it cannot
/// read.
template <typename Set>
void
Try(const Assignment& setting, const Attribute& attribute, Set set)
{
    const AttributeChecker& checker = *attribute.checker;
    Record("trying")
        .Add("name", setting.name)
        .Add("value", setting.value)
        .Add("takes",
             checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : "")
        .Write();
    if (!set())
    {
        Record("refused").WriteAndQuit();
    }
    Record("set").Add("name", setting.name).Write();
}

void
SetPath(const Assignment& setting)
{
    const auto [path, name] = SplitPath(setting.name);
    std::vector<std::pair<Ptr<Object>, Attribute>> targets;
    for (const Ptr<Object>& object : FindObjects(path))
    {
        if (const auto attribute = FindAttribute(*object, name))
        {
            if ((attribute->flags & TypeId::ATTR_SET) == 0 || !attribute->accessor->HasSetter())
            {
                Record("fixed").Add("name", setting.name).WriteAndQuit();
            }
            targets.emplace_back(object, *attribute);
        }
    }
    if (targets.empty())
    {
        Record record("unmatched_setting");
        ExplainMismatch(record, setting.name, Leaf::ATTRIBUTE).WriteAndQuit();
    }
    Try(setting, targets.front().second, [&] {
        return std::all_of(targets.begin(), targets.end(), [&](const auto& target) {
            return target.first->SetAttributeFailSafe(target.second.name,
                                                      StringValue(setting.value));
        });
    });
}

/// The default of one attribute.
class Default
{
  public:
    explicit Default(Assignment setting)
        : m_setting(std::move(setting))
    {
    }

    /// @return false if there is no such attribute, or none yet
    bool Apply()
    {
        const size_t colons = m_setting.name.rfind("::");
        if (!m_index && TypeId::LookupByNameFailSafe(m_setting.name.substr(0, colons), &m_type))
        {
            m_index = FindOwnAttribute(m_type, m_setting.name.substr(colons + 2));
            if (m_index)
            {
                Try(m_setting, m_type.GetAttribute(*m_index), [this] { return Set(); });
            }
        }
        return m_index.has_value();
    }

    Record DescribeUnknown() const
    {
        std::vector<std::string> known;
        for (size_t i = 0; i < TypeId::GetRegisteredN(); ++i)
        {
            const TypeId type = TypeId::GetRegistered(i);
            for (size_t j = 0; j < type.GetAttributeN(); ++j)
            {
                known.push_back(type.GetAttributeFullName(j));
            }
        }
        Record record("unknown_default");
        record.Add("name", m_setting.name).Add("known", known);
        return record;
    }

    /// Tells where the program has put another value in its place. It must have been applied.
    void ReportOverrides() const
    {
        const Attribute attribute = m_type.GetAttribute(m_index.value_or(0));
        std::vector<std::string> paths;
        for (const auto& [path, object] : ListObjects())
        {
            const bool hasIt = IsA(object->GetInstanceTypeId(), m_type);
            const auto value = hasIt ? ReadAttribute(*object, attribute) : nullptr;
            const std::string whole = path + "/" + attribute.name;
            if (value && !Equals(*value, attribute) &&
                std::find(paths.begin(), paths.end(), whole) == paths.end())
            {
                paths.push_back(whole);
            }
        }
        if (attribute.initialValue == m_value)
        {
            Record("unparsed").Add("name", m_setting.name).Write();
        }
        const bool isReplaced = !Equals(*attribute.initialValue, attribute);
        if (isReplaced || !paths.empty())
        {
            Record("overridden").Add("name", m_setting.name).Add("paths", paths).Write();
        }
    }

  private:
    bool Set()
    {
        const Attribute attribute = m_type.GetAttribute(m_index.value_or(0));
        if (const auto* pointer =
                dynamic_cast<const PointerChecker*>(PeekPointer(attribute.checker)))
        {
            // The text is kept as it is. To check it would make an object, and a random variable
            // would take a stream from those that follow.
            std::istringstream text(m_setting.value);
            if (!(text >> m_factory) || !IsA(m_factory.GetTypeId(), pointer->GetPointeeTypeId()))
            {
                return false;
            }
            m_value = Create<StringValue>(m_setting.value);
        }
        else
        {
            m_value = attribute.checker->CreateValidValue(StringValue(m_setting.value));
        }
        return m_value && m_type.SetAttributeInitialValue(m_index.value_or(0), m_value);
    }

    bool Equals(const AttributeValue& value, const Attribute& attribute) const
    {
        if (const auto* pointer = dynamic_cast<const PointerValue*>(&value))
        {
            return pointer->GetObject() && IsMadeToOrder(*pointer->GetObject());
        }
        return value.SerializeToString(attribute.checker) ==
               m_value->SerializeToString(attribute.checker);
    }

    /// @return whether an object has the type and the attributes that the default names
    bool IsMadeToOrder(const Object& object) const
    {
        std::ostringstream order; // as Type[Name=Value|Name=Value], in ns-3's own spelling
        order << m_factory;
        std::istringstream pieces(order.str());
        std::string name;
        std::getline(pieces, name, '[');
        bool isEqual = object.GetInstanceTypeId() == m_factory.GetTypeId();
        for (std::string text; std::getline(pieces, name, '=') && std::getline(pieces, text, '|');)
        {
            text.erase(text.find_last_not_of(']') + 1);
            const auto attribute = FindAttribute(object, name);
            const auto value = attribute ? ReadAttribute(object, *attribute) : nullptr;
            if (attribute && value && !dynamic_cast<const PointerValue*>(PeekPointer(value)))
            {
                isEqual &= value->SerializeToString(attribute->checker) == text;
            }
        }
        return isEqual;
    }

    Assignment m_setting;
    TypeId m_type;
    std::optional<size_t> m_index; //!< of the attribute in its type, once that is found
    Ptr<const AttributeValue> m_value;
    ObjectFactory m_factory; //!< if the value is an object
};

class Settings final : public Part
{
  public:
    void Prepare() override
    {
        for (const Assignment& setting : ReadAssignments("STOCHASTIC_DEFAULTS"))
        {
            // A type of the program's own may be registered only at its first use.
            if (Default& added = m_defaults.emplace_back(setting); !added.Apply())
            {
                added.DescribeUnknown().Write();
            }
        }
    }

    void Begin() override
    {
        for (Default& each : m_defaults)
        {
            if (!each.Apply())
            {
                each.DescribeUnknown().WriteAndQuit();
            }
            each.ReportOverrides();
        }
        for (const Assignment& setting : ReadAssignments("STOCHASTIC_SET"))
        {
            SetPath(setting);
        }
    }

  private:
    std::vector<Default> m_defaults;
};

} // namespace
} // namespace ns3::probe

ns3::probe::Part*
StochasticProbePart()
{
    return new ns3::probe::Settings;
}
