// SPDX-License-Identifier: GPL-2.0-only

// The variables as ns-3 objects: attributes, streams and bad input.

#include "checked-suite.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inverse-exponential-random-variable.h"
#include "ns3/lcg-uniform-random-variable.h"
#include "ns3/polar-normal-random-variable.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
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
    // ns-3 would hide a false from inside a construction, and report success.
    check.Refuses(
        [] {
            CreateObject<SequentialRandomVariable>()->SetAttributeFailSafe(
                "Increment",
                StringValue("ns3::PolarNormalRandomVariable[Variance=-1]"));
        },
        "Variance=-1");
}

const Suite SUITE("stochastic-variable",
                  {{"streams", Streams},
                   {"changing the generator", ChangingTheGenerator},
                   {"LCG attributes", LcgAttributes},
                   {"defaults", Defaults},
                   {"overloads", Overloads},
                   {"bad input", BadInput},
                   {"fail-safe setters", FailSafe}});

} // namespace
} // namespace ns3::stochastic::test
