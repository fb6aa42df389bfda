// SPDX-License-Identifier: GPL-2.0-only

#include "zipf-table.h"

#include <cmath>
#include <map>

namespace ns3::stochastic
{
namespace
{

/// @return F by the arithmetic of ns-3's ZipfRandomVariable, so that both agree to the last bit.
/// It ends at the last rank that is likely enough to raise the sum.
std::vector<double>
SumProbabilities(uint32_t n, double alpha)
{
    std::vector<double> sums(n);
    double total = 0;
    for (uint32_t i = 0; i < n; ++i)
    {
        sums[i] = std::pow(i + 1.0, alpha);
        total += 1 / sums[i];
    }
    const double scale = 1 / total;
    double sum = 0;
    for (double& entry : sums)
    {
        sum += scale / entry;
        entry = sum;
    }
    sums.erase(std::lower_bound(sums.begin(), sums.end(), sum) + 1, sums.end());
    return sums;
}

} // namespace

std::shared_ptr<const ZipfTable>
ZipfTable::Get(uint32_t n, double alpha)
{
    static std::map<std::pair<uint32_t, double>, std::weak_ptr<const ZipfTable>> tables;
    auto table = tables[{n, alpha}].lock();
    if (!table)
    {
        for (auto entry = tables.begin(); entry != tables.end();)
        {
            entry = entry->second.expired() ? tables.erase(entry) : std::next(entry);
        }
        table = std::make_shared<const ZipfTable>(n, alpha);
        tables[{n, alpha}] = table;
    }
    return table;
}

ZipfTable::ZipfTable(uint32_t n, double alpha)
    : m_n(n),
      m_alpha(alpha),
      m_sums(SumProbabilities(n, alpha))
{
    // Rounding can leave the last sum below a uniform.
    m_sums.pop_back();

    // With a few parts to a rank, most searches are over before they start.
    constexpr size_t MOST_PARTS = size_t{1} << 22U;
    size_t parts = 1;
    while (parts < std::min(4 * m_sums.size(), MOST_PARTS))
    {
        parts *= 2;
    }
    m_parts = static_cast<double>(parts);
    m_guide.resize(parts + 1);
    uint32_t below = 0;
    for (size_t part = 0; part <= parts; ++part)
    {
        while (below < m_sums.size() && m_sums[below] * m_parts <= static_cast<double>(part))
        {
            ++below;
        }
        m_guide[part] = below;
    }
}

} // namespace ns3::stochastic
