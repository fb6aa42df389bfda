// SPDX-License-Identifier: GPL-2.0-only

// The ziggurat method: its tables, every layer on scripted uniforms, and its fit.

#include "../model/variable/ziggurat.h"
#include "checked-suite.h"

#include "ns3/stochastic-chi-square.h"
#include "ns3/ziggurat-exponential-random-variable.h"
#include "ns3/ziggurat-normal-random-variable.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace ns3::stochastic::test
{
namespace
{

constexpr size_t LAYERS = 1024;

struct Law
{
    std::string type;
    bool hasSign;
    double tailStart; // by bisection with mpmath
    double (*density)(double);
    double (*invertDensity)(double);
    double (*above)(double); // P(X > x)
    double (*invertAbove)(double);
    double tailArea;
    double (*readPoint)(uint64_t);

    Ptr<GeneratorRandomVariable> Make(const std::string& attributes) const
    {
        return DynamicCast<GeneratorRandomVariable>(MakeVariable(type + "[" + attributes + "]"));
    }

    /// @return x_0 to x_1024, by the C library's functions
    std::vector<double> GetEdges() const
    {
        const double area = tailStart * density(tailStart) + tailArea;
        std::vector<double> x{area / density(tailStart), tailStart};
        while (x.size() < LAYERS)
        {
            x.push_back(invertDensity(density(x.back()) + area / x.back()));
        }
        x.push_back(0);
        return x;
    }

    /// @return the uniform for a point at @p share of its layer's width, from -1 if there is a sign
    double Aim(size_t layer, double share) const
    {
        const double rest = hasSign ? share / 2 + (share < 0 ? 1 : 0) : share;
        return (static_cast<double>(layer) + rest) / LAYERS;
    }
};

const Law EXPONENTIAL{"ZigguratExponentialRandomVariable",
                      false,
                      9.2561645442655437,
                      [](double x) { return std::exp(-x); },
                      [](double y) { return -std::log(y); },
                      [](double x) { return std::exp(-x); },
                      [](double p) { return -std::log(p); },
                      std::exp(-9.2561645442655437),
                      [](uint64_t word) { return Ziggurat<ExponentialShape>(word).GetX(); }};

const Law NORMAL{"ZigguratNormalRandomVariable",
                 true,
                 4.0388498461095045,
                 [](double x) { return std::exp(-x * x / 2); },
                 [](double y) { return std::sqrt(-2 * std::log(y)); },
                 [](double x) { return NormalCdf(-x); },
                 [](double p) { return -NormalQuantile(p); },
                 NormalCdf(-4.0388498461095045) * std::sqrt(2 * M_PI),
                 [](uint64_t word) { return Ziggurat<NormalShape>(word).GetX(); }};

uint64_t
Hash(const ZigguratTable& table)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < LAYERS; ++i)
    {
        const auto& layer = table.layers[i];
        for (const double x : {layer.core, layer.unit, table.heights[i + 1]})
        {
            uint64_t bits = 0;
            std::memcpy(&bits, &x, sizeof bits);
            hash = 31 * hash + bits;
        }
    }
    return hash;
}

void
Tables(Check& check)
{
    // The same operations in Python give these. Another hash means other numbers for every user.
    check.Equal(Hash(ExponentialShape::TABLE), 0x7f8086efa8c2a056, "the exponential's bits");
    check.Equal(Hash(NormalShape::TABLE), 0x9d7459f4611afa45, "the normal's bits");
    for (const Law& law : {EXPONENTIAL, NORMAL})
    {
        const auto x = law.GetEdges();
        check.Near(x[LAYERS - 1] * (1 - law.density(x[LAYERS - 1])),
                   x[0] * law.density(x[1]),
                   1e-13,
                   "the top layer has the area of the lowest");
    }
}

void
CoresAndWedges(Check& check)
{
    for (const auto& [law, sign] : {std::pair{EXPONENTIAL, 1}, {NORMAL, 1}, {NORMAL, -1}})
    {
        const auto x = law.GetEdges();
        std::vector<double> uniforms;
        std::vector<double> expected;
        for (size_t i = 0; i < LAYERS; ++i)
        {
            if (i + 1 < LAYERS)
            {
                // The very end of the core takes no second uniform.
                expected.push_back(sign * (x[i + 1] - 1e-7));
                uniforms.push_back(law.Aim(i, expected.back() / x[i]));
            }
            for (const double depth : {0.001, 0.5, 0.999})
            {
                // A point of the wedge just above the density, and then one just below.
                const double point = x[i + 1] + depth * (x[i] - x[i + 1]);
                const double height = (law.density(point) - law.density(x[i])) /
                                      (law.density(x[i + 1]) - law.density(x[i]));
                const double u = law.Aim(i, sign * point / x[i]);
                if (i > 0)
                {
                    uniforms.insert(uniforms.end(), {u, height + 1e-7, u, height - 1e-7});
                    expected.push_back(sign * point);
                }
            }
        }
        const auto variable = law.Make("Generator=" + Script(uniforms));
        for (const double value : expected)
        {
            check.Near(variable->GetValue(), value, 1e-10, law.type);
        }
        const auto normal = DynamicCast<ZigguratNormalRandomVariable>(variable);
        check.Equal(normal
                        ? normal->GetRejections()
                        : DynamicCast<ZigguratExponentialRandomVariable>(variable)->GetRejections(),
                    3 * (LAYERS - 1),
                    "the points above the density");
    }
}

void
FarTail(Check& check)
{
    for (const auto& [law, sign] : {std::pair{EXPONENTIAL, 1}, {NORMAL, 1}, {NORMAL, -1}})
    {
        const double beyond = law.Aim(0, sign * (law.tailStart + 1e-7) / law.GetEdges()[0]);
        for (const double u : {BELOW_ONE, 0.5, 1e-6, 0x1p-53, 0.0})
        {
            const double x = sign * law.Make("Generator=" + Script({beyond, u}))->GetValue();
            const double share = std::max(u, 0x1p-54);
            check.Near(law.above(x) / law.above(law.tailStart) / share, 1, 1e-12, law.type);
        }
    }
}

using Fill = std::function<void(std::vector<double>&)>;

/// Pearson's test on cells of equal width, with one more for each tail. Every cell expects over 5.
TestResult
TestFit(const Law& law, uint64_t count, size_t cells, const Fill& fill)
{
    const double high = law.invertAbove((100 + cells / 2.0) / static_cast<double>(count));
    const double low = law.hasSign ? -high : 0;
    const double width = (high - low) / static_cast<double>(cells);
    std::vector<uint64_t> observed(cells + 2);
    std::vector<double> values(10000);
    for (uint64_t done = 0; done < count; done += values.size())
    {
        fill(values);
        for (const double x : values)
        {
            ++observed[static_cast<int>(std::clamp((x - low) / width + 1, 0.0, cells + 1.0))];
        }
    }
    std::vector<double> probabilities;
    double rest = 1;
    for (size_t i = 0; i <= cells; ++i)
    {
        const double above = law.above(low + static_cast<double>(i) * width);
        probabilities.push_back(std::exchange(rest, above) - above);
    }
    probabilities.push_back(rest);
    if (!law.hasSign && observed[0] == 0)
    {
        observed.erase(observed.begin());
        probabilities.erase(probabilities.begin());
    }
    return ChiSquareTest(observed, probabilities);
}

TestResult
TestFit(const Law& law, uint64_t count, size_t cells, const std::string& attributes)
{
    return TestFit(law, count, cells, [variable = law.Make(attributes)](auto& values) {
        variable->GetValues(values.data(), values.size());
    });
}

void
Fit(Check& check)
{
    // The wrong twin misplaces only 0.2% of the normal. By the noncentral chi-square, this many
    // values miss that with a chance under 1e-13.
    constexpr uint64_t COUNT = 10000000;
    for (const Law& law : {EXPONENTIAL, NORMAL})
    {
        for (const std::string attributes : {"Generator=lcg128",
                                             "Antithetic=true",
                                             "Generator=mrg32k3a",
                                             "Generator=mt19937",
                                             "Generator=minstd",
                                             "Generator=lcg:m=2^32,a=69069,c=1",
                                             "Generator=lcg:m=2^48,a=0x5deece66d,c=11",
                                             "Generator=lcg:m=2^64,a=6364136223846793005,c=1"})
        {
            check.True(!TestFit(law, COUNT, 100, attributes).Rejects(ALPHA),
                       law.type + " with " + attributes);
        }
        const auto engine = ParseGenerator("lcg128").MakeEngine({});
        const Fill takeEveryPoint = [&](std::vector<double>& values) {
            for (double& value : values)
            {
                value = law.readPoint(static_cast<uint64_t>(engine->Next() * 0x1p64));
            }
        };
        check.True(TestFit(law, COUNT, 100, takeEveryPoint).pValue < ALPHA,
                   law.type + " without wedges and tail");
    }
}

void
FitOfABillion(Check& check)
{
    constexpr uint64_t COUNT = 1000000000;
    for (const Law& law : {EXPONENTIAL, NORMAL})
    {
        check.True(!TestFit(law, COUNT, 1000, "Generator=lcg128").Rejects(ALPHA), law.type);
        check.True(TestFit(law, COUNT, 1000, law.hasSign ? "Mean=0.001" : "Mean=1.001").pValue <
                       ALPHA,
                   law.type + " with a mean that is 0.001 too high");
    }
}

void
NarrowGenerators(Check& check)
{
    for (const Law& law : {EXPONENTIAL, NORMAL})
    {
        // minstd starts with 16807 and 282475249, over 2^31 - 1.
        const double share = (16807 + 282475249.0 / 2147483647) / 2147483647 * LAYERS;
        check.Near(law.Make("Generator=minstd:seed=1")->GetValue(),
                   (law.hasSign ? 2 * share : share) * law.GetEdges()[0],
                   1e-11,
                   "the second uniform gives the last digits");
        for (const std::string spec : {"lcg:m=10^8+1,a=23", "lcg:m=2^35,a=129,c=1"})
        {
            // Any more would be much of the first one's period, and fit too well.
            check.True(!TestFit(law, 500000, 200, "Generator=" + spec).Rejects(ALPHA),
                       law.type + " with the small multiplier of " + spec);
        }
        check.True(!TestFit(law, 20000000, 1000, "Generator=randu").Rejects(ALPHA),
                   law.type + ": RANDU's planes do not decide the wedges");
        check.True(!TestFit(law, 200000, 100, "Generator=lcg:m=2^24,a=1140671485,c=12820163")
                        .Rejects(ALPHA),
                   law.type + " on the fewest bits that it takes");
        check.Refuses([&] { law.Make("Generator=lcg:m=2^24-3,a=6423135")->GetValue(); },
                      "only 16777213 different values");
        const auto small = law.Make("Generator=lcg:m=2^16,a=101427,c=321");
        for (int i = 0; i < 2; ++i)
        {
            check.Refuses([&] { small->GetValue(); }, "only 65536 different values");
        }
    }
}

void
Shortcut(Check& check)
{
    const std::string script = "|Generator=" + Script(Draw("lcg128", 100000));
    for (const Law& law : {EXPONENTIAL, NORMAL})
    {
        for (const std::string attributes : {"Mean=3", "Mean=3|Bound=2", "Antithetic=true"})
        {
            check.True(Draw(law.Make(attributes), 30000) ==
                           Draw(law.Make(attributes + script), 30000),
                       law.type + " depends on the uniforms alone, with " + attributes);
        }
    }
}

void
AntitheticTwins(Check& check)
{
    for (const Law& law : {EXPONENTIAL, NORMAL})
    {
        const auto plain = law.Make("Antithetic=false");
        const auto twin = law.Make("Antithetic=true");
        int apart = 0;
        for (int i = 0; i < 100000; ++i)
        {
            const double sum = law.above(plain->GetValue()) + law.above(twin->GetValue());
            apart += std::abs(sum - 1) <= 1e-14 ? 0 : 1;
        }
        check.Equal(apart, 0, law.type + " keeps to opposite quantiles");
    }
    const std::string start = "Antithetic=true|Generator=";
    const double tiny =
        EXPONENTIAL.Make(start + Script({EXPONENTIAL.Aim(0, 0.99), 0x1p-53}))->GetValue();
    check.Near(tiny / (0x1p-53 * EXPONENTIAL.tailArea), 1, 1e-12, "the twin of the far tail");
    check.True(std::isfinite(EXPONENTIAL.Make(start + Script({0}))->GetValue()), "and of u = 0");
}

class ZigguratSuite : public Suite
{
  public:
    ZigguratSuite()
        : Suite("stochastic-ziggurat",
                {{"tables", Tables},
                 {"cores and wedges", CoresAndWedges},
                 {"the far tail", FarTail},
                 {"fit", Fit},
                 {"narrow generators", NarrowGenerators},
                 {"the default generator's shortcut", Shortcut},
                 {"antithetic twins", AntitheticTwins}})
    {
        AddTestCase(new Check("fit of 10^9 values", FitOfABillion),
                    GetExtensive(&ZigguratSuite::AddTestCase));
    }

  private:
    /// The enumeration has not the same name in every ns-3.
    template <typename Duration>
    static Duration GetExtensive(void (TestCase::*)(TestCase*, Duration))
    {
        return Duration::EXTENSIVE;
    }
};

const ZigguratSuite SUITE;

} // namespace
} // namespace ns3::stochastic::test
