// SPDX-License-Identifier: GPL-2.0-only

// The distributions of the variables, against theory. mrg32k3a-comparison-test-suite.cc holds them
// against ns-3's own.

#include "checked-suite.h"

#include "ns3/callback.h"
#include "ns3/rejection-normal-random-variable.h"
#include "ns3/rejection-random-variable.h"
#include "ns3/stochastic-chi-square.h"
#include "ns3/stochastic-distributions.h"
#include "ns3/stochastic-estimate.h"
#include "ns3/stochastic-kolmogorov-smirnov.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

constexpr size_t COUNT = 100000;

struct Law
{
    std::string parameters;
    std::string wrongParameters;
    double mean;
    double variance;
    double kurtosis;
    double (*cdf)(double);
};

const Law UNIFORM{"Min=2|Max=5", "Min=2|Max=5.2", 3.5, 0.75, 1.8, [](double x) {
                      return std::clamp((x - 2) / 3, 0.0, 1.0);
                  }};
const Law EXPONENTIAL{"Mean=2", "Mean=2.2", 2, 4, 9, [](double x) { return -std::expm1(-x / 2); }};
const Law NORMAL{"Mean=1|Variance=4", "Mean=1.2|Variance=4.5", 1, 4, 3, [](double x) {
                     return NormalCdf((x - 1) / 2);
                 }};

/// @return how many of four tests reject: mean, variance, chi-square and KS
int
CountRejections(const Law& law, const std::string& variable)
{
    const auto values = Draw(MakeVariable(variable), COUNT);
    const SampleMoments moments(values);
    std::vector<double> uniforms(COUNT);
    std::transform(values.begin(), values.end(), uniforms.begin(), law.cdf);
    const std::vector<bool> rejections{std::abs(moments.GetMean() - law.mean) >
                                           Z_LIMIT * std::sqrt(law.variance / COUNT),
                                       std::abs(moments.GetVariance() / law.variance - 1) >
                                           Z_LIMIT * std::sqrt((law.kurtosis - 1) / COUNT),
                                       ChiSquareUniformTest(uniforms, 100).Rejects(ALPHA),
                                       KolmogorovSmirnovTest(values, law.cdf).Rejects(ALPHA)};
    return static_cast<int>(std::count(rejections.begin(), rejections.end(), true));
}

void
Distributions(Check& check)
{
    for (const auto& [name, law] :
         std::vector<std::pair<std::string, Law>>{{"LcgUniform", UNIFORM},
                                                  {"PluggableUniform", UNIFORM},
                                                  {"InverseExponential", EXPONENTIAL},
                                                  {"PolarNormal", NORMAL},
                                                  {"BoxMullerNormal", NORMAL},
                                                  {"RejectionNormal", NORMAL},
                                                  {"InverseNormal", NORMAL},
                                                  {"ZigguratExponential", EXPONENTIAL},
                                                  {"ZigguratNormal", NORMAL}})
    {
        const std::string start = name + "RandomVariable[";
        const std::string badLcg = name == "LcgUniform"
                                       ? "|Modulus=100|Multiplier=13|Increment=1|Seed=1]"
                                       : "|Generator=lcg:m=100,a=13,c=1,seed=1]";
        check.Equal(CountRejections(law, start + law.parameters + "]"), 0, name);
        check.Equal(CountRejections(law, start + law.parameters + "|Antithetic=true]"),
                    0,
                    name + ", antithetic");
        check.Equal(CountRejections(law, start + law.wrongParameters + "]"),
                    4,
                    name + " with wrong parameters");
        if (name.rfind("Ziggurat", 0) != 0) // which refuses it
        {
            check.True(CountRejections(law, (start + law.parameters).append(badLcg)) >= 2,
                       name + " on m=100");
        }
    }
}

void
ScriptedUniforms(Check& check)
{
    const auto draw = [](const std::string& start, const std::vector<double>& uniforms) {
        return Draw(MakeVariable(start + "Generator=" + Script(uniforms) + "]"), 2);
    };
    const auto polar = draw("PolarNormalRandomVariable[", {0.5, 0.5, 0.75, 0.5});
    check.Near(polar[0], 1.6651092, 1e-7, "S = 0 is rejected");
    check.Equal(polar[1], 0, "the spare");
    const auto boxMuller = draw("BoxMullerNormalRandomVariable[", {std::exp(-2), 1.0 / 12});
    check.Near(boxMuller[0], std::sqrt(3), 1e-14, "2 cos 30");
    check.Near(boxMuller[1], 1, 1e-14, "2 sin 30");
    check.Near(draw("RejectionNormalRandomVariable[",
                    {std::exp(-3), std::exp(-1.9), std::exp(-3), std::exp(-2.1), 0.9})[0],
               -3,
               1e-14,
               "Ross");
    check.Near(draw("InverseNormalRandomVariable[", {0.975})[0],
               1.959963984540054,
               1e-14,
               "the quantile");
    check.Near(draw("InverseExponentialRandomVariable[Mean=2|", {0.25})[0],
               2 * std::log(4),
               1e-14,
               "-Mean ln u");
    check.Near(draw("InverseExponentialRandomVariable[Antithetic=true|", {0.75})[0],
               std::log(4),
               1e-14,
               "-Mean ln(1 - u)");
    for (const std::string antithetic : {"Antithetic=false|", "Antithetic=true|"})
    {
        const auto extremes = draw("InverseNormalRandomVariable[" + antithetic, {0, BELOW_ONE});
        check.True(std::abs(extremes[0]) < 9 && std::abs(extremes[1]) < 9, "the extreme uniforms");
        const auto ends =
            draw("PluggableUniformRandomVariable[Min=1|Max=2|" + antithetic, {0, BELOW_ONE});
        check.True(ends[0] < 2 && ends[1] < 2, "below Max");
    }
}

void
ZeroFromASmallLcg(Check& check)
{
    const std::string generator = "Generator=lcg:m=16,a=5,c=3,seed=9]";
    const auto values = Draw(MakeVariable("InverseExponentialRandomVariable[" + generator), 2);
    check.Near(values[0], -std::log(0.5 / 16), 1e-15, "half a step");
    check.Near(values[1], -std::log(3.0 / 16), 1e-15, "and no draw is skipped");
    for (const std::string name : {"InverseExponential",
                                   "PolarNormal",
                                   "BoxMullerNormal",
                                   "InverseNormal",
                                   "RejectionNormal"})
    {
        for (const std::string rest : {"RandomVariable[", "RandomVariable[Antithetic=true|"})
        {
            check.True(
                std::isfinite(SampleMoments(Draw(MakeVariable((name + rest).append(generator)), 64))
                                  .GetMean()),
                name + rest);
        }
    }
}

void
NormalMethods(Check& check)
{
    for (const std::string name : {"Polar", "BoxMuller", "Rejection", "Inverse", "Ziggurat"})
    {
        const auto plain = Draw(MakeVariable(name + "NormalRandomVariable[Bound=2]"), 500);
        const auto mirrored =
            Draw(MakeVariable(name + "NormalRandomVariable[Bound=2|Antithetic=true]"), 500);
        for (size_t i = 0; i < plain.size(); ++i)
        {
            check.Near(plain[i], -mirrored[i], 1e-12, name + " is mirrored");
            check.Near(plain[i], 0, 2, name + " keeps its bound");
        }
    }
    for (const std::string start :
         {"PolarNormalRandomVariable[Bound=2|", "PolarNormalRandomVariable[Antithetic=true|"})
    {
        check.True(
            Draw(MakeVariable(start + "Generator=lcg128]"), 500) ==
                Draw(MakeVariable(start + "Generator=" + Script(Draw("lcg128", 2000)) + "]"), 500),
            "drawing ahead changes no value");
    }
    const auto ross =
        DynamicCast<RejectionNormalRandomVariable>(MakeVariable("RejectionNormalRandomVariable"));
    Draw(ross, COUNT);
    check.Near(static_cast<double>(ross->GetRejections()) / COUNT,
               0.31549,
               Z_LIMIT * std::sqrt(0.31549 * 1.31549 / COUNT),
               "Ross's rejections");
    const auto logistic =
        Draw(MakeVariable("InverseNormalRandomVariable[Quantile=Logistic]"), COUNT);
    check.Near(SampleMoments(logistic).GetVariance(),
               1.13569,
               Z_LIMIT * 1.13569 * std::sqrt(3.2 / COUNT),
               "the logistic variance");
    check.True(KolmogorovSmirnovTest(logistic, NormalCdf).pValue < ALPHA,
               "the logistic is rejected");
}

double
Beta(double x)
{
    return 60 * x * x * x * (1 - x) * (1 - x);
}

double
HalfBell(double x)
{
    return std::exp(-x * x / 2);
}

double
AboveHalfBell(double x)
{
    return std::exp(0.5 - x);
}

void
GeneralRejection(Check& check)
{
    const auto variable =
        DynamicCast<RejectionRandomVariable>(MakeVariable("RejectionRandomVariable"));
    check.Refuses([&] { variable->GetValue(); }, "Density and Majorant must be set");
    variable->SetAttribute("Density", CallbackValue(MakeCallback(&Beta)));
    variable->SetConstantMajorant(2.0736);
    check.True(
        !KolmogorovSmirnovTest(
             Draw(variable, COUNT),
             [](double x) { return std::min(1.0, std::pow(x, 4) * (15 - 24 * x + 10 * x * x)); })
             .Rejects(ALPHA),
        "Beta(4,3)");
    check.Near(static_cast<double>(variable->GetRejections()) / COUNT,
               1.0736,
               Z_LIMIT * std::sqrt(1.0736 * 2.0736 / COUNT),
               "its rejections");
    variable->SetConstantMajorant(2);
    check.Refuses([&] { Draw(variable, 1000); }, "never below the density");

    variable->SetDensity(MakeCallback(&HalfBell));
    variable->SetMajorant(MakeCallback(&AboveHalfBell));
    variable->SetProposal(MakeVariable("ExponentialRandomVariable"));
    check.Equal(variable->AssignStreams(3), 2, "the proposal has a stream");
    check.True(
        !KolmogorovSmirnovTest(Draw(variable, COUNT), [](double x) { return 2 * NormalCdf(x) - 1; })
             .Rejects(ALPHA),
        "the half normal");
}

const Suite SUITE("stochastic-variate",
                  {{"distributions", Distributions},
                   {"scripted uniforms", ScriptedUniforms},
                   {"zero from a small LCG", ZeroFromASmallLcg},
                   {"normal methods", NormalMethods},
                   {"general rejection", GeneralRejection}});

} // namespace
} // namespace ns3::stochastic::test
