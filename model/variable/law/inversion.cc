// SPDX-License-Identifier: GPL-2.0-only

#include "inversion.h"

#include "continuous-inversion.h"
#include "discrete-inversion.h"

#include "ns3/stochastic-number-text.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ns3::stochastic
{
namespace
{

/// Gives each of a file's values between two limits the same chance.
class EmpiricalInversion final : public Inversion
{
  public:
    EmpiricalInversion(const Law& law, double min, double max)
        : m_values(law.values),
          m_begin(std::lower_bound(m_values->begin(), m_values->end(), min)),
          m_end(std::upper_bound(m_begin, m_values->end(), max)),
          m_count(static_cast<double>(m_end - m_begin))
    {
        if (m_begin == m_end)
        {
            throw EmptyInterval("the file has no value between them");
        }
    }

    double Invert(double u) const override
    {
        // A product that should be whole can round up, as 0.07 * 100 does.
        const auto below = static_cast<int64_t>(u * m_count);
        return m_begin[static_cast<double>(below) / m_count >= u ? below - 1 : below];
    }

    double GetMoment(int order) const override
    {
        double sum = 0;
        std::for_each(m_begin, m_end, [&](double x) { sum += std::pow(x, order); });
        return sum / m_count;
    }

  private:
    std::shared_ptr<const std::vector<double>> m_values;
    std::vector<double>::const_iterator m_begin;
    std::vector<double>::const_iterator m_end;
    double m_count;
};

std::shared_ptr<const Inversion>
ShareInversion(const Law& law, double min, double max)
{
    using Key = std::tuple<std::string, double, double>;
    using Tables = std::map<Key, std::weak_ptr<const Inversion>>;
    // Each table holds the map, since a variable may outlive the statics.
    static const auto tables = std::make_shared<Tables>();
    const Key key{law.spec, std::max(min, law.low), std::min(max, law.high)};
    if (const auto entry = tables->find(key); entry != tables->end())
    {
        return entry->second.lock();
    }
    const TruncatedLaw truncated(law, min, max);
    auto made =
        law.isDiscrete ? MakeDiscreteInversion(truncated) : MakeContinuousInversion(truncated);
    const auto forget = [key, map = tables](const Inversion* inversion) {
        map->erase(key);
        delete inversion;
    };
    std::shared_ptr<const Inversion> shared(made.release(), forget);
    tables->emplace(key, shared);
    return shared;
}

} // namespace

void
Inversion::InvertAll(double* values, size_t count) const
{
    std::transform(values, values + count, values, [this](double u) { return Invert(u); });
}

double
Inversion::GetTailIndex() const
{
    return HUGE_VAL;
}

bool
Inversion::IsExponential() const
{
    return false;
}

std::shared_ptr<const Inversion>
GetInversion(const std::string& spec, double min, double max)
{
    const Law law = ParseLaw(spec);
    try
    {
        if (min > max)
        {
            throw EmptyInterval("Min is above Max, so the interval is empty");
        }
        return law.values ? std::make_shared<EmpiricalInversion>(law, min, max)
                          : ShareInversion(law, min, max);
    }
    catch (const EmptyInterval& error)
    {
        const auto name = [&law](double end) {
            const bool isEndless =
                !law.values && std::abs(end) >= (law.isDiscrete ? 0x1p53 : 1e308);
            return FormatNumber(isEndless ? end * HUGE_VAL : end, 15);
        };
        throw EmptyInterval("Min=" + FormatNumber(min, 15) + ", Max=" + FormatNumber(max, 15) +
                            ": " + error.what() + "; Distribution=" + spec + " has values from " +
                            name(law.low) + " to " + name(law.high));
    }
}

} // namespace ns3::stochastic
