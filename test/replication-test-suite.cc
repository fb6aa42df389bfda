// SPDX-License-Identifier: GPL-2.0-only

// What exists before a replication is forked, and how a sample of replications is judged.

#include "checked-suite.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/packet.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-compatibility.h"
#include "ns3/stochastic-replication-helper.h"
#include "ns3/string.h"

#include <boost/property_tree/json_parser.hpp>
#include <cmath>
#include <set>

namespace ns3::stochastic::test
{
namespace
{

Metrics
LosePackets()
{
    const double own = CreateObject<UniformRandomVariable>()->GetValue();
    const auto model = CreateObject<RateErrorModel>();
    model->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    model->SetRate(0.1);
    double lost = 0;
    for (int i = 0; i < 1000; ++i)
    {
        lost += model->IsCorrupt(Create<Packet>(1)) ? 1 : 0;
    }
    return {{"own", own}, {"lost", lost}};
}

void
DefaultsFollowTheRun(Check& check)
{
    ResetAutomaticStreams();
    Config::SetDefault("ns3::RateErrorModel::RanVar", StringValue("ns3::UniformRandomVariable"));
    for (const auto& [run, metrics, error] : ReplicationHelper().Run(5, LosePackets).runs)
    {
        // A separate process gives the default stream 0, and the function's first variable 1.
        const auto uniforms = Draw("mrg32k3a", 1000, {1, 0, run});
        const double lost =
            std::count_if(uniforms.begin(), uniforms.end(), [](double u) { return u < 0.1; });
        check.True(metrics == Metrics{{"own", Draw("mrg32k3a", 1, {1, 1, run})[0]}, {"lost", lost}},
                   "as in a separate process" + error);
    }
}

void
CapturedVariablesFollowTheRun(Check& check)
{
    const auto assigned = MakeVariable("UniformRandomVariable", 7);
    const auto automatic = MakeVariable("UniformRandomVariable", -1);
    const auto ours = MakeVariable("PluggableUniformRandomVariable", -1);
    const auto normal = MakeVariable("NormalRandomVariable", 8);
    normal->GetValue(); // it now holds the second of a pair
    const auto nested = CreateObjectWithAttributes<SequentialRandomVariable>(
        "Max",
        DoubleValue(9),
        "Increment",
        StringValue("ns3::UniformRandomVariable"));
    nested->GetValue();
    const auto experiment = [&] {
        nested->GetValue();
        return Metrics{{"assigned", assigned->GetValue()},
                       {"automatic", automatic->GetValue()},
                       {"ours", ours->GetValue()},
                       {"normal", normal->GetValue()},
                       {"nested", nested->GetValue()},
                       {"own", CreateObject<UniformRandomVariable>()->GetValue()}};
    };
    const auto pairs = ReplicationHelper().RunAntitheticPairs(4, experiment);
    std::set<double> distinct;
    for (const auto& [run, metrics, error] : pairs.first.runs)
    {
        check.Equal(metrics.at("assigned"),
                    Draw("mrg32k3a", 1, {1, StreamId::FIRST_ASSIGNED + 7, run})[0],
                    "an assigned stream keeps its number");
        check.Equal(metrics.at("own"), Draw("mrg32k3a", 1, {1, 0, run})[0], "stream 0 stays free");
        check.Near(metrics.at("automatic") + pairs.second.runs.at(run - 1).metrics.at("automatic"),
                   1,
                   1e-15,
                   "an antithetic pair");
        for (const auto& metric : metrics)
        {
            distinct.insert(metric.second);
        }
    }
    check.Equal(distinct.size(), 4 * 6, "no two variables or runs share a value");
    check.Equal(assigned->GetValue(),
                MakeVariable("UniformRandomVariable", 7)->GetValue(),
                "the caller's variable has not moved");
}

void
SharedSampleCases(Check& check)
{
    boost::property_tree::ptree cases;
    boost::property_tree::read_json(check.FindDataFile("sample-cases.json"), cases);
    check.True(cases.size() > 5, "there are cases");
    for (const auto& [name, sample] : cases)
    {
        ReplicationResults results;
        for (const auto& value : sample.get_child("values"))
        {
            const std::string text = value.second.data();
            results.runs.push_back({results.runs.size() + 1,
                                    text == "null" ? Metrics{} : Metrics{{"x", std::stod(text)}},
                                    ""});
        }
        const Estimate estimate = results.GetEstimate("x");
        for (const auto& [key, actual] :
             {std::pair("mean", estimate.mean), std::pair("half_width", estimate.halfWidth)})
        {
            const auto expected = sample.get_optional<double>(key);
            check.Near(actual.value_or(-1), expected.value_or(-1), 1e-6, name + ": " + key);
        }
        std::string warnings;
        for (const auto& warning : results.GetWarnings("x"))
        {
            warnings += warning;
        }
        for (const auto& [doubt, words] : {std::pair("missing", "missing or not finite"),
                                           std::pair("constant", "never varied"),
                                           std::pair("rare", "in most replications")})
        {
            check.Equal(warnings.find(words) != std::string::npos,
                        sample.get(doubt, false),
                        name + ": " + doubt);
        }
    }
}

const Suite SUITE("stochastic-replication",
                  {{"defaults follow the run", DefaultsFollowTheRun},
                   {"captured variables follow the run", CapturedVariablesFollowTheRun},
                   {"shared sample cases", SharedSampleCases}});

} // namespace
} // namespace ns3::stochastic::test
