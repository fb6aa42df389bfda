// SPDX-License-Identifier: GPL-2.0-only

#include "../model/generator/big-integer.h"
#include "checked-suite.h"

#include "ns3/rng-stream.h"
#include "ns3/stochastic-chi-square.h"
#include "ns3/stochastic-interleaved-engine.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace ns3::stochastic::test
{
namespace
{

struct KnownAnswer
{
    std::string family;
    std::string seed;
    double tenThousandth;
};

std::vector<KnownAnswer>
ListKnownAnswers()
{
    RngStream stock(12345, 0, 0);
    for (int i = 1; i < 10000; ++i)
    {
        stock.RandU01();
    }
    std::vector<KnownAnswer> answers{
        {"lcg128", "1", TopBitsToUniform(14798862696128177604U)},       // Python's integers
        {"minstd", "1", 1043618065.0 / 2147483647},                     // Park and Miller
        {"randu", "1", 1623524161 * 0x1p-31},                           // GSL
        {"lcg:m=2^31-1,a=48271", "1", 399268537.0 / 2147483647},        // the C++ standard
        {"mrg32k3a", "12345", stock.RandU01()},                         // ns-3
        {"mt19937", "5489", 4123659995 * 0x1p-32},                      // the C++ standard
        {"pcg64", "42", TopBitsToUniform(15461894120272680823U)},       // pcg-cpp
        {"philox", "20111115", TopBitsToUniform(3409172418970261260)}}; // Random123
    if (!GetGslNames().empty())
    {
        answers.push_back({"gsl:mt19937", "5489", 4123659995 * 0x1p-32});
    }
    return answers;
}

bool
LookRelated(const Generator& generator, const std::vector<StreamId>& ids)
{
    InterleavedEngine engine(generator, ids);
    std::vector<double> values(30000);
    std::generate(values.begin(), values.end(), [&] { return engine.Next(); });
    return SerialTest(values, 3, 8).Rejects(ALPHA);
}

void
Contract(Check& check)
{
    constexpr uint64_t S = StreamId::FIRST_ASSIGNED;
    for (const auto& [family, seed, tenThousandth] : ListKnownAnswers())
    {
        const Generator generator = ParseGenerator(family);
        const std::string seeded = generator.WithSeed(seed).GetSpec();
        check.Equal(Draw(seeded, 10000).back(), tenThousandth, seeded);
        check.True(Draw(seeded, 9) == Draw(seeded, 9, {2, 3, 4}), seeded + " ignores the stream");

        const auto values = Draw(family, 10000);
        check.True(
            std::all_of(values.begin(), values.end(), [](double u) { return u >= 0 && u < 1; }),
            family + " stays in [0, 1)");
        check.True(!ChiSquareUniformTest(values, 50).Rejects(ALPHA), family + " is uniform");
        check.True(Draw(MakeVariable("PluggableUniformRandomVariable[Generator=" + family + "]"),
                        10000) == values,
                   family + " serves a variable");
        check.True(!LookRelated(generator, {{1, S, 1}, {1, S + 1, 1}, {1, S + 2, 1}}),
                   family + " over streams");
        check.True(!LookRelated(generator, {{1, S, 1}, {1, S, 2}, {1, S, 3}}),
                   family + " over runs");
        // On MRG32k3a itself, RngSeed 1, 2 and 3 are related. That is the twin of these tests.
        check.Equal(LookRelated(generator, {{1, S, 1}, {2, S, 1}, {3, S, 1}}),
                    generator.IsNs3Stream(),
                    family + " over seeds");
    }
}

void
GoldenSequences(Check& check)
{
    // A promise to users: these never change. A Python model of the derivation gives them too.
    constexpr uint64_t S = StreamId::FIRST_ASSIGNED;
    using Values = std::vector<double>;
    check.True(Draw("lcg128", 2, {1, S, 1}) == Values{0.6350814346887916, 0.9915654606910681},
               "stream 0");
    check.True(Draw("lcg128", 2, {1, S + 1, 1}) == Values{0.176185529971446, 0.6607217693826847},
               "stream 1");
    check.True(Draw("lcg128", 2, {1, S, 2}) == Values{0.08843516435176102, 0.02586408916124927},
               "run 2");
    check.True(Draw("lcg128", 2, {2, S, 1}) == Values{0.7093730538956157, 0.21789213640724692},
               "seed 2");
    check.True(Draw("lcg128", 2, {1, 0, 1}) == Values{0.8484981320722208, 0.06933360832748625},
               "automatic stream 0");
    // These only guard against change.
    const std::vector<std::pair<std::string, double>> firsts{
        {"minstd", 0.27035145381016257},
        {"randu", 0.87008105544373393},
        {"mt19937", 0.87623450136743486},
        {"pcg64", 0.10706026330678386},
        {"philox", 0.90038579550699305},
        {"lcg:m=2^64,a=5,c=1", 0.61427566878740969}};
    for (const auto& [spec, first] : firsts)
    {
        check.Equal(Draw(spec, 1)[0], first, spec);
    }
}

void
ReferenceValues(Check& check)
{
    const auto small = Draw("LCG:M=100,A=13,C=1,SEED=1", 21);
    check.True(std::vector(small.begin(), small.begin() + 5) ==
                   std::vector{0.14, 0.83, 0.80, 0.41, 0.34},
               "m=100");
    check.True(small[18] == 0 && small[20] == small[0], "its zero and its period");
    check.Equal(Draw("lcg:m=2^64-59,a=2^64-61,c=0,seed=2^64-62", 1)[0], 6 * 0x1p-64, "no overflow");
    check.Equal(Draw("lcg:m=100,a=113,c=101,seed=100", 1)[0], 0.01, "modulo m; seed 0");
    check.Equal(Draw("lcg:m=2**64,a=1,c=2^64-1,seed=0", 1)[0], BELOW_ONE, "below 1 at 2^64");
    check.Equal(Draw("lcg:m=2^128,a=1,c=2^128-1,seed=0", 1)[0], BELOW_ONE, "below 1 at 2^128");
    check.True(Draw("mrg32k3a", 3) ==
                   std::vector{0.95644401594539075, 0.90941709679522476, 0.54893489768227077},
               "the stock uniform");
    for (uint64_t run = 0; run < 50; ++run)
    {
        check.True(ParseGenerator("randu").GetLcgSeed({1, 0, run}) % 2 == 1,
                   "a derived seed of RANDU is odd");
        check.True(ParseGenerator("lcg:m=6,a=5").GetLcgSeed({1, 0, run}) % 4 == 1,
                   "and 1 or 5 modulo 6");
    }
}

void
AgainstBigIntegers(Check& check)
{
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 600; ++trial)
    {
        const BigInteger power = pow(BigInteger(2), trial % 65 == 0 ? 128 : trial % 65);
        const BigInteger m =
            trial % 3 == 0 || trial % 65 <= 1 ? power : power - random() % (power / 2);
        const auto below = [&] { return (BigInteger(random()) * random() + random()) % m; };
        const BigInteger a = below();
        const BigInteger c = below() % (m - 1) + 1;
        BigInteger x = below();
        const std::string spec =
            "lcg:m=" + m.str() + ",a=" + a.str() + ",c=" + c.str() + ",seed=" + x.str();
        const Uint128 start = FromBig(x);
        for (const double u : Draw(spec, 20))
        {
            x = (a * x + c) % m;
            check.Near(u, x.convert_to<double>() / m.convert_to<double>(), 0x1p-51, spec);
        }
        check.Equal(ParseGenerator(spec).lcg->Jump(start, 20), FromBig(x), "jump of " + spec);
    }
}

void
BadSpecs(Check& check)
{
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"nonesuch", "generator=nonesuch: unknown generator; the names are"},
             {"", "unknown generator"},
             {"minstd:sead=1", "unknown key 'sead'"},
             {"lcg:m=100,a=13,d=1", "unknown key 'd'"},
             {"lcg:m=1,a=1", "m=1: must be from 2"},
             {"lcg:m=2^64+1,a=3", "must be from 2 to 2^64, or 2^128"},
             {"lcg:m=100", "needs m and a"},
             {"lcg:m=100,a=-1", "a=-1"},
             {"lcg:m=9^99999999,a=1", "whole number"},
             {"lcg:m=7,a=2,a=3", "only once"},
             {"minstd:seed=0", "all zero"},
             {"minstd:seed=2^31-1", "all zero"},
             {"lcg:m=8,a=8", "all zero"},
             {"minstd:seed=", "key=value"},
             {"mrg32k3a:seed=0", "from 1 to 4294944442"},
             {"mt19937:seed=2^32", "from 0 to 4294967295"},
             {"gsl:nonesuch", GetGslNames().empty() ? "no GSL" : "taus2"},
             {"gsl:ran0,seed=123459876", "GSL"}})
    {
        check.Refuses([&] { ParseGenerator(bad.first); }, bad.second);
    }
    check.Equal(ParseGenerator(" Lcg : a=0x41A7, m=2**31 - 1 ,seed=1e3").GetSpec(),
                "lcg:m=2147483647,a=16807,c=0,seed=1000",
                "the normal form");
}

void
EveryGslGenerator(Check& check)
{
    for (const auto& name : GetGslNames())
    {
        if (name == "uni" || name == "slatec" || name == "zuf")
        {
            check.Refuses([&] { ParseGenerator("gsl:" + name); }, "too few starts");
        }
        else
        {
            check.True(Draw("gsl:" + name, 50) != Draw("gsl:" + name, 50, {1, 0, 2}),
                       name + " follows the stream");
        }
    }
    if (GetGslNames().empty())
    {
        check.Refuses([] { ParseGenerator("gsl:taus2"); }, "install libgsl-dev");
    }
}

const Suite SUITE("stochastic-generator",
                  {{"contract", Contract},
                   {"golden sequences", GoldenSequences},
                   {"reference values", ReferenceValues},
                   {"against big integers", AgainstBigIntegers},
                   {"bad specs", BadSpecs},
                   {"every GSL generator", EveryGslGenerator}});

} // namespace
} // namespace ns3::stochastic::test
