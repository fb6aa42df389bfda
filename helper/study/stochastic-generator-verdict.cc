// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-generator-verdict.h"

#include "ns3/stochastic-chi-square.h"
#include "ns3/stochastic-independence-tests.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/stochastic-kolmogorov-smirnov.h"
#include "ns3/stochastic-lcg-theory.h"
#include "ns3/stochastic-seed-check.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

std::string
SayP(double p)
{
    return p < 1e-300 ? "p < 1e-300" : "p = " + FormatNumber(p, 2);
}

} // namespace

void
GeneratorVerdict::JudgeSample(const std::vector<double>& uniforms,
                              size_t bins,
                              const std::vector<uint64_t>& lags)
{
    // Four tests of fit can fail at either tail; the others are two-sided already.
    const double level = FALSE_ALARM_RATE / static_cast<double>(2 * 4 + 1 + lags.size());
    const auto judge =
        [&](const std::string& name, const TestResult& result, const std::string& meaning) {
            tests.emplace_back(name, result);
            const double bar = result.warning.empty() ? level : 1e-12;
            if (!result.warning.empty())
            {
                warnings.push_back(name + ": " + result.warning);
            }
            if (result.pValue < bar)
            {
                reasons.push_back(meaning + " (" + name + ", " + SayP(result.pValue) + ")");
            }
            else if (result.Rejects(bar))
            {
                reasons.push_back("the fit is too good: chance would be less even (" + name + ", " +
                                  SayP(*result.pTooGood) + ")");
            }
        };
    judge("chi_square", ChiSquareUniformTest(uniforms, bins), "some bins get too many values");
    judge("kolmogorov_smirnov", KolmogorovSmirnovTest(uniforms), "the distribution is not uniform");
    judge("runs_up_down",
          RunsUpDownTest(uniforms),
          "the values turn up and down too often or too seldom");
    for (const uint64_t lag : lags)
    {
        judge("autocorrelation_" + std::to_string(lag),
              AutocorrelationTest(uniforms, lag),
              "values " + std::to_string(lag) + " apart are correlated");
    }
    judge("serial_2d", SerialTest(uniforms, 2), "pairs do not fill the square evenly");
    judge("serial_3d", SerialTest(uniforms, 3), "triples do not fill the cube evenly");
}

void
GeneratorVerdict::JudgeStructure(const Generator& generator, const StreamId& id, uint64_t count)
{
    period = generator.period;
    double log2Period = generator.log2Period;
    if (generator.lcg)
    {
        const Period found = FindPeriod(*generator.lcg, generator.GetLcgSeed(id));
        period = found.ToString();
        log2Period = std::log2(found.ToDouble());
        hullDobell = CheckHullDobell(*generator.lcg);
        spectral = RunSpectralTest(*generator.lcg);
        const auto& worst =
            *std::min_element(spectral.begin(), spectral.end(), [](const auto& a, const auto& b) {
                return a.merit < b.merit;
            });
        if (worst.merit < LEAST_MERIT)
        {
            reasons.push_back("the lattice is bad: in " + std::to_string(worst.dimension) +
                              " dimensions the values lie on planes " +
                              FormatNumber(1 / std::sqrt(std::stod(worst.nuSquared)), 2) +
                              " apart (merit " + FormatNumber(worst.merit, 2) + ", where " +
                              FormatNumber(LEAST_MERIT) + " is the least)");
        }
    }
    if (period.empty())
    {
        warnings.emplace_back(
            "period and lattice are unknown, so the verdict rests on the tests alone");
    }
    else if (log2Period < std::max(32.0, 2 * std::log2(count)))
    {
        reasons.push_back("the period of " + period +
                          " is short: it should reach 2^32, and the square of the " +
                          std::to_string(count) + " values drawn");
    }
}

void
GeneratorVerdict::JudgeSeeds(const Generator& generator,
                             const std::vector<Uint128>& seeds,
                             uint64_t count)
{
    const SeedReport report = CheckSeeds(generator, seeds);
    const auto findings =
        report.Describe(std::vector<double>(seeds.size(), static_cast<double>(count)));
    reasons.insert(reasons.end(), findings.begin(), findings.end());
    if (!report.overlapsKnown)
    {
        warnings.emplace_back("the distances between these seeds cannot be computed, so only equal "
                              "seeds count as overlapping");
    }
}

} // namespace ns3::stochastic
