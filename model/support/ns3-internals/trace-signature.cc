// SPDX-License-Identifier: GPL-2.0-only

#include "trace-signature.h"

#include "../stochastic-words.h"

#include <cstdlib>
#include <cxxabi.h>
#include <memory>

namespace ns3::stochastic
{

std::string
NameType(const std::type_info& type)
{
    const std::unique_ptr<char, void (*)(void*)> demangled(
        abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr),
        std::free);
    return demangled ? demangled.get() : type.name();
}

std::vector<std::string>
ListTemplateArguments(const std::string& name)
{
    std::vector<std::string> arguments;
    size_t start = name.find('<') + 1;
    for (size_t at = start, depth = start > 0 ? 1 : 0; depth > 0 && at < name.size(); ++at)
    {
        depth += name[at] == '<' || name[at] == '(' ? 1 : 0;
        depth -= name[at] == '>' || name[at] == ')' ? 1 : 0;
        if ((depth == 0 || (depth == 1 && name[at] == ',')) && at > start)
        {
            arguments.push_back(TrimSpaces(name.substr(start, at - start)));
            start = at + 1;
        }
    }
    return arguments;
}

std::optional<TraceSignature>
FindTraceSignature(const TraceSourceAccessor& accessor)
{
    const std::string name = NameType(typeid(accessor));
    const std::vector<std::string> ownerAndSource = ListTemplateArguments(name);
    if (name.rfind("ns3::DoMakeTraceSourceAccessor<", 0) != 0 || ownerAndSource.size() != 2)
    {
        return std::nullopt;
    }
    const std::string& source = ownerAndSource.back();
    const std::vector<std::string> arguments = ListTemplateArguments(source);
    if (source.rfind("ns3::TracedCallback<", 0) == 0)
    {
        return TraceSignature{arguments, false};
    }
    if (source.rfind("ns3::TracedValue<", 0) == 0 && arguments.size() == 1)
    {
        return TraceSignature{{arguments.front(), arguments.front()}, true};
    }
    return std::nullopt;
}

} // namespace ns3::stochastic
