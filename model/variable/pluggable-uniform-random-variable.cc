// SPDX-License-Identifier: GPL-2.0-only

#include "pluggable-uniform-random-variable.h"

namespace ns3
{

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

} // namespace ns3
