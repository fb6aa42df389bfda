// SPDX-License-Identifier: GPL-2.0-only

#include "checked-suite.h"

#include "ns3/stochastic-lcg-theory.h"
#include "ns3/stochastic-seed-check.h"
#include "ns3/stochastic-spectral-test.h"

#include <map>
#include <random>

namespace ns3::stochastic::test
{
namespace
{

Lcg
Parse(const std::string& fields)
{
    return ParseGenerator("lcg:" + fields).lcg.value();
}

void
AgainstWalking(Check& check)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 3000; ++trial)
    {
        const unsigned m = 2 + random() % 300;
        const Lcg lcg{Modulus(m), random() % m, random() % m};
        const Uint128 seed = random() % m;
        const Uint128 target = random() % m;
        const std::string what = "trial " + std::to_string(trial);
        std::map<Uint128, Uint128> visits;
        Uint128 x = seed;
        for (; visits.emplace(x, visits.size()).second; x = lcg.Step(x))
        {
        }
        const Uint128 period = visits.size() - visits[x];
        check.Equal(FindPeriod(lcg, seed).lessOne + 1, period, "period, " + what);
        check.Equal(CheckHullDobell(lcg).empty(), period == m, "Hull-Dobell, " + what);
        const Distance distance = FindDistance(lcg, seed, target);
        check.True(distance.known || Gcd(lcg.a, m) != 1, "distance is known, " + what);
        if (distance.known)
        {
            check.Equal(distance.steps.value_or(m),
                        visits.count(target) ? visits[target] : m,
                        "distance, " + what);
        }
    }
}

void
LargePeriods(Check& check)
{
    check.Equal(FindPeriod(MINSTD, 1).ToString(), "2147483646", "minstd");
    check.Equal(FindPeriod(RANDU, 1).ToString(), "536870912", "RANDU");
    check.Equal(FindPeriod(LCG128, 0).ToString(),
                "340282366920938463463374607431768211456",
                "lcg128");
    check.Equal(FindPeriod(Parse("m=2^64-59,a=2^64-60"), 5).ToString(), "2", "a = -1");
    check.Equal(FindPeriod(Parse("m=2^64-1,a=2"), 1).ToString(), "64", "2^64-1 is not prime");
    check.Equal(FindPeriod(Parse("m=18446743979220271189,a=1,c=4294967291"), 0).ToString(),
                "4294967279",
                "a product of two 32-bit primes");
    for (const Lcg& lcg : {MINSTD, RANDU, LCG128})
    {
        check.Equal(FindDistance(lcg, 1, lcg.Jump(1, 123456789)).steps.value_or(0),
                    123456789,
                    "distance");
    }
    check.Equal(CheckHullDobell(Parse("m=100,a=13,c=1")).at(0),
                "the prime 5 divides m but not a-1",
                "the second condition");
    check.Equal(CheckHullDobell(Parse("m=16,a=5,c=2")).at(0),
                "c and m share the factor 2",
                "the first");
    check.Equal(CheckHullDobell(Parse("m=16,a=3,c=1")).at(0),
                "4 divides m but not a-1",
                "the third");
}

void
SpectralReference(Check& check)
{
    const auto expect = [&](const Lcg& lcg, const std::vector<std::string>& nuSquared) {
        const auto figures = RunSpectralTest(lcg);
        for (size_t i = 0; i < nuSquared.size(); ++i)
        {
            check.Equal(figures.at(i).nuSquared,
                        nuSquared[i],
                        "dimension " + std::to_string(i + 2));
        }
    };
    expect(MINSTD, {"282475250", "408197", "21682", "4439", "895", "274", "160"});
    expect(RANDU, {"536936458", "118", "116", "116", "116"});
    expect(Parse("m=2^64,a=6364136223846793005,c=1"),
           {"8810664174654508192", "6398304806574", "4112636266", "45662836", "1846368"});
    check.Near(RunSpectralTest(MINSTD)[0].merit, 0.3375, 1e-4, "Fishman's figure for minstd");
    for (const auto& figure : RunSpectralTest(LCG128))
    {
        check.True(figure.merit > 0.7 && figure.merit <= 1, "lcg128's lattice is good");
    }
}

void
SpectralAgainstSearch(Check& check)
{
    constexpr int M = 251;
    for (int a = 1; a < M; ++a)
    {
        int least = M * M;
        for (int h = -8; h <= 8; ++h)
        {
            for (int k = -8; k <= 8; ++k)
            {
                const int rest = std::abs(h * a + k * a * a) % M;
                const int first = std::min(rest, M - rest);
                least = h == 0 && k == 0 ? least : std::min(least, first * first + h * h + k * k);
            }
        }
        check.Equal(RunSpectralTest({Modulus(M), Uint128(a), 0})[1].nuSquared,
                    std::to_string(least),
                    "a=" + std::to_string(a));
    }
}

void
SeedSets(Check& check)
{
    const Generator minstd = ParseGenerator("minstd");
    for (const std::string family : {"minstd", "randu", "lcg128", "mrg32k3a"})
    {
        check.True(!CheckSeeds(ParseGenerator(family), {1, 2, 3}).relations.empty(),
                   family + " on 1, 2, 3");
        check.True(
            !CheckSeeds(ParseGenerator(family), {1234567, 2469134, 3703701}).relations.empty(),
            family + " on k, 2k, 3k");
    }
    const auto paper =
        CheckSeeds(minstd, {1, 634005912, 634005911, 2147483646, 1513477735, 1513477736});
    check.True(paper.relations.at(0).coefficients == std::vector{1, -1, 1}, "x1 - x2 + x3");
    check.True(paper.relations.at(1).streams == std::vector<size_t>{0, 3} &&
                   paper.relations[1].coefficients == std::vector{1, 1},
               "x1 + x4");
    check.Equal(paper.overlaps.at(0).draws, 2147483646 / 6, "the cycle in sixths");

    const auto blocks = CheckSeeds(minstd, {1, MINSTD.Jump(1, 1000000)});
    check.True(blocks.Describe({1e6, 1e6}).empty(), "blocks that suffice");
    check.True(blocks.Describe({1e6 + 1, 1}).at(0).find("1, 1227283347 overlap: after 1000000") !=
                   std::string::npos,
               "blocks that overlap");
    check.Equal(CheckSeeds(ParseGenerator("mt19937"), {7, 8, 7}).Describe({1, 1, 1}).size(),
                1,
                "equal seeds");

    // At a rate of 1e-3, more than three alarms in 200 sets have a chance of 6e-5.
    std::mt19937 random(1);
    int alarms = 0;
    for (int set = 0; set < 200; ++set)
    {
        std::vector<Uint128> seeds;
        while (seeds.size() < 6)
        {
            seeds.push_back(1 + random() % 2147483646);
        }
        alarms += CheckSeeds(minstd, seeds).relations.empty() ? 0 : 1;
    }
    check.True(alarms <= 3, "random seeds are clean");
}

const Suite SUITE("stochastic-lcg-theory",
                  {{"against walking the cycle", AgainstWalking},
                   {"large periods", LargePeriods},
                   {"spectral reference", SpectralReference},
                   {"spectral against search", SpectralAgainstSearch},
                   {"seed sets", SeedSets}});

} // namespace
} // namespace ns3::stochastic::test
