// SPDX-License-Identifier: GPL-2.0-only

#include "compared-laws.h"

#include "ns3/stochastic-distributions.h"
#include "ns3/stochastic-number-text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

/// Few, since ns-3's variable sums over them at each draw.
constexpr int ZIPF_RANKS = 20;
constexpr double ZIPF_ALPHA = 0.8;

/// What the law empirical draws from.
constexpr std::array<int, 10> MEASUREMENTS{2, 1, 0, 3, 1, 1, 4, 2, 1, 3};

/// @return the path of a file of MEASUREMENTS, which vanishes when the program ends
std::string
SaveMeasurements()
{
    std::string text;
    for (const int value : MEASUREMENTS)
    {
        text += std::to_string(value) + '\n';
    }
    std::FILE* file = std::tmpfile();
    if (!file || std::fputs(text.c_str(), file) == EOF || std::fflush(file) != 0)
    {
        throw std::invalid_argument("cannot write a temporary file for the law empirical");
    }
    return "/dev/fd/" + std::to_string(fileno(file));
}

/// @return the sum of k^power P(k) over the ranks up to @p last
double
SumZipf(int power, int last = ZIPF_RANKS)
{
    double sum = 0;
    double total = 0;
    for (int k = 1; k <= ZIPF_RANKS; ++k)
    {
        sum += k <= last ? std::pow(k, power - ZIPF_ALPHA) : 0;
        total += std::pow(k, -ZIPF_ALPHA);
    }
    return sum / total;
}

double
ZipfCdf(double x)
{
    static const auto sums = [] {
        std::array<double, ZIPF_RANKS + 1> made{};
        std::generate(made.begin(), made.end(), [k = 0]() mutable { return SumZipf(0, k++); });
        return made;
    }();
    return sums[std::clamp(static_cast<int>(x), 0, ZIPF_RANKS)];
}

/// @return the method of InverseRandomVariable for a @p law
Method
ByTable(const std::string& law, const std::string& spec, int64_t stream)
{
    return {"table", "ns3::InverseRandomVariable[Distribution=" + law + "]", spec, stream};
}

/// @return a law on the whole numbers, from the @p probability of each; it is drawn up to @p last
Distribution
MakeCounts(const std::string& name, double (*probability)(double), int last, const Method& method)
{
    std::vector<double> sums;
    double mean = 0;
    double square = 0;
    for (int k = 0; k <= 10 * last; ++k)
    {
        sums.push_back((k == 0 ? 0 : sums.back()) + probability(k));
        mean += k * probability(k);
        square += k * k * probability(k);
    }
    const auto cdf = [sums](double x) {
        return x < 0 ? 0 : sums[std::min(static_cast<size_t>(x), sums.size() - 1)];
    };
    const auto density = [cdf](double x) { return cdf(x + 0.5) - cdf(x - 0.5); };
    return {name,
            mean,
            square - mean * mean,
            density,
            cdf,
            -0.5,
            last + 0.5,
            -1,
            last - 1.0,
            {method},
            true};
}

/// The laws that only InverseRandomVariable offers here. Their theory is written out, so that it
/// owes nothing to that class.
std::vector<Distribution>
ListTableLaws(const std::string& spec)
{
    const double weibullMean = std::tgamma(1 + 1 / 1.5);
    const double beyondSix = NormalCdf(-6);
    const auto tailDensity = [=](double x) {
        return std::exp(-x * x / 2) / std::sqrt(2 * M_PI) / beyondSix;
    };
    const double tailMean = tailDensity(6);
    return {{"gamma",
             2.5,
             2.5,
             [](double x) { return std::pow(x, 1.5) * std::exp(-x) / std::tgamma(2.5); },
             [](double x) { return ChiSquareCdf(2 * x, 5); },
             0,
             12,
             0,
             10,
             {{"ns-3", "ns3::GammaRandomVariable[Alpha=2.5|Beta=1]", "", 23},
              ByTable("gamma:shape=2.5,scale=1", spec, 24)}},
            {"lognormal",
             std::exp(0.125),
             std::expm1(0.25) * std::exp(0.25),
             [](double x) {
                 return std::exp(-2 * std::pow(std::log(x), 2)) / (x * std::sqrt(M_PI / 2));
             },
             [](double x) { return NormalCdf(2 * std::log(x)); },
             0.1,
             6,
             0,
             5,
             {{"ns-3", "ns3::LogNormalRandomVariable[Mu=0|Sigma=0.5]", "", 25},
              ByTable("lognormal:mu=0,sigma=0.5", spec, 26)}},
            {"weibull",
             weibullMean,
             std::tgamma(1 + 2 / 1.5) - weibullMean * weibullMean,
             [](double x) { return 1.5 * std::sqrt(x) * std::exp(-std::pow(x, 1.5)); },
             [](double x) { return -std::expm1(-std::pow(x, 1.5)); },
             0,
             4,
             0,
             3.5,
             {{"ns-3", "ns3::WeibullRandomVariable[Shape=1.5|Scale=1]", "", 27},
              ByTable("weibull:shape=1.5,scale=1", spec, 28)}},
            {"pareto",
             1.25,
             5.0 / 48,
             [](double x) { return 5 * std::pow(x, -6); },
             [](double x) { return 1 - std::pow(x, -5); },
             1,
             5,
             1,
             4,
             {{"ns-3", "ns3::ParetoRandomVariable[Shape=5|Scale=1]", "", 29},
              ByTable("pareto:shape=5,scale=1", spec, 30)}},
            {"triangular",
             1.25 / 3,
             0.8125 / 18,
             [](double x) { return x < 0.25 ? 8 * x : 8 * (1 - x) / 3; },
             [](double x) { return x < 0.25 ? 4 * x * x : 1 - 4 * (1 - x) * (1 - x) / 3; },
             0,
             1,
             0,
             0.97,
             {ByTable("triangular:min=0,mode=0.25,max=1", spec, 31)}},
            {"truncated-normal",
             tailMean,
             1 + 6 * tailMean - tailMean * tailMean,
             tailDensity,
             [=](double x) { return 1 - NormalCdf(-x) / beyondSix; },
             6,
             7.5,
             6,
             7,
             {ByTable("normal:mean=0,sd=1|Min=6", spec, 32)}},
            MakeCounts(
                "poisson",
                [](double k) { return std::exp(k * std::log(4) - 4 - std::lgamma(k + 1)); },
                13,
                ByTable("poisson:mean=4", spec, 33)),
            MakeCounts(
                "geometric",
                [](double k) { return 0.3 * std::pow(0.7, k); },
                20,
                ByTable("geometric:p=0.3", spec, 34)),
            MakeCounts(
                "binomial",
                [](double k) {
                    const double ways =
                        std::tgamma(21) / std::tgamma(k + 1) / std::tgamma(std::max(21 - k, 1.0));
                    return k > 20 ? 0 : ways * std::pow(0.3, k) * std::pow(0.7, 20 - k);
                },
                14,
                ByTable("binomial:n=20,p=0.3", spec, 35)),
            MakeCounts(
                "empirical",
                [](double k) {
                    const auto times = std::count(MEASUREMENTS.begin(), MEASUREMENTS.end(), k);
                    return static_cast<double>(times) / MEASUREMENTS.size();
                },
                4,
                ByTable("empirical:file=" + SaveMeasurements(), spec, 36))};
}

/// The laws that have a class of their own.
std::vector<Distribution>
ListClassLaws(const std::string& spec)
{
    const std::string zipf = "ZipfRandomVariable[" + GetZipfAttributes() + "]";
    return {{"uniform",
             0.5,
             1.0 / 12,
             [](double) { return 1.0; },
             [](double x) { return x; },
             0,
             1,
             0,
             0.999,
             {{"ns-3", "ns3::UniformRandomVariable", "", 1},
              {spec, "ns3::PluggableUniformRandomVariable", spec, 2},
              {"m=100,a=13,c=1",
               "ns3::PluggableUniformRandomVariable",
               "lcg:m=100,a=13,c=1,seed=1",
               3}}},
            {"exponential",
             1,
             1,
             [](double x) { return std::exp(-x); },
             [](double x) { return -std::expm1(-x); },
             0,
             8,
             0,
             7,
             {{"ns-3", "ns3::ExponentialRandomVariable", "", 5},
              {"inverse", "ns3::InverseExponentialRandomVariable", spec, 6},
              {"ziggurat", "ns3::ZigguratExponentialRandomVariable", spec, 16},
              ByTable("exponential:mean=1", spec, 20)}},
            {"normal",
             0,
             1,
             [](double x) { return std::exp(-x * x / 2) / std::sqrt(2 * M_PI); },
             NormalCdf,
             -5,
             5,
             -4,
             4,
             {{"ns-3", "ns3::NormalRandomVariable", "", 8},
              {"polar", "ns3::PolarNormalRandomVariable", spec, 9},
              {"box-muller", "ns3::BoxMullerNormalRandomVariable", spec, 10},
              {"rejection", "ns3::RejectionNormalRandomVariable", spec, 11},
              {"inverse", "ns3::InverseNormalRandomVariable[Quantile=Exact]", spec, 12},
              {"logistic", "ns3::InverseNormalRandomVariable[Quantile=Logistic]", spec, 13},
              {"ziggurat", "ns3::ZigguratNormalRandomVariable", spec, 17},
              ByTable("normal:mean=0,sd=1", spec, 21)}},
            {"beta",
             4.0 / 7,
             3.0 / 98,
             BetaDensity,
             [](double x) { return x * x * x * x * (15 - 24 * x + 10 * x * x); },
             0,
             1,
             0.1,
             1,
             {{"rejection", "ns3::RejectionRandomVariable", spec, 15},
              ByTable("beta:alpha=4,beta=3", spec, 22)}},
            {"zipf",
             SumZipf(1),
             SumZipf(2) - SumZipf(1) * SumZipf(1),
             [](double x) { return ZipfCdf(x + 0.5) - ZipfCdf(x - 0.5); },
             ZipfCdf,
             0.5,
             ZIPF_RANKS + 0.5,
             0,
             ZIPF_RANKS - 1,
             {{"ns-3", "ns3::" + zipf, "", 18}, {"inverse", "ns3::Inverse" + zipf, spec, 19}},
             true}};
}

} // namespace

double
BetaDensity(double x)
{
    return 60 * x * x * x * (1 - x) * (1 - x);
}

std::string
GetZipfAttributes()
{
    return "N=" + std::to_string(ZIPF_RANKS) + "|Alpha=" + FormatNumber(ZIPF_ALPHA);
}

std::vector<Distribution>
ListDistributions(const std::string& spec)
{
    auto distributions = ListClassLaws(spec);
    const auto more = ListTableLaws(spec);
    distributions.insert(distributions.end(), more.begin(), more.end());
    return distributions;
}

} // namespace ns3::stochastic
