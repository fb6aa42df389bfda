// SPDX-License-Identifier: GPL-2.0-only

// InverseZipfRandomVariable against ns-3's variable and against theory.

#include "../model/variable/zipf-table.h"
#include "checked-suite.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/inverse-zipf-random-variable.h"
#include "ns3/stochastic-chi-square.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <numeric>

namespace ns3::stochastic::test
{
namespace
{

Ptr<InverseZipfRandomVariable>
MakeZipf(const std::string& attributes)
{
    return DynamicCast<InverseZipfRandomVariable>(
        MakeVariable("InverseZipfRandomVariable[" + attributes + "]"));
}

void
Fit(Check& check)
{
    constexpr size_t N = 500;
    std::vector<double> probabilities;
    for (size_t k = 1; k <= N; ++k)
    {
        probabilities.push_back(std::pow(k, -0.8));
    }
    const double total = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
    for (double& probability : probabilities)
    {
        probability /= total;
    }
    const auto rejects = [&](const std::string& attributes) {
        std::vector<uint64_t> observed(N);
        for (const double rank : Draw(MakeZipf(attributes), 1000000))
        {
            ++observed.at(static_cast<size_t>(rank) - 1);
        }
        return ChiSquareTest(observed, probabilities).Rejects(ALPHA);
    };
    check.True(!rejects("N=500|Alpha=0.8"), "the law");
    check.True(rejects("N=500|Alpha=0.82"), "another exponent");
    check.True(rejects("N=499|Alpha=0.8"), "no last rank");
}

void
Edges(Check& check)
{
    const auto draw = [](const std::string& attributes, const std::vector<double>& uniforms) {
        return Draw(MakeZipf(attributes + "|Generator=" + Script(uniforms)), uniforms.size());
    };
    check.True(draw("N=4", {0, 0.25 - 0x1p-53, 0.25, 0.75, BELOW_ONE}) ==
                   std::vector<double>{1, 1, 2, 4, 4},
               "the least k with F(k) > u");
    check.True(draw("N=3|Alpha=1", {0.545, 0.546, 0.818, 0.819}) == std::vector<double>{1, 2, 2, 3},
               "F is 6/11 and 9/11");
    check.Equal(draw("N=10", {BELOW_ONE})[0], 10, "ten tenths sum to less than 1");
    check.Equal(draw("N=10|Alpha=2000", {BELOW_ONE})[0], 1, "no rank of probability 0");
    // Beyond 2^22 ranks, several share a part of the guide table.
    check.True(draw("N=2^23", {0.5, 0.5 + 0x1p-23, BELOW_ONE}) ==
                   std::vector<double>{0x1p22 + 1, 0x1p22 + 2, 0x1p23},
               "more ranks than parts");
}

void
Parameters(Check& check)
{
    const auto expected = Draw(MakeZipf("N=1000|Alpha=0.8"), 4);
    const auto other = Draw(MakeZipf("N=50|Alpha=0.8"), 4);
    const auto variable = MakeZipf("N=50|Alpha=2");
    check.Equal(variable->GetInteger(1000, 0.8), expected[0], "the overload");
    variable->GetValue();
    variable->SetAttribute("Alpha", DoubleValue(0.8));
    check.Equal(variable->GetValue(), other[2], "a new Alpha, and the sequence goes on");
    variable->SetAttribute("N", IntegerValue(1000));
    check.Equal(variable->GetValue(), expected[3], "a new N");

    IntegerValue n;
    variable->SetAttribute("N", UintegerValue(InverseZipfRandomVariable::MAX_N));
    variable->GetAttribute("N", n);
    check.Equal(n.Get(), 100000000, "N is read as the stock variable's is");
    Config::SetDefault("ns3::InverseZipfRandomVariable::N", IntegerValue(12));
    check.Equal(CreateObject<InverseZipfRandomVariable>()->GetN(), 12, "a default");
}

void
Sharing(Check& check)
{
    auto table = ZipfTable::Get(10, 1);
    check.True(ZipfTable::Get(10, 1) == table, "equal parameters share a table");
    check.True(ZipfTable::Get(11, 1) != table && ZipfTable::Get(10, 2) != table, "others do not");
    const std::weak_ptr<const ZipfTable> watched = table;
    table.reset();
    check.True(watched.expired(), "it goes with its last user");
}

void
BadInput(Check& check)
{
    const std::string range = ": must be a whole number from 1 to 100000000";
    for (const std::string n : {"N=0", "N=-1", "N=2.5", "N=100000001", "N=4294967297"})
    {
        check.Refuses([&] { MakeZipf(n); }, n + range);
    }
    check.Refuses([] { MakeZipf("Alpha=-0.8"); }, "Alpha=-0.8");
    const auto variable = MakeZipf("N=5");
    check.Refuses([&] { variable->GetValue(UINT32_MAX, 1); }, "N=4294967295" + range);
    check.Refuses([&] { variable->GetValue(5, NAN); }, "Alpha=nan");
    check.True(!variable->SetAttributeFailSafe("N", IntegerValue(-1)) && variable->GetN() == 5,
               "a refused N changes nothing");
}

const Suite SUITE("stochastic-zipf",
                  {{"fit", Fit},
                   {"edges", Edges},
                   {"parameters", Parameters},
                   {"sharing", Sharing},
                   {"bad input", BadInput}});

} // namespace
} // namespace ns3::stochastic::test
