// SPDX-License-Identifier: GPL-2.0-only

#include "adaptive-histogram.h"

#include <array>
#include <cmath>

namespace ns3::stochastic
{

std::vector<AdaptiveHistogram::Bin>
AdaptiveHistogram::GetSortedBins() const
{
    const auto isLower = [](const Bin& a, const Bin& b) { return a.low < b.low; };
    std::vector<Bin> bins = m_bins;
    const auto unsorted = bins.begin() + static_cast<ptrdiff_t>(m_sorted);
    std::sort(unsorted, bins.end(), isLower);
    std::inplace_merge(bins.begin(), unsorted, bins.end(), isLower);
    return bins;
}

size_t
AdaptiveHistogram::FindGroup(double value) const
{
    return std::lower_bound(m_groupEnds.begin(), m_groupEnds.end(), value) - m_groupEnds.begin();
}

size_t
AdaptiveHistogram::Open(double value, double weight)
{
    const size_t group = FindGroup(value);
    Insert({value, value, weight, weight, static_cast<uint16_t>(group), 0});
    if (m_bins.size() == m_slotMask / 2)
    {
        Coarsen();
    }
    return group;
}

void
AdaptiveHistogram::Insert(Bin bin)
{
    uint16_t& slot = GetSlot(GetKey(bin.low));
    bin.next = slot;
    m_bins.push_back(bin);
    slot = static_cast<uint16_t>(m_bins.size());
}

void
AdaptiveHistogram::Refill(const std::vector<Bin>& sorted)
{
    m_bins.clear();
    std::fill(m_slots.begin(), m_slots.end(), 0);
    for (const Bin& bin : sorted)
    {
        if (!m_bins.empty() && GetKey(m_bins.back().low) == GetKey(bin.low))
        {
            Merge(m_bins.back(), bin);
        }
        else
        {
            Insert(bin);
        }
    }
    m_sorted = m_bins.size();
}

void
AdaptiveHistogram::Coarsen()
{
    // Two neighbours merge when the highest bit in which they differ is dropped.
    const std::vector<Bin> bins = GetSortedBins();
    std::array<size_t, 64> mergers{};
    for (size_t i = 1; i < bins.size(); ++i)
    {
        ++mergers[63 - __builtin_clzll(GetKey(bins[i - 1].low) ^ GetKey(bins[i].low))];
    }
    for (size_t freed = 0, bit = 0; 4 * freed < bins.size(); ++bit, ++m_droppedBits)
    {
        freed += mergers[bit];
    }
    Refill(bins);
}

std::vector<double>
AdaptiveHistogram::Regroup()
{
    // From one group to the next, the odds p / (1 - p) grow by a twentieth.
    const auto getEnd = [](size_t group) {
        return 1 / (1 + std::exp((GROUPS / 2.0 - static_cast<double>(group + 1)) / 20));
    };
    Refill(GetSortedBins());
    double total = 0;
    for (const Bin& bin : m_bins)
    {
        total += bin.weight;
    }
    std::vector<double> weights(GROUPS);
    m_groupEnds.clear();
    double below = 0;
    double end = total * getEnd(0);
    double highest = -HUGE_VAL;
    for (Bin& bin : m_bins)
    {
        while (below >= end && m_groupEnds.size() + 1 < GROUPS)
        {
            m_groupEnds.push_back(highest);
            end = total * getEnd(m_groupEnds.size());
        }
        bin.group = static_cast<uint16_t>(m_groupEnds.size());
        weights[bin.group] += bin.weight;
        below += bin.weight;
        highest = bin.high;
    }
    m_groupEnds.resize(GROUPS - 1, highest);
    return weights;
}

} // namespace ns3::stochastic
