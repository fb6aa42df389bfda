// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/stochastic-chi-square.h"
#include "ns3/stochastic-distributions.h"
#include "ns3/stochastic-generator-verdict.h"
#include "ns3/stochastic-independence-tests.h"
#include "ns3/stochastic-kolmogorov-smirnov.h"

#include <cmath>
#include <map>

namespace ns3::stochastic::test
{
namespace
{

void
ReferenceRows(Check& check)
{
    struct Row
    {
        std::string spec;
        double chiSquare, chiSquareP, d, dP;
        uint64_t runs;
        double runsZ;
        std::map<size_t, double> lags;
    };

    for (const Row& row : {Row{"lcg:m=2^16,a=101427,c=321,seed=123456789",
                               6.288,
                               0.71078,
                               0.0537866,
                               0.91938,
                               6688,
                               0.51392,
                               {{2, 0.18716}, {3, -0.39488}, {5, 0.89150}, {50, 1.39769}}},
                           Row{"randu:seed=123456789",
                               12.336,
                               0.19502,
                               0.0900558,
                               0.36989,
                               6657,
                               -0.22138,
                               {{2, -0.64749}, {3, -0.93114}, {5, 0.39759}, {50, -0.85261}}}})
    {
        const auto values = Draw(row.spec, 10000);
        const auto chiSquare = ChiSquareUniformTest(values, 10);
        check.Near(chiSquare.statistic, row.chiSquare, 1e-9, "chi-square");
        check.Near(chiSquare.pValue, row.chiSquareP, 5e-6, "its p");
        const auto ks = KolmogorovSmirnovTest(Draw(row.spec, 100));
        check.Near(ks.statistic, row.d, 5e-8, "D");
        check.Near(ks.pValue, row.dP, 5e-6, "its p");
        check.Equal(CountRunsUpDown(values), row.runs, "runs");
        check.Near(RunsUpDownTest(values).statistic, row.runsZ, 5e-6, "their z");
        for (const auto& [lag, z] : row.lags)
        {
            check.Near(AutocorrelationTest(values, lag).statistic,
                       z,
                       5e-6,
                       "lag " + std::to_string(lag));
        }
    }
    check.True(SerialTest(Draw("randu:seed=123456789", 10000), 3).pValue < 1e-9,
               "triples expose RANDU");
}

void
AgainstSciPy(Check& check)
{
    for (const auto& [n, d, p] :
         std::vector<std::tuple<size_t, double, double>>{{1, 0.7, 0.6},
                                                         {2, 0.4, 0.82},
                                                         {5, 0.3, 0.664},
                                                         {10, 0.274, 0.3715203845434957},
                                                         {10, 0.8, 2.208e-07},
                                                         {30, 0.05, 0.9999927796416472},
                                                         {100, 0.13, 0.0620923406987627},
                                                         {100, 0.3, 1.7719869892662917e-08},
                                                         {140, 0.1, 0.11353657290090946},
                                                         {1000, 0.03, 0.3226902143914636},
                                                         {2500, 0.02, 0.2664504478465197},
                                                         {2501, 0.02, 0.2662388748717375},
                                                         {100000, 0.004, 0.08130148920222469}})
    {
        // Above 140 values, SciPy's own figure is an approximation.
        check.Near(KolmogorovTail(n, d),
                   p,
                   n <= 140    ? 1e-9 * p
                   : n <= 2500 ? 1e-6
                               : 2e-5,
                   "kstwo.sf, n=" + std::to_string(n));
    }
    for (const auto& [m, n, power, d, p] :
         std::vector<std::tuple<size_t, size_t, double, double, double>>{
             {5, 7, 1, 0.4, 0.6388888888888888},
             {20, 20, 2, 0.35, 0.17453300569806826},
             {300, 1000, 1.2, 0.09833333333333333, 0.021566104136137368},
             {1000, 37, 1, 0.21135135135135136, 0.07086490499755445},
             {500, 400, 3, 0.4105, 5.106781369127495e-34}})
    {
        auto second = Draw("minstd:seed=777777", n);
        for (double& x : second)
        {
            x = std::pow(x, power);
        }
        const auto result = TwoSampleKolmogorovSmirnovTest(Draw("minstd:seed=12345", m), second);
        check.Near(result.statistic, d, 1e-15, "ks_2samp");
        check.Near(result.pValue, p, 1e-9 * p, "its p");
    }
    check.Near(ChiSquareTest({18, 55, 27}, {0.25, 0.5, 0.25}).pValue,
               0.26982005638468687,
               1e-12,
               "chisquare");
    check.Near(ChiSquareTest({18, 55, 27}, {0.25, 0.5, 0.25}, 1).pValue,
               0.10552444079505383,
               1e-12,
               "with ddof=1");
    check.Near(SerialTest(Draw("minstd:seed=123456789", 10000), 2, 10).pValue,
               0.7248246624495751,
               1e-9,
               "pairs");
    check.Near(SerialTest(Draw("minstd:seed=123456789", 10000), 3, 5).pValue,
               0.500825012417418,
               1e-9,
               "triples");
    check.Near(NormalQuantile(1e-10), -6.361340902404056, 1e-13, "norm.ppf");
}

/// @return for each test, how well its p-values on 300 streams fit the uniform distribution
std::map<std::string, double>
FitOfPValues(const std::string& spec)
{
    std::map<std::string, std::vector<double>> pValues;
    for (uint64_t stream = 0; stream < 300; ++stream)
    {
        const auto values = Draw(spec, 4000, {1, stream, 1});
        pValues["chi-square"].push_back(ChiSquareUniformTest(values, 20).pValue);
        pValues["KS"].push_back(KolmogorovSmirnovTest(values).pValue);
        pValues["KS of 8"].push_back(
            KolmogorovSmirnovTest({values.begin(), values.begin() + 8}).pValue);
        pValues["two-sample KS"].push_back(
            TwoSampleKolmogorovSmirnovTest({values.begin(), values.begin() + 401},
                                           {values.end() - 300, values.end()})
                .pValue);
        pValues["runs"].push_back(RunsUpDownTest(values).pValue);
        pValues["lag 3"].push_back(AutocorrelationTest(values, 3).pValue);
        pValues["pairs"].push_back(SerialTest(values, 2).pValue);
        pValues["triples"].push_back(SerialTest(values, 3).pValue);
    }
    std::map<std::string, double> fits;
    for (const auto& [name, sample] : pValues)
    {
        fits[name] = KolmogorovSmirnovTest(sample).pValue;
    }
    return fits;
}

void
UniformPValues(Check& check)
{
    for (const auto& [name, fit] : FitOfPValues("philox"))
    {
        check.True(fit > ALPHA, name + " on a good generator");
    }
    for (const auto& [name, fit] : FitOfPValues("lcg:m=100,a=13,c=1"))
    {
        check.True(fit < ALPHA, name + " on a bad one");
    }
}

void
Edges(Check& check)
{
    check.True(!ChiSquareUniformTest(Draw("lcg128", 49), 10).warning.empty(),
               "expected counts of 4.9");
    check.True(ChiSquareUniformTest(Draw("lcg128", 50), 10).warning.empty(), "and of 5");
    check.True(!ChiSquareTest({5000, 5000}, {0.5, 0.5}).Rejects(0.005),
               "an even split of two cells has a chance of 0.008");
    check.Equal(CountInBins({0.29, 1}, 100)[29], 1, "a value on an edge");
    check.Equal(TwoSampleKolmogorovSmirnovTest({1, 1, 2}, {1, 2, 1}).pValue,
                1,
                "equal samples with ties");
    check.Refuses([] { KolmogorovSmirnovTest({}); }, "at least 1");
    check.Refuses([] { KolmogorovSmirnovTest({0.5, NAN}); }, "not a number");
    check.Refuses([] { ChiSquareUniformTest({0.5, 1.5}, 2); }, "[0, 1]");
    check.Refuses([] { ChiSquareTest({1, 2}, {0.5, 0.6}); }, "sum to 1");
    check.Refuses([] { AutocorrelationTest({0.1, 0.2}, 2); }, "lag=2");
}

void
Verdict(Check& check)
{
    GeneratorVerdict wholePeriod;
    wholePeriod.JudgeSample(Draw("lcg:m=2^16,a=25173,c=13849", 65536), 64, {1});
    check.True(wholePeriod.reasons.at(0).find("too good") != std::string::npos,
               "a whole period fits too well");

    // At the stated rate, more than five alarms in 1000 have a chance of 6e-4.
    int alarms = 0;
    for (uint64_t run = 0; run < 1000; ++run)
    {
        GeneratorVerdict verdict;
        verdict.JudgeSample(Draw("pcg64", 3000, {1, 0, run}), 100, {1, 2, 3, 5, 50});
        alarms += verdict.reasons.empty() ? 0 : 1;
    }
    check.True(alarms <= 5, "the false-alarm rate");
}

const Suite SUITE("stochastic-statistics",
                  {{"reference rows", ReferenceRows},
                   {"against SciPy", AgainstSciPy},
                   {"uniform p-values", UniformPValues},
                   {"edges", Edges},
                   {"verdict", Verdict}});

} // namespace
} // namespace ns3::stochastic::test
