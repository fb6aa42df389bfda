// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-generator.h"

#include "built-in-generators.h"
#include "stochastic-mrg32k3a.h"

#include <map>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

/// A table, not self-registration: the preload library may be called before its own static
/// constructors have run.
std::map<std::string, GeneratorFactory>&
Registry()
{
    static std::map<std::string, GeneratorFactory> registry{
        {"lcg128", NamedLcg(LCG128)},
        {"minstd", NamedLcg(MINSTD)},
        {"randu", NamedLcg(RANDU)},
        {"lcg", DescribeLcg},
        {"mrg32k3a", DescribeMrg32k3a},
        {"mt19937", DescribeMt19937},
        {"pcg64", DescribePcg64},
        {"philox", DescribePhilox},
        {"gsl", DescribeGsl},
    };
    return registry;
}

std::string
AppendSeed(const std::string& family, const std::string& seed)
{
    return family + (family.find(':') == std::string::npos ? ":" : ",") + "seed=" + seed;
}

StreamKey
KeyOf(const StreamId& id)
{
    Mrg32k3a stream(id);
    return StreamKey(stream);
}

} // namespace

bool
Generator::IsNs3Stream() const
{
    return !make;
}

bool
Generator::IsLcg128() const
{
    return lcg && lcg->m.GetMax() == LCG128.m.GetMax() && lcg->a == LCG128.a && lcg->c == LCG128.c;
}

std::string
Generator::GetSpec() const
{
    return seed ? AppendSeed(family, ToString(*seed)) : family;
}

Generator
Generator::WithSeed(const std::string& text) const
{
    return ParseGenerator(AppendSeed(family, text));
}

std::unique_ptr<Engine>
Generator::MakeEngine(const StreamId& id) const
{
    if (IsNs3Stream())
    {
        return std::make_unique<Mrg32k3a>(id);
    }
    return make(KeyOf(id));
}

Uint128
Generator::GetLcgSeed(const StreamId& id) const
{
    return seed ? *seed : lcg.value().DeriveSeed(KeyOf(id));
}

Generator
ParseGenerator(const std::string& spec, const std::string& name)
{
    try
    {
        SpecFields fields(spec);
        const auto entry = Registry().find(fields.GetName());
        if (entry == Registry().end())
        {
            throw std::invalid_argument("unknown generator; the names are " +
                                        JoinWords(GetGeneratorNames()));
        }
        Generator generator = entry->second(fields);
        fields.RefuseTheRest();
        return generator;
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(name + "=" + spec + ": " + error.what());
    }
}

void
RegisterGenerator(const std::string& name, GeneratorFactory factory)
{
    if (!Registry().emplace(name, std::move(factory)).second)
    {
        throw std::invalid_argument("a generator named " + name + " is already registered");
    }
}

std::vector<std::string>
GetGeneratorNames()
{
    std::vector<std::string> names;
    for (const auto& entry : Registry())
    {
        names.push_back(entry.first);
    }
    return names;
}

} // namespace ns3::stochastic
