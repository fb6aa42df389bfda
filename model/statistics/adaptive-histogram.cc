// SPDX-License-Identifier: GPL-2.0-only

#include "adaptive-histogram.h"

#include <array>

namespace ns3::stochastic
{

AdaptiveHistogram::AdaptiveHistogram(unsigned bits)
    : m_maxBins((size_t{1} << bits) - 1),
      m_hashShift(64 - (bits + 2)),
      m_slots(size_t{4} << bits)
{
}

const std::vector<AdaptiveHistogram::Bin>&
AdaptiveHistogram::GetBins() const
{
    return m_bins;
}

std::vector<AdaptiveHistogram::Bin>
AdaptiveHistogram::GetSortedBins() const
{
    std::vector<Bin> bins = m_bins;
    std::sort(bins.begin(), bins.end(), [](const Bin& a, const Bin& b) { return a.low < b.low; });
    return bins;
}

std::vector<AdaptiveHistogram::Bin>
AdaptiveHistogram::TakeBins()
{
    std::vector<Bin> bins = m_bins;
    m_bins.clear();
    std::fill(m_slots.begin(), m_slots.end(), 0);
    return bins;
}

void
AdaptiveHistogram::Insert(size_t slot, const Bin& bin)
{
    m_bins.push_back(bin);
    m_slots[slot] = static_cast<uint16_t>(m_bins.size());
    if (m_bins.size() == m_maxBins)
    {
        Coarsen();
    }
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
    TakeBins();
    for (const Bin& bin : bins)
    {
        Add(bin);
    }
}

} // namespace ns3::stochastic
