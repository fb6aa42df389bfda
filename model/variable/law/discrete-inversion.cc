// SPDX-License-Identifier: GPL-2.0-only

// The distribution function is tabulated over the likely values: at each of them, or, where they
// are many, at equal strides. Between two entries and beyond the table it is searched directly, so
// every value is exact.

#include "discrete-inversion.h"

#include "find-least.h"

namespace ns3::stochastic
{
namespace
{

constexpr double LEFT_OUT = 0x1p-16;       // the probability at each end that the table leaves out
constexpr uint64_t MOST_ENTRIES = 2048;    // with one for each value
constexpr uint64_t STRIDES = 256;          // otherwise
constexpr uint64_t MOST_RECALLED = 300000; // which covers a Poisson law of mean 1e9

class DiscreteInversion final : public Inversion
{
  public:
    explicit DiscreteInversion(TruncatedLaw law)
        : m_law(std::move(law)),
          m_low(static_cast<uint64_t>(m_law.low)),
          m_high(static_cast<uint64_t>(m_law.high))
    {
    }

    double Invert(double u) const override
    {
        if (m_sums.empty())
        {
            Tabulate();
        }
        size_t entry = m_guide[static_cast<size_t>(u * static_cast<double>(m_guide.size()))];
        while (m_sums[entry] < u)
        {
            ++entry;
        }
        const bool isInside = (entry > 0 || m_first == m_low) && entry + 1 < m_sums.size();
        return static_cast<double>(isInside && m_stride == 1 ? m_first + entry
                                                             : SearchBelow(entry, u));
    }

    double GetMoment(int order) const override
    {
        if (const double known = m_law.GetKnownMoment(order); !std::isnan(known))
        {
            return known;
        }
        // Where the values are very many, neighbours count as their middle one.
        const uint64_t first = Search(m_low, m_high, m_low, 1e-20, false);
        const uint64_t last = Search(first, m_high, first, 1e-20, true);
        const uint64_t stride = (last - first) / 32768 + 1;
        double moment = 0;
        double tail = 1;
        for (uint64_t k = first; k <= last; k += stride)
        {
            const auto end = static_cast<double>(std::min(k + stride - 1, last));
            const double rest = m_law.GetTail(end);
            moment += (tail - rest) * std::pow((static_cast<double>(k) + end) / 2, order);
            tail = rest;
        }
        return moment;
    }

  private:
    /// @return the least value that has at least the probability @p t up to it, or at most that
    /// above it if @p isUpper
    uint64_t Search(uint64_t low, uint64_t high, uint64_t guess, double t, bool isUpper) const
    {
        return FindLeast(low, high, guess, [&](uint64_t k) {
            const auto x = static_cast<double>(k);
            return isUpper ? m_law.GetTail(x) <= t : m_law.GetCdf(x) >= t;
        });
    }

    /// @return the value for a @p u that lies above the sum before @p entry, and not above its own
    [[gnu::noinline]] uint64_t SearchBelow(size_t entry, double u) const
    {
        const bool isLast = entry + 1 == m_sums.size();
        const uint64_t low =
            entry == 0 ? m_low : m_first + (entry - 1) * m_stride + (isLast ? 0 : 1);
        const uint64_t high = isLast ? m_high : std::min(m_first + entry * m_stride, m_high);
        if (entry == 0 || isLast)
        {
            return Search(low, high, isLast ? low : high, std::min(u, 1 - u), u > 0.5);
        }
        const double share = (u - m_sums[entry - 1]) / (m_sums[entry] - m_sums[entry - 1]);
        const uint64_t guess = low + static_cast<uint64_t>(share * static_cast<double>(m_stride));
        return FindLeast(low, high, guess, [&](uint64_t k) { return RecallCdf(k) >= u; });
    }

    /// @return F at a value between two entries; it is slow for a wide Poisson or binomial law
    double RecallCdf(uint64_t k) const
    {
        if (m_recalled.empty())
        {
            return m_law.GetCdf(static_cast<double>(k));
        }
        double& sum = m_recalled[k - m_first];
        sum = std::isnan(sum) ? m_law.GetCdf(static_cast<double>(k)) : sum;
        return sum;
    }

    [[gnu::noinline]] void Tabulate() const
    {
        const auto mean = static_cast<uint64_t>(m_law.law.mean);
        m_first = std::max(Search(m_low, m_high, mean, LEFT_OUT, false), m_low + 1) - 1;
        const uint64_t count = Search(m_first, m_high, mean, LEFT_OUT, true) - m_first + 1;
        m_stride = count <= MOST_ENTRIES ? 1 : count / STRIDES;
        for (uint64_t k = m_first; k < m_first + count; k += m_stride)
        {
            // Short of 1, so that the last uniforms are left to the tail, which has more digits.
            const double sum = m_law.GetCdf(static_cast<double>(k));
            m_sums.push_back(k == m_high ? 1 : std::min(sum, 1 - 0x1p-30));
        }
        m_sums.push_back(1);
        m_recalled.assign(m_stride > 1 && count <= MOST_RECALLED ? count : 0, NAN);

        // Chen and Asau's guide, in a power of two of parts so that multiplying by it is exact.
        size_t parts = 64;
        while (parts < 4 * m_sums.size())
        {
            parts *= 2;
        }
        uint16_t entry = 0;
        for (size_t part = 0; part < parts; ++part)
        {
            while (m_sums[entry] * static_cast<double>(parts) < static_cast<double>(part))
            {
                ++entry;
            }
            m_guide.push_back(entry);
        }
    }

    TruncatedLaw m_law;
    uint64_t m_low;
    uint64_t m_high;
    mutable uint64_t m_first{0};            //!< the value of the first entry
    mutable uint64_t m_stride{1};           //!< from one entry's value to the next
    mutable std::vector<double> m_sums;     //!< F at each entry, and then 1 for all the rest
    mutable std::vector<double> m_recalled; //!< F between the entries, or NaN until it is needed
    mutable std::vector<uint16_t> m_guide;  //!< the first entry to try, for equal parts of [0, 1)
};

} // namespace

std::unique_ptr<Inversion>
MakeDiscreteInversion(const TruncatedLaw& law)
{
    return std::make_unique<DiscreteInversion>(law);
}

} // namespace ns3::stochastic
