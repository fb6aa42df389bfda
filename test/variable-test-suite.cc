// SPDX-License-Identifier: GPL-2.0-only

// The variables as ns-3 objects: attributes, streams and bad input.

#include "checked-suite.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inverse-exponential-random-variable.h"
#include "ns3/lcg-uniform-random-variable.h"
#include "ns3/log.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/polar-normal-random-variable.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <set>

namespace ns3::stochastic::test
{
namespace
{

void
Streams(Check& check)
{
    for (const std::string text : {"LcgUniformRandomVariable",
                                   "InverseExponentialRandomVariable[Generator=mt19937]",
                                   "PolarNormalRandomVariable",
                                   "ZigguratExponentialRandomVariable",
                                   "ZigguratNormalRandomVariable",
                                   "InverseZipfRandomVariable[N=100000]",
                                   "PolarNormalRandomVariable[Generator=mrg32k3a]",
                                   "BoxMullerNormalRandomVariable[Generator=minstd]"})
    {
        RngSeedManager::SetRun(1);
        const auto variable = MakeVariable(text, 7);
        const auto late = MakeVariable(text, 7);
        const double first = variable->GetValue();
        variable->SetStream(7);
        check.Equal(variable->GetValue(), first, text + " restarts, and drops its spare");
        RngSeedManager::SetRun(2);
        check.Equal(late->GetValue(), first, text + " keeps the run of its making");
        variable->SetStream(7);
        const double second = variable->GetValue();
        check.True(second != first && second == MakeVariable(text, 7)->GetValue(),
                   text + " takes the new run with the same stream");

        const uint64_t before = RngSeedManager::GetNextStreamIndex();
        MakeVariable(text)->GetValue();
        check.Equal(RngSeedManager::GetNextStreamIndex(),
                    before + 2,
                    text + " takes one automatic stream");
    }
}

void
ChangingTheGenerator(Check& check)
{
    const auto variable = MakeVariable("PluggableUniformRandomVariable");
    for (const std::string spec :
         {"philox", "mrg32k3a", "lcg128", "minstd:seed=1", "minstd:seed=1", "mrg32k3a"})
    {
        variable->SetAttribute("Generator", StringValue(spec));
        check.True(Draw(variable, 5) == Draw(spec, 5), spec + " is as if it had been first");
    }
}

void
LcgAttributes(Check& check)
{
    std::vector<std::pair<std::string, uint64_t>> settings{{"Increment", 1},
                                                           {"Modulus", 100},
                                                           {"Multiplier", 13},
                                                           {"Seed", 0}};
    do
    {
        const auto variable = CreateObject<LcgUniformRandomVariable>();
        for (const auto& [name, value] : settings)
        {
            variable->SetAttribute(name, UintegerValue(value));
        }
        check.True(Draw(variable, 2) == std::vector{0.01, 0.14}, "any order");
    } while (std::next_permutation(settings.begin(), settings.end()));

    const auto variable = MakeVariable(
        "LcgUniformRandomVariable[Modulus=2^31-1|Multiplier=0x41a7|Increment=0|Seed=1]");
    check.Equal(Draw(variable, 10000).back(), 1043618065.0 / 2147483647, "number strings");
    UintegerValue modulus;
    variable->GetAttribute("Modulus", modulus);
    check.Equal(modulus.Get(), 2147483647, "read as an integer");
    check.True(Draw(MakeVariable("LcgUniformRandomVariable"), 9) == Draw("lcg128", 9),
               "the defaults are lcg128");
}

void
Defaults(Check& check)
{
    Config::SetDefault("ns3::InverseExponentialRandomVariable::Generator",
                       StringValue("minstd:seed=1"));
    Config::SetDefault("ns3::LcgUniformRandomVariable::Seed", UintegerValue(5));
    CommandLine().Parse({"program", "--ns3::InverseExponentialRandomVariable::Mean=2"});
    check.Near(CreateObject<InverseExponentialRandomVariable>()->GetValue(),
               -2 * std::log(16807.0 / 2147483647),
               1e-13,
               "SetDefault and the command line");
    check.Equal(CreateObject<LcgUniformRandomVariable>()->GetValue(),
                Draw("lcg128:seed=5", 1)[0],
                "an integer default");
}

void
Overloads(Check& check)
{
    const auto uniform = CreateObject<LcgUniformRandomVariable>();
    std::set<uint32_t> sixteenths;
    std::set<uint32_t> die;
    for (int i = 0; i < 1000; ++i)
    {
        sixteenths.insert(uniform->GetInteger(0, 4294967295) >> 28U);
        die.insert(uniform->GetInteger(1, 6));
        check.Equal(uniform->GetInteger(5, 5), 5, "one value");
    }
    check.Equal(sixteenths.size(), 16, "the whole range");
    check.True(die == std::set<uint32_t>{1, 2, 3, 4, 5, 6}, "both ends");
    check.Equal(uniform->GetValue(3, 3), 3, "an empty range");
    check.Equal(MakeVariable("PluggableUniformRandomVariable[Max=6|Antithetic=true|Generator=" +
                             Script({0}) + "]")
                    ->GetInteger(),
                6,
                "antithetic at u = 0");

    const auto normal =
        DynamicCast<PolarNormalRandomVariable>(MakeVariable("PolarNormalRandomVariable"));
    const auto standard = Draw(MakeVariable("PolarNormalRandomVariable"), 2);
    normal->GetValue(0, 1);
    check.Equal(normal->GetValue(1000, 4), 1000 + 2 * standard[1], "the spare is unscaled");
    const auto exponential = DynamicCast<InverseExponentialRandomVariable>(
        MakeVariable("InverseExponentialRandomVariable"));
    check.Equal(exponential->GetValue(3, 0),
                MakeVariable("InverseExponentialRandomVariable[Mean=3]")->GetValue(),
                "the exponential's");
}

void
BadInput(Check& check)
{
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"InverseExponentialRandomVariable[Mean=-1]", "Mean=-1: must be"},
             {"InverseExponentialRandomVariable[Mean=nan]", "Mean=nan"},
             {"InverseExponentialRandomVariable[Mean=2s]", "Mean=2s: must be a number"},
             {"InverseExponentialRandomVariable[Bound=-1]", "Bound=-1"},
             {"InverseExponentialRandomVariable[Bound=1e-30]", "Bound=1e-30"},
             {"ZigguratExponentialRandomVariable[Bound=1e-30]", "Bound=1e-30"},
             {"PolarNormalRandomVariable[Variance=-2]", "Variance=-2: must be"},
             {"PolarNormalRandomVariable[Generator=lcg:m=2,a=1,seed=1]", "proposals in a row"},
             {"PolarNormalRandomVariable[Generator=x]", "Generator=x: unknown"},
             {"InverseNormalRandomVariable[Quantile=Exakt]",
              "Quantile=Exakt: must be Exact or Logistic"},
             {"PluggableUniformRandomVariable[Min=2]", "Min=2, Max=1"},
             {"PluggableUniformRandomVariable[Min=2|Antithetic=true]", "Min=2, Max=1"},
             {"PluggableUniformRandomVariable[Max=inf]", "Max=inf"},
             {"LcgUniformRandomVariable[Modulus=1]", "Modulus=1: must be from 2"},
             {"LcgUniformRandomVariable[Seed=one]", "Seed=one"},
             {"LcgUniformRandomVariable[Increment=0|Seed=0]", "all zero"}})
    {
        check.Refuses([&] { MakeVariable(bad.first)->GetValue(); }, bad.second);
    }
    check.Refuses([] { CreateObject<LcgUniformRandomVariable>()->GetInteger(6, 5); },
                  "Min=6, Max=5");
    check.Refuses([] { CreateObject<PolarNormalRandomVariable>()->GetValue(0, -1); },
                  "Variance=-1");
    check.Refuses(
        [] {
            CreateObject<InverseExponentialRandomVariable>()->SetAttribute("Mean",
                                                                           DoubleValue(NAN));
        },
        "Mean=nan");
}

void
FailSafe(Check& check)
{
    const auto get = [](const Ptr<Object>& object, const std::string& name) {
        StringValue text;
        object->GetAttribute(name, text);
        return text.Get();
    };
    for (const auto& bad : std::vector<std::array<std::string, 3>>{
             {"InverseExponentialRandomVariable", "Mean", "-1"},
             {"InverseExponentialRandomVariable", "Mean", "soon"},
             {"InverseExponentialRandomVariable", "Generator", "nonesuch"},
             {"PolarNormalRandomVariable", "Bound", "-1"},
             {"InverseNormalRandomVariable", "Quantile", "Exakt"},
             {"PluggableUniformRandomVariable", "Max", "nan"},
             {"LcgUniformRandomVariable", "Modulus", "1"},
             {"Mm1QueueApplication", "Servers", "0"},
             {"Mm1QueueApplication", "Service", "ns3::Nonesuch"},
             {"JobSourceApplication", "Interarrival", "ns3::PolarNormalRandomVariable[Mean=x]"}})
    {
        const auto object = ObjectFactory("ns3::" + bad[0]).Create();
        const std::string before = get(object, bad[1]);
        check.True(!object->SetAttributeFailSafe(bad[1], StringValue(bad[2])),
                   bad[1] + "=" + bad[2]);
        check.Equal(get(object, bad[1]), before, "nothing has changed");
        check.Refuses([&] { object->SetAttribute(bad[1], StringValue(bad[2])); }, "=");
    }
    const std::string servers = "ns3::Mm1QueueApplication::Servers";
    check.True(!Config::SetDefaultFailSafe(servers, UintegerValue(0)), "a default");
    check.Refuses([&] { Config::SetDefault(servers, UintegerValue(0)); }, "Servers=0: must be");
}

void
FailSafeDefaultsAndStrings(Check& check)
{
    for (const auto& [type, name, value] : std::vector<std::array<std::string, 3>>{
             {"ns3::InverseExponentialRandomVariable", "Mean", "-1"},
             {"ns3::InverseExponentialRandomVariable", "Generator", "nonesuch"},
             {"ns3::ZigguratExponentialRandomVariable", "Bound", "-1"},
             {"ns3::PolarNormalRandomVariable", "Variance", "-1"},
             {"ns3::PolarNormalRandomVariable", "Mean", "inf"},
             {"ns3::InverseNormalRandomVariable", "Quantile", "Exakt"},
             {"ns3::PluggableUniformRandomVariable", "Max", "nan"},
             {"ns3::InverseZipfRandomVariable", "N", "0"},
             {"ns3::InverseZipfRandomVariable", "Alpha", "-1"},
             {"ns3::LcgUniformRandomVariable", "Modulus", "1"}})
    {
        const std::string path = std::string(type).append("::").append(name);
        const std::string setting = std::string(name).append("=").append(value);
        const StringValue text(std::string(type).append("[").append(setting).append("]"));
        check.True(!Config::SetDefaultFailSafe(path, StringValue(value)), path);
        check.True(std::isfinite(MakeVariable(type.substr(5))->GetValue()), "the default stays");
        check.True(!Config::SetDefaultFailSafe("ns3::Mm1QueueApplication::Service", text),
                   text.Get() + " as a default");
        const auto stock = CreateObject<SequentialRandomVariable>();
        check.True(!stock->SetAttributeFailSafe("Increment", text), text.Get());
        check.Refuses([&] { stock->SetAttribute("Increment", text); }, setting);
    }
    const std::string mean = "ns3::InverseExponentialRandomVariable::Mean";
    check.True(!Config::SetDefaultFailSafe(mean, DoubleValue(-1)), "a DoubleValue");
    check.True(Config::SetDefaultFailSafe(mean, DoubleValue(2)), "a good value");
    check.Refuses([&] { Config::SetDefault(mean, DoubleValue(-1)); }, "Mean=-1: must be");

    const uint64_t before = RngSeedManager::GetNextStreamIndex();
    check.True(Config::SetDefaultFailSafe("ns3::Mm1QueueApplication::Service",
                                          StringValue("ns3::UniformRandomVariable[Max=2]")),
               "a good variable");
    check.Equal(RngSeedManager::GetNextStreamIndex(), before + 1, "judging it takes no stream");
}

void
MistakesInAString(Check& check)
{
    const auto station = ObjectFactory("ns3::Mm1QueueApplication").Create();
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"ns3::InverseExponentialRandomVariable[mean=0.8]",
              "no attribute 'mean'; it has Mean"},
             {"ns3::ExponentialRandomVariable[Mean=1|bound=2]", "no attribute 'bound'"},
             {"ns3::ExponentialRandomVariable[Mean=1,Bound=2]", "Mean cannot be '1,Bound=2'"},
             {"ns3::ExponentialRandomVariable[Mean=2s]", "Mean cannot be '2s'"},
             {"ns3::ExponentialRandomVariable[0.8]", "'0.8' must be written NAME=VALUE"},
             {"ns3::ErlangRandomVariable[K=2.5]", "K cannot be '2.5'"},
             {"ns3::PolarNormalRandomVariable[Stream=x]", "Stream cannot be 'x'"},
             {"ns3::ExponentialRandomVariable[Mean = 1]", "without spaces"}})
    {
        const StringValue text(bad.first);
        check.Refuses([&] { station->SetAttribute("Service", text); }, bad.second);
        check.True(!station->SetAttributeFailSafe("Service", text), bad.first);
    }
}

void
LateGenerator(Check& check)
{
    const std::string name = "script" + std::to_string(GetGeneratorNames().size());
    Config::SetDefault("ns3::PluggableUniformRandomVariable::Generator", StringValue(name));
    check.Equal(Script({0.25}), name, "it is registered after the default");
    check.Equal(MakeVariable("PluggableUniformRandomVariable")->GetValue(), 0.25, "and used");
}

/// @return what @p action writes to @p stream
std::string
Capture(std::ostream& stream, const std::function<void()>& action)
{
    std::ostringstream text;
    const auto restore = [&stream](std::streambuf* buffer) { stream.rdbuf(buffer); };
    const std::unique_ptr<std::streambuf, decltype(restore)> old(stream.rdbuf(text.rdbuf()),
                                                                 restore);
    action();
    return text.str();
}

void
SharedSeeds(Check& check)
{
    const auto warning = [](const std::string& first, const std::string& second) {
        return Capture(std::cerr, [&] {
            for (const auto& variable : {MakeVariable(first, 1), MakeVariable(second, 2)})
            {
                variable->GetValue();
                variable->SetStream(3);
                variable->GetValue();
            }
        });
    };
    const auto on = [](const std::string& spec) {
        return "InverseExponentialRandomVariable[Generator=" + spec + "]";
    };
    const auto warns = [](const std::string& text) {
        return text.find("share the same numbers") != std::string::npos &&
               std::count(text.begin(), text.end(), '\n') == 1;
    };
    check.Equal(warning(on("minstd"), on("minstd")), "", "no seed");
    check.Equal(warning(on("minstd:seed=71"), on("minstd:seed=72")), "", "two seeds");
    check.Equal(warning(on("minstd:seed=71"), on("randu:seed=71")), "", "after the first is gone");
    check.True(warns(warning(on("mt19937:seed=71"), on("mt19937:seed=71"))), "one seed");
    check.True(warns(warning(on("minstd:seed=71"),
                             "LcgUniformRandomVariable[Modulus=2^31-1|Multiplier=16807|"
                             "Increment=0|Seed=71]")),
               "one sequence under two names");

    Config::SetDefault("ns3::InverseExponentialRandomVariable::Generator",
                       StringValue("minstd:seed=73"));
    Mm1QueueHelper().Install(CreateObject<Node>());
    Simulator::Stop(Seconds(100));
    check.True(warns(Capture(std::cerr, Simulator::Run)), "arrivals and service");
}

void
LogComponents(Check& check)
{
    int count = 0;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetGroupName() == "Stochastic" &&
            type.IsChildOf(RandomVariableStream::GetTypeId()))
        {
            ++count;
            check.Equal(LogComponent::GetComponentList()->count(type.GetName().substr(5)),
                        1,
                        type.GetName());
        }
    }
    check.True(count >= 15, "all were seen");
}

const Suite SUITE("stochastic-variable",
                  {{"streams", Streams},
                   {"changing the generator", ChangingTheGenerator},
                   {"LCG attributes", LcgAttributes},
                   {"defaults", Defaults},
                   {"overloads", Overloads},
                   {"bad input", BadInput},
                   {"fail-safe setters", FailSafe},
                   {"fail-safe defaults and strings", FailSafeDefaultsAndStrings},
                   {"mistakes in a string", MistakesInAString},
                   {"a generator that is registered late", LateGenerator},
                   {"shared seeds", SharedSeeds},
                   {"log components", LogComponents}});

} // namespace
} // namespace ns3::stochastic::test
