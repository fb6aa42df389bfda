// SPDX-License-Identifier: GPL-2.0-only

// GetValues() against GetValue(), and the blocks of lcg128 against its single steps.

#include "../model/variable/ziggurat-bulk.h"
#include "checked-suite.h"

#include "ns3/double.h"
#include "ns3/inverse-exponential-random-variable.h"
#include "ns3/inverse-zipf-random-variable.h"
#include "ns3/lcg-uniform-random-variable.h"
#include "ns3/pluggable-uniform-random-variable.h"
#include "ns3/rejection-random-variable.h"
#include "ns3/string.h"
#include "ns3/ziggurat-exponential-random-variable.h"
#include "ns3/ziggurat-normal-random-variable.h"

#include <cmath>

namespace ns3::stochastic::test
{
namespace
{

/// Around the shortest run and the length of a block.
constexpr std::array<size_t, 12> COUNTS{100, 0, 1, 7, 8, 9, 31, 32, 33, 64, 1024, 5001};

/// @return the state from which LCG128 reaches @p target in so many @p steps
Uint128
StepBack(Uint128 target, unsigned steps)
{
    return LCG128.Jump(target, -Uint128{steps});
}

void
Blocks(Check& check)
{
    std::vector<Uint128> starts{0, ~Uint128{0}, UINT64_MAX, UINT32_MAX};
    for (unsigned steps = 1; steps <= LCG128_BLOCK; ++steps)
    {
        // At these, a lost or a false carry would reach the top.
        starts.push_back(StepBack(0, steps));
        starts.push_back(StepBack(~Uint128{0}, steps));
    }
    for (const Instructions instructions : {Instructions::PORTABLE, GetBestInstructions()})
    {
        for (const Uint128 start : starts)
        {
            Lcg128Block words;
            PeekLcg128(start, words, instructions);
            Uint128 single = start;
            for (const uint64_t word : words)
            {
                single = LCG128.Step(single);
                check.Equal(word, static_cast<uint64_t>(single >> 64U), "a word");
            }
            Uint128 bulk = single = start;
            for (const size_t count : COUNTS)
            {
                std::vector<double> actual(count);
                std::vector<double> expected(count);
                FillLcg128(bulk, actual.data(), count, instructions);
                std::generate(expected.begin(), expected.end(), [&] { return NextLcg128(single); });
                check.True(actual == expected && bulk == single, "uniforms, and the state after");
            }
        }
    }
}

/// Puts a point at each side of each core's edge, into each place of a block in turn.
template <typename Shape>
void
CoreEdges(Check& check)
{
    constexpr unsigned LAYER_SHIFT = 64 - ZigguratTable::LAYER_BITS;
    constexpr unsigned POSITION_SHIFT = LAYER_SHIFT - ZigguratTable::POSITION_BITS;
    const CoreConverter<Shape> converter{0.3, 1.7};
    for (uint64_t layer = 0; layer < ZigguratTable::LAYERS; ++layer)
    {
        const auto core = static_cast<int64_t>(Shape::TABLE.layers[layer].core);
        for (const int64_t position : {core - 2, core, 1 - core, -1 - core})
        {
            const uint64_t word =
                layer << LAYER_SHIFT | (static_cast<uint64_t>(position) << POSITION_SHIFT &
                                        UINT64_MAX >> ZigguratTable::LAYER_BITS);
            const Uint128 start = StepBack(MakeUint128(word, 0), 1 + layer % LCG128_BLOCK);
            Uint128 single = start;
            std::vector<double> expected;
            for (double x = 0; expected.size() < 70 && ConvertLcg128Word(single, x, converter);)
            {
                expected.push_back(x);
            }
            for (const Instructions instructions : {Instructions::PORTABLE, GetBestInstructions()})
            {
                Uint128 bulk = start;
                std::vector<double> actual(70);
                actual.resize(converter.DrawRun(bulk, actual.data(), actual.size(), instructions));
                check.True(actual == expected && bulk == single, "layer " + std::to_string(layer));
            }
        }
    }
}

/// Draws in bulk from the first variable, and singly from its twin.
void
Compare(Check& check,
        const std::array<Ptr<RandomVariableStream>, 2>& twins,
        const std::string& what)
{
    constexpr double GUARD = -12345;
    for (const size_t count : COUNTS)
    {
        std::vector<double> values(count + 1, GUARD);
        DynamicCast<GeneratorRandomVariable>(twins[0])->GetValues(values.data(), count);
        auto expected = Draw(twins[1], count);
        expected.push_back(GUARD);
        check.True(values == expected, what + ", " + std::to_string(count) + " values");
        check.Equal(twins[0]->GetValue(), twins[1]->GetValue(), what + ", the next value");
    }
}

std::array<Ptr<RandomVariableStream>, 2>
MakeTwins(const std::string& text)
{
    return {MakeVariable(text), MakeVariable(text)};
}

void
EveryVariable(Check& check)
{
    for (const auto& [name, attributes, changed] : std::vector<std::array<std::string, 3>>{
             {"LcgUniform", "Min=0", "Max"},
             {"PluggableUniform", "Min=-3.3|Max=0.7", "Max"},
             {"PluggableUniform", "Min=1|Max=1", "Max"},
             {"InverseExponential", "Mean=0.3", "Bound"},
             {"ZigguratExponential", "Mean=0.3", "Mean"},
             {"ZigguratExponential", "Mean=3", "Bound"},
             {"ZigguratNormal", "Mean=0.3|Variance=7", "Variance"},
             {"ZigguratNormal", "Mean=0.3|Variance=7", "Bound"},
             {"PolarNormal", "Mean=0.3", "Bound"},
             {"BoxMullerNormal", "Mean=0.3", "Mean"},
             {"RejectionNormal", "Mean=0.3", "Mean"},
             {"InverseNormal", "Mean=0.3", "Mean"},
             {"InverseZipf", "N=1000|Alpha=0.8", "Alpha"}})
    {
        const std::string text = (name + "RandomVariable[").append(attributes) + "]";
        const auto twins = MakeTwins(text);
        Compare(check, twins, text);
        std::vector<std::pair<std::string, std::string>> settings{{"Stream", "0"},
                                                                  {"Stream", "4"},
                                                                  {"Antithetic", "true"},
                                                                  {"Antithetic", "false"},
                                                                  {changed, "1.7"}};
        for (const char* spec : {"minstd", "mrg32k3a", "lcg128:seed=5"})
        {
            settings.emplace_back(name == "LcgUniform" ? std::pair{"Seed", "5"}
                                                       : std::pair{"Generator", spec});
        }
        for (const auto& [attribute, value] : settings)
        {
            twins[0]->SetAttribute(attribute, StringValue(value));
            twins[1]->SetAttribute(attribute, StringValue(value));
            Compare(check, twins, (text + " after ").append(attribute).append("=").append(value));
        }
    }
}

double
Ramp(double x)
{
    return x;
}

void
OwnDensity(Check& check)
{
    const auto twins = MakeTwins("RejectionRandomVariable");
    for (const auto& twin : twins)
    {
        DynamicCast<RejectionRandomVariable>(twin)->SetDensity(MakeCallback(&Ramp));
        DynamicCast<RejectionRandomVariable>(twin)->SetConstantMajorant(1);
    }
    Compare(check, twins, "a ramp");
}

void
ExtremeUniforms(Check& check)
{
    for (const Uint128 target : {Uint128{0}, ~Uint128{0}})
    {
        const std::string rest = "|Generator=lcg128:seed=" + ToString(StepBack(target, 20)) + "]";
        for (const std::string start : {"PluggableUniformRandomVariable[Min=1|Max=2",
                                        "PluggableUniformRandomVariable[Min=0|Max=1",
                                        "InverseExponentialRandomVariable[Mean=1",
                                        "InverseZipfRandomVariable[N=10"})
        {
            Compare(check, MakeTwins(start + rest), start + rest);
        }
    }
    const std::string spec = "lcg128:seed=" + ToString(StepBack(0, 20));
    check.Near(
        Draw(MakeVariable("InverseExponentialRandomVariable[Generator=" + spec + "]"), 20).back(),
        54 * M_LN2,
        1e-13,
        "half a step in place of 0");
}

void
BadRange(Check& check)
{
    const auto variable = CreateObject<PluggableUniformRandomVariable>();
    std::array<double, 64> values{};
    variable->GetValues(values.data(), values.size());
    variable->SetAttribute("Min", DoubleValue(2));
    variable->GetValues(nullptr, 0);
    check.Refuses([&] { variable->GetValues(values.data(), values.size()); }, "Min=2, Max=1");
}

template <typename Variable>
class Shifted : public Variable
{
  public:
    double GetValue() override
    {
        return 10 + Variable::GetValue();
    }
};

template <typename... Variables>
void
Subclasses(Check& check)
{
    const auto make = [](Ptr<RandomVariableStream> variable) {
        variable->SetStream(0);
        return variable;
    };
    (Compare(check,
             {make(CreateObject<Shifted<Variables>>()), make(CreateObject<Shifted<Variables>>())},
             "a subclass of " + Variables::GetTypeId().GetName()),
     ...);
}

const Suite SUITE("stochastic-bulk-draw",
                  {{"blocks of lcg128", Blocks},
                   {"edges of the exponential's cores", CoreEdges<ExponentialShape>},
                   {"edges of the normal's cores", CoreEdges<NormalShape>},
                   {"every variable", EveryVariable},
                   {"a density of one's own", OwnDensity},
                   {"extreme uniforms", ExtremeUniforms},
                   {"a bad range", BadRange},
                   {"subclasses",
                    Subclasses<LcgUniformRandomVariable,
                               PluggableUniformRandomVariable,
                               InverseExponentialRandomVariable,
                               InverseZipfRandomVariable,
                               ZigguratExponentialRandomVariable,
                               ZigguratNormalRandomVariable>}});

} // namespace
} // namespace ns3::stochastic::test
