// SPDX-License-Identifier: GPL-2.0-only

#include "built-in-generators.h"

#include <stdexcept>

#ifdef HAVE_GSL

#include <algorithm>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_rng.h>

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
    generator.make = [type, seed = generator.seed](StreamKey key) {
        // Odd and below 2^31, since GSL's multiplicative LCGs need no less.
        return std::make_unique<GslEngine>(
            type,
            static_cast<uint32_t>(seed.value_or((key.Next64() >> 33U) | 1U)));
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
