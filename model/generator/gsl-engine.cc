// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-generators.h"

#include <stdexcept>

#ifdef HAVE_GSL

#include <algorithm>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_rng.h>
#include <map>
#include <set>

namespace ns3::stochastic
{
namespace
{

class GslEngine final : public Engine
{
  public:
    GslEngine(const gsl_rng_type* type, uint32_t seed)
        : m_rng(gsl_rng_alloc(type), gsl_rng_free)
    {
        // GSL's own handler aborts on a seed that it refuses.
        static thread_local const char* refusal;
        refusal = nullptr;
        auto* const previous = gsl_set_error_handler(
            [](const char* reason, const char*, int, int) { refusal = reason; });
        gsl_rng_set(m_rng.get(), seed);
        gsl_set_error_handler(previous);
        if (refusal)
        {
            throw std::invalid_argument("seed=" + std::to_string(seed) +
                                        ": GSL refuses it: " + refusal);
        }
    }

    double Next() override
    {
        return std::clamp(gsl_rng_uniform(m_rng.get()), 0.0, BELOW_ONE);
    }

    double GetStep() const override
    {
        return 1 / (static_cast<double>(gsl_rng_max(m_rng.get())) + 1);
    }

  private:
    std::unique_ptr<gsl_rng, void (*)(gsl_rng*)> m_rng;
};

/// Odd and below 2^31, since GSL's multiplicative LCGs need no less.
uint32_t
ToSeed(uint64_t bits)
{
    return static_cast<uint32_t>(bits >> 33U) | 1U;
}

/// Some of GSL's generators have only a handful of starts, so that streams would coincide.
bool
HasManyStarts(const gsl_rng_type* type)
{
    static std::map<const gsl_rng_type*, bool> known;
    const auto [entry, isNew] = known.try_emplace(type, true);
    std::set<std::array<double, 4>> starts;
    for (uint64_t i = 1; isNew && entry->second && i <= 1000; ++i)
    {
        GslEngine engine(type, ToSeed(i * i * 0x9e3779b97f4a7c15));
        entry->second =
            starts.insert({engine.Next(), engine.Next(), engine.Next(), engine.Next()}).second;
    }
    return entry->second;
}

/// Some of GSL's generators turn a seed such as 2^31 into a state that they never leave.
void
RefuseStuckSeed(const gsl_rng_type* type, uint32_t seed)
{
    GslEngine engine(type, seed);
    for (int i = 0; i < 100; ++i)
    {
        if (engine.Next() != 0)
        {
            return;
        }
    }
    throw std::invalid_argument("seed=" + std::to_string(seed) + ": the sequence is all zero");
}

} // namespace

std::vector<std::string>
GetGslNames()
{
    std::vector<std::string> names;
    for (const auto* const* type = gsl_rng_types_setup(); *type; ++type)
    {
        names.emplace_back((*type)->name);
    }
    return names;
}

Generator
DescribeGsl(SpecFields& fields)
{
    const auto names = GetGslNames();
    const auto name = std::find(names.begin(), names.end(), fields.TakeVariant().value_or(""));
    if (name == names.end())
    {
        throw std::invalid_argument("write gsl:NAME, with one of " + JoinWords(names));
    }
    const gsl_rng_type* type = gsl_rng_types_setup()[name - names.begin()];

    Generator generator = fields.MakeGenerator(0, UINT32_MAX);
    generator.family += ":" + *name;
    if (generator.seed)
    {
        RefuseStuckSeed(type, static_cast<uint32_t>(*generator.seed));
    }
    else if (!HasManyStarts(type))
    {
        throw std::invalid_argument(
            "GSL gives it too few starts to tell streams apart; add seed=N");
    }
    generator.make = [type, seed = generator.seed](StreamKey key) {
        return std::make_unique<GslEngine>(
            type,
            static_cast<uint32_t>(seed.value_or(ToSeed(key.Next64()))));
    };
    return generator;
}

} // namespace ns3::stochastic

#else

namespace ns3::stochastic
{

std::vector<std::string>
GetGslNames()
{
    return {};
}

Generator
DescribeGsl(SpecFields& /* fields */)
{
    throw std::invalid_argument(
        "this build has no GSL; install libgsl-dev, then configure and build again");
}

} // namespace ns3::stochastic

#endif
