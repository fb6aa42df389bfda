// SPDX-License-Identifier: GPL-2.0-only

// What exists before a replication is forked, and how a sample of replications is judged.

#include "checked-suite.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/packet.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"
#include "ns3/stochastic-compatibility.h"
#include "ns3/stochastic-replication-helper.h"
#include "ns3/stochastic-words.h"
#include "ns3/string.h"

#include <boost/property_tree/json_parser.hpp>
#include <cmath>
#include <iostream>
#include <memory>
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

/// A user's class with no TypeId.
class OwnVariable : public RandomVariableStream
{
  public:
    double GetValue() override
    {
        return Peek()->RandU01();
    }

    uint32_t GetInteger() override
    {
        return 0;
    }
};

struct Named
{
    virtual ~Named() = default;
};

/// One whose TypeId has no constructor, and whose variable is not its first part.
class NamedVariable : public Named, public OwnVariable
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId("ns3::stochastic::test::NamedVariable").SetParent<RandomVariableStream>();
        return type;
    }
};

void
OwnClassesFollowTheRun(Check& check)
{
    static OwnVariable global;
    OwnVariable local;
    const auto plain = CreateObject<OwnVariable>();
    const auto named = CreateObject<NamedVariable>();
    const auto byHand = std::make_unique<OwnVariable>();
    const std::vector<RandomVariableStream*> variables{&global,
                                                       &local,
                                                       PeekPointer(plain),
                                                       PeekPointer(named),
                                                       byHand.get()};
    for (size_t i = 0; i < variables.size(); ++i)
    {
        variables[i]->SetStream(static_cast<int64_t>(i));
    }
    Config::SetDefault("ns3::RateErrorModel::RanVar", PointerValue(CreateObject<OwnVariable>()));
    CreateObject<OwnVariable>(); // what it leaves in the heap is no variable
    const auto results = ReplicationHelper().Run(3, [&] {
        Metrics metrics = LosePackets();
        for (size_t i = 0; i < variables.size(); ++i)
        {
            metrics[std::to_string(i)] = variables[i]->GetValue();
        }
        return metrics;
    });
    for (const auto& [run, metrics, error] : results.runs)
    {
        for (size_t i = 0; i < variables.size(); ++i)
        {
            check.Equal(metrics.at(std::to_string(i)),
                        Draw("mrg32k3a", 1, {1, StreamId::FIRST_ASSIGNED + i, run})[0],
                        "variable " + std::to_string(i) + error);
        }
    }
    check.True(results.GetEstimate("lost").halfWidth.has_value(), "one in a default varies");
}

void
SkewedPairs(Check& check)
{
    PairedResults pairs;
    for (const double value : {1, 1, 2, 2, 3, 3, 4, 5, 9, 30})
    {
        pairs.first.runs.push_back({pairs.first.runs.size() + 1, {{"x", 0}}, ""});
        pairs.second.runs.push_back({pairs.first.runs.size(), {{"x", value}}, ""});
    }
    const WidenedInterval difference = pairs.GetDifferenceInterval("x");
    check.Near(difference.low, -25.27927, 1e-5, "Willink's end on the side of the tail");
    check.Near(difference.high, 0.26363, 1e-5, "and Student's on the other");
    const WidenedInterval mean = pairs.GetMeanInterval("x");
    check.Near(mean.low, -0.26363 / 2, 1e-5, "each pair's mean is half its difference, mirrored");
    check.Near(mean.high, 25.27927 / 2, 1e-5, "so the tail is on the other side");
}

/// @return what an @p action writes to stderr
std::string
ReadStderr(const std::function<void()>& action)
{
    const std::ostringstream text;
    std::streambuf* const usual = std::cerr.rdbuf(text.rdbuf());
    action();
    std::cerr.rdbuf(usual);
    return text.str();
}

void
UnknownNames(Check& check)
{
    const ReplicationResults results{
        {{1, {{"delay", 1}, {"jitter", NAN}}, ""}, {2, {{"delay", 2}, {"loss", 0}}, ""}}};
    const std::string words = "no replication gave a metric 'dealy'; they gave delay, jitter, loss";
    const std::string line = "warning: " + words + "\n";
    check.Equal(ReadStderr([&] { check.Equal(results.GetEstimate("dealy").count, 0, "empty"); }),
                line,
                "an estimate");
    check.Equal(ReadStderr([&] { results.GetInterval("dealy"); }), line, "an interval");
    check.Equal(ReadStderr([&] { results.GetValues("dealy"); }), line, "the values");
    check.Equal(JoinWords(results.GetWarnings("dealy")), words, "the warnings");
    check.Refuses([&] { PairedResults{results, results}.GetDifference("dealy"); }, words);
    const ReplicationResults other{{{1, {{"dealy", 1}}, ""}, {2, {{"dealy", 2}}, ""}}};
    check.Refuses(
        [&] {
            PairedResults{other, results}.GetMeanInterval("dealy");
        },
        "second set, " + words);

    check.Equal(ReadStderr([&] { results.GetEstimate("jitter"); }), "", "known, but not finite");
    check.Equal(ReadStderr([&] { results.GetEstimate("loss"); }), "", "known to one run");
    const ReplicationResults failed{{{1, {}, "crashed"}}};
    check.Equal(ReadStderr([&] { failed.GetEstimate("delay"); }), "", "no run that could know it");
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
        const WidenedInterval interval = results.GetInterval("x");
        for (const auto& [key, actual] : {std::pair("mean", estimate.mean),
                                          std::pair("half_width", estimate.halfWidth),
                                          std::pair("low", interval.low),
                                          std::pair("high", interval.high)})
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
                   {"own classes follow the run", OwnClassesFollowTheRun},
                   {"widened interval", SkewedPairs},
                   {"unknown names", UnknownNames},
                   {"shared sample cases", SharedSampleCases}});

} // namespace
} // namespace ns3::stochastic::test
