// SPDX-License-Identifier: GPL-2.0-only

#include "pluggable-uniform-random-variable.h"

#include "ns3/log.h"

#include <typeinfo>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("PluggableUniformRandomVariable");

NS_OBJECT_ENSURE_REGISTERED(PluggableUniformRandomVariable);

TypeId
PluggableUniformRandomVariable::GetTypeId()
{
    static TypeId tid = AddGeneratorAttribute(
        AddRangeAttributes(TypeId("ns3::PluggableUniformRandomVariable")
                               .SetParent<GeneratorUniformRandomVariable>()
                               .SetGroupName("Stochastic")
                               .AddConstructor<PluggableUniformRandomVariable>()));
    return tid;
}

PluggableUniformRandomVariable::PluggableUniformRandomVariable()
{
    NS_LOG_FUNCTION(this);
}

bool
PluggableUniformRandomVariable::CanDrawRuns() const
{
    return typeid(*this) == typeid(PluggableUniformRandomVariable);
}

} // namespace ns3
