// SPDX-License-Identifier: GPL-2.0-only

// The module's variables against ns-3's own ("stock") variables, which draw from MRG32k3a:
//
//   ./test.py -s stochastic-mrg32k3a-comparison
//
// The table at the end names what is compared, and by which test. The seed is fixed. A statistical
// test would fail a sound variable once in 10,000 seeds at each tail, and each is also shown to
// fail a variable whose parameters are a little off.

#include "checked-suite.h"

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

using Sample = std::vector<double>;

/// A distribution, and the variables that draw from it.
struct Law
{
    std::vector<std::string> ours;
    std::string stock;
    std::string parameters;
    std::string wrongParameters;
    double (*cdf)(double);
    double kurtosis;
};

const Law UNIFORM{{"LcgUniformRandomVariable", "PluggableUniformRandomVariable"},
                  "UniformRandomVariable",
                  "Min=2|Max=5",
                  "Min=2|Max=5.2",
                  [](double x) { return std::clamp((x - 2) / 3, 0.0, 1.0); },
                  1.8};

const Law EXPONENTIAL{{"InverseExponentialRandomVariable", "ZigguratExponentialRandomVariable"},
                      "ExponentialRandomVariable",
                      "Mean=2",
                      "Mean=2.2",
                      [](double x) { return 1 - std::exp(-x / 2); },
                      9};

const Law NORMAL{{"PolarNormalRandomVariable",
                  "BoxMullerNormalRandomVariable",
                  "RejectionNormalRandomVariable",
                  "InverseNormalRandomVariable",
                  "ZigguratNormalRandomVariable"},
                 "NormalRandomVariable",
                 "Mean=1|Variance=4",
                 "Mean=1.2|Variance=4.5",
                 [](double x) { return NormalCdf((x - 1) / 2); },
                 3};

// Four tests. Each returns whether our sample agrees with the stock variable's.

/// The difference of the means, over its standard error, is a standard normal value.
bool
MeansAgree(const Law& /* law */, const Sample& ours, const Sample& stock)
{
    const SampleMoments a(ours);
    const SampleMoments b(stock);
    const double error = std::sqrt((a.GetVariance() + b.GetVariance()) / COUNT);
    return std::abs(a.GetMean() - b.GetMean()) <= Z_LIMIT * error;
}

/// So is the logarithm of the ratio of the variances.
bool
VariancesAgree(const Law& law, const Sample& ours, const Sample& stock)
{
    const double ratio = SampleMoments(ours).GetVariance() / SampleMoments(stock).GetVariance();
    return std::abs(std::log(ratio)) <= Z_LIMIT * std::sqrt(2 * (law.kurtosis - 1) / COUNT);
}

/// Both fill 100 bins of equal probability evenly, by Pearson's chi-square test.
bool
HistogramsAgree(const Law& law, const Sample& ours, const Sample& stock)
{
    const auto fits = [&law](Sample values) {
        std::transform(values.begin(), values.end(), values.begin(), law.cdf);
        return !ChiSquareUniformTest(values, 100).Rejects(ALPHA);
    };
    return fits(ours) && fits(stock);
}

/// Their distribution functions lie close, by the two-sample Kolmogorov-Smirnov test.
bool
DistributionsAgree(const Law& /* law */, const Sample& ours, const Sample& stock)
{
    return !TwoSampleKolmogorovSmirnovTest(ours, stock).Rejects(ALPHA);
}

/// @return a test case that holds each of our variables for a @p law against the stock one
Check::Body
Compare(const Law& law, bool (*agree)(const Law&, const Sample&, const Sample&))
{
    return [&law, agree](Check& check) {
        const Sample stock = Draw(MakeVariable(law.stock + "[" + law.parameters + "]", 1), COUNT);
        for (const std::string& name : law.ours)
        {
            const auto draw = [&name](const std::string& attributes) {
                return Draw(MakeVariable((name + "[").append(attributes).append("]")), COUNT);
            };
            check.True(agree(law, draw(law.parameters), stock), name);
            check.True(agree(law, draw(law.parameters + "|Antithetic=true"), stock),
                       name + ", antithetic");
            check.True(!agree(law, draw(law.wrongParameters), stock),
                       name + " must fail with " + law.wrongParameters);
        }
    };
}

/// @return a test case that runs our method on MRG32k3a, where it must give the stock variable's
/// values to the last bit, with each of the @p settings
Check::Body
SameValues(const std::string& ours,
           const std::string& stock,
           const std::vector<std::string>& settings)
{
    return [=](Check& check) {
        for (const std::string& setting : settings)
        {
            for (const char* antithetic : {"|Antithetic=false", "|Antithetic=true"})
            {
                const std::string rest = ("RandomVariable[" + setting).append(antithetic);
                const auto variable = MakeVariable(ours + rest + "|Generator=mrg32k3a]", 5);
                const auto twin = MakeVariable(stock + rest + "]", 5);
                check.True(Draw(variable, 1001) == Draw(twin, 1001), ours + rest);
                for (int i = 0; i < 100; ++i)
                {
                    check.Equal(variable->GetInteger(), twin->GetInteger(), "integers of " + ours);
                }
                check.True(Draw(MakeVariable(ours + rest + "]", 5), 30) !=
                               Draw(MakeVariable(stock + rest + "]", 5), 30),
                           "not on the default generator");
            }
        }
    };
}

/// The same for Zipf's law, down to laws with only one likely rank.
void
SameZipfValues(Check& check)
{
    for (const std::string attributes : {"Antithetic=false",
                                         "N=2|Alpha=1",
                                         "N=7",
                                         "N=1000|Alpha=0.8",
                                         "N=1000|Alpha=0.8|Antithetic=true",
                                         "N=300|Alpha=2.5",
                                         "N=300|Alpha=2000"})
    {
        const auto ours =
            MakeVariable("InverseZipfRandomVariable[" + attributes + "|Generator=mrg32k3a]");
        const auto stock = MakeVariable("ZipfRandomVariable[" + attributes + "]");
        check.True(Draw(ours, 2000) == Draw(stock, 2000), attributes);
        check.Equal(ours->GetInteger(), stock->GetInteger(), "an integer, with " + attributes);
    }
    check.True(
        Draw(MakeVariable("InverseZipfRandomVariable[N=100000|Alpha=0.8|Generator=mrg32k3a]"),
             30) == Draw(MakeVariable("ZipfRandomVariable[N=100000|Alpha=0.8]"), 30),
        "a large catalogue");
}

/// A textbook's LCG with m = 100 has only 20 values, and does not pass for any stock variable.
void
SmallLcg(Check& check)
{
    for (const Law* law : {&UNIFORM, &EXPONENTIAL, &NORMAL})
    {
        const Sample stock = Draw(MakeVariable(law->stock + "[" + law->parameters + "]", 1), COUNT);
        for (const std::string& name : law->ours)
        {
            const char* lcg = name == "LcgUniformRandomVariable"
                                  ? "|Modulus=100|Multiplier=13|Increment=1|Seed=1]"
                                  : "|Generator=lcg:m=100,a=13,c=1,seed=1]";
            if (name.rfind("Ziggurat", 0) != 0) // which refuses it
            {
                const auto variable =
                    MakeVariable((name + "[").append(law->parameters).append(lcg));
                check.True(!DistributionsAgree(*law, Draw(variable, COUNT), stock), name);
            }
        }
    }
}

const Suite SUITE(
    "stochastic-mrg32k3a-comparison",
    {{"uniform, mean, z test", Compare(UNIFORM, MeansAgree)},
     {"uniform, variance, z test", Compare(UNIFORM, VariancesAgree)},
     {"uniform, histogram, chi-square test", Compare(UNIFORM, HistogramsAgree)},
     {"uniform, distribution, Kolmogorov-Smirnov test", Compare(UNIFORM, DistributionsAgree)},
     // Not below 0, where the stock GetInteger is undefined.
     {"uniform, same values on MRG32k3a",
      SameValues("PluggableUniform", "Uniform", {"Min=3|Max=17.5"})},

     {"exponential, mean, z test", Compare(EXPONENTIAL, MeansAgree)},
     {"exponential, variance, z test", Compare(EXPONENTIAL, VariancesAgree)},
     {"exponential, histogram, chi-square test", Compare(EXPONENTIAL, HistogramsAgree)},
     {"exponential, distribution, Kolmogorov-Smirnov test",
      Compare(EXPONENTIAL, DistributionsAgree)},
     {"exponential, same values on MRG32k3a",
      SameValues("InverseExponential", "Exponential", {"Mean=2.5", "Mean=2.5|Bound=1"})},

     {"normal, mean, z test", Compare(NORMAL, MeansAgree)},
     {"normal, variance, z test", Compare(NORMAL, VariancesAgree)},
     {"normal, histogram, chi-square test", Compare(NORMAL, HistogramsAgree)},
     {"normal, distribution, Kolmogorov-Smirnov test", Compare(NORMAL, DistributionsAgree)},
     {"normal, same values on MRG32k3a",
      SameValues("PolarNormal",
                 "Normal",
                 {"Mean=100|Variance=7", "Mean=100|Variance=7|Bound=1.5"})},

     {"a small LCG fails the Kolmogorov-Smirnov test", SmallLcg},
     {"Zipf, same values on MRG32k3a", SameZipfValues}});

} // namespace
} // namespace ns3::stochastic::test
