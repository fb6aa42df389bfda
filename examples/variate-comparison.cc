// SPDX-License-Identifier: GPL-2.0-only

// Sets each sampling method beside ns-3's own variable and the theoretical density.

#include "compared-laws.h"

#include "ns3/core-module.h"
#include "ns3/stochastic-module.h"

#include <algorithm>
#include <cmath>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// Each method's two tests of fit share this false-alarm rate.
constexpr double FALSE_ALARM_RATE = 0.001;

Ptr<RandomVariableStream>
MakeVariable(const Method& method)
{
    ObjectFactory factory;
    std::istringstream text(method.variable);
    text >> factory;
    if (!method.generator.empty())
    {
        factory.Set("Generator", StringValue(method.generator));
    }
    const auto variable = factory.Create<RandomVariableStream>();
    variable->SetStream(method.stream);
    if (const auto beta = DynamicCast<RejectionRandomVariable>(variable))
    {
        beta->SetDensity(MakeCallback(&BetaDensity));
        beta->SetConstantMajorant(2.0736); // the density at its mode, 0.6
    }
    return variable;
}

/// Counts the uniforms of another engine.
class CountingEngine : public Engine
{
  public:
    CountingEngine(std::unique_ptr<Engine> engine, uint64_t& count)
        : m_engine(std::move(engine)),
          m_count(count)
    {
    }

    double Next() override
    {
        ++m_count;
        return m_engine->Next();
    }

    double GetStep() const override
    {
        return m_engine->GetStep();
    }

  private:
    std::unique_ptr<Engine> m_engine;
    uint64_t& m_count;
};

/// @return the uniforms and the rejections per value, from a twin that is not timed
std::pair<Json, Json>
CountWork(Method method, uint64_t count)
{
    if (method.generator.empty())
    {
        return {};
    }
    static uint64_t uniforms;
    uniforms = 0;
    Generator counted = ParseGenerator(method.generator);
    const StreamId id{RngSeedManager::GetSeed(),
                      StreamId::FIRST_ASSIGNED + method.stream,
                      RngSeedManager::GetRun()};
    counted.make = [inner = counted, id](StreamKey) {
        return std::make_unique<CountingEngine>(inner.MakeEngine(id), uniforms);
    };
    method.generator = counted.family = "counted" + std::to_string(method.stream);
    counted.lcg.reset();
    counted.seed.reset();
    RegisterGenerator(counted.family, [counted](SpecFields&) { return counted; });

    const auto variable = MakeVariable(method);
    for (uint64_t i = 0; i < count; ++i)
    {
        variable->GetValue();
    }
    uint64_t rejections = 0;
    if (const auto ross = DynamicCast<RejectionNormalRandomVariable>(variable))
    {
        rejections = ross->GetRejections();
    }
    else if (const auto general = DynamicCast<RejectionRandomVariable>(variable))
    {
        rejections = general->GetRejections();
    }
    else if (const auto exponential = DynamicCast<ZigguratExponentialRandomVariable>(variable))
    {
        rejections = exponential->GetRejections();
    }
    else if (const auto normal = DynamicCast<ZigguratNormalRandomVariable>(variable))
    {
        rejections = normal->GetRejections();
    }
    else if (DynamicCast<PolarNormalRandomVariable>(variable))
    {
        rejections = uniforms / 2 - (count + 1) / 2;
    }
    return {static_cast<double>(uniforms) / static_cast<double>(count),
            static_cast<double>(rejections) / static_cast<double>(count)};
}

/// Fills @p values, the second half by GetValues() if the variable has it.
/// @return the ns per value of GetValue(), and of GetValues()
std::pair<Json, Json>
Draw(const Method& method, std::vector<double>& values)
{
    const auto perValue = [](const Stopwatch& watch, size_t count) {
        return std::round(1e10 * watch.GetSeconds() / static_cast<double>(count)) / 10;
    };
    const auto variable = MakeVariable(method);
    const auto ours = DynamicCast<GeneratorRandomVariable>(variable);
    const size_t singly = ours ? values.size() / 2 : values.size();
    const Stopwatch first;
    std::generate_n(values.begin(), singly, [&variable] { return variable->GetValue(); });
    const double nanoseconds = perValue(first, singly);
    if (!ours)
    {
        return {nanoseconds, {}};
    }
    const Stopwatch second;
    ours->GetValues(values.data() + singly, values.size() - singly);
    return {nanoseconds, perValue(second, values.size() - singly)};
}

/// @return F(x) of each value, which is uniform if the method is right. A discrete value is spread
/// at random over its step of F.
std::vector<double>
ToUniforms(const Distribution& distribution, const std::vector<double>& values)
{
    constexpr int64_t SPREAD_STREAM = 0; // no method has it
    Mrg32k3a spread({RngSeedManager::GetSeed(),
                     StreamId::FIRST_ASSIGNED + SPREAD_STREAM,
                     RngSeedManager::GetRun()});
    std::vector<double> uniforms(values.size());
    std::transform(values.begin(), values.end(), uniforms.begin(), [&](double x) {
        const double back = distribution.isDiscrete ? spread.Next() * distribution.density(x) : 0;
        return std::clamp(distribution.cdf(x) - back, 0.0, 1.0);
    });
    return uniforms;
}

std::vector<Json>
Examine(const Distribution& distribution, const Method& method, std::vector<double>& values)
{
    const auto nanoseconds = Draw(method, values);
    const auto count = static_cast<double>(values.size());
    const auto uniforms = ToUniforms(distribution, values);
    const double chiSquare = ChiSquareUniformTest(uniforms, 100).pValue;
    const double ks = KolmogorovSmirnovTest(uniforms).pValue;
    const auto tail = std::count_if(values.begin(), values.end(), [&](double x) {
        return x < distribution.tailBelow || x > distribution.tailAbove;
    });
    const SampleMoments moments(values);
    const auto work = CountWork(method, values.size());
    return {distribution.name,
            method.name,
            moments.GetMean(),
            moments.GetVariance(),
            static_cast<double>(tail) / count,
            chiSquare,
            ks,
            std::min(chiSquare, ks) < FALSE_ALARM_RATE / 2 ? "rejected" : "fits",
            work.first,
            work.second,
            nanoseconds.first,
            nanoseconds.second};
}

void
Compare(const Program& program)
{
    std::vector<double> values(program.GetCount("count", 1000, 100000000));
    const std::string spec = program.GetGenerator().GetSpec();
    Table table{{"distribution",
                 "method",
                 "mean",
                 "variance",
                 "tail",
                 "chi_square_p",
                 "ks_p",
                 "verdict",
                 "uniforms",
                 "rejections",
                 "ns",
                 "bulk_ns"},
                {}};
    std::vector<std::string> warnings;
    Progress progress("comparing");
    const auto addRow = [&table](std::vector<Json> row) {
        row.resize(table.columns.size());
        table.rows.push_back(std::move(row));
    };
    const auto distributions = ListDistributions(spec);
    for (const auto& distribution : distributions)
    {
        progress.Update(static_cast<double>(&distribution - distributions.data()) /
                        static_cast<double>(distributions.size()));
        const double tail =
            distribution.cdf(distribution.tailBelow) + 1 - distribution.cdf(distribution.tailAbove);
        addRow({distribution.name, "theory", distribution.mean, distribution.variance, tail});
        const bool hasTails = distribution.high > 1;
        Figure figure{distribution.name,
                      "The " + distribution.name + " density",
                      "x",
                      "density",
                      {},
                      hasTails ? "set logscale y\nset format y '%g'" : "set yrange [0:*]"};
        const size_t bins =
            distribution.isDiscrete ? std::lround(distribution.high - distribution.low) : 50;
        for (const auto& method : distribution.methods)
        {
            try
            {
                addRow(Examine(distribution, method, values));
            }
            catch (const std::invalid_argument& error)
            {
                // Only the ziggurat refuses generators on which the rest are worth seeing.
                if (method.name != "ziggurat")
                {
                    throw;
                }
                addRow({distribution.name, method.name, {}, {}, {}, {}, {}, "refused"});
                warnings.push_back(distribution.name + ": " + error.what());
                continue;
            }
            figure.series.push_back(
                MakeHistogram(method.name, values, distribution.low, distribution.high, bins));
        }
        Series& theory = figure.series.emplace_back(Series{"theory", Series::LINE, {}});
        for (int i = 0; i <= 200; ++i)
        {
            const double x = distribution.low + (distribution.high - distribution.low) * i / 200;
            theory.points.emplace_back(x, distribution.density(x));
        }
        if (const auto directory = program.GetOutput())
        {
            figure.Write(*directory);
        }
    }
    const std::string effective = GetEffectiveSpec(program.GetGenerator());
    program.Print(
        {table.ToText() + "\n" + std::to_string(values.size()) +
             " values each; uniforms, rejections, ns (GetValue) and bulk_ns (GetValues) are per "
             "value.\n" +
             "The tail is x > 0.999 (uniform), x > 7 (exponential), |x| > 4 (normal), x < 0.1 "
             "(Beta(4,3))\nor the last rank (Zipf with " +
             GetZipfAttributes() +
             ").\nThe method table is InverseRandomVariable; the manual lists its laws here, and "
             "their tails.\nA sound method is rejected at most once in 1000 runs.\n" +
             QuoteRng(effective) + "\n",
         Json::Object({{"rng", DescribeRng(effective)},
                       {"count", values.size()},
                       {"results", table.ToList()}}),
         table,
         warnings});
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(
        __FILE__,
        "Compares each sampling method with ns-3's variable and with the theoretical density.");
    program.Add("generator", "the source of the module's methods", DEFAULT_GENERATOR);
    program.Add("count", "values from each method", "1000000");
    for (const std::string method : {"Uniform",
                                     "Exponential",
                                     "Normal",
                                     "LcgUniform",
                                     "PluggableUniform",
                                     "InverseExponential",
                                     "PolarNormal",
                                     "BoxMullerNormal",
                                     "RejectionNormal",
                                     "InverseNormal",
                                     "Rejection",
                                     "ZigguratExponential",
                                     "ZigguratNormal",
                                     "Zipf",
                                     "InverseZipf",
                                     "Inverse",
                                     "Gamma",
                                     "LogNormal",
                                     "Weibull",
                                     "Pareto"})
    {
        program.SupersedeType("ns3::" + method + "RandomVariable",
                              "--generator, or a copy of this program");
    }
    return program.Run(argc, argv, [&program] { Compare(program); });
}
