// SPDX-License-Identifier: GPL-2.0-only

// Sets each sampling method beside ns-3's own variable and the theoretical density.

#include "ns3/core-module.h"
#include "ns3/stochastic-module.h"

#include <cmath>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// Each method's two tests of fit share this false-alarm rate.
constexpr double FALSE_ALARM_RATE = 0.001;

struct Method
{
    std::string name;
    std::string variable; // as an attribute string, without its generator
    std::string generator;
};

struct Distribution
{
    std::string name;
    double mean;
    double variance;
    double (*density)(double);
    double (*cdf)(double);
    double low; // of the figure
    double high;
    double tailBelow; // the tail is what lies outside these two
    double tailAbove;
    std::vector<Method> methods;
};

double
BetaDensity(double x)
{
    return 60 * x * x * x * (1 - x) * (1 - x);
}

std::vector<Distribution>
ListDistributions(const std::string& spec)
{
    return {
        {"uniform",
         0.5,
         1.0 / 12,
         [](double) { return 1.0; },
         [](double x) { return x; },
         0,
         1,
         0,
         0.999,
         {{"ns-3", "ns3::UniformRandomVariable", ""},
          {spec, "ns3::PluggableUniformRandomVariable", spec},
          {"m=100,a=13,c=1", "ns3::PluggableUniformRandomVariable", "lcg:m=100,a=13,c=1,seed=1"}}},
        {"exponential",
         1,
         1,
         [](double x) { return std::exp(-x); },
         [](double x) { return -std::expm1(-x); },
         0,
         8,
         0,
         7,
         {{"ns-3", "ns3::ExponentialRandomVariable", ""},
          {"inverse", "ns3::InverseExponentialRandomVariable", spec}}},
        {"normal",
         0,
         1,
         [](double x) { return std::exp(-x * x / 2) / std::sqrt(2 * M_PI); },
         NormalCdf,
         -5,
         5,
         -4,
         4,
         {{"ns-3", "ns3::NormalRandomVariable", ""},
          {"polar", "ns3::PolarNormalRandomVariable", spec},
          {"box-muller", "ns3::BoxMullerNormalRandomVariable", spec},
          {"rejection", "ns3::RejectionNormalRandomVariable", spec},
          {"inverse", "ns3::InverseNormalRandomVariable[Quantile=Exact]", spec},
          {"logistic", "ns3::InverseNormalRandomVariable[Quantile=Logistic]", spec}}},
        {"beta",
         4.0 / 7,
         3.0 / 98,
         BetaDensity,
         [](double x) { return x * x * x * x * (15 - 24 * x + 10 * x * x); },
         0,
         1,
         0.1,
         1,
         {{"rejection", "ns3::RejectionRandomVariable", spec}}}};
}

Ptr<RandomVariableStream>
MakeVariable(const Method& method, int64_t stream)
{
    ObjectFactory factory;
    std::istringstream text(method.variable);
    text >> factory;
    if (!method.generator.empty())
    {
        factory.Set("Generator", StringValue(method.generator));
    }
    const auto variable = factory.Create<RandomVariableStream>();
    variable->SetStream(stream);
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
CountWork(Method method, int64_t stream, uint64_t count)
{
    if (method.generator.empty())
    {
        return {};
    }
    static uint64_t uniforms;
    uniforms = 0;
    Generator counted = ParseGenerator(method.generator);
    const StreamId id{RngSeedManager::GetSeed(),
                      StreamId::FIRST_ASSIGNED + stream,
                      RngSeedManager::GetRun()};
    counted.make = [inner = counted, id](StreamKey) {
        return std::make_unique<CountingEngine>(inner.MakeEngine(id), uniforms);
    };
    method.generator = counted.family = "counted" + std::to_string(stream);
    counted.lcg.reset();
    counted.seed.reset();
    RegisterGenerator(counted.family, [counted](SpecFields&) { return counted; });

    const auto variable = MakeVariable(method, stream);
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
    else if (DynamicCast<PolarNormalRandomVariable>(variable))
    {
        rejections = uniforms / 2 - (count + 1) / 2;
    }
    return {static_cast<double>(uniforms) / static_cast<double>(count),
            static_cast<double>(rejections) / static_cast<double>(count)};
}

std::vector<Json>
Examine(const Distribution& distribution,
        const Method& method,
        int64_t stream,
        std::vector<double>& values)
{
    const auto variable = MakeVariable(method, stream);
    const Stopwatch watch;
    for (double& value : values)
    {
        value = variable->GetValue();
    }
    const auto count = static_cast<double>(values.size());
    const double nanoseconds = 1e9 * watch.GetSeconds() / count;

    std::vector<double> uniforms(values.size());
    std::transform(values.begin(), values.end(), uniforms.begin(), [&](double x) {
        return std::clamp(distribution.cdf(x), 0.0, 1.0);
    });
    const double chiSquare = ChiSquareUniformTest(uniforms, 100).pValue;
    const double ks = KolmogorovSmirnovTest(uniforms).pValue;
    const auto tail = std::count_if(values.begin(), values.end(), [&](double x) {
        return x < distribution.tailBelow || x > distribution.tailAbove;
    });
    const SampleMoments moments(values);
    const auto work = CountWork(method, stream, values.size());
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
            std::round(10 * nanoseconds) / 10};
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
                 "ns"},
                {}};
    Progress progress("comparing");
    const auto distributions = ListDistributions(spec);
    for (const auto& distribution : distributions)
    {
        progress.Update(static_cast<double>(&distribution - distributions.data()) /
                        static_cast<double>(distributions.size()));
        const double tail =
            distribution.cdf(distribution.tailBelow) + 1 - distribution.cdf(distribution.tailAbove);
        table.rows.push_back({distribution.name,
                              "theory",
                              distribution.mean,
                              distribution.variance,
                              tail,
                              {},
                              {},
                              {},
                              {},
                              {},
                              {}});
        const bool hasTails = distribution.high > 1;
        Figure figure{distribution.name,
                      "The " + distribution.name + " density",
                      "x",
                      "density",
                      {},
                      hasTails ? "set logscale y\nset format y '%g'" : "set yrange [0:*]"};
        for (const auto& method : distribution.methods)
        {
            table.rows.push_back(
                Examine(distribution, method, static_cast<int64_t>(table.rows.size()), values));
            figure.series.push_back(
                MakeHistogram(method.name, values, distribution.low, distribution.high, 50));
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
             " values each; uniforms, rejections and ns are per value.\n" +
             "The tail is x > 0.999 (uniform), x > 7 (exponential), |x| > 4 (normal) or x < 0.1 "
             "(Beta(4,3)).\nA sound method is rejected at most once in 1000 runs.\n" +
             QuoteRng(effective) + "\n",
         Json::Object({{"rng", DescribeRng(effective)},
                       {"count", values.size()},
                       {"results", table.ToList()}}),
         table,
         {}});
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
                                     "Rejection"})
    {
        program.SupersedeType("ns3::" + method + "RandomVariable",
                              "--generator, or a copy of this program");
    }
    return program.Run(argc, argv, [&program] { Compare(program); });
}
